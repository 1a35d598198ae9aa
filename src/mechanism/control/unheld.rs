//! What springs and weights do when a [`Holder`] is out. A machine that has them all runs none of these systems.

use std::ops::Range;

use bevy::ecs::prelude::*;

use super::arms::{FeelerBar, FeelerInputs, SelectorArm, Selectors};
use super::barrels::{Barrel, Lever, facing};
use super::orders::{Catch, Orders, Rod};
use super::reader::{Felt, Needles};
use super::selector::{FallenKeys, Key, SelectorBar};
use crate::deck::Chain;
use crate::deck::holes::{Hole, code};
use crate::index;
use crate::mechanism::calculating::carriage::MovableWire;
use crate::mechanism::calculating::wheels::{Gear, brink};
use crate::mechanism::chassis::Chassis;
use crate::mechanism::event::GearAt;
use crate::mechanism::parts::{Parts, rest_all};
use crate::mechanism::status::Status;
use crate::plan::barrels::{Feeler, Stud};
use crate::plan::faults::holder::Holder;
use crate::plan::linkage::ArmPlan;
use crate::plan::{ArmId, DecimalPlace, Role, Sense};

/// In place of `arms::start_barrel`.
pub fn start_barrel(status: Res<Status>, mut needles: Needles, mut selectors: Selectors) {
    let plan = &selectors.chassis.plan;
    let card = needles.freshly_felt().filter(|_| status.outcome.is_none());
    if plan.mill.is_none() && facing(selectors.barrels.all()).next().is_none() {
        selectors.let_go.push(plan.linkage.crank.clone());
    } else if card.is_none() {
        return;
    }
    choose(&mut selectors, card);
}

/// In place of `arms::turn_barrels`.
pub fn turn_barrels(mut selectors: Selectors) {
    let plan = &selectors.chassis.plan;
    selectors.let_go.extend(facing(selectors.barrels.all()).map(|place| plan.vertical(place).arms.clone()));
    choose(&mut selectors, None);
}

/// Every arm that nothing holds falls, and the barrels turn by all their sectors.
fn choose(selectors: &mut Selectors, card: Option<Felt>) {
    let chassis = selectors.chassis.clone();
    // The arms of a direct drive's fixed order are not metal, and so need no bail.
    if !chassis.lacks(Holder::ArmBails) || chassis.plan.is_direct() {
        rest_all(selectors.arms.all());
        rest_all(selectors.sectors.all());
    }
    for arm in chassis.plan.linkage.arms.keys() {
        if selectors.arms.all()[arm].is_thrown() {
            selectors.work_lugs(arm);
        }
    }
    feel(selectors, &chassis);
    selectors.let_go.extend(called(&chassis, card));
    selectors.let_go.extend(unlatched(&chassis));
    while !selectors.let_go.is_empty() {
        for arms in std::mem::take(&mut *selectors.let_go) {
            drop_every_free(selectors, &chassis, arms);
        }
    }
    selectors.turn_by_sectors();
}

fn feel(selectors: &mut Selectors, chassis: &Chassis) {
    let linkage = &chassis.plan.linkage;
    let bars = selectors.bars.all();
    selectors.feeler_inputs.let_go(chassis, bars);
    for bar in linkage.feelers.keys().filter(|&bar| chassis.lacks(Holder::Nose(bar))) {
        bars[bar].set(true);
    }
    for id in index::each(&linkage.comparing) {
        let arm = &mut selectors.arms.all()[id];
        if !is_hooked(chassis, &linkage.arms[id], bars) {
            arm.set(true);
        }
        if let Some(bar) = linkage.arms[id].slides.filter(|_| arm.is_thrown()) {
            bars[bar].set(true);
        }
    }
}

/// The arms of the calls that no needle's bar holds.
fn called(chassis: &Chassis, card: Option<Felt>) -> Vec<Range<ArmId>> {
    let mut called = Vec::new();
    for chain in Chain::ALL {
        let frees = |(hole, must_slide): (Hole, bool)| {
            let has_slid = card.is_some_and(|card| card.chain == chain && card.has(hole));
            has_slid == must_slide || chassis.lacks(Holder::NeedleBar(chain, hole))
        };
        for trip in &chassis.plan.linkage.trips[chain as usize] {
            if frees((trip.needle, true)) && trip.shifted.is_none_or(frees) {
                called.push(trip.arms.clone());
            }
        }
    }
    called
}

