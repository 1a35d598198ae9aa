//! Going to a place. An engine's takes several frames: it is mounted, altered and run, and then looked at.

use bevy::prelude::*;

use super::place::{EngineView, PartAddress, Place};
use crate::deck::holes::code;
use crate::film::rehearsing::script::StagedRun;
use crate::input::{Problem, Problems, nearest, printable};
use crate::journal::seeking::timeline::Timeline;
use crate::mechanism::event::GearAt;
use crate::plan::StackId;
use crate::view::filter::Portion;
use crate::view::stage::{Hit, NamedPart};
use crate::window::documents::deck_text::DeckText;
use crate::window::documents::loading::Loading;
use crate::window::documents::settings::Settings;
use crate::window::engine::faults::{HandPunched, Repunch};
use crate::window::engine::playback::{Now, Playback, PlaybackOptions, Transport};
use crate::window::engine::run::{Building, CurrentRun, Mount, RunChanged};
use crate::window::modes::theatre::race::TypedSum;
use crate::window::presentation::Presentation;
use crate::window::schedule::{Busy, Mode, Step, Tab};
use crate::window::ui::notice::Notice;
use crate::window::viewing::orbit_camera::CameraRequest;
use crate::window::viewing::selection::{Selection, Shown};

/// What is to be done next.
#[derive(Clone, Copy)]
enum ArrivalStep {
    Mount,
    Punch,
    Run,
    CameraRequest,
}

#[derive(Resource, Default)]
pub struct Arrival(Option<(Place, ArrivalStep)>);

impl Arrival {
    pub fn set_out(&mut self, place: Place) {
        self.0 = Some((place, ArrivalStep::Mount));
    }

