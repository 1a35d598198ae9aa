//! Going into gear and out of it: the pinions' lifters, the locks, and the fingers.

use bevy::ecs::prelude::*;

use super::wheels::{Axis, Gear, Wedges};
use crate::mechanism::chassis::Chassis;
use crate::mechanism::control::orders::Orders;
use crate::mechanism::parts::{Part, Parts};
use crate::mechanism::tick::{StrokeSchedules, Tick};
use crate::mechanism::workbench::Workbench;
use crate::plan::barrels::Stud;
use crate::plan::dimensions::WHEEL_TEETH;
use crate::plan::drive::Cam;
use crate::plan::{BridgeId, Role, Sense, StackId, Way};

pub fn fit(bench: &mut Workbench) {
    let floor = &bench.machine.plan.floor;
    bench.fit_each::<Lifter>((0..floor.bridges.len()).map(Role::Lifter));
    bench.fit_each::<Fingers>((0..floor.stacks.len()).map(Role::Fingers));
    bench.keep(InGear::default());
}

pub fn plugin(schedules: &mut StrokeSchedules) {
    schedules.work(&[Cam::Gear], Tick::Cams, raise_pinions);
    schedules.work(&[Cam::Free, Cam::Ungear], Tick::Cams, lower_pinions);
    schedules.work(&[Cam::Unlock], Tick::Cams, unlock);
    schedules.work(&[Cam::Lock], Tick::Cams, lock);
}

/// Raises a bridge's pinions.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lifter {
    /// 0 is out of gear.
    pub height: u8,
}

impl Part for Lifter {
    fn travel(&self, _: Way) -> f64 {
        self.height.into()
    }
}

/// The fingers of one axis, which turn back with its shaft.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingers {
    /// The wheel that they would just touch.
    pub behind: Gear,
    /// Whether they are down among the wheels' studs.
    pub dropped: bool,
}

impl Default for Fingers {
    fn default() -> Self {
        Self { behind: Gear::at(9), dropped: false }
    }
}

impl Fingers {
    #[inline]
    pub fn turn(&mut self) {
        self.behind.turn(Sense::Back, WHEEL_TEETH);
    }
}

impl Part for Fingers {
    fn travel(&self, way: Way) -> f64 {
        if way == Way::Turn { self.behind.travel(way) } else { self.dropped.into() }
    }
}

/// The parts that cams have moved from rest, so that putting them back costs nothing for the others.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct InGear {
    pub raised: Vec<BridgeId>,
    unlocked: Vec<StackId>,
    giving: Vec<StackId>,
}

fn raise_pinions(orders: Res<Orders>, mut in_gear: ResMut<InGear>, mut lifters: Parts<Lifter>) {
    let lifters = lifters.all();
    for &(_, stud) in &orders.caught {
        if let Stud::Gear(bridge, height) = stud {
            let lifter = &mut lifters[bridge];
            in_gear.raised.extend((lifter.height == 0).then_some(bridge));
            lifter.height = lifter.height.max(height);
        }
    }
}

fn lower_pinions(mut in_gear: ResMut<InGear>, mut lifters: Parts<Lifter>, mut fingers: Parts<Fingers>) {
    let (lifters, fingers) = (lifters.all(), fingers.all());
    in_gear.raised.drain(..).for_each(|bridge| lifters[bridge].height = 0);
    in_gear.giving.iter().for_each(|&axis| fingers[axis].dropped = false);
}

/// A lock is withdrawn by any catch that concerns its own axis, or a bridge that touches it.
fn unlock(
    (chassis, orders): (Res<Chassis>, Res<Orders>),
    mut in_gear: ResMut<InGear>,
    (mut axes, mut fingers): (Parts<Axis>, Parts<Fingers>),
) {
    let (floor, axes, fingers) = (&chassis.plan.floor, axes.all(), fingers.all());
    let InGear { unlocked, giving, .. } = &mut *in_gear;
    let always_in_gear = floor.store.as_ref().map(|store| store.fixed.rings.map(|ring| ring.0));
    let mut withdraw = |stack: StackId| {
        for stack in always_in_gear.filter(|pair| pair.contains(&stack)).unwrap_or([stack; 2]) {
            if axes[stack].wedges == Wedges::Holding {
                axes[stack].wedges = Wedges::Withdrawn;
                unlocked.push(stack);
            }
        }
    };
    for &(_, stud) in &orders.caught {
        match stud {
            Stud::Give(axis) => {
                withdraw(axis);
                fingers[axis].dropped = true;
                giving.extend((!giving.contains(&axis)).then_some(axis));
            }
            Stud::Read(axis) | Stud::Pawl { axis, .. } => withdraw(axis),
            Stud::Carry(carriage, _) => withdraw(floor.carriages[carriage].axis),
            Stud::Gear(bridge, _) => {
                floor.bridges[bridge]
                    .ends
                    .iter()
                    .chain(&floor.bridges[bridge].pinions)
                    .for_each(|&stack| withdraw(stack));
            }
            _ => {}
        }
    }
}

fn lock(mut in_gear: ResMut<InGear>, mut axes: Parts<Axis>, mut fingers: Parts<Fingers>) {
    let (axes, fingers) = (axes.all(), fingers.all());
    in_gear.unlocked.drain(..).for_each(|axis| axes[axis].wedges = Wedges::Holding);
    for axis in in_gear.giving.drain(..) {
        // Nine teeth give off, and this tenth, idle, brings the next finger to where the last began.
        fingers[axis].dropped = false;
        fingers[axis].turn();
    }
}
