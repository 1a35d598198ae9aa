//! Where the parts of a direct drive stand.
//!
//! ```text
//!             ┃ ║ ║ ║ ║ ║ ║ ║ ║ ┃
//!             ┃ ║ ║ ║ ║ ║ ║ ║ ║ ┃       ╤═╗ crank
//!    printer  ┣━━━━━━━━━━━━━━━━━┫  ≡≡≡≡ │
//!     ▛▀▀▜ ═══╂── racks ────────╂──≡≡≡≡ │ main shaft
//!     ▌  ▐    ┃── bars ─────────╂──≡≡≡≡ │
//!     ▌  ▐    ┃ bell gear       ┃  ≡≡≡≡ │
//!    ━┷━━┷━━━━┻━━━━━━━━━━━━━━━━━┻━━━━━━━┷━  floor
//! ```

use glam::DVec2;

use crate::geometry::control::take_off::STRINGS;
use crate::geometry::heights;
use crate::geometry::raised;
use crate::geometry::solids::footprint::bounds;
use crate::plan::Plan;

/// From the top of the works to the floor.
const DEPTH: f64 = 39.3;
/// From the outermost axes to the end frames, and to the front and back.
const END_ROOM: f64 = 5.4;
const SIDE_ROOM: f64 = 8.2;
/// From the end frame to the cams' post, and from that to the main shaft.
const STACK_APART: f64 = 13.6;
pub const MAIN_APART: f64 = 10.4;
/// Half the height of a bar.
pub const HALF_BAR: f64 = 0.16;
/// The front has so much less room than the back.
const FRONT_NEARER: f64 = 1.0;
/// The thickness of the wheels that turn the cams.
pub const WHEEL_FACE: f64 = 0.6;
/// From the top of the works down to the upper plate of the cams' cage, and the thickness of both its plates.
pub const UNDER_TOP: f64 = 0.3;
pub const PLATE: f64 = 0.6;

#[derive(Clone, Copy, Debug)]
pub struct DriveSite {
    /// The x of the two end frames.
    pub ends: [f64; 2],
    /// The z of the back and the front.
    pub sides: [f64; 2],
    pub top: f64,
    pub floor: f64,
    /// The cams' post.
    pub post: DVec2,
}

impl DriveSite {
    pub fn of(plan: &Plan) -> Self {
        let (low, high) = bounds(plan.floor.stacks.iter().map(|stack| raised(stack.at, 0.0)));
        let printed = plan.printed().first().map_or(0, |&axis| plan.floor.stacks[axis].cages.len());
        let ends = [low.x - END_ROOM - STRINGS * printed as f64, high.x + END_ROOM];
        let sides = [low.z - SIDE_ROOM, high.z + SIDE_ROOM - FRONT_NEARER];
        let top = heights::under_works(plan);
        Self {
            ends,
            sides,
            top,
            floor: top - DEPTH,
            post: DVec2::new(ends[1] + STACK_APART, sides[0].midpoint(sides[1])),
        }
    }

    /// The z of the outsides of the frame's back and front.
    pub fn outsides(&self) -> [f64; 2] {
        const BEYOND_SIDES: f64 = 2.0;
        [self.sides[0] - BEYOND_SIDES, self.sides[1] + BEYOND_SIDES]
    }

    /// Under a plinth: the level of the spindles that pass over the works.
    pub fn over_works(&self) -> f64 {
        const ABOVE_TOP: f64 = 0.45;
        self.top + ABOVE_TOP
    }

    pub fn main_shaft(&self) -> DVec2 {
        self.post + DVec2::X * MAIN_APART
    }

    /// The level of the nth rack, from the top.
    pub fn rack_level(&self, rack: usize) -> f64 {
        const FIRST_DOWN: f64 = 2.6;
        const APART: f64 = 1.45;
        self.top - FIRST_DOWN - APART * rack as f64
    }

    /// The highest and the lowest level of the other bars that the whole row's cams push.
    pub fn bar_levels(&self) -> [f64; 2] {
        const BELOW_TOP: f64 = 10.2;
        const ABOVE_FLOOR: f64 = 8.0;
        [self.top - BELOW_TOP, self.floor + ABOVE_FLOOR]
    }

    /// The level of the nth bar that the bell's own cams push, from the floor.
    pub fn bell_level(&self, bar: usize) -> f64 {
        const FIRST_UP: f64 = 1.6;
        const APART: f64 = 1.2;
        self.floor + FIRST_UP + APART * bar as f64
    }

    /// The underside of the wheel that turns the bell's cams, and of the one that turns the rest.
    pub fn wheels(&self) -> [f64; 2] {
        const ABOVE_FLOOR: [f64; 2] = [3.7, 6.3];
        ABOVE_FLOOR.map(|height| self.floor + height)
    }

    /// The top of the shelf on which the bell gear stands.
    pub fn shelf(&self) -> f64 {
        const ABOVE_FLOOR: f64 = 13.2;
        self.floor + ABOVE_FLOOR
    }
}
