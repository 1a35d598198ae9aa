//! Claims about the control: the holes are the program, and every part between them and the wheels is needed.

use std::collections::HashSet;

use proptest::prelude::*;

use super::{Bench, any_card, operand, seeded, stride};
use crate::Fault;
use crate::deck::holes::{Pasteboard, code, text};
use crate::deck::{CardId, Chain, Deck, DeckOptions};
use crate::exact::TableSpec;
use crate::input::Source;
use crate::journal::job::{Job, Work};
use crate::mechanism::control::arms::SelectorArm;
use crate::mechanism::event::Event;
use crate::mechanism::{Engine, Inspect, Outcome};
use crate::plan::CarriageKind::{Anticipating, Sequential};
use crate::plan::barrels::Feeler;
use crate::plan::drive::TICKS_A_TURN;
use crate::plan::{ArmId, JointAxis, Machine, MachineOptions, Plan, Role, SectorId, StackId};

/// Multiplies 99 by 3, 2 and 1 in a cycle, storing by the column counter.
const CYCLE: &str = "N1 99\nN2 3\nN3 1\nK4\n(?\n*\nL1\nL2\nSK\nP\n-\nL2\nL3\nS2\nL0\nL2\n)\nB";
const PATIENCE: u64 = 6000;

/// The paper, the store, the time taken, and how it ended.
fn results(mut engine: Engine) -> (String, Vec<String>, u64, Option<Outcome>) {
    let paper = engine.run(PATIENCE);
    let store = (0..6).map(|column| engine.column(column).unwrap().to_string()).collect();
    (paper, store, engine.ticks(), engine.outcome().cloned())
}

#[test]
fn the_run_goes_wrong_without_one_of_each_kind_of_control_part() {
    let bench = || Bench::new(Sequential, 6);
    let sound = results(bench().mount(CYCLE));
    assert_eq!((&*sound.0, &sound.3), ("297\n198\n99\n", &Some(Outcome::Finished)));
    let parts = [
        "needle:variable:1:5",
        "latch:number",
        "latch:jump",
        "counter:variable:0",
        "selector:hundreds:0",
        "selector:tens:0",
        "selector:units:4",
        "key:V4",
        "rod:add tail",
        "catch:gear egress",
        "feeler:up multiply",
        "arm:next figure:3",
        "sector:multiplication:4",
        "type:printer:1",
    ];
    let cams = crate::plan::drive::Cam::ALL.map(|cam| format!("cam:{}", cam.name()));
    let clutches = crate::plan::drive::Camshaft::ALL.map(|shaft| format!("clutch:{}", shaft.name()));
    for fault in parts.map(String::from).into_iter().chain(cams).chain(clutches) {
        let (paper, store, _, outcome) = results(bench().without(&fault).mount(CYCLE));
        assert_ne!((&paper, &store, &outcome), (&sound.0, &sound.1, &sound.3), "{fault}");
    }
}

#[test]
fn a_part_that_the_deck_never_moves_can_be_taken_out() {
    let bench = Bench::new(Anticipating, 4);
    let mut engine = bench.mount(CYCLE);
    let sound = results(bench.mount(CYCLE));
    let plan = engine.plan().clone();
    let deck = engine.deck().clone();
    let mut idle = crate::plan::control_parts(&plan);
    while {
        let now = engine.snapshot();
        idle.retain(|&(role, cage)| now.travel(role, cage, JointAxis::Slide) == 0.0);
        engine.tick()
    } {}
    let kinds: HashSet<_> = idle.iter().map(|(role, _)| std::mem::discriminant(role)).collect();
    assert_eq!(kinds.len(), 12, "every kind has an idle part, but for the latches and the jump lever");
    for (role, cage) in idle.into_iter().step_by(stride()) {
        let fault = Fault::idling(role, cage, &plan).unwrap();
        assert_eq!(fault.to_string().parse().as_ref(), Ok(&fault));
        let machine = Machine::on(plan.clone(), &MachineOptions { faults: vec![fault], ..bench.0.clone() }).unwrap();
        let engine = Engine::new(&machine, deck.clone());
        assert!(engine.snapshot().is_out(role, cage));
        assert_eq!(results(engine), sound, "{}", role.name(&plan, cage));
    }
}

