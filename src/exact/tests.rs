//! The card library against series summed here in 130 figures, and the polynomial reader.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::powers::ten_to;
use super::{Oracle, notation};
use crate::deck::Action;
use crate::mechanism::tests::stride;
use crate::{Deck, DeckOptions, Engine, Machine, MachineOptions, Outcome, Size};

const PLACES: usize = 130;
const SIZE: Size = Size { figures: 50, columns: 226 };

fn one() -> BigInt {
    ten_to(PLACES)
}

/// The sum of terms, each made from the one before and its own number.
fn series(first: BigInt, next: impl Fn(&BigInt, i64) -> BigInt, weight: impl Fn(i64) -> i64) -> BigInt {
    let terms = (1..)
        .scan(first, |term, n| (!term.is_zero()).then(|| std::mem::replace(term, next(&term.clone(), n)) / weight(n)));
    terms.sum()
}

fn exp(x: &BigInt) -> BigInt {
    let positive = series(one(), |term, n| term * x.abs() / one() / n, |_| 1);
    if x.is_negative() { one() * one() / positive } else { positive }
}

/// x − x³/3 + … if `sign` is −1, and x + x³/3 + … if it is 1.
fn odd_series(x: &BigInt, sign: i64) -> BigInt {
    series(x.clone(), |term, _| term * x * x * sign / one() / one(), |n| 2 * n - 1)
}

fn arctan(x: &BigInt) -> BigInt {
    let halved = (0..3).fold(x.clone(), |x, _| &x * one() / (one() + (one() * one() + &x * &x).sqrt()));
    odd_series(&halved, -1) * 8
}

fn ln(x: &BigInt) -> BigInt {
    let root = (0..10).fold(x.clone(), |x, _| (x * one()).sqrt());
    odd_series(&((&root - one()) * one() / (&root + one())), 1) * 2048
}

fn sine(x: &BigInt) -> BigInt {
    let x = x.mod_floor(&(arctan(&one()) * 8));
    series(x.clone(), |term, n| -term * &x * &x / one() / one() / (2 * n * (2 * n + 1)), |_| 1)
}

fn exactly(function: &str, x: &BigInt) -> BigInt {
    match function {
        "sqrt" => (x * one()).sqrt(),
        "exp" => exp(x),
        "ln" => ln(x),
        "sine" => sine(x),
        "cosine" => sine(&(x + arctan(&one()) * 2)),
        _ => arctan(x),
    }
}

/// The library's columns start full of rubbish, V14 must be spared, and so must the decimal places.
fn deck(function: &str, places: usize, x: &BigInt, comment_cards: bool) -> Deck {
    let rubbish: String = (1..=14).map(|column| format!("N{column} -77\n")).collect();
    let text = format!(
        "A set decimal places to {places}\n{rubbish}N0 {x}\nA include from library cards for {function}\nN15 1.0"
    );
    Deck::parse("test", &text, SIZE, &DeckOptions { comment_cards, ..Default::default() }).unwrap()
}

fn assert_right(function: &str, places: usize, x: &BigInt, store: &[BigInt]) {
    let unit = ten_to(PLACES - places);
    let error = &store[0] * &unit - exactly(function, &(x * &unit));
    assert!(error.abs() <= unit, "{function}({x}e-{places}) gave {}, out by {} units", store[0], error / &unit);
    assert_eq!((&store[14], &store[15]), (&BigInt::from(-77), &ten_to(places)));
    let spared_by_fourmilab: &[usize] = match function {
        "exp" => &[7, 8, 10, 13],
        "ln" => &[9, 11, 12, 13],
        "sine" => &[13],
        "sqrt" => &[9, 10, 11, 12, 13],
        _ => &[],
    };
    assert!(spared_by_fourmilab.iter().all(|&column| store[column] == store[14]), "{function}");
}

/// From the least argument to the greatest whose result fits.
fn arguments(function: &str, places: usize) -> Vec<BigInt> {
    let mut chance = fastrand::Rng::with_seed(places as u64);
    let mut random = |figures: usize| (0..figures).fold(BigInt::ZERO, |number, _| number * 10 + chance.u8(0..10));
    let mut all: Vec<BigInt> =
        (1..=50).step_by(3).chain([places + 1; 12]).chain([places + 2; 6]).map(&mut random).collect();
    all.extend([
        BigInt::ZERO,
        1.into(),
        ten_to(places),
        ten_to(places) * 4,
        ten_to(places) * 4 + 1,
        ten_to(places) * 10,
        ten_to(50) - 1,
    ]);
    let greatest = ln(&(ten_to(50 - places) * one())) / ten_to(PLACES - places) - 1;
    all.push(BigInt::clone(&greatest));
    all.extend(all.clone().into_iter().map(|x| -x));
    all.retain(|x| match function {
        "sqrt" => !x.is_negative(),
        "ln" => x.is_positive(),
        "exp" => *x <= greatest && *x > ten_to(places) * -300,
        _ => true,
    });
    all
}

