//! Checking the parts as they are drawn: that they mesh where they must, touch nowhere else, and are all pushed
//! by something that the crank pushes.

mod clearances;
mod meshes;
mod reach;
mod report;

pub use reach::{upstream, where_pushed};
pub use report::{Report, audit};
