//! The bank, where orders meet cams. Each line has a level, and a rod that runs past all the barrels.
//!
//! | Module | Job |
//! |---|---|
//! | `outline` | Where the parts of the bank are |
//! | `rods` | The rods of the bank, the gatherers that join several to one |
//! | `stations` | The stations of the bank |

pub mod outline;
pub mod rods;
mod stations;
