//! Claims about `part:NAME`: without any moving part, the engine goes wrong as the metal would.

use std::cell::RefCell;

use super::Bench;
use crate::exact::TableSpec;
use crate::journal::job::{Job, Work};
use crate::mechanism::control::arms::SelectorArm;
use crate::mechanism::event::Event;
use crate::mechanism::{Inspect, Outcome};
use crate::plan::CarriageKind::{Anticipating, Sequential};
use crate::plan::barrels::Stud;
use crate::plan::drive::Stroke;
use crate::plan::{ColumnId, JointAxis, Machine, MachineOptions, Member, Role};

const SUM: &str = "N1 9999\nN2 1\n+\nL1\nL2\nS3\nP";
const ROWS: usize = 6;

fn without(part: &str) -> Bench {
    Bench::new(Anticipating, 12).without(&format!("part:{part}"))
}

/// Remembers the names of the parts that it has taken out.
#[derive(Default)]
struct Dismantler {
    names: RefCell<Vec<String>>,
}

impl Dismantler {
    fn fault(&self, part: &str) -> String {
        self.names.borrow_mut().push(part.into());
        format!("part:{part}")
    }

    fn without(&self, part: &str) -> Bench {
        Bench::new(Anticipating, 12).without(&self.fault(part))
    }
}

/// The selector arms that are down as each of the first cycles takes its order.
fn fallen_arms(bench: &Bench, cards: &str) -> Vec<Vec<String>> {
    let mut engine = bench.mount(cards);
    let mut cycles = Vec::new();
    while cycles.len() < 20 && engine.tick() {
        if engine.status().stroke == Stroke::Order {
            let arms = engine.plan().linkage.arms.iter().zip(engine.all::<SelectorArm>());
            let fallen = arms.filter(|(_, arm)| arm.is_thrown());
            cycles.push(fallen.map(|(arm, _)| format!("{} → {}", arm.owner, arm.leads_to)).collect());
        }
    }
    cycles
}

struct Tabulation {
    rows: Vec<String>,
    /// Whether the lever of that name was up.
    negative_at_each_bell: Vec<bool>,
    outcome: Option<Outcome>,
}

/// Difference Engine No. 2 goes on from 8, and prints 3, 0, −1, 0, 3 and 8.
fn tabulate(fault: Option<String>) -> Tabulation {
    let faults = fault.iter().map(|fault| fault.parse().unwrap()).collect();
    let machine = MachineOptions { plan: "difference-2".into(), figures: Some(5), faults, ..Default::default() };
    let work = Work::Polynomial(TableSpec { polynomial: "x^2-6x+8".into(), ..Default::default() });
    let mut engine = Job::new(machine, work).mount().unwrap().start();
    let negative = engine.plan().lever("negative").unwrap();
    let mut rows = Vec::new();
    let mut negative_at_each_bell = Vec::new();
    while rows.len() < ROWS && engine.ticks() < 2000 && engine.tick() {
        for event in engine.events() {
            match event {
                Event::Tabulated(number) => rows.push(number.to_string()),
                Event::Bell => negative_at_each_bell.push(engine.is_up(negative)),
                _ => {}
            }
        }
    }
    Tabulation { rows, negative_at_each_bell, outcome: engine.outcome().cloned() }
}

