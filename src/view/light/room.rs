//! The walls and the ceiling, as meshes. The room is of our own making, and has as many bays as its engine needs.
//! The floor is a plane, which `assets/shaders/room.wgsl` draws.
//!
//! ```text
//!   ══════════════════  cornice
//!   ║     ╭────╮     ║
//!   ║     ├─┼┼─┤     ║  A bay. Its own x is along the wall, from its middle, and its own z is into the room.
//!   ║     ├─┼┼─┤     ║  Every second one has a blind arch in place of the window.
//!   ║     └────┘     ║
//!   ╟────────────────╢  dado rail
//!   ╨════════════════╨  skirting, and a pilaster at each end
//! ```

use std::f64::consts::PI;

use glam::{DAffine3, DMat3, DVec2, DVec3, IVec2, Vec3Swizzles, Vec4Swizzles};

use super::furniture::Furnishing;
use crate::geometry::solids::footprint::Bounds;
use crate::geometry::solids::form::{Form, Metal};
use crate::plan::dimensions::polar;
use crate::view::camera::Lens;
use crate::view::ease;
use crate::view::mesh::{Corner, Mesh, Mesher};

pub const BAY: f64 = 144.0;
pub const HEIGHT: f64 = 324.0;
pub const HALF_WINDOW: f64 = 34.0;
pub const SILL: f64 = 66.0;
/// Where the arch begins.
pub const SPRING: f64 = 232.0;
/// Across a window, and up to its arch.
pub const PANES: [u32; 2] = [4, 8];
pub const HALF_BAR: f64 = 0.7;
const ARCH_STEPS: usize = 12;
pub const REVEAL: f64 = 15.0;
const BLIND_REVEAL: f64 = 4.0;
const ARCHITRAVE: f64 = 7.0;
const HALF_PILASTER: f64 = 10.0;
const PILASTER_OUT: f64 = 5.0;
const DADO: f64 = 44.0;
const SKIRTING: f64 = 11.0;
const CORNICE: f64 = 296.0;
/// The least room round the engine, along x and z.
const CLEAR: DVec2 = DVec2::new(240.0, 190.0);
/// The most bays by which a wall is moved back to keep the camera in the room.
const MOST_ADDED: f64 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RoomPart {
    WindowBay,
    BlindBay,
    Ceiling,
    Furnishing(Furnishing),
}

/// For a place on a bay.
pub fn is_in_window(along: f64, height: f64) -> bool {
    height > SILL && along.hypot((height - SPRING).max(0.0)) < HALF_WINDOW
}

impl RoomPart {
    pub fn mesh(self) -> Mesh {
        match self {
            Self::WindowBay => {
                let mut mesher = bay(REVEAL, |at, normal| wall_light(at, normal, true));
                glaze(&mut mesher);
                mesher.finish()
            }
            Self::BlindBay => {
                let mut mesher = bay(BLIND_REVEAL, |at, normal| wall_light(at, normal, false));
                fill_opening(&mut mesher, Metal::Brick, BLIND_REVEAL);
                mesher.finish()
            }
            Self::Ceiling => ceiling(),
            Self::Furnishing(furniture) => furniture.mesh(BAY),
        }
    }
}

/// How much light reaches a point of a bay: less in the corners and high up, and most beside the glass.
fn wall_light(at: DVec3, normal: DVec3, has_window: bool) -> f64 {
    let from_opening = at.x.hypot((at.y - at.y.clamp(SILL + HALF_WINDOW, SPRING)).abs()) - HALF_WINDOW;
    if at.z < -0.5 && has_window {
        return if normal.z > 0.7 { 0.3 } else { 1.0 };
    }
    let corner = |distance: f64, reach: f64| 0.6 + 0.4 * ease(distance / reach).sqrt();
    let by_pilaster = if at.z < 0.5 { corner(BAY / 2.0 - HALF_PILASTER - at.x.abs(), 14.0) } else { 1.0 };
    let in_recess = if at.z < -0.5 { 0.92 * corner(-from_opening, 14.0) } else { 1.0 };
    let overhead = 1.0 - 0.4 * ease((at.y - 130.0) / (CORNICE - 130.0));
    0.6 * by_pilaster * in_recess * overhead * corner(at.y, 50.0)
}

