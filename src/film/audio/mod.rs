//! A film's sound.
//!
//! | Module | Job |
//! |---|---|
//! | `clip` | A voice or a piece of music, read from a file |
//! | `sound` | The engine's own sound |
//! | `sound_track` | A film's whole sound: the engine, the voices and the music |

pub mod clip;
pub mod sound;
pub mod sound_track;
