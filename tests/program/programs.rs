//! Programs that are written as tables, on the wheels.

use std::path::Path;

use crate::calculations::assert_near;
use crate::{Ran, files, run, run_in, stride};

fn on_a_table(command: &str, table: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mine.table"), table).unwrap();
    run_in(folder.path(), &command.replace("{}", "mine.table"), "")
}

/// What each operation stored, from the wheels.
fn results(name: &str) -> Vec<String> {
    let table = run(&format!("table {name} --format csv")).done();
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    let headings = reader.headers().unwrap().clone();
    let stored = |row: csv::StringRecord| {
        let column = format!("V{}", row[3].rsplit('V').next().unwrap());
        row[headings.iter().position(|heading| heading == column).unwrap()].to_owned()
    };
    reader.records().map(|row| stored(row.unwrap())).collect()
}

fn printed(name: &str) -> Vec<String> {
    let whole = |line: &str| line.strip_suffix(".0000000000").unwrap_or(line).to_owned();
    run(&format!("run {name} --verify")).fails(0, "verified").lines().map(whole).collect()
}

#[test]
fn her_table_as_she_wrote_it_runs_on_his_plan_of_1840() {
    let ran = run("run note-g-1843.table --machine plan-25 --figures 40 --verify");
    let warned: Vec<&str> = ran.err.lines().filter(|line| line.contains("warning")).collect();
    assert!(
        warned.len() == 2 && warned[0].contains("operation 21") && warned[1].contains("operation 25"),
        "{warned:?}"
    );
    assert_near(&ran.fails(0, "≈ -139/630"), "-139/630", 25);
    assert_near(&run("run note-g.table --machine plan-25 --verify").fails(0, "≈ -1/30"), "-1/30", 25);
}

#[test]
fn the_wheels_write_the_same_rows_from_her_table_as_from_our_cards() {
    for name in ["note-g", "note-g-1843"] {
        let [ours, hers] = [name.to_owned(), format!("{name}.table")].map(|name| {
            let table = run(&format!("table {name} --format csv")).done();
            let rows = csv::Reader::from_reader(table.as_bytes()).into_records();
            rows.map(|row| row.unwrap().iter().take(5).map(String::from).collect()).collect::<Vec<Vec<_>>>()
        });
        assert_eq!(ours, hers);
    }
}

#[test]
fn babbage_s_own_programs_give_the_values_of_his_sheets() {
    assert_eq!(results("babbage-1837"), ["-2", "8", "15", "-9", "-17", "-17", "1"]);
    assert_eq!(printed("babbage-1837"), ["1"]);

    let coefficients = ["81/140", "729/1792", "729/4480", "2187/51200", "19683/2464000", "177147/157696000"];
    let orbit = printed("orbit");
    assert_eq!(orbit.len(), coefficients.len());
    for (line, fraction) in orbit.iter().zip(coefficients) {
        assert_near(line, fraction, 28);
    }

    let elimination = results("elimination");
    let differences: Vec<&str> = elimination[..60].iter().skip(2).step_by(3).map(String::as_str).collect();
    assert_eq!(differences.join(" "), "-5 -1 -3 25 2 -3 1 1 2 10 -2 -26 -17 -1 55 -26 6 54 128 -512");
    assert_eq!(elimination[60..], ["-4", "4"]);

    assert_eq!(printed("series-product"), ["5", "16", "34", "60"]);
    assert_eq!(results("series-product").len(), 2 * (1 + 2 + 3 + 4));
    assert_eq!(printed("miracle").join(" "), "100000000 100000001 100010002 100030003 100060004 100100005");
    assert_eq!(printed("own-tail").join(" "), "2 4 10 16 28 48 76 110");
}

#[test]
fn a_constant_for_the_next_row_is_no_part_of_the_last() {
    let table = on_a_table("table {} --format csv", "x = 3\nx = x × 2\nx = x + 5\nx = 1").done();
    let rows: Vec<&str> = table.lines().skip(1).collect();
    assert_eq!(rows[0], "1,×,¹V1 × ¹V2,²V1,¹V1 = ²V1; ¹V2 = ⁰V2,x × 2,,6,0");
    assert!(rows[1].ends_with(",11,0"), "{table}");
}

#[test]
fn our_miracle_keeps_its_second_law_for_141_terms() {
    let terms: Vec<u64> = printed("miracle --set left=145").iter().map(|term| term.parse().unwrap()).collect();
    let by_the_law = |(n, term): &(u64, &u64)| **term == 100_000_001 + n + 10_000 * n * (n + 1) / 2;
    assert_eq!((1..).zip(&terms[2..]).take_while(by_the_law).count(), 141);
}

