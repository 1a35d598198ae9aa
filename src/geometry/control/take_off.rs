//! Taking each wheel of an axis to somewhere else, tooth for tooth: a pinion and a fine spindle for each cage.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::ops::Range;

use glam::{DVec2, DVec3};

use super::leads::{level, out_of_sight, round_from, upright_claim};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{BED, FOOT};
use crate::geometry::rigid::member::{Member, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::dress::{mitre_scale, mitre_wheel};
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::{JointId, TimedTravel, raised};
use crate::plan::dimensions::{FACE, pitch_radius, polar};
use crate::plan::{JointAxis, Role, StackId};

/// A pinion makes one turn for ten figures.
const TEETH: u8 = 10;
/// The distance between the spindles as they go down, like the strings of a harp.
const STRINGS: f64 = 0.24;

/// How anything turns that is geared to a wheel, a turn for ten teeth.
pub fn geared_to(builder: &GeometryBuilder, axis: StackId, cage: usize) -> TimedTravel {
    TimedTravel::from(Travel::at(Role::Gear(axis), cage, JointAxis::Turn))
        .round_in(builder.plan.floor.stacks[axis].teeth)
}

/// A port for each cage. Whatever is at the other end can drive the wheels, or be driven by them.
pub fn take_off(builder: &mut GeometryBuilder, axis: StackId, cages: Range<usize>, is_driving: bool) -> Vec<Port> {
    let (plan, role) = (builder.plan, Role::Gear(axis));
    let stack = &plan.floor.stacks[axis];
    let (top, reach) =
        (plan.floor.level(axis) + plan.floor.cage.floor_of(cages.end), 1.0 + STRINGS * cages.len() as f64);
    let arbor = |bearing: f64| stack.at + polar(bearing, pitch_radius(stack.teeth) + pitch_radius(TEETH));
    let claims = |&(heading, bearing): &(f64, f64)| {
        let strings = [0.5, reach].map(|far| arbor(bearing) + polar(heading, far));
        vec![upright_claim([arbor(bearing); 2], 0.62, top), upright_claim(strings, 0.14, top)]
    };
    // Straight back from the visitor if there is room, and otherwise whichever way there is.
    let headings = round_from(-FRAC_PI_2, 4).chain(round_from(-FRAC_PI_2, 36));
    let choices = headings.flat_map(|heading| {
        out_of_sight(plan, axis)
            .filter(move |bearing| (bearing - heading).cos() > 0.1)
            .map(move |bearing| (heading, bearing))
    });
    let Some((heading, bearing)) = builder.first_clear(choices, |body| body.role == role, claims) else {
        builder.leave_out(role, "there is no room beside it for the spindles that take its figures elsewhere");
        return Vec::new();
    };
    builder.model.unit = Subassembly::Foot(axis);
    let (at, floor) = (arbor(bearing), plan.floor.level(axis));
    let (rate, phase) =
        (-f64::from(stack.hand.sign()) * TAU / f64::from(TEETH), stack.toothing(0).mate(at, TEETH).phase);
    let turning =
        TimedTravel::from(Travel::Of(role, None, JointAxis::Turn)).round_in(stack.teeth).by(JointAxis::Turn, rate);
    let pinion =
        vec![Form::Gear { teeth: TEETH, phase, arc: None, bore: 0.08, y: [0.02, FACE - 0.02] }.of(Metal::Steel)];
    let pinions = builder.model.add(role, raised(at, floor), pinion).called(Member::Wheel).in_cages(cages.clone());
    let pinions = pinions.jointed([turning]).joint_id(JointAxis::Turn);
    let arbor = vec![Form::post(DVec2::ZERO, 0.07, [BED, top]).of(Metal::Steel)];
    builder.model.add(role, raised(at, 0.0), arbor).called(Member::Spindle).pierced();
    let port = |cage: usize| {
        let (wheel, pinion) = (
            builder.model.bodies.joint_id(role, cage, JointAxis::Turn).expect("each cage has a wheel"),
            pinions.in_cage(cage),
        );
        let y = floor + plan.floor.cage.floor_of(cage) + FACE + 0.06;
        let (start, outward) = (raised(at, y) + level(heading, 0.3), level(heading, 1.0));
        let mitre =
            contrate(builder, (role, cage), Gauge::Fine, [start, outward], &geared_to(builder, axis, cage), rate);
        let order = |one, other| if is_driving { (other, one) } else { (one, other) };
        for (by, on) in [order(wheel, pinion), order(pinion, mitre)] {
            builder.model.push(by, Fit::Meshed, on);
        }
        let legs = [outward * (0.6 + STRINGS * (cage - cages.start) as f64), DVec3::Y * (FOOT - 0.3 - y)];
        builder.spindle(mitre, Gauge::Fine, start, &legs)
    };
    cages.clone().map(port).collect()
}

/// A small wheel on the end of a spindle, which meshes with the side of another.
pub fn contrate(
    builder: &mut GeometryBuilder,
    part: (Role, usize),
    gauge: Gauge,
    [at, outward]: [DVec3; 2],
    turning: &TimedTravel,
    rate: f64,
) -> JointId {
    let wheel = builder.model.add(part.0, at, mitre_wheel()).called(Member::Mitre).for_cage(part.1);
    wheel.lying(-outward, outward.any_orthonormal_vector()).scaled(mitre_scale(gauge));
    wheel.jointed([turning.by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn)
}
