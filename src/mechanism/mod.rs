//! The parts and the tick. A number exists here only as the positions of wheels, and a program only as
//! holes. Nothing here does arithmetic on either: a gear knows one tooth on and one tooth back, a feeler
//! knows its notch, and a needle its hole.

mod assembly;
pub(crate) mod calculating;
mod chassis;
pub(crate) mod control;
pub(crate) mod drive;
mod engine;
pub(crate) mod event;
mod inspect;
mod output;
mod parts;
mod plugin;
pub(crate) mod snapshot;
mod stall;
mod status;
#[cfg(test)]
pub(crate) mod tests;
mod tick;
mod workbench;

pub use calculating::wheels::{Axis, Gear};
pub use engine::Engine;
pub use event::Outcome;
#[cfg(feature = "viewer")]
pub(crate) use inspect::CageState;
pub(crate) use inspect::Inspect;
pub use plugin::{
    BellRang, EnginePart, MechanismControl, MechanismPlugin, MechanismSystems, Plotted, Printed, Stopped,
};
