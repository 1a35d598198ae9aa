//! The paper and the inks that these share.

use crate::view::overlay::{Lettering, Rgba, Typeface};

pub const PAPER: Rgba = [248, 241, 222, 255];
pub const INK: Rgba = [34, 28, 20, 255];
/// For notes, and for what is still to come.
pub const PALE_INK: Rgba = [112, 100, 82, 255];
pub const RED_INK: Rgba = [168, 44, 24, 255];
/// Behind whatever the engine is doing now.
pub const LIVE: Rgba = [250, 214, 120, 255];

pub fn serif(size: f64, ink: Rgba) -> Lettering {
    Lettering { face: Typeface::Serif, size, ink }
}
