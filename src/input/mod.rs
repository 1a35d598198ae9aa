//! What every reader of users' files shares: decoding, the built-in files, and errors that point
//! at a line.
//!
//! | Module | Job |
//! |---|---|
//! | `builtin` | The kinds of file, and those of each kind that are embedded in the binary |
//! | `encoding` | Bytes to text: marks, detection, and the encoding that the user names |
//! | `problem` | Errors that name the place, the cause and the way out |
//! | `ron_file` | Reading the versioned RON files: plans and scenes |
//! | `ron_outline` | Where things stand in RON text, which its parser does not tell |
//! | `source` | Text files as people save them |
//! | `text` | Users' text, made fit to show |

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
pub(crate) use problem::choices;
pub(crate) use problem::nearest;
pub use problem::{Problem, Problems};
#[cfg(feature = "viewer")]
pub(crate) use source::TABLE_ENDING;
pub(crate) use source::{LARGEST_FILE, Source};
pub(crate) use text::printable;
