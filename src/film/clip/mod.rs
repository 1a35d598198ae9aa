//! A voice or a piece of music, read from a file.

mod decoding;
mod edit_list;
mod reading;
mod samples;

pub use samples::Clip;
