//! The files that the user has given to the page, which has no others.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Cursor, Seek};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

static HELD: Mutex<BTreeMap<PathBuf, Arc<[u8]>>> = Mutex::new(BTreeMap::new());

fn held() -> MutexGuard<'static, BTreeMap<PathBuf, Arc<[u8]>>> {
    HELD.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Without `.` and `..`.
fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::Normal(name) => plain.push(name),
            Component::ParentDir => _ = plain.pop(),
            _ => {}
        }
    }
    plain
}

pub fn hold(path: &Path, contents: &[u8]) {
    held().insert(plain(path), contents.into());
}

pub fn contents(path: &Path) -> Option<Vec<u8>> {
    held().get(&plain(path)).map(|contents| contents.to_vec())
}

pub fn exists(path: &Path) -> bool {
    is_file(path) || is_folder(path)
}

pub fn is_file(path: &Path) -> bool {
    held().contains_key(&plain(path))
}

pub fn is_folder(path: &Path) -> bool {
    let folder = plain(path);
    held().keys().any(|file| *file != folder && file.starts_with(&folder))
}

pub fn length(path: &Path) -> Option<u64> {
    Some(held().get(&plain(path))?.len() as u64)
}

pub fn true_path(path: &Path) -> Option<PathBuf> {
    exists(path).then(|| plain(path))
}

pub fn folder_of(path: &Path) -> Option<PathBuf> {
    Some(plain(path).parent()?.into())
}

pub fn open(path: &Path) -> io::Result<impl BufRead + Seek + use<>> {
    let missing = || {
        io::Error::other("it has not been opened in this page; open or drop it together with the file that needs it")
    };
    held().get(&plain(path)).cloned().map(Cursor::new).ok_or_else(missing)
}
