//! A timing chart of the cycles round about the present one.

use bevy::prelude::*;
use egui::epaint::TextShape;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, ScrollArea, Sense, Stroke, TextEdit, Ui};

use crate::journal::documents::notation::chart::{
    COLUMN, CORNER, ChartMark, INK, PAPER, ROW, TEXT_SIZE, TextWay, TimingChart, key, top_of,
};
use crate::journal::documents::notation::motions::Notation;
use crate::mechanism::Inspect;
use crate::window::engine::notation::{MOST_CYCLES, ShownNotation};
use crate::window::engine::playback::{Now, Transport};
use crate::window::schedule::Tab;
use crate::window::ui::dialogs::{AskForFile, DialogPurpose};
use crate::window::ui::layout::{SidePanel, add_panel};
use crate::window::ui::theme::{aside, button, heading};
use crate::window::ui::typing::number_field;

const PRESENT: Color32 = Color32::from_rgba_premultiplied(70, 48, 4, 70);
/// In a panel that is lower or narrower than so many times the head or the margin, those scroll with the rest.
const ROOM_TO_HOLD: f32 = 1.7;

pub(super) fn plugin(app: &mut App) {
    add_panel(app, Tab::Timing, show_timing);
}

fn show_timing(
    mut side: SidePanel,
    now: Res<Now>,
    mut shown: ResMut<ShownNotation>,
    mut transport: MessageWriter<Transport>,
    mut ask: MessageWriter<AskForFile>,
) {
    let has_files = side.has_files();
    side.show_wide(640.0, |ui| {
        heading(ui, "Timing");
        ui.horizontal_wrapped(|ui| {
            ui.add(number_field(&mut shown.wanted.cycles).range(1..=MOST_CYCLES).suffix(" cycles"));
            ui.add(
                TextEdit::singleline(&mut shown.wanted.words).hint_text("Only these: tail, cam").desired_width(170.0),
            );
            if has_files && button(ui, "Save the chart…", "As SVG") {
                ask.write(AskForFile(DialogPurpose::SaveNotation));
            }
        });
        if shown.notation.columns.is_empty() {
            return aside(ui, "No part of that name moves in these cycles.");
        }
        let row = shown.notation.rows.iter().position(|row| row.tick == now.after.status().tick);
        if let Some(tick) = show_chart(ui, &shown.notation, &shown.chart, row, now.is_changed()) {
            transport.write(Transport::Seek(tick));
        }
    });
}

/// Returns the tick that is clicked, if one is. If it `follows`, the present row is scrolled into sight.
fn show_chart(ui: &mut Ui, notation: &Notation, chart: &TimingChart, row: Option<usize>, follows: bool) -> Option<u64> {
    let area = ScrollArea::both().auto_shrink(false).animated(false);
    let scrolled = area.show_viewport(ui, |ui, seen| {
        let (whole, response) = ui.allocate_exact_size(egui::vec2(chart.size.x, chart.size.y), Sense::click());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Timing chart"));
        let corner = egui::vec2(CORNER.x, CORNER.y);
        let has_room = |seen: f32, own: f32| f32::from(seen > ROOM_TO_HOLD * own);
        let is_held = egui::vec2(has_room(seen.width(), corner.x), has_room(seen.height(), corner.y));
        let held = whole.min + seen.min.to_vec2() * is_held;
        let painter = ui.painter();
        paint(painter, &chart.body, whole);
        paint(painter, &chart.margin, whole.with_min_x(held.x).with_max_x(held.x + corner.x));
        if let Some(top) = row.map(|row| whole.top() + top_of(row)) {
            painter.rect_filled(Rect::from_x_y_ranges(whole.x_range(), top..=top + ROW), 0.0, PRESENT);
            if follows {
                let left = whole.left() + seen.left();
                ui.scroll_to_rect(
                    Rect::from_x_y_ranges(left..=left + 1.0, top - corner.y * is_held.y..=top + ROW),
                    None,
                );
            }
        }
        let painter = ui.painter();
        paint(painter, &chart.head, whole.with_min_y(held.y).with_max_y(held.y + corner.y));
        paint(painter, &key(), Rect::from_min_size(held, corner));

        let pointer = response.hover_pos().or(response.interact_pointer_pos())?;
        let place = (pointer - whole.min - corner) / egui::vec2(COLUMN, ROW);
        let is_clicked = response.clicked() && pointer.y > held.y + corner.y;
        if let Some(column) = notation.columns.get(place.x as usize).filter(|_| pointer.x > held.x + corner.x) {
            response.on_hover_text_at_pointer(&column.name);
        }
        notation.rows.get(place.y as usize).filter(|_| is_clicked).map(|row| row.tick)
    });
    scrolled.inner
}

fn paint(painter: &Painter, marks: &[ChartMark], sheet: Rect) {
    let rgb = |[red, green, blue]: [u8; 3]| Color32::from_rgb(red, green, blue);
    let place = |at: &Vec2| -> Pos2 { sheet.min + egui::vec2(at.x, at.y) };
    let in_sight = painter.clip_rect().expand2(egui::vec2(CORNER.x, CORNER.y));
    let font = FontId::proportional(TEXT_SIZE);
    painter.rect_filled(sheet, 0.0, rgb(PAPER));
    for mark in marks {
        match mark {
            ChartMark::Line(points, kind) => {
                painter.line(points.iter().map(place).collect(), Stroke::new(kind.width(), rgb(kind.colour())));
            }
            ChartMark::Text(at, ..) if !in_sight.contains(place(at)) => {}
            ChartMark::Text(at, text, TextWay::Upward) => {
                let galley = painter.layout_no_wrap(text.clone(), font.clone(), rgb(INK));
                let foot = place(at) - egui::vec2(galley.size().y / 2.0, 0.0);
                painter.add(TextShape::new(foot, galley, rgb(INK)).with_angle(-std::f32::consts::FRAC_PI_2));
            }
            ChartMark::Text(at, text, way) => {
                let anchor = if *way == TextWay::Leftward { Align2::RIGHT_CENTER } else { Align2::LEFT_CENTER };
                painter.text(place(at), anchor, text, font.clone(), rgb(INK));
            }
        }
    }
}
