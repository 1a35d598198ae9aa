//! What follows the engine from tick to tick, and is put back with it.

use super::log::Log;
use crate::deck::{Action, Number};
use crate::index::TiVec;
use crate::journal::documents::plot::Plotter;
use crate::journal::job::MountedJob;
use crate::journal::ledger::Ledger;
use crate::journal::value::Value;
use crate::mechanism::event::Event;
use crate::mechanism::{Engine, Inspect};
use crate::plan::CarriageId;

#[derive(Clone)]
pub struct Progress {
    pub ledger: Ledger,
    pub plotter: Plotter,
    /// The most cages that one carry has run through in this cycle.
    pub longest_carry: usize,
    /// For each carriage, the cage that its carry has reached and how far it has come.
    carries: TiVec<CarriageId, (usize, usize)>,
    /// Rows of a Difference Engine's table.
    pub tabulated: usize,
    /// The latest number that a card has had printed.
    pub printed: Option<Value>,
}

impl Progress {
    pub fn start(job: &MountedJob, engine: &Engine, log: &mut Log) -> Self {
        let carries = vec![(0, 0); engine.plan().floor.carriages.len()].into();
        let mut progress = Self {
            ledger: Ledger::new(engine),
            plotter: Plotter::default(),
            longest_carry: 0,
            carries,
            tabulated: 0,
            printed: None,
        };
        if let Some(wheels) = job.first_row(engine) {
            progress.tabulate(job, &wheels, log);
        }
        progress
    }

    fn tabulate(&mut self, job: &MountedJob, wheels: &Number, log: &mut Log) {
        let Some(table) = &job.tabulation else { return };
        let mut line = format!("{}  {}", table.x(self.tabulated), table.value(wheels));
        if let Some(right) = job.correction(self.tabulated, wheels) {
            line += &format!("  (wrong: it should be {})", table.value(&right));
        }
        if table.fresh_stretch_at(self.tabulated).is_some() {
            line += "  (wheels set afresh)";
        }
        log.pass_print(line + "\n");
        self.tabulated += 1;
    }

    /// Takes in the latest tick.
    pub fn follow(&mut self, job: &MountedJob, engine: &Engine, log: &mut Log) {
        if let Some(row) = self.ledger.follow(engine) {
            log.pass_row(row);
        }
        for event in engine.events() {
            match event {
                Event::Printed(text) => {
                    log.pass_print(text.clone());
                    let is_number = engine.card().is_some_and(|card| job.deck.cards[card].action == Action::Print);
                    if let Some(mill) = engine.plan().mill.as_ref().filter(|_| is_number) {
                        self.printed = Some(Value::of(engine.read(mill.printer), &self.ledger.meanings.moved));
                    }
                }
                Event::Tabulated(wheels) => self.tabulate(job, wheels, log),
                Event::Cycle(_) => {
                    self.longest_carry = 0;
                    self.carries.fill((0, 0));
                }
                &Event::Carry { carriage, cage } => {
                    let (reached, length) = self.carries[carriage];
                    self.carries[carriage] = (cage, if cage == reached + 1 { length + 1 } else { 1 });
                    self.longest_carry = self.longest_carry.max(self.carries[carriage].1);
                }
                _ => {
                    if let Some(line) = self.plotter.follow(event) {
                        log.pass_line(line);
                    }
                }
            }
        }
    }
}
