//! The picture: meshes, poses, cameras and the render pass. It reads the engine and never moves it.

mod atlas;
pub mod camera;
pub mod chart;
pub mod gpu;
mod mesh;
pub mod offscreen;
mod openness;
pub mod pacing;
mod paperwork;
mod pipelines;
mod pose;
pub mod render;
pub mod sight;
pub mod sketch;
pub mod stage;
mod teeth;
#[cfg(test)]
mod tests;
pub mod viewpoints;

/// How much work goes into a picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Quality {
    /// For software rendering and weak laptops.
    #[default]
    Draft,
    /// With shadows and finer teeth.
    Fine,
}

/// Starts and ends gently.
pub fn ease(part: f64) -> f64 {
    let part = part.clamp(0.0, 1.0);
    part * part * (3.0 - 2.0 * part)
}
