//! Claims about a frame.

mod camera;
mod papers;
