//! Under each spiral: its ratchet, its detent, and what feels it.
//!
//! ```text
//!   detent ──▷✱◁──  pawl, under the bed
//! ```

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::leads::{ROD_INSET, level, round_from, upright_claim, ways_down};
use super::ratchets::{self, HALF_PAWL, PAWL_HEIGHT, PAWL_LENGTH, PAWL_ROOM, Pawl, Ratchet};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::spirals::{SHAFT_RADIUS, ratchet_teeth, step};
use crate::geometry::heights::{BED, FOOT};
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::{Fit, Hold};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, Port, lead_claims, walk};
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::timing::{Beat, orders};
use crate::geometry::{Body, JointId, TimedTravel, raised};
use crate::plan::barrels::Stud;
use crate::plan::dimensions::polar;
use crate::plan::{FeelerId, JointAxis, Member, Role, Sense, SpiralId, SpiralPart};

/// It stops short of the bed by as much as the spiral rises.
const RATCHET_FACE: f64 = 0.4;
const BEARINGS: i32 = 24;

fn shaft_of(builder: &GeometryBuilder, spiral: SpiralId) -> Body {
    builder.model.bodies.find(Role::Spiral(spiral, SpiralPart::Shaft), 0).expect("a spiral has a shaft").clone()
}

fn foot_of(builder: &GeometryBuilder, spiral: SpiralId) -> Subassembly {
    let floor = &builder.plan.floor;
    Subassembly::Foot(floor.bridges[floor.spirals[spiral].bridge].pinions[0])
}

pub fn add(builder: &mut GeometryBuilder, spiral: SpiralId) {
    let plan = builder.plan;
    let order = |stud: Stud| orders(plan, |own| own == stud).first().copied();
    let Some(turning) = order(Stud::TurnSpiral(spiral)) else { return };
    builder.model.unit = foot_of(builder, spiral);
    let shaft = shaft_of(builder, spiral);
    let ratchet = Ratchet::add(builder, &shaft, ratchet_teeth(&plan.floor.spirals[spiral]), RATCHET_FACE);
    if shaft.joint(JointAxis::Lift).is_some() {
        builder.model.push(shaft.joint_id(JointAxis::Lift), Fit::Pinned, ratchet.wheel.free_to(JointAxis::Lift));
    }
    let role = Role::Spiral(spiral, SpiralPart::Pawl);
    let pawl = Pawl { part: (role, None), way: 1.0, sense: Sense::On, pushing: Travel::of(role).into() };
    let Some(port) = ratchet.add_pawl(builder, &pawl) else { return };
    builder.cam_job(turning, Beat::Ungear, &[], port);
    let pawl_push = builder.model.pushes.len() - 1;
    if let Some(releasing) = order(Stud::ReleaseSpiral(spiral))
        && let Some(port) = detent(builder, spiral, &shaft)
    {
        builder.model.pushes[pawl_push].with([port.joint_id]);
        builder.cam_job(releasing, Beat::Ungear, &[], port);
    }
}

/// A point that stands among the ratchet's teeth, and is drawn straight out.
fn detent(builder: &mut GeometryBuilder, spiral: SpiralId, shaft: &Body) -> Option<Port> {
    const TRAVEL: f64 = 0.16;
    const HALF_WIDTH: f64 = 0.1;
    let plan = builder.plan;
    let role = Role::Spiral(spiral, SpiralPart::Detent);
    let point = |bearing: f64, far: f64| shaft.at.with_y(PAWL_HEIGHT) + level(bearing, ratchets::RADIUS + far);
    let heel = |bearing: f64| point(bearing, PAWL_LENGTH - ROD_INSET);
    let outward =
        |bearing: f64| ways_down(plan, bearing, TRAVEL).filter(move |legs| legs[0].dot(level(bearing, 1.0)) > 0.0);
    let choices = round_from(0.0, BEARINGS).flat_map(|bearing| outward(bearing).map(move |legs| (bearing, legs)));
    let claims = |&(bearing, legs): &(f64, [DVec3; 2])| {
        let mut claims = lead_claims(&walk(heel(bearing), &legs), Gauge::Stout, Some(TRAVEL));
        claims.push(Claim::bar(point(bearing, PAWL_ROOM), point(bearing, PAWL_LENGTH + TRAVEL), PAWL_ROOM));
        claims
    };
    let Some((bearing, legs)) = builder.first_clear(choices, |body| body.at.xz() == shaft.at.xz(), claims) else {
        builder.leave_out(role, "there is no room for it under the bed");
        return None;
    };
    let corners =
        [PAWL_LENGTH / 2.0, PAWL_LENGTH].into_iter().flat_map(|x| [-HALF_WIDTH, HALF_WIDTH].map(|z| DVec2::new(x, z)));
    let pieces = vec![Form::outline(corners.chain([DVec2::ZERO]), [-HALF_PAWL, HALF_PAWL]).of(Metal::DarkSteel)];
    let detent = builder.model.add(role, point(bearing, 0.0), pieces).facing(bearing);
    let detent = detent.moved(JointAxis::Slide, TRAVEL, &Travel::of(role).into());
    Some(builder.rod(detent, Gauge::Stout, heel(bearing), &legs))
}

