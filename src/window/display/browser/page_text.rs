//! What the picture says, as real text in the page, for screen readers.

use bevy::prelude::*;
use bevy::window::PrimaryWindow;

use crate::platform::page;
use crate::window::chrome::transport::commentary;
use crate::window::engine::playback::{Now, Playback, PlaybackOptions};
use crate::window::engine::run::CurrentRun;
use crate::window::modes::learning::lesson::Lesson;
use crate::window::modes::screening::{Playhead, Screening};
use crate::window::modes::theatre::race::{Race, RaceView};
use crate::window::schedule::Mode;
use crate::window::ui::notice::Notice;

/// While it runs, only the end of the paper is kept up.
const PIECES_WHILE_RUNNING: usize = 200;
/// Ticks a second above which a reader could not keep up even with the cycles.
const SPEAKING_PACE: f64 = 10.0;

pub(super) fn plugin(app: &mut App) {
    let paper =
        write_paper.run_if(resource_changed::<Now>.or_eager(|playback: Res<Playback>, mut was_busy: Local<bool>| {
            std::mem::replace(&mut *was_busy, playback.is_busy()) != playback.is_busy()
        }));
    let narration = (
        (|| page::write("narration", "")).run_if(in_state(Mode::Home).or_else(in_state(Mode::Learning))),
        narrate_engine.run_if(in_state(Mode::Exploring)),
        narrate_film.run_if(in_state(Mode::Screening)),
        narrate_race.run_if(in_state(Mode::Theatre)),
    );
    app.add_systems(Last, (write_title, paper, narration, write_lesson, write_notice));
}

fn write_title(window: Single<&Window, (With<PrimaryWindow>, Changed<Window>)>) {
    page::set_title(&window.title);
}

fn write_paper(run: Res<CurrentRun>, playback: Res<Playback>) {
    page::write("paper", &run.timeline.log().paper(if playback.is_busy() { PIECES_WHILE_RUNNING } else { usize::MAX }));
}

fn narrate_engine(run: Res<CurrentRun>, now: Res<Now>, playback: Res<Playback>, options: Res<PlaybackOptions>) {
    let pace = playback.pace(&run.timeline, &options);
    let is_spoken = pace < SPEAKING_PACE && !playback.is_seeking();
    page::write(
        "narration",
        &if is_spoken { commentary(&run.timeline, &now.after, pace) } else { "The engine is running.".into() },
    );
}

fn narrate_film(script: Res<Screening>, playhead: Res<Playhead>) {
    let timed = &script.shots[script.shot_at(playhead.seconds)];
    let words =
        if timed.then_begins().is_some_and(|then| playhead.seconds >= then) { &timed.then } else { &timed.caption };
    page::write("narration", format!("{}\n{}", timed.title, words.text()).trim());
}

fn narrate_race(mut race: ResMut<Race>, view: Res<RaceView>) {
    let Race { lanes, sum, .. } = &mut *race;
    page::write(
        "narration",
        &lanes.each_mut().map(|lane| format!("{1}: {0}", lane.commentary(sum, view.time), lane.name)).join("\n"),
    );
}

fn write_lesson(lesson: Option<Res<Lesson>>) {
    let lines = lesson.map(|lesson| {
        let step = lesson.step();
        let choices = step.shot.ask.iter().flat_map(|question| (1..).zip(&question.choices));
        let choices = choices.map(|(key, choice)| format!("Press {key} for {choice}."));
        let afterwards =
            lesson.verdict().into_iter().chain([step.then.text()]).chain(choices).filter(|_| lesson.has_run);
        let asked = lesson.asked.iter().map(|(name, paragraphs)| format!("{name}: {}", paragraphs.join(" ")));
        [lesson.title(), step.caption.text()]
            .into_iter()
            .chain(afterwards)
            .chain(asked)
            .filter(|line| !line.is_empty())
            .collect()
    });
    page::write("lesson", &lines.map_or(String::new(), |lines: Vec<String>| lines.join("\n")));
}

fn write_notice(notice: Res<Notice>) {
    let text = notice.news.clone().map(|news| news.unwrap_or_else(|problems| problems.0[0].brief()));
    page::write("notice", &text.unwrap_or_default());
}
