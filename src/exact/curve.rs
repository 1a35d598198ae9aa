//! Formulas in one variable that may have logarithms, sines and the like in them, and their precise values.

use dashu_float::round::mode::HalfEven;
use dashu_float::{ConstCache, Context, FpResult, Repr};
use dashu_int::IBig;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::polynomial::{HIGHEST_DEGREE, Polynomial, TOO_GREAT};

/// Nothing that is greater than 2 to this power, or less than its reciprocal, is followed.
const FURTHEST_POWER: isize = 4000;
const GREATEST_ANGLE_POWER: isize = 48;
const GREATEST_EXPONENT_POWER: isize = 11;
const NO_VALUE: &str = "it has no value";

type Float = Repr<2>;
type Rounder = Context<HalfEven>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableFunction {
    Log,
    Ln,
    Exp,
    Sqrt,
    Sin,
    Cos,
    Tan,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Curve {
    Polynomial(Polynomial),
    Pi,
    Sum(Box<[Curve; 2]>),
    Product(Box<[Curve; 2]>),
    Quotient(Box<[Curve; 2]>),
    Power(Box<Curve>, usize),
    Of(TableFunction, Box<Curve>),
}

/// A curve, or why there is none.
pub type CheckedCurve = Result<Curve, &'static str>;

impl Curve {
    pub fn constant(value: impl Into<BigRational>) -> CheckedCurve {
        Polynomial::constant(value).map(Self::Polynomial)
    }

    pub fn as_constant(&self) -> Option<BigRational> {
        if let Self::Polynomial(polynomial) = self { polynomial.as_constant() } else { None }
    }

    pub fn signed(self, sign: i32) -> CheckedCurve {
        if sign > 0 { Ok(self) } else { self.times(Self::constant(-BigInt::one())?) }
    }

    pub fn plus(self, other: Self) -> CheckedCurve {
        match [self, other] {
            [Self::Polynomial(one), Self::Polynomial(other)] => one.plus(&other).map(Self::Polynomial),
            both => Ok(Self::Sum(both.into())),
        }
    }

    pub fn times(self, other: Self) -> CheckedCurve {
        match [self, other] {
            [Self::Polynomial(one), Self::Polynomial(other)] => one.times(&other).map(Self::Polynomial),
            both => Ok(Self::Product(both.into())),
        }
    }

    pub fn over(self, divisor: Self) -> CheckedCurve {
        match [self, divisor] {
            [Self::Polynomial(one), Self::Polynomial(other)] if other.degree() == 0 => {
                one.over(&other).map(Self::Polynomial)
            }
            both => Ok(Self::Quotient(both.into())),
        }
    }

    pub fn power(self, exponent: usize) -> CheckedCurve {
        match self {
            Self::Polynomial(polynomial) => polynomial.power(exponent).map(Self::Polynomial),
            _ if exponent > HIGHEST_DEGREE => Err(TOO_GREAT),
            other => Ok(Self::Power(other.into(), exponent)),
        }
    }

    /// Whether it is one function of a polynomial, so that no figures can cancel in working it out.
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Of(function, inner) if *function != TableFunction::Tan && matches!(**inner, Self::Polynomial(_)))
    }
}

/// Works out a curve's values, rounding each step correctly to so many bits.
pub struct CurveValues {
    rounder: Rounder,
    bits: usize,
    is_in_degrees: bool,
    constants: ConstCache,
}

fn converted(integer: &BigInt) -> Float {
    Repr::new(IBig::from_le_bytes(&integer.to_signed_bytes_le()), 0)
}

fn significand(value: &Float) -> BigInt {
    BigInt::from_signed_bytes_le(&value.significand().to_le_bytes())
}

/// The power of 2 that it is just less than.
fn magnitude(value: &Float) -> isize {
    if value.significand().is_zero() { 0 } else { value.exponent().saturating_add(value.digits() as isize) }
}

fn finite(result: FpResult<dashu_float::FBig<HalfEven, 2>>) -> Result<Float, &'static str> {
    let value = result.map_err(|_| NO_VALUE)?.value().into_repr();
    match magnitude(&value) {
        _ if value.is_infinite() => Err(NO_VALUE),
        power if power.abs() > FURTHEST_POWER => Err("a part of it is far too great or too small"),
        _ => Ok(value),
    }
}

impl CurveValues {
    pub fn new(bits: usize, is_in_degrees: bool) -> Self {
        Self { rounder: Context::new(bits), bits, is_in_degrees, constants: ConstCache::default() }
    }

    /// Its value at `x`, multiplied by `scale` and rounded.
    pub fn scaled(&mut self, curve: &Curve, x: &BigRational, scale: &BigInt) -> Result<BigInt, &'static str> {
        let value = self.at(curve, x)?;
        if value.significand().is_zero() {
            return Ok(BigInt::zero());
        }
        let product = significand(&value) * scale;
        let shift = value.exponent().unsigned_abs();
        if value.exponent() >= 0 {
            return Ok(product << shift);
        }
        Ok(((product.abs() + (BigInt::one() << (shift - 1))) >> shift) * product.signum())
    }

    fn at(&mut self, curve: &Curve, x: &BigRational) -> Result<Float, &'static str> {
        let rounder = self.rounder;
        let mut both = |pair: &[Curve; 2]| Ok::<_, &'static str>([self.at(&pair[0], x)?, self.at(&pair[1], x)?]);
        match curve {
            Curve::Polynomial(polynomial) => {
                let value = polynomial.at(x);
                finite(rounder.div(&converted(value.numer()), &converted(value.denom())))
            }
            Curve::Sum(pair) => both(pair).and_then(|[one, other]| finite(rounder.add(&one, &other))),
            Curve::Product(pair) => both(pair).and_then(|[one, other]| finite(rounder.mul(&one, &other))),
            Curve::Quotient(pair) => both(pair).and_then(|[one, other]| finite(rounder.div(&one, &other))),
            Curve::Pi => Ok(self.constants.pi::<2, HalfEven>(self.bits).value().into_repr()),
            Curve::Power(base, exponent) => finite(rounder.powi(&self.at(base, x)?, (*exponent).into())),
            Curve::Of(function, argument) => {
                let argument = self.at(argument, x)?;
                self.function(*function, &argument)
            }
        }
    }

    fn function(&mut self, function: TableFunction, argument: &Float) -> Result<Float, &'static str> {
        const DEGREES: usize = 360;
        let Self { rounder, is_in_degrees, .. } = *self;
        let greatest = match function {
            TableFunction::Exp => GREATEST_EXPONENT_POWER,
            TableFunction::Sin | TableFunction::Cos | TableFunction::Tan => GREATEST_ANGLE_POWER,
            _ => FURTHEST_POWER,
        };
        if magnitude(argument) > greatest {
            return Err("a function's argument is far too great");
        }
        let constants = Some(&mut self.constants);
        finite(match function {
            TableFunction::Log => rounder.log10(argument, constants),
            TableFunction::Ln => rounder.ln(argument, constants),
            TableFunction::Exp => rounder.exp(argument, constants),
            TableFunction::Sqrt => rounder.sqrt(argument),
            TableFunction::Sin if is_in_degrees => rounder.sin_unit(argument, DEGREES, constants),
            TableFunction::Cos if is_in_degrees => rounder.cos_unit(argument, DEGREES, constants),
            TableFunction::Tan if is_in_degrees => rounder.tan_unit(argument, DEGREES, constants),
            TableFunction::Sin => rounder.sin(argument, constants),
            TableFunction::Cos => rounder.cos(argument, constants),
            TableFunction::Tan => rounder.tan(argument, constants),
        })
    }
}
