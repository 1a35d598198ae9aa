//! Lovelace's table, as far as the engine has come.

use egui::{Align2, FontId, ScrollArea, Sense, Ui, vec2};

use super::explorer::Explorer;
use super::theme::{CHOSEN, DIM, GOLD, IVORY, aside, heading};
use crate::input::printable;
use crate::journal::ledger::Row;
use crate::journal::value::Value;

const ROW: f32 = 38.0;

impl Explorer {
    pub(super) fn table(&mut self, ui: &mut Ui) {
        heading(ui, "Lovelace's table");
        let rows: Vec<&Row> = self.player.timeline.rows().collect();
        aside(
            ui,
            if rows.is_empty() {
                "A row appears here as each operation is done."
            } else {
                "The raised figure counts the values that a column has held. Click a row to go there."
            },
        );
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
                    self.clock.seek(row.tick);
                }
            }
        });
    }
}
