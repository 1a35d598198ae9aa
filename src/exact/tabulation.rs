//! The starting values that a Difference Engine's attendant works out by hand, and how he reads the table.

use std::ops::AddAssign;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::notation;
use super::powers::{places_needed, ten_to};
use super::table_spec::TableSpec;
use crate::deck::Number;
use crate::input::Problem;

const MOST_VALUES: usize = 1_000_000;
const MOST_PLACES: usize = 100;
/// With so many places to spare, half are rounded off first, so that 0.29549999… is printed as the tie that it is.
const AMPLE_GUARD: usize = 8;

#[derive(Clone, Debug)]
pub struct Tabulation {
    /// For the table column and then each difference, with a negative as its complement.
    pub wheels: Vec<Number>,
    /// The same values as people write them.
    pub starting_values: Vec<String>,
    /// Whether the table goes below zero, so that a 9 on its top wheel means a complement.
    pub complements: bool,
    pub count: usize,
    /// Decimal places on the wheels.
    pub places: usize,
    pub rounding: Option<Rounding>,
    figures: usize,
    from: BigRational,
    step: BigRational,
}

/// A table that is printed to so many places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rounding {
    pub places: usize,
    /// Whether the wheels hold the differences whole.
    pub is_exact: bool,
    /// The first row, from 0, that is printed more than half a unit from the truth.
    pub spoiled_from: Option<usize>,
}

/// The table column, turn after turn: the odd columns are added to the even, and then the even to the odd.
fn rows<T: for<'a> AddAssign<&'a T> + Clone>(mut columns: Vec<T>) -> impl Iterator<Item = T> {
    std::iter::repeat_with(move || {
        let shown = columns[0].clone();
        for first in [0, 1] {
            for pair in columns[first..].chunks_exact_mut(2) {
                let (lower, higher) = pair.split_at_mut(1);
                lower[0] += &higher[0];
            }
        }
        shown
    })
}

/// Half the columns add in each half-cycle, so each higher pair starts one row further behind.
fn staggered(mut differences: Vec<BigRational>) -> Vec<BigRational> {
    for first in (2..differences.len()).step_by(2) {
        for order in (first..differences.len() - 1).rev() {
            differences[order] = &differences[order] - &differences[order + 1];
        }
    }
    differences
}

fn scaled(values: &[BigRational], by: &BigInt) -> Vec<BigInt> {
    values.iter().map(|value| (value * by).round().to_integer()).collect()
}

fn common_denominator(values: &[BigRational]) -> BigInt {
    values.iter().fold(BigInt::one(), |common, value| common.lcm(value.denom()))
}

/// Rounds half away from zero.
fn round_off(value: &BigInt, unit: &BigInt) -> BigInt {
    (value + value.signum() * (unit / 2)) / unit
}

/// The least and the greatest of some values, and of 0.
#[derive(Default)]
struct Extent {
    lowest: BigInt,
    highest: BigInt,
}

impl Extent {
    fn take_in(&mut self, value: BigInt) {
        if value < self.lowest {
            self.lowest = value;
        } else if value > self.highest {
            self.highest = value;
        }
    }

    /// `tenth` is what a 1 on the top wheel is worth. Complements take up that wheel's 9.
    fn fits(&self, tenth: &BigInt) -> bool {
        self.highest < tenth * if self.lowest.is_zero() { 10 } else { 9 } && -&self.lowest <= *tenth
    }

    /// The range of the first `count` rows, or the first row that does not fit.
    fn of(columns: Vec<BigInt>, count: usize, tenth: &BigInt) -> Result<Self, usize> {
        let mut range = Self::default();
        for (row, value) in rows(columns).take(count).enumerate() {
            range.take_in(value);
            if !range.fits(tenth) {
                return Err(row);
            }
        }
        Ok(range)
    }
}

impl Tabulation {
    pub fn new(spec: &TableSpec, columns: usize, figures: usize) -> Result<Self, Problem> {
        let exact = staggered(spec.forward_differences(columns)?);
        if !(1..=MOST_VALUES).contains(&spec.count) {
            return Err(Problem::usage("the count must be from 1 to 1,000,000"));
        }
        let mut table = Self {
            wheels: Vec::new(),
            starting_values: Vec::new(),
            complements: false,
            count: spec.count,
            places: 0,
            rounding: None,
            figures,
            from: notation::number(&spec.from)?,
            step: notation::number(&spec.step)?,
        };
        match spec.places {
            None => table.set_exactly(&exact)?,
            Some(printed) => table.set_to_every_figure(&exact, printed)?,
        }
        Ok(table)
    }

    /// Sets the wheels to so many places, or gives the first row that would not fit.
    fn set(&mut self, exact: &[BigRational], places: usize) -> Result<(), usize> {
        let columns = scaled(exact, &ten_to(places));
        let range = Extent::of(columns.clone(), self.count, &ten_to(self.figures - 1))?;
        let limit = ten_to(self.figures);
        self.wheels = columns.iter().map(|value| Number::of_integer(&value.mod_floor(&limit))).collect();
        self.starting_values = columns.iter().map(|value| Number::of_integer(value).decimal(places)).collect();
        self.complements = range.lowest.is_negative();
        self.places = places;
        Ok(())
    }

