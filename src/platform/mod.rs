//! One face for whatever depends on where the program runs. No other layer but the command line reads
//! a clock, a file or the environment, or starts a thread or a process.

pub mod clock;
mod desktop;

#[cfg(feature = "viewer")]
pub use desktop::atomic_file::FileWriter;
pub use desktop::atomic_file::{AtomicFile, WriteError};
pub use desktop::streams::create_stream;
#[cfg(feature = "viewer")]
pub use desktop::{dialogs, process, storage, threads, watch};
pub use desktop::{files, settings, signals};
