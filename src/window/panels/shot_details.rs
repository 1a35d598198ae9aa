//! One shot in the Film panel: its lens, its camera's move and its labels.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{ScrollArea, TextEdit, Ui};

use crate::film::output::frame_rate::FrameRate;
use crate::film::written::camera_moves::{Easing, Move};
use crate::film::written::scene::{Entrance, LabelSide, PartLabel, Shot};
use crate::film::written::timing::{APERTURES, DOLLY_FACTORS, EXPOSURES, FOCAL_LENGTHS, ORBIT_DEGREES};
use crate::input::ron_file::usual;
use crate::view::optics::Optics;
use crate::window::filming::draft_rehearsal::is_editing;
use crate::window::filming::scene_draft::SceneDraft;
use crate::window::modes::screening::{Playhead, Screening};
use crate::window::schedule::Mode;
use crate::window::ui::layout::Region;
use crate::window::ui::picture::{CurrentFrame, PictureResponse};
use crate::window::ui::theme::{aside, button, section};
use crate::window::ui::typing::{DocumentId, number_field};

/// What the next click on a part does to the open shot.
#[derive(Clone, Copy, PartialEq)]
enum ClickPurpose {
    Focus,
    Label,
}

#[derive(Resource, Default)]
pub struct OpenShot {
    /// Its scene, and its place there.
    shot: Option<(DocumentId, usize)>,
    awaited: Option<ClickPurpose>,
}

pub(super) fn plugin(app: &mut App) {
    let take_the_click = take_the_click.run_if(in_state(Mode::Screening)).run_if(is_editing);
    app.init_resource::<OpenShot>().add_systems(EguiPrimaryContextPass, take_the_click.in_set(Region::Pointer));
}

impl OpenShot {
    pub fn of(draft: &SceneDraft, index: usize) -> Self {
        Self { shot: Some((draft.id, index)), awaited: None }
    }

    pub fn index(&self, draft: &SceneDraft) -> Option<usize> {
        self.shot.filter(|(scene, index)| *scene == draft.id && *index < draft.shots().len()).map(|(_, index)| index)
    }

    pub fn show(&mut self, ui: &mut Ui, draft: &mut SceneDraft, index: usize) {
        if button(ui, "← All the shots", "Your changes are kept") {
            *self = Self::default();
        }
        let mut shot = draft.shots()[index].clone();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.push_id((draft.id, index), |ui| {
                section(ui, &format!("The lens of shot {}", index + 1));
                self.show_lens(ui, &mut shot);
                section(ui, "Its camera");
                show_move(ui, &mut shot);
                section(ui, "Its labels");
                self.show_labels(ui, &mut shot.labels);
            });
        });
        write_changes(draft, index, &shot);
    }

    fn ask_for_a_click(&mut self, ui: &mut Ui, text: &str, purpose: ClickPurpose) {
        let is_awaited = self.awaited == Some(purpose);
        if ui.selectable_label(is_awaited, text).clicked() {
            self.awaited = (!is_awaited).then_some(purpose);
        }
        if is_awaited {
            aside(ui, "Click it in the shot's picture.");
        }
    }

    fn show_lens(&mut self, ui: &mut Ui, shot: &mut Shot) {
        const SOFT: f64 = 2.8;
        optional(ui, "Focal length, mm", &mut shot.lens.millimetres, Optics::default().millimetres, FOCAL_LENGTHS);
        optional(ui, "Aperture, f/", &mut shot.lens.aperture, SOFT, APERTURES);
        optional(ui, "Exposure, stops", &mut shot.exposure, 0.0, EXPOSURES);
        ui.horizontal_wrapped(|ui| {
            self.ask_for_a_click(ui, "Focus on a part", ClickPurpose::Focus);
            shot.lens.focus.take_if(|part| button(ui, &format!("× {part}"), "Focus on what the camera is aimed at"));
        });
    }

    fn show_labels(&mut self, ui: &mut Ui, labels: &mut Vec<PartLabel>) {
        labels.retain_mut(|label| {
            aside(ui, format!("{}, cage {}", label.part, label.cage));
            let row = ui.horizontal(|ui| {
                ui.radio_value(&mut label.side, LabelSide::Left, "left");
                ui.radio_value(&mut label.side, LabelSide::Right, "right");
                let is_removed = button(ui, "Remove", "This label");
                ui.add(TextEdit::singleline(&mut label.text).desired_width(f32::INFINITY));
                is_removed
            });
            !row.inner
        });
        ui.horizontal_wrapped(|ui| self.ask_for_a_click(ui, "Label a part", ClickPurpose::Label));
    }
}