#[test]
fn a_barrel_turns_by_the_teeth_of_the_sectors_that_are_in_gear() {
    let mut engine = Bench::new(Anticipating, 6).mount("N1 987\nN2 2013\n*\nL1\nL2\nS3\n/\nL3\nL1\nS4'");
    let plan = engine.plan().clone();
    let mut before = engine.snapshot();
    let mut seconds_used = 0;
    while engine.tick() {
        let now = engine.snapshot();
        let in_gear = |&sector: &SectorId| now.travel(Role::ReducingSector(sector), 0, JointAxis::Slide) > 0.0;
        let sectors: Vec<_> = plan.linkage.sectors.keys().filter(in_gear).map(|id| plan.linkage.sectors[id]).collect();
        for (id, barrel) in plan.barrels.iter_enumerated() {
            let [from, to] = [&before, &now].map(|then| then.travel(Role::Barrel(id), 0, JointAxis::Turn) as usize);
            let own = sectors.iter().filter(|sector| sector.barrel == id);
            if from != to {
                let teeth: usize = own.clone().map(|sector| usize::from(sector.teeth)).sum();
                assert_eq!((from + teeth) % barrel.places(), to, "{} at tick {}", barrel.name, engine.ticks());
                seconds_used += own.filter(|sector| sector.is_second).count();
            }
        }
        before = now;
    }
    assert!(seconds_used > 0);
}

#[test]
fn a_missing_control_part_does_what_the_metal_would() {
    let without = |fault, cards| Bench::new(Anticipating, 12).without(fault).run(cards);
    let sum = "N1 9999\nN2 1\n+\nL1\nL2\nS3\nP";
    let table = [
        ("rod:add tail", "9990\n"),
        ("clutch:carriage", "9990\n"),
        ("cam:lift", "9990\n"),
        // No key falls for V2, so nothing is added.
        ("selector:units:2", "9999\n"),
        // The hundreds of the first number card.
        ("needle:number:14:9", "9100\n"),
        ("type:printer:4", "0\n"),
        // No reader is called after the last number card.
        ("latch:operation", ""),
    ];
    for (fault, paper) in table {
        assert_eq!(without(fault, sum).paper, paper, "{fault}");
    }
    assert!(without("cam:unlock", "K+").jam().ends_with("column counter in cage 0: driven while locked"));
    let refusal = |fault| Machine::new(&Bench::new(Anticipating, 12).without(fault).0).unwrap_err().to_string();
    assert!(refusal("rod:add tial").contains("rod:add tail"));
    for fault in ["sector:addition:3", "selector:units:10", "needle:variable:5:0", "cam:nothing"] {
        assert!(refusal(fault).contains("no such part"), "{fault}");
    }
}

/// The verticals and selector arms that no run has used yet.
pub struct Unused(pub HashSet<String>);

impl Unused {
    pub fn of(plan: &Plan) -> Self {
        let arms = plan.linkage.arms.keys().map(|arm| Self::arm(plan, arm));
        Self(plan.places().map(|place| plan.vertical(place).label.clone()).chain(arms).collect())
    }

    fn arm(plan: &Plan, arm: ArmId) -> String {
        Fault::of(Role::SelectorArm(arm), 0, plan).unwrap().to_string()
    }

    pub fn watch(&mut self, mut engine: Engine, ticks: u64) {
        let plan = engine.plan().clone();
        let mut fallen = HashSet::new();
        let mut pressed = HashSet::new();
        while engine.ticks() < ticks && engine.tick() {
            if engine.is_between_cycles() || engine.status().stroke == crate::plan::drive::Stroke::Order {
                fallen.extend(
                    engine.all::<SelectorArm>().iter().enumerate().filter(|arm| arm.1.is_thrown()).map(|arm| arm.0),
                );
                pressed.extend(engine.vertical().map(|place| &plan.vertical(place).label));
            }
        }
        for arm in fallen {
            self.0.remove(&Self::arm(&plan, ArmId(arm)));
        }
        for label in pressed {
            self.0.remove(label);
        }
    }
}

#[test]
fn every_vertical_and_every_selector_arm_is_used_by_some_deck() {
    let bench = Bench::new(Anticipating, 4);
    let unused = std::cell::RefCell::new(Unused::of(bench.mount("").plan()));
    // A sample would leave some unused.
    let cases = 150 * stride() as u32;
    let tried = seeded(cases).run(&(operand(4), operand(4), operand(4), 0..=8), |(a, b, high, step)| {
        let each = ["+\nL1\nL2", "-\nL1\nL2", "L1\nL1", "*\nL1\nL2", "/\nL1\nL2", "L1\nL3'\nL2"].join("\nS4\nS5'\n");
        let steps = format!("L1\nL3'\n<{step}\nL2\n>{step}\n*\nL1\nL3\n>{step}\nK1\nK+");
        unused
            .borrow_mut()
            .watch(bench.mount(&format!("N1 {a}\nN2 {b}\nN3 {high}\nL1\nL2\n{each}\n{steps}")), u64::MAX);
        Ok(())
    });
    tried.unwrap();
    let mut unused = unused.into_inner();
    // The arm that gives up after a tenth subtraction is there for a faulty carriage.
    unused.watch(Bench::new(Anticipating, 12).without("warning:3").mount("N1 30000\nN2 7000\n/\nL1\nL2"), u64::MAX);
    assert_eq!(unused.0, HashSet::new());
}

