//! The hooks and ramps of the bars that lie behind a row of hanging arms.
//!
//! ```text
//!       ▮        ▮        arms, seen from above; they swing back toward the bar
//!       █        ╱█
//!   ════█═══════█═█════   a hook holds its arm; an arm that falls on a ramp slides the bar to the right
//! ```

use glam::DVec2;

use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;

/// How far a bar slides.
pub const SLIDE: f64 = 0.2;
/// Half the thickness of an arm or a hook, and of a bar.
pub const HALF_ARM: f64 = 0.07;
pub const HALF_BAR: f64 = 0.1;

/// For the arm at `x`, whose back edge is `reach` before the bar's middle. It frees the arm either by sliding or by staying.
pub fn hook(x: f64, reach: f64, must_slide: bool) -> Piece {
    let x = x - if must_slide { 0.0 } else { SLIDE };
    Form::block([x - HALF_ARM, x + HALF_ARM], [-HALF_BAR, HALF_BAR], [HALF_BAR, reach - 0.01]).of(Metal::DarkSteel)
}

/// For an arm that swings back by `fall`.
pub fn ramp(x: f64, reach: f64, fall: f64) -> Piece {
    const BACK: f64 = 0.1;
    let x = x + HALF_ARM;
    let corners =
        [(x, reach), (x + BACK, reach), (x + BACK, HALF_BAR), (x - SLIDE, HALF_BAR), (x - SLIDE, reach - fall)];
    Form::outline(corners.map(DVec2::from), [-HALF_BAR, HALF_BAR]).of(Metal::Bronze)
}
