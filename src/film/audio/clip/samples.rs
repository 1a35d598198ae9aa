//! Decoded sound, and its value at any moment.

use crate::input::Problem;

pub const LONGEST_SECONDS: u64 = 3600;

pub struct Clip {
    pub(super) rate: u32,
    /// One or two, interleaved.
    pub channels: usize,
    pub(super) samples: Vec<i16>,
    /// What is wrong with the file, if some of its sound is lost.
    pub damage: Option<Problem>,
}

/// Sound, and in what way its file is damaged, if it is.
pub type DecodedClip = Result<(Clip, Option<String>), Unreadable>;

pub enum Unreadable {
    TooLong,
    Unknown,
}

impl Clip {
    pub(super) fn silent(rate: u32, channels: usize) -> Self {
        Self { rate, channels, samples: Vec::new(), damage: None }
    }

    pub fn seconds(&self) -> f64 {
        (self.samples.len() / self.channels) as f64 / f64::from(self.rate)
    }

    /// Left and right, from −1 to 1, on a Catmull-Rom curve through the samples. Outside the clip it is silent.
    pub fn at(&self, seconds: f64) -> [f32; 2] {
        let place = seconds * f64::from(self.rate);
        let whole = place.floor() as i64;
        let part = (place - place.floor()) as f32;
        [0, self.channels - 1].map(|channel| {
            let sample =
                |index: i64| self.samples.get(usize::try_from(index).ok()?.checked_mul(self.channels)? + channel);
            let [a, b, c, d] = [-1, 0, 1, 2].map(|step| sample(whole + step).map_or(0.0, |&sample| f32::from(sample)));
            let curve = c - a + part * (2.0 * a - 5.0 * b + 4.0 * c - d + part * (3.0 * (b - c) + d - a));
            (b + 0.5 * part * curve) / 32_768.0
        })
    }
}
