//! From a script and a time to one frame.
//!
//! | Module | Job |
//! |---|---|
//! | `annotations` | What is written over one engine and beside it |
//! | `bands` | The title, the caption and the choices |
//! | `callouts` | Labels, each with a line to its part |
//! | `contents` | What a frame is made of, and making pixels of it |
//! | `curves` | Smooth changes through a shot: of the camera, and of the engine's speed |
//! | `frames` | One frame of a script |
//! | `framing` | Where the camera is during a shot, and what the engine's clock says |
//! | `instant` | One engine at one instant: its tick, and what is shown and coloured |
//! | `layout` | How a frame is shared out among its engines, their panels and its words |
//! | `readouts` | The box of live values in a corner |
//! | `swerves` | Taking a glide round whatever metal stands in its way |
//! | `transitions` | How one shot gives way to the next, other than by moving the camera |

mod annotations;
mod bands;
pub mod callouts;
pub mod contents;
mod curves;
pub mod frames;
pub mod framing;
pub mod instant;
pub mod layout;
mod readouts;
pub mod swerves;
#[cfg(test)]
mod tests;
mod transitions;
