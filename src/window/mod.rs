//! The window, as a Bevy app. Panels write messages for what the user asks, the plugins that own each
//! resource answer them in `Update`, and the picture is drawn again when what it shows has changed.
//!
//! | Module | Job |
//! |---|---|
//! | `app` | Everything in the window but the display, the adapter and egui's link to them |
//! | `chrome` | What stands round the picture and over it |
//! | `display` | What joins the app to a real display, on the desktop and in a page alike |
//! | `documents` | The user's decks and settings: opening, saving and recovering them |
//! | `engine` | The engine that is being explored, and its time |
//! | `filming` | What is behind the Film panel |
//! | `gallery` | The window in a museum |
//! | `link` | Links to what the window shows |
//! | `modes` | A plugin for each `Mode` |
//! | `panels` | A plugin for each `Tab` |
//! | `presentation` | For whom the window is dressed |
//! | `schedule` | The window's states, and the order of a frame |
//! | `ui` | What every mode and panel is built on |
//! | `viewing` | How that engine is looked at |

mod app;
pub mod chrome;
mod display;
pub mod documents;
pub mod engine;
pub mod filming;
pub mod gallery;
mod link;
mod modes;
mod panels;
mod presentation;
mod schedule;
#[cfg(test)]
mod tests;
pub mod ui;
pub mod viewing;

#[cfg(not(target_family = "wasm"))]
pub use app::{InitialView, storage_for};
#[cfg(target_family = "wasm")]
pub use display::browser::open_page;
#[cfg(not(target_family = "wasm"))]
pub use display::desktop::open_window;
#[cfg(not(target_family = "wasm"))]
pub use documents::loading::Cue;
#[cfg(not(target_family = "wasm"))]
pub use link::place::{EngineView, Link, Place};
#[cfg(not(target_family = "wasm"))]
pub use presentation::Presentation;