#[test]
fn the_library_is_right_to_one_unit_over_its_range() {
    for function in ["sqrt", "exp", "ln", "sine", "cosine", "arctan"] {
        for places in [0, 1, 6, 21, 40] {
            for x in arguments(function, places).into_iter().step_by(stride()) {
                let deck = deck(function, places, &x, places != 6);
                let mut oracle = Oracle::new(SIZE);
                let last = std::iter::from_fn(|| oracle.step(&deck)).take(100_000).last().unwrap();
                assert!(
                    matches!(deck.cards[last].action, Action::Number { column: 15, .. }),
                    "{function}({x}e-{places}): {}",
                    deck.text(last)
                );
                assert_right(function, places, &x, &oracle.store);
            }
        }
    }
}

fn on_wheels(deck: Deck) -> Engine {
    let machine = Machine::new(&MachineOptions { columns: Some(SIZE.columns), ..Default::default() }).unwrap();
    let mut engine = Engine::new(&machine, deck);
    engine.run(20_000_000);
    engine
}

#[test]
fn the_library_is_right_on_the_wheels() {
    let cases = [
        ("sqrt", 40, 2),
        ("exp", 15, -3),
        ("exp", 8, 11),
        ("ln", 20, 1843),
        ("sine", 20, 1000),
        ("cosine", 12, -2),
        ("arctan", 20, -7),
    ];
    for (function, places, x) in cases {
        let x = ten_to(places) * x;
        let engine = on_wheels(deck(function, places, &x, true));
        assert_right(
            function,
            places,
            &x,
            &(0..16).map(|column| engine.column(column).unwrap().to_integer()).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn sine_shifted_takes_its_quarter_turns_from_v13() {
    let text = "A set decimal places to 4\nN0 1.0\nN13 2\nA include from library cards for sine_shifted";
    let engine = on_wheels(Deck::parse("test", text, SIZE, &DeckOptions::default()).unwrap());
    assert_eq!(engine.column(0).unwrap().to_string(), "-8415");
}

#[test]
fn an_argument_outside_the_domain_halts_with_a_reason() {
    for (function, x, reason) in [
        ("sqrt", -1, "negative"),
        ("ln", 0, "not above 0"),
        ("ln", -5, "not above 0"),
        ("exp", 117, "too great"),
        ("exp", 114, "too great"),
    ] {
        let engine = on_wheels(deck(function, 1, &BigInt::from(x * 10), true));
        assert!(
            matches!(engine.outcome(), Some(Outcome::Halted(text)) if text.contains(reason)),
            "{function}({x}): {:?}",
            engine.outcome()
        );
    }
}

#[test]
fn the_random_generators_follow_their_recurrences() {
    for seed in [1843_i64, -5, (1 << 31) + 7] {
        let next = "A include from library cards for prand_next\n";
        let text =
            format!("A set decimal places to 9\nN0 {seed}\nA include from library cards for prand_init\n{next}{next}");
        let engine = on_wheels(Deck::parse("test", &text, SIZE, &DeckOptions::default()).unwrap());
        let start = seed.rem_euclid(1 << 31);
        let (first, second) =
            (0..21).fold((start, start), |(a, b), _| (a * 40014 % 2147483563, b * 40692 % 2147483399));
        assert_eq!(
            engine.column(0).unwrap().to_integer(),
            ((first + second) % 2147483563 * 1_000_000_000 / 2147483563).into()
        );
    }
}

#[test]
fn polynomials_are_read_as_people_type_them() {
    let at_three =
        |text: &str| notation::polynomial(text).map(|read| read.at(&BigRational::from(BigInt::from(3))).to_string());
    let cases = [
        ("3x^7 - 20x^4", "4941"),
        ("x² + x + 41", "53"),
        ("2*x**3", "54"),
        ("-x^2", "-9"),
        ("−.5X + -1", "-5/2"),
        ("x(x+1)/2", "6"),
        ("y = 2·x¹⁰", "118098"),
        ("0", "0"),
        ("k^2 + 5k", "24"),
        ("p(x) = x^{3}", "27"),
        ("T_n = n(n+1)/2", "6"),
        ("x - x^3/3! + x^5/5!", "21/40"),
        ("5!! + 0!", "16"),
        ("1.5e-3x + 2E+1", "40009/2000"),
        ("1.5×10⁻³ + 10^-1", "203/2000"),
        ("2[x + {x - 1}]", "10"),
        ("½θ²", "9/2"),
        (r"$\frac{x^{3}}{3!} + 2\cdot\left(x\right)$", "21/2"),
    ];
    for (text, value) in cases {
        assert_eq!(at_three(text).unwrap(), value, "{text}");
    }
    for text in [
        "",
        "x^",
        "x^-1",
        "x^0.5",
        "1/x",
        "1,5x",
        "2 3",
        "1.2.3",
        "(x",
        "[x)",
        "ax + 1",
        "sin x",
        "e^x",
        "2e",
        "x!",
        "2½",
        "x^2 = 4",
        "2y = x",
        "p(k) = a",
        "1e999999999999",
        "999!",
        "x^999999999999",
        "((9^99)^99)^99",
        &"(".repeat(900),
    ] {
        assert!(at_three(text).is_err(), "{text}");
    }
}
