//! The platform on Linux, macOS and Windows.
//!
//! | Module | Job |
//! |---|---|
//! | `atomic_file` | Files that appear only when they are whole |
//! | `dialogs` | Asking for a file's name |
//! | `files` | Looking for files, and reading them |
//! | `fonts` | The three fonts, which are built in |
//! | `leftovers` | What is cleared away if the program is stopped abruptly |
//! | `mac_menu` | The menu that winit gives every program on a Mac |
//! | `part_file` | The `.part` file in which another is written |
//! | `process` | Other programs |
//! | `settings` | What the user has set outside the program |
//! | `signals` | Ctrl-C and its kin |
//! | `speaker` | Sound from the computer's own speaker |
//! | `storage` | What is kept from one start of the program to the next |
//! | `streams` | Names such as `/dev/stdout`, which stand for something that is open already |
//! | `threads` | Work on another core, and work that may panic |
//! | `watch` | Hearing that another program has changed a file |

pub mod atomic_file;
#[cfg(feature = "viewer")]
pub mod dialogs;
pub mod files;
#[cfg(feature = "viewer")]
pub mod fonts;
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