/// A disc on the spiral, just over the bed, whose one notch comes to a nose at the last place.
pub fn feeler(
    builder: &mut GeometryBuilder,
    spiral: SpiralId,
    bar: FeelerId,
    sliding: &TimedTravel,
) -> Option<(Port, Hold)> {
    const RIM: f64 = 1.4;
    const DISC: Heights = [BED + 0.08, BED + 0.2];
    const NOSE_TRAVEL: f64 = 0.12;
    const NOTCH: f64 = 0.16;
    const BAR_CIRCLE: f64 = RIM + 0.34;
    const BAR_RADIUS: f64 = 0.09;
    const ROD_HEIGHT: f64 = FOOT + 0.3;
    let plan = builder.plan;
    let role = Role::FeelerBar(bar);
    let shaft = shaft_of(builder, spiral);
    let at = shaft.at.xz();
    let foot = |bearing: f64| raised(at + polar(bearing, BAR_CIRCLE), ROD_HEIGHT);
    let choices = round_from(0.0, BEARINGS)
        .flat_map(|bearing| ways_down(plan, bearing, NOSE_TRAVEL).map(move |legs| (bearing, legs)));
    let claims = |&(bearing, legs): &(f64, [DVec3; 2])| {
        let mut claims = lead_claims(&walk(foot(bearing), &legs), Gauge::Light, Some(NOSE_TRAVEL));
        let swept = [BAR_CIRCLE - NOSE_TRAVEL, BAR_CIRCLE].map(|far| at + polar(bearing, far));
        claims.push(upright_claim(swept, BAR_RADIUS, DISC[1]));
        claims
    };
    let found = shaft.joint(JointAxis::Turn).and_then(|_| builder.first_clear(choices, |_| false, claims));
    let Some((bearing, legs)) = found else {
        builder.leave_out(role, "there is no room for it beside its spiral, or no order turns that");
        return None;
    };
    builder.model.unit = foot_of(builder, spiral);
    let last = f64::from(plan.floor.spirals[spiral].last_place());
    let half = NOTCH / 2.0 / (RIM - NOTCH);
    let pieces = vec![
        Form::Band { radii: [RIM - NOTCH, RIM], bearings: [half, TAU - half], y: DISC }.of(Metal::Brass),
        Form::Band { radii: [SHAFT_RADIUS, RIM - NOTCH], bearings: [0.0, TAU], y: DISC }.of(Metal::Brass),
    ];
    let disc = builder.model.add(shaft.role, shaft.at, pieces).called(Member::Notch);
    let disc = disc.facing(bearing - last * step(&plan.floor.spirals[spiral])).on(shaft.id).moving(shaft.poses.clone());
    let holder: JointId = disc.joint_id(JointAxis::Turn);
    let pieces = vec![
        Form::block([RIM, BAR_CIRCLE], DISC, [-THINNEST / 2.0, THINNEST / 2.0]).of(Metal::DarkSteel),
        Form::post((BAR_CIRCLE, 0.0), BAR_RADIUS, [ROD_HEIGHT - THINNEST, DISC[1]]).of(Metal::Steel),
    ];
    let nose = builder.model.add(role, shaft.at, pieces).called(Member::Nose).facing(bearing);
    let nose = nose.moved(JointAxis::Slide, -NOSE_TRAVEL, sliding);
    let port = builder.rod(nose, Gauge::Light, foot(bearing), &legs);
    Some((port, Hold { holder, holding: last - 1.0, freeing: last }))
}
