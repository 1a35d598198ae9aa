//! What happened: mounting a job, following its events, seeking, checking, and Lovelace's table.
//!
//! | Module | Job |
//! |---|---|
//! | `by_hand` | What a hand has done to a run |
//! | `documents` | What a run or a deck is written out as |
//! | `explaining` | Saying what the engine is doing, and why |
//! | `job` | A machine and the work that it is given |
//! | `ledger` | Following the wheels card by card, to make the rows of Lovelace's table |
//! | `seeking` | Going back and forth in a run |
//! | `trace` | Events as JSON, for other programs |
//! | `trial_turns` | Finding out how a Difference Engine adds, as an attendant would |
//! | `value` | A number read off the wheels, and the fraction that it stands for |
//! | `verify` | Comparing the wheels and the paper with the oracle after every card |
//! | `wording` | Quantities as people say them |
//! | `working` | A long multiplication or division as it would be written on paper |

pub mod by_hand;
pub mod documents;
#[cfg(feature = "viewer")]
pub mod explaining;
pub mod job;
pub mod ledger;
#[cfg(feature = "viewer")]
pub mod seeking;
#[cfg(test)]
mod tests;
pub mod trace;
pub mod trial_turns;
pub mod value;
pub mod verify;
mod wording;
#[cfg(feature = "viewer")]
pub mod working;

pub use wording::duration;
#[cfg(feature = "viewer")]
pub use wording::in_thousands;
