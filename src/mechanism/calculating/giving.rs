//! Giving off.
//!
//! An axis gives off by turning its fingers from 9 down to 0. A finger meets its wheel when the two
//! stand at the same figure, and from then on pushes the wheel, and all that is in gear with it, a
//! tooth a tick. A card's needles and the pawls push wheels in the same strokes.

use bevy::ecs::prelude::*;

use super::carriage::{Warning, knock};
use super::gearing::{Fingers, InGear, Lifter};
use super::spirals::Spiral;
use super::trains::{Meets, Meshing, Pusher, Train, Trains, risen};
use super::wheels::{self, Axis, CageSet, Gear, brink, each_cage};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::index::TiSlice;
use crate::mechanism::chassis::Chassis;
use crate::mechanism::control::orders::Orders;
use crate::mechanism::control::reader::{Felt, Needles};
use crate::mechanism::gaps::StackGaps;
use crate::mechanism::parts::{Parts, indexed_by, rest_all, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::barrels::Stud;
use crate::plan::drive::Stroke;
use crate::plan::file::BridgeKind;
use crate::plan::floor::{Contact, Counter, Stack, StackKind};
use crate::plan::{CarriageId, PawlId, Role, Sense, StackId};

pub fn fit(bench: &mut Workbench) {
    bench.fit_each::<Pawl>(bench.machine.plan.linkage.pawls.iter().map(|&(axis, _)| Role::Pawl(axis)));
    bench.keep(Trains::default());
}

indexed_by!(PawlId: Pawl);

two_way_part!(
    /// The turning cam's last lobe pushes it, if its catch is in.
    Pawl,
    "It is pushing its wheel.",
    "It is at rest."
);

/// For each lobe of the turning cam: the cages whose needle is in that row.
fn let_through(card: Felt, figures: usize, stack: &Stack) -> [CageSet; 10] {
    let mut met = [0; 10];
    for (cage, file) in (0..stack.figures()).zip(code::figures(card.chain, figures).rev()) {
        if let Some(row) = (1..code::ROWS).rev().find(|&row| card.has(code::at(file, row))) {
            met[usize::from(row)] |= 1 << cage;
        }
    }
    if stack.sign && card.chain == Chain::Number && card.has(code::MINUS) {
        met[1] |= 1 << stack.figures();
    }
    met
}

/// For each lobe of the turning cam: the units, if a counter's sector then has a tooth at the wheel.
fn teeth_of(counter: Counter) -> [CageSet; 10] {
    let mut met = [0; 10];
    for lobe in met.iter_mut().rev().skip(counter.wait.into()).take(counter.teeth.into()) {
        *lobe = 1;
    }
    met
}

/// The pinions and locks stand still through the nine strokes, so what they connect is worked out once.
pub fn trace_trains(
    (chassis, orders, in_gear): (Res<Chassis>, Res<Orders>, Res<InGear>),
    (mut status, mut trains): (ResMut<Status>, ResMut<Trains>),
    (mut lifters, mut axes, mut fingers): (Parts<Lifter>, Parts<Axis>, Parts<Fingers>),
    (mut needles, mut spirals): (Needles, Parts<Spiral>),
    mut meshes: Local<Vec<Meshing>>,
) {
    let plan = &chassis.plan;
    let floor = &chassis.plan.floor;
    let trains = &mut *trains;
    let lifters = &*lifters.all();
    let axes = &*axes.all();
    let fingers = &*fingers.all();
    let gaps = &chassis.gaps.stacks;
    let absent =
        |contact: &Contact| gaps[contact.rings[0].0].gears | risen(gaps[contact.rings[1].0].gears, -contact.rise);
    let meshing = |contact: &Contact, lifted: CageSet| Meshing {
        stacks: contact.rings.map(|ring| ring.0),
        cages: wheels::cages(contact.cages.clone()) & lifted & !absent(contact),
        rise: contact.rise,
        is_behind: contact.is_behind,
        unfollowed: 0,
    };
    meshes.clear();
    for &bridge in &in_gear.raised {
        let lifted = match floor.bridges[bridge].spiral {
            Some(spiral) => spirals.all()[spiral].shelves_under_pinions(&floor.spirals[spiral]),
            None => CageSet::MAX,
        };
        let contacts = floor.bridges[bridge].contacts.iter();
        let in_gear = contacts.filter(|contact| contact.heights.contains(&lifters[bridge].height));
        meshes.extend(in_gear.map(|contact| meshing(contact, lifted)));
    }
    if let Some(store) = &floor.store {
        meshes.push(meshing(&store.fixed, CageSet::MAX));
    }
    let meets = |stack: StackId, sense: Sense| match floor.stacks[stack].kind {
        StackKind::Central | StackKind::Racks if !floor.stacks[stack].is_endless => Meets::Stops,
        StackKind::Pinions(bridge) if floor.bridges[bridge].kind == BridgeKind::Sector => Meets::Stops,
        StackKind::Pinions(_) => Meets::Nothing,
        _ if axes[stack].is_locked() => Meets::Lock,
        _ => (orders.carriages.iter())
            .find(|&&(carriage, way)| floor.carriages[carriage].axis == stack && way == sense)
            .map_or(Meets::Nothing, |&(carriage, _)| Meets::Warning(carriage)),
    };
    trains.clear();
    for &(order, stud) in &orders.caught {
        let whole = |axis: StackId| wheels::cages(floor.stacks[axis].cages.clone()) & !gaps[axis].gears;
        let mut met = [0; 10];
        let (pusher, driver) = match (stud, needles.felt()) {
            (Stud::Give(stack), _) if fingers[floor.axis_of(stack)].depth != floor.finger_depth(stack) => continue,
            (Stud::Give(stack), _) if let StackKind::Counter(counter) = floor.stacks[stack].kind => {
                met = teeth_of(counter);
                let reached = whole(stack) & !gaps[stack].fingers & whole(counter.onto);
                (Pusher::Counter(stack), (counter.onto, reached, Sense::On))
            }
            (Stud::Give(stack), _) => {
                (Pusher::Fingers(floor.axis_of(stack)), (stack, whole(stack) & !gaps[stack].fingers, Sense::Back))
            }
            (Stud::Pawl { axis, cage, sense }, _) => {
                (Pusher::Pawl(plan.linkage.pawl(axis, cage)), (axis, whole(axis) & 1 << cage, sense))
            }
            (Stud::Read(axis), Some(card)) => {
                met = let_through(card, plan.size.figures, &floor.stacks[axis]);
                (Pusher::Needles, (axis, whole(axis) & !gaps[axis].spindles, Sense::On))
            }
            _ => continue,
        };
        let members = trains.trace(&chassis, &mut meshes, driver, meets);
        trains.trains.push(Train { order, pusher, members, met });
    }
    trains.look_for_contests();
    let carried = orders.carriages.iter().map(|&(carriage, _)| floor.carriages[carriage].axis);
    let mut stacks = trains.members.iter().map(|member| member.stack).chain(carried);
    status.has_rare_work |= stacks.any(|stack| chassis.type_wheels.iter().any(|printed| printed.0 == stack));
}

/// A member, those of its gears that cannot do as they are driven, and why.
type Jam = (usize, CageSet, &'static str);

pub fn give_off(
    chassis: Res<Chassis>,
    (mut status, mut trains): (ResMut<Status>, ResMut<Trains>),
    (mut gears, mut fingers, mut pawls, mut warnings): (Parts<Gear>, Parts<Fingers>, Parts<Pawl>, Parts<Warning>),
) {
    let Stroke::Turn(lobe) = status.stroke else { return };
    if trains.trains.is_empty() {
        return;
    }
    let trains = trains.bypass_change_detection();
    let gears = gears.all();
    let pushed = push(lobe.into(), trains, &chassis.gaps.stacks, gears, fingers.all(), &mut pawls)
        .and_then(|()| settle_contests(trains));
    let nibs = |carriage, cages| {
        let warnings = warnings.all();
        let status = status.bypass_change_detection();
        for cage in each_cage(cages) {
            knock(warnings, &chassis, status, carriage, cage);
        }
    };
    // Gears that bind hold the whole engine, so then nothing more moves.
    if let Err((member, cages, why)) = pushed.and_then(|()| turn(trains, gears, nibs)) {
        status.bind(&chassis.plan, &trains.with_its_driver(member, cages), why);
    }
    // A gear that a finger or a needle has started goes on to the last lobe, so that one look there sees them all.
    if lobe == 1 && trains.members.iter().any(|member| member.moving != 0) {
        status.has_worked = true;
    }
}

/// Each finger, needle and pawl feels for its gear, and the push passes down the train.
#[inline]
fn push(
    lobe: usize,
    all: &mut Trains,
    gaps: &TiSlice<StackId, StackGaps>,
    gears: &[Gear],
    fingers: &mut [Fingers],
    pawls: &mut Parts<Pawl>,
) -> Result<(), Jam> {
    for train in &mut all.trains {
        let driver = all.members[train.members.start];
        let pushed = match train.pusher {
            Pusher::Needles => train.met[lobe..].iter().fold(0, |pushed, met| pushed | met),
            Pusher::Pawl(pawl) if lobe == 1 => {
                let pawl = &mut pawls.all()[pawl];
                pawl.set(true);
                if pawl.is_thrown() { driver.reached } else { 0 }
            }
            Pusher::Pawl(_) => 0,
            Pusher::Counter(shaft) => {
                fingers[shaft].turn();
                train.met[lobe]
            }
            Pusher::Fingers(shaft) => {
                let fingers = &mut fingers[shaft];
                let gears = &gears[driver.floor..];
                let touched = wheels::standing_at(gears, driver.reached, fingers.behind.figure(), driver.teeth);
                fingers.turn();
                touched
            }
        };
        train.met[lobe] = pushed & !driver.moving;
        for (index, member) in train.members.clone().zip(&mut all.members[train.members.clone()]) {
            let moving = risen(pushed & member.reached, member.rise);
            if member.meets == Meets::Lock && moving & !gaps[member.stack].wedges != 0 {
                return Err((index, moving & !gaps[member.stack].wedges, "driven while locked"));
            }
            member.started = moving & !member.moving;
            member.moving = moving;
        }
    }
    Ok(())
}

/// A gear that is driven the same way twice moves once.
#[inline]
fn settle_contests(trains: &mut Trains) -> Result<(), Jam> {
    if !trains.contested {
        return Ok(());
    }
    for index in 0..trains.members.len() {
        let (before, [member, ..]) = trains.members.split_at_mut(index) else { break };
        for other in before.iter().filter(|other| other.stack == member.stack) {
            if other.sense != member.sense && other.moving & member.moving != 0 {
                return Err((index, other.moving & member.moving, "driven both ways at once"));
            }
            member.moving &= !other.moving;
            member.started &= !other.moving;
        }
    }
    Ok(())
}

#[inline]
fn turn(trains: &Trains, gears: &mut [Gear], mut nibs: impl FnMut(CarriageId, CageSet)) -> Result<(), Jam> {
    let moving = || trains.members.iter().enumerate().filter(|(_, member)| member.moving != 0);
    for (index, member) in moving().filter(|(_, member)| !matches!(member.meets, Meets::Nothing | Meets::Lock)) {
        // A gear that has stops never gets as far as its eleventh tooth.
        let teeth = if member.meets == Meets::Stops { 10 } else { member.teeth };
        match (member.meets, wheels::standing_at(&gears[member.floor..], member.moving, brink(member.sense), teeth)) {
            (_, 0) => {}
            (Meets::Warning(carriage), passing) => nibs(carriage, passing),
            (_, stopped) => return Err((index, stopped, "driven against its stop")),
        }
    }
    for (_, member) in moving() {
        wheels::turn(&mut gears[member.floor..], member.moving, member.sense, member.teeth);
    }
    Ok(())
}

pub fn come_to_rest(mut trains: ResMut<Trains>, mut pawls: Parts<Pawl>) {
    trains.clear();
    rest_all(pawls.all());
}
