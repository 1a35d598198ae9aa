//! The `.part` file in which another is written, and clearing away those that a killed run has left.
//!
//! Several runs, on several computers, may be writing into one folder. So on Unix the name says whose the file
//! is, and on Windows its owner holds it open. A lock would not do: on an SMB share it keeps ffmpeg out too.

use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use tempfile::TempPath;

use super::files;
use super::leftovers::{Leftover, Listed};

const PREFIX: &str = ".babbage-";
const SUFFIX: &str = ".part";
/// Whoever's it is, one that has not been written to for so long is abandoned.
const STALE: Duration = Duration::from_secs(2 * 24 * 3600);

/// It is removed when it is dropped.
pub struct PartFile {
    /// It must be closed before the file can be removed, and so comes first.
    _held: File,
    pub path: TempPath,
    listed: Listed,
}

impl PartFile {
    pub fn new(folder: &Path) -> io::Result<Self> {
        clear_once(folder);
        let prefix = format!("{PREFIX}{}", owner::mark());
        let make = || tempfile::Builder::new().prefix(&prefix).suffix(SUFFIX).make_in(folder, owner::create);
        let (file, listed) = Listed::new(make, |file| Leftover::File(file.path().to_owned()))?;
        let (_held, path) = file.into_parts();
        Ok(Self { _held, path, listed })
    }

    /// Closes it, so that it can be renamed.
    pub fn release(self) -> (TempPath, Listed) {
        (self.path, self.listed)
    }
}

/// A folder of frames would take too long to list again for each.
fn clear_once(folder: &Path) {
    static CLEARED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

    if !CLEARED.lock().unwrap_or_else(PoisonError::into_inner).insert(folder.to_owned()) {
        return;
    }
    for path in files::list(folder).unwrap_or_default().into_iter().filter(|path| is_abandoned(path)) {
        // One that cannot be removed does no harm to this run.
        let _ = std::fs::remove_file(path);
    }
}

fn is_abandoned(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str());
    let Some(mark) = name.and_then(|name| name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX)) else { return false };
    let untouched = path.symlink_metadata().ok().and_then(|about| about.modified().ok()?.elapsed().ok());
    owner::may_be_gone(mark) || untouched.is_some_and(|untouched| untouched > STALE)
}

#[cfg(unix)]
mod owner {
    use super::*;

    /// The computer and the process.
    pub fn mark() -> String {
        format!("{}-{}-", computer(), std::process::id())
    }

    pub fn create(path: &Path) -> io::Result<File> {
        File::create_new(path)
    }

    pub fn may_be_gone(mark: &str) -> bool {
        let process = mark.strip_prefix(&computer()).and_then(|rest| rest.split('-').nth(1)?.parse().ok());
        let Some(process) = process.filter(|process: &libc::pid_t| *process > 0) else { return false };
        // SAFETY: signal 0 is never sent, and only asks whether the process is there.
        let answer = unsafe { libc::kill(process, 0) };
        answer != 0 && io::Error::last_os_error().raw_os_error() == Some(libc::ESRCH)
    }

    /// A hash of its name, and of whatever container gives its processes their numbers.
    fn computer() -> String {
        let mut name = [0_u8; 256];
        // SAFETY: no more is written than the buffer holds.
        unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len()) };
        let container = std::fs::read_link("/proc/self/ns/pid").unwrap_or_default();
        let bytes = name.iter().chain(container.as_os_str().as_encoded_bytes());
        format!("{:08x}", bytes.fold(0_u32, |hash, &byte| hash.wrapping_mul(31).wrapping_add(byte.into())))
    }
}

#[cfg(windows)]
mod owner {
    use std::os::windows::fs::OpenOptionsExt;

    use super::*;

    const MARK: &str = "held-";

    pub fn mark() -> String {
        MARK.into()
    }

    pub fn create(path: &Path) -> io::Result<File> {
        // FILE_SHARE_READ and FILE_SHARE_WRITE, without FILE_SHARE_DELETE.
        File::options().write(true).create_new(true).share_mode(1 | 2).open(path)
    }

    /// If its owner lives, Windows refuses to remove it.
    pub fn may_be_gone(mark: &str) -> bool {
        mark.starts_with(MARK)
    }
}
