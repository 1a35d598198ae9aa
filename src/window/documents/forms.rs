//! What has been typed or chosen in the Machine and Numbers panels, and is not yet on the engine.

use std::collections::BTreeMap;

use bevy::prelude::*;

use crate::deck::{Action, Deck};
use crate::exact::TableSpec;
use crate::input::Problem;
use crate::journal::job::{Job, Work};
use crate::plan::MachineOptions;
use crate::window::engine::run::{CurrentRun, RunChanged};
use crate::window::schedule::Step;

/// Data columns beyond this many are set in the deck's text instead.
const MOST_DATA: usize = 40;

#[derive(Resource)]
pub struct MachineForm {
    pub options: MachineOptions,
    pub table: TableSpec,
}

impl MachineForm {
    fn of(job: &Job) -> Self {
        let table = if let Work::Polynomial(table) = &job.work { table.clone() } else { TableSpec::default() };
        Self { options: job.machine.clone(), table }
    }

    /// Parts that are out stay out.
    pub fn set_on(&self, mut job: Job) -> Job {
        job.machine = MachineOptions { faults: job.machine.faults, ..self.options.clone() };
        if let Work::Polynomial(table) = &mut job.work {
            table.clone_from(&self.table);
        }
        job
    }
}

/// The deck's data, by column.
#[derive(Resource)]
pub struct TypedData {
    pub typed: BTreeMap<u16, String>,
    on_the_engine: BTreeMap<u16, String>,
}

impl TypedData {
    fn of(deck: &Deck) -> Self {
        let mut data = BTreeMap::new();
        for (column, card) in deck.data().into_iter().take(MOST_DATA) {
            if let Action::Number { value, places, .. } = &deck.cards[card].action {
                data.insert(column, value.decimal(places.unwrap_or(0).into()));
            }
        }
        Self { typed: data.clone(), on_the_engine: data }
    }

    pub fn is_ahead(&self) -> bool {
        self.typed != self.on_the_engine
    }

    pub fn set_on(&self, mut job: Job) -> Result<Job, Problem> {
        let Work::Deck(_, options) = &mut job.work else { return Ok(job) };
        for (column, text) in self.typed.iter().filter(|(column, text)| self.on_the_engine[column] != **text) {
            options.set.retain(|setting| setting.column() != Some(*column));
            options.set.push(format!("V{column}={text}").parse()?);
        }
        Ok(job)
    }
}

pub(super) fn plugin(app: &mut App) {
    let run = app.world().resource::<CurrentRun>();
    let form = MachineForm::of(&run.job);
    let data = TypedData::of(run.timeline.engine().deck());
    app.insert_resource(form).insert_resource(data).add_systems(Update, follow_the_run.in_set(Step::Respond));
}

fn follow_the_run(
    mut changes: MessageReader<RunChanged>,
    run: Res<CurrentRun>,
    mut form: ResMut<MachineForm>,
    mut data: ResMut<TypedData>,
) {
    for change in changes.read() {
        form.options.play = run.job.machine.play;
        if change.is_new_job() {
            *form = MachineForm::of(&run.job);
        }
        // A hole in a number card changes its number.
        if change.is_new_job() || !data.is_ahead() {
            *data = TypedData::of(run.timeline.engine().deck());
        }
    }
}
