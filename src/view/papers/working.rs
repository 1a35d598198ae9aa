//! A long multiplication or division, with its present figure tied to its wheel.

use std::ops::RangeInclusive;

use glam::DVec2;

use super::stationery::{INK, LIVE, PALE_INK, PAPER, serif};
use crate::geometry::BodyId;
use crate::journal::seeking::timeline::SnapshotPair;
use crate::journal::working::sum::{PaperColumn, SumRow, WrittenSum};
use crate::plan::Role;
use crate::view::camera::{Area, Lens};
use crate::view::filter::{LIT, Portion, ViewFilter};
use crate::view::overlay::{Lettering, Overlay, OverlayShape, TAG, Typeface, opaque};
use crate::view::stage::{NamedPart, Stage};

/// A sum that is no wider than this is shown whole. A wider one shows `PART_SHOWN` columns, and scrolls.
const WHOLE_SHOWN: PaperColumn = 20;
const PART_SHOWN: PaperColumn = 9;
/// In ems of the figures.
const COLUMN: f64 = 0.8;
const ROW: f64 = 1.22;
const NOTE_SIZE: f64 = 0.66;
const NOTES: f64 = 3.4;
/// The figures are made small enough for so many rows.
const FEWEST_ROWS: f64 = 7.0;
/// In units.
const LARGEST_TYPE: f64 = 40.0;
const MARGIN: f64 = 16.0;
const HEADING: f64 = 44.0;
const FOOTING: f64 = 34.0;

/// Where the columns and rows are.
struct SquaredPaper {
    /// The middle of the first row's left end.
    origin: DVec2,
    size: f64,
    shown: RangeInclusive<PaperColumn>,
    area: Area,
}

impl SquaredPaper {
    fn at(&self, row: usize, column: PaperColumn) -> DVec2 {
        let across = f64::from(self.shown.end() - column) + 0.5;
        self.origin + DVec2::new(across * COLUMN, row as f64 * ROW) * self.size
    }

    fn figures(&self) -> Lettering {
        Lettering { face: Typeface::Mono, size: self.size, ink: INK }
    }

    fn rule_above(&self, overlay: &mut Overlay, row: usize, columns: RangeInclusive<PaperColumn>) {
        let end = |column: PaperColumn, side: f64| {
            let column = column.clamp(*self.shown.start(), *self.shown.end());
            self.at(row, column) + DVec2::new(side * COLUMN, -ROW) * self.size / 2.0
        };
        overlay.line([end(*columns.end(), -1.0), end(*columns.start(), 1.0)], 0.05 * self.size, INK);
    }

    fn band(&self, overlay: &mut Overlay, row: usize) {
        let top = self.at(row, 0).y - ROW * self.size / 2.0;
        overlay.fill(Area::new(self.area.corner.x, top, self.area.size.x, ROW * self.size), LIVE);
    }

    fn write(&self, overlay: &mut Overlay, row: usize, written: &SumRow) {
        let style = self.figures();
        let [lowest, highest] = [*self.shown.start(), *self.shown.end()];
        for (column, figure) in (written.column..).zip(written.figures.chars().rev()) {
            if self.shown.contains(&column) {
                overlay.text(self.at(row, column), 0.5, style, &figure.to_string());
            }
        }
        let is_cut = [written.top() > highest, written.column < lowest];
        for (is_cut, column) in is_cut.into_iter().zip([highest + 1, lowest - 1]) {
            if is_cut && !written.figures.is_empty() {
                overlay.text(self.at(row, column), 0.5, Lettering { ink: PALE_INK, ..style }, "…");
            }
        }
        if let Some(units) = written.point.filter(|units| self.shown.contains(units)) {
            let at = self.at(row, units) + DVec2::new(COLUMN / 2.0, 0.33) * self.size;
            overlay.0.push(OverlayShape::Dot { at, radius: 0.09 * self.size, ink: INK });
        }
        if let Some(sign) = written.sign {
            let column = if is_cut[0] { highest + 2 } else { written.top().max(lowest - 1) + 1 };
            overlay.text(self.at(row, column), 0.5, style, &sign.to_string());
        }
        let note = self.at(row, lowest - 2) - DVec2::X * COLUMN * self.size / 4.0;
        let room = self.area.end().x - note.x - 0.2 * self.size;
        overlay.text(note, 0.0, serif(NOTE_SIZE * self.size, PALE_INK).fitting(&written.note, room), &written.note);
    }
}

