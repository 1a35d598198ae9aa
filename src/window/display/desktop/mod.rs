//! The window on a desktop.
//!
//! | Module | Job |
//! |---|---|
//! | `connection` | The display and the graphics adapter, either of which may fail |
//! | `shell` | Opening the window, and hearing the desktop's own requests |

mod connection;
mod shell;

pub use shell::open_window;
