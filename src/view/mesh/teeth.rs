//! Twenty-degree involute teeth, for wheels and for racks.

use std::f64::consts::PI;

use glam::{DVec2, DVec3};

use super::{Corner, Detail, Mesh, Mesher, level};
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::plan::dimensions::{FACE, MODULE, PITCH, pitch_radius, polar, tooth_angle};
use crate::view::rendering::atlas::Layer;

const PRESSURE_ANGLE: f64 = 20.0 * PI / 180.0;
const ROOT: f64 = -1.25 * MODULE;
/// A tooth is a little thinner than its gap.
const THICKNESS: f64 = 0.475;
const BEVEL: f64 = 0.022;
pub const RACK_RUN: usize = 12;
pub const SHORT_RACK: usize = 24;

/// The angle from the middle of a tooth to its flank, at a height above the pitch circle.
pub fn half_width(teeth: u8, height: f64) -> f64 {
    let involute = |angle: f64| angle.tan() - angle;
    let base = pitch_radius(teeth) * PRESSURE_ANGLE.cos();
    let unwound = (base / (pitch_radius(teeth) + height)).min(1.0).acos();
    THICKNESS * tooth_angle(teeth) / 2.0 + involute(PRESSURE_ANGLE) - involute(unwound)
}

/// One tooth and the gap after it. `place` takes a distance along the pitch line, in teeth, and a
/// height above it; `flank` gives half the width at a height. At the next level it is `sunk` to one height.
fn tooth(
    mesher: &mut Mesher,
    y: Heights,
    sunk: Option<f64>,
    place: impl Fn(f64, f64) -> DVec2,
    flank: impl Fn(f64) -> f64,
) {
    let full = mesher.detail == Detail::Full;
    let heights = if full { &[ROOT, -0.04, 0.035, MODULE][..] } else { &[ROOT, MODULE] };
    let bevel = if full { BEVEL } else { 0.0 };
    let rising = heights.iter().map(|&height| (-flank(height), height));
    let falling = heights.iter().rev().map(|&height| (flank(height), height));
    let outline: Vec<(f64, f64)> = rising.chain(falling).chain([(1.0 - flank(ROOT), ROOT)]).collect();
    let corner = |(along, height): (f64, f64), y: f64, normal: DVec3| {
        let light = 0.3 + 0.7 * (height - ROOT) / (MODULE - ROOT);
        Corner {
            coarse: Corner::new(place(along, sunk.unwrap_or(height)), y, normal).at,
            ..Corner::new(place(along, height), y, normal).lit(light)
        }
    };
    let inset = |(along, height): (f64, f64)| {
        let toward = along.round();
        (along - (along - toward).signum() * bevel * 0.8 / PITCH, height - bevel)
    };
    let outward = place(0.0, 1.0) - place(0.0, 0.0);
    let turning = (place(1.0, 0.0) - place(0.0, 0.0)).perp().dot(outward).signum();
    let normal_of = |ends: &[(f64, f64)]| {
        level((place(ends[1].0, ends[1].1) - place(ends[0].0, ends[0].1)).perp().normalize() * turning)
    };
    let normals: Vec<DVec3> = outline.windows(2).map(normal_of).collect();
    for (index, ends) in outline.windows(2).enumerate() {
        // A flank is one curve, and the tip is eased into it.
        let own = normals[index];
        let eased = |other: Option<&DVec3>| match other.filter(|_| full && index + 1 < normals.len()) {
            Some(other) if other.dot(own) > 0.8 => own + *other,
            Some(other) if ends[0].1 == ends[1].1 => own + 0.45 * *other,
            _ => own,
        };
        let at_ends = [eased(normals.get(index.wrapping_sub(1))), eased(normals.get(index + 1))];
        let wall = |end: usize, y: f64| corner(ends[end], y, at_ends[end]);
        mesher.face(&[wall(0, y[0] + bevel), wall(1, y[0] + bevel), wall(1, y[1] - bevel), wall(0, y[1] - bevel)]);
        for (y, up) in [(y[0], -1.0), (y[1], 1.0)].into_iter().filter(|_| full) {
            let cap = |end: usize| corner(inset(ends[end]), y, DVec3::Y * up);
            mesher.face(&[wall(0, y - up * bevel), wall(1, y - up * bevel), cap(1), cap(0)]);
        }
    }
    for (y, up, light) in [(y[0], -1.0, 0.54), (y[1], 1.0, 0.9)] {
        let cap = outline[..outline.len() - 1].iter().map(|&point| corner(inset(point), y, DVec3::Y * up).lit(light));
        mesher.face(&cap.collect::<Vec<_>>());
    }
}

