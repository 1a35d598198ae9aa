//! What a run or a deck is written out as.
//!
//! | Module | Job |
//! |---|---|
//! | `markup` | Keeping users' text as text inside other formats |
//! | `notation` | A timing chart of some cycles, after Babbage's Mechanical Notation |
//! | `plot` | The curve plotter's paper |
//! | `sheets` | A deck's cards on A4 pages, captioned, to be printed and cut out |
//! | `table` | Lovelace's diagram of a run, in four formats |

pub mod markup;
pub mod notation;
pub mod plot;
pub mod sheets;
pub mod table;
