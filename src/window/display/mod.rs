//! What joins the app to a real display, on the desktop and in a page alike.
//!
//! | Module | Job |
//! |---|---|
//! | `browser` | The window in a web page |
//! | `canvas` | The image that the engine is drawn into, and only when the frame has changed |
//! | `desktop` | The window on a desktop |
//! | `joining` | Putting the app on a display |
//! | `offscreen_camera` | Drawing the offscreen jobs with a second camera, a tile at a time |
//! | `typeahead` | Keeping keys and clicks in their order when frames are slow |

#[cfg(target_family = "wasm")]
pub mod browser;
mod canvas;
#[cfg(not(target_family = "wasm"))]
pub mod desktop;
mod joining;
mod offscreen_camera;
mod typeahead;

#[cfg(target_family = "wasm")]
pub use canvas::Sharpness;
pub use joining::join;
#[cfg(target_family = "wasm")]
pub use joining::stay_awake;
