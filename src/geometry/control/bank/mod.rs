//! The bank, where orders meet cams. Each line has a level, and a rod that runs past all the barrels.

pub mod outline;
pub mod rods;
mod stations;