#[test]
fn one_of_every_kind_of_part_can_be_taken_out_and_does_what_the_metal_would() {
    let parts = Dismantler::default();
    let without = |part, cards| parts.without(part).run(cards);
    let table = [
        // Each of these loses one figure of the first number.
        ("wheel of V1, cage 2", "9100\n"),
        ("V1 pinions, cage 2", "9100\n"),
        ("fingers of V1, cage 2", "9100\n"),
        ("ingress pinions, cage 3", "1000\n"),
        ("spindle for central wheel, cage 2", "9100\n"),
        // A carry cannot pass these.
        ("fixed wire of tail, cage 1", "9900\n"),
        ("movable wire of tail, cage 2", "9000\n"),
        ("warning lever of tail, cage 0", "9990\n"),
        ("lifting post of tail", "9990\n"),
        ("bell crank for lifting post of tail", "9990\n"),
        ("carriage camshaft", "9990\n"),
        ("lever \"add tail\"", "9990\n"),
        // The wires carry past a cage that nothing turns.
        ("carry sector of tail, cage 2", "10900\n"),
        ("racks, cage 3", "1000\n"),
        // The answer must pass this one too, and loses its only figure.
        ("central wheel, cage 3", "0\n"),
        ("lifter of V2", "9999\n"),
        ("rod for lifter of V2", "9999\n"),
        ("shaft of V2", "9999\n"),
        ("mitre wheel for type wheel of printer, cage 4", "0\n"),
        ("press", ""),
        // Each of these passes a push on, so what comes after it stands idle.
        ("follower for lift cam", "9990\n"),
        ("bail for lift cam", "9990\n"),
        ("gatherer for lifting post of tail", "9990\n"),
        ("working bar for lifting post of tail", "9990\n"),
        ("wheel for carriage camshaft", "9990\n"),
        ("catch for lifter of V2", "9999\n"),
        ("clevis for lifter of V2", "9999\n"),
        ("fork for carry sector of tail, cage 2", "10900\n"),
        ("rack for number needle, file 14, row 1", "9100\n"),
        ("lever for operation needles", ""),
        // The barrel never leaves its blank, so the second operand is still on the racks when they store.
        ("drum for addition barrel", "1\n"),
        // Nothing keeps the bar from sliding, so the first operand is taken to be negative.
        ("nose for feeler \"minus ingress\"", "-10000\n"),
        ("rod for feeler \"minus ingress\"", "-10000\n"),
        // The nose that compares signs rests on the same ring, so the mill subtracts as well.
        ("notch for wheel of ingress, cage 12", "-9998\n"),
        // With no play, nothing comes of a lock that is out.
        ("lock of tail", "10000\n"),
        ("lock of tail, cage 1", "10000\n"),
    ];
    for (part, paper) in table {
        assert_eq!(without(part, SUM).paper, paper, "{part}");
    }
    assert!(without("rod for lock of tail", SUM).jam().ends_with("driven while locked"));
    assert!(without("slide for lock of V1", SUM).jam().ends_with("driven while locked"));
    assert_eq!(without("drum for wheel of column counter", "N0 5\nN1 7\nK1\nLK\nP").paper, "0\n");
    assert_eq!(without("pawl of column counter", "N0 5\nN1 7\nK0\nK+\nLK\nP").paper, "5\n");
    let product = "N1 999999999999\nN2 999999999999\n*\nL1\nL2\nS3'\nP";
    assert_ne!(without("carry link of tail", product).paper, Bench::new(Anticipating, 12).run(product).paper);
    for part in
        ["crank", "main shaft", "cycle camshaft", "addition barrel", "pinion of the addition barrel", "number needles"]
    {
        assert_ne!(without(part, SUM).paper, "10000\n", "{part}");
    }
    // The arms stop after one cage without the cam that keeps their clutch in.
    for part in ["spiral arm of tail, cage 2", "notch for spiral arm of tail"] {
        assert_eq!(Bench::new(Sequential, 12).without(&parts.fault(part)).run(SUM).paper, "9900\n", "{part}");
    }

    // Every vertical's arms are loose, so one of each falls with the first card's own.
    let fallen = fallen_arms(&parts.without("latch for addition barrel"), SUM).remove(0);
    for owner in ["Number", "add", "fetch addend", "sum", "overflow", "difference", "give back"] {
        assert_eq!(fallen.iter().filter(|arm| arm.starts_with(&format!("{owner} → "))).count(), 1, "{fallen:?}");
    }
    assert!(!fallen.iter().any(|arm| arm.starts_with("multiply → ")), "{fallen:?}");
    // The arm's stop no longer holds the `Go` after it.
    let fallen = fallen_arms(&parts.without("slide for selector arm from \"load second\" to \"add\""), SUM);
    assert!(fallen.iter().any(|arms| *arms == ["load second → add", "load second → pass"]), "{fallen:?}");

    let sound = tabulate(None);
    assert_eq!(sound.negative_at_each_bell, [false, true]);
    let silent = tabulate(Some(parts.fault("pin for bell")));
    assert_eq!((&silent.rows, silent.negative_at_each_bell.len()), (&sound.rows, 0));
    assert_eq!(tabulate(Some(parts.fault("rack for turn cam"))).rows, ["8"; ROWS]);
    assert_eq!(tabulate(Some(parts.fault("dial for wheel of table, cage 0"))).rows, sound.rows);
    for part in ["inking roller", "printer shaft", "wheel for printer shaft"] {
        assert_eq!(tabulate(Some(parts.fault(part))).rows, [""; 0], "{part}");
    }

    // Soundly the high half is 3597, whose 3 comes to the head's third cage in the last pass.
    for part in ["shelf for head split pinions, cage 2", "tappet for head split pinions, cage 2"] {
        let bench = super::tables::bench(Anticipating, 4).without(&parts.fault(part));
        assert_eq!(bench.run("N1 4560\nN2 7890\n*\nL1\nL2\nS3'\nP").paper, "597\n", "{part}");
    }

    let tried = parts.names.into_inner();
    for member in Member::ALL.into_iter().filter(|&member| member != Member::Bracket) {
        assert!(tried.iter().any(|name| name.starts_with(&format!("{} for ", member.noun()))), "{member:?}");
    }

    let refusal = |fault| Machine::new(&Bench::new(Anticipating, 12).without(fault).0).unwrap_err().to_string();
    assert!(refusal("part:fixed wire of tial, cage 1").contains("fixed wire of tail"));
    assert!(refusal("part:wheel of tail, cage 99").contains("cages are 0 to"));
    assert!(refusal("part:bracket for lock of tail").contains("does not move"));
    assert!(refusal("part:index of tail").contains("no such part"));
}

