//! Parts that are taken out on purpose.
//!
//! | Module | Job |
//! |---|---|
//! | `control_fault` | A fault in the drive or the control gear, parsed |
//! | `fault` | Parts taken out on purpose |
//! | `holder` | The metal that holds a part still against a spring or a weight |
//! | `missing` | The parts that faults name, found on a plan |
//! | `named_part` | Any moving part, found by the name that the window gives it |

pub mod control_fault;
pub mod fault;
pub mod holder;
pub mod missing;
pub mod named_part;