    pub fn is_under_way(&self) -> bool {
        self.0.is_some()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Arrival>();
    app.add_systems(Update, go_on.in_set(Step::Prepare).run_if(|arrival: Res<Arrival>| arrival.is_under_way()));
}

fn go_on(world: &mut World) {
    let Some((place, leg)) = world.resource_mut::<Arrival>().0.take() else { return };
    world.resource_mut::<Busy>().0 = true;
    let view = match place {
        Place::Start => EngineView::welcome().into(),
        Place::Engine(view) => view,
        Place::Home => return world.resource_mut::<NextState<Mode>>().set(Mode::Home),
        Place::Scene(source, cue) => return world.resource_mut::<Loading>().begin(source, cue),
        Place::Theatre(sum) => {
            world.insert_resource(sum.as_deref().map_or(TypedSum::preset(0), TypedSum::of));
            return world.resource_mut::<NextState<Mode>>().set(Mode::Theatre);
        }
    };
    let next = match leg {
        ArrivalStep::Mount => mount(world, &view).map(|()| Some(ArrivalStep::Punch)),
        _ if world.resource::<Building>().is_busy() => Ok(Some(leg)),
        // The mounting has failed, and has said why.
        _ if world.resource::<CurrentRun>().job != view.job => Ok(None),
        ArrivalStep::Punch => punch(world, &view).map(|()| Some(ArrivalStep::Run)),
        ArrivalStep::Run => run(world, &view).map(|()| Some(ArrivalStep::CameraRequest)),
        // A run may never end, and the user may have stopped it or gone elsewhere meanwhile.
        ArrivalStep::CameraRequest if *world.resource::<State<Mode>>() != Mode::Exploring => Ok(None),
        ArrivalStep::CameraRequest if world.resource::<Playback>().is_seeking() => Ok(Some(ArrivalStep::CameraRequest)),
        ArrivalStep::CameraRequest => look(world, &view).map(|()| None),
    };
    match next {
        Ok(next) => world.resource_mut::<Arrival>().0 = next.map(|leg| (Place::Engine(view), leg)),
        Err(problems) => world.resource_mut::<Notice>().complain(problems),
    }
}

fn misfit(what: &str, name: &str) -> Problem {
    Problem::new(format!("the link asks for {what} `{}`, and this engine has none", printable(name, 60)))
}

fn mount(world: &mut World, view: &EngineView) -> Result<(), Problems> {
    let run = world.resource::<CurrentRun>();
    let is_untouched = run.timeline.hands().is_empty() && world.resource::<HandPunched>().0.is_empty();
    if run.job == view.job && is_untouched && run.timeline.tick() == 0 {
        world.resource_mut::<Building>().cancel();
        world.resource_mut::<NextState<Mode>>().into_inner().set_if_neq(Mode::Exploring);
        return Ok(());
    }
    // A deck that cannot be mounted must not take the editor's place.
    view.job.mount()?;
    if Place::Engine(view.clone().into()).replaces(world.resource(), &run.job) {
        world.insert_resource(DeckText::of(&view.job));
    }
    world.write_message(Mount::from(view.job.clone()));
    Ok(())
}

fn punch(world: &mut World, view: &EngineView) -> Result<(), Problems> {
    let punched = world.resource::<CurrentRun>().timeline.engine().deck().punched.clone();
    for &(card, hole) in &view.holes {
        let has_place =
            |(chain, _): &(_, usize)| hole.file < code::files(*chain, punched.figures) && hole.row < code::ROWS;
        punched
            .find(card)
            .filter(has_place)
            .ok_or_else(|| misfit("a hole at", &format!("{},{},{}", card.0 + 1, hole.file, hole.row)))?;
        world.write_message(Repunch(card, hole));
    }
    Ok(())
}

fn run(world: &mut World, view: &EngineView) -> Result<(), Problems> {
    let StagedRun { timeline, stage, .. } = &mut world.resource_mut::<CurrentRun>().into_inner().0;
    let floor = &stage.plan.floor;
    let mut hands = Vec::new();
    for turn in &view.turns {
        let has_wheel =
            |&stack: &StackId| floor.stacks[stack].has_figures() && floor.stacks[stack].cages.contains(&turn.cage);
        let stack = floor.find(&turn.axis).filter(has_wheel).ok_or_else(|| misfit("a wheel of", &turn.axis))?;
        hands.push((turn.tick, GearAt { stack, cage: turn.cage }, turn.sense));
    }
    if let Some(name) = view.filter.isolate.iter().find(|name| stage.names().part_or_assembly(name).is_empty()) {
        return Err(misfit("an assembly", name).hint(nearest(name, stage.names().all())).into());
    }
    stage.viewpoint(&view.view, None).ok_or_else(|| misfit("a viewpoint", &view.view))?;
    if !hands.is_empty() {
        // It may have been scouted already, with no hand on it.
        *timeline = Timeline::new(timeline.mounted.clone());
        timeline.repeat_hands(&hands);
        world.write_message(RunChanged::Wheel);
    }
    world.write_message(Transport::Seek(view.tick));
    world.resource_mut::<Selection>().0 = None;
    world.resource_mut::<PlaybackOptions>().speed = view.speed;
    world.resource_mut::<Settings>().follows_the_number = view.follows_the_number;
    world.resource_mut::<NextState<Tab>>().set(Tab::Closed);
    aim(world, view);
    Ok(())
}

fn aim(world: &mut World, view: &EngineView) {
    world.resource_mut::<Shown>().0.clone_from(&view.filter);
    world.write_message(
        view.eye.map_or(CameraRequest::StartAt(view.view.clone()), |eye| CameraRequest::Steered(eye.sensible())),
    );
}

fn look(world: &mut World, view: &EngineView) -> Result<(), Problems> {
    // A jam takes the camera to itself, which is as it should be unless the link has one of its own.
    if view.eye.is_some() {
        aim(world, view);
    }
    let is_whole = *world.resource::<Presentation>() == Presentation::Whole;
    if let Some(tab) = view.panel.filter(|tab| is_whole || !tab.has_files()) {
        world.resource_mut::<NextState<Tab>>().set(tab);
    }
    if let Some(part) = &view.part {
        let hit =
            find(world.resource::<CurrentRun>(), world.resource(), part).ok_or_else(|| misfit("a part", &part.noun))?;
        world.resource_mut::<Selection>().0 = Some(hit);
        if view.panel.is_none() {
            world.resource_mut::<NextState<Tab>>().set(Tab::Part);
        }
    }
    Ok(())
}

fn find(run: &StagedRun, now: &Now, address: &PartAddress) -> Option<Hit> {
    let stage = &run.stage;
    let cage = address.cage;
    let named = stage.names().part(&address.noun).get(address.nth)?;
    let body = Some(&stage.model.bodies[named.body]).filter(|body| body.copies().contains(&cage))?;
    let piece = address.piece.filter(|&piece| piece < stage.model.shapes[body.shape].pieces.len());
    let hit = stage.hit_on(now, NamedPart { portion: piece.map_or(named.portion, Portion::Piece), ..*named });
    Some(Hit {
        cage,
        point: hit.point + glam::DVec3::Y * (cage - hit.cage) as f64 * stage.model.cage_size.pitch,
        ..hit
    })
}
