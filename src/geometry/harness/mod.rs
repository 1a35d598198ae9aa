//! The harness of a machine with a bank. Every link goes straight up or down to a stack of level tiers under the bed,
//! and crosses among its fellows there: along the engine in one tier, and across it in the next.
//!
//! | Module | Job |
//! |---|---|
//! | `grillage` | The floors of the harness |
//! | `laying` | Laying every run that has been asked for through the harness |
//! | `risers` | Bringing rods up to the harness from the gear below it |
//! | `tiers` | Finding a way through the tiers, seen from above |

mod grillage;
pub mod laying;
mod risers;
mod tiers;
