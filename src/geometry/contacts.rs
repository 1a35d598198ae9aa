//! Which of the calculating parts push which.

use super::carriage::CarriageAxes;
use super::member::Member;
use super::push::{Fit, Mover};
use super::timing::{carries, gives};
use super::{Bodies, Freedom};
use crate::plan::floor::Contact;
use crate::plan::{CarriageKind, CarriagePart, Plan, Role, Sense, StackId, Way};

pub fn add(all: &mut Bodies, plan: &Plan) {
    for stack in 0..plan.floor.stacks.len() {
        for (gears, cages) in gears(all, stack) {
            let spindle = |freedom| all.mover(Role::Spindle(stack), 0, freedom);
            let (lift, turn) = (spindle(Freedom::Lift), spindle(Freedom::Turn));
            if let Some(lift) = lift.filter(|_| all.bodies[gears.body].joint(Freedom::Lift).is_some()) {
                all.push(lift, Fit::Pinned, gears.free_to(Freedom::Lift)).repeated(cages);
            }
            // The fingers ride on the shaft, and move as it does.
            let fingers =
                all.find(Role::Fingers(stack), gears.cage).map(|body| body.mover(Freedom::Turn).in_cage(gears.cage));
            if let Some(fingers) = fingers.filter(|_| turn.is_some() && !gives(plan, stack).is_empty()) {
                let push = all.push(fingers, Fit::Bearing, gears).needs(lift).repeated(cages);
                push.when(Role::Fingers(stack), 0, Way::Turn, 4.0).when(Role::Gear(stack), gears.cage, Way::Turn, 4.0);
            }
        }
    }
    for bridge in &plan.floor.bridges {
        bridge.contacts.iter().for_each(|contact| mesh(all, plan, contact));
    }
    plan.floor.store.iter().for_each(|store| mesh(all, plan, &store.fixed));
    (0..plan.floor.carriages.len()).for_each(|index| carriage(all, plan, index));
}

/// The lowest of each run of like gears in a stack, and how many there are.
fn gears(all: &Bodies, stack: StackId) -> Vec<(Mover, usize)> {
    let bodies = all.of_role(Role::Gear(stack)).filter(|body| body.member.is_none());
    bodies.map(|body| (body.mover(body.joints[0].freedom), body.copies().len())).collect()
}

/// Either can drive the other, once the pinions are up.
fn mesh(all: &mut Bodies, plan: &Plan, contact: &Contact) {
    let [ones, others] = contact.rings.map(|ring| gears(all, ring.0));
    let within = |runs: &[(Mover, usize)], cage: usize| {
        runs.iter()
            .find(|(first, count)| (first.cage..first.cage + count).contains(&cage))
            .map(|&(first, count)| (first.in_cage(cage), first.cage + count - cage))
    };
    let mut cage = contact.cages.start;
    while let Some(((one, ones), (other, others))) = within(&ones, cage)
        .zip(within(&others, cage.wrapping_add_signed(contact.rise)))
        .filter(|_| cage < contact.cages.end)
    {
        let count = ones.min(others).min(contact.cages.end - cage);
        let rising = [one, other].into_iter().filter(|gear| all.bodies[gear.body].joint(Freedom::Lift).is_some());
        let rising: Vec<Mover> = rising.map(|gear| gear.free_to(Freedom::Lift)).collect();
        let lifter = plan.floor.bridge_of(contact.rings[0].0).or(plan.floor.bridge_of(contact.rings[1].0));
        for (by, on) in [(one, other), (other, one)] {
            let push = all.push(by, Fit::Meshed, on).needs(rising.iter().copied()).holding().repeated(count);
            lifter
                .into_iter()
                .for_each(|bridge| _ = push.when(Role::Lifter(bridge), 0, Way::Lift, contact.height.into()));
        }
        cage += count;
    }
}

