//! Tables, as people really make them on a Difference Engine.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use crate::{babbage, ran, run};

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
        tabulated.fails(0, &format!("spoils the last place from row {}", first + 1));
    }
}

#[test]
fn a_table_that_needs_too_many_places_is_told_so() {
    run("tabulate x^7 --step 0.0003141593").fails(2, "need 70 decimal places");
    run("tabulate x+0.0000000003x^7 --step 0.0001").fails(2, "more places than a column has");
    assert!(run("tabulate x+0.0000000003x^7 --step 0.0001 --places 6").done().ends_with("0.0039\t0.003900\n"));
    run("tabulate x^2+0.5 --from 317 --machine difference-1").fails(2, "too great");
}
