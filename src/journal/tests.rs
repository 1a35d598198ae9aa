use num_bigint::BigInt;
use num_rational::BigRational;
use proptest::prelude::*;

use super::documents::table::{Table, TableFormat};
use super::job::{Job, MountedJob, Work};
use super::ledger::Ledger;
use crate::exact::{TableSpec, notation};
use crate::input::{AssetKind, Source};
use crate::mechanism::Inspect;
use crate::mechanism::event::Event;
use crate::mechanism::tests::seeded;
use crate::plan::{ColumnId, StackId};
use crate::{CarriageKind, DeckOptions, MachineOptions};

fn mount(source: Source) -> MountedJob {
    let machine = MachineOptions { columns: Some(32), ..Default::default() };
    Job::new(machine, Work::Deck(source, DeckOptions::default())).mount().unwrap()
}

fn table_of(source: Source) -> Table {
    let mut engine = mount(source).start();
    let mut ledger = Ledger::new(&engine);
    let mut rows = Vec::new();
    while engine.tick() {
        rows.extend(ledger.follow(&engine));
    }
    Table::new(engine.deck().title(), rows, &ledger)
}

/// Each row as `number | acted upon | receiving | left at 0`.
fn lines(table: &Table) -> Vec<String> {
    let line = |row: &super::ledger::Row| {
        let emptied = row
            .acted_upon
            .iter()
            .chain(&row.cleared)
            .filter(|before| before.index > 0 && row.left[&before.column].0 == 0);
        let mut emptied: Vec<usize> = emptied.map(|before| before.column.0).collect();
        emptied.sort_unstable();
        let emptied: String = emptied.iter().map(|column| format!(" V{column}")).collect();
        format!("{} | {} | {} |{emptied}", row.label(), row.operands(), row.receivers().replace(',', ""))
    };
    table.rows.iter().map(line).collect()
}

/// The plate of 1843. It prints ⁰V12 in 21 and ¹V3 in 25, where its own rule gives ²V12 and ²V3.
const NOTE_G: &str = "\
1 | ¹V2 × ¹V3 | ¹V4 ¹V5 ¹V6 |
2 | ¹V4 − ¹V1 | ²V4 |
3 | ¹V5 + ¹V1 | ²V5 |
4 | ²V5 ÷ ²V4 | ¹V11 | V4 V5
5 | ¹V11 ÷ ¹V2 | ²V11 |
6 | ⁰V13 − ²V11 | ¹V13 | V11
7 | ¹V3 − ¹V1 | ¹V10 |
8 | ¹V2 + ⁰V7 | ¹V7 |
9 | ¹V6 ÷ ¹V7 | ³V11 |
10 | ¹V21 × ³V11 | ¹V12 |
11 | ¹V12 + ¹V13 | ²V13 | V12
12 | ¹V10 − ¹V1 | ²V10 |
13 | ¹V6 − ¹V1 | ²V6 |
14 | ¹V1 + ¹V7 | ²V7 |
15 | ²V6 ÷ ²V7 | ¹V8 |
16 | ¹V8 × ³V11 | ⁴V11 | V8
17 | ²V6 − ¹V1 | ³V6 |
18 | ¹V1 + ²V7 | ³V7 |
19 | ³V6 ÷ ³V7 | ¹V9 |
20 | ¹V9 × ⁴V11 | ⁵V11 | V9
21 | ¹V22 × ⁵V11 | ²V12 |
22 | ²V12 + ²V13 | ³V13 | V12
23 | ²V10 − ¹V1 | ³V10 |
24 | ⁴V13 + ⁰V24 | ¹V24 | V13
25 | ¹V1 + ¹V3 | ²V3 | V6 V7";

