//! Lovelace's table as on her plate, with the live row and the braces of its loops.

use std::ops::Range;

use glam::DVec2;

use super::stationery::{INK, LIVE, PALE_INK, PAPER, RED_INK, serif};
use crate::journal::explaining::listing::ListingNow;
use crate::journal::ledger::Row;
use crate::journal::value::Value;
use crate::view::camera::Area;
use crate::view::overlay::{Lettering, Overlay, Rgba};

/// In units. Before the run the whole table is shown, if its type need be no smaller.
const LARGEST_TYPE: f64 = 23.0;
const SMALLEST_TYPE: f64 = 13.0;
/// A column that is not needed is left out if it would make the type smaller than this.
const ROOMY_TYPE: f64 = 20.0;
const MARGIN: f64 = 10.0;
/// In ems.
const ROW: f64 = 1.3;
const HEADINGS: f64 = 1.9;
const BRACE: f64 = 1.1;

struct PlateColumn {
    heading: [&'static str; 2],
    /// In ems.
    width: f64,
    is_needed: bool,
    cell: fn(&Row) -> String,
}

const COLUMNS: [PlateColumn; 7] = [
    PlateColumn { heading: ["", "No."], width: 1.9, is_needed: true, cell: Row::label },
    PlateColumn { heading: ["", "Nature"], width: 2.2, is_needed: false, cell: |row| row.nature().into() },
    PlateColumn { heading: ["Variables", "acted upon"], width: 6.9, is_needed: true, cell: Row::operands },
    PlateColumn { heading: ["Receiving", "results"], width: 4.2, is_needed: true, cell: receivers },
    PlateColumn {
        heading: ["Indication of change", "in the value"],
        width: 12.0,
        is_needed: false,
        cell: |row| row.changes().join(", "),
    },
    PlateColumn { heading: ["Statement", "of results"], width: 7.0, is_needed: false, cell: statement },
    PlateColumn { heading: ["On the", "wheels"], width: 4.4, is_needed: true, cell: result },
];
const STATEMENT: usize = 5;
const RESULT: usize = 6;

fn receivers(row: &Row) -> String {
    match &row.receiving[..] {
        [first, _, ..] => format!("{first} …"),
        _ => row.receivers(),
    }
}

fn statement(row: &Row) -> String {
    crate::input::printable(&row.statement, 24)
}

fn result(row: &Row) -> String {
    // A fraction is given only if the wheels are close to it, and is marked unless they are exact.
    let (text, agreement) = row.results().next().map(Value::in_brief).unwrap_or_default();
    if agreement.is_some() { format!("≈ {text}") } else { text }
}

/// The columns that there is room for, and the size of type that fills a width with them.
fn fitting_columns(width: f64, braces: f64, unit: f64, largest: f64) -> (Vec<usize>, f64) {
    let size = |kept: &[usize]| width / (braces + kept.iter().map(|&column| COLUMNS[column].width).sum::<f64>());
    let (mut kept, mut optional): (Vec<usize>, Vec<usize>) =
        (0..COLUMNS.len()).partition(|&column| COLUMNS[column].is_needed);
    optional.sort_by_key(|&column| column != STATEMENT);
    for column in optional {
        kept.push(column);
        if size(&kept) < (ROOMY_TYPE * unit).min(largest) {
            kept.pop();
            break;
        }
    }
    kept.sort_unstable();
    let filling = size(&kept);
    (kept, filling)
}

pub fn draw(overlay: &mut Overlay, room: Area, unit: f64, listing: &ListingNow) {
    let inner = room.inset(MARGIN * unit);
    let whole = inner.size.y / (HEADINGS + ROW * listing.rows.len() as f64);
    let shows_all = listing.live.is_none() && whole >= SMALLEST_TYPE * unit;
    let largest = if shows_all { whole } else { f64::MAX }.min(LARGEST_TYPE * unit);
    let braces = BRACE * listing.loops.iter().map(|brace| brace.depth + 1).max().unwrap_or(0) as f64;
    let (kept, across) = fitting_columns(inner.size.x, braces, unit, largest);
    let size = across.min(largest);
    let count = (((inner.size.y / size - HEADINGS) / ROW + 1e-6) as usize).min(listing.rows.len());
    let shown = rows_shown(listing, count);

    let height = (HEADINGS + ROW * count as f64) * size;
    let top = inner.middle().y - height / 2.0;
    let top_of = |row: usize| top + (HEADINGS + ROW * (row.clamp(shown.start, shown.end) - shown.start) as f64) * size;
    let left = inner.corner.x + braces * across;
    let right = inner.end().x;
    overlay.fill(Area::new(room.corner.x, top - MARGIN * unit, room.size.x, height + 2.0 * MARGIN * unit), PAPER);
    if let Some(live) = listing.live.filter(|live| shown.contains(live)) {
        overlay.fill(Area::new(left, top_of(live), right - left, ROW * size), LIVE);
    }
    let mut edge = left;
    for column in kept {
        let PlateColumn { heading, width, cell, .. } = &COLUMNS[column];
        let width = width * across;
        let write = |overlay: &mut Overlay, y: f64, style: Lettering, text: &str| {
            overlay.text(DVec2::new(edge + width / 2.0, y), 0.5, style.fitting(text, width - 0.3 * size), text);
        };
        for (line, text) in heading.iter().enumerate() {
            write(overlay, top + (0.55 + 0.75 * line as f64) * size, serif(0.68 * size, INK), text);
        }
        for index in shown.clone() {
            let (row, is_done) = listing.rows[index];
            let ink = if is_done || listing.live.is_none_or(|live| live == index) { INK } else { PALE_INK };
            if is_done || column != RESULT {
                write(overlay, top_of(index) + ROW * size / 2.0, serif(size, ink), &cell(row));
            }
        }
        overlay.line([DVec2::new(edge, top), DVec2::new(edge, top + height)], 0.7 * unit, INK);
        edge += width;
    }
    let corners = [(left, top), (right, top), (right, top + height), (left, top + height), (left, top)];
    overlay.line(corners.map(DVec2::from), 1.4 * unit, INK);
    overlay.line([left, right].map(|x| DVec2::new(x, top_of(0))), 1.4 * unit, INK);
    for brace in listing.loops.iter().filter(|brace| brace.rows.start < shown.end && shown.start < brace.rows.end) {
        let is_live = listing.live.is_some_and(|live| brace.rows.contains(&live));
        let [from, to] = [brace.rows.start, brace.rows.end].map(top_of);
        let area =
            Area::new(inner.corner.x + brace.depth as f64 * BRACE * across, from, 0.85 * BRACE * across, to - from);
        curly_brace(overlay, area, 0.1 * size, if is_live { RED_INK } else { INK });
    }
    if let Some((from, to)) = listing.looped_from.zip(listing.live) {
        let [from, to] = [from, to]
            .map(|row| DVec2::new(left + (COLUMNS[0].width - 0.3) * across, top_of(row).midpoint(top_of(row + 1))));
        arrow_back(overlay, [from, to], size);
    }
}

/// The live row is kept in the middle, unless the whole of a loop that it is in can stand still.
fn rows_shown(listing: &ListingNow, count: usize) -> Range<usize> {
    let live = listing.live.unwrap_or(0);
    let round_it = listing.loops.iter().find(|brace| brace.rows.contains(&live) && brace.rows.len() <= count);
    let middle = round_it.map_or(live, |brace| brace.rows.start + brace.rows.len() / 2);
    let first = middle.saturating_sub(count / 2).min(listing.rows.len() - count);
    first..first + count
}

/// It bows to the right, but stays clear of the next column's figures.
fn arrow_back(overlay: &mut Overlay, [from, to]: [DVec2; 2], size: f64) {
    const STEPS: u32 = 24;
    let on_the_bow = |step: u32| {
        let turned = DVec2::from_angle(std::f64::consts::PI * f64::from(step) / f64::from(STEPS));
        from.midpoint(to) + DVec2::new(0.45 * size * turned.y.abs().sqrt(), turned.x * (from.y - to.y) / 2.0)
    };
    overlay.line((0..=STEPS).map(on_the_bow).collect::<Vec<_>>(), 0.16 * size, RED_INK);
    let barb = |down: f64| to + DVec2::new(0.4, down) * size;
    overlay.line([barb(-0.25), to, barb(0.5) - DVec2::X * 0.3 * size], 0.16 * size, RED_INK);
}

/// It opens to the right.
fn curly_brace(overlay: &mut Overlay, area: Area, thickness: f64, ink: Rgba) {
    const STEPS: u32 = 6;
    let radius = DVec2::new(area.size.x / 2.0, (area.size.x / 2.0).min(area.size.y / 4.0));
    let quarter = |step: u32| DVec2::from_angle(std::f64::consts::FRAC_PI_2 * f64::from(step) / f64::from(STEPS));
    for side in [-1.0, 1.0] {
        let point = (0..=STEPS).map(quarter).map(|on| DVec2::new(on.y - 1.0, 1.0 - on.x) * radius);
        let tip = (0..=STEPS).map(quarter).map(|on| DVec2::new(1.0 - on.x, on.y - 1.0) * radius);
        let half = point.chain(tip.map(|at| at + DVec2::Y * area.size.y / 2.0));
        overlay.line(half.map(|at| area.middle() + at * DVec2::new(1.0, side)).collect::<Vec<_>>(), thickness, ink);
    }
}