#[test]
fn every_vertical_and_arm_of_the_difference_engines_is_used_by_some_table() {
    for plan in ["difference-1", "difference-2"] {
        let machine = MachineOptions { plan: plan.into(), ..Default::default() };
        let mut unused = Unused::of(&Machine::new(&machine).unwrap().plan);
        for polynomial in ["x^2-6x+8", "-x^2+6x-8", "4x^2-24x+21"] {
            let job = Job::new(
                machine.clone(),
                Work::Polynomial(TableSpec { polynomial: polynomial.into(), ..Default::default() }),
            );
            unused.watch(job.mount().unwrap().start(), 900);
        }
        assert_eq!(unused.0, HashSet::new(), "{plan}");
    }
}

fn as_holes(deck: &Deck) -> String {
    let mut holes = format!("{}\n", text::HEADER);
    for chain in Chain::ALL {
        let card = |card: &Pasteboard| deck.punched_text(chain, *card);
        holes += &format!("[{}]\n{}", chain.name(), deck.punched.chain(chain).iter().map(card).collect::<String>());
    }
    holes
}

#[test]
fn random_decks_run_alike_from_their_holes_alone() {
    let others = ["P", "P", "B", "K+", ". note", "CF+2", "CB?7", "CF?9", "CB+30", "A write numbers as 9.9", "H", "DX"];
    let card = prop_oneof![3 => any_card(), 1 => proptest::sample::select(others.to_vec()).prop_map(String::from)];
    let bench = Bench::new(Anticipating, 5);
    let tried = seeded(150).run(&proptest::collection::vec(card, 30), |cards| {
        let engine = bench.mount(&cards.join("\n"));
        let punched = bench.mount(&as_holes(engine.deck()));
        prop_assert_eq!(punched.deck().irregular(), None);
        let [written, punched] = [engine, punched].map(results).map(|(paper, store, ticks, outcome)| {
            // A card's line is another in punched text.
            (paper, store, ticks, outcome.map(|outcome| outcome.to_string().rsplit(": ").next().map(String::from)))
        });
        prop_assert_eq!(written, punched);
        Ok(())
    });
    tried.unwrap();
}

#[test]
fn the_engine_obeys_the_holes_and_not_what_the_cards_were_written_as() {
    let machine = Machine::new(&Bench::new(Anticipating, 5).0).unwrap();
    let parse = |text| Deck::parse("test", text, machine.size(), &DeckOptions::default()).unwrap();
    let mut seven = parse("N1 7\nN2 8\nL1\nP\nL2");
    let eight = parse("N1 7\nN2 8\nL1\nL2\nP");
    assert_eq!(Engine::new(&machine, seven.clone()).run(PATIENCE), "7\n");
    seven.punched = eight.punched;
    assert_eq!(Engine::new(&machine, seven).run(PATIENCE), "8\n");
}

#[test]
fn any_holes_at_all_can_be_run_and_followed() {
    let machine = Machine::new(&Bench::new(Anticipating, 5).0).unwrap();
    let sound = Deck::parse("test", CYCLE, machine.size(), &DeckOptions::default()).unwrap();
    let place = (0..sound.cards.len(), prop_oneof![0..3_u8, 0..24_u8], 0..code::ROWS);
    let tried = seeded(300).run(&proptest::collection::vec(place, 1..12), |places| {
        let deck =
            places.into_iter().fold(sound.clone(), |deck, (card, file, row)| match deck.punched.find(CardId(card)) {
                Some((chain, _)) => deck.repunched(CardId(card), code::at(file % code::files(chain, 5), row)),
                None => deck,
            });
        let reread = Deck::parse("test", &as_holes(&deck), machine.size(), &DeckOptions::default());
        let papers = [deck].into_iter().chain(reread).map(|deck| {
            let mut engine = Engine::new(&machine, deck);
            let mut ledger = crate::journal::ledger::Ledger::new(&engine);
            let mut fresh = Engine::new(&machine, engine.deck().clone());
            while engine.ticks() < PATIENCE && engine.tick() {
                ledger.follow(&engine);
            }
            (fresh.run(PATIENCE), engine.ticks())
        });
        prop_assert_eq!(papers.collect::<HashSet<_>>().len(), 1);
        Ok(())
    });
    tried.unwrap();
}

