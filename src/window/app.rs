//! Everything in the window but the display, the adapter and egui's link to them.

use bevy::prelude::*;

use super::guide::Invitation;
use super::kiosk::Kiosk;
use super::link::{Arrival, EngineView, Place};
use super::loading::Cue;
use super::modes::Screen;
use super::presentation::{Presentation, ReducedMotion};
use super::run::CurrentRun;
use super::{
    darkroom, deck_text, dialogs, draft_rehearsal, faults, floor_plan, following, guide, home, keys, kiosk, layout,
    link, loading, menus, modes, notice, opening, orbit_camera, panels, picture, play_button, playback, recording,
    recovery, results, run, scene_draft, schedule, screenshot, selection, settings, shortcuts, sound, thumbnails,
    title, transport,
};
use crate::film::script::{Script, StagedRun};
use crate::input::{Problem, Problems};
use crate::journal::job::Job;
use crate::platform::storage::Storage;

/// What the window opens on.
pub enum FirstSight {
    /// With an invitation to try things.
    Welcome(StagedRun),
    /// The engine, and a place to go to from there.
    Run(StagedRun, Option<Place>),
    /// Its first engine is the one to explore afterwards.
    Scene(Box<Script>, Cue),
}

impl FirstSight {
    /// `amend` applies whatever overrides the link.
    pub fn of(place: Place, amend: impl Fn(Job) -> Result<Job, Problem> + Sync) -> Result<Self, Problems> {
        let usual = || StagedRun::new(amend(EngineView::default().job)?);
        Ok(match place {
            Place::Start => Self::Welcome(usual()?),
            Place::Scene(source, cue) => Self::Scene(Script::read(&source, &amend)?.into(), cue),
            Place::Engine(mut view) => {
                view.job = amend(view.job)?;
                Self::Run(StagedRun::new(view.job.clone())?, Some(Place::Engine(view)))
            }
            place => Self::Run(usual()?, Some(place)),
        })
    }
}

/// Strangers share a kiosk, and another's page is no place to be offered one's own work.
pub fn storage_for(presentation: Presentation) -> Storage {
    if presentation == Presentation::Whole { Storage::of_user() } else { Storage::none() }
}

/// `ReducedMotion` may have been put in beforehand.
pub fn build(app: &mut App, first: FirstSight, presentation: Presentation, storage: Storage) {
    let is_welcome = matches!(first, FirstSight::Welcome(_));
    app.insert_resource(Invitation(is_welcome && presentation == Presentation::Whole));
    app.insert_resource(presentation).init_resource::<ReducedMotion>();
    let (run, place, screen) = match first {
        FirstSight::Welcome(run) => (run, None, None),
        FirstSight::Run(run, place) => (run, place, None),
        FirstSight::Scene(script, cue) => {
            let first = &script.runs[0];
            (StagedRun::of(first.timeline.mounted.clone(), first.job.clone()), None, Some(Screen(*script, cue)))
        }
    };
    let engine =
        if let Some(Place::Engine(view)) = &place { (**view).clone() } else { EngineView::of(run.job.clone()) };
    app.insert_resource(CurrentRun(run));
    app.add_plugins((schedule::plugin, layout::plugin, notice::plugin, keys::plugin, picture::plugin, sound::plugin));
    app.add_plugins((run::plugin, playback::plugin, faults::plugin, orbit_camera::plugin, selection::plugin));
    app.add_plugins((
        dialogs::plugin,
        deck_text::plugin,
        opening::plugin,
        loading::plugin,
        results::plugin,
        link::plugin,
    ));
    app.add_plugins((scene_draft::plugin, draft_rehearsal::plugin, recording::plugin));
    app.add_plugins((darkroom::plugin, screenshot::plugin, thumbnails::plugin));
    app.add_plugins((modes::plugin, panels::plugin, menus::plugin, transport::plugin, guide::plugin, title::plugin));
    app.add_plugins((following::plugin, floor_plan::plugin, play_button::plugin, shortcuts::plugin, home::plugin));
    app.insert_resource(settings::UserStorage(storage)).add_plugins((settings::plugin, recovery::plugin));
    if presentation == Presentation::Kiosk {
        let first = match &screen {
            Some(Screen(script, cue)) => Place::Scene(script.source.clone(), *cue),
            None if is_welcome => Place::Start,
            None => place.unwrap_or(Place::Engine(engine.clone().into())),
        };
        let film = screen.filter(|screen| !screen.0.is_lesson);
        app.insert_resource(Kiosk::new(engine, first, film.is_some())).add_plugins(kiosk::plugin);
        return film.into_iter().for_each(|film| film.apply(app.world_mut()));
    }
    place.into_iter().for_each(|place| app.world_mut().resource_mut::<Arrival>().set_out(place));
    screen.into_iter().for_each(|screen| screen.apply(app.world_mut()));
}
