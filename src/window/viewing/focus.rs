//! Focusing the window's camera on a part that has been clicked.

use bevy::prelude::*;
use glam::DVec3;

use crate::film::written::scene::ShotLens;
use crate::view::camera::Lens;
use crate::view::optics::Optics;
use crate::view::stage::{Hit, Stage};
use crate::window::engine::run::RunChanged;
use crate::window::schedule::Step;

const APERTURE: f64 = 2.8;

#[derive(Resource, Clone, Default)]
pub struct ClickFocus {
    /// Whether a click focuses on a part, in place of asking about it.
    pub is_on: bool,
    pub point: Option<FocusPoint>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FocusPoint {
    pub at: DVec3,
    /// As a shot would name it.
    pub part: String,
}

impl FocusPoint {
    pub fn of(hit: Hit, stage: &Stage) -> Self {
        let body = &stage.model.bodies[hit.body];
        let part = format!("{}, cage {}", body.noun(&stage.plan), body.first_number() + hit.cage);
        Self { at: (hit.point * 100.0).round() / 100.0, part }
    }

    pub fn written(self) -> ShotLens {
        ShotLens { focus: Some(self.part), aperture: Some(APERTURE), ..default() }
    }
}

impl ClickFocus {
    pub fn applied(&self, lens: Lens) -> Lens {
        let focused = |on: &FocusPoint| Optics { aperture: APERTURE, focus: Some(lens.depth_of(on.at)), ..lens.optics };
        Lens { optics: self.point.as_ref().map_or(lens.optics, focused), ..lens }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ClickFocus>().add_systems(Update, forget_the_old_part.in_set(Step::Respond));
}

fn forget_the_old_part(mut changes: MessageReader<RunChanged>, mut focus: ResMut<ClickFocus>) {
    if changes.read().filter(|change| **change == RunChanged::Machine).count() > 0 {
        focus.point = None;
    }
}
