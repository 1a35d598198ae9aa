//! Everything in the window but the display, the adapter and egui's link to them.

use std::sync::Arc;

use bevy::prelude::*;

use super::chrome::guide::Invitation;
use super::documents::loading::{Cue, Loading};
use super::documents::settings::UserStorage;
use super::engine::run::CurrentRun;
use super::gallery::kiosk::{self, Kiosk};
use super::link::arrival::{self, Arrival, EditorText};
use super::link::place::{EngineView, Place};
use super::modes::screen::Screen;
use super::modes::theatre::race;
use super::presentation::{Presentation, ReducedMotion};
use super::{chrome, documents, engine, filming, link, modes, panels, schedule, ui, viewing};
use crate::film::rehearsing::rehearsal::SharedAmend;
use crate::film::rehearsing::script::{Script, StagedRun};
use crate::film::written::scene::Scene;
use crate::input::{Problem, Problems, Source};
use crate::journal::job::Job;
use crate::platform::slices;
use crate::platform::storage::Storage;

/// What the window opens on.
pub enum InitialView {
    /// With an invitation to try things.
    Welcome(StagedRun),
    /// The engine, and a place to go to from there.
    Run(StagedRun, Option<Place>),
    /// A film's first engine is the one to explore afterwards.
    Scene(Box<Script>, Cue),
    /// A scene whose machines must search for their routes. The wheels of its first engine stand in meanwhile.
    SlowScene { run: StagedRun, source: Source, cue: Cue, amend: SharedAmend },
}

impl InitialView {
    /// `amend` applies whatever overrides the link.
    pub fn of(
        place: Place,
        amend: impl Fn(Job) -> Result<Job, Problem> + Send + Sync + 'static,
    ) -> Result<Self, Problems> {
        slices::finish(Self::in_slices(place, Arc::new(amend)))
    }

    /// It builds only the machines that the place shows.
    pub async fn in_slices(place: Place, amend: SharedAmend) -> Result<Self, Problems> {
        Ok(match place {
            Place::Start => Self::Welcome(StagedRun::at_once(amend(EngineView::welcome().job)?).await?),
            Place::Scene(source, cue) => Self::of_scene(source, cue, amend).await?,
            Place::Engine(mut view) => {
                view.job = amend(view.job)?;
                Self::Run(StagedRun::at_once(view.job.clone()).await?, Some(Place::Engine(view)))
            }
            Place::Home | Place::Theatre(_) => {
                if place != Place::Home {
                    race::build_the_machines().await;
                }
                Self::Run(StagedRun::of_wheels_alone(amend(EngineView::default().job)?)?, Some(place))
            }
        })
    }

    async fn of_scene(source: Source, cue: Cue, amend: SharedAmend) -> Result<Self, Problems> {
        if let Some(script) = Script::of_wheels_alone(&source, &*amend) {
            return Ok(Self::Scene(script.into(), cue));
        }
        if let Some(job) = Script::first_job_if_slow(&source, &*amend)
            && let Ok(run) = StagedRun::at_once(job).await
        {
            return Ok(Self::SlowScene { run, source, cue, amend });
        }
        Ok(Self::Scene(Script::read_in_slices(source, amend).await?.into(), cue))
    }
}

/// Strangers share a kiosk, and another's page is no place to be offered one's own work.
pub fn storage_for(presentation: Presentation) -> Storage {
    if presentation == Presentation::Whole { Storage::of_user() } else { Storage::none() }
}

/// `ReducedMotion` may have been put in beforehand.
pub fn build(app: &mut App, first: InitialView, presentation: Presentation, storage: Storage) {
    let is_welcome = matches!(first, InitialView::Welcome(_));
    app.insert_resource(Invitation(is_welcome && presentation == Presentation::Whole));
    app.insert_resource(presentation).init_resource::<ReducedMotion>();
    let mut screen = None;
    let mut slow_scene = None;
    let (run, place) = match first {
        InitialView::Welcome(run) => (run, None),
        InitialView::Run(run, place) => (run, place),
        InitialView::Scene(script, cue) => {
            let run = script.runs[0].afresh();
            screen = Some(Screen(*script, cue));
            (run, None)
        }
        InitialView::SlowScene { run, source, cue, amend } => {
            slow_scene = Some((source, cue, amend));
            (run, None)
        }
    };
    let engine_view =
        if let Some(Place::Engine(view)) = &place { (**view).clone() } else { EngineView::of(run.job.clone()) };
    app.insert_resource(CurrentRun(run));
    app.insert_resource(UserStorage(storage));
    app.add_plugins((schedule::plugin, ui::plugin, engine::plugin, viewing::plugin, link::plugin, filming::plugin));
    app.add_plugins((modes::plugin, panels::plugin, chrome::plugin));
    // Last, since the settings and any recovered work are put into the others' resources.
    app.add_plugins(documents::plugin);
    let scene = match (&screen, &slow_scene) {
        (Some(Screen(script, cue)), _) => Some((&script.source, *cue)),
        (None, slow_scene) => slow_scene.as_ref().map(|(source, cue, _)| (source, *cue)),
    };
    let is_film = match &screen {
        Some(Screen(script, _)) => !script.is_lesson,
        None => scene.is_some_and(|(source, _)| Scene::read(source).is_ok_and(|scene| !scene.lesson)),
    };
    let is_lesson = scene.is_some() && !is_film;
    if presentation == Presentation::Kiosk {
        let first = match scene {
            Some((source, cue)) => Place::Scene(source.clone(), cue),
            None if is_welcome => Place::Start,
            None => place.unwrap_or(Place::Engine(engine_view.clone().into())),
        };
        app.insert_resource(Kiosk::new(engine_view, first, is_film)).add_plugins(kiosk::plugin);
        // A lesson waits for a visitor.
        if !is_film {
            return;
        }
    } else if let Some(place) = place {
        arrival::begin_at(app.world_mut(), place);
    } else if is_lesson && presentation == Presentation::Whole {
        // A lesson's small engine is its own, and not one to explore.
        app.world_mut().resource_mut::<Arrival>().await_the_user(EngineView::welcome(), EditorText::Replace);
    }
    if let Some(screen) = screen {
        screen.apply(app.world_mut());
    }
    if let Some((source, cue, amend)) = slow_scene {
        app.world_mut().resource_mut::<Loading>().begin_amended(source, cue, amend);
    }
}