fn carriage(all: &mut Bodies, plan: &Plan, index: usize) {
    use CarriagePart::*;
    let (setting, axis) = (CarriageAxes::of(plan, index), plan.floor.carriages[index].axis);
    let (cages, first) = (plan.floor.stacks[axis].cages.end, setting.first_carried());
    let role = |part| Role::Carriage(index, part);
    let mover = |all: &Bodies, role, cage, freedom| all.mover(role, cage, freedom).expect("every carriage has one");
    let member = |all: &Bodies, part, member, freedom| {
        all.of_role(role(part))
            .find(|body| body.member == Some(member))
            .expect("every carriage of its kind has one")
            .mover(freedom)
    };
    let wheel = mover(all, Role::Gear(axis), 0, Freedom::Turn);
    let (warning, fixed) = (mover(all, role(Warning), 0, Freedom::Turn), mover(all, role(FixedWire), 0, Freedom::Lift));
    let sector = mover(all, role(Sector), first, Freedom::Lift);
    all.push(wheel, Fit::Meshed, warning).holding().when(Role::Gear(axis), 0, Way::Turn, 9.5).repeated(cages);
    all.push(warning.free_to(Freedom::Lift), Fit::Bearing, fixed).needs([warning]).repeated(cages);
    all.push(fixed, Fit::Bearing, sector.in_cage(1)).repeated(cages - 1);
    let top = fixed.in_cage(cages - 1);
    all.push(top, Fit::Bearing, mover(all, role(RunUp), 0, Freedom::Lift));
    let turning = sector.free_to(Freedom::Turn);
    all.push(turning, Fit::Meshed, wheel.in_cage(first)).needs([sector]).repeated(cages - first);

    if let Some(onto) = plan.floor.carriages[index].onto {
        let link = mover(all, role(Link), 0, Freedom::Lift);
        all.push(top, Fit::Pinned, link);
        all.push(link, Fit::Bearing, mover(all, Role::Carriage(onto, Sector), 0, Freedom::Lift));
        if let Some(wire) = all.mover(Role::Carriage(onto, MovableWire), 0, Freedom::Lift) {
            let above = mover(all, Role::Carriage(onto, FixedWire), 0, Freedom::Lift);
            for (by, on) in [(link, wire), (wire, above)] {
                all.push(by, Fit::Bearing, on).needs([wire.free_to(Freedom::Slide)]);
            }
        }
    }
    if plan.carriage == CarriageKind::Sequential {
        let shaft = member(all, Arm, Member::Spindle, Freedom::Turn);
        let spirals: Vec<Mover> =
            all.of_role(role(Arm)).filter(|body| body.cages.is_some()).map(|body| body.mover(Freedom::Turn)).collect();
        let sinks = all.bodies[shaft.body].joint(Freedom::Lift).is_some();
        for (arms, hand) in spirals.into_iter().zip([1.0, -1.0]) {
            all.push(shaft, Fit::Pinned, arms).repeated(cages);
            if sinks {
                all.push(shaft.free_to(Freedom::Lift), Fit::Pinned, arms.free_to(Freedom::Lift)).repeated(cages);
            }
            for cage in first..cages {
                let (arm, tail) = (arms.in_cage(cage), turning.in_cage(cage));
                let push = all.push(arm, Fit::Meshed, tail).resting([tail]).needs([sector.in_cage(cage)]);
                push.needs((hand < 0.0).then_some(arm.free_to(Freedom::Lift)));
                push.when(role(Arm), 0, Way::Turn, hand * (cage as f64 - 0.06 / setting.arm_step().abs()));
            }
        }
        return;
    }
    let forks = member(all, Sector, Member::Fork, Freedom::Turn);
    let push = all.push(forks, Fit::Meshed, turning).needs([sector]).holding();
    push.repeated(cages - first);
    let keeper = member(all, MovableWire, Member::Bar, Freedom::Slide);
    for cages in [0..1, 1..cages].into_iter().filter(|_| !carries(plan, index, &[Sense::On, Sense::Back]).is_empty()) {
        let wire = mover(all, role(MovableWire), cages.start, Freedom::Slide);
        all.push(keeper, Fit::Bearing, wire).repeated(cages.len());
    }
    let wire = mover(all, role(MovableWire), 1, Freedom::Lift);
    all.push(fixed, Fit::Bearing, wire).needs([wire.free_to(Freedom::Slide)]).repeated(cages - 1);
    all.push(wire, Fit::Bearing, fixed.in_cage(1)).needs([wire.free_to(Freedom::Slide)]).repeated(cages - 1);
}
