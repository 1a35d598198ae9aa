//! A number read off the wheels, and the fraction that it stands for.

use std::fmt;

use crate::deck::Number;
use crate::exact::meaning::Meaning;

/// A fraction is never shown without saying how nearly the wheels agree, or it would hide wrong ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Fraction {
    pub text: String,
    /// Decimal places; `None` if the wheels show it exactly.
    pub agreeing: Option<usize>,
}

impl Fraction {
    /// Such as `to 28 places`.
    pub fn agreement(&self) -> Option<String> {
        self.agreeing.map(|places| format!("to {places} place{}", if places == 1 { "" } else { "s" }))
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.agreement() {
            Some(agreement) => write!(out, "{} {agreement}", self.text),
            None => write!(out, "{}", self.text),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub wheels: Number,
    /// Where the point goes.
    pub places: usize,
    pub fraction: Option<Fraction>,
    /// What the wheels stand for, if they hold a complement.
    pub negative: Option<Number>,
}

impl Value {
    pub fn of(wheels: Number, meaning: &Meaning) -> Self {
        let agreeing = meaning.agreement(&wheels);
        // Wheels that are wrong in half their places stand for nothing.
        let is_close = agreeing.is_none_or(|agreeing| 2 * agreeing > meaning.places());
        let fraction = meaning.simple_fraction(&wheels).filter(|_| is_close).map(|text| Fraction { text, agreeing });
        Self { places: meaning.places(), fraction, wheels, negative: None }
    }

    pub fn whole(&self) -> String {
        self.negative.as_ref().unwrap_or(&self.wheels).decimal(self.places)
    }

    /// Cut to `places` decimals, with an ellipsis if any were lost.
    pub fn short(&self, places: usize) -> String {
        let whole = self.whole();
        match whole.find('.') {
            Some(point) if whole.len() > point + 1 + places => format!("{}…", &whole[..=point + places]),
            _ => whole,
        }
    }

    /// Its fraction if that is brief, with how nearly the wheels agree; or else a few places.
    pub fn in_brief(&self) -> (String, Option<String>) {
        let (text, agreement) = match self.fraction.as_ref().filter(|fraction| fraction.text.len() <= 12) {
            Some(fraction) => (fraction.text.clone(), fraction.agreement()),
            None => (self.short(6), None),
        };
        (text.replace('-', "−"), agreement)
    }
}
