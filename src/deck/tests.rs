use proptest::prelude::*;

use super::*;
use crate::input::{Decoding, Problem, Problems, Source};
use crate::mechanism::tests::seeded;

const SIZE: Size = Size { figures: 12, columns: 100 };

fn prepare(text: &str) -> Result<Deck, Problems> {
    Deck::parse("test.ae", text, SIZE, &DeckOptions::default())
}

fn actions(deck: &Deck) -> Vec<Action> {
    deck.cards.iter().map(|card| card.action.clone()).collect()
}

fn faults(text: &str) -> Vec<Problem> {
    prepare(text).unwrap_err().0
}

#[test]
fn every_faulty_card_is_reported_with_its_line_its_cause_and_a_hint() {
    let cards = [
        ("%", "no operation `%`"),
        ("Q1", "no card begins with `Q`"),
        ("L100", "column 100 is past the end"),
        ("S99999999999999999999", "past the end"),
        ("N1 1234567890123", "13 figures"),
        ("N1 1,5", "comma"),
        ("N1 12abc", "not a number"),
        ("N1", "no number"),
        ("N1 1.5", "none have been set"),
        ("<25", "longer than"),
        ("CF3", "a jump needs"),
        ("A write numbrs as 9", "does not know"),
        ("A set decimal places to 13", "cannot hold 13"),
        ("A include cards nowhere", "no file `nowhere`"),
        ("A include from library cards for sqr", "no cards for `sqr`"),
        (")", "no `(` to close"),
        ("}{", "no `{?` to follow"),
        ("{?", "never closed"),
    ];
    let found = faults(&cards.map(|(card, _)| card).join("\n"));
    assert_eq!(found.len(), cards.len());
    for (line, (problem, (_, cause))) in (1..).zip(found.iter().zip(cards)) {
        assert_eq!(problem.place(), Some(("test.ae", line)));
        assert!(problem.cause().contains(cause) && problem.advice().is_some(), "{}", problem.brief());
    }
}

#[test]
fn white_space_may_stand_between_any_two_parts_of_a_card() {
    let cards = [
        "N|1 -|5",
        "L|1|'",
        "Z|1|'",
        "S|12|'",
        "L|K|'",
        "S|K",
        "K|21",
        "K|+",
        "<|3",
        ">|+3",
        ">|12",
        "C|F|+|0",
        "C|B|?|2",
        "C|F|1 0",
        "(|?\n)",
        "{|?\n}|{\n}",
        "D|X",
        "D|Y",
        "D|+",
        "D|-",
        "D|P",
        "D|C red",
        "T|1",
        "T|0",
        "A|set decimal places to -|1\n>",
    ];
    let read = |card: String| {
        let deck = prepare(&format!("B\nA set decimal places to 5\n{card}")).unwrap();
        assert_eq!(deck.warnings(), [], "{card}");
        actions(&deck)
    };
    for card in cards {
        for (gap, end) in [(" ", ""), ("\t", " . a remark"), ("\u{a0} ", " # a remark"), ("\u{3000}", " a remark ")] {
            assert_eq!(read(card.replace('|', gap) + end), read(card.replace('|', "")), "{card}");
        }
    }
    for prime in parse::PRIMES {
        assert_eq!(
            [read(format!("S3{prime}")), read(format!("S3\u{200b}{prime}"))],
            [0; 2].map(|_| read("S3'".into()))
        );
    }
    for (remarked, bare) in [("S3 'the rest'", "S3"), ("> 2nd time", ">"), ("( ?? again\n)", "(\n)"), ("# N1 5", ".")] {
        assert_eq!(read(remarked.into()), read(bare.into()));
    }
    for ambiguous in ["CF 13", "L Keep", "D Xylophone", "T 10"] {
        assert_eq!(faults(ambiguous).len(), 1, "{ambiguous}");
    }
}