#[test]
fn a_feeler_with_nothing_to_rest_on_says_yes() {
    let product = "N1 2\nN2 3\n*\nL1\nL2\nS3\nP";
    assert_eq!(without("minus lever").run(product).paper, "-6\n");
    // The tail seems to have run below 0, and so its 2 is complemented.
    assert_eq!(without("run-up lever of tail").run("N1 3\nN2 5\n-\nL1\nL2\nS3\nP").paper, "999999999998\n");
    // A feeler that is only stuck says no.
    assert_eq!(Bench::new(Anticipating, 12).without("lever:minus").run(product).paper, "6\n");
}

#[test]
fn a_bar_that_is_out_holds_no_arm() {
    assert_eq!(without("feeler \"minus ingress\"").run(SUM).paper, "-10000\n");
    let first_cycle = |part: &str, cards| fallen_arms(&without(part), cards).remove(0);
    assert_eq!(fallen_arms(&Bench::new(Anticipating, 12), "L1")[0].len(), 2);
    // The bars of the needles for adding and for a primed axis.
    assert_eq!(first_cycle("slide for operation needle, file 1, row 0", "N1 1"), ["Number → number", "Add → set add"]);
    assert_eq!(
        first_cycle("slide for variable needle, file 1, row 7", "S1"),
        ["Store → store", "StorePrimed → store primed"]
    );
    // The bar of a choice, which goes by the name of its first arm.
    assert_eq!(
        first_cycle("slide for selector arm from \"which operand\" to \"load second\"", "N1 1"),
        ["which operand → load first", "Number → number"]
    );
}

#[test]
fn a_key_with_nothing_under_it_falls() {
    let stray = "N1 7\nL2\nP";
    assert_eq!(Bench::new(Anticipating, 12).run(stray).paper, "0\n");
    for part in ["nose for key of V2", "units selector bar 2"] {
        assert_eq!(without(part).run(stray).paper, "7\n", "{part}");
    }
}

#[test]
fn a_nose_that_nothing_draws_out_of_its_notch_jams_the_wheel() {
    let keeper = without("working bar for movable wire of tail");
    assert!(keeper.run(SUM).jam().ends_with("tail in cage 0: driven with its movable wire in the notch"));
    assert_eq!(keeper.run("N1 7\nL1\nP").paper, "7\n");
    let Some(Outcome::Jammed(why)) = tabulate(Some("part:bail for advance cam".into())).outcome else { panic!() };
    assert!(why.ends_with("its wheel is driven with the nose in a notch"), "{why}");
}

