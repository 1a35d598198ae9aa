//! Building an engine. A new device goes in the two lists here.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::calculating::play::Slack;
use super::calculating::wheels::{Axis, Gear, Wedges};
use super::calculating::{carriage, gearing, giving, play};
use super::chassis::Chassis;
use super::control::reader::Attending;
use super::control::{arms, barrels, chains, orders, reader, selector};
use super::drive::{load, shafts};
use super::event::Outcome;
use super::output::{plotter, printer};
use super::status::Status;
use super::tick::StrokeSchedules;
use super::workbench::Workbench;
use crate::deck::Clerk;
use crate::deck::holes::Punched;
use crate::plan::{Machine, Role};

pub fn build(machine: &Machine, cards: &Arc<Punched>, clerk: Clerk) -> World {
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
        carriage::fit,
        play::fit,
        printer::fit,
        plotter::fit,
    ];
    devices.into_iter().for_each(|fit| fit(&mut bench));
    let (mut world, register) = bench.finish();
    world.insert_resource(Chassis::new(machine, register));
    reader::lace(&mut world, cards);
    world
}

pub fn schedules(machine: &Machine) -> StrokeSchedules {
    let mut schedules = StrokeSchedules::default();
    let devices = [
        reader::plugin,
        chains::plugin,
        selector::plugin,
        arms::plugin,
        orders::plugin,
        gearing::plugin,
        giving::plugin,
        printer::plugin,
        plotter::plugin,
    ];
    devices.into_iter().for_each(|plugin| plugin(&mut schedules));
    carriage::plugin(&mut schedules, &machine.plan);
    if machine.options.play > 0.0 {
        play::plugin(&mut schedules);
    }
    schedules
}

fn fit_stacks(bench: &mut Workbench) {
    let machine = bench.machine;
    for (id, stack) in machine.plan.floor.stacks.iter().enumerate() {
        let wedges = match () {
            _ if machine.missing.stuck.contains(&id) => Wedges::Stuck,
            _ if machine.missing.locks => Wedges::Out,
            _ => Wedges::Holding,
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
