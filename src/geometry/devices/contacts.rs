//! Which of the calculating parts push which.

use super::carriage::CarriageAxes;
use super::{counters, spirals};
use crate::geometry::rigid::push::Fit;
use crate::geometry::timing::{carries, gives};
use crate::geometry::{JointId, Model, ModelBuilder};
use crate::plan::floor::{Contact, StackKind};
use crate::plan::{CarriageId, CarriageKind, CarriagePart, JointAxis, Member, Plan, Role, Sense, StackId};

pub fn add(model: &mut ModelBuilder, plan: &Plan) {
    for (stack, whole) in plan.floor.stacks.iter_enumerated() {
        if let StackKind::Counter(counter) = whole.kind {
            counters::push_wheel(model, stack, counter);
            continue;
        }
        let axis = plan.floor.axis_of(stack);
        for (gears, cages) in gears(model, stack) {
            let spindle = |joint_axis| model.bodies.joint_id(Role::Spindle(axis), 0, joint_axis);
            let lift = spindle(JointAxis::Lift);
            let turn = spindle(JointAxis::Turn);
            if let Some(lift) = lift.filter(|_| model.bodies[gears.body].joint(JointAxis::Lift).is_some()) {
                model
                    .push(lift, Fit::Pinned, gears.free_to(JointAxis::Lift))
                    .through([0.0, 1.0], [0.0, 1.0])
                    .repeated(cages);
            }
            // The fingers ride on the shaft, and move as it does.
            let fingers = model
                .bodies
                .find(Role::Fingers(stack), gears.cage)
                .map(|body| body.joint_id(JointAxis::Turn).in_cage(gears.cage));
            if let Some(fingers) = fingers.filter(|_| turn.is_some() && !gives(plan, stack).is_empty()) {
                let push = model.push(fingers, Fit::Bearing, gears).needs(lift).repeated(cages);
                push.through([5.0, 4.0], [5.0, 4.0]);
                if let Some(lift) = lift.filter(|_| whole.has_figures()) {
                    let depth = plan.floor.finger_depth(stack).into();
                    push.standing(lift, depth).when(Role::Fingers(axis), 0, JointAxis::Lift, depth);
                }
                if let Some(bridge) = plan.floor.bridge_of(stack).filter(|_| lift.is_some()) {
                    push.when(
                        Role::Lifter(bridge),
                        0,
                        JointAxis::Lift,
                        plan.floor.bridges[bridge].full_height().into(),
                    );
                }
                push.when(Role::Fingers(axis), 0, JointAxis::Turn, 4.0).when(
                    Role::Gear(stack),
                    gears.cage,
                    JointAxis::Turn,
                    4.0,
                );
            }
        }
    }
    for bridge in &plan.floor.bridges {
        for contact in &bridge.contacts {
            mesh(model, plan, contact);
        }
    }
    if let Some(store) = &plan.floor.store {
        mesh(model, plan, &store.fixed);
    }
    for spiral in plan.floor.spirals.keys() {
        spirals::push_pinions(model, plan, spiral);
    }
    for index in plan.floor.carriages.keys() {
        carriage(model, plan, index);
    }
}

/// The lowest of each run of like gears in a stack, and how many there are.
fn gears(model: &Model, stack: StackId) -> Vec<(JointId, usize)> {
    let bodies = model.bodies.of_role(Role::Gear(stack)).filter(|body| body.member.is_none());
    bodies.map(|body| (body.joint_id(body.joints[0].joint_axis), body.copies().len())).collect()
}

/// Either can drive the other, once the pinions are up.
fn mesh(model: &mut ModelBuilder, plan: &Plan, contact: &Contact) {
    let [ones, others] = contact.rings.map(|ring| gears(model, ring.0));
    let within = |runs: &[(JointId, usize)], cage: usize| {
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
        let rising = [one, other].into_iter().filter(|gear| model.bodies[gear.body].joint(JointAxis::Lift).is_some());
        let rising: Vec<JointId> = rising.map(|gear| gear.free_to(JointAxis::Lift)).collect();
        let lifter = plan.floor.bridge_of(contact.rings[0].0).or(plan.floor.bridge_of(contact.rings[1].0));
        let follows = f64::from(plan.floor.follows(contact));
        let height = f64::from(*contact.heights.start());
        for (by, on) in [(one, other), (other, one)] {
            let push = model.push(by, Fit::Meshed, on).needs(rising.iter().copied()).holding().repeated(count);
            push.through([0.0, 1.0], [0.0, follows]);
            for &pinions in &rising {
                push.standing(pinions, height);
            }
            if let Some(bridge) = lifter {
                push.when(Role::Lifter(bridge), 0, JointAxis::Lift, height);
            }
        }
        cage += count;
    }
}

