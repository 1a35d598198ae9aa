//! What joins the app to a real display: winit, the adapter, egui's plugin, and the desktop's own requests.

mod canvas;
mod display;
mod shell;
mod typeahead;

pub use shell::open_window;
