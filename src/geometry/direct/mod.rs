//! A direct drive, for an engine with a fixed sequence: one stack of cams, whose followers push long bars.

pub mod assembly;
pub mod bars;
pub mod bell_gear;
pub mod cam_stack;
pub mod crank;
pub mod printer;
pub mod racks;
pub mod sequence;
pub mod site;
pub mod type_spindles;
