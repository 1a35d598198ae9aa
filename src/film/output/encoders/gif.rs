//! An animated GIF. Each frame has its own palette, and leaves alone the pixels that have not changed.

use std::io::Write;

use color_quant::NeuQuant;
use image::RgbaImage;

use super::Encoder;
use crate::film::output::frame_rate::FrameRate;
use crate::input::Problem;
use crate::platform::{AtomicFile, FileWriter};

/// Browsers slow down any frame that is shorter than two hundredths of a second.
pub const FASTEST: f64 = 50.0;
const UNCHANGED: u8 = 255;
/// A pixel that has changed by less than this is left as it is.
const NOTICEABLE: u8 = 5;

pub struct Gif {
    file: AtomicFile,
    encoder: gif::Encoder<FileWriter>,
    fps: FrameRate,
    shown: Option<RgbaImage>,
}

impl Gif {
    pub fn new(file: AtomicFile, [width, height]: [u32; 2], fps: FrameRate) -> Result<Self, Problem> {
        let mut encoder =
            gif::Encoder::new(file.open()?, width as u16, height as u16, &[]).map_err(|error| file.error(error))?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(|error| file.error(error))?;
        Ok(Self { file, encoder, fps, shown: None })
    }
}

impl Encoder for Gif {
    fn add(&mut self, number: u64, frame: &RgbaImage) -> Result<(), Problem> {
        let first = self.shown.is_none();
        let shown = self.shown.get_or_insert_with(|| frame.clone());
        let differs =
            |old: &[u8], new: &[u8]| first || old.iter().zip(new).any(|(old, new)| old.abs_diff(*new) >= NOTICEABLE);
        let changed = shown.chunks_exact(4).zip(frame.chunks_exact(4)).filter(|(old, new)| differs(old, new));
        // No shade is counted too often, or a wide background would leave no colours for a small legend.
        let mut seen = vec![0_u8; 1 << 15];
        let mut is_rare = |pixel: &[u8]| {
            let count = &mut seen[pixel[..3].iter().fold(0, |shade, channel| shade << 5 | usize::from(channel >> 3))];
            *count = count.saturating_add(1);
            *count < 60
        };
        let mut sample: Vec<u8> = changed.map(|(_, new)| new).filter(|new| is_rare(new)).flatten().copied().collect();
        // The quantiser learns badly from few pixels, so it is shown them again.
        sample =
            sample.iter().copied().chain(frame.get_pixel(0, 0).0).cycle().take(sample.len().max(200_000)).collect();
        let colours = NeuQuant::new((sample.len() / 100_000).clamp(1, 30) as i32, UNCHANGED.into(), &sample);
        let index = |(old, new): (&mut [u8], &[u8])| {
            if differs(old, new) {
                old.copy_from_slice(new);
                colours.index_of(new) as u8
            } else {
                UNCHANGED
            }
        };
        let indices: Vec<u8> = shown.chunks_exact_mut(4).zip(frame.chunks_exact(4)).map(index).collect();
        let palette = [colours.color_map_rgb(), vec![0; 3]].concat();
        let mut picture = gif::Frame::from_palette_pixels(
            frame.width() as u16,
            frame.height() as u16,
            indices,
            palette,
            Some(UNCHANGED),
        );
        picture.delay = (self.fps.count_at(number + 1, 100) - self.fps.count_at(number, 100)) as u16;
        picture.dispose = gif::DisposalMethod::Keep;
        Ok(self.encoder.write_frame(&picture).map_err(|error| self.file.error(error))?)
    }

    fn finish(self: Box<Self>) -> Result<(), Problem> {
        let mut written = self.encoder.into_inner().map_err(|error| self.file.error(error))?;
        written.flush().map_err(|error| self.file.error(error))?;
        Ok(self.file.finish()?)
    }
}
