//! The table as an SVG, laid out like the folding plate of 1843.

use super::rows::{HEADINGS, Table};
use crate::input::printable;
use crate::journal::documents::markup::xml;
use crate::journal::ledger::Row;
use crate::journal::value::Value;

const MARGIN: f64 = 30.0;
const TITLE: f64 = 76.0;
const HEAD: f64 = 132.0;
const LINE: f64 = 14.0;
/// About the width of a letter of the body type.
const LETTER: f64 = 6.7;
const BRACE: f64 = 14.0;

struct SvgWriter(String);

impl SvgWriter {
    fn text(&mut self, x: f64, y: f64, style: &str, text: &str) {
        if !text.is_empty() {
            self.0 += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{}</text>\n", xml(text));
        }
    }

    fn value(&mut self, x: f64, y: f64, value: &Value) {
        match value.in_brief() {
            (text, None) => self.text(x, y, "", &text),
            (text, Some(agreement)) => {
                self.text(x, y - 4.0, "", &text);
                self.text(x, y + 5.0, "font-size=\"8\" font-style=\"italic\"", &agreement);
            }
        }
    }

    fn path(&mut self, width: f64, path: &str) {
        self.0 += &format!("<path d=\"{path}\" fill=\"none\" stroke=\"#221c14\" stroke-width=\"{width}\"/>\n");
    }

    /// A curly brace whose point is at `x`, opening to the right if `depth` is positive.
    fn brace(&mut self, x: f64, depth: f64, top: f64, bottom: f64) {
        let middle = top.midpoint(bottom);
        let back = x + depth / 2.0;
        let tips = x + depth;
        let r = ((bottom - top) / 4.0).min(6.0);
        let a = top + r;
        let b = middle - r;
        let c = middle + r;
        let d = bottom - r;
        self.path(0.9, &format!(
            "M{tips:.1} {top:.1}Q{back:.1} {top:.1} {back:.1} {a:.1}V{b:.1}Q{back:.1} {middle:.1} {x:.1} {middle:.1}\
             Q{back:.1} {middle:.1} {back:.1} {c:.1}V{d:.1}Q{back:.1} {bottom:.1} {tips:.1} {bottom:.1}"
        ));
    }
}

/// The wider of a value's two lines, in letters of the body type.
fn breadth(value: &Value) -> String {
    let (text, agreement) = value.in_brief();
    let small = " ".repeat(agreement.map_or(0, |agreement| agreement.len() * 3 / 5));
    if small.len() > text.chars().count() { small } else { text }
}

fn receivers(row: &Row) -> String {
    let printed = row.only_printed().map(|value| format!("printed: {}", value.short(6).replace('-', "−")));
    printed.unwrap_or_else(|| row.receivers())
}

