//! Links to what the window shows. docs/site.md is the reference, and the form is stored, so it never changes.
//!
//! | Module | Job |
//! |---|---|
//! | `arrival` | Going to a place |
//! | `fields` | A link's `name=value&…`, and the long texts that are packed into it |
//! | `place` | What a link leads to |
//! | `present_engine` | The engine that is being explored and how it is seen, gathered for a link, a shot or recovery |
//! | `reading` | From a link's text to its place |
//! | `sharing` | The place that the window shows, and copying a link to it |
//! | `writing` | From a place to a link's text |

pub mod arrival;
mod fields;
pub mod place;
pub mod present_engine;
mod reading;
pub mod sharing;
mod writing;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((arrival::plugin, sharing::plugin));
}
