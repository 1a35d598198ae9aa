//! Scenes, and making films of them. docs/filming.md is the reference.

mod captions;
mod companions;
mod encoders;
mod fingerprint;
pub mod frames;
mod framing;
mod layout;
pub mod moments;
pub mod recorder;
pub mod scene;
pub mod script;
mod sound;
#[cfg(test)]
mod tests;

pub use encoders::save_png;
mod web_vtt;
