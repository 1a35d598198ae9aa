//! What stands round the picture and over it.
//!
//! | Module | Job |
//! |---|---|
//! | `guide` | What floats over the picture |
//! | `menus` | The bar along the top |
//! | `shortcuts` | The keys that are pressed with Ctrl, or with Cmd on a Mac |
//! | `title` | The window's title, which says what it is doing |
//! | `transport` | The bar along the bottom: play, step, speed, the crank and the timeline |

pub mod guide;
pub mod menus;
pub mod shortcuts;
pub mod title;
pub mod transport;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((menus::plugin, transport::plugin, guide::plugin, title::plugin, shortcuts::plugin));
}
