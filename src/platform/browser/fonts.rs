//! The three fonts. The page fetches them cut to the letters that the program itself uses, and whole when asked.

use std::sync::OnceLock;

use wasm_bindgen::prelude::*;

use super::page;

static CUT: OnceLock<[Vec<u8>; 3]> = OnceLock::new();
static WHOLE: OnceLock<[Vec<u8>; 3]> = OnceLock::new();

#[wasm_bindgen(js_name = giveFonts)]
pub fn give_fonts(are_whole: bool, sans: Vec<u8>, serif: Vec<u8>, mono: Vec<u8>) {
    let kept = if are_whole { &WHOLE } else { &CUT };
    kept.get_or_init(|| [sans, serif, mono]);
    page::wake();
}

/// Sans, serif and monospaced.
pub fn files() -> [&'static [u8]; 3] {
    WHOLE.get().or(CUT.get()).expect("they are given before the program starts").each_ref().map(Vec::as_slice)
}

pub fn are_whole() -> bool {
    WHOLE.get().is_some()
}
