//! The bar along the bottom: play, step, speed, the crank and the timeline.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Align, Align2, FontId, Label, Layout, RichText, Sense, Slider, Stroke, Ui, pos2, vec2};

use crate::journal::duration;
use crate::journal::explaining::narration;
use crate::journal::seeking::timeline::{StepUnit, Timeline};
use crate::mechanism::Inspect;
use crate::mechanism::snapshot::Snapshot;
use crate::plan::Plan;
use crate::plan::drive::TICKS_A_TURN;
use crate::window::engine::play_button::PlayPressed;
use crate::window::engine::playback::{Now, Playback, PlaybackOptions, SPEEDS, Transport};
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Mode;
use crate::window::ui::crank;
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::theme::{
    ALARM, CHOSEN, DIM, GOLD, IVORY, WELL, aside, button, clicked_along, menu, play_button, running_text,
};

const UNITS: [(StepUnit, &str, &str); 4] = [
    (StepUnit::Tick, "tick", "One unit of time: a wheel moves one tooth"),
    (StepUnit::Cycle, "cycle", "One row of studs on a barrel"),
    (StepUnit::Card, "card", "One card"),
    (StepUnit::Operation, "operation", "One line of Lovelace's table"),
];
/// A Difference Engine comes to rest after each row, as the other does after each card.
const UNITS_WITHOUT_CARDS: [(StepUnit, &str, &str); 3] =
    [UNITS[0], (StepUnit::Cycle, "cycle", "One step of the cams"), (StepUnit::Card, "row", "One row of the table")];

/// Ticks a second above which a sentence for each cannot be read.
const READING_PACE: f64 = 4.5;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show_transport.in_set(Region::BottomBar).run_if(in_state(Mode::Exploring)));
}

fn show_transport(
    mut free: ResMut<FreeArea>,
    (run, now): (Res<CurrentRun>, Res<Now>),
    playback: Res<Playback>,
    mut options: ResMut<PlaybackOptions>,
    mut transport: MessageWriter<Transport>,
    mut play: MessageWriter<PlayPressed>,
) {
    let is_cramped = free.is_cramped;
    let is_upright = free.is_upright;
    free.bottom_bar(|ui| {
        let commentary = commentary(&run.timeline, &now.after, playback.pace(&run.timeline, &options));
        let ink =
            if now.after.status().outcome.as_ref().is_some_and(|outcome| !outcome.is_done()) { ALARM } else { IVORY };
        if is_cramped {
            running_text(ui, &commentary, 13.0, if is_upright { 2 } else { 1 }, ink)
        } else {
            show_commentary(ui, &run.timeline, &now.after, RichText::new(commentary).color(ink))
        }
        show_timeline(ui, &run.timeline, now.time, &mut transport);
        ui.horizontal(|ui| {
            if play_button(ui, playback.is_playing()) {
                play.write(PlayPressed);
            }
            if button(ui, "Back", "Step back (←)") {
                transport.write(Transport::StepBack(options.unit));
            }
            if button(ui, "Step", "Step on (→)") {
                transport.write(Transport::StepOn(options.unit));
            }
            if is_cramped {
                choose_options(ui, &mut options, &run.stage.plan)
            } else {
                edit_options(ui, &mut options, &run.stage.plan)
            }
            if is_upright && is_cramped {
                return;
            }
            let turned =
                crank::show(ui, 1.44 * ui.spacing().interact_size.y.min(26.0), now.time / f64::from(TICKS_A_TURN));
            transport.write_batch(turned.map(|turns| Transport::Crank(turns * f64::from(TICKS_A_TURN))));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let engine = run.timeline.engine();
                let seconds = if options.by_hand { engine.load().hand_seconds } else { engine.seconds() };
                let text = format!("{} · cycle {} · tick {}", duration(seconds), engine.cycles(), engine.ticks());
                ui.add(Label::new(text).truncate())
                    .on_hover_text("The engine's own clock: how long the metal would have taken");
            });
        });
    });
}

fn pace_in_words(speed: usize) -> String {
    match SPEEDS[speed] {
        speed if speed.is_infinite() => "full speed".into(),
        1.0 => "real pace".into(),
        speed if speed < 1.0 => format!("1/{} pace", 1.0 / speed),
        speed => format!("{speed}× pace"),
    }
}

fn units(plan: &Plan) -> &'static [(StepUnit, &'static str, &'static str)] {
    if plan.mill.is_some() { &UNITS } else { &UNITS_WITHOUT_CARDS }
}

/// From menus, where there is no room to lay them out.
fn choose_options(ui: &mut Ui, options: &mut PlaybackOptions, plan: &Plan) {
    let units = units(plan);
    ui.menu_button(units[(options.unit as usize).min(units.len() - 1)].1, |ui| {
        for &(unit, name, _) in units {
            ui.selectable_value(&mut options.unit, unit, name);
        }
    });
    menu(ui, &pace_in_words(options.speed), |ui| {
        for speed in 0..SPEEDS.len() {
            ui.selectable_value(&mut options.speed, speed, pace_in_words(speed));
        }
    });
}

