//! Polynomials in one variable, with exact coefficients.

use num_rational::BigRational;
use num_traits::{One, Zero};

/// Limits far beyond any machine, so that nonsense is refused before it is multiplied out.
pub const HIGHEST_DEGREE: usize = 100;
const LARGEST_BITS: u64 = 2000;
pub const TOO_GREAT: &str = "this is far too great for any machine";

/// Coefficients from the constant upward, with none that is 0 at the top.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(Vec<BigRational>);

/// A polynomial, or why there is none.
pub type Checked = Result<Polynomial, &'static str>;

impl Polynomial {
    pub fn variable() -> Self {
        Self(vec![BigRational::zero(), BigRational::one()])
    }

    pub fn constant(value: impl Into<BigRational>) -> Checked {
        Self::new(vec![value.into()])
    }

    fn new(mut coefficients: Vec<BigRational>) -> Checked {
        while coefficients.last().is_some_and(Zero::is_zero) {
            coefficients.pop();
        }
        let huge = coefficients.iter().any(|c| c.numer().bits().max(c.denom().bits()) > LARGEST_BITS);
        if huge || coefficients.len() > HIGHEST_DEGREE + 1 {
            return Err(TOO_GREAT);
        }
        Ok(Self(coefficients))
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// Its value, if the variable makes no difference to that.
    pub fn as_constant(&self) -> Option<BigRational> {
        (self.degree() == 0).then(|| self.at(&BigRational::zero()))
    }

    pub fn at(&self, x: &BigRational) -> BigRational {
        self.0.iter().rev().fold(BigRational::zero(), |value, coefficient| value * x + coefficient)
    }

    pub fn plus(&self, other: &Self) -> Checked {
        let term = |of: &Self, power: usize| of.0.get(power).cloned().unwrap_or_else(BigRational::zero);
        let powers = 0..self.0.len().max(other.0.len());
        Self::new(powers.map(|power| term(self, power) + term(other, power)).collect())
    }

    pub fn times(&self, other: &Self) -> Checked {
        let mut product = vec![BigRational::zero(); self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate() {
            for (j, b) in other.0.iter().enumerate() {
                product[i + j] += a * b;
            }
        }
        Self::new(product)
    }

    pub fn over(&self, divisor: &Self) -> Checked {
        match &divisor.0[..] {
            [divisor] => self.times(&Self(vec![divisor.recip()])),
            _ => Err("nothing can be divided by 0"),
        }
    }

    pub fn power(&self, exponent: usize) -> Checked {
        if exponent > HIGHEST_DEGREE {
            return Err(TOO_GREAT);
        }
        (0..exponent).try_fold(Self(vec![BigRational::one()]), |power, _| power.times(self))
    }
}
