//! Under the bed: where the cams' work comes to each axis, bridge, pawl and carriage.
//!
//! ```text
//!      ║ ║ pinions' shafts        ║ an axis's shaft
//!      ╚╦╝ lifter                ═╬═▐▌ its wheel, and the pinion that turns it
//!       │                         │  ║
//! ```

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, Vec3Swizzles};

use super::halving_lever::{halving_lever, under_a_shaft};
use super::leads::{DOWN, FOOT_INSET, ROD_INSET, bar_foot, down_from, round_from, sliding_port};
use super::{carriage_feet, pawls, spiral_feet};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::shafts::{finger_turn, shaft_foot, swings_back};
use crate::geometry::heights::{OVER_HARNESS, SOFFIT};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, SPINDLE_ROOM};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::{Beat, orders, turns_shaft, unlocks};
use crate::geometry::{JointId, ModelBuilder, Pose, TimedTravel, raised};
use crate::plan::barrels::Stud;
use crate::plan::dimensions::{DROP, WHEEL_TEETH, pitch_radius, polar};
use crate::plan::floor::WheelSet;
use crate::plan::{BridgeId, JointAxis, Member, Plan, Role, SpiralPart, StackId};

/// The size of the wheels that turn an axis's fingers, beside those above the bed.
pub const FOOT_SCALE: f64 = 0.4;
/// A pinion makes one turn in each giving off.
const PINION_TEETH: u8 = 10;
/// From the foot of a shaft to its wheel, and to the pinion beside it.
const WHEEL_UP: f64 = 0.42;
const PINION_UP: f64 = 0.3;

pub fn add(builder: &mut GeometryBuilder) {
    let plan = builder.plan;
    let mill = || plan.floor.stacks.keys().filter(|&stack| !plan.floor.is_in_store(stack));
    // What cannot choose its place goes first.
    let is_long = |bridge: &BridgeId| plan.floor.bridges[*bridge].full_height() > 1 && !plan.is_direct();
    for bridge in plan.floor.bridges.keys().filter(|bridge| !is_long(bridge)) {
        lifter(builder, bridge);
    }
    let axes = || mill().filter(|&stack| plan.floor.bridge_of(stack).is_none());
    let has_two_sets = |axis: &StackId| plan.floor.stacks[*axis].set != WheelSet::Only;
    for axis in axes().filter(|axis| !has_two_sets(axis)) {
        drop_fingers(builder, axis);
    }
    for carriage in plan.floor.carriages.keys() {
        carriage_feet::add(builder, carriage);
    }
    for spiral in plan.floor.spirals.keys() {
        spiral_feet::add(builder, spiral);
    }
    for axis in axes().filter(has_two_sets) {
        drop_fingers(builder, axis);
    }
    for bridge in plan.floor.bridges.keys().filter(is_long) {
        lifter(builder, bridge);
    }
    for stack in mill() {
        lock(builder, stack);
    }
    for (order, whole) in plan.linkage.orders.iter_enumerated() {
        match whole.stud {
            Stud::Pawl { axis, cage, sense } => pawls::add(builder, order, (axis, cage), sense),
            // A direct drive turns them by racks.
            Stud::Give(stack) if !plan.is_direct() && turns_shaft(plan, plan.floor.axis_of(stack))[0] == order => {
                turn_fingers(builder, plan.floor.axis_of(stack));
            }
            _ => {}
        }
    }
}

