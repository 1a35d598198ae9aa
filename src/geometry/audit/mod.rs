//! Checking the parts as they are drawn: that they mesh where they must, touch nowhere else, and are all pushed
//! by something that the crank pushes.

mod clearances;
mod meshes;
mod reach;
mod report;
mod survey;

#[cfg(feature = "viewer")]
pub use reach::upstream;
pub use report::{Report, audit};
#[cfg(all(test, feature = "viewer"))]
pub use survey::Surveyor;
#[cfg(feature = "viewer")]
pub use survey::where_pushed;
