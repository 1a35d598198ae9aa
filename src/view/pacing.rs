//! How an engine is shown at each speed, so that it neither judders nor strobes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pacing {
    /// Parts stop dead between ticks.
    Stopping,
    /// They run on from tick to tick, since stops so brief would be a judder.
    Running,
    /// Teeth pass at half a pitch a frame or more, and would seem to stand still or go backwards.
    /// So whatever turns is smeared, as a camera would see it.
    Blurring,
    /// Only the ends of cycles are shown, when nothing is half lifted, so that nothing flickers.
    /// Whatever has turned since the last frame is smeared.
    Lapsing,
}

impl Pacing {
    pub fn at(ticks_a_frame: f64) -> Self {
        match ticks_a_frame {
            ..=0.3 => Self::Stopping,
            ..0.48 => Self::Running,
            ..=2.5 => Self::Blurring,
            _ => Self::Lapsing,
        }
    }
}

/// Starts and ends gently.
pub fn ease(part: f64) -> f64 {
    let part = part.clamp(0.0, 1.0);
    part * part * (3.0 - 2.0 * part)
}
