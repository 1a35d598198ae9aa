//! The harness of a machine with a bank. Every link goes straight up or down to a stack of level tiers under the bed,
//! and crosses among its fellows there: along the engine in one tier, and across it in the next.

mod grillage;
pub mod laying;
mod risers;
mod tiers;
