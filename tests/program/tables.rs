//! Tables, as people really make them on a Difference Engine.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use crate::{babbage, ran, run, run_in};

fn values(table: &str) -> Vec<&str> {
    table.lines().map(|line| line.split_once('\t').unwrap().1).collect()
}

fn exactly(decimal: &str) -> BigRational {
    let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
    BigRational::new(format!("{whole}{fraction}").parse().unwrap(), BigInt::from(10).pow(fraction.len() as u32))
}

#[test]
fn differences_and_values_stand_in_for_a_polynomial() {
    let cubes = run("tabulate x^3 --count 9").done();
    for given in ["--differences 0,1,6,6", "--values 0,1,8,27", "--values 0,1,8,27,64,125,216,343,512,729,1000"] {
        assert_eq!(run(&format!("tabulate {given} --count 9")).done(), cubes);
    }
    assert_eq!(
        run("tabulate --values -1.5,0,2.5 --from 2 --step 5 --count 4").done(),
        "2\t-1.5\n7\t0\n12\t2.5\n17\t6\n"
    );
    run("tabulate --values 1,2,4,8 --machine difference-1").fails(2, "differences of order 2 are not all the same");
    run("tabulate --differences 0,1,6,6 --machine difference-1").fails(2, "up to order 3");
    run("tabulate x --values 1,2").fails(2, "cannot be used with");
    run("tabulate --values 1,,2").fails(2, "not a number");
    ran(babbage(&["tabulate", "--values", "1,000, 2,000"]), "").fails(2, "inside the numbers");
}

#[test]
fn a_series_is_printed_to_so_many_places() {
    let table =
        run("tabulate x-x^3/3! --step 0.1 --count 5 --places 3").fails(0, "cut off at 31 places, which spoils none");
    // The fourth is 0.2955 exactly, though the wheels fall short of it.
    assert_eq!(values(&table), ["0.000", "0.100", "0.199", "0.296", "0.389"]);
    assert_eq!(values(&run("tabulate -x/3 --from -1 --count 4 --places 2").done()), ["0.33", "0.00", "-0.33", "-0.67"]);
    assert_eq!(values(&run("tabulate x/8 --count 5 --places 0").fails(0, "exactly")), ["0", "0", "0", "0", "1"]);
    run("tabulate 100x/3 --places 4 --machine difference-1").fails(2, "leaves these values 1 places");
}

#[test]
fn the_row_that_is_called_spoiled_is_the_first_that_is_wrong() {
    type Truth = fn(BigRational) -> BigRational;
    let cases: [(&str, u32, Truth); 3] = [
        ("x^2/7 --step 0.1 --count 60 --machine difference-1", 2, |x| &x * &x / BigInt::from(7)),
        ("x-x^3/6 --from -1 --step 0.001 --count 2000", 28, |x| &x - x.pow(3) / BigInt::from(6)),
        ("x^7/7 --step 0.0003141593 --count 900", 20, |x| x.pow(7) / BigInt::from(7)),
    ];
    for (table, places, truth) in cases {
        let tabulated = run(&format!("tabulate {table} --places {places} --json"));
        let report = tabulated.json();
        let is_wrong = |row: &serde_json::Value| {
            let [x, value] = ["x", "value"].map(|field| exactly(row[field].as_str().unwrap()));
            (value - truth(x)).abs() * BigInt::from(10).pow(places) * BigInt::from(2) > BigInt::from(1).into()
        };
        let first = report["rows"].as_array().unwrap().iter().position(is_wrong).unwrap();
        assert!(first > 2 && report["spoiled_from"]["row"] == first + 1, "{table}: {first}");
        let error = |row: &serde_json::Value| {
            let [x, value] = ["x", "value"].map(|field| exactly(row[field].as_str().unwrap()));
            (value - truth(x)).abs()
        };
        let worst = report["rows"].as_array().unwrap().iter().map(error).max().unwrap();
        let stated = exactly(tabulated.err.split("the worst error is ").nth(1).unwrap().split(',').next().unwrap());
        assert!(worst <= stated && stated < &worst * exactly("1.1"), "{table}: {}", tabulated.err);
        let is_in_last_place = worst * BigInt::from(10).pow(places) < BigInt::from(10).into();
        let spoiled = if is_in_last_place { "the last place" } else { "the table" };
        tabulated.fails(0, &format!("spoils {spoiled} from row {}", first + 1));
    }
}

