//! A deck, with the text that it came from.

use std::path::Path;

use super::{Action, Card, DeckOptions, Origin, Size, attendant, gather, parse};
use crate::input::{AssetKind, Decoding, Problem, Problems, Source};

/// Cards that have been checked and prepared for a machine of one size.
#[derive(Clone, Debug, Default)]
pub struct Deck {
    pub(crate) cards: Vec<Card>,
    pub(crate) sources: Vec<Source>,
    warnings: Vec<Problem>,
}

impl Deck {
    /// Prepares the deck in a file, or the built-in deck of that name.
    pub fn open(name: impl AsRef<Path>, size: Size, options: &DeckOptions) -> Result<Self, Problems> {
        let decoding = options.encoding.map_or(Decoding::Detect, Decoding::As);
        Self::prepare(Source::find_as(name.as_ref(), AssetKind::Decks, decoding)?, size, options)
    }

    /// Prepares cards from their text. `name` stands for the file in error messages.
    pub fn parse(name: &str, text: &str, size: Size, options: &DeckOptions) -> Result<Self, Problems> {
        Self::prepare(Source::new(name, text), size, options)
    }

    pub(crate) fn prepare(source: Source, size: Size, options: &DeckOptions) -> Result<Self, Problems> {
        let gathered = gather::Gathered::from(source, options)?;
        let attendant::Prepared { cards, warnings } = attendant::prepare(&gathered, size, options)?;
        Ok(Self { cards, sources: gathered.sources, warnings })
    }

    /// What is legal but hardly meant, such as an indented card, each with its line.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    pub(crate) fn name(&self) -> &str {
        self.sources.first().map_or("", |source| &source.name)
    }

    /// The first comment, which by custom says what the deck is for.
    pub(crate) fn title(&self) -> &str {
        let first = self.sources.first().and_then(|source| source.text.lines().next());
        let comment = first.and_then(|line| line.strip_prefix(['.', '#', ' ', '\t']));
        comment.map(str::trim).filter(|title| !title.is_empty()).unwrap_or(self.name())
    }

    /// The line that a card was made from.
    pub(crate) fn text(&self, card: usize) -> &str {
        let Origin { source, offset, .. } = self.cards[card].origin;
        self.sources[source as usize].text[offset as usize..].lines().next().unwrap_or_default()
    }

    pub(crate) fn remark(&self, card: usize) -> &str {
        let remark = parse::parse(self.text(card)).map_or("", |(_, remark)| remark).trim();
        remark.strip_prefix(parse::COMMENT_MARKS).unwrap_or(remark).trim()
    }

    /// The card's file and line, as `file:line`.
    pub(crate) fn place(&self, card: usize) -> String {
        let Origin { source, line, .. } = self.cards[card].origin;
        format!("{}:{line}", self.sources[source as usize].name)
    }

    /// How many columns the store needs for every column that a card names.
    pub(crate) fn columns_named(&self) -> usize {
        let named = self.cards.iter().filter_map(|card| card.action.column());
        named.max().map_or(0, |column| usize::from(column) + 1)
    }

    /// Whether the column counter can lead to columns that no card names.
    pub(crate) fn counts_columns(&self) -> bool {
        self.cards.iter().any(|card| card.action == Action::NextColumn)
    }
}
