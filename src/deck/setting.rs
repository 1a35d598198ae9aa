//! Changing a deck's data without editing it: `--set V3=5`.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::Number;
use super::number::{Decimal, fitting};
use super::parse::not_a_number;
use crate::input::Problem;

const LONGEST: usize = 10_000;

/// A new value for the first number card of a column, written as `V3=5` or `V23=-1/30`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    pub(crate) column: u16,
    written: String,
    value: BigRational,
}

/// A decimal, or one divided by another.
fn read(text: &str) -> Result<BigRational, Problem> {
    if text.len() > LONGEST {
        return Err(Problem::new("the value is longer than the limit of 10,000 characters"));
    }
    let decimal = |part: &str| match Decimal::parse(part.trim()) {
        Some(written) => Ok(written.exact()),
        None if part.trim().is_empty() => Err(Problem::new("a number is missing").hint("write 5, 0.25 or -1/30")),
        None => Err(not_a_number(part.trim())),
    };
    let (above, below) = text.split_once(['/', '÷', '⁄']).unwrap_or((text, "1"));
    let above = decimal(above)?;
    let below = decimal(below)?;
    if below.is_zero() { Err(Problem::new(format!("`{text}` divides by 0"))) } else { Ok(above / below) }
}

impl FromStr for Setting {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let parts = text
            .split_once('=')
            .and_then(|(name, value)| Some((name.trim().trim_start_matches(['V', 'v']).parse().ok()?, value.trim())));
        let Some((column, value)) = parts else {
            return Err(Problem::usage(format!("`{text}` is not a setting such as V3=5")));
        };
        let exact = read(value).map_err(|problem| Problem::usage(problem.brief()))?;
        Ok(Self { column, written: value.to_owned(), value: exact })
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "V{}={}", self.column, self.written)
    }
}

impl Setting {
    pub(super) fn refusal(&self, why: &str) -> Problem {
        Problem::usage(format!("cannot set {self}: {why}"))
    }

    /// The value for a card that is scaled by `places`, if it has a point.
    pub(super) fn punch(&self, places: Option<usize>, figures: usize) -> Result<Number, Problem> {
        if places.is_none() && !self.value.is_integer() {
            return Err(self
                .refusal("the deck keeps a whole number on that column")
                .hint("give a whole number, or write the card with a decimal point"));
        }
        let scaled = (&self.value * BigInt::from(10).pow(places.unwrap_or(0) as u32)).round();
        fitting(Number::of_integer(scaled.numer()), figures).map_err(|problem| self.refusal(&problem.brief()))
    }
}
