//! Building an engine. A new device goes in the list here, and its systems in the table in `tick.rs`.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::calculating::play::{self, Slack};
use super::calculating::wheels::{Axis, Gear, Wedges};
use super::calculating::{carriage, gearing, giving, spirals};
use super::chassis::Chassis;
use super::control::reader::{self, Attending};
use super::control::{arms, barrels, chains, orders, selector};
use super::drive::{load, shafts};
use super::event::Outcome;
use super::output::{plotter, printer};
use super::status::Status;
use super::workbench::Workbench;
use crate::deck::Clerk;
use crate::deck::holes::Punched;
use crate::plan::{Machine, Role};

pub fn world(machine: &Machine, cards: &Arc<Punched>, clerk: Clerk) -> World {
    let mut bench = Workbench::new(machine);
    let has_nothing_to_read = machine.plan.mill.is_some() && cards.beginnings().next().is_none();
    bench.keep(Status::new(has_nothing_to_read.then_some(Outcome::Finished)));
    bench.keep(Attending(clerk));
    reader::fit(&mut bench, cards);
    let devices = [
        fit_stacks,
        shafts::fit,
        load::fit,
        chains::fit,
        selector::fit,
        barrels::fit,
        arms::fit,
        orders::fit,
        gearing::fit,
        giving::fit,
        spirals::fit,
        carriage::fit,
        play::fit,
        printer::fit,
        plotter::fit,
    ];
    for fit in devices {
        fit(&mut bench);
    }
    let (mut world, register) = bench.finish();
    world.insert_resource(Chassis::new(machine, register));
    reader::lace(&mut world, cards);
    world
}

fn fit_stacks(bench: &mut Workbench) {
    let machine = bench.machine;
    for (id, stack) in machine.plan.floor.stacks.iter_enumerated() {
        // The wedges of an upper set are on the lower's bar.
        let owners = [id, machine.plan.floor.axis_of(id)];
        let has_lock = |parts: &[(Role, usize)]| owners.iter().any(|&owner| parts.contains(&(Role::Lock(owner), 0)));
        let is_stuck = owners.iter().any(|owner| machine.missing.stuck.contains(owner));
        let wedges = if is_stuck || has_lock(&machine.missing.idle) {
            Wedges::Stuck
        } else if machine.missing.locks || has_lock(&machine.missing.parts) {
            Wedges::Out
        } else {
            Wedges::Holding
        };
        let axis = ChildOf(bench.fit_with(Role::Lock(id), Axis { wedges }, Name::new(stack.name.clone())));
        if machine.options.play > 0.0 {
            let gears =
                bench.fit_in_cages_with::<Gear, _>(Role::Gear(id), stack.cages.clone(), (axis, Slack::default()));
            bench.also_has::<Slack>(Role::Gear(id), stack.cages.start, &gears);
        } else {
            bench.fit_in_cages_with::<Gear, _>(Role::Gear(id), stack.cages.clone(), axis);
        }
    }
}
