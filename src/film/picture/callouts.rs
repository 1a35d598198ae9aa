//! Labels, each with a line to its part.

use glam::DVec2;

use crate::film::written::scene::LabelSide;
use crate::view::camera::Area;
use crate::view::overlay::{IVORY, Lettering, Overlay, OverlayShape, Rgba, TAG, Typeface};

/// In units.
const TYPE_SIZE: f64 = 24.0;
const PADDING: f64 = 10.0;
/// A label may lie over this much of a labelled part, if it is clear of the dot.
const SLIGHT: f64 = 0.1;

/// A label, and the pixel that it leads to.
pub struct Callout {
    pub at: DVec2,
    /// Pixels spread evenly over its part.
    pub part: Vec<DVec2>,
    pub side: LabelSide,
    pub text: String,
    pub face: Typeface,
    pub ink: Rgba,
}

pub struct PlacedLabel {
    pub callout: Callout,
    pub area: Area,
    style: Lettering,
}

impl Callout {
    /// How much of its part a label there would hide, from 0 to 1. To hide the dot is to hide it all.
    pub fn hidden_by(&self, label: Area) -> f64 {
        let hidden = self.part.iter().filter(|pixel| label.contains(**pixel)).count();
        if label.contains(self.at) { 1.0 } else { hidden as f64 / self.part.len().max(1) as f64 }
    }
}

/// They stand at the sides of the subject, clear of each other, of their parts, and of what is `taken` already.
/// `unit` is a pixel of a frame that is 720 high.
pub fn place(subject: Area, unit: f64, mut callouts: Vec<Callout>, taken: Option<Area>) -> Vec<PlacedLabel> {
    let style = Lettering { face: Typeface::Sans, size: TYPE_SIZE * unit, ink: IVORY };
    let pad = PADDING * unit;
    let height = style.line() + pad;
    let room = subject.inset(pad);
    callouts.retain(|callout| subject.contains(callout.at));
    callouts.sort_by(|a, b| b.at.y.total_cmp(&a.at.y));
    let mut floors = [room.end().y; 2];
    let mut taken = Vec::from_iter(taken);
    let mut places = Vec::new();
    for Callout { at, side, text, face, ink, .. } in &callouts {
        let floor = &mut floors[*side as usize];
        let y = (at.y - 0.8 * height).min(*floor - height / 2.0).max(room.corner.y + height / 2.0);
        *floor = y - 0.7 * height;
        let style = Lettering { face: *face, ink: *ink, ..style }.fitting(text, room.size.x / 2.0);
        let width = style.width(text) + 2.0 * pad;
        let past_its_part = side.sign() * (at.x - room.middle().x) + 90.0 * unit;
        let out = (past_its_part.max(0.56 * room.size.y) + width / 2.0).min((room.size.x - width) / 2.0);
        let x = room.middle().x + side.sign() * out;
        let usual = Area::new(x - width / 2.0, y - height / 2.0, width, height);
        let area = clearest(usual, room, &callouts, &taken);
        taken.push(area);
        places.push((area, style));
    }
    callouts.into_iter().zip(places).map(|(callout, (area, style))| PlacedLabel { callout, area, style }).collect()
}

/// The nearest place above or below the `usual` one that hides nothing, or else the one that hides least.
fn clearest(usual: Area, room: Area, callouts: &[Callout], taken: &[Area]) -> Area {
    let harm = |area: &Area| {
        let with_margin = area.inset(-0.15 * area.size.y);
        let parts = callouts.iter().map(|callout| callout.hidden_by(with_margin)).filter(|hidden| *hidden > SLIGHT);
        let words = taken.iter().filter(|other| other.shared_with(*area).is_some()).count();
        parts.fold(2.0 * words as f64, |sum, hidden| sum + hidden)
    };
    let step = 0.4 * usual.size.y;
    let shifts =
        (1..=(room.size.y / step) as u32).flat_map(|steps| [-1.0, 1.0].map(|way| way * f64::from(steps) * step));
    let others = shifts.map(|shift| Area { corner: usual.corner + DVec2::Y * shift, ..usual });
    let others = others.filter(|area| area.corner.y >= room.corner.y && area.end().y <= room.end().y);
    std::iter::once(usual).chain(others).min_by(|a, b| harm(a).total_cmp(&harm(b))).unwrap_or(usual)
}

pub fn draw(overlay: &mut Overlay, unit: f64, labels: &[PlacedLabel]) {
    for PlacedLabel { callout: Callout { at, ink, .. }, area, .. } in labels {
        let beside = at.x.clamp(area.corner.x, area.end().x);
        let path = [*at, DVec2::new(beside, area.middle().y)];
        overlay.line(path, 4.5 * unit, TAG);
        overlay.line(path, 1.8 * unit, *ink);
        for (radius, ink) in [(6.5, TAG), (4.2, IVORY)] {
            overlay.0.push(OverlayShape::Dot { at: *at, radius: radius * unit, ink });
        }
    }
    for PlacedLabel { callout, area, style } in labels {
        overlay.fill(*area, TAG);
        overlay.text(area.middle(), 0.5, *style, &callout.text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn label_for(part: Area, subject: Area) -> PlacedLabel {
        let grid = (0..100).map(|pixel| DVec2::new((pixel % 10).into(), (pixel / 10).into()) / 9.0);
        let callout = Callout {
            at: part.middle(),
            part: grid.map(|within| part.corner + within * part.size).collect(),
            side: LabelSide::Right,
            text: "movable wire".into(),
            face: Typeface::Sans,
            ink: IVORY,
        };
        place(subject, 0.66, vec![callout], None).remove(0)
    }

    #[test]
    fn a_label_with_no_room_beside_its_part_goes_above_or_below_it() {
        let wire = Area::new(280.0, 100.0, 20.0, 70.0);
        let roomy = label_for(wire, Area::new(0.0, 0.0, 600.0, 280.0)).area;
        assert!(roomy.corner.x > wire.end().x && roomy.end().y > wire.corner.y, "{roomy:?}");
        let cramped = label_for(wire, Area::new(0.0, 0.0, 360.0, 280.0)).area;
        assert!(cramped.corner.x < wire.end().x && cramped.end().x < 360.0, "{cramped:?}");
        assert_eq!(cramped.shared_with(wire.inset(4.0)), None);
    }
}
