//! `babbage punch`, and punched text as a deck.

use std::path::Path;

use crate::{Ran, files, run, run_in};

fn piped(arguments: &str, input: &str) -> Ran {
    run_in(Path::new("."), arguments, input)
}

/// Punched text for a machine of 4 figures.
struct Holes(Vec<String>);

impl Holes {
    fn of(cards: &str) -> Self {
        Self(piped("punch - --figures 4", cards).done().lines().map(String::from).collect())
    }

    /// The line, from 0, of the first row of the card with this caption.
    fn line(&self, caption: &str) -> usize {
        let after = self.0.iter().position(|line| *line == format!("# {caption}")).unwrap() + 1;
        after + usize::from(self.0[after].starts_with('>'))
    }

    /// Punches these places, by file and row, or pastes them over.
    fn change(mut self, caption: &str, places: &[(usize, usize)]) -> Self {
        for &(file, row) in places {
            let line = self.line(caption) + row;
            let mark = if &self.0[line][file..=file] == "O" { "." } else { "O" };
            self.0[line].replace_range(file..=file, mark);
        }
        self
    }

    fn given_to(&self, command: &str) -> Ran {
        piped(&format!("{command} - --figures 4"), &self.0.join("\n"))
    }
}

#[test]
fn every_deck_gives_the_same_from_its_holes_alone() {
    let folder = tempfile::tempdir().unwrap();
    let decks = ["tests/conformance/fourmilab", "tests/conformance/extended", "assets/decks"]
        .map(|decks| files(decks, ".ae"))
        .concat();
    assert!(decks.len() > 20);
    for deck in decks.into_iter().step_by(crate::stride()) {
        let holes: String = run(&format!("punch {}", deck.display()))
            .done()
            .lines()
            .filter(|line| !line.starts_with('#'))
            .map(|line| format!("{line}\n"))
            .collect();
        std::fs::write(folder.path().join("deck.holes"), &holes).unwrap();
        let [written, punched] = [deck.clone(), folder.path().join("deck.holes")].map(|path| {
            let plot = folder.path().join("plot.svg");
            let ran = run(&format!("run {} --json --max-ticks 400000 --plot {}", path.display(), plot.display()));
            let lines = std::fs::read_to_string(plot)
                .unwrap()
                .lines()
                .filter(|line| line.contains("polyline"))
                .collect::<String>();
            (
                ["printed", "store", "ticks", "cycles", "outcome"].map(|field| ran.json()[field].clone()),
                ran.status,
                lines,
            )
        });
        assert_eq!(written, punched, "{}", deck.display());
        let again = run_in(folder.path(), "punch deck.holes", "").done();
        assert!(again.lines().filter(|line| !line.starts_with('#')).eq(holes.lines()), "{}", deck.display());
    }
}

#[test]
fn other_commands_take_holes_as_people_save_them() {
    let folder = tempfile::tempdir().unwrap();
    let saved = format!("\u{feff}{}", run("punch product").done().trim_end().replace('\n', "  \r\n"));
    std::fs::write(folder.path().join("p.holes"), saved).unwrap();
    let run = |arguments| run_in(folder.path(), arguments, "");
    assert!(run("run p.holes --verify").err.contains("verified"));
    assert_eq!(run("run p.holes --figures 8 --set V1=-2").done(), "-406\n");
    assert!(run("table p.holes").done().contains("831488"));
    assert!(run("check p.holes --strict --list").done().contains("N1 4096"));
    run("run p.holes --set V5=1").fails(2, "no number card");
}

#[test]
fn moving_a_hole_changes_the_run_as_the_key_says() {
    let sum = "N1 12\nN2 -5\nN3 7\n+\nL1\nL2\nS4\nP";
    let table: [(&str, &[_], &str); 9] = [
        ("+", &[], "7\n"),
        ("+", &[(1, 0), (1, 1)], "17\n"),
        ("+", &[(1, 0), (1, 2)], "-60\n"),
        ("N2 -5", &[(1, 9)], "17\n"),
        ("N1 12", &[(6, 3)], "307\n"),
        // Of two holes in a file, the wheel is picked up at the greater.
        ("N1 12", &[(8, 8)], "13\n"),
        ("L2", &[(4, 2), (4, 3)], "19\n"),
        // The printer's card is read before the second load, and then no chain is named.
        ("L1", &[(0, 1), (0, 0)], "12\n"),
        // A needle that is joined to nothing.
        ("+", &[(2, 8)], "7\n"),
    ];
    for (card, places, paper) in table {
        assert_eq!(Holes::of(sum).change(card, places).given_to("run").done(), paper, "{card} {places:?}");
    }
    // The jump is made one variable card shorter, so V1 is cleared after all.
    let skip = || Holes::of("N1 4\nCF+2\nZ2\nZ1\nL1\nP");
    assert_eq!(skip().given_to("run").done(), "4\n");
    assert_eq!(skip().change("CF+2", &[(16, 2), (16, 1)]).given_to("run --verify").done(), "0\n");
    assert_eq!(skip().change("CF+2", &[(1, 9)]).given_to("run --verify").done(), "0\n");
}

