//! The rods that take the orders of a barrel on the bed down to the bank. They lie one inside another, so none crosses
//! the next: the highest row of studs has the outermost rod, and the lowest level of the bank. They are shared by turns
//! between the two faces of one frame.
//!
//! ```text
//!    ╭──────┤▪█      seen from the front
//!    │ ╭────┤▪█ barrel
//!    │ │ ╭──┤▪█
//!   ━┿━┿━┿━━━━━━━━ bed
//!    │ │ ╰──┤
//!    │ ╰────┤ levers, to the rods of the bank
//!    ╰──────┤
//! ```

use glam::{DVec2, DVec3, Vec3Swizzles, dvec3};

use super::stud_levers::pressed;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::BED;
use crate::geometry::kit::fittings::{THINNEST, nut};
use crate::geometry::routing::run::{Gauge, Port, Run};
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{JointId, Model};
use crate::plan::Role;

const GAUGE: Gauge = Gauge::Light;
/// From the middle of the frame to the rods on each face.
const FACES: [f64; 2] = [0.3, -0.3];
const HALF_WEB: f64 = 0.12;
const RODS_APART: f64 = 0.34;
/// From the levers' line to the first stile, and to the innermost upright rod.
const FIRST_STILE: f64 = 0.9;
const FIRST_ROD: f64 = 2.2;
/// From the outermost rod to the middle of the standard, and half that standard's breadth.
const TO_STANDARD: f64 = 1.0;
const HALF_STANDARD: f64 = 0.55;
/// The most between the guides of an upright rod, and of a level one.
const RUNGS_APART: f64 = 9.0;
const STILES_APART: f64 = 7.0;
const HALF_STILE: f64 = 0.2;
/// The room that a corner takes along each of its rods.
const CORNER: f64 = 0.95;
/// A guide's half thickness along its rods, and how far it stands out round them.
const HALF_GUIDE: f64 = 0.12;
const GUIDE_WALL: f64 = 0.11;

/// One row's two levers, and the heights at which they lie.
pub struct StudRod {
    pub role: Role,
    pub levers: [JointId; 2],
    pub heights: [f64; 2],
}

/// The frame of one barrel's rods. Its own x is from the levers' line, and they lie to the left of that.
pub struct RodFrame<'a> {
    /// From the outermost in.
    pub rods: &'a [StudRod],
    /// Under the levers' line, at height 0.
    pub at: DVec3,
    /// What it stands on, and the top of its head.
    pub heights: Heights,
}

/// From the barrel's middle to a rod, along z.
pub fn face_of(rod: usize) -> f64 {
    FACES[rod % FACES.len()]
}

/// From the levers' line to the left edge of a frame for so many rods.
fn breadth(rods: usize) -> f64 {
    FIRST_ROD + RODS_APART * (rods.saturating_sub(1) / FACES.len()) as f64 + TO_STANDARD + HALF_STANDARD
}

