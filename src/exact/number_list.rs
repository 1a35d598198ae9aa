//! Lists of numbers as people type and paste them.

use num_rational::BigRational;
use num_traits::Signed;

use super::notation;
use super::powers::{places_needed, ten_to};
use crate::input::{Problem, printable};

const MOST_NUMBERS: usize = 1000;
const NO_THOUSANDS: &str = "write a decimal point as `.`, nothing between the thousands, and space the commas alike";

/// Numbers that are parted by semicolons, or by commas, or else by spaces.
pub struct NumberList<'a> {
    items: Vec<&'a str>,
    pub numbers: Vec<BigRational>,
    /// Whether nothing but a comma, or nothing but a space, stands between them.
    is_ambiguous: bool,
}

impl<'a> NumberList<'a> {
    pub fn read(text: &'a str) -> Result<Self, Problem> {
        let text = text.trim().trim_end_matches(['…', '.']).trim_end_matches([',', ';', ' ']);
        let mark = [';', ','].into_iter().find(|mark| text.contains(*mark));
        let untrimmed: Vec<&str> = match mark {
            Some(mark) => text.split(mark).collect(),
            None => text.split_whitespace().collect(),
        };
        if !(1..=MOST_NUMBERS).contains(&untrimmed.len()) {
            return Err(Problem::usage("a list needs from 1 to 1,000 numbers").hint("write it like 0,1,8,27"));
        }
        let shown = printable(text, 200);
        let spaced = untrimmed[1..].iter().filter(|item| item.starts_with(char::is_whitespace)).count();
        if spaced > 0 && spaced < untrimmed.len() - 1 {
            let cause = format!("in `{shown}`, some commas may be inside the numbers, marking thousands");
            return Err(Problem::usage(cause).hint(NO_THOUSANDS));
        }
        let items: Vec<&str> = untrimmed.into_iter().map(str::trim).collect();
        let is_ambiguous = mark != Some(';') && spaced == 0;
        if items.iter().any(|item| has_thousands_mark(item)) || (is_ambiguous && has_padded_group(&items)) {
            return Err(Problem::usage(format!("the numbers in `{shown}` seem to have their thousands marked"))
                .hint(NO_THOUSANDS));
        }
        let numbers = items.iter().map(|item| notation::number(item)).collect::<Result<_, _>>()?;
        Ok(Self { items, numbers, is_ambiguous })
    }

    /// Whether it reads as well with thousands, as `1,331,1,728` does.
    pub fn may_have_thousands(&self) -> bool {
        let starts = self.items.windows(2).filter(|pair| is_short(pair[0]) && is_group(pair[1]));
        self.is_ambiguous && starts.count() >= 2
    }

    /// For each number, the decimal places that it may have been rounded to. A whole number or a fraction is exact.
    pub fn places(&self) -> impl Iterator<Item = Option<usize>> {
        self.items.iter().zip(&self.numbers).map(|(item, number)| {
            let (_, after_point) = item.split_once('.')?;
            let written = after_point.chars().take_while(char::is_ascii_digit).count();
            Some(written.max(places_needed(number.denom())?))
        })
    }

    /// Whether they are all great whole numbers, as in a table that is printed without its point.
    pub fn is_without_point(&self) -> bool {
        self.numbers.iter().all(|number| number.is_integer() && number.numer().abs() >= ten_to(4))
    }
}

fn figures(item: &str) -> Option<usize> {
    item.bytes().all(|byte| byte.is_ascii_digit()).then_some(item.len())
}

/// One or two figures, with or without a sign.
fn is_short(item: &str) -> bool {
    let unsigned = item.trim_start_matches(crate::deck::MINUS_SIGNS);
    matches!(figures(unsigned), Some(1 | 2)) && !unsigned.starts_with('0')
}

/// Three figures, with or without decimals after them.
fn is_group(item: &str) -> bool {
    item.split('.').next().and_then(figures) == Some(3)
}

/// A mark between figures, as in `1,331`, `1 331` or `1'331`.
fn has_thousands_mark(item: &str) -> bool {
    let pieces: Vec<&str> = item.split(|mark: char| mark.is_whitespace() || ",'’".contains(mark)).collect();
    let is_figure = |letter: char| letter.is_ascii_digit();
    pieces.windows(2).any(|pair| pair[0].ends_with(is_figure) && pair[1].starts_with(is_figure))
}

/// Nobody writes `000` for a number, unless all the numbers are padded alike.
fn has_padded_group(items: &[&str]) -> bool {
    items[1..].iter().any(|item| is_group(item) && item.starts_with('0')) && !items.iter().all(|item| is_group(item))
}