fn lifter(builder: &mut GeometryBuilder, bridge: BridgeId) {
    const HUB: [f64; 2] = [-0.2, 0.04];
    const HUB_RADIUS: f64 = 0.24;
    /// An arm to another shaft: its width at the hub and at that shaft, and its two faces.
    const ARM_WIDTHS: [f64; 2] = [0.4, 0.36];
    const ARM_FACES: [f64; 2] = [-0.16, 0.02];
    let plan = builder.plan;
    let role = Role::Lifter(bridge);
    let whole = &plan.floor.bridges[bridge];
    let raising = orders(plan, |stud| matches!(stud, Stud::Gear(own, _) if own == bridge));
    if raising.is_empty() {
        return;
    }
    builder.model.unit = Subassembly::Foot(whole.pinions[0]);
    let shafts: Vec<Role> = match whole.spiral {
        Some(spiral) => vec![Role::Spiral(spiral, SpiralPart::Shaft)],
        None => whole.pinions.iter().copied().map(Role::Spindle).collect(),
    };
    let lift_of = |&shaft: &Role| builder.model.bodies.joint_id(shaft, 0, JointAxis::Lift);
    let shafts: Vec<JointId> =
        shafts.iter().map(lift_of).collect::<Option<_>>().expect("a bridge that is ordered can rise");
    let places: Vec<DVec2> = shafts.iter().map(|shaft| builder.model.bodies[shaft.body].at.xz()).collect();
    let at = raised(places[0], shaft_foot(plan, whole.pinions[0]));
    let arm = |&place: &DVec2| Form::arm(DVec2::ZERO, place - places[0], ARM_WIDTHS, ARM_FACES);
    let forms = [Form::round(DVec2::ZERO, HUB_RADIUS, HUB)].into_iter().chain(places[1..].iter().map(arm));
    let rising = TimedTravel::from(Travel::of(role)).up_to(whole.full_height());
    let yoke = builder.model.add(role, at, forms.map(|form| form.of(Metal::Bronze)).collect());
    let yoke = yoke.moved(JointAxis::Lift, DROP * plan.floor.cage.squash(), &rising);
    for shaft in shafts {
        builder.model.push(yoke, Fit::Pinned, shaft).through([0.0, 1.0], [0.0, 1.0]);
    }
    // From a bank, a bridge that has two heights has a rod for each. A cam of its own can give it either.
    let ports = match whole.full_height() > 1 && !plan.is_direct() {
        true => halving_lever(builder, yoke, at.with_y(at.y + HUB[0]), raising.len()),
        false => vec![
            builder.rod(yoke, Gauge::Stout, at.with_y(at.y + HUB[0] / 2.0), &[down_from(plan, at.y)]);
            raising.len()
        ],
    };
    for (order, port) in raising.into_iter().zip(ports) {
        let Stud::Gear(_, height) = plan.linkage.orders[order].stud else { continue };
        builder.cam_job(order, Beat::Gear, &[Beat::Free, Beat::Ungear], port).reach = Some(height.into());
    }
}

fn drop_fingers(builder: &mut GeometryBuilder, stack: StackId) {
    let plan = builder.plan;
    let Some(shaft) = builder.model.bodies.joint_id(Role::Spindle(stack), 0, JointAxis::Lift) else { return };
    let foot = raised(plan.floor.stacks[stack].at, shaft_foot(plan, stack) + FOOT_INSET);
    let giving = turns_shaft(plan, stack);
    if plan.floor.stacks[stack].set == WheelSet::Only {
        let port = builder.rod(shaft, Gauge::Stout, foot, &[down_from(plan, foot.y)]);
        builder.cam_job(giving[0], Beat::Unlock, &[Beat::Free, Beat::Lock], port).part.0 = Role::Fingers(stack);
        return;
    }
    builder.model.unit = Subassembly::Foot(stack);
    for (port, &order) in
        under_a_shaft(builder, Role::Fingers(stack), shaft, foot, giving.len()).into_iter().zip(&giving)
    {
        let Stud::Give(set) = plan.linkage.orders[order].stud else { continue };
        let job = builder.cam_job(order, Beat::Unlock, &[Beat::Free, Beat::Lock], port);
        job.part.0 = Role::Fingers(set);
        job.reach = Some(plan.floor.finger_depth(set).into());
    }
}

/// How far from a stack's axis the pinion stands that turns its fingers.
pub fn finger_pinion_distance(plan: &Plan, stack: StackId) -> f64 {
    FOOT_SCALE * (pitch_radius(plan.floor.stacks[stack].teeth) + pitch_radius(PINION_TEETH))
}

/// The teeth that a wheel on a shaft's foot needs. One that swings back is a sector.
fn foot_arc(plan: &Plan, id: StackId) -> Option<[i32; 2]> {
    swings_back(plan, id).then_some(if plan.floor.stacks[id].hand.sign() > 0 { [-1, 10] } else { [-10, 1] })
}

/// A wheel at some height on the fingers' shaft, to be driven from a bearing.
pub fn wheel_on_shaft(model: &mut ModelBuilder, plan: &Plan, id: StackId, bearing: f64, y: f64) -> JointId {
    /// The case of the spring that swings a sector back, before it is scaled.
    const SPRING_CASE: [f64; 2] = [-0.5, 0.02];
    const SPRING_CASE_RADIUS: f64 = 1.1;
    /// Of the wheel, also before it is scaled.
    const BORE: f64 = 0.3;
    const FACE: f64 = 0.7;
    let stack = &plan.floor.stacks[id];
    let arc = foot_arc(plan, id);
    let shaft =
        model.bodies.joint_id(Role::Spindle(id), 0, JointAxis::Turn).expect("an axis that gives off has fingers");
    let lift = model.bodies[shaft.body].joint(JointAxis::Lift).cloned();
    let mut pieces =
        vec![Form::Gear { teeth: stack.teeth, phase: 0.0, arc, bore: BORE, y: [0.0, FACE] }.of(Metal::Bronze)];
    if arc.is_some() && !plan.is_direct() {
        pieces.push(Form::round(DVec2::ZERO, SPRING_CASE_RADIUS, SPRING_CASE).of(Metal::DarkSteel));
    }
    let lifted = lift.as_ref().map(|joint| Pose::lifted(joint.rate * joint.movement.most));
    let wheel = model.add(Role::Fingers(id), raised(stack.at, y), pieces).called(Member::Wheel).facing(bearing);
    let wheel = wheel
        .scaled(FOOT_SCALE)
        .jointed([finger_turn(plan, id)])
        .jointed(lift)
        .moving(lifted)
        .joint_id(JointAxis::Turn);
    model.push(wheel, Fit::Pinned, shaft).through([9.0, 8.0], [9.0, 8.0]);
    if lifted.is_some() {
        model.push(shaft.free_to(JointAxis::Lift), Fit::Pinned, wheel.free_to(JointAxis::Lift));
    }
    wheel
}

