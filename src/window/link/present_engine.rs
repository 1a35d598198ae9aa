//! The engine that is being explored and how it is seen, gathered for a link or a shot.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::place::{EngineView, HandTurn, PartAddress};
use crate::film::rehearsing::script::StagedRun;
use crate::mechanism::event::GearAt;
use crate::view::filter::ViewFilter;
use crate::view::stage::Hit;
use crate::window::documents::settings::Settings;
use crate::window::engine::faults::HandPunched;
use crate::window::engine::playback::{Playback, PlaybackOptions};
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Tab;
use crate::window::viewing::orbit_camera::{CameraControl, OrbitCamera};
use crate::window::viewing::selection::{Selection, Shown};

#[derive(SystemParam)]
pub struct PresentEngine<'w> {
    pub run: Res<'w, CurrentRun>,
    pub playback: Res<'w, Playback>,
    options: Res<'w, PlaybackOptions>,
    punched: Res<'w, HandPunched>,
    pub camera: Res<'w, OrbitCamera>,
    pub control: Res<'w, CameraControl>,
    selection: Res<'w, Selection>,
    shown: Res<'w, Shown>,
    settings: Res<'w, Settings>,
    tab: Res<'w, State<Tab>>,
}

impl PresentEngine<'_> {
    pub fn view(&self) -> EngineView {
        let StagedRun { job, timeline, stage, .. } = &self.run.0;
        let tick = self.playback.destination();
        let tab = *self.tab.get();
        let is_at_end = tick > 0 && timeline.end().is_some_and(|end| tick >= end);
        let turn = |&(tick, at, sense): &(u64, GearAt, _)| HandTurn {
            tick,
            axis: stage.plan.floor.stacks[at.stack].name.clone(),
            cage: at.cage,
            sense,
        };
        let explode = (self.shown.explode * 1000.0).round() / 1000.0;
        EngineView {
            job: job.clone(),
            plan: (!job.machine.is_built_in()).then(|| stage.plan.text.clone()),
            holes: self.punched.0.clone(),
            turns: timeline.hands().iter().map(turn).collect(),
            tick: if is_at_end { u64::MAX } else { tick },
            eye: self.control.viewpoint.is_none().then(|| self.camera.rounded()),
            view: self.control.viewpoint.clone().unwrap_or("engine".into()),
            part: self.selection.map(|hit| self.address(hit)),
            filter: ViewFilter { paint: default(), explode, ..self.shown.0.clone() },
            follows_the_number: self.settings.follows_the_number,
            speed: self.options.speed,
            panel: (tab != Tab::Closed || is_at_end || self.selection.is_some()).then_some(tab),
        }
    }

    fn address(&self, Hit { body, cage, piece, .. }: Hit) -> PartAddress {
        let stage = &self.run.stage;
        let noun = stage.model.bodies[body].noun(&stage.plan);
        let nth = stage.names().part(&noun).iter().position(|part| part.body == body).unwrap_or(0);
        PartAddress { nth, noun, cage, piece }
    }
}
