//! A step in which the learner types a row of a table afresh. The rest of the lesson then runs on that row.

use std::sync::Arc;

use bevy::prelude::*;
use egui::{FontId, TextEdit, Ui};

use super::lesson::Lesson;
use crate::deck::Deck;
use crate::deck::program::replacing::{labelled_as, row_in, with_row};
use crate::input::{Problem, Source};
use crate::journal::job::{Job, Work};
use crate::window::documents::loading::{Cue, Loading};
use crate::window::ui::theme::{ALARM, button, is_submitted};

/// It outlasts the `Lesson`, which is made again with the new row.
#[derive(Resource, Default)]
pub struct TypedRow {
    /// The lesson's title and the step.
    place: (String, usize),
    text: String,
}

/// What a step asks to have typed.
pub struct RowTask<'a> {
    lesson: &'a Lesson,
    label: &'a str,
    table: &'a Source,
    /// The row as the next step has it.
    model: &'a str,
}

impl<'a> RowTask<'a> {
    pub fn of(lesson: &'a Lesson) -> Option<Self> {
        let label = &lesson.step().shot.retype.as_ref()?.row;
        let Work::Deck(table, _) = &lesson.script.runs[lesson.step().engines[0].run].job.work else { return None };
        let rows = &lesson.script.shots.get(lesson.view.step + 1)?.shot.engine.as_ref()?.rows;
        Some(Self { lesson, label, table, model: rows.iter().find_map(|row| row_in(row, label))? })
    }

    /// The row with its number, or what is wrong with it.
    pub fn checked(&self, typed: &TypedRow) -> Result<String, Problem> {
        let row = labelled_as(&typed.text, self.label)?;
        let size = self.lesson.script.runs[self.lesson.step().engines[0].run].stage.plan.size;
        let deck = Deck::prepare(with_row(self.table, &row)?, size, &default());
        deck.map(|_| row).map_err(|problems| problems.for_the_window().0.swap_remove(0))
    }

    /// Returns whether Enter has been pressed.
    pub fn show(&self, ui: &mut Ui, typed: &mut TypedRow) -> bool {
        let place = (self.lesson.script.title.clone(), self.lesson.view.step);
        if typed.place != place {
            *typed = TypedRow { place, text: row_in(&self.table.text, self.label).unwrap_or_default().into() };
        }
        ui.add_space(8.0);
        let field = TextEdit::singleline(&mut typed.text).font(FontId::monospace(16.0)).margin(8.0);
        let field = ui.add(field.char_limit(200).desired_width(f32::INFINITY));
        if let Err(problem) = self.checked(typed) {
            ui.colored_label(ALARM, format!("{}; {}", problem.cause(), problem.advice().unwrap_or_default()));
        }
        if button(ui, "Show me", "Fill in a row that is right") {
            typed.text = self.model.into();
        }
        is_submitted(&field)
    }

    /// Goes on to the next step, with this row wherever the lesson has its own.
    pub fn run(&self, row: String, loading: &mut Loading) {
        let label = self.label.to_owned();
        let model = self.model.to_owned();
        let amend = move |mut job: Job| {
            if let Work::Deck(table, _) = &mut job.work
                && row_in(&table.text, &label) == Some(&model)
            {
                *table = with_row(table, &row)?;
            }
            Ok(job)
        };
        loading.begin_amended(self.lesson.script.source.clone(), Cue::Step(self.lesson.view.step + 1), Arc::new(amend));
    }
}
