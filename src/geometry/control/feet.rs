//! Under the bed: where the cams' work comes to each axis, bridge, pawl and carriage.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::leads::{DOWN, bar_foot, down_from, round_from, sliding_port};
use super::{carriage_feet, pawls};
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::axes::{finger_turn, shaft_foot, swings_back};
use crate::geometry::devices::carriage::CarriageAxes;
use crate::geometry::heights::{self, FOOT, SOFFIT};
use crate::geometry::rigid::member::{Member, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, Port, lead_claims, walk};
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::{Beat, carries, caught, gives, orders, unlocks};
use crate::geometry::{Body, JointId, Model, ModelBuilder, TimedTravel, raised};
use crate::plan::barrels::Stud;
use crate::plan::dimensions::{CAGE, DROP, FACE, pitch_radius, polar, tip_radius};
use crate::plan::drive::{Cam, Camshaft};
use crate::plan::{BridgeId, CarriageId, CarriageKind, CarriagePart, JointAxis, OrderId, Plan, Role, Sense, StackId};

/// The size of the wheels that turn an axis's fingers, beside those above the bed.
pub const FOOT_SCALE: f64 = 0.4;

/// `turn` builds what turns the fingers of a stack, for the order that has it give off, unless that is built already.
pub fn add(builder: &mut GeometryBuilder, turn: Option<fn(&mut GeometryBuilder, OrderId, StackId)>) {
    let plan = builder.plan;
    let mill = || plan.floor.stacks.keys().filter(|&stack| !plan.is_in_store(stack));
    // What cannot choose its place goes first.
    plan.floor.bridges.keys().for_each(|bridge| lifter(builder, bridge));
    mill().filter(|&stack| plan.floor.bridge_of(stack).is_none()).for_each(|stack| drop_fingers(builder, stack));
    plan.floor.carriages.keys().for_each(|index| carriage_feet::add(builder, index));
    mill().for_each(|stack| lock(builder, stack));
    for order in plan.linkage.orders.keys() {
        match plan.linkage.orders[order].stud {
            Stud::Pawl { axis, cage, sense } => pawls::add(builder, order, (axis, cage), sense),
            Stud::Give(stack) => {
                let Some(turn) = turn else { continue };
                let first = plan.floor.bridge_of(stack).map_or(stack, |bridge| plan.floor.bridges[bridge].pinions[0]);
                builder.model.unit = Subassembly::Foot(first);
                turn(builder, order, stack);
            }
            _ => {}
        }
    }
}

fn lifter(builder: &mut GeometryBuilder, bridge: BridgeId) {
    let (plan, role) = (builder.plan, Role::Lifter(bridge));
    let whole = &plan.floor.bridges[bridge];
    let raising = orders(plan, |stud| matches!(stud, Stud::Gear(own, _) if own == bridge));
    if raising.is_empty() {
        return;
    }
    builder.model.unit = Subassembly::Foot(whole.pinions[0]);
    let (at, y) = (plan.floor.stacks[whole.pinions[0]].at, shaft_foot(plan, whole.pinions[0]));
    // From a bank, a sector has two rods, for its two heights. A cam of its own can give it either.
    let ear = if plan.is_direct() { DVec2::ZERO } else { DVec2::Y * 1.1 };
    let ears: Vec<DVec2> = (0..raising.len()).map(|count| ear * count as f64).collect();
    let shafts = whole.pinions.iter().map(|&pinions| plan.floor.stacks[pinions].at - at);
    let mut yoke = vec![Form::round(DVec2::ZERO, 0.24, [-0.2, 0.04]).of(Metal::Bronze)];
    let ends = shafts.skip(1).chain(ears.iter().copied().filter(|ear| *ear != DVec2::ZERO));
    yoke.extend(ends.map(|end| Form::arm(DVec2::ZERO, end, [0.4, 0.36], [-0.16, 0.02]).of(Metal::Bronze)));
    let rising = TimedTravel::from(Travel::of(role)).up_to(whole.full_height());
    let yoke =
        builder.model.add(role, raised(at, y), yoke).moved(JointAxis::Lift, DROP * plan.floor.cage.squash(), &rising);
    for &pinions in &whole.pinions {
        let shaft = builder
            .model
            .bodies
            .joint_id(Role::Spindle(pinions), 0, JointAxis::Lift)
            .expect("a bridge that is ordered can rise");
        builder.model.push(yoke, Fit::Pinned, shaft).through([0.0, 1.0], [0.0, 1.0]);
    }
    for (order, ear) in raising.into_iter().zip(ears) {
        let down = if plan.is_direct() { down_from(plan, y) } else { DOWN * (0.6 + 0.4 * rising.most) };
        let port = builder.rod(yoke, Gauge::Stout, raised(at + ear, y - 0.1), &[down]);
        let Stud::Gear(_, height) = plan.linkage.orders[order].stud else { continue };
        builder.cam_job(order, Beat::Gear, &[Beat::Free, Beat::Ungear], port).reach = Some(height.into());
    }
}

fn drop_fingers(builder: &mut GeometryBuilder, stack: StackId) {
    if let Some(shaft) = builder.model.bodies.joint_id(Role::Spindle(stack), 0, JointAxis::Lift) {
        let foot = raised(builder.plan.floor.stacks[stack].at, shaft_foot(builder.plan, stack) + 0.02);
        let port = builder.rod(shaft, Gauge::Stout, foot, &[down_from(builder.plan, foot.y)]);
        builder.cam_job(gives(builder.plan, stack)[0], Beat::Unlock, &[Beat::Free, Beat::Lock], port).part.0 =
            Role::Fingers(stack);
    }
}

/// How far from a stack's axis the pinion stands that turns its fingers.
pub fn finger_pinion_distance(plan: &Plan, stack: StackId) -> f64 {
    FOOT_SCALE * (pitch_radius(plan.floor.stacks[stack].teeth) + pitch_radius(10))
}

