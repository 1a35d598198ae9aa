//! The keyboard. Each mode acts on the plain keys that are left here for it.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Event, Key, Modifiers};

use super::deck_text::{MountText, SaveDeck};
use super::dialogs::{AskForFile, DialogPurpose, OpenDialog};
use super::layout::{Region, Room};
use super::notice::Notice;
use super::schedule::{Mode, Tab};

pub const HELP: [(&str, &str); 17] = [
    ("Space", "Run or pause"),
    ("← →", "Step back or on, by the unit chosen below"),
    (", .", "Step back or on by one tick"),
    ("− +", "Slower or faster"),
    ("Home, End", "The start, or as far as is known"),
    ("1 to 9", "Fly to a viewpoint"),
    ("F", "Follow the action"),
    ("T", "Colour the moving parts"),
    ("C", "The carry theatre"),
    ("Esc", "Let go of the part, or fold the panel away"),
    ("Ctrl+O, Ctrl+S", "Open a file; save the deck"),
    ("Ctrl+Enter", "Mount the deck that you are editing"),
    ("Drag", "Go round the engine"),
    ("Right-drag, Shift+drag", "Slide the view"),
    ("Scroll, pinch", "Zoom toward the pointer"),
    ("Click, double-click", "Ask what a part is; fly to it"),
    ("W A S D Q E", "Walk, once it is switched on under Look at"),
];

/// The keys of this pass, unless text is being typed or a question is waiting.
#[derive(Resource, Default, Deref)]
pub struct PressedKeys(Vec<Key>);

#[derive(Resource, Default, Deref, DerefMut)]
pub struct HelpIsOpen(pub bool);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<PressedKeys>().init_resource::<HelpIsOpen>();
    app.add_systems(
        EguiPrimaryContextPass,
        (hear_commands, gather, close_the_topmost).chain().in_set(Region::Keyboard),
    );
}

fn hear_commands(
    mut room: ResMut<Room>,
    tab: Res<State<Tab>>,
    mut ask: MessageWriter<AskForFile>,
    mut save: MessageWriter<SaveDeck>,
    mut mount: MessageWriter<MountText>,
) {
    let mut command = |key| room.context().input_mut(|input| input.consume_key(Modifiers::COMMAND, key));
    if command(Key::O) {
        ask.write(AskForFile(DialogPurpose::Open));
    }
    if command(Key::S) {
        save.write(SaveDeck);
    }
    if *tab == Tab::Edit && command(Key::Enter) {
        mount.write_default();
    }
}

fn gather(mut room: ResMut<Room>, dialog: Res<OpenDialog>, mut keys: ResMut<PressedKeys>) {
    let context = room.context();
    keys.0.clear();
    if context.text_edit_focused() || dialog.is_open() || context.memory(|memory| memory.top_modal_layer().is_some()) {
        return;
    }
    let pressed = |event: &Event| match event {
        Event::Key { key, pressed: true, modifiers, .. } if !modifiers.command => Some(*key),
        _ => None,
    };
    context.input(|input| keys.0.extend(input.events.iter().filter_map(pressed)));
    // So that Space runs the engine, and does not also press whichever button was used last.
    context.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Space));
}

fn close_the_topmost(
    mut keys: ResMut<PressedKeys>,
    mut help: ResMut<HelpIsOpen>,
    mut notice: ResMut<Notice>,
    mode: Res<State<Mode>>,
    mut next_mode: ResMut<NextState<Mode>>,
) {
    keys.0.retain(|key| {
        match key {
            Key::H | Key::F1 | Key::Questionmark => help.0 ^= true,
            Key::Escape if help.0 || notice.is_some() => {
                help.0 = false;
                notice.0 = None;
            }
            Key::Escape if *mode != Mode::Exploring => next_mode.set(Mode::Exploring),
            _ => return true,
        }
        false
    });
}
