//! Standard output and error, and how a command ends.

use std::io::Write;

use crate::input::{Problem, Problems};
use crate::platform::WriteError;

/// Why a command did not end well.
pub enum Failure {
    Problems(Problems),
    Stopped(String),
    /// Whoever was reading our output has gone, which is no fault.
    PipeClosed,
}

impl From<Problems> for Failure {
    fn from(problems: Problems) -> Self {
        Self::Problems(problems)
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::Problems(problem.into())
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::Problems(error.into())
    }
}

pub type Done = Result<(), Failure>;

/// Writes to standard output at once.
pub fn put(text: &str) -> Done {
    let mut out = std::io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        std::io::ErrorKind::BrokenPipe => Failure::PipeClosed,
        _ => Problem::new(format!("cannot write to standard output: {error}")).into(),
    })
}

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub fn tell(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::BufWriter::new(std::io::stderr().lock()), "{text}");
}

pub fn warn(warnings: &[Problem]) {
    for warning in warnings {
        tell(warning.as_warning());
    }
}
