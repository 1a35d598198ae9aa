//! From a script and a time to one frame.
//!
//! | Module | Job |
//! |---|---|
//! | `callouts` | Labels, each with a line to its part |
//! | `frames` | One frame of a script |
//! | `framing` | Where the camera is during a shot, and what the engine's clock says |
//! | `layout` | What is written over a film's picture, and how the frame is shared out among it |

pub mod callouts;
pub mod frames;
pub mod framing;
pub mod layout;
