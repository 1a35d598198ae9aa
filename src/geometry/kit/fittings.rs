//! Nuts, screws, collars and bushes.

use std::f64::consts::TAU;

use glam::DVec2;

use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::plan::dimensions::polar;

/// No part is made thinner, but for needles and springs.
pub const THINNEST: f64 = 0.1;

/// A six-sided nut that stands on `y`, with the end of its bolt showing. `radius` is to its corners.
pub fn nut(at: DVec2, radius: f64, y: f64, metal: Metal) -> [Piece; 2] {
    let corners = (0..6).map(|corner| at + polar(f64::from(corner) * TAU / 6.0 + at.x, radius));
    let top = y + radius.max(THINNEST);
    let bolt = Form::round(at, (0.5 * radius).max(THINNEST / 2.0), [y, top + 0.3 * radius]);
    [Form::outline(corners, [y, top]).of(metal), bolt.of(Metal::Steel)]
}

/// A slotted head that stands out from the origin along y.
pub fn screw_head(radius: f64) -> Piece {
    Piece { is_slotted: true, ..Form::round(DVec2::ZERO, radius, [-THINNEST, 0.45 * radius]).of(Metal::Steel) }
}

/// A ring with a bead round its middle.
pub fn collar(at: DVec2, radius: f64, [bottom, top]: Heights) -> Form {
    let shape = [(0.0, 0.0), (0.84, 0.0), (0.84, 0.16), (1.0, 0.3), (1.0, 0.7), (0.84, 0.84), (0.84, 1.0), (0.0, 1.0)];
    Form::Turned { at, profile: shape.map(|(out, up)| (out * radius, bottom + up * (top - bottom))).into() }
}

/// A flanged bearing for an upright shaft, which stands on `y`.
pub fn bush(at: DVec2, shaft: f64, y: f64) -> Piece {
    const WALL: f64 = 0.1;
    const FLANGE: f64 = 0.2;
    const HEIGHT: f64 = 0.3;
    let flange = [(shaft + FLANGE, y), (shaft + FLANGE, y + THINNEST), (shaft + WALL, y + THINNEST)];
    let neck = [(shaft + WALL, y + HEIGHT), (0.0, y + HEIGHT)];
    Form::Turned { at, profile: [&flange[..], &neck].concat() }.of(Metal::Brass).pierced()
}

/// A turned wooden handle, up from the origin.
pub fn handle(length: f64, metal: Metal) -> Piece {
    let shape = [
        (0.0, 0.0),
        (0.13, 0.0),
        (0.13, 0.1),
        (0.095, 0.17),
        (0.08, 0.25),
        (0.083, 0.35),
        (0.1, 0.45),
        (0.135, 0.58),
        (0.162, 0.68),
        (0.17, 0.76),
        (0.163, 0.85),
        (0.138, 0.925),
        (0.08, 0.98),
        (0.0, 1.0),
    ];
    Form::Turned { at: DVec2::ZERO, profile: shape.map(|(out, up)| (out * length, up * length)).into() }.of(metal)
}
