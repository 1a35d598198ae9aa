//! Under each carriage: what lifts its post, and what turns its sectors or its spiral arms.
//!
//! ```text
//!    tiller                       ratchet
//!      ◎  the sectors' post        ✱◁──  pawl, and its rod
//!      │                        the spiral arms' shaft
//!      ○──── rod
//! ```

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::halving_lever::under_a_shaft;
use super::leads::{FOOT_INSET, bar_foot, down_from, level, round_from, sliding_port, ways_down};
use super::ratchets::{Pawl, Ratchet};
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::carriage::CarriageAxes;
use crate::geometry::heights::FOOT;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, Port, lead_claims, walk};
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Fitting;
use crate::geometry::timing::{Beat, carries, caught};
use crate::geometry::{Body, JointId, Model, TimedTravel};
use crate::plan::dimensions::polar;
use crate::plan::drive::{Cam, Camshaft};
use crate::plan::{CarriageId, CarriageKind, CarriagePart, JointAxis, Member, Role, Sense};

const BOTH: [Sense; 2] = [Sense::On, Sense::Back];
const TILLER: f64 = 0.62;
const RATCHET_FACE: f64 = 0.8;
const TILLER_HEIGHT: f64 = FOOT + 0.12;

pub fn add(builder: &mut GeometryBuilder, index: CarriageId) {
    let plan = builder.plan;
    let role = |part| Role::Carriage(index, part);
    let carrying = carries(plan, index, &BOTH);
    if carrying.is_empty() {
        return;
    }
    builder.model.unit = Subassembly::Foot(plan.floor.carriages[index].axis);
    let line = builder.bank.any(role(CarriagePart::Post), &carrying);
    let post =
        builder.model.bodies.joint_id(role(CarriagePart::Post), 0, JointAxis::Lift).expect("every carriage has a post");
    let port = builder.rod(post, Gauge::Stout, bar_foot(&builder.model, post).0, &[down_from(plan, FOOT)]);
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

/// For adding and for subtracting: a place at `radius` from a post, and a lead along the tangent there. It keeps
/// away from a bearing that is `taken`.
fn tangent(
    builder: &mut GeometryBuilder,
    post: &Body,
    [radius, travel]: [f64; 2],
    taken: Option<f64>,
) -> Option<(f64, DVec3, [DVec3; 2])> {
    /// In radians. Any nearer, and the two rods' clevises would meet.
    const LEAST_APART: f64 = 1.0;
    /// The room kept round the path of a tiller's pin, and over and under its middle.
    const PIN_ROOM: f64 = 0.12;
    const HALF_PIN_ROOM: f64 = 0.15;
    let plan = builder.plan;
    let at = |bearing: f64| post.at.with_y(TILLER_HEIGHT) + level(bearing, radius);
    let choices = round_from(0.0, 16)
        .filter(|bearing| taken.is_none_or(|taken| (bearing - taken).cos() < LEAST_APART.cos()))
        .flat_map(|bearing| ways_down(plan, bearing + FRAC_PI_2, travel).map(move |legs| (bearing, at(bearing), legs)));
    let claims = |(_, at, legs): &(f64, DVec3, [DVec3; 2])| {
        let swept = Claim::of(Footprint {
            core: vec![at.xz()],
            radius: travel + PIN_ROOM,
            y: [at.y - HALF_PIN_ROOM, at.y + HALF_PIN_ROOM],
        });
        [lead_claims(&walk(*at, legs), Gauge::Stout, Some(travel)), vec![swept]].concat()
    };
    let found = builder.first_clear(choices, |body| body.role == post.role && body.at.xz() == post.at.xz(), claims);
    if found.is_none() {
        builder.leave_out(post.role, "there is no room under the bed for what turns it");
    }
    found
}

/// An arm at the foot of the sectors' post for each way that it is rocked.
fn tiller(builder: &mut GeometryBuilder, index: CarriageId, post: &Body) {
    /// At the post and at the pin.
    const WIDTHS: [f64; 2] = [0.3, 0.18];
    const HALF_THICKNESS: f64 = 0.06;
    const PIN_RADIUS: f64 = 0.07;
    const HALF_PIN: f64 = 0.14;
    let setting = CarriageAxes::of(builder.plan, index);
    let stroke = TILLER * setting.sector_step().abs();
    let mut taken = None;
    for sense in BOTH {
        let Some(&order) = carries(builder.plan, index, &[sense]).first() else { continue };
        let Some((bearing, _, legs)) = tangent(builder, post, [TILLER, stroke], taken) else { continue };
        taken = Some(bearing);
        // It rests half its swing short of square to its rod.
        let bearing = bearing - f64::from(sense.sign()) * setting.sector_step() / 2.0;
        let pin = DVec2::X * TILLER;
        let pieces = vec![
            Form::arm(DVec2::ZERO, pin, WIDTHS, [-HALF_THICKNESS, HALF_THICKNESS]).of(Metal::Bronze),
            Form::round(pin, PIN_RADIUS, [-HALF_PIN, HALF_PIN]).of(Metal::Steel).fitted(Fitting::Pin),
        ];
        let hub = post.at.with_y(TILLER_HEIGHT);
        let arm = builder.model.add(post.role, hub, pieces).called(Member::BellCrank).facing(bearing);
        let arm = arm.jointed(post.joints.clone()).joint_id(JointAxis::Turn);
        builder.model.push(arm, Fit::Pinned, post.joint_id(JointAxis::Turn));
        let port = builder.rod(arm, Gauge::Stout, hub + level(bearing, TILLER), &legs);
        let port = if sense == Sense::On { port } else { port.reversed() };
        let job = builder.cam_job(order, Beat::Carry, &[Beat::Reset], port);
        job.onto = sense.sign().into();
        job.movement = setting.stroke(&[sense], [Cam::Carry, Cam::Reset]).into();
    }
}

/// A ratchet wheel at the foot of the spiral arms' shaft, with a pawl for each way that it is turned.
fn ratchet(builder: &mut GeometryBuilder, index: CarriageId, shaft: &Body) {
    let plan = builder.plan;
    let setting = CarriageAxes::of(plan, index);
    let ratchet = Ratchet::add(builder, shaft, setting.arm_places(), RATCHET_FACE);
    for sense in BOTH {
        let Some(&order) = carries(plan, index, &[sense]).first() else { continue };
        if sense == Sense::Back {
            let sinking = shaft.joint_id(JointAxis::Lift);
            builder.model.push(sinking, Fit::Pinned, ratchet.wheel.free_to(JointAxis::Lift));
            builder.bank.lines[LineId::from(order)].outlet = sinking_port(builder, sinking);
        }
        let way = setting.arm_step().signum() * f64::from(sense.sign());
        let pushing = Beat::Carry.repeated(plan);
        let pushing = TimedTravel { travel: caught(&[order]).and(pushing.travel.clone()), ..pushing };
        let pawl = Pawl { part: (shaft.role, Some(Member::Nose)), way, sense, pushing };
        if let Some(port) = ratchet.add_pawl(builder, &pawl) {
            builder.cam_job(order, Beat::Carry, &[], port);
        }
    }
}

/// The port by which the spiral arms' shaft is sunk. From a bank it is by a lever.
fn sinking_port(builder: &mut GeometryBuilder, shaft: JointId) -> Option<Port> {
    let Body { role, at, .. } = builder.model.bodies[shaft.body];
    let foot = at.with_y(FOOT + FOOT_INSET);
    if builder.plan.is_direct() {
        return Some(builder.rod(shaft, Gauge::Stout, foot, &[down_from(builder.plan, FOOT)]));
    }
    under_a_shaft(builder, role, shaft, foot, 1).pop()
}

/// Under the first spiral arms' ratchet: a cam, and a nose that it holds out once they have left home. That keeps
/// their clutch in.
pub fn sweep_feeler(builder: &mut GeometryBuilder) -> Option<Port> {
    const RADIUS: f64 = 0.3;
    const RISE: f64 = 0.14;
    /// In radians, each side of the notch.
    const FLANK: f64 = 0.8;
    const SIDES: u32 = 16;
    const NOSE: f64 = 0.6;
    const HALF_NOSE: f64 = 0.05;
    const HALF_NOSE_HEIGHT: f64 = 0.06;
    /// From the cam's underside up to the middle of the nose, and the room kept round that.
    const NOSE_UP: f64 = 0.1;
    const NOSE_ROOM: f64 = 0.12;
    let is_ratchet =
        |body: &&Body| body.member == Some(Member::Wheel) && matches!(body.role, Role::Carriage(_, CarriagePart::Arm));
    let wheel = builder.model.bodies.iter().find(is_ratchet)?.clone();
    let role = Role::Clutch(Camshaft::Sweep);
    let level_of_nose = wheel.at - DVec3::Y * (RATCHET_FACE - NOSE_UP);
    let heel = |bearing: f64| level_of_nose + level(bearing, RADIUS + NOSE);
    let plan = builder.plan;
    let outward =
        |bearing: f64| ways_down(plan, bearing, RISE).filter(move |legs| legs[0].dot(level(bearing, 1.0)) > 0.0);
    let choices = round_from(0.0, 24).flat_map(|bearing| outward(bearing).map(move |legs| (bearing, legs)));
    let claims = |&(bearing, legs): &(f64, [DVec3; 2])| {
        let nose = Claim::bar(level_of_nose + level(bearing, RADIUS + RISE), heel(bearing), NOSE_ROOM);
        [lead_claims(&walk(heel(bearing), &legs), Gauge::Light, Some(RISE)), vec![nose]].concat()
    };
    let Some((bearing, legs)) = builder.first_clear(choices, |body| body.at.xz() == wheel.at.xz(), claims) else {
        builder.leave_out(role, "there is no room under the bed for what feels the spiral arms");
        return None;
    };
    builder.model.unit = wheel.unit;
    let rim =
        (0..=SIDES).map(|side| polar(FLANK + (TAU - 2.0 * FLANK) * f64::from(side) / f64::from(SIDES), RADIUS + RISE));
    let cam = Form::star([DVec2::X * RADIUS].into_iter().chain(rim).collect(), [-RATCHET_FACE, 0.0])
        .of(Metal::Steel)
        .pierced();
    let cam = builder.model.add(wheel.role, wheel.at, vec![cam]).called(Member::Notch).facing(bearing).on(wheel.id);
    let cam = cam.moving(wheel.poses.clone()).joint_id(JointAxis::Turn);
    let nose = Form::arm(
        (RADIUS + HALF_NOSE, 0.0),
        (RADIUS + NOSE, 0.0),
        [2.0 * HALF_NOSE; 2],
        [-HALF_NOSE_HEIGHT, HALF_NOSE_HEIGHT],
    )
    .of(Metal::DarkSteel);
    let nose = builder.model.add(role, level_of_nose, vec![nose]).called(Member::Nose).facing(bearing);
    let nose = nose.moved(JointAxis::Slide, RISE, &Travel::of(role).into());
    let cages = FLANK / builder.model.bodies.joint(cam).rate.abs();
    builder.model.push(cam, Fit::Bearing, nose).through([0.0, cages], [0.0, 1.0]);
    Some(builder.rod(nose, Gauge::Light, heel(bearing), &legs))
}
