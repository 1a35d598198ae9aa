//! The picture: meshes, poses, cameras and the render pass. It reads the engine and never moves it.

pub mod atlas;
mod backdrop;
pub mod camera;
pub mod chart;
pub mod filter;
pub mod gpu;
pub mod mesh;
mod occlusion;
#[cfg(not(target_family = "wasm"))]
pub mod offscreen;
pub mod overlay;
pub mod pacing;
pub mod paperwork;
mod pipelines;
pub mod pose;
mod quality;
pub mod render;
pub mod smear;
pub mod stage;
pub mod teeth;
#[cfg(test)]
mod tests;
pub mod viewpoints;

pub use backdrop::Backdrop;
pub use pacing::ease;
pub use quality::Quality;
