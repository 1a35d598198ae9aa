//! Taking a lesson: a scene, a step at a time, with the learner's own hand on the crank.

mod lesson;
mod page;

pub use lesson::{Learn, Lesson, begin};

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((lesson::plugin, page::plugin));
}
