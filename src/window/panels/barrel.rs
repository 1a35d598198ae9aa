//! The barrel that has control, and its studs.

use std::ops::Range;

use bevy::prelude::*;
use egui::{RichText, Sense, Ui, vec2};

use crate::mechanism::Inspect;
use crate::plan::barrels::BarrelPlan;
use crate::plan::{ArmId, Fault, Plan, StudRowId};
use crate::window::engine::faults::FaultControls;
use crate::window::engine::playback::Now;
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Tab;
use crate::window::ui::layout::{SidePanel, add_panel};
use crate::window::ui::theme::{ALARM, CHOSEN, DIM, GOLD, WELL, aside, capitalised, heading, section};

pub(super) fn plugin(app: &mut App) {
    add_panel(app, Tab::Barrel, show_barrel);
}

fn show_barrel(mut side: SidePanel, run: Res<CurrentRun>, now: Res<Now>, mut faults: FaultControls) {
    side.scroll(|ui| {
        let plan = &run.stage.plan;
        let Some(place) = now.after.vertical() else {
            heading(ui, if plan.mill.is_some() { "Barrels" } else { "Cams" });
            let at_rest = match plan.mill {
                Some(_) => "They are all at rest. The next card will set one going.",
                None => "The cams are at rest. They begin again with the next row of the table.",
            };
            return aside(ui, at_rest);
        };
        let barrel = &plan.barrels[place.barrel];
        let vertical = plan.vertical(place);
        let out = run.timeline.mounted.machine.faults();
        heading(ui, &capitalised(&format!("{} barrel", barrel.name)));
        ui.label(
            RichText::new(format!(
                "Vertical {} of {}: “{}”",
                place.vertical + 1,
                barrel.verticals.len(),
                vertical.label
            ))
            .color(GOLD),
        );
        ui.label(&vertical.does);

        section(ui, "Its studs (click one to take it out)");
        ui.horizontal_wrapped(|ui| {
            for name in vertical.studs.iter().map(|&row| &barrel.rows[row].name) {
                let fault = Fault::Stud(vertical.label.clone(), name.clone());
                let name = RichText::new(name);
                if ui.button(if out.contains(&fault) { name.strikethrough().color(DIM) } else { name }).clicked() {
                    faults.toggle(fault);
                }
            }
        });
        section(ui, "It can turn to");
        ui.label(destinations(plan, vertical.arms.clone()).join(" · "));

        section(ui, "The barrel unrolled");
        show_unrolled(ui, barrel, place.vertical, &out);
        faults.show_divergence(ui);
    });
}

/// The verticals that some arms lead to, through any choices.
fn destinations(plan: &Plan, arms: Range<ArmId>) -> Vec<&str> {
    let mut all = Vec::new();
    for arm in &plan.linkage.arms[arms] {
        let own = if arm.leads_to == "done" { "rest" } else { &arm.leads_to };
        for label in if arm.lets_go.is_empty() { vec![own] } else { destinations(plan, arm.lets_go.clone()) } {
            if !all.contains(&label) {
                all.push(label);
            }
        }
    }
    all
}

/// A stud that is out is an empty ring.
fn show_unrolled(ui: &mut Ui, barrel: &BarrelPlan, present: usize, out: &[Fault]) {
    let pitch = vec2((ui.available_width() / barrel.verticals.len() as f32).min(22.0), 7.0);
    let (response, painter) =
        ui.allocate_painter(pitch * vec2(barrel.verticals.len() as f32, barrel.rows.len() as f32), Sense::hover());
    painter.rect_filled(response.rect, 2.0, WELL);
    let corner = response.rect.left_bottom();
    painter.rect_filled(
        egui::Rect::from_min_size(
            response.rect.min + vec2(pitch.x * present as f32, 0.0),
            vec2(pitch.x, response.rect.height()),
        ),
        2.0,
        CHOSEN,
    );
    for (index, vertical) in barrel.verticals.iter().enumerate() {
        for &row in &vertical.studs {
            let at = corner + pitch * vec2(index as f32 + 0.5, -0.5 - row.0 as f32);
            let is_this = |fault: &Fault| matches!(fault, Fault::Stud(label, name) if *label == vertical.label && *name == barrel.rows[row].name);
            if out.iter().any(is_this) {
                painter.circle_stroke(at, 2.6, (1.0, ALARM));
            } else {
                painter.circle_filled(at, 2.6, GOLD);
            }
        }
    }
    let under = response.hover_pos().map(|at| (at - corner) / pitch);
    if let Some((vertical, row)) =
        under.and_then(|at| barrel.verticals.get(at.x as usize).zip(barrel.rows.get(StudRowId(-at.y as usize))))
    {
        response.on_hover_text_at_pointer(format!("{} · {}", vertical.label, row.name));
    }
}
