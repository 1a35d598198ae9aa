//! Under the store: choosing a column, and working the one that has been chosen.
//!
//! | Module | Job |
//! |---|---|
//! | `bails` | Three bails and a shaft run the whole length of the store |
//! | `bars` | The thirty selector bars |
//! | `keys` | For each column, a key that rests on three selector bars |
//! | `site` | Where the gear under the store lies |

pub mod bails;
mod bars;
mod keys;
mod site;
