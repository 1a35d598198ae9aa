//! The base of a large engine: the bed, the piers and arched girders that carry it, and the sole plate.

use glam::{DVec2, DVec3, dvec3};

use super::visitor;
use crate::geometry::heights::{self, BED, SOFFIT};
use crate::geometry::kit::castings::{fillet, standard};
use crate::geometry::kit::fittings::screw_head;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::footprint::Bounds;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{Model, ModelBuilder};
use crate::plan::{Plan, Role};

/// The widest that an arch is, and the most that one side has.
const BAY: f64 = 66.0;
/// From the middle of the crank's shaft to the side of a pier.
const CRANK_CLEARANCE: f64 = 0.6;
const VISITOR_APART: f64 = 16.0;
const MOST_BAYS: f64 = 90.0;

/// Legs from some feet down to a floor.
pub fn stilts(model: &mut ModelBuilder, feet: &[DVec3], floor: f64) {
    model.unit = Subassembly::Arms;
    for foot in feet.iter().filter(|foot| foot.y > floor) {
        model.add(Role::Stand, *foot, vec![Form::slab(0.3, [floor - foot.y, 0.0], 0.4).of(Metal::CastIron)]).pierced();
    }
}

/// `floor` is what the control gear stands on, which is the bed itself if it is not sunk.
pub fn add(model: &mut ModelBuilder, plan: &Plan, floor: f64) {
    model.unit = Subassembly::Frame;
    let (low, high) = model.bounds(|body| {
        body.role != Role::Crank && !(body.unit == Subassembly::Drive && body.role == Role::Stand && floor < BED)
    });
    let sole = floor.min(low.y - 0.3).min(SOFFIT - 2.0);
    let depth = SOFFIT - sole;
    let pier = (depth / 17.0).max(heights::top(plan) / 55.0).clamp(0.7, 3.4);
    let plinth = (depth / 20.0).clamp(0.6, 2.4);
    let x = [low.x - 2.0 * pier, high.x + 2.0 * pier];
    let z = [low.z - 2.0 * pier, high.z + 2.0 * pier];
    let grown = |by: f64, y| Form::block([x[0] - by, x[1] + by], y, [z[0] - by, z[1] + by]);
    model.ground = sole - plinth;
    let pieces = vec![grown(0.8 * pier, [model.ground, sole]).of(Metal::CastIron)];
    let bed = bed([x, z], (floor < BED).then(|| well(model, plan)).flatten());
    let stations = |[from, to]: [f64; 2]| {
        let bays = ((to - from) / BAY.min(3.0 * depth + 6.0)).ceil().clamp(1.0, MOST_BAYS);
        (0..=bays as usize)
            .map(move |bay| from + pier + (to - from - 2.0 * pier) * bay as f64 / bays)
            .collect::<Vec<_>>()
    };
    let mut along = stations(x);
    let across = stations(z);
    make_way_for_the_crank(model, &mut along, z[1] - pier, pier);
    model.add(Role::Base, DVec3::ZERO, pieces);
    model.add(Role::Base, DVec3::ZERO, bed);
    for side in [z[0] + pier, z[1] - pier] {
        for &x in &along {
            model.add(Role::Pier, dvec3(x, sole, side), standard(DVec2::splat(pier), [0.0, depth]));
        }
        for ends in along.windows(2) {
            arch(model, dvec3(ends[0], SOFFIT, side), DVec3::X * (ends[1] - ends[0]), pier);
        }
    }
    for end in [x[0] + pier, x[1] - pier] {
        for &z in &across[1..across.len() - 1] {
            model.add(Role::Pier, dvec3(end, sole, z), standard(DVec2::splat(pier), [0.0, depth]));
        }
        for ends in across.windows(2) {
            arch(model, dvec3(end, SOFFIT, ends[0]), DVec3::Z * (ends[1] - ends[0]), pier);
        }
    }
    visitor::add(model, dvec3(x[0] - VISITOR_APART, model.ground, z[1]));
}

/// Moves aside any pier of the front row that the crank's shaft would pass through.
fn make_way_for_the_crank(model: &Model, piers: &mut [f64], front: f64, radius: f64) {
    let Some(crank) = model.bodies.find(Role::Crank, 0) else { return };
    let (low, high) = model.bounds_of(crank, 0..1);
    if !(low.z..high.z).contains(&front) {
        return;
    }
    let least = radius + CRANK_CLEARANCE;
    for x in piers.iter_mut().filter(|x| (**x - crank.at.x).abs() < least) {
        *x = crank.at.x + least.copysign(*x - crank.at.x);
    }
}

/// The bed is left open over sunken barrels, if nothing stands there.
fn well(model: &Model, plan: &Plan) -> Option<Bounds> {
    let (low, mut high) = model.bounds(|body| matches!(body.role, Role::BarrelStand(_)) && body.member.is_none());
    let is_above = |body: &&crate::geometry::Body| {
        body.at.x < high.x + 5.0
            && !body.role.is_plate()
            && plan.stack_of(body.role).is_none_or(|stack| !plan.is_in_store(stack))
    };
    let standing = model
        .bodies
        .iter()
        .filter(is_above)
        .map(|body| model.bounds_of(body, 0..1))
        .filter(|room| room.1.y > BED && room.0.y < BED + 1.0);
    let in_the_way: Vec<Bounds> =
        standing.filter(|room| room.0.z < high.z + 1.0 && room.1.z > low.z - 1.0 && room.1.x > low.x).collect();
    high.x = in_the_way.iter().map(|room| room.0.x - 2.0).fold(high.x, f64::min);
    (high.x > low.x + 8.0).then_some((low, high))
}

fn bed([x, z]: [[f64; 2]; 2], well: Option<Bounds>) -> Vec<Piece> {
    let slabs = match well {
        None => vec![(x, z)],
        Some((low, high)) => {
            let over = [low.x, high.x];
            vec![([x[0], low.x], z), ([high.x, x[1]], z), (over, [z[0], low.z]), (over, [high.z, z[1]])]
        }
    };
    let rim = [
        ([x[0] - 0.25, x[1] + 0.25], [z[0] - 0.25, z[0]]),
        ([x[0] - 0.25, x[1] + 0.25], [z[1], z[1] + 0.25]),
        ([x[0] - 0.25, x[0]], z),
        ([x[1], x[1] + 0.25], z),
    ];
    let slabs = slabs.into_iter().map(|(x, z)| Form::block(x, [SOFFIT, BED], z).of(Metal::CastIron));
    slabs.chain(rim.map(|(x, z)| Form::block(x, [SOFFIT - 0.3, BED + 0.05], z).of(Metal::CastIron))).collect()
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
