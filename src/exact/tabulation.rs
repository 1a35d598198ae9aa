//! The starting values that a Difference Engine's attendant works out by hand.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::meaning::places_needed;
use super::polynomial::Polynomial;
use super::{integer, number, ten_to};
use crate::deck::Number;
use crate::input::Problem;

pub const MOST_VALUES: usize = 1_000_000;

/// What is to be tabulated, as it was typed.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Request {
    pub polynomial: String,
    pub from: String,
    pub step: String,
    pub count: usize,
}

impl Default for Request {
    fn default() -> Self {
        Self { polynomial: "x^2 + x + 41".into(), from: "0".into(), step: "1".into(), count: 40 }
    }
}

#[derive(Clone, Debug)]
pub struct Tabulation {
    /// For the table column and then each difference, with a negative as its complement.
    pub wheels: Vec<Number>,
    /// The same values as people write them.
    pub starting_values: Vec<String>,
    /// Whether the table goes below zero, so that a 9 on its top wheel means a complement.
    pub complements: bool,
    pub count: usize,
    places: usize,
    figures: usize,
    from: BigRational,
    step: BigRational,
}

impl Tabulation {
    pub fn new(request: &Request, columns: usize, figures: usize) -> Result<Self, Problem> {
        let polynomial = Polynomial::parse(&request.polynomial)?;
        let (from, step) = (Polynomial::constant(&request.from)?, Polynomial::constant(&request.step)?);
        if polynomial.degree() >= columns {
            return Err(Problem::usage(format!(
                "the polynomial's degree is {}, which is too great",
                polynomial.degree()
            ))
            .hint(format!("this machine has {columns} columns, and reaches degree {}", columns - 1)));
        }
        if !(1..=MOST_VALUES).contains(&request.count) {
            return Err(Problem::usage("the count must be from 1 to 1,000,000"));
        }
        let x = |row: i64| &from + &step * BigInt::from(row);
        let difference = |order: usize, row: i64| {
            let values: Vec<_> = (0..=order as i64).map(|ahead| polynomial.at(&x(row + ahead))).collect();
            (0..order).fold(values, |values, _| values.windows(2).map(|pair| &pair[1] - &pair[0]).collect()).remove(0)
        };
        // Half the columns add in each half-cycle, so each higher pair starts one row further behind.
        let staggered: Vec<_> = (0..columns).map(|order| difference(order, -(order as i64 / 2))).collect();
        let places = staggered.iter().map(places_needed).collect::<Option<Vec<_>>>().ok_or_else(|| {
            Problem::usage("the values are not decimals that end, so the wheels cannot hold them exactly")
                .hint("write the coefficients and the step as decimals, or multiply the polynomial through")
        })?;
        let places = places.into_iter().max().unwrap_or(0);
        let scaled = |value: &BigRational| (value * ten_to(places)).to_integer();

        let mut running: Vec<BigInt> = (0..columns).map(|order| scaled(&difference(order, 0))).collect();
        let (limit, tenth) = (ten_to(figures), ten_to(figures - 1));
        let (mut lowest, mut highest) = (BigInt::ZERO, BigInt::ZERO);
        for row in 0..request.count {
            (lowest, highest) = (lowest.min(running[0].clone()), highest.max(running[0].clone()));
            let ceiling = if lowest.is_negative() { &tenth * 9 } else { limit.clone() };
            if highest >= ceiling || -&lowest > tenth {
                let value = number(&running[0]).decimal(places);
                return Err(Problem::usage(format!(
                    "at x = {} the value is {value}, which is too great",
                    written(&x(row as i64))
                ))
                .hint(format!(
                    "a column has {figures} figures, and negative values need one of them; the first {row} values fit"
                )));
            }
            for order in 1..columns {
                let higher = running[order].clone();
                running[order - 1] += higher;
            }
        }
        Ok(Self {
            wheels: staggered.iter().map(|value| number(&scaled(value).mod_floor(&limit))).collect(),
            starting_values: staggered.iter().map(written).collect(),
            complements: !lowest.is_zero(),
            count: request.count,
            places,
            figures,
            from,
            step,
        })
    }

    pub fn x(&self, row: usize) -> String {
        written(&(&self.from + &self.step * BigInt::from(row)))
    }

    pub fn is_negative(&self, wheels: &Number) -> bool {
        self.complements && wheels.figure(self.figures - 1) == 9
    }

    /// What the table column's wheels mean.
    pub fn value(&self, wheels: &Number) -> String {
        let complement = if self.is_negative(wheels) { ten_to(self.figures) } else { BigInt::ZERO };
        number(&(integer(wheels) - complement)).decimal(self.places)
    }
}

fn written(value: &BigRational) -> String {
    match places_needed(value) {
        Some(places) => number(&(value * ten_to(places)).to_integer()).decimal(places),
        None => value.to_string(),
    }
}
