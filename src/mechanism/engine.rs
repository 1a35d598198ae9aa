//! An engine in a world of its own.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::calculating::wheels::Gear;
use super::chassis::Chassis;
use super::control::barrels::Lever;
use super::drive::{load, shafts};
use super::event::{Event, GearAt, Outcome};
use super::in_sight::InSight;
use super::inspect::Inspect;
use super::parts::Part;
use super::schedules::CamSchedules;
use super::snapshot::Snapshot;
use super::status::Status;
use super::{build, stall, workbench};
use crate::deck::{CardId, Clerk, Deck, Number};
use crate::plan::drive::{Cam, Lobe};
use crate::plan::{ColumnId, LeverId, Machine, Plan, Sense, StackId};

/// A machine with a deck on its prisms, ready to be turned a tick at a time.
pub struct Engine {
    world: World,
    crank: Box<dyn System<In = (), Out = Lobe>>,
    schedules: CamSchedules,
    chassis: Chassis,
    /// For those who follow the run. The parts have only its holes.
    deck: Arc<Deck>,
    is_stopped: bool,
    ticks: u64,
    events: Vec<Event>,
}

impl Engine {
    /// Builds the machine and mounts the deck. If that was prepared for a larger machine, the engine
    /// stops with [`Outcome::RanOff`] at the first number or column that does not fit.
    pub fn new(machine: &Machine, deck: impl Into<Arc<Deck>>) -> Self {
        let deck: Arc<Deck> = deck.into();
        let mut world = build::world(machine, &deck.punched, Clerk::new(deck.clone()));
        let mut crank = Box::new(IntoSystem::into_system(shafts::turn_crank));
        crank.initialize(&mut world);
        Self {
            is_stopped: world.resource::<Status>().outcome.is_some(),
            chassis: world.resource::<Chassis>().clone(),
            schedules: CamSchedules::new(machine, &mut world),
            crank,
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
        if self.is_stopped {
            return false;
        }
        self.turn_crank();
        if !self.events.is_empty() && self.deck.program.is_some() {
            self.stop_if_the_attendant_objects();
        }
        if self.ticks.is_multiple_of(stall::TICKS_BETWEEN_CHECKS) && !self.is_stopped {
            self.stop_if_stalled();
        }
        true
    }

    #[inline]
    fn turn_crank(&mut self) {
        let lifted = self.crank.run_without_applying_deferred((), &mut self.world).expect("the drive is fitted");
        self.schedules.run(lifted, &mut self.world);
        let status = self.world.resource_mut::<Status>().into_inner();
        std::mem::swap(&mut self.events, &mut status.events);
        self.is_stopped = status.outcome.is_some();
        self.ticks = status.tick;
        if status.has_rare_work
            && let Some((cam, _)) = lifted
        {
            self.schedules.run_rare(cam, &mut self.world);
        }
    }

    #[cold]
    fn stop_if_the_attendant_objects(&mut self) {
        let Some(mill) = &self.plan().mill else { return };
        let objection = |event: &Event| match *event {
            Event::CardDone(card) => self.deck.objection(card, &InSight { engine: self, mill }),
            _ => None,
        };
        if let Some(why) = self.events.iter().find_map(objection) {
            self.world.resource_mut::<Status>().outcome = Some(Outcome::RanOff(why));
            self.is_stopped = true;
        }
    }

    #[cold]
    fn stop_if_stalled(&mut self) {
        let has_worked = std::mem::take(&mut self.world.resource_mut::<Status>().has_worked);
        if has_worked {
            return;
        }
        let now = self.snapshot();
        let events = std::mem::take(&mut self.events);
        let is_stalled = stall::comes_round_idle(&now, |ticks| self.turn_while_idle(ticks));
        self.restore(&now);
        self.events = events;
        if is_stalled {
            self.world.resource_mut::<Status>().outcome = Some(stall::outcome(&now));
            self.is_stopped = true;
        }
    }

    /// The engine after so many ticks, unless it works or stops in them.
    fn turn_while_idle(&mut self, ticks: u8) -> Option<Snapshot> {
        for _ in 0..ticks {
            self.events.clear();
            self.turn_crank();
            if self.is_stopped || self.status().has_worked {
                return None;
            }
        }
        Some(self.snapshot())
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
        self.status().outcome.as_ref()
    }

    /// Units of time so far.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// Cycles of the main shaft so far.
    pub fn cycles(&self) -> u64 {
        self.status().cycles
    }

    /// How long the metal engine would have taken so far, in seconds.
    pub fn seconds(&self) -> f64 {
        self.plan().seconds(self.ticks)
    }

    /// Reads a column of the store off its wheels.
    pub fn column(&self, column: usize) -> Option<Number> {
        self.plan().floor.columns().get(ColumnId(column)).map(|&(stack, _)| self.read(stack))
    }

    pub(crate) fn plan(&self) -> &Arc<Plan> {
        &self.chassis.plan
    }

    pub(crate) fn deck(&self) -> &Arc<Deck> {
        &self.deck
    }

    /// What happened in the latest tick.
    pub(crate) fn events(&self) -> &[Event] {
        &self.events
    }

    pub(crate) fn record_in_detail(&mut self) {
        self.world.resource_mut::<Status>().detailed = true;
    }

    pub(crate) fn measure_load(&mut self) {
        self.schedules.add_to_every_tick(load::add_up_work, &mut self.world);
    }

    /// The card that is read next, when no card is being obeyed.
    pub(crate) fn next_card(&self) -> Option<CardId> {
        let chain = self.next_chain()?;
        self.deck.punched.chain(chain).get(self.cards_passed(chain)).map(|card| card.id())
    }

    pub(crate) fn set_lever(&mut self, lever: LeverId, up: bool) {
        workbench::change(&mut self.world, |levers: &mut [Lever]| levers[lever].set(up));
    }

    pub(crate) fn turn_by_hand(&mut self, at: GearAt, sense: Sense) {
        if self.chassis.gaps.stacks[at.stack].gears >> at.cage & 1 == 1 {
            return;
        }
        let row = self.chassis.gear(at.stack, at.cage);
        let teeth = self.plan().floor.stacks[at.stack].teeth;
        workbench::change(&mut self.world, |gears: &mut [Gear]| gears[row].turn(sense, teeth));
        // Its type wheel, if it has one, goes with it.
        self.schedules.run_rare(Cam::Lock, &mut self.world);
    }

    /// Turns each wheel of an axis by hand until it shows the number's figure.
    pub(crate) fn set_by_hand(&mut self, stack: StackId, number: &Number) {
        let whole = self.plan().floor.stacks[stack].clone();
        let absent = self.chassis.gaps.stacks[stack].gears;
        for cage in whole.cages.clone().filter(|cage| absent >> cage & 1 == 0) {
            let wanted = if cage == whole.figures() { number.is_negative().into() } else { number.figure(cage) };
            while !self.all::<Gear>()[self.chassis.gear(stack, cage)].stands_at(wanted) {
                self.turn_by_hand(GearAt { stack, cage }, Sense::On);
            }
        }
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot::of(&self.world)
    }

    pub(crate) fn restore(&mut self, snapshot: &Snapshot) {
        snapshot.restore(&mut self.world);
        self.is_stopped = snapshot.status().outcome.is_some();
        self.ticks = snapshot.status().tick;
        self.events.clear();
    }
}

impl Inspect for Engine {
    fn chassis(&self) -> &Chassis {
        &self.chassis
    }

    fn all<C: Part>(&self) -> &[C] {
        workbench::parts(&self.world)
    }

    fn kept<R: Resource>(&self) -> &R {
        self.world.resource()
    }
}
