//! What joins the app to a real display, on the desktop and in a page alike.
//!
//! | Module | Job |
//! |---|---|
//! | `browser` | The window in a web page |
//! | `canvas` | The texture that the engine is drawn into: quickly while it moves, then better and better |
//! | `desktop` | The window on a desktop |
//! | `job_tiles` | Drawing the offscreen jobs a tile at a time, and reading them back |
//! | `joining` | Putting the app on a display |
//! | `pace` | Choosing how well a moving picture is drawn, by how long its frames take |
//! | `painter` | The window's renderer, and how long the adapter takes over what it is sent |
//! | `surface` | Painting egui's output on the window |
//! | `typeahead` | Keeping keys and clicks in their order when frames are slow |

#[cfg(target_family = "wasm")]
pub mod browser;
mod canvas;
#[cfg(not(target_family = "wasm"))]
pub mod desktop;
mod job_tiles;
mod joining;
mod pace;
mod painter;
mod surface;
mod typeahead;

pub use joining::join;
#[cfg(target_family = "wasm")]
pub use joining::stay_awake;
#[cfg(target_family = "wasm")]
pub use pace::Sharpness;
