//! The carry theatre: one sum on both carriages, side by side.

mod controls;
mod picture;
mod race;

pub use race::{Race, RaceView, TypedSum};

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((race::plugin, picture::plugin, controls::plugin));
}
