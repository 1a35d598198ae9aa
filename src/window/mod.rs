//! The window, as a Bevy app. Panels write messages for what the user asks, the plugins that own each
//! resource answer them in `Update`, and the picture is drawn again when what it shows has changed.

mod app;
mod breakpoints;
#[cfg(target_family = "wasm")]
mod browser;
mod crank;
mod darkroom;
mod deck_text;
#[cfg(not(target_family = "wasm"))]
mod desktop;
mod dialogs;
mod display;
mod draft_rehearsal;
mod faults;
mod floor_plan;
mod following;
mod guide;
mod home;
mod keys;
mod kiosk;
mod layout;
mod link;
mod loading;
mod menus;
mod modes;
mod notice;
mod opening;
mod orbit_camera;
mod panels;
mod picture;
mod play_button;
mod playback;
mod presentation;
mod recording;
mod recovery;
mod results;
mod run;
mod scene_draft;
mod schedule;
mod screenshot;
mod selection;
mod settings;
mod shortcuts;
mod sound;
mod steering;
#[cfg(test)]
mod tests;
mod theme;
mod thumbnails;
mod title;
mod transport;
#[cfg(not(target_family = "wasm"))]
pub mod visits;

#[cfg(not(target_family = "wasm"))]
pub use app::{FirstSight, storage_for};
#[cfg(target_family = "wasm")]
pub use browser::open_page;
#[cfg(not(target_family = "wasm"))]
pub use desktop::open_window;
#[cfg(not(target_family = "wasm"))]
pub use link::Link;
#[cfg(not(target_family = "wasm"))]
pub use loading::Cue;
#[cfg(not(target_family = "wasm"))]
pub use presentation::Presentation;
