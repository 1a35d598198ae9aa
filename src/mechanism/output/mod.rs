//! The edge at which wheels become text, lines and sound.
//!
//! | Module | Job |
//! |---|---|
//! | `plotter` | The curve plotter |
//! | `printer` | The printer and the bell |

pub mod plotter;
pub mod printer;
