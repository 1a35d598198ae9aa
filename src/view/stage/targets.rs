//! Each shape's solids as rays meet them, made when a ray first comes near that shape.

use std::sync::OnceLock;

use glam::{DAffine3, DVec3, Vec3Swizzles};

use crate::geometry::solids::footprint::{Bounds, Footprint, passage};
use crate::geometry::solids::form::Form;
use crate::geometry::solids::piece::Piece;
use crate::geometry::{Model, ShapeId};
use crate::index::TiVec;

pub struct RayTargets(TiVec<ShapeId, OnceLock<Vec<RayTarget>>>);

/// One piece of a shape.
pub struct RayTarget {
    /// From the shape's frame to its own.
    inward: DAffine3,
    bounds: Bounds,
    convex_parts: Vec<Footprint>,
    /// The radius of a hole down its middle.
    bore: f64,
}

impl RayTargets {
    pub fn of(model: &Model) -> Self {
        let last = model.bodies.iter().map(|body| usize::from(body.shape)).max().unwrap_or(0);
        Self((0..=last).map(|_| OnceLock::new()).collect())
    }

    /// One for each piece.
    pub fn in_shape(&self, model: &Model, shape: ShapeId) -> &[RayTarget] {
        self.0[shape].get_or_init(|| model.shapes[shape].pieces.iter().map(RayTarget::of).collect())
    }
}

impl RayTarget {
    fn of(piece: &Piece) -> Self {
        let whole = Footprint::of(&piece.form);
        let bounds = whole.corners();
        let convex_parts = match &piece.form {
            Form::Profile { parts, y, .. } => {
                parts.iter().map(|part| Footprint { core: part.clone(), radius: 0.0, y: *y }).collect()
            }
            _ => vec![whole],
        };
        let bore = match piece.form {
            Form::Gear { bore, .. } => bore,
            Form::Band { radii, .. } => radii[0],
            _ => 0.0,
        };
        Self { inward: piece.place.inverse(), bounds, convex_parts, bore }
    }

    /// How far along a ray in the shape's frame it is first met, if that is `before` so far.
    pub fn hit(&self, origin: DVec3, direction: DVec3, before: f64) -> Option<f64> {
        let origin = self.inward.transform_point3(origin);
        let direction = self.inward.transform_vector3(direction);
        passage(self.bounds, origin, direction).filter(|[enter, _]| *enter < before)?;
        let along = self.convex_parts.iter().filter_map(|part| part.hit(origin, direction)).reduce(f64::min)?;
        let is_hollow = (origin + direction * along).xz().length() < self.bore;
        (along < before && !is_hollow).then_some(along)
    }
}
