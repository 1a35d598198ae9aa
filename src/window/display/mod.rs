//! What joins the app to a real display, on the desktop and in a page alike.

mod canvas;
mod developing;
mod joining;
mod typeahead;

#[cfg(target_family = "wasm")]
pub use canvas::Sharpness;
pub use joining::join;
#[cfg(target_family = "wasm")]
pub use joining::stay_awake;
