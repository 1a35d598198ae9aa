//! Play in the meshes, and the wedge locks that take it out.
//!
//! A wedge finds the right gap if its gear is less than a quarter of a tooth out, and the wrong one
//! only if it is more than three quarters out. No mesh errs by half a tooth, so somewhere along a
//! train that ends so far out there is a gear between the two, and it jams first.

use bevy::ecs::prelude::*;

use super::trains::Trains;
use super::wheels::{Axis, Gear, Wedges};
use crate::mechanism::chassis::Chassis;
use crate::mechanism::event::GearAt;
use crate::mechanism::parts::{Part, Parts};
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::drive::Stroke;
use crate::plan::{JointAxis, Sense};

/// How far out of true, in teeth, a gear may be for the wedge's slope to catch it.
const CATCH: f32 = 0.25;

pub fn fit(bench: &mut Workbench) {
    bench.keep(Play { chance: fastrand::Rng::with_seed(bench.machine.options.seed), loose: Vec::new() });
}

/// How far a gear stands past its proper place, in teeth.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
pub struct Slack(pub f32);

impl Part for Slack {
    fn travel(&self, _: JointAxis) -> f64 {
        self.0.into()
    }
}

#[derive(Resource, Clone, Debug, PartialEq)]
pub struct Play {
    chance: fastrand::Rng,
    /// The gears that moved in this cycle, each with the error that the cycle gave it.
    loose: Vec<(GearAt, f32)>,
}

pub fn add_slack(
    (chassis, status, trains): (Res<Chassis>, Res<Status>, Res<Trains>),
    mut play: ResMut<Play>,
    mut slacks: Parts<Slack>,
) {
    if status.stroke != Stroke::Turn(1) {
        return;
    }
    let Play { chance, loose } = &mut *play;
    let slacks = slacks.all();
    let most = chassis.machine.options.play as f32;
    loose.clear();
    for driven in trains.moving() {
        let own = most * (2.0 * chance.f32() - 1.0);
        let ahead = driven.driver.map_or(0.0, |driver| loose[driver].1 + own);
        loose.push((driven.at, ahead));
        slacks[chassis.gear(driven.at.stack, driven.at.cage)].0 += ahead * driven.sense.sign() as f32;
    }
}

pub fn square_up(
    chassis: Res<Chassis>,
    (mut status, mut play): (ResMut<Status>, ResMut<Play>),
    (mut gears, mut slacks, mut axes): (Parts<Gear>, Parts<Slack>, Parts<Axis>),
) {
    let gears = gears.all();
    let slacks = slacks.all();
    let axes = axes.all();
    for (at, _) in play.loose.drain(..) {
        let row = chassis.gear(at.stack, at.cage);
        let stack = &chassis.plan.floor.stacks[at.stack];
        let slack = &mut slacks[row].0;
        let has_lock = axes[at.stack].wedges != Wedges::Out && chassis.gaps.stacks[at.stack].wedges >> at.cage & 1 == 0;
        let nearest = slack.round();
        if has_lock && (*slack - nearest).abs() >= CATCH {
            status.bind(&chassis.plan, &[at], &format!("{:.2} of a tooth out, so the lock cannot enter", slack.abs()));
            continue;
        }
        // With no lock, a figure wheel keeps its error; every other gear is squared up by its stop.
        if stack.has_figures() {
            let sense = if nearest > 0.0 { Sense::On } else { Sense::Back };
            for _ in 0..nearest.abs() as usize {
                gears[row].turn(sense, stack.teeth);
            }
        }
        *slack = if stack.has_figures() && !has_lock { *slack - nearest } else { 0.0 };
    }
}
