//! The window's title, which says what it is doing.

use bevy::prelude::*;
use bevy::window::PrimaryWindow;

use crate::journal::job::Work;
use crate::mechanism::Inspect;
use crate::window::engine::playback::{Now, Playback};
use crate::window::engine::run::CurrentRun;
use crate::window::modes::learning::lesson::Lesson;
use crate::window::modes::theatre::race::{Race, RaceView};
use crate::window::schedule::{Mode, Step};
use crate::window::ui::notice::Notice;
use crate::window::viewing::selection::Selection;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, write_title.after(Step::Draw));
}

fn write_title(
    window: Single<&mut Window, With<PrimaryWindow>>,
    mode: Res<State<Mode>>,
    (run, now, playback): (Res<CurrentRun>, Res<Now>, Res<Playback>),
    (race, view): (Option<Res<Race>>, Option<Res<RaceView>>),
    lesson: Option<Res<Lesson>>,
    selection: Res<Selection>,
    notice: Res<Notice>,
) {
    let job = match &run.job.work {
        Work::Deck(source, _) => source.short_name(),
        Work::Polynomial(spec) => spec.title().into(),
    };
    let state = match (mode.get(), race.zip(view)) {
        (Mode::Theatre, Some((race, view))) => race.title(&view),
        (Mode::Screening, _) => "playing a scene".into(),
        (Mode::Home, _) => "home".into(),
        (Mode::Learning, _) => lesson.map(|lesson| lesson.title()).unwrap_or_default(),
        _ if playback.is_busy() => format!("{job} · running"),
        _ => format!("{job} · paused at tick {}", now.after.status().tick),
    };
    let part = selection.map(|hit| format!(" · {}", run.stage.name_at(&now.after, hit)));
    let trouble = if matches!(notice.news, Some(Err(_))) { " · not loaded" } else { "" };
    let title = format!("babbage · {state}{}{trouble}", part.unwrap_or_default());
    window.into_inner().map_unchanged(|window| &mut window.title).set_if_neq(title);
}
