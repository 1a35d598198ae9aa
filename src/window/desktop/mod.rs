//! The window on a desktop.

mod connection;
mod shell;

pub use shell::open_window;