#[test]
fn a_jump_takes_a_tick_for_each_card_of_its_longest_count() {
    let bench = Bench::new(Anticipating, 4);
    let jump = |cards: usize| bench.run(&format!("N1 5\nCF+{cards}\n{}L1\nP", "Z1\n".repeat(cards)));
    let short = jump(1);
    let long = jump(100_203);
    assert_eq!((&*long.paper, long.engine.ticks() - short.engine.ticks()), ("5\n", 100_202));
}

#[test]
fn the_crank_turns_by_the_same_angle_in_every_tick() {
    let mut engine = Bench::new(Sequential, 6).mount(CYCLE);
    let mut angle = 0.0;
    while engine.tick() {
        let before = std::mem::replace(&mut angle, engine.snapshot().travel(Role::MainShaft, 0, JointAxis::Turn));
        assert_eq!((angle - before).rem_euclid(TICKS_A_TURN.into()), 1.0);
    }
}

#[test]
fn every_part_goes_back_with_a_snapshot() {
    let mut engine = Bench(MachineOptions { play: 0.01, ..Bench::new(Sequential, 6).0 }).mount(CYCLE);
    let history: Vec<_> = std::iter::from_fn(|| engine.tick().then(|| engine.snapshot())).collect();
    for ticks in history.windows(2).rev().step_by(7) {
        engine.restore(&ticks[0]);
        engine.tick();
        assert!(engine.snapshot() == ticks[1] && ticks[0] != ticks[1]);
    }
}

#[test]
fn a_plan_can_branch_on_a_wheel() {
    let plan = r#"(version: 1, name: "counter", figures: 4, carriage: Sequential,
        timing: (unit_seconds: 0.157, order: 1, gear: 2, carriage: 5, lock: 3),
        axes: [(name: "count", site: At(0, 0))],
        calls: {Crank: "step"},
        barrels: [(name: "cams", at: (-20, -10), verticals: [
            (at: "step", up: ["count"], then: [If([Units("count", 3)], "ring"), Go("done")]),
            (at: "ring", ring: true),
        ])])"#;
    let figures_at_the_bell = |faults: &[&str]| {
        let faults = faults.iter().map(|fault| fault.parse().unwrap()).collect();
        let mut options = MachineOptions { faults, ..MachineOptions::default() };
        options.hold_plan(Source::new("counter", plan));
        let mut engine = Engine::new(&Machine::new(&options).unwrap(), Deck::default());
        let mut figures = Vec::new();
        while engine.cycles() < 25 && engine.tick() {
            if engine.events().contains(&Event::Bell) {
                figures.push(engine.read(StackId(0)).figure(0));
            }
        }
        figures
    };
    assert_eq!(figures_at_the_bell(&[]), [3, 3]);
    assert!(figures_at_the_bell(&["feeler:units count 3"]).is_empty());
}

#[test]
fn a_feeler_feels_though_no_arm_asks() {
    // The arm that asks for a 5 is let go only when the wheel shows 3.
    let plan = r#"(version: 1, name: "counter", figures: 4, carriage: Sequential,
        timing: (unit_seconds: 0.157, order: 1, gear: 2, carriage: 5, lock: 3),
        axes: [(name: "count", site: At(0, 0))],
        calls: {Crank: "step"},
        barrels: [(name: "cams", at: (-20, -10), verticals: [
            (at: "step", up: ["count"], then: [If([Units("count", 3)], "ask"), Go("done")]),
            (at: "ask", then: [If([Units("count", 5)], "ring"), Go("done")]),
            (at: "ring", ring: true),
        ])])"#;
    let mut options = MachineOptions::default();
    options.hold_plan(Source::new("counter", plan));
    let machine = Machine::new(&options).unwrap();
    let for_five = machine.plan.linkage.feelers.position(|feeler| matches!(feeler, Feeler::Notch { figure: 5, .. }));
    let bar = Role::FeelerBar(for_five.unwrap());
    let mut engine = Engine::new(&machine, Deck::default());
    let mut felt = Vec::new();
    let mut had_slid = false;
    while engine.cycles() < 25 && engine.tick() {
        assert!(!engine.events().contains(&Event::Bell));
        let has_slid = engine.snapshot().travel(bar, 0, JointAxis::Slide) > 0.0;
        if has_slid && !had_slid {
            felt.push(engine.read(StackId(0)).figure(0));
        }
        had_slid = has_slid;
    }
    assert_eq!(felt, [5, 5]);
}
