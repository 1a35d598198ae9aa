//! The picture: meshes, poses, cameras and the renderer. It reads the engine and never moves it.
//!
//! | Module | Job |
//! |---|---|
//! | `camera` | Where the engine is seen from |
//! | `chart` | Drawing the carry chart |
//! | `filter` | Ways to see inside |
//! | `floor_plan` | A small plan from above, which shows where the number goes |
//! | `following` | Following the number |
//! | `light` | What the engine is made of, and the light that it stands in |
//! | `mesh` | Solids to triangles, at four levels of detail |
//! | `occlusion` | How much of the room each axis can see |
//! | `optics` | The lens on the camera, as a photographer would set it |
//! | `overlay` | Flat drawing over the picture |
//! | `pacing` | How an engine is shown at each speed, so that it neither judders nor strobes |
//! | `papers` | The calculation on paper, to stand beside the engine |
//! | `paperwork` | What is made of paper or written on something |
//! | `pose` | Where each body is between one tick and the next |
//! | `rendering` | From a list of instances to pixels |
//! | `smear` | What moved while the shutter was open, and what a camera would make of it |
//! | `stage` | What is to be drawn of a machine, and what is under the pointer |
//! | `viewpoints` | Named places to look from, worked out for any plan and any shape of picture |

pub mod camera;
pub mod chart;
pub mod filter;
pub mod floor_plan;
pub mod following;
pub mod light;
pub mod mesh;
mod occlusion;
pub mod optics;
pub mod overlay;
pub mod pacing;
pub mod papers;
pub mod paperwork;
pub mod pose;
pub mod rendering;
pub mod smear;
pub mod stage;
#[cfg(test)]
mod tests;
pub mod viewpoints;

pub use pacing::ease;
pub use rendering::backdrop::Backdrop;
pub use rendering::quality::Quality;
