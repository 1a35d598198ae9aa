//! A voice or a piece of music, read from a file.
//!
//! | Module | Job |
//! |---|---|
//! | `decoding` | Decoding a sound file with Symphonia |
//! | `edit_list` | Which of an MP4's sound is meant to be heard |
//! | `ogg_pages` | Checking an Ogg file's pages |
//! | `reading` | From a file to a clip, by Symphonia or else by ffmpeg |
//! | `samples` | Decoded sound, and its value at any moment |

mod decoding;
mod edit_list;
mod ogg_pages;
mod reading;
mod samples;

pub use samples::Clip;
