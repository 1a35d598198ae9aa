//! A small plan from above, which shows where the number goes.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Align2, Pos2, Rect, Sense, Stroke, Ui, WidgetInfo, WidgetType, pos2, vec2};

use super::following::Followed;
use super::orbit_camera::{CameraControl, CameraRequest};
use super::pointed::PointedColumns;
use crate::geometry::raised;
use crate::plan::dimensions::pitch_radius;
use crate::plan::floor::{Stack, StackKind};
use crate::plan::{Plan, StackId};
use crate::view::camera::CameraPose;
use crate::view::filter::LIT;
use crate::view::overlay::opaque;
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Mode;
use crate::window::ui::layout::Region;
use crate::window::ui::picture::PictureResponse;
use crate::window::ui::theme::{CHOSEN, DIM, GOLD, IVORY, WELL, colour};

const SIZE: egui::Vec2 = vec2(300.0, 124.0);
/// The room that the key to the colours takes, in the other corner.
const LEGEND: egui::Vec2 = vec2(366.0, 38.0);
const MARGIN: f32 = 9.0;
/// Of a long store, it shows this many columns and any others that are at work.
const COLUMNS: usize = 32;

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
        let clicked = draw(ui, &run.stage.plan, &followed, &pointed);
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

/// Where each axis goes on the plan, and how many points there are to an inch. The mill is to scale, and the store is folded to fit.
fn lay_out(plan: &Plan, followed: &Followed, room: Rect) -> (Vec<(StackId, Pos2)>, f32) {
    let stacks = || plan.floor.stacks.iter_enumerated();
    let in_mill = |(_, stack): &(StackId, &Stack)| matches!(stack.kind, StackKind::Axis | StackKind::Central);
    let on_floor = |stack: &Stack| pos2(stack.at.x as f32, stack.at.y as f32);
    let floor =
        Rect::from_points(&stacks().filter(in_mill).map(|(_, stack)| on_floor(stack)).collect::<Vec<_>>()).expand(1.6);
    let share = if plan.floor.store.is_some() { 0.56 } else { 1.0 };
    let scale = (share * room.width() / floor.width()).min(room.height() / floor.height());
    let place = |at: Pos2| pos2(room.left(), room.center().y) + (at - pos2(floor.left(), floor.center().y)) * scale;
    let mut places: Vec<_> = stacks().filter(in_mill).map(|(id, stack)| (id, place(on_floor(stack)))).collect();
    let columns = plan
        .floor
        .columns()
        .iter()
        .enumerate()
        .filter(|(number, (id, _))| *number < COLUMNS || followed.stacks.contains(id));
    let columns: Vec<StackId> = columns.map(|(_, column)| column.0).take(2 * COLUMNS).collect();
    let left = room.left() + floor.width() * scale + 10.0;
    let pairs = columns.len().div_ceil(2).max(8) as f32;
    for (index, column) in columns.into_iter().enumerate() {
        let across = left + (room.right() - left) * index as f32 / 2.0 / pairs;
        places.push((column, pos2(across, room.center().y + if index % 2 == 0 { -6.0 } else { 6.0 })));
    }
    (places, scale)
}

/// Returns the axis that was clicked.
fn draw(ui: &mut Ui, plan: &Plan, followed: &Followed, pointed: &PointedColumns) -> Option<StackId> {
    const ROOM_FOR_A_WORD: f32 = 10.0;
    let (whole, _) = ui.allocate_exact_size(SIZE, Sense::hover());
    let painter = ui.painter().clone();
    let (places, scale) = lay_out(plan, followed, whole.shrink(MARGIN));
    painter.rect(whole, 4.0, WELL, (1.0, CHOSEN), egui::StrokeKind::Inside);
    let write = |at, anchor, text| painter.text(at, anchor, text, egui::FontId::proportional(11.0), DIM);
    write(whole.left_top() + vec2(7.0, 5.0), Align2::LEFT_TOP, "from above");
    if plan.floor.store.is_some() {
        write(whole.right_center() + vec2(-55.0, 14.0), Align2::CENTER_TOP, "store");
    }
    let mut clicked = None;
    for &(id, at) in &places {
        let stack = &plan.floor.stacks[id];
        let radius = pitch_radius(stack.teeth) as f32 * scale;
        let ink = match stack.kind {
            StackKind::Column(column) if pointed.lit.contains(&(column.0 as u16)) => colour(opaque(LIT)),
            _ if followed.stacks.contains(&id) => GOLD,
            _ => DIM.gamma_multiply(0.35),
        };
        if stack.kind == StackKind::Central {
            painter.circle_stroke(at, radius, (1.5, ink));
            if radius > ROOM_FOR_A_WORD {
                write(at - vec2(0.0, 8.0), Align2::CENTER_CENTER, "mill");
            }
            continue;
        }
        let radius = radius.min(if plan.is_in_store(id) { 3.4 } else { 9.0 });
        let response = ui.interact(
            Rect::from_center_size(at, egui::Vec2::splat(2.0 * radius + 3.0)),
            ui.id().with(id),
            Sense::CLICK,
        );
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("Fly to {}", stack.name)));
        painter.circle_filled(at, radius, if response.hovered() { IVORY } else { ink });
        clicked = clicked.or(response.clicked().then_some(id));
        response
            .on_hover_cursor(egui::CursorIcon::PointingHand)
            .on_hover_text(format!("{}\n{}", stack.name, stack.about));
    }
    // The racks are not drawn, so a step to or from them is the central wheels'.
    let hub = |stack: StackId| match &plan.floor.store {
        Some(store) if stack == store.racks => {
            store.fixed.rings.iter().map(|ring| ring.0).find(|&end| end != stack).unwrap_or(stack)
        }
        _ => stack,
    };
    let place = |stack: StackId| places.iter().find(|place| place.0 == hub(stack)).map(|place| place.1);
    for (from, to) in
        followed.steps.iter().filter_map(|step| place(step[0]).zip(place(step[1]))).filter(|(from, to)| from != to)
    {
        let stroke = Stroke::new(1.8_f32, egui::Color32::from_rgb(86, 180, 233));
        let along = (to - from).normalized();
        let tip = to - 2.0 * along;
        painter.line_segment([from, tip], stroke);
        painter.line(
            [0.6, 0.0, -0.6].map(|side: f32| tip - 9.0 * side.abs() * along + 6.0 * side * along.rot90()).into(),
            stroke,
        );
    }
    clicked
}