pub fn gear(mesher: &mut Mesher, teeth: u8, phase: f64, arc: Option<[i32; 2]>, bore: f64, y: Heights) {
    let step = tooth_angle(teeth);
    let radius = pitch_radius(teeth);
    let [first, last] = arc.unwrap_or([0, i32::from(teeth) - 1]);
    let flank = |height: f64| half_width(teeth, height) / step;
    // A sector's teeth have no painted level to sink into.
    let sinks = mesher.detail == Detail::Toothed && arc.is_none() && !mesher.has_large_teeth();
    for index in first..=last {
        let place = |along: f64, height: f64| polar(phase + (f64::from(index) + along) * step, radius + height);
        tooth(mesher, y, sinks.then_some(0.0), place, flank);
    }
    let root = radius + ROOT - if mesher.detail == Detail::Full { BEVEL - 0.004 } else { -0.004 };
    let from = phase + (f64::from(first) - flank(ROOT)) * step;
    let count = (last - first + 1) as usize;
    let out = |part: f64| polar(from + part * count as f64 * step, 1.0);
    for (y, up, light) in [(y[0], -1.0, 0.6), (y[1], 1.0, 1.0)] {
        mesher.strip(count, |part| {
            let rim = Corner::new(out(part) * root, y, DVec3::Y * up).lit(0.9 * light);
            let coarse = if sinks { Corner::new(out(part) * radius, y, DVec3::Y).at } else { rim.at };
            [Corner::new(out(part) * bore, y, DVec3::Y * up).lit(0.45 * light), Corner { coarse, ..rim }]
        });
    }
    if bore > 0.3 {
        mesher.strip(count / 3, |part| y.map(|y| Corner::new(out(part) * bore, y, -level(out(part))).lit(0.6)));
    }
    for (part, way) in [(0.0, -1.0), (1.0, 1.0)].into_iter().filter(|_| arc.is_some()) {
        let corners = [(bore, y[0]), (root, y[0]), (root, y[1]), (bore, y[1])];
        mesher.face(&corners.map(|(radius, y)| Corner::new(out(part) * radius, y, level(out(part).perp()) * way)));
    }
}

/// A run of a rack's teeth, the first at x = 0. The involute of a straight line is straight.
pub fn rack_run(detail: Detail) -> Mesh {
    let mut mesher = Mesher::new(detail, Metal::Steel, Layer::Plain);
    rack(&mut mesher, 0.0, RACK_RUN, [0.0, FACE]);
    mesher.finish()
}

/// So many teeth of a rack, the first at x = `first`.
pub fn rack(mesher: &mut Mesher, first: f64, count: usize, y: Heights) {
    for index in 0..count {
        let place = |along: f64, height: f64| DVec2::new(first + (index as f64 + along) * PITCH, height + 0.002);
        let sunk = (mesher.detail == Detail::Toothed).then_some(ROOT);
        tooth(mesher, y, sunk, place, |height| THICKNESS / 2.0 - height * PRESSURE_ANGLE.tan() / PITCH);
    }
}

/// Where a rack's first tooth is, and how many it has.
pub fn along_rack(span: [f64; 2], tooth: f64) -> (f64, usize) {
    let first = tooth + ((span[0] - tooth) / PITCH + 0.4).ceil() * PITCH;
    (first, ((span[1] - first) / PITCH) as usize)
}

/// Where each run of teeth is set along a long rack. A short one has its teeth in its own mesh.
pub fn rack_runs(form: &Form) -> impl Iterator<Item = f64> + use<> {
    let (first, count) = if let Form::Rack { span, tooth, .. } = *form { along_rack(span, tooth) } else { (0.0, 0) };
    (0..count / RACK_RUN).filter(move |_| count > SHORT_RACK).map(move |run| first + (run * RACK_RUN) as f64 * PITCH)
}
