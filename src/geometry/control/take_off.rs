//! Taking each wheel of an axis to somewhere else, tooth for tooth: a pinion and a light spindle for each cage.
//!
//! ```text
//!   ▣──╂─────┐     cage 2
//!   ▣──╂───┐ │     cage 1
//!      ┣━━━┿━┿━┫   a comb
//!   ▣──╂─┐ │ │     cage 0
//!    stile
//! ```

use std::f64::consts::{FRAC_PI_2, TAU};
use std::ops::Range;

use glam::{DVec2, DVec3, dvec3};

use super::leads::{level, out_of_sight, round_from, upright_claim};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{BED, FOOT, OVER_HARNESS};
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::kit::gearing::{roll_on, rolling_rate};
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::dress::mitre;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::{BodyId, JointId, TimedTravel, raised};
use crate::plan::dimensions::{FACE, pitch_radius, polar};
use crate::plan::{JointAxis, Member, Role, StackId};

pub const GAUGE: Gauge = Gauge::Light;
/// A pinion makes one turn for ten figures.
pub const TEETH: u8 = 10;
/// From the pinions' post to the stile that carries them, to the first spindle that goes down, and to each next one.
pub const STILE: f64 = 0.85;
pub const FIRST_STRING: f64 = 1.5;
pub const STRINGS: f64 = 0.32;
/// The room round the pinions' post, and half the breadth of a comb.
pub const PINION_ROOM: f64 = 0.62;
const HALF_COMB: f64 = 0.2;
const COMBS_APART: f64 = 9.6;
/// The radius of the axle that a lay wheel turns on, and half that wheel's thickness.
pub const LAY_AXLE: f64 = 0.075;
pub const HALF_LAY_WHEEL: f64 = THINNEST / 2.0;
/// Half the thickness of the stile.
pub const HALF_STILE: f64 = 0.12;

/// How anything turns that is geared to a wheel, a turn for ten teeth.
pub fn geared_to(builder: &GeometryBuilder, axis: StackId, cage: usize) -> TimedTravel {
    let teeth = builder.plan.floor.stacks[axis].teeth;
    TimedTravel::from(Travel::at(Role::Gear(axis), cage, JointAxis::Turn)).round_in(teeth)
}

/// A port for each cage. Whatever is at the other end can drive the wheels, or be driven by them.
pub fn take_off(builder: &mut GeometryBuilder, axis: StackId, cages: Range<usize>, is_driving: bool) -> Vec<Port> {
    /// The pinions stand on the side of the axis that their spindles leave by: this is the least cosine between
    /// the two.
    const LEAST_OUTWARD: f64 = 0.1;
    let plan = builder.plan;
    let role = Role::Gear(axis);
    let stack = &plan.floor.stacks[axis];
    let top = plan.floor.level(axis) + plan.floor.cage.floor_of(cages.end);
    let reach = FIRST_STRING + STRINGS * cages.len() as f64 + HALF_COMB;
    let post = |bearing: f64| stack.at + polar(bearing, pitch_radius(stack.teeth) + pitch_radius(TEETH));
    let claims = |&(heading, bearing): &(f64, f64)| {
        let [stile, first, last] = [STILE, FIRST_STRING, reach].map(|far| post(bearing) + polar(heading, far));
        vec![
            upright_claim([post(bearing); 2], PINION_ROOM, top),
            upright_claim([stile, last], HALF_COMB, top),
            Claim::of(Footprint { core: vec![first, last], radius: HALF_COMB, y: [OVER_HARNESS, FOOT] }),
        ]
    };
    // Straight back from the visitor if there is room, and otherwise whichever way there is.
    let headings = round_from(-FRAC_PI_2, 4).chain(round_from(-FRAC_PI_2, 36));
    let choices = headings.flat_map(|heading| {
        let bearings = out_of_sight(plan, axis).filter(move |bearing| (bearing - heading).cos() > LEAST_OUTWARD);
        bearings.map(move |bearing| (heading, bearing))
    });
    let Some((heading, bearing)) = builder.first_clear(choices, |body| body.role == role, claims) else {
        builder.leave_out(role, "there is no room beside it for the spindles that take its figures elsewhere");
        return Vec::new();
    };
    let pinions = pinions(builder, axis, cages.clone(), post(bearing), polar(heading, 1.0), is_driving);
    let mut ports = Vec::new();
    for cage in cages {
        let turning = geared_to(builder, axis, cage);
        let (wheel, at) = mitre_on(builder, pinions.in_cage(cage), &turning, level(heading, 1.0), is_driving);
        let out = FIRST_STRING + STRINGS * ports.len() as f64 - GAUGE.mitre();
        ports.push(builder.spindle(wheel, GAUGE, at, &[level(heading, out), DVec3::Y * (FOOT - at.y)]));
    }
    combs(builder, post(bearing), heading, &ports.iter().map(|port| port.lead[0].y).collect::<Vec<_>>());
    ports
}

