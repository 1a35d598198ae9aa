//! The Film panel's shots, each with its picture.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use egui::{Button, Color32, Rect, ScrollArea, Sense, TextEdit, Ui, WidgetInfo, WidgetType, pos2, vec2};

use super::shot_details::OpenShot;
use crate::film::rehearsing::script::Script;
use crate::film::written::camera_moves::Move;
use crate::film::written::moments::Moment;
use crate::film::written::scene::{Entrance, Shot};
use crate::plan::Plan;
use crate::window::engine::playback::SPEEDS;
use crate::window::filming::draft_rehearsal::{AfterRehearsal, DraftRehearsal};
use crate::window::filming::scene_draft::{SceneDraft, ScenesStandAlone, ShotAim};
use crate::window::filming::thumbnails::Thumbnails;
use crate::window::link::present_engine::PresentEngine;
use crate::window::modes::screening::{Playhead, Screening};
use crate::window::schedule::Mode;
use crate::window::ui::dialogs::{AskForFile, DialogPurpose};
use crate::window::ui::theme::{CHOSEN, GOLD, IVORY, WELL, button};
use crate::window::ui::typing::number_field;
use crate::window::viewing::focus::FocusPoint;
use crate::window::viewing::paper_beside::PaperKind;
use crate::window::viewing::run_view::RunView;

const SHOT_SECONDS: f64 = 5.0;
const PICTURE: egui::Vec2 = vec2(112.0, 63.0);

/// A shot of what the window shows.
fn shot_of(view: RunView, plan: &Plan) -> Shot {
    let RunView {
        tick,
        eye,
        viewpoint,
        follows_the_action,
        focus,
        part,
        filter,
        follows_the_number,
        solid,
        paper,
        speed,
        panel: _,
    } = view;
    let ticks_a_second = SPEEDS[speed].min(10_000.0) / plan.timing.unit_seconds;
    let follow = follows_the_number && filter.allows_following();
    Shot {
        seconds: Some(SHOT_SECONDS),
        enter: Entrance::Glide,
        view: eye.is_none().then_some(viewpoint),
        eye,
        camera: if follows_the_action { Move::Follow } else { Move::Hold },
        lens: focus.map(FocusPoint::written).unwrap_or_default(),
        isolate: filter.isolate,
        rest: filter.rest,
        cut: filter.cut,
        linkage: filter.linkage,
        visitor: filter.visitor,
        explode: filter.explode,
        tint: filter.tint,
        origins: filter.origins,
        follow,
        solid: if follow { solid } else { Vec::new() },
        select: part,
        working: paper == Some(PaperKind::Working) && !plan.workings.is_empty(),
        table: paper == Some(PaperKind::Table) && plan.mill.is_some(),
        from: vec![Moment::Start, Moment::Ticks(tick)],
        to: vec![Moment::Ticks((SHOT_SECONDS * ticks_a_second).ceil() as u64)],
        ..Shot::default()
    }
}

#[derive(SystemParam)]
pub struct ShotList<'w> {
    pub draft: ResMut<'w, SceneDraft>,
    pub rehearsal: ResMut<'w, DraftRehearsal>,
    pub playhead: ResMut<'w, Playhead>,
    pub ask: MessageWriter<'w, AskForFile>,
    screening: Option<Res<'w, Screening>>,
    thumbnails: ResMut<'w, Thumbnails>,
    mode: Res<'w, State<Mode>>,
    engine: PresentEngine<'w>,
    stands_alone: Res<'w, ScenesStandAlone>,
    open: ResMut<'w, OpenShot>,
}

