//! An engine in a world of its own.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::Cams;
use super::barrels::Lever;
use super::cards::PunchedCard;
use super::event::{Event, GearAt, Outcome};
use super::frame::{self, Frame};
use super::load::{self, Load, Weights};
use super::shaft::{Shaft, Stroke};
use super::snapshot::Snapshot;
use super::trains::Trains;
use super::wheels::Gear;
use crate::deck::{Chain, Deck, Number};
use crate::geometry::effort::Efforts;
use crate::plan::{Machine, Plan, Sense, StackId};

/// A machine with a deck on its prisms, ready to be turned a tick at a time.
pub struct Engine {
    world: World,
    cams: Cams,
    gears: QueryState<&'static Gear>,
    plan: Arc<Plan>,
    deck: Arc<Deck>,
    coming: Option<Stroke>,
    ticks: u64,
    events: Vec<Event>,
}

impl Engine {
    /// Builds the machine and mounts the deck. If that was prepared for a larger machine, the engine
    /// stops with [`Outcome::RanOff`] at the first number or column that does not fit.
    pub fn new(machine: &Machine, deck: impl Into<Arc<Deck>>) -> Self {
        let (mut world, deck) = (World::new(), deck.into());
        frame::build(&mut world, machine, deck.clone());
        Self {
            coming: world.resource::<Shaft>().coming(),
            cams: Cams::cut_for(machine),
            gears: world.query(),
            plan: machine.plan.clone(),
            deck,
            world,
            ticks: 0,
            events: Vec::new(),
        }
    }

    /// Turns the engine through one unit of time. Returns `false`, and does nothing, once it has stopped.
    #[inline]
    pub fn tick(&mut self) -> bool {
        self.events.clear();
        let Some(stroke) = self.coming else { return false };
        self.cams.run(stroke, &mut self.world);
        let mut shaft = self.world.resource_mut::<Shaft>();
        std::mem::swap(&mut self.events, &mut shaft.events);
        (self.coming, self.ticks) = (shaft.coming(), shaft.tick);
        true
    }

    /// Turns the engine until it stops or has run `ticks` more ticks, and returns what it printed.
    pub fn run(&mut self, ticks: u64) -> String {
        let mut paper = String::new();
        for _ in 0..ticks {
            if !self.tick() {
                break;
            }
            paper.extend(self.events.iter().filter_map(|event| match event {
                Event::Printed(text) => Some(text.as_str()),
                _ => None,
            }));
        }
        paper
    }

    /// Why the engine has stopped, if it has.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.shaft().outcome.as_ref()
    }

    /// Units of time so far.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// Cycles of the main shaft so far.
    pub fn cycles(&self) -> u64 {
        self.shaft().cycles
    }

    /// How long the metal engine would have taken so far, in seconds.
    pub fn seconds(&self) -> f64 {
        self.plan.seconds(self.ticks)
    }

    /// Reads a column of the store off its wheels.
    pub fn column(&self, column: usize) -> Option<Number> {
        self.plan.floor.columns().get(column).map(|&(stack, _)| self.read(stack))
    }

    pub(crate) fn plan(&self) -> &Arc<Plan> {
        &self.plan
    }

    pub(crate) fn deck(&self) -> &Arc<Deck> {
        &self.deck
    }

    /// What happened in the latest tick.
    pub(crate) fn events(&self) -> &[Event] {
        &self.events
    }

    pub(crate) fn shaft(&self) -> &Shaft {
        self.world.resource()
    }

    /// Whether a cycle has ended with every barrel at rest.
    pub(crate) fn is_at_rest(&self) -> bool {
        self.shaft().is_between_cycles() && self.world.resource::<super::barrels::Orders>().place.is_none()
    }

    pub(crate) fn trains(&self) -> &Trains {
        self.world.resource()
    }

    fn frame(&self) -> &Frame {
        self.world.resource()
    }

    pub(crate) fn record_in_detail(&mut self) {
        self.world.resource_mut::<Shaft>().detailed = true;
    }

    pub(crate) fn measure_load(&mut self) {
        self.world.insert_resource(Weights(Efforts::of(&self.plan)));
        self.world.insert_resource(Load::default());
        load::plugin(&mut self.cams);
    }

    pub(crate) fn load(&self) -> Load {
        self.world.get_resource().copied().unwrap_or_default()
    }

    pub(crate) fn read(&self, stack: StackId) -> Number {
        self.frame().read(stack, |gear| self.world.get(gear).copied())
    }

    /// The column that the latest variable or number card chose.
    pub(crate) fn chosen_column(&self) -> Option<usize> {
        self.world.resource::<super::cards::Reader>().column
    }

    /// The card being obeyed.
    pub(crate) fn card(&self) -> Option<usize> {
        self.world.resource::<super::cards::Reader>().card
    }

    pub(crate) fn is_up(&self, lever: usize) -> bool {
        self.world.get::<Lever>(self.frame().levers[lever]).is_some_and(|lever| lever.up)
    }

    pub(crate) fn card_on(&self, chain: Chain, position: usize) -> Option<PunchedCard> {
        self.world.get(*self.frame().chains[chain as usize].get(position)?).copied()
    }

    /// The card that is read next, by its place in the deck, when no card is being obeyed.
    pub(crate) fn next_card(&self) -> Option<usize> {
        let chain = self.world.resource::<super::cards::Reader>().winding.then?;
        let prism = self.world.get::<super::cards::Prism>(self.frame().prisms[chain as usize])?;
        self.card_on(chain, prism.card).map(|card| card.index as usize)
    }

    pub(crate) fn set_lever(&mut self, lever: usize, up: bool) {
        if let Some(mut lever) = self.world.get_mut::<Lever>(self.frame().levers[lever]) {
            lever.up = up && !lever.missing;
        }
    }

    pub(crate) fn turn_by_hand(&mut self, at: GearAt, sense: Sense) {
        if let Some(mut gear) = self.world.get_mut::<Gear>(self.frame().gear(at.stack, at.cage)) {
            gear.turn(sense);
        }
    }

    /// Turns each wheel of an axis by hand until it shows the number's figure.
    pub(crate) fn set_by_hand(&mut self, stack: StackId, number: &Number) {
        let whole = &self.plan.floor.stacks[stack];
        for cage in whole.cages.clone() {
            let wanted = if cage == whole.figures() { number.is_negative().into() } else { number.figure(cage) };
            if let Some(mut gear) = self.world.get_mut::<Gear>(self.frame().gear(stack, cage)) {
                while !gear.stands_at(wanted) {
                    gear.turn(Sense::On);
                }
            }
        }
    }

    pub(crate) fn snapshot(&mut self) -> Snapshot {
        Snapshot::of(&self.world, &mut self.gears)
    }

    pub(crate) fn restore(&mut self, snapshot: &Snapshot) {
        snapshot.restore(&mut self.world);
        (self.coming, self.ticks) = (snapshot.shaft.coming(), snapshot.shaft.tick);
        self.events.clear();
    }
}
