//! What a run or a deck is written out as.
//!
//! | Module | Job |
//! |---|---|
//! | `markup` | Keeping users' text as text inside other formats |
//! | `plot` | The curve plotter's paper |
//! | `sheets` | A deck's cards on A4 pages, captioned, to be printed and cut out |
//! | `table` | Lovelace's diagram of a run, in four formats |

pub mod markup;
pub mod plot;
pub mod sheets;
pub mod table;
