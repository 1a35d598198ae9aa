//! A deck, with the text that it came from.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::holes::{self, Hole, Pasteboard, Punched};
use super::program::listing::Program;
use super::program::lookout::MillInSight;
use super::{Action, Card, CardId, Chain, DeckOptions, Origin, Size, attendant, from_holes, from_table, gather, parse};
use crate::index::TiVec;
use crate::input::{AssetKind, Decoding, Problem, Problems, Source};

/// Cards that have been checked and prepared for a machine of one size.
#[derive(Clone, Debug, Default)]
pub struct Deck {
    pub(crate) cards: TiVec<CardId, Card>,
    pub(crate) sources: Vec<Source>,
    /// All that the engine reads. The rest is for people.
    pub(crate) punched: Arc<Punched>,
    /// The table that it was made of, if it was.
    pub(crate) program: Option<Arc<Program>>,
    /// For cards that were made of a table or punched by hand, and so have no line of their own: how they
    /// would be written, and what is on their backs.
    captions: BTreeMap<CardId, Box<str>>,
    backs: BTreeMap<CardId, Box<str>>,
    warnings: Vec<Problem>,
}

impl Deck {
    /// Prepares the deck or the table in a file, or the built-in one of that name.
    pub fn open(name: impl AsRef<Path>, size: Size, options: &DeckOptions) -> Result<Self, Problems> {
        let decoding = options.encoding.map_or(Decoding::Detect, Decoding::As);
        Self::prepare(Self::recognised(Source::find_as(name.as_ref(), AssetKind::Decks, decoding)?), size, options)
    }

    /// Prepares cards from their text. `name` stands for the file in error messages, and if it ends in `.table` the
    /// text is read as a table.
    pub fn parse(name: &str, text: &str, size: Size, options: &DeckOptions) -> Result<Self, Problems> {
        Self::prepare(Source::new(name, text), size, options)
    }

    pub(crate) fn prepare(source: Source, size: Size, options: &DeckOptions) -> Result<Self, Problems> {
        if source.is_table {
            let from_table::PreparedTable { program, cards, captions, warnings } =
                from_table::prepare(&source, size, options)?;
            let punched = holes::punch(&cards, size.figures).into();
            let deck = Self { cards: cards.into(), sources: vec![source], punched, ..Self::default() };
            return Ok(Self { program: Some(program.into()), captions, warnings, ..deck });
        }
        if let Some(named) = options.set.iter().find(|setting| setting.column().is_none()) {
            return Err(named.refusal("only a table has names").hint("give the column, as in V3=5").into());
        }
        if holes::text::is_punched(&source) {
            let from_holes::PreparedHoles { punched, cards, backs, warnings } =
                from_holes::prepare(&source, size, options)?;
            let captions = cards.iter_enumerated().map(|(at, card)| (at, card.action.written(at).into())).collect();
            let punched = punched.into();
            return Ok(Self { cards, sources: vec![source], punched, program: None, captions, backs, warnings });
        }
        let gathered = gather::Gathered::from(source, options)?;
        let attendant::Prepared { cards, warnings } = attendant::prepare(&gathered, size, options)?;
        let punched = holes::punch(&cards, size.figures).into();
        Ok(Self { cards: cards.into(), sources: gathered.sources, punched, warnings, ..Self::default() })
    }

    /// A text whose name does not say what it is, such as a pipe's, is taken for a table if it would be a faulty or
    /// doubtful deck, and is either a sound table or a saved spreadsheet.
    pub(crate) fn recognised(source: Source) -> Source {
        let name = source.name.to_lowercase();
        let is_named = source.is_table || name.ends_with(".ae");
        let is_spreadsheet = name.ends_with(".csv") || name.ends_with(".tsv");
        let is_doubtful = || Self::read_as(&source, false).is_none_or(|deck| !deck.warnings.is_empty());
        let is_table = !is_named && (is_spreadsheet || Self::read_as(&source, true).is_some()) && is_doubtful();
        Source { is_table: source.is_table || is_table, ..source }
    }

    /// On the largest machine, if it is sound and has something to do.
    pub(crate) fn read_as(source: &Source, is_table: bool) -> Option<Self> {
        let size = Size { figures: 50, columns: 1000 };
        let deck = Self::prepare(Source { is_table, ..source.clone() }, size, &DeckOptions::default()).ok()?;
        deck.cards.iter().any(|card| card.action != Action::Comment).then_some(deck)
    }

