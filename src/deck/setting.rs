//! Changing a deck's data without editing it: `--set V3=5`.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::Number;
use super::number::fitting;
use super::parse::{PRIMES, fraction};
use crate::input::Problem;

/// A new value for the first number card of a column, written as `V3=5` or `V23=-1/30`. A table's may go by its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    pub(super) target: SettingTarget,
    pub(super) written: String,
    pub(super) value: BigRational,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum SettingTarget {
    Column(u16),
    Name(String),
}

impl SettingTarget {
    fn of(text: &str) -> Option<Self> {
        if let Ok(column) = text.trim_start_matches(['V', 'v']).parse() {
            return Some(Self::Column(column));
        }
        let is_in_name = |letter: char| letter.is_alphanumeric() || letter == '_' || PRIMES.contains(&letter);
        (text.starts_with(char::is_alphabetic) && text.chars().all(is_in_name)).then(|| Self::Name(text.into()))
    }
}

impl FromStr for Setting {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let parts =
            text.split_once('=').and_then(|(name, value)| Some((SettingTarget::of(name.trim())?, value.trim())));
        let Some((target, value)) = parts else {
            return Err(Problem::usage(format!("`{text}` is not a setting such as V3=5")));
        };
        let exact = fraction(value).map_err(|problem| Problem::usage(problem.brief()))?;
        Ok(Self { target, written: value.to_owned(), value: exact })
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}={}", self.name(), self.written)
    }
}

impl Setting {
    /// There is none if it goes by a name.
    pub(crate) fn column(&self) -> Option<u16> {
        if let SettingTarget::Column(column) = self.target { Some(column) } else { None }
    }

    pub(super) fn name(&self) -> String {
        match &self.target {
            SettingTarget::Column(column) => format!("V{column}"),
            SettingTarget::Name(name) => name.clone(),
        }
    }

    pub(super) fn refusal(&self, why: &str) -> Problem {
        Problem::usage(format!("cannot set {self}: {why}"))
    }

    /// The value for a card that is scaled by `places`, if it has a point.
    pub(super) fn punch(&self, places: Option<usize>, figures: usize) -> Result<Number, Problem> {
        if places.is_none() && !self.value.is_integer() {
            return Err(self
                .refusal("the deck keeps a whole number on that column")
                .hint("give a whole number; or write the card with a decimal point, or give the table `places`"));
        }
        let scaled = (&self.value * BigInt::from(10).pow(places.unwrap_or(0) as u32)).round();
        fitting(Number::of_integer(scaled.numer()), figures).map_err(|problem| self.refusal(&problem.brief()))
    }
}
