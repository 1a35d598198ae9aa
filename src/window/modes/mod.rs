//! A plugin for each `Mode`.

mod exploring;
pub mod learning;
mod screen;
pub mod screening;
pub mod theatre;

pub use screen::Screen;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((exploring::plugin, screen::plugin, screening::plugin, learning::plugin, theatre::plugin));
}
