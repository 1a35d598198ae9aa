//! What differs between machines: plan files, the floor and the barrels.

pub(crate) mod barrels;
mod bridges;
pub(crate) mod dimensions;
mod error;
mod fault;
pub(crate) mod file;
pub(crate) mod floor;
mod lay_out;
mod machine;
mod missing;
#[cfg(test)]
mod tests;
mod whole;

pub use fault::Fault;
pub use file::CarriageKind;
pub(crate) use floor::{BridgeId, Sense, StackId};
pub use machine::{Machine, MachineOptions};
#[cfg(feature = "viewer")]
pub(crate) use whole::MOST_COLUMNS;
pub(crate) use whole::Plan;
