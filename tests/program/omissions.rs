//! What a picture leaves out is said by every command that makes one.

use crate::command_line::hemmed_plan;
use crate::run_in;

const COMMANDS: [&str; 4] = [
    "check s.ron",
    "still s.ron -o s.png --size 32x32",
    "record s.ron -o f/ --size 32x32 --frames 0..1 --no-sound",
    "export s.ron -o s.glb --isolate drive",
];

#[test]
fn letters_that_cannot_be_drawn_are_named_at_their_line() {
    let folder = tempfile::tempdir().unwrap();
    let scene = r#"(version: 2, engine: (machine: "difference-1", tabulate: ()), shots: [
        (seconds: 0.1, caption: "Ο τροχός, колесо, roue"),
        (seconds: 0.1, caption: "歯車が回る"),
        (seconds: 0.1, caption: "אחת"),
        (seconds: 0.1, title: "واحد")])"#;
    std::fs::write(folder.path().join("s.ron"), scene).unwrap();
    for command in COMMANDS {
        let ran = run_in(folder.path(), command, "");
        let warnings: Vec<&str> = ran.err.lines().filter(|line| line.contains("warning:")).collect();
        let expected =
            [(3, "the font has no `歯 車 が 回 る`"), (4, "`א ח ת` should run from right"), (5, "the font has no `و")];
        assert_eq!(warnings.len(), expected.len(), "{command}: {}", ran.err);
        for (warning, (line, words)) in warnings.iter().zip(expected) {
            assert!(warning.starts_with(&format!("s.ron:{line}: ")) && warning.contains(words), "{command}: {warning}");
        }
        ran.done();
    }
    run_in(folder.path(), "check --strict s.ron", "").fails(1, "has warnings");

    let printing = r#"(version: 2, engine: (machine: "small", cards: "A write annotation Résumé"),
        shots: [(seconds: 1, to: [End])])"#;
    std::fs::write(folder.path().join("s.ron"), printing).unwrap();
    run_in(folder.path(), "check s.ron", "").fails(0, "the printer's type has no `é`");
}

#[test]
fn parts_that_cannot_be_routed_are_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("hemmed.ron"), hemmed_plan()).unwrap();
    let scene =
        r#"(version: 2, engine: (machine: "hemmed.ron", tabulate: (polynomial: "x")), shots: [(seconds: 0.1)])"#;
    std::fs::write(folder.path().join("s.ron"), scene).unwrap();
    for command in COMMANDS.into_iter().chain(["check hemmed.ron"]) {
        run_in(folder.path(), command, "").fails(0, "left out");
    }
}

#[test]
fn an_empty_scene_or_plan_is_called_empty() {
    let folder = tempfile::tempdir().unwrap();
    for text in ["", "\u{feff}\r\n  \r\n", "// To be written.\n"] {
        std::fs::write(folder.path().join("s.ron"), text).unwrap();
        for command in ["check s.ron", "run product --machine s.ron"] {
            run_in(folder.path(), command, "").fails(1, "s.ron is empty");
        }
    }
}

#[test]
fn a_scene_that_was_saved_on_windows_finds_its_files() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir_all(folder.path().join("work/more")).unwrap();
    std::fs::write(folder.path().join("work/a.ae"), "A include from library cards for mine").unwrap();
    std::fs::write(folder.path().join("work/more/mine.ae"), "P").unwrap();
    std::fs::copy("assets/plans/small.ron", folder.path().join("work/plan.ron")).unwrap();
    std::fs::copy("tests/field/voice-trimmed.mp4", folder.path().join("work/v.mp4")).unwrap();
    let scene = r#"(version: 2, engine: (machine: "work\\plan.ron", deck: "work\\a.ae", library: ["work\\more"]),
        shots: [(voice: "work\\v.mp4")])"#;
    std::fs::write(folder.path().join("s.ron"), scene).unwrap();
    assert!(run_in(folder.path(), "check --strict s.ron", "").done().contains("1.5 seconds"));
}
