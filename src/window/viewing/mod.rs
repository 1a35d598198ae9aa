//! How that engine is looked at.
//!
//! | Module | Job |
//! |---|---|
//! | `floor_plan` | A small plan from above, which shows where the number goes |
//! | `focus` | Focusing the window's camera on a part that has been clicked |
//! | `following` | Following the number |
//! | `orbit_camera` | The user's camera |
//! | `selection` | The part that has been clicked, and which parts are shown or lit |

pub mod floor_plan;
pub mod focus;
pub mod following;
pub mod orbit_camera;
pub mod selection;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((orbit_camera::plugin, selection::plugin, focus::plugin, following::plugin, floor_plan::plugin));
}
