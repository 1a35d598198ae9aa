//! The levels that several kinds of part must agree on, in inches. Cage 0 begins at height 0.

use crate::plan::Plan;
use crate::plan::dimensions::HIGH;
use crate::plan::file::FrameStyle;

/// The top of the bed that everything stands on.
pub const BED: f64 = -1.6;
/// Its underside.
pub const SOFFIT: f64 = BED - 0.7;
/// Where the shafts and bars that pass through it end.
pub const FOOT: f64 = SOFFIT - 0.9;
/// The distance between the levels of two orders' rods, and so between two rows of a barrel's studs.
pub const ROW: f64 = 0.36;
/// The top of a wheel's engraved rim, above the bottom of its teeth.
pub const DRUM_TOP: f64 = 1.3;
/// From the top of the highest cage to the top plate.
const HEAD_ROOM: f64 = 1.5;
/// The same on a plinth, which has a tier of bearings there.
const HEAD_ROOM_ON_A_PLINTH: f64 = 4.0;
/// The thickness of the top plate itself, without what is cast round it.
pub const TOP_PLATE: f64 = 0.5;

/// The underside of the top plate over so many cages.
pub fn top_over(plan: &Plan, cages: usize) -> f64 {
    let cage = plan.floor.cage;
    let head_room = if plan.frame.style == FrameStyle::Plinth { HEAD_ROOM_ON_A_PLINTH } else { HEAD_ROOM };
    cage.floor_of(cages) + (head_room + cage.high() - HIGH) * cage.squash()
}

/// The underside of the highest top plate.
pub fn top(plan: &Plan) -> f64 {
    top_over(plan, plan.floor.stacks.iter().map(|stack| stack.cages.end).max().unwrap_or(0))
}

/// The height of the wooden plinth, where there is one, below the bed.
pub const PLINTH: f64 = 5.2;

/// On a direct drive: the top of the room that its bars and cams have.
pub fn under_works(plan: &Plan) -> f64 {
    if plan.frame.style == FrameStyle::Plinth { SOFFIT - PLINTH } else { SOFFIT }
}

/// On a direct drive: where the shafts end that its racks turn.
pub fn under_racks(plan: &Plan) -> f64 {
    under_works(plan) - 7.6
}

/// On a machine with a bank: the highest floor of the harness, and the distance from each floor to the next.
pub const HARNESS_TOP: f64 = -10.2;
pub const TIER: f64 = 2.05;
/// Where what comes down from the bed is handed to the harness.
pub const OVER_HARNESS: f64 = HARNESS_TOP + 0.4;

/// The height of a floor of the harness. Tier 0 lies between floors 0 and 1.
pub fn harness_floor(floor: u32) -> f64 {
    HARNESS_TOP - TIER * f64::from(floor)
}
