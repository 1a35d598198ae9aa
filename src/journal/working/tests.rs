//! The working agrees with pencil and paper, on each mill, unless the wheels do not.

use super::WorkingReader;
use super::sum::{SumRow, WrittenSum};
use crate::MachineOptions;
use crate::input::Source;
use crate::journal::job::{Job, Work};
use crate::journal::seeking::timeline::{StepUnit, Timeline};

const MILLS: [&str; 3] = ["analytical", "plan-25", "examples/three-tables.ron"];

/// As it stands after each cycle of the only operation in a table or a deck.
fn through(machine: &str, faults: &[&str], table: &str) -> Vec<WrittenSum> {
    let faults = faults.iter().map(|fault| fault.parse().unwrap()).collect();
    let machine = MachineOptions { plan: machine.into(), figures: Some(12), faults, ..Default::default() };
    let name = if table.starts_with('N') { "sum.ae" } else { "sum.table" };
    let work = Work::Deck(Source::new(name, table), Default::default());
    let mut timeline = Timeline::new(Job::new(machine, work).mount_for_view().unwrap());
    let mut reader = WorkingReader::default();
    let mut sums = Vec::new();
    while timeline.step() {
        if timeline.is_at(StepUnit::Cycle) {
            sums.extend(reader.sum(&mut timeline, 0));
        }
    }
    sums.dedup();
    sums
}

/// Its figures and its point.
fn text(row: &SumRow) -> String {
    let mut text = row.figures.clone();
    if let Some(units) = row.point {
        text.insert((row.top() - units + 1) as usize, '.');
    }
    text
}

fn texts(rows: &[SumRow]) -> Vec<String> {
    rows.iter().map(|row| format!("{}{}@{}", String::from_iter(row.sign), text(row), row.column)).collect()
}

#[test]
fn a_product_has_a_line_for_each_figure_of_the_multiplier() {
    for mill in MILLS {
        let sums = through(mill, &[], "V1 = 3205\nV2 = 3205\nV1 × V2 → V3");
        let done = sums.last().unwrap();
        assert_eq!(texts(&done.body), ["16025@0", "0@1", "6410@2", "9615@3"], "{mill}");
        assert_eq!(text(done.foot.as_ref().unwrap()), "10272025", "{mill}");
        assert_eq!(done.body[3].note, "3 × 3205");
        let mut marked: Vec<_> = sums.iter().filter_map(|sum| Some(sum.present?.column)).collect();
        marked.dedup();
        assert_eq!(marked, [0, 1, 2, 3], "{mill}");
        assert!(sums[0].body.is_empty() && sums.is_sorted_by_key(|sum| sum.body.len()), "{mill}");
    }
}

#[test]
fn a_quotient_is_found_by_bringing_down_and_taking_away() {
    for mill in MILLS {
        let done = through(mill, &[], "V1 = 71493\nV2 = 35\nV1 ÷ V2 → V3").pop().unwrap();
        assert_eq!(texts(&done.head), ["2042@0", "71493@0"], "{mill}");
        assert_eq!(texts(&done.body), ["−70@3", "149@1", "−140@1", "93@0", "−70@0", "23@0"], "{mill}");
    }
}

#[test]
fn decimals_are_written_without_the_noughts_that_the_wheels_carry() {
    for mill in MILLS {
        let done = through(mill, &[], "places 7\nV1 = -9\nV2 = 7\nV1 ÷ V2 → V3").pop().unwrap();
        assert_eq!((&done.heading[..], done.divisor.as_deref()), ("−9 ÷ 7", Some("7")));
        assert_eq!(texts(&done.head), ["1.2857142@0", "9.0000000@0"], "{mill}");
        assert_eq!(texts(&done.body[..4]), ["−7@7", "20@6", "−14@6", "60@5"], "{mill}");

        let done = through(mill, &[], "places 5\nV1 = 0.25\nV2 = 0.25\nV1 × V2 → V3").pop().unwrap();
        assert_eq!(texts(&done.head), ["0.25@0", "×0.25@0"], "{mill}");
        assert_eq!(texts(&done.body), ["125@0", "50@1"], "{mill}");
        assert_eq!(text(&done.foot.unwrap()), "0.0625");
    }
}

#[test]
fn a_guess_that_is_one_too_many_is_seen_to_be_mended() {
    let sums = through("plan-25", &[], "V1 = 591\nV2 = 199\nV1 ÷ V2 → V3");
    let too_many = sums.iter().position(|sum| texts(&sum.body) == ["−597@0", "−6@0"]).unwrap();
    assert_eq!(sums[too_many].head[0].figures, "3");
    assert_eq!(texts(&sums[too_many + 1].body), ["−398@0", "193@0"]);
    assert_eq!(sums[too_many + 1].head[0].figures, "2");
}

#[test]
fn a_broken_carriage_writes_a_wrong_line() {
    let table = "V1 = 77\nV2 = 77\nV1 × V2 → V3";
    let sound = through("analytical", &[], table).pop().unwrap();
    let broken = through("analytical", &["part:carry sector of tail, cage 2"], table).pop().unwrap();
    assert_eq!(texts(&sound.body), ["539@0", "539@1"]);
    assert_eq!(texts(&broken.body)[0], "39@0");
}

#[test]
fn a_sum_has_no_working_and_a_division_by_nought_has_no_lines() {
    for mill in MILLS {
        assert!(through(mill, &[], "V1 = 5\nV2 = 7\nV1 + V2 → V3").is_empty());
        let done = through(mill, &[], "N1 5\nN2 0\n/\nL1\nL2\nS3'").pop().unwrap();
        assert_eq!((&done.doing[..], done.body.len()), ("the quotient would not fit", 0), "{mill}");
    }
}
