//! What is kept of a table beside its cards.

use std::collections::BTreeMap;
use std::ops::Range;

use super::lookout::{Lookout, MillInSight, TableRoom};
use crate::deck::CardId;
use crate::input::Problem;

/// One thing that a line of the table is turned into: a number card, an operation, a test or a print.
#[derive(Clone, Debug, Default)]
#[cfg_attr(not(feature = "viewer"), expect(dead_code, reason = "some of it is only shown in the window"))]
pub(crate) struct ProgramRow {
    /// Counted from 1.
    pub line: usize,
    /// As an operation.
    pub number: Option<usize>,
    /// Such as `V1 × V7 → V8`.
    pub text: String,
    /// The part of the formula that it works out.
    pub statement: String,
    pub cards: Range<usize>,
    pub columns: Vec<u16>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub title: String,
    /// As a deck of their own.
    pub cards: String,
    /// In the order of their cards.
    pub rows: Vec<ProgramRow>,
    pub names: BTreeMap<u16, String>,
    /// For each column that is given a number, the first card that does so.
    pub data: BTreeMap<u16, CardId>,
    /// Each name in lower case.
    pub(super) columns_by_name: BTreeMap<String, u16>,
    pub(super) room: TableRoom,
    /// By the card after which each is made.
    pub(super) lookouts: BTreeMap<CardId, Vec<Lookout>>,
}

impl Program {
    /// Its place among the rows.
    pub fn row_of(&self, CardId(card): CardId) -> Option<usize> {
        let row = self.rows.partition_point(|row| row.cards.end <= card);
        self.rows.get(row).filter(|own| own.cards.contains(&card)).map(|_| row)
    }

    #[cfg(feature = "viewer")]
    pub fn column_named(&self, name: &str) -> Option<u16> {
        self.columns_by_name.get(&super::lines::tokens::name_of(name)?).copied()
    }

    /// Why the attendant stops the engine after this card, and the line at fault.
    pub fn objection(&self, card: CardId, mill: &impl MillInSight) -> Option<(usize, Problem)> {
        let lookouts = self.lookouts.get(&card)?;
        let row = &self.rows[self.row_of(card)?];
        let what = format!("`{}`", row.statement);
        lookouts.iter().find_map(|own| own.objection(mill, &what, &self.room)).map(|problem| (row.line, problem))
    }

    /// Once a hand has punched one of a row's cards, he no longer knows what to expect of it.
    pub fn stop_watching(&mut self, card: CardId) {
        if let Some(row) = self.row_of(card) {
            let cards = self.rows[row].cards.clone();
            self.lookouts.retain(|watched, _| !cards.contains(&watched.0));
        }
    }
}
