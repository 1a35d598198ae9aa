//! The forms that docs/command-line.md promises.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Stdio};

use crate::{Ran, babbage, files, run, run_in};

fn piped(arguments: &str, cards: &str) -> Ran {
    run_in(Path::new("."), arguments, cards)
}

#[test]
fn json_has_the_promised_fields() {
    let report = piped("run - --json", "N24 -333\nL24\nP\nH all done").json();
    let expected = r#"{"printed": "-333\n", "ticks": 90, "cycles": 6, "engine_seconds": 14.13, "outcome": "halted", "reason": "all done", "store": {"V24": "-333"}}"#;
    for (field, value) in serde_json::from_str::<serde_json::Map<_, _>>(expected).unwrap() {
        assert_eq!(report[&field], value);
    }
    assert!(
        ["peak_torque_newton_metres", "work_joules", "hand_crank_seconds"]
            .iter()
            .all(|field| report[field].as_f64().unwrap() > 0.0)
    );
}

#[test]
fn an_early_stop_exits_3_and_keeps_what_was_printed() {
    assert_eq!(piped("run - --max-ticks 100", "N1 7\n(\nL1\nP\n)").fails(3, "limit of 100 ticks"), "7\n");
    assert_eq!(piped("run -", "N1 7\nL1\nP\nCB+9").fails(3, "<stdin>:4: the jump runs off"), "7\n");
    piped("run - --columns 3", "K2\nK+\nLK").fails(3, "V3 is past the end");
    run("run carry --verify --fault wire:4").fails(3, "egress shows 99999900000, and should show 100000000000");
    assert_eq!(run("run carry --play 0.45 --seed 3 --json").json()["outcome"], "jammed");
    assert_eq!(run("run carry --play 0.01 --max-ticks 245").done(), "100000000000\n");
}

#[test]
fn a_faulty_file_exits_1_and_wrong_usage_2() {
    let refusal = piped("run -", "N1 1\nL1\nP\n%\nL1000");
    assert!(refusal.err.contains("<stdin>:4") && refusal.err.contains("help: divide with `/`"), "{}", refusal.err);
    assert_eq!(refusal.fails(1, "<stdin>:5"), "");
    piped("run -", ". only a comment").fails(0, "has no cards");
    run("run notte-d").fails(1, "the nearest name is `note-d`");
    run("run note-g --figures 12").fails(1, "cannot hold 30 decimal places");
    for (usage, saying) in [
        ("run carry --figures 3", "4 to 50"),
        ("run carry --columns 1001", "1 to 1000"),
        ("run carry --fault wire:2 --carriage sequential", "no such part"),
        ("run carry --fault warning:50", "no such part"),
        ("run carry --fault rust", "not a fault"),
        ("run carry --set V9=1", "no number card"),
        ("run carry --play 0.5", "not possible"),
        ("run carry --machine difference-2", "reads no cards"),
    ] {
        run(usage).fails(2, saying);
    }
}

#[test]
fn lists_of_settings_and_faults_may_come_before_the_deck() {
    assert_eq!(run("run --set V1=9999 V2=1 --fault wire:2 wire:7 carry").done(), "9000\n");
}

#[test]
fn verify_gives_up_on_a_fraction_that_grows_too_large() {
    let cards = "A set decimal places to 20\nN0 3.0\nA include from library cards for ln\nL0\nP";
    assert_eq!(piped("run - --verify", cards).fails(0, "gave up on the exact fraction"), "109861228866810969140\n");
}

#[test]
fn cards_are_included_from_beside_the_deck_the_working_folder_and_a_library() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir_all(folder.path().join("decks")).unwrap();
    let main = "@beside\nA include cards here.ae\nA include from library cards for sqrt\nCF+1\n. a comment\nA write annotation counted";
    let notes = [("decks/beside.ae", "beside"), ("here.ae", "here"), ("sqrt.ae", "mine")]
        .map(|(name, note)| (name, format!("A write annotation {note}")));
    for (name, text) in notes.into_iter().chain([("decks/main.ae", main.into())]) {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    assert_eq!(run_in(folder.path(), "run decks/main.ae --library .", "").done(), "beside\nhere\nmine\ncounted\n");
    assert_eq!(
        run_in(folder.path(), "run decks/main.ae --library . --no-comment-cards", "").done(),
        "beside\nhere\nmine\n"
    );
    run_in(folder.path(), "run decks/main.ae --library . --trace here.ae", "").fails(1, "part of the deck");
}

#[test]
fn the_trace_has_every_kind_of_event_in_order() {
    let folder = tempfile::tempdir().unwrap();
    let cards = "T1\nN1 9999\nN2 1\n+\nL1\nL2\nT0\nP\nB";
    run_in(folder.path(), "run - --figures 4 --trace t.jsonl", cards)
        .fails(0, "<stdin>:6: L2           last moved 0, run-up");
    let text = std::fs::read_to_string(folder.path().join("t.jsonl")).unwrap();
    let events: Vec<serde_json::Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(events.is_sorted_by_key(|event| event["tick"].as_u64().unwrap()));
    for line in [
        r#"{"tick":16,"event":"card","card":1,"chain":"number","file":"<stdin>","line":2,"text":"N1 9999"}"#,
        r#"{"tick":166,"event":"cycle","cycle":12,"barrel":"addition","vertical":"sum"}"#,
        r#"{"tick":177,"event":"warning","axis":"tail","cage":0}"#,
        r#"{"tick":179,"event":"carry-out","axis":"tail"}"#,
        r#"{"tick":180,"event":"carry","axis":"tail","cage":3}"#,
        r#"{"tick":186,"event":"run-up"}"#,
        r#"{"tick":259,"event":"print","text":"0\n"}"#,
        r#"{"tick":275,"event":"end","outcome":"finished"}"#,
    ] {
        assert!(text.lines().any(|written| written == line), "{line} is not in\n{text}");
    }
}

