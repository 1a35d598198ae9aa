//! A plugin for each `Tab`.

mod answer;
mod barrel;
mod card_reference;
mod cards;
mod editor;
mod film;
mod finder;
mod inspector;
mod machine;
mod numbers;
mod paper;
mod pasteboard;
mod shot_list;
mod table;

#[cfg(test)]
pub(super) use card_reference::REFERENCE;
pub(super) use pasteboard::HeldCard;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((inspector::plugin, cards::plugin, numbers::plugin, barrel::plugin, table::plugin));
    app.add_plugins((paper::plugin, editor::plugin, machine::plugin, film::plugin, pasteboard::plugin, finder::plugin));
}
