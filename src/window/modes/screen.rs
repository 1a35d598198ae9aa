//! Showing a script.

use bevy::prelude::*;

use super::learning::lesson;
use super::screening;
use crate::film::rehearsing::script::Script;
use crate::window::documents::loading::{Cue, Loading};
use crate::window::filming::scene_draft::SceneDraft;
use crate::window::schedule::{Busy, Step};
use crate::window::ui::notice::Notice;

/// Plays a film, or opens a lesson.
pub struct Screen(pub Script, pub Cue);

impl Command for Screen {
    type Out = ();

    fn apply(self, world: &mut World) {
        let Self(script, cue) = self;
        // A scene of the user's own is then in the Film panel, if that has no work of theirs in it.
        let mut draft = world.resource_mut::<SceneDraft>();
        if script.source.path.is_some() && !draft.is_unsaved() {
            draft.open(script.source.clone()).expect("it has been read once already");
        }
        if script.is_lesson { lesson::begin(world, script, cue) } else { screening::begin(world, script, cue) }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, load.in_set(Step::Prepare));
}

fn load(mut commands: Commands, mut loading: ResMut<Loading>, mut notice: ResMut<Notice>, mut busy: ResMut<Busy>) {
    busy.0 |= loading.is_busy();
    match loading.take_if_ready() {
        Some((Ok(script), cue)) => commands.queue(Screen(script, cue)),
        Some((Err(problems), _)) => notice.complain(problems),
        None => {}
    }
}
