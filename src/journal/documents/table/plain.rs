//! The table as text, Markdown and CSV.

use unicode_width::UnicodeWidthStr;

use super::rows::{HEADINGS, Table};
use crate::input::printable;
use crate::journal::documents::markup;
use crate::journal::value::Value;

const PLACES: usize = 9;

fn with_fraction(value: &Value) -> String {
    let fraction = value.fraction.as_ref().map(|fraction| format!(" ({fraction})"));
    value.short(PLACES) + &fraction.unwrap_or_default()
}

pub fn text(table: &Table) -> String {
    let heading = ["", "No.", "Op", "Acted upon", "Receiving", "Changes", "Statement of results", "Value"];
    let mut lines = vec![heading.map(String::from).to_vec()];
    for (row, braces) in table.rows.iter().zip(table.brace_marks()) {
        let mut values: Vec<String> = row.results().map(with_fraction).collect();
        values.dedup();
        let cells = row.cells().map(|cell| printable(&cell, 60));
        lines.push([braces].into_iter().chain(cells).chain([values.join(", ")]).collect());
    }
    let width = |cell: usize| lines.iter().map(|line| line[cell].width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..heading.len()).map(width).collect();
    let data: Vec<String> =
        table.data.iter().map(|(column, value)| format!("V{column} = {}", with_fraction(value))).collect();
    let mut text = format!("{}\nData: {}\n\n", printable(&table.title, 200), data.join(", "));
    for line in &lines {
        let padded =
            line.iter().zip(&widths).map(|(cell, width)| format!("{cell}{}  ", " ".repeat(width - cell.width())));
        text += padded.collect::<String>().trim_end();
        text.push('\n');
    }
    text
}

pub fn markdown(table: &Table) -> String {
    let columns = table.columns();
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let names = columns.iter().map(|column| format!("V{column}"));
    let mut text = format!("**{}**\n\n", markup::markdown(&table.title));
    text += &line(["Cycle"].into_iter().chain(HEADINGS).map(String::from).chain(names).collect());
    text += &line(vec!["---".into(); 1 + HEADINGS.len() + columns.len()]);
    let short = |value: Option<&Value>| value.map(|value| value.short(PLACES)).unwrap_or_default();
    let data = columns.iter().map(|column| short(table.data.get(column)));
    text += &line(["", "", "", "", "", "", "Data"].into_iter().map(String::from).chain(data).collect());
    for (row, braces) in table.rows.iter().zip(table.brace_marks()) {
        let values = columns.iter().map(|column| short(row.left.get(column).map(|left| &left.1)));
        let mut cells = row.cells();
        if let Some(value) = row.only_printed() {
            cells[3] = format!("printed: {}", value.short(PLACES));
        }
        text += &line([braces].into_iter().chain(cells.map(|cell| markup::markdown(&cell))).chain(values).collect());
    }
    text
}

/// One record for each operation, with every column's whole value after it.
pub fn csv(table: &Table) -> String {
    let columns = table.columns();
    let fields = ["number", "operation", "acted_upon", "receiving", "changes", "statement", "cycles"];
    let names = columns.iter().map(|column| format!("V{column}"));
    let mut records: Vec<Vec<String>> = vec![fields.into_iter().map(String::from).chain(names).collect()];
    let prints = table.rows.iter().any(|row| row.only_printed().is_some());
    if prints {
        records[0].push("printed".into());
    }
    let mut cycles = vec![Vec::new(); table.rows.len()];
    for brace in &table.braces {
        let span = format!("{}–{}", table.rows[brace.rows.start].label(), table.rows[brace.rows.end - 1].label());
        for spans in &mut cycles[brace.rows.clone()] {
            spans.push(span.clone());
        }
    }
    let mut values = table.data.clone();
    for (row, cycles) in table.rows.iter().zip(cycles) {
        values.extend(row.left.iter().map(|(column, left)| (*column, left.1.clone())));
        let mut cells = row.cells();
        cells[5] = markup::spreadsheet(&cells[5]);
        let values = columns.iter().map(|column| values.get(column).map_or("0".into(), Value::whole));
        let printed = prints.then(|| row.only_printed().map(Value::whole).unwrap_or_default());
        records.push(cells.into_iter().chain([cycles.join(" ")]).chain(values).chain(printed).collect());
    }
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in &records {
        writer.write_record(record).expect("records of one length, into memory");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}
