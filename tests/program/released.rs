//! What was released goes on working. Files in `tests/formats` were saved by released versions, and must
//! never be edited.

use std::path::Path;
use std::process::Command;

use serde_json::{Map, Value};

use crate::{files, ran, run};

fn recorded() -> Vec<Map<String, Value>> {
    let lines = std::fs::read_to_string("tests/formats/0.1/results.jsonl").unwrap();
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[track_caller]
fn assert_as_recorded(command: &str, record: &Map<String, Value>) {
    let report = run(&format!("{command} --json")).json();
    for (field, value) in record.iter().filter(|field| field.0 != "command") {
        assert_eq!(&report[field], value, "{field} of `{command}`");
    }
}

#[test]
fn paper_store_ticks_and_cycles_are_as_released() {
    assert_eq!(recorded().len(), 66);
    for record in recorded() {
        assert_as_recorded(record["command"].as_str().unwrap(), &record);
    }
}

#[test]
fn the_released_plans_give_the_released_results() {
    let plan = |name: &str| format!("--machine tests/formats/0.1/plans/{name}.ron");
    for record in recorded() {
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
    for path in files("tests/formats/0.1/plans", ".ron") {
        run(&format!("audit --machine {}", path.display())).done();
    }
}

#[test]
fn files_that_use_every_word_of_a_format_still_open() {
    assert_eq!(run("run product --machine tests/formats/plan-1.ron").done(), "831488\n");
    assert!(run("tabulate x^2 --count 4 --machine tests/formats/difference-plan-1.ron").done().ends_with("3\t9\n"));
    if cfg!(feature = "viewer") {
        assert!(run("check tests/formats/scene-1.ron").done().contains("3 shots, 9.0 seconds"));
        assert!(run("check --strict tests/formats/scene-2.ron").done().contains("3 shots, 15.0 seconds"));
    }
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
}