#[test]
fn a_table_that_needs_too_many_places_is_told_so() {
    run("tabulate x^7 --step 0.0003141593").fails(2, "need 70 decimal places");
    run("tabulate x+0.0000000003x^7 --step 0.0001").fails(2, "more places than a column has");
    assert!(run("tabulate x+0.0000000003x^7 --step 0.0001 --places 6").done().ends_with("0.0039\t0.003900\n"));
    run("tabulate x^2+0.5 --from 317 --machine difference-1").fails(2, "too great");
}

#[test]
fn a_tie_that_is_rounded_the_wrong_way_is_a_spoiled_row() {
    let report = run("tabulate --values=6/8,-17/8,19 --count 8 --places 1 --machine difference-1 --json").json();
    assert!(report["rows"][4]["value"] == "133.3" || report["spoiled_from"]["row"] == 5, "{report}");
}

#[test]
fn rounding_in_given_numbers_is_warned_of_with_a_bound_that_holds() {
    let logs = "3.3010300,3.3012471,3.3014641,3.3016809,3.3018977,3.3021144";
    let ran = run(&format!("tabulate --values {logs} --from 2000 --count 51 --places 7"));
    assert!(ran.out.ends_with("2050\t2.1076365\n") && !ran.err.contains("no row"), "{}", ran.err);
    let bound: f64 = ran.err.split("by x = 2050 it may be ").nth(1).unwrap().trim().parse().unwrap();
    let error = 2050_f64.log10() - 2.1076365;
    assert!(error < bound && bound < 4.0 * error, "{bound}");
    // Half a hundredth in each of ten additions, and in the first value.
    run("tabulate --differences 1.25,0.33 --count 11").fails(0, "by x = 10 it may be 0.055");
    assert_eq!(run("tabulate --values 1,8,27,64").err, "");
}

#[test]
fn thousands_are_not_taken_for_separate_numbers() {
    for values in ["1,000,1,331,1,728,2,197", "729,1,000", "1,331 1,728", "1 000 1 331", "1,331; 1,728", "1'331;1'728"]
    {
        ran(babbage(&["tabulate", "--values", values]), "").fails(2, "thousands");
    }
    run("tabulate --values 1,331,1,728 --count 2").fails(0, "thousands");
    assert_eq!(values(&run("tabulate --values 001,008,027,064 --count 5").done())[4], "125");
}

/// An engine of four columns, whose barrel has these verticals.
fn tabulate_on(verticals: &str, arguments: &str) -> crate::Ran {
    let plan = format!(
        r#"(version: 1, name: "four", figures: 10, carriage: Anticipating,
        timing: (unit_seconds: 0.157, order: 1, gear: 2, carriage: 5, lock: 3),
        differences: ["0", "1", "2", "3"],
        axes: [
            (name: "0", site: At(0, 0), carriage: -90), (name: "1", site: At(6.2, 0), hand: Anticlockwise, carriage: -90),
            (name: "2", site: At(12.4, 0), carriage: -90), (name: "3", site: At(18.6, 0), hand: Anticlockwise)],
        bridges: [
            (name: "s1", from: "1", to: "0", pinions: [36], side: Left, kind: Sector),
            (name: "s2", from: "2", to: "1", pinions: [36], side: Left, kind: Sector),
            (name: "s3", from: "3", to: "2", pinions: [36], side: Left, kind: Sector)],
        calls: {{Crank: "start"}},
        barrels: [(name: "cams", at: (30, 0), verticals: [(at: "start"), {verticals}])])"#
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("four.ron"), plan).unwrap();
    run_in(folder.path(), &format!("tabulate {arguments} --machine four.ron"), "")
}

