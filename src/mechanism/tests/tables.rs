//! Claims about the plan of 1840.

use std::cell::RefCell;
use std::collections::HashSet;

use proptest::prelude::*;

use super::control::Unused;
use super::{Bench, any_card, operand, seeded, stride};
use crate::input::Source;
use crate::mechanism::{Engine, Inspect, Outcome};
use crate::plan::CarriageKind::{self, Anticipating, Sequential};
use crate::plan::MachineOptions;
use crate::plan::drive::Stroke;

pub(super) fn bench(carriage: CarriageKind, figures: usize) -> Bench {
    Bench(MachineOptions { plan: "plan-25".into(), ..Bench::new(carriage, figures).0 })
}

/// Each operation, on single and double numbers, with steps between.
fn every_operation([a, b, high]: [&str; 3], step: usize) -> String {
    let each = ["+\nL1\nL2", "-\nL1\nL2", "*\nL1\nL2", "/\nL1\nL2", "L1\nL3'\nL2"].join("\nS4\nS5'\n");
    let steps = format!("L1\nL3'\n<{step}\nL2\n>{}\nL1\n<{}\nL3\n>{step}\n*\nL1\nL3\n>{step}", step / 3, step / 2);
    format!("N1 {a}\nN2 {b}\nN3 {high}\nL1\nL2\n{each}\n{steps}\nK1\nK+")
}

/// What some axes show after each cycle whose vertical has these words in its label.
fn shown_after(mut engine: Engine, words: &str, axes: &[&str]) -> Vec<String> {
    let plan = engine.plan().clone();
    let mut shown = Vec::new();
    while engine.tick() {
        let is_wanted = engine.vertical().is_some_and(|place| plan.vertical(place).label.contains(words));
        if is_wanted && engine.status().stroke == Stroke::Lock {
            let read = |name: &&str| engine.read(plan.floor.find(name).unwrap()).to_string();
            shown.push(axes.iter().map(read).collect::<Vec<_>>().join(" "));
        }
    }
    shown
}

#[test]
fn every_operation_agrees_with_exact_arithmetic() {
    let sizes = [(Anticipating, 4), (Sequential, 4), (Anticipating, 12), (Sequential, 40), (Anticipating, 50)];
    for (carriage, figures) in sizes {
        let bench = bench(carriage, figures);
        let sums = (operand(figures), operand(figures), operand(figures), 0..=2 * figures);
        let tried = seeded(if figures > 12 { 6 } else { 30 }).run(&sums, |(a, b, high, step)| {
            let run = bench.run(&every_operation([&a, &b, &high], step));
            prop_assert_eq!((run.mismatch, run.engine.outcome()), (None, Some(&Outcome::Finished)));
            Ok(())
        });
        tried.unwrap_or_else(|failure| panic!("{carriage:?}, {figures} figures: {failure}"));
    }
}

#[test]
fn nines_powers_of_ten_and_noughts_agree_in_every_sign() {
    for figures in [4, 12, 40, 50].into_iter().step_by(stride()) {
        let bench = bench(Anticipating, figures);
        let nines = "9".repeat(figures);
        let power = format!("1{}", "0".repeat(figures - 1));
        let numbers = [&nines, &format!("-{nines}"), &power, &format!("-{power}"), "1", "-1", "0"];
        let mut cards: String = (0..).zip(numbers).map(|(column, number)| format!("N{column} {number}\n")).collect();
        for operation in ['+', '-', '*', '/'] {
            for pair in 0..numbers.len().pow(2) {
                cards += &format!("{operation}\nL{}\nL{}\n", pair / numbers.len(), pair % numbers.len());
            }
        }
        let run = Bench(MachineOptions { columns: Some(numbers.len()), ..bench.0 }).run(&cards);
        assert_eq!((run.mismatch, run.engine.outcome()), (None, Some(&Outcome::Finished)), "{figures} figures");
    }
}

#[test]
fn cards_in_any_order_agree_with_exact_arithmetic() {
    let tried = seeded(100).run(&proptest::collection::vec(any_card(), 40), |cards| {
        let run = bench(Anticipating, 5).run(&(cards.join("\n") + "\nP"));
        prop_assert_eq!((run.mismatch, run.engine.outcome()), (None, Some(&Outcome::Finished)));
        Ok(())
    });
    tried.unwrap();
}

#[test]
fn his_own_product_passes_through_his_totals() {
    let engine = bench(Anticipating, 12).mount("N1 132\nN2 325\n*\nL1\nL2");
    assert_eq!(shown_after(engine, "times", &["tail"]), ["650", "10400", "42900"]);
}

#[test]
fn what_a_ring_brings_round_goes_to_the_head() {
    let cards = "N1 4560\nN2 7890\n*\nL1\nL2";
    let rings = shown_after(bench(Anticipating, 4).mount(cards), "times", &["T4", "upper T4"]);
    assert_eq!(rings, ["0 15603", "56031 0", "0 60315", "3156 0"]);
    let totals = shown_after(bench(Anticipating, 4).mount(cards), "times", &["head", "tail"]);
    assert_eq!(totals, ["0 0", "4 73400", "44 18400", "359 78400"]);
}

