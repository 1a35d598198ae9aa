//! The rows of a run, and the braces that mark its cycles.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use indexmap::IndexMap;

use crate::deck::CardId;
use crate::journal::ledger::{Ledger, Row, Variable};
use crate::journal::value::Value;
use crate::plan::ColumnId;

pub const HEADINGS: [&str; 6] = [
    "Number of operation",
    "Nature of operation",
    "Variables acted upon",
    "Variables receiving results",
    "Indication of change in the value on any variable",
    "Statement of results",
];

/// One time round a cycle. Depth 0 is the outermost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Brace {
    pub rows: Range<usize>,
    pub depth: usize,
}

impl Brace {
    /// In order, with each that is within another after it.
    pub fn nested(mut spans: Vec<Range<usize>>) -> Vec<Self> {
        spans.sort_by_key(|span| (span.start, std::cmp::Reverse(span.end)));
        spans.dedup();
        let mut open: Vec<usize> = Vec::new();
        let nest = |rows: Range<usize>| {
            open.retain(|&end| end > rows.start);
            open.push(rows.end);
            Self { rows, depth: open.len() - 1 }
        };
        spans.into_iter().map(nest).collect()
    }
}

pub struct Table {
    pub title: String,
    pub rows: Vec<Row>,
    pub data: BTreeMap<ColumnId, Value>,
    pub braces: Vec<Brace>,
}

impl Row {
    pub fn label(&self) -> String {
        self.number.map(|number| number.to_string()).unwrap_or_default()
    }

    pub fn nature(&self) -> char {
        self.operation.map_or('=', |operation| operation.sign())
    }

    /// Such as `¹V2 × ¹V3`. The high half of a dividend is in brackets.
    pub fn operands(&self) -> String {
        match &self.acted_upon[..] {
            [first, high @ .., second] => {
                let high: String = high.iter().map(|half| format!(" ({half})")).collect();
                format!("{first}{high} {} {second}", self.nature())
            }
            _ => String::new(),
        }
    }

    pub fn receivers(&self) -> String {
        self.receiving.iter().map(Variable::to_string).collect::<Vec<_>>().join(", ")
    }

    /// Such as `¹V4 = ²V4`, for each column that was acted upon or cleared.
    pub fn changes(&self) -> Vec<String> {
        let mut touched: IndexMap<_, &Variable> = IndexMap::new();
        for before in self.acted_upon.iter().chain(&self.cleared) {
            touched.entry(before.column).or_insert(before);
        }
        let change = |before: &Variable| {
            let index = self.left.get(&before.column).map_or(before.index, |left| left.0);
            format!("{before} = {}", Variable { index, ..*before })
        };
        touched.into_values().map(change).collect()
    }

    pub(super) fn cells(&self) -> [String; 6] {
        let changes = self.changes().join("; ");
        [self.label(), self.nature().into(), self.operands(), self.receivers(), changes, self.statement.clone()]
    }
}

impl Table {
    /// `rows` are those that the ledger has closed.
    pub fn new(title: &str, mut rows: Vec<Row>, ledger: &Ledger) -> Self {
        rows.extend(ledger.open_row().cloned());
        Self { title: title.into(), braces: braces(&rows, &ledger.cycles), data: ledger.data.clone(), rows }
    }

    /// Every column that is used, in order.
    pub(super) fn columns(&self) -> Vec<ColumnId> {
        let used = self.rows.iter().flat_map(|row| row.left.keys()).chain(self.data.keys());
        used.copied().collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub(super) fn depth(&self) -> usize {
        self.braces.iter().map(|brace| brace.depth + 1).max().unwrap_or(0)
    }

    /// For each row, the braces beside it as characters, outermost first.
    pub(super) fn brace_marks(&self) -> Vec<String> {
        let mut marks = vec![vec![' '; self.depth()]; self.rows.len()];
        for Brace { rows, depth } in &self.braces {
            for row in rows.clone() {
                marks[row][*depth] = match (row == rows.start, row + 1 == rows.end) {
                    (true, true) => '{',
                    (true, false) => '⎧',
                    (false, true) => '⎩',
                    _ if row == rows.start.midpoint(rows.end - 1) => '⎨',
                    _ => '⎪',
                };
            }
        }
        marks.into_iter().map(String::from_iter).collect()
    }
}

/// Lovelace calls any set of operations that is repeated a cycle. So there are braces for each time
/// round the chain, and for a pattern of operations that comes twice running.
fn braces(rows: &[Row], cycles: &[(CardId, CardId)]) -> Vec<Brace> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    let mut cycles = cycles.to_vec();
    cycles.sort_by_key(|(first, last)| last.0 - first.0);
    for (index, &(first, last)) in cycles.iter().enumerate() {
        let inside = |row: &Row| (first..=last).contains(&row.card);
        let in_inner = |a: &Row, b: &Row| cycles[..index].iter().any(|&(f, l)| f <= b.card && a.card <= l);
        let mut start = 0;
        for pass in rows.chunk_by(|a, b| inside(a) && inside(b) && (a.card < b.card || in_inner(a, b))) {
            if inside(&pass[0]) {
                spans.push(start..start + pass.len());
            }
            start += pass.len();
        }
    }
    let mut start = 0;
    while start < rows.len() {
        let repeats = |length: &usize| {
            rows.get(start..start + 2 * length).is_some_and(|both| {
                let (one, other) = both.split_at(*length);
                one.iter().zip(other).all(|(a, b)| a.operation == b.operation)
                    && one.iter().any(|row| row.operation != one[0].operation)
                    && both.is_sorted_by(|a, b| a.card < b.card)
            })
        };
        let length = (3..=6).find(repeats).unwrap_or(0);
        let pair = [start..start + length, start + length..start + 2 * length];
        let whole = start..start + 2 * length;
        let cuts =
            |span: &Range<usize>| [span.start, span.end].iter().any(|edge| whole.contains(edge) && *edge != start);
        let found = length > 0 && !spans.iter().any(cuts);
        spans.extend(pair.into_iter().filter(|_| found));
        start += if found { 2 * length } else { 1 };
    }
    Brace::nested(spans)
}
