//! A step in which the learner types a row of a table afresh. The rest of the lesson then runs on that row.

use std::sync::Arc;

use bevy::prelude::*;
use egui::{FontId, TextEdit, Ui};

use super::lesson::Lesson;
use crate::deck::Deck;
use crate::deck::program::replacing::{labelled_as, row_in, with_row};
use crate::film::rehearsing::script::{RetypedRows, Script};
use crate::input::Problem;
use crate::journal::job::{Job, Work};
use crate::window::documents::loading::{Cue, Loading};
use crate::window::ui::theme::{ALARM, button, is_submitted};

/// It outlasts the `Lesson`, which is made again with the new row.
#[derive(Resource, Default)]
pub struct TypedRow {
    /// The lesson's title and the step.
    place: (String, usize),
    pub text: String,
}

/// What a step asks to have typed.
pub struct RowTask<'a> {
    script: &'a Script,
    step: usize,
    rows: RetypedRows<'a>,
}

impl<'a> RowTask<'a> {
    pub fn of(lesson: &'a Lesson) -> Option<Self> {
        Self::at(&lesson.script, lesson.view.step)
    }

    pub fn at(script: &'a Script, step: usize) -> Option<Self> {
        Some(Self { script, step, rows: script.rows_to_retype(step)? })
    }

    /// The row with its number, or what is wrong with it.
    pub fn checked(&self, typed: &str) -> Result<String, String> {
        let said = |problem: Problem| format!("{}; {}", problem.cause(), problem.advice().unwrap_or_default());
        let row = labelled_as(typed, self.rows.label).map_err(said)?;
        let size = self.script.runs[self.script.shots[self.step].engines[0].run].stage.plan.size;
        let deck = Deck::prepare(with_row(self.rows.table, &row).map_err(said)?, size, &default());
        deck.map(|_| row).map_err(|problems| said(problems.for_the_window().0.swap_remove(0)))
    }

    /// Returns whether Enter has been pressed.
    pub fn show(&self, ui: &mut Ui, typed: &mut TypedRow) -> bool {
        let place = (self.script.title.clone(), self.step);
        if typed.place != place {
            *typed = TypedRow { place, text: self.rows.printed.into() };
        }
        ui.add_space(8.0);
        let field = TextEdit::singleline(&mut typed.text).font(FontId::monospace(16.0)).margin(8.0);
        let field = ui.add(field.char_limit(200).desired_width(f32::INFINITY));
        if let Err(problem) = self.checked(&typed.text) {
            ui.colored_label(ALARM, problem);
        }
        if button(ui, "Show me", "Fill in a row that is right") {
            typed.text = self.rows.model.into();
        }
        is_submitted(&field)
    }

    /// Goes on to the next step, with this row wherever the lesson has its own.
    pub fn run(&self, row: String, loading: &mut Loading) {
        let label = self.rows.label.to_owned();
        let model = self.rows.model.to_owned();
        let amend = move |mut job: Job| {
            if let Work::Deck(table, _) = &mut job.work
                && row_in(&table.text, &label) == Some(&model)
            {
                *table = with_row(table, &row)?;
            }
            Ok(job)
        };
        loading.begin_amended(self.script.source.clone(), Cue::Step(self.step + 1), Arc::new(amend));
    }
}
