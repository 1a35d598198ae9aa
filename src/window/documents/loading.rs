//! The scene that is being rehearsed, to be shown next.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use crate::film::rehearsing::rehearsal::SharedAmend;
use crate::film::rehearsing::script::Script;
use crate::input::{Problems, Source};
use crate::platform::threads::Task;
use crate::window::engine::run::Building;
use crate::window::schedule::{Mode, Step};
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::theme::heading;

/// In a page the first slice of the work may be long, so it waits until the notice is on the screen. egui spends
/// one pass in measuring a new area, and the next is seen a frame later.
const PASSES: u8 = 3;

/// Where a scene is to be taken up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Cue {
    #[default]
    Start,
    /// Of a lesson, counted from 0.
    Step(usize),
    /// Paused there.
    Seconds(f64),
}

struct Rehearsing {
    task: Task<Result<Script, Problems>>,
    cue: Cue,
    passes: u8,
}

#[derive(Resource, Default)]
pub struct Loading(Option<Rehearsing>);

impl Loading {
    pub fn begin(&mut self, scene: Source, cue: Cue) {
        self.begin_amended(scene, cue, Arc::new(Ok));
    }

    pub fn begin_amended(&mut self, scene: Source, cue: Cue, amend: SharedAmend) {
        self.0 = Some(Rehearsing { task: Script::read_meanwhile(scene, amend), cue, passes: 0 });
    }

    pub fn is_busy(&self) -> bool {
        self.0.is_some()
    }

    pub fn cancel(&mut self) {
        self.0 = None;
    }

    pub fn take_if_ready(&mut self) -> Option<(Result<Script, Problems>, Cue)> {
        let script =
            self.0.as_mut().filter(|own| own.passes >= PASSES || !cfg!(target_family = "wasm"))?.task.poll()?;
        Some((script, self.0.take()?.cue))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Loading>().add_systems(EguiPrimaryContextPass, announce.in_set(Region::Dialogs));
    // A user who has gone elsewhere meanwhile no longer wants it.
    let cancel = |mut loading: ResMut<Loading>| loading.cancel();
    let has_moved = state_changed::<Mode>.and_eager(not(run_once));
    app.add_systems(Update, cancel.in_set(Step::Save).run_if(has_moved));
}

fn announce(mut free: ResMut<FreeArea>, mut loading: ResMut<Loading>, building: Res<Building>) {
    if !loading.is_busy() && !building.is_busy() {
        return;
    }
    let area = egui::Area::new("loading".into()).anchor(egui::Align2::CENTER_CENTER, [0.0; 2]).fade_in(false);
    area.interactable(false).show(&free.context(), |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        egui::Frame::window(ui.style()).inner_margin(18.0).show(ui, |ui| heading(ui, "Building the engine…"));
    });
    if let Some(Rehearsing { passes, .. }) = &mut loading.0 {
        *passes = passes.saturating_add(1);
    }
}
