//! A piece of a body where it stands, for measuring how near it is to another.

use glam::{DAffine3, DVec3};
use parry3d_f64::query::details::{contact_support_map_support_map, distance_support_map_support_map};
use parry3d_f64::shape::SupportMap;

use super::footprint::{Bounds, Footprint, is_upright};
use super::form::Form;
use super::piece::Piece;
use crate::geometry::{Body, Model};
use crate::plan::dimensions::polar;

/// The convex solid round a piece. A wheel is the disc of its teeth's tips.
#[derive(Clone, Debug)]
pub struct Solid {
    own: Footprint,
    /// From `own` to the floor.
    place: DAffine3,
    /// The room that it takes, which is all there is to know if it is upright.
    pub room: Footprint,
    pub bounds: Bounds,
}

impl Solid {
    pub fn of(form: &Form, place: DAffine3) -> Self {
        let (own, place) = match *form {
            Form::Rod { from, to, radius } => {
                let along = glam::DQuat::from_rotation_arc(DVec3::Y, (to - from).normalize());
                let own = Footprint { core: vec![glam::DVec2::ZERO], radius, y: [0.0, from.distance(to)] };
                (own, place * DAffine3::from_rotation_translation(along, from))
            }
            _ => (Footprint::of(form), place),
        };
        let room = own.placed(&place);
        Self { bounds: room.corners(), own, place, room }
    }

    /// Its three sizes in its own frame, least first, and the direction of the greatest.
    pub fn sizes(&self) -> ([f64; 3], DVec3) {
        let (across, along, lengthwise) = self.own.breadths();
        let level = |direction: glam::DVec2| DVec3::new(direction.x, 0.0, direction.y);
        let edges =
            [level(lengthwise.perp()) * across, level(lengthwise) * along, DVec3::Y * (self.own.y[1] - self.own.y[0])];
        let mut edges = edges.map(|edge| self.place.transform_vector3(edge));
        edges.sort_by(|a, b| a.length().total_cmp(&b.length()));
        (edges.map(DVec3::length), edges[2].normalize_or(DVec3::Y))
    }

    pub fn middle(&self) -> DVec3 {
        self.bounds.0.midpoint(self.bounds.1)
    }

    /// The box in which both lie, turned inside out where they are apart.
    pub fn shared_box(&self, other: &Self) -> Bounds {
        (self.bounds.0.max(other.bounds.0), self.bounds.1.min(other.bounds.1))
    }

    pub fn raised(&self, by: f64) -> Self {
        let mut raised = self.clone();
        raised.place.translation.y += by;
        raised.room.y = self.room.y.map(|y| y + by);
        raised.bounds = raised.room.corners();
        raised
    }

    /// The clear distance between their boxes, which is never more than that between them.
    pub fn at_least(&self, other: &Self) -> f64 {
        (self.bounds.0 - other.bounds.1).max(other.bounds.0 - self.bounds.1).max_element()
    }

    /// Whether the gap to another is no more than a distance. It is quicker than `gap`, which must also find how deep
    /// an overlap is.
    pub fn is_within(&self, distance: f64, other: &Self) -> bool {
        if self.at_least(other) > distance {
            return false;
        }
        if is_upright(&self.place) && is_upright(&other.place) {
            return self.gap(other) <= distance;
        }
        distance_support_map_support_map(&parry3d_f64::math::Pose::IDENTITY, self, other) <= distance
    }

    /// The clear distance to another; negative by as much as one would have to move to clear it.
    pub fn gap(&self, other: &Self) -> f64 {
        if is_upright(&self.place) && is_upright(&other.place) {
            let across = self.room.gap(&other.room);
            let up = (self.room.y[0] - other.room.y[1]).max(other.room.y[0] - self.room.y[1]);
            return if across > 0.0 && up > 0.0 { across.hypot(up) } else { across.max(up) };
        }
        let together = parry3d_f64::math::Pose::IDENTITY;
        match distance_support_map_support_map(&together, self, other) {
            apart if apart > 1e-6 => apart,
            _ => contact_support_map_support_map(&together, self, other, 0.0)
                .map_or(0.0, |contact| contact.dist.max(self.at_least(other))),
        }
    }
}

impl SupportMap for Solid {
    fn local_support_point(&self, toward: DVec3) -> DVec3 {
        self.place.transform_point3(self.own.local_support_point(self.place.matrix3.transpose() * toward))
    }
}

/// The solids of a body that is at `place`.
pub fn solids<'a>(model: &'a Model, body: &Body, place: DAffine3) -> impl Iterator<Item = Solid> + use<'a> {
    model.shapes[body.shape].pieces.iter().flat_map(move |piece| convex_parts(piece, place))
}

/// The most of a band, in radians, that is taken as one convex part.
const BAND_STEP: f64 = 0.25;

/// A piece of a body that is at `place`. What is hollow is taken a little at a time.
pub fn convex_parts(piece: &Piece, place: DAffine3) -> Vec<Solid> {
    let place = place * piece.place;
    match &piece.form {
        &Form::Band { radii, bearings: [from, to], y } => {
            let steps = ((to - from) / BAND_STEP).ceil();
            let edge = |step: u32| radii.map(|radius| polar(from + (to - from) * f64::from(step) / steps, radius));
            let part = |step: u32| Form::outline([edge(step), edge(step + 1)].concat(), y);
            (0..steps as u32).map(|step| Solid::of(&part(step), place)).collect()
        }
        Form::Profile { parts, y, .. } => {
            parts.iter().map(|part| Solid::of(&Form::Prism { outline: part.clone(), y: *y }, place)).collect()
        }
        form => vec![Solid::of(form, place)],
    }
}

pub fn are_within(distance: f64, ones: &[Solid], others: &[Solid]) -> bool {
    ones.iter().any(|one| others.iter().any(|other| one.is_within(distance, other)))
}

/// The least distance between two sets of solids, or the deepest that they overlap.
pub fn least_gap(ones: &[Solid], others: &[Solid]) -> f64 {
    let mut pairs: Vec<_> =
        ones.iter().flat_map(|one| others.iter().map(move |other| (one.at_least(other), one, other))).collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut least = f64::MAX;
    for (at_least, one, other) in pairs {
        if at_least >= least {
            break;
        }
        least = least.min(one.gap(other));
    }
    least
}
