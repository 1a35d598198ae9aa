//! Frames to files.
//!
//! | Module | Job |
//! |---|---|
//! | `encoder` | What every kind of film file can do |
//! | `ffmpeg` | MP4 and WebM, through ffmpeg |
//! | `gif` | An animated GIF |
//! | `pngs` | Numbered PNGs |

mod encoder;
pub mod ffmpeg;
pub mod gif;
pub mod pngs;

pub use encoder::Encoder;