/// The stile, and pierced bars across the spindles, which lie at these heights.
fn combs(builder: &mut GeometryBuilder, post: DVec2, heading: f64, heights: &[f64]) {
    const HALF: f64 = 0.06;
    /// How far an upright comb hangs below the last spindle that it holds.
    const OVERHANG: f64 = 0.2;
    let pitch = builder.plan.floor.cage.pitch;
    let z = [-HALF_COMB, HALF_COMB];
    let string = |index: usize| FIRST_STRING + STRINGS * index as f64;
    let outer = string(heights.len()) + HALF;
    let over_spindle = pitch / 3.0;
    let top = heights.last().map_or(0.0, |last| last + over_spindle);
    let mut forms = vec![Form::block([STILE - HALF_STILE, STILE + HALF_STILE], [BED, top], z)];
    let every = ((COMBS_APART / pitch) as usize).max(1);
    let levels = heights.iter().skip(every / 2).step_by(every).map(|height| height + over_spindle);
    let levels: Vec<f64> = levels.filter(|&y| y < top).collect();
    if !levels.is_empty() {
        forms.push(Form::block([outer - HALF, outer + HALF], [BED, top], z));
        forms.extend(levels.into_iter().chain([top]).map(|y| Form::block([STILE, outer], [y - HALF, y + HALF], z)));
    }
    // An upright comb hangs from the top, between two strings, as far as the spindles that pass over them.
    for index in (0..heights.len().saturating_sub(2)).step_by((COMBS_APART / STRINGS) as usize - 3).skip(1) {
        let x = string(index) - STRINGS / 2.0;
        forms.push(Form::block([x - HALF, x + HALF], [heights[index + 2] - OVERHANG, top], z));
    }
    builder.model.unit = Subassembly::Frame;
    let pieces = forms.into_iter().map(|form| form.of(Metal::Bronze).pierced()).collect();
    builder.model.add(Role::Stand, raised(post, 0.0), pieces).facing(heading);
}

/// The height of the mitre wheel on a pinion, above the bottom of its teeth.
fn mitre_height(builder: &GeometryBuilder) -> f64 {
    FACE * builder.plan.floor.cage.squash() + THINNEST
}

/// Declares that one of two wheels drives the other, tooth for tooth.
fn mesh(builder: &mut GeometryBuilder, [near, far]: [JointId; 2], is_driving: bool) {
    let [by, on] = if is_driving { [far, near] } else { [near, far] };
    builder.model.push(by, Fit::Meshed, on).through([0.0, 1.0], [0.0, 1.0]);
}