fn edit_options(ui: &mut Ui, options: &mut PlaybackOptions, plan: &Plan) {
    for &(unit, name, tip) in units(plan) {
        ui.selectable_value(&mut options.unit, unit, name).on_hover_text(tip);
    }
    ui.separator();
    let fastest = SPEEDS.len() - 1;
    let slider =
        ui.add(Slider::new(&mut options.speed, 0..=fastest).show_value(false)).on_hover_text("Speed (− and +)");
    options.speed = clicked_along(ui, &slider).map_or(options.speed, |along| (along * fastest as f64).round() as usize);
    ui.add_sized([76.0, 20.0], Label::new(pace_in_words(options.speed)));
}

/// What the engine is doing, at a `pace` in ticks a second.
pub fn commentary(timeline: &Timeline, now: &Snapshot, pace: f64) -> String {
    let plan = timeline.plan();
    if now.status().outcome.as_ref().is_some_and(|outcome| !outcome.is_done()) {
        return narration::sentence(plan, now);
    }
    if plan.mill.is_none() && timeline.is_finished() {
        return "The table is finished.".into();
    }
    let sentence = (pace < READING_PACE).then(|| narration::sentence(plan, now));
    narration::purpose(plan, now).map(str::to_owned).into_iter().chain(sentence).collect::<Vec<_>>().join("  ")
}

fn show_commentary(ui: &mut Ui, timeline: &Timeline, now: &Snapshot, text: RichText) {
    let engine = timeline.engine();
    ui.horizontal(|ui| {
        if let Some(card) = engine.card().or(engine.next_card()).filter(|_| now.status().outcome.is_none()) {
            let text = engine.deck().text(card).split(" .").next().unwrap_or_default();
            ui.label(RichText::new(crate::input::printable(text, 22)).monospace().color(GOLD))
                .on_hover_text("The card");
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(line) = timeline.log().paper(8).lines().next_back() {
                ui.label(RichText::new(crate::input::printable(line, 40)).monospace().color(IVORY))
                    .on_hover_text("The last line printed");
                aside(ui, "printed");
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(text).truncate()));
        });
    });
}

/// The run as far as it is known, marked with its operations, and wherever a wheel is turned by hand.
fn show_timeline(ui: &mut Ui, timeline: &Timeline, time: f64, transport: &mut MessageWriter<Transport>) {
    let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), 22.0), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Slider, true, "timeline"));
    let bar = response.rect.shrink2(vec2(4.0, 2.0));
    let length = timeline.furthest().max(1) as f64;
    let x = |tick: f64| bar.left() + bar.width() * (tick / length) as f32;
    painter.rect_filled(bar, 3.0, WELL);
    painter.rect_filled(bar.with_max_x(x(time)), 3.0, CHOSEN.gamma_multiply(0.7));
    let rows = timeline.log().known_rows();
    let mut free = f32::MIN;
    for (index, row) in rows.iter().enumerate() {
        let from = x(row.tick as f64);
        let to = rows.get(index + 1).map_or(bar.right(), |next| x(next.tick as f64));
        if from > free {
            painter.vline(from, bar.y_range(), Stroke::new(1.0_f32, DIM.gamma_multiply(0.5)));
            free = from + 3.0;
        }
        if to - from > 20.0 {
            painter.text(
                pos2(from + 3.0, bar.center().y),
                Align2::LEFT_CENTER,
                row.label(),
                FontId::proportional(11.0),
                DIM,
            );
        }
    }
    for turn in &timeline.mounted.turns {
        let tip = pos2(x(turn.tick as f64), bar.center().y);
        let corners = vec![tip, pos2(tip.x - 5.0, response.rect.top()), pos2(tip.x + 5.0, response.rect.top())];
        painter.add(egui::Shape::convex_polygon(corners, ALARM, Stroke::NONE));
    }
    painter.vline(x(time), response.rect.y_range(), Stroke::new(3.0_f32, GOLD));
    let tick_at =
        |at: egui::Pos2| (f64::from(((at.x - bar.left()) / bar.width()).clamp(0.0, 1.0)) * length).round() as u64;
    if let Some(pointer) = response.interact_pointer_pos() {
        transport.write(Transport::Seek(tick_at(pointer)));
    }
    if let Some(tick) = response.hover_pos().map(tick_at) {
        let row = rows[..rows.partition_point(|row| row.tick <= tick)].last();
        let about = row.map(|row| format!(" · operation {}: {}  {}", row.label(), row.operands(), row.statement));
        response.on_hover_text_at_pointer(format!("tick {tick}{}", about.unwrap_or_default()));
    }
}