impl ShotList<'_> {
    /// The scene as it was last rehearsed.
    pub fn script(&self) -> Option<&Script> {
        self.screening.as_deref().filter(|own| own.is_draft).map(|own| &own.script)
    }

    pub fn show_adding(&mut self, ui: &mut Ui) {
        let add = ui.add_enabled(*self.mode == Mode::Exploring, Button::new("Add this view as a shot"));
        let add = add.on_hover_text("Five seconds from this tick, at the present speed");
        if add.on_disabled_hover_text("Go back to the engine to find a view").clicked() {
            let shot = shot_of(self.engine.view_for_a_shot(), &self.engine.run.stage.plan);
            self.draft.add(shot, &self.engine.run, *self.stands_alone);
        }
    }

    /// The camera that the user has chosen.
    fn aim(&self) -> Option<ShotAim> {
        match self.mode.get() {
            Mode::Exploring => {
                let RunView { eye, viewpoint, .. } = self.engine.view_for_a_shot();
                Some(eye.map_or(ShotAim::Viewpoint(viewpoint), ShotAim::Eye))
            }
            _ => Some(ShotAim::Eye(self.playhead.camera.0?.rounded())),
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        if let Some(index) = self.open.index(&self.draft) {
            return self.open.show(ui, &mut self.draft, index);
        }
        let line = ui.spacing().interact_size.y.max(22.0);
        let height = (3.0 * line + 2.0 * ui.spacing().item_spacing.y).max(PICTURE.y) + 8.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, height, self.draft.shots().len(), |ui, shots| {
            for index in shots {
                let Some(shot) = self.draft.shots().get(index).cloned() else { break };
                ui.push_id((self.draft.id, index), |ui| {
                    ui.horizontal_top(|ui| {
                        ui.set_height(height);
                        self.show_picture(ui, index);
                        ui.vertical(|ui| self.show_controls(ui, index, shot));
                    });
                });
            }
        });
    }

    fn show_picture(&mut self, ui: &mut Ui, index: usize) {
        let (response, painter) = ui.allocate_painter(PICTURE, Sense::click());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("See shot {}", index + 1)));
        painter.rect_filled(response.rect, 0.0, WELL);
        if let Some(texture) = self.thumbnails.get(ui.ctx(), index) {
            painter.image(texture, response.rect, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
        }
        let is_shown = *self.mode == Mode::Screening
            && self.script().is_some_and(|script| script.shot_at(self.playhead.seconds) == index);
        painter.rect_stroke(
            response.rect,
            0.0,
            if is_shown { (3.0, GOLD) } else { (1.0, CHOSEN) },
            egui::StrokeKind::Inside,
        );
        let number = Rect::from_min_size(response.rect.min, vec2(24.0, 18.0));
        painter.rect_filled(number, 0.0, CHOSEN);
        painter.text(number.center(), egui::Align2::CENTER_CENTER, index + 1, egui::FontId::proportional(12.0), IVORY);
        if response.on_hover_text("See it large").clicked() {
            self.rehearsal.wish = Some(AfterRehearsal::See(index));
        }
    }

    fn show_controls(&mut self, ui: &mut Ui, index: usize, mut shot: Shot) {
        ui.horizontal(|ui| {
            let rehearsed = self.script().and_then(|script| Some(script.shots.get(index)?.seconds));
            let mut seconds = shot.seconds.or(rehearsed).unwrap_or(SHOT_SECONDS);
            let length = number_field(&mut seconds).range(0.5..=600.0).clamp_existing_to_range(false).speed(0.1);
            if ui.add(length.max_decimals(1).suffix(" s")).changed() {
                self.draft.set_seconds(index, Some(seconds));
            }
            let last = self.draft.shots().len() - 1;
            for (sign, way, first) in
                [("↑", "earlier", index.checked_sub(1)), ("↓", "later", (index < last).then_some(index))]
            {
                let moving = ui.add_enabled(first.is_some(), Button::new(sign));
                moving
                    .widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("Shot {} {way}", index + 1)));
                if moving.on_hover_text(format!("Show it {way}")).clicked() {
                    self.draft.change(|text| text.swap(first?));
                }
            }
            if button(ui, "×", "Remove this shot") {
                self.draft.change(|text| text.remove(index));
            }
            if button(ui, "More", "Its lens, its camera's move and its labels") {
                *self.open = OpenShot::of(&self.draft, index);
                self.rehearsal.wish = Some(AfterRehearsal::See(index));
            }
        });
        if ui.add(TextEdit::singleline(&mut shot.caption).hint_text("caption").desired_width(f32::INFINITY)).changed() {
            self.draft.set(index, "caption", Some(&shot.caption).filter(|caption| !caption.is_empty()));
        }
        ui.horizontal(|ui| {
            let aiming = ui.add_enabled(self.aim().is_some(), Button::new("Aim this shot here"));
            let aiming = aiming
                .on_hover_text("Use the present camera for this shot")
                .on_disabled_hover_text("Drag the picture first");
            if let Some(aim) = self.aim().filter(|_| aiming.clicked()) {
                self.draft.aim(index, aim);
                self.playhead.camera = default();
            }
            match &shot.voice {
                Some(file) if button(ui, "No voice", &format!("It has {}", file.display())) => {
                    self.draft.set(index, "voice", None::<&String>)
                }
                None if !cfg!(target_family = "wasm")
                    && button(ui, "Voice…", "A sound file. The shot then lasts as long as it does") =>
                {
                    self.ask.write(AskForFile(DialogPurpose::Voice(index)));
                }
                _ => {}
            }
        });
    }
}
