//! The carry theatre: one sum on both carriages, side by side.
//!
//! | Module | Job |
//! |---|---|
//! | `controls` | The theatre's bar and panel |
//! | `picture` | The two carriages, drawn side by side |
//! | `race` | The two engines, and how far they have come |

mod controls;
mod picture;
pub mod race;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((race::plugin, picture::plugin, controls::plugin));
}
