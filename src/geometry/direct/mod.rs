//! A direct drive, for an engine with a fixed sequence: one stack of cams, whose followers push long bars.
//!
//! | Module | Job |
//! |---|---|
//! | `assembly` | Building a direct drive, in the order in which its parts must find their room |
//! | `bars` | The long bars under the columns |
//! | `bell_gear` | What serves only the bell, on a shelf in the base |
//! | `cam_stack` | The stack of cams |
//! | `crank` | The crank at the end of an underframe |
//! | `hammer` | The bell, and what strikes it |
//! | `inking` | The printer's inking rollers |
//! | `line_shaft` | The long shaft that turns those |
//! | `main_shaft` | The main shaft, and the dog that couples it to the cams |
//! | `printer` | The printer of a direct drive |
//! | `racks` | The racks that turn the axes |
//! | `sequence` | One turn of a stack of cams, tick by tick |
//! | `site` | Where the parts of a direct drive stand |
//! | `top_train` | The crank and the wheels on top of a plinth's tower |
//! | `type_spindles` | From each wheel of the printed column to its type wheel |

pub mod assembly;
pub mod bars;
pub mod bell_gear;
pub mod cam_stack;
mod crank;
mod hammer;
mod inking;
mod line_shaft;
mod main_shaft;
mod printer;
pub mod racks;
pub mod sequence;
pub mod site;
pub mod top_train;
pub mod type_spindles;
