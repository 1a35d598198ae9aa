//! The place that the window shows, and copying a link to it.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use super::place::{EngineView, HandTurn, Link, PartAddress, Place};
use crate::film::script::{Script, StagedRun};
use crate::input::Problem;
use crate::mechanism::event::GearAt;
use crate::platform::{files, settings};
use crate::view::filter::ViewFilter;
use crate::view::stage::Hit;
use crate::window::faults::HandPunched;
use crate::window::layout::{Region, Room};
use crate::window::loading::Cue;
use crate::window::modes::learning::Lesson;
use crate::window::modes::screening::{Playhead, Screening};
use crate::window::modes::theatre::Race;
use crate::window::notice::Notice;
use crate::window::orbit_camera::{CameraControl, OrbitCamera};
use crate::window::playback::{Playback, PlaybackOptions};
use crate::window::presentation::Presentation;
use crate::window::run::CurrentRun;
use crate::window::schedule::{Mode, Tab};
use crate::window::selection::{Selection, Shown};
use crate::window::settings::Settings;

#[derive(Message)]
pub struct CopyLink;

#[derive(SystemParam)]
pub struct PresentPlace<'w> {
    states: (Res<'w, State<Mode>>, Res<'w, State<Tab>>),
    run: Res<'w, CurrentRun>,
    punched: Res<'w, HandPunched>,
    time: (Res<'w, Playback>, Res<'w, PlaybackOptions>),
    camera: (Res<'w, OrbitCamera>, Res<'w, CameraControl>),
    seen: (Res<'w, Selection>, Res<'w, Shown>, Res<'w, Settings>),
    lesson: Option<Res<'w, Lesson>>,
    film: (Option<Res<'w, Screening>>, Res<'w, Playhead>),
    race: Option<Res<'w, Race>>,
}

fn scene(script: &Script, cue: Cue) -> Result<Place, Problem> {
    let needs_a_file = |run: &StagedRun| {
        let has_files =
            run.timeline.engine().deck().sources.iter().filter_map(|source| source.path.as_deref()).any(files::is_file);
        has_files || run.job.machine.plan_file().is_some()
    };
    if script.music.is_some()
        || script.shots.iter().any(|take| take.voice.is_some())
        || script.runs.iter().any(needs_a_file)
    {
        return Err(Problem::new("this scene names other files, which a link cannot hold")
            .hint("write its deck in `cards`, or send the files"));
    }
    Ok(Place::Scene(script.source.clone(), cue))
}

impl PresentPlace<'_> {
    /// The fragment of a link to it.
    pub fn fragment(&self) -> Result<String, Problem> {
        let (screening, playhead) = &self.film;
        let place = match (self.states.0.get(), &self.lesson, screening) {
            (Mode::Home, ..) => Place::Home,
            (Mode::Theatre, ..) => {
                Place::Theatre(self.race.as_ref().map(|race| race.sum.replace(' ', "").replace('−', "-")))
            }
            (Mode::Learning, Some(lesson), _) => scene(&lesson.script, Cue::Step(lesson.view.step))?,
            (Mode::Screening, _, Some(film)) if playhead.playing => scene(film, Cue::Start)?,
            (Mode::Screening, _, Some(film)) => scene(film, Cue::Seconds(playhead.seconds))?,
            _ => Place::Engine(self.engine().into()),
        };
        Link { presentation: Presentation::Whole, place }.write()
    }

    fn address(&self, hit: Hit) -> PartAddress {
        let (stage, Hit { body, cage, piece, .. }) = (&self.run.stage, hit);
        let noun = stage.bodies.bodies[body].noun(&stage.plan);
        PartAddress {
            nth: stage.names().part(&noun).iter().position(|part| part.body == body).unwrap_or(0),
            noun,
            cage,
            piece,
        }
    }

    fn engine(&self) -> EngineView {
        let (StagedRun { job, timeline, stage, .. }, (selection, shown, settings)) = (&self.run.0, &self.seen);
        let (tick, tab) = (self.time.0.destination(), *self.states.1.get());
        let is_at_end = tick > 0 && timeline.end().is_some_and(|end| tick >= end);
        let turn = |&(tick, at, sense): &(u64, GearAt, _)| HandTurn {
            tick,
            axis: stage.plan.floor.stacks[at.stack].name.clone(),
            cage: at.cage,
            sense,
        };
        EngineView {
            job: job.clone(),
            plan: (!job.machine.is_built_in()).then(|| stage.plan.text.clone()),
            holes: self.punched.0.clone(),
            turns: timeline.hands().iter().map(turn).collect(),
            tick: if is_at_end { u64::MAX } else { tick },
            eye: self.camera.1.viewpoint.is_none().then(|| self.camera.0.rounded()),
            view: self.camera.1.viewpoint.clone().unwrap_or("engine".into()),
            part: selection.map(|hit| self.address(hit)),
            filter: ViewFilter {
                paint: default(),
                explode: (shown.explode * 1000.0).round() / 1000.0,
                ..shown.0.clone()
            },
            follows_the_number: settings.follows_the_number,
            speed: self.time.1.speed,
            panel: (tab != Tab::Closed || is_at_end || selection.is_some()).then_some(tab),
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_message::<CopyLink>()
        .add_systems(EguiPrimaryContextPass, copy.in_set(Region::Floating).run_if(on_message::<CopyLink>));
}

fn copy(mut room: ResMut<Room>, place: PresentPlace, mut notice: ResMut<Notice>) {
    notice.report(place.fragment().map(|fragment| {
        let site = settings::site_address();
        room.context().copy_text(format!("{}{fragment}", site.as_deref().unwrap_or_default()));
        match site {
            Some(_) => "A link to this is copied.".into(),
            None => "A link to this is copied. Give it to `babbage view` in quotation marks, or put it after the address of the site.".into(),
        }
    }));
}
