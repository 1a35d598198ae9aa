//! The user's camera.

use std::sync::{Arc, Weak};

use bevy::prelude::*;
use glam::DVec2;

use crate::geometry::Model;
use crate::view::camera::{CameraPose, Lens};
use crate::view::ease;
use crate::view::filter::ViewFilter;
use crate::view::stage::Stage;
use crate::view::viewpoints::Viewpoint;
use crate::window::engine::playback::Now;
use crate::window::engine::run::{CurrentRun, RunChanged};
use crate::window::presentation::ReducedMotion;
use crate::window::schedule::{Busy, FrameTime, Mode, Step};
use crate::window::ui::picture::PictureFormat;

const FLIGHT_SECONDS: f64 = 1.1;
const FOLLOWING_DISTANCE: f64 = 48.0;

/// What the user asks of the camera.
#[derive(Message, Clone)]
pub enum CameraRequest {
    /// Flies to a viewpoint or an assembly.
    At(String),
    /// Is there at once.
    StartAt(String),
    /// Flies to a place.
    From(CameraPose),
    /// Is moved by hand.
    Steered(CameraPose),
    /// Flies to frame all of several assemblies or parts.
    Round(Vec<String>),
    FollowTheAction,
}

impl CameraRequest {
    /// What has just been isolated is framed.
    pub fn for_a_change(before: &ViewFilter, after: &ViewFilter) -> Option<Self> {
        match &after.isolate[..] {
            _ if after.isolate == before.isolate => None,
            [] => None,
            [only] => Some(Self::At(only.clone())),
            several => Some(Self::Round(several.into())),
        }
    }
}

/// Where the camera is. It changes only when the camera moves.
#[derive(Resource, Clone, Copy, PartialEq, Deref)]
pub struct OrbitCamera(CameraPose);

impl OrbitCamera {
    pub fn lens(self, format: PictureFormat) -> Lens {
        Lens { subject: format.subject(), ..Lens::filling(self.0, format.size()) }
    }
}

/// What moves it.
#[derive(Resource, Default)]
pub struct CameraControl {
    /// The named viewpoint that it is at or bound for, which is framed afresh if the window changes.
    pub viewpoint: Option<String>,
    pub walking: bool,
    pub following: bool,
    /// Whether the visitor is shown, and so is to be kept whole in the picture.
    pub has_visitor: bool,
    /// The axes at work, which take the whole engine's place as the subject.
    work: Option<Viewpoint>,
    flight: Option<Flight>,
}

impl CameraControl {
    pub fn frames_the_work(&self) -> bool {
        self.work.is_some() && self.viewpoint.as_deref() == Some("engine")
    }

    /// If the camera was left on the whole engine, it flies to frame this instead.
    pub fn frame_the_work(&mut self, work: Option<Viewpoint>, from: OrbitCamera) {
        if self.work != work && self.viewpoint.as_deref() == Some("engine") {
            self.flight = Some(Flight { from: from.0, to: from.0, part: 0.0 });
        }
        self.work = work;
    }
}

struct Flight {
    from: CameraPose,
    to: CameraPose,
    part: f64,
}

/// All that decides where the camera stands for a named viewpoint, on one model.
#[derive(PartialEq)]
struct WantedView {
    name: String,
    work: Option<Viewpoint>,
    has_visitor: bool,
    size: DVec2,
}

impl WantedView {
    fn of(control: &CameraControl, format: PictureFormat) -> Option<Self> {
        let name = control.viewpoint.clone()?;
        let work = control.work.clone().filter(|_| control.frames_the_work());
        Some(Self { name, work, has_visitor: control.has_visitor, size: format.subject().size })
    }

    fn pose(&self, stage: &Stage) -> Option<CameraPose> {
        if let Some(work) = &self.work {
            // A shot of the work keeps the camera's own numbers.
            return Some(work.eye(self.size).sensible().rounded());
        }
        let view = stage.viewpoint(&self.name, None)?;
        let visitor = if self.has_visitor { stage.visitor_in(&self.name, &view) } else { Vec::new() };
        Some(view.eye_with(&visitor, self.size, default()).sensible())
    }
}

/// Framing a viewpoint goes through every body, so the answer is kept from frame to frame.
#[derive(Default)]
pub struct KeptFraming {
    model: Weak<Model>,
    wanted: Option<WantedView>,
    pose: Option<CameraPose>,
}

