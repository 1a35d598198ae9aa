//! Pictures: the patterns in which the attendant copies out numbers.

use super::Number;

/// A pattern such as `#,##9.99`. An empty one prints the plain number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Picture(pub Box<str>);

impl Picture {
    pub fn with_point(places: usize) -> Self {
        Self(format!("9.{}", "9".repeat(places)).into())
    }

    pub fn fill(&self, number: &Number) -> String {
        if self.0.is_empty() {
            return number.to_string();
        }
        let figures = if number.is_zero() { &[0] } else { number.figures() };
        let mut figures = figures.iter().map(|figure| char::from(b'0' + figure)).peekable();
        let negative = number.is_negative();
        let has_nine = self.0.contains('9');
        let mut backwards = Vec::new();
        for mark in self.0.chars().rev() {
            backwards.extend(match mark {
                '9' => figures.next().or(Some('0')),
                '#' => figures.next(),
                ',' => (has_nine || figures.peek().is_some()).then_some(','),
                '-' | '+' | '±' if negative => Some('-'),
                '-' => None,
                '+' => Some(' '),
                '±' => Some('+'),
                other => Some(other),
            });
        }
        backwards.extend(figures);
        if negative && !self.0.contains(['-', '+', '±']) {
            backwards.push('-');
        }
        backwards.iter().rev().collect()
    }
}