/// So many columns, as far to the left as will show the latest figure.
fn columns_shown(sum: &WrittenSum, count: PaperColumn) -> RangeInclusive<PaperColumn> {
    const AHEAD: PaperColumn = 1;
    let top = *sum.columns.end();
    let lowest = match (&sum.divisor, sum.body.last()) {
        (Some(_), Some(latest)) => (latest.column - AHEAD).min(top + 1 - count),
        (Some(_), None) => top + 1 - count,
        (None, _) if sum.present.is_none() && !sum.body.is_empty() => top + 1 - count,
        (None, latest) => latest.map_or(0, |latest| latest.column - count / 2),
    };
    let lowest = lowest.clamp(0, top + 1 - count);
    lowest..=lowest + count - 1
}

/// Returns the middle of the present figure's top edge, if it is on the paper.
fn draw(overlay: &mut Overlay, area: Area, unit: f64, sum: &WrittenSum) -> Option<DVec2> {
    overlay.fill(area, PAPER);
    let inner = area.inset(MARGIN * unit);
    let heading = DVec2::new(inner.middle().x, inner.corner.y + 0.35 * HEADING * unit);
    overlay.text(heading, 0.5, serif(30.0 * unit, INK).fitting(&sum.heading, inner.size.x), &sum.heading);
    let footing = DVec2::new(inner.middle().x, inner.end().y - 0.3 * FOOTING * unit);
    overlay.text(footing, 0.5, serif(21.0 * unit, PALE_INK).fitting(&sum.doing, inner.size.x), &sum.doing);

    let whole = sum.columns.end() + 1;
    let count = if whole <= WHOLE_SHOWN { whole } else { PART_SHOWN };
    // Before the figures come a sign and an ellipsis, or else the divisor.
    let before = 2.0 + sum.divisor.as_ref().map_or(0.0, |divisor| divisor.chars().count() as f64);
    let ems = (before + f64::from(count) + 1.0) * COLUMN + NOTES;
    let height = (inner.size.y - (HEADING + FOOTING + MARGIN) * unit).max(1.0);
    let size = (inner.size.x / ems).min(height / FEWEST_ROWS / ROW).min(LARGEST_TYPE * unit);
    let left = inner.middle().x + (before * COLUMN - ems / 2.0) * size;
    let origin = DVec2::new(left, inner.corner.y + (HEADING + MARGIN / 2.0) * unit + ROW * size / 2.0);
    let paper = SquaredPaper { origin, size, shown: columns_shown(sum, count), area };

    let room = ((height / size / ROW) as usize).saturating_sub(sum.head.len() + usize::from(sum.foot.is_some()));
    let gone = sum.body.len().saturating_sub(room);
    let rows: Vec<&SumRow> = sum.head.iter().chain(&sum.body[gone..]).chain(&sum.foot).collect();
    for (row, _) in rows.iter().enumerate().filter(|(_, written)| written.is_live) {
        paper.band(overlay, row);
    }
    let present = sum.present.filter(|present| paper.shown.contains(&present.column));
    let cell = DVec2::new(COLUMN, ROW) * size;
    let marked = present.map(|present| Area { corner: paper.at(present.row, present.column) - cell / 2.0, size: cell });
    if let Some(marked) = marked {
        overlay.fill(marked, opaque(LIT));
    }
    for (row, written) in rows.iter().enumerate() {
        let is_first_kept = row == sum.head.len() && gone > 0;
        if is_first_kept {
            overlay.text(
                paper.at(row, paper.shown.end() + 2),
                0.5,
                Lettering { face: Typeface::Sans, ..serif(size, PALE_INK) },
                "⋮",
            );
        }
        if sum.divisor.is_none() && (written.is_ruled_off || is_first_kept) {
            paper.rule_above(overlay, row, sum.columns.clone());
        } else if written.is_ruled_off && !is_first_kept {
            let taken = rows[row - 1];
            paper.rule_above(overlay, row, taken.column..=taken.top());
        }
        paper.write(overlay, row, written);
    }
    if let Some(divisor) = &sum.divisor {
        paper.rule_above(overlay, 1, sum.columns.clone());
        let is_cut = sum.columns.end() > paper.shown.end();
        let bracket = paper.at(1, paper.shown.end() + 1 + PaperColumn::from(is_cut));
        overlay.text(bracket + DVec2::X * COLUMN * size / 2.0, 1.0, paper.figures(), &format!("{divisor})"));
    }
    marked.map(|marked| DVec2::new(marked.middle().x, marked.corner.y))
}

