//! A page cannot see a file change.

use std::path::Path;

pub enum FileWatch {}

impl FileWatch {
    pub fn new(_: &Path) -> Option<Self> {
        None
    }

    pub fn has_changed(&self) -> bool {
        match *self {}
    }
}
