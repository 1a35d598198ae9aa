//! Programs written as Lovelace's tables, and the cards that are made of them. docs/tables.md is the language.
//!
//! A table goes through `reading`, `blocks`, `laying_out`, `columns`, `indices` and `writer`, in that order, in `compiling`.
//!
//! | Module | Job |
//! |---|---|
//! | `blocks` | Making jumps of `while` and its like |
//! | `card_list` | The cards as they are written, with the row that each belongs to |
//! | `columns` | Finding a column for each name, and for working |
//! | `compiling` | **Start here.** From a table's text to its cards |
//! | `indices` | Checking the upper indices |
//! | `laying_out` | Writing out repetitions, and aiming jumps |
//! | `library` | The library's functions, moved to free columns |
//! | `lines` | Reading one line |
//! | `listing` | What is kept of a table beside its cards |
//! | `lookout` | What the attendant watches for while a table runs |
//! | `reading` | A whole table, with its title and headings |
//! | `replacing` | Putting another row in the place of one of a table's |
//! | `statement` | What a line says |
//! | `writer` | The cards for each statement |

mod blocks;
mod card_list;
mod columns;
pub(super) mod compiling;
mod indices;
mod laying_out;
mod library;
mod lines;
pub(crate) mod listing;
pub(crate) mod lookout;
mod reading;
#[cfg(feature = "viewer")]
pub(crate) mod replacing;
mod statement;
#[cfg(test)]
mod tests;
mod writer;
