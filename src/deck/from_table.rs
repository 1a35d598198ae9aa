//! The attendant's preparation of a table.

use std::collections::BTreeMap;

use super::gather::Gathered;
use super::program::compiling::{self, Compiled};
use super::program::listing::Program;
use super::{Card, CardId, DeckOptions, Origin, Size, attendant};
use crate::input::{Problem, Problems, Source};

pub struct PreparedTable {
    pub program: Program,
    /// Each has its line of the table for its origin.
    pub cards: Vec<Card>,
    pub captions: BTreeMap<CardId, Box<str>>,
    pub warnings: Vec<Problem>,
}

pub fn prepare(source: &Source, size: Size, options: &DeckOptions) -> Result<PreparedTable, Problems> {
    let Compiled { program, lines, mut warnings } = compiling::compile(source, size, &options.set)?;
    let usual = DeckOptions::default();
    let gathered = Gathered::from(Source::new("cards", &program.cards), &usual)?;
    let in_the_table = |problems: Problems| {
        let by_line = problems.0.into_iter().map(|own| (own.place().map_or(1, |place| lines[place.1 - 1]), own));
        let by_line: BTreeMap<usize, Problem> = by_line.take(100).collect();
        Problems(by_line.into_iter().map(|(line, problem)| source.blame(line, problem)).collect())
    };
    let mut cards = attendant::prepare(&gathered, size, &usual).map_err(in_the_table)?.cards;

    let texts: Vec<&str> = program.cards.lines().collect();
    let after_each = source.text.match_indices('\n').map(|(offset, _)| offset + 1);
    let offsets: Vec<usize> = std::iter::once(0).chain(after_each).collect();
    let mut captions = BTreeMap::new();
    for (at, card) in cards.iter_mut().enumerate() {
        let written = card.origin.line as usize - 1;
        captions.insert(CardId(at), texts[written].into());
        let line = lines[written];
        card.origin = Origin { source: 0, line: line as u32, offset: offsets[line - 1] as u32 };
    }
    warnings.extend(source.guess_warning(|line| line.contains('"')));
    Ok(PreparedTable { program, cards, captions, warnings })
}
