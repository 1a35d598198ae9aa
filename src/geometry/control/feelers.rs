//! The far end of each feeler: what rests on a wheel or a lever, and lets its bar slide or holds it.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::feet::{DOWN, out_of_sight, round_from, upright_claim, ways_down};
use super::levers::LeverFrame;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::axes::DRUM;
use crate::geometry::devices::carriage;
use crate::geometry::heights::{DRUM_TOP, FOOT};
use crate::geometry::rigid::member::{Member, Subassembly};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, Port, lead_claims, walk};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::{JointId, TickPhase, TimedTravel, raised};
use crate::plan::barrels::Feeler;
use crate::plan::dimensions::{CAGE, FACE, polar, tip_radius, tooth_angle};
use crate::plan::{CarriageId, CarriagePart, FeelerId, JointAxis, Role, StackId};

/// How far a nose goes into its notch.
const NOTCH: f64 = 0.12;

/// A feeler's port, and what it must be touching to move.
pub struct Feeling {
    pub port: Port,
    pub touches: Vec<JointId>,
}

pub fn sliding(bar: FeelerId) -> TimedTravel {
    Travel::of(Role::FeelerBar(bar)).during(TickPhase::First)
}

/// Builds one feeler. One that compares two signs has a nose on each.
pub fn feeler(builder: &mut GeometryBuilder, levers: &LeverFrame, bar: FeelerId) -> Vec<Feeling> {
    let plan = builder.plan;
    let figures = |axis: StackId| plan.floor.stacks[axis].figures();
    let mut on_sign = |axis| comb(builder, bar, axis, figures(axis)..figures(axis) + 1, &[1, 3, 5, 7, 9]);
    let ends = match plan.linkage.feelers[bar] {
        Feeler::Minus(axis) => [on_sign(axis), None],
        Feeler::Unlike(one, other) => [on_sign(one), on_sign(other)],
        Feeler::Zero(axis) => [comb(builder, bar, axis, 0..figures(axis), &[0]), None],
        Feeler::Notch { axis, cage, figure } => [comb(builder, bar, axis, cage..cage + 1, &[figure]), None],
        Feeler::RunUp(carriage) => [under_run_up(builder, bar, carriage), None],
        Feeler::Up(lever) => {
            let (plunger, at, touches) = levers.plunger(builder, lever, 0, Role::FeelerBar(bar), &sliding(bar));
            [Some(Feeling { port: builder.rod(plunger, Gauge::Fine, at, &[DOWN]), touches }), None]
        }
    };
    ends.into_iter().flatten().collect()
}

