//! How the run stands, for people. No part takes its orders from here, but for the stroke that a follower makes.

use bevy::ecs::prelude::*;

use super::event::{Event, GearAt, Outcome};
use crate::plan::Plan;
use crate::plan::drive::Stroke;

#[derive(Resource, Clone, Debug, PartialEq)]
pub struct Status {
    pub tick: u64,
    /// Cycles begun.
    pub cycles: u64,
    pub stroke: Stroke,
    pub outcome: Option<Outcome>,
    /// The gears that bind, after a jam.
    pub binding: Vec<GearAt>,
    /// Whether to record cycles, warnings, carries and run-ups too.
    pub detailed: bool,
    /// Whether the type wheels or the jump counters are in gear in this cycle. Otherwise their systems are skipped.
    pub has_rare_work: bool,
    /// Whether a card has been read, a wheel turned or a row printed since the last check for a stall.
    pub has_worked: bool,
    pub events: Vec<Event>,
}

impl Status {
    pub fn new(outcome: Option<Outcome>) -> Self {
        Self {
            tick: 0,
            cycles: 0,
            stroke: Stroke::Advance,
            outcome,
            binding: Vec::new(),
            detailed: false,
            has_rare_work: false,
            has_worked: false,
            events: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn note(&mut self, event: Event) {
        if self.detailed {
            self.events.push(event);
        }
    }

    #[cold]
    pub fn jam(&mut self, parts: &[String], why: &str) {
        if self.outcome.is_none() {
            let text = format!("jammed at tick {}: {}: {why}", self.tick, parts.join(" and "));
            self.outcome = Some(Outcome::Jammed(text));
        }
    }

    #[cold]
    pub fn bind(&mut self, plan: &Plan, gears: &[GearAt], why: &str) {
        if self.outcome.is_none() {
            let name = |gear: &GearAt| format!("{} in cage {}", plan.floor.stacks[gear.stack].name, gear.cage);
            self.jam(&gears.iter().map(name).collect::<Vec<_>>(), why);
            self.binding = gears.to_vec();
        }
    }
}
