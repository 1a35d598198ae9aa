//! Flat drawing over the picture.
//!
//! | Module | Job |
//! |---|---|
//! | `illustration` | A picture from a file |
//! | `inks` | The colours of what is drawn flat |
//! | `lettering` | Typefaces, and setting text in them |
//! | `painting` | Painting an overlay into a picture's pixels |
//! | `shapes` | One list of shapes, painted into a film's frames or into the window |
//! | `shaping` | A font from a file, shaped and ordered by cosmic-text |

pub mod illustration;
mod inks;
mod lettering;
pub mod painting;
mod shapes;
#[cfg(not(target_family = "wasm"))]
pub mod shaping;

pub use inks::{DIM, GOLD, IVORY, PANEL, Rgba, TAG, opaque};
pub use lettering::{Lettering, NamedFont, Typeface};
pub use shapes::{Overlay, OverlayShape};
