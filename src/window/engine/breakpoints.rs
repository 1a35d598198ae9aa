//! Reasons for a running engine to pause.

use std::collections::BTreeSet;

use bevy::prelude::Resource;
use egui::Ui;

use crate::deck::{Action, CardId};
use crate::journal::seeking::timeline::{StepUnit, Timeline};
use crate::mechanism::Inspect;
use crate::mechanism::event::Event;
use crate::plan::ColumnId;
use crate::plan::drive::Stroke;
use crate::window::ui::typing::number_field;

#[derive(Resource, Default)]
pub struct Breakpoints {
    pub cards: BTreeSet<CardId>,
    pub column: Option<usize>,
    pub run_up: bool,
    /// A carry through more than this many cages.
    pub carry: Option<usize>,
    /// What the watched column showed as the present card began.
    before: Option<crate::Number>,
}

impl Breakpoints {
    /// Why to pause after the latest tick, if there is a reason.
    pub fn check(&mut self, timeline: &Timeline) -> Option<String> {
        let engine = timeline.engine();
        let shown = || self.column.and_then(|column| engine.column(column));
        for event in engine.events() {
            match event {
                Event::Card(_) => self.before = shown(),
                Event::CardDone(card)
                    if self.column.is_some() && engine.chosen_column() == self.column.map(ColumnId) =>
                {
                    let writes = !matches!(engine.deck().cards[*card].action, Action::Load { retain: true, .. });
                    if writes && shown() != self.before {
                        return Some(format!("Paused: V{} has changed.", self.column?));
                    }
                }
                Event::RunUp if self.run_up => return Some("Paused: the run-up lever was thrown.".into()),
                _ => {}
            }
        }
        let carried = timeline.progress().longest_carry;
        if self.carry.is_some_and(|cages| carried > cages)
            && engine.status().stroke == Stroke::Carry
            && !engine.is_held()
        {
            return Some(format!("Paused: a carry has run through {carried} cages."));
        }
        let next = (!self.cards.is_empty() && timeline.is_at(StepUnit::Card)).then(|| engine.next_card()).flatten();
        next.filter(|card| self.cards.contains(card))
            .map(|card| format!("Paused before {}.", engine.deck().place(card)))
    }

    pub fn show(&mut self, ui: &mut Ui, columns: usize) {
        let mut optional = |value: &mut Option<usize>, text: &str, usual: usize, most: usize| {
            ui.horizontal(|ui| {
                let mut on = value.is_some();
                let mut number = value.unwrap_or(usual);
                ui.checkbox(&mut on, text);
                on |= ui.add(number_field(&mut number).range(0..=most)).changed();
                *value = on.then_some(number);
            });
        };
        optional(&mut self.column, "when this column changes: V", 1, columns.saturating_sub(1));
        optional(&mut self.carry, "on a carry through more cages than", 5, 49);
        ui.checkbox(&mut self.run_up, "on a run-up");
    }
}
