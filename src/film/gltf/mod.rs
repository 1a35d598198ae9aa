//! A script as a model that moves, in glTF 2.0. docs/export.md is the reference.
//!
//! | Module | Job |
//! |---|---|
//! | `document` | The lists of a glTF file, and the bytes that they point into |
//! | `engine_model` | One engine's parts, cards and paper as nodes, posed frame by frame from its wheels |
//! | `materials` | The metals, and what is engraved on them, as glTF's standard materials |
//! | `meshes` | Meshes in metres, each written once however many parts have it |
//! | `node` | One thing in the model, and the keys that move it |
//! | `performance` | Playing a script frame by frame into a model: its engines, and its cameras |

mod document;
mod engine_model;
mod materials;
mod meshes;
mod node;
mod performance;

pub use performance::{LONGEST_SECONDS, export};
