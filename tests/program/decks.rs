//! Decks as people really write and save them. Those in `tests/field` each once went wrong.

use std::path::Path;

use crate::{Ran, files, run, run_in};

fn field(command: &str) -> Ran {
    run_in(Path::new("tests/field"), command, "")
}

#[test]
fn each_deck_from_the_field_prints_the_right_value_and_warns_where_it_should() {
    let decks = [
        ("prime-after-space", "9", ""),
        ("step-after-space", "15", ""),
        ("jump-after-space", "3 2 1 0", ""),
        ("library-columns", "1234", ""),
        ("library-beside-deck", "44", ""),
        ("comments-not-counted", "2 -2", ""),
        (
            "notes-after-halt",
            "12",
            ":5: warning: `Written for the evening class.`: no card begins with `W`, but no jump",
        ),
        ("indented-all", "", ":1: warning: the deck has no cards for the engine; its cards are indented"),
        ("indented-card", "0", ":5: warning: `L2`: this card is indented"),
        ("print-column", "42 42 42", ":7: warning: `P 1`: `1` is only a remark, since `P` takes no column"),
        ("slash-comment", "2", ":4: warning: `// take both numbers`: this line is read as a division card"),
    ];
    for (deck, printed, warning) in decks {
        let saying = if warning.is_empty() { String::new() } else { format!("{deck}.ae{warning}") };
        let paper = field(&format!("run {deck}.ae")).fails(0, &saying);
        assert_eq!(paper.split_whitespace().collect::<Vec<_>>().join(" "), printed, "{deck}");
        field(&format!("check {deck}.ae")).fails(0, &saying);
        field(&format!("check --strict {deck}.ae")).fails(i32::from(!warning.is_empty()), &saying);
    }
    assert_eq!(field("run comments-not-counted.ae --no-comment-cards").done(), "2\n1\n0\n");
    assert_eq!(run("run tests/field/library-beside-deck.ae").done(), "44\n");
}

#[test]
fn the_built_in_and_conformance_decks_raise_no_warning() {
    let folders = ["assets/decks", "tests/conformance/fourmilab", "tests/conformance/extended"];
    for deck in folders.into_iter().flat_map(|folder| files(folder, ".ae")) {
        run(&format!("check --strict {}", deck.display())).done();
    }
    for routine in files("assets/library", ".ae") {
        let cards = format!("A set decimal places to 9\n@{}", routine.display());
        run_in(Path::new("."), "check --strict -", &cards).done();
    }
}

#[test]
fn a_library_beside_the_deck_comes_after_a_named_one_and_before_the_built_in() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("decks/main.ae", "A include from library cards for sqrt"),
        ("decks/Library/sqrt.ae", "A write annotation beside"),
        ("named/sqrt.ae", "A write annotation named"),
    ] {
        std::fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    assert_eq!(run_in(folder.path(), "run decks/main.ae", "").done(), "beside\n");
    assert_eq!(run_in(folder.path(), "run decks/main.ae --library named", "").done(), "named\n");
}

#[test]
fn an_old_encoding_is_guessed_aloud_or_named() {
    let folder = tempfile::tempdir().unwrap();
    for (name, words) in [
        ("windows-1251", "Результат вычисления"),
        ("GBK", "计算的结果是"),
        ("Shift_JIS", "計算の結果は"),
        ("EUC-KR", "계산 결과는"),
        ("windows-1252", "Résultat à dix décimales"),
    ] {
        let cards = format!("N1 6\r\n. a sum\r\nA write annotation {words}\r\n");
        let encoding = encoding_rs::Encoding::for_label(name.as_bytes()).unwrap();
        std::fs::write(folder.path().join("old.ae"), encoding.encode(&cards).0).unwrap();
        std::fs::write(folder.path().join("main.ae"), "@old\n×").unwrap();
        let guessed = run_in(folder.path(), "run old.ae", "");
        assert!(guessed.err.starts_with("old.ae:3: warning:"), "{}", guessed.err);
        assert_eq!(guessed.fails(0, &format!("guessed to be {name}")).trim(), words);
        let named = run_in(folder.path(), &format!("run old.ae --encoding {name}"), "");
        assert_eq!((named.out.trim(), named.err.as_str()), (words, ""));
        let included = run_in(folder.path(), "run main.ae --encoding utf-8", "");
        included.fails(1, "old.ae:3");
    }
    std::fs::write(folder.path().join("latin.ae"), b". caf\xe9\nN1 6\n\xd7\nL1\nL1\nP\n\xf7\nL1\nL1\nS2'\nP").unwrap();
    let latin = run_in(folder.path(), "run latin.ae", "");
    assert_eq!((latin.out.as_str(), latin.err.as_str()), ("36\n1\n", ""));
    run("run carry --encoding klingon").fails(2, "not an encoding");
}

