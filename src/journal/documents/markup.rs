//! Keeping users' text as text inside other formats.

use crate::input::printable;

pub fn xml(text: &str) -> String {
    let escape = |c| match c {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        '\u{fffe}' | '\u{ffff}' => String::new(),
        c => c.to_string(),
    };
    printable(text, usize::MAX).chars().map(escape).collect()
}

pub fn markdown(text: &str) -> String {
    let escape = |c| match c {
        '<' | '>' | '&' => xml(&c.to_string()),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' | '!' => format!("\\{c}"),
        c => c.to_string(),
    };
    printable(text, usize::MAX).chars().map(escape).collect()
}

/// A spreadsheet runs a cell that begins like a formula, unless an apostrophe comes first.
pub fn spreadsheet(text: &str) -> String {
    let text = printable(text, usize::MAX);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
