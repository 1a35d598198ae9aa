//! The shape, the place and the joints of every part, generated from the plan, and the rods that join them.
//!
//! | Module | Job |
//! |---|---|
//! | `audit` | Checking the parts as they are drawn |
//! | `bank_work` | What the devices ask of the bank, which is built once they have all asked |
//! | `build` | Every body of a machine, in the order in which they must find their room |
//! | `builder` | What each device is handed |
//! | `control` | The drive and the control gear |
//! | `devices` | The calculating parts, the readers and outputs, and the frame |
//! | `direct` | A direct drive, for an engine with a fixed sequence |
//! | `drive` | The drive of a machine with a bank |
//! | `effort` | What it costs to move each part, from its drawn dimensions and its metal |
//! | `frame` | What holds a machine up, from the floor to the top plates |
//! | `harness` | The harness of a machine with a bank |
//! | `heights` | The levels that several kinds of part must agree on, in inches |
//! | `kit` | The kit that devices are built from: fittings, levers, wheels, castings and brackets |
//! | `rigid` | Rigid bodies, their joints, and the model that holds them |
//! | `routing` | Joining one part to another by rods and bell cranks |
//! | `solids` | The solids that bodies are made of, and measuring them |
//! | `timing` | When things move |

pub mod audit;
mod bank_work;
mod build;
mod builder;
pub mod control;
pub mod devices;
pub mod direct;
mod drive;
pub mod effort;
pub mod frame;
mod harness;
pub mod heights;
pub mod kit;
pub mod rigid;
mod routing;
pub mod solids;
#[cfg(test)]
mod tests;
mod timing;

pub use rigid::body::{Body, LETTER_WIDTH, Label, clockwise, raised};
pub use rigid::joint::{BodyId, Joint, JointId, Pose, TickPhase, TimedTravel};
pub use rigid::model::Model;
use rigid::model_builder::ModelBuilder;
pub use rigid::shapes::ShapeId;
