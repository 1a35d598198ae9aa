//! The engine that is being explored and how it is seen, gathered for a link, a shot or recovery.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::place::EngineView;
use crate::film::rehearsing::script::StagedRun;
use crate::view::filter::ViewFilter;
use crate::view::stage::selected::PartAddress;
use crate::window::documents::settings::Settings;
use crate::window::engine::playback::{Playback, PlaybackOptions};
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Tab;
use crate::window::viewing::focus::ClickFocus;
use crate::window::viewing::following::LookedAt;
use crate::window::viewing::orbit_camera::{CameraControl, OrbitCamera};
use crate::window::viewing::paper_beside::PaperBeside;
use crate::window::viewing::run_view::RunView;
use crate::window::viewing::selection::{Selection, Shown};

#[derive(SystemParam)]
pub struct PresentEngine<'w> {
    pub run: Res<'w, CurrentRun>,
    playback: Res<'w, Playback>,
    options: Res<'w, PlaybackOptions>,
    camera: Res<'w, OrbitCamera>,
    control: Res<'w, CameraControl>,
    focus: Res<'w, ClickFocus>,
    looked_at: Res<'w, LookedAt>,
    selection: Res<'w, Selection>,
    shown: Res<'w, Shown>,
    paper: Res<'w, PaperBeside>,
    settings: Res<'w, Settings>,
    tab: Res<'w, State<Tab>>,
}

impl PresentEngine<'_> {
    pub fn whole(&self) -> EngineView {
        let StagedRun { job, stage, .. } = &self.run.0;
        let plan = (!job.machine.is_built_in()).then(|| stage.plan.text.clone());
        EngineView { job: job.clone(), plan, view: self.view() }
    }

    fn view(&self) -> RunView {
        let StagedRun { timeline, stage, .. } = &self.run.0;
        let tick = self.playback.destination();
        let tab = *self.tab.get();
        let is_at_end = tick > 0 && timeline.end().is_some_and(|end| tick >= end);
        let explode = (self.shown.explode * 1000.0).round() / 1000.0;
        let eye = self.control.viewpoint.is_none().then(|| self.camera.rounded());
        RunView {
            tick: if is_at_end { u64::MAX } else { tick },
            eye,
            viewpoint: self.control.viewpoint.clone().unwrap_or("engine".into()),
            follows_the_action: self.control.following,
            focus: self.focus.point.clone(),
            part: self.selection.map(|hit| PartAddress::of(hit, stage)),
            filter: ViewFilter { paint: default(), explode, ..self.shown.0.clone() },
            follows_the_number: self.settings.follows_the_number,
            solid: if eye.is_some() { self.solid() } else { Vec::new() },
            paper: self.paper.0,
            speed: self.options.speed,
            panel: (tab != Tab::Closed || is_at_end || self.selection.is_some()).then_some(tab),
        }
    }

    fn solid(&self) -> Vec<String> {
        self.looked_at.iter().map(|&stack| self.run.stage.plan.floor.stacks[stack].name.clone()).collect()
    }

    /// The same view with nothing left for a window to work out, since a scene has none.
    pub fn view_for_a_shot(&self) -> RunView {
        let view = self.view();
        let eye = view.eye.or(self.control.frames_the_work().then(|| self.camera.rounded()));
        RunView { tick: self.playback.destination(), eye, solid: self.solid(), ..view }
    }
}
