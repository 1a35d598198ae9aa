//! What the attendant needs to know besides the cards.

use std::path::PathBuf;

use super::Setting;
use crate::input::Encoding;

/// The size of the machine that a deck is punched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// Figure wheels in a column.
    pub figures: usize,
    /// Columns in the store.
    pub columns: usize,
}

/// How the attendant is to prepare a deck.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeckOptions {
    /// New values for number cards.
    pub set: Vec<Setting>,
    /// Folders that are searched for library cards before `Library/` beside the deck, and the built-in library.
    pub library: Vec<PathBuf>,
    /// Whether comment cards count in a jump, as they do unless this is cleared.
    pub comment_cards: bool,
    /// The encoding of the deck's files; detected if `None`.
    pub encoding: Option<Encoding>,
}

impl Default for DeckOptions {
    fn default() -> Self {
        Self { set: Vec::new(), library: Vec::new(), comment_cards: true, encoding: None }
    }
}
