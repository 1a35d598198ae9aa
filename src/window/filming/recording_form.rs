//! What the Film panel is to record: how large, how well, and from when to when.

use bevy::prelude::*;
use egui::Ui;

use super::scene_draft::SceneDraft;
use crate::film::output::picture_file::SIDES;
use crate::view::Quality;
use crate::window::schedule::Step;
use crate::window::ui::picture::PictureShape;
use crate::window::ui::theme::button;
use crate::window::ui::typing::{DocumentId, number_field};

#[derive(Resource, Clone)]
pub struct RecordingForm {
    pub size: [u32; 2],
    /// Without one, that of the window.
    pub quality: Option<Quality>,
    /// The in and out points, in seconds, and the scene that they were set on.
    points: [Option<f64>; 2],
    scene: DocumentId,
    /// Whether the picture takes the film's shape.
    is_guided: bool,
}

impl Default for RecordingForm {
    fn default() -> Self {
        Self { size: [1280, 720], quality: None, points: [None; 2], scene: default(), is_guided: false }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<RecordingForm>();
    app.add_systems(Update, forget_points.in_set(Step::Save));
}

fn forget_points(draft: Res<SceneDraft>, mut form: ResMut<RecordingForm>) {
    if form.scene != draft.id {
        *form = RecordingForm { points: [None; 2], scene: draft.id, ..*form };
    }
}

impl RecordingForm {
    /// Of a film with so many frames in all, those between the points.
    #[cfg(not(target_family = "wasm"))]
    pub fn frames(
        &self,
        all: u64,
        fps: crate::film::output::frame_rate::FrameRate,
    ) -> Result<std::ops::Range<u64>, crate::Problem> {
        let [first, end] = self.points.map(|point| point.map(|seconds| (seconds * fps.per_second()).round() as u64));
        let frames = first.unwrap_or(0)..end.unwrap_or(all).min(all);
        if frames.is_empty() {
            return Err(crate::Problem::new("there is nothing between the in point and the out point")
                .hint("set them again, under “Size, quality and length”"));
        }
        Ok(frames)
    }

    /// That which the picture is to have while the panel is open.
    pub fn shape(&self) -> PictureShape {
        PictureShape(self.is_guided.then_some(self.size))
    }

    pub fn show_guides(&mut self, ui: &mut Ui) {
        for (name, size) in [("16:9", [1280, 720]), ("9:16", [720, 1280])] {
            let has_shape = self.size[0] * size[1] == self.size[1] * size[0];
            let is_shown = self.is_guided && has_shape;
            let guide = ui.selectable_label(is_shown, name).on_hover_text("Give the picture, and the film, this shape");
            if guide.clicked() {
                self.is_guided = !is_shown;
                self.size = if has_shape { self.size } else { size };
            }
        }
    }

    /// `now` is the second of the film that is in the picture.
    pub fn show(&mut self, ui: &mut Ui, now: f64) {
        ui.horizontal(|ui| {
            ui.add(number_field(&mut self.size[0]).range(SIDES));
            ui.label("×");
            ui.add(number_field(&mut self.size[1]).range(SIDES));
            ui.checkbox(&mut self.is_guided, "Show this shape");
        });
        ui.horizontal(|ui| {
            for quality in [None].into_iter().chain(Quality::ALL.map(Some)) {
                ui.radio_value(&mut self.quality, quality, quality.map_or("as here", Quality::name));
            }
        });
        ui.horizontal(|ui| {
            for (point, name) in self.points.iter_mut().zip(["In", "Out"]) {
                match *point {
                    None => *point = button(ui, &format!("{name} here"), "At the slider's moment").then_some(now),
                    Some(seconds) if button(ui, &format!("× {name} at {seconds:.1} s"), "Forget it") => *point = None,
                    Some(_) => {}
                }
            }
        });
    }
}
