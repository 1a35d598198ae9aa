//! The load on the main shaft. It is an account of the work done, and changes nothing.

use std::f64::consts::TAU;

use bevy::ecs::prelude::*;

use super::barrels::Orders;
use super::carriage::{CarrySector, FixedWire, MovableWire};
use super::frame::Frame;
use super::shaft::{Shaft, Stroke};
use super::trains::Trains;
use super::{Cams, Tick};
use crate::geometry::effort::Efforts;

/// The shaft turns once in a carrying cycle of twenty units.
const RADIANS_A_TICK: f64 = TAU / 20.0;
/// What a hand can keep up on so short and slow a crank, in watts: an estimate.
const HAND_POWER: f64 = 15.0;

pub(super) fn plugin(cams: &mut Cams) {
    cams.work(&Stroke::KINDS, Tick::Load, reckon);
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

#[derive(Resource)]
pub(super) struct Weights(pub Efforts);

type CarryParts<'w, 's> =
    (Query<'w, 's, &'static FixedWire>, Query<'w, 's, &'static MovableWire>, Query<'w, 's, &'static CarrySector>);

fn reckon(
    (shaft, frame, orders, trains): (Res<Shaft>, Res<Frame>, Res<Orders>, Res<Trains>),
    weights: Res<Weights>,
    mut load: ResMut<Load>,
    (fixed, movable, sectors): CarryParts,
) {
    let (efforts, floor) = (&weights.0, &frame.plan.floor);
    let engaged = orders.carriages.iter().map(|&(carriage, _)| carriage);
    let cages = |carriage: usize| frame.carriages[carriage].cages.iter();
    let work: f64 = match shaft.stroke {
        Stroke::Gear => (orders.bridges.iter())
            .flat_map(|&(bridge, height)| floor.bridges[bridge].pinions.iter().map(move |&stack| (stack, height)))
            .map(|(stack, height)| {
                efforts.stacks[stack].rise * f64::from(height) * floor.stacks[stack].cages.len() as f64
            })
            .sum(),
        Stroke::Turn(_) => {
            let first_started = trains.moving.len() - trains.started;
            let each = trains.moving.iter().enumerate().map(|(index, driven)| {
                let effort = efforts.stacks[trains.at(driven).stack];
                effort.tooth + if index >= first_started { effort.start } else { 0.0 }
            });
            each.sum()
        }
        Stroke::Lift => {
            load.carried = 0;
            let each = engaged.flat_map(cages).map(|cage| {
                let wire = cage.movable_wire.and_then(|wire| movable.get(wire).ok());
                let lifted = [
                    (true, efforts.warning),
                    (fixed.get(cage.fixed_wire).is_ok_and(|wire| wire.lifted), efforts.fixed_wire),
                    (wire.is_some_and(|wire| wire.lifted), efforts.movable_wire),
                    (sectors.get(cage.sector).is_ok_and(|sector| sector.in_gear), efforts.sector),
                ];
                lifted.iter().filter(|(up, _)| *up).map(|(_, work)| work).sum::<f64>()
            });
            each.sum()
        }
        Stroke::Carry => {
            let advanced = |cage: &&super::frame::Cage| sectors.get(cage.sector).is_ok_and(|s| s.advanced.is_some());
            let carried = engaged.clone().flat_map(cages).filter(advanced).count();
            let fresh = carried - std::mem::replace(&mut load.carried, carried);
            let wheel = engaged.map(|carriage| efforts.stacks[floor.carriages[carriage].axis]).next();
            wheel.map_or(0.0, |wheel| fresh as f64 * (wheel.tooth + wheel.start))
        }
        _ => 0.0,
    };
    // An empty sum is minus zero.
    load.torque = work.abs() / RADIANS_A_TICK;
    load.peak = load.peak.max(load.torque);
    load.work += work;
    load.hand_seconds += hand_seconds(load.torque, frame.plan.timing.unit_seconds);
}
