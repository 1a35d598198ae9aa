//! What every reader of users' files shares: decoding, the built-in files, and errors that point
//! at a line.

mod builtin;
mod encoding;
mod problem;
pub(crate) mod ron_file;
mod source;

pub(crate) use builtin::Shelf;
pub(crate) use encoding::Decoding;
pub use encoding::Encoding;
pub(crate) use problem::nearest;
pub use problem::{Problem, Problems};
#[cfg(feature = "viewer")]
pub(crate) use source::is_ron;
pub(crate) use source::{Source, printable};
