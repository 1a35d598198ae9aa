//! Figures in rows and columns, before they are drawn.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::journal::value::Value;
use crate::plan::StackId;

/// A column of the paper. They count up toward the left.
pub type PaperColumn = i32;

#[derive(Clone, Debug, PartialEq)]
pub struct WrittenSum {
    /// Such as `7 ÷ 9`.
    pub heading: String,
    /// What is being done now, in a few words.
    pub doing: String,
    /// The columns that it will take when it is finished.
    pub columns: RangeInclusive<PaperColumn>,
    /// The multiplicand and the multiplier; or the quotient and the dividend.
    pub head: [SumRow; 2],
    /// It stands before the dividend.
    pub divisor: Option<String>,
    pub body: Vec<SumRow>,
    /// The product so far.
    pub foot: Option<SumRow>,
    pub present: Option<PresentFigure>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SumRow {
    pub sign: Option<char>,
    pub figures: String,
    /// That of its last figure.
    pub column: PaperColumn,
    /// The column that a decimal point follows.
    pub point: Option<PaperColumn>,
    pub is_ruled_off: bool,
    /// Whether it belongs to the present figure.
    pub is_live: bool,
    /// Such as `7 × 9`.
    pub note: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PresentFigure {
    /// Of the head.
    pub row: usize,
    pub column: PaperColumn,
    /// The axis whose units wheel shows it.
    pub axis: StackId,
}

impl SumRow {
    pub fn of(number: &BigInt, column: PaperColumn) -> Self {
        Self {
            sign: number.is_negative().then_some('−'), figures: number.abs().to_string(), column, ..Self::default()
        }
    }

    /// With a point after that column, and noughts up to it, if that leaves any decimals.
    pub fn with_point(mut self, units: PaperColumn) -> Self {
        let wanted = usize::try_from(units - self.column + 1).unwrap_or(0);
        self.figures = format!("{:0>wanted$}", self.figures);
        self.point = Some(units).filter(|&units| units > self.column);
        self
    }

    /// That of its first figure.
    pub fn top(&self) -> PaperColumn {
        self.column + self.figures.len() as PaperColumn - 1
    }
}

/// How many noughts end a number's decimals. Nobody writes those on paper.
pub fn idle_noughts(value: &Value) -> usize {
    value.wheels.figures().iter().take(value.places).take_while(|&&figure| figure == 0).count()
}

/// To a few places.
pub fn brief(value: &Value) -> String {
    shortened(&value.short(4)).replace('-', "−")
}

/// A long number keeps its first figures.
pub fn shortened(number: &str) -> String {
    const LONGEST: usize = 12;
    if number.chars().count() <= LONGEST {
        number.into()
    } else {
        number.chars().take(LONGEST - 4).chain(['…']).collect()
    }
}
