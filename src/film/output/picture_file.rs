//! One picture, as a PNG.

use std::io::Write;

use image::RgbaImage;

use crate::input::Problem;
use crate::platform::AtomicFile;

pub const SIDES: std::ops::RangeInclusive<u32> = 16..=4096;
/// Of the text that says which film a frame belongs to.
pub const KEYWORD: &str = "babbage film";

pub fn check_size([width, height]: [u32; 2]) -> Result<(), Problem> {
    if SIDES.contains(&width) && SIDES.contains(&height) {
        return Ok(());
    }
    Err(Problem::new(format!("a picture cannot be {width}x{height}")).hint("each side must be from 16 to 4096 pixels"))
}

/// Its opacity is saved only if it `is_clear`, so that the frames of one film are all of a kind.
pub fn save_png(file: AtomicFile, frame: &RgbaImage, is_clear: bool, mark: Option<&str>) -> Result<(), Problem> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, frame.width(), frame.height());
    let kind = if is_clear { png::ColorType::Rgba } else { png::ColorType::Rgb };
    encoder.set_color(kind);
    encoder.set_compression(png::Compression::Fast);
    let written = mark.map_or(Ok(()), |mark| encoder.add_text_chunk(KEYWORD.into(), mark.into())).and_then(|()| {
        let mut writer = encoder.write_header()?;
        let mut rows = writer.stream_writer_with_size(1 << 20)?;
        let mut colours = Vec::new();
        for row in frame.chunks_exact(4 * frame.width() as usize) {
            colours.clear();
            for pixel in row.chunks_exact(4) {
                colours.extend_from_slice(&pixel[..kind.samples()]);
            }
            rows.write_all(&colours)?;
        }
        rows.finish()?;
        writer.finish()
    });
    written.map_err(|error| file.error(error))?;
    Ok(file.write(&bytes)?)
}
