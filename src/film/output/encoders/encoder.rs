//! What every kind of film file can do.

use image::RgbaImage;

use crate::input::Problem;

pub trait Encoder: Send {
    fn add(&mut self, number: u64, frame: &RgbaImage) -> Result<(), Problem>;

    /// Puts the film in its place. An encoder that is dropped instead leaves any older film as it was.
    fn finish(self: Box<Self>) -> Result<(), Problem>;
}