#[test]
fn holes_that_mean_two_things_do_what_the_metal_would() {
    let changed = |card, places: &[_]| Holes::of("N1 12\nN2 30\nN3 1\nCF+0\nL1\nP").change(card, places);
    // Two keys fall, and each rack runs out as far as the greater of its two figures.
    let both = changed("L1", &[(4, 2)]).given_to("run");
    assert!(both.err.contains("variable card 1 has two figures in file 4"), "{}", both.err);
    let oddities = [
        ("P", (2, 0), "operation card 2 gives no order"),
        ("P", (1, 0), "operation card 2 gives more than one order"),
        ("L1", (3, 0), "variable card 1 leaves file 3 of its column blank"),
        ("CF+0", (0, 5), "operation card 1 does not jump to a single place"),
        ("L1", (0, 9), "more than one chain's first card begins the run"),
    ];
    for (card, place, oddity) in oddities {
        changed(card, &[place]).given_to("check --strict").fails(1, oddity);
    }
    assert_eq!(both.done(), "32\n");
    changed("L1", &[(4, 2)]).given_to("run --verify").fails(1, "nothing to verify against");
    changed("N1 12", &[(0, 0)])
        .given_to("run")
        .fails(3, "operation latch and number latch: two readers are called at once");
    changed("CF+0", &[(1, 7)])
        .given_to("run")
        .fails(3, "operation needle, file 1, row 6 and operation needle, file 1, row 7");
    changed("P", &[(0, 2)]).given_to("run").fails(3, "the number chain is to be read next, and has no more cards");
    changed("CF+0", &[(8, 5)]).given_to("run").fails(3, "the jump runs off the end of the chain");
    assert!(changed("N1 12", &[(0, 9)]).given_to("run").err.contains("no chain's first card begins the run"));
}

#[test]
fn malformed_holes_get_their_line_and_cause() {
    let sound = || Holes::of("N1 12\nL1\nH done");
    let load = sound().line("L1");
    let number = sound().line("N1 12");
    let halt = sound().line("H done");
    let slips = [
        (0, "babbage holes 2", 0, "version 2"),
        (load + 2, "..0..", load + 2, "`0` is neither a hole nor a blank"),
        (load + 2, "......", load + 2, "the row has 6 places, and this variable card needs 5"),
        (load + 2, "..... units", load + 2, "a line of its own"),
        (load + 9, "", load, "only 9 of its 10 rows"),
        (load + 10, ".....", load + 10, "more than 10 rows"),
        (load - 2, "[store]", load - 2, "no such chain"),
        (number - 2, "[variable]", number - 2, "has a heading already"),
        (halt - 3, "", halt, "in no chain"),
        (halt - 2, "> twice", halt - 1, "one line on its back"),
        (1, "> stray", 1, "back of no card"),
    ];
    for (line, text, blamed, cause) in slips {
        let mut holes = sound();
        holes.0[line] = text.into();
        let ran = holes.given_to("run");
        assert!(ran.err.contains(&format!("<stdin>:{}", blamed + 1)), "{}", ran.err);
        ran.fails(1, cause);
    }
    piped("run - --figures 4", &piped("punch -", "N1 12345").done()).fails(1, "longer than a column of 4 figures");
    piped("run - --columns 3", &piped("punch -", "L7").done()).fails(1, "past the end of the store");
}

#[test]
fn the_printed_sheets_have_every_card_and_hole_and_keep_text_as_text() {
    let cards = format!(". <b> & co\nN1 12 . </text>\n{}", "+\nL1\n".repeat(12));
    let svg = piped("punch - --format svg", &cards).done();
    let sheets = roxmltree::Document::parse(&svg).unwrap();
    let count = |class| sheets.descendants().filter(|node| node.attribute("class") == Some(class)).count();
    let text = piped("punch -", &cards).done();
    let holes = text.lines().filter(|line| line.starts_with(['.', 'O'])).map(|row| row.matches('O').count()).sum();
    assert_eq!((count("page"), count("card"), count("hole")), (2, 25, holes));
    for words in ["<b> & co", "N1 12", "</text>", "variable 12"] {
        assert!(sheets.descendants().any(|node| node.text() == Some(words)), "{words}");
    }
    assert!(piped("punch - --format svg --page 2", &cards).done().contains("height=\"297mm\""));
    piped("punch - --format svg --page 3", &cards).fails(2, "from 1 to 2");
    piped("punch - --format svg", &"+\n".repeat(6000)).fails(2, "limit of 500 pages");
}

#[test]
fn punch_warns_of_text_that_is_too_large_to_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let punched = crate::run_in(folder.path(), "punch -", &"N1 1\n".repeat(125_000));
    assert!(punched.out.len() > 64 << 20);
    punched.fails(0, "no more than 64 MB can be read back");
    assert_eq!(crate::run("punch product").err, "");
}
