//! Frames to files.

mod encoder;
pub mod ffmpeg;
pub mod gif;
pub mod pngs;

pub use encoder::Encoder;
