//! The drive of a machine with a bank: the crank, the main shaft with its clutches, and the camshafts on one post.

mod cams;
pub mod clutches;
pub mod crank;
pub mod stack;
