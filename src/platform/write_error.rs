//! A file that could not be written.

use std::fmt::Display;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub struct WriteError {
    path: PathBuf,
    cause: String,
    pub advice: Option<String>,
}

impl WriteError {
    pub fn new(path: &Path, cause: impl Display) -> Self {
        Self { path: path.to_owned(), cause: cause.to_string(), advice: None }
    }

    pub fn hint(self, advice: impl Into<String>) -> Self {
        Self { advice: Some(advice.into()), ..self }
    }
}

/// Why the system refused, without its error's number.
#[cfg(not(target_family = "wasm"))]
pub fn in_words(error: &std::io::Error) -> String {
    /// ERROR_SHARING_VIOLATION and ERROR_LOCK_VIOLATION.
    const IN_USE_ON_WINDOWS: [i32; 2] = [32, 33];

    if cfg!(windows) && error.raw_os_error().is_some_and(|code| IN_USE_ON_WINDOWS.contains(&code)) {
        return "another program has it open; close it there, or choose another name".into();
    }
    // `ErrorKind::Uncategorized` cannot be named. For those, the system's own words say more.
    match error.kind().to_string() {
        kind if kind != "uncategorized error" => kind,
        _ => error.to_string().split(" (os error").next().unwrap_or_default().into(),
    }
}

#[cfg(unix)]
#[test]
fn an_error_that_rust_has_no_kind_for_is_given_in_the_words_of_the_system() {
    let words = |code| in_words(&std::io::Error::from_raw_os_error(code));
    assert_eq!(words(libc::EACCES), "permission denied");
    assert_eq!(words(libc::EMFILE), "Too many open files");
}