pub fn svg(table: &Table) -> String {
    let columns = table.columns();
    let widest = |texts: &mut dyn Iterator<Item = String>, least: f64| {
        texts.map(|text| text.chars().count() as f64 * LETTER + 20.0).fold(least, f64::max)
    };
    let rows = || table.rows.iter();
    let statement = |row: &Row| printable(&row.statement, 60);
    let mut widths = vec![
        30.0,
        26.0,
        widest(&mut rows().map(|row| row.operands()), 90.0),
        widest(&mut rows().map(receivers), 90.0),
        widest(&mut rows().flat_map(|row| row.changes()), 100.0) + 16.0,
        widest(&mut rows().map(statement), 150.0),
    ];
    for column in &columns {
        let values = rows().filter_map(|row| row.left.get(column).map(|left| &left.1)).chain(table.data.get(column));
        widths.push(widest(&mut values.map(breadth), 42.0) - 6.0);
    }
    let left = MARGIN + table.depth() as f64 * BRACE;
    let edges: Vec<f64> = [left]
        .into_iter()
        .chain(widths.iter().scan(left, |x, width| Some(*x + width).inspect(|next| *x = *next)))
        .collect();
    let height_of = |row: &Row| row.changes().len().max(1) as f64 * LINE + 6.0;
    let body = TITLE + HEAD;
    let tops: Vec<f64> = [body]
        .into_iter()
        .chain(rows().scan(body, |y, row| Some(*y + height_of(row)).inspect(|next| *y = *next)))
        .collect();
    let right = edges[edges.len() - 1];
    let bottom = tops[tops.len() - 1];
    let width = right + MARGIN;
    let height = bottom + MARGIN;
    let middle = |cell: usize| edges[cell].midpoint(edges[cell + 1]);

    let mut sheet = SvgWriter(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width:.0} {height:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" \
         font-family=\"'Old Standard TT', 'Century Schoolbook', Georgia, 'DejaVu Serif', serif\" font-size=\"11\" \
         text-anchor=\"middle\" fill=\"#221c14\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fcf8ec\"/>\n"
    ));
    sheet.text(width / 2.0, 36.0, "font-size=\"18\"", "Diagram for the computation by the Engine");
    sheet.text(
        width / 2.0,
        58.0,
        "font-size=\"13\" font-style=\"italic\"",
        &printable(&table.title, (width / 7.5) as usize),
    );
    for (cell, heading) in HEADINGS.iter().enumerate() {
        let x = middle(cell);
        let y = TITLE + HEAD / 2.0;
        if cell < 2 {
            sheet.text(
                x,
                y + 4.0,
                &format!("font-size=\"10\" transform=\"rotate(-90 {x:.1} {y:.1})\""),
                &format!("{heading}."),
            );
            continue;
        }
        let sentence = format!("{heading}.");
        let lines = textwrap::wrap(&sentence, (widths[cell] / LETTER) as usize - 1);
        for (line, text) in lines.iter().enumerate() {
            sheet.text(x, y + (line as f64 + 0.8 - lines.len() as f64 / 2.0) * LINE, "", text);
        }
    }
    // As on the plate, each column is drawn at its head: a sign wheel, figure wheels, and a square for its datum.
    let mut first_cell = HEADINGS.len();
    for group in columns.chunk_by(|a, b| table.data.contains_key(a) == table.data.contains_key(b)) {
        let from = edges[first_cell];
        let to = edges[first_cell + group.len()];
        let name = match (table.data.contains_key(&group[0]), to - from > 120.0) {
            (true, _) => "Data.",
            (false, true) => "Working Variables.",
            (false, false) => "Var.",
        };
        sheet.text(from.midpoint(to), TITLE + 15.0, "", name);
        sheet.path(1.2, &format!("M{from:.1} {TITLE}V{bottom:.1}"));
        first_cell += group.len();
    }
    for (index, column) in columns.iter().enumerate() {
        let x = middle(HEADINGS.len() + index);
        let half = widths[HEADINGS.len() + index] / 2.0 - 4.0;
        let datum = table.data.get(column);
        sheet.text(x, TITLE + 38.0, "", &format!("{}V{column}", if datum.is_some() { '¹' } else { '⁰' }));
        sheet.path(0.7, &format!("M{x:.1} {}a5 5 0 1 0 .01 0", TITLE + 45.0));
        for wheel in 0..3 {
            sheet.text(x, TITLE + 69.0 + f64::from(wheel) * 12.0, "font-size=\"10\"", "0");
        }
        sheet.path(0.7, &format!("M{:.1} {}h{:.1}v22h-{:.1}z", x - half, TITLE + 102.0, 2.0 * half, 2.0 * half));
        if let Some(datum) = datum {
            sheet.value(x, TITLE + 117.0, datum);
        }
    }

    for (index, row) in rows().enumerate() {
        let top = tops[index];
        let under = tops[index + 1];
        let y = top.midpoint(under) + 4.0;
        for (cell, text) in [row.label(), row.nature().into(), row.operands(), receivers(row)].iter().enumerate() {
            sheet.text(middle(cell), y, "", text);
        }
        for (line, change) in row.changes().iter().enumerate() {
            sheet.text(middle(4), top + (line + 1) as f64 * LINE, "", change);
        }
        sheet.brace(edges[4] + 4.0, 8.0, top + 4.0, under - 3.0);
        sheet.brace(edges[5] - 4.0, -8.0, top + 4.0, under - 3.0);
        let stated = if row.statement.is_empty() { String::new() } else { format!("= {}", statement(row)) };
        sheet.text(edges[5] + 6.0, y, "text-anchor=\"start\" font-style=\"italic\"", &stated);
        let last_used = row.left.keys().next_back().copied().unwrap_or_default();
        for (cell, column) in (HEADINGS.len()..).zip(&columns).take_while(|(_, column)| **column <= last_used) {
            match row.left.get(column) {
                Some((_, value)) => sheet.value(middle(cell), y, value),
                None => sheet.text(middle(cell), y, "", "…"),
            }
        }
    }
    for brace in &table.braces {
        let top = tops[brace.rows.start];
        let under = tops[brace.rows.end];
        sheet.brace(MARGIN + brace.depth as f64 * BRACE, BRACE - 4.0, top + 3.0, under - 3.0);
        if brace.depth == 0 {
            sheet.path(0.5, &format!("M{left:.1} {top:.1}H{right:.1}M{left:.1} {under:.1}H{right:.1}"));
        }
    }
    for (cell, x) in edges.iter().enumerate() {
        let from = if cell > HEADINGS.len() { TITLE + 22.0 } else { TITLE };
        sheet.path(0.5, &format!("M{x:.1} {from}V{bottom:.1}"));
    }
    sheet.path(0.5, &format!("M{:.1} {}H{right:.1}", edges[HEADINGS.len()], TITLE + 22.0));
    sheet.path(1.2, &format!("M{left:.1} {TITLE}H{right:.1}V{bottom:.1}H{left:.1}zM{left:.1} {body}H{right:.1}"));
    sheet.0 + "</svg>\n"
}
