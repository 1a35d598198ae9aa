//! Lovelace's diagram of a run, in four formats.
//!
//! | Module | Job |
//! |---|---|
//! | `format` | The forms in which a table can be written |
//! | `plain` | The table as text, Markdown and CSV |
//! | `plate` | The table as an SVG, laid out like the folding plate of 1843 |
//! | `rows` | The rows of a run, and the braces that mark its cycles |

mod format;
mod plain;
mod plate;
mod rows;

pub use format::TableFormat;
#[cfg(feature = "viewer")]
pub use rows::Brace;
pub use rows::Table;
