//! A whole film on one page: a picture of each shot, in order.

use glam::{DVec2, UVec2};
use image::RgbaImage;

use crate::film::picture::frames::FrameFormat;
use crate::film::rehearsing::script::{Script, TimedShot};
use crate::input::Problem;
use crate::view::overlay::{DIM, Lettering, Overlay, TAG, Typeface};
use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::offscreen::Offscreen;

const MOST_PIXELS: u64 = 100_000_000;
/// In pixels: between pictures, and under each for its number and time.
const GAP: u32 = 8;
const FOOT: u32 = 22;

pub struct SheetLayout {
    pub columns: u32,
    /// Pictures of each shot.
    pub each: u32,
}

impl SheetLayout {
    /// The times of a shot's pictures. A single one is late in the engine's motion, when the camera has arrived.
    fn moments(&self, timed: &TimedShot) -> Vec<f64> {
        const LATE: f64 = 0.7;
        let moving = (timed.pause.0 + LATE * timed.moving()) / timed.natural;
        let spread = |picture: u32| (f64::from(picture) + 0.5) / f64::from(self.each);
        let parts = (0..self.each).map(|picture| if self.each == 1 { moving } else { spread(picture) });
        parts.map(|part| timed.start + part.min(1.0 - 1e-9) * timed.seconds).collect()
    }

    /// Of the whole sheet, in pixels.
    pub fn size(&self, script: &Script, picture: [u32; 2]) -> Result<UVec2, Problem> {
        let pictures = script.shots.len() as u32 * self.each;
        let cells = UVec2::new(self.columns.min(pictures), pictures.div_ceil(self.columns));
        let size = cells * cell(picture) + GAP;
        if size.as_u64vec2().element_product() > MOST_PIXELS {
            let cause = format!("a sheet of {}x{} is past the limit of 100 million pixels", size.x, size.y);
            return Err(Problem::usage(cause).hint("give a smaller --size, which is that of one picture"));
        }
        Ok(size)
    }

    pub fn draw(&self, script: &mut Script, gpu: &Gpu, format: FrameFormat) -> Result<RgbaImage, Problem> {
        const FOOTNOTE: Lettering = Lettering { face: Typeface::Sans, size: 14.0, ink: DIM };
        let size = self.size(script, format.size)?;
        let ground = if format.is_transparent() { [0; 4] } else { TAG };
        let mut sheet = RgbaImage::from_pixel(size.x, size.y, ground.into());
        let corner = |place: u32| UVec2::new(place % self.columns, place / self.columns) * cell(format.size) + GAP;
        let of_shot = |(shot, timed)| self.moments(timed).into_iter().map(move |seconds| (shot, seconds));
        let moments: Vec<(usize, f64)> = (1..).zip(&script.shots).flat_map(of_shot).collect();

        let mut footnotes = Overlay::default();
        for (place, (shot, seconds)) in (0..).zip(&moments) {
            let below = corner(place).as_dvec2() + DVec2::Y * f64::from(format.size[1] + FOOT / 2);
            let text = format!("{shot}   {seconds:.1} s");
            footnotes.text(below, 0.0, FOOTNOTE.fitting(&text, format.size[0].into()), &text);
        }
        footnotes.paint(&mut sheet);

        let mut offscreen = Offscreen::new(gpu, format.size)?;
        for (place, (_, seconds)) in (0..).zip(moments) {
            let frame = script.frame(seconds, format, None);
            let picture = frame.still(&mut offscreen, format.quality, format.samples)?;
            image::imageops::replace(&mut sheet, &picture, corner(place).x.into(), corner(place).y.into());
        }
        Ok(sheet)
    }
}

/// A picture, with the room beside and under it.
fn cell([width, height]: [u32; 2]) -> UVec2 {
    UVec2::new(width + GAP, height + FOOT + GAP)
}
