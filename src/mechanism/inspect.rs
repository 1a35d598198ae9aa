//! Reading the state of an engine, or of a snapshot, for people.

use bevy::ecs::prelude::*;

use super::calculating::carriage::{CarrySector, FixedWire, MovableWire, RunUpLever, SpiralArms, Warning};
use super::calculating::gearing::Lifter;
use super::calculating::play::Slack;
use super::calculating::spirals::Spiral;
use super::calculating::trains::Trains;
use super::calculating::wheels::{self, Gear};
use super::chassis::Chassis;
use super::control::barrels::{Barrel, Lever, facing};
use super::control::orders::Orders;
use super::control::reader::{ChainLatch, Prism, Reader};
use super::control::selector::FallenKeys;
use super::drive::load::Load;
use super::drive::shafts::{Clutch, Shaft};
use super::output::printer;
use super::parts::Part;
use super::status::Status;
use crate::deck::{CardId, Chain, Number};
use crate::plan::drive::Camshaft;
use crate::plan::{BridgeId, CarriageId, ColumnId, LeverId, SpiralId, StackId, VerticalId};

/// The parts of a carriage in one cage.
#[derive(Clone, Copy, Debug)]
pub struct CageState {
    pub warned: bool,
    pub in_line: bool,
    /// Whether the movable wire is passing a lift on.
    pub passing: bool,
    /// Whether the fixed wire is.
    pub lifted: bool,
    pub sector: CarrySector,
}

pub trait Inspect {
    fn chassis(&self) -> &Chassis;

    /// Every part of one kind.
    fn all<C: Part>(&self) -> &[C];

    fn kept<R: Resource>(&self) -> &R;

    fn status(&self) -> &Status {
        self.kept()
    }

    fn orders(&self) -> &Orders {
        self.kept()
    }

    fn trains(&self) -> &Trains {
        self.kept()
    }

    fn load(&self) -> Load {
        *self.kept()
    }

    /// Whether the spiral arms or the chains need another tick of the same stroke.
    fn is_held(&self) -> bool {
        [Camshaft::Sweep, Camshaft::Winding].into_iter().any(|shaft| self.all::<Clutch>()[shaft as usize].is_thrown())
    }

    fn is_between_cycles(&self) -> bool {
        let last = self.chassis().profiles.last(Camshaft::Cycle);
        self.all::<Shaft>()[Camshaft::Cycle as usize].step == last && !self.is_held()
    }

    /// The vertical that has control; none when the barrels are at rest.
    fn vertical(&self) -> Option<VerticalId> {
        facing(self.all::<Barrel>()).next()
    }

    /// Whether the next tick will read a card, or on a Difference Engine begin a row.
    fn is_at_rest(&self) -> bool {
        self.is_between_cycles() && self.vertical().is_none()
    }

    fn tooth(&self, stack: StackId, cage: usize) -> u8 {
        self.all::<Gear>()[self.chassis().gear(stack, cage)].tooth()
    }

    fn slack(&self, stack: StackId, cage: usize) -> f32 {
        let has_play = self.chassis().machine.options.play > 0.0;
        if has_play { self.all::<Slack>()[self.chassis().gear(stack, cage)].0 } else { 0.0 }
    }

    fn read(&self, stack: StackId) -> Number {
        let chassis = self.chassis();
        let gears = self.all::<Gear>();
        wheels::read(&chassis.plan.floor.stacks[stack], |cage| gears[chassis.gear(stack, cage)])
    }

    /// What an axis's type wheels show, or the axis itself if it has none.
    fn read_type(&self, stack: StackId) -> Number {
        let chassis = self.chassis();
        if chassis.plan.printed().contains(&stack) {
            printer::impression(chassis, self.all(), stack)
        } else {
            self.read(stack)
        }
    }

    /// Whether a bridge's pinions are raised in a cage.
    fn is_in_gear(&self, bridge: BridgeId, cage: usize) -> bool {
        let floor = &self.chassis().plan.floor;
        let has_shelf = |spiral: SpiralId| {
            self.all::<Spiral>()[spiral].shelves_under_pinions(&floor.spirals[spiral]) >> cage & 1 == 1
        };
        self.all::<Lifter>()[bridge].height > 0 && floor.bridges[bridge].spiral.is_none_or(has_shelf)
    }

    fn is_up(&self, lever: LeverId) -> bool {
        self.all::<Lever>()[lever].is_thrown()
    }

    /// The column that the latest variable or number card chose.
    fn chosen_column(&self) -> Option<ColumnId> {
        self.kept::<FallenKeys>().0.first().copied()
    }

    /// The card being obeyed.
    fn card(&self) -> Option<CardId> {
        self.kept::<Reader>().card.map(|(_, label)| label)
    }

    fn next_chain(&self) -> Option<Chain> {
        Chain::ALL
            .into_iter()
            .zip(self.all::<ChainLatch>())
            .find(|(_, latch)| latch.is_thrown())
            .map(|(chain, _)| chain)
    }

    /// How many cards of a chain have gone by.
    fn cards_passed(&self, chain: Chain) -> usize {
        self.all::<Prism>().get(chain as usize).map_or(0, |prism| prism.card)
    }

    /// A carriage's cages, from the units up.
    fn cages(&self, carriage: CarriageId) -> Vec<CageState> {
        let warnings = self.all::<Warning>();
        let movable = self.all::<MovableWire>();
        let fixed = self.all::<FixedWire>();
        let sectors = self.all::<CarrySector>();
        let state = |row: usize| CageState {
            warned: warnings[row].is_thrown(),
            in_line: movable.get(row).is_some_and(|wire| wire.is_in_line()),
            passing: movable.get(row) == Some(&MovableWire::Lifted),
            lifted: fixed[row].is_thrown(),
            sector: sectors[row],
        };
        self.chassis().cages[carriage].clone().map(state).collect()
    }

    /// How many cages a carriage's spiral arms have passed, if it has any.
    fn cages_swept(&self, carriage: CarriageId) -> usize {
        self.all::<SpiralArms>().get(carriage.0).map_or(0, |arms| arms.passed)
    }

    fn has_run_up(&self, carriage: CarriageId) -> bool {
        self.all::<RunUpLever>()[carriage].is_thrown()
    }
}
