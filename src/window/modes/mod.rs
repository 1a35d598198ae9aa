//! A plugin for each `Mode`.

mod exploring;
pub mod screening;
pub mod theatre;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((exploring::plugin, screening::plugin, theatre::plugin));
}
