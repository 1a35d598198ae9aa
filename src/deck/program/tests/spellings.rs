//! Tables as people type and paste them.

use super::*;

const DATA: &str = "V1 = 6\nV2 = 7\n";

#[test]
fn a_row_is_read_in_any_spelling() {
    let rows = [
        "1. ¹V₁ × ¹V₂ → ¹V₃",
        "1) v1*v2->v3",
        "1: V1 x V2 => V3",
        "V1xV2 --> V3",
        "1 V1 · V2 ⟶ V3",
        "Operation 1: V_1 ✕ V_2 ➔ V_3.",
        "V1 × V2 –> V3 # a remark",
        "V1 × V2 = V3",
        "V3 ← V1 × V2",
        "V3 := V1 * V2",
        "let v3 <- v1 * v2",
        "¹V₃ = ¹V₁ × ¹V₂ = ab",
        "1V1 × 1V2 → 1V3",
        r"$^1V_1 \times {}^{1}V_{2} \to ^1V_3$",
        "Ｖ１＊Ｖ２\u{a0}→\u{200b}Ｖ３",
        "1\t×\t¹V₁ × ¹V₂\t¹V₃",
        "×\t¹V₁ × ¹V₂\t¹V₃",
        "\t1\tx\tV1 x V2\tV3\t\t",
        "1\t*\tV1\tV2\tV3",
        "1.\tV1\t×\tV2\t→\tV3",
        "V3\t=\tV1\t*\tV2\tthe product",
        "1 × ¹V₁ × ¹V₂ ¹V₃ ¹V₁ = ¹V₁ ¹V₂ = ¹V₂ = ab",
        "| 1 | ¹V1 × ¹V2 | ¹V3 | | ab |",
        "1,×,V1 × V2,V3,,ab",
        "1;*;V1 * V2;V3;;",
        "\"1\",\"V1 * V2\",\"V3, V4\",\"a, b\"",
        "\"V3 = V1 * V2\",,,",
    ];
    for row in rows {
        assert_eq!(paper(&format!("{DATA}{row}\nprint V1, V2, V3")), "6 7 42", "{row}");
    }
}

#[test]
fn a_minus_is_read_in_any_spelling() {
    for minus in ["-", "−", "–", "—", "‐", "－"] {
        assert_eq!(
            paper(&format!("a = {minus}2\n1. {minus} V1 {minus} V2 {minus}> V1\nV2 = 0\nprint a {minus} 3")),
            "-5"
        );
    }
}

#[test]
fn receivers_and_columns_left_at_nought_are_read_in_any_spelling() {
    let rows = [
        "V1 × V2 → V3 V4, clear V1",
        "V1 × V2 → V3, V4; V1 left at 0",
        "V1 × V2 → V3 and V4, leaving V1 at 0",
        "V1 × V2 → V3, V4, V1 = 0",
        "V3, V4 = V1 × V2, clear V1",
        "V3 = V4 = V1 × V2; V1 = 0",
        "V1 × V2 → V3\tV4\nclear\tV1\tV9",
        "V1 × V2 → V3 V4\nclear V9, V1",
        "V1 × V2 → V3 V4\n¹V₁ = ⁰V₁\n¹V₂ = ¹V₂",
        "1\t¹V1 × ¹V2\t¹V3 ¹V4\tV1\tab",
        "1\t¹V1 × ¹V2\t¹V3\t¹V4\t{¹V1 = ⁰V1; ¹V2 = ¹V2}\t= ab\t42\t42",
        "no.\tacted upon\treceiving\tleft at 0\n1\tV1 × V2\tV3, V4\tV1",
    ];
    for row in rows {
        assert_eq!(paper(&format!("{DATA}{row}\nprint V1, V2, V3, V4")), "0 7 42 42", "{row}");
    }
}

#[test]
fn data_is_read_in_any_spelling() {
    let data = ["V3 = n = -1/4", "n = V3 = −0.25", "V3\tn\t-¼", "n,V3,-.25,a remark", "V3 n = -25e-2", "-1/4 → V3 = N"];
    for (datum, places) in
        data.into_iter().zip(["places 2", "PLACES = 2", "places\t2", "places,2,,", "2 places", "Decimal places: 2"])
    {
        assert_eq!(paper(&format!("{places}\n{datum}\nPrint V3, n")), "-0.25 -0.25", "{datum}");
    }
}

