//! The markings on the metal, as layers of one texture that say how much is blackened.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use ab_glyph::{Font, PxScale, point};

use crate::view::overlay::Typeface;

pub const WIDTH: usize = 1024;
pub const HEIGHT: usize = 512;
/// Letters across and down their layer.
pub const GRID: [usize; 2] = [24, 5];
/// A place along `Layer::Teeth` that has the mean shade of the whole.
pub const MEAN_TOOTH: f64 = 0.025;
const EXTRA_LETTERS: &str = "−×÷′…²³";

/// Each but those of letters repeats sideways, ten figures, teeth or holes to the width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Plain,
    /// Figures that rise to the right, and to the left.
    Rising,
    Falling,
    Signs,
    Teeth,
    Letters,
    /// One cage of a distant column.
    Cages,
    Grain,
    /// Five rows of a barrel's empty stud holes.
    Holes,
    /// Numerals that pass too quickly to be read.
    Streak,
    /// The letters of name plates, each drawn out to fill its cell.
    Engraved,
}

impl Layer {
    pub const ALL: [Self; 11] = [
        Self::Plain,
        Self::Rising,
        Self::Falling,
        Self::Signs,
        Self::Teeth,
        Self::Letters,
        Self::Cages,
        Self::Grain,
        Self::Holes,
        Self::Streak,
        Self::Engraved,
    ];

    /// How deep its markings are sunk, from 0 if they are painted on to 1.
    pub fn depth(self) -> f64 {
        match self {
            Self::Rising | Self::Falling | Self::Signs | Self::Holes => 1.0,
            Self::Engraved => 0.2,
            _ => 0.0,
        }
    }

    /// What is engraved in the `cell`th tenth of the layer.
    pub fn numeral(self, cell: usize) -> Option<char> {
        match self {
            Self::Rising => char::from_digit(cell as u32, 10),
            Self::Falling => char::from_digit((10 - cell as u32) % 10, 10),
            Self::Signs => Some(if cell.is_multiple_of(2) { '+' } else { '−' }),
            _ => None,
        }
    }
}

fn letters() -> impl Iterator<Item = char> {
    (' '..='~').chain(EXTRA_LETTERS.chars())
}

/// Whether a letter can be engraved or printed. Any other is shown as `?`.
pub fn has(letter: char) -> bool {
    letters().any(|known| known == letter)
}

fn cell_of(letter: char) -> usize {
    letters().position(|known| known == letter).unwrap_or(usize::from(b'?' - b' '))
}

/// Where a letter's cell begins in its layer.
pub fn letter_at(letter: char) -> [f32; 2] {
    let index = cell_of(letter);
    [(index % GRID[0]) as f32 / GRID[0] as f32, (index / GRID[0]) as f32 / GRID[1] as f32]
}

/// How wide a letter of a name plate is, as a part of its height.
pub fn engraved_width(letter: char) -> f64 {
    static WIDTHS: LazyLock<Vec<f64>> = LazyLock::new(|| letters().map(width_with_overhang).collect());
    WIDTHS[cell_of(letter)]
}

/// An f or a j reaches past its advance.
fn width_with_overhang(letter: char) -> f64 {
    let font = Typeface::Serif.font();
    let id = font.glyph_id(letter);
    let advance = font.h_advance_unscaled(id);
    let overhang = font.outline(id).map_or(0.0, |outline| (outline.bounds.max.x - advance).max(-outline.bounds.min.x));
    f64::from((advance + 2.0 * overhang.max(0.0)) / font.height_unscaled())
}

/// Draws a letter centred on `x`, standing on `baseline`. Its strokes are made heavier by so many pixels each way.
fn engrave(
    pixels: &mut [u8],
    face: Typeface,
    letter: char,
    scale: PxScale,
    [x, baseline]: [f32; 2],
    weight: [usize; 2],
) {
    let font = face.font();
    let id = font.glyph_id(letter);
    let width = font.h_advance_unscaled(id) * scale.x / font.height_unscaled();
    let Some(outline) = font.outline_glyph(id.with_scale_and_position(scale, point(x - width / 2.0, baseline))) else {
        return;
    };
    let corner = outline.px_bounds().min;
    outline.draw(|across, down, cover| {
        let cover = byte(cover.min(1.0));
        if cover == 0 {
            return;
        }
        let x = corner.x as usize + across as usize;
        let y = corner.y as usize + down as usize;
        for row in y.saturating_sub(weight[1])..(y + weight[1] + 1).min(HEIGHT) {
            let stroke = &mut pixels[row * WIDTH..][x.saturating_sub(weight[0])..(x + weight[0] + 1).min(WIDTH)];
            for pixel in stroke.iter_mut() {
                *pixel = cover.max(*pixel);
            }
        }
    });
}

fn wave(turns: f32) -> f32 {
    (turns * TAU).sin()
}

fn byte(shade: f32) -> u8 {
    (shade * 255.0) as u8
}

/// How far across each column of pixels is, and how far down each row, from 0 to 1.
fn places(count: usize) -> impl Iterator<Item = f32> + Clone {
    (0..count).map(move |index| index as f32 / count as f32)
}

/// Of a layer that is the same all along each row.
fn banded(shade: impl Fn(f32) -> f32) -> Vec<u8> {
    places(HEIGHT).map(|v| [byte(shade(v)); WIDTH]).collect::<Vec<_>>().concat()
}

