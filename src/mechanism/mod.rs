//! The parts and the tick. A number exists here only as the positions of wheels, and a program only as
//! holes. Nothing here does arithmetic on either: a gear knows one tooth on and one tooth back, a feeler
//! knows its notch, and a needle its hole.
//!
//! | Module | Job |
//! |---|---|
//! | `build` | Building an engine |
//! | `calculating` | The wheels, and all that turns them |
//! | `chassis` | What never moves |
//! | `control` | From the holes in a card to the catches that put the cams to work |
//! | `drive` | From the crank to the cams' followers |
//! | `engine` | An engine in a world of its own |
//! | `event` | What the engine tells the world |
//! | `gaps` | Where parts that stand in cages have been taken out |
//! | `in_sight` | The mill as the attendant sees it, when he looks whether a table's result has fitted |
//! | `inspect` | Reading the state of an engine, or of a snapshot, for people |
//! | `output` | The edge at which wheels become text, lines and sound |
//! | `parts` | What every part has in common, and how a system reaches the parts of one kind |
//! | `plugin` | The mechanism in somebody else's Bevy app |
//! | `schedules` | The table in `tick.rs`, sorted into a list of systems for each cam |
//! | `snapshot` | The whole engine at one tick |
//! | `stall` | Finding that an engine will never work again |
//! | `status` | How the run stands, for people |
//! | `tick` | **Start here.** The table of which systems run at which stroke |
//! | `workbench` | Fitting parts |

mod build;
pub(crate) mod calculating;
mod chassis;
pub(crate) mod control;
pub(crate) mod drive;
mod engine;
pub(crate) mod event;
mod gaps;
mod in_sight;
mod inspect;
mod output;
mod parts;
mod plugin;
mod schedules;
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
