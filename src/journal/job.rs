//! A machine and the work that it is given. A `Job` is all that decides a run.

use std::sync::Arc;

use super::by_hand::{ByHand, WheelTurn};
use super::trial_turns;
use crate::deck::{Deck, DeckOptions, Number, Size};
use crate::exact::{Oracle, TableSpec, Tabulation};
use crate::input::{Problem, Problems, Source};
use crate::mechanism::{Engine, Inspect};
use crate::plan::{Machine, MachineOptions};

/// The fewest columns that a picture of the store shows.
pub const COLUMNS_IN_VIEW: usize = 32;
const OTHER_MACHINE: &str = "choose another under Workshop ▸ Machine";
/// How many cards are rehearsed to see how far the column counter goes.
const REHEARSAL: usize = 200_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Work {
    Deck(Source, DeckOptions),
    Polynomial(TableSpec),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    pub machine: MachineOptions,
    pub work: Work,
    pub by_hand: ByHand,
}

/// A job that has been checked, from which any number of like engines can be started.
#[derive(Clone, Debug)]
pub struct MountedJob {
    pub machine: Machine,
    pub deck: Arc<Deck>,
    pub tabulation: Option<Arc<Tabulation>>,
    /// In order of time. A `Timeline` makes them as it goes.
    pub turns: Vec<WheelTurn>,
}

impl Job {
    /// With no hand on it.
    pub fn new(machine: MachineOptions, work: Work) -> Self {
        Self { machine, work, by_hand: ByHand::default() }
    }

    /// Whether it has no fault and no play, and no hand has been on it.
    #[cfg(feature = "viewer")]
    pub fn is_sound(&self) -> bool {
        self.machine.faults.is_empty() && self.machine.play == 0.0 && self.by_hand == ByHand::default()
    }

    pub fn mount(&self) -> Result<MountedJob, Problems> {
        self.handled(self.mount_untouched()?)
    }

    fn handled(&self, mut mounted: MountedJob) -> Result<MountedJob, Problems> {
        if !self.by_hand.holes.is_empty() {
            mounted.deck = self.by_hand.punched(&mounted.deck)?.into();
        }
        mounted.turns = self.by_hand.turns_on(&mounted.machine.plan)?;
        Ok(mounted)
    }

    fn mount_untouched(&self) -> Result<MountedJob, Problems> {
        let machine = Machine::new(&self.machine)?;
        let plan = &machine.plan;
        let (deck, tabulation) = match &self.work {
            Work::Deck(..) if plan.mill.is_none() => {
                let problem = Problem::usage(format!("the machine `{}` reads no cards", plan.name));
                return Err(problem
                    .hint("give it a polynomial with `babbage tabulate`")
                    .in_the_window(OTHER_MACHINE)
                    .into());
            }
            Work::Polynomial(_) if plan.differences.is_empty() || plan.mill.is_some() => {
                let problem = Problem::usage(format!("the machine `{}` is not a Difference Engine", plan.name));
                return Err(problem
                    .hint("use --machine difference-1 or difference-2")
                    .in_the_window(OTHER_MACHINE)
                    .into());
            }
            Work::Deck(source, options) => (Deck::prepare(source.clone(), machine.size(), options)?, None),
            Work::Polynomial(request) => {
                let figures = plan.floor.stacks[plan.differences[0]].figures();
                let turn = trial_turns::try_each_column(&machine)?;
                (Deck::default(), Some(Arc::new(Tabulation::new(request, &turn, figures)?)))
            }
        };
        Ok(MountedJob { machine, deck: Arc::new(deck), tabulation, turns: Vec::new() })
    }

    /// As `mount`, with only as many columns as the deck needs, unless a number was asked for.
    pub fn mount_for_view(&self) -> Result<MountedJob, Problems> {
        let mut mounted = self.mount_untouched()?;
        if self.machine.columns.is_none() && mounted.tabulation.is_none() {
            let columns = Some(columns_needed(&mounted.deck, mounted.machine.size()).max(COLUMNS_IN_VIEW));
            mounted.machine = Machine::new(&MachineOptions { columns, ..self.machine.clone() })?;
        }
        self.handled(mounted)
    }
}

fn columns_needed(deck: &Deck, size: Size) -> usize {
    let mut needed = deck.columns_named();
    if deck.irregular().is_some() {
        return size.columns;
    }
    if deck.counts_columns() {
        let mut oracle = Oracle::new(size);
        for _ in 0..REHEARSAL {
            if oracle.step(deck).is_none() {
                return needed.min(size.columns);
            }
            needed = needed.max(oracle.counter + 1);
        }
        return size.columns;
    }
    needed
}

impl MountedJob {
    /// An engine at tick 0, with a Difference Engine's wheels set by hand.
    pub fn start(&self) -> Engine {
        let mut engine = Engine::new(&self.machine, self.deck.clone());
        if let Some(tabulation) = &self.tabulation {
            let plan = &self.machine.plan;
            for (&axis, value) in plan.differences.iter().zip(&tabulation.wheels) {
                engine.set_by_hand(axis, value);
            }
            let table = &tabulation.wheels[0];
            let levers = [
                ("complements", tabulation.complements),
                ("negative", tabulation.is_negative(table)),
                ("rung", table.is_zero()),
            ];
            for (lever, up) in levers.into_iter().filter_map(|(name, up)| Some((plan.lever(name)?, up))) {
                engine.set_lever(lever, up);
            }
        }
        engine
    }

    /// Sets a Difference Engine's wheels afresh, if its next row begins a stretch. It must be at rest.
    pub fn make_ready_for(&self, row: usize, engine: &mut Engine) {
        let Some(stretch) = self.tabulation.as_ref().and_then(|table| table.fresh_stretch_at(row)) else { return };
        for (&axis, value) in self.machine.plan.differences.iter().zip(&stretch.wheels) {
            engine.set_by_hand(axis, value);
        }
    }

    /// The row that the attendant takes from a Difference Engine's type wheels, before he turns the crank.
    pub fn first_row(&self, engine: &Engine) -> Option<Number> {
        self.tabulation.as_ref().filter(|table| !table.prints_first_row())?;
        Some(engine.read_type(self.machine.plan.differences[0]))
    }

    /// What a row should be, if a sound engine has printed it otherwise: then its plan is at fault.
    pub fn correction(&self, row: usize, printed: &Number) -> Option<Number> {
        let table = self.tabulation.as_ref().filter(|_| self.machine.is_sound())?;
        Some(table.wheels_in_row(row)).filter(|right| right != printed)
    }
}
