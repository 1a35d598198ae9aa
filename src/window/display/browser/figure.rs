//! The picture alone, as the figure of a lesson's page. The page has the words and the controls.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::platform::{host, page};
use crate::window::documents::loading::{Cue, Loading};
use crate::window::engine::sound::Sound;
use crate::window::modes::learning::lesson::{Learn, Lesson};
use crate::window::modes::learning::retyping::RowTask;
use crate::window::presentation::PictureOnly;
use crate::window::schedule::Step;

/// As `FigureOrder` in assets/web/babbage.d.ts. Steps are counted from 0.
#[derive(Message, Deserialize)]
pub enum FigureOrder {
    Show(usize),
    Turn,
    Pause,
    Hold(f64),
    Light(Option<usize>),
    Row { step: usize, text: String },
}

/// As `FigureState` there.
#[derive(Serialize, Default, PartialEq)]
#[serde(rename_all = "camelCase")]
struct FigureState {
    step: usize,
    running: f64,
    is_turning: bool,
    /// The name of the part that was clicked, and what it does.
    asked: Option<(String, Vec<String>)>,
    /// What came of the row that the reader typed, or what is wrong with it.
    verdict: Option<String>,
    problem: Option<String>,
}

/// The step that runs on the reader's own row. The page's words for the others are true only of the lesson's.
#[derive(Resource, Default)]
struct OwnRow {
    step: Option<usize>,
    problem: Option<String>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_message::<FigureOrder>();
    if !page::is_figure() {
        return;
    }
    app.insert_resource(PictureOnly).init_resource::<OwnRow>();
    app.world_mut().resource_mut::<Sound>().is_muted = true;
    app.add_systems(Update, obey.in_set(Step::Open).run_if(resource_exists::<Lesson>));
    app.add_systems(Last, report.run_if(resource_exists::<Lesson>));
}

fn obey(
    mut orders: MessageReader<FigureOrder>,
    mut lesson: ResMut<Lesson>,
    mut own_row: ResMut<OwnRow>,
    mut learn: MessageWriter<Learn>,
    mut loading: ResMut<Loading>,
) {
    for order in orders.read() {
        match *order {
            FigureOrder::Show(step) if own_row.step == Some(step) && loading.is_busy() => {}
            FigureOrder::Show(step) if loading.is_busy() || own_row.step.is_some_and(|own| own != step) => {
                own_row.step = None;
                loading.begin(lesson.script.source.clone(), Cue::Step(step));
            }
            FigureOrder::Show(step) => _ = learn.write(Learn::GoTo(step)),
            FigureOrder::Turn => _ = learn.write(Learn::Turn),
            FigureOrder::Pause => _ = learn.write(Learn::Pause),
            FigureOrder::Hold(running) => _ = learn.write(Learn::Hold(running)),
            FigureOrder::Light(word) => lesson.view.word = word.filter(|word| *word < lesson.script.words.len()),
            FigureOrder::Row { step, ref text } => {
                let Some(task) = RowTask::at(&lesson.script, step) else { continue };
                *own_row = match task.checked(text) {
                    Ok(row) => {
                        task.run(row, &mut loading);
                        OwnRow { step: Some(step + 1), problem: None }
                    }
                    Err(problem) => OwnRow { step: own_row.step, problem: Some(problem) },
                };
            }
        }
    }
}

fn report(lesson: Res<Lesson>, own_row: Res<OwnRow>, loading: Res<Loading>, mut last: Local<Option<FigureState>>) {
    if loading.is_busy() {
        *last = None;
        return;
    }
    let state = FigureState {
        step: lesson.view.step,
        running: lesson.view.running,
        is_turning: lesson.is_turning,
        asked: lesson.asked.clone(),
        verdict: lesson.verdict().filter(|_| own_row.step == Some(lesson.view.step)),
        problem: own_row.problem.clone(),
    };
    if last.as_ref() != Some(&state) {
        host::tell_lesson_page(&serde_json::to_string(&state).expect("it is plain data"));
        *last = Some(state);
    }
}
