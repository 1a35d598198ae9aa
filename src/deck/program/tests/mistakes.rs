//! A mistake gets its line, its cause and a remedy.

use super::*;

#[test]
fn each_mistake_is_refused_on_its_own_line() {
    let mistakes = [
        ("y = x +", "a number, a name or a column is missing"),
        ("y = (x + 1", "a `)` is missing"),
        ("y = x 2", "the end of the line"),
        ("y = 2,5", "comma or a gap"),
        ("y = 1 000", "comma or a gap"),
        ("y = 1/3", "not a whole number"),
        ("y = 0.5 × x", "not a whole number"),
        ("y = 1/2x", "how much of this is the divisor"),
        ("y = 2V1", "may be a product"),
        ("y = x^x", "a power must be"),
        ("y = z", "`z` is never given a number"),
        ("y = sqr(x)", "`sqr` is never given a number"),
        ("y = log(x)", "the library has no `log`"),
        ("y = sin x", "a bracket"),
        ("y = sin(x)", "needs decimal places"),
        ("y = x % 2", "there is `%`"),
        ("y = 1e60", "61 figures"),
        ("V1000 = 1", "no column V1000"),
        ("V1 + V1", "no column receives"),
        ("V1 + V1 →", "a column to receive"),
        ("V1 + V1 → V2 the sum", "the end of the line"),
        ("2 − V1 − V1 → V2", "may be the row's number"),
        ("2\t×\tV1 + V1\tV2", "is marked ×"),
        ("2\tV1 + V1\tV2\tV3", "receives the result or is left at 0"),
        ("go to 13", "there is no row 13"),
        ("if x go to 1", "a comparison"),
        ("if x > 0", "does not say what is to be done"),
        ("if x > 0 and x < 9 go to 1", "only one comparison"),
        ("y = V5…", "is in no cycle"),
        ("y = the next column", "where the next column begins"),
        ("y = V[x]", "known before the run"),
        ("for k = 1 to 3", "never closed"),
        ("repeat 1 to 7", "there is no row 7"),
        ("repeat 1 99999 times", "passes the limits"),
        ("places 50", "needs one before the point"),
        ("print x y", "a comma"),
        ("y = x // 2", "there is `/`"),
        ("y = 3·14", "one number or two"),
        ("print 1,000", "one number or two"),
        ("if x > 9 then x = 0, stop", "how much of the line"),
        ("x + x → V2 = 2n 3. x + x → V3", "a second row"),
        ("else", "no `if … then` to follow"),
        ("N1 6", "looks like a card"),
        ("and now the rest", "not a row"),
        ("prnt x", "not a row"),
    ];
    for (line, cause) in mistakes {
        let Err(Problems(found)) = compiled(&format!("1. x = V1 = 3\n{line}\nprint x")) else { panic!("{line}") };
        let is_on_its_line = found[0].place() == Some(("test.table", 2)) || line.contains("99999");
        assert!(found.len() == 1 && is_on_its_line && found[0].advice().is_some(), "{line}: {found:?}");
        assert!(found[0].cause().contains(cause), "{line}: {}", found[0].brief());
    }
}

#[test]
fn mistakes_between_lines_name_the_later_one() {
    let mistakes = [
        ("places 2\nplaces 3", 2, "2 places already"),
        ("plces 10\nx = 1", 1, "did you mean `places`"),
        ("places 2\nx = 0.001", 2, "too small to show"),
        ("places 45\nx = exp(1)", 2, "keep 40 places at most"),
        ("1. x = 1\n1. x = 2\ngo to 1", 3, "lines 1 and 2 are both row 1"),
        ("1. x = V5…\ny = V9…\ngo to 1", 2, "one column counter"),
        ("for k = 1 to 2\nk = 5\nend", 2, "counted by its `for`"),
        ("for k = 0 to 1\nV[k - 1] = 5\nend", 2, "no column V-1"),
        ("go to 1\nfor k = 1 to 2\n1. x = k\nend", 1, "into a `for`"),
        ("x = 1\nend\nx = 2", 2, "no block to close"),
        ("for k = 1 to 2\ngo to end\nend", 2, "may be the end of this block"),
        ("Use 4 decimal places\nx = 1", 1, "write `places 10`"),
        ("x is 5\ny = 1", 1, "write x = 5"),
        ("n: 10\ny = 1", 1, "write n = 7"),
        ("a = c = 1\ny = 4ac", 2, "write a × c"),
        ("a = 7\ny = a mod 2", 2, "a − a ÷ b × b"),
    ];
    for (table, line, said) in mistakes {
        let found = compiled(table).unwrap_err().0.remove(0);
        assert!(found.place() == Some(("test.table", line)) && found.brief().contains(said), "{}", found.brief());
    }
}

#[test]
fn what_is_probably_a_mistake_is_warned_of() {
    let doubts = [
        ("V1 = 2\nprint V1 + V7", "2: `print V1 + V7`: V7 is never given a number"),
        ("s = s + 1", "`s` has not been given a number yet"),
        ("N = 1\nn = 2", "are the same name"),
        ("V1 = 2\n¹V1 + ¹V2 → V2", "V2 is empty here"),
        ("V1 = 2\nV1 + V1 → V2, clear V1\n¹V1 + V2 → V3", "V1 is empty here"),
        ("decimals = 4", "write `places 10`"),
        ("c = 100\nf = 9/5 * c + 32", "9/5 is cut off at 0 places"),
        ("A title alone", "nothing for the engine to do"),
    ];
    for (table, said) in doubts {
        let found = warnings(table);
        assert!(found.len() == 1 && found[0].contains(said), "{found:?}");
    }
}

#[test]
fn a_table_past_its_limits_is_refused() {
    let tables = [
        ("x = 1\n".repeat(20_001), "20,000 lines"),
        (format!("x = 1{}", " ".repeat(5000)), "5,000 characters"),
        (format!("x = {}1", "(".repeat(2000)), "levels of brackets"),
        (format!("x = 1{}", "+1".repeat(2000)), "200 terms"),
        ("for a = 1 to 9e18\nend".into(), "50,000 lines"),
        ("for a = 1 to 1\n".repeat(30) + &"end\n".repeat(30), "20 levels"),
        ("places 9\nfor a = 1 to 9000\nx = exp(a)\nend".into(), "300,000 cards"),
        ((0..1000).map(|name| format!("a{name} = 1\n")).collect(), "no free column"),
    ];
    for (table, limit) in tables {
        assert!(compiled(&table).unwrap_err().0[0].cause().contains(limit), "{limit}");
    }
}
