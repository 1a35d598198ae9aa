//! Scenes, and making films of them. docs/filming.md is the reference.

pub mod callouts;
mod captions;
mod casting;
mod companions;
mod encoders;
pub mod engine_spec;
mod fingerprint;
pub mod frames;
mod framing;
mod layout;
pub mod moments;
pub mod passage;
pub mod recorder;
mod rehearsal;
pub mod review;
pub mod scene;
pub mod script;
mod sound;
#[cfg(test)]
mod tests;
pub mod timing;
mod web_vtt;

pub use encoders::save_png;
