//! The drive of a machine with a bank: the crank, the main shaft with its clutches, and the camshafts on one post.
//!
//! | Module | Job |
//! |---|---|
//! | `cams` | One cam and its follower |
//! | `clutches` | The clutches on the main shaft |
//! | `crank` | The upright main shaft, and the crank that turns it through bevel wheels |
//! | `stack` | The camshafts, one above another on one post |

mod cams;
pub mod clutches;
pub mod crank;
pub mod stack;
