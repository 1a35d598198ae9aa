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
/// Half the height of a bail, and from its face to its back.
pub const HALF_BAIL: f64 = 0.1;
pub const BAIL_DEPTH: f64 = 0.3;

/// Of one row of columns. Both rows have their gear the same way round, and share the bars under the front one.
pub struct SelectorSite {
    pub columns: Vec<ColumnId>,
    /// How far the bars are before where this row would have its own.
    pub to_bars: f64,
    /// Under the first column.
    pub at: DVec2,
    pub pitch: f64,
    /// How many columns there is room for. The drums need three.
    pub places: usize,
    /// From a column's axis to its key, which lies on the side away from the lock.
    pub key: f64,
}

impl SelectorSite {
    pub fn of(builder: &GeometryBuilder, columns: Vec<ColumnId>) -> Self {
        /// Where there is no second column to measure from.
        const USUAL_PITCH: f64 = 13.0 * PITCH;
        let floor = &builder.plan.floor;
        let wheels = |column: ColumnId| floor.columns()[column].0;
        let place = |column: ColumnId| floor.stacks[wheels(column)].at;
        let first = wheels(columns[0]);
        let at = place(columns[0]);
        let lock = builder.model.bodies.joint_id(Role::Lock(first), 0, JointAxis::Slide);
        let side = lock.map_or(1.0, |lock| (at.x - bar_foot(&builder.model, lock).0.x).signum());
        let pitch = if floor.columns().len() > 1 { place(ColumnId(1)).x - place(ColumnId(0)).x } else { USUAL_PITCH };
        let key = side * finger_pinion_distance(builder.plan, first);
        Self { to_bars: place(ColumnId(0)).y - at.y, at, pitch, places: columns.len().max(3), key, columns }
    }

    pub fn has_bars(&self) -> bool {
        self.to_bars == 0.0
    }

    pub fn length(&self) -> f64 {
        const PAST_LAST_FRAME: f64 = 0.3;
        self.pitch * (self.places as f64 - 0.5) + PAST_LAST_FRAME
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
        /// The bottom rail: how far it reaches under the top of a bar that has been drawn down, and one that has not.
        const RAIL_BOTTOM: f64 = 0.4;
        const RAIL_TOP: f64 = 0.1;
        /// How far the back stile reaches behind the bails' face, and before it.
        const BEHIND_BAILS: f64 = 0.5;
        const BEFORE_BAILS: f64 = 0.7;
        const FRONT_STILE: f64 = 0.4;
        /// From the columns' axes to the two edges of the stile that bears the shaft.
        const MIDDLE_STILE: [f64; 2] = [-0.3, 0.8];
        /// From the middle bail up to the two edges of the tie between that stile and the back one.
        const TIE: [f64; 2] = [0.3, 0.7];
        /// Behind the racks it goes on to carry the bell crank under the pinions.
        const UNDER_PINIONS: f64 = 2.3;
        let tie_end = if self.has_bars() { MIDDLE_STILE[1] } else { UNDER_PINIONS };
        let x = [self.frame_x() - HALF, self.frame_x() + HALF];
        let bottom = BARS - FALL - RAIL_BOTTOM;
        let mut forms = vec![
            Form::block(x, [bottom, SOFFIT], [BAILS - BEHIND_BAILS, BAILS + BEFORE_BAILS]),
            Form::block(x, [bottom, BAIL_HEIGHTS[1] + TIE[1]], MIDDLE_STILE),
            Form::block(x, [BAIL_HEIGHTS[1] + TIE[0], BAIL_HEIGHTS[1] + TIE[1]], [BAILS, tie_end]),
        ];
        if self.has_bars() {
            forms.push(Form::block(x, [bottom, SOFFIT], [FRONT - FRONT_STILE, FRONT]));
            forms.push(Form::block(x, [bottom, BARS - RAIL_TOP], [BAILS, FRONT]));
        }
        forms.into_iter().map(|form| form.of(Metal::CastIron).pierced()).collect()
    }
}
