//! The theatre's bar and panel.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Key, Label, RichText, Sense, Slider, TextEdit, Ui};

use super::race::{PRESETS, Race, RacePace, RaceView, StartRace, TypedSum};
use crate::view::camera::Area;
use crate::view::chart::{Grid, legend};
use crate::view::overlay::Overlay;
use crate::window::schedule::Mode;
use crate::window::ui::keys::PressedKeys;
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::overlay_painting::paint;
use crate::window::ui::theme::{
    self, ALARM, GOLD, aside, button, explain, heading, is_submitted, play_button, with_scroll_bar,
};

const WIDTH: f32 = 320.0;
const CHARTS_HEIGHT: f32 = 250.0;
/// In less room than this, the panel scrolls.
const LEAST_HEIGHT: f32 = 560.0;

pub(super) fn plugin(app: &mut App) {
    let controls = (show_transport.in_set(Region::BottomBar), show_panel.in_set(Region::Side));
    app.add_systems(EguiPrimaryContextPass, controls.run_if(in_state(Mode::Theatre)));
}

fn show_transport(
    mut free: ResMut<FreeArea>,
    keys: Res<PressedKeys>,
    mut race: ResMut<Race>,
    mut view: ResMut<RaceView>,
    mut pace: ResMut<RacePace>,
) {
    let mut keys = keys.to_vec();
    let is_cramped = free.is_cramped;
    let is_upright = free.is_upright;
    free.bottom_bar(|ui| {
        let Race { lanes, sum, .. } = &mut *race;
        for lane in lanes {
            let lines = if is_upright { 2 } else { 1 };
            let size = if is_cramped { 12.5 } else { 15.0 };
            ui.allocate_ui_with_layout(
                [ui.available_width(), 0.0].into(),
                egui::Layout::left_to_right(egui::Align::Min),
                |ui| {
                    ui.add_sized([92.0, 18.0], Label::new(RichText::new(lane.name).color(GOLD)));
                    theme::running_text(ui, &lane.commentary(sum, view.time), size, lines, theme::IVORY);
                },
            );
        }
        ui.horizontal(|ui| {
            if play_button(ui, race.is_playing(&view)) {
                keys.push(Key::Space);
            }
            if button(ui, "Back", "←") {
                keys.push(Key::ArrowLeft);
            }
            if button(ui, "Step", "→") {
                keys.push(Key::ArrowRight);
            }
            let speed = Slider::new(&mut pace.0, 0.15..=6.4).logarithmic(true).show_value(false);
            let mut is_wide = view.is_wide;
            if is_cramped {
                ui.toggle_value(&mut is_wide, "Whole row");
                ui.spacing_mut().slider_width = ui.available_width().min(140.0);
                ui.add(speed);
            } else {
                ui.add(speed.text("speed"));
                ui.radio_value(&mut is_wide, false, "Close up");
                ui.radio_value(&mut is_wide, true, "The whole row");
            }
            if is_wide != view.is_wide {
                *view = RaceView { is_wide, camera: default(), ..*view };
            }
        });
    });
    view.set_if_neq(keys.into_iter().fold(*view, |view, key| race.after_key(view, key)));
}

fn show_panel(
    mut free: ResMut<FreeArea>,
    mut race: ResMut<Race>,
    mut typed: ResMut<TypedSum>,
    mut view: ResMut<RaceView>,
    mut start: MessageWriter<StartRace>,
) {
    let is_cramped = free.is_cramped;
    // A finger that is drawn over the charts means to scroll.
    let sense = if is_cramped || free.is_touched { Sense::CLICK } else { Sense::CLICK | Sense::DRAG };
    let contents = |ui: &mut Ui| {
        if !is_cramped {
            introduce(ui);
        }
        if ask_for_a_sum(ui, &mut typed) {
            start.write(StartRace);
        }
        if let Some(problem) = &typed.problem {
            ui.colored_label(ALARM, problem);
        }
        if is_cramped {
            introduce(ui);
        }
        let height = (ui.available_height() - CHARTS_HEIGHT).max(30.0);
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false).show(ui, |ui| match view.chosen {
            Some((lane, hit)) => {
                let now = race.lanes[lane].at(view.time).after;
                let stage = &race.lanes[lane].run.stage;
                explain(ui, &stage.name_at(&now, hit), &stage.explanation_at(&now, hit));
            }
            None => aside(ui, "Click any part to ask about it. In the charts, each row is a wheel and time runs to the right; click to go there."),
        });
        view.set_if_neq(show_charts(ui, &race, *view, sense));
    };
    free.fixed_side(WIDTH, 0.3, |ui| {
        let height = ui.available_height().max(LEAST_HEIGHT);
        with_scroll_bar(ui, egui::ScrollArea::vertical().auto_shrink(false), |ui| {
            ui.allocate_ui([ui.available_width(), height].into(), contents);
        });
    });
}

fn introduce(ui: &mut Ui) {
    heading(ui, "The carry theatre");
    ui.label("A carry can cause another. The spiral arms must find that out cage by cage; the wires feel every 9 beforehand.");
}

/// Returns whether it is to be watched.
fn ask_for_a_sum(ui: &mut Ui, typed: &mut TypedSum) -> bool {
    let mut go = false;
    ui.horizontal(|ui| {
        let field = |ui: &mut Ui, text: &mut String, name: &str| {
            is_submitted(&ui.add(TextEdit::singleline(text).hint_text(name).desired_width(88.0)))
        };
        go |= field(ui, &mut typed.numbers[0], "first number");
        typed.subtracting ^= button(ui, if typed.subtracting { "−" } else { "+" }, "Add or subtract");
        go |= field(ui, &mut typed.numbers[1], "second number");
        go |= button(ui, "Watch", "Set the wheels to these numbers");
    });
    ui.horizontal_wrapped(|ui| {
        for preset in (0..PRESETS.len()).filter(|&preset| ui.button(PRESETS[preset].0).clicked()) {
            *typed = TypedSum::preset(preset);
            go = true;
        }
    });
    go
}

fn show_charts(ui: &mut Ui, race: &Race, view: RaceView, sense: Sense) -> RaceView {
    let (response, painter) = ui.allocate_painter(ui.available_size(), sense);
    let size = theme::point(response.rect.size().to_pos2());
    let mut overlay = Overlay::default();
    let pointer = response.hover_pos().map(|at| theme::point((at - response.rect.min).to_pos2()));
    let charts = race.lanes.each_ref().map(|lane| &lane.chart);
    let height = (size.y - 22.0) / 2.0;
    let mut hovered = None;
    for (index, lane) in race.lanes.iter().enumerate() {
        let grid = Grid::new(Area::new(0.0, index as f64 * height, size.x, height), &charts, 11.5);
        grid.draw(&mut overlay, &lane.chart, lane.name, view.time);
        hovered = pointer.and_then(|at| grid.at(at)).map(|(tick, cage)| (index, tick, cage)).or(hovered);
    }
    legend(&mut overlay, Area::new(0.0, size.y - 20.0, size.x, 20.0), 12.0);
    paint(&painter, &overlay, response.rect.min, 1.0);
    match hovered.filter(|_| response.clicked() || response.dragged()) {
        Some((_, tick, _)) => RaceView { time: tick as f64 + 1.0, aim: Some(tick as f64 + 1.0), hovered, ..view },
        None => RaceView { hovered, ..view },
    }
}
