//! Going into gear and out of it: the pinions' lifters, the locks, and the fingers.

use bevy::ecs::prelude::*;

use super::wheels::{Axis, Gear, Wedges};
use crate::mechanism::chassis::Chassis;
use crate::mechanism::control::orders::Orders;
use crate::mechanism::parts::{Part, Parts, indexed_by};
use crate::mechanism::workbench::Workbench;
use crate::plan::barrels::Stud;
use crate::plan::dimensions::WHEEL_TEETH;
use crate::plan::{BridgeId, JointAxis, Role, Sense, StackId};

pub fn fit(bench: &mut Workbench) {
    let floor = &bench.machine.plan.floor;
    bench.fit_each::<Lifter>(floor.bridges.keys().map(Role::Lifter));
    bench.fit_each::<Fingers>(floor.stacks.keys().map(Role::Fingers));
    bench.keep(InGear::default());
}

indexed_by!(BridgeId: Lifter);
indexed_by!(StackId: Fingers);

/// Raises a bridge's pinions.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lifter {
    /// 0 is out of gear.
    pub height: u8,
    is_out: bool,
}

impl Part for Lifter {
    fn travel(&self, _: JointAxis) -> f64 {
        self.height.into()
    }

    fn is_out(&self) -> bool {
        self.is_out
    }

    fn take_out(&mut self) {
        self.is_out = true;
    }
}

/// The fingers of one axis, which turn back with its shaft.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingers {
    /// The wheel that they would just touch.
    pub behind: Gear,
    /// How far they have dropped: 1 is among the wheels' studs, and 2 among those of an upper set.
    pub depth: u8,
}

impl Default for Fingers {
    fn default() -> Self {
        Self { behind: Gear::at(9), depth: 0 }
    }
}

impl Fingers {
    #[inline]
    pub fn turn(&mut self) {
        self.behind.turn(Sense::Back, WHEEL_TEETH);
    }
}

impl Part for Fingers {
    fn travel(&self, joint_axis: JointAxis) -> f64 {
        if joint_axis == JointAxis::Turn { self.behind.travel(joint_axis) } else { self.depth.into() }
    }
}

/// The parts that cams have moved from rest, so that putting them back costs nothing for the others.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct InGear {
    pub raised: Vec<BridgeId>,
    unlocked: Vec<StackId>,
    giving: Vec<StackId>,
}

pub fn raise_pinions(orders: Res<Orders>, mut in_gear: ResMut<InGear>, mut lifters: Parts<Lifter>) {
    let lifters = lifters.all();
    for &(_, stud) in &orders.caught {
        if let Stud::Gear(bridge, height) = stud
            && !lifters[bridge].is_out
        {
            let lifter = &mut lifters[bridge];
            if lifter.height == 0 {
                in_gear.raised.push(bridge);
            }
            lifter.height = lifter.height.max(height);
        }
    }
}

pub fn lower_pinions(mut in_gear: ResMut<InGear>, mut lifters: Parts<Lifter>, mut fingers: Parts<Fingers>) {
    let lifters = lifters.all();
    let fingers = fingers.all();
    for bridge in in_gear.raised.drain(..) {
        lifters[bridge].height = 0;
    }
    for &axis in &in_gear.giving {
        fingers[axis].depth = 0;
    }
}

/// A lock is withdrawn by any catch that concerns its own axis, or a bridge that touches it.
pub fn unlock(
    (chassis, orders): (Res<Chassis>, Res<Orders>),
    mut in_gear: ResMut<InGear>,
    (mut axes, mut fingers): (Parts<Axis>, Parts<Fingers>),
) {
    let floor = &chassis.plan.floor;
    let axes = axes.all();
    let fingers = fingers.all();
    let InGear { unlocked, giving, .. } = &mut *in_gear;
    let mut withdraw = |stack: StackId| {
        for stack in [stack, chassis.unlocked_with[stack]] {
            if axes[stack].wedges == Wedges::Holding {
                axes[stack].wedges = Wedges::Withdrawn;
                unlocked.push(stack);
            }
        }
    };
    for &(_, stud) in &orders.caught {
        match stud {
            Stud::Give(stack) => {
                withdraw(stack);
                let axis = floor.axis_of(stack);
                fingers[axis].depth = fingers[axis].depth.max(floor.finger_depth(stack));
                if !giving.contains(&axis) {
                    giving.push(axis);
                }
            }
            Stud::Read(axis) | Stud::Pawl { axis, .. } => withdraw(axis),
            Stud::Carry(carriage, _) => withdraw(floor.carriages[carriage].axis),
            Stud::Gear(bridge, height) => {
                let bridge = &floor.bridges[bridge];
                for stack in bridge.ends_at(height) {
                    withdraw(stack);
                }
                for &stack in &bridge.pinions {
                    withdraw(stack);
                }
            }
            _ => {}
        }
    }
}

pub fn lock(mut in_gear: ResMut<InGear>, mut axes: Parts<Axis>, mut fingers: Parts<Fingers>) {
    let axes = axes.all();
    let fingers = fingers.all();
    for axis in in_gear.unlocked.drain(..) {
        axes[axis].wedges = Wedges::Holding;
    }
    for axis in in_gear.giving.drain(..) {
        // Nine teeth give off, and this tenth, idle, brings the next finger to where the last began.
        fingers[axis].depth = 0;
        fingers[axis].turn();
    }
}
