//! Screenshots, and making or changing a scene.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Button, Key, Modifiers, Slider, Ui};

use super::shot_list::ShotList;
use crate::view::Backdrop;
use crate::window::documents::opening::Intent;
use crate::window::filming::draft_rehearsal::{AfterRehearsal, is_editing};
use crate::window::filming::recording::BackgroundRecording;
use crate::window::filming::recording_form::RecordingForm;
use crate::window::filming::scene_draft::SaveScene;
use crate::window::filming::screenshot::{SCREENSHOT_SIDES, ScreenshotForm};
use crate::window::schedule::Step;
use crate::window::ui::dialogs::{AskForFile, DialogPurpose};
use crate::window::ui::layout::{Region, SidePanel};
use crate::window::ui::picture::{PictureFormat, PictureShape};
use crate::window::ui::theme::{ALARM, aside, button, clicked_along, command, heading, section};
use crate::window::ui::typing::number_field;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(super::shot_details::plugin);
    app.add_systems(EguiPrimaryContextPass, show_film.in_set(Region::Side).run_if(is_editing));
    app.add_systems(Update, is_editing.pipe(shape_the_picture).in_set(Step::Save));
}

fn shape_the_picture(In(is_editing): In<bool>, form: Res<RecordingForm>, mut shape: ResMut<PictureShape>) {
    shape.set_if_neq(if is_editing { form.shape() } else { PictureShape(None) });
}

#[derive(SystemParam)]
struct ScreenshotControls<'w> {
    form: ResMut<'w, ScreenshotForm>,
    format: Res<'w, PictureFormat>,
}

impl ScreenshotControls<'_> {
    /// Returns whether one is to be saved.
    fn show(&mut self, ui: &mut Ui) -> bool {
        let row = ui.horizontal(|ui| {
            let is_asked = button(ui, "Save a screenshot…", "As a PNG, at the size given here");
            let mut size = self.form.size.unwrap_or(self.format.pixels);
            let mut side = |ui: &mut Ui, axis: usize| {
                ui.add(number_field(&mut size[axis]).range(SCREENSHOT_SIDES).clamp_existing_to_range(false)).changed()
            };
            let is_wider = side(ui, 0);
            ui.label("×");
            if side(ui, 1) || is_wider {
                self.form.size = Some(size);
            }
            self.form.size.take_if(|_| button(ui, "Reset", "The size of the picture on the screen"));
            is_asked
        });
        ui.horizontal(|ui| {
            for backdrop in [None].into_iter().chain(Backdrop::ALL.map(Some)) {
                ui.radio_value(&mut self.form.backdrop, backdrop, backdrop.map_or("same", Backdrop::name));
            }
        });
        row.inner
    }
}

fn show_film(
    mut side: SidePanel,
    mut photography: ScreenshotControls,
    mut list: ShotList,
    recording: Option<Res<BackgroundRecording>>,
    mut form: ResMut<RecordingForm>,
    mut save: MessageWriter<SaveScene>,
    mut intents: MessageWriter<Intent>,
) {
    side.show(|ui| {
        heading(ui, "Pictures and films");
        if photography.show(ui) {
            list.ask.write(AskForFile(DialogPurpose::Screenshot));
        }
        let mark = if list.draft.is_unsaved() { " (not saved)" } else { "" };
        section(ui, &format!("Shots of {}{mark}", list.draft.source().short_name()));
        ui.horizontal_wrapped(|ui| {
            if button(ui, "New", "Start a scene with no shots") {
                intents.write(Intent::NewScene);
            }
            if button(ui, "Open…", "A scene, to change it") {
                list.ask.write(AskForFile(DialogPurpose::Open));
            }
            ui.add_enabled_ui(!list.draft.shots().is_empty(), |ui| {
                if button(ui, "Save", "Its comments, and all that you have not changed, are kept") {
                    save.write(SaveScene);
                }
                if button(ui, "Save as…", "Under another name") {
                    list.ask.write(AskForFile(DialogPurpose::SaveScene));
                }
            });
        });
        ui.horizontal_wrapped(|ui| {
            list.show_adding(ui);
            ui.add_enabled_ui(!list.draft.shots().is_empty(), |ui| {
                let may_record = recording.is_none() && !cfg!(target_family = "wasm");
                if button(ui, "Preview", "Play it here") {
                    list.rehearsal.wish = Some(AfterRehearsal::Preview);
                }
                if may_record && button(ui, "Record…", "End the name with .mp4, .webm, .mov or .gif") {
                    list.rehearsal.wish = Some(AfterRehearsal::Record);
                }
            });
        });
        if let Some(recording) = &recording {
            ui.horizontal(|ui| {
                button(ui, "Stop", "An older film of that name is left as it was").then(|| recording.stop());
                ui.add(egui::ProgressBar::new(recording.part_done()).text("Recording…"));
            });
        }
        ui.horizontal(|ui| {
            show_history(ui, &mut list);
            ui.separator();
            form.show_guides(ui);
        });
        show_scrubber(ui, &mut list);
        if !cfg!(target_family = "wasm") && !list.draft.shots().is_empty() {
            ui.collapsing("Size, quality and length", |ui| form.show(ui, list.playhead.seconds));
        }
        // It comes and goes below the shots, so that a caption does not move as it is typed.
        let problem = list.rehearsal.problems.as_ref().map(|problems| problems.0[0].brief());
        egui::Panel::bottom("scene's problem").resizable(false).show_animated_inside(ui, problem.is_some(), |ui| {
            ui.colored_label(ALARM, problem.unwrap_or_default());
        });
        list.show(ui);
    });
}

fn show_history(ui: &mut Ui, list: &mut ShotList) {
    let [may_undo, may_redo] = list.draft.has_history();
    // A field that is being typed in has its own undoing.
    let pressed = |ui: &mut Ui, modifiers| {
        !ui.ctx().text_edit_focused() && ui.input_mut(|input| input.consume_key(modifiers, Key::Z))
    };
    let redoes = pressed(ui, Modifiers::COMMAND | Modifiers::SHIFT);
    let undoes = pressed(ui, Modifiers::COMMAND);
    if ui.add_enabled(may_undo, Button::new("Undo")).on_hover_text(command(ui.ctx(), Key::Z)).clicked() || undoes {
        list.draft.undo(false);
    }
    if ui.add_enabled(may_redo, Button::new("Redo")).clicked() || redoes {
        list.draft.undo(true);
    }
}

fn show_scrubber(ui: &mut Ui, list: &mut ShotList) {
    if list.draft.shots().is_empty() {
        return aside(ui, "Find a view and a moment, choose a speed, and add it as a shot. Or open a scene.");
    }
    let length = list.script().map_or(0.0, |script| script.seconds());
    let mut seconds = list.playhead.seconds;
    ui.spacing_mut().slider_width = ui.available_width() - 110.0;
    let text = format!("{seconds:.1} of {length:.1} s");
    let slider = ui.add(
        Slider::new(&mut seconds, 0.0..=length).show_value(false).clamping(egui::SliderClamping::Edits).text(text),
    );
    let scrubbed = clicked_along(ui, &slider).map(|along| along * length).or(slider.changed().then_some(seconds));
    list.rehearsal.wish = scrubbed.map(AfterRehearsal::Scrub).or(list.rehearsal.wish);
}
