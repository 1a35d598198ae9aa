//! What was released goes on working. Files in `tests/formats` were saved by released versions, and must
//! never be edited.

use std::path::Path;
use std::process::Command;

use serde_json::{Map, Value};

use crate::{babbage, files, ran, run, stride};

const RELEASES: [&str; 2] = ["tests/formats/0.1", "tests/formats/0.2"];

fn recorded(release: &str) -> Vec<Map<String, Value>> {
    let lines = std::fs::read_to_string(format!("{release}/results.jsonl")).unwrap();
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[track_caller]
fn assert_as_recorded(command: &str, record: &Map<String, Value>) {
    // A fault's name may have spaces, and so comes last.
    let (words, fault) = command.split_once(" --fault ").map_or((command, None), |(words, fault)| (words, Some(fault)));
    let mut arguments: Vec<&str> = words.split(' ').chain(["--json"]).collect();
    if let Some(fault) = fault {
        arguments.extend(["--fault", fault]);
    }
    let report = ran(babbage(&arguments), "").json();
    for (field, value) in record.iter().filter(|field| field.0 != "command") {
        assert_eq!(&report[field], value, "{field} of `{command}`");
    }
}

#[test]
fn paper_store_ticks_and_cycles_are_as_released() {
    assert_eq!(RELEASES.map(|release| recorded(release).len()), [66, 116]);
    for record in RELEASES.into_iter().flat_map(recorded).step_by(stride()) {
        assert_as_recorded(record["command"].as_str().unwrap(), &record);
    }
}

#[test]
fn tables_and_plans_of_version_2_give_the_released_results() {
    let records = recorded("tests/formats/0.3");
    assert_eq!(records.len(), 16);
    for record in records.into_iter().step_by(stride()) {
        assert_as_recorded(record["command"].as_str().unwrap(), &record);
    }
}

#[test]
fn the_released_plans_give_the_released_results() {
    let plan = |name: &str| format!("--machine tests/formats/0.1/plans/{name}.ron");
    for record in recorded(RELEASES[0]).into_iter().step_by(stride()) {
        let command = record["command"].as_str().unwrap();
        match command.split(' ').find(|word| word.starts_with("difference-")) {
            Some(name) => assert_as_recorded(&command.replace(&format!("--machine {name}"), &plan(name)), &record),
            None if command.contains("note-") || command.contains("extended") => {
                assert_as_recorded(&format!("{command} {}", plan("analytical")), &record);
            }
            None => {}
        }
    }
    assert_eq!(run(&format!("run product {}", plan("small"))).done(), "831488\n");
    assert_eq!(run(&format!("tabulate 7x+3 --count 3 {}", plan("adder"))).done(), "0\t3\n1\t10\n2\t17\n");
}

#[test]
fn every_released_plan_passes_the_audit() {
    let whole = RELEASES.into_iter().flat_map(|release| files(format!("{release}/plans"), ".ron"));
    let mut plans: Vec<_> = whole.chain(files("tests/formats", "plan-1.ron")).collect();
    assert_eq!(plans.len(), 11);
    // The two releases have some plans in common, and an audit takes seconds.
    plans.sort_by_key(|path| std::fs::read(path).unwrap());
    plans.dedup_by_key(|path| std::fs::read(path).unwrap());
    for path in plans.into_iter().step_by(stride()) {
        run(&format!("audit --machine {}", path.display())).done();
    }
}

#[test]
fn cards_are_punched_as_released() {
    for path in files("tests/formats/0.2/holes", ".holes") {
        let deck = path.file_stem().unwrap().to_string_lossy();
        let punched = run(&format!("punch tests/formats/0.2/decks/{deck}.ae")).done();
        assert!(punched == std::fs::read_to_string(&path).unwrap(), "{deck}");
    }
}

#[test]
fn plans_that_use_every_word_of_their_format_still_open() {
    assert_eq!(run("run product --machine tests/formats/plan-1.ron").done(), "831488\n");
    assert!(run("tabulate x^2 --count 4 --machine tests/formats/difference-plan-1.ron").done().ends_with("3\t9\n"));
}

#[cfg(feature = "viewer")]
#[test]
fn scenes_that_use_every_word_of_their_format_still_open() {
    assert!(run("check tests/formats/scene-1.ron").done().contains("3 shots, 9.0 seconds"));
    assert!(run("check --strict tests/formats/scene-2.ron").done().contains("3 shots, 15.0 seconds"));
}

#[cfg(feature = "viewer")]
#[test]
fn the_released_scenes_open_whole() {
    let scenes = files("tests/formats/0.1/scenes", ".ron");
    assert_eq!(scenes.len(), 7);
    for scene in scenes {
        let shots = std::fs::read_to_string(&scene).unwrap().matches("(seconds:").count();
        assert!(run(&format!("check {}", scene.display())).done().contains(&format!("scene of {shots} shots")));
    }
}

#[cfg(feature = "viewer")]
#[test]
fn the_released_scenes_and_lessons_last_as_long_as_they_did_and_show_their_subjects() {
    let checked = std::fs::read_to_string("tests/formats/0.2/scenes.txt").unwrap();
    let scenes: Vec<&str> = checked.lines().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!(scenes.len(), 19);
    assert_eq!(run(&format!("check --strict {}", scenes.join(" "))).done(), checked);
}

#[cfg(feature = "viewer")]
#[test]
fn scenes_with_paths_formulas_and_the_working_still_open() {
    let checked = |name: &str| run(&format!("check --strict tests/formats/0.3/scenes/{name}.ron")).done();
    assert!(checked("ada").contains("17 shots, 182.5 seconds"));
    assert!(checked("multiplication").contains("6 shots, 59.5 seconds"));
    assert!(checked("rows").contains("10 shots"));
}

#[test]
fn the_released_examples_print_what_they_did() {
    let example = |name: &str| {
        let path = Path::new(env!("CARGO_BIN_EXE_babbage")).with_file_name("examples").join(name);
        assert!(path.with_extension(std::env::consts::EXE_EXTENSION).exists(), "tools/test builds the examples");
        ran(Command::new(path), "").done()
    };
    for name in ["run_deck", "in_your_app"] {
        let printed = std::fs::read_to_string(format!("tests/formats/0.1/examples/{name}.out")).unwrap();
        assert_eq!(example(&format!("released_{name}")), printed);
    }
    let printed = std::fs::read_to_string("tests/formats/0.2/examples/in_your_app.out").unwrap();
    assert_eq!(example("released_in_your_app_2"), printed);
}
