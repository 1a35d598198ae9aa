//! What every reader of users' files shares: decoding, the built-in files, and errors that point
//! at a line.

mod builtin;
mod encoding;
mod problem;
pub(crate) mod ron_file;
pub(crate) mod ron_outline;
mod source;
mod text;

pub(crate) use builtin::AssetKind;
#[cfg(feature = "viewer")]
pub(crate) use builtin::is_ron;
pub(crate) use encoding::Decoding;
pub use encoding::Encoding;
pub(crate) use problem::nearest;
pub use problem::{Problem, Problems};
pub(crate) use source::{LARGEST_FILE, Source};
pub(crate) use text::printable;
