//! What is behind the Film panel.
//!
//! | Module | Job |
//! |---|---|
//! | `draft_rehearsal` | Rehearsing the Film panel's scene after each change |
//! | `offscreen_jobs` | Pictures that are wanted apart from the one on the screen |
//! | `recording` | Recording the Film panel's scene on another thread |
//! | `recording_form` | What the Film panel is to record: how large, how well, and from when to when |
//! | `scene_draft` | The scene in the Film panel |
//! | `screenshot` | A picture of any size |
//! | `thumbnails` | A small picture of each shot of the Film panel's scene |

pub mod draft_rehearsal;
pub mod offscreen_jobs;
pub mod recording;
pub mod recording_form;
pub mod scene_draft;
pub mod screenshot;
pub mod thumbnails;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((
        scene_draft::plugin,
        draft_rehearsal::plugin,
        recording::plugin,
        recording_form::plugin,
        offscreen_jobs::plugin,
        screenshot::plugin,
        thumbnails::plugin,
    ));
}
