//! Looking for files, and reading them.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek};
use std::path::{Path, PathBuf};

use crate::platform::WriteError;

pub fn exists(path: &Path) -> bool {
    path.exists()
}

/// A plain file, and not a device or a pipe.
pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

/// In bytes, if it is known.
pub fn length(path: &Path) -> Option<u64> {
    Some(path.metadata().ok()?.len())
}

/// The one absolute name of something that exists, with links followed.
pub fn true_path(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}

/// The folder in which a file is, or would be.
pub fn folder_of(path: &Path) -> Option<PathBuf> {
    true_path(std::path::absolute(path).ok()?.parent()?)
}

pub fn open(path: &Path) -> io::Result<impl BufRead + Seek + use<>> {
    File::open(path).map(BufReader::new)
}

pub fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    folder.read_dir()?.map(|entry| Ok(entry?.path())).collect()
}

pub fn create_folder(path: &Path) -> Result<(), WriteError> {
    std::fs::create_dir_all(path).map_err(|error| WriteError::new(path, error))
}

/// A file that has gone already is no error.
pub fn remove(path: &Path) -> Result<(), WriteError> {
    match std::fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(WriteError::new(path, error)),
        _ => Ok(()),
    }
}
