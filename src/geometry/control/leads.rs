//! Finding room for the first legs of a rod, from the foot of an upright down under the bed.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{self, FOOT, OVER_HARNESS};
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, Port, lead_claims, walk};
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::{JointId, Model, raised};
use crate::plan::dimensions::polar;
use crate::plan::floor::Stack;
use crate::plan::{Plan, StackId};

/// The length of a rod that goes straight down, before the router takes it on.
pub const DOWN: DVec3 = DVec3::new(0.0, -1.3, 0.0);
/// How far the end of a rod lies within the part that it is fixed to.
pub const ROD_INSET: f64 = 0.05;
/// The same, for a rod that goes on in line with the foot of an upright.
pub const FOOT_INSET: f64 = 0.02;
/// The cosine of the angle, each side of the way that a wheel of the usual size faces, within which a bar would hide its numerals.
const FRONT_ARC: f64 = 0.66;

/// The same for any wheel.
pub fn front_arc(stack: &Stack) -> f64 {
    if stack.has_figures() { (FRONT_ARC.acos() / stack.times_the_usual()).cos() } else { FRONT_ARC }
}

/// Bearings all round, nearest to `first` first.
pub fn round_from(first: f64, count: i32) -> impl Iterator<Item = f64> + Clone {
    (0..count / 2).flat_map(|step| [step, -1 - step]).map(move |step| first + f64::from(step) * TAU / f64::from(count))
}

pub fn level(bearing: f64, length: f64) -> DVec3 {
    raised(polar(bearing, length), 0.0)
}

/// The last leg of a lead that goes down from a height. It goes to the harness, or past the racks of a direct drive.
pub fn down_from(plan: &Plan, y: f64) -> DVec3 {
    /// How far it goes past the racks, and its least length.
    const PAST_RACKS: f64 = 0.5;
    const SHORTEST: f64 = 0.5;
    if plan.is_direct() {
        DVec3::Y * (heights::under_racks(plan) - y - PAST_RACKS).min(-SHORTEST)
    } else {
        DVec3::Y * (OVER_HARNESS - y)
    }
}

/// The leads that a bar sliding along a bearing can have: out one way or the other, and then down.
pub fn ways_down(plan: &Plan, bearing: f64, travel: f64) -> impl Iterator<Item = [DVec3; 2]> + Clone + use<> {
    const SHORTEST: f64 = 0.42;
    /// What is added to the shortest, in the order in which they are tried.
    const LONGER_BY: [f64; 7] = [0.0, 0.4, 0.9, 1.6, 2.4, 3.3, 4.3];
    let down = down_from(plan, FOOT);
    let lengths =
        LONGER_BY.into_iter().flat_map(move |more| [-1.0, 1.0].map(|way| way * (SHORTEST + 2.0 * travel.abs() + more)));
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
    /// From the bar's end up to where its rod takes hold.
    const ABOVE_END: f64 = 0.12;
    let body = &model.bodies[bar.body];
    let (low, high) = model.shapes[body.shape].bounds;
    (body.at + body.attitude * low.midpoint(high).with_y(low.y + ABOVE_END), (body.attitude * DVec3::X).xz().to_angle())
}

/// The room that an upright bar takes as it slides, from under the bed to `top`.
pub fn upright_claim(ends: [DVec2; 2], radius: f64, top: f64) -> Claim {
    const BELOW_FOOT: f64 = 0.2;
    Claim::of(Footprint { core: ends.into(), radius, y: [FOOT - BELOW_FOOT, top] })
}

/// The bearings round an axis at which a bar would not stand before its numerals or its name plate.
pub fn out_of_sight(plan: &Plan, axis: StackId) -> impl Iterator<Item = f64> + Clone + use<> {
    let facing = plan.floor.stacks[axis].facing;
    let front = front_arc(&plan.floor.stacks[axis]);
    round_from(facing + PI, 120).filter(move |bearing| (bearing - facing).cos() < front)
}
