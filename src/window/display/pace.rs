//! Choosing how well a moving picture is drawn, by how long its frames take.

use bevy::prelude::*;

use crate::view::Quality;

/// Frames that take longer than the first make a moving picture coarser, and those shorter than the second finer.
const SLOW_AND_QUICK: [f64; 2] = [1.0 / 24.0, 1.0 / 40.0];
/// The fewest pixels that it then has to a point.
const COARSEST: f64 = 0.5;
/// So many slow frames together end a fine picture, and so many quick ones begin it.
const SLOW_FRAMES: u32 = 6;
const QUICK_FRAMES: u32 = 20;
/// After each failure a fine picture waits so many times as long for another try.
const MORE_CAUTION: u32 = 8;

/// The part of its pixels, each way, that a moving picture is given to keep the frame rate. Without this it has them all.
#[derive(Resource, Clone, Copy)]
pub struct Sharpness(pub f64);

impl Sharpness {
    pub(super) fn after(self, frame_seconds: f64, pixels_a_point: f64) -> Self {
        let factor = match frame_seconds {
            seconds if seconds > SLOW_AND_QUICK[0] => 0.88,
            seconds if seconds < SLOW_AND_QUICK[1] => 1.02,
            _ => 1.0,
        };
        Self((self.0 * factor).max(COARSEST / pixels_a_point).min(1.0))
    }
}

/// The best quality at which frames keep up.
#[derive(Clone, Copy, Default)]
pub struct MeasuredQuality {
    pub quality: Quality,
    /// Frames in a row that speak for the other.
    run: u32,
    failures: u32,
}

impl MeasuredQuality {
    pub fn after(self, frame_seconds: f64) -> Self {
        let is_draft = self.quality == Quality::Draft;
        let speaks = if is_draft { frame_seconds < SLOW_AND_QUICK[1] } else { frame_seconds > SLOW_AND_QUICK[0] };
        let run = if speaks { self.run + 1 } else { 0 };
        if is_draft && run >= QUICK_FRAMES.saturating_mul(MORE_CAUTION.saturating_pow(self.failures)) {
            Self { quality: Quality::Fine, run: 0, ..self }
        } else if !is_draft && run >= SLOW_FRAMES {
            Self { quality: Quality::Draft, run: 0, failures: self.failures + 1 }
        } else {
            Self { run, ..self }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_moving_picture_settles_on_as_many_pixels_as_keep_the_frame_rate() {
        let settled = |whole_seconds: f64, pixels_a_point| {
            (0..400).fold(Sharpness(1.0), |own, _| own.after(whole_seconds * own.0 * own.0, pixels_a_point)).0
        };
        assert_eq!([settled(0.01, 3.0), settled(5.0, 1.0)], [1.0, 0.5]);
        let seconds = 0.2 * settled(0.2, 3.0).powi(2);
        assert!((SLOW_AND_QUICK[1]..=SLOW_AND_QUICK[0]).contains(&seconds), "{seconds}");
    }

    #[test]
    fn a_moving_picture_is_fine_only_on_an_adapter_that_keeps_up_with_it() {
        let fine_frames = |draft_seconds: f64, fine_seconds: f64| {
            let next = |own: &MeasuredQuality| {
                Some(own.after(if own.quality == Quality::Fine { fine_seconds } else { draft_seconds }))
            };
            let frames = std::iter::successors(Some(MeasuredQuality::default()), next).take(5000);
            frames.filter(|own| own.quality == Quality::Fine).count()
        };
        assert_eq!(fine_frames(0.016, 0.03), 4980);
        assert_eq!(fine_frames(0.016, 0.1), 18, "three tries of six frames");
        assert_eq!(fine_frames(0.1, 0.5), 0);
    }
}