/// An upright bar with a nose for each of some wheels, which are notched at these figures.
fn comb(
    builder: &mut GeometryBuilder,
    bar: FeelerId,
    axis: StackId,
    cages: Range<usize>,
    figures: &[u8],
) -> Option<Feeling> {
    let (plan, role) = (builder.plan, Role::FeelerBar(bar));
    let stack = &plan.floor.stacks[axis];
    let (rim, y) = if stack.has_figures() {
        (DRUM, [DRUM_TOP - 0.08, DRUM_TOP])
    } else {
        (tip_radius(stack.teeth), [FACE - 0.08, FACE])
    };
    let (circle, level) = (tip_radius(stack.teeth) + 0.22, stack.rings[0].level);
    let top = level + (cages.end - 1) as f64 * CAGE + y[1];
    let foot = |bearing: f64| raised(stack.at + polar(bearing, circle), FOOT + 0.3);
    let claims = |&(bearing, legs): &(f64, [DVec3; 2])| {
        let bar = upright_claim([rim, circle].map(|far| stack.at + polar(bearing, far)), 0.06, top);
        [vec![bar], lead_claims(&walk(foot(bearing), &legs), Gauge::Fine, Some(NOTCH))].concat()
    };
    let choices =
        out_of_sight(plan, axis).flat_map(|bearing| ways_down(bearing, NOTCH).map(move |legs| (bearing, legs)));
    let is_own = |body: &crate::geometry::Body| body.member != Some(Member::Wheel) && body.role == Role::Gear(axis);
    let Some((bearing, legs)) = builder.first_clear(choices, is_own, claims) else {
        builder.leave_out(role, "there is no room for it beside its wheels");
        return None;
    };
    builder.model.unit = Subassembly::Foot(axis);
    let nose = |cage: usize| {
        Form::arm((circle, 0.0), (rim + 0.02, 0.0), [0.11, 0.04], y.map(|y| y + level + cage as f64 * CAGE - 0.004))
    };
    let upright = Form::post((circle, 0.0), 0.045, [FOOT + 0.2, top]).of(Metal::Steel);
    let pieces = cages.clone().map(|cage| nose(cage).of(Metal::BluedSteel)).chain([upright]).collect();
    let comb = builder.model.add(role, raised(stack.at, 0.0), pieces).called(Member::Nose).facing(bearing);
    let comb = comb.moved(JointAxis::Slide, -NOTCH, &sliding(bar));

    let wheel =
        |cage| builder.model.bodies.joint_id(Role::Gear(axis), cage, JointAxis::Turn).expect("each cage has a wheel");
    let touches: Vec<JointId> = cages.clone().map(wheel).collect();
    let notch = |tooth: u8| {
        let at = bearing - f64::from(stack.hand.sign()) * tooth_angle(stack.teeth) * f64::from(tooth);
        Form::arm(polar(at, rim - NOTCH), polar(at, rim - 0.03), [0.04, 0.1], y.map(|y| y + 0.004)).of(Metal::Ink)
    };
    let reached = if stack.has_figures() { stack.teeth } else { 10 };
    let notches = (0..reached).filter(|tooth| figures.contains(&(tooth % 10))).map(notch).collect();
    builder.model.unit = Subassembly::Calculating;
    builder
        .model
        .add(Role::Gear(axis), raised(stack.at, level), notches)
        .called(Member::Notch)
        .in_cages(cages)
        .on(touches[0].body);
    Some(Feeling { port: builder.rod(comb, Gauge::Fine, foot(bearing), &legs), touches })
}

/// A long rod with a finger under the run-up lever, which it can follow up.
fn under_run_up(builder: &mut GeometryBuilder, bar: FeelerId, index: CarriageId) -> Option<Feeling> {
    let role = Role::FeelerBar(bar);
    let lever = builder.model.bodies.joint_id(Role::Carriage(index, CarriagePart::RunUp), 0, JointAxis::Lift)?;
    let flag = &builder.model.bodies[lever.body];
    let (hub, y) = (flag.at.xz(), builder.model.bounds_of(flag, 0..1).0.y);
    let choices =
        [0.42, 0.6, 0.9].into_iter().flat_map(|far| round_from(0.0, 24).map(move |bearing| hub + polar(bearing, far)));
    let claims = |at: &DVec2| {
        let finger = Claim::of(crate::geometry::solids::footprint::Footprint {
            core: vec![*at, hub + (*at - hub).normalize() * 0.17],
            radius: 0.05,
            y: [y - 0.1, y + 0.3],
        });
        vec![Claim::bar(raised(*at, FOOT + DOWN.y), raised(*at, y + 0.3), 0.06), finger]
    };
    let Some(at) = builder.first_clear(choices, |body| body.id == lever.body, claims) else {
        builder.leave_out(role, "there is no room for it beside the carriage");
        return None;
    };
    builder.model.unit = Subassembly::Foot(builder.plan.floor.carriages[index].axis);
    let pieces = vec![
        Form::post(DVec2::ZERO, 0.045, [FOOT, y]).of(Metal::Steel),
        Form::arm(DVec2::ZERO, (hub - at) - (hub - at).normalize() * 0.17, [0.1, 0.1], [y - 0.08, y])
            .of(Metal::BluedSteel),
    ];
    let rod = builder.model.add(role, raised(at, 0.0), pieces).called(Member::Nose).moved(
        JointAxis::Lift,
        carriage::LIFT,
        &sliding(bar),
    );
    Some(Feeling { port: builder.rod(rod, Gauge::Fine, raised(at, FOOT + 0.02), &[DOWN]), touches: vec![lever] })
}
