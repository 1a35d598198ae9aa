//! A lever under something that rises or sinks further than a rod of the harness may go.
//!
//! ```text
//!                ┃ what is lifted
//!   ◎────○───────○
//!        │ rod
//! ```

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::leads::{DOWN, FOOT_INSET, level, round_from};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::OVER_HARNESS;
use crate::geometry::kit::brackets::BearingWanted;
use crate::geometry::kit::levers::boss;
use crate::geometry::rigid::push::Fit;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Fitting;
use crate::geometry::{Body, JointId, Pose, clockwise};
use crate::plan::{JointAxis, Member, Role};

/// The same under the foot of a shaft that turns, by a thrust rod that does not.
pub fn under_a_shaft(builder: &mut GeometryBuilder, role: Role, shaft: JointId, foot: DVec3, rods: usize) -> Vec<Port> {
    const THRUST_ROD: f64 = 1.0;
    let sinking = builder.model.bodies.joint(shaft).clone();
    let rod = vec![Form::round(DVec2::ZERO, Gauge::Stout.radius(), [-THRUST_ROD, 0.0]).of(Metal::Steel)];
    let rod = builder.model.add(role, foot, rod).called(Member::Slide);
    let rod = rod.moved(JointAxis::Lift, sinking.rate, &sinking.movement);
    builder.model.push(rod, Fit::Pinned, shaft);
    halving_lever(builder, rod, foot - DVec3::Y * THRUST_ROD, rods)
}

/// Returns a port, which has half the stroke, for each of one or two rods.
pub fn halving_lever(builder: &mut GeometryBuilder, lifted: JointId, under: DVec3, rods: usize) -> Vec<Port> {
    const LENGTH: f64 = 2.6;
    const LINK: f64 = 0.6;
    const ARM: [f64; 2] = [-0.09, 0.09];
    const RODS_ASIDE: f64 = 0.3;
    /// At the pivot and at the end.
    const ARM_WIDTHS: [f64; 2] = [0.44, 0.24];
    const BOSS_RADIUS: f64 = 0.26;
    const BOSS_PROUD: f64 = 0.05;
    /// The pin at the end, which the link's eye goes round.
    const END_PIN_RADIUS: f64 = 0.06;
    const HALF_END_PIN: f64 = 0.16;
    /// The pins in the middle, one for each rod.
    const ROD_PIN_RADIUS: f64 = 0.07;
    const HALF_ROD_PIN: f64 = 0.22;
    const EYE_RADIUS: f64 = 0.14;
    const HALF_EYE: f64 = 0.14;
    /// The link's section: along its pin, and across it.
    const HALF_LINK_WIDTH: f64 = 0.12;
    const HALF_LINK_THICKNESS: f64 = 0.08;
    /// The room kept under and over the eye's path, round the inner half of the arm, round all of it, and round a rod.
    const ROOM_UNDER: f64 = 0.3;
    const ROOM_OVER: f64 = 0.1;
    const PIVOT_ROOM: f64 = 0.5;
    const ARM_ROOM: f64 = 0.16;
    const ROD_ROOM: f64 = 0.3;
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
        let y = [eye.y + stroke.min(0.0) - ROOM_UNDER, eye.y + stroke.max(0.0) + ROOM_OVER];
        let mut claims = vec![Claim::of(Footprint {
            core: vec![pivot(bearing).xz(), pin(bearing, 0.0).xz()],
            radius: PIVOT_ROOM,
            y,
        })];
        claims.push(Claim::of(Footprint { core: vec![pivot(bearing).xz(), eye.xz()], radius: ARM_ROOM, y }));
        claims.extend(
            sides.iter().map(|&side| Claim::bar(pin(bearing, side), pin(bearing, side).with_y(OVER_HARNESS), ROD_ROOM)),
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
        Form::round(DVec2::ZERO, EYE_RADIUS, [-HALF_EYE, HALF_EYE]).of(Metal::Steel).fitted(Fitting::Eye),
        Form::block(
            [0.0, LINK + FOOT_INSET],
            [-HALF_LINK_WIDTH, HALF_LINK_WIDTH],
            [-HALF_LINK_THICKNESS, HALF_LINK_THICKNESS],
        )
        .of(Metal::Steel),
    ];
    let link = builder.model.add(role, eye, link).called(Member::Clevis).lying(axis, DVec3::Y);
    link.on(lifted.body).moving([Pose::slid(stroke)]);
    let middle = DVec2::X * LENGTH / 2.0;
    let mut pieces = vec![
        Form::arm(DVec2::ZERO, (LENGTH, 0.0), ARM_WIDTHS, ARM).of(Metal::Brass),
        boss(DVec2::ZERO, BOSS_RADIUS, ARM, BOSS_PROUD).of(Metal::Brass),
        Form::round((LENGTH, 0.0), END_PIN_RADIUS, [-HALF_END_PIN, HALF_END_PIN]).of(Metal::Steel).fitted(Fitting::Pin),
    ];
    pieces.extend(sides.iter().map(|side| {
        Form::round(middle, ROD_PIN_RADIUS, [side - HALF_ROD_PIN, side + HALF_ROD_PIN])
            .of(Metal::Steel)
            .fitted(Fitting::Pin)
    }));
    let lever = builder.model.add(role, pivot(bearing), pieces).called(Member::Lever).lying(axis, level(bearing, 1.0));
    lever.attitude *= clockwise(-swing / 2.0);
    let turned = lever.moved(JointAxis::Turn, joint.rate / LENGTH, &joint.movement);
    builder.bearings.push(BearingWanted::pivot(lever, ARM[1] + BOSS_PROUD));
    builder.model.push(turned, Fit::Pinned, lifted).through([0.0, joint.movement.most], [0.0, joint.movement.most]);
    sides.iter().map(|&side| builder.rod(turned, Gauge::Stout, pin(bearing, side), &[DOWN])).collect()
}