/// A number that may be left out. It is `first` when it is put in.
fn optional(ui: &mut Ui, name: &str, value: &mut Option<f64>, first: f64, range: RangeInclusive<f64>) {
    ui.horizontal(|ui| {
        let mut is_given = value.is_some();
        ui.checkbox(&mut is_given, name);
        *value = is_given.then(|| value.unwrap_or(first));
        if let Some(value) = value {
            ui.add(number_field(value).range(range).clamp_existing_to_range(false).speed(0.05).max_decimals(2));
        }
    });
}

fn show_move(ui: &mut Ui, shot: &mut Shot) {
    let mut orbit = Some(shot.camera.orbit()).filter(|degrees| *degrees != 0.0);
    let mut dolly = Some(shot.camera.dolly()).filter(|factor| *factor != 1.0);
    let before = (orbit, dolly);
    optional(ui, "Orbit, degrees", &mut orbit, 20.0, ORBIT_DEGREES);
    optional(ui, "Dolly, times as far", &mut dolly, 0.7, DOLLY_FACTORS);
    shot.camera = match (orbit, dolly) {
        same if same == before => shot.camera,
        (Some(degrees), Some(factor)) => Move::OrbitAndDolly(degrees, factor),
        (Some(degrees), None) => Move::Orbit(degrees),
        (None, Some(factor)) => Move::Dolly(factor),
        (None, None) => Move::Hold,
    };
    let easings = [
        (Easing::Gentle, "gentle"),
        (Easing::Even, "even"),
        (Easing::In, "from rest"),
        (Easing::Out, "to rest"),
        (Easing::InOut, "both"),
    ];
    ui.horizontal_wrapped(|ui| {
        for (easing, name) in easings {
            ui.radio_value(&mut shot.easing, easing, name);
        }
    });
    let entrances = [
        (Entrance::Cut, "cut in"),
        (Entrance::Fade, "fade in"),
        (Entrance::Dissolve, "dissolve in"),
        (Entrance::Glide, "glide in"),
    ];
    ui.horizontal_wrapped(|ui| {
        let present = if shot.glides() { Entrance::Glide } else { shot.enter };
        for (entrance, name) in entrances {
            if ui.radio(present == entrance, name).clicked() && present != entrance {
                shot.enter = entrance;
                shot.glide = None;
            }
        }
    });
    if shot.glides() {
        optional(ui, "Glide, seconds", &mut shot.glide, 3.0, 0.1..=600.0);
    }
}

/// Only the fields that differ are written, so that the rest of the shot's text stays as it was.
fn write_changes(draft: &mut SceneDraft, index: usize, shot: &Shot) {
    fn write<T: Default + PartialEq + serde::Serialize>(
        draft: &mut SceneDraft,
        (index, field): (usize, &'static str),
        [old, new]: [&T; 2],
    ) {
        if old != new {
            draft.set(index, field, Some(new).filter(|new| !usual(*new)));
        }
    }
    let old = draft.shots()[index].clone();
    write(draft, (index, "lens"), [&old.lens, &shot.lens]);
    write(draft, (index, "exposure"), [&old.exposure, &shot.exposure]);
    write(draft, (index, "camera"), [&old.camera, &shot.camera]);
    write(draft, (index, "easing"), [&old.easing, &shot.easing]);
    write(draft, (index, "glide"), [&old.glide, &shot.glide]);
    write(draft, (index, "enter"), [&old.enter, &shot.enter]);
    write(draft, (index, "labels"), [&old.labels, &shot.labels]);
}

fn take_the_click(
    (picture, frame): (Res<PictureResponse>, Res<CurrentFrame>),
    playhead: Res<Playhead>,
    mut script: ResMut<Screening>,
    mut draft: ResMut<SceneDraft>,
    mut open: ResMut<OpenShot>,
) {
    let Some((pixel, purpose)) = picture.clicked_pixel().zip(open.awaited) else { return };
    let Some(index) = open.index(&draft) else { return };
    let Some(engine) = frame.drawings.iter().position(|drawing| drawing.lens.viewport.contains(pixel)) else { return };
    let lens = frame.drawings[engine].lens;
    let instants = script.instants(playhead.seconds, lens.viewport.size, FrameRate::whole(30));
    let Some(instant) = instants.get(engine) else { return };
    let run = &script.runs[instant.run];
    let Some(hit) = run.pick(&instant.pair, &lens, pixel) else { return };
    let body = &run.stage.model.bodies[hit.body];
    let part = body.noun(&run.stage.plan);
    let cage = body.first_number() + hit.cage;
    let mut shot = draft.shots()[index].clone();
    match purpose {
        ClickPurpose::Focus => shot.lens.focus = Some(format!("{part}, cage {cage}")),
        ClickPurpose::Label => {
            let side = if pixel.x < lens.subject.middle().x { LabelSide::Left } else { LabelSide::Right };
            shot.labels.push(PartLabel { text: part.clone(), part, cage, reading: None, side });
        }
    }
    write_changes(&mut draft, index, &shot);
    open.awaited = None;
}
