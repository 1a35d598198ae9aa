//! Under a difference engine: for each axis a sliding rack, in gear with a sector on the foot of its fingers' shaft.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::DVec3;

use super::feet::{FOOT_SCALE, foot_wheel};
use super::leads::{DOWN, level};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::axes::shaft_foot;
use crate::geometry::heights::SOFFIT;
use crate::geometry::raised;
use crate::geometry::rigid::member::Member;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, lead_claims, walk};
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::Beat;
use crate::plan::dimensions::{PITCH, pitch_radius, polar};
use crate::plan::{JointAxis, OrderId, Role, StackId};

const TOOTH: f64 = PITCH * FOOT_SCALE;
/// How far a rack runs on beyond the teeth that it uses, and its thickness.
const SPARE: f64 = 0.5;
const DEPTH: f64 = 0.26;

/// `order` has the stack give off.
pub fn add(builder: &mut GeometryBuilder, order: OrderId, id: StackId) {
    let (plan, role) = (builder.plan, Role::Fingers(id));
    let (stack, foot) = (&plan.floor.stacks[id], shaft_foot(plan, id));
    let travel = -9.0 * TOOTH * f64::from(stack.hand.sign());
    let span = [-travel.max(0.0) - SPARE, -travel.min(0.0) + SPARE];
    // It is as deep as its sector rises.
    let y = [foot + 0.2, SOFFIT - 0.15];
    let pitch_point = |side: f64| stack.at + polar(side, FOOT_SCALE * pitch_radius(stack.teeth));
    // The rod is pinned to one end and leaves along the rack, until it has room to turn down.
    let lead = |&(side, end, length): &(f64, usize, f64)| -> (DVec3, [DVec3; 2]) {
        let (pin, outward) = [(span[0] + 0.05, -1.0), (span[1] - 0.05, 1.0)][end];
        let at = raised(pitch_point(side) + polar(side, 0.6 * DEPTH), y[0] + 0.12) + level(side + FRAC_PI_2, pin);
        (at, [level(side + FRAC_PI_2, length * outward), 2.0 * DOWN])
    };
    let claims = |choice @ &(side, ..): &(f64, usize, f64)| {
        let swept = [span[0] + travel.min(0.0), span[1] + travel.max(0.0)]
            .map(|along| pitch_point(side) + polar(side, 0.6 * DEPTH) + polar(side + FRAC_PI_2, along));
        let (at, legs) = lead(choice);
        let mut claims = lead_claims(&walk(at, &legs), Gauge::Stout, Some(travel));
        claims.push(Claim::of(Footprint { core: swept.into(), radius: 0.6 * DEPTH, y }));
        claims
    };
    // Those that are worked from the front are best seen, and are furthest from the other rods.
    let ways = [(0.0, 1), (PI, 0), (0.0, 0), (PI, 1)]
        .into_iter()
        .chain([FRAC_PI_2, -FRAC_PI_2].into_iter().flat_map(|side| [(side, 0), (side, 1)]));
    // Neighbours turn opposite ways. Their rods turn down in two rows, which leaves a way between them.
    let stagger = if stack.hand.sign() < 0 { 1.5 } else { 0.0 };
    let choices = ways.flat_map(|(side, end)| [3.6, 4.8, 6.4].map(|length| (side, end, length + stagger)));
    let Some(choice @ (side, ..)) = builder.first_clear(choices, |body| body.role == Role::Spindle(id), claims) else {
        return builder.leave_out(role, "there is no room under the bed for the rack that turns them");
    };
    let sector = foot_wheel(&mut builder.model, plan, id, side);

    let teeth = Form::Rack {
        span: span.map(|x| x / FOOT_SCALE),
        tooth: PITCH / 2.0,
        depth: DEPTH / FOOT_SCALE,
        y: y.map(|y| y / FOOT_SCALE),
    };
    let at = raised(pitch_point(side), 0.0);
    let given = Travel::at(role, 0, JointAxis::Turn).cut((0..10).map(|behind| f64::from(9 - behind) / 9.0));
    let rack = builder.model.add(role, at, vec![teeth.of(Metal::Steel)]).called(Member::TurningRack);
    let rack = rack.facing(side + FRAC_PI_2).scaled(FOOT_SCALE).moved(JointAxis::Slide, travel, &given.into());
    builder.model.push(rack, Fit::Meshed, sector).through([0.0, 1.0], [9.0, 0.0]);
    let guide = [
        Form::block([-0.16, 0.16], [y[0] - 0.1, SOFFIT], [-DEPTH - 0.1, -DEPTH]),
        Form::block([-0.16, 0.16], [y[0] - 0.1, y[0]], [-DEPTH, -0.05]),
    ];
    builder
        .model
        .add(Role::Stand, at, guide.map(|form| form.of(Metal::Brass)).into())
        .facing(side + FRAC_PI_2)
        .pierced();
    let (at, legs) = lead(&choice);
    let port = builder.rod(rack, Gauge::Stout, at, &legs);
    builder.cam_job(order, Beat::Rack, &[], port);
}