impl RodFrame<'_> {
    pub fn build(&self, builder: &mut GeometryBuilder) {
        for (index, rod) in self.rods.iter().enumerate() {
            let path = self.path(index);
            let ports = [port(&builder.model, rod.levers[0], path[0]), port(&builder.model, rod.levers[1], path[3])];
            let run = Run::new((rod.role, 0), pressed(rod.role), ports);
            let unit = builder.model.unit;
            builder.runs.lay(&mut builder.model, &run, &path, Some(unit));
        }
        let [floor, top] = self.heights;
        builder.model.add(Role::Stand, self.at, self.storey([BED, top], 0));
        builder.model.add(Role::Stand, self.at, self.storey([floor, BED], 1));
        let corners = [dvec3(-breadth(self.rods.len()), 0.0, -HALF_STANDARD), dvec3(0.0, 0.0, HALF_STANDARD)];
        builder.wells.push(corners.map(|corner| (self.at + corner).xz()));
    }

    /// The x of an upright rod.
    fn upright(&self, rod: usize) -> f64 {
        -FIRST_ROD - RODS_APART * ((self.rods.len() - 1 - rod) / FACES.len()) as f64
    }

    fn path(&self, rod: usize) -> [DVec3; 4] {
        let [upper, lower] = self.rods[rod].heights;
        let x = self.upright(rod);
        [(0.0, upper), (x, upper), (x, lower), (0.0, lower)].map(|(x, y)| self.at + dvec3(x, y, face_of(rod)))
    }

    /// The pivot of a rod's upper bell crank, or of its lower one.
    fn pivot(&self, rod: usize, end: usize) -> DVec2 {
        let inward = [DVec2::new(1.0, -1.0), DVec2::ONE][end];
        DVec2::new(self.upright(rod), self.rods[rod].heights[end]) + inward * GAUGE.least_arm()
    }

    /// The frame above the bed, which carries the rods' upper ends; or that below it.
    fn storey(&self, [bottom, top]: Heights, end: usize) -> Vec<Piece> {
        const RAIL: f64 = 0.5;
        const NUT_RADIUS: f64 = 0.36;
        let standard = HALF_STANDARD - breadth(self.rods.len());
        let web = [-HALF_WEB, HALF_WEB];
        let stout = [-HALF_STANDARD, HALF_STANDARD];
        let mut castings = vec![Form::block(stout.map(|side| standard + side), [bottom, top], stout)];
        let mut fittings = Vec::new();
        for x in divided([-FIRST_STILE, standard], STILES_APART) {
            castings.push(Form::block([x - HALF_STILE, x + HALF_STILE], [bottom, top], web));
            fittings.extend(self.level_guide(x, end));
        }
        for y in divided([top, bottom], RUNGS_APART).skip(1) {
            castings.push(Form::block([standard, -FIRST_STILE], [y - HALF_GUIDE, y + HALF_GUIDE], web));
            fittings.extend(FACES.into_iter().filter_map(|face| self.upright_guide(y, face)));
        }
        let rail = [bottom, top][end ^ 1];
        let rail = [rail, rail + [-RAIL, RAIL][end]];
        castings.push(Form::block([standard, HALF_STILE - FIRST_STILE], rail, stout));
        if end == 0 {
            fittings.extend(nut(DVec2::X * standard, NUT_RADIUS, top, Metal::Bronze));
        }
        fittings.extend(self.pivot_bar(end, standard));
        castings.into_iter().map(|form| form.of(Metal::CastIron)).chain(fittings).collect()
    }

    /// A bar that slopes from one corner to the next, with a pin for each bell crank.
    fn pivot_bar(&self, end: usize, standard: f64) -> Vec<Piece> {
        const HALF_BAR: f64 = 0.45;
        let pivots: Vec<DVec2> = (0..self.rods.len()).map(|rod| self.pivot(rod, end)).collect();
        let mut pieces = Vec::new();
        for (rod, pivot) in pivots.iter().enumerate() {
            let out = face_of(rod) + GAUGE.cheek().copysign(face_of(rod));
            pieces.push(Form::rod(pivot.extend(0.0), pivot.extend(out), 0.6 * THINNEST).of(Metal::Steel));
        }
        let (Some(outermost), Some(innermost)) = (pivots.first(), pivots.last()) else { return pieces };
        let line = [&[outermost.with_x(standard)], &pivots[..], &[innermost.with_x(-FIRST_STILE)]].concat();
        // Each length reaches past several pins.
        let lengths = (0..line.len() - 1).step_by(4).map(|first| &line[first..line.len().min(first + 5)]);
        for length in lengths {
            let round =
                |&pivot: &DVec2| [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].map(|way| pivot + way * HALF_BAR);
            let bar = Form::outline(length.iter().flat_map(round), [-HALF_WEB, HALF_WEB]);
            pieces.push(bar.of(Metal::CastIron).standing(DVec3::X));
        }
        pieces
    }

    /// A comb for the level rods that pass a stile.
    fn level_guide(&self, x: f64, end: usize) -> Option<Piece> {
        let passing = (0..self.rods.len()).filter(|&rod| self.upright(rod) + CORNER < x);
        let y = covering(passing.map(|rod| self.rods[rod].heights[end]))?;
        Some(comb([x - HALF_GUIDE, x + HALF_GUIDE], y, FACES.map(|face| face + GUIDE_WALL.copysign(face))))
    }

    /// A comb for the upright rods that pass a rung, on one face.
    fn upright_guide(&self, y: f64, face: f64) -> Option<Piece> {
        let passes = |&rod: &usize| {
            let [upper, lower] = self.rods[rod].heights;
            face_of(rod) == face && (lower + CORNER..upper - CORNER).contains(&y)
        };
        let x = covering((0..self.rods.len()).filter(passes).map(|rod| self.upright(rod)))?;
        Some(comb(x, [y - HALF_GUIDE, y + HALF_GUIDE], [0.0, face + GUIDE_WALL.copysign(face)]))
    }
}

fn port(model: &Model, lever: JointId, pin: DVec3) -> Port {
    Port::rod(model, lever, GAUGE, pin, &[DVec3::NEG_X])
}

/// From the first end, but without the last, in equal steps that are no longer than `most`.
fn divided([from, to]: [f64; 2], most: f64) -> impl Iterator<Item = f64> {
    let steps = ((to - from).abs() / most).ceil();
    (0..steps as u32).map(move |step| from + (to - from) * f64::from(step) / steps)
}

/// The ends of a guide for rods at these places.
fn covering(places: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    let ends = places.map(|place| [place - GUIDE_WALL, place + GUIDE_WALL]);
    ends.reduce(|all, one| [all[0].min(one[0]), all[1].max(one[1])])
}

fn comb(x: [f64; 2], y: Heights, z: [f64; 2]) -> Piece {
    Form::block(x, y, z).of(Metal::Bronze).pierced()
}
