//! Claims about the machine.

mod control;
mod host;
mod parts_out;
mod tables;

use std::sync::Mutex;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::event::{Event, Outcome};
use super::{Axis, Engine, Inspect};
use crate::journal::verify::Verifier;
use crate::plan::CarriageKind::{self, Anticipating, Sequential};
use crate::plan::StackId;
use crate::plan::drive::Stroke;
use crate::{Deck, DeckOptions, Machine, MachineOptions};

pub fn seeded(cases: u32) -> TestRunner {
    let cases = cases.div_ceil(stride() as u32);
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

/// A long sweep tries one of so many cases. That is all of them, unless `tools/test core` asks for a sample.
pub fn stride() -> usize {
    std::env::var("BABBAGE_STRIDE").map_or(1, |stride| stride.parse().expect("a whole number"))
}

/// A machine to try sums on.
#[derive(Clone, Debug)]
pub struct Bench(pub MachineOptions);

pub struct Run {
    pub engine: Engine,
    pub paper: String,
    events: Vec<(u64, Event)>,
    pub mismatch: Option<String>,
}

impl Bench {
    pub fn new(carriage: CarriageKind, figures: usize) -> Self {
        Self(MachineOptions {
            figures: Some(figures),
            columns: Some(6),
            carriage: Some(carriage),
            ..MachineOptions::default()
        })
    }

    pub fn without(mut self, fault: &str) -> Self {
        self.0.faults.push(fault.parse().unwrap());
        self
    }

    pub fn mount(&self, cards: &str) -> Engine {
        static MACHINES: Mutex<Vec<(MachineOptions, Machine)>> = Mutex::new(Vec::new());

        // Laying out the plan would take most of the time of a property test.
        let known = MACHINES.lock().unwrap().iter().find(|(options, _)| *options == self.0).cloned();
        let (_, machine) = known.unwrap_or_else(|| {
            let built = (self.0.clone(), Machine::new(&self.0).unwrap());
            MACHINES.lock().unwrap().push(built.clone());
            built
        });
        Engine::new(&machine, Deck::parse("test", cards, machine.size(), &DeckOptions::default()).unwrap())
    }

    pub fn run(&self, cards: &str) -> Run {
        let mut engine = self.mount(cards);
        engine.record_in_detail();
        let mut verifier = Verifier::new(&engine);
        let mut paper = String::new();
        let mut events = Vec::new();
        let mut mismatch = None;
        while engine.ticks() < 2_000_000 && engine.tick() {
            for event in engine.events() {
                mismatch = mismatch.or_else(|| verifier.follow(&engine, event).err());
                match event {
                    Event::Printed(text) => paper += text,
                    Event::CardDone(_) => {}
                    _ => events.push((engine.ticks(), event.clone())),
                }
            }
        }
        Run { engine, paper, events, mismatch }
    }

    pub fn sum(&self, first: &str, operation: char, second: &str) -> Run {
        let axis = if operation == '/' { "'" } else { "" };
        self.run(&format!("N1 {first}\nN2 {second}\n{operation}\nL1\nL2\nS3{axis}\nP"))
    }
}

impl Run {
    fn figures(&self) -> &str {
        self.paper.trim()
    }

    fn ticks_in_which_a_carry_was_made(&self) -> usize {
        let carries = self.events.iter().filter(|(_, event)| matches!(event, Event::Carry { .. }));
        carries.map(|(tick, _)| tick).collect::<std::collections::BTreeSet<_>>().len()
    }

    fn jam(&self) -> &str {
        match self.engine.outcome() {
            Some(Outcome::Jammed(text)) => text,
            other => panic!("it did not jam: {other:?}"),
        }
    }
}

/// Runs of 9s and 0s are where carries go wrong.
fn operand(figures: usize) -> impl Strategy<Value = String> {
    let figure = prop_oneof![3 => Just('9'), 3 => Just('0'), 1 => Just('1'), 3 => proptest::char::range('0', '9')];
    let length = prop_oneof![Just(figures), 1..=figures];
    let digits = length.prop_flat_map(move |length| proptest::collection::vec(figure.clone(), length));
    (any::<bool>(), digits)
        .prop_map(|(minus, digits)| format!("{}{}", if minus { "-" } else { "" }, String::from_iter(digits)))
}

fn any_card() -> impl Strategy<Value = String> {
    let column = || prop_oneof![Just("0"), Just("1"), Just("2"), Just("K")];
    prop_oneof![
        3 => (0..3, operand(5)).prop_map(|(column, value)| format!("N{column} {value}")),
        2 => proptest::sample::select(&["+", "-", "*", "/", "K1", "CF?1"][..]).prop_map(String::from),
        8 => (proptest::sample::select(&["L", "L", "L", "Z", "S"][..]), column(), proptest::bool::weighted(0.25))
            .prop_map(|(kind, column, primed)| format!("{kind}{column}{}", if primed { "'" } else { "" })),
        2 => (any::<bool>(), 0..=10).prop_map(|(up, places)| format!("{}{places}", if up { '<' } else { '>' })),
    ]
}

#[test]
fn every_operation_agrees_with_exact_arithmetic() {
    for (carriage, figures) in
        [Anticipating, Sequential].into_iter().flat_map(|kind| [4, 7, 25, 50].map(|figures| (kind, figures)))
    {
        let bench = Bench::new(carriage, figures);
        let sums = (operand(figures), operand(figures), operand(figures), 0..=2 * figures);
        let tried = seeded(if figures > 10 { 12 } else { 120 }).run(&sums, |(a, b, high, step)| {
            let each =
                ["+\nL1\nL2", "-\nL1\nL2", "*\nL1\nL2", "/\nL1\nL2", "L1\nL3'\nL2", "L2\nL1'\nL3"].join("\nS4\nS5'\n");
            let run = bench.run(&format!("N1 {a}\nN2 {b}\nN3 {high}\n{each}\nL1\n<{step}\nL2\n*\nL1\nL3\n>{step}"));
            prop_assert_eq!((run.mismatch, run.engine.outcome()), (None, Some(&Outcome::Finished)));
            Ok(())
        });
        tried.unwrap_or_else(|failure| panic!("{carriage:?}, {figures} figures: {failure}"));
    }
}

#[test]
fn cards_in_any_order_agree_with_exact_arithmetic() {
    let decks = (proptest::collection::vec(any_card(), 40), prop_oneof![Just(Anticipating), Just(Sequential)]);
    let tried = seeded(200).run(&decks, |(cards, carriage)| {
        let run = Bench::new(carriage, 5).run(&(cards.join("\n") + "\nP"));
        prop_assert_eq!((run.mismatch, run.engine.outcome()), (None, Some(&Outcome::Finished)));
        Ok(())
    });
    tried.unwrap();
}

#[test]
fn a_row_of_nines_is_carried_in_one_tick() {
    let sum = Bench::new(Anticipating, 12).sum("99999999999", '+', "1");
    assert_eq!(sum.figures(), "100000000000");
    assert_eq!(sum.ticks_in_which_a_carry_was_made(), 1);
}

#[test]
fn forty_nine_nines_cost_the_wires_nothing_and_the_arms_a_tick_each() {
    let ticks = |carriage, first: &str| Bench::new(carriage, 50).sum(first, '+', "1").engine.ticks();
    let nines = "9".repeat(49);
    assert_eq!(ticks(Anticipating, &nines), ticks(Anticipating, "1"));
    assert_eq!(ticks(Sequential, "1"), ticks(Anticipating, "1"));
    assert_eq!(ticks(Sequential, &nines), ticks(Sequential, "1") + 48);
    assert_eq!(Bench::new(Sequential, 50).sum(&nines, '+', "1").ticks_in_which_a_carry_was_made(), 49);
}

#[test]
fn a_cycle_is_fifteen_units_or_twenty_with_the_carriage() {
    let bench = Bench::new(Anticipating, 12);
    assert_eq!([bench.run("+").engine.ticks(), bench.run("K+").engine.ticks()], [15, 20]);
}

#[test]
fn a_missing_part_spoils_the_sum_as_the_metal_would() {
    let table = [
        ("9999", "1", "warning:3", Anticipating, "10000"),
        ("9999", "1", "warning:3", Sequential, "0"),
        ("5000", "5000", "warning:3", Anticipating, "0"),
        ("5000", "5000", "warning:3", Sequential, "0"),
        ("9999", "1", "wire:2", Anticipating, "9000"),
    ];
    for (first, second, fault, carriage, expected) in table {
        assert_eq!(
            Bench::new(carriage, 50).without(fault).sum(first, '+', second).figures(),
            expected,
            "{fault} {carriage:?}"
        );
    }
    let refused = Machine::new(&Bench::new(Sequential, 50).without("wire:2").0).unwrap_err();
    assert!(refused.to_string().contains("no such part"));
}

#[test]
fn a_missing_lever_spoils_a_product_and_a_quotient() {
    for carriage in [Anticipating, Sequential] {
        let faulty = Bench::new(carriage, 12).without("warning:3");
        // Each time that 5000 + 5000 should carry, ten thousand is lost.
        assert_eq!(faulty.sum("5000", '*', "3").figures(), "5000");
        // With no borrow from the units, 60 goes down by 17 as 53, 46, 39, 22, 15, 8.
        assert_eq!(Bench::new(carriage, 12).sum("60", '/', "17").figures(), "3");
        assert_eq!(Bench::new(carriage, 12).without("warning:tail:0").sum("60", '/', "17").figures(), "6");
        // Here the remainder never falls at all, so the barrel gives up.
        let endless = faulty.sum("30000", '/', "7000");
        assert_eq!((endless.figures(), endless.engine.outcome()), ("0", Some(&Outcome::Finished)));
    }
}

#[test]
fn a_missing_stud_loses_what_it_would_have_geared() {
    let product = |bench: Bench| bench.sum("111", '*', "21").paper;
    assert_eq!(product(Bench::new(Anticipating, 12)), "2331\n");
    assert_eq!(product(Bench::new(Anticipating, 12).without("stud:one left:gear tail reverse")), "2220\n");
}

#[test]
fn a_drive_on_a_locked_wheel_jams_and_names_the_parts() {
    let run = Bench::new(Anticipating, 12).without("stuck:V1").run("N1 70");
    assert_eq!(run.jam(), "jammed at tick 21: V1 in cage 1 and V1 pinions in cage 1: driven while locked");
}

#[test]
fn two_drives_that_disagree_jam() {
    let text = crate::input::AssetKind::Plans.get("analytical").unwrap().text;
    let both =
        text.replace(r#"gear: ["tail level"], then: [Go("next figure")]"#, r#"gear: ["tail direct", "tail reverse"]"#);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, both).unwrap();
    let run = Bench(MachineOptions { plan: file.path().into(), ..Bench::new(Anticipating, 12).0 }).sum("5", '*', "5");
    assert!(run.jam().ends_with("driven both ways at once"), "{}", run.jam());
}

#[test]
fn no_gear_moves_more_than_a_tooth_in_a_tick_or_while_it_is_locked() {
    let mut engine = Bench::new(Sequential, 6).mount("N1 -987\nN2 65\n*\nL1\nL2\n>1\nS3\n/\nL3\n<2\nL2");
    let plan = engine.plan().clone();
    let mut before = engine.snapshot();
    let mut moves = 0;
    while engine.tick() {
        let after = engine.snapshot();
        for (id, stack) in plan.floor.stacks.iter_enumerated() {
            for cage in stack.cages.clone().filter(|&cage| before.tooth(id, cage) != after.tooth(id, cage)) {
                let moved = before.tooth(id, cage).abs_diff(after.tooth(id, cage));
                assert!(moved == 1 || moved == stack.teeth - 1);
                assert!(
                    !after.all::<Axis>()[id].is_locked()
                        && matches!(after.status().stroke, Stroke::Turn(_) | Stroke::Carry)
                );
                moves += 1;
            }
        }
        before = after;
    }
    assert!(moves > 1000);
}

#[test]
fn with_the_locks_in_the_engine_is_right_or_jammed_and_without_them_wrong() {
    let run = |play: f64, seed: u64, locks: bool| {
        let bench = Bench(MachineOptions { play, seed, ..Bench::new(Anticipating, 8).0 });
        (if locks { bench } else { bench.without("locks") }).sum("4096", '*', "203")
    };
    let mut right = 0;
    let mut jammed = 0;
    for (seed, play) in (0..30).flat_map(|seed| [0.01, 0.07, 0.09, 0.12, 0.45, 0.499].map(|play| (seed, play))) {
        let run = run(play, seed, true);
        let finished = run.engine.outcome() == Some(&Outcome::Finished);
        assert!(
            run.mismatch.is_none() && (if finished { run.figures() == "831488" } else { run.jam().contains("lock") })
        );
        assert!((play > 0.01 || finished) && (play < 0.45 || !finished));
        right += usize::from(finished);
        jammed += usize::from(!finished);
    }
    assert!(right > 30 && jammed > 60, "{right} right, {jammed} jammed");
    let silently_wrong =
        |seed: &u64| Some(run(0.2, *seed, false)).is_some_and(|run| !run.paper.is_empty() && run.figures() != "831488");
    assert!((0..20).filter(silently_wrong).count() > 10);
}

#[test]
fn the_same_seed_gives_the_same_state_at_every_tick() {
    let bench = |seed| {
        Bench(MachineOptions { play: 0.03, seed, ..Bench::new(Sequential, 6).0 }).mount("N1 987\nN2 65\n/\nL1\nL2")
    };
    let mut engines = [bench(1), bench(1), bench(2)];
    let mut differed = false;
    while engines.iter_mut().all(Engine::tick) {
        let [one, same, other] = engines.each_ref().map(Engine::snapshot);
        assert!(one == same);
        differed |= one.slack(StackId(0), 0) != other.slack(StackId(0), 0);
    }
    assert!(differed);
}

fn torques(cards: &str) -> Vec<(Stroke, f64)> {
    let mut engine = Bench::new(Anticipating, 12).mount(cards);
    engine.measure_load();
    std::iter::from_fn(|| engine.tick().then(|| (engine.status().stroke, engine.load().torque))).collect()
}

#[test]
fn the_load_of_lifting_a_column_of_pinions_is_their_weight() {
    // Each of 13 pinions is two rings, 0.8 in pitch radius and 0.3 deep on a 0.13 bore, and a sleeve
    // of radius 0.27, 1.4 long. They are of gun metal, and rise 0.44 while the shaft turns 18 degrees.
    let cubic_inches = std::f64::consts::PI * (2.0 * 0.3 * (0.8 * 0.8 - 0.13 * 0.13) + 1.4 * 0.27 * 0.27);
    let by_hand = 13.0 * cubic_inches * 0.0254_f64.powi(3) * 8700.0 * 9.81 * 0.44 * 0.0254 / 18_f64.to_radians();
    let lifts: Vec<f64> =
        torques("N1 0").into_iter().filter(|tick| tick.0 == Stroke::Gear).map(|tick| tick.1).collect();
    assert!(lifts[0] == 0.0 && (lifts[1] / by_hand - 1.0).abs() < 0.002, "{lifts:?} against {by_hand}");
}

#[test]
fn a_long_carry_loads_the_shaft_more_than_none() {
    let carrying = |second: &str| {
        let ticks = torques(&format!("N1 99999999998\nN2 {second}\n+\nL1\nL2"));
        ticks.into_iter().filter(|tick| matches!(tick.0, Stroke::Lift | Stroke::Carry)).map(|tick| tick.1).sum::<f64>()
    };
    assert!(carrying("2") > 2.0 * carrying("1"));
}
