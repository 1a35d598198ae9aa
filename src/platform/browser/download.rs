//! Saving, which in a page is a download.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, HtmlAnchorElement, Url};

use super::{page, storage};
use crate::platform::WriteError;

pub struct AtomicFile(PathBuf);

impl AtomicFile {
    pub fn new(path: &Path) -> Result<Self, WriteError> {
        Ok(Self(path.into()))
    }

    pub fn error(&self, cause: impl Display) -> WriteError {
        WriteError::new(&self.0, cause)
    }

    pub fn write(self, bytes: &[u8]) -> Result<(), WriteError> {
        self.download(bytes).map_err(|_| self.error("the browser would not download it"))?;
        storage::keep_file(&self.0, bytes);
        Ok(())
    }

    fn download(&self, bytes: &[u8]) -> Result<(), JsValue> {
        let blob = Blob::new_with_u8_array_sequence(&js_sys::Array::of1(&js_sys::Uint8Array::from(bytes)))?;
        let anchor: HtmlAnchorElement = page::element("download").unchecked_into();
        // The last download has long since begun.
        Url::revoke_object_url(&anchor.href())?;
        anchor.set_href(&Url::create_object_url_with_blob(&blob)?);
        anchor.set_download(&self.0.file_name().unwrap_or_default().to_string_lossy());
        anchor.click();
        Ok(())
    }
}
