//! Cards as pasteboard. The punch is the edge: beyond it a program is only holes.
//!
//! | Module | Job |
//! |---|---|
//! | `code` | Where a card is punched |
//! | `decode` | From holes back to what they mean, for the table, `--verify` and captions |
//! | `key` | What each place on a card does, in words |
//! | `punch` | From what cards mean to their holes |
//! | `punched` | Three chains of punched cards |
//! | `text` | Punched text: a deck as rows of `.` and `O` |

pub mod code;
mod decode;
pub mod key;
mod punch;
mod punched;
pub mod text;

pub use code::Hole;
pub(super) use decode::{in_order, meaning_of, oddity, request_on};
pub(super) use punch::{holes_of, punch};
pub use punched::{Pasteboard, Punched};
