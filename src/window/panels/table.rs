//! Lovelace's table, as far as the engine has come.

use bevy::prelude::*;
use egui::{Align2, FontId, ScrollArea, Sense, vec2};

use crate::input::printable;
use crate::journal::documents::table::TableFormat;
use crate::journal::ledger::Row;
use crate::journal::value::Value;
use crate::window::engine::playback::Transport;
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Tab;
use crate::window::ui::dialogs::{AskForFile, DialogPurpose};
use crate::window::ui::layout::{SidePanel, add_panel};
use crate::window::ui::theme::{CHOSEN, DIM, GOLD, IVORY, aside, button, heading};

const ROW: f32 = 38.0;

pub(super) fn plugin(app: &mut App) {
    add_panel(app, Tab::Table, show_table);
}

fn show_table(
    mut side: SidePanel,
    run: Res<CurrentRun>,
    mut transport: MessageWriter<Transport>,
    mut ask: MessageWriter<AskForFile>,
) {
    let has_files = side.has_files();
    side.show(|ui| {
        heading(ui, "Lovelace's table");
        transport.write_batch(super::answer::show(ui, &run));
        if run.stage.plan.mill.is_none() {
            return aside(ui, "A Difference Engine has no operations to list. Its own table is under Paper.");
        }
        let rows: Vec<&Row> = run.timeline.rows().collect();
        aside(
            ui,
            if rows.is_empty() {
                "A row appears here as each operation is done."
            } else {
                "The raised figure counts the values that a column has held. Click a row to go there."
            },
        );
        if has_files && !rows.is_empty() {
            let formats = [
                (TableFormat::Svg, "Save as SVG…", "In the layout of Lovelace's own table"),
                (TableFormat::Csv, "Save as CSV…", "With every figure"),
            ];
            ui.horizontal(|ui| {
                let chosen = formats.into_iter().filter(|(_, text, tip)| button(ui, text, tip));
                ask.write_batch(chosen.map(|(format, ..)| AskForFile(DialogPurpose::SaveTable(format))));
            });
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true).show_rows(ui, ROW, rows.len(), |ui, shown| {
            for row in &rows[shown] {
                let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
                let sum = format!("{} → {}", row.operands(), row.receivers());
                response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, &sum));
                if response.hovered() {
                    ui.painter().rect_filled(area, 3.0, CHOSEN);
                }
                let (value, agreement) = row.results().next().map(Value::in_brief).unwrap_or_default();
                let cells = [
                    (area.left_top() + vec2(26.0, 3.0), Align2::RIGHT_TOP, row.label(), GOLD),
                    (area.left_top() + vec2(36.0, 3.0), Align2::LEFT_TOP, sum, IVORY),
                    (area.left_top() + vec2(36.0, 20.0), Align2::LEFT_TOP, printable(&row.statement, 27), DIM),
                    (area.right_top() + vec2(-12.0, 3.0), Align2::RIGHT_TOP, printable(&value, 14), GOLD),
                    (area.right_top() + vec2(-12.0, 20.0), Align2::RIGHT_TOP, agreement.unwrap_or_default(), DIM),
                ];
                for (at, anchor, text, ink) in cells {
                    ui.painter().text(at, anchor, text, FontId::proportional(13.0), ink);
                }
                if response.clicked() {
                    transport.write(Transport::Seek(row.tick));
                }
            }
        });
    });
}
