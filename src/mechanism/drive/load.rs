//! The load on the main shaft. It is an account of the work done, and changes nothing.

use std::f64::consts::TAU;

use bevy::ecs::prelude::*;

use crate::geometry::effort::Efforts;
use crate::mechanism::calculating::carriage::{CarrySector, FixedWire, MovableWire};
use crate::mechanism::calculating::gearing::{InGear, Lifter};
use crate::mechanism::calculating::trains::Trains;
use crate::mechanism::chassis::Chassis;
use crate::mechanism::control::orders::Orders;
use crate::mechanism::parts::Parts;
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::drive::{Stroke, TICKS_A_TURN};
use crate::plan::{BridgeId, StackId};

const RADIANS_A_TICK: f64 = TAU / TICKS_A_TURN as f64;
/// What a hand can keep up on so short and slow a crank, in watts: an estimate.
const HAND_POWER: f64 = 15.0;

pub fn fit(bench: &mut Workbench) {
    bench.keep(Load::default());
}

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub struct Load {
    /// In this tick, in newton metres.
    pub torque: f64,
    pub peak: f64,
    /// Since the start, in joules.
    pub work: f64,
    /// The time so far if the crank is turned by hand, and slows when the work is too much.
    pub hand_seconds: f64,
    /// The carries that have been made in this cycle.
    carried: usize,
}

/// How long a hand at the crank takes over a tick with this torque.
pub fn hand_seconds(torque: f64, unit_seconds: f64) -> f64 {
    unit_seconds.max(torque * RADIANS_A_TICK / HAND_POWER)
}

pub fn add_up_work(
    (chassis, status): (Res<Chassis>, Res<Status>),
    (orders, in_gear, trains): (Res<Orders>, Res<InGear>, Res<Trains>),
    mut load: ResMut<Load>,
    mut lifters: Parts<Lifter>,
    (mut fixed, mut movable, mut sectors): (Parts<FixedWire>, Parts<MovableWire>, Parts<CarrySector>),
    mut efforts: Local<Option<Efforts>>,
) {
    // Weighing builds the wheels' metal, which an engine that never turns can do without.
    let efforts = &*efforts.get_or_insert_with(|| Efforts::of(&chassis.plan));
    let floor = &chassis.plan.floor;
    let engaged = orders.carriages.iter().map(|&(carriage, _)| carriage);
    let cages = || engaged.clone().flat_map(|carriage| chassis.cages[carriage].clone());
    let work: f64 = match status.stroke {
        Stroke::Gear => {
            let rise = |&stack: &StackId| efforts.stacks[stack].rise * floor.stacks[stack].cages.len() as f64;
            let weight = |bridge: BridgeId| floor.bridges[bridge].pinions.iter().map(rise).sum::<f64>();
            in_gear.raised.iter().map(|&bridge| weight(bridge) * f64::from(lifters.all()[bridge].height)).sum()
        }
        Stroke::Turn(_) => {
            let each = trains.members.iter().map(|member| {
                let [moving, started] = [member.moving, member.started].map(|cages| f64::from(cages.count_ones()));
                moving * efforts.stacks[member.stack].tooth + started * efforts.stacks[member.stack].start
            });
            each.sum()
        }
        Stroke::Lift => {
            load.carried = 0;
            let fixed = fixed.all();
            let movable = movable.all();
            let sectors = sectors.all();
            let lifted = |is_lifted: &dyn Fn(usize) -> bool| cages().filter(|&row| is_lifted(row)).count() as f64;
            lifted(&|_| true) * efforts.warning
                + lifted(&|row| fixed[row].is_thrown()) * efforts.fixed_wire
                + lifted(&|row| movable.get(row) == Some(&MovableWire::Lifted)) * efforts.movable_wire
                + lifted(&|row| sectors[row].in_gear) * efforts.sector
        }
        Stroke::Carry => {
            let sectors = sectors.all();
            let carried = cages().filter(|&row| sectors[row].advanced.is_some()).count();
            let fresh = carried.saturating_sub(load.carried);
            load.carried = carried;
            let wheel = engaged.clone().map(|carriage| efforts.stacks[floor.carriages[carriage].axis]).next();
            wheel.map_or(0.0, |wheel| fresh as f64 * (wheel.tooth + wheel.start))
        }
        _ => 0.0,
    };
    // An empty sum is minus zero.
    load.torque = work.abs() / RADIANS_A_TICK;
    load.peak = load.peak.max(load.torque);
    load.work += work;
    load.hand_seconds += hand_seconds(load.torque, chassis.plan.timing.unit_seconds);
}
