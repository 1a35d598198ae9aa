//! The base of a large engine: the bed, the piers and lattice girders that carry it, and the sole plate.

use glam::{DVec2, DVec3, dvec3};

use super::visitor;
use crate::geometry::ModelBuilder;
use crate::geometry::drive::crank::FLYWHEEL_RADIUS;
use crate::geometry::heights::{self, BED, SOFFIT};
use crate::geometry::kit::castings::{fillet, standard};
use crate::geometry::kit::fittings::screw_head;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::plan::{Plan, Role};

/// The widest that an arch is, and the most that one side has.
const BAY: f64 = 66.0;
/// From the middle of the crank's shaft to the side of a pier.
const CRANK_CLEARANCE: f64 = 2.0;
const MOST_BAYS: f64 = 90.0;

/// The girders are as deep as the harness, whose underside is at `harness`. `floor` is what the control gear stands
/// on, and the crank's shaft will come out at the x `crank`. Returns the z for its arm.
pub fn add(model: &mut ModelBuilder, plan: &Plan, harness: f64, floor: f64, crank: f64) -> f64 {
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
    let girder = Girder { pier, depth: (SOFFIT - harness).min(depth / 2.5) };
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
            girder.add(model, dvec3(ends[0], SOFFIT, side), DVec3::X * (ends[1] - ends[0]));
        }
    }
    for end in [x[0] + pier, x[1] - pier] {
        for &z in &across[1..across.len() - 1] {
            model.add(Role::Pier, dvec3(end, floor, z), standard(DVec2::splat(pier), [0.0, depth]));
        }
        for ends in across.windows(2) {
            girder.add(model, dvec3(end, SOFFIT, ends[0]), DVec3::Z * (ends[1] - ends[0]));
        }
    }
    visitor::add(model, dvec3(x[0] - visitor::APART, model.ground, z[1]));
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

/// ```text
///   █▀▀▀▀▀▀▀▀▀▀▀█  boom
///   █╲ ╱┃╲ ╱┃╲ ╱█  braces
///   █╱ ╲┃╱ ╲┃╱ ╲█
///   █▀▀▀▀▀▀▀▀▀▀▀█  boom
///   █▀         ▀█  haunches
/// ```
struct Girder {
    /// Half the breadth of a pier, by which all else is measured.
    pier: f64,
    depth: f64,
}

impl Girder {
    /// From one pier to the next. Its own x is along it, and its own z is down.
    fn add(&self, model: &mut ModelBuilder, from: DVec3, span: DVec3) {
        let Self { pier, depth } = *self;
        let length = span.length();
        let upper = 2.1 * pier;
        let lower = depth - 1.3 * pier;
        let mut pieces = self.boom(length, [0.0, upper]);
        let is_lattice = lower - upper > pier;
        if is_lattice {
            pieces.extend(self.boom(length, [lower, depth]));
            pieces.extend(self.braces(length, [upper, lower]));
        }
        let underside = if is_lattice { depth } else { upper };
        let haunch = DVec2::new((length / 2.0 - pier).clamp(0.1, 4.5 * pier), 3.0 * pier);
        for (x, inward) in [(pier, 1.0), (length - pier, -1.0)] {
            let haunch = fillet(DVec2::new(x, underside), haunch * DVec2::new(inward, 1.0), self.web());
            pieces.push(haunch.of(Metal::CastIron));
        }
        model.add(Role::Pier, from, pieces).lying((-DVec3::Y).cross(span / length), span / length);
    }

    fn web(&self) -> Heights {
        [-0.45 * self.pier, 0.45 * self.pier]
    }

    /// A flanged beam with a row of rivets.
    fn boom(&self, length: f64, [top, bottom]: [f64; 2]) -> Vec<Piece> {
        const RIVETS_APART: f64 = 2.2;
        let pier = self.pier;
        let flange = 0.3 * pier;
        let mut pieces = vec![Form::block([0.0, length], self.web(), [top, bottom]).of(Metal::CastIron)];
        for z in [[top, top + flange], [bottom - flange, bottom]] {
            pieces.push(Form::block([0.0, length], [-0.85 * pier, 0.85 * pier], z).of(Metal::CastIron));
        }
        let rivets = (length / (RIVETS_APART * pier)).round();
        for rivet in 1..rivets as u32 {
            for face in self.web() {
                let at = dvec3(length * f64::from(rivet) / rivets, face, top.midpoint(bottom));
                pieces.push(screw_head(0.2 * pier).along(DVec3::Y * face.signum()).at(at));
            }
        }
        pieces
    }

    /// Nearly square panels, each with a cross, and a boss where that meets.
    fn braces(&self, length: f64, [top, bottom]: [f64; 2]) -> Vec<Piece> {
        let pier = self.pier;
        let panels = (length / (bottom - top)).round().max(1.0);
        let x = |panel: u32| pier + (length - 2.0 * pier) * f64::from(panel) / panels;
        let breadth = 0.6 * pier;
        let thick = |part: f64| self.web().map(|face| part * face);
        let mut forms = Vec::new();
        for panel in 0..panels as u32 {
            let left = x(panel);
            let right = x(panel + 1);
            forms.push(Form::arm((left, top), (right, bottom), [breadth; 2], thick(0.6)));
            forms.push(Form::arm((left, bottom), (right, top), [breadth; 2], thick(0.7)));
            forms.push(Form::round((left.midpoint(right), top.midpoint(bottom)), 1.2 * breadth, thick(1.0)));
            if panel > 0 {
                forms.push(Form::block([left - breadth / 2.0, left + breadth / 2.0], thick(0.9), [top, bottom]));
            }
        }
        forms.into_iter().map(|form| form.of(Metal::CastIron)).collect()
    }
}
