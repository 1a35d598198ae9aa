//! A plugin for each `Tab`.

mod barrel;
mod cards;
mod editor;
mod film;
mod inspector;
mod machine;
mod numbers;
mod paper;
mod pasteboard;
mod table;

pub(super) use pasteboard::HeldCard;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((inspector::plugin, cards::plugin, numbers::plugin, barrel::plugin, table::plugin));
    app.add_plugins((paper::plugin, editor::plugin, machine::plugin, film::plugin, pasteboard::plugin));
}