/// That wheel, and a pinion at the bearing, whose arbor turns in the bed.
/// Where the shaft must swing back, the pinion lacks its tenth tooth, and a spring does it.
pub fn finger_wheels(model: &mut ModelBuilder, plan: &Plan, id: StackId, bearing: f64) -> JointId {
    /// Before they are scaled.
    const BORE: f64 = 0.2;
    const ARBOR_RADIUS: f64 = 0.26;
    /// How far the teeth stop short of the bed, and how far the arbor goes into it.
    const UNDER_BED: f64 = 0.15;
    const INTO_BED: f64 = 0.3;
    let role = Role::Fingers(id);
    let stack = &plan.floor.stacks[id];
    let foot = shaft_foot(plan, id);
    let wheel = wheel_on_shaft(model, plan, id, bearing, foot + WHEEL_UP);
    let up_to = |y: f64| [0.0, (y - foot - PINION_UP) / FOOT_SCALE];
    let arc = foot_arc(plan, id).map(|_| [-4, 4]);
    let phase = PI + PI / f64::from(PINION_TEETH);
    let pieces = vec![
        Form::Gear { teeth: PINION_TEETH, phase, arc, bore: BORE, y: up_to(SOFFIT - UNDER_BED) }.of(Metal::Steel),
        Form::post(DVec2::ZERO, ARBOR_RADIUS, up_to(SOFFIT + INTO_BED)).of(Metal::Steel),
    ];
    let at = raised(stack.at + polar(bearing, finger_pinion_distance(plan, id)), foot + PINION_UP);
    let rate = f64::from(stack.hand.sign()) * TAU / f64::from(PINION_TEETH);
    let given = TimedTravel::from(Travel::at(role, 0, JointAxis::Turn).times(-1.0)).round_in(WHEEL_TEETH);
    let pinion = model.add(role, at, pieces).called(Member::Wheel).facing(bearing).scaled(FOOT_SCALE);
    let pinion = pinion.jointed([given.by(JointAxis::Turn, rate).from(9.0 * rate)]).joint_id(JointAxis::Turn);
    model.push(pinion, Fit::Meshed, wheel).holding().through([-9.0, -8.0], [9.0, 8.0]);
    pinion
}

/// By a spindle from the bank, and a pinion.
fn turn_fingers(builder: &mut GeometryBuilder, stack: StackId) {
    /// The radius of the room kept for the pinion.
    const PINION_ROOM: f64 = 0.26;
    let plan = builder.plan;
    let foot = shaft_foot(plan, stack);
    let at = |bearing: f64| plan.floor.stacks[stack].at + polar(bearing, finger_pinion_distance(plan, stack));
    let claims = |&bearing: &f64| {
        let [bottom, middle, top] = [OVER_HARNESS, foot, SOFFIT].map(|y| raised(at(bearing), y));
        vec![Claim::bar(bottom, middle, SPINDLE_ROOM), Claim::bar(middle, top, PINION_ROOM)]
    };
    let Some(bearing) = builder.first_clear(round_from(FRAC_PI_2, 24), |_| false, claims) else {
        return builder
            .leave_out(Role::Fingers(stack), "there is no room under the bed for the pinion that turns them");
    };
    let first = plan.floor.bridge_of(stack).map_or(stack, |bridge| plan.floor.bridges[bridge].pinions[0]);
    builder.model.unit = Subassembly::Foot(first);
    let pinion = finger_wheels(&mut builder.model, plan, stack, bearing);
    let port = builder.spindle(pinion, Gauge::Stout, raised(at(bearing), foot + PINION_UP + ROD_INSET), &[DOWN]);
    let line = builder.bank.any(Role::Fingers(stack), &turns_shaft(plan, stack));
    builder.cam_job(line, Beat::Turn, &[], port);
}

fn lock(builder: &mut GeometryBuilder, stack: StackId) {
    let Some(bar) = builder.model.bodies.joint_id(Role::Lock(stack), 0, JointAxis::Slide) else { return };
    let (at, bearing) = bar_foot(&builder.model, bar);
    if let Some(port) = sliding_port(builder, bar, at, bearing) {
        let line = builder.bank.any(Role::Lock(stack), &unlocks(builder.plan, stack));
        builder.cam_job(line, Beat::Unlock, &[Beat::Lock], port);
    }
}
