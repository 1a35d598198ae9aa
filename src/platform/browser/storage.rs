//! What is kept in the browser: settings and unsaved work for the site, and the files that were given to this tab.
//! A browser may refuse all of it, as it does in some frames.

use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};

use super::{files, page};
use crate::platform::WriteError;

const SETTINGS: &str = "babbage settings";
const UNSAVED: &str = "babbage unsaved ";
/// In the tab's own storage: its files, and its name before it was reloaded.
const FILE: &str = "babbage file ";
const LAST_NAME: &str = "babbage tab";
/// A tab may keep only a few megabytes.
const LARGEST_KEPT: usize = 500_000;

fn for_site() -> Option<web_sys::Storage> {
    page::window().local_storage().ok()?
}

fn for_tab() -> Option<web_sys::Storage> {
    page::window().session_storage().ok()?
}

fn keys(storage: &web_sys::Storage, prefix: &str) -> Vec<String> {
    let all = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    all.filter(|key| key.starts_with(prefix)).collect()
}

fn refusal() -> WriteError {
    WriteError::new(Path::new("to the browser's storage"), "it is full, or switched off")
}

/// Holds a file, and keeps it through a reload if there is room.
pub fn keep_file(path: &Path, contents: &[u8]) {
    files::hold(path, contents);
    let (Some(tab), key) = (for_tab(), format!("{FILE}{}", path.display())) else { return };
    if contents.len() > LARGEST_KEPT || tab.set_item(&key, &BASE64_STANDARD.encode(contents)).is_err() {
        _ = tab.remove_item(&key);
    }
}

pub struct Storage {
    is_kept: bool,
    last_name: Option<String>,
}

/// One tab's unsaved work.
pub struct UnsavedFile {
    key: String,
    is_own: bool,
}

impl UnsavedFile {
    pub fn path(&self) -> &Path {
        Path::new(&self.key)
    }

    pub fn text(&self) -> Option<String> {
        for_site()?.get_item(&self.key).ok()?
    }

    /// Whether this very tab left it, before it was reloaded.
    pub fn is_own(&self) -> bool {
        self.is_own
    }

    pub fn discard(self) -> Result<(), WriteError> {
        for_site().and_then(|site| site.remove_item(&self.key).ok()).ok_or_else(refusal)
    }
}

impl Storage {
    pub fn of_user() -> Self {
        let Some(tab) = for_tab() else { return Self { is_kept: true, last_name: None } };
        for key in keys(&tab, FILE) {
            let contents = tab.get_item(&key).ok().flatten().and_then(|text| BASE64_STANDARD.decode(text).ok());
            for contents in contents.iter() {
                files::hold(Path::new(&key[FILE.len()..]), contents);
            }
        }
        let last_name = tab.get_item(LAST_NAME).ok().flatten();
        _ = tab.set_item(LAST_NAME, &page::own_name());
        Self { is_kept: true, last_name }
    }

    /// For a page that many strangers use.
    pub fn none() -> Self {
        Self { is_kept: false, last_name: None }
    }

    pub fn settings(&self) -> Option<String> {
        for_site().filter(|_| self.is_kept)?.get_item(SETTINGS).ok()?
    }

    pub fn keep_settings(&self, text: &str) -> Result<(), WriteError> {
        self.keep(SETTINGS, Some(text))
    }

    /// Replaces this tab's unsaved work. `None` says that all is saved.
    pub fn keep_unsaved(&mut self, text: Option<&str>) -> Result<(), WriteError> {
        self.keep(&format!("{UNSAVED}{}", page::own_name()), text)
    }

    fn keep(&self, key: &str, text: Option<&str>) -> Result<(), WriteError> {
        let write =
            |site: web_sys::Storage| text.map_or_else(|| site.remove_item(key), |text| site.set_item(key, text));
        if self.is_kept { for_site().and_then(|site| write(site).ok()).ok_or_else(refusal) } else { Ok(()) }
    }

    /// The unsaved work of tabs that are no longer open, and last this tab's own.
    pub fn abandoned(&self) -> Vec<UnsavedFile> {
        let keys = for_site().filter(|_| self.is_kept).map(|site| keys(&site, UNSAVED));
        let open = page::open_tabs();
        let file = |key: String| {
            let name = &key[UNSAVED.len()..];
            let is_own = self.last_name.as_deref() == Some(name);
            (is_own || !open.iter().any(|other| other == name)).then_some(UnsavedFile { key, is_own })
        };
        let mut files: Vec<_> = keys.into_iter().flatten().filter_map(file).collect();
        files.sort_by_key(UnsavedFile::is_own);
        files
    }
}
