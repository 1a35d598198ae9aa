//! A program's operations, each once, as Lovelace listed them; and which of them the engine is at.

use std::collections::BTreeMap;

use crate::deck::{Action, CardId, Landing};
use crate::journal::documents::table::Brace;
use crate::journal::ledger::Row;
use crate::journal::seeking::timeline::Timeline;

/// In ticks. Operations that are first reached later than this are not listed yet.
const LOOK_AHEAD: u64 = 200_000;

pub struct Listing {
    /// For each card that turns the crank, every time that it does so.
    passes: BTreeMap<CardId, Vec<Row>>,
    loops: Vec<Brace>,
}

pub struct ListingNow<'a> {
    /// Each as it was last done, or else as it first will be; and whether its result is on the wheels.
    pub rows: Vec<(&'a Row, bool)>,
    pub live: Option<usize>,
    /// The row before the live one, if the cards have been wound back from there.
    pub looped_from: Option<usize>,
    /// The outermost first.
    pub loops: &'a [Brace],
}

impl Listing {
    /// For a stretch of a run that ends at `last`.
    pub fn of(timeline: &mut Timeline, last: u64) -> Self {
        timeline.and_back(|timeline| {
            timeline.seek(last + LOOK_AHEAD);
            let mut passes = BTreeMap::<CardId, Vec<Row>>::new();
            for row in timeline.rows() {
                let own = passes.entry(row.card).or_default();
                if row.tick <= last || own.is_empty() {
                    own.push(row.clone());
                }
            }
            let deck = timeline.engine().deck();
            let rows_before = |card: CardId| passes.range(..card).count();
            let spans = deck.cards.iter_enumerated().filter_map(|(jump, card)| match card.action {
                Action::Jump { to: Landing::Card(first), .. } => {
                    Some(rows_before(CardId(first as usize))..rows_before(jump))
                }
                _ => None,
            });
            Self { loops: Brace::nested(spans.filter(|span| !span.is_empty()).collect()), passes }
        })
    }

    /// Between two operations the live one is that which has ended, unless that was at `since` or before.
    pub fn now<'a>(&'a self, timeline: &'a Timeline, since: u64) -> ListingNow<'a> {
        let tick = timeline.tick();
        let within = if tick == 0 { 0 } else { tick.max(since + 1) };
        let latest = timeline.rows().next_back();
        let mut rows = Vec::new();
        for passes in self.passes.values() {
            let begun = passes.partition_point(|row| row.tick < within);
            let row = &passes[begun.saturating_sub(1)];
            let is_done = latest.is_some_and(|latest| {
                row.tick < latest.tick || (row.tick == latest.tick && latest.results().next().is_some())
            });
            rows.push((row, is_done));
        }
        let latest_but = |live: Option<usize>| {
            let begun = (0..rows.len()).filter(|&index| rows[index].0.tick < within && Some(index) != live);
            begun.max_by_key(|&index| rows[index].0.tick)
        };
        let live = latest_but(None);
        let looped_from = latest_but(live).filter(|&before| Some(before) > live);
        ListingNow { rows, live, looped_from, loops: &self.loops }
    }
}
