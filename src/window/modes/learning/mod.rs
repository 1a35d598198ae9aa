//! Taking a lesson: a scene, a step at a time, with the learner's own hand on the crank.
//!
//! | Module | Job |
//! |---|---|
//! | `lesson` | Where the learner has come to, and the picture of it |
//! | `page` | A lesson's words and controls |
//! | `retyping` | A step in which the learner types a row of a table afresh |

pub mod lesson;
mod page;
pub mod retyping;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((lesson::plugin, page::plugin));
}