/// The teeth that a wheel on a shaft's foot needs. One that swings back is a sector.
fn foot_arc(plan: &Plan, id: StackId) -> Option<[i32; 2]> {
    swings_back(plan, id).then_some(if plan.floor.stacks[id].hand.sign() > 0 { [-1, 10] } else { [-10, 1] })
}

/// A wheel at the foot of the fingers' shaft.
pub fn foot_wheel(model: &mut ModelBuilder, plan: &Plan, id: StackId, bearing: f64) -> JointId {
    wheel_on_shaft(model, plan, id, bearing, shaft_foot(plan, id) + 0.42)
}

/// A wheel at some height on the fingers' shaft, to be driven from a bearing.
pub fn wheel_on_shaft(model: &mut ModelBuilder, plan: &Plan, id: StackId, bearing: f64, y: f64) -> JointId {
    let (stack, arc) = (&plan.floor.stacks[id], foot_arc(plan, id));
    let shaft =
        model.bodies.joint_id(Role::Spindle(id), 0, JointAxis::Turn).expect("an axis that gives off has fingers");
    let lift = model.bodies[shaft.body].joint(JointAxis::Lift).cloned();
    let mut wheel =
        vec![Form::Gear { teeth: stack.teeth, phase: 0.0, arc, bore: 0.3, y: [0.0, 0.7] }.of(Metal::Bronze)];
    let is_sprung = arc.is_some() && !plan.has_cam_stack();
    wheel.extend(is_sprung.then(|| Form::round(DVec2::ZERO, 1.1, [-0.5, -0.05]).of(Metal::DarkSteel)));
    let at = raised(stack.at, y);
    let wheel = model.add(Role::Fingers(id), at, wheel).called(Member::Wheel).facing(bearing).scaled(FOOT_SCALE);
    let lifted = lift.as_ref().map(|joint| crate::geometry::Pose::lifted(joint.rate * joint.movement.most));
    let wheel = wheel.jointed([finger_turn(plan, id)]).jointed(lift).moving(lifted).joint_id(JointAxis::Turn);
    model.push(wheel, Fit::Pinned, shaft).through([9.0, 8.0], [9.0, 8.0]);
    if lifted.is_some() {
        model.push(shaft.free_to(JointAxis::Lift), Fit::Pinned, wheel.free_to(JointAxis::Lift));
    }
    wheel
}

/// That wheel, and a pinion at the bearing that turns once in each giving off.
/// Where the shaft must swing back, the pinion lacks its tenth tooth, and a spring does it.
pub fn finger_wheels(model: &mut ModelBuilder, plan: &Plan, id: StackId, bearing: f64) -> JointId {
    let (stack, role) = (&plan.floor.stacks[id], Role::Fingers(id));
    let (foot, hand) = (shaft_foot(plan, id), stack.hand.sign());
    let wheel = foot_wheel(model, plan, id, bearing);
    let given = TimedTravel::from(Travel::at(role, 0, JointAxis::Turn).times(-1.0)).round_in(30);
    let (arc, y) = (foot_arc(plan, id).map(|_| [-4, 4]), [0.0, (SOFFIT - 0.15 - foot - 0.3) / FOOT_SCALE]);
    let pinion = vec![Form::Gear { teeth: 10, phase: PI + TAU / 20.0, arc, bore: 0.2, y }.of(Metal::Steel)];
    let at = raised(stack.at + polar(bearing, finger_pinion_distance(plan, id)), foot + 0.3);
    let pinion = model.add(role, at, pinion).called(Member::Wheel).facing(bearing).scaled(FOOT_SCALE);
    let rate = f64::from(hand) * TAU / 10.0;
    let pinion = pinion.jointed([given.by(JointAxis::Turn, rate).from(9.0 * rate)]).joint_id(JointAxis::Turn);
    model.push(pinion, Fit::Meshed, wheel).holding().through([-9.0, -8.0], [9.0, 8.0]);
    pinion
}

/// By a spindle from the bank, and a pinion.
pub fn turn_fingers(builder: &mut GeometryBuilder, order: OrderId, stack: StackId) {
    let (plan, at) = (builder.plan, builder.plan.floor.stacks[stack].at);
    let (distance, foot) = (finger_pinion_distance(plan, stack), shaft_foot(plan, stack));
    let claims = |bearing: &f64| {
        let at = at + polar(*bearing, distance);
        let spindle = Claim::bar(raised(at, foot), raised(at, foot + 2.0 * DOWN.y), 0.34);
        vec![spindle, Claim::bar(raised(at, foot), raised(at, SOFFIT), 0.26)]
    };
    let Some(bearing) = builder.first_clear(round_from(FRAC_PI_2, 24), |_| false, claims) else {
        return builder
            .leave_out(Role::Fingers(stack), "there is no room under the bed for the pinion that turns them");
    };
    let pinion = finger_wheels(&mut builder.model, plan, stack, bearing);
    let port = builder.spindle(pinion, Gauge::Stout, raised(at + polar(bearing, distance), foot + 0.35), &[DOWN * 1.3]);
    builder.cam_job(order, Beat::Turn, &[], port);
}

fn lock(builder: &mut GeometryBuilder, stack: StackId) {
    let Some(bar) = builder.model.bodies.joint_id(Role::Lock(stack), 0, JointAxis::Slide) else { return };
    let (at, bearing) = bar_foot(&builder.model, bar);
    if let Some(port) = sliding_port(builder, bar, at, bearing) {
        let line = builder.bank.any(Role::Lock(stack), &unlocks(builder.plan, stack));
        builder.cam_job(line, Beat::Unlock, &[Beat::Lock], port);
    }
}