/// The arms of the verticals that have no latch, and of the choices that have no bar.
fn unlatched(chassis: &Chassis) -> impl Iterator<Item = Range<ArmId>> {
    let plan = &chassis.plan;
    let verticals = plan.places().filter(|place| chassis.lacks(Holder::Latches(place.barrel)));
    let choices = plan.linkage.arms.iter().map(|arm| arm.lets_go.clone());
    let choices = choices.filter(|arms| chassis.lacks(Holder::ArmBars(arms.start)));
    verticals.map(|place| plan.vertical(place).arms.clone()).chain(choices)
}

fn is_hooked(chassis: &Chassis, arm: &ArmPlan, bars: &[FeelerBar]) -> bool {
    let mut hooks = arm.notches.iter().filter(|(bar, _)| !chassis.lacks(Holder::FeelerBar(*bar)));
    hooks.any(|&(bar, must_slide)| bars[bar].is_thrown() != must_slide)
}

/// An arm's stop has no hook for a later arm that some feeler's bar ought to be holding.
fn stop_has_a_hook(fallen: &ArmPlan, later: &ArmPlan) -> bool {
    !fallen.notches.iter().any(|&(bar, must_slide)| later.notches.contains(&(bar, !must_slide)))
}

fn drop_every_free(selectors: &mut Selectors, chassis: &Chassis, group: Range<ArmId>) {
    let plans = &chassis.plan.linkage.arms;
    for arm in index::each(&group) {
        let arms = selectors.arms.all();
        let fallen: Vec<ArmId> = index::each(&(group.start..arm)).filter(|&own| arms[own].is_thrown()).collect();
        let stops = |&own: &ArmId| !chassis.lacks(Holder::ArmBars(own)) && stop_has_a_hook(&plans[own], &plans[arm]);
        if arms[arm].is_thrown() || fallen.iter().any(stops) || is_hooked(chassis, &plans[arm], selectors.bars.all()) {
            continue;
        }
        arms[arm].set(true);
        // A direct drive has no sectors to add up: see `give_orders_of_other_arms`.
        if arms[arm].is_thrown() && (fallen.is_empty() || !chassis.plan.is_direct()) {
            selectors.work_lugs(arm);
        }
    }
}

/// On a direct drive each arm slides the bars of its own orders. Those of the first to fall have been given.
pub fn give_orders_of_other_arms(
    chassis: Res<Chassis>,
    (mut status, mut orders): (ResMut<Status>, ResMut<Orders>),
    (mut arms, mut barrels, mut levers): (Parts<SelectorArm>, Parts<Barrel>, Parts<Lever>),
    (mut rods, mut catches): (Parts<Rod>, Parts<Catch>),
) {
    let plan = &chassis.plan;
    if !plan.is_direct() || facing(barrels.all()).next().is_none() {
        return;
    }
    let fallen: Vec<ArmId> = plan.choosing_arms().into_iter().filter(|&arm| arms.all()[arm].is_thrown()).collect();
    let is_chosen = |label: &String| fallen.iter().any(|&arm| plan.linkage.arms[arm].leads_to == *label);
    for place in plan.places().filter(|&place| is_chosen(&plan.vertical(place).label)) {
        for &row in &plan.vertical(place).studs {
            let order = plan.barrels[place.barrel].rows[row].order;
            let rod = &mut rods.all()[order];
            if rod.is_thrown() || chassis.machine.missing.studs.contains(&(place, row)) {
                continue;
            }
            rod.set(true);
            let catch = &mut catches.all()[order];
            catch.set(rod.is_thrown());
            if !catch.is_thrown() {
                continue;
            }
            let stud = plan.linkage.orders[order].stud;
            if let Stud::Lever(lever, up) = stud {
                if orders.caught.iter().any(|&(_, other)| other == Stud::Lever(lever, !up)) {
                    return status.jam(&[Role::Lever(lever).name(plan, 0)], "raised and dropped at once");
                }
                levers.all()[lever].set(up);
            }
            orders.caught.push((order, stud));
        }
    }
}

