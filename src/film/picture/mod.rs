//! From a script and a time to one frame.
//!
//! | Module | Job |
//! |---|---|
//! | `callouts` | Labels, each with a line to its part |
//! | `curves` | Smooth changes through a shot: of the camera, and of the engine's speed |
//! | `frames` | One frame of a script |
//! | `framing` | Where the camera is during a shot, and what the engine's clock says |
//! | `layout` | What is written over a film's picture, and how the frame is shared out among it |
//! | `swerves` | Taking a glide round whatever metal stands in its way |

pub mod callouts;
mod curves;
pub mod frames;
pub mod framing;
pub mod layout;
pub mod swerves;
#[cfg(test)]
mod tests;
