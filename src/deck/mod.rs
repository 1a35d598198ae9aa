//! Card text to cards, and cards to holes. docs/cards.md is the language.

mod attendant;
mod card;
mod clerk;
mod from_holes;
mod gather;
pub(crate) mod holes;
mod lint;
mod listing;
mod number;
mod options;
mod parse;
mod picture;
mod prepared;
mod setting;
#[cfg(test)]
mod tests;

pub(crate) use card::{Action, Address, Card, Chain, Landing, Operation, Origin, Pen, Request};
pub(crate) use clerk::{Clerk, Errand};
#[cfg(feature = "viewer")]
pub(crate) use gather::{Gathered, library_beside};
pub(crate) use number::MINUS_SIGNS;
pub use number::Number;
pub use options::{DeckOptions, Size};
#[cfg(feature = "viewer")]
pub(crate) use parse::is_comment;
pub(crate) use picture::Picture;
pub use prepared::Deck;
pub use setting::Setting;