impl KeptFraming {
    fn update(&mut self, wanted: Option<WantedView>, stage: &Stage) {
        let model = Arc::downgrade(&stage.model);
        if wanted != self.wanted || !model.ptr_eq(&self.model) {
            let pose = wanted.as_ref().and_then(|wanted| wanted.pose(stage));
            *self = Self { model, wanted, pose };
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_message::<CameraRequest>();
    app.insert_resource(OrbitCamera(CameraPose { target: [0.0; 3], bearing: 90.0, tilt: 10.0, distance: 300.0 }));
    app.insert_resource(CameraControl { viewpoint: Some("engine".into()), ..default() });
    app.add_systems(Update, (look_at_a_new_machine, obey).chain().in_set(Step::Respond));
    app.add_systems(Update, fly.in_set(Step::Follow).run_if(in_state(Mode::Exploring)));
}

fn look_at_a_new_machine(mut changes: MessageReader<RunChanged>, mut look: MessageWriter<CameraRequest>) {
    look.write_batch(
        changes.read().filter(|change| **change == RunChanged::Machine).map(|_| CameraRequest::At("engine".into())),
    );
}

fn obey(
    mut requests: MessageReader<CameraRequest>,
    mut camera: ResMut<OrbitCamera>,
    mut control: ResMut<CameraControl>,
    (run, format): (Res<CurrentRun>, Res<PictureFormat>),
) {
    for request in requests.read() {
        let (viewpoint, to) = match request {
            CameraRequest::At(name) => (Some(name.clone()), Some(camera.0)),
            CameraRequest::StartAt(name) => (Some(name.clone()), None),
            CameraRequest::From(pose) => (None, Some(pose.sensible().rounded())),
            CameraRequest::Round(names) => {
                let views = names.iter().filter_map(|name| run.stage.viewpoint(name, None));
                let subject: Vec<_> = views.flat_map(|view| view.subject).collect();
                if subject.is_empty() {
                    continue;
                }
                let all = Viewpoint { subject, bearing: camera.bearing, tilt: camera.tilt };
                (None, Some(all.eye(format.subject().size).sensible().rounded()))
            }
            CameraRequest::FollowTheAction => {
                control.following = true;
                continue;
            }
            CameraRequest::Steered(pose) => {
                camera.0 = *pose;
                (None, None)
            }
        };
        let flight = to.map(|to| Flight { from: camera.0, to, part: 0.0 });
        *control = CameraControl { viewpoint, flight, following: false, work: control.work.take(), ..*control };
    }
}

pub fn fly(
    mut camera: ResMut<OrbitCamera>,
    mut control: ResMut<CameraControl>,
    (run, now): (Res<CurrentRun>, Res<Now>),
    format: Res<PictureFormat>,
    (frame, is_reduced): (Res<FrameTime>, Res<ReducedMotion>),
    mut busy: ResMut<Busy>,
    mut framing: Local<KeptFraming>,
) {
    let stage = &run.stage;
    framing.update(WantedView::of(&control, *format), stage);
    let framed = framing.pose;
    let action =
        stage.action(&now.after).filter(|action| control.following && action.distance(camera.target.into()) > 0.2);
    busy.0 |= control.flight.is_some() || action.is_some();
    let pose = if let Some(flight) = &mut control.flight {
        flight.part += if **is_reduced { 1.0 } else { frame.seconds / FLIGHT_SECONDS };
        let to = framed.unwrap_or(flight.to);
        if flight.part < 1.0 { flight.from.toward(to, ease(flight.part)) } else { to }
    } else if let Some(action) = action {
        let in_store = stage.plan.floor.store.is_none() || action.x > 17.0;
        let bearing = if in_store { 90.0 } else { action.z.atan2(action.x).to_degrees() + 12.0 };
        let there = CameraPose { target: action.into(), bearing, tilt: 14.0, distance: FOLLOWING_DISTANCE };
        let nearer = camera.toward(there, 1.0 - (-1.6 * frame.seconds).exp());
        control.viewpoint = None;
        CameraPose { distance: nearer.distance.min(4.0 * FOLLOWING_DISTANCE), ..nearer }
    } else {
        framed.unwrap_or(camera.0)
    };
    control.flight.take_if(|flight| flight.part >= 1.0);
    camera.set_if_neq(OrbitCamera(pose.above(stage.model.ground)));
}
