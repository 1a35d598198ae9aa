//! The cast base: the bed, the piers and arches that carry it, and the sole plate. A visitor stands by, for scale.

use std::f64::consts::FRAC_PI_2;

use glam::{DVec2, DVec3, dvec3};

use crate::geometry::heights::{self, BED, SOFFIT};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::footprint::Bounds;
use crate::geometry::solids::form::{Form, Metal, Piece};
use crate::geometry::{Model, ModelBuilder};
use crate::plan::{Plan, Role};

/// The widest that an arch is, and the most that one side has.
const BAY: f64 = 66.0;
/// From the middle of the crank's shaft to the side of a pier.
const CRANK_CLEARANCE: f64 = 0.6;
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
    let pier = (depth / 20.0).max(heights::top(plan) / 55.0).clamp(0.7, 2.9);
    let plinth = (depth / 20.0).clamp(0.6, 2.4);
    let x = [low.x - 2.0 * pier, high.x + 2.0 * pier];
    let z = [low.z - 2.0 * pier, high.z + 2.0 * pier];
    let grown = |by: f64, y| Form::block([x[0] - by, x[1] + by], y, [z[0] - by, z[1] + by]);
    model.ground = sole - plinth;
    let mut pieces = vec![grown(0.8 * pier, [model.ground, sole]).of(Metal::Mahogany)];
    pieces.extend(bed([x, z], (floor < BED).then(|| well(model, plan)).flatten()));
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
    for side in [z[0] + pier, z[1] - pier] {
        for &x in &along {
            model.add(Role::Pier, dvec3(x, sole, side), column(pier, depth));
        }
        for ends in along.windows(2) {
            arch(model, dvec3(ends[0], SOFFIT, side), DVec3::X * (ends[1] - ends[0]), pier);
        }
    }
    for end in [x[0] + pier, x[1] - pier] {
        for &z in &across[1..across.len() - 1] {
            model.add(Role::Pier, dvec3(end, sole, z), column(pier, depth));
        }
        for ends in across.windows(2) {
            arch(model, dvec3(end, SOFFIT, ends[0]), DVec3::Z * (ends[1] - ends[0]), pier);
        }
    }
    visitor(model, plan, dvec3(x[0], model.ground, z[1]));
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
    slabs.chain(rim.map(|(x, z)| Form::block(x, [SOFFIT + 0.1, BED - 0.1], z).of(Metal::Brass))).collect()
}

fn column(radius: f64, height: f64) -> Vec<Piece> {
    let shaft = Form::Turned { at: DVec2::ZERO, profile: vec![(0.78 * radius, 0.0), (0.66 * radius, height)] };
    let blocks = [[0.0, 1.2 * radius], [height - 2.2 * radius, height]]
        .map(|y| Form::slab(radius, y, radius).of(Metal::CastIron));
    let rings = [1.2 * radius, height - 2.6 * radius]
        .map(|y| Form::round(DVec2::ZERO, 0.95 * radius, [y, y + 0.4 * radius]).of(Metal::Brass));
    [shaft.of(Metal::CastIron)].into_iter().chain(blocks).chain(rings).collect()
}

/// A girder from one pier to the next, deeper at its ends.
fn arch(model: &mut ModelBuilder, from: DVec3, span: DVec3, pier: f64) {
    let length = span.length();
    let steps = 4;
    // Its own x is along it, and its own z is down.
    let haunch = |step: i32| {
        let (sine, cosine) = (f64::from(step) / f64::from(steps) * FRAC_PI_2).sin_cos();
        DVec2::new(
            0.7 * pier + (length / 2.0 - pier).clamp(0.1, 7.0 * pier) * (1.0 - cosine),
            pier * (1.1 + 2.8 * (1.0 - sine)),
        )
    };
    let y = [-0.35 * pier, 0.35 * pier];
    let mut pieces = vec![Form::block([0.0, length], y.map(|y| 1.5 * y), [0.0, 1.1 * pier]).of(Metal::CastIron)];
    for (step, is_far) in (0..steps).flat_map(|step| [(step, false), (step, true)]) {
        let outline = [haunch(step), haunch(step + 1), DVec2::new(0.7 * pier, 0.0)]
            .map(|at| if is_far { at.with_x(length - at.x) } else { at });
        pieces.push(Form::outline(outline, y).of(Metal::CastIron));
    }
    model.add(Role::Pier, from, pieces).lying((-DVec3::Y).cross(span / length), span / length);
}

/// A plain figure five feet nine inches tall, cut out of a board. It stands off the base's left front corner.
fn visitor(model: &mut ModelBuilder, plan: &Plan, corner: DVec3) {
    let mirrored =
        |half: &[(f64, f64)]| half.iter().flat_map(|&(x, y)| [DVec2::new(x, y), DVec2::new(-x, y)]).collect::<Vec<_>>();
    let limb = |from: (f64, f64), to: (f64, f64), widths| {
        [1.0, -1.0].map(|side| Form::arm((from.0 * side, from.1), (to.0 * side, to.1), widths, [-0.4, 0.4]))
    };
    let mut forms = vec![
        Form::arm((0.0, 63.6), (0.0, 65.9), [5.8, 6.4], [-0.4, 0.4]),
        Form::arm((0.0, 57.0), (0.0, 62.0), [4.0, 3.6], [-0.4, 0.4]),
        Form::outline(mirrored(&[(2.0, 59.0), (7.6, 56.8), (5.8, 42.0)]), [-0.4, 0.4]),
        Form::outline(mirrored(&[(5.8, 42.5), (6.8, 34.0)]), [-0.4, 0.4]),
    ];
    forms.extend(limb((7.0, 55.0), (8.9, 43.0), [4.0, 3.2]).into_iter().chain(limb(
        (8.9, 43.0),
        (9.0, 31.0),
        [3.2, 2.4],
    )));
    forms.extend(limb((3.5, 35.0), (3.2, 19.0), [6.6, 4.6]).into_iter().chain(limb(
        (3.2, 19.0),
        (3.0, 2.0),
        [4.6, 3.0],
    )));
    forms.extend(limb((3.0, 1.3), (5.0, 1.1), [2.6, 2.2]));
    let at = corner + if plan.mill.is_some() { dvec3(-16.0, 0.0, 2.0) } else { dvec3(-14.0, 0.0, -6.0) };
    model
        .add(Role::Visitor, at, forms.into_iter().map(|form| form.of(Metal::Pasteboard)).collect())
        .lying(-DVec3::Z, DVec3::X);
}
