//! Checking the upper indices. An index counts the values that its column has held, and is 0 while that is empty.
//!
//! Inside a cycle it is that of the first time round. How often the engine will go round is not known, so after a
//! cycle or a skip any index that could be right is allowed, and is then taken as the truth.

use std::collections::{BTreeMap, BTreeSet};

use num_traits::Zero;

use super::columns::TableColumns;
use super::laying_out::{LaidOut, LineProblem, TableStep};
use super::lines::tokens::SUPERSCRIPTS;
use super::statement::{Mention, TableEntry};
use crate::input::Problem;

/// What can be said of a column at one place in the table.
#[derive(Clone, Copy)]
struct ValuesHeld {
    fewest: u32,
    most: u32,
    may_be_empty: bool,
    may_be_full: bool,
}

impl ValuesHeld {
    const NONE: Self = Self { fewest: 0, most: 0, may_be_empty: true, may_be_full: false };

    fn full(count: u32) -> Self {
        Self { fewest: count, most: count, may_be_empty: false, may_be_full: true }
    }

    fn or(self, other: Self) -> Self {
        Self {
            fewest: self.fewest.min(other.fewest),
            most: self.most.max(other.most),
            may_be_empty: self.may_be_empty || other.may_be_empty,
            may_be_full: self.may_be_full || other.may_be_full,
        }
    }

    fn filled(self) -> Self {
        Self { most: self.most.saturating_add(1), ..Self::full(self.fewest.saturating_add(1)) }
    }

    fn emptied(self) -> Self {
        Self { may_be_empty: true, may_be_full: false, ..self }
    }

    /// What is known once this index has been given, if it could be right.
    fn with_index(self, index: u32) -> Option<Self> {
        match index {
            0 => self.may_be_empty.then(|| self.emptied()),
            _ => (self.may_be_full && (self.fewest..=self.most).contains(&index)).then(|| Self::full(index)),
        }
    }

    fn likeliest_index(self) -> u32 {
        if self.may_be_full { self.fewest.max(1) } else { 0 }
    }
}

/// For each column, what is known of it after each step that has changed that.
#[derive(Default)]
struct ColumnHistories(BTreeMap<u16, Vec<(usize, ValuesHeld)>>);

impl ColumnHistories {
    fn now(&self, column: u16) -> ValuesHeld {
        self.0.get(&column).and_then(|history| history.last()).map_or(ValuesHeld::NONE, |last| last.1)
    }

    fn set(&mut self, column: u16, step: usize, held: ValuesHeld) {
        self.0.entry(column).or_default().push((step, held));
    }

    /// The engine may have come here by a jump from an earlier step.
    fn join(&mut self, from: usize, here: usize) {
        for history in self.0.values_mut().filter(|history| history.last().is_some_and(|last| last.0 > from)) {
            let earlier = history.partition_point(|own| own.0 <= from).checked_sub(1);
            let then = earlier.map_or(ValuesHeld::NONE, |earlier| history[earlier].1);
            let last = history[history.len() - 1];
            history.pop_if(|own| own.0 == here);
            history.push((here, last.1.or(then)));
        }
    }
}

pub fn check(laid: &LaidOut, entries: &[TableEntry], columns: &TableColumns) -> Vec<LineProblem> {
    if laid.steps.iter().all(|step| step.instruction.mentions().all(|mention| mention.index.is_none())) {
        return Vec::new();
    }
    let mut checker = IndexChecker { columns, histories: ColumnHistories::default(), doubt: None };
    let mut arrivals: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    let mut last_filled: BTreeMap<u16, usize> = BTreeMap::new();
    let mut warnings = Vec::new();
    for (at, step) in laid.steps.iter().enumerate() {
        for from in arrivals.remove(&at).unwrap_or_default() {
            checker.histories.join(from, at);
        }
        checker.follow(step, at);
        if let Some(doubt) = checker.doubt.take().filter(|_| step.is_original) {
            let label = entries[step.entry].label.as_ref().map(|label| format!("in operation {label}, "));
            let problem = Problem::new(format!("{}{}", label.unwrap_or_default(), doubt.cause()));
            warnings.push((step.line, problem.hint(doubt.advice().unwrap_or_default())));
        }
        last_filled
            .extend(step.instruction.receivers().iter().filter_map(|own| Some((columns.first_column(own)?, at))));
        match step.target {
            Some(target) if target > at => arrivals.entry(target).or_default().push(at),
            Some(target) => {
                let mut filled: BTreeSet<u16> =
                    last_filled.iter().filter(|own| *own.1 >= target).map(|own| *own.0).collect();
                if let Some(cycle) = laid.counted_cycle_round(at).filter(|cycle| filled.contains(&cycle.first_column)) {
                    filled.extend(cycle.first_column..1000);
                }
                checker.go_round(filled, at);
            }
            None => {}
        }
    }
    warnings
}

struct IndexChecker<'a> {
    columns: &'a TableColumns,
    histories: ColumnHistories,
    /// The first in the present step.
    doubt: Option<Problem>,
}

impl IndexChecker<'_> {
    fn go_round(&mut self, filled: BTreeSet<u16>, at: usize) {
        for column in filled {
            let held = self.histories.now(column);
            if held.most < u32::MAX {
                let may_be_full = held.may_be_full || held.most == 0;
                self.histories.set(column, at, ValuesHeld { most: u32::MAX, may_be_full, ..held });
            }
        }
    }

    fn follow(&mut self, step: &TableStep, at: usize) {
        let instruction = &step.instruction;
        let is_conditional = instruction.condition.is_some();
        let mut changed: BTreeMap<u16, ValuesHeld> = BTreeMap::new();
        for mention in
            instruction.reads().into_iter().chain(instruction.cleared().iter().filter(|own| own.index != Some(0)))
        {
            let Some(column) = self.columns.first_column(mention) else { continue };
            let held = self.checked(mention, column, self.histories.now(column), step);
            self.histories.set(column, at, held);
        }
        for column in instruction.cleared().iter().filter_map(|mention| self.columns.first_column(mention)) {
            changed.insert(column, self.histories.now(column).emptied());
        }
        for mention in instruction.receivers() {
            let Some(column) = self.columns.first_column(mention) else { continue };
            let before = self.histories.now(column);
            let is_nought = instruction.datum().is_some_and(Zero::is_zero);
            let after = if is_nought { before.emptied().or(before.filled()) } else { before.filled() };
            changed.insert(column, self.checked(mention, column, after, step));
        }
        for (column, held) in changed {
            self.histories.set(column, at, if is_conditional { held.or(self.histories.now(column)) } else { held });
        }
    }

    fn checked(&mut self, mention: &Mention, column: u16, held: ValuesHeld, step: &TableStep) -> ValuesHeld {
        let Some(index) = mention.index.filter(|_| step.is_original) else { return held };
        held.with_index(index).unwrap_or_else(|| {
            let right = held.likeliest_index();
            let raised: String =
                right.to_string().bytes().map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')]).collect();
            let why = match right {
                0 => format!("V{column} is empty here"),
                _ if held.fewest < held.most => format!("V{column} has held {right} or more values by here"),
                _ => format!("this is value {right} of V{column}"),
            };
            let problem = Problem::new(format!("the upper index of {} should be {right}, since {why}", mention.text));
            self.doubt.get_or_insert(problem.hint(format!("write {raised}V{column}, unless another column is meant")));
            held
        })
    }
}
