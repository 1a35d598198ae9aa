//! Focusing the window's camera on a part that has been clicked.

use bevy::prelude::*;

use crate::film::written::scene::ShotLens;
use crate::view::camera::Lens;
use crate::view::optics::Optics;
use crate::view::stage::{Hit, Stage};
use crate::window::engine::run::RunChanged;
use crate::window::schedule::Step;

const APERTURE: f64 = 2.8;

#[derive(Resource, Clone, Copy, Default)]
pub struct ClickFocus {
    /// Whether a click focuses on a part, in place of asking about it.
    pub is_on: bool,
    pub hit: Option<Hit>,
}

impl ClickFocus {
    pub fn applied(self, lens: Lens) -> Lens {
        let focused = |hit: Hit| Optics { aperture: APERTURE, focus: Some(lens.depth_of(hit.point)), ..lens.optics };
        Lens { optics: self.hit.map_or(lens.optics, focused), ..lens }
    }

    /// As a shot would say it.
    pub fn written(self, stage: &Stage) -> ShotLens {
        let Some(hit) = self.hit else { return ShotLens::default() };
        let body = &stage.model.bodies[hit.body];
        let name = format!("{}, cage {}", body.noun(&stage.plan), body.first_number() + hit.cage);
        ShotLens { focus: Some(name), aperture: Some(APERTURE), ..default() }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ClickFocus>().add_systems(Update, forget_the_old_part.in_set(Step::Respond));
}

fn forget_the_old_part(mut changes: MessageReader<RunChanged>, mut focus: ResMut<ClickFocus>) {
    if changes.read().filter(|change| **change == RunChanged::Machine).count() > 0 {
        focus.hit = None;
    }
}
