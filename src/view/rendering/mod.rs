//! From a list of instances to pixels.
//!
//! | Module | Job |
//! |---|---|
//! | `atlas` | The markings on the metal, as layers of one texture that say how much is blackened |
//! | `backdrop` | What is behind the engine |
//! | `gpu` | The graphics adapter: choosing it, its limits, and hearing of its errors |
//! | `lamp_maps` | The engine's depths as each of a photograph's lamps sees them |
//! | `offscreen` | Drawing with no window |
//! | `photo` | A photograph, gathered sample by sample |
//! | `pipelines` | The shaders, and what each pass is made of |
//! | `quality` | How much work goes into a picture |
//! | `raster` | Drafts and fine pictures, each drawn in one go |
//! | `renderer` | What every pass needs: meshes, uniforms and pipelines on the adapter |
//! | `surroundings` | The textures and the table of materials that every shader reads |
//! | `target` | The texture that a picture is drawn into, and reading it back |
//! | `view_uniform` | What the shaders are told about one view |

pub mod atlas;
pub mod backdrop;
pub mod gpu;
mod lamp_maps;
#[cfg(not(target_family = "wasm"))]
pub mod offscreen;
pub mod photo;
pub mod pipelines;
pub mod quality;
pub mod raster;
pub mod renderer;
mod surroundings;
pub mod target;
#[cfg(test)]
mod tests;
mod view_uniform;