#[test]
fn the_wheels_write_note_g_index_by_index() {
    let mended = NOTE_G.replace("²V5 ÷ ²V4", "²V4 ÷ ²V5").replace("⁴V13 + ⁰V24", "⁰V24 − ⁴V13");
    for (deck, plate, result) in [("note-g-1843", NOTE_G, "-139/630"), ("note-g", &mended, "-1/30")] {
        let table = table_of(AssetKind::Decks.get(deck).unwrap());
        let mut lines = lines(&table);
        assert_eq!(lines.len(), 36);
        let again: Vec<String> = lines.drain(23..34).collect();
        assert_eq!(lines.join("\n"), plate);
        assert_eq!((&again[0][..2], again[8].as_str()), ("13", "21 | ¹V23 × ⁷V11 | ³V12 |"));
        assert_eq!(table.rows[34].left[&ColumnId(24)].1.fraction.as_ref().unwrap().text, result);
        let braces: Vec<_> =
            table.braces.iter().map(|brace| (brace.rows.start + 1, brace.rows.end, brace.depth)).collect();
        assert_eq!(braces, [(13, 23, 0), (13, 16, 1), (17, 20, 1), (24, 34, 0), (24, 27, 1), (28, 31, 1)]);
    }
}

#[test]
fn the_wheels_write_note_d_index_by_index() {
    let plate = "\
1 | ¹V0 × ¹V4 | ¹V6 |
2 | ¹V3 × ¹V1 | ¹V7 |
3 | ¹V2 × ¹V4 | ¹V8 | V4
4 | ¹V5 × ¹V1 | ¹V9 | V1
5 | ¹V0 × ¹V5 | ¹V10 | V0 V5
6 | ¹V2 × ¹V3 | ¹V11 | V2 V3
7 | ¹V6 − ¹V7 | ¹V12 | V6 V7
8 | ¹V8 − ¹V9 | ¹V13 | V8 V9
9 | ¹V10 − ¹V11 | ¹V14 | V10 V11
10 | ¹V13 ÷ ¹V12 | ¹V15 | V13
11 | ¹V14 ÷ ¹V12 | ¹V16 | V12 V14";
    let table = table_of(AssetKind::Decks.get("note-d").unwrap());
    assert_eq!((lines(&table).join("\n"), table.braces.len()), (plate.into(), 0));
}

