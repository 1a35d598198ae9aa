//! Going to a place. An engine's takes several frames: it is mounted, run to its tick, and then looked at.
//! Nothing is changed until all that the place names has been found.

use std::sync::Arc;

use bevy::prelude::*;

use super::place::{EngineView, Place};
use crate::input::Problem;
use crate::view::filter::ViewFilter;
use crate::window::documents::deck_text::{DeckText, MountText};
use crate::window::documents::loading::Loading;
use crate::window::documents::settings::Settings;
use crate::window::engine::playback::{Now, Playback, PlaybackOptions, Transport};
use crate::window::engine::run::{Building, CurrentRun, Mount};
use crate::window::modes::theatre::race::TypedSum;
use crate::window::presentation::Presentation;
use crate::window::schedule::{Busy, Mode, Step, Tab};
use crate::window::ui::notice::Notice;
use crate::window::viewing::focus::ClickFocus;
use crate::window::viewing::following::LookedAt;
use crate::window::viewing::orbit_camera::CameraRequest;
use crate::window::viewing::paper_beside::PaperBeside;
use crate::window::viewing::run_view::RunView;
use crate::window::viewing::selection::{Selection, Shown};

/// What is to be done next.
#[derive(Clone, Copy)]
enum ArrivalStep {
    Mount,
    Run,
    Look,
}

/// What becomes of the text in the editor.
#[derive(Clone, Copy, PartialEq)]
pub enum EditorText {
    Replace,
    Keep,
    /// It is mounted afterwards, if it is not what the engine then has.
    Mount,
}

struct Journey {
    place: Place,
    next: ArrivalStep,
    text: EditorText,
    /// Whether the window opened on the place's engine, before its view could be checked.
    is_first: bool,
    /// Why the place that was first asked for has been given up.
    excuse: Option<Problem>,
}

#[derive(Resource, Default)]
pub struct Arrival {
    journey: Option<Journey>,
    /// The engine that the user is to find on leaving the lesson or the page that the window opened on.
    awaiting: Option<(EngineView, EditorText)>,
}

impl Arrival {
    pub fn set_out(&mut self, place: Place) {
        self.set_out_with(place, EditorText::Replace);
    }

    pub fn set_out_with(&mut self, place: Place, text: EditorText) {
        if matches!(place, Place::Start | Place::Engine(_)) {
            self.awaiting = None;
        }
        self.journey = Some(Journey { place, next: ArrivalStep::Mount, text, is_first: false, excuse: None });
    }

    /// The first that is given counts.
    pub fn await_the_user(&mut self, engine: EngineView, text: EditorText) {
        self.awaiting.get_or_insert((engine, text));
    }

    pub fn awaiting(&self) -> Option<&EngineView> {
        self.awaiting.as_ref().map(|(engine, _)| engine)
    }

    pub fn is_under_way(&self) -> bool {
        self.journey.is_some()
    }
}

