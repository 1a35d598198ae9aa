//! How far two parts may overlap where they are joined without a pin.
//!
//! ```text
//!      ┌─┐                ┌─────┐
//!   ═══╪═╪═══  bore    ═══╪═    │  socket
//!      └─┘                └─────┘
//! ```
//!
//! A wheel, a cam or a sleeve is bored on its own axis for a shaft. Any other overlap is a socket, a mortise or a
//! groove, which takes the narrower piece only a little way.

use glam::{DAffine3, DVec3};
use parry3d_f64::shape::SupportMap;

use super::survey::TOUCH;
use crate::geometry::raised;
use crate::geometry::solids::form::Form;
use crate::geometry::solids::piece::Piece;
use crate::geometry::solids::solid::{Solid, convex_parts};

/// How far a piece may go into a socket, in its own thicknesses.
const DEEPEST: f64 = 2.0;
/// A round piece that is longer than this many diameters is a rod or a sleeve, and not a boss.
const SLENDER: f64 = 2.0;
/// In inches: the least overlap that counts, and how far a shaft may be from the middle of its bore.
const OVERLAP: f64 = 0.004;
const OFF_CENTRE: f64 = 0.02;

/// The depth of the deepest socket between two sets of pieces, of those that are too deep.
/// `sliding` is how far one is meant to slide in the other.
pub fn too_deep(sides: &[Vec<(&Piece, DAffine3)>; 2], sliding: f64) -> Option<f64> {
    let [ones, others] = sides.each_ref().map(|side| JoinedSolid::all(side));
    let pairs = ones.iter().flat_map(|one| others.iter().map(move |other| (one, other)));
    let excess = |(one, other): (&JoinedSolid, &JoinedSolid)| {
        if one.solid.at_least(&other.solid) > -OVERLAP || one.is_bored_for(other) || other.is_bored_for(one) {
            return None;
        }
        let [own, others] = [one, other].map(|side| side.solid.sizes());
        let ([thickness, ..], along) = if own.0[1] <= others.0[1] { own } else { others };
        let depth = shared_length(&one.solid, &other.solid, along);
        let is_too_deep = depth > DEEPEST * thickness + sliding + TOUCH;
        (is_too_deep && one.solid.gap(&other.solid) < -OVERLAP).then_some(depth)
    };
    pairs.filter_map(excess).reduce(f64::max)
}

/// A convex part of a piece.
struct JoinedSolid<'a> {
    solid: Solid,
    form: &'a Form,
    /// From the form's own frame to the floor.
    place: DAffine3,
}

impl<'a> JoinedSolid<'a> {
    fn all(pieces: &[(&'a Piece, DAffine3)]) -> Vec<Self> {
        let mut all = Vec::new();
        for &(piece, place) in pieces {
            let joined = |solid| Self { solid, form: &piece.form, place: place * piece.place };
            all.extend(convex_parts(piece, place).into_iter().map(joined));
        }
        all
    }

    /// A point on the axis about which it is made, if it has one, and the direction of that axis.
    fn axis(&self) -> Option<(DVec3, DVec3)> {
        let centre = match self.form {
            Form::Turned { at, .. } => raised(*at, 0.0),
            Form::Gear { .. } | Form::Profile { .. } | Form::Coil { .. } => DVec3::ZERO,
            _ => return None,
        };
        Some((self.place.transform_point3(centre), self.place.transform_vector3(DVec3::Y).normalize()))
    }

    fn is_bored_for(&self, shaft: &Self) -> bool {
        let is_round = matches!(shaft.form, Form::Turned { .. });
        let Some((on_shaft, along)) = shaft.axis().filter(|_| is_round) else { return false };
        let Some((centre, axis)) = self.axis() else { return false };
        if (centre - on_shaft).cross(along).length() > OFF_CENTRE || axis.cross(along).length() > OFF_CENTRE {
            return false;
        }
        if !matches!(self.form, Form::Turned { .. }) {
            return true;
        }
        // Two rods end to end are in line too. But a sleeve is wider than its shaft, and has it all the way through.
        let length = shared_length(&self.solid, &self.solid, along);
        let diameter = self.solid.sizes().0[1];
        let is_passed_through = shared_length(&self.solid, &shaft.solid, along) > length - TOUCH;
        length <= SLENDER * diameter || is_passed_through && diameter > shaft.solid.sizes().0[1] + TOUCH
    }
}

/// How far two solids run side by side in a direction.
fn shared_length(one: &Solid, other: &Solid, along: DVec3) -> f64 {
    let reach = |toward: DVec3| {
        let [own, others] = [one, other].map(|solid| solid.local_support_point(toward).dot(toward));
        own.min(others)
    };
    reach(along) + reach(-along)
}
