//! What every mode and panel is built on.
//!
//! | Module | Job |
//! |---|---|
//! | `crank` | A little crank to turn by hand |
//! | `dialogs` | Asking the user for a file's name |
//! | `keys` | The keyboard |
//! | `layout` | How the window is shared out among bars, panels and the picture |
//! | `notice` | News, or what went wrong |
//! | `overlay_painting` | Painting an overlay with egui |
//! | `picture` | The picture in the middle of the window, whichever mode has drawn it |
//! | `steering` | Moving a camera with the pointer, fingers and the walking keys |
//! | `theme` | Brass on cast iron, and small things that every panel uses |
//! | `typing` | Taking what is typed or pasted as it was meant |

pub mod crank;
pub mod dialogs;
pub mod keys;
pub mod layout;
pub mod notice;
pub mod overlay_painting;
pub mod picture;
pub mod steering;
pub mod theme;
pub mod typing;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((layout::plugin, notice::plugin, keys::plugin, picture::plugin, dialogs::plugin, typing::plugin));
}
