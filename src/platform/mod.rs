//! Whatever depends on where the program runs.

mod atomic_file;
mod leftovers;
#[cfg(feature = "viewer")]
pub mod process;
pub mod signals;
mod streams;

pub use atomic_file::{AtomicFile, WriteError};
pub use streams::create_stream;
