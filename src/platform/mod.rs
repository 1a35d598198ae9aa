//! One face for whatever depends on where the program runs. No other layer but the command line reads
//! a clock, a file or the environment, or starts a thread or a process.

#[cfg(target_family = "wasm")]
mod browser;
pub mod clock;
#[cfg(not(target_family = "wasm"))]
mod desktop;
mod write_error;

#[cfg(target_family = "wasm")]
pub use browser::files;
#[cfg(all(target_family = "wasm", feature = "viewer"))]
pub use browser::{AtomicFile, dialogs, given, page, settings, speaker, storage, threads, watch};
#[cfg(all(target_os = "macos", feature = "viewer"))]
pub use desktop::mac_menu;
#[cfg(not(target_family = "wasm"))]
pub use desktop::{atomic_file::AtomicFile, files, settings, signals, streams::create_stream};
#[cfg(all(not(target_family = "wasm"), feature = "viewer"))]
pub use desktop::{atomic_file::FileWriter, dialogs, process, speaker, storage, threads, watch};
pub use write_error::WriteError;
#[cfg(not(target_family = "wasm"))]
pub use write_error::in_words;
