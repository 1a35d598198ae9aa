//! From a plan file to a floor, barrels and a linkage.
//!
//! | Module | Job |
//! |---|---|
//! | `bridges` | Placing pinions between two axes so that every tooth meets a gap |
//! | `clusters` | Which of the stacks outside the store stand together |
//! | `direct` | Checking that a barrel which is to drive its axes directly can be cut as a stack of cams |
//! | `error` | A fault in a plan's meaning, with the trail of words that leads to its line |
//! | `fitter` | Fitting the control gear |
//! | `pinions` | The rings of teeth on a bridge's pinions, and which mesh at each height |
//! | `spirals` | Cutting the shelves of a spiral |
//! | `stacks` | Laying out the floor: its axes, with their carriages and counters, and then all that joins them |
//! | `store` | The racks, and the columns along them |
//! | `stud_verb` | The lists of a vertical, each of which says what its studs do |

pub mod bridges;
pub mod clusters;
pub mod direct;
pub mod error;
pub mod fitter;
mod pinions;
mod spirals;
pub mod stacks;
pub mod store;
pub mod stud_verb;
