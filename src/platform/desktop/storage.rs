//! What is kept from one start of the program to the next: settings, and work that was never saved.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::atomic_file::AtomicFile;
use super::files;
use crate::platform::WriteError;

const SETTINGS: &str = "settings.ron";
const UNSAVED: &str = "unsaved-";

pub struct Storage {
    /// With no home folder, nothing is kept.
    folder: Option<PathBuf>,
    own: Option<UnsavedFile>,
}

/// One window's unsaved work. A lock beside it, which the system frees however the program ends, keeps other windows off.
pub struct UnsavedFile {
    path: PathBuf,
    _lock: File,
}

impl UnsavedFile {
    fn claim(path: PathBuf) -> std::io::Result<Self> {
        let lock = File::create(path.with_extension("lock"))?;
        match lock.try_lock() {
            Err(busy @ std::fs::TryLockError::WouldBlock) => Err(busy.into()),
            // Some network shares have no locks.
            _ => Ok(Self { path, _lock: lock }),
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> Option<String> {
        std::fs::read_to_string(&self.path).ok()
    }

    /// Whether this very window left it, as a page does that is reloaded.
    pub fn is_own(&self) -> bool {
        false
    }

    pub fn discard(self) -> Result<(), WriteError> {
        files::remove(&self.path)?;
        files::remove(&self.path.with_extension("lock"))
    }
}

impl Storage {
    pub fn of_user() -> Self {
        let folders = directories::ProjectDirs::from("", "", "babbage");
        Self {
            folder: folders.map(|folders| folders.state_dir().unwrap_or(folders.data_local_dir()).into()),
            own: None,
        }
    }

    /// For a window that many strangers use.
    pub fn none() -> Self {
        Self { folder: None, own: None }
    }

    #[cfg(test)]
    pub fn in_folder(folder: &Path) -> Self {
        Self { folder: Some(folder.into()), own: None }
    }

    pub fn settings(&self) -> Option<String> {
        std::fs::read_to_string(self.folder.as_ref()?.join(SETTINGS)).ok()
    }

    pub fn keep_settings(&self, text: &str) -> Result<(), WriteError> {
        let Some(folder) = &self.folder else { return Ok(()) };
        files::create_folder(folder)?;
        AtomicFile::new(&folder.join(SETTINGS))?.write(text.as_bytes())
    }

    /// Replaces this window's unsaved work. `None` says that all is saved.
    pub fn keep_unsaved(&mut self, text: Option<&str>) -> Result<(), WriteError> {
        let (Some(folder), Some(text)) = (&self.folder, text) else {
            return self.own.take().map_or(Ok(()), UnsavedFile::discard);
        };
        files::create_folder(folder)?;
        let fresh = || UnsavedFile::claim(folder.join(format!("{UNSAVED}{:016x}.ron", fastrand::u64(..))));
        let own = self.own.take().map_or_else(fresh, Ok).map_err(|error| WriteError::new(folder, error))?;
        AtomicFile::new(&self.own.insert(own).path)?.write(text.as_bytes())
    }

    /// The unsaved work of windows that are no longer open, the latest last.
    pub fn abandoned(&self) -> Vec<UnsavedFile> {
        let mut paths = self.folder.as_ref().and_then(|folder| files::list(folder).ok()).unwrap_or_default();
        paths.retain(|path| {
            path.file_name()
                .and_then(|name| name.to_str())
                .is_some_and(|name| name.starts_with(UNSAVED) && name.ends_with(".ron"))
        });
        paths.sort_by_key(|path| path.metadata().and_then(|about| about.modified()).ok());
        paths.into_iter().filter_map(|path| UnsavedFile::claim(path).ok()).collect()
    }
}
