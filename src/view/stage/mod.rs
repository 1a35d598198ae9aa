//! What is to be drawn of a machine, and what is under the pointer.

mod batches;
mod layout;
mod picking;
mod whole;

pub use batches::{Batch, Batches, Drawing, Instance, MeshKey};
pub use picking::Hit;
pub use whole::{DrawRequest, Stage};
