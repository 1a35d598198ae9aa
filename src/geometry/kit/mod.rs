//! The kit that devices are built from: fittings, levers, wheels, castings and brackets.

pub mod brackets;
pub mod cam_cutter;
pub mod castings;
pub mod code_bars;
pub mod fittings;
pub mod gearing;
pub mod levers;
pub mod pawl;
pub mod wheels;
