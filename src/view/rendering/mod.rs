//! From a list of instances to pixels.
//!
//! | Module | Job |
//! |---|---|
//! | `atlas` | The markings on the metal, as layers of one texture that say how much is blackened |
//! | `backdrop` | What is behind the engine |
//! | `gpu` | The graphics adapter: choosing it, its limits, and hearing of its errors |
//! | `offscreen` | Drawing with no window |
//! | `pass` | The engine's own pass in Bevy's 3D camera schedule |
//! | `pipelines` | The GPU's side of the metal material: its layouts, pipelines and textures |
//! | `quality` | How much work goes into a picture |
//! | `view_uniform` | What the shader is told about one view |

pub mod atlas;
pub mod backdrop;
pub mod gpu;
#[cfg(not(target_family = "wasm"))]
pub mod offscreen;
pub mod pass;
pub mod pipelines;
pub mod quality;
pub mod view_uniform;
