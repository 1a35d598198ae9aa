//! Everything in the window but the display, the adapter and egui's link to them.

use bevy::prelude::*;

use super::guide::Invitation;
use super::modes::Screen;
use super::run::CurrentRun;
use super::{
    deck_text, dialogs, faults, floor_plan, following, guide, home, keys, layout, loading, menus, modes, notice,
    opening, orbit_camera, panels, picture, play_button, playback, recovery, run, scene_draft, schedule, selection,
    settings, shortcuts, title, transport,
};
use crate::film::script::{Script, StagedRun};
use crate::platform::storage::Storage;

/// What the window opens on.
pub enum FirstSight {
    /// With an invitation to try things.
    Welcome(StagedRun),
    Run(StagedRun),
    /// Its first engine is the one to explore afterwards.
    Scene(Script),
}

pub fn build(app: &mut App, first: FirstSight, storage: Storage) {
    app.insert_resource(Invitation(matches!(first, FirstSight::Welcome(_))));
    let (run, script) = match first {
        FirstSight::Welcome(run) | FirstSight::Run(run) => (run, None),
        FirstSight::Scene(script) => {
            let first = &script.runs[0];
            (StagedRun::of(first.timeline.mounted.clone(), first.job.clone()), Some(script))
        }
    };
    app.insert_resource(CurrentRun(run));
    app.add_plugins((schedule::plugin, layout::plugin, notice::plugin, keys::plugin, picture::plugin));
    app.add_plugins((run::plugin, playback::plugin, faults::plugin, orbit_camera::plugin, selection::plugin));
    app.add_plugins((dialogs::plugin, deck_text::plugin, scene_draft::plugin, opening::plugin));
    app.add_plugins((modes::plugin, panels::plugin, menus::plugin, transport::plugin, guide::plugin, title::plugin));
    app.add_plugins((
        following::plugin,
        floor_plan::plugin,
        play_button::plugin,
        shortcuts::plugin,
        home::plugin,
        loading::plugin,
    ));
    app.insert_resource(settings::UserStorage(storage)).add_plugins((settings::plugin, recovery::plugin));
    script.into_iter().for_each(|script| Screen(script).apply(app.world_mut()));
}