#[test]
fn remarks_stay_text_in_every_format() {
    let remark = "=1+1 <b>&\"|*x*</b>";
    let table = table_of(Source::new("test", &format!(". <title>\u{1b}\nN1 2\n+\nL1\nL1\nS2 {remark}")));
    let svg = table.write(TableFormat::Svg);
    assert!(
        roxmltree::Document::parse(&svg).unwrap().descendants().any(|node| node.text() == Some(&format!("= {remark}")))
    );
    let csv = table.write(TableFormat::Csv);
    let record = csv::Reader::from_reader(csv.as_bytes()).records().next().unwrap().unwrap();
    assert_eq!((&record[5], &record[8]), (format!("'{remark}").as_str(), "4"));
    assert!(table.write(TableFormat::Md).contains(r#"=1+1 &lt;b&gt;&amp;"\|\*x\*&lt;/b&gt;"#));
    assert!(!table.write(TableFormat::Text).contains('\u{1b}'));
}

fn tabulated(machine: MachineOptions, request: &TableSpec) -> Option<Vec<String>> {
    let mounted = Job::new(machine, Work::Polynomial(request.clone())).mount().ok()?;
    let mut engine = mounted.start();
    let table = mounted.tabulation.unwrap();
    let mut values = vec![table.value(&engine.read(StackId(0)))];
    while values.len() < request.count && engine.tick() {
        values.extend(
            engine.events().iter().filter_map(|event| {
                if let Event::Tabulated(wheels) = event { Some(table.value(wheels)) } else { None }
            }),
        );
    }
    Some(values)
}

#[test]
fn both_difference_engines_agree_with_exact_values() {
    for (plan, terms, largest) in [("difference-1", 3, 30_i64), ("difference-2", 8, 1_000_000_000)] {
        let requests = (proptest::collection::vec(-largest..largest, 1..=terms), -5_i64..5, 1_i64..3, any::<bool>());
        let tried = seeded(40).run(&requests, |(coefficients, from, step, anticipating)| {
            let terms =
                coefficients.iter().enumerate().map(|(power, coefficient)| format!("{coefficient}x^{power}/10"));
            let request = TableSpec {
                polynomial: terms.collect::<Vec<_>>().join(" + "),
                from: from.to_string(),
                step: step.to_string(),
                count: 7,
                ..TableSpec::default()
            };
            let machine = MachineOptions {
                plan: plan.into(),
                carriage: anticipating.then_some(CarriageKind::Anticipating),
                ..Default::default()
            };
            let exact = |row: i64| {
                BigRational::new(
                    coefficients.iter().rev().fold(BigInt::ZERO, |value, c| value * (from + row * step) + c),
                    10.into(),
                )
            };
            let values = tabulated(machine, &request)
                .unwrap()
                .iter()
                .map(|value| notation::number(value).unwrap())
                .collect::<Vec<_>>();
            prop_assert_eq!(values, (0..7).map(exact).collect::<Vec<_>>());
            Ok(())
        });
        tried.unwrap();
    }
}

#[test]
fn a_missing_warning_lever_spoils_a_table() {
    for plan in ["difference-1", "difference-2"] {
        let machine = |faults| MachineOptions { plan: plan.into(), faults, ..Default::default() };
        let request = TableSpec { count: 9, ..TableSpec::default() };
        assert_eq!(tabulated(machine(Vec::new()), &request).unwrap()[7..], ["97", "113"]);
        assert_eq!(tabulated(machine(vec!["warning:1".parse().unwrap()]), &request).unwrap()[7..], ["97", "13"]);
    }
}

#[cfg(feature = "viewer")]
mod seeking {
    use super::*;
    use crate::journal::seeking::divergence::Divergence;
    use crate::journal::seeking::timeline::{StepUnit, Timeline};
    use crate::mechanism::event::GearAt;
    use crate::plan::Sense;

    fn small(deck: &str, options: MachineOptions) -> MountedJob {
        let machine = MachineOptions { plan: "small".into(), columns: Some(6), ..options };
        Job::new(machine, Work::Deck(AssetKind::Decks.get(deck).unwrap(), DeckOptions::default())).mount().unwrap()
    }

    #[test]
    fn seeking_to_any_tick_equals_running_to_it_even_after_a_wheel_is_turned_by_hand() {
        let mounted = small(
            "primes",
            MachineOptions { play: 0.02, carriage: Some(CarriageKind::Sequential), ..Default::default() },
        );
        let at = GearAt { stack: mounted.machine.plan.floor.find("V1").unwrap(), cage: 1 };
        let ticks = || prop_oneof![0_u64..6000, (0_u64..20).prop_map(|snapshot| snapshot * 256)];
        let tried = seeded(25).run(&(ticks(), proptest::collection::vec(ticks(), 6)), |(turned, visits)| {
            let mut timeline = Timeline::new(mounted.clone());
            timeline.seek(visits[0]);
            timeline.seek(turned);
            timeline.turn_by_hand(at, Sense::On);
            for tick in visits {
                let mut straight = mounted.start();
                straight.record_in_detail();
                straight.measure_load();
                let mut paper = straight.run(tick.min(turned));
                if tick >= turned {
                    straight.turn_by_hand(at, Sense::On);
                    paper += &straight.run(tick - turned);
                }
                timeline.seek(tick);
                prop_assert!(*timeline.pair(tick as f64).after == straight.snapshot());
                prop_assert_eq!(timeline.log().paper(usize::MAX), paper);
            }
            Ok(())
        });
        tried.unwrap();
    }

    #[test]
    fn stepping_back_retraces_stepping_on() {
        let mut timeline = Timeline::new(small("product", MachineOptions::default()));
        for unit in [StepUnit::Cycle, StepUnit::Card, StepUnit::Operation] {
            let mut stops = vec![0];
            timeline.seek(0);
            while timeline.step() {
                if timeline.is_at(unit) {
                    stops.push(timeline.tick());
                }
            }
            assert!(stops.len() > 2);
            for pair in stops.windows(2) {
                timeline.seek(pair[1]);
                assert_eq!(timeline.previous(unit), pair[0]);
            }
        }
    }

    #[test]
    fn a_faulty_engine_departs_from_a_sound_one_when_the_lever_is_first_wanted() {
        let divergence = |fault: &str| {
            let mut search = Divergence::look_for(&small(
                "carry",
                MachineOptions { faults: vec![fault.parse().unwrap()], ..Default::default() },
            ))
            .unwrap();
            search.search_until(crate::platform::clock::Deadline::NEVER);
            if let Divergence::At(tick) = search { Some(tick) } else { None }
        };
        // The ninth unit of giving off, in the eleventh cycle.
        assert_eq!([divergence("warning:0"), divergence("warning:5")], [Some(10 * 15 + 12), None]);
    }
}

#[cfg(feature = "viewer")]
#[test]
fn a_turning_wheel_is_traced_from_the_crank_through_every_part_that_works_it() {
    use crate::mechanism::tests::Bench;
    use crate::plan::Role;

    let causes = |bench: Bench, tick| {
        let mut engine = bench.mount("N1 70\nL1");
        engine.run(tick);
        let plan = engine.plan();
        let now = engine.snapshot();
        let chain = super::explaining::causes::chain(plan, &now, Role::Gear(plan.floor.find("V1 pinions").unwrap()), 1);
        chain.into_iter().map(|(role, cage)| role.name(plan, cage)).collect::<Vec<_>>().join("; ")
    };
    let bench = || Bench::new(crate::CarriageKind::Anticipating, 4);
    let expected = "main shaft; cycle clutch; cycle camshaft; turn cam; variable needle, file 1, row 0; \
        selector arm from “Load” to “which operand”; selector arm from “which operand” to “load first”; \
        1-tooth sector of the cards barrel; 2-tooth sector of the cards barrel; cards barrel; lever “give store”; \
        rod “give store”; catch “give store”; hundreds selector bar 0; tens selector bar 0; units selector bar 1; \
        key of V1; fingers of V1, cage 1; wheel of V1, cage 1; V1 pinions, cage 1";
    assert_eq!(causes(bench(), 40), expected);
    assert!(causes(bench(), 32).contains("gear cam") && causes(bench(), 32).contains("lifter of V1"));
    assert_eq!(causes(bench().without("rod:gear store"), 40), "");
}

#[cfg(feature = "viewer")]
#[test]
fn any_body_can_be_asked_about_at_any_tick_and_every_turning_gear_has_a_cause() {
    use crate::mechanism::tests::Bench;
    use crate::plan::{CarriageKind, Role};

    for carriage in [CarriageKind::Anticipating, CarriageKind::Sequential] {
        let mut engine = Bench::new(carriage, 4).mount("N1 -999\nN2 2\nK1\nK+\n-\nL1\nLK\nCF+1\nB\nP\nB\nD+");
        let plan = engine.plan().clone();
        let mut before = engine.snapshot();
        let bodies = crate::geometry::Model::of(&plan).bodies;
        let parts = bodies.iter().flat_map(|body| body.copies().map(|copy| (body.role, body.cage(copy))));
        let parts: std::collections::HashSet<_> = parts.collect();
        while engine.tick() {
            let now = engine.snapshot();
            for &(role, cage) in &parts {
                let chain = super::explaining::causes::chain(&plan, &now, role, cage);
                let has_turned =
                    matches!(role, Role::Gear(stack) if now.tooth(stack, cage) != before.tooth(stack, cage));
                let is_traced = chain.first() == Some(&(Role::MainShaft, 0)) && chain.last() == Some(&(role, cage));
                let is_ordered = chain.iter().any(|link| matches!(link.0, Role::Catch(_)));
                assert!(!has_turned || (is_traced && is_ordered), "{} at {}", role.name(&plan, cage), engine.ticks());
                assert!(
                    super::explaining::part_state::state(&plan, &now, role, cage)
                        .is_none_or(|state| state.ends_with('.'))
                );
            }
            before = now;
        }
    }
}
