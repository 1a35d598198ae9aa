//! Refusing a name that the engine does not have, with what may have been meant.

use crate::film::written::timing::ShotProblem;
use crate::input::ron_file::quoted;
use crate::input::{Problem, nearest};

/// `listed` says where the command line lists the other names.
pub fn unknown_among(noun: &str, name: &str, nearest: &str, listed: &str) -> ShotProblem {
    let problem = Problem::new(format!("there is no {noun} `{name}`")).hint(format!("{nearest}; {listed}"));
    (quoted(name), problem.in_the_window(format!("{nearest}; the Part panel finds any name")))
}

/// For a name of which there are too many to list.
pub fn unknown<S: AsRef<str>>(noun: &str, name: &str, names: impl IntoIterator<Item = S>) -> ShotProblem {
    unknown_among(noun, name, &nearest(name, names), "`babbage parts` lists them all")
}
