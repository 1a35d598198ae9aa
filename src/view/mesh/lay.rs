//! Which way the marks of the tool run over a piece.

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::geometry::raised;
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::Form;

#[derive(Clone, Copy, Debug)]
pub enum Lay {
    /// In circles, round an upright through this point.
    Turned(DVec2),
    /// In straight lines, as near to this direction as each face allows.
    Filed(DVec3),
}

impl Lay {
    pub fn of(form: &Form) -> Self {
        match form {
            Form::Turned { at, .. } => Self::Turned(*at),
            Form::Rack { .. } => Self::Filed(DVec3::X),
            Form::Prism { y, .. } | Form::Profile { y, .. } => {
                let (_, length, lengthwise) = Footprint::of(form).breadths();
                Self::Filed(if y[1] - y[0] > length { DVec3::Y } else { raised(lengthwise, 0.0) })
            }
            _ => Self::Turned(DVec2::ZERO),
        }
    }

    /// For a point of a face: the direction across the marks, and how far the point is along them and across them.
    pub fn at(self, point: DVec3, normal: DVec3) -> (DVec3, DVec2) {
        /// A straight measure stands for the way round, so that there is no seam.
        const ROUND: DVec2 = DVec2::new(0.8, 0.6);
        match self {
            Self::Turned(centre) => {
                let out = point.xz() - centre;
                (normal.cross(raised(out.perp(), 0.0)), DVec2::new(out.dot(ROUND), point.y + out.length()))
            }
            Self::Filed(way) => {
                let is_end = normal.dot(way).abs() > 0.9;
                let across = normal.cross(if is_end { way.any_orthonormal_vector() } else { way }).normalize_or_zero();
                (across, DVec2::new(point.dot(across.cross(normal)), point.dot(across)))
            }
        }
    }
}
