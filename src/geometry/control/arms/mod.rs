//! The selector arms, which choose the next vertical, and all that lets them fall and that they work.

mod code;
mod drums;
pub mod row;
mod site;
