//! What a run has produced: rows of the table, plotted lines and print. It is kept when time is turned back.

use crate::journal::documents::plot::Line;
use crate::journal::ledger::Row;

/// The log stops growing at these sizes.
const MOST_ROWS: usize = 20_000;
const MOST_LINES: usize = 200_000;
pub const MOST_PRINTS: usize = 100_000;

/// How much of each part of the log lies in the past.
#[derive(Clone, Copy, Debug, Default)]
pub struct LogPosition {
    rows: usize,
    lines: usize,
    prints: usize,
}

#[derive(Default)]
pub struct Log {
    rows: Vec<Row>,
    lines: Vec<Line>,
    prints: Vec<String>,
    pub position: LogPosition,
}

/// Counts an entry, and keeps it if it is new.
fn pass<T>(entries: &mut Vec<T>, past: &mut usize, most: usize, entry: T) {
    if *past < most {
        if *past == entries.len() {
            entries.push(entry);
        }
        *past += 1;
    }
}

impl Log {
    pub fn pass_row(&mut self, row: Row) {
        pass(&mut self.rows, &mut self.position.rows, MOST_ROWS, row);
    }

    pub fn pass_line(&mut self, line: Line) {
        pass(&mut self.lines, &mut self.position.lines, MOST_LINES, line);
    }

    pub fn pass_print(&mut self, text: String) {
        pass(&mut self.prints, &mut self.position.prints, MOST_PRINTS, text);
    }

    /// Keeps the row that the run ended in, which nothing more will close.
    pub fn end_with(&mut self, open: Option<Row>) {
        self.rows.extend(open);
    }

    pub fn forget_the_future(&mut self) {
        self.rows.truncate(self.position.rows);
        self.lines.truncate(self.position.lines);
        self.prints.truncate(self.position.prints);
    }

    pub fn past_rows(&self) -> &[Row] {
        &self.rows[..self.position.rows]
    }

    /// The operations that have been completed at any time, in the past or the future.
    pub fn known_rows(&self) -> &[Row] {
        &self.rows
    }

    /// What has been drawn so far on one sheet.
    pub fn lines_on(&self, sheet: usize) -> &[Line] {
        let drawn = &self.lines[..self.position.lines];
        &drawn[drawn.partition_point(|line| line.sheet < sheet)..]
    }

    /// Whether more may have been printed than it has kept.
    pub fn is_paper_full(&self) -> bool {
        self.position.prints == MOST_PRINTS
    }

    /// The end of the printer's paper: at most the last `pieces` things printed.
    pub fn paper(&self, pieces: usize) -> String {
        self.prints[self.position.prints.saturating_sub(pieces)..self.position.prints].concat()
    }
}
