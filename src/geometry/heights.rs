//! The levels that several kinds of part must agree on, in inches. Cage 0 begins at height 0.

use crate::plan::dimensions::CAGE;
use crate::plan::{Plan, StackId};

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
/// The thickness of the top plate with its mouldings.
pub const CORNICE: f64 = 3.1;

/// The underside of the top plate.
pub fn top(plan: &Plan) -> f64 {
    plan.floor.stacks.iter().map(|stack| stack.cages.end).max().unwrap_or(0) as f64 * CAGE + 1.5
}

/// The height at which a stack's shaft ends: in the top plate, unless the stack is a short one.
pub fn shaft_top(plan: &Plan, stack: StackId, top: f64) -> f64 {
    let whole = &plan.floor.stacks[stack];
    let short = whole.has_figures() && whole.figures() < plan.size.figures;
    if short { whole.cages.end as f64 * CAGE + 1.5 } else { top + 0.6 }
}
