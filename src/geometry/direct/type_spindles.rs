//! From each wheel of the printed column to its type wheel: a pinion, and a run of spindles that all lie in one plane.
//!
//! ```text
//!          ┌───────▣ cage 2
//!          │ ┌─────▣ cage 1
//!          │ │ ┌───▣ cage 0
//!   ┌──────┘ │ │
//!   │ ┌──────┘ │
//!   │ │ ┌──────┘
//!   2 1 0  type wheels
//! ```

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, dvec3};

use super::site::DriveSite;
use crate::geometry::TimedTravel;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::{round_from, upright_claim};
use crate::geometry::control::take_off::{
    FIRST_STRING, GAUGE, HALF_STILE, PINION_ROOM, STILE, STRINGS, TEETH, geared_to, mitre_on, pinions,
};
use crate::geometry::frame::towers::shaft_top;
use crate::geometry::heights::BED;
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::dress::{MITRE_TEETH, mitre};
use crate::geometry::routing::run::{Port, Run};
use crate::geometry::solids::form::{Form, Metal};
use crate::plan::dimensions::{pitch_radius, polar};
use crate::plan::{JointAxis, Member, Role, StackId};

/// The distance between type wheels, and their size.
pub const TYPE_PITCH: f64 = 0.54;
pub const TYPE_RADIUS: f64 = 0.9;
/// How far the type wheels lie below the lowest level spindle.
const TYPE_BELOW: f64 = 3.2;
/// Combs are no further apart than this.
const COMBS_APART: f64 = 8.0;
/// Among the corners there is one for so many spindles.
const COMB_EVERY: usize = 14;
const HALF_PRINTER: f64 = 11.2;
const HALF_COMB: f64 = 0.22;

/// Where the type wheels are.
#[derive(Clone, Copy)]
pub struct TypeRow {
    /// The middle of the units' wheel.
    pub first: DVec3,
    pub wheels: usize,
}

/// `apart` is how far beyond the end frame the type wheels begin.
pub fn add(builder: &mut GeometryBuilder, site: &DriveSite, axis: StackId, apart: f64) -> Option<TypeRow> {
    /// From the top of the works down to the highest level spindle.
    const HIGHEST_LEVEL: f64 = 2.2;
    /// The combs reach no further above the highest cage's spindle.
    const OVER_SPINDLES: f64 = 2.2;
    let plan = builder.plan;
    let role = Role::Gear(axis);
    let stack = &plan.floor.stacks[axis];
    let wheels = stack.cages.len();
    let top = shaft_top(plan, axis);
    let post = |bearing: f64| stack.at + polar(bearing, pitch_radius(stack.teeth) + pitch_radius(TEETH));
    let claims = |&bearing: &f64| {
        let strings = [STILE, FIRST_STRING + STRINGS * wheels as f64].map(|far| post(bearing) - DVec2::X * far);
        vec![upright_claim([post(bearing); 2], PINION_ROOM, top), upright_claim(strings, HALF_COMB, top)]
    };
    let Some(bearing) = builder.first_clear(round_from(PI, 72).take(30), |body| body.role == role, claims) else {
        builder.leave_out(role, "there is no room to its left for the spindles that take its figures to the printer");
        return None;
    };
    let post = post(bearing);
    let pinions = pinions(builder, axis, stack.cages.clone(), post, -DVec2::X, false);

    let level = |cage: usize| site.top - HIGHEST_LEVEL - STRINGS * (wheels - 1 - cage) as f64;
    // A short row is in the middle of the paper, which must still clear the frame.
    let apart = apart.max(HALF_PRINTER - TYPE_PITCH * (wheels - 1) as f64 / 2.0);
    let row = TypeRow { first: dvec3(site.ends[0] - apart, level(0) - TYPE_BELOW, post.y), wheels };
    let mut paths = Vec::new();
    for cage in stack.cages.clone() {
        let turning = geared_to(builder, axis, cage);
        let string = post.x - FIRST_STRING - STRINGS * cage as f64;
        let (from, start) = mitre_on(builder, pinions.in_cage(cage), &turning, -DVec3::X, false);
        let from = Port::spindle(&builder.model, from, GAUGE, start, &[-DVec3::X]);
        let (to, end) = type_wheel(builder, axis, cage, row.first - DVec3::X * TYPE_PITCH * cage as f64);
        let corners =
            [(string, start.y), (string, level(cage)), (end.x, level(cage))].map(|(x, y)| dvec3(x, y, post.y));
        let path = [&[start], &corners[..], &[end]].concat();
        let run = Run::new((Role::TypeWheel(axis), cage), turning, [from, to]);
        builder.runs.lay(&mut builder.model, &run, &path, None);
        paths.push(path);
    }
    let highest = paths[wheels - 1][0].y;
    combs(builder, &paths, top.min(highest + OVER_SPINDLES));
    Some(row)
}

