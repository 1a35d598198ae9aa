//! What is to be tabulated, as it was typed, and the exact differences that it comes to.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::curve::Curve;
use super::differences::leading_differences;
use super::notation;
use super::number_list::NumberList;
use crate::input::Problem;
use crate::input::ron_file::usual;

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields, default, rename = "Request")]
pub struct TableSpec {
    pub polynomial: String,
    /// In place of the polynomial: the first value and its forward differences.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub differences: Option<String>,
    /// In place of the polynomial: the first rows of the table.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<String>,
    pub from: String,
    pub step: String,
    pub count: usize,
    /// Decimal places to print. Without this, the wheels must hold the values exactly.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub places: Option<usize>,
    /// Whether the angles of sines, cosines and tangents are in degrees.
    #[serde(skip_serializing_if = "usual")]
    pub degrees: bool,
}

impl Default for TableSpec {
    fn default() -> Self {
        Self {
            polynomial: "x^2 + x + 41".into(),
            differences: None,
            values: None,
            from: "0".into(),
            step: "1".into(),
            count: 40,
            places: None,
            degrees: false,
        }
    }
}

impl TableSpec {
    pub fn title(&self) -> &str {
        self.differences.as_ref().or(self.values.as_ref()).unwrap_or(&self.polynomial)
    }

    /// Its formula, if it has one that is no polynomial.
    pub(super) fn curve(&self) -> Result<Option<Curve>, Problem> {
        if self.differences.is_some() || self.values.is_some() {
            return Ok(None);
        }
        Ok(Some(notation::curve(&self.polynomial)?).filter(|curve| !matches!(curve, Curve::Polynomial(_))))
    }

    /// How many rows there are from the first x, without passing `last`.
    pub fn count_up_to(&self, last: &str) -> Result<usize, Problem> {
        let distance = notation::number(last)? - notation::number(&self.from)?;
        let step = notation::number(&self.step)?;
        if step.is_zero() || (&distance * &step).is_negative() {
            return Err(Problem::usage(format!("steps of {} from {} never come to {last}", self.step, self.from))
                .hint("give --from before --to, or a negative --step"));
        }
        Ok((distance / step).to_integer().to_usize().map_or(usize::MAX, |steps| steps.saturating_add(1)))
    }

    /// The first value and its forward differences, one for each of a machine's `columns`.
    pub fn forward_differences(&self, columns: usize) -> Result<Vec<BigRational>, Problem> {
        let too_high = |cause: String| {
            Problem::usage(cause)
                .hint(format!("this machine has {columns} columns, and reaches degree {}", columns - 1))
        };
        let mut differences = match (&self.differences, &self.values) {
            (Some(_), Some(_)) => return Err(Problem::usage("give the differences or the values, and not both")),
            (Some(differences), None) => NumberList::read(differences)?.numbers,
            (None, Some(values)) => leading_differences::<BigRational>(NumberList::read(values)?.numbers, columns)
                .ok_or_else(|| {
                    too_high(format!("the values' differences of order {} are not all the same", columns - 1))
                })?,
            (None, None) => {
                let polynomial = notation::polynomial(&self.polynomial)?;
                let from = notation::number(&self.from)?;
                let step = notation::number(&self.step)?;
                let values = (0..=polynomial.degree()).map(|row| polynomial.at(&(&from + &step * BigInt::from(row))));
                let degree = Some(polynomial.degree()).filter(|degree| *degree < columns);
                degree.and_then(|_| leading_differences::<BigRational>(values.collect(), columns)).ok_or_else(|| {
                    too_high(format!("the polynomial's degree is {}, which is too great", polynomial.degree()))
                })?
            }
        };
        if let Some(order) = differences.iter().rposition(|value| !value.is_zero()).filter(|order| *order >= columns) {
            return Err(too_high(format!("the differences go up to order {order}")));
        }
        differences.resize(columns, BigRational::zero());
        Ok(differences)
    }
}
