//! The window, as a Bevy app. Panels write messages for what the user asks, the plugins that own each
//! resource answer them in `Update`, and the picture is drawn again when what it shows has changed.

mod app;
mod breakpoints;
mod crank;
mod deck_text;
mod desktop;
mod dialogs;
mod faults;
mod floor_plan;
mod following;
mod guide;
mod home;
mod keys;
mod layout;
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
mod recovery;
mod run;
mod scene_draft;
mod schedule;
mod selection;
mod settings;
mod shortcuts;
mod steering;
#[cfg(test)]
mod tests;
mod theme;
mod title;
mod transport;

pub use app::FirstSight;
pub use desktop::open_window;
