//! The platform on Linux, macOS and Windows.

pub mod atomic_file;
#[cfg(feature = "viewer")]
pub mod dialogs;
pub mod files;
mod leftovers;
#[cfg(all(target_os = "macos", feature = "viewer"))]
pub mod mac_menu;
mod part_file;
#[cfg(feature = "viewer")]
pub mod process;
pub mod settings;
pub mod signals;
#[cfg(feature = "viewer")]
pub mod speaker;
#[cfg(feature = "viewer")]
pub mod storage;
pub mod streams;
#[cfg(feature = "viewer")]
pub mod threads;
#[cfg(feature = "viewer")]
pub mod watch;
