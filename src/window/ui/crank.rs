//! A little crank to turn by hand.

use std::f32::consts::TAU;

use egui::{Sense, Stroke, Ui, Vec2};

use super::theme::{DIM, GOLD, aside};

/// Draws it `turns` round, and returns by how many turns it has just been dragged.
pub fn show(ui: &mut Ui, size: f32, turns: f64) -> Option<f64> {
    let (response, painter) = ui.allocate_painter(Vec2::splat(size), Sense::DRAG);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, "the crank's handle"));
    let middle = response.rect.center();
    let radius = 0.35 * size;
    let handle = middle + Vec2::angled(turns.fract() as f32 * TAU) * radius;
    painter.circle_stroke(middle, radius, Stroke::new(1.0_f32, DIM));
    painter.line_segment([middle, handle], Stroke::new(0.1 * size, GOLD));
    painter.circle_filled(handle, 0.14 * size, GOLD);
    let turned = response.interact_pointer_pos().filter(|pointer| pointer.distance(middle) > 5.0).map(|pointer| {
        let now = pointer - middle;
        let before = pointer - response.drag_delta() - middle;
        f64::from((before.x * now.y - before.y * now.x).atan2(before.dot(now)) / TAU)
    });
    response
        .on_hover_cursor(egui::CursorIcon::Grab)
        .on_hover_text("Drag round and round to turn the crank by hand, either way");
    aside(ui, "crank");
    turned
}
