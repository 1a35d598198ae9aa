//! From stud to catch. A stud presses a lever, the lever pushes its order's rod, and the rod slips a catch
//! between a cam's follower and an axis. None of them lifts anything: the cams do the work.

use bevy::ecs::prelude::*;
use bevy::ecs::system::SystemParam;

use super::barrels::{Barrel, Lever};
use super::reader::Needles;
use super::selector::FallenKeys;
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::mechanism::chassis::Chassis;
use crate::mechanism::drive::shafts::Clutch;
use crate::mechanism::event::Event;
use crate::mechanism::parts::{Parts, rest_all, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::tick::{StrokeSchedules, Tick};
use crate::mechanism::workbench::Workbench;
use crate::plan::barrels::{Stud, VerticalId};
use crate::plan::drive::{Cam, Camshaft};
use crate::plan::{Role, Sense};

pub fn fit(bench: &mut Workbench) {
    let plan = &bench.machine.plan;
    let levers = |barrel: usize| (0..plan.barrels[barrel].rows.len()).map(move |row| Role::StudLever { barrel, row });
    bench.fit_each::<StudLever>((0..plan.barrels.len()).flat_map(levers));
    bench.fit_each::<Rod>((0..plan.linkage.orders.len()).map(Role::Rod));
    bench.fit_each::<Catch>((0..plan.linkage.orders.len()).map(Role::Catch));
    bench.keep(Orders::default());
}

pub fn plugin(schedules: &mut StrokeSchedules) {
    schedules.work(&[Cam::Order], Tick::Order, give_orders);
    schedules.work(&[Cam::Advance], Tick::Order, |mut linkwork: Linkwork| linkwork.withdraw());
}

two_way_part!(StudLever, "A stud is pressing it.", "No stud is pressing it.");
two_way_part!(Rod, "It is pushed.", "It is at rest.");
two_way_part!(Catch, "It is in.", "It is out of the follower's way.");

/// What the catches that are in connect, worked out once a cycle.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct Orders {
    /// Each with its order. Those for the store name the columns whose keys have fallen.
    pub caught: Vec<(usize, Stud)>,
    /// Lower carriages first.
    pub carriages: Vec<(usize, Sense)>,
}

#[derive(SystemParam)]
struct Linkwork<'w, 's> {
    orders: ResMut<'w, Orders>,
    barrels: Parts<'w, 's, Barrel>,
    levers: Parts<'w, 's, StudLever>,
    rods: Parts<'w, 's, Rod>,
    catches: Parts<'w, 's, Catch>,
}

impl Linkwork<'_, '_> {
    fn withdraw(&mut self) {
        if self.barrels.all().iter_mut().fold(false, |any, barrel| any | std::mem::take(&mut barrel.pressing)) {
            rest_all(self.levers.all());
            rest_all(self.rods.all());
            rest_all(self.catches.all());
            self.orders.caught.clear();
            self.orders.carriages.clear();
        }
    }

    /// Slides each barrel that shows a vertical against its levers. Returns the first such vertical.
    fn press(&mut self, chassis: &Chassis, keys: &[usize], retains: bool) -> Option<VerticalId> {
        let (plan, caught, mut first) = (&chassis.plan, &mut self.orders.caught, None);
        let (levers, rods, catches) = (self.levers.all(), self.rods.all(), self.catches.all());
        let columns = || keys.iter().map(|&key| plan.floor.columns()[key]);
        for (barrel, whole) in self.barrels.all().iter_mut().enumerate() {
            let Some(place) = whole.vertical().map(|vertical| VerticalId { barrel, vertical }) else { continue };
            (whole.pressing, first) = (true, first.or(Some(place)));
            for &row in &plan.vertical(place).studs {
                let order = plan.barrels[barrel].rows[row].order;
                let is_there = !chassis.machine.missing.studs.contains(&(place, row));
                let pushes = levers[chassis.stud_levers[barrel] + row].set(is_there) && rods[order].set(true);
                if !pushes || catches[order].is_thrown() || !catches[order].set(true) {
                    continue;
                }
                match plan.linkage.orders[order].stud {
                    Stud::Retain if !retains => {}
                    Stud::GiveColumn => caught.extend(columns().map(|(wheels, _)| (order, Stud::Give(wheels)))),
                    Stud::GearColumn | Stud::Retain => {
                        caught.extend(columns().map(|(_, bridge)| (order, Stud::Gear(bridge, 1))))
                    }
                    stud => caught.push((order, stud)),
                }
            }
        }
        first
    }
}

fn give_orders(
    chassis: Res<Chassis>,
    mut status: ResMut<Status>,
    mut linkwork: Linkwork,
    mut needles: Needles,
    keys: Res<FallenKeys>,
    (mut levers, mut clutches): (Parts<Lever>, Parts<Clutch>),
) {
    let retains = needles.felt().is_some_and(|card| card.chain == Chain::Variable && card.has(code::RETAIN));
    linkwork.withdraw();
    let place = linkwork.press(&chassis, &keys.0, retains);
    let Orders { caught, carriages } = &mut *linkwork.orders;
    for &(_, stud) in &*caught {
        match stud {
            Stud::Carry(carriage, sense) => carriages.push((carriage, sense)),
            Stud::Lever(lever, up) => {
                let is_up = levers.all()[lever].set(up);
                if is_up && chassis.plan.mill.as_ref().is_some_and(|mill| mill.run_up == lever) {
                    status.note(Event::RunUp);
                }
            }
            _ => {}
        }
    }
    carriages.sort_unstable_by_key(|&(carriage, _)| carriage);
    carriages.dedup_by_key(|&mut (carriage, _)| carriage);
    // The catch of any carriage also slips the dog into their camshaft's clutch.
    clutches.all()[Camshaft::Carriage as usize].set(!carriages.is_empty());
    status.note(Event::Cycle(place));
}