#[test]
fn an_arm_that_no_bail_lifts_stays_down() {
    let fallen = fallen_arms(&without("bail for advance cam"), SUM);
    assert_eq!(fallen[..2], [&["Number → number"][..], &["number → number in", "Number → number"]]);
}

#[test]
fn the_jump_lever_is_held_only_by_its_bolt() {
    let is_thrown = |bench: Bench, cards| {
        let mut engine = bench.mount(cards);
        let mut is_thrown = false;
        while engine.ticks() < 1000 && engine.tick() {
            is_thrown |= engine.snapshot().travel(Role::JumpLever, 0, JointAxis::Slide) != 0.0;
        }
        is_thrown
    };
    let no_run_up = "N1 5\nCF?1\nL1\nP";
    assert!(!is_thrown(Bench::new(Anticipating, 12), no_run_up));
    assert!(is_thrown(without("catch for jump lever"), no_run_up));
    let run_up = "N1 3\nN2 5\n-\nL1\nL2\nCF?1\nL1\nP";
    assert!(is_thrown(Bench::new(Anticipating, 12), run_up));
    assert!(!is_thrown(without("nose for run-up lever"), run_up));
    assert!(is_thrown(without("nose for run-up lever"), "N1 5\nCF+1\nL1\nP"));
}

#[test]
fn a_column_is_always_retained_without_the_catch_that_asks_the_card() {
    let cards = "N1 7\nZ1\nL1\nP";
    assert_eq!(Bench::new(Anticipating, 12).run(cards).paper, "0\n");
    assert_eq!(without("catch for variable needle, file 1, row 5").run(cards).paper, "7\n");
}

#[test]
fn a_column_stays_in_gear_without_the_catch_that_waits_for_the_order_to_retain() {
    let cycles_in_gear = |bench: Bench| {
        let mut engine = bench.mount("L1\nL2");
        let (_, bridge) = engine.plan().floor.columns()[ColumnId(2)];
        let mut cycles = Vec::new();
        while engine.tick() {
            let is_in_gear = engine.orders().caught.iter().any(|&(_, stud)| stud == Stud::Gear(bridge, 1));
            if is_in_gear && engine.status().stroke == Stroke::Order {
                cycles.push(engine.plan().vertical(engine.vertical().unwrap()).label.clone());
            }
        }
        cycles
    };
    assert_eq!(cycles_in_gear(Bench::new(Anticipating, 12)), ["load second", "pass"]);
    assert_eq!(cycles_in_gear(without("catch \"retain\"")), ["load second", "pass", "result plus", "result in"]);
}

#[test]
fn what_serves_only_the_bell_of_a_direct_drive_leaves_the_table_right() {
    let sound = tabulate(None);
    for part in ["slide for cycle clutch", "follower for advance cam"] {
        let silent = tabulate(Some(format!("part:{part}")));
        assert_eq!((&silent.rows, silent.negative_at_each_bell.len()), (&sound.rows, 0), "{part}");
    }
    // At the second root the arm for rising through zero falls too, and drops the lever.
    let both = tabulate(Some("part:slide for selector arm from \"restore even\" to \"at zero\"".into()));
    assert_eq!((both.rows, both.negative_at_each_bell), (sound.rows, vec![false, false]));
}

#[test]
fn a_holder_stays_out_when_the_faults_are_listed_and_given_again() {
    for part in ["minus lever", "feeler \"zero tail\"", "units selector bar 2", "latch for addition barrel"] {
        let machine = Machine::new(&without(part).0).unwrap();
        let options = MachineOptions { faults: machine.faults(), ..machine.options.clone() };
        let again = Machine::on(machine.plan.clone(), &options).unwrap();
        assert!(!again.missing.holders.is_empty() && again.missing.holders == machine.missing.holders, "{part}");
    }
}
