//! The conformance decks, and the calculations of history.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use crate::{babbage, files, ran, run, stride};

#[track_caller]
pub fn assert_near(printed: &str, fraction: &str, places: u32) {
    let (whole, decimals) = printed.trim().split_once('.').unwrap();
    let ten = BigInt::from(10);
    let value = BigRational::new(format!("{whole}{decimals}").parse().unwrap(), ten.pow(decimals.len() as u32));
    let error = (value - fraction.parse::<BigRational>().unwrap()).abs();
    assert!(error < BigRational::new(1.into(), ten.pow(places)), "{printed} is not {fraction}");
}

#[test]
fn every_conformance_deck_prints_its_output_byte_for_byte() {
    let decks = [files("tests/conformance/fourmilab", ".ae"), files("tests/conformance/extended", ".ae")].concat();
    assert_eq!(decks.len(), 19);
    let engines = [["--carriage", "anticipating"], ["--carriage", "sequential"], ["--machine", "plan-25"]];
    let cases = decks.iter().flat_map(|deck| engines.map(|engine| (deck, engine)));
    for (deck, [flag, value]) in cases.step_by(stride()) {
        let printed = ran(babbage(&["run", deck.to_str().unwrap(), "--verify", flag, value]), "").done();
        assert_eq!(printed, std::fs::read_to_string(deck.with_extension("out")).unwrap(), "{}", deck.display());
    }
}

#[test]
fn note_g_prints_minus_one_thirtieth_and_leaves_it_on_v24() {
    let report = run("run note-g --json --verify");
    assert_near(report.json()["printed"].as_str().unwrap(), "-1/30", 25);
    assert!(report.json()["store"]["V24"].as_str().unwrap().starts_with("-3333333333333333333333333"));
    assert!(report.err.contains("≈ -1/30, agreeing to 28 places"));
}

#[test]
fn the_engine_of_1840_leaves_the_same_paper_and_store_and_runs_note_g_at_his_size() {
    for deck in ["note-g", "note-g-1843", "note-d", "product"].into_iter().step_by(stride()) {
        let [ours, his] =
            ["analytical", "plan-25"].map(|plan| run(&format!("run {deck} --json --machine {plan}")).json());
        assert_eq!((&his["printed"], &his["store"]), (&ours["printed"], &ours["store"]), "{deck}");
    }
    assert_near(&run("run note-g --machine plan-25 --figures 40 --verify").done(), "-1/30", 25);
}

#[test]
fn changing_b1_changes_b7_as_the_formula_says() {
    // B7 falls by A1 = 4 for each unit that B1 rises: −1/30 − 4(1/2 − 1/6).
    assert_near(&run("run note-g --set V21=0.5").done(), "-41/30", 25);
}

#[test]
fn the_table_as_printed_gives_the_wrong_number() {
    assert_near(&run("run note-g-1843").done(), "-139/630", 25);
}

#[test]
fn the_same_cards_give_every_bernoulli_number_that_fits() {
    let numbers = "1/6 -1/30 1/42 -1/30 5/66 -691/2730 7/6 -3617/510 43867/798 -174611/330 854513/138 -236364091/2730 8553103/6 -23749461029/870 8615841276005/14322";
    assert_eq!(run("run bernoulli").done().lines().count(), 10);
    let printed = run("run bernoulli --set V0=16").fails(0, "too great");
    assert_eq!(printed.lines().count(), 15);
    for (line, fraction) in printed.lines().zip(numbers.split(' ')) {
        assert_near(line, fraction, 20);
    }
    let table = run("table bernoulli --set V0=4 --format csv").done();
    assert_eq!(table.lines().skip(1).map(|row| row.split(',').next().unwrap().parse::<u8>().unwrap()).max(), Some(25));
}

#[test]
fn note_d_solves_two_equations_or_says_that_it_cannot() {
    let printed = run("run note-d --set V0=1 V1=2 V2=-0.5 V3=4 V4=5 V5=6").done();
    for (line, fraction) in printed.lines().zip(["29/6", "-8/3"]) {
        assert_near(line, fraction, 19);
    }
    let store = run("run note-d --json").json()["store"].to_string();
    assert_eq!(store, r#"{"V15":"200000000000000000000","V16":"300000000000000000000"}"#);
    assert_eq!(run("run note-d --set V3=6 --set V4=4").fails(0, "singular"), "");
}

#[test]
fn bernoullis_sum_is_exact() {
    assert_eq!(run("run sum-of-powers").fails(0, "the engine has run for"), "91409924241424243424241924242500\n");
    assert_eq!(run("run sum-of-powers --set V0=3").done(), format!("{}\n", 1 + 1024 + 59049));
}

#[test]
fn de_morgans_differences_of_zero_give_minus_one_thirtieth() {
    let printed = run("run de-morgan").done();
    assert!(printed.starts_with("0\n1\n126\n1806\n8400\n16800\n15120\n5040\n"));
    assert_near(printed.lines().last().unwrap(), "-1/30", 29);
    assert_near(run("run de-morgan --set V0=29").done().lines().last().unwrap(), "8615841276005/14322", 29);
}

#[test]
fn all_three_engines_print_the_forty_primes() {
    assert_eq!(run("run primes").done(), (0..40).map(|x| format!("{}\n", x * x + x + 41)).collect::<String>());
    for machine in ["", " --machine difference-1"] {
        let table = (0..40).map(|x| format!("{x}\t{}\n", x * x + x + 41)).collect::<String>();
        assert_eq!(run(&format!("tabulate x²+x+41 --count 40{machine}")).done(), table);
    }
}

#[test]
fn the_bell_finds_each_root_once() {
    assert_eq!(
        run("tabulate x^2-2 --from 1.4 --step 0.01 --count 3").fails(0, "between x = 1.41 and 1.42"),
        "1.4\t-0.04\n1.41\t-0.0119\n1.42\t0.0164\n"
    );
    assert_eq!(run("tabulate -x^2+x+6 --from -4 --count 10 --json").json()["bells"].to_string(), r#"["-2","3"]"#);
    assert_eq!(
        run("tabulate x --from 89999 --count 3 --machine difference-1 --json").json()["bells"].to_string(),
        "[]"
    );
}

#[test]
fn a_polynomial_that_is_too_great_is_refused() {
    run("tabulate x^8").fails(2, "degree is 8");
    assert_eq!(run("tabulate x^2 --count 400 --machine difference-1").fails(2, "at x = 317"), "");
    run("tabulate x/3").fails(2, "not decimals that end");
}
