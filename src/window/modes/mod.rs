//! A plugin for each `Mode`.
//!
//! | Module | Job |
//! |---|---|
//! | `exploring` | Walking round one engine: its picture, and what keys and clicks do there |
//! | `home` | The home page: lessons, films and decks, by title and picture |
//! | `learning` | Taking a lesson |
//! | `screen` | Showing a script |
//! | `screening` | Playing a scene in the window |
//! | `theatre` | The carry theatre: one sum on both carriages, side by side |

mod exploring;
pub mod home;
pub mod learning;
pub mod screen;
pub mod screening;
pub mod theatre;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((
        exploring::plugin,
        screen::plugin,
        screening::plugin,
        learning::plugin,
        theatre::plugin,
        home::plugin,
    ));
}
