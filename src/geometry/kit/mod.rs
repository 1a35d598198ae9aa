//! The kit that devices are built from: fittings, levers, wheels, castings and brackets.
//!
//! | Module | Job |
//! |---|---|
//! | `brackets` | Brackets that are placed by rule |
//! | `cam_cutter` | Cutting a cam as a milling machine would |
//! | `castings` | The heavy parts of a frame |
//! | `code_bars` | The hooks and ramps of the bars that lie behind a row of hanging arms |
//! | `fittings` | Nuts, screws, collars and bushes |
//! | `gearing` | Giving a wheel the turn that its driver's teeth give it |
//! | `levers` | Levers that are bossed, tapered and curved |
//! | `pawl` | A pawl that comes at its wheel aslant |
//! | `wheels` | Toothed wheels of any size, about the origin |

pub mod brackets;
pub mod cam_cutter;
pub mod castings;
pub mod code_bars;
pub mod fittings;
pub mod gearing;
pub mod levers;
pub mod pawl;
pub mod wheels;
