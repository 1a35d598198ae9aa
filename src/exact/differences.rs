//! Tables of differences, on paper.

use std::ops::{AddAssign, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

/// The head of each column of a table of differences, if no more than `orders` columns are needed.
pub fn leading_differences<T: Clone + Zero>(mut column: Vec<T>, orders: usize) -> Option<Vec<T>>
where
    for<'a> &'a T: Sub<&'a T, Output = T>,
{
    let mut heads = Vec::new();
    while !column.is_empty() && heads.len() < orders {
        heads.push(column[0].clone());
        column = column.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
    }
    column.iter().all(Zero::is_zero).then_some(heads)
}

/// The rows of the table that has these forward differences.
pub fn rows<T: for<'a> AddAssign<&'a T> + Clone>(mut differences: Vec<T>) -> impl Iterator<Item = T> {
    std::iter::repeat_with(move || {
        let row = differences[0].clone();
        for order in 1..differences.len() {
            let (lower, higher) = differences.split_at_mut(order);
            lower[order - 1] += &higher[0];
        }
        row
    })
}

/// How many times each order of differences goes into a row, by Newton's formula.
pub fn weights_in_row(row: usize) -> impl Iterator<Item = BigInt> {
    (0..=row).scan(BigInt::one(), move |binomial, order| {
        let next = &*binomial * (row - order) / (order + 1);
        Some(std::mem::replace(binomial, next))
    })
}

/// What one turn of a Difference Engine's crank does, as sums of what the columns held before it.
#[derive(Clone, Debug)]
pub struct CrankTurn {
    /// `left[from][to]` is what a 1 on the column `from` leaves on the column `to`.
    pub left: Vec<Vec<BigInt>>,
    /// What a 1 on each column makes it print.
    pub printed: Vec<BigInt>,
}

/// How the table that an engine prints depends on its starting values.
#[derive(Clone, Debug)]
pub struct AddingOrder {
    /// `shares[column][order]` is what a 1 on a column adds to the table's forward difference of that order.
    shares: Vec<Vec<BigInt>>,
    /// Whether it prints before it adds. If not, the attendant takes the first row.
    pub prints_first_row: bool,
}

impl AddingOrder {
    /// The table's column first, then each difference from the lowest: the columns start with the forward differences.
    pub fn textbook(columns: usize) -> Self {
        Self { shares: (0..columns).map(|column| only(column, columns)).collect(), prints_first_row: false }
    }

    /// `None` if what the engine prints is not always a polynomial.
    pub fn of(turn: &CrankTurn) -> Option<Self> {
        let columns = turn.printed.len();
        let table_column = only(0, columns);
        let prints_first_row = turn.printed == table_column && turn.left.iter().skip(1).any(|left| !left[0].is_zero());
        let mut weights = if prints_first_row { Vec::new() } else { vec![table_column] };
        weights.push(turn.printed.clone());
        // Each row follows from the `columns` before it, so a difference that is 0 for so many rows stays 0.
        while let Some(last) = weights.last().filter(|_| weights.len() <= 2 * columns) {
            weights.push(turn.left.iter().map(|left| dot(left, last)).collect());
        }
        let table_from = |column: usize| weights.iter().map(|row| row[column].clone()).collect();
        let shares = (0..columns).map(|column| leading_differences::<BigInt>(table_from(column), columns));
        Some(Self { shares: shares.collect::<Option<_>>()?, prints_first_row })
    }

    /// The forward differences of the table that comes of these starting values.
    pub fn differences_from(&self, starting_values: &[BigInt]) -> Vec<BigInt> {
        let of_order =
            |order: usize| self.shares.iter().zip(starting_values).map(|(share, value)| &share[order] * value).sum();
        (0..self.shares.len()).map(of_order).collect()
    }

    /// The starting values that give a table with these forward differences, by Gaussian elimination.
    pub fn starting_values(&self, differences: &[BigRational]) -> Option<Vec<BigRational>> {
        let columns = self.shares.len();
        let equation = |(order, difference): (usize, &BigRational)| -> Vec<BigRational> {
            let shares = self.shares.iter().map(|share| BigRational::from(share[order].clone()));
            shares.chain([difference.clone()]).collect()
        };
        let mut equations: Vec<_> = differences.iter().enumerate().map(equation).collect();
        let mut pivots = Vec::new();
        for column in 0..columns {
            let Some(found) = equations.iter().position(|equation| !equation[column].is_zero()) else { continue };
            let pivot = equations.remove(found);
            for equation in equations.iter_mut().filter(|equation| !equation[column].is_zero()) {
                let times = &equation[column] / &pivot[column];
                for (term, part) in equation.iter_mut().zip(&pivot) {
                    *term -= &times * part;
                }
            }
            pivots.push((column, pivot));
        }
        if equations.iter().any(|equation| !equation[columns].is_zero()) {
            return None;
        }
        let mut values = vec![BigRational::zero(); columns];
        for (column, pivot) in pivots.into_iter().rev() {
            let known: BigRational = pivot.iter().zip(&values).map(|(share, value)| share * value).sum();
            values[column] = (&pivot[columns] - known) / &pivot[column];
        }
        Some(values)
    }
}

fn only(column: usize, columns: usize) -> Vec<BigInt> {
    (0..columns).map(|other| BigInt::from(u8::from(other == column))).collect()
}

fn dot(one: &[BigInt], other: &[BigInt]) -> BigInt {
    one.iter().zip(other).filter(|(a, _)| !a.is_zero()).map(|(a, b)| a * b).sum()
}
