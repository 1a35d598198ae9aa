//! What is to be drawn of a machine, and what is under the pointer.

mod batches;
mod layout;
mod names;
mod picking;
mod sighting;
mod whole;

pub use batches::{Batch, Batches, Drawing, Instance, MeshKey};
pub use names::NamedPart;
pub use picking::Hit;
pub use sighting::Sighting;
pub use whole::{DrawRequest, Stage};
