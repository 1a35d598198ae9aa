//! The frame of a direct drive: two end frames, the rails between them, and the base that runs under the cams.

use glam::{DVec2, DVec3, dvec3};

use super::visitor;
use crate::geometry::ModelBuilder;
use crate::geometry::direct::site::{DriveSite, MAIN_APART};
use crate::geometry::heights::{self, BED, SOFFIT, TOP_PLATE};
use crate::geometry::kit::castings::OpenFrame;
use crate::geometry::kit::fittings::{collar, nut, screw_head};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::plan::{Plan, Role};

/// The breadth of an end frame's uprights from the side, and from the front.
const STILE: f64 = 2.4;
const THICKNESS: f64 = 3.6;
const RAIL_THICKNESS: f64 = 0.9;
/// The breadth of what ties a plate to an end frame.
const TIE: f64 = 1.4;
const BASE_HEIGHT: f64 = 3.4;
/// The base's flange: its thickness, and how far it reaches in and out from the frame's outside.
const FLANGE: f64 = 0.6;
const FLANGE_IN: f64 = 3.0;
const FLANGE_OUT: f64 = 2.6;
/// The bolts that hold it down, and how far out they are.
const BOLT_RADIUS: f64 = 0.55;
const BOLTS_APART: f64 = 16.0;
const BOLTS_OUT: f64 = 1.75;
/// Along a rail.
const SCREWS_APART: f64 = 14.0;
const SCREW_RADIUS: f64 = 0.36;
/// The wooden platform that it stands on.
const PLATFORM: f64 = 3.0;
const SLOTTED_RAIL: Heights = [SOFFIT - 12.4, SOFFIT - 8.2];

/// The part under the bed, which every direct drive has.
pub fn lower(model: &mut ModelBuilder, site: &DriveSite) {
    model.unit = Subassembly::Frame;
    let [back, front] = site.outsides();
    let rails = [[site.floor, site.floor + 0.7], [site.top - 0.8, site.top]];
    let end = OpenFrame {
        edges: [back, front],
        across: DVec3::Z,
        stile: STILE,
        thickness: THICKNESS,
        rails: &rails,
        rounding: 0.4,
    };
    for x in site.ends {
        model.add(Role::Pier, DVec3::X * x, end.pieces());
    }
    let length = [site.ends[0] - THICKNESS, site.post.x + MAIN_APART + 4.6];
    for (z, outward) in [(back, -1.0), (front, 1.0)] {
        let face = z + outward * RAIL_THICKNESS;
        let mut pieces = rail(length, [site.floor, site.floor + BASE_HEIGHT], face, outward, &site.ends);
        for x in spread(length, BOLTS_APART) {
            pieces.extend(nut(DVec2::new(x, z + outward * BOLTS_OUT), BOLT_RADIUS, site.floor + FLANGE, Metal::Steel));
        }
        pieces.push(
            Form::block(length, [site.floor, site.floor + FLANGE], [z - outward * FLANGE_IN, z + outward * FLANGE_OUT])
                .of(Metal::CastIron),
        );
        model.add(Role::Pier, DVec3::ZERO, pieces);
    }
    let across = [back - RAIL_THICKNESS, front + RAIL_THICKNESS];
    let sill = Form::block([length[1], length[1] + RAIL_THICKNESS], [site.floor, site.floor + BASE_HEIGHT], across);
    model.add(Role::Pier, DVec3::ZERO, vec![sill.of(Metal::CastIron)]);
}

/// The middles of equal lengths, each of about `apart`.
fn spread([from, to]: [f64; 2], apart: f64) -> impl Iterator<Item = f64> {
    let count = ((to - from) / apart).round();
    (0..count as u32).map(move |index| from + (to - from) * (f64::from(index) + 0.5) / count)
}

/// A rail whose outer face is at `z`, with a pair of screws at each of some places.
fn rail(x: [f64; 2], y: Heights, z: f64, outward: f64, screwed: &[f64]) -> Vec<Piece> {
    let mut pieces = vec![Form::block(x, y, [z - outward * RAIL_THICKNESS, z]).of(Metal::CastIron)];
    for &x in screwed {
        for part in [0.27, 0.73] {
            pieces.push(screw_head(SCREW_RADIUS).along(DVec3::Z * outward).at(dvec3(
                x,
                y[0] + (y[1] - y[0]) * part,
                z,
            )));
        }
    }
    pieces
}