/// From the sill up one side of the opening, over the arch and down the other, so far outside its edge.
fn opening(outside: f64) -> Vec<DVec2> {
    let half = HALF_WINDOW + outside;
    let arch = (0..=ARCH_STEPS).map(|step| DVec2::Y * SPRING + polar(PI * step as f64 / ARCH_STEPS as f64, half));
    [DVec2::new(half, SILL)].into_iter().chain(arch).chain([DVec2::new(-half, SILL)]).collect()
}

fn corner(at: DVec2, z: f64, normal: DVec3) -> Corner {
    Corner::new(DVec2::new(at.x, z), at.y, normal)
}

/// A strip of wall in so many rows, so that its light can vary. Each end is an x, with its bottom and top.
fn wall_strip(mesher: &mut Mesher, ends: [(f64, [f64; 2]); 2], z: f64, rows: usize) {
    mesher.strip(rows, |part| {
        ends.map(|(x, [bottom, top])| corner(DVec2::new(x, bottom + part * (top - bottom)), z, DVec3::Z))
    });
}

/// All but what fills the opening, which is `depth` behind the wall.
fn bay(depth: f64, light: fn(DVec3, DVec3) -> f64) -> Mesher {
    const BESIDE: [f64; 5] = [HALF_WINDOW, 48.0, 56.0, BAY / 2.0 - HALF_PILASTER, BAY / 2.0];
    let mut mesher = Mesher::baked(Metal::Brick, light);
    for side in [-1.0, 1.0] {
        for pair in BESIDE.windows(2) {
            for (y, rows) in [([0.0, SILL], 2), ([SILL, SPRING], 3), ([SPRING, HEIGHT], 2)] {
                wall_strip(&mut mesher, [(side * pair[0], y), (side * pair[1], y)], 0.0, rows);
            }
        }
    }
    wall_strip(&mut mesher, [-HALF_WINDOW, HALF_WINDOW].map(|x| (x, [0.0, SILL])), 0.0, 2);
    let edge = opening(0.0);
    for pair in edge[1..edge.len() - 1].windows(2) {
        wall_strip(&mut mesher, [pair[0], pair[1]].map(|at| (at.x, [at.y, HEIGHT])), 0.0, 2);
    }
    // The section of the reveal and the architrave: how far outside the opening, and how far into the room.
    let section =
        [(0.0, -depth), (0.0, -0.6), (0.0, 1.0), (2.0, 1.0), (4.5, 2.2), (ARCHITRAVE, 2.2), (ARCHITRAVE, 0.0)];
    mesher.metal = Metal::Paint;
    for pair in section.windows(2) {
        moulding(&mut mesher, [pair[0], pair[1]]);
    }
    joinery(&mut mesher, depth);
    mesher
}

/// One face of the section, carried round the opening.
fn moulding(mesher: &mut Mesher, section: [(f64, f64); 2]) {
    let facing = (DVec2::from(section[1]) - DVec2::from(section[0])).perp().normalize();
    let edges = section.map(|(outside, _)| opening(outside));
    let steps = edges[0].len() - 1;
    mesher.strip(steps, |part| {
        [0, 1].map(|end| {
            let at = edges[end][(part * steps as f64).round() as usize];
            let outward = at.with_y((at.y - SPRING).max(0.0)).normalize();
            corner(at, section[end].1, (outward * facing.x).extend(facing.y))
        })
    });
}

