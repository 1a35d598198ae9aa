//! Reading one line of a table.
//!
//! | Module | Job |
//! |---|---|
//! | `advice` | What to write instead, for the habits of other languages and of print |
//! | `formula` | Reading a formula |
//! | `sentence` | **Start here.** A line's label, and its statements by the word that each begins with |
//! | `sum_line` | Reading a row, an assignment or a datum |
//! | `tokens` | The words and signs of a line, however they were typed |

mod advice;
pub mod formula;
pub mod sentence;
mod sum_line;
pub mod tokens;
