//! Following the wheels card by card, to make the rows of Lovelace's table.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::value::Value;
use crate::deck::{Action, CardId, Deck, Landing, Operation, Pen};
use crate::exact::meaning::{Meanings, Readings};
use crate::mechanism::event::Event;
use crate::mechanism::{Engine, Inspect};
use crate::plan::ColumnId;

/// A column with its upper index: how many values it has held, or 0 while it is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable {
    pub column: ColumnId,
    pub index: usize,
}

pub fn raised_figures(number: usize) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.to_string().bytes().map(|figure| RAISED[usize::from(figure - b'0')]).collect()
}

impl std::fmt::Display for Variable {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}V{}", raised_figures(self.index), self.column)
    }
}

/// One operation.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    /// Counted along the deck, so that it is the same each time round a cycle.
    pub number: Option<usize>,
    /// The card that turned the crank.
    pub card: CardId,
    /// The tick before its first operand moved.
    pub tick: u64,
    pub operation: Option<Operation>,
    pub acted_upon: Vec<Variable>,
    pub receiving: Vec<Variable>,
    /// Columns that were cleared besides those acted upon.
    pub cleared: Vec<Variable>,
    pub statement: String,
    /// What each column that it touched was left as.
    pub left: BTreeMap<ColumnId, (usize, Value)>,
    /// Its result as the printer or the plotter took it.
    printed: Option<Value>,
    /// Whether anything came of it. An operation that only tests the run-up lever is not a row.
    kept: bool,
    cranked: bool,
}

impl Row {
    /// The result that went out without being stored.
    pub fn only_printed(&self) -> Option<&Value> {
        self.printed.as_ref().filter(|_| self.receiving.is_empty())
    }

