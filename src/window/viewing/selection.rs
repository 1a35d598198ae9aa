//! The part that has been clicked, and which parts are shown or lit.

use bevy::prelude::*;

use super::orbit_camera::CameraControl;
use crate::view::filter::ViewFilter;
use crate::view::stage::Hit;
use crate::view::stage::selected::lit_with;
use crate::window::engine::playback::Now;
use crate::window::engine::run::{CurrentRun, RunChanged};
use crate::window::schedule::{Mode, Step};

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
    app.add_systems(Update, light.in_set(Step::Follow).run_if(in_state(Mode::Exploring)));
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

pub fn light(run: Res<CurrentRun>, now: Res<Now>, selection: Res<Selection>, mut shown: ResMut<Shown>) {
    let lit = selection.map(|hit| lit_with(hit, &run.stage, &now.after)).unwrap_or_default();
    shown.reborrow().map_unchanged(|shown| &mut shown.paint).set_if_neq(lit);
}
