//! What happened: mounting a job, following its events, seeking, checking, and Lovelace's table.

#[cfg(feature = "viewer")]
pub mod causes;
#[cfg(feature = "viewer")]
pub mod chart;
#[cfg(feature = "viewer")]
mod checkpoints;
#[cfg(feature = "viewer")]
pub mod divergence;
#[cfg(feature = "viewer")]
pub mod flow;
pub mod job;
pub mod ledger;
#[cfg(feature = "viewer")]
pub mod log;
mod markup;
#[cfg(feature = "viewer")]
pub mod narration;
#[cfg(feature = "viewer")]
pub mod part_state;
pub mod plot;
#[cfg(feature = "viewer")]
mod progress;
pub mod sheets;
pub mod table;
#[cfg(test)]
mod tests;
#[cfg(feature = "viewer")]
pub mod timeline;
#[cfg(feature = "viewer")]
pub mod torque;
pub mod trace;
pub mod trial_turns;
pub mod value;
pub mod verify;
mod wording;

pub use wording::duration;
#[cfg(feature = "viewer")]
pub use wording::in_thousands;
