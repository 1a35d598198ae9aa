//! The edge at which wheels become text, lines and sound.

pub mod plotter;
pub mod printer;
