//! How a frame is shared out among its engines, their panels and its words.

use glam::DVec2;

use super::bands::TextBands;
use crate::film::rehearsing::script::TimedShot;
use crate::view::camera::Area;

/// The height of a read-out, in units.
pub const READOUT: f64 = 30.0;
/// The least width, in units, in which a panel can be read beside the subject. In less, it goes below.
const LEAST_WIDTH_FOR_TWO: f64 = 700.0;

/// One engine's share of the frame.
#[derive(Clone, Copy)]
pub struct Pane {
    pub viewport: Area,
    /// The read-outs go in the top left corner of this.
    pub notes: Area,
    pub subject: Area,
    /// For what stands beside the engine.
    pub panel: Area,
}

pub struct FrameLayout {
    /// One pixel of a frame that is 720 high, or wide if it is upright.
    pub unit: f64,
    pub panes: Vec<Pane>,
    pub bands: TextBands,
}

impl FrameLayout {
    pub fn of(timed: &TimedShot, size: DVec2) -> Self {
        let unit = size.min_element() / 720.0;
        Self::round(TextBands::of(timed, size, unit), timed, size, unit)
    }

    /// For a lesson, whose words stand beside the picture.
    pub fn wordless(timed: &TimedShot, size: DVec2, least_unit: f64) -> Self {
        Self::round(TextBands::none(size), timed, size, (size.min_element() / 720.0).max(least_unit))
    }

    /// For cameras that share the picture with nothing, not even each other.
    pub fn bare(timed: &TimedShot, size: DVec2) -> Self {
        let whole = Area { corner: DVec2::ZERO, size };
        let pane = Pane { viewport: whole, notes: whole, subject: whole, panel: Area::default() };
        Self { panes: vec![pane; timed.engines.len()], ..Self::wordless(timed, size, 0.0) }
    }

    fn round(bands: TextBands, timed: &TimedShot, size: DVec2, unit: f64) -> Self {
        let mut clear = bands.clear();
        clear.size.y = clear.size.y.max(size.y / 4.0);
        let count = timed.engines.len();
        let mut panes = Vec::new();
        for (index, in_shot) in timed.engines.iter().enumerate() {
            let (viewport, clear) = share_of(index, count, size, clear);
            let safe = |area: Area| area.shared_with(bands.safe).unwrap_or(area);
            let mut pane = Pane { viewport, notes: safe(clear), subject: clear, panel: Area::default() };
            if timed.shot.has_panel() {
                let is_narrow = size.x < LEAST_WIDTH_FOR_TWO * unit;
                let is_beside = clear.size.x > 0.95 * clear.size.y && !is_narrow;
                let usual = match is_beside {
                    true if count > 1 => 0.52,
                    true => 0.42,
                    false if is_narrow => 0.5,
                    false => 0.38,
                };
                let along = if is_beside { DVec2::X } else { DVec2::Y };
                pane.subject.size *= 1.0 - along * timed.shot.panel.unwrap_or(usual);
                let mut corner = clear.corner + pane.subject.size * along;
                if is_beside {
                    // The read-outs head the panel's column, and leave the subject clear.
                    pane.notes = safe(Area { corner, size: clear.end() - corner });
                    let rows = timed.shot.readouts.len() + usize::from(in_shot.labelled);
                    corner.y += if rows > 0 { (rows as f64 * READOUT + 24.0) * unit } else { 0.0 };
                }
                pane.panel = safe(Area { corner, size: clear.end() - corner }.inset(12.0 * unit));
            }
            panes.push(Pane { subject: pane.subject.inset(8.0 * unit), ..pane });
        }
        Self { unit, panes, bands }
    }
}

/// One of several engines' viewport, and its part of what is clear of words. In an upright frame they stand one over another.
fn share_of(index: usize, count: usize, size: DVec2, clear: Area) -> (Area, Area) {
    let [first, last] = [index, index + 1].map(|edge| edge as f64 / count as f64);
    if size.y < size.x {
        let [from, to] = [first, last].map(|part| (part * size.x).round());
        return (Area::new(from, 0.0, to - from, size.y), Area::new(from, clear.corner.y, to - from, clear.size.y));
    }
    let own = Area::new(0.0, clear.corner.y + first * clear.size.y, size.x, clear.size.y / count as f64);
    let from = if index == 0 { 0.0 } else { own.corner.y.round() };
    let to = if index + 1 == count { size.y } else { own.end().y.round().min(size.y - 1.0) };
    (Area::new(0.0, from.min(size.y - 1.0), size.x, (to - from).max(1.0)), own)
}