fn carriage(model: &mut ModelBuilder, plan: &Plan, index: CarriageId) {
    use CarriagePart::*;
    let setting = CarriageAxes::of(plan, index);
    let axis = plan.floor.carriages[index].axis;
    let cages = plan.floor.stacks[axis].cages.end;
    let first = setting.first_carried();
    let role = |part| Role::Carriage(index, part);
    let joint_id = |model: &Model, role, cage, joint_axis| {
        model.bodies.joint_id(role, cage, joint_axis).expect("every carriage has one")
    };
    let member = |model: &Model, part, member, joint_axis| {
        model
            .bodies
            .of_role(role(part))
            .find(|body| body.member == Some(member))
            .expect("every carriage of its kind has one")
            .joint_id(joint_axis)
    };
    let wheel = joint_id(model, Role::Gear(axis), 0, JointAxis::Turn);
    let warning = joint_id(model, role(Warning), 0, JointAxis::Turn);
    let fixed = joint_id(model, role(FixedWire), 0, JointAxis::Lift);
    let sector = joint_id(model, role(Sector), first, JointAxis::Lift);
    // A nib lifts the lever's nose whichever way it comes.
    for from in [9.0, 10.0] {
        model.push(wheel, Fit::Bearing, warning).through([from, 9.5], [0.0, 1.0]).repeated(cages);
    }
    model.push(warning.free_to(JointAxis::Lift), Fit::Bearing, fixed).needs([warning]).repeated(cages);
    model.push(fixed, Fit::Bearing, sector.in_cage(1)).repeated(cages - 1);
    let top = fixed.in_cage(cages - 1);
    model.push(top, Fit::Bearing, joint_id(model, role(RunUp), 0, JointAxis::Lift));
    let turning = sector.free_to(JointAxis::Turn);
    model.push(turning, Fit::Meshed, wheel.in_cage(first)).needs([sector]).repeated(cages - first);

    if let Some(onto) = plan.floor.carriages[index].onto {
        let link = joint_id(model, role(Link), 0, JointAxis::Lift);
        model.push(top, Fit::Pinned, link);
        model.push(link, Fit::Bearing, joint_id(model, Role::Carriage(onto, Sector), 0, JointAxis::Lift));
        if let Some(wire) = model.bodies.joint_id(Role::Carriage(onto, MovableWire), 0, JointAxis::Lift) {
            let above = joint_id(model, Role::Carriage(onto, FixedWire), 0, JointAxis::Lift);
            for (by, on) in [(link, wire), (wire, above)] {
                model.push(by, Fit::Bearing, on).needs([wire.free_to(JointAxis::Slide)]);
            }
        }
    }
    if plan.carriage == CarriageKind::Sequential {
        let shaft = member(model, Arm, Member::Spindle, JointAxis::Turn);
        let spirals: Vec<JointId> = model
            .bodies
            .of_role(role(Arm))
            .filter(|body| body.cages.is_some())
            .map(|body| body.joint_id(JointAxis::Turn))
            .collect();
        let sinks = model.bodies[shaft.body].joint(JointAxis::Lift).is_some();
        for (arms, hand) in spirals.into_iter().zip([1.0, -1.0]) {
            model.push(shaft, Fit::Pinned, arms).repeated(cages);
            if sinks {
                model.push(shaft.free_to(JointAxis::Lift), Fit::Pinned, arms.free_to(JointAxis::Lift)).repeated(cages);
            }
            for cage in first..cages {
                let arm = arms.in_cage(cage);
                let tail = turning.in_cage(cage);
                let push = model.push(arm, Fit::Meshed, tail).needs([sector.in_cage(cage)]);
                push.needs((hand < 0.0).then_some(arm.free_to(JointAxis::Lift)));
                push.through([hand * (cage as f64 - 1.0), hand * cage as f64], [0.0, hand]);
            }
        }
        return;
    }
    let forks = member(model, Sector, Member::Fork, JointAxis::Turn);
    let push = model.push(forks, Fit::Bearing, turning).needs([sector]);
    push.repeated(cages - first);
    let keeper = member(model, MovableWire, Member::Bar, JointAxis::Slide);
    for cages in [0..1, 1..cages].into_iter().filter(|_| !carries(plan, index, &[Sense::On, Sense::Back]).is_empty()) {
        let wire = joint_id(model, role(MovableWire), cages.start, JointAxis::Slide);
        // The keeper pushes the wire back against its spring, and lets it go by standing away.
        model.push(keeper, Fit::Bearing, wire).through([1.0, 0.0], [1.0, 0.0]).repeated(cages.len());
    }
    let wire = joint_id(model, role(MovableWire), 1, JointAxis::Lift);
    model.push(fixed, Fit::Bearing, wire).needs([wire.free_to(JointAxis::Slide)]).repeated(cages - 1);
    model.push(wire, Fit::Bearing, fixed.in_cage(1)).needs([wire.free_to(JointAxis::Slide)]).repeated(cages - 1);
}