#[test]
fn what_is_legal_but_probably_a_mistake_is_warned_of_and_ordinary_comments_are_not() {
    let warnings = |line: &str| prepare(&format!("B\n{line}")).unwrap().warnings().to_vec();
    let doubtful = [
        ("indented", &["  L2", "\tS3' . the quotient", " +", " A write new line", " N1 5 # five"][..]),
        (
            "only a remark",
            &["P 1", "P V3", "+ 1 2", "L1 L2", "L1 2", "N1 1 000", "N1 1 / 3", "N1 2 e5", "K+2", "S3\"", "CF+0 1"],
        ),
        ("is read as", &["// note", "/* note */", "-- note", "*****", "Program by me", "Begin", "Here it ends", "xor"]),
    ];
    for (cause, line) in doubtful.into_iter().flat_map(|(cause, lines)| lines.iter().map(move |line| (cause, line))) {
        let found = warnings(line);
        assert!(found.len() == 1 && found[0].cause().contains(cause), "{line}: {found:?}");
        assert_eq!(found[0].place(), Some(("test.ae", 2)));
    }
    let ordinary = [
        "  Print the result",
        "  A simple sum",
        "  Load it",
        " x = 2n",
        " - a list",
        " V1  the count",
        " -----",
        ". L2",
        "#L2",
        "P . 1",
        "Print",
        "P the 2nd",
        "H 1",
        "Halt",
        "S4 2n - 1",
        "N1 16 1/6",
        "+ add",
        "Bell",
        "  (see above)",
        " N1 is 5",
    ];
    for line in ordinary {
        assert_eq!(warnings(line), [], "{line}");
    }
    assert_eq!(prepare(&" P\n".repeat(5000)).unwrap().warnings().len(), 101);
}

#[test]
fn notes_after_the_last_halt_are_excused_unless_a_jump_can_reach_them() {
    for excused in ["P\nH\nWritten by me\nHere (for now)\n(c) me", "(\nP\n)\nH\nQED", "CF?2\nH\nQED", "H\n@home"] {
        let deck = prepare(excused).unwrap();
        assert!(matches!(deck.warnings(), [only] if only.cause().contains("no jump can reach")), "{excused}");
    }
    for refused in ["P\nQED", "QED\nH", "CF?1\nH\nQED", "CF+2\nH\nQED\nP", "{?\nH\n}\nQED", "(\nP\n)\nQED"] {
        assert_eq!(faults(refused).len(), 1, "{refused}");
    }
}

#[test]
fn an_operation_sign_tells_the_encoding_when_there_are_no_words_to() {
    use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, WINDOWS_1252};
    for encoding in [WINDOWS_1252, GBK, SHIFT_JIS, EUC_KR] {
        let source = Source::decode("test.ae", &encoding.encode("×\nL1\n÷ . why\n").0, Decoding::Detect).unwrap();
        assert_eq!(source.text, "×\nL1\n÷ . why\n", "{}", encoding.name());
    }
    let pasted = ["A write annotation Привет\n. caf".as_bytes(), b"\xe9"].concat();
    assert_eq!(Source::decode("test.ae", &pasted, Decoding::Detect).unwrap().text, "A write annotation Привет\n. café");
}

#[test]
fn files_read_alike_however_they_were_saved() {
    let text = "N1 -6 . café\n×\nL1'\n÷\nA write annotation ½\n";
    let typeset = text.replace('-', "–").replace('\'', "’").replace("N1 ", "N1\u{a0}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let saved = [
        text.chars().map(|letter| letter as u8).collect(),
        encoding_rs::WINDOWS_1252.encode(&typeset).0.into_owned(),
        typeset.replace('’', "′").into_bytes(),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.trim_end().replace('\n', "\r").into_bytes(),
        utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    for bytes in saved {
        let deck =
            Deck::prepare(Source::decode("test.ae", &bytes, Decoding::Detect).unwrap(), SIZE, &DeckOptions::default())
                .unwrap();
        assert_eq!(actions(&deck), actions(&prepare(text).unwrap()), "{bytes:?}");
    }
}

#[test]
fn comments_markers_and_inclusions_count_in_a_jump_unless_they_are_dropped() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("part.ae"), "P\n").unwrap();
    std::fs::write(folder.path().join("main.ae"), ". a\n(?\n@part\n)\n{?\nB\n}{\nB\n}\n").unwrap();
    let shape = |comment_cards| {
        let deck =
            Deck::open(folder.path().join("main.ae"), SIZE, &DeckOptions { comment_cards, ..Default::default() })
                .unwrap();
        let letter = |action: Action| match action {
            Action::Comment => ".".into(),
            Action::Jump { to: Landing::Card(card), .. } => format!("→{card}"),
            _ => "x".to_owned(),
        };
        actions(&deck).into_iter().map(letter).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(shape(true), ". . . x . →1 . . →12 x . →13 x .");
    assert_eq!(shape(false), "x →0 →5 x →6 x");
}