/// A slip of paper with a remark, for when there is no sum.
pub fn draw_blank(overlay: &mut Overlay, area: Area, unit: f64, remark: &str) {
    let style = serif(21.0 * unit, PALE_INK);
    let lines = style.wrap(remark, area.inset(MARGIN * unit).size.x);
    overlay.fill(Area { size: area.size.with_y((lines.len() + 1) as f64 * style.line()), ..area }, PAPER);
    for (index, line) in lines.iter().enumerate() {
        overlay.text(DVec2::new(area.middle().x, area.corner.y + (index + 1) as f64 * style.line()), 0.5, style, line);
    }
}

fn wheel_of(sum: &WrittenSum, stage: &Stage) -> Option<BodyId> {
    stage.find(Role::Gear(sum.present?.axis), 0)
}

/// Gives the present figure's wheel that figure's colour, and keeps it solid among ghosts.
pub fn light_the_wheel(sum: &WrittenSum, stage: &Stage, filter: &mut ViewFilter) {
    let Some(wheel) = wheel_of(sum, stage) else { return };
    filter.light(wheel, 0, Portion::Whole);
    if let Some(at_work) = &mut filter.at_work {
        at_work.extend(stage.model.bodies[wheel].stack(&stage.plan));
    }
}

/// With a line from the present figure to its wheel, if that is in the picture as it was last drawn.
pub fn draw_tied(
    overlay: &mut Overlay,
    area: Area,
    unit: f64,
    sum: &WrittenSum,
    (stage, pair, lens): (&Stage, &SnapshotPair, &Lens),
) {
    let figure = draw(overlay, area, unit, sum);
    // The dot goes on that side of the wheel, and leaves its figure clear.
    let toward_paper = if area.middle().x < lens.subject.corner.x { -0.6 } else { 0.6 };
    let shown = wheel_of(sum, stage).filter(|&wheel| stage.solid_copies(wheel).any(|cage| cage == 0));
    let pixel = shown
        .and_then(|body| stage.label_point(pair, (NamedPart { body, portion: Portion::Whole }, 0), lens, toward_paper));
    let Some((figure, wheel)) = figure.zip(pixel.filter(|pixel| lens.subject.contains(*pixel))) else { return };
    let ink = opaque(LIT);
    let edge = figure.with_x(if wheel.x < figure.x { area.corner.x } else { area.end().x });
    overlay.line([edge, wheel], 5.0 * unit, TAG);
    overlay.line([figure, edge, wheel], 2.5 * unit, ink);
    for (radius, ink) in [(7.0, TAG), (4.6, ink)] {
        overlay.0.push(OverlayShape::Dot { at: wheel, radius: radius * unit, ink });
    }
}
