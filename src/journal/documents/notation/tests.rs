use super::motions::{ChartColumn, MotionRecorder, Notation};
use crate::input::Source;
use crate::journal::job::{Job, Work};
use crate::plan::Sense;
use crate::{DeckOptions, MachineOptions};

fn notation(cards: &str, faults: &[&str]) -> Notation {
    let faults = faults.iter().map(|fault| fault.parse().unwrap()).collect();
    let machine = MachineOptions { plan: "small".into(), columns: Some(4), faults, ..Default::default() };
    let work = Work::Deck(Source::new("test", cards), DeckOptions::default());
    let mut engine = Job::new(machine, work).mount().unwrap().start();
    let mut recorder = MotionRecorder::new(&engine);
    while engine.tick() {
        recorder.follow(&engine);
    }
    recorder.finish(engine.plan())
}

fn column<'a>(notation: &'a Notation, name: &str) -> Option<&'a ChartColumn> {
    notation.columns.iter().find(|column| column.name == name)
}

#[track_caller]
fn arrows(notation: &Notation, name: &str) -> Vec<(usize, Sense)> {
    let names: Vec<&str> = notation.columns.iter().map(|column| &*column.name).collect();
    let column = column(notation, name).unwrap_or_else(|| panic!("no `{name}` among {names:#?}"));
    column.track.arrows.iter().map(|arrow| (arrow.rows.len(), arrow.sense)).collect()
}

#[test]
fn a_wheels_arrow_is_as_long_as_its_figure_and_wheels_that_move_alike_share_a_column() {
    let notation = notation("N1 70337\nZ1", &[]);
    assert_eq!(arrows(&notation, "wheel of V1, cages 0, 4"), [(7, Sense::On), (7, Sense::Back)]);
    assert_eq!(arrows(&notation, "wheel of V1, cages 1–2"), [(3, Sense::On), (3, Sense::Back)]);
    let wheels = notation.columns.iter().filter(|column| column.name.starts_with("wheel of V"));
    assert_eq!(wheels.count(), 2, "a wheel that stands still has no column");
    assert_eq!(arrows(&notation, "main shaft"), [(notation.rows.len(), Sense::On)]);
    assert_eq!(arrows(&notation, "turn cam"), [(9, Sense::On); 4]);
}

#[test]
fn a_lock_is_held_out_for_as_long_as_its_wheels_turn() {
    let notation = notation("N1 9\nZ1", &[]);
    let lock = &column(&notation, "lock of V1").unwrap().track;
    for turn in &column(&notation, "wheel of V1, cage 0").unwrap().track.arrows {
        assert!(lock.held.iter().any(|held| held.start <= turn.rows.start && turn.rows.end <= held.end), "{lock:?}");
    }
    assert!(lock.arrows.chunks(2).all(|pair| pair[0].sense == Sense::On && pair[1].sense == Sense::Back));
}

#[test]
fn a_carry_climbs_the_nines_in_one_row_unless_a_wire_is_out() {
    const SUM: &str = "N1 9999\nN2 1\n+\nL1\nL2";
    let lifted = |faults: &[&str]| {
        let notation = notation(SUM, faults);
        let wires = notation.columns.into_iter().filter(|column| column.name.starts_with("fixed wire"));
        wires.map(|column| (column.name, column.track.arrows[0].rows.len())).collect::<Vec<_>>()
    };
    assert_eq!(lifted(&[]), [("fixed wire of tail, cages 0–3".into(), 1)]);
    assert_eq!(lifted(&["wire:2"]), [("fixed wire of tail, cages 0–1".into(), 1)]);
}
