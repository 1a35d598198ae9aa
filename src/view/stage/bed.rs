//! What the bed hides from a camera above it. Most of the control gear is under there, and need not be drawn.

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};

use super::layout::{BodyLayout, Showing};
use crate::geometry::Model;
use crate::geometry::heights::{BED, SOFFIT};
use crate::geometry::solids::footprint::Bounds;
use crate::geometry::solids::form::Form;
use crate::geometry::solids::piece::Piece;
use crate::plan::Role;
use crate::view::camera::Lens;

#[derive(Clone, Copy)]
pub struct BedInView {
    eye: DVec3,
    /// The lowest and highest corner of its top.
    top: [DVec2; 2],
}

/// Its top, if it is one unpierced rectangle.
fn as_bed(piece: &Piece) -> Option<[DVec2; 2]> {
    let Form::Prism { outline, y } = &piece.form else { return None };
    let low = outline.iter().copied().fold(DVec2::MAX, DVec2::min);
    let high = outline.iter().copied().fold(DVec2::MIN, DVec2::max);
    let is_rectangle =
        [low, high, low.with_x(high.x), high.with_x(low.x)].iter().all(|corner| outline.contains(corner));
    (is_rectangle && *y == [SOFFIT, BED] && piece.place == DAffine3::IDENTITY).then_some([low, high])
}

impl BedInView {
    /// Of an engine that has not been pulled apart.
    pub fn of(model: &Model, layout: &BodyLayout, lens: &Lens) -> Option<Self> {
        /// From any lower, the bed could be nearer than is drawn. It is in lengths of that nearest distance.
        const LEAST_HEIGHT: f64 = 4.0;
        let eye = Some(lens.eye.position()).filter(|eye| eye.y - BED > LEAST_HEIGHT * lens.near())?;
        let bases = model.bodies.iter().filter(|body| body.role == Role::Base && body.at == DVec3::ZERO);
        let shown =
            bases.filter(|body| layout.showing[body.id] == Showing::Solid && !layout.hidden.contains(&(body.id, 0)));
        let top = shown.flat_map(|body| &model.shapes[body.shape].pieces).find_map(as_bed)?;
        Some(Self { eye, top })
    }

    /// Whether every line of sight to a box passes through the bed.
    pub fn hides(self, room: Bounds) -> bool {
        /// In inches, for a thin part that is drawn a pixel wide.
        const MARGIN: f64 = 1.0;
        let Self { eye, top: [low, high] } = self;
        // At any one height, the lines to the box's least and greatest corners have the others between them.
        let is_covered = |y: f64| {
            let crossing = |corner: DVec3| eye.xz().lerp(corner.xz(), (eye.y - BED) / (eye.y - y));
            crossing(room.0).cmpgt(low + MARGIN).all() && crossing(room.1).cmplt(high - MARGIN).all()
        };
        room.1.y < SOFFIT && is_covered(room.0.y) && is_covered(room.1.y)
    }
}
