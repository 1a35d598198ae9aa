//! What differs between machines: plan files, the floor, the barrels, and what is joined to what.

pub(crate) mod barrels;
mod bridges;
pub(crate) mod dimensions;
pub(crate) mod drive;
mod error;
mod explanation;
mod fault;
pub(crate) mod file;
mod fitter;
pub(crate) mod floor;
mod lay_out;
pub(crate) mod linkage;
mod machine;
mod missing;
mod naming;
pub(crate) mod role;
#[cfg(test)]
mod tests;
mod whole;

pub use fault::Fault;
pub use file::CarriageKind;
pub(crate) use floor::{BridgeId, Sense, StackId};
pub use machine::{Machine, MachineOptions};
pub(crate) use missing::Missing;
pub(crate) use role::{CarriagePart, OutputPart, Role, Way};
#[cfg(feature = "viewer")]
pub(crate) use whole::MOST_COLUMNS;
pub(crate) use whole::Plan;
