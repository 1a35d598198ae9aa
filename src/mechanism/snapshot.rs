//! The whole engine at one tick: what the picture is drawn from, and what seeking goes back to.

use std::sync::Arc;

use bevy::ecs::component::Mutable;
use bevy::ecs::prelude::*;

use super::barrels::{Barrel, Lever, Orders};
use super::cards::{Prism, Reader};
use super::carriage::{Carriage, CarrySector, FixedWire, MovableWire, Warning};
use super::frame::Frame;
use super::gearing::Lift;
use super::load::Load;
use super::locks::{Play, Slack};
use super::output::Printer;
use super::shaft::Shaft;
use super::trains::Trains;
use super::wheels::{self, Axis, Gear};
use crate::deck::Number;
use crate::plan::{Plan, StackId};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CageSnapshot {
    pub warning: Warning,
    pub movable_wire: MovableWire,
    pub fixed_wire: FixedWire,
    pub sector: CarrySector,
}

/// Lists are in the order of the plan's.
#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot {
    pub shaft: Shaft,
    pub reader: Reader,
    pub orders: Orders,
    pub trains: Trains,
    pub load: Load,
    pub axes: Vec<Axis>,
    pub lifts: Vec<Lift>,
    pub carriages: Vec<Carriage>,
    pub cages: Vec<Vec<CageSnapshot>>,
    pub levers: Vec<Lever>,
    pub barrels: Vec<Barrel>,
    pub prisms: Vec<Prism>,
    /// Every gear, stack after stack; `slack` is empty when there is no play.
    teeth: Vec<u8>,
    slack: Vec<Slack>,
    /// For each stack, where its cage 0 is, or would be, among the gears.
    floors: Arc<[isize]>,
    printer: Printer,
    play: Play,
}

fn get<T: Component + Copy>(world: &World, entities: impl IntoIterator<Item = Entity>) -> Vec<T> {
    entities.into_iter().filter_map(|entity| world.get::<T>(entity).copied()).collect()
}

fn put<T: Component<Mutability = Mutable> + Copy>(
    world: &mut World,
    entities: impl IntoIterator<Item = Entity>,
    values: impl IntoIterator<Item = T>,
) {
    let mut query = world.query::<&mut T>();
    let mut query = query.query_mut(world);
    for (entity, value) in entities.into_iter().zip(values) {
        if let Ok(mut part) = query.get_mut(entity) {
            *part = value;
        }
    }
}

fn all_gears(frame: &Frame) -> impl Iterator<Item = Entity> + '_ {
    frame.stacks.iter().flat_map(|stack| stack.gears.iter().copied())
}

impl Snapshot {
    pub(super) fn of(world: &World, gears: &mut QueryState<&Gear>) -> Self {
        let frame = world.resource::<Frame>();
        let cage = |cage: &super::frame::Cage| {
            Some(CageSnapshot {
                warning: *world.get(cage.warning)?,
                movable_wire: cage.movable_wire.and_then(|wire| world.get(wire).copied()).unwrap_or_default(),
                fixed_wire: *world.get(cage.fixed_wire)?,
                sector: *world.get(cage.sector)?,
            })
        };
        let floors = frame.plan.floor.stacks.iter().scan(0, |next, stack| {
            *next += stack.cages.len() as isize;
            Some(*next - stack.cages.end as isize)
        });
        let gears = gears.query(world);
        Self {
            shaft: Shaft::without_events(world.resource()),
            reader: world.resource::<Reader>().clone(),
            orders: world.resource::<Orders>().clone(),
            trains: world.resource::<Trains>().clone(),
            load: world.get_resource().copied().unwrap_or_default(),
            axes: get(world, frame.stacks.iter().map(|stack| stack.axis)),
            lifts: get(world, frame.bridges.iter().copied()),
            carriages: get(world, frame.carriages.iter().map(|carriage| carriage.entity)),
            cages: frame.carriages.iter().map(|c| c.cages.iter().filter_map(cage).collect()).collect(),
            levers: get(world, frame.levers.iter().copied()),
            barrels: get(world, frame.barrels.iter().copied()),
            prisms: get(world, frame.prisms),
            teeth: all_gears(frame).map(|gear| gears.get(gear).map_or(0, Gear::tooth)).collect(),
            slack: if frame.machine.options.play > 0.0 { get(world, all_gears(frame)) } else { Vec::new() },
            floors: floors.collect(),
            printer: world.resource::<Printer>().clone(),
            play: world.resource::<Play>().clone(),
        }
    }

    pub(super) fn restore(&self, world: &mut World) {
        world.resource_scope(|world, frame: Mut<Frame>| {
            let stacks = frame.plan.floor.stacks.iter();
            let fresh = stacks.flat_map(|stack| stack.cages.clone().map(|_| Gear::new(stack.teeth)));
            let gears = fresh.zip(&self.teeth).map(|(mut gear, &tooth)| {
                gear.tooth = tooth;
                gear
            });
            put(world, all_gears(&frame), gears);
            put(world, all_gears(&frame), self.slack.iter().copied());
            put(world, frame.stacks.iter().map(|stack| stack.axis), self.axes.iter().copied());
            put(world, frame.bridges.iter().copied(), self.lifts.iter().copied());
            put(world, frame.carriages.iter().map(|c| c.entity), self.carriages.iter().copied());
            let cages = || frame.carriages.iter().flat_map(|carriage| &carriage.cages);
            let snapshots = || self.cages.iter().flatten();
            put(world, cages().map(|cage| cage.warning), snapshots().map(|cage| cage.warning));
            put(world, cages().filter_map(|cage| cage.movable_wire), snapshots().map(|cage| cage.movable_wire));
            put(world, cages().map(|cage| cage.fixed_wire), snapshots().map(|cage| cage.fixed_wire));
            put(world, cages().map(|cage| cage.sector), snapshots().map(|cage| cage.sector));
            put(world, frame.levers.iter().copied(), self.levers.iter().copied());
            put(world, frame.barrels.iter().copied(), self.barrels.iter().copied());
            put(world, frame.prisms, self.prisms.iter().copied());
        });
        world.insert_resource(self.shaft.clone());
        world.insert_resource(self.reader.clone());
        world.insert_resource(self.orders.clone());
        world.insert_resource(self.trains.clone());
        world.insert_resource(self.printer.clone());
        world.insert_resource(self.play.clone());
        if let Some(mut load) = world.get_resource_mut::<Load>() {
            *load = self.load;
        }
    }

    fn index(&self, stack: StackId, cage: usize) -> usize {
        cage.wrapping_add_signed(self.floors[stack])
    }

    pub fn tooth(&self, stack: StackId, cage: usize) -> u8 {
        self.teeth[self.index(stack, cage)]
    }

    pub fn slack(&self, stack: StackId, cage: usize) -> f32 {
        self.slack.get(self.index(stack, cage)).map_or(0.0, |slack| slack.0)
    }

    pub fn read(&self, plan: &Plan, stack: StackId) -> Number {
        wheels::read(&plan.floor.stacks[stack], |cage| self.tooth(stack, cage))
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        let cages: usize = self.cages.iter().map(|cages| size_of_val(&cages[..])).sum();
        let lists = self.teeth.len() + size_of_val(&self.slack[..]) + 12 * self.axes.len();
        size_of::<Self>() + lists + cages + 32 * self.trains.moving.len() + 4096
    }
}

impl Shaft {
    fn without_events(shaft: &Self) -> Self {
        let mut copy = shaft.clone();
        copy.events = Vec::new();
        copy
    }
}