/// The gatherer of `retain` waits only for the card, and so puts the column in gear in each of its cycles.
pub fn retain_unordered(
    chassis: Res<Chassis>,
    keys: Res<FallenKeys>,
    mut orders: ResMut<Orders>,
    mut needles: Needles,
    mut barrels: Parts<Barrel>,
) {
    let plan = &chassis.plan;
    let Some(order) = plan.linkage.orders.keys().find(|&order| chassis.lacks(Holder::RetainOrder(order))) else {
        return;
    };
    let has_hole = needles.felt().is_some_and(|card| card.chain == Chain::Variable && card.has(code::RETAIN));
    let retains = has_hole || chassis.lacks(Holder::RetainHole);
    if !retains || facing(barrels.all()).next().is_none() {
        return;
    }
    for &key in &keys.0 {
        let (_, bridge) = plan.floor.columns()[key];
        let stud = Stud::Gear(bridge, 1);
        if !orders.caught.iter().any(|&(_, own)| own == stud) {
            orders.caught.push((order, stud));
        }
    }
}

/// A key falls when none of its teeth rests on a bar.
pub fn drop_keys(
    chassis: Res<Chassis>,
    mut fallen: ResMut<FallenKeys>,
    (mut bars, mut keys): (Parts<SelectorBar>, Parts<Key>),
) {
    let bars = bars.all();
    let is_away = |place: DecimalPlace, figure: usize| {
        let is_drawn = bars[place as usize * usize::from(code::ROWS) + figure].is_thrown();
        is_drawn || chassis.lacks(Holder::SelectorBar(place, figure as u8))
    };
    for (hundreds, bay) in chassis.plan.linkage.keys.iter().enumerate() {
        for (tens, group) in bay.iter().enumerate() {
            for (units, &column) in group.iter().enumerate() {
                let mut under = DecimalPlace::ALL.into_iter().zip([hundreds, tens, units]);
                let is_free =
                    chassis.lacks(Holder::KeyTeeth(column)) || under.all(|(place, figure)| is_away(place, figure));
                let key = &mut keys.all()[column];
                if !is_free || key.is_thrown() {
                    continue;
                }
                key.set(true);
                if key.is_thrown() {
                    fallen.0.push(column);
                }
            }
        }
    }
}

/// With no bail to draw it out, a nose stays in the first notch that it finds, and its wheel cannot turn.
pub fn catch_noses(
    chassis: Res<Chassis>,
    mut status: ResMut<Status>,
    mut inputs: FeelerInputs,
    mut bars: Parts<FeelerBar>,
) {
    if !chassis.lacks(Holder::ArmBails) {
        return;
    }
    let bars = bars.all();
    let mut felt = bars.to_vec();
    inputs.let_go(&chassis, &mut felt);
    for (bar, feeler) in chassis.plan.linkage.feelers.iter_enumerated() {
        let rests_on_wheels = !matches!(feeler, Feeler::Up(_) | Feeler::RunUp(_) | Feeler::Unlike(..));
        if !rests_on_wheels || chassis.lacks(Holder::Nose(bar)) {
            continue;
        }
        if felt[bar.0].is_thrown() {
            bars[bar].set(true);
        } else if bars[bar].is_thrown() {
            status.jam(&[Role::FeelerBar(bar).name(&chassis.plan, 0)], "its wheel is driven with the nose in a notch");
        }
    }
}

/// With no keeper, a movable wire stays in its crown's notch, which lets the wheel go only between 9 and 0.
pub fn catch_wires(
    chassis: Res<Chassis>,
    mut status: ResMut<Status>,
    (mut gears, mut wires): (Parts<Gear>, Parts<MovableWire>),
) {
    let plan = &chassis.plan;
    for carriage in plan.floor.carriages.keys().filter(|&carriage| chassis.lacks(Holder::Keeper(carriage))) {
        let stack = plan.floor.carriages[carriage].axis;
        for (cage, wire) in wires.all()[chassis.cages[carriage].clone()].iter_mut().enumerate() {
            let wheel = gears.all()[chassis.gear(stack, cage)];
            let offers_notch = [Sense::On, Sense::Back].into_iter().any(|sense| wheel.stands_at(brink(sense)));
            if offers_notch && *wire == MovableWire::Aside {
                *wire = MovableWire::InLine;
            } else if !offers_notch && wire.is_in_line() {
                status.bind(plan, &[GearAt { stack, cage }], "driven with its movable wire in the notch");
            }
        }
    }
}
