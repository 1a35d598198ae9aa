//! The plan from above, in a corner of the picture. A click on an axis flies to it.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Align2, Pos2, Rect, Sense, Ui, WidgetInfo, WidgetType, pos2, vec2};

use super::following::Followed;
use super::orbit_camera::{CameraControl, CameraRequest};
use super::pointed::PointedColumns;
use crate::geometry::raised;
use crate::plan::StackId;
use crate::plan::floor::StackKind;
use crate::view::camera::CameraPose;
use crate::view::filter::LIT;
use crate::view::floor_plan::{self, FloorPlan};
use crate::view::overlay::{IVORY, Overlay, opaque};
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Mode;
use crate::window::ui::layout::Region;
use crate::window::ui::overlay_painting::paint;
use crate::window::ui::picture::PictureResponse;
use crate::window::ui::theme::{CHOSEN, point};

const SIZE: egui::Vec2 = vec2(floor_plan::SIZE.x as f32, floor_plan::SIZE.y as f32);
/// The room that the key to the colours takes, in the other corner.
const LEGEND: egui::Vec2 = vec2(366.0, 38.0);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(Region::Floating).run_if(in_state(Mode::Exploring)));
}

fn show(
    picture: Res<PictureResponse>,
    run: Res<CurrentRun>,
    (followed, pointed): (Res<Followed>, Res<PointedColumns>),
    control: Res<CameraControl>,
    mut look: MessageWriter<CameraRequest>,
) {
    if followed.stacks.is_empty() || picture.rect.width() < 1.5 * SIZE.x || picture.rect.height() < 2.0 * SIZE.y {
        return;
    }
    let has_legend_below = picture.rect.width() < SIZE.x + LEGEND.x;
    let corner = picture.rect.right_bottom() - vec2(10.0, if has_legend_below { LEGEND.y } else { 10.0 });
    let area = egui::Area::new("floor plan".into())
        .fixed_pos(corner)
        .pivot(Align2::RIGHT_BOTTOM)
        .order(egui::Order::Background);
    let shown = area.show(&picture.ctx, |ui| {
        let clicked = draw(ui, &run, &followed, &pointed);
        let place = Rect::from_min_size(ui.min_rect().right_top() + vec2(-106.0, 4.0), vec2(102.0, 20.0));
        let has_strayed = control.viewpoint.as_deref() != Some("engine");
        (clicked, has_strayed && ui.put(place, egui::Button::new("Follow again").small()).clicked())
    });
    let (clicked, follows) = shown.inner;
    if let Some(stack) = clicked.map(|stack| &run.stage.plan.floor.stacks[stack]) {
        // It is kept solid as the thing looked at, but seen from above whatever stands in front.
        let target = raised(
            stack.at,
            (followed.top.min(stack.cages.end - 1).min(6) + 1) as f64 * run.stage.plan.floor.cage.pitch / 2.0,
        )
        .into();
        let bearing = stack.facing.to_degrees().midpoint(90.0).clamp(70.0, 130.0);
        look.write_batch([
            CameraRequest::At(stack.name.clone()),
            CameraRequest::From(CameraPose { target, bearing, tilt: 36.0, distance: 44.0 }),
        ]);
    }
    if follows {
        look.write(CameraRequest::At("engine".into()));
    }
}

/// Returns the axis that was clicked.
fn draw(ui: &mut Ui, run: &CurrentRun, followed: &Followed, pointed: &PointedColumns) -> Option<StackId> {
    let plan = &run.stage.plan;
    let (whole, _) = ui.allocate_exact_size(SIZE, Sense::hover());
    let mut floor_plan = FloorPlan::new(plan, &followed.stacks, point(whole.min), 1.0);
    let lit = pointed.stacks(run);
    let mut clicked = None;
    for axis in floor_plan.axes.iter_mut().filter(|axis| plan.floor.stacks[axis.stack].kind != StackKind::Central) {
        let stack = &plan.floor.stacks[axis.stack];
        let side = 2.0 * axis.radius as f32 + 3.0;
        let within = Rect::from_center_size(pos2(axis.at.x as f32, axis.at.y as f32), vec2(side, side));
        let response = ui.interact(within, ui.id().with(axis.stack), Sense::CLICK);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("Fly to {}", stack.name)));
        if response.hovered() {
            axis.ink = IVORY;
        } else if lit.contains(&axis.stack) {
            axis.ink = opaque(LIT);
        }
        clicked = clicked.or(response.clicked().then_some(axis.stack));
        response
            .on_hover_cursor(egui::CursorIcon::PointingHand)
            .on_hover_text(format!("{}\n{}", stack.name, stack.about));
    }
    let mut overlay = Overlay::default();
    floor_plan.draw(&mut overlay, &followed.steps);
    paint(ui.painter(), &overlay, Pos2::ZERO, 1.0);
    ui.painter().rect_stroke(whole, 0.0, (1.0, CHOSEN), egui::StrokeKind::Inside);
    clicked
}