    /// What was stored, or else what was printed.
    pub fn results(&self) -> impl Iterator<Item = &Value> {
        let stored = self.receiving.iter().filter_map(|receiver| self.left.get(&receiver.column));
        stored.map(|left| &left.1).chain(self.only_printed())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Ledger {
    pub meanings: Meanings,
    /// The columns that number cards filled before the first operation.
    pub data: BTreeMap<ColumnId, Value>,
    /// The first and last card of each cycle that has been gone round.
    pub cycles: Vec<(CardId, CardId)>,
    numbers: Arc<HashMap<CardId, usize>>,
    /// How many values each column has held, and whether it holds one now.
    held: BTreeMap<ColumnId, (usize, bool)>,
    open: Option<Row>,
    remark: Option<CardId>,
    began: u64,
    last_card: CardId,
}

impl Ledger {
    pub fn new(engine: &Engine) -> Self {
        Self {
            meanings: Meanings::new(engine.plan().size.figures),
            data: BTreeMap::new(),
            cycles: Vec::new(),
            numbers: Arc::new(number_operations(engine.deck())),
            held: BTreeMap::new(),
            open: None,
            remark: None,
            began: 0,
            last_card: CardId(0),
        }
    }

    /// The operation whose results are still being stored.
    pub fn open_row(&self) -> Option<&Row> {
        self.open.as_ref().filter(|row| row.kept && row.cranked)
    }

    /// The tick before the latest first operand moved.
    pub fn operation_began(&self) -> Option<u64> {
        self.open.as_ref().map(|row| row.tick)
    }

    pub fn value(&self, engine: &Engine, column: ColumnId) -> Value {
        Value::of(engine.column(column.0).unwrap_or_default(), &self.meanings.column(column))
    }

    /// Takes in the latest tick. Returns a row when it is complete.
    pub fn follow(&mut self, engine: &Engine) -> Option<Row> {
        engine.events().iter().fold(None, |closed, event| match *event {
            Event::Card(card) => {
                self.card_begun(engine, card);
                closed
            }
            Event::CardDone(card) => self.card_done(engine, card).or(closed),
            _ => closed,
        })
    }

    fn card_begun(&mut self, engine: &Engine, card: CardId) {
        self.began = engine.ticks() - 1;
        let jump = std::mem::replace(&mut self.last_card, card);
        let backed =
            matches!(engine.deck().cards[jump].action, Action::Jump { to: Landing::Card(_), .. }) && card < jump;
        if backed && !self.cycles.contains(&(card, jump)) {
            self.cycles.push((card, jump));
        }
    }

    fn variable(&self, column: ColumnId) -> Variable {
        let index = self.held.get(&column).map_or(0, |&(count, full)| if full { count } else { 0 });
        Variable { column, index }
    }

    fn fill(&mut self, column: ColumnId, full: bool) {
        let held = self.held.entry(column).or_default();
        *held = (held.0 + usize::from(full), full);
    }

    fn card_done(&mut self, engine: &Engine, card: CardId) -> Option<Row> {
        let deck = engine.deck();
        let mill = engine.plan().mill.as_ref()?;
        let action = &deck.cards[card].action;
        let chosen = engine.chosen_column();
        let is_second = self.meanings.has_first_operand;
        let egress = mill.egress.map(|axis| engine.read(axis));
        self.meanings.follow(action, &Readings { column: chosen, moved: engine.read(mill.printer), egress });

        let mut closed = None;
        let column = chosen.unwrap_or_default();
        let before = self.variable(column);
        match *action {
            Action::Operation(_) => self.remark = Some(card),
            Action::Load { retain, primed, .. } => {
                if !primed && !is_second {
                    closed = self.open.replace(Row { tick: self.began, ..Row::default() });
                }
                if !retain {
                    self.fill(column, false);
                }
                let row = self.open.as_mut().filter(|row| !row.cranked)?;
                row.acted_upon.push(before);
                row.kept |= !retain;
                if !primed && is_second {
                    row.cranked = true;
                    row.card = card;
                    row.operation = self.meanings.operation;
                    row.number = self.numbers.get(&card).copied();
                    let remarks = self.remark.take().into_iter().chain([card]).map(|card| deck.remark(card));
                    row.statement = remarks.into_iter().find(|remark| !remark.is_empty()).unwrap_or_default().into();
                }
            }
            Action::Store { .. } => {
                self.fill(column, true);
                let after = self.variable(column);
                let row = self.open.as_mut()?;
                if row.receiving.is_empty() && !deck.remark(card).is_empty() || row.statement.is_empty() {
                    row.statement = deck.remark(card).into();
                }
                row.receiving.push(after);
                row.kept = true;
            }
            Action::Number { ref value, .. } => {
                self.fill(column, !value.is_zero());
                match &mut self.open {
                    None => {
                        self.data.insert(column, self.value(engine, column));
                    }
                    Some(row) if value.is_zero() && before.index > 0 => row.cleared.push(before),
                    Some(_) => {}
                }
            }
            Action::Print | Action::Plot(_) => {
                if let Some(row) = self.open.as_mut().filter(|row| row.cranked) {
                    let moved = engine.read(mill.printer);
                    let takes_it = matches!(action, Action::Print | Action::Plot(Pen::X | Pen::Y));
                    if takes_it && moved == engine.read(mill.egress[0]) {
                        row.printed = Some(Value::of(moved, &self.meanings.moved));
                    }
                    row.kept = true;
                }
            }
            _ => {}
        }
        let left = chosen.map(|column| (column, (self.variable(column).index, self.value(engine, column))));
        // In a table, a number card that follows a row belongs to the next one.
        let is_for_the_next =
            deck.program.is_some() && matches!(action, Action::Number { value, .. } if !value.is_zero());
        if let Some(row) = self.open.as_mut().filter(|_| !is_for_the_next) {
            row.left.extend(left.clone());
        }
        closed.filter(|row| row.kept && row.cranked)
    }
}

/// Numbers the operations in the order of the text, by the card that turns the crank for each.
fn number_operations(deck: &Deck) -> HashMap<CardId, usize> {
    if let Some(program) = &deck.program {
        let numbered = program.rows.iter().filter_map(|row| Some((row.cards.clone(), row.number?)));
        return numbered.flat_map(|(cards, number)| cards.map(move |card| (CardId(card), number))).collect();
    }
    let mut numbers = HashMap::new();
    let mut has_first = false;
    let mut crank = None;
    let mut kept = false;
    for (index, card) in deck.cards.iter_enumerated() {
        match card.action {
            Action::Operation(_) => has_first = false,
            Action::Load { primed: true, retain, .. } => kept |= has_first && !retain,
            Action::Load { retain, .. } => {
                crank = has_first.then_some(index);
                kept = (has_first && kept) || !retain;
                has_first = !has_first;
            }
            Action::Store { .. } => kept = true,
            Action::Print | Action::Plot(_) => kept |= crank.is_some(),
            _ => {}
        }
        if kept && let Some(card) = crank {
            numbers.insert(card, numbers.len() + 1);
            crank = None;
        }
    }
    numbers
}
