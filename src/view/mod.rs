//! The picture: meshes, poses, cameras and the render pass. It reads the engine and never moves it.

mod atlas;
pub mod camera;
pub mod chart;
pub mod filter;
pub mod gpu;
mod mesh;
mod occlusion;
pub mod offscreen;
pub mod overlay;
pub mod pacing;
mod paperwork;
mod pipelines;
mod pose;
mod quality;
pub mod render;
pub mod stage;
mod teeth;
#[cfg(test)]
mod tests;
pub mod viewpoints;

pub use pacing::ease;
pub use quality::Quality;
