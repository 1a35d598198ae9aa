//! The keys that are pressed with Ctrl, or with Cmd on a Mac.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Key, Modifiers};

use super::deck_text::{MountText, SaveDeck};
use super::dialogs::{AskForFile, DialogPurpose};
use super::layout::{Region, Room};
use super::opening::Intent;
use super::presentation::Presentation;
use super::schedule::Tab;
use super::selection::FindPart;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        EguiPrimaryContextPass,
        hear_commands.in_set(Region::Keyboard).run_if(resource_equals(Presentation::Whole)),
    );
}

fn hear_commands(
    mut room: ResMut<Room>,
    tab: Res<State<Tab>>,
    mut ask: MessageWriter<AskForFile>,
    mut save: MessageWriter<SaveDeck>,
    mut mount: MessageWriter<MountText>,
    mut intents: MessageWriter<Intent>,
    mut find: MessageWriter<FindPart>,
) {
    let mut command = |key| room.context().input_mut(|input| input.consume_key(Modifiers::COMMAND, key));
    if command(Key::O) {
        ask.write(AskForFile(DialogPurpose::Open));
    }
    if command(Key::S) {
        save.write(SaveDeck);
    }
    if !cfg!(target_family = "wasm") && command(Key::Q) {
        intents.write(Intent::Quit);
    }
    if command(Key::F) {
        find.write(FindPart);
    }
    if *tab == Tab::Edit && command(Key::Enter) {
        mount.write_default();
    }
}
