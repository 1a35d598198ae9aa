//! Under each carriage: what lifts its post, and what turns its sectors or its spiral arms.
//!
//! ```text
//!    tiller                       ratchet
//!      ◎  the sectors' post        ✱◁──  pawl, and its rod
//!      │                        the spiral arms' shaft
//!      ○──── rod
//! ```

use std::f64::consts::FRAC_PI_2;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::leads::{DOWN, bar_foot, down_from, level, round_from, sliding_port, ways_down};
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::carriage::CarriageAxes;
use crate::geometry::heights::FOOT;
use crate::geometry::kit::pawl::{PawlPath, claw};
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::{Member, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, Port, lead_claims, walk};
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Fitting;
use crate::geometry::timing::{Beat, carries, caught};
use crate::geometry::{Body, Model, TimedTravel, raised};
use crate::plan::dimensions::polar;
use crate::plan::drive::{Cam, Camshaft};
use crate::plan::{CarriageId, CarriageKind, CarriagePart, JointAxis, Role, Sense};

const BOTH: [Sense; 2] = [Sense::On, Sense::Back];
const TILLER: f64 = 0.62;
const RATCHET_RADIUS: f64 = 0.44;
const RATCHET_FACE: f64 = 0.8;
const PAWL_STROKE: f64 = 0.22;
const PAWL_LENGTH: f64 = 0.5;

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

/// For adding and for subtracting: a place at `radius` from a post, and a lead along the tangent there.
fn tangent(builder: &mut GeometryBuilder, post: &Body, radius: f64, travel: f64) -> Option<(f64, DVec3, [DVec3; 2])> {
    let plan = builder.plan;
    let at = |bearing: f64| post.at.with_y(FOOT + 0.12) + level(bearing, radius);
    let choices = round_from(0.0, 16)
        .flat_map(|bearing| ways_down(plan, bearing + FRAC_PI_2, travel).map(move |legs| (bearing, at(bearing), legs)));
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
    let stroke = TILLER * setting.sector_step().abs();
    for sense in BOTH {
        let Some(&order) = carries(builder.plan, index, &[sense]).first() else { continue };
        let Some((bearing, _, legs)) = tangent(builder, post, TILLER, stroke) else { continue };
        // It rests half its swing short of square to its rod.
        let bearing = bearing - f64::from(sense.sign()) * setting.sector_step() / 2.0;
        let pin = DVec2::X * TILLER;
        let pieces = vec![
            Form::arm(DVec2::ZERO, pin, [0.3, 0.18], [-0.06, 0.06]).of(Metal::Bronze),
            Form::round(pin, 0.07, [-0.14, 0.14]).of(Metal::Steel).fitted(Fitting::Pin),
        ];
        let hub = post.at.with_y(FOOT + 0.12);
        let arm = builder.model.add(post.role, hub, pieces).called(Member::BellCrank).facing(bearing);
        let arm = arm.jointed(post.joints.clone()).joint_id(JointAxis::Turn);
        builder.model.push(arm, Fit::Pinned, post.joint_id(JointAxis::Turn));
        let port = builder.rod(arm, Gauge::Stout, hub + level(bearing, TILLER), &legs);
        let port = if sense == Sense::On { port } else { port.reversed() };
        let job = builder.cam_job(order, Beat::Carry, &[Beat::Reset], port);
        job.movement = setting.stroke(&[sense], [Cam::Carry, Cam::Reset]).into();
    }
}

