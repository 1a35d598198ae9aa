//! What stands round the picture and over it.
//!
//! | Module | Job |
//! |---|---|
//! | `badge` | The badge that says what has been done to the engine |
//! | `guide` | What floats over the picture |
//! | `menus` | The bar along the top |
//! | `notices` | Showing the notice, and taking a complaint away |
//! | `shortcuts` | The keys that are pressed with Ctrl, or with Cmd on a Mac |
//! | `title` | The window's title, which says what it is doing |
//! | `transport` | The bar along the bottom: play, step, speed, the crank and the timeline |

mod badge;
pub mod guide;
pub mod menus;
mod notices;
pub mod shortcuts;
pub mod title;
pub mod transport;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((menus::plugin, transport::plugin, guide::plugin, title::plugin, shortcuts::plugin));
    app.add_plugins((badge::plugin, notices::plugin));
}
