//! What differs between machines: plan files, the floor, the barrels, and what is joined to what.
//!
//! | Module | Job |
//! |---|---|
//! | `barrels` | The barrels: their verticals, the studs on them, and what they can feel |
//! | `dimensions` | The sizes that all machines share, in inches, and the geometry of teeth |
//! | `drive` | The shafts, and their cams as they are cut from the plan's timing |
//! | `faults` | Parts that are taken out on purpose |
//! | `file` | A plan as it is written in RON |
//! | `floor` | The floor: where every axis stands, and what can be in gear with what |
//! | `ids` | The index of each of a plan's lists |
//! | `laying_out` | From a plan file to a floor, barrels and a linkage |
//! | `linkage` | What is joined to what in the control gear |
//! | `machine` | A plan together with what the user has asked of it |
//! | `merging` | Reading a plan's file, and laying it over the plan that it is `like` |
//! | `parts` | What the parts are called, and what they are for |
//! | `plan` | A plan that has been read, checked and laid out |
//! | `working` | Where a barrel's long multiplication or division can be read from the wheels |

pub(crate) mod barrels;
pub(crate) mod dimensions;
pub(crate) mod drive;
pub mod faults;
pub(crate) mod file;
pub(crate) mod floor;
mod ids;
pub mod laying_out;
pub(crate) mod linkage;
mod machine;
mod merging;
pub mod parts;
#[expect(clippy::module_inception)]
mod plan;
#[cfg(test)]
mod tests;
pub(crate) mod working;

#[cfg(test)]
pub(crate) use faults::control_fault::control_parts;
pub use faults::fault::Fault;
pub(crate) use faults::missing::Missing;
pub(crate) use faults::named_part::NamedPiece;
pub use file::CarriageKind;
pub(crate) use floor::Sense;
pub(crate) use ids::{
    ArmId, BarrelId, BridgeId, CarriageId, ColumnId, FeelerId, LeverId, OrderId, PawlId, SectorId, SpiralId, StackId,
    StudRowId, VerticalId,
};
pub use machine::{Machine, MachineOptions};
pub(crate) use parts::assembly::Assembly;
pub(crate) use parts::member::Member;
pub(crate) use parts::role::{CarriagePart, DecimalPlace, JointAxis, OutputPart, Role, SpiralPart};
#[cfg(feature = "viewer")]
pub(crate) use plan::MOST_COLUMNS;
pub(crate) use plan::{MillAxes, Plan};