/// A ratchet wheel at the foot of the spiral arms' shaft, with a pawl for each way that it is turned.
fn ratchet(builder: &mut GeometryBuilder, index: CarriageId, shaft: &Body) {
    let plan = builder.plan;
    let setting = CarriageAxes::of(plan, index);
    let teeth = Wheel::new(setting.arm_places(), RATCHET_RADIUS);
    let pieces = vec![teeth.solid([0.0, RATCHET_FACE], Metal::Bronze)];
    let wheel = builder.model.add(shaft.role, shaft.at.with_y(FOOT + 0.04), pieces).called(Member::Wheel);
    let wheel = wheel.jointed(shaft.joints.clone()).moving(shaft.poses.clone()).joint_id(JointAxis::Turn);
    builder.model.push(wheel, Fit::Pinned, shaft.joint_id(JointAxis::Turn));
    for sense in BOTH {
        let Some(&order) = carries(plan, index, &[sense]).first() else { continue };
        if sense == Sense::Back {
            let sinking = shaft.joint_id(JointAxis::Lift);
            builder.model.push(sinking, Fit::Pinned, wheel.free_to(JointAxis::Lift));
            let down = if plan.is_direct() { down_from(plan, FOOT) } else { DOWN * 1.5 };
            let port = builder.rod(sinking, Gauge::Stout, shaft.at.with_y(FOOT + 0.02), &[down]);
            builder.bank.lines[LineId::from(order)].outlet = Some(port);
        }
        let way = setting.arm_step().signum() * f64::from(sense.sign());
        let Some((path, heel, legs)) = room_for_a_pawl(builder, shaft, teeth, way) else {
            builder.leave_out(shaft.role, "there is no room under the bed for what turns it");
            continue;
        };
        let pushing = Beat::Carry.repeated(plan);
        let pushing = TimedTravel { travel: caught(&[order]).and(pushing.travel.clone()), ..pushing };
        let pieces = vec![claw(PAWL_LENGTH, way, [-0.1, 0.1]).of(Metal::DarkSteel)];
        let pawl = builder.model.add(shaft.role, raised(shaft.at.xz() + path.start, heel.y), pieces);
        let pawl = pawl.called(Member::Nose).facing(path.bearing).moved(JointAxis::Slide, PAWL_STROKE, &pushing);
        builder.model.push(pawl, Fit::Meshed, wheel).through([0.0, 1.0], [0.0, sense.sign().into()]);
        let port = builder.rod(pawl, Gauge::Stout, heel, &legs);
        builder.cam_job(order, Beat::Carry, &[], port);
    }
}

/// The pawl's path, the place where its rod leaves it, and that rod's lead.
fn room_for_a_pawl(
    builder: &mut GeometryBuilder,
    shaft: &Body,
    teeth: Wheel,
    way: f64,
) -> Option<(PawlPath, DVec3, [DVec3; 2])> {
    const ENTRIES: i32 = 24;
    const HEEL_ASIDE: f64 = 0.1;
    let plan = builder.plan;
    let choices = round_from(0.0, ENTRIES).flat_map(|entry| {
        let path = PawlPath::onto(teeth, entry, way, PAWL_STROKE);
        let along = polar(path.bearing, 1.0);
        let heel = shaft.at.xz() + path.start - along * (PAWL_LENGTH - 0.05) - along.perp() * way * HEEL_ASIDE;
        let leads = ways_down(plan, path.bearing, PAWL_STROKE).filter(move |legs| legs[0].xz().dot(along) < 0.0);
        leads.map(move |legs| (path, raised(heel, FOOT + 0.16), legs))
    });
    let claims = |(path, heel, legs): &(PawlPath, DVec3, [DVec3; 2])| {
        let mut claims = lead_claims(&walk(*heel, legs), Gauge::Stout, Some(PAWL_STROKE));
        claims.push(Claim::bar(*heel, *heel + level(path.bearing, PAWL_LENGTH), 0.12));
        claims
    };
    builder.first_clear(choices, |body| body.role == shaft.role && body.at.xz() == shaft.at.xz(), claims)
}

/// A nose against the first spiral arms' ratchet, which keeps their clutch in while they have further to go.
pub fn sweep_feeler(builder: &mut GeometryBuilder) -> Option<Port> {
    let is_ratchet =
        |body: &&Body| body.member == Some(Member::Wheel) && matches!(body.role, Role::Carriage(_, CarriagePart::Arm));
    let wheel = builder.model.bodies.iter().find(is_ratchet)?.clone();
    let (bearing, at, legs) = tangent(builder, &wheel, 0.6, 0.2)?;
    let role = Role::Clutch(Camshaft::Sweep);
    let nose = vec![Form::slab(0.16, [-0.08, 0.08], 0.1).of(Metal::DarkSteel)];
    builder.model.unit = wheel.unit;
    let nose = builder.model.add(role, at, nose).called(Member::Nose).facing(bearing).moved(
        JointAxis::Draw,
        0.2,
        &Travel::of(role).into(),
    );
    builder.model.push(wheel.joint_id(JointAxis::Turn), Fit::Meshed, nose).holding();
    Some(builder.rod(nose, Gauge::Fine, at, &legs))
}
