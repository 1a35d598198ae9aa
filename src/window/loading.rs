//! Saying that a scene is being set up, since building its engines holds the window for a few seconds.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use super::layout::{Region, Room};
use super::theme::heading;
use crate::input::Source;

/// egui spends the first pass in measuring a new area, and the next is on the screen a frame later.
const PASSES: u8 = 3;

/// The scene that is to be shown next.
#[derive(Resource, Default)]
pub struct Loading(Option<(Source, u8)>);

impl Loading {
    pub fn begin(&mut self, scene: Source) {
        self.0 = Some((scene, 0));
    }

    /// The scene, once the user has been told of the wait.
    pub fn take_if_announced(&mut self) -> Option<Source> {
        self.0.take_if(|(_, passes)| *passes >= PASSES).map(|(scene, _)| scene)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Loading>().add_systems(EguiPrimaryContextPass, announce.in_set(Region::Dialogs));
}

fn announce(mut room: ResMut<Room>, mut loading: ResMut<Loading>) {
    let Some((_, passes)) = &mut loading.0 else { return };
    let context = room.context();
    egui::Area::new("loading".into()).anchor(egui::Align2::CENTER_CENTER, [0.0; 2]).fade_in(false).show(
        &context,
        |ui| {
            egui::Frame::window(ui.style()).inner_margin(18.0).show(ui, |ui| heading(ui, "Building the engine…"));
        },
    );
    *passes += 1;
    context.request_repaint();
}
