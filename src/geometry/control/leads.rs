//! Finding room for the first legs of a rod, from the foot of an upright down under the bed.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{self, FOOT, OVER_HARNESS};
use crate::geometry::kit::brackets::BearingWanted;
use crate::geometry::kit::levers::boss;
use crate::geometry::rigid::push::Fit;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, Port, lead_claims, walk};
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Fitting;
use crate::geometry::{Body, JointId, Model, Pose, clockwise, raised};
use crate::plan::dimensions::polar;
use crate::plan::{JointAxis, Member, Plan, StackId};

/// The length of a rod that goes straight down, before the router takes it on.
pub const DOWN: DVec3 = DVec3::new(0.0, -1.3, 0.0);

/// Bearings all round, nearest to `first` first.
pub fn round_from(first: f64, count: i32) -> impl Iterator<Item = f64> + Clone {
    (0..count / 2).flat_map(|step| [step, -1 - step]).map(move |step| first + f64::from(step) * TAU / f64::from(count))
}

pub fn level(bearing: f64, length: f64) -> DVec3 {
    raised(polar(bearing, length), 0.0)
}

/// The last leg of a lead that goes down from a height. It goes to the harness, or past the racks of a direct drive.
pub fn down_from(plan: &Plan, y: f64) -> DVec3 {
    if plan.is_direct() {
        DVec3::Y * (heights::under_racks(plan) - y - 0.5).min(-0.5)
    } else {
        DVec3::Y * (OVER_HARNESS - y)
    }
}

/// The leads that a bar sliding along a bearing can have: out one way or the other, and then down.
pub fn ways_down(plan: &Plan, bearing: f64, travel: f64) -> impl Iterator<Item = [DVec3; 2]> + Clone + use<> {
    const SHORTEST: f64 = 0.42;
    let down = down_from(plan, FOOT);
    let lengths = [0.0, 0.4, 0.9, 1.6, 2.4, 3.3, 4.3]
        .into_iter()
        .flat_map(move |more| [-1.0, 1.0].map(|way| way * (SHORTEST + 2.0 * travel.abs() + more)));
    lengths.map(move |length| [level(bearing, length), down])
}

/// A port at the foot of a bar that slides.
pub fn sliding_port(builder: &mut GeometryBuilder, bar: JointId, at: DVec3, bearing: f64) -> Option<Port> {
    let travel = builder.model.bodies.joint(bar).rate;
    let claims = |legs: &[DVec3; 2]| lead_claims(&walk(at, legs), Gauge::Stout, Some(travel));
    let Some(legs) = builder.first_clear(ways_down(builder.plan, bearing, travel), |body| body.id == bar.body, claims)
    else {
        builder.leave_out(builder.model.bodies[bar.body].role, "there is no room under the bed for its bell crank");
        return None;
    };
    Some(builder.rod(bar, Gauge::Stout, at, &legs))
}

/// The foot of an upright bar that is its body's one piece, and the bearing along which it slides.
pub fn bar_foot(model: &Model, bar: JointId) -> (DVec3, f64) {
    let body = &model.bodies[bar.body];
    let (low, high) = model.shapes[body.shape].bounds;
    (body.at + body.attitude * low.midpoint(high).with_y(low.y + 0.12), (body.attitude * DVec3::X).xz().to_angle())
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

/// A lever under something that rises or sinks further than a rod of the harness may go. Returns a port, which has half
/// the stroke, for each of one or two rods.
///
/// ```text
///                ┃ what is lifted
///   ◎────○───────○
///        │ rod
/// ```
pub fn halving_lever(builder: &mut GeometryBuilder, lifted: JointId, under: DVec3, rods: usize) -> Vec<Port> {
    const LENGTH: f64 = 2.6;
    const LINK: f64 = 0.6;
    const ARM: [f64; 2] = [-0.09, 0.09];
    const RODS_ASIDE: f64 = 0.3;
    let Body { role, unit, .. } = builder.model.bodies[lifted.body];
    let joint = builder.model.bodies.joint(lifted).clone();
    let stroke = joint.rate * joint.movement.most;
    let swing = stroke / LENGTH;
    let eye = under - DVec3::Y * LINK;
    // The pin is as far beyond the eye in the middle of the swing as it is short of it at the ends.
    let pivot = |bearing: f64| eye + DVec3::Y * stroke / 2.0 - level(bearing, LENGTH * (1.0 - swing * swing / 16.0));
    let sides = if rods > 1 { &[-RODS_ASIDE, RODS_ASIDE][..] } else { &[0.0] };
    let pin = |bearing: f64, side: f64| {
        let along = level(bearing, (swing / 2.0).cos()) - DVec3::Y * (swing / 2.0).sin();
        pivot(bearing) + along * LENGTH / 2.0 + DVec3::Y.cross(level(bearing, side))
    };
    let claims = |&bearing: &f64| {
        let y = [eye.y + stroke.min(0.0) - 0.3, eye.y + stroke.max(0.0) + 0.1];
        let mut claims =
            vec![Claim::of(Footprint { core: vec![pivot(bearing).xz(), pin(bearing, 0.0).xz()], radius: 0.5, y })];
        claims.push(Claim::of(Footprint { core: vec![pivot(bearing).xz(), eye.xz()], radius: 0.16, y }));
        claims.extend(
            sides.iter().map(|&side| Claim::bar(pin(bearing, side), pin(bearing, side).with_y(OVER_HARNESS), 0.3)),
        );
        claims
    };
    let Some(bearing) =
        builder.first_clear(round_from(0.0, 24), |body| body.id == lifted.body || body.at.xz() == under.xz(), claims)
    else {
        builder.leave_out(role, "there is no room under the bed for its lever");
        return Vec::new();
    };
    builder.model.unit = unit;
    let axis = DVec3::Y.cross(level(bearing, 1.0));
    let link = vec![
        Form::round(DVec2::ZERO, 0.14, [-0.14, 0.14]).of(Metal::Steel).fitted(Fitting::Eye),
        Form::block([0.0, LINK + 0.02], [-0.12, 0.12], [-0.08, 0.08]).of(Metal::Steel),
    ];
    let link = builder.model.add(role, eye, link).called(Member::Clevis).lying(axis, DVec3::Y);
    link.on(lifted.body).moving([Pose::slid(stroke)]);
    let middle = DVec2::X * LENGTH / 2.0;
    let mut pieces = vec![
        Form::arm(DVec2::ZERO, (LENGTH, 0.0), [0.44, 0.24], ARM).of(Metal::Brass),
        boss(DVec2::ZERO, 0.26, ARM, 0.05).of(Metal::Brass),
        Form::round((LENGTH, 0.0), 0.06, [-0.16, 0.16]).of(Metal::Steel).fitted(Fitting::Pin),
    ];
    pieces.extend(
        sides
            .iter()
            .map(|side| Form::round(middle, 0.07, [side - 0.22, side + 0.22]).of(Metal::Steel).fitted(Fitting::Pin)),
    );
    let lever = builder.model.add(role, pivot(bearing), pieces).called(Member::Lever).lying(axis, level(bearing, 1.0));
    lever.attitude *= clockwise(-swing / 2.0);
    let turned = lever.moved(JointAxis::Turn, joint.rate / LENGTH, &joint.movement);
    builder.bearings.push(BearingWanted::pivot(lever, ARM[1] + 0.05));
    builder.model.push(turned, Fit::Pinned, lifted).through([0.0, joint.movement.most], [0.0, joint.movement.most]);
    sides.iter().map(|&side| builder.rod(turned, Gauge::Stout, pin(bearing, side), &[DOWN])).collect()
}
