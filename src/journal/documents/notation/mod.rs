//! A timing chart of some cycles, after Babbage's Mechanical Notation.
//!
//! | Module | Job |
//! |---|---|
//! | `chart` | Where each line and word of the chart goes, for a file and for the window |
//! | `motions` | What moved in each tick, found by comparing the engine with itself a tick before |
//! | `svg` | The chart as a file |

pub mod chart;
pub mod motions;
pub mod svg;
#[cfg(test)]
mod tests;
