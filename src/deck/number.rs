//! A row of figures with a sign: what a card is punched with and what the printer reads.

use std::fmt;
use std::str::FromStr;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

use crate::input::Problem;

/// The signs that people and their word processors write for a minus.
pub(crate) const MINUS_SIGNS: [char; 8] = ['-', '−', '–', '‐', '‑', '‒', '﹣', '－'];

/// A whole number as figures. It does no arithmetic: that is the wheels' work.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Number {
    negative: bool,
    /// Units first, with no noughts at the top.
    figures: Box<[u8]>,
}

impl Number {
    pub(crate) fn new(negative: bool, figures: impl IntoIterator<Item = u8>) -> Self {
        let mut figures: Vec<u8> = figures.into_iter().collect();
        while figures.last() == Some(&0) {
            figures.pop();
        }
        Self { negative: negative && !figures.is_empty(), figures: figures.into() }
    }

    pub(crate) fn of_count(count: usize) -> Self {
        Self::new(false, count.to_string().bytes().rev().map(|digit| digit - b'0'))
    }

    pub(crate) fn of_integer(integer: &BigInt) -> Self {
        let (sign, figures) = integer.to_radix_le(10);
        Self::new(sign == Sign::Minus, figures)
    }

    pub(crate) fn to_integer(&self) -> BigInt {
        let sign = if self.negative { Sign::Minus } else { Sign::Plus };
        BigInt::from_radix_le(sign, &self.figures, 10).unwrap_or_default()
    }

    /// Whether it is below zero. There is no minus zero.
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// Whether every figure is 0.
    pub fn is_zero(&self) -> bool {
        self.figures.is_empty()
    }

    /// The figures, units first, without leading noughts.
    pub fn figures(&self) -> &[u8] {
        &self.figures
    }

    pub(crate) fn figure(&self, cage: usize) -> u8 {
        self.figures.get(cage).copied().unwrap_or(0)
    }

    /// Written with a point before the last `places` figures.
    pub(crate) fn with_point(&self, places: usize) -> String {
        let mut text = String::from(if self.negative { "-" } else { "" });
        for cage in (0..self.figures.len().max(places + 1)).rev() {
            text.push(char::from(b'0' + self.figure(cage)));
            if cage == places && places > 0 {
                text.push('.');
            }
        }
        text
    }

    /// As [`Self::with_point`], without the noughts that end the fraction.
    pub(crate) fn decimal(&self, places: usize) -> String {
        let text = self.with_point(places);
        if places == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.with_point(0))
    }
}

impl FromStr for Number {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match Decimal::parse(text.trim()) {
            Some(written) if written.fraction.is_none() => Ok(written.scaled(0)),
            _ => Err(Problem::usage(format!("`{text}` is not a whole number"))
                .hint("write figures only, with a sign if it needs one")),
        }
    }
}

/// A number as it is written on a card, before the attendant scales it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Decimal<'a> {
    negative: bool,
    whole: &'a str,
    /// The figures after the point, if there is a point.
    pub fraction: Option<&'a str>,
}

impl<'a> Decimal<'a> {
    /// Whether the sign that begins `text`, if there is one, is a minus; and what follows it.
    pub fn sign(text: &str) -> (Option<bool>, &str) {
        match text.strip_prefix(MINUS_SIGNS).or(text.strip_prefix('+')) {
            Some(rest) => (Some(!text.starts_with('+')), rest.trim_start()),
            None => (None, text),
        }
    }

    pub fn parse(text: &'a str) -> Option<Self> {
        let (negative, unsigned) = Self::sign(text);
        let negative = negative == Some(true);
        let (whole, fraction) = match unsigned.split_once('.') {
            Some((whole, fraction)) => (whole, Some(fraction)),
            None => (unsigned, None),
        };
        let mut digits = whole.bytes().chain(fraction.unwrap_or_default().bytes()).peekable();
        let sound = digits.peek().is_some() && digits.all(|digit| digit.is_ascii_digit());
        sound.then_some(Self { negative, whole, fraction })
    }

    pub fn exact(&self) -> BigRational {
        let places = self.fraction.unwrap_or_default().len();
        BigRational::new(self.scaled(places).to_integer(), BigInt::from(10).pow(places as u32))
    }

    /// Moves the point `places` to the right, rounding half away from zero.
    pub fn scaled(&self, places: usize) -> Number {
        let fraction = self.fraction.unwrap_or_default().as_bytes();
        let kept = (0..places).rev().map(|place| fraction.get(place).copied().unwrap_or(b'0'));
        let mut figures: Vec<u8> = kept.chain(self.whole.bytes().rev()).map(|d| d - b'0').collect();
        if fraction.get(places).is_some_and(|&digit| digit >= b'5') {
            let nines = figures.iter().take_while(|&&figure| figure == 9).count();
            figures[..nines].fill(0);
            figures.push(0);
            figures[nines] += 1;
        }
        Number::new(self.negative, figures)
    }
}

pub fn fitting(value: Number, figures: usize) -> Result<Number, Problem> {
    match value.figures().len() {
        needed if needed > figures => {
            Err(Problem::new(format!("the number has {needed} figures, and a column has {figures}"))
                .hint("use fewer figures or decimal places, or a taller machine (--figures)")
                .in_the_window("use fewer figures or decimal places, or raise Figures under Workshop ▸ Machine"))
        }
        _ => Ok(value),
    }
}