    /// The range of the true values, in units of their common denominator, if their whole parts fit.
    fn true_range(&self, exact: &[BigRational], count: usize) -> Result<Extent, Problem> {
        let unit = common_denominator(exact);
        let columns = scaled(exact, &unit);
        Extent::of(columns.clone(), count, &(ten_to(self.figures - 1) * &unit)).map_err(|row| {
            let value = written(&BigRational::new(rows(columns).nth(row).unwrap_or_default(), unit));
            Problem::usage(format!("at x = {} the value is {value}, which is too great", self.x(row))).hint(format!(
                "a column has {} figures, and negative values need one of them; the first {row} values fit",
                self.figures
            ))
        })
    }

    fn set_exactly(&mut self, exact: &[BigRational]) -> Result<(), Problem> {
        let places = places_needed(&common_denominator(exact)).ok_or_else(|| {
            Problem::usage("the values are not decimals that end, so the wheels cannot hold them exactly")
                .hint("say how many places to print, as with --places 8")
        })?;
        let Err(row) = self.set(exact, places) else { return Ok(()) };
        self.true_range(exact, row + 1)?;
        let (x, figures) = (self.x(row), self.figures);
        Err(Problem::usage(format!(
            "the values need {places} decimal places, and at x = {x} that is more places than a column has room for"
        ))
        .hint(format!("a column has {figures} figures; say how many places to print, as with --places 8")))
    }

    fn set_to_every_figure(&mut self, exact: &[BigRational], printed: usize) -> Result<(), Problem> {
        let range = self.true_range(exact, self.count)?;
        let tenth = ten_to(self.figures - 1) * common_denominator(exact);
        let has_room = |places: &usize| {
            Extent { lowest: &range.lowest * ten_to(*places), highest: &range.highest * ten_to(*places) }.fits(&tenth)
        };
        let most = (0..=MOST_PLACES).take_while(has_room).last().unwrap_or(0);
        if printed > most {
            return Err(Problem::usage(format!("{printed} places are more than a column has room for"))
                .hint(format!("a column has {} figures, which leaves these values {most} places", self.figures)));
        }
        // What is cut off may take a value just over the top, or just below zero, and so cost a figure.
        let set =
            self.set(exact, most).or_else(|row| if most > printed { self.set(exact, most - 1) } else { Err(row) });
        set.map_err(|row| {
            Problem::usage(format!("by x = {}, what is cut off the differences has outgrown the column", self.x(row)))
                .hint(format!("the first {row} values fit; make a long table in parts, with --from"))
        })?;
        let is_exact = ten_to(self.places).is_multiple_of(&common_denominator(exact));
        let spoiled_from = if is_exact { None } else { self.first_spoiled(exact, printed) };
        self.rounding = Some(Rounding { places: printed, is_exact, spoiled_from });
        Ok(())
    }

    fn first_spoiled(&self, exact: &[BigRational], printed: usize) -> Option<usize> {
        let unit = common_denominator(exact);
        let truths = rows(scaled(exact, &(&unit * ten_to(printed))));
        let shown = rows(scaled(exact, &ten_to(self.places))).map(self.rounder(printed));
        truths.zip(shown).take(self.count).position(|(truth, shown)| (shown * &unit - truth).abs() * 2 > unit)
    }

    fn rounder(&self, printed: usize) -> impl Fn(BigInt) -> BigInt {
        let guard = self.places - printed;
        let is_exact = self.rounding.is_some_and(|rounding| rounding.is_exact);
        let first = if guard >= AMPLE_GUARD && !is_exact { guard / 2 } else { 0 };
        let units = [ten_to(first), ten_to(guard - first)];
        move |value| units.iter().fold(value, |value, unit| round_off(&value, unit))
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
        let value = wheels.to_integer() - complement;
        match self.rounding {
            Some(Rounding { places, .. }) => Number::of_integer(&self.rounder(places)(value)).with_point(places),
            None => Number::of_integer(&value).decimal(self.places),
        }
    }

    /// How far a rounded table can be trusted.
    pub fn accuracy(&self) -> Option<String> {
        let Rounding { is_exact, spoiled_from, .. } = self.rounding?;
        let cut = format!("the differences are cut off at {} places", self.places);
        Some(match spoiled_from {
            _ if is_exact => "the wheels hold the differences exactly, so they spoil no row".into(),
            None => format!("{cut}, which spoils none of these {} rows", self.count),
            Some(row) => format!("{cut}, which spoils the last place from row {}, at x = {}", row + 1, self.x(row)),
        })
    }
}

fn written(value: &BigRational) -> String {
    match places_needed(value.denom()) {
        Some(places) => Number::of_integer(&(value * ten_to(places)).to_integer()).decimal(places),
        None => value.to_string(),
    }
}
