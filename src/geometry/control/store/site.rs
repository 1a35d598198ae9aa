//! Where the gear under the store lies, and the frames that carry it between the columns.
//!
//! ```text
//!   ▪ ▄▄────── lock        seen from the left
//!   ▪ ▄▄──╮ lifter
//!   ▪ ▄▄──────╮ fingers
//!     ┃       ● shaft
//!     ┗━━━━━━━━━━━━━━ key
//!       ┃┃┃┃┃┃┃┃┃┃┃┃  bars
//! ```

use glam::{DVec2, DVec3, dvec3};

use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::feet::finger_pinion_distance;
use crate::geometry::control::leads::bar_foot;
use crate::geometry::heights::{FOOT, SOFFIT};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::plan::dimensions::PITCH;
use crate::plan::{ColumnId, JointAxis, Role};

/// How far a bar is drawn down, and so how far a key falls.
pub const FALL: f64 = 0.24;
pub const BARS_APART: f64 = 0.26;
/// From the columns' axes: the face of the bails, a key's upright, the hindmost bar, and the front of the frames.
pub const BAILS: f64 = -4.4;
pub const UPRIGHT: f64 = BAILS + 0.55;
pub const FIRST_BAR: f64 = -3.4;
pub const FRONT: f64 = FIRST_BAR + 30.0 * BARS_APART + 0.4;
/// The heights of the three bails, the long shaft, the keys, and the tops of the bars.
pub const BAIL_HEIGHTS: [f64; 3] = [FOOT - 0.08, FOOT - 1.3, FOOT - 2.2];
pub const SHAFT: f64 = -6.7;
pub const KEYS: f64 = -7.6;
pub const BARS: f64 = -8.3;
/// How far the bails and the shaft begin before the first column.
pub const LEAD_IN: f64 = 2.6;

pub struct StoreWorks {
    /// Under the first column.
    pub at: DVec2,
    pub pitch: f64,
    /// How many columns there is room for. The drums need three.
    pub places: usize,
    /// From a column's axis to its key, which lies on the side away from the lock.
    pub key: f64,
}

impl StoreWorks {
    pub fn of(builder: &GeometryBuilder) -> Option<Self> {
        let plan = builder.plan;
        let columns = plan.floor.columns();
        let &(first, _) = columns.first()?;
        let at = plan.floor.stacks[first].at;
        let lock = builder.model.bodies.joint_id(Role::Lock(first), 0, JointAxis::Slide);
        let side = lock.map_or(1.0, |lock| (at.x - bar_foot(&builder.model, lock).0.x).signum());
        let pitch = columns.get(ColumnId(1)).map_or(13.0 * PITCH, |second| plan.floor.stacks[second.0].at.x - at.x);
        Some(Self { at, pitch, places: columns.len().max(3), key: side * finger_pinion_distance(plan, first) })
    }

    pub fn length(&self) -> f64 {
        self.pitch * (self.places as f64 - 0.5) + 0.3
    }

    /// A point, from under the first column.
    pub fn point(&self, x: f64, y: f64, z: f64) -> DVec3 {
        dvec3(self.at.x + x, y, self.at.y + z)
    }

    /// From a column's axis to the frame beside its key.
    pub fn frame_x(&self) -> f64 {
        self.key.signum() * self.pitch / 2.0
    }

    /// A frame that hangs from the bed, with slots for the bails and the bars and a bearing for the shaft.
    pub fn frame(&self) -> Vec<Piece> {
        const HALF: f64 = 0.1;
        let x = [self.frame_x() - HALF, self.frame_x() + HALF];
        let bottom = BARS - FALL - 0.4;
        let forms = [
            Form::block(x, [bottom, SOFFIT], [BAILS - 0.5, BAILS + 0.7]),
            Form::block(x, [bottom, SOFFIT], [FRONT - 0.4, FRONT]),
            Form::block(x, [bottom, BARS - 0.1], [BAILS, FRONT]),
            Form::block(x, [bottom, BAIL_HEIGHTS[1] + 0.7], [-0.3, 0.8]),
            Form::block(x, [BAIL_HEIGHTS[1] + 0.3, BAIL_HEIGHTS[1] + 0.7], [BAILS, 0.8]),
        ];
        forms.map(|form| form.of(Metal::CastIron).pierced()).into()
    }
}
