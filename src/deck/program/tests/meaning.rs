//! What the cards of a table do.

use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::Zero;

use super::*;

#[test]
fn each_form_of_the_manual_gives_its_value() {
    let table = "# Lovelace's rows\nplaces 10\nV1 = 22\nV2 = 1/6\nn = 7\n1. V1 ÷ n → V3 V4\n2. ¹V₃ × ¹V₂ → ¹V₅\nV6 = V5 - V4\n\
        x = (V1 + 1) * n / 2\nif V6 > 0 go to 1\nprint x\nprint V3\nprint V5\nprint V6";
    assert_eq!(paper(table), "80.5000000000; 3.1428571428; 0.5238095239; -2.6190476189");
}

/// With its value in units of the last of three places.
fn random_formula(chance: &mut Rng, depth: usize) -> (String, BigInt) {
    if depth == 0 || chance.u8(..5) == 0 {
        let leaves = [("a", 2500), ("b", -7000), ("V3", 125), ("0", 0), ("3", 3000), ("0.04", 40), ("(−1.5)", -1500)];
        let (text, value) = leaves[chance.usize(..leaves.len())];
        return (text.into(), value.into());
    }
    let (left, one) = random_formula(chance, depth - 1);
    let (right, other) = random_formula(chance, depth - 1);
    match chance.u8(..6) {
        0 => (format!("({left} + {right})"), one + other),
        1 => (format!("[{left} - {right}]"), one - other),
        2 if !other.is_zero() => (format!("({left} / {right})"), one * 1000 / other),
        3 => (format!("(-({left}))"), -one),
        4 if depth < 3 => (format!("(({left})^3)"), &one * &one / 1000 * &one / 1000),
        _ => (format!("({left} × {right})"), one * other / 1000),
    }
}

#[test]
fn random_formulas_are_cut_toward_nought_at_each_product_and_quotient() {
    let mut chance = Rng::with_seed(1843);
    for _ in 0..300 {
        let (formula, value) = random_formula(&mut chance, 4);
        let table = format!("places 3\na = 2.5\nb = -7\nV3 = 1/8\ny = {formula}\nprint y\nprint a, b, V3");
        assert_eq!(
            paper_of(compiled(&table).unwrap()),
            format!("{}; 2.500 -7.000 0.125", Number::of_integer(&value).with_point(3)),
            "{formula}"
        );
    }
}

#[test]
fn every_comparison_is_right_for_every_pair_of_signs() {
    type Holds = fn(&i32, &i32) -> bool;
    let relations: [(&[&str], Holds); 6] = [
        (&["=", "=="], i32::eq),
        (&["≠", "!=", "<>"], i32::ne),
        (&["<"], i32::lt),
        (&["≤", "<="], i32::le),
        (&[">"], i32::gt),
        (&["≥", ">=", "=>"], i32::ge),
    ];
    for (signs, holds) in relations {
        for (sign, a, b) in
            signs.iter().flat_map(|sign| (-2..=2).flat_map(move |a| (-2..=2).map(move |b| (sign, a, b))))
        {
            let table = format!("a = {a}\nb = {b}\nif a {sign} b go to 5\nprint 0\n5. if a {sign}{b} then print 1");
            assert_eq!(paper(&table), if holds(&a, &b) { "1" } else { "0" }, "{table}");
        }
    }
}

#[test]
fn formulas_are_read_as_in_algebra() {
    let cases = [
        ("2n − 1", "9"),
        ("n(n + 1)/2", "15"),
        ("2n(2n−1)(2n−2)/(2·3·4)", "30"),
        ("-n^2", "-25"),
        ("n² + n**3", "150"),
        ("20 - n - 3", "12"),
        ("100 / n / 2", "10"),
        ("n x 3", "15"),
        ("7 ÷ 2", "3"),
        ("1e3 + n", "1005"),
        ("√(n + 11)", "4"),
        ("n - -n", "10"),
    ];
    for (formula, value) in cases {
        assert_eq!(paper(&format!("n = 5\nprint {formula}")), value, "{formula}");
    }
}

#[test]
fn the_library_s_functions_leave_every_column_of_the_table_alone() {
    let data: String = (0..15).map(|column| format!("V{column} = {column}\n")).collect();
    let sum: Vec<String> = (0..15).map(|column| format!("V{column}")).collect();
    let cases = [
        ("sqrt(V2)", 2_f64.sqrt()),
        ("exp(V1)", 1_f64.exp()),
        ("exp(V5)", 5_f64.exp()),
        ("ln(V10)", 10_f64.ln()),
        ("sin(V1) + cos(V2)", 1_f64.sin() + 2_f64.cos()),
        ("4 × arctan(V1)", std::f64::consts::PI),
        ("ln(exp(sqrt(V9)) × 2)", 3.0 + 2_f64.ln()),
    ];
    for (formula, value) in cases {
        let printed = paper(&format!("places 14\n{data}print {formula}\nprint {}", sum.join(" + ")));
        let (found, sum) = printed.split_once("; ").unwrap();
        assert!((found.parse::<f64>().unwrap() - value).abs() < 1e-12, "{formula}: {found}");
        assert_eq!(sum, "105.00000000000000");
    }
}

