//! Finding that an engine will never work again.
//!
//! One that has been idle for a while is turned on, as a trial. If every part comes back to where it has
//! been, with no card read and no wheel turned, then it will go round so for ever.

use super::drive::shafts::Clutch;
use super::event::Outcome;
use super::inspect::Inspect;
use super::snapshot::Snapshot;
use crate::plan::drive::{Camshaft, TICKS_A_TURN};

/// Longer than the built-in machines are ever idle, so that they never pay for a trial.
pub const TICKS_BETWEEN_CHECKS: u64 = 256;
/// How many turns of the main shaft a trial may take.
const LONGEST_TRIAL: u32 = 1024;

/// Brent's search for a cycle. `turn_while_idle` turns the engine so many ticks, and gives `None` if it works.
pub fn comes_round_idle(start: &Snapshot, mut turn_while_idle: impl FnMut(u8) -> Option<Snapshot>) -> bool {
    let mut earlier = start.clone();
    for turns in 1..=LONGEST_TRIAL {
        let Some(later) = turn_while_idle(TICKS_A_TURN) else { return false };
        if later.has_parts_like(&earlier) {
            return true;
        }
        if turns.is_power_of_two() {
            earlier = later;
        }
    }
    false
}

pub fn outcome(engine: &Snapshot) -> Outcome {
    let mut text = format!("stalled at tick {}: {}", engine.status().tick, cause(engine));
    let faults: Vec<String> = engine.chassis().machine.faults().iter().map(ToString::to_string).collect();
    if !faults.is_empty() {
        text += &format!(" (out: {})", faults.join(", "));
    }
    Outcome::Stalled(text)
}

fn cause(engine: &Snapshot) -> String {
    let plan = &engine.chassis().plan;
    if !engine.all::<Clutch>()[Camshaft::Cycle as usize].is_thrown() {
        return "the cycle's clutch is not in, so the main shaft turns no cam".into();
    }
    if let Some(place) = engine.vertical() {
        let barrel = &plan.barrels[place.barrel].name;
        let vertical = &plan.vertical(place).label;
        return format!("the barrel `{barrel}` is at `{vertical}`, and will never turn a wheel or come to rest");
    }
    match (&plan.mill, engine.next_chain()) {
        (None, _) => "the crank sets no barrel going that turns a wheel".into(),
        (Some(_), None) => "no chain's latch is set, so no card can be read".into(),
        (Some(_), Some(chain)) => format!("the {} chain's next card is never pressed", chain.name()),
    }
}
