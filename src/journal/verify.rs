//! Comparing the wheels with the oracle after every card.

use std::collections::BTreeSet;

use num_bigint::BigInt;

use crate::exact::Oracle;
use crate::mechanism::{Engine, Inspect};
use crate::plan::StackId;

pub struct Verifier {
    oracle: Oracle,
    /// The columns that have been chosen so far. The rest are compared when the run is over.
    used: BTreeSet<usize>,
    pub cards: u64,
}

impl Verifier {
    pub fn new(engine: &Engine) -> Self {
        Self { oracle: Oracle::new(engine.plan().size), used: BTreeSet::new(), cards: 0 }
    }

    /// To be called when `card` is done. The error says what differs.
    pub fn check(&mut self, engine: &Engine, card: usize) -> Result<(), String> {
        self.cards += 1;
        self.compare(engine, card).map_err(|what| {
            let deck = engine.deck();
            let text = crate::input::printable(deck.text(card).trim(), 60);
            format!("mismatch at tick {}, after {} `{text}`: {what}", engine.ticks(), deck.place(card))
        })
    }

    fn compare(&mut self, engine: &Engine, card: usize) -> Result<(), String> {
        let plan = engine.plan();
        let Some(mill) = &plan.mill else { return Ok(()) };
        if self.oracle.step(engine.deck()) != Some(card) {
            return Err("exact arithmetic would not have come to this card".into());
        }
        self.used.extend(engine.chosen_column());
        if engine.outcome().is_some() {
            self.used.extend(0..plan.size.columns);
        }
        let oracle = &self.oracle;
        let counter = BigInt::from(oracle.counter);
        let axes = (mill.egress.iter().zip(&oracle.egress))
            .chain(mill.ingress.iter().zip(&oracle.ingress))
            .chain([(&mill.printer, &oracle.last_moved), (&mill.column_counter, &counter)]);
        let columns = self.used.iter().map(|&column| (&plan.floor.columns()[column].0, &oracle.store[column]));
        let differs = |(stack, exact): &(&StackId, &BigInt)| engine.read(**stack).to_integer() != **exact;
        if let Some((&stack, exact)) = axes.chain(columns).find(differs) {
            return Err(format!(
                "{} shows {}, and should show {exact}",
                plan.floor.stacks[stack].name,
                engine.read(stack)
            ));
        }
        match (engine.is_up(mill.run_up), oracle.run_up) {
            (true, false) => Err("the run-up lever is up, and should be down".into()),
            (false, true) => Err("the run-up lever is down, and should be up".into()),
            _ => Ok(()),
        }
    }
}
