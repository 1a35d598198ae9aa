//! Errors that name the place, the cause and the way out.

use std::fmt;

use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode,
    SourceSpan, SpanContents,
};

use super::printable;
use crate::platform::WriteError;

/// Problems after this many take one line each, so that a wrong file does not bury the first.
const SHOWN_IN_FULL: usize = 20;
const LONGEST_QUOTATION: usize = 160;

/// One thing that is wrong with a deck, a plan, a scene or a setting.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct Problem {
    cause: String,
    help: Option<String>,
    /// In place of `help`, for someone who has buttons and no command line.
    help_in_window: Option<Box<str>>,
    place: Option<Box<Location>>,
    usage: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Location {
    file: String,
    line: usize,
    text: String,
}

impl Problem {
    pub(crate) fn new(cause: impl AsRef<str>) -> Self {
        let cause = printable(cause.as_ref(), 4 * LONGEST_QUOTATION);
        Self { cause, help: None, help_in_window: None, place: None, usage: false }
    }

    /// A problem with what was asked for, rather than with a file.
    pub(crate) fn usage(cause: impl AsRef<str>) -> Self {
        Self { usage: true, ..Self::new(cause) }
    }

    pub(crate) fn hint(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self.help_in_window = None;
        self
    }

    /// It follows a hint that speaks of a flag, a command, a folder or a file of the manual.
    pub(crate) fn in_the_window(mut self, help: impl Into<Box<str>>) -> Self {
        self.help_in_window = Some(help.into());
        self
    }

    /// With the advice that suits the window.
    #[cfg(feature = "viewer")]
    pub(crate) fn for_the_window(mut self) -> Self {
        self.help = self.help_in_window.take().map(String::from).or(self.help);
        self
    }

    /// The same place, with another cause.
    pub(crate) fn because(self, cause: impl AsRef<str>) -> Self {
        Self { place: self.place, ..Self::new(cause) }
    }

    pub(crate) fn at(mut self, file: &str, line: usize, text: &str) -> Self {
        let text = printable(text, LONGEST_QUOTATION);
        self.place = Some(Box::new(Location { file: file.to_owned(), line, text }));
        self.usage = false;
        self
    }

    /// The same problem, placed in words and not by file and line.
    #[cfg(feature = "viewer")]
    pub(crate) fn within(&self, place: &str) -> Self {
        Self { cause: format!("{place}: {}", self.cause), place: None, ..self.clone() }
    }

    pub(crate) fn is_usage(&self) -> bool {
        self.usage
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What to do about it.
    pub fn advice(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The file at fault, and the line in it, counted from 1.
    pub fn place(&self) -> Option<(&str, usize)> {
        self.place.as_ref().map(|place| (place.file.as_str(), place.line))
    }

    /// The whole problem on one line.
    pub(crate) fn brief(&self) -> String {
        self.on_one_line("")
    }

    /// The same, for something that is allowed.
    pub(crate) fn as_warning(&self) -> String {
        self.on_one_line("warning: ")
    }

    fn on_one_line(&self, kind: &str) -> String {
        let place = self.place.as_ref().map(|at| format!("{}:{}: ", at.file, at.line));
        let text = self.place.as_ref().map(|at| at.text.trim()).filter(|text| !text.is_empty());
        let quotation = text.map(|text| format!("`{text}`: "));
        let help = self.help.as_ref().map(|help| format!("; {help}"));
        let [place, quotation, help] = [place, quotation, help].map(Option::unwrap_or_default);
        format!("{place}{kind}{quotation}{}{help}", self.cause)
    }
}

impl From<WriteError> for Problem {
    fn from(error: WriteError) -> Self {
        Self { help: error.advice.clone(), ..Self::new(error.to_string()) }
    }
}

impl From<WriteError> for Problems {
    fn from(error: WriteError) -> Self {
        Problem::from(error).into()
    }
}

impl SourceCode for Location {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let name = self.file.clone();
        let text = self.text.as_bytes();
        let span = (0, text.len()).into();
        let line = self.line.saturating_sub(1);
        Ok(Box::new(MietteSpanContents::new_named(name, text, span, line, 0, 1)))
    }
}

impl Diagnostic for Problem {
    fn help<'a>(&'a self) -> Option<Box<dyn fmt::Display + 'a>> {
        Some(Box::new(self.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.place.as_deref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let text = &self.place.as_ref()?.text;
        let indent = text.len() - text.trim_start().len();
        Some(Box::new([LabeledSpan::underline((indent, text.trim().len()))].into_iter()))
    }
}

/// Everything that was found wrong, in the order in which it was met. Never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problems(pub(crate) Vec<Problem>);

impl Problems {
    /// The problems, one by one.
    pub fn iter(&self) -> impl Iterator<Item = &Problem> {
        self.0.iter()
    }

    pub(crate) fn or<T>(found: Vec<Problem>, value: T) -> Result<T, Self> {
        if found.is_empty() { Ok(value) } else { Err(Self(found)) }
    }

    #[cfg(feature = "viewer")]
    pub(crate) fn for_the_window(self) -> Self {
        Self(self.0.into_iter().map(Problem::for_the_window).collect())
    }

    pub(crate) fn are_usage(&self) -> bool {
        self.0.iter().all(|problem| problem.usage)
    }
}

impl From<Problem> for Problems {
    fn from(problem: Problem) -> Self {
        Self(vec![problem])
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = GraphicalReportHandler::new_themed(GraphicalTheme::unicode_nocolor()).with_wrap_lines(false);
        for (index, problem) in self.0.iter().enumerate() {
            if index < SHOWN_IN_FULL {
                report.render_report(out, problem)?;
            } else {
                writeln!(out, "{}", problem.brief())?;
            }
        }
        Ok(())
    }
}

impl std::error::Error for Problems {}

/// Advice for a name that is not one of a short list. It gives them all, after any that may have been mistyped.
pub fn choices<S: AsRef<str>>(wanted: &str, names: impl IntoIterator<Item = S>) -> String {
    let names: Vec<S> = names.into_iter().collect();
    let typed: String = wanted.to_lowercase().chars().take(64).collect();
    let slips = typed.chars().count().div_ceil(4);
    let is_near = |name: &S| strsim::damerau_levenshtein(&typed, &name.as_ref().to_lowercase()) <= slips;
    let all = names.iter().map(|name| format!("`{}`", name.as_ref())).collect::<Vec<_>>().join(", ");
    match &names[..] {
        [] => nearest(wanted, names),
        _ if names.iter().any(is_near) => format!("{}, of these: {all}", nearest(wanted, names)),
        _ => format!("it may be one of these: {all}"),
    }
}

/// Advice for a name that is not one of `names`.
pub fn nearest<S: AsRef<str>>(wanted: &str, names: impl IntoIterator<Item = S>) -> String {
    let wanted: String = wanted.to_lowercase().chars().take(64).collect();
    let distance = |name: &S| strsim::damerau_levenshtein(&wanted, &name.as_ref().to_lowercase());
    match names.into_iter().min_by_key(distance) {
        Some(name) => format!("the nearest name is `{}`", name.as_ref()),
        None => "there are none here".to_owned(),
    }
}
