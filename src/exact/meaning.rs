//! The fraction that each number on the wheels stands for.
//!
//! It follows the cards as if no figure were ever cut off. A result with no decimal places is taken
//! as meant, remainder and all, since whole-number division is cut on purpose.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::powers::ten_to;
use crate::deck::{Action, Number, Operation};
use crate::plan::ColumnId;

/// A fraction whose denominator needs more bits than this is given up.
const LARGEST_BITS: u64 = 160;

#[derive(Clone, Debug, PartialEq)]
pub struct Meaning {
    /// What the wheels would hold if they could hold fractions; `None` once that grew too large.
    ideal: Option<BigRational>,
    places: i32,
}

impl Default for Meaning {
    fn default() -> Self {
        Self::whole(&Number::default())
    }
}

impl Meaning {
    fn whole(number: &Number) -> Self {
        Self { ideal: Some(number.to_integer().into()), places: 0 }
    }

    /// A card such as 0.166…667 is taken for the simple fraction that it rounds.
    fn of_card(number: &Number, places: u8) -> Self {
        let written = BigRational::from(number.to_integer());
        let one = ten_to(places.into());
        let mut rest = &written / &one;
        let mut older = (BigInt::ZERO, BigInt::one());
        let mut newer = (BigInt::one(), BigInt::ZERO);
        let ideal = loop {
            let whole = rest.floor().to_integer();
            let next = (&whole * &newer.0 + older.0, &whole * &newer.1 + older.1);
            older = newer;
            newer = next;
            if &newer.1 * &newer.1 * 10_000 > one {
                break written;
            }
            let simple = BigRational::new(&newer.0 * &one, newer.1.clone());
            if (&simple - &written).abs() < BigRational::one() {
                break simple;
            }
            rest = (rest - whole).recip();
        };
        Self { ideal: Some(ideal), places: places.into() }
    }

    pub fn places(&self) -> usize {
        self.places.max(0) as usize
    }

    pub fn fraction(&self) -> Option<BigRational> {
        let ideal = self.ideal.as_ref()?;
        Some(ideal / ten_to(self.places()))
            .filter(|fraction| ideal.is_integer() || fraction.denom().bits() <= LARGEST_BITS)
    }

    /// The fraction, where it says more than the decimal does.
    pub fn simple_fraction(&self, wheels: &Number) -> Option<String> {
        let fraction = self.fraction().filter(|fraction| !fraction.is_integer() || self.agreement(wheels).is_some())?;
        Some(fraction.to_string()).filter(|text| text.len() <= 24)
    }

    /// To how many decimal places the wheels agree with the fraction; `None` if they are exact.
    pub fn agreement(&self, wheels: &Number) -> Option<usize> {
        let error = (self.ideal.as_ref()? - wheels.to_integer()).abs();
        let wrong = (!error.is_zero()).then(|| error.to_integer())?;
        Some(self.places().saturating_sub(if wrong.is_zero() { 0 } else { wrong.to_string().len() }))
    }

    fn stepped(&self, by: i32) -> Self {
        let factor = BigRational::from(BigInt::from(10)).pow(by);
        Self { ideal: self.ideal.as_ref().map(|ideal| ideal * factor), places: self.places + by }
    }

    fn with(
        &self,
        other: &Self,
        places: i32,
        combine: impl Fn(&BigRational, &BigRational) -> Option<BigRational>,
    ) -> Self {
        let ideal = self.ideal.as_ref().zip(other.ideal.as_ref()).and_then(|(a, b)| combine(a, b));
        Self { ideal: ideal.filter(|ideal| ideal.denom().bits() <= LARGEST_BITS), places }
    }

    /// What is left of it once it has had to fit on wheels that show `wheels`.
    fn on(&self, wheels: &Number, limit: &BigInt) -> Self {
        let overflowed = self.ideal.as_ref().is_some_and(|ideal| ideal.abs().to_integer() >= *limit);
        let sensible = (1..=100).contains(&self.places);
        if sensible && !overflowed { self.clone() } else { Self::whole(wheels) }
    }
}

