//! Powers of ten, and rounding to them.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Signed;

use crate::deck::Number;

pub fn ten_to(power: usize) -> BigInt {
    BigInt::from(10).pow(power as u32)
}

/// How many decimal places a fraction with this denominator needs, if its decimal ends.
pub fn places_needed(denominator: &BigInt) -> Option<usize> {
    let twos = denominator.trailing_zeros().unwrap_or(0) as usize;
    let five = BigInt::from(5);
    let divided = |rest: &BigInt| rest.is_multiple_of(&five).then(|| rest / &five);
    let fives = std::iter::successors(Some(denominator.clone()), divided).count() - 1;
    Some(twos.max(fives)).filter(|&places| ten_to(places).is_multiple_of(denominator))
}

/// Rounds half away from zero.
pub fn round_off(value: &BigInt, unit: &BigInt) -> BigInt {
    (value + value.signum() * (unit / 2)) / unit
}

/// As a decimal if that ends, and otherwise as a fraction.
pub fn written(value: &BigRational) -> String {
    match places_needed(value.denom()) {
        Some(places) => Number::of_integer(&(value * ten_to(places)).to_integer()).decimal(places),
        None => value.to_string(),
    }
}
