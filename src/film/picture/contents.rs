//! What a frame is made of, and making pixels of it.

use crate::view::overlay::Overlay;
use crate::view::stage::Drawing;
#[cfg(not(target_family = "wasm"))]
use crate::{input::Problem, view::Quality, view::overlay::painting::mix_in, view::rendering::offscreen::Offscreen};

#[derive(Default)]
pub struct FrameContents {
    pub drawings: Vec<Drawing>,
    pub fading: Option<FadingPicture>,
    pub overlay: Overlay,
}

/// It lies over a frame's own drawings, and under its overlay.
#[derive(Clone, PartialEq)]
pub struct FadingPicture {
    pub drawings: Vec<Drawing>,
    pub share: f64,
}

#[cfg(not(target_family = "wasm"))]
impl FrameContents {
    /// Of one instant, with no blur from motion.
    pub fn still(
        &self,
        offscreen: &mut Offscreen,
        quality: Quality,
        samples: u32,
    ) -> Result<image::RgbaImage, Problem> {
        let mut picture = offscreen.draw(&self.drawings, quality, samples)?;
        if let Some(FadingPicture { drawings, share }) = &self.fading {
            mix_in(&mut picture, &offscreen.draw(drawings, quality, samples)?, *share);
        }
        self.overlay.paint(&mut picture);
        Ok(picture)
    }
}
