//! Card text to cards, and cards to holes. docs/cards.md is the language.
//!
//! | Module | Job |
//! |---|---|
//! | `attendant` | The attendant's preparation |
//! | `card` | The cards, as the attendant hands them to the engine |
//! | `clerk` | The attendant while the engine runs |
//! | `from_holes` | The attendant's preparation of punched text |
//! | `from_table` | The attendant's preparation of a table |
//! | `gather` | Finding every file that a deck includes |
//! | `holes` | Cards as pasteboard |
//! | `lint` | Warnings: what is legal, but probably a mistake |
//! | `listing` | The cards as the attendant has left them |
//! | `number` | A row of figures with a sign |
//! | `options` | What the attendant needs to know besides the cards |
//! | `parse` | One line of a deck, read by itself |
//! | `picture` | Pictures: the patterns in which the attendant copies out numbers |
//! | `prepared` | A deck, with the text that it came from |
//! | `program` | Programs written as Lovelace's tables, and the cards that are made of them |
//! | `setting` | Changing a deck's data without editing it: `--set V3=5` |

mod attendant;
mod card;
mod clerk;
mod from_holes;
mod from_table;
mod gather;
pub(crate) mod holes;
mod lint;
mod listing;
mod number;
mod options;
mod parse;
mod picture;
mod prepared;
pub(crate) mod program;
mod setting;
#[cfg(test)]
mod tests;

pub(crate) use card::{Action, Address, Card, CardId, Chain, Landing, Operation, Origin, Pen, Request};
pub(crate) use clerk::{AttendantTask, Clerk};
#[cfg(feature = "viewer")]
pub(crate) use gather::{Gathered, library_beside};
pub(crate) use number::MINUS_SIGNS;
pub use number::Number;
pub use options::{DeckOptions, Size};
#[cfg(feature = "viewer")]
pub(crate) use parse::is_comment;
pub(crate) use picture::Picture;
pub use prepared::Deck;
pub(crate) use program::lookout::MillInSight;
pub use setting::Setting;
