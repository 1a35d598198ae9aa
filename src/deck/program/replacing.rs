//! Putting another row in the place of one of a table's.

use super::lines::{sentence, tokens};
use crate::input::{Problem, Source, printable};

fn label_of(line: &str) -> Option<String> {
    sentence::read(line, false).ok()?.label
}

/// The line that has a label, without its remark.
pub fn row_in<'a>(table: &'a str, label: &str) -> Option<&'a str> {
    let line = table.lines().find(|line| label_of(line).as_deref() == Some(label))?;
    Some(line[..tokens::split(line).0.last()?.span.end].trim())
}

/// The row with this label, whether or not it was typed with it.
pub fn labelled_as(row: &str, label: &str) -> Result<String, Problem> {
    match sentence::read(row, false)?.label {
        Some(own) if own == label => Ok(row.into()),
        Some(own) => {
            Err(Problem::new(format!("this is row {label}, and not {own}")).hint("leave its number as it was"))
        }
        None => Ok(format!("{label}: {row}")),
    }
}

/// The row takes the place of the first that has its label.
pub fn with_row(table: &Source, row: &str) -> Result<Source, Problem> {
    let row = printable(row, usize::MAX);
    let label = sentence::read(&row, false)?.label;
    let mut lines: Vec<&str> = table.text.lines().collect();
    let Some(at) = lines.iter().position(|line| table.is_table && label.is_some() && label_of(line) == label) else {
        return Err(Problem::new(format!("{} has no row with this one's number", table.name))
            .hint("the deck must be a table, and the row must begin with one of its numbers"));
    };
    lines[at] = &row;
    Ok(Source { text: lines.join("\n") + "\n", ..table.clone() })
}
