//! Under the bed: where the cams' work comes to each axis, bridge, pawl and carriage.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::axes::{finger_turn, shaft_foot, swings_back};
use crate::geometry::devices::carriage::CarriageAxes;
use crate::geometry::heights::{FOOT, SOFFIT};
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
/// The length of a rod that goes straight down, before the router takes it on.
pub const DOWN: DVec3 = DVec3::new(0.0, -1.3, 0.0);
const BOTH: [Sense; 2] = [Sense::On, Sense::Back];

/// `turn` builds what turns the fingers of a stack, for the order that has it give off.
pub fn add(builder: &mut GeometryBuilder, turn: fn(&mut GeometryBuilder, OrderId, StackId)) {
    let plan = builder.plan;
    let mill = || plan.floor.stacks.keys().filter(|&stack| !plan.is_in_store(stack));
    // What cannot choose its place goes first.
    plan.floor.bridges.keys().for_each(|bridge| lifter(builder, bridge));
    mill().filter(|&stack| plan.floor.bridge_of(stack).is_none()).for_each(|stack| drop_fingers(builder, stack));
    plan.floor.carriages.keys().for_each(|index| carriage(builder, index));
    mill().for_each(|stack| lock(builder, stack));
    for order in plan.linkage.orders.keys() {
        match plan.linkage.orders[order].stud {
            Stud::Pawl { axis, cage, sense } => pawl(builder, order, (axis, cage), sense),
            Stud::Give(stack) => {
                let first = plan.floor.bridge_of(stack).map_or(stack, |bridge| plan.floor.bridges[bridge].pinions[0]);
                builder.model.unit = Subassembly::Foot(first);
                turn(builder, order, stack);
            }
            _ => {}
        }
    }
}

/// Bearings all round, nearest to `first` first.
pub fn round_from(first: f64, count: i32) -> impl Iterator<Item = f64> + Clone {
    (0..count / 2).flat_map(|step| [step, -1 - step]).map(move |step| first + f64::from(step) * TAU / f64::from(count))
}

pub fn level(bearing: f64, length: f64) -> DVec3 {
    raised(polar(bearing, length), 0.0)
}

/// The leads that a bar sliding along a bearing can have: out one way or the other, and then down.
pub fn ways_down(bearing: f64, travel: f64) -> impl Iterator<Item = [DVec3; 2]> + Clone {
    let lengths = [0.0, 0.4, 0.9, 1.6]
        .into_iter()
        .flat_map(move |more| [-1.0, 1.0].map(|way| way * (0.3 + 2.0 * travel.abs() + more)));
    lengths.map(move |length| [level(bearing, length), DOWN])
}

/// A port at the foot of a bar that slides.
fn sliding_port(builder: &mut GeometryBuilder, bar: JointId, at: DVec3, bearing: f64) -> Option<Port> {
    let travel = builder.model.bodies.joint(bar).rate;
    let claims = |legs: &[DVec3; 2]| lead_claims(&walk(at, legs), Gauge::Stout, Some(travel));
    let Some(legs) = builder.first_clear(ways_down(bearing, travel), |body| body.id == bar.body, claims) else {
        builder.leave_out(builder.model.bodies[bar.body].role, "there is no room under the bed for its bell crank");
        return None;
    };
    Some(builder.rod(bar, Gauge::Stout, at, &legs))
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
    // A sector has two rods, for its two heights.
    let ears: Vec<DVec2> = (0..raising.len()).map(|ear| DVec2::Y * ear as f64 * 1.1).collect();
    let shafts = whole.pinions.iter().map(|&pinions| plan.floor.stacks[pinions].at - at);
    let mut yoke = vec![Form::round(DVec2::ZERO, 0.24, [-0.2, 0.04]).of(Metal::Bronze)];
    let ends = shafts.skip(1).chain(ears[1..].iter().copied());
    yoke.extend(ends.map(|end| Form::arm(DVec2::ZERO, end, [0.4, 0.36], [-0.16, 0.02]).of(Metal::Bronze)));
    let rising = TimedTravel::from(Travel::of(role)).up_to(whole.full_height());
    let yoke = builder.model.add(role, raised(at, y), yoke).moved(JointAxis::Lift, DROP, &rising);
    for &pinions in &whole.pinions {
        let shaft = builder
            .model
            .bodies
            .joint_id(Role::Spindle(pinions), 0, JointAxis::Lift)
            .expect("a bridge that is ordered can rise");
        builder.model.push(yoke, Fit::Pinned, shaft);
    }
    for (order, ear) in raising.into_iter().zip(ears) {
        let port = builder.rod(yoke, Gauge::Stout, raised(at + ear, y - 0.1), &[DOWN * (0.6 + 0.4 * rising.most)]);
        let Stud::Gear(_, height) = plan.linkage.orders[order].stud else { continue };
        builder.cam_job(order, Beat::Gear, &[Beat::Free, Beat::Ungear], port).reach = Some(height.into());
    }
}