/// The verticals that add each of these columns in turn to the one below it.
fn adding(columns: &[usize]) -> String {
    let add = |(step, column): (usize, &usize)| {
        let below = column - 1;
        format!(
            r#"(at: "add {step}", give: ["{column}"], gear: ["s{column}"], add: ["{below}"]),
            (at: "restore {step}", give: ["s{column}"], half: ["s{column}"]),"#
        )
    };
    columns.iter().enumerate().map(add).collect()
}

const PRINT: &str = r#"(at: "print", print: ["0"]),"#;

#[test]
fn the_starting_values_suit_whatever_order_a_plan_adds_in() {
    let orders: [&[usize]; 7] = [&[1, 2, 3], &[1, 3, 2], &[2, 1, 3], &[2, 3, 1], &[3, 1, 2], &[3, 2, 1], &[1, 2, 3, 1]];
    for order in orders {
        for verticals in [adding(order) + PRINT, PRINT.to_owned() + &adding(order)] {
            let table = tabulate_on(&verticals, "x^3 --count 6").done();
            assert_eq!(values(&table), ["0", "1", "8", "27", "64", "125"], "{verticals}");
        }
    }
}

#[test]
fn a_plan_that_cannot_make_the_table_is_found_out_at_its_first_wrong_row() {
    let without_the_third = adding(&[1, 2]) + PRINT;
    assert_eq!(values(&tabulate_on(&without_the_third, "x^2 --count 4").done()), ["0", "1", "4", "9"]);
    let table = tabulate_on(&without_the_third, "x^3").fails(3, "mismatch at x = 3");
    assert_eq!(values(&table), ["0", "1", "8"]);
    let without_a_carriage = (adding(&[1, 2, 3]) + PRINT).replace(r#"add: ["0"]"#, r#"subtract: ["0"]"#);
    tabulate_on(&without_a_carriage, "x").fails(3, "mismatch at x = 10");
}

#[test]
fn a_bell_is_called_a_root_only_where_there_is_one_and_the_first_row_can_ring() {
    let always_ringing = adding(&[1]) + r#"(at: "print", print: ["0"], ring: true)"#;
    let ran = tabulate_on(&always_ringing, "2x-3 --count 4");
    let said = "the bell rings at x = 1\n\
        the bell rings: the table passes through zero between x = 1 and 2\n\
        the bell rings at x = 3\n";
    assert_eq!(ran.err, said);
    assert_eq!(run("tabulate x^2-2x --count 4 --json").json()["bells"], serde_json::json!(["0", "2"]));
}

/// Each value is within half a unit of its last place of what the processor's own function gives.
#[track_caller]
fn assert_rounds(arguments: &str, rows: usize, truth: fn(f64) -> f64) -> serde_json::Value {
    let ran = run(&format!("tabulate {arguments} --json"));
    assert_eq!(ran.status, 0, "{}", ran.err);
    let report = ran.json();
    assert_eq!(report["rows"].as_array().unwrap().len(), rows, "{arguments}");
    for row in report["rows"].as_array().unwrap() {
        let [x, value] = ["x", "value"].map(|field| row[field].as_str().unwrap());
        let (above, below) = x.split_once('/').unwrap_or((x, "1"));
        let truth = truth(above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap());
        let unit = 10_f64.powi(-(value.split_once('.').unwrap().1.len() as i32));
        let error = (value.parse::<f64>().unwrap() - truth).abs();
        assert!(error <= unit / 2.0 + 4.0 * f64::EPSILON * truth.abs(), "{arguments}: {row}, and not {truth}");
    }
    for setting in &report["settings"].as_array().unwrap()[1..] {
        assert!(ran.err.contains(&format!("afresh for x = {}\n", setting["x"].as_str().unwrap())));
    }
    report
}

#[test]
fn seven_figure_logarithms_are_all_right_and_the_wheels_are_seldom_set() {
    let report = assert_rounds("log(x) --from 1000 --to 10000 --places 7", 9001, f64::log10);
    let settings = report["settings"].as_array().unwrap().len();
    assert!((2..=20).contains(&settings), "{settings}");
    assert_eq!([0, 1050, 9000].map(|row| &report["rows"][row]["value"]), ["3.0000000", "3.3117539", "4.0000000"]);
}

#[test]
fn every_function_is_tabulated_rightly() {
    type Truth = fn(f64) -> f64;
    let cases: [(&str, usize, Truth); 11] = [
        ("ln(x) --from 0.5 --to 2 --step 0.01 --places 10", 151, f64::ln),
        ("exp(x) --from -3 --to 3 --step 0.05", 121, f64::exp),
        ("√x --to 3 --step 1/16 --places 1", 49, f64::sqrt),
        ("sin(x) --degrees --to 360", 361, |x| x.to_radians().sin()),
        ("cos(x) --to 7 --step 0.1 --places 9", 71, f64::cos),
        ("tan(x) --degrees --from 89 --to 80 --step -1/6 --places 5", 55, |x| x.to_radians().tan()),
        ("10+log(sin(x)) --degrees --from 1 --to 3 --step 1/60", 121, |x| 10.0 + x.to_radians().sin().log10()),
        ("e^(-x^2/2)/sqrt(2π) --to 4 --step 0.1", 41, |x| (-x * x / 2.0).exp() / std::f64::consts::TAU.sqrt()),
        ("1/x --from 1 --to 60 --places 6", 60, f64::recip),
        ("log(x) --from 10 --to 99 --places 3 --machine difference-1", 90, f64::log10),
        ("log(x) --from 10 --to 30 --places 4 --machine difference-1", 21, f64::log10),
    ];
    for (arguments, rows, truth) in cases {
        assert_rounds(arguments, rows, truth);
    }
    assert_eq!(values(&run("tabulate sqrt(x) --from 0.0625 --count 1 --places 1").done()), ["0.3"]);
    assert_eq!(run("tabulate x^2 --from 2 --to 4.5").done(), "2\t4\n3\t9\n4\t16\n");
}

#[test]
fn a_function_s_rows_come_from_the_wheels() {
    let [sound, broken] =
        ["", " --fault warning:table:25"].map(|fault| run(&format!("tabulate log(x) --from 1000{fault}")).done());
    assert!(values(&sound)[0] == values(&broken)[0] && values(&sound)[39] != values(&broken)[39]);
    for verticals in [adding(&[1, 2, 3]) + PRINT, PRINT.to_owned() + &adding(&[3, 1, 2])] {
        let arguments = "log(x) --from 10 --count 60 --places 5";
        assert_eq!(tabulate_on(&verticals, arguments).fails(0, "afresh"), run(&format!("tabulate {arguments}")).done());
    }
}

#[test]
fn a_function_is_refused_where_it_has_no_value_or_no_room() {
    let cases = [
        ("log(x)", "at x = 0: it has no value"),
        ("sqrt(3-x)", "at x = 4: it has no value"),
        ("tan(x) --degrees --from 80", "at x = 90"),
        ("ln(sin(πx)) --from 1 --count 1", "at x = 1"),
        ("exp(x) --count 99", "too great for a column"),
        ("log(x) --from 1 --machine difference-1", "too great for a column"),
        ("log(x) --from 1 --to 1e9", "count must be"),
        ("log(x) --from 1 --to 200000", "at most 100,000 rows"),
        ("log(x) --from 9 --to 1", "never come to 1"),
        ("e^2x", "where the power ends"),
        ("sinh(x)", "no function that is known"),
        ("log2(x)", "no function that is known"),
    ];
    for (arguments, said) in cases {
        assert_eq!(run(&format!("tabulate {arguments}")).fails(2, said), "", "{arguments}");
    }
}
