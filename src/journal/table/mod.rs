//! Lovelace's diagram of a run, in four formats.

mod format;
mod plain;
mod plate;
mod rows;

pub use format::TableFormat;
pub use rows::Table;
