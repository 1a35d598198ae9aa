//! Screenshots, and making a scene from the views that the user finds.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use egui::{DragValue, TextEdit, Ui};

use crate::film::moments::Moment;
use crate::film::scene::{Entrance, Shot};
use crate::view::camera::CameraPose;
use crate::window::dialogs::{AskForFile, DialogPurpose};
use crate::window::layout::{SidePanel, add_panel};
use crate::window::modes::Screen;
use crate::window::notice::Notice;
use crate::window::orbit_camera::{CameraControl, OrbitCamera};
use crate::window::playback::{Now, PlaybackOptions, SPEEDS};
use crate::window::run::CurrentRun;
use crate::window::scene_draft::{BackgroundRecording, SceneDraft};
use crate::window::schedule::Tab;
use crate::window::selection::Shown;
use crate::window::theme::{aside, button, heading, section};

const SHOT_SECONDS: f64 = 5.0;

pub(super) fn plugin(app: &mut App) {
    add_panel(app, Tab::Film, show_film);
}

/// All that a shot takes from the window.
#[derive(SystemParam)]
struct PresentView<'w> {
    run: Res<'w, CurrentRun>,
    now: Res<'w, Now>,
    options: Res<'w, PlaybackOptions>,
    camera: Res<'w, OrbitCamera>,
    control: Res<'w, CameraControl>,
    shown: Res<'w, Shown>,
}

impl PresentView<'_> {
    fn shot(&self) -> Shot {
        let speed = SPEEDS[self.options.speed].min(10_000.0);
        let tidy = |number: f64| (number * 100.0).round() / 100.0;
        let CameraPose { target, bearing, tilt, distance } = **self.camera;
        let eye =
            CameraPose { target: target.map(tidy), bearing: tidy(bearing), tilt: tidy(tilt), distance: tidy(distance) };
        Shot {
            seconds: Some(SHOT_SECONDS),
            enter: Entrance::Glide,
            view: self.control.viewpoint.clone(),
            eye: self.control.viewpoint.is_none().then_some(eye),
            isolate: self.shown.isolate.clone(),
            rest: self.shown.rest,
            cut: self.shown.cut,
            linkage: self.shown.linkage,
            visitor: self.shown.visitor,
            explode: tidy(self.shown.explode),
            tint: self.shown.tint,
            from: vec![Moment::Start, Moment::Ticks(self.now.time.round() as u64)],
            to: vec![Moment::Ticks((SHOT_SECONDS * speed / self.run.stage.plan.timing.unit_seconds).ceil() as u64)],
            ..Shot::default()
        }
    }
}

fn show_film(
    mut side: SidePanel,
    mut commands: Commands,
    view: PresentView,
    mut draft: ResMut<SceneDraft>,
    recording: Option<Res<BackgroundRecording>>,
    mut ask: MessageWriter<AskForFile>,
    mut notice: ResMut<Notice>,
) {
    side.scroll(|ui| {
        heading(ui, "Pictures and films");
        if button(ui, "Save a screenshot…", "The picture as it is now, as a PNG") {
            ask.write(AskForFile(DialogPurpose::Screenshot));
        }
        section(ui, "Your scene");
        aside(ui, "Find a view and a moment, choose a speed, and add it as a shot.");
        if button(ui, "Add this view as a shot", "Five seconds from this tick, at the present speed") {
            draft.shots.push(view.shot());
        }
        edit_shots(ui, &mut draft.shots);
        let mut script = || draft.script(&view.run.job).map_err(|problems| notice.complain(problems)).ok();
        if draft.shots.is_empty() {
            ui.disable();
        }
        ui.horizontal(|ui| {
            if let Some(script) = button(ui, "Preview", "Play it here").then(&mut script).flatten() {
                commands.queue(Screen(script));
            }
            if button(ui, "Save scene…", "As RON, which you can edit and record later") {
                ask.write(AskForFile(DialogPurpose::SaveScene));
            }
            if recording.is_some() {
                aside(ui, "Recording…");
            } else if button(ui, "Record…", "End the name with .mp4, .webm or .gif") && script().is_some() {
                ask.write(AskForFile(DialogPurpose::Record));
            }
        });
    });
}

fn edit_shots(ui: &mut Ui, shots: &mut Vec<Shot>) {
    let mut number = 0;
    shots.retain_mut(|shot| {
        number += 1;
        let removed = ui.horizontal(|ui| {
            ui.label(format!("{number}."));
            ui.add(DragValue::new(shot.seconds.get_or_insert(SHOT_SECONDS)).range(0.5..=600.0).speed(0.1).suffix(" s"));
            ui.add(
                TextEdit::singleline(&mut shot.caption).hint_text("caption").desired_width(ui.available_width() - 44.0),
            );
            button(ui, "×", "Remove this shot")
        });
        !removed.inner
    });
}
