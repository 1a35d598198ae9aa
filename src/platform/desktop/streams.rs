//! Names such as `/dev/stdout`, which stand for something that is open already.

use std::fs::File;
use std::io;
use std::path::Path;

/// Opens a file to be written as things happen. What the shell has opened is written where the shell left it.
pub fn create_stream(path: &Path) -> io::Result<File> {
    already_open(path).map_or_else(|| File::create(path), Ok)
}

/// The standard output, standard error or numbered descriptor that a path leads to.
#[cfg(unix)]
pub(super) fn already_open(path: &Path) -> Option<File> {
    use std::os::fd::{BorrowedFd, RawFd};
    use std::os::unix::fs::MetadataExt;

    let named = path.metadata().ok()?;
    let is_numbered = path.parent().is_some_and(|folder| folder == "/dev/fd" || folder == "/proc/self/fd");
    let numbered: Option<RawFd> = path.file_name()?.to_str().filter(|_| is_numbered).and_then(|name| name.parse().ok());
    numbered.into_iter().chain([1, 2]).find_map(|descriptor| {
        // SAFETY: the standard streams are always open, and the path of a numbered one has just been found.
        let file = File::from(unsafe { BorrowedFd::borrow_raw(descriptor) }.try_clone_to_owned().ok()?);
        let open = file.metadata().ok()?;
        ((open.dev(), open.ino()) == (named.dev(), named.ino())).then_some(file)
    })
}

#[cfg(not(unix))]
pub(super) fn already_open(_: &Path) -> Option<File> {
    None
}