    /// The deck with one place of a card punched, or pasted over if it has a hole.
    pub(crate) fn repunched(&self, card: CardId, hole: Hole) -> Self {
        let mut deck = self.clone();
        let Some((chain, position)) = self.punched.find(card) else { return deck };
        let mut holes = self.punched.holes(self.punched.chain(chain)[position]).to_vec();
        if holes.contains(&hole) {
            holes.retain(|other| *other != hole);
        } else {
            holes.push(hole);
        }
        Arc::make_mut(&mut deck.punched).replace(chain, position, &holes);
        let back = self.back(card);
        let (action, caption) = match holes::meaning_of(chain, &holes, &back, self.punched.figures) {
            // Its chains may no longer be wound to any one place in the deck.
            Some(Action::Jump { .. }) => (Action::Irregular(chain), "a jump".into()),
            meaning => {
                let action = meaning.unwrap_or(Action::Irregular(chain));
                (action.clone(), action.written(card))
            }
        };
        if let Some(program) = &mut deck.program {
            Arc::make_mut(program).stop_watching(card);
        }
        deck.cards[card].action = action;
        deck.captions.insert(card, format!("{caption} . punched by hand").into());
        deck.backs.insert(card, back.into());
        deck
    }

    /// What is written on a card's back.
    pub(crate) fn back(&self, card: CardId) -> Cow<'_, str> {
        self.backs.get(&card).map_or_else(|| self.cards[card].action.back().into(), |back| Cow::Borrowed(&**back))
    }

    /// A card as punched text: its back, its rows, and the empty line after them.
    pub(crate) fn punched_text(&self, chain: Chain, card: Pasteboard) -> String {
        let back = Some(self.back(card.id())).filter(|back| !back.is_empty()).map(|back| format!("> {back}\n"));
        let rows = holes::text::rows(self.punched.holes(card), holes::code::files(chain, self.punched.figures));
        format!("{}{rows}\n", back.unwrap_or_default())
    }

    /// The first card whose holes no written card has.
    pub(crate) fn irregular(&self) -> Option<CardId> {
        self.cards.position(|card| matches!(card.action, Action::Irregular(_)))
    }

    /// Why the attendant stops the engine after this card of a table.
    pub(crate) fn objection(&self, card: CardId, mill: &impl MillInSight) -> Option<String> {
        let (line, problem) = self.program.as_ref()?.objection(card, mill)?;
        Some(problem.at(self.name(), line, "").brief())
    }

    /// What a table calls a column.
    #[cfg(feature = "viewer")]
    pub(crate) fn name_of(&self, column: usize) -> Option<&str> {
        self.program.as_ref()?.names.get(&u16::try_from(column).ok()?).map(String::as_str)
    }

    /// The number cards that can be set, by column: a deck's first ones, and all of a table's.
    #[cfg(feature = "viewer")]
    pub(crate) fn data(&self) -> BTreeMap<u16, CardId> {
        if let Some(program) = &self.program {
            return program.data.clone();
        }
        let mut data = BTreeMap::new();
        for (at, card) in self.cards.iter_enumerated().take_while(|own| !matches!(own.1.action, Action::Load { .. })) {
            if let Action::Number { column, .. } = card.action {
                data.entry(column).or_insert(at);
            }
        }
        data
    }

    /// The first number card that a setting is for.
    #[cfg(feature = "viewer")]
    pub(crate) fn card_set_by(&self, setting: &super::Setting) -> Option<CardId> {
        let Some(program) = &self.program else {
            let is_its_own = |column| Some(column) == setting.column();
            return self
                .cards
                .position(|card| matches!(card.action, Action::Number { column, .. } if is_its_own(column)));
        };
        program.data.get(&setting.column().or_else(|| program.column_named(&setting.name()))?).copied()
    }

    /// What is legal but probably a mistake, such as an indented card, each with its line.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    pub(crate) fn name(&self) -> &str {
        self.sources.first().map_or("", |source| &source.name)
    }

    /// The first comment, which by custom says what the deck is for.
    pub(crate) fn title(&self) -> &str {
        if let Some(program) = &self.program {
            return if program.title.is_empty() { self.name() } else { &program.title };
        }
        let first = self.sources.first().and_then(|source| source.text.lines().next());
        let comment = first.and_then(|line| line.strip_prefix(['.', '#', ' ', '\t']));
        comment.map(str::trim).filter(|title| !title.is_empty()).unwrap_or(self.name())
    }

    /// The line that a card was made from.
    pub(crate) fn text(&self, card: CardId) -> &str {
        if let Some(caption) = self.captions.get(&card) {
            return caption;
        }
        let Origin { source, offset, .. } = self.cards[card].origin;
        self.sources[source as usize].text[offset as usize..].lines().next().unwrap_or_default()
    }

    pub(crate) fn remark(&self, card: CardId) -> &str {
        let remark = parse::parse(self.text(card)).map_or("", |(_, remark)| remark).trim();
        remark.strip_prefix(parse::COMMENT_MARKS).unwrap_or(remark).trim()
    }

    /// The card's file and line, as `file:line`.
    pub(crate) fn place(&self, card: CardId) -> String {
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