#[test]
fn limits_are_refused_before_any_cards_are_made() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: String, text: String| std::fs::write(folder.path().join(name), text).unwrap();
    let refusal = |name: &str| {
        Deck::open(folder.path().join(name), SIZE, &DeckOptions::default()).unwrap_err().0[0].cause().to_owned()
    };
    for level in 0..40 {
        write(format!("double{level}.ae"), format!("@double{0}\n@double{0}\n", level + 1));
    }
    for level in 0..65 {
        write(format!("deep{level}.ae"), format!("@deep{}\n", level + 1));
    }
    for last in ["double40.ae", "deep65.ae"] {
        write(last.into(), "P\n".into());
    }
    write("round.ae".into(), "P\n@again\n".into());
    write("again.ae".into(), "@round.ae\n".into());
    std::fs::File::create(folder.path().join("huge.ae")).unwrap().set_len((64 << 20) + 1).unwrap();
    assert!(refusal("double0.ae").contains("5 million"));
    assert!(refusal("deep0.ae").contains("64 levels"));
    assert!(Deck::open(folder.path().join("deep1.ae"), SIZE, &DeckOptions::default()).is_ok());
    assert!(refusal("round.ae").contains("circular"));
    assert!(refusal("huge.ae").contains("64 MB"));
    assert!(faults(&"(\n".repeat(1001))[0].cause().contains("1,000"));
    assert_eq!(faults(&"%\n".repeat(20_000)).len(), 10_001);
    assert!(prepare(&("(\n".repeat(1000) + &")\n".repeat(1000))).is_ok());
}

#[test]
fn a_setting_is_scaled_as_its_card_was() {
    let set = |setting: &str| {
        let options = DeckOptions { set: vec![setting.parse()?], ..Default::default() };
        let deck = Deck::parse("test.ae", "A set decimal places to 3\nN1 1.0\nN2 7\nN1 2.0", SIZE, &options)?;
        let values = deck.cards.iter().filter_map(|card| {
            if let Action::Number { value, .. } = &card.action { Some(value.to_string()) } else { None }
        });
        Ok::<_, Problems>(values.collect::<Vec<_>>().join(" "))
    };
    assert_eq!(set("V1=5").unwrap(), "5000 7 2000");
    assert_eq!(set("v001=−0.9996").unwrap(), "-1000 7 2000");
    assert_eq!(set("V2=5").unwrap(), "1000 5 2000");
    assert_eq!(set("V1=-1/30").unwrap(), "-33 7 2000");
    assert_eq!(set("V1= 0.5 / -1000").unwrap(), "-1 7 2000");
    assert_eq!(set("V2=12/4").unwrap(), "1000 3 2000");
    for refused in ["V2=0.5", "V2=1/3", "V1=1/", "V1=1/0", "V1=1/2/3", "V3=1", "V1=1,5", "V1", "V1=1000000000"] {
        assert!(set(refused).unwrap_err().are_usage(), "{refused}");
    }
}

#[test]
fn no_two_different_cards_have_the_same_holes() {
    let deck =
        prepare("+\n-\n*\n/\nL1\nZ1\nL1'\nS1\nS1'\nL10\nLK\nSK\nK1\nK+\n<1\n>1\nP\nB\nH\nDX\nN1 1\nN1 -1\nN1 10\nN2 1")
            .unwrap();
    let punched = deck.cards.iter().map(|card| {
        let chain = card.action.chain().unwrap();
        let holes = holes::holes_of(&card.action, 12);
        assert!(holes.iter().all(|hole| hole.file < holes::code::files(chain, 12) && hole.row < holes::code::ROWS));
        (chain.name(), holes)
    });
    assert_eq!(punched.collect::<std::collections::HashSet<_>>().len(), deck.cards.len());
}

#[test]
fn the_parser_never_panics_and_every_refusal_has_a_line() {
    let pieces = [
        "N",
        "L",
        "S",
        "K",
        "CF",
        "CB",
        "?",
        "+",
        "−",
        "'",
        ".",
        " ",
        "\n",
        "\n",
        "(",
        ")",
        "{",
        "}",
        "<",
        "D",
        "T",
        "A ",
        "H",
        "0",
        "999",
        "1e9",
        "é",
        "\u{a0}",
        "set decimal places to ",
        "write numbers as ",
    ];
    let piece = prop_oneof![9 => proptest::sample::select(pieces.to_vec()).prop_map(String::from), 1 => any::<char>().prop_map(String::from)];
    let tried = seeded(3000).run(&proptest::collection::vec(piece, 0..30), |pieces| {
        if let Err(problems) = prepare(&pieces.concat()) {
            prop_assert!(
                problems.iter().all(|problem| problem.place().is_some()) && problems.to_string().contains("test.ae")
            );
        }
        Ok(())
    });
    tried.unwrap();
}
