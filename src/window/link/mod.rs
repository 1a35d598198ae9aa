//! Links to what the window shows. docs/site.md is the reference, and the form is stored, so it never changes.

mod arrival;
mod fields;
mod place;
mod reading;
mod sharing;
mod writing;

pub use arrival::Arrival;
pub use place::{EngineView, Link, Place};
pub use sharing::CopyLink;
#[cfg(any(test, target_family = "wasm"))]
pub use sharing::PresentPlace;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((arrival::plugin, sharing::plugin));
}