/// A rail with a row of windows in it.
fn slotted_rail(x: [f64; 2], [bottom, top]: Heights, z: f64, outward: f64) -> Vec<Piece> {
    const EDGE: f64 = 1.0;
    const WINDOWS_APART: f64 = 7.0;
    let mut pieces = [[bottom, bottom + EDGE], [top - EDGE, top]].map(|y| rail(x, y, z, outward, &[])).concat();
    let windows = ((x[1] - x[0]) / WINDOWS_APART).round();
    for bar in 0..=windows as u32 {
        let middle = x[0] + 1.3 + (x[1] - x[0] - 2.6) * f64::from(bar) / windows;
        pieces.extend(rail([middle - 1.3, middle + 1.3], [bottom + EDGE, top - EDGE], z, outward, &[]));
    }
    pieces
}

/// A row of turned pillars, by which the lowest rail carries the slotted one.
fn stanchions(site: &DriveSite, z: f64) -> Vec<Piece> {
    const APART: f64 = 4.6;
    const RADIUS: f64 = 0.36;
    let [left, right] = site.ends;
    let bays = ((right - left) / APART).round();
    let mut pieces = Vec::new();
    for x in (1..bays as u32).map(|bay| left + (right - left) * f64::from(bay) / bays) {
        let at = DVec2::new(x, z);
        pieces.push(Form::post(at, RADIUS, [site.shelf(), SLOTTED_RAIL[0]]).of(Metal::Steel));
        for y in [[site.shelf(), site.shelf() + 1.2], [SLOTTED_RAIL[0] - 0.7, SLOTTED_RAIL[0]]] {
            pieces.push(collar(at, 1.7 * RADIUS, y).of(Metal::Brass));
        }
    }
    pieces
}

/// The rest, for an engine that stands open on the floor. Returns the uprights that its plates can be tied to.
pub fn upper(model: &mut ModelBuilder, plan: &Plan, site: &DriveSite) -> Vec<(DVec2, f64)> {
    model.unit = Subassembly::Frame;
    let top = heights::top(plan);
    let [back, front] = site.outsides();
    let head = [top - 1.6, top + TOP_PLATE];
    let rails = [[SOFFIT, BED], head];
    let end = OpenFrame {
        edges: [back, front],
        across: DVec3::Z,
        stile: STILE,
        thickness: THICKNESS,
        rails: &rails,
        rounding: ((head[0] - BED) / 3.0).min(3.6),
    };
    for x in site.ends {
        model.add(Role::Pillar, DVec3::X * x, end.pieces());
    }
    let length = [site.ends[0] - THICKNESS / 2.0, site.ends[1] + THICKNESS / 2.0];
    for (z, outward) in [(back, -1.0), (front, 1.0)] {
        let face = z + outward * 0.05;
        let screwed: Vec<f64> = spread(site.ends, SCREWS_APART).chain(site.ends).collect();
        model.add(
            Role::TopPlate,
            DVec3::ZERO,
            rail(length, [top - 1.9, top + TOP_PLATE + 0.02], face, outward, &site.ends),
        );
        let bearers = [
            rail(length, [SOFFIT - 2.4, BED + 0.02], face, outward, &screwed),
            [
                slotted_rail(length, SLOTTED_RAIL, face, outward),
                stanchions(site, face - outward * RAIL_THICKNESS / 2.0),
            ]
            .concat(),
            rail(length, [site.shelf() - 2.2, site.shelf()], face, outward, &screwed),
        ];
        for pieces in bearers {
            model.add(Role::Pier, DVec3::ZERO, pieces);
        }
    }
    let plate = |y: Heights| vec![Form::block(site.ends, y, site.sides).of(Metal::CastIron)];
    model.add(Role::TopPlate, DVec3::ZERO, plate([top, top + TOP_PLATE]));
    platform(model, site);
    model.add(Role::Base, DVec3::ZERO, plate([SOFFIT, BED]));
    site.ends.into_iter().flat_map(|x| site.sides.map(|z| (DVec2::new(x, z), TIE / 2.0))).collect()
}

/// It is made first of the bases, so that the engine's shadow lies round it.
fn platform(model: &mut ModelBuilder, site: &DriveSite) {
    /// Beyond the frame: at the printer's end, at the back, and in front.
    const PRINTER_ROOM: f64 = 38.0;
    const BEHIND: f64 = 15.0;
    const BEFORE: f64 = 8.0;
    let [back, front] = site.outsides();
    model.ground = site.floor - PLATFORM;
    let x = [site.ends[0] - PRINTER_ROOM, site.post.x + MAIN_APART + 7.0];
    let boards = Form::block(x, [model.ground, site.floor], [back - BEHIND, front + BEFORE]);
    model.add(Role::Base, DVec3::ZERO, vec![boards.of(Metal::Mahogany)]);
    visitor::add(model, dvec3(x[1] + visitor::APART, model.ground, site.post.y));
}
