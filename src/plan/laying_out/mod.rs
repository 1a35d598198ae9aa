//! From a plan file to a floor, barrels and a linkage.
//!
//! | Module | Job |
//! |---|---|
//! | `bridges` | Placing pinions between two axes so that every tooth meets a gap |
//! | `direct` | Checking that a barrel which is to drive its axes directly can be cut as a stack of cams |
//! | `error` | A fault in a plan's meaning, with the trail of words that leads to its line |
//! | `fitter` | Fitting the control gear |
//! | `stacks` | Laying out the floor: axes, carriages, bridges and the store |
//! | `stud_verb` | The lists of a vertical, each of which says what its studs do |

pub mod bridges;
pub mod direct;
pub mod error;
pub mod fitter;
pub mod stacks;
pub mod stud_verb;
