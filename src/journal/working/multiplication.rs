//! Setting out a long multiplication. Each line is what the product's wheels gained for one figure of the multiplier.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::readings::OperationReadings;
use super::sum::{PaperColumn, PresentFigure, SumRow, WrittenSum, brief, idle_noughts, shortened};
use crate::exact::powers::ten_to;
use crate::journal::value::Value;

pub fn set_out(readings: &OperationReadings, now: u64) -> WrittenSum {
    let [first, second] = &readings.operands;
    let takes_the_first = first.wheels.to_integer().abs() == readings.multiplier;
    let [multiplier, multiplicand] = if takes_the_first { [first, second] } else { [second, first] };
    let skipped = idle_noughts(multiplier);
    let dropped = skipped + idle_noughts(multiplicand);
    let units = (first.places + second.places - dropped) as PaperColumn;
    // A figure that a fault has left among the noughts is kept.
    let row_of = |number: &BigInt, noughts: usize| {
        let kept = (0..=noughts).rfind(|&count| (number % ten_to(count)).is_zero()).unwrap_or(0);
        SumRow::of(&(number / ten_to(kept)), kept as PaperColumn - dropped as PaperColumn)
    };
    let head = [operand(multiplicand), SumRow { sign: Some('×'), ..operand(multiplier) }];

    let begun = readings.begun_by(now);
    let is_done = readings.is_done_by(now);
    let mut body = Vec::new();
    let mut present = None;
    for (place, line) in readings.lines[..begun].iter().enumerate().skip(skipped) {
        let gain = &line.by(now).total - &line.first().total;
        let is_live = place + 1 == begun && !is_done;
        let mut row = row_of(&gain, place + dropped - skipped);
        if is_live && gain.is_zero() {
            row.figures.clear();
        }
        let note = format!("{} × {}", line.first().figure, shortened(head[0].figures.trim_start_matches('0')));
        body.push(SumRow { is_live, is_ruled_off: body.is_empty(), note, ..row });
        if is_live {
            present = Some(PresentFigure { row: 1, column: (place - skipped) as PaperColumn, axis: line.axis });
        }
    }
    let total = readings.lines[..begun].last().map_or(BigInt::ZERO, |line| line.by(now).total.clone());
    let note = if is_done { "product" } else { "so far" }.into();
    let foot = SumRow { is_ruled_off: true, note, ..row_of(&total, dropped).with_point(units) };
    let whole = readings.lines.last().map(|line| row_of(&line.last().total, dropped).top());
    let top = whole.unwrap_or(0).max(units).max(head[0].top()).max(head[1].top());
    let doing = match present {
        _ if is_done => "done",
        Some(_) => "adding the multiplicand, times this figure",
        None if begun == 0 => "making ready",
        None => "stepping past the noughts",
    };
    WrittenSum {
        heading: format!("{} × {}", brief(first), brief(second)),
        doing: doing.into(),
        columns: 0..=top,
        head,
        divisor: None,
        body,
        foot: Some(foot),
        present,
    }
}

fn operand(value: &Value) -> SumRow {
    let noughts = idle_noughts(value);
    let number = value.wheels.to_integer().abs() / ten_to(noughts);
    SumRow::of(&number, 0).with_point((value.places - noughts) as PaperColumn)
}
