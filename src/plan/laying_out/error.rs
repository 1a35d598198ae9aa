//! A fault in a plan's meaning, with the trail of words that leads to its line.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::input::ron_file::{self, quoted};
use crate::input::{Problem, Source, nearest};
use crate::plan::file::Spot;

#[derive(Debug)]
pub struct PlanError {
    problem: Problem,
    trail: Vec<String>,
}

impl PlanError {
    pub fn new(cause: impl AsRef<str>) -> Self {
        Self { problem: Problem::new(cause), trail: Vec::new() }
    }

    pub fn unknown<S: AsRef<str>>(noun: &str, name: &str, names: impl Iterator<Item = S>) -> Self {
        let problem = Problem::new(format!("there is no {noun} `{name}`")).hint(nearest(name, names));
        Self { problem, trail: vec![quoted(name)] }
    }

    /// Where a name is in a list.
    pub fn find<'a, I: From<usize>>(
        noun: &str,
        name: &str,
        names: impl Iterator<Item = &'a String> + Clone,
    ) -> Result<I, Self> {
        let found = names.clone().position(|known| known == name);
        found.map(I::from).ok_or_else(|| Self::unknown(noun, name, names))
    }

    pub fn check<T: PartialOrd + Display>(what: &str, value: T, range: RangeInclusive<T>) -> Result<(), Self> {
        if range.contains(&value) {
            return Ok(());
        }
        Err(Self::new(format!("{what} must be from {} to {}, not {value}", range.start(), range.end())))
    }

    pub fn check_spot((x, z): Spot) -> Result<(), Self> {
        [x, z].into_iter().try_for_each(|inches| Self::check("a place on the floor", inches, -1000.0..=1000.0))
    }

    pub fn about(mut self, name: &str) -> Self {
        self.trail.push(quoted(name));
        self
    }

    pub fn under(mut self, field: &str) -> Self {
        self.trail.insert(0, format!("{field}:"));
        self
    }

    /// The flaw is in the vertical with this label.
    pub fn defined_as(mut self, label: &str) -> Self {
        self.trail.insert(0, format!("at: {}", quoted(label)));
        self
    }

    /// The flaw is in the part of this name, in this list.
    pub fn within(mut self, field: &str, name: &str) -> Self {
        let key = if field == "choices" { format!("{}:", quoted(name)) } else { format!("name: {}", quoted(name)) };
        self.trail.insert(0, key);
        self.under(field)
    }

    pub fn locate(self, source: &Source) -> Problem {
        let trail: Vec<&str> = self.trail.iter().map(String::as_str).collect();
        ron_file::blame(source, &trail, self.problem)
    }
}
