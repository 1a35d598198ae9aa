//! Tabulating what is no polynomial, a stretch at a time.
//!
//! The attendant takes the true values at a few evenly spaced rows, and sets the differences of the polynomial that goes
//! through them. He tries wider and wider spacings, and keeps the one whose rows stay right for longest.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::curve::{Curve, CurveValues};
use super::differences::{leading_differences, rows};
use super::powers::{round_off, ten_to, written};
use crate::input::Problem;

pub const MOST_ROWS: usize = 100_000;
/// The true values are known to so many places more than are printed.
const GUARD: usize = 24;
/// Worked out again with more bits, a value must agree to so many of those places.
const AGREEING: usize = 12;
const SPARE_BITS: usize = 64;

/// The rows that are wanted, and the machine that is to make them.
pub struct WantedRows<'a> {
    pub curve: &'a Curve,
    pub title: &'a str,
    pub is_in_degrees: bool,
    pub from: &'a BigRational,
    pub step: &'a BigRational,
    pub count: usize,
    pub printed: usize,
    pub figures: usize,
    pub columns: usize,
}

pub struct FittedCurve {
    /// On the wheels.
    pub places: usize,
    pub complements: bool,
    /// Each stretch's first row, with the forward differences there, in units of the last wheel.
    pub stretches: Vec<(usize, Vec<BigInt>)>,
}

impl WantedRows<'_> {
    fn x(&self, row: usize) -> BigRational {
        self.from + self.step * BigInt::from(row)
    }

    /// In units of the last guard place.
    fn true_values(&self) -> Result<Vec<BigInt>, Problem> {
        let bits = (self.figures + GUARD) * 10 / 3 + SPARE_BITS;
        let mut values = CurveValues::new(bits, self.is_in_degrees);
        let mut finer = CurveValues::new(bits + SPARE_BITS, self.is_in_degrees);
        let scale = ten_to(self.printed + GUARD);
        let tolerance = ten_to(GUARD - AGREEING);
        let limit = ten_to(self.figures + GUARD);
        let mut value_at = |x: &BigRational| {
            let value = values.scaled(self.curve, x, &scale)?;
            if value.abs() >= limit {
                return Err("it is too great for a column with so many places");
            }
            let is_sure = self.curve.is_plain() || (finer.scaled(self.curve, x, &scale)? - &value).abs() < tolerance;
            if is_sure { Ok(value) } else { Err("it has no value that can be relied on") }
        };
        let in_row = |row: usize| {
            let x = self.x(row);
            value_at(&x).map_err(|why| {
                let problem =
                    Problem::usage(format!("{} cannot be tabulated at x = {}: {why}", self.title, written(&x)));
                match row {
                    0 => problem.hint("begin elsewhere, with --from").in_the_window("change “From x =”"),
                    _ => problem.hint(format!("the first {row} values are sound")),
                }
            })
        };
        (0..self.count).map(in_row).collect()
    }

    pub fn fit(&self) -> Result<FittedCurve, Problem> {
        let truths = self.true_values()?;
        let complements = truths.iter().any(Signed::is_negative);
        let top = ten_to(self.figures - 1);
        let room = if complements { -&top..top * 9 } else { BigInt::zero()..top * 10 };
        let extremes = [truths.iter().min(), truths.iter().max()].map(|own| own.cloned().unwrap_or_default());
        let fits =
            |guard: &usize| extremes.iter().all(|value| room.contains(&round_off(value, &ten_to(GUARD - guard))));
        let Some(guard) = (0..=GUARD).take_while(fits).last() else {
            return Err(Problem::usage(format!("{} places are more than a column has room for", self.printed))
                .hint(format!("a column has {} figures; print fewer places, or smaller values", self.figures)));
        };
        let last_printed = ten_to(GUARD);
        let fitter = StretchFitter {
            right: truths.iter().map(|value| round_off(value, &last_printed)).collect(),
            truths,
            last_wheel: ten_to(GUARD - guard),
            last_printed: ten_to(guard),
            room,
            columns: self.columns,
        };
        let mut stretches = Vec::new();
        let mut row = 0;
        while row < self.count {
            let (length, differences) = fitter.longest_from(row);
            stretches.push((row, differences));
            row += length;
        }
        Ok(FittedCurve { places: self.printed + guard, complements, stretches })
    }
}

struct StretchFitter {
    truths: Vec<BigInt>,
    /// As each should be printed.
    right: Vec<BigInt>,
    /// In the units of `truths`.
    last_wheel: BigInt,
    /// In units of the last wheel.
    last_printed: BigInt,
    room: std::ops::Range<BigInt>,
    columns: usize,
}

impl StretchFitter {
    /// How many rows it gets right, which is at least one, and its differences.
    fn longest_from(&self, first: usize) -> (usize, Vec<BigInt>) {
        let left = self.truths.len() - first;
        let degree = self.columns.min(left) - 1;
        let neighbours = (first..=first + degree).map(|row| self.on_wheels(row)).collect();
        let mut best = self.tried(first, self.differences_of(neighbours));
        let widest = (left - 1) / degree.max(1);
        let mut spacing = 1;
        while spacing < widest && best.0 < left && best.0 > spacing * degree / 2 {
            spacing = (spacing + spacing.div_ceil(3)).min(widest);
            let tried = self.tried(first, self.interpolated(first, spacing, degree));
            if tried.0 > best.0 {
                best = tried;
            }
        }
        best
    }

    /// A true value, rounded to the wheels in such a way that it is still printed rightly.
    fn on_wheels(&self, row: usize) -> BigInt {
        let rounded = round_off(&self.truths[row], &self.last_wheel);
        if self.is_right(row, &rounded) { rounded } else { &self.truths[row] / &self.last_wheel }
    }

    fn is_right(&self, row: usize, wheels: &BigInt) -> bool {
        self.room.contains(wheels) && round_off(wheels, &self.last_printed) == self.right[row]
    }

    fn differences_of(&self, values: Vec<BigInt>) -> Vec<BigInt> {
        let mut differences = leading_differences::<BigInt>(values, self.columns).unwrap_or_default();
        differences.resize(self.columns, BigInt::zero());
        differences
    }

    fn tried(&self, first: usize, differences: Vec<BigInt>) -> (usize, Vec<BigInt>) {
        let made = (first..self.truths.len()).zip(rows(differences.clone()));
        (made.take_while(|(row, wheels)| self.is_right(*row, wheels)).count(), differences)
    }

    /// The differences from row to row of the polynomial through rows that are `spacing` apart, by Newton's formula.
    fn interpolated(&self, first: usize, spacing: usize, degree: usize) -> Vec<BigInt> {
        let wide = self.differences_of((0..=degree).map(|node| self.truths[first + node * spacing].clone()).collect());
        let denominator: BigInt = (1..=degree).map(|order| BigInt::from(order * spacing)).product();
        let times_denominator = |row: usize| {
            let mut weight = denominator.clone();
            let mut sum = BigInt::zero();
            for (order, difference) in wide.iter().enumerate().take(degree + 1) {
                sum += &weight * difference;
                weight = weight * (BigInt::from(row) - order * spacing) / ((order + 1) * spacing);
            }
            sum
        };
        let unit = &denominator * &self.last_wheel;
        let exact = self.differences_of((0..=degree).map(times_denominator).collect());
        exact.iter().map(|difference| round_off(difference, &unit)).collect()
    }
}