/// A page spends its first moments here, so the sines are looked up.
fn wood_grain() -> Vec<u8> {
    const STEPS: usize = 1 << 14;
    let sines: Vec<f32> = places(STEPS).map(wave).collect();
    let step_of = |turns: f32| ((turns + 1.0) * STEPS as f32) as usize % STEPS;
    let shade = |drift: f32| {
        let rings = wave(23.0 * drift + 0.9 * wave(3.0 * drift) + 0.35 * wave(7.0 * drift));
        0.2 + 0.05 * rings * rings * rings + 0.03 * wave(89.0 * drift + wave(11.0 * drift)) + 0.05 * wave(2.0 * drift)
    };
    let shades: Vec<u8> = places(STEPS).map(shade).map(byte).collect();
    let mut pixels = Vec::with_capacity(WIDTH * HEIGHT);
    for v in places(HEIGHT) {
        let sway = 0.25 * wave(2.0 * v);
        for u in places(WIDTH) {
            let drift = v + 0.03 * sines[step_of(u + sway)] + 0.008 * sines[step_of(3.0 * u + 5.0 * v)];
            pixels.push(shades[step_of(drift)]);
        }
    }
    pixels
}

fn stud_holes() -> Vec<u8> {
    let off = |turns: f32| turns.fract() - 0.5;
    let across: Vec<f32> = places(WIDTH).map(|u| (1.24 * off(10.0 * u)).powi(2)).collect();
    let mut pixels = Vec::with_capacity(WIDTH * HEIGHT);
    for down in places(HEIGHT).map(|v| off(5.0 * v).powi(2)) {
        pixels
            .extend(across.iter().map(|across| byte(0.8 * ((0.125 - (across + down).sqrt()) / 0.015).clamp(0.0, 1.0))));
    }
    pixels
}

/// A layer without its figures and letters.
fn ground(layer: Layer) -> Vec<u8> {
    match layer {
        Layer::Teeth => {
            let row = places(WIDTH).map(|u| byte(0.72 * (0.5 - 0.9 * wave(10.0 * u + 0.25)).clamp(0.0, 1.0)));
            row.collect::<Vec<_>>().repeat(HEIGHT)
        }
        Layer::Cages => banded(|v| match v {
            ..0.15 => 0.36,
            0.15..0.57 => 0.2,
            _ => 0.88,
        }),
        Layer::Grain => wood_grain(),
        Layer::Holes => stud_holes(),
        Layer::Streak => {
            banded(|v| (0.3 + 0.07 * wave(4.4 * (v - 0.5) + 0.25)) * ((0.28 - (v - 0.5).abs()) / 0.03).clamp(0.0, 1.0))
        }
        Layer::Rising | Layer::Falling | Layer::Signs => {
            banded(|v| if ((v - 0.5).abs() - 0.43).abs() < 0.008 { 0.5 } else { 0.0 })
        }
        Layer::Plain | Layer::Letters | Layer::Engraved => vec![0; WIDTH * HEIGHT],
    }
}

pub fn paint(layer: Layer) -> Vec<u8> {
    let mut pixels = ground(layer);
    for (cell, numeral) in (0..10).filter_map(|cell| Some((cell, layer.numeral(cell)?))) {
        let scale = PxScale { x: 130.0, y: 380.0 };
        // Each was cut by hand, and is a little out of line.
        let mut hand = fastrand::Rng::with_seed(numeral.into());
        let at = [(cell as f32 + 0.48 + 0.04 * hand.f32()) * WIDTH as f32 / 10.0, 371.0 + 12.0 * hand.f32()];
        engrave(&mut pixels, Typeface::Serif, numeral, scale, at, [3, 4]);
    }
    for letter in letters().filter(|_| matches!(layer, Layer::Letters | Layer::Engraved)) {
        let [u, v] = letter_at(letter);
        let at = [(u + 0.5 / GRID[0] as f32) * WIDTH as f32, (v + 0.74 / GRID[1] as f32) * HEIGHT as f32];
        if layer == Layer::Letters {
            engrave(&mut pixels, Typeface::Mono, letter, PxScale { x: 76.0, y: 92.0 }, at, [1, 1]);
        } else {
            let x = 0.92 * (WIDTH / GRID[0]) as f32 / engraved_width(letter) as f32;
            engrave(&mut pixels, Typeface::Serif, letter, PxScale { x, y: 88.0 }, at, [1, 1]);
        }
    }
    pixels
}

/// A picture of this width at full size and then each half size, until a side is one pixel.
pub fn mipmaps(pixels: Vec<u8>, width: usize) -> Vec<Vec<u8>> {
    let halved = |(larger, width): &(Vec<u8>, usize)| {
        if *width <= 1 || larger.len() <= *width {
            return None;
        }
        let mut smaller = Vec::with_capacity(larger.len() / 4);
        for rows in larger.chunks_exact(2 * width) {
            let (upper, lower) = rows.split_at(*width);
            let mean = |(upper, lower): (&[u8; 2], &[u8; 2])| {
                ((u16::from(upper[0]) + u16::from(upper[1]) + u16::from(lower[0]) + u16::from(lower[1]) + 2) / 4) as u8
            };
            smaller.extend(upper.as_chunks().0.iter().zip(lower.as_chunks().0).map(mean));
        }
        Some((smaller, width / 2))
    };
    std::iter::successors(Some((pixels, width)), halved).map(|(level, _)| level).collect()
}