/// What the mill shows when a card is done.
pub struct Readings {
    pub column: Option<ColumnId>,
    pub moved: Number,
    pub egress: [Number; 2],
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Meanings {
    limit: BigInt,
    store: BTreeMap<ColumnId, Meaning>,
    /// The first operand, and the result, each with both its halves together.
    first: Meaning,
    result: Meaning,
    egress: [Meaning; 2],
    pub moved: Meaning,
    pub operation: Option<Operation>,
    pub has_first_operand: bool,
}

impl Meanings {
    pub fn new(figures: usize) -> Self {
        Self { limit: ten_to(figures), ..Self::default() }
    }

    pub fn column(&self, column: ColumnId) -> Meaning {
        self.store.get(&column).cloned().unwrap_or_default()
    }

    pub fn first_operand(&self) -> &Meaning {
        &self.first
    }

    /// A wheel was turned by hand, so the column now means just what it shows.
    pub fn forget(&mut self, column: ColumnId, wheels: &Number) {
        let places = self.column(column).places;
        self.store.insert(column, Meaning { places, ..Meaning::whole(wheels) });
    }

    pub fn follow(&mut self, action: &Action, mill: &Readings) {
        let column = mill.column.unwrap_or_default();
        match action {
            Action::Number { value, places, .. } => {
                self.store.insert(column, Meaning::of_card(value, places.unwrap_or(0)));
            }
            Action::Operation(operation) => {
                self.operation = Some(*operation);
                self.has_first_operand = false;
            }
            Action::Load { retain, primed, .. } => {
                self.moved = self.column(column);
                if !retain {
                    self.store.remove(&column);
                }
                if *primed {
                    self.first =
                        self.first.with(&self.moved, self.first.places, |low, high| Some(high * &self.limit + low));
                } else if self.has_first_operand {
                    self.has_first_operand = false;
                    self.crank(mill);
                } else {
                    self.first = self.moved.clone();
                    self.has_first_operand = true;
                }
            }
            Action::Store { primed, .. } => {
                self.moved = self.egress[usize::from(*primed)].clone();
                self.store.insert(column, self.moved.clone());
            }
            Action::StepUp(places) => {
                self.first = self.first.stepped((*places).into());
                self.moved = self.first.on(&mill.moved, &self.limit);
            }
            Action::StepDown(places) => self.deliver(self.result.stepped(-i32::from(*places)), mill),
            _ => {}
        }
    }

    fn deliver(&mut self, result: Meaning, mill: &Readings) {
        self.egress = [result.on(&mill.egress[0], &self.limit), Meaning::whole(&mill.egress[1])];
        self.moved = self.egress[0].clone();
        self.result = if result.places > 0 { result } else { self.joined(mill) };
    }

    fn joined(&self, mill: &Readings) -> Meaning {
        Meaning {
            ideal: Some((mill.egress[1].to_integer() * &self.limit + mill.egress[0].to_integer()).into()),
            places: 0,
        }
    }

    fn crank(&mut self, mill: &Readings) {
        let first = &self.first;
        let second = &self.moved;
        let alike = first.places.max(second.places);
        let result = match self.operation {
            None => second.clone(),
            Some(Operation::Add) => first.with(second, alike, |a, b| Some(a + b)),
            Some(Operation::Subtract) => first.with(second, alike, |a, b| Some(a - b)),
            Some(Operation::Multiply) => first.with(second, first.places + second.places, |a, b| Some(a * b)),
            Some(Operation::Divide) => {
                let divide = |a: &BigRational, b: &BigRational| Some(if b.is_zero() { b.clone() } else { a / b });
                let quotient = first.with(second, first.places - second.places, divide);
                let remainder = Meaning { places: first.places.clamp(0, 100), ..Meaning::whole(&mill.egress[0]) };
                self.egress = [remainder.clone(), quotient.on(&mill.egress[1], &self.limit)];
                self.moved = remainder;
                self.result = self.joined(mill);
                return;
            }
        };
        self.deliver(result, mill);
    }
}