#[test]
fn a_guess_that_is_one_too_many_is_mended() {
    let cards = "N1 9600\nN2 325\n/\nL1\nL2";
    let after = |words, axes: &[&str]| shown_after(bench(Anticipating, 4).mount(cards), words, axes);
    assert_eq!(after("multiple 9", &["pairs"]), ["29026022019016013009006002"]);
    assert_eq!(after("3 from head", &["guess", "head"]), ["3 99850"]);
    assert_eq!(after("add back", &["guess", "head"]), ["2 3100"]);
    assert_eq!(after("9 from tail", &["guess", "tail"]), ["9 1750"]);
}

#[test]
fn without_a_wheel_of_t7_only_the_products_that_use_t7_are_wrong() {
    let spoiled = bench(Anticipating, 12).without("part:wheel of T7, cage 2");
    for multiplier in (0..=99_u64).step_by(stride()) {
        let is_right = spoiled.sum(&multiplier.to_string(), '*', "4321").figures() == (multiplier * 4321).to_string();
        assert_eq!(is_right, !multiplier.to_string().contains('7'), "{multiplier}");
    }
}

#[test]
fn each_new_part_can_be_taken_out_and_does_what_the_metal_would() {
    let without = |part: &str, first, operation, second| {
        let run = bench(Anticipating, 4)
            .without(&format!("part:{part}"))
            .run(&format!("N1 {first}\nN2 {second}\n{operation}\nL1\nL2\nS3'\nP\nS3\nP"));
        run.paper.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    // Soundly 7890 × 4560 is 3597 8400: the sum of 473400, 3945000 and 31560000.
    let products = [
        ("shaft of T5", "3203 3400"),
        ("fingers of upper T6, cage 4", "3590 8400"),
        // The figures that come round the top of T4 are lost.
        ("T4 ring shaft", "447 8400"),
        // Only what falls in the tail's cages is added.
        ("spiral of head split", "17 8400"),
        ("pawl of spiral of head split", "17 8400"),
        ("detent of spiral of head split", "17 8400"),
        ("wheel of top figure", "3590 8400"),
    ];
    for (part, printed) in products {
        assert_eq!(without(part, "4560", '*', "7890"), printed, "{part}");
    }
    // Soundly 9600 ÷ 325 is 29, and 175 over.
    let quotients = [
        // The 9 is counted as 1 + 3 + 3.
        ("sector of count 2", "27 175"),
        // The guess stays at 3, though the divisor has been added back.
        ("pawl of guess", "39 175"),
        // The ninth pair's borrow never reaches its third wheel, so no guess is more than 8.
        ("fixed wire of pairs, cage 25", "28 500"),
    ];
    for (part, printed) in quotients {
        assert_eq!(without(part, "9600", '/', "325"), printed, "{part}");
    }
}

#[test]
fn every_vertical_and_every_selector_arm_is_used_by_some_deck() {
    let bench = bench(Anticipating, 4);
    let unused = RefCell::new(Unused::of(bench.mount("").plan()));
    let watch = |cards: &str| unused.borrow_mut().watch(bench.mount(cards), u64::MAX);
    let mut chance = fastrand::Rng::with_seed(1840);
    let mut number = || {
        let figures = chance.u32(0..=4);
        let power = 10_i32.pow(chance.u32(0..4));
        let size = [chance.i32(0..10_i32.pow(figures)), power * chance.i32(1..10)][usize::from(chance.u8(..4) == 0)];
        (if chance.bool() { -size } else { size }).to_string()
    };
    for step in (0..=8).cycle().take(200) {
        watch(&every_operation([&number(), &number(), &number()], step));
        if unused.borrow().0.is_empty() {
            break;
        }
    }
    assert_eq!(unused.into_inner().0, HashSet::new());
}

#[test]
#[cfg(feature = "viewer")]
fn the_cause_of_a_split_pinion_goes_by_its_spiral() {
    use crate::journal::explaining::causes;
    use crate::plan::Role;
    let mut engine = bench(Anticipating, 4).mount("N1 4560\nN2 7890\n*\nL1\nL2");
    let plan = engine.plan().clone();
    let is_there = |engine: &Engine| engine.vertical().is_some_and(|place| plan.vertical(place).label == "times 5");
    while !(is_there(&engine) && engine.status().stroke == Stroke::Unlock) {
        assert!(engine.tick());
    }
    let pinions = Role::Gear(plan.floor.find("head split pinions").unwrap());
    let names = |cage| -> Vec<String> {
        causes::chain(&plan, &engine.snapshot(), pinions, cage).iter().map(|link| link.0.noun(&plan)).collect()
    };
    assert!(
        names(1).ends_with(&["lifter of head split", "spiral of head split", "head split pinions"].map(String::from))
    );
    // It has been turned twice, and so has no shelf under the third cage.
    assert_eq!(names(2), [""; 0]);
}

#[test]
fn a_mill_with_three_tables_is_only_another_plan() {
    let mut options = Bench::new(Anticipating, 6).0;
    options.hold_plan(Source::new("three-tables", include_str!("../../../examples/three-tables.ron")));
    let tried = seeded(20).run(&(operand(6), operand(6)), |(a, b)| {
        let run = Bench(options.clone()).sum(&a, '*', &b);
        prop_assert_eq!((run.mismatch, run.engine.outcome()), (None, Some(&Outcome::Finished)));
        Ok(())
    });
    tried.unwrap();
}
