//! Levers that are bossed, tapered and curved.
//!
//! ```text
//!          .-~~~-.       `bow` is how far the middle stands
//!     ◎ -'    ↕   `- ○   aside from the straight line
//!   from     bow     to
//! ```

use glam::DVec2;

use crate::geometry::solids::form::{Form, Heights};

const STEPS: u32 = 8;

/// An arm on a parabola. A positive `bow` is clockwise of the way from `from` to `to`.
pub fn curved_arm(from: DVec2, to: DVec2, bow: f64, widths: [f64; 2], y: Heights) -> Form {
    let aside = (to - from).perp().normalize() * bow;
    let point = |step: u32| {
        let part = f64::from(step) / f64::from(STEPS);
        from.lerp(to, part) + aside * 4.0 * part * (1.0 - part)
    };
    arm_through(&(0..=STEPS).map(point).collect::<Vec<_>>(), widths, y)
}

/// An arm that follows a gentle line of points, and tapers from the first to the last.
pub fn arm_through(line: &[DVec2], widths: [f64; 2], y: Heights) -> Form {
    let last = line.len() - 1;
    let edges = |index: usize| {
        let across = (line[(index + 1).min(last)] - line[index.saturating_sub(1)]).perp().normalize();
        let width = widths[0] + (widths[1] - widths[0]) * index as f64 / last as f64;
        [-0.5, 0.5].map(|side| line[index] + across * side * width)
    };
    Form::ribbon(&(0..=last).map(edges).collect::<Vec<_>>(), y)
}

/// The thick part round a pivot, which stands `proud` of the arm on each side.
pub fn boss(at: DVec2, radius: f64, [bottom, top]: Heights, proud: f64) -> Form {
    Form::round(at, radius, [bottom - proud, top + proud])
}
