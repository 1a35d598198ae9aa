//! Showing a script.

use bevy::prelude::*;

use super::{learning, screening};
use crate::film::script::Script;
use crate::window::loading::Loading;
use crate::window::notice::Notice;
use crate::window::schedule::Step;

/// Plays a film from its start, or opens a lesson at its first step.
pub struct Screen(pub Script);

impl Command for Screen {
    type Out = ();

    fn apply(self, world: &mut World) {
        if self.0.is_lesson { learning::begin(world, self.0) } else { screening::begin(world, self.0) }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, load.in_set(Step::Open));
}

fn load(mut commands: Commands, mut loading: ResMut<Loading>, mut notice: ResMut<Notice>) {
    match loading.take_if_announced().map(|scene| Script::read(&scene, Ok)) {
        Some(Ok(script)) => commands.queue(Screen(script)),
        Some(Err(problems)) => notice.complain(problems),
        None => {}
    }
}
