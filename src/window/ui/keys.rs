//! The keyboard. Each mode acts on the plain keys that are left here for it.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Event, Key, Popup};

use super::dialogs::OpenDialog;
use super::layout::{FreeArea, Region};
use super::notice::Notice;
use crate::window::documents::loading::Loading;
use crate::window::engine::sound::Sound;
use crate::window::presentation::Presentation;
use crate::window::schedule::Mode;

/// The keys of this pass, but for those that a focused control, a menu or a question has a use for.
#[derive(Resource, Default, Deref)]
pub struct PressedKeys(Vec<Key>);

#[derive(Resource, Default, Deref, DerefMut)]
pub struct HelpIsOpen(pub bool);

/// Whether a control had the keyboard in the last pass. Esc takes it away before this pass begins.
#[derive(Resource, Default)]
struct HadFocus(bool);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<PressedKeys>().init_resource::<HelpIsOpen>().init_resource::<HadFocus>();
    app.add_systems(EguiPrimaryContextPass, note_focus.in_set(Region::Dialogs));
    app.add_systems(EguiPrimaryContextPass, (gather, hear_common_keys).chain().in_set(Region::Keyboard));
}

fn note_focus(mut free: ResMut<FreeArea>, mut had_focus: ResMut<HadFocus>) {
    had_focus.0 = free.context().memory(|memory| memory.focused().is_some());
}

fn gather(
    mut free: ResMut<FreeArea>,
    dialog: Res<OpenDialog>,
    had_focus: Res<HadFocus>,
    presentation: Res<Presentation>,
    mut keys: ResMut<PressedKeys>,
) {
    let context = free.context();
    keys.0.clear();
    let is_asking = dialog.is_open() || context.memory(|memory| memory.top_modal_layer().is_some());
    if context.text_edit_focused() || is_asking {
        return;
    }
    let has_focus = context.memory(|memory| memory.focused().is_some());
    let has_menu = Popup::is_any_open(&context);
    let is_free = |key: &Key| match key {
        Key::Escape => !had_focus.0 && !has_menu,
        Key::Space | Key::Enter | Key::ArrowLeft | Key::ArrowRight | Key::Home | Key::End => !has_focus,
        Key::L | Key::C => *presentation != Presentation::Embedded,
        Key::H | Key::F1 | Key::Questionmark | Key::M => *presentation != Presentation::Kiosk,
        _ => true,
    };
    let pressed = |event: &Event| match event {
        Event::Key { key: Key::Enter, modifiers, .. } if modifiers.alt => None,
        Event::Key { key, pressed: true, modifiers, .. } if !modifiers.command => Some(*key),
        _ => None,
    };
    context.input(|input| keys.0.extend(input.events.iter().filter_map(pressed).filter(is_free)));
}

/// Those that mean the same in every mode. Esc closes only what is on top.
fn hear_common_keys(
    mut keys: ResMut<PressedKeys>,
    mut help: ResMut<HelpIsOpen>,
    mut notice: ResMut<Notice>,
    mode: Res<State<Mode>>,
    mut next_mode: ResMut<NextState<Mode>>,
    (mut sound, mut loading): (ResMut<Sound>, ResMut<Loading>),
    presentation: Res<Presentation>,
) {
    let may_leave = *presentation != Presentation::Embedded;
    keys.0.retain(|key| {
        match key {
            Key::H | Key::F1 | Key::Questionmark => help.0 ^= true,
            Key::M => sound.is_muted ^= true,
            Key::Escape if loading.is_busy() && may_leave => loading.cancel(),
            Key::Escape if help.0 => help.0 = false,
            Key::Escape if notice.news.is_some() => notice.clear(),
            Key::Escape if *mode != Mode::Exploring && may_leave => next_mode.set(Mode::Exploring),
            _ => return true,
        }
        false
    });
}
