//! Going back and forth in a run.
//!
//! | Module | Job |
//! |---|---|
//! | `checkpoints` | Saved states to replay from |
//! | `divergence` | Running a faulty engine beside a sound one, to find where they first differ |
//! | `log` | What a run has produced: rows of the table, plotted lines and print |
//! | `progress` | What follows the engine from tick to tick, and is put back with it |
//! | `timeline` | Time that can be turned back, by going to a checkpoint and replaying from there |
//! | `torque` | The load on the main shaft in the latest ticks |

pub mod checkpoints;
pub mod divergence;
pub mod log;
pub mod progress;
pub mod timeline;
pub mod torque;
