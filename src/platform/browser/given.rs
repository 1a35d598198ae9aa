//! What the page's scripts hand over.

use std::cell::RefCell;
use std::path::PathBuf;

use wasm_bindgen::prelude::*;

use super::{files, page, storage};

thread_local! {
    static GIVEN: RefCell<Vec<PathBuf>> = RefCell::default();
    static MESSAGES: RefCell<Vec<String>> = RefCell::default();
}

/// The files of one opening or drop, by their paths within it.
#[wasm_bindgen(js_name = giveFiles)]
pub fn give_files(paths: Vec<String>, contents: Vec<js_sys::Uint8Array>) {
    for (path, contents) in paths.into_iter().map(PathBuf::from).zip(contents) {
        storage::keep_file(&path, &contents.to_vec());
        GIVEN.with_borrow_mut(|given| given.push(path));
    }
    page::wake();
}

/// One of the site's own files, which is not the user's to open.
#[wasm_bindgen(js_name = giveAsset)]
pub fn give_asset(path: &str, contents: &[u8]) {
    files::hold(path.as_ref(), contents);
    page::wake();
}

#[wasm_bindgen(js_name = giveMessage)]
pub fn give_message(json: String) {
    MESSAGES.with_borrow_mut(|messages| messages.push(json));
    page::wake();
}

pub fn take_messages() -> Vec<String> {
    MESSAGES.take()
}

pub fn take_files() -> Vec<PathBuf> {
    GIVEN.take()
}
