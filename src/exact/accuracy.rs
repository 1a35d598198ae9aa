//! How far rounding in the numbers that were given can spoil a table.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::differences::{leading_differences, weights_in_row};
use super::number_list::NumberList;
use super::powers::ten_to;
use super::table_spec::TableSpec;
use crate::deck::Number;

/// The doubts about a list of values or differences.
#[derive(Clone, Debug, Default)]
pub struct GivenNumbers {
    pub may_have_thousands: bool,
    /// If they may have been rounded, the most that this can put the last row out by.
    pub last_row_error: Option<BigRational>,
}

impl GivenNumbers {
    pub fn of(spec: &TableSpec, columns: usize) -> Self {
        let text = spec.values.as_ref().or(spec.differences.as_ref());
        let Some(Ok(list)) = text.map(|text| NumberList::read(text)) else { return Self::default() };
        let errors = match spec.values {
            Some(_) if spec.count <= list.numbers.len() => Vec::new(),
            Some(_) => errors_in_differences_of_values(&list, columns),
            None => list.places().map(|places| places.map(half_unit).unwrap_or_default()).collect(),
        };
        let terms = errors.iter().zip(weights_in_row(spec.count - 1)).map(|(error, weight)| error * weight);
        let error = terms.sum::<BigRational>().abs();
        Self {
            may_have_thousands: list.may_have_thousands(),
            last_row_error: Some(error).filter(|error| !error.is_zero()),
        }
    }
}

fn half_unit(places: usize) -> BigRational {
    BigRational::new(1.into(), ten_to(places) * 2)
}

/// Beyond the given rows, the worst comes of values that are rounded up and down by turns.
fn errors_in_differences_of_values(list: &NumberList, columns: usize) -> Vec<BigRational> {
    let Some(places) = list.places().flatten().max().or(list.is_without_point().then_some(0)) else {
        return Vec::new();
    };
    let rows = list.numbers.len().min(columns);
    let errors = (0..rows).map(|row| if row % 2 == 0 { half_unit(places) } else { -half_unit(places) });
    leading_differences::<BigRational>(errors.collect(), columns).unwrap_or_default()
}

/// An error, rounded up to two significant figures.
pub fn size_of_error(error: &BigRational) -> String {
    let ten = BigRational::from(BigInt::from(10));
    let mut places = 0;
    while error.is_positive() && error * ten_to(places) < ten {
        places += 1;
    }
    let figures = (error * ten_to(places)).ceil().to_integer();
    Number::of_integer(&figures).decimal(places)
}