fn joinery(mesher: &mut Mesher, depth: f64) {
    let whole = [-BAY / 2.0, BAY / 2.0];
    let pilaster = |grown: f64| [BAY / 2.0 - HALF_PILASTER - grown, BAY / 2.0 + HALF_PILASTER + grown];
    let sill = HALF_WINDOW + ARCHITRAVE + 2.0;
    // Each is along x, up y, and so far into the room.
    let mut blocks = vec![
        (whole, [0.0, SKIRTING], 1.8, Metal::Oak),
        (whole, [SKIRTING, DADO], 0.4, Metal::Paint),
        (whole, [DADO, DADO + 2.5], 1.8, Metal::Paint),
        (whole, [DADO - 2.0, DADO], 0.8, Metal::Paint),
        (whole, [CORNICE, CORNICE + 9.0], PILASTER_OUT + 1.0, Metal::Paint),
        (whole, [CORNICE + 9.0, CORNICE + 18.0], PILASTER_OUT + 4.0, Metal::Paint),
        (whole, [CORNICE + 18.0, HEIGHT], PILASTER_OUT + 10.0, Metal::Paint),
        (pilaster(2.5), [0.0, SKIRTING + 1.0], PILASTER_OUT + 2.5, Metal::Oak),
        (pilaster(1.2), [SKIRTING, DADO], PILASTER_OUT + 1.2, Metal::Paint),
        (pilaster(2.5), [DADO, DADO + 3.0], PILASTER_OUT + 2.5, Metal::Paint),
        (pilaster(0.0), [DADO, 150.0], PILASTER_OUT, Metal::Paint),
        (pilaster(0.0), [150.0, CORNICE], PILASTER_OUT, Metal::Paint),
        (pilaster(1.2), [CORNICE - 14.0, CORNICE - 12.0], PILASTER_OUT + 1.2, Metal::Paint),
        (pilaster(2.5), [CORNICE - 5.0, CORNICE], PILASTER_OUT + 2.5, Metal::Paint),
    ];
    blocks.push(([-sill, sill], [SILL - 3.5, SILL], 4.5, Metal::Paint));
    for (x, y, out, metal) in blocks {
        let back = if y[1] == SILL { -depth } else { 0.0 };
        mesher.piece(&Form::block(x, y, [back, out]).of(metal));
    }
}

fn fill_opening(mesher: &mut Mesher, metal: Metal, depth: f64) {
    mesher.metal = metal;
    let edge = opening(0.0);
    for pair in edge[1..edge.len() - 1].windows(2) {
        wall_strip(mesher, [pair[0], pair[1]].map(|at| (at.x, [SILL, at.y])), -depth, 5);
    }
}

fn glaze(mesher: &mut Mesher) {
    const FRAME: f64 = 2.6;
    let z = [-REVEAL, 2.0 - REVEAL];
    let mut bars = Vec::new();
    for upright in 0..=PANES[0] {
        let x = HALF_WINDOW * (2.0 * f64::from(upright) / f64::from(PANES[0]) - 1.0);
        let half = if upright % PANES[0] == 0 { FRAME } else { HALF_BAR };
        bars.push(Form::block([x - half, x + half], [SILL, SPRING], z).of(Metal::Paint));
    }
    for level in 0..=PANES[1] {
        let y = SILL + (SPRING - SILL) * f64::from(level) / f64::from(PANES[1]);
        let half = if level % (PANES[1] / 2) == 0 { FRAME / 1.5 } else { HALF_BAR };
        bars.push(Form::block([-HALF_WINDOW, HALF_WINDOW], [y - half, y + half], z).of(Metal::Paint));
    }
    // The fanlight is drawn flat, and stood up.
    let thick = [-1.0, 1.0];
    let rings = [[0.4 * HALF_WINDOW - HALF_BAR, 0.4 * HALF_WINDOW + HALF_BAR], [HALF_WINDOW - FRAME, HALF_WINDOW]];
    let rings = rings.map(|radii| Form::Band { radii, bearings: [0.0, PI], y: thick });
    let spokes = [0.25, 0.5, 0.75].map(|part| {
        Form::arm(polar(part * PI, 0.4 * HALF_WINDOW), polar(part * PI, HALF_WINDOW), [2.0 * HALF_BAR; 2], thick)
    });
    let stood = |form: Form| form.of(Metal::Paint).standing(DVec3::X).at((0.0, SPRING, 1.0 - REVEAL));
    for bar in bars.into_iter().chain(rings.into_iter().chain(spokes).map(stood)) {
        mesher.piece(&bar);
    }
    mesher.begin_baked(|at, _| 0.22 + 0.78 * ease((at.y - SILL) / (SPRING - SILL)));
    fill_opening(mesher, Metal::Glass, REVEAL);
}

