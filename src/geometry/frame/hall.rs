//! The base of a large engine: the bed, the piers and arched girders that carry it, and the sole plate.

use glam::{DVec2, DVec3, dvec3};

use super::visitor;
use crate::geometry::ModelBuilder;
use crate::geometry::drive::crank::FLYWHEEL_RADIUS;
use crate::geometry::heights::{self, BED, SOFFIT};
use crate::geometry::kit::castings::{fillet, standard};
use crate::geometry::kit::fittings::screw_head;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::plan::{Plan, Role};

/// The widest that an arch is, and the most that one side has.
const BAY: f64 = 66.0;
/// From the middle of the crank's shaft to the side of a pier.
const CRANK_CLEARANCE: f64 = 2.0;
const VISITOR_APART: f64 = 16.0;
const MOST_BAYS: f64 = 90.0;

/// `floor` is what the control gear stands on, and the crank's shaft will come out at the x `crank`. Returns the z for its arm.
pub fn add(model: &mut ModelBuilder, plan: &Plan, floor: f64, crank: f64) -> f64 {
    const SOLE: f64 = 2.4;
    const CRANK_OUT: f64 = 9.0;
    model.unit = Subassembly::Frame;
    let (low, high) = model.bounds(|_| true);
    let high = high.with_x(high.x.max(crank + FLYWHEEL_RADIUS));
    let depth = SOFFIT - floor;
    let pier = (depth / 24.0).max(heights::top(plan) / 55.0).min(3.4);
    let x = [low.x - 2.0 * pier, high.x + 2.0 * pier];
    let z = [low.z - 2.0 * pier, high.z + 2.0 * pier];
    let grown = |by: f64, y| Form::block([x[0] - by, x[1] + by], y, [z[0] - by, z[1] + by]);
    model.ground = floor - SOLE;
    let pieces = vec![grown(0.8 * pier, [model.ground, floor]).of(Metal::CastIron)];
    let bed = bed([x, z]);
    let stations = |[from, to]: [f64; 2]| {
        let bays = ((to - from) / BAY.min(3.0 * depth + 6.0)).ceil().clamp(1.0, MOST_BAYS);
        (0..=bays as usize)
            .map(move |bay| from + pier + (to - from - 2.0 * pier) * bay as f64 / bays)
            .collect::<Vec<_>>()
    };
    let mut along = stations(x);
    let across = stations(z);
    make_way_for_the_crank(&mut along, crank, pier);
    model.add(Role::Base, DVec3::ZERO, pieces);
    model.add(Role::Base, DVec3::ZERO, bed);
    for side in [z[0] + pier, z[1] - pier] {
        for &x in &along {
            model.add(Role::Pier, dvec3(x, floor, side), standard(DVec2::splat(pier), [0.0, depth]));
        }
        for ends in along.windows(2) {
            arch(model, dvec3(ends[0], SOFFIT, side), DVec3::X * (ends[1] - ends[0]), pier);
        }
    }
    for end in [x[0] + pier, x[1] - pier] {
        for &z in &across[1..across.len() - 1] {
            model.add(Role::Pier, dvec3(end, floor, z), standard(DVec2::splat(pier), [0.0, depth]));
        }
        for ends in across.windows(2) {
            arch(model, dvec3(end, SOFFIT, ends[0]), DVec3::Z * (ends[1] - ends[0]), pier);
        }
    }
    visitor::add(model, dvec3(x[0] - VISITOR_APART, model.ground, z[1]));
    z[1] + CRANK_OUT
}

/// Moves aside any pier of the front row that the crank's shaft would pass through.
fn make_way_for_the_crank(piers: &mut [f64], crank: f64, radius: f64) {
    let least = radius + CRANK_CLEARANCE;
    for x in piers.iter_mut().filter(|x| (**x - crank).abs() < least) {
        *x = crank + least.copysign(*x - crank);
    }
}

fn bed([x, z]: [[f64; 2]; 2]) -> Vec<Piece> {
    let rim = [
        ([x[0] - 0.25, x[1] + 0.25], [z[0] - 0.25, z[0]]),
        ([x[0] - 0.25, x[1] + 0.25], [z[1], z[1] + 0.25]),
        ([x[0] - 0.25, x[0]], z),
        ([x[1], x[1] + 0.25], z),
    ];
    let rim = rim.map(|(x, z)| Form::block(x, [SOFFIT - 0.3, BED + 0.05], z));
    [Form::block(x, [SOFFIT, BED], z)].into_iter().chain(rim).map(|form| form.of(Metal::CastIron)).collect()
}

/// A flanged girder from one pier to the next, with a row of rivets, and a haunch under each end.
fn arch(model: &mut ModelBuilder, from: DVec3, span: DVec3, pier: f64) {
    const RIVETS_APART: f64 = 2.2;
    let length = span.length();
    let depth = 2.1 * pier;
    let web = 0.45 * pier;
    let flange = 0.3 * pier;
    let haunch = DVec2::new((length / 2.0 - pier).clamp(0.1, 4.5 * pier), 3.0 * pier);
    // Its own x is along it, and its own z is down.
    let mut forms = vec![Form::block([0.0, length], [-web, web], [0.0, depth])];
    for z in [[0.0, flange], [depth - flange, depth]] {
        forms.push(Form::block([0.0, length], [-0.85 * pier, 0.85 * pier], z));
    }
    for (x, inward) in [(pier, 1.0), (length - pier, -1.0)] {
        forms.push(fillet(DVec2::new(x, depth), haunch * DVec2::new(inward, 1.0), [-web, web]));
    }
    let mut pieces: Vec<Piece> = forms.into_iter().map(|form| form.of(Metal::CastIron)).collect();
    let rivets = (length / (RIVETS_APART * pier)).round();
    for rivet in 1..rivets as u32 {
        for side in [-1.0, 1.0] {
            let at = dvec3(length * f64::from(rivet) / rivets, side * web, depth / 2.0);
            pieces.push(screw_head(0.2 * pier).along(DVec3::Y * side).at(at));
        }
    }
    model.add(Role::Pier, from, pieces).lying((-DVec3::Y).cross(span / length), span / length);
}
