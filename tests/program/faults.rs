//! An engine with parts out: what `--verify` finds, and when it is stopped.

use crate::{run, run_in};

#[test]
fn verify_checks_the_paper() {
    let ran = run("run product --verify --fault type:printer:0");
    assert!(!ran.err.contains("verified"));
    ran.fails(3, "has printed `831480`, and should have printed `831488`");
    let folder = tempfile::tempdir().unwrap();
    let outputs = [
        ("P", "2:0", "printed `0`"),
        ("B", "2:1", "rung the bell"),
        ("DX", "2:3", "set the pen's x to 0"),
        ("D+", "2:5", "drawn a line"),
        ("A write annotation Hello", "2:9", "printed `Hello`"),
    ];
    for (card, needle, expected) in outputs {
        run_in(folder.path(), "run - --verify", card).fails(0, "verified");
        run_in(folder.path(), &format!("run - --verify --fault needle:operation:{needle}"), card)
            .fails(3, &format!("has put out nothing, and should have {expected}"));
    }
}

#[test]
fn verify_checks_where_the_run_ends() {
    let stopped = run("run product --verify --json --fault latch:variable");
    assert_eq!(stopped.json()["outcome"], "mismatch");
    stopped.fails(3, "has stopped, and should have gone on to");
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "run - --verify", "H\nP").fails(0, "verified");
    run_in(folder.path(), "run - --verify --fault needle:operation:2:2", "H\nP").fails(3, "should have halted");
}

#[test]
fn an_engine_that_can_never_work_again_stops_and_says_why() {
    let stalls = [
        ("run product --fault latch:number", "no chain's latch is set"),
        ("run product --fault needle:number:0:9", "no chain's latch is set"),
        ("run product --fault clutch:cycle", "the cycle's clutch is not in"),
        ("run product --fault cam:order", "next card is never pressed"),
        ("run product --fault arm:sum:1 --fault cam:turn --fault cam:advance", "will never turn a wheel"),
        ("tabulate x --fault clutch:cycle", "the cycle's clutch is not in"),
        (
            "tabulate x --machine tests/formats/0.2/plans/difference-2.ron --fault arm:Crank:1",
            "the crank sets no barrel going",
        ),
        // A direct drive has no such arm. Its dog does that work.
        ("tabulate x --fault arm:Crank:1", "the cycle's clutch is not in"),
    ];
    for (command, cause) in stalls {
        let ran = run(&format!("{command} --json"));
        assert!(ran.json()["outcome"] == "stalled" && ran.json()["ticks"].as_u64() < Some(1000), "{command}");
        ran.fails(3, cause);
    }
}

#[test]
fn an_engine_that_is_idle_for_long_but_not_for_ever_goes_on() {
    let idle: String = (0..60).map(|number| format!("(at: \"wait {number}\"),")).collect();
    let plan = std::fs::read_to_string("tests/formats/0.1/plans/adder.ron").unwrap();
    let slow = plan.replace("(at: \"restore\"", &format!("{idle} (at: \"restore\""));
    assert_ne!(slow, plan);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("slow.ron"), slow).unwrap();
    assert_eq!(run_in(folder.path(), "tabulate 7x --count 3 --machine slow.ron", "").done(), "0\t0\n1\t7\n2\t14\n");
    // Nor is a long jump a stall, though it reads no card.
    let jump = format!("CF+2000\n{}P", "B\n".repeat(2000));
    assert_eq!(run_in(folder.path(), "run -", &jump).done(), "0\n");
}

#[test]
fn a_type_wheel_that_is_out_spoils_the_first_row_too() {
    assert_eq!(run("tabulate x+41 --count 2 --fault type:table:0").done(), "0\t40\n1\t40\n");
}