/// One square bay of it, about the origin, with a beam along two of its sides.
fn ceiling() -> Mesh {
    const HALF_BEAM: f64 = 7.5;
    const BEAM_DEPTH: f64 = 14.0;
    let mut mesher = Mesher::baked(Metal::Paint, |at, _| if at.y < HEIGHT - 1.0 { 0.9 } else { 0.7 });
    let whole = [-BAY / 2.0, BAY / 2.0];
    let beam = [BAY / 2.0 - HALF_BEAM, BAY / 2.0 + HALF_BEAM];
    let forms = [
        Form::block(whole, [HEIGHT, HEIGHT + 1.0], whole),
        Form::block(beam, [HEIGHT - BEAM_DEPTH, HEIGHT], whole),
        Form::block(whole, [HEIGHT - BEAM_DEPTH / 2.0, HEIGHT], beam),
    ];
    for form in forms {
        mesher.piece(&form.of(Metal::Paint));
    }
    mesher.finish()
}

/// Where the room stands round one engine.
pub struct Room {
    /// On the floor.
    pub middle: DVec3,
    /// Its walls, in bays from there along x and z.
    low: IVec2,
    high: IVec2,
}

impl Room {
    /// Its floor is the bottom of `engine`.
    pub fn round(engine: Bounds, lens: &Lens) -> Self {
        let middle = engine.0.midpoint(engine.1).with_y(engine.0.y);
        let eye = (lens.eye.position() - middle).xz();
        let least = (((engine.1 - engine.0).xz() / 2.0 + CLEAR) / BAY).ceil();
        let beyond_eye = |side: f64| (side * eye / BAY + 0.5).ceil().clamp(least, least + MOST_ADDED).as_ivec2();
        Self { middle, low: -beyond_eye(-1.0), high: beyond_eye(1.0) }
    }

    /// The left, right, back and front, in inches from the middle.
    pub fn walls(&self) -> [f64; 4] {
        [self.low.x, self.high.x, self.low.y, self.high.y].map(|bays| f64::from(bays) * BAY)
    }

    pub fn in_view(&self, lens: &Lens, is_furnished: bool) -> Vec<(RoomPart, DAffine3)> {
        let Self { middle, low, high } = *self;
        let eye = lens.eye.position() - middle;
        let mut parts = Vec::new();
        let mut add_wall = |inward: DVec3, line: i32, bays: std::ops::Range<i32>| {
            let foot = inward.abs() * f64::from(line) * BAY;
            for bay in bays.filter(|_| (eye - foot).dot(inward) > 0.0) {
                let at = foot + inward.abs().zyx() * (f64::from(bay) + 0.5) * BAY;
                let axes = DMat3::from_cols(DVec3::Y.cross(inward), DVec3::Y, inward);
                let place = DAffine3::from_mat3_translation(axes, middle + at);
                // Walls that meet begin with different furniture.
                let number = bay.div_euclid(2) + inward.x as i32;
                let (part, furniture) = if bay % 2 == 0 {
                    (RoomPart::WindowBay, Furnishing::under_window(number))
                } else {
                    (RoomPart::BlindBay, Furnishing::in_blind_bay(number))
                };
                parts.push((part, place));
                if is_furnished {
                    parts.push((RoomPart::Furnishing(furniture), place));
                }
            }
        };
        add_wall(DVec3::Z, low.y, low.x..high.x);
        add_wall(DVec3::NEG_Z, high.y, low.x..high.x);
        add_wall(DVec3::X, low.x, low.y..high.y);
        add_wall(DVec3::NEG_X, high.x, low.y..high.y);
        for x in (low.x..high.x).filter(|_| eye.y < HEIGHT) {
            for z in low.y..high.y {
                let at = DVec3::new(f64::from(x) + 0.5, 0.0, f64::from(z) + 0.5) * BAY;
                parts.push((RoomPart::Ceiling, DAffine3::from_translation(middle + at)));
            }
        }
        let sides = lens.sides();
        parts.retain(|(part, place)| {
            let (height, radius) =
                if *part == RoomPart::Ceiling { (HEIGHT, BAY) } else { (HEIGHT / 2.0, 0.6 * HEIGHT) };
            sides.iter().all(|side| side.xyz().dot(place.translation + DVec3::Y * height) + side.w > -radius)
        });
        parts
    }
}