#[test]
fn a_column_can_be_set_to_a_fraction() {
    assert_eq!(run("run note-g --set V21=1/6 V22=-1/30 V23=1/42").done(), run("run note-g").done());
    run("run product --set V1=1/3").fails(2, "whole number");
    run("run note-g --set V21=1/0").fails(2, "divides by 0");
}

#[test]
fn the_list_numbers_the_cards_as_jumps_count_them() {
    let cards = "A set decimal places to 2\nN1 1.5 the half\n(?\n>\n)\nCF+0";
    let listed = "\
1  <stdin>:1  . A set decimal places to 2
2  <stdin>:2  N1 150 . the half
3  <stdin>:3  . (?
4  <stdin>:4  >2
5  <stdin>:5  CB?3  → card 3
6  <stdin>:5  . )
7  <stdin>:6  CF+0  → the end
-: a sound deck of 7 cards
";
    assert_eq!(run_in(Path::new("."), "check --list -", cards).done(), listed);

    // With its numbers and places taken off, a list is a deck that does the same.
    let listed = run("check --list note-d").done();
    let cards = listed.lines().filter_map(|line| line.split_once("note-d:")?.1.split_once(' ').or(Some(("", ""))));
    let cards: Vec<&str> = cards.take(listed.lines().count() - 1).map(|card| card.1.trim()).collect();
    let cards = cards.join("\n").replace("A write numbers with decimal point", "A write numbers as 9");
    let [whole, relisted] =
        [run("run note-d --json"), run_in(Path::new("."), "run - --json", &cards)].map(|ran| ran.json());
    assert_eq!((&whole["store"], &whole["ticks"]), (&relisted["store"], &relisted["ticks"]));
}

#[test]
fn a_fraction_says_how_many_places_the_wheels_have_right() {
    let table = |flags: &str| field(&format!("table thirds.ae{flags}")).done();
    assert!(table("").contains("0.5 (1/2)") && table("").contains("(5/6 to 30 places)"));
    assert!(table(" --fault wire:tail:12").contains("(1/2 to 16 places)"), "{}", table(" --fault wire:tail:12"));
    let [sound, faulty] = [" --format svg", " --format svg --fault wire:tail:12"].map(table);
    assert!(sound.contains(">to 30 places<") && !sound.contains("16 places") && faulty.contains(">to 16 places<"));
}

#[test]
fn a_result_that_is_only_printed_has_its_value_in_every_format() {
    for (format, wanted) in
        [("text", "  13\n"), ("md", "| printed: 13 |"), ("svg", ">printed: 13<"), ("csv", ",8,5,13\n")]
    {
        let table = field(&format!("table table-printed-value.ae --format {format}")).done();
        assert!(table.contains(wanted), "{table}");
    }
}

#[test]
fn only_a_run_that_ends_as_it_should_is_called_verified() {
    run("run carry --verify").fails(0, "verified");
    for flags in ["--fault stuck:V1", "--max-ticks 100", "--play 0.45"] {
        let stopped = run(&format!("run carry --verify {flags}"));
        assert!(!stopped.err.contains("verified"));
        stopped.fails(3, "stopped early");
    }
}

#[test]
fn a_row_of_a_table_or_an_equation_is_not_obeyed_in_silence() {
    let folder = tempfile::tempdir().unwrap();
    let check = |line: &str| crate::run_in(folder.path(), "check -", &format!("N1 6\n{line}\nP"));
    for line in ["×\t¹V₁ × ¹V₂\t¹V₃", "* V3=V1*V2", "x = 3y", "S3 is V1 + V2 = V3", "\t1\t×\t¹V₂ × ¹V₃\t¹V₄"]
    {
        check(line).fails(0, "a deck has no rows or equations");
    }
    for line in ["V3 = V1 * V2", "1\t×\t¹V₂ × ¹V₃\t¹V₄", "y = 2x"] {
        check(line).fails(1, "a deck has no rows or equations");
    }
    for line in ["* . V3 = V1 * V2", "  V3 = V1 * V2", "S3 keep it in V3", "L1 = the first number"] {
        assert_eq!(check(line).err, "", "{line}");
    }
}
