//! The marks of the lathe, the file and the years, as one texture that repeats both ways.
//!
//! Its channels are streaks that run along it, blotches, speckles and scratches. A half is the plain surface.

use glam::Vec2;

pub const SIDE: usize = 512;
const SCRATCHES: usize = 260;

/// Layers of smooth noise, each with its cells along and across the tile, and its strength.
type Octaves = &'static [([usize; 2], f32)];

const STREAKS: Octaves = &[([2, 14], 0.3), ([3, 43], 0.36), ([5, 120], 0.42), ([9, 256], 0.45)];
const BLOTCHES: Octaves = &[([3, 3], 0.5), ([6, 8], 0.42), ([15, 17], 0.3), ([37, 41], 0.2), ([90, 90], 0.12)];
const SPECKLES: Octaves = &[([70, 70], 0.3), ([150, 150], 0.45), ([256, 256], 0.5)];

fn noise(octaves: Octaves, chance: &mut fastrand::Rng) -> Vec<f32> {
    let mut values = vec![0.5; SIDE * SIDE];
    for &([along, across], strength) in octaves {
        let knots: Vec<f32> = (0..along * across).map(|_| strength * (chance.f32() - 0.5)).collect();
        let columns = between_knots(along);
        for (row, (above, below, down)) in values.chunks_mut(SIDE).zip(between_knots(across)) {
            let upper = &knots[above * along..];
            let lower = &knots[below * along..];
            let line: Vec<f32> = (0..along).map(|knot| upper[knot] + down * (lower[knot] - upper[knot])).collect();
            for (value, &(left, right, part)) in row.iter_mut().zip(&columns) {
                *value += line[left] + part * (line[right] - line[left]);
            }
        }
    }
    values
}

/// For each texel of a side: the knots before and after it, and how much the second counts.
fn between_knots(knots: usize) -> Vec<(usize, usize, f32)> {
    let between = |texel: usize| {
        let place = (texel * knots) as f32 / SIDE as f32;
        (place as usize, (place as usize + 1) % knots, crate::view::ease(place.fract().into()) as f32)
    };
    (0..SIDE).map(between).collect()
}

/// Short dark strokes in every direction, most of them no more than pits.
fn scratches(chance: &mut fastrand::Rng) -> Vec<f32> {
    const LONGEST: f32 = 90.0;
    let mut values = vec![0.5; SIDE * SIDE];
    for _ in 0..SCRATCHES {
        let start = Vec2::new(chance.f32(), chance.f32()) * SIDE as f32;
        let way = Vec2::from_angle(chance.f32() * std::f32::consts::TAU);
        let depth = 0.5 * chance.f32();
        for step in 0..2 + (LONGEST * chance.f32().powi(4)) as usize {
            let at = (start + way * step as f32 + SIDE as f32).as_usizevec2() % SIDE;
            values[at.y * SIDE + at.x] = 0.5 - depth;
        }
    }
    values
}

/// The four channels, each of them row by row.
pub fn channels() -> [Vec<u8>; 4] {
    let chance = &mut fastrand::Rng::with_seed(1832);
    let channels = [noise(STREAKS, chance), noise(BLOTCHES, chance), noise(SPECKLES, chance), scratches(chance)];
    channels.map(|values| values.iter().map(|value| (value * 255.0).round() as u8).collect())
}
