//! What is to be drawn of a machine, and what is under the pointer.
//!
//! | Module | Job |
//! |---|---|
//! | `batches` | Instances gathered by mesh, ready for the renderer |
//! | `bed` | What the bed hides from a camera above it |
//! | `bushes` | A brass bush wherever an upright shaft passes through a plate |
//! | `frustum` | What a camera can see, and how finely |
//! | `layout` | What isolating, cutting and exploding do to each body |
//! | `mesh_cache` | The meshes of one model, which its stages share |
//! | `models` | The models of the machines that have lately been shown, and their meshes |
//! | `names` | Every name by which some of the metal can be asked for |
//! | `picking` | Finding parts: under the pointer, by role, and where the action is |
//! | `selected` | A selected part: its address, and what is lit with it |
//! | `sighting` | How well a part can be seen in a picture, found by casting rays at it |
//! | `stage` | One machine's bodies |
//! | `targets` | Each shape's solids as rays meet them |

mod batches;
mod bed;
mod bushes;
mod frustum;
mod layout;
mod mesh_cache;
pub mod models;
mod names;
mod picking;
pub mod selected;
mod sighting;
#[expect(clippy::module_inception)]
mod stage;
mod targets;

pub use batches::{Batch, Batches, Drawing, Instance, MOST_SPOTLIGHTS, MeshKey};
pub use names::NamedPart;
pub use picking::Hit;
pub use sighting::Sighting;
pub use stage::{DrawRequest, Stage};