#[test]
fn a_title_and_headings_are_passed_over() {
    let tops = [
        ("# My sum", "My sum"),
        ("My sum\n======", "My sum"),
        ("Table 1: sums (2nd try)\nExported 2024-01-05\n", "Table 1: sums (2nd try)"),
        ("Solving ax + b = 0", "Solving ax + b = 0"),
        ("Print a table of sums", "Print a table of sums"),
        ("sep=;\n\"Sums, and so on\";;;\n;;;", "Sums, and so on"),
        ("Sums\nData", "Sums"),
    ];
    for (top, title) in tops {
        let table = format!("{top}\n{DATA}No.\tNature of operation\tVariables acted upon\n---|---\nprint V1 + V2");
        assert_eq!((paper(&table), compiled(&table).unwrap().title()), ("13".into(), title));
    }
}

const PLATE_DATA: &str = "places 30\nV1 = 1, V2 = 2, V3 = n = 4\nV21 = 1/6, V22 = −1/30, V23 = 1/42\n";
/// −139/630.
const AS_PRINTED: &str = "-0.2206349206349206349206349206";

fn labels_warned_of(table: &str) -> Vec<String> {
    let label = |warning: &String| Some(warning.split("in operation ").nth(1)?.split(',').next()?.to_owned());
    warnings(table).iter().filter_map(label).collect()
}

#[test]
fn the_plate_as_printed_is_warned_of_at_21_and_25_and_gives_her_wrong_number() {
    let table = built_in("note-g-1843.table");
    let found = warnings(&table);
    assert!(found[0].contains("⁰V₁₂ should be 2") && found[1].contains("write ²V3") && found.len() == 2, "{found:?}");
    assert_eq!(labels_warned_of(&table), ["21", "25"]);
    assert!(paper_of(compiled(&table).unwrap()).starts_with(AS_PRINTED));
}

#[test]
fn the_plate_is_read_from_its_cells_with_nothing_added_but_the_data() {
    let raised = |text: &str| {
        text.chars()
            .map(|own| "⁰¹²³⁴⁵".chars().position(|raised| raised == own).map_or(own, |at| (b'0' + at as u8).into()))
            .collect::<String>()
    };
    let mut rows = String::new();
    for line in built_in("note-g-1843.table").lines().skip_while(|line| !line.starts_with("1.")) {
        let Some((number, rest)) = line.split_once(". ") else {
            rows += &format!("{line}\n");
            continue;
        };
        let (row, statement) = rest.split_once('#').unwrap();
        let (operands, rest) = row.split_once(" → ").unwrap();
        let (receivers, cleared) = rest.split_once(", clear").unwrap_or((rest, ""));
        let nature = operands.split(' ').nth(1).unwrap();
        rows += &format!("{number}\t{nature}\t{}\t{receivers}\t{cleared}\t= {statement}\n", operands.replace('…', ""));
    }
    for rows in [rows.clone(), raised(&rows), rows.to_uppercase().replace('\t', ";"), rows.replace('\t', " | ")] {
        let table =
            format!("Diagram for the computation by the Engine of the Numbers of Bernoulli\n{PLATE_DATA}{rows}");
        assert_eq!(labels_warned_of(&table), ["21", "25"], "{rows}");
        assert!(warnings(&table).iter().any(|warning| warning.contains("taken to read V23 for V22")));
        assert!(paper_of(compiled(&table).unwrap()).starts_with(AS_PRINTED), "{rows}");
    }
}

#[test]
fn mended_it_has_a_line_for_each_row_and_gives_each_bernoulli_number() {
    let table = built_in("note-g.table");
    assert_eq!(table.lines().filter(|line| line.contains('→')).count(), 25);
    let numbers = ["0.16666666666666", "-0.0333333333333", "0.02380952380952", "-0.0333333333333"];
    for (n, number) in (1..).zip(numbers) {
        assert!(paper(&table.replace("n = 4", &format!("n = {n}"))).starts_with(number), "{n}");
    }
}

#[test]
fn every_upper_index_of_the_mended_table_is_checked() {
    let table = built_in("note-g.table");
    let indices = table.char_indices().filter(|own| "⁰¹²³⁴⁵".contains(own.1));
    let mut allowed = Vec::new();
    for (at, index) in indices {
        let line = table[..=at - 1].matches('\n').count() + 1;
        let changed = format!("{}⁹{}", &table[..at], &table[at + index.len_utf8()..]);
        match &compiled(&changed).unwrap().warnings() {
            [warning] => assert_eq!(warning.place(), Some(("test.table", line))),
            _ => allowed.push(table[at..].split(' ').next().unwrap()),
        }
    }
    // How many values V13 has held by operation 24 depends on n.
    assert_eq!(allowed, ["⁴V₁₃"]);
}
