//! Showing how a run has ended: its paper, or the parts that bind.

use bevy::prelude::*;

use super::orbit_camera::{CameraControl, CameraRequest, OrbitCamera};
use super::selection::{Selection, Shown, light};
use crate::mechanism::Inspect;
use crate::plan::Role;
use crate::view::camera::CameraPose;
use crate::view::stage::Hit;
use crate::view::viewpoints::Cages;
use crate::window::engine::playback::{Now, RunEnded};
use crate::window::engine::run::{CurrentRun, RunChanged};
use crate::window::schedule::{Mode, Step, Tab};

/// What a jam has done to the view, so that it can be undone.
struct JamView {
    hit: Hit,
    cut_before: Option<Cages>,
    camera_before: CameraRequest,
    target: [f64; 3],
}

#[derive(Resource, Default)]
struct ShownJam(Option<JamView>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ShownJam>().add_systems(Update, undo_the_jam_view.in_set(Step::Respond));
    app.add_systems(Update, show_the_end.in_set(Step::Follow).before(light).run_if(in_state(Mode::Exploring)));
}

fn show_the_end(
    mut ends: MessageReader<RunEnded>,
    (run, now): (Res<CurrentRun>, Res<Now>),
    (mut selection, mut shown): (ResMut<Selection>, ResMut<Shown>),
    (camera, control): (Res<OrbitCamera>, Res<CameraControl>),
    mut look: MessageWriter<CameraRequest>,
    (tab, mut next_tab): (Res<State<Tab>>, ResMut<NextState<Tab>>),
    mut jam: ResMut<ShownJam>,
) {
    if ends.read().count() == 0 {
        return;
    }
    let stage = &run.stage;
    let plan = &run.stage.plan;
    let binding = now.after.status().binding.first();
    let Some((body, at)) = binding.and_then(|at| Some((stage.find(Role::Gear(at.stack), at.cage)?, at))) else {
        if *tab == Tab::Closed {
            next_tab.set(Tab::Paper);
        }
        return;
    };
    let hit = Hit { body, cage: at.cage, piece: None, point: stage.middle(body, at.cage) };
    let is_in_a_row = plan.floor.is_in_store(at.stack) || plan.mill.is_none();
    let bearing = if is_in_a_row { 80.0 } else { plan.floor.stacks[at.stack].at.to_angle().to_degrees() };
    let pose = CameraPose { target: hit.point.into(), bearing, tilt: 30.0, distance: 24.0 }.rounded();
    let camera_before = control.viewpoint.clone().map_or(CameraRequest::From(**camera), CameraRequest::At);
    jam.0.get_or_insert(JamView { hit, cut_before: shown.cut, camera_before, target: pose.target });
    look.write(CameraRequest::From(pose));
    shown.cut = Some((0, at.cage));
    selection.0 = Some(hit);
    next_tab.set(Tab::Part);
}

/// Whatever the user has changed since stays as they have it.
fn undo_the_jam_view(
    mut changes: MessageReader<RunChanged>,
    mut jam: ResMut<ShownJam>,
    (mut selection, mut shown): (ResMut<Selection>, ResMut<Shown>),
    camera: Res<OrbitCamera>,
    mut look: MessageWriter<CameraRequest>,
) {
    let Some(&change) = changes.read().last() else { return };
    let Some(jam) = jam.0.take().filter(|_| change != RunChanged::Machine) else { return };
    if shown.cut == Some((0, jam.hit.cage)) {
        shown.cut = jam.cut_before;
    }
    selection.take_if(|hit| (hit.body, hit.cage) == (jam.hit.body, jam.hit.cage));
    if camera.target == jam.target {
        look.write(jam.camera_before);
    }
}
