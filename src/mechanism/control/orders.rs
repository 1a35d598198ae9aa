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
use crate::mechanism::parts::{Parts, indexed_by, rest_all, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::barrels::Stud;
use crate::plan::drive::Camshaft;
use crate::plan::faults::holder::Holder;
use crate::plan::{BarrelId, CarriageId, ColumnId, OrderId, Role, Sense, VerticalId};

pub fn fit(bench: &mut Workbench) {
    let plan = &bench.machine.plan;
    let levers = |barrel: BarrelId| plan.barrels[barrel].rows.keys().map(move |row| Role::StudLever { barrel, row });
    bench.fit_each::<StudLever>(plan.barrels.keys().flat_map(levers));
    bench.fit_each::<Rod>(plan.linkage.orders.keys().map(Role::Rod));
    bench.fit_each::<Catch>(plan.linkage.orders.keys().map(Role::Catch));
    bench.keep(Orders::default());
}

indexed_by!(OrderId: Rod, Catch);

two_way_part!(StudLever, "A stud is pressing it.", "No stud is pressing it.");
two_way_part!(Rod, "It is pushed.", "It is at rest.");
two_way_part!(Catch, "It is in.", "It is out of the follower's way.");

/// What the catches that are in connect, worked out once a cycle.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct Orders {
    /// Each with its order. Those for the store name the columns whose keys have fallen.
    pub caught: Vec<(OrderId, Stud)>,
    /// Lower carriages first.
    pub carriages: Vec<(CarriageId, Sense)>,
}

#[derive(SystemParam)]
pub struct OrderParts<'w, 's> {
    orders: ResMut<'w, Orders>,
    barrels: Parts<'w, 's, Barrel>,
    levers: Parts<'w, 's, StudLever>,
    rods: Parts<'w, 's, Rod>,
    catches: Parts<'w, 's, Catch>,
}

impl OrderParts<'_, '_> {
    fn withdraw(&mut self) {
        let barrels = self.barrels.all();
        if !barrels.iter().any(|barrel| barrel.pressing) {
            return;
        }
        for barrel in barrels {
            barrel.pressing = false;
        }
        rest_all(self.levers.all());
        rest_all(self.rods.all());
        rest_all(self.catches.all());
        self.orders.caught.clear();
        self.orders.carriages.clear();
    }

    /// Slides each barrel that shows a vertical against its levers. Returns the first such vertical.
    fn press(&mut self, chassis: &Chassis, keys: &[ColumnId], retains: bool) -> Option<VerticalId> {
        let plan = &chassis.plan;
        let caught = &mut self.orders.caught;
        let barrels = self.barrels.all();
        let levers = self.levers.all();
        let rods = self.rods.all();
        let catches = self.catches.all();
        let columns = || keys.iter().map(|&key| plan.floor.columns()[key]);
        let mut first = None;
        for barrel in plan.barrels.keys() {
            let Some(vertical) = barrels[barrel].vertical() else { continue };
            let place = VerticalId { barrel, vertical };
            barrels[barrel].pressing = true;
            first = first.or(Some(place));
            for &row in &plan.vertical(place).studs {
                let order = plan.barrels[barrel].rows[row].order;
                let lever = &mut levers[chassis.stud_lever(barrel, row)];
                lever.set(!chassis.machine.missing.studs.contains(&(place, row)));
                if !lever.is_thrown() {
                    continue;
                }
                rods[order].set(true);
                // Another barrel may have given the same order.
                if !rods[order].is_thrown() || catches[order].is_thrown() {
                    continue;
                }
                catches[order].set(true);
                if !catches[order].is_thrown() {
                    continue;
                }
                match plan.linkage.orders[order].stud {
                    Stud::Retain if !retains && !chassis.lacks(Holder::RetainHole) => {}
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

pub fn give_orders(
    chassis: Res<Chassis>,
    mut status: ResMut<Status>,
    mut parts: OrderParts,
    mut needles: Needles,
    keys: Res<FallenKeys>,
    (mut levers, mut clutches): (Parts<Lever>, Parts<Clutch>),
) {
    let retains = needles.felt().is_some_and(|card| card.chain == Chain::Variable && card.has(code::RETAIN));
    parts.withdraw();
    let place = parts.press(&chassis, &keys.0, retains);
    let Orders { caught, carriages } = &mut *parts.orders;
    for &(_, stud) in &*caught {
        match stud {
            Stud::Carry(carriage, sense) => carriages.push((carriage, sense)),
            Stud::Lever(lever, up) => {
                let levers = levers.all();
                levers[lever].set(up);
                if levers[lever].is_thrown() && chassis.plan.mill.as_ref().is_some_and(|mill| mill.run_up == lever) {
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

pub fn withdraw_orders(mut parts: OrderParts) {
    parts.withdraw();
}
