//! Cards as pasteboard. The punch is the edge: beyond it a program is only holes.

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
