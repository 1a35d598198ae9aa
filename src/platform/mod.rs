//! One face for whatever depends on where the program runs. No other layer but the command line reads
//! a clock, a file or the environment, or starts a thread or a process.
//!
//! | Module | Job |
//! |---|---|
//! | `browser` | The platform in a web page |
//! | `clock` | The time of day, which the engine itself never sees |
//! | `desktop` | The platform on Linux, macOS and Windows |
//! | `slices` | Long work that can be done a slice at a time |
//! | `write_error` | A file that could not be written |

#[cfg(target_family = "wasm")]
mod browser;
pub mod clock;
#[cfg(not(target_family = "wasm"))]
mod desktop;
pub mod slices;
mod write_error;

#[cfg(target_family = "wasm")]
pub use browser::files;
#[cfg(all(target_family = "wasm", feature = "viewer"))]
pub use browser::{AtomicFile, dialogs, fonts, given, host, page, settings, speaker, storage, threads, watch};
#[cfg(not(target_family = "wasm"))]
pub use desktop::atomic_file::AtomicFile;
#[cfg(all(not(target_family = "wasm"), feature = "viewer"))]
pub use desktop::atomic_file::FileWriter;
#[cfg(all(target_os = "macos", feature = "viewer"))]
pub use desktop::mac_menu;
#[cfg(not(target_family = "wasm"))]
pub use desktop::streams::create_stream;
#[cfg(all(not(target_family = "wasm"), feature = "viewer"))]
pub use desktop::{dialogs, fonts, process, speaker, storage, threads, watch};
#[cfg(not(target_family = "wasm"))]
pub use desktop::{files, settings, signals};
pub use write_error::WriteError;
#[cfg(not(target_family = "wasm"))]
pub use write_error::in_words;
