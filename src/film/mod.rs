//! Scenes, and making films of them. docs/filming.md is the reference. A page plays them, and writes none.

pub mod callouts;
mod captions;
mod casting;
mod clip;
#[cfg(not(target_family = "wasm"))]
mod companions;
#[cfg(not(target_family = "wasm"))]
mod encoders;
pub mod engine_spec;
#[cfg(not(target_family = "wasm"))]
mod fingerprint;
pub mod frame_rate;
pub mod frames;
mod framing;
#[cfg(not(target_family = "wasm"))]
pub mod gltf;
mod layout;
pub mod moments;
mod omissions;
pub mod passage;
pub mod picture_file;
#[cfg(not(target_family = "wasm"))]
pub mod recorder;
mod rehearsal;
#[cfg(not(target_family = "wasm"))]
pub mod review;
pub mod scene;
pub mod scene_paths;
pub mod scene_text;
pub mod script;
pub mod sound;
pub mod sound_track;
#[cfg(test)]
mod tests;
pub mod timing;
#[cfg(not(target_family = "wasm"))]
mod web_vtt;
