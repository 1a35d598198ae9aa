//! The keys that are pressed with Ctrl, or with Cmd on a Mac.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Key, Modifiers};

use crate::window::documents::deck_text::{MountText, SaveDeck};
use crate::window::documents::opening::Intent;
use crate::window::filming::scene_draft::SaveScene;
use crate::window::presentation::Presentation;
use crate::window::schedule::{Mode, Tab};
use crate::window::ui::dialogs::{AskForFile, DialogPurpose};
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::viewing::selection::FindPart;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        EguiPrimaryContextPass,
        hear_commands.in_set(Region::Keyboard).run_if(resource_equals(Presentation::Whole)),
    );
}

fn hear_commands(
    mut free: ResMut<FreeArea>,
    (mode, tab): (Res<State<Mode>>, Res<State<Tab>>),
    mut ask: MessageWriter<AskForFile>,
    (mut save_deck, mut save_scene): (MessageWriter<SaveDeck>, MessageWriter<SaveScene>),
    mut mount: MessageWriter<MountText>,
    mut intents: MessageWriter<Intent>,
    mut find: MessageWriter<FindPart>,
) {
    let mut command = |key| free.context().input_mut(|input| input.consume_key(Modifiers::COMMAND, key));
    if command(Key::O) {
        ask.write(AskForFile(DialogPurpose::Open));
    }
    if command(Key::S) {
        let is_filming = *tab == Tab::Film && matches!(mode.get(), Mode::Exploring | Mode::Screening);
        if is_filming {
            save_scene.write(SaveScene);
        } else {
            save_deck.write(SaveDeck);
        }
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
