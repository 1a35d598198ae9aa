//! The calculating parts, the readers and outputs, and the frame. Each file adds the bodies of one.
//!
//! | Module | Job |
//! |---|---|
//! | `axes` | Figure wheels, pinions, racks and central wheels |
//! | `carriage` | The levers, wires, sectors and arms of a carriage |
//! | `contacts` | Which of the calculating parts push which |
//! | `dials` | A silvered dial before each figure wheel |
//! | `name_plates` | The plate at the foot of each axis that gives its name |
//! | `outputs` | The printer, the plotter and the bell, and what drives them |
//! | `plotter` | The curve plotter |
//! | `readers` | The three card readers |

pub mod axes;
pub mod carriage;
pub mod contacts;
pub mod dials;
pub mod name_plates;
pub mod outputs;
pub mod plotter;
pub mod readers;
