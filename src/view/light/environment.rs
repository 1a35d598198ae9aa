//! The light from every direction: as a map that is blurred for each roughness, as harmonics for matt surfaces, and
//! divided into lamps, each of which can throw a shadow.
//!
//! The map goes round the bearings from −x, and evenly down y from 1 to −1, so that its texels are of one size.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3};

use super::sampling::{in_square, radical_inverse};

pub const MAP: [usize; 2] = [160, 64];
pub const LEVELS: usize = 5;
/// The map's rows at which each ring of lamps begins, and its last. The narrowest ring is at the level of the
/// eye, since that is the light that gets in between the plates.
pub const LAMP_RINGS: [usize; 5] = [0, 14, 26, 35, MAP[1]];
pub const LAMPS_A_RING: usize = 10;
pub const LAMPS: usize = LAMPS_A_RING * (LAMP_RINGS.len() - 1);
/// The ways that a surface can face, round and down the map, and the choices of four lamps that each has.
pub const FACINGS: [usize; 2] = [32, 17];
pub const CHOICES: usize = 32;
const LUMINANCE: Vec3 = Vec3::new(0.2126, 0.7152, 0.0722);

/// One patch of the map.
pub struct Lamp {
    /// What it would add to the brightness of a white surface that faced it.
    pub power: f64,
    /// Where its light comes from, on the whole.
    pub direction: DVec3,
    /// Each texel's direction, with the part of the power that it and those before it have.
    texels: Vec<(DVec3, f64)>,
}

pub struct Environment {
    /// The map, and each half size.
    pub levels: Vec<Vec<Vec3>>,
    /// Of `harmonics(normal)`. Their sum is the brightness of a matt white surface.
    pub matt: [Vec3; 9],
    pub lamps: Vec<Lamp>,
}

/// For a place on the map, from 0 to 1 each way.
fn direction(place: DVec2) -> DVec3 {
    let y = 1.0 - 2.0 * place.y;
    let level = DVec2::from_angle((place.x - 0.5) * TAU) * (1.0 - y * y).sqrt();
    DVec3::new(level.x, y, level.y)
}

fn texel_direction(texel: usize, within: DVec2) -> DVec3 {
    let corner = DVec2::new((texel % MAP[0]) as f64, (texel / MAP[0]) as f64);
    direction((corner + within) / DVec2::new(MAP[0] as f64, MAP[1] as f64))
}

/// The spherical harmonics of the first three bands, without their constants. `matt_light` in the shader has the same.
fn harmonics(DVec3 { x, y, z }: DVec3) -> [f64; 9] {
    [1.0, x, y, z, x * y, y * z, z * x, 3.0 * y * y - 1.0, x * x - z * z]
}

/// For each: the inverse of its mean square, times the part of its band that a cosine lobe keeps.
const HARMONIC_WEIGHTS: [f64; 9] = [1.0, 2.0, 2.0, 2.0, 3.75, 3.75, 3.75, 0.3125, 0.9375];

impl Environment {
    pub fn of(radiance: impl Fn(DVec3) -> Vec3) -> Self {
        const WITHIN: [(f64, f64); 4] = [(0.375, 0.125), (0.875, 0.375), (0.625, 0.875), (0.125, 0.625)];
        let mean = |texel: usize| {
            let seen = WITHIN.map(|within| radiance(texel_direction(texel, within.into())));
            seen.iter().sum::<Vec3>() / WITHIN.len() as f32
        };
        let sharp: Vec<Vec3> = (0..MAP[0] * MAP[1]).map(mean).collect();
        let mut matt = [Vec3::ZERO; 9];
        for (texel, light) in sharp.iter().enumerate() {
            for (index, harmonic) in harmonics(texel_direction(texel, DVec2::splat(0.5))).into_iter().enumerate() {
                matt[index] += *light * (harmonic * HARMONIC_WEIGHTS[index] / sharp.len() as f64) as f32;
            }
        }
        let lamps = (0..LAMPS).map(|index| Lamp::of(&sharp, index)).collect();
        let mut levels = vec![sharp];
        for level in 1..LEVELS {
            levels.push(halved(&levels[level - 1], MAP[0] >> (level - 1)));
        }
        Self { levels, matt, lamps }
    }

    /// Where the one shadow of a fine picture is thrown from, and the power of the lamps round about.
    pub fn key_lamp(&self) -> (DVec3, f64) {
        /// The cosine of the furthest that a lamp may be from the brightest.
        const NEAR: f64 = 0.55;
        let brightest = self.lamps.iter().max_by(|a, b| a.power.total_cmp(&b.power)).map(|lamp| lamp.direction);
        let near = self.lamps.iter().filter(|lamp| brightest.is_some_and(|key| key.dot(lamp.direction) > NEAR));
        let sum: DVec3 = near.map(|lamp| lamp.direction * lamp.power).sum();
        (sum.normalize_or(DVec3::Y), sum.length())
    }

    /// For each facing, and each of its choices: four lamps, each as likely as the light that it would give.
    pub fn lamp_choices(&self) -> Vec<u8> {
        const PICKS: usize = 4 * CHOICES;
        let mut table = Vec::new();
        for facing in 0..FACINGS[0] * FACINGS[1] {
            let place = DVec2::new((facing % FACINGS[0]) as f64, (facing / FACINGS[0]) as f64) + 0.5;
            let normal = direction(place / DVec2::new(FACINGS[0] as f64, FACINGS[1] as f64));
            let mut total = 0.0;
            let mut so_far = Vec::new();
            for lamp in &self.lamps {
                total += lamp.power * lamp.direction.dot(normal).max(0.0);
                so_far.push(total);
            }
            for pick in (0..PICKS).map(|index| index % 4 * CHOICES + index / 4) {
                let mark = total * (pick as f64 + 0.5) / PICKS as f64;
                table.push(so_far.partition_point(|sum| *sum < mark) as u8);
            }
        }
        table
    }

