//! A script as a model that moves, in glTF 2.0. docs/export.md is the reference.

mod document;
mod engine_model;
mod materials;
mod meshes;
mod node;
mod performance;

pub use performance::{LONGEST_SECONDS, export};