/// One for each of some cages, each on a bracket from a stile that stands `toward` from their post.
pub fn pinions(
    builder: &mut GeometryBuilder,
    axis: StackId,
    cages: Range<usize>,
    post: DVec2,
    toward: DVec2,
    is_driving: bool,
) -> JointId {
    /// How far a pinion keeps within each face of its wheel.
    const FACE_INSET: f64 = 0.02;
    const BORE: f64 = 0.06;
    /// A bracket's two faces, from the bottom of the teeth, and its width at the arbor and at the stile.
    const BRACKET_FACES: [f64; 2] = [-0.2, -0.04];
    const BRACKET_WIDTHS: [f64; 2] = [0.24, 0.3];
    let plan = builder.plan;
    let role = Role::Gear(axis);
    let stack = &plan.floor.stacks[axis];
    builder.model.unit = Subassembly::Foot(axis);
    let at = raised(post, plan.floor.level(axis));
    let phase = stack.toothing(0).mate(post, TEETH).phase;
    let face = [FACE_INSET, FACE * plan.floor.cage.squash() - FACE_INSET];
    let mut pieces = vec![Form::Gear { teeth: TEETH, phase, arc: None, bore: BORE, y: face }.of(Metal::Steel)];
    pieces.extend(mitre(GAUGE).into_iter().map(|piece| piece.at(DVec3::Y * mitre_height(builder))));
    let rate = -f64::from(stack.hand.sign()) * TAU / f64::from(TEETH);
    let turning = TimedTravel::from(Travel::Of(role, None, JointAxis::Turn)).round_in(stack.teeth);
    let pinions = builder.model.add(role, at, pieces).called(Member::Wheel).in_cages(cages.clone());
    let pinions = pinions.jointed([turning.by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn);
    for cage in cages.clone() {
        let wheel = builder.model.bodies.joint_id(role, cage, JointAxis::Turn).expect("each cage has a wheel");
        mesh(builder, [wheel, pinions.in_cage(cage)], is_driving);
    }
    // An arbor is no thicker than the mitre wheels' bosses allow, so each cage has a length of its own.
    let length = [BRACKET_FACES[0], mitre_height(builder)];
    let arbor = vec![
        Form::round(DVec2::ZERO, THINNEST / 2.0, length).of(Metal::Steel),
        Form::arm(DVec2::ZERO, toward * STILE, BRACKET_WIDTHS, BRACKET_FACES).of(Metal::Bronze),
    ];
    builder.model.add(role, at, arbor).called(Member::Bracket).in_cages(cages).pierced();
    pinions
}

/// The mitre wheel in gear with a pinion's, and the point at which its spindle leaves.
pub fn mitre_on(
    builder: &mut GeometryBuilder,
    pinion: JointId,
    turning: &TimedTravel,
    outward: DVec3,
    is_driving: bool,
) -> (JointId, DVec3) {
    let body = &builder.model.bodies[pinion.body];
    let role = body.role;
    let meeting =
        body.at + DVec3::Y * (body.cage_size.floor_of(pinion.cage) + mitre_height(builder)) + outward * GAUGE.mitre();
    let at = meeting + DVec3::Y * GAUGE.mitre();
    builder.model.unit = body.unit;
    let wheel = builder
        .model
        .add(role, at, mitre(GAUGE))
        .called(Member::Mitre)
        .for_cage(pinion.cage)
        .lying(-outward, -DVec3::Y)
        .id;
    let rate = rolling_rate(&builder.model, pinion, wheel, meeting);
    let wheel = builder.model.bodies[wheel].jointed([turning.by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn);
    mesh(builder, [pinion, wheel], is_driving);
    (wheel, at)
}

/// A thin wheel on an axle along x, with a mitre wheel on its right side. It has no joint yet.
pub fn lay_wheel(builder: &mut GeometryBuilder, (role, cage): (Role, usize), at: DVec3, radius: f64) -> BodyId {
    let bevel = mitre(GAUGE).swap_remove(0).at(DVec3::Y * 2.0 * HALF_LAY_WHEEL);
    let pieces = vec![Wheel::new(TEETH, radius).solid([-HALF_LAY_WHEEL, HALF_LAY_WHEEL], Metal::Brass), bevel];
    builder.model.add(role, at, pieces).called(Member::Wheel).for_cage(cage).lying(DVec3::X, DVec3::Y).id
}

/// The mitre wheel under a lay wheel's, and the port of its spindle, which goes down.
pub fn down_from_lay_wheel(builder: &mut GeometryBuilder, wheel: JointId, is_driving: bool) -> Port {
    let body = &builder.model.bodies[wheel.body];
    let part = (body.role, body.own_cage);
    let meeting = body.at + dvec3(2.0 * HALF_LAY_WHEEL, -GAUGE.mitre(), 0.0);
    let at = meeting + DVec3::X * GAUGE.mitre();
    let under = builder.model.add(part.0, at, mitre(GAUGE)).called(Member::Mitre).for_cage(part.1).id;
    let under = roll_on(&mut builder.model, wheel, under, meeting);
    mesh(builder, [wheel, under], is_driving);
    builder.spindle(under, GAUGE, at, &[DVec3::Y * (FOOT - at.y)])
}
