//! Frames a second, as an exact fraction: television's 29.97 is 30000/1001.

use std::fmt;
use std::str::FromStr;

use num_integer::Integer;

const FASTEST: u64 = 120;
const ADVICE: &str = "give from 1 to 120 frames a second, such as 25, 29.97 or 30000/1001";

/// So many `frames` in so many `seconds`, in lowest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrameRate {
    frames: u32,
    seconds: u32,
}

impl FrameRate {
    pub const fn whole(frames: u32) -> Self {
        Self { frames, seconds: 1 }
    }

    pub fn as_whole(self) -> Option<u32> {
        (self.seconds == 1).then_some(self.frames)
    }

    pub fn per_second(self) -> f64 {
        f64::from(self.frames) / f64::from(self.seconds)
    }

    /// When a frame begins.
    pub fn seconds_at(self, frame: u64) -> f64 {
        (frame * u64::from(self.seconds)) as f64 / f64::from(self.frames)
    }

    /// How many of something that comes so often a second, such as samples of sound, are past when a frame begins.
    pub fn count_at(self, frame: u64, per_second: u32) -> u64 {
        frame * u64::from(per_second) * u64::from(self.seconds) / u64::from(self.frames)
    }

    fn new(frames: u32, seconds: u32) -> Option<Self> {
        let is_possible = (1..=1_000_000).contains(&seconds) && frames >= seconds;
        if !is_possible || u64::from(frames) > FASTEST * u64::from(seconds) {
            return None;
        }
        let common = frames.gcd(&seconds);
        Some(Self { frames: frames / common, seconds: seconds / common })
    }

    fn of_decimal(rate: f64) -> Option<Self> {
        let television = [24, 30, 48, 60, 120].map(|whole| Self::new(whole * 1000, 1001));
        let meant = television.into_iter().flatten().find(|exact| (exact.per_second() - rate).abs() < 0.005);
        meant.or(Self::new((rate * 1000.0).round() as u32, 1000))
    }
}

impl FromStr for FrameRate {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, &'static str> {
        let rate = match text.split_once('/') {
            Some((frames, seconds)) => Self::new(frames.parse().or(Err(ADVICE))?, seconds.parse().or(Err(ADVICE))?),
            None => Self::of_decimal(text.parse().or(Err(ADVICE))?),
        };
        rate.ok_or(ADVICE)
    }
}

/// As ffmpeg takes it.
impl fmt::Display for FrameRate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_whole() {
            Some(frames) => write!(out, "{frames}"),
            None => write!(out, "{}/{}", self.frames, self.seconds),
        }
    }
}

#[test]
fn a_rate_is_read_as_an_editor_means_it() {
    let read = |text: &str| text.parse::<FrameRate>().ok().map(|rate| rate.to_string());
    let rates = [("29.97", "30000/1001"), ("23.98", "24000/1001"), ("60000/2002", "30000/1001"), ("12.5", "25/2")];
    for (typed, exact) in rates.into_iter().chain([("30.0", "30"), ("120", "120")]) {
        assert_eq!(read(typed).as_deref(), Some(exact));
    }
    for refused in ["0", "0.5", "121", "30/0", "-30", "NaN", "inf", "thirty", ""] {
        assert_eq!(read(refused), None, "{refused}");
    }
}
