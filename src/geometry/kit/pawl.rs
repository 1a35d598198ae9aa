//! A pawl that comes at its wheel aslant, so that in one straight stroke it enters the teeth and pushes one on.
//!
//! ```text
//!   start ▷ · · · · enters
//!            ______ ·_____       tips
//!                      · ends    pitch circle
//!                 ◀─────▶
//!                 one tooth
//! ```

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3, dvec3};

use super::wheels::Wheel;
use crate::geometry::raised;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::plan::dimensions::polar;

/// The breadth of a claw at its back.
const HEEL: f64 = 0.2;

/// The way of a pawl's point, from the wheel's axis.
#[derive(Clone, Copy, Debug)]
pub struct PawlPath {
    pub start: DVec2,
    pub bearing: f64,
}

impl PawlPath {
    /// It enters at the bearing `entry`, and turns the wheel clockwise if `way` is 1.
    pub fn onto(wheel: Wheel, entry: f64, way: f64, stroke: f64) -> Self {
        let module = 2.0 * wheel.radius / f64::from(wheel.teeth);
        let enters = polar(entry, wheel.radius + module);
        let ends = polar(entry + way * TAU / f64::from(wheel.teeth), wheel.radius - 0.5 * module);
        let heading = (ends - enters).normalize();
        Self { start: ends - heading * stroke, bearing: heading.to_angle() }
    }
}

/// A claw that points along x, with its point at the origin. It is straight on the side of the wheel that it turns `way`.
pub fn claw(length: f64, way: f64, y: Heights) -> Form {
    let outward = -way;
    let corners = [(0.0, 0.0), (-length, 0.0), (-length, outward * HEEL), (-length / 2.0, outward * HEEL)];
    Form::outline(corners.map(DVec2::from), y)
}

/// A claw that goes along `heading` to turn a wheel whose middle is at `centre`. It turns it clockwise about `axis` if
/// `way` is 1. Returns it with the middle of its heel.
pub fn claw_for(wheel: Wheel, [centre, axis, heading]: [DVec3; 3], way: f64, stroke: f64, half: f64) -> (Piece, DVec3) {
    const LENGTH: f64 = 0.7;
    let entry = -PawlPath::onto(wheel, 0.0, way, stroke).bearing;
    let start = raised(PawlPath::onto(wheel, entry, way, stroke).start, 0.0);
    let frame = DAffine3::from_cols(heading, axis, heading.cross(axis), centre);
    let piece = claw(LENGTH, way, [-half, half]).of(Metal::DarkSteel).at(start).moved(frame);
    (piece, frame.transform_point3(start - dvec3(LENGTH, 0.0, way * HEEL / 2.0)))
}
