//! A figure for scale: a lay figure of a lady, dressed as in the 1840s.
//!
//! ```text
//!       ◯◗      head, with the hair in a knot
//!      ╱▾╲      collar, on sloping shoulders
//!      ╲█╱      sleeves, with the hands together at the waist
//!     ╱│││╲
//!    ╱ │││ ╲    skirt, in folds
//! ```
//!
//! Her own z is the way that she faces.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3, dvec3};

use crate::geometry::ModelBuilder;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::plan::Role;

/// From the engine's base to where she stands, which clears her skirt.
pub const APART: f64 = 26.0;
/// Radius and height.
const SKIRT: [(f64, f64); 9] = [
    (0.0, 0.0),
    (14.6, 0.0),
    (14.2, 8.0),
    (13.2, 17.0),
    (11.7, 26.0),
    (9.8, 33.0),
    (7.8, 38.0),
    (5.6, 41.5),
    (3.8, 43.5),
];
const BODICE: [(f64, f64); 9] = [
    (4.6, 41.5),
    (4.3, 44.0),
    (4.9, 47.0),
    (5.8, 50.5),
    (6.2, 53.0),
    (6.1, 55.0),
    (5.0, 56.8),
    (3.0, 58.0),
    (1.6, 58.9),
];
const COLLAR: [(f64, f64); 4] = [(4.7, 57.2), (3.2, 58.2), (2.0, 59.2), (0.0, 59.3)];
/// A body is so much as deep as it is wide.
const DEPTH: f64 = 0.74;
const FOLDS: u32 = 19;
const SHOULDER: DVec3 = dvec3(5.6, 55.0, -0.2);
const ELBOW: DVec3 = dvec3(7.6, 45.2, 0.2);
const WRIST: DVec3 = dvec3(2.6, 41.6, 6.9);
const FINGERTIPS: DVec3 = dvec3(-1.6, 40.2, 8.6);
const HEAD: DVec3 = dvec3(0.0, 64.3, 0.4);
/// Half its breadth, height and depth.
const SKULL: DVec3 = dvec3(2.75, 4.1, 3.4);

/// She stands at `at`, and looks toward the engine and a little toward whoever is in front of it.
pub fn add(model: &mut ModelBuilder, at: DVec3) {
    let mut pieces = dress();
    pieces.extend(arms());
    pieces.extend(head());
    model.add(Role::Visitor, at, pieces).facing(0.9 * at.x.signum());
}

fn turned(profile: &[(f64, f64)], metal: Metal) -> Piece {
    Form::Turned { at: DVec2::ZERO, profile: profile.into() }.of(metal)
}

fn stretched(piece: Piece, by: DVec3) -> Piece {
    piece.moved(DAffine3::from_scale(by))
}

/// By its three radii.
fn egg(middle: DVec3, radii: DVec3, metal: Metal) -> Piece {
    const STEPS: u32 = 10;
    /// It is turned at this size, so that it is given sides enough.
    const STOCK: f64 = 4.0;
    let point = |step: u32| (STOCK * DVec2::from_angle((f64::from(step) / f64::from(STEPS) - 0.5) * TAU / 2.0)).into();
    stretched(turned(&(0..=STEPS).map(point).collect::<Vec<_>>(), metal), radii / STOCK).at(middle)
}

/// With round ends, and its radii from one to the other.
fn limb(from: DVec3, to: DVec3, radii: &[f64], metal: Metal) -> Piece {
    let length = from.distance(to);
    let first = radii[0];
    let last = radii[radii.len() - 1];
    let mut profile = vec![(0.0, -first), (0.7 * first, -0.7 * first)];
    profile.extend(
        radii.iter().enumerate().map(|(index, &radius)| (radius, length * index as f64 / (radii.len() - 1) as f64)),
    );
    profile.extend([(0.7 * last, length + 0.7 * last), (0.0, length + last)]);
    turned(&profile, metal).along((to - from) / length).at(from)
}

fn dress() -> Vec<Piece> {
    /// Each fold is a narrow copy of the skirt, which leans out through it.
    const FOLD_BREADTH: f64 = 0.2;
    const FOLD_OUT: f64 = 0.86;
    let flattened = |piece| stretched(piece, dvec3(1.0, 1.0, DEPTH));
    let mut pieces = vec![
        turned(&SKIRT, Metal::Cloth),
        flattened(turned(&BODICE, Metal::Cloth)),
        flattened(turned(&COLLAR, Metal::Paper)),
    ];
    for fold in 0..FOLDS {
        // No two are quite alike.
        let uneven = (f64::from(fold) * 2.4).sin();
        let round = DAffine3::from_rotation_y((f64::from(fold) + 0.25 * uneven) * TAU / f64::from(FOLDS));
        let on_fold = |(radius, y): (f64, f64)| dvec3(radius * (FOLD_OUT + 0.03 * uneven), y, 0.0);
        for pair in [SKIRT[1], SKIRT[4], SKIRT[6], SKIRT[8]].windows(2) {
            let radii = [pair[0].0, pair[1].0].map(|radius| FOLD_BREADTH * radius);
            let from = on_fold(pair[0]).max(DVec3::Y * radii[0]);
            pieces.push(limb(from, on_fold(pair[1]), &radii, Metal::Cloth).moved(round));
        }
    }
    pieces
}

fn arms() -> Vec<Piece> {
    let mut pieces = Vec::new();
    for side in [-1.0, 1.0] {
        let own = |point: DVec3| point * dvec3(side, 1.0, 1.0);
        // One hand lies over the other.
        let fingertips = own(FINGERTIPS) + DVec3::Z * 0.5 * side;
        pieces.push(limb(own(SHOULDER), own(ELBOW), &[1.9, 2.2, 1.9, 1.7], Metal::Cloth));
        pieces.push(limb(own(ELBOW), own(WRIST), &[1.7, 1.6, 1.15], Metal::Cloth));
        pieces.push(limb(own(WRIST), fingertips, &[0.9, 1.2, 0.65], Metal::Paint));
        pieces.push(limb(own(WRIST.lerp(ELBOW, 0.06)), own(WRIST), &[1.3, 1.25], Metal::Paper));
    }
    pieces
}

fn head() -> Vec<Piece> {
    let on_head = |x, y, z| HEAD + dvec3(x, y, z);
    let mut pieces = vec![
        limb(DVec3::Y * COLLAR[1].1, on_head(0.0, -2.0, -0.3), &[1.7, 1.55], Metal::Paint),
        egg(HEAD, SKULL, Metal::Paint),
        limb(on_head(0.0, 0.5, 3.0), on_head(0.0, -1.0, 3.45), &[0.3, 0.48], Metal::Paint),
        egg(on_head(0.0, 1.2, -0.7), dvec3(3.0, 3.5, 3.6), Metal::CastIron),
        egg(on_head(0.0, 0.4, -4.3), dvec3(2.0, 1.9, 1.6), Metal::CastIron),
    ];
    pieces.extend([-1.0, 1.0].map(|side| egg(on_head(2.3 * side, 0.2, 0.2), dvec3(1.1, 2.5, 2.0), Metal::CastIron)));
    pieces
}