fn drop_fingers(builder: &mut GeometryBuilder, stack: StackId) {
    if let Some(shaft) = builder.model.bodies.joint_id(Role::Spindle(stack), 0, JointAxis::Lift) {
        let port = builder.rod(shaft, Gauge::Stout, raised(builder.plan.floor.stacks[stack].at, FOOT + 0.02), &[DOWN]);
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

/// A wheel on the foot of the fingers' shaft, to be driven from a bearing.
pub fn foot_wheel(model: &mut ModelBuilder, plan: &Plan, id: StackId, bearing: f64) -> JointId {
    let (stack, arc) = (&plan.floor.stacks[id], foot_arc(plan, id));
    let shaft =
        model.bodies.joint_id(Role::Spindle(id), 0, JointAxis::Turn).expect("an axis that gives off has fingers");
    let lift = model.bodies[shaft.body].joint(JointAxis::Lift).cloned();
    let mut wheel =
        vec![Form::Gear { teeth: stack.teeth, phase: 0.0, arc, bore: 0.3, y: [0.0, 0.7] }.of(Metal::Bronze)];
    let is_sprung = arc.is_some() && !plan.has_cam_stack();
    wheel.extend(is_sprung.then(|| Form::round(DVec2::ZERO, 1.1, [-0.5, -0.05]).of(Metal::BluedSteel)));
    let at = raised(stack.at, shaft_foot(plan, id) + 0.42);
    let wheel = model.add(Role::Fingers(id), at, wheel).called(Member::Wheel).facing(bearing).scaled(FOOT_SCALE);
    let lifted = lift.as_ref().map(|joint| crate::geometry::Pose::lifted(joint.rate * joint.movement.most));
    let wheel = wheel.jointed([finger_turn(plan, id)]).jointed(lift).moving(lifted).joint_id(JointAxis::Turn);
    model.push(wheel, Fit::Pinned, shaft);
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
    model.push(pinion, Fit::Meshed, wheel).holding();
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

/// The foot of an upright bar that is its body's one piece, and the bearing along which it slides.
pub fn bar_foot(model: &Model, bar: JointId) -> (DVec3, f64) {
    let body = &model.bodies[bar.body];
    let (low, high) = model.shapes[body.shape].bounds;
    (body.at + body.attitude * low.midpoint(high).with_y(low.y + 0.12), (body.attitude * DVec3::X).xz().to_angle())
}

fn lock(builder: &mut GeometryBuilder, stack: StackId) {
    let Some(bar) = builder.model.bodies.joint_id(Role::Lock(stack), 0, JointAxis::Slide) else { return };
    let (at, bearing) = bar_foot(&builder.model, bar);
    if let Some(port) = sliding_port(builder, bar, at, bearing) {
        let line = builder.bank.any(Role::Lock(stack), &unlocks(builder.plan, stack));
        builder.cam_job(line, Beat::Unlock, &[Beat::Lock], port);
    }
}

/// The room that an upright bar takes as it slides, from under the bed to `top`.
pub fn upright_claim(ends: [DVec2; 2], radius: f64, top: f64) -> Claim {
    Claim::of(Footprint { core: ends.into(), radius, y: [FOOT - 0.2, top] })
}

/// The bearings round an axis at which a bar would not stand before its numerals or its name plate.
pub fn out_of_sight(plan: &Plan, axis: StackId) -> impl Iterator<Item = f64> + Clone + use<> {
    let facing = plan.floor.stacks[axis].facing;
    round_from(facing + PI, 120).filter(move |bearing| (bearing - facing).cos() < 0.66)
}

/// It comes at its wheel aslant, so that it enters the teeth and pushes one on in a single stroke.
fn pawl(builder: &mut GeometryBuilder, order: OrderId, (axis, cage): (StackId, usize), sense: Sense) {
    let (plan, role, stroke) = (builder.plan, Role::Pawl(axis), 0.4);
    let stack = &plan.floor.stacks[axis];
    let (y, rim) = (stack.rings[0].level + cage as f64 * CAGE, tip_radius(stack.teeth));
    let aslant = PI - 0.9 * f64::from(stack.hand.sign() * sense.sign());
    let post = |bearing: f64| stack.at + polar(bearing, rim + 0.08) - polar(bearing + aslant, 0.62);
    let claims = |&(bearing, legs): &(f64, [DVec3; 2])| {
        let mut claims = lead_claims(&walk(raised(post(bearing), FOOT), &legs), Gauge::Stout, Some(stroke));
        claims.push(upright_claim(
            [0.0, 0.62 + stroke].map(|far| post(bearing) + polar(bearing + aslant, far)),
            0.1,
            y + FACE,
        ));
        claims
    };
    let choices = out_of_sight(plan, axis)
        .flat_map(|bearing| ways_down(bearing + aslant, stroke).map(move |legs| (bearing, legs)));
    let Some((bearing, legs)) = builder.first_clear(choices, |body| body.role == Role::Gear(axis), claims) else {
        return builder.leave_out(role, "there is no room for it beside its wheel");
    };
    builder.model.unit = Subassembly::Calculating;
    let pieces = vec![
        Form::arm(DVec2::ZERO, (0.6, 0.0), [0.2, 0.05], [y + 0.06, y + FACE - 0.06]).of(Metal::BluedSteel),
        Form::round(DVec2::ZERO, 0.08, [FOOT - 0.1, y + FACE]).of(Metal::Steel),
    ];
    let pushing = Travel::of(role).and(caught(&[order])).into();
    let pawl = builder.model.add(role, raised(post(bearing), 0.0), pieces).facing(bearing + aslant).moved(
        JointAxis::Slide,
        stroke,
        &pushing,
    );
    let wheel = builder.model.bodies.joint_id(Role::Gear(axis), cage, JointAxis::Turn).expect("a pawl has a wheel");
    builder.model.push(pawl, Fit::Meshed, wheel);
    let port = builder.rod(pawl, Gauge::Stout, raised(post(bearing), FOOT), &legs);
    builder.cam_job(order, Beat::Last, &[Beat::Free, Beat::Lock], port);
}

fn carriage(builder: &mut GeometryBuilder, index: CarriageId) {
    let (plan, role) = (builder.plan, |part| Role::Carriage(index, part));
    let carrying = carries(plan, index, &BOTH);
    if carrying.is_empty() {
        return;
    }
    builder.model.unit = Subassembly::Foot(plan.floor.carriages[index].axis);
    let line = builder.bank.any(role(CarriagePart::Post), &carrying);
    let post =
        builder.model.bodies.joint_id(role(CarriagePart::Post), 0, JointAxis::Lift).expect("every carriage has a post");
    let port = builder.rod(post, Gauge::Stout, bar_foot(&builder.model, post).0, &[DOWN]);
    builder.cam_job(line, Beat::Lift, &[Beat::Lower], port);

    let worked = |model: &Model, part, member| -> Body {
        model
            .bodies
            .of_role(role(part))
            .find(|body| body.member == Some(member))
            .expect("every carriage of its kind has one")
            .clone()
    };
    if plan.carriage == CarriageKind::Sequential {
        return ratchet(builder, index, &worked(&builder.model, CarriagePart::Arm, Member::Spindle));
    }
    tiller(builder, index, &worked(&builder.model, CarriagePart::Sector, Member::Spindle));
    let keeper = worked(&builder.model, CarriagePart::MovableWire, Member::Bar).joint_id(JointAxis::Slide);
    let (at, bearing) = bar_foot(&builder.model, keeper);
    if let Some(port) = sliding_port(builder, keeper, at, bearing) {
        builder.cam_job(line, Beat::Free, &[Beat::Reset], port);
    }
}

/// For adding and for subtracting: a place at `radius` from a post, and a lead along the tangent there.
fn tangent(builder: &mut GeometryBuilder, post: &Body, radius: f64, travel: f64) -> Option<(f64, DVec3, [DVec3; 2])> {
    let at = |bearing: f64| post.at.with_y(FOOT + 0.12) + level(bearing, radius);
    let choices = round_from(0.0, 16)
        .flat_map(|bearing| ways_down(bearing + FRAC_PI_2, travel).map(move |legs| (bearing, at(bearing), legs)));
    let claims = |(_, at, legs): &(f64, DVec3, [DVec3; 2])| {
        let swept = Claim::of(Footprint { core: vec![at.xz()], radius: travel + 0.12, y: [at.y - 0.15, at.y + 0.15] });
        [lead_claims(&walk(*at, legs), Gauge::Stout, Some(travel)), vec![swept]].concat()
    };
    let found = builder.first_clear(choices, |body| body.role == post.role && body.at.xz() == post.at.xz(), claims);
    found.is_none().then(|| builder.leave_out(post.role, "there is no room under the bed for what turns it"));
    found
}

/// An arm at the foot of the sectors' post for each way that it is rocked.
fn tiller(builder: &mut GeometryBuilder, index: CarriageId, post: &Body) {
    let setting = CarriageAxes::of(builder.plan, index);
    for sense in BOTH {
        let Some(&order) = carries(builder.plan, index, &[sense]).first() else { continue };
        let Some((bearing, at, legs)) = tangent(builder, post, 0.62, 0.25) else { continue };
        let arm = vec![Form::arm((0.15, 0.0), (0.62, 0.0), [0.12, 0.24], [-0.1, 0.1]).of(Metal::Bronze)];
        let arm = builder.model.add(post.role, post.at.with_y(at.y), arm).called(Member::BellCrank).facing(bearing);
        let arm = arm.jointed(post.joints.clone()).joint_id(JointAxis::Turn);
        builder.model.push(arm, Fit::Pinned, post.joint_id(JointAxis::Turn));
        let port = builder.rod(arm, Gauge::Stout, at, &legs);
        let port = if sense == Sense::On { port } else { port.reversed() };
        builder.cam_job(order, Beat::Carry, &[Beat::Reset], port).movement =
            setting.stroke(&[sense], [Cam::Carry, Cam::Reset]).into();
    }
}

/// A ratchet wheel at the foot of the spiral arms' shaft, with a pawl for each way that it is turned.
fn ratchet(builder: &mut GeometryBuilder, index: CarriageId, shaft: &Body) {
    let plan = builder.plan;
    let step = CarriageAxes::of(plan, index).arm_step();
    let teeth = (TAU / step.abs()).round() as u8;
    let size = 0.44 / pitch_radius(teeth);
    let wheel = vec![Form::gear(teeth, [0.0, 0.8 / size]).of(Metal::Bronze)];
    let wheel = builder.model.add(shaft.role, shaft.at.with_y(FOOT + 0.04), wheel).called(Member::Wheel).scaled(size);
    let wheel = wheel.jointed(shaft.joints.clone()).moving(shaft.poses.clone()).joint_id(JointAxis::Turn);
    builder.model.push(wheel, Fit::Pinned, shaft.joint_id(JointAxis::Turn));
    for sense in BOTH {
        let Some(&order) = carries(plan, index, &[sense]).first() else { continue };
        if sense == Sense::Back {
            builder.model.push(shaft.joint_id(JointAxis::Lift), Fit::Pinned, wheel.free_to(JointAxis::Lift));
            let port =
                builder.rod(shaft.joint_id(JointAxis::Lift), Gauge::Stout, shaft.at.with_y(FOOT + 0.02), &[DOWN * 1.5]);
            builder.bank.lines[LineId::from(order)].outlet = Some(port);
        }
        let Some((bearing, at, legs)) = tangent(builder, shaft, 0.66, 0.2) else { continue };
        let pawl = vec![
            Form::outline([(0.1, -0.15), (0.1, 0.15), (-0.24, 0.0)].map(DVec2::from), [-0.1, 0.1])
                .of(Metal::BluedSteel),
        ];
        let pushing = Beat::Carry.repeated(plan);
        let pushing = TimedTravel { travel: caught(&[order]).and(pushing.travel.clone()), ..pushing };
        let rate = 0.2 * step.signum() * f64::from(sense.sign());
        let pawl = builder.model.add(shaft.role, at, pawl).called(Member::Nose).facing(bearing).moved(
            JointAxis::Draw,
            rate,
            &pushing,
        );
        builder.model.push(pawl, Fit::Meshed, wheel).holding();
        let port = builder.rod(pawl, Gauge::Stout, at, &legs);
        builder.cam_job(order, Beat::Carry, &[], port);
    }
}

/// A nose against the first spiral arms' ratchet, which keeps their clutch in while they have further to go.
pub fn sweep_feeler(builder: &mut GeometryBuilder) -> Option<Port> {
    let is_ratchet =
        |body: &&Body| body.member == Some(Member::Wheel) && matches!(body.role, Role::Carriage(_, CarriagePart::Arm));
    let wheel = builder.model.bodies.iter().find(is_ratchet)?.clone();
    let (bearing, at, legs) = tangent(builder, &wheel, 0.6, 0.2)?;
    let (role, nose) =
        (Role::Clutch(Camshaft::Sweep), vec![Form::slab(0.16, [-0.08, 0.08], 0.1).of(Metal::BluedSteel)]);
    builder.model.unit = wheel.unit;
    let nose = builder.model.add(role, at, nose).called(Member::Nose).facing(bearing).moved(
        JointAxis::Draw,
        0.2,
        &Travel::of(role).into(),
    );
    builder.model.push(wheel.joint_id(JointAxis::Turn), Fit::Meshed, nose).holding();
    Some(builder.rod(nose, Gauge::Fine, at, &legs))
}