/// A type wheel with a mitre wheel on its side, and another over that. Returns the port of that one, and its point.
fn type_wheel(builder: &mut GeometryBuilder, axis: StackId, cage: usize, at: DVec3) -> (Port, DVec3) {
    const HALF: f64 = 0.07;
    let role = Role::TypeWheel(axis);
    let rate = TAU / f64::from(TEETH);
    let teeth = builder.plan.floor.stacks[axis].teeth;
    let showing = TimedTravel::from(Travel::at(role, cage, JointAxis::Turn)).round_in(teeth);
    let aside = HALF + THINNEST / 2.0;
    let bevel = Wheel::new(MITRE_TEETH, GAUGE.mitre()).bevel(THINNEST, GAUGE.mitre(), Metal::Brass);
    let [bevel, _] = bevel.map(|piece| piece.at(DVec3::Y * aside));
    let pieces = vec![Wheel::new(TEETH, TYPE_RADIUS).solid([-HALF, HALF], Metal::Brass), bevel];
    builder.model.unit = Subassembly::Outputs;
    let wheel = builder.model.add(role, at, pieces).for_cage(cage).lying(DVec3::X, -DVec3::Z);
    let wheel = wheel.jointed([showing.by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn);

    let at = at + dvec3(aside + GAUGE.mitre(), GAUGE.mitre(), 0.0);
    let turning = geared_to(builder, axis, cage);
    let driver =
        builder.model.add(role, at, mitre(GAUGE)).called(Member::Mitre).for_cage(cage).lying(-DVec3::Y, DVec3::X);
    let driver = driver.jointed([turning.by(JointAxis::Turn, -rate)]).joint_id(JointAxis::Turn);
    builder.model.push(driver, Fit::Meshed, wheel);
    (Port::spindle(&builder.model, driver, GAUGE, at, &[DVec3::Y]), at)
}

/// Pierced bars across the spindles, each of which reaches only over those that it can without meeting a corner.
fn combs(builder: &mut GeometryBuilder, paths: &[Vec<DVec3>], top: f64) {
    const HALF: f64 = 0.06;
    /// From the outermost spindles to the bars round them: beside those that come down from the column, and elsewhere.
    const BESIDE_STRINGS: f64 = 0.5;
    const MARGIN: f64 = 0.6;
    /// From the type wheels' pitch circle up to the bar over them.
    const OVER_TYPE: f64 = 0.5;
    /// From `top` down to the ends of the uprights, and to the bar between them.
    const UPRIGHTS_DOWN: f64 = 0.4;
    const TOP_BAR_DOWN: f64 = 0.5;
    const OVER_BED: f64 = 0.3;
    /// How far a comb hangs below the last spindle that it holds.
    const OVERHANG: f64 = 0.3;
    let lowest = &paths[0];
    let highest = &paths[paths.len() - 1];
    let z = [-HALF_COMB, HALF_COMB];
    let upright = |x: f64, y: [f64; 2]| Form::block([x - HALF, x + HALF], y, z);
    let level = |x: [f64; 2], y: f64| Form::block(x, [y - HALF, y + HALF], z);
    let stile = lowest[0].x + GAUGE.mitre() - STILE;
    let outer = highest[1].x - BESIDE_STRINGS;
    let roof = highest[2].y + MARGIN;
    let over_type = lowest[4].y + TYPE_RADIUS + OVER_TYPE;
    let far = highest[4].x - MARGIN;
    let near = lowest[4].x + MARGIN;
    let mut forms = vec![
        Form::block([stile - HALF_STILE, stile + HALF_STILE], [BED, top - UPRIGHTS_DOWN], z),
        upright(outer, [lowest[2].y - MARGIN, top - UPRIGHTS_DOWN]),
        level([outer, stile], top - TOP_BAR_DOWN),
        level([outer, stile], BED + OVER_BED),
        level([far, stile], roof),
        level([outer, stile], lowest[2].y - MARGIN),
        upright(stile, [lowest[2].y - MARGIN, BED]),
        upright(far, [over_type, roof]),
        upright(near, [over_type, roof]),
        level([far, near], over_type),
    ];
    let every = (COMBS_APART / builder.plan.floor.cage.pitch).floor() as usize;
    for (below, above) in paths.iter().zip(&paths[1..]).skip(every - 1).step_by(every) {
        forms.push(level([outer, stile], below[1].y.midpoint(above[1].y)));
    }
    let between = ((outer - near) / COMBS_APART).ceil();
    for comb in 1..between as u32 {
        forms.push(upright(near + (outer - near) * f64::from(comb) / between, [lowest[2].y - OVERHANG, roof]));
    }
    // Among the corners, a comb hangs from the top over the spindles that go further, or stands under them.
    for (index, pair) in paths.windows(2).enumerate().step_by(COMB_EVERY).skip(1) {
        let Some(beyond) = paths.get(index + 3) else { continue };
        let between = |point: usize| pair[0][point].x.midpoint(pair[1][point].x);
        forms.push(upright(between(4), [beyond[3].y - STRINGS / 2.0, roof]));
        forms.push(upright(between(1), [beyond[1].y - OVERHANG, top - TOP_BAR_DOWN]));
        forms.push(upright(between(1), [lowest[2].y - MARGIN, paths[index - 2][2].y + STRINGS / 2.0]));
        forms.push(level([far, beyond[4].x + TYPE_PITCH / 2.0], pair[0][3].y));
        forms.push(level([paths[index - 2][1].x - STRINGS / 2.0, stile], pair[1][2].y));
    }
    builder.model.unit = Subassembly::Frame;
    let pieces = forms.into_iter().map(|form| form.of(Metal::Bronze).pierced()).collect();
    builder.model.add(Role::Stand, DVec3::Z * lowest[0].z, pieces);
}
