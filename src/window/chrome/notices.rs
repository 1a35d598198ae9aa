//! Showing the notice, and taking a complaint away once the user has moved on from its cause.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Align2, Event, ScrollArea, vec2};

use crate::window::documents::opening::Intent;
use crate::window::engine::playback::Transport;
use crate::window::engine::run::RunChanged;
use crate::window::link::arrival::Arrival;
use crate::window::schedule::{Busy, Mode, Step};
use crate::window::ui::dialogs::FileChosen;
use crate::window::ui::layout::Region;
use crate::window::ui::notice::Notice;
use crate::window::ui::picture::PictureResponse;
use crate::window::ui::theme::{ALARM, aside, button, card};

const MOST_LISTED: usize = 50;

/// Whether some text has been changed since the last frame.
#[derive(Resource, Default)]
struct HasTyped(bool);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<HasTyped>().add_systems(Update, withdraw.in_set(Step::Draw));
    app.add_systems(EguiPrimaryContextPass, show.in_set(Region::Floating));
}

fn withdraw(
    mut notice: ResMut<Notice>,
    (mut transport, mut changes): (MessageReader<Transport>, MessageReader<RunChanged>),
    (mut intents, mut files): (MessageReader<Intent>, MessageReader<FileChosen>),
    (mode, mut last_mode): (Res<State<Mode>>, Local<Mode>),
    mut has_typed: ResMut<HasTyped>,
    arrival: Res<Arrival>,
    mut busy: ResMut<Busy>,
) {
    let requests = transport.read().count() + changes.read().count() + intents.read().count() + files.read().count();
    let has_moved_on = requests > 0 || *mode != *last_mode || has_typed.0;
    *last_mode = *mode.get();
    has_typed.0 = false;
    // What is asked on the way to a link's place is not asked by the user.
    if !arrival.is_under_way() {
        notice.pass_a_frame(has_moved_on);
    }
    busy.0 |= notice.is_fresh();
}

fn show(picture: Res<PictureResponse>, mut notice: ResMut<Notice>, mut has_typed: ResMut<HasTyped>) {
    let Some(news) = &notice.news else { return };
    let is_typing = |event: &Event| match event {
        Event::Key { key, pressed: true, .. } => matches!(key, egui::Key::Backspace | egui::Key::Delete),
        _ => matches!(event, Event::Text(_) | Event::Paste(_) | Event::Cut),
    };
    has_typed.0 |= picture.ctx.text_edit_focused() && picture.ctx.input(|input| input.events.iter().any(is_typing));
    let at = picture.rect.center_top() + vec2(0.0, 12.0);
    let width = (picture.rect.width() - 60.0).min(560.0);
    let mut is_dismissed = false;
    card(&picture.ctx, "notice", at, Align2::CENTER_TOP, width, |ui| {
        ScrollArea::vertical().max_height(200.0).show(ui, |ui| match news {
            Ok(news) => _ = ui.label(news),
            Err(problems) => {
                for problem in problems.iter().take(MOST_LISTED) {
                    ui.colored_label(ALARM, problem.brief());
                }
                aside(ui, "The engine is as it was.");
            }
        });
        is_dismissed = button(ui, "Dismiss", "Esc");
    });
    if is_dismissed {
        notice.clear();
    }
}
