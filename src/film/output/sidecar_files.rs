//! The captions and sound that go beside a film. People edit and replace these, so one is written over
//! only if it is still as we wrote it, which the older film's receipt shows.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::platform::files;

/// Containers that we write have their tags within this many bytes of the start.
const TAGS: u64 = 16 << 20;

/// A line that stands for a file's contents.
pub fn receipt(contents: &[u8]) -> String {
    format!("babbage {}", &blake3::hash(contents).to_hex()[..32])
}

/// What vouches for the files that were written last time.
pub struct SidecarChecksums(Vec<u8>);

impl SidecarChecksums {
    /// Those in a video's tags, or in a folder's list. There are none if it is missing.
    pub fn in_file(path: &Path) -> Self {
        Self(read(path, TAGS).unwrap_or_default())
    }

    pub fn cover(&self, path: &Path) -> bool {
        read(path, u64::MAX).is_some_and(|contents| self.has(&receipt(&contents)))
    }

    fn has(&self, receipt: &str) -> bool {
        self.0.windows(receipt.len()).any(|window| window == receipt.as_bytes())
    }

    /// The usual name, or else the first of `NAME.2.vtt` onward under which `contents` will harm nothing.
    pub fn place(&self, usual: &Path, contents: &[u8]) -> PathBuf {
        let is_free = |path: &PathBuf| {
            !files::exists(path) || read(path, u64::MAX).is_some_and(|old| old == contents || self.has(&receipt(&old)))
        };
        names(usual).find(is_free).unwrap_or_default()
    }
}

pub fn names(usual: &Path) -> impl Iterator<Item = PathBuf> {
    let ending = usual.extension().unwrap_or_default().to_string_lossy();
    let others = (2_u64..).map(move |number| usual.with_extension(format!("{number}.{ending}")));
    std::iter::once(usual.to_owned()).chain(others)
}

fn read(path: &Path, most: u64) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    files::is_file(path).then(|| files::open(path).ok()?.take(most).read_to_end(&mut bytes).ok())??;
    Some(bytes)
}
