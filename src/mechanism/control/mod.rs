//! From the holes in a card to the catches that put the cams to work.

pub mod arms;
pub mod barrels;
pub mod chains;
pub mod orders;
pub mod reader;
pub mod selector;