    /// The lamp that a photograph moves when it has made so many moves. The more that one matters, the oftener it is.
    pub fn lamp_to_move(&self, moves: u32, is_close: bool) -> usize {
        /// From the top ring down. Close up, what is seen is the light that gets in between the plates, and what
        /// they mirror; the dim lamps below decide that.
        const CLOSE_UP: [f64; 4] = [0.6, 1.0, 1.8, 2.0];
        let weight = |lamp: usize| {
            let power = self.lamps[lamp].power;
            if is_close { power.sqrt() * CLOSE_UP[lamp / LAMPS_A_RING] } else { power }
        };
        let mut left = radical_inverse(moves, 2) * (0..LAMPS).map(weight).sum::<f64>();
        let mut weightiest_first: Vec<usize> = (0..LAMPS).collect();
        weightiest_first.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
        for &lamp in &weightiest_first {
            left -= weight(lamp);
            if left < 0.0 {
                return lamp;
            }
        }
        weightiest_first[0]
    }
}

impl Lamp {
    fn of(map: &[Vec3], index: usize) -> Self {
        let ring = index / LAMPS_A_RING;
        let width = MAP[0] / LAMPS_A_RING;
        let height = LAMP_RINGS[ring + 1] - LAMP_RINGS[ring];
        let first = LAMP_RINGS[ring] * MAP[0] + index % LAMPS_A_RING * width;
        let mut power = 0.0;
        let mut sum = DVec3::ZERO;
        let mut texels = Vec::new();
        for texel in (0..width * height).map(|own| first + own / width * MAP[0] + own % width) {
            // The sphere is four times the disc that a surface presents to it.
            let own = 4.0 * f64::from(map[texel].dot(LUMINANCE)) / map.len() as f64;
            let direction = texel_direction(texel, DVec2::splat(0.5));
            power += own;
            sum += direction * own;
            texels.push((direction, power));
        }
        for (_, so_far) in &mut texels {
            *so_far /= power;
        }
        Self { power, direction: sum.normalize_or(texels[0].0), texels }
    }

    /// Where it stands when it has been moved so many times: somewhere in its patch, and oftener where that is bright.
    pub fn moved(&self, times: u32) -> DVec3 {
        let place = in_square(times);
        let mut above = 0.0;
        for row in self.texels.chunks(MAP[0] / LAMPS_A_RING) {
            let (last, so_far) = row[row.len() - 1];
            if so_far >= place.y {
                let part = above + place.x * (so_far - above);
                return row.iter().find(|texel| texel.1 >= part).map_or(last, |texel| texel.0);
            }
            above = so_far;
        }
        self.direction
    }
}

/// Half the size, and blurred by about one of the new texels.
fn halved(map: &[Vec3], width: usize) -> Vec<Vec3> {
    const WEIGHTS: [f32; 6] = [0.0625, 0.1875, 0.25, 0.25, 0.1875, 0.0625];
    let height = map.len() / width;
    let blurred = |texel: usize| {
        let mut sum = Vec3::ZERO;
        for (down, row_weight) in WEIGHTS.into_iter().enumerate() {
            let row = (2 * (texel / (width / 2)) + down).saturating_sub(2).min(height - 1);
            for (along, weight) in WEIGHTS.into_iter().enumerate() {
                let column = (2 * (texel % (width / 2)) + along + width - 2) % width;
                sum += map[row * width + column] * row_weight * weight;
            }
        }
        sum
    };
    (0..map.len() / 4).map(blurred).collect()
}

/// The light as a Radiance picture of latitude and longitude, which other renderers take as a sky. +x is in its middle.
pub fn radiance_file(radiance: impl Fn(DVec3) -> Vec3) -> Vec<u8> {
    const HEIGHT: usize = 512;
    const WIDTH: usize = 2 * HEIGHT;
    let mut bytes = format!("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {HEIGHT} +X {WIDTH}\n").into_bytes();
    for row in 0..HEIGHT {
        let y = ((row as f64 + 0.5) / HEIGHT as f64 * TAU / 2.0).cos();
        for column in 0..WIDTH {
            let light = radiance(direction(DVec2::new((column as f64 + 0.5) / WIDTH as f64, (1.0 - y) / 2.0)));
            let exponent = light.max_element().max(1e-9).log2().floor() + 1.0;
            bytes.extend((light * 256.0 / exponent.exp2()).to_array().map(|channel| channel as u8));
            bytes.push((exponent + 128.0) as u8);
        }
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_harmonics_and_the_lamps_agree_with_the_light_that_a_surface_would_gather() {
        // A sky that is brighter overhead gives a surface two thirds of the gradient that it faces.
        let sky = Environment::of(|direction| Vec3::splat(1.0 + 0.9 * direction.y as f32));
        for normal in [DVec3::Y, DVec3::NEG_Y, DVec3::new(0.6, 0.0, 0.8), DVec3::new(0.0, 0.6, -0.8)] {
            let expected = 1.0 + 0.6 * normal.y;
            let by_harmonics: f64 = sky.matt.iter().zip(harmonics(normal)).map(|(own, of)| f64::from(own.x) * of).sum();
            let by_lamps: f64 = sky.lamps.iter().map(|lamp| lamp.power * lamp.direction.dot(normal).max(0.0)).sum();
            assert!((by_harmonics - expected).abs() < 0.01, "{normal}: {by_harmonics}");
            assert!((by_lamps / expected - 1.0).abs() < 0.06, "{normal}: {by_lamps}");
        }
    }
}
