//! Labels, each with a line to its part.

use glam::DVec2;

use crate::film::written::scene::LabelSide;
use crate::view::camera::Area;
use crate::view::overlay::{IVORY, Lettering, Overlay, OverlayShape, Rgba, TAG, Typeface};

/// A label, and the pixel that it leads to.
pub struct Callout {
    pub at: DVec2,
    pub side: LabelSide,
    pub text: String,
    pub face: Typeface,
    pub ink: Rgba,
}

/// They stand at the sides of the subject. `unit` is a pixel of a frame that is 720 high.
pub fn draw(overlay: &mut Overlay, subject: Area, unit: f64, mut callouts: Vec<Callout>) {
    let style = Lettering { face: Typeface::Sans, size: 24.0 * unit, ink: IVORY };
    let pad = 10.0 * unit;
    let height = style.line() + pad;
    let area = subject.inset(pad);
    callouts.retain(|callout| subject.contains(callout.at));
    callouts.sort_by(|a, b| b.at.y.total_cmp(&a.at.y));
    let mut floors = [area.end().y; 2];
    for Callout { at, side, text, face, ink } in callouts {
        let text = text.as_str();
        let floor = &mut floors[side as usize];
        let outward = side.sign();
        let y = (at.y - 0.8 * height).max(area.corner.y + height / 2.0).min(*floor - height / 2.0);
        *floor = y - 0.7 * height;
        let style = Lettering { face, ink, ..style }.fitting(text, area.size.x / 2.0);
        let width = style.width(text) + 2.0 * pad;
        let past_its_part = outward * (at.x - area.middle().x) + 90.0 * unit;
        let out = (past_its_part.max(0.56 * area.size.y) + width / 2.0).min((area.size.x - width) / 2.0);
        let x = area.middle().x + outward * out;
        let path = [at, DVec2::new(x - outward * width / 2.0, y)];
        overlay.line(path, 4.5 * unit, TAG);
        overlay.line(path, 1.8 * unit, ink);
        overlay.0.extend([(6.5, TAG), (4.2, IVORY)].map(|(radius, ink)| OverlayShape::Dot {
            at,
            radius: radius * unit,
            ink,
        }));
        overlay.fill(Area::new(x - width / 2.0, y - height / 2.0, width, height), TAG);
        overlay.text(DVec2::new(x, y), 0.5, style, text);
    }
}
