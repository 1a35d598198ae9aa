//! The colours of what is drawn flat.

use crate::view::filter::Colour;

pub type Rgba = [u8; 4];
pub const IVORY: Rgba = [244, 236, 218, 255];
pub const DIM: Rgba = [176, 168, 152, 255];
pub const GOLD: Rgba = [232, 190, 106, 255];
pub const PANEL: Rgba = [16, 16, 19, 222];
/// Behind words that stand over the metal.
pub const TAG: Rgba = [16, 16, 19, 255];

pub fn opaque([red, green, blue]: Colour) -> Rgba {
    [red, green, blue, 255]
}

/// The same, with only a `share` of its opacity.
pub fn thinned([red, green, blue, alpha]: Rgba, share: f64) -> Rgba {
    [red, green, blue, (f64::from(alpha) * share).round() as u8]
}
