//! Setting out a long division. Each line is what the remainder's wheels lost for one figure of the quotient.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::readings::{LineReadings, OperationReadings};
use super::sum::{PaperColumn, PresentFigure, SumRow, WrittenSum, brief, idle_noughts, shortened};
use crate::exact::powers::ten_to;

/// One figure of the quotient, as far as it has come.
struct DivisionStep {
    column: PaperColumn,
    figure: u8,
    /// The remainder with the next figure brought down, and what has been taken from it.
    tried: BigInt,
    taken: BigInt,
}

impl DivisionStep {
    fn of(line: &LineReadings, column: PaperColumn, noughts: usize, now: u64) -> Self {
        let unit = ten_to(line.scale + noughts);
        let reading = line.by(now);
        let tried = &line.first().total / &unit;
        let taken = (&line.first().total - &reading.total) / &unit;
        Self { column, figure: reading.figure, tried, taken }
    }

    fn left(&self) -> BigInt {
        &self.tried - &self.taken
    }
}

pub fn set_out(readings: &OperationReadings, now: u64) -> WrittenSum {
    let [dividend, divisor] = &readings.operands;
    // As on paper, the divisor is made whole, and the dividend's point moves with its own.
    let noughts = idle_noughts(divisor);
    let units = dividend.places as PaperColumn - divisor.places as PaperColumn;
    let whole_divisor = divisor.wheels.to_integer().abs() / ten_to(noughts);
    let under = SumRow::of(&(dividend.wheels.to_integer().abs() / ten_to(noughts)), 0).with_point(units);

    let is_too_great = readings.end.is_some_and(|(_, has_run_up)| has_run_up);
    let lines = if is_too_great { &[] } else { &readings.lines[..] };
    let leading = lines.iter().take_while(|line| line.last().figure == 0).count();
    let begun = readings.begun_by(now).min(lines.len());
    let step = |index: usize| DivisionStep::of(&lines[index], (lines.len() - 1 - index) as PaperColumn, noughts, now);
    let steps: Vec<DivisionStep> = (leading..begun).map(step).collect();
    let is_done = readings.is_done_by(now);
    let live = steps.last().filter(|_| !is_done);

    let figures = steps.iter().map(|step| char::from(b'0' + step.figure)).collect();
    let column = steps.last().map_or(0, |step| step.column);
    let mut quotient = SumRow { figures, column, ..SumRow::default() };
    if !steps.is_empty() || (is_done && !is_too_great) {
        quotient = quotient.with_point(units.max(0));
    }
    let doing = match live {
        _ if is_done && is_too_great => "the quotient would not fit".into(),
        _ if is_done => "done".into(),
        None if begun == 0 => "making ready".into(),
        None => "looking for the first figure".into(),
        Some(step) if step.left().is_negative() => "too much was taken, so some goes back".into(),
        Some(step) if step.taken.is_zero() => {
            format!("how many {}s in {}?", shortened(&whole_divisor.to_string()), shortened(&step.tried.to_string()))
        }
        Some(step) => format!("that leaves {}", shortened(&step.left().to_string())),
    };
    WrittenSum {
        heading: format!("{} ÷ {}", brief(dividend), brief(divisor)),
        doing,
        columns: 0..=under.top(),
        present: live.map(|step| PresentFigure { row: 0, column: step.column, axis: lines[begun - 1].axis }),
        body: rows(&steps, &whole_divisor, live.is_some()),
        head: [quotient, under],
        divisor: Some(shortened(&whole_divisor.to_string())),
        foot: None,
    }
}

fn rows(steps: &[DivisionStep], divisor: &BigInt, is_last_live: bool) -> Vec<SumRow> {
    let mut rows: Vec<SumRow> = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        let is_live = is_last_live && index + 1 == steps.len();
        // The next figure is brought down beside the last remainder.
        if let Some(remainder) = rows.last_mut().filter(|_| !step.tried.is_zero()) {
            *remainder = SumRow { is_ruled_off: true, is_live, ..SumRow::of(&step.tried, step.column) };
        }
        if step.taken.is_zero() {
            continue;
        }
        let is_a_multiple = !divisor.is_zero() && (&step.taken % divisor).is_zero();
        let note = match is_a_multiple {
            true => format!("{} × {}", &step.taken / divisor, shortened(&divisor.to_string())),
            false => String::new(),
        };
        rows.push(SumRow { is_live, note, ..SumRow::of(&-&step.taken, step.column) });
        rows.push(SumRow { is_live, is_ruled_off: true, ..SumRow::of(&step.left(), step.column) });
    }
    rows
}