#[test]
fn the_programs_of_the_sketch_give_their_values() {
    assert_eq!(results("menabrea"), ["-8", "9", "-2", "15", "-17", "-17", "1"]);
    let store = |name: &str| run(&format!("run {name} --json")).json()["store"].clone();
    let note_b = store("note-b");
    assert_eq!([&note_b["V4"], &note_b["V8"], &note_b["V9"]], ["434062766623360", "140", "3100448333024"]);
    assert_eq!(printed("note-e"), ["11", "25", "33", "29", "12"]);
    assert_eq!(store("note-e")["V24"], "120000000000");
    assert_eq!(printed("note-f"), ["10"]);
    let cards = run("cards note-f").done();
    assert_eq!(["*", "-"].map(|sign| cards.lines().filter(|card| *card == sign).count()), [660, 330]);
}

#[test]
fn the_cards_of_each_built_in_table_are_a_sound_deck_that_does_the_same() {
    let tables = files("assets/decks", ".table");
    assert_eq!(tables.len(), 12);
    for table in tables.iter().step_by(stride()) {
        let name = table.display();
        assert_eq!(run(&format!("check --strict {name}")).status == 0, !table.ends_with("note-g-1843.table"), "{name}");
        let cards = run(&format!("cards {name}")).done();
        assert!(run_in(Path::new("."), "check --strict -", &cards).done().contains("a sound deck"));
        assert_eq!(run_in(Path::new("."), "run - --json", &cards).json(), run(&format!("run {name} --json")).json());
    }
}

#[test]
fn a_result_that_will_not_fit_stops_the_engine_and_is_given_its_line() {
    let cases = [
        ("a = 999999999999", "a + 1", "`a + 1` will not fit, since a column has 12 figures"),
        ("a = -999999999999", "a − 1", "will not fit"),
        ("a = 1000000", "1 + a × a", "`a × a` will not fit"),
        ("places 4; a = 10000", "a × -a", "8 figures before the point; use fewer `places`"),
        ("places 4; a = 10000", "a / 0.0001", "`a / 0.0001` will not fit"),
        ("a = 5", "a ÷ (a − a)", "divides by 0"),
        ("a = -4", "sqrt(a)", "has no value, since the argument is negative"),
        ("places 2; a = 0", "ln(a)", "not above 0"),
        ("places 2; a = 30", "exp(a)", "`exp(a)` will not fit"),
    ];
    for (at, (data, formula, said)) in cases.into_iter().enumerate() {
        let machine = ["small", "plan-25 --figures 12"][at % 2];
        let table = format!("{data}\nprint \"before\"\nb = {formula}\nprint b");
        let ran = on_a_table(&format!("run {{}} --verify --machine {machine}"), &table);
        assert!(ran.err.contains("mine.table:3: "), "{}", ran.err);
        assert_eq!(ran.fails(3, said), "before\n");
    }
    let near_the_edge =
        "a = 999999999999\nprint 1 − a\nprint 0 + -a\nprint a − a\nprint -a + a\nprint 999999 × 1000001";
    let paper = on_a_table("run {} --machine small", near_the_edge).done();
    assert_eq!(paper, "-999999999998\n-999999999999\n0\n0\n999999999999\n");
    on_a_table("run {}", "s = t = 0\n1. s = s + V1…\ngo to 1").fails(3, "the next column is V22, which is in use");
}

#[test]
fn a_table_is_known_by_its_ending_or_else_by_being_no_deck() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["SUM.TABLE", "sum.table.txt", "sum.csv"] {
        std::fs::write(folder.path().join(name), "\u{feff}Sums,,\r\nV1,6,\r\n1,V1 × V1,V2\r\nprint,V2,\r\n").unwrap();
        assert_eq!(run_in(folder.path(), &format!("run {name}"), "").done(), "36\n");
    }
    std::fs::write(folder.path().join("sum.csv"), "V1,6\n1,V1 ×").unwrap();
    run_in(folder.path(), "run sum.csv", "").fails(1, "a number, a name or a column is missing");
    assert_eq!(run_in(folder.path(), "run - --set x=4", "x = 3\nprint x²").done(), "16\n");
    std::fs::write(folder.path().join("sum.ae"), "V1 = 6\nprint V1").unwrap();
    run_in(folder.path(), "run sum.ae", "").fails(1, "a file ending .table");
    run("cards note-g").fails(2, "is a deck already");
    run("run note-g --set n=3").fails(2, "only a table has names");
}

#[test]
fn a_number_card_takes_a_fraction() {
    let deck =
        "A set decimal places to 6\nA write numbers with decimal point\nN21 1/6 . B1\nN22 −2/3\n+\nL21\nP\n+\nL22\nP";
    assert_eq!(run_in(Path::new("."), "run - --verify", deck).fails(0, "≈ 1/6"), "0.166667\n-0.666667\n");
    run_in(Path::new("."), "run -", "N1 1/6").fails(1, "none have been set");
    run_in(Path::new("."), "run -", "A set decimal places to 6\nN1 1/0").fails(1, "divides by 0");
}
