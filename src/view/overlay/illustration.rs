//! A picture from a file.

use std::sync::{Arc, Mutex, PoisonError};

use glam::DVec2;
use image::RgbaImage;
use image::imageops::{self, FilterType};

/// Its colours are multiplied by its opacity.
#[derive(Debug)]
pub struct Illustration {
    pixels: RgbaImage,
    /// Of its file.
    pub checksum: blake3::Hash,
    last_scaled: Mutex<Arc<RgbaImage>>,
}

impl PartialEq for Illustration {
    fn eq(&self, other: &Self) -> bool {
        self.checksum == other.checksum
    }
}

impl Illustration {
    /// From a PNG or a JPEG, turned as its camera was held. An error says what is wrong with the file.
    #[cfg(not(target_family = "wasm"))]
    pub fn decode(bytes: &[u8]) -> Result<Self, String> {
        use image::{DynamicImage, ImageDecoder, ImageError, ImageReader};

        const MOST_PIXELS: u64 = 64_000_000;
        /// No film is larger.
        const KEPT_SIDE: u32 = 4096;
        let unreadable = |error: ImageError| match error {
            ImageError::Unsupported(_) => "is not a PNG or a JPEG".to_owned(),
            error => format!("is damaged: {error}"),
        };
        let reader = ImageReader::new(std::io::Cursor::new(bytes)).with_guessed_format();
        let mut decoder = reader.map_err(ImageError::from).and_then(ImageReader::into_decoder).map_err(unreadable)?;
        let (width, height) = decoder.dimensions();
        if u64::from(width) * u64::from(height) > MOST_PIXELS {
            return Err(format!("is {width}x{height}, which is past the limit of 64 million pixels"));
        }
        let orientation = decoder.orientation().map_err(unreadable)?;
        let mut picture = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
        if width.max(height) > KEPT_SIDE {
            picture = picture.thumbnail(KEPT_SIDE, KEPT_SIDE);
        }
        picture.apply_orientation(orientation);
        let mut pixels = picture.into_rgba8();
        for pixel in pixels.pixels_mut() {
            let alpha = u16::from(pixel[3]);
            for channel in &mut pixel.0[..3] {
                *channel = (u16::from(*channel) * alpha / 255) as u8;
            }
        }
        Ok(Self { pixels, checksum: blake3::hash(bytes), last_scaled: Mutex::default() })
    }

    pub fn size(&self) -> DVec2 {
        DVec2::new(self.pixels.width().into(), self.pixels.height().into())
    }

    pub fn scaled_to(&self, size: DVec2) -> Arc<RgbaImage> {
        let size = size.as_uvec2();
        let mut last = self.last_scaled.lock().unwrap_or_else(PoisonError::into_inner);
        if last.dimensions() != size.into() {
            *last = imageops::resize(&self.pixels, size.x, size.y, FilterType::Triangle).into();
        }
        last.clone()
    }
}
