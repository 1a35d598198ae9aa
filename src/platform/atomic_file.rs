//! Files that appear only when they are whole.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::input::Problem;

/// A file being written under a temporary name. Dropped unfinished, it leaves any older file as it was.
pub struct Draft {
    /// `None` for a device or a pipe, which is written directly.
    temporary: Option<TempPath>,
    path: PathBuf,
}

pub fn cannot_write(path: &Path, error: &dyn std::fmt::Display) -> Problem {
    Problem::new(format!("cannot write {}: {error}", path.display()))
}

impl Draft {
    pub fn new(path: &Path) -> Result<Self, Problem> {
        let refuse = |error: io::Error| cannot_write(path, &error.kind());
        let existing = path.metadata().ok();
        match &existing {
            Some(about) if about.is_dir() => return Err(refuse(io::ErrorKind::IsADirectory.into())),
            Some(about) if !about.is_file() => return Ok(Self { temporary: None, path: path.to_owned() }),
            Some(_) => drop(File::options().write(true).open(path).map_err(refuse)?),
            None => {}
        }
        // Through a link, it is the file linked to that is replaced.
        let target = path.canonicalize().or_else(|_| std::path::absolute(path)).map_err(refuse)?;
        let folder = target.parent().unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(cannot_write(path, &"its folder does not exist").hint("make the folder first"));
        }
        let mut builder = tempfile::Builder::new();
        let made = builder.prefix(".babbage-").suffix(".part").make_in(folder, |path| File::create_new(path));
        let file = made.map_err(refuse)?;
        if let Some(about) = existing {
            file.as_file().set_permissions(about.permissions()).map_err(refuse)?;
        }
        Ok(Self { temporary: Some(file.into_temp_path()), path: target })
    }

    /// Where to write for now.
    pub fn path(&self) -> &Path {
        self.temporary.as_deref().unwrap_or(&self.path)
    }

    pub fn problem(&self, error: impl std::fmt::Display) -> Problem {
        cannot_write(&self.path, &error)
    }

    pub fn finish(self) -> Result<(), Problem> {
        let renamed = self.temporary.map_or(Ok(()), |temporary| temporary.persist(&self.path));
        renamed.map_err(|error| cannot_write(&self.path, &error.error))
    }

    pub fn write(self, bytes: &[u8]) -> Result<(), Problem> {
        let written = File::create(self.path()).and_then(|mut file| file.write_all(bytes));
        written.map_err(|error| self.problem(error))?;
        self.finish()
    }
}
