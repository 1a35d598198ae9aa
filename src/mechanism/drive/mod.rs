//! From the crank to the cams' followers.
//!
//! | Module | Job |
//! |---|---|
//! | `load` | The load on the main shaft |
//! | `shafts` | The main shaft, and the camshafts that its clutches couple to it one at a time |

pub mod load;
pub mod shafts;