/// For the place that the window opens on. No frame is spent on the engine unless that is what it shows.
pub fn begin_at(world: &mut World, place: Place) {
    let is_elsewhere = matches!(place, Place::Home | Place::Theatre(_));
    let mut arrival = world.resource_mut::<Arrival>();
    arrival.set_out(place);
    arrival.journey = arrival.journey.take().map(|journey| Journey { is_first: true, ..journey });
    if is_elsewhere {
        go_on(world);
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Arrival>();
    app.add_systems(Update, go_on.in_set(Step::Prepare).run_if(|arrival: Res<Arrival>| arrival.is_under_way()));
    app.add_systems(Update, fetch_the_awaiting_engine.in_set(Step::Respond));
}

fn fetch_the_awaiting_engine(
    mut arrival: ResMut<Arrival>,
    mut mounts: MessageReader<Mount>,
    (mode, next): (Res<State<Mode>>, Res<NextState<Mode>>),
    loading: Res<Loading>,
    mut busy: ResMut<Busy>,
) {
    if mounts.read().count() > 0 {
        arrival.awaiting = None;
    }
    let is_exploring = *mode == Mode::Exploring && matches!(*next, NextState::Unchanged) && !loading.is_busy();
    let is_free = is_exploring && !arrival.is_under_way();
    if let Some((engine, text)) = arrival.awaiting.take_if(|_| is_free) {
        arrival.set_out_with(Place::Engine(engine.into()), text);
        busy.0 = true;
    }
}

fn go_on(world: &mut World) {
    let Some(mut journey) = world.resource_mut::<Arrival>().journey.take() else { return };
    world.resource_mut::<Busy>().0 = true;
    let engine = match journey.place {
        Place::Start => EngineView::welcome().into(),
        Place::Engine(engine) => engine,
        Place::Home => return world.resource_mut::<NextState<Mode>>().set(Mode::Home),
        Place::Scene(source, cue) => return world.resource_mut::<Loading>().begin(source, cue),
        Place::Theatre(sum) => {
            world.insert_resource(sum.as_deref().map_or(TypedSum::preset(0), TypedSum::of));
            return world.resource_mut::<NextState<Mode>>().set(Mode::Theatre);
        }
    };
    journey.place = Place::Engine(engine.clone());
    world.resource_mut::<Arrival>().journey = journey.after_a_step(world, &engine);
}

impl Journey {
    /// There is none once it has arrived, or has failed and said why.
    fn after_a_step(mut self, world: &mut World, EngineView { job, view, .. }: &EngineView) -> Option<Self> {
        let present = world.resource::<CurrentRun>();
        match self.next {
            ArrivalStep::Mount => {
                if self.text == EditorText::Replace && !self.place.replaces(world.resource(), &present.job) {
                    self.text = EditorText::Keep;
                }
                if present.job == *job {
                    world.resource_mut::<Building>().cancel();
                } else {
                    let view = view.clone();
                    let check = Arc::new(move |stage: &_| view.check(stage));
                    world.write_message(Mount { check: Some(check), ..job.clone().into() });
                }
                Some(Self { next: ArrivalStep::Run, ..self })
            }
            _ if world.resource::<Building>().is_busy() => Some(self),
            _ if present.job != *job => None,
            ArrivalStep::Run => {
                if let Err(problem) = view.check(&present.stage) {
                    return self.given_up(world, problem);
                }
                if self.text == EditorText::Replace {
                    world.insert_resource(DeckText::of(job));
                }
                run(world, view);
                Some(Self { next: ArrivalStep::Look, ..self })
            }
            // A run may never end, and the user may have stopped it or gone elsewhere meanwhile.
            ArrivalStep::Look if *world.resource::<State<Mode>>() != Mode::Exploring => None,
            ArrivalStep::Look if world.resource::<Playback>().is_seeking() => Some(self),
            ArrivalStep::Look => {
                if self.text == EditorText::Mount && world.resource::<DeckText>().is_ahead_of(job) {
                    world.write_message(MountText::default());
                }
                look(world, view);
                if let Some(problem) = self.excuse {
                    world.resource_mut::<Notice>().complain(problem);
                }
                None
            }
        }
    }

    /// A window that opened on the link's engine goes to the one that it would have had with no link.
    fn given_up(self, world: &mut World, problem: Problem) -> Option<Self> {
        world.resource_mut::<Notice>().complain(problem.clone());
        let text = if world.resource::<DeckText>().is_unsaved() { EditorText::Keep } else { EditorText::Replace };
        let start =
            Self { place: Place::Start, next: ArrivalStep::Mount, text, is_first: false, excuse: Some(problem) };
        self.is_first.then_some(start)
    }
}

fn run(world: &mut World, view: &RunView) {
    world.resource_mut::<NextState<Mode>>().into_inner().set_if_neq(Mode::Exploring);
    world.write_message(Transport::Seek(view.tick));
    world.resource_mut::<Selection>().0 = None;
    world.resource_mut::<PlaybackOptions>().speed = view.speed;
    world.resource_mut::<Settings>().follows_the_number = view.follows_the_number;
    world.resource_mut::<NextState<Tab>>().set(Tab::Closed);
    world.insert_resource(PaperBeside(view.paper));
    world.insert_resource(ClickFocus { is_on: view.focus.is_some(), point: view.focus.clone() });
    // The cut comes last. If it is a jam's, the jam must have made it first, so as to undo it when it is mended.
    world.resource_mut::<Shown>().0 = ViewFilter { cut: None, ..view.filter.clone() };
    aim(world, view);
}

fn aim(world: &mut World, view: &RunView) {
    let floor = &world.resource::<CurrentRun>().stage.plan.floor;
    let solid = view.solid.iter().filter_map(|name| floor.find(name)).collect();
    world.insert_resource(LookedAt(solid));
    world.write_message(match view.eye {
        Some(eye) => CameraRequest::Steered(eye.sensible()),
        None => CameraRequest::StartAt(view.viewpoint.clone()),
    });
    if view.follows_the_action {
        world.write_message(CameraRequest::FollowTheAction);
    }
}

/// A jam shows itself, unless the view has a camera or a panel of its own.
fn look(world: &mut World, view: &RunView) {
    let is_its_own = view.eye.is_some() || view.panel.is_some();
    if is_its_own {
        aim(world, view);
    }
    if is_its_own || view.filter.cut.is_some() {
        world.resource_mut::<Shown>().cut = view.filter.cut;
    }
    let stage = &world.resource::<CurrentRun>().stage;
    let hit = view.part.as_ref().and_then(|part| part.find(stage, world.resource::<Now>()));
    if hit.is_some() || view.panel.is_some() {
        world.resource_mut::<Selection>().0 = hit;
    }
    let is_whole = *world.resource::<Presentation>() == Presentation::Whole;
    if let Some(tab) = view.panel.or(hit.map(|_| Tab::Part)).filter(|tab| is_whole || !tab.has_files()) {
        world.resource_mut::<NextState<Tab>>().set(tab);
    }
}