#[test]
fn a_cycle_takes_the_next_column_however_it_is_entered_and_gone_round() {
    let data = "V5 = 1, V6 = 20, V7 = 300, V8 = 0, s = 0, n = 3\n";
    let cases = [
        ("1. s = s + V5…\nn = n - 1\nif n > 0 go to 1\nprint s", "321"),
        ("1. s = s + the next column from V5\nn = n - 1\nif n ≠ 0 go to 1\nprint s", "321"),
        ("1. if V5... = 0 go to 2\ns = s + V5...\ngo to 1\n2. print s", "321"),
        ("go to 2\n1. s = s + 1\n2. if V5… > 0 go to 1\nprint s", "3"),
        ("1. n = n - 1\nif n = 1 go to 1\ns = s + V5…\nif n > 0 go to 1\nprint s", "301"),
        ("1. V5… = V5… × 2\nn = n - 1\nif n > 0 go to 1\nthe next column = 9\nprint V5, V6, V7, V8", "2 40 600 9"),
        ("1. V5… + s → s, clear V5…\nn = n - 1\nif n > 1 go to 1\nprint V5, V6, V7, s", "0 0 300 21"),
        ("1. V5… + V6… → V20…\nrepeat 1 2 times\nprint V20, V21, V22", "21 320 300"),
        ("for k = 7 down to 5\ns = 2s + V[k] + k\nend\nprint s", "1286"),
        ("for k = 1 to 2\nn = 2\n1. s = s + V5…\nn = n - 1\nif n > 0 go to 1\nend\nprint s", "42"),
        ("for k = 1 to 3\nif k = 2 go to 9\ns = s + V5…\n9. end\nprint s", "301"),
    ];
    for (rows, printed) in cases {
        assert_eq!(paper(&format!("{data}{rows}")), printed, "{rows}");
    }
}

#[test]
fn a_block_whose_end_only_the_engine_knows_is_gone_round_by_jumps() {
    let cases = [
        ("n = 10; f = 1\nfor k = 1 to n\nf = f × k\nnext k\nprint f", "3628800"),
        ("n = 3\nfor i = n down to 1\nfor j = 1 to i\nprint 10i + j\nend\nend", "31; 32; 33; 21; 22; 11"),
        ("n = 0\nfor k = 1 to n\nprint k\nend\nprint 7", "7"),
        ("a = 84, b = 36\nwhile a ≠ b\nif a > b then\na = a − b\nelse\nb = b − a\nend if\nend\nprint a", "12"),
        ("V5 = 2, V6 = 30, n = 2, s = 0\nfor k = 1 to n\ns = s + k × V5…\nend\nprint s", "62"),
        ("10 N = 2\n20 PRINT N\n30 N = N - 1\n40 IF N > 0 THEN 20\n50 END", "2; 1"),
        ("1. x = 1\n2. x = 2x\nRepeat operation 2 twice\nprint x", "8"),
    ];
    for (table, printed) in cases {
        assert_eq!(paper(table), printed, "{table}");
    }
}

#[test]
fn the_next_column_serves_for_every_bernoulli_number_in_turn() {
    let rows =
        built_in("note-g.table").replace("V21 = B1 = 1/6\nV22 = B3 = −1/30\nV23 = B5 = 1/42", "V21 = 1/6\nV22 = −1/30");
    let rows = rows.replace("n = 4", "n = 3").replace("24. ⁰V₂₄ − ⁴V₁₃ → ¹V₂₄", "24. 0 − V13 → the next column");
    let printed = paper(&rows.replace("print V24", "if n ≤ 6 go to 1\nprint V23\nprint V25\nprint V26"));
    let starts: Vec<&str> = printed.split("; ").map(|number| &number[..12]).collect();
    assert_eq!(starts, ["0.0238095238", "0.0757575757", "-0.253113553"]);
}

#[test]
fn words_and_numbers_are_printed_on_one_line_and_stay_text() {
    assert_eq!(
        paper("x = 5\nprint \"x is\", x, “# so”\nprint\nprint 'A include cards x'"),
        "x is 5 # so; ; A include cards x"
    );
    assert_eq!(paper("x = 5\nif x = 5 stop \"although\"\nprint x"), "");
    assert_eq!(compiled("stop \"although\"").unwrap().back(crate::deck::CardId(2)), "although");
}

#[test]
fn a_name_takes_no_column_that_the_table_mentions_or_counts_through() {
    let deck = compiled("V3 = n = 4\na = 1\nb = 2\nV1 = 0\n1. a = a + V4…\nc = a\nif a < 0 go to 1").unwrap();
    let names: Vec<(u16, &str)> =
        deck.program.as_ref().unwrap().names.iter().map(|own| (*own.0, own.1.as_str())).collect();
    assert_eq!(names, [(2, "a"), (3, "n"), (25, "b"), (26, "c")]);
}

#[test]
fn data_is_set_by_column_or_by_name() {
    let set = |settings: &[&str]| {
        let options =
            DeckOptions { set: settings.iter().map(|own| own.parse().unwrap()).collect(), ..Default::default() };
        Deck::parse("test.table", "places 2\nclear V7\nN = 2\nV7 = 0\nprint n × V7 + 1", SIZE, &options)
    };
    assert_eq!(paper_of(set(&["n=1/4", "V7=6"]).unwrap()), "2.50");
    for (setting, cause) in [("m=1", "no such name"), ("V2=1", "gives that column no number"), ("n=1e3", "")] {
        let refused =
            setting.parse::<crate::Setting>().map_err(Problems::from).and_then(|_| set(&[setting])).unwrap_err();
        assert!(refused.are_usage() && refused.0[0].cause().contains(cause), "{refused}");
    }
}
