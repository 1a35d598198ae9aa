//! Where each sample of a photograph is taken: in the pixel, on the lens and in time. It depends on the sample's number alone.

use glam::DVec2;

/// The part of a turn between one point of a sunflower's spiral and the next.
const GOLDEN: f64 = 0.381_966_011_250_105_1;
/// A sample that is out of focus is spread over so much of its circle of confusion, divided by the root of the count.
const GAP: f64 = 1.7;
const WIDEST_GAP: f64 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample {
    pub number: u32,
    pub count: u32,
}

/// Its figures in a base, mirrored about the point.
pub fn radical_inverse(mut number: u32, base: u32) -> f64 {
    let mut value = 0.0;
    let mut unit = 1.0;
    while number > 0 {
        unit /= f64::from(base);
        value += unit * f64::from(number % base);
        number /= base;
    }
    value
}

/// Sobol's first two dimensions. The first 32 points have one in each of 32 strips, across or down.
pub fn in_square(number: u32) -> DVec2 {
    /// It brings the first point near to the middle, and the rest off the edges of their strips.
    const SCRAMBLE: u32 = 0x6aaa_aaaa;
    let mut down = 0;
    let mut direction = 1_u32 << 31;
    for bit in 0..u32::BITS {
        if number >> bit & 1 == 1 {
            down ^= direction;
        }
        direction ^= direction >> 1;
    }
    DVec2::from([number.reverse_bits(), down].map(|bits| f64::from(bits ^ SCRAMBLE) / f64::from(u32::MAX)))
}

impl Sample {
    /// In pixels from the middle, and more often near it.
    pub fn in_pixel(self) -> DVec2 {
        const REACH: f64 = 0.85;
        let tent = |part: f64| {
            let even = 2.0 * part - 1.0;
            REACH * (1.0 - (1.0 - even.abs()).sqrt()).copysign(even)
        };
        in_square(self.number).map(tent)
    }

    /// The part of the circle of confusion over which each sample is spread, so that they merge.
    pub fn spread(self) -> f64 {
        (GAP / f64::from(self.count).sqrt()).min(WIDEST_GAP)
    }

    /// Within a circle of radius 1, from the middle outward. It leaves room for the spread.
    pub fn on_lens(self) -> DVec2 {
        let area = (f64::from(self.number) + 0.5) / f64::from(self.count) * (1.0 - self.spread().powi(2));
        DVec2::from_angle(f64::from(self.number) * GOLDEN * std::f64::consts::TAU) * area.sqrt()
    }

    /// From −½ as the shutter opens to ½ as it closes. The first is in the middle.
    pub fn moment(self) -> f64 {
        (0.5 + f64::from(self.number) * std::f64::consts::SQRT_2).fract() - 0.5
    }
}
