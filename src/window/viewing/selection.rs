//! The part that has been clicked, and which parts are shown or lit.

use bevy::prelude::*;

use super::orbit_camera::{CameraControl, CameraRequest};
use crate::journal::explaining::causes;
use crate::mechanism::Inspect;
use crate::plan::Role;
use crate::view::camera::CameraPose;
use crate::view::filter::{Portion, ViewFilter};
use crate::view::stage::Hit;
use crate::window::engine::playback::{Now, RunEnded};
use crate::window::engine::run::{CurrentRun, RunChanged};
use crate::window::schedule::{Mode, Step, Tab};

#[derive(Resource, Default, Deref, DerefMut)]
pub struct Selection(pub Option<Hit>);

/// What is isolated, cut away, pulled apart and lit.
#[derive(Resource, Clone, PartialEq, Deref, DerefMut)]
pub struct Shown(pub ViewFilter);

/// Opens the Part panel, ready for a name to be typed.
#[derive(Message)]
pub struct FindPart;

pub(super) fn plugin(app: &mut App) {
    app.add_message::<FindPart>();
    app.init_resource::<Selection>().insert_resource(Shown(ViewFilter { tint: true, ..default() }));
    app.add_systems(Update, (forget_the_old_parts, make_room_for_the_visitor).in_set(Step::Respond));
    app.add_systems(Update, (show_the_end, light).chain().in_set(Step::Follow).run_if(in_state(Mode::Exploring)));
}

fn forget_the_old_parts(
    mut changes: MessageReader<RunChanged>,
    mut selection: ResMut<Selection>,
    mut shown: ResMut<Shown>,
) {
    if changes.read().filter(|change| **change == RunChanged::Machine).count() > 0 {
        selection.0 = None;
        shown.cut = None;
        shown.isolate.clear();
    }
}

fn make_room_for_the_visitor(shown: Res<Shown>, mut camera: ResMut<CameraControl>) {
    camera.reborrow().map_unchanged(|camera| &mut camera.has_visitor).set_if_neq(shown.visitor);
}

/// Flies to the parts that bind, or opens the paper.
fn show_the_end(
    mut ends: MessageReader<RunEnded>,
    (run, now): (Res<CurrentRun>, Res<Now>),
    mut selection: ResMut<Selection>,
    mut shown: ResMut<Shown>,
    mut look: MessageWriter<CameraRequest>,
    (tab, mut next_tab): (Res<State<Tab>>, ResMut<NextState<Tab>>),
) {
    if ends.read().count() == 0 {
        return;
    }
    let stage = &run.stage;
    let plan = &run.stage.plan;
    let binding = now.after.status().binding.first();
    match binding.and_then(|at| Some((stage.find(Role::Gear(at.stack), at.cage)?, at))) {
        Some((body, at)) => {
            let point = stage.middle(body, at.cage);
            let is_in_a_row = plan.is_in_store(at.stack) || plan.mill.is_none();
            let bearing = if is_in_a_row { 80.0 } else { plan.floor.stacks[at.stack].at.to_angle().to_degrees() };
            look.write(CameraRequest::From(CameraPose { target: point.into(), bearing, tilt: 30.0, distance: 24.0 }));
            shown.cut = Some((0, at.cage));
            selection.0 = Some(Hit { body, cage: at.cage, piece: None, point });
            next_tab.set(Tab::Part);
        }
        None if *tab == Tab::Closed => next_tab.set(Tab::Paper),
        None => {}
    }
}

/// Lights the chosen part and whatever is working it, or the parts that bind.
fn light(run: Res<CurrentRun>, now: Res<Now>, selection: Res<Selection>, mut shown: ResMut<Shown>) {
    let stage = &run.stage;
    let now = &now.after;
    let bodies = &stage.model.bodies;
    let role = |hit: &Hit| bodies[hit.body].role;
    let causes =
        selection.iter().flat_map(|hit| causes::chain(&stage.plan, now, role(hit), bodies[hit.body].cage(hit.cage)));
    let binding = now.status().binding.iter().map(|at| (Role::Gear(at.stack), at.cage));
    // A part is lit with its rods and cranks.
    let whole = |(role, cage): (Role, usize)| {
        let own = stage
            .model
            .bodies
            .of_role(role)
            .filter(move |body| body.member.is_none() || !matches!(role, Role::Gear(_) | Role::Barrel(_)));
        own.filter_map(move |body| Some((body.id, body.copy_in(cage)?)))
    };
    let found = causes.chain(binding).flat_map(whole);
    let mut lit = ViewFilter::default();
    for (body, copy) in found {
        lit.light(body, copy, Portion::Whole);
    }
    if let Some(hit) = selection.filter(|hit| !role(hit).is_plate()) {
        if hit.piece.is_some() {
            lit.paint.remove(&hit.body);
        }
        lit.light(hit.body, hit.cage, hit.portion());
    }
    shown.reborrow().map_unchanged(|shown| &mut shown.paint).set_if_neq(lit.paint);
}