#[test]
fn the_plotter_draws_an_svg_and_a_pen_colour_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    let cards =
        "A set decimal places to 25\nN1 0.5\nN2 -1.0\nDC red\nL1\nDX\nDY\nD-\nL2\nDX\nD+\nDC \"/><script>\nDY\nD+";
    run_in(folder.path(), "run - --plot p.svg", cards).done();
    run_in(folder.path(), "run curve --set V0=30 --plot c.svg", "").done();
    let lines = |name: &str| {
        let svg = std::fs::read_to_string(folder.path().join(name)).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(!svg.contains("script"));
        let lines = document.descendants().filter(|node| node.has_tag_name("polyline"));
        lines
            .map(|line| format!("{} {}", line.attribute("stroke").unwrap(), line.attribute("points").unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(lines("p.svg"), ["red 750.00,250.00 0.00,250.00", "black 0.00,250.00 0.00,1000.00"]);
    assert_eq!(lines("c.svg")[0].split(' ').count(), 32);
    run("run curve --plot no/such/folder.svg").fails(1, "cannot write");
}

/// A deck that prints for ever, once it has printed its first line.
fn endless() -> (Child, BufReader<std::process::ChildStdout>) {
    let mut child =
        babbage(&["run", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"N1 7\n(\nL1\nP\n)").unwrap();
    let mut paper = BufReader::new(child.stdout.take().unwrap());
    let mut line = String::new();
    paper.read_line(&mut line).unwrap();
    assert_eq!(line, "7\n");
    (child, paper)
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let (child, paper) = endless();
    drop(paper);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_the_run_cleanly() {
    let (child, mut paper) = endless();
    crate::signal(&child, "INT");
    paper.read_to_end(&mut Vec::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.code() == Some(3) && String::from_utf8_lossy(&output.stderr).starts_with("interrupted at tick")
    );
}

#[test]
fn a_deck_of_400_000_cards_mounts_and_jumps_to_its_end() {
    let cards = format!("N1 5\nCF+400000\n{}L1\nP", "+\nL1\nL1\nS1\n".repeat(100_000));
    assert_eq!(piped("run -", &cards).done(), "5\n");
}

#[test]
fn list_check_audit_and_help_cover_what_is_built_in() {
    let listed = run("list").done();
    assert!(["note-g-1843", "carry-race", "difference-2", "prand_next"].iter().all(|name| listed.contains(name)));
    assert!(listed.split_once("\nLessons\n").unwrap().1.starts_with("  wheel "));
    let decks: Vec<String> = files("assets/decks", ".ae")
        .iter()
        .chain(&files("assets/plans", ".ron"))
        .map(|path| path.display().to_string())
        .collect();
    assert_eq!(run(&format!("check {}", decks.join(" "))).done().lines().count(), decks.len());
    assert!(run("audit --machine small").done().contains("meshes are true"));
    assert!(
        run("--version").done().contains(env!("CARGO_PKG_VERSION")) && run("run --help").done().contains("Examples:")
    );
    assert!(run("completions bash").done().contains("--max-ticks"));

    let folder = tempfile::tempdir().unwrap();
    let crowded = r#"(version: 1, name: "crowded", like: "small", axes: [(name: "spare", site: At(0, 13))])"#;
    std::fs::write(folder.path().join("crowded.ron"), crowded).unwrap();
    run_in(folder.path(), "check crowded.ron", "").done();
    run_in(folder.path(), "audit --machine crowded.ron", "").fails(1, "of spare");
}

#[test]
fn the_audit_counts_the_moving_parts_and_names_those_beyond_a_missing_rod() {
    let report: serde_json::Value = serde_json::from_str(&run("audit --machine difference-1 --json").done()).unwrap();
    assert!(report["moving_parts"].as_u64().unwrap() > 500 && report["unreached"] == serde_json::json!([]));
    run("audit --machine difference-1 --fault rod:ring").fails(1, "these: catch “ring”; bell");
}

/// Pillars hem the table in, and leave no room for the spindles to the type wheels.
pub fn hemmed_plan() -> String {
    let ring = (0..16).map(|step| f64::from(step) * std::f64::consts::TAU / 16.0);
    let pillars: String =
        ring.map(|bearing| format!("({:.2}, {:.2}),", 5.5 * bearing.cos(), 5.5 * bearing.sin())).collect();
    format!(
        r#"(version: 1, name: "hemmed", like: "difference-2", furniture: (printer: (-24, 1), pillars: [{pillars}]))"#
    )
}

#[test]
fn a_plan_that_cannot_be_routed_still_runs_and_the_audit_says_why() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("hemmed.ron"), hemmed_plan()).unwrap();
    assert_eq!(run_in(folder.path(), "tabulate x^2 --count 3 --machine hemmed.ron", "").done(), "0\t0\n1\t1\n2\t4\n");
    run_in(folder.path(), "audit --machine hemmed.ron", "")
        .fails(1, "wheel of table: there is no room beside it for the spindles");
}

#[test]
fn a_saved_csv_has_a_byte_order_mark_and_a_piped_one_has_none() {
    let folder = tempfile::tempdir().unwrap();
    let piped = crate::run_in(folder.path(), "table product --format csv", "").done();
    assert_eq!(crate::run_in(folder.path(), "table product --format csv -o t.csv", "").done(), "");
    assert!(piped.starts_with("number,"));
    assert_eq!(std::fs::read_to_string(folder.path().join("t.csv")).unwrap(), format!("\u{feff}{piped}"));
}
