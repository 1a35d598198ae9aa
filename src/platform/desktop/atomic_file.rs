//! Files that appear only when they are whole.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::PathPersistError;

use super::part_file::PartFile;
use super::streams::{already_open, create_stream};
use crate::platform::{WriteError, in_words};

pub type FileWriter = BufWriter<File>;

/// A file being written under a temporary name. Dropped unfinished, it leaves any older file as it was.
pub struct AtomicFile {
    /// `None` for a device, a pipe or a standard stream, which is written directly.
    temporary: Option<PartFile>,
    path: PathBuf,
}

impl AtomicFile {
    pub fn new(path: &Path) -> Result<Self, WriteError> {
        let refuse = |error: io::Error| WriteError::new(path, in_words(&error));
        let existing = path.metadata().ok();
        match &existing {
            Some(about) if about.is_dir() => return Err(refuse(io::ErrorKind::IsADirectory.into())),
            Some(about) if !about.is_file() || already_open(path).is_some() => {
                return Ok(Self { temporary: None, path: path.to_owned() });
            }
            Some(_) => drop(File::options().write(true).open(path).map_err(refuse)?),
            None => {}
        }
        // Through a link, it is the file linked to that is replaced.
        let target = path.canonicalize().or_else(|_| std::path::absolute(path)).map_err(refuse)?;
        let folder = target.parent().unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(WriteError::new(path, "its folder does not exist").hint("make the folder first"));
        }
        let temporary = PartFile::new(folder).map_err(refuse)?;
        if let Some(about) = existing {
            std::fs::set_permissions(&temporary.path, about.permissions()).map_err(refuse)?;
        }
        Ok(Self { temporary: Some(temporary), path: target })
    }

    /// Where to write for now.
    pub fn path(&self) -> &Path {
        self.temporary.as_ref().map_or(&self.path, |temporary| &temporary.path)
    }

    /// Whether what is written can be read back.
    pub fn is_regular(&self) -> bool {
        self.temporary.is_some()
    }

    pub fn open(&self) -> Result<FileWriter, WriteError> {
        create_stream(self.path()).map(BufWriter::new).map_err(|error| self.error(error))
    }

    pub fn error(&self, cause: impl Display) -> WriteError {
        WriteError::new(&self.path, cause)
    }

    /// Puts the file in its place, once it is safely on the disk.
    pub fn finish(self) -> Result<(), WriteError> {
        let Some(part) = self.temporary else { return Ok(()) };
        let (temporary, _listed) = part.release();
        let flushed = File::options().write(true).open(&temporary).and_then(|file| sync(&file));
        flushed.map_err(|error| WriteError::new(&self.path, error))?;
        temporary.persist(&self.path).map_err(|failure| rescue(failure, &self.path))?;
        // The new name is on the disk only when its folder is. Some systems cannot open a folder.
        let _ = self.path.parent().map(|folder| File::open(folder).and_then(|folder| sync(&folder)));
        Ok(())
    }

    pub fn write(self, bytes: &[u8]) -> Result<(), WriteError> {
        let mut file = self.open()?;
        file.write_all(bytes).and_then(|()| file.flush()).map_err(|error| self.error(error))?;
        drop(file);
        self.finish()
    }
}

/// A network share that cannot flush is no reason to lose the file.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if cannot_flush(&error) => sync_plainly(file),
        flushed => flushed,
    }
}

/// On macOS `sync_all` is F_FULLFSYNC. A share that refuses that may still know `fsync`.
#[cfg(unix)]
fn sync_plainly(file: &File) -> io::Result<()> {
    // SAFETY: the descriptor is open for as long as `file` is borrowed.
    if unsafe { libc::fsync(std::os::fd::AsRawFd::as_raw_fd(file)) } == 0 {
        return Ok(());
    }
    let error = io::Error::last_os_error();
    if cannot_flush(&error) { Ok(()) } else { Err(error) }
}

#[cfg(not(unix))]
fn sync_plainly(_: &File) -> io::Result<()> {
    Ok(())
}

fn cannot_flush(error: &io::Error) -> bool {
    // Rust has no kind for these. On macOS, ENOTSUP is not the EOPNOTSUPP that it calls `Unsupported`.
    #[cfg(unix)]
    const CODES: [i32; 2] = [libc::ENOTSUP, libc::ENOTTY];
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    const CODES: [i32; 2] = [1, 50];

    matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
        || error.raw_os_error().is_some_and(|code| CODES.contains(&code))
}

/// A film may have taken hours, so a finished file that cannot take its own name is given another.
fn rescue(failure: PathPersistError, path: &Path) -> WriteError {
    let error = WriteError::new(path, in_words(&failure.error));
    let mut temporary = failure.path;
    let ending = path.extension().unwrap_or_default().to_string_lossy();
    for other in (2..100).map(|number| path.with_extension(format!("{number}.{ending}"))) {
        match temporary.persist_noclobber(&other) {
            Ok(()) => return error.hint(format!("the finished file is kept as {}", other.display())),
            Err(failure) => temporary = failure.path,
        }
    }
    match temporary.keep() {
        Ok(kept) if kept.exists() => error.hint(format!("the finished file is kept as {}", kept.display())),
        _ => error,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn a_share_that_cannot_flush_is_told_from_a_disk_that_fails() {
        let cannot = |code| cannot_flush(&io::Error::from_raw_os_error(code));
        assert!([libc::ENOTSUP, libc::ENOTTY, libc::EINVAL].into_iter().all(cannot));
        assert!(![libc::EIO, libc::ENOSPC, libc::EDQUOT].into_iter().any(cannot));
    }

    #[test]
    fn a_finished_file_is_kept_when_its_name_cannot_be_taken() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        let film = AtomicFile::new(&path("f.mp4")).unwrap();
        std::fs::create_dir(path("f.mp4")).unwrap();
        std::fs::write(path("f.2.mp4"), "another").unwrap();
        assert!(film.write(b"hours of work").unwrap_err().advice.unwrap().ends_with("f.3.mp4"));
        let read = |name| std::fs::read_to_string(path(name)).unwrap();
        assert_eq!([read("f.2.mp4"), read("f.3.mp4")], ["another", "hours of work"]);
        assert_eq!(folder.path().read_dir().unwrap().count(), 3);
    }
}
