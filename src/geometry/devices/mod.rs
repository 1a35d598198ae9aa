//! The calculating parts, the readers and outputs, and the frame. Each file adds the bodies of one.
//!
//! | Module | Job |
//! |---|---|
//! | `axes` | Figure wheels and plain wheels, with their locks and indexes |
//! | `carriage` | The levers, wires, sectors and arms of a carriage |
//! | `contacts` | Which of the calculating parts push which |
//! | `counters` | The counting sectors |
//! | `dials` | A silvered dial before each figure wheel |
//! | `name_plates` | The plate at the foot of each axis that gives its name |
//! | `outputs` | The printer, the plotter and the bell, and what drives them |
//! | `pinions` | The gears that only pass a number on: pinions, sectors and racks |
//! | `plotter` | The curve plotter |
//! | `readers` | The three card readers |
//! | `shafts` | The upright shaft of each stack, and the fingers on it |
//! | `spirals` | A spiral, with its shelves and tappets |
//! | `wheel_fittings` | What every kind of gear has in common: its joints, its wedge, and finding room beside it |

pub mod axes;
pub mod carriage;
pub mod contacts;
mod counters;
pub mod dials;
pub mod name_plates;
pub mod outputs;
mod pinions;
pub mod plotter;
pub mod readers;
pub mod shafts;
pub mod spirals;
pub mod wheel_fittings;
