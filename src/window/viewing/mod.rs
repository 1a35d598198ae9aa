//! How that engine is looked at.
//!
//! | Module | Job |
//! |---|---|
//! | `ending` | Showing how a run has ended: its paper, or the parts that bind |
//! | `floor_plan` | A small plan from above, which shows where the number goes |
//! | `focus` | Focusing the window's camera on a part that has been clicked |
//! | `following` | Following the number |
//! | `orbit_camera` | The user's camera |
//! | `paper_beside` | The working, or Lovelace's table, on paper beside the engine |
//! | `pointed` | The columns of a table that are lit and named in the picture while it is being edited |
//! | `run_view` | A view of a run, as a value |
//! | `selection` | The part that has been clicked, and which parts are shown or lit |

mod ending;
pub mod floor_plan;
pub mod focus;
pub mod following;
pub mod orbit_camera;
pub mod paper_beside;
pub mod pointed;
pub mod run_view;
pub mod selection;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((
        orbit_camera::plugin,
        selection::plugin,
        focus::plugin,
        following::plugin,
        floor_plan::plugin,
        ending::plugin,
        pointed::plugin,
        paper_beside::plugin,
    ));
}
