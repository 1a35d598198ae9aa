//! The gears that only pass a number on: pinions, sectors and racks.

use std::f64::consts::PI;

use glam::{DAffine3, DVec2, DVec3};

use super::shafts::{self, StudRing, THIN_SHAFT_RADIUS};
use super::wheel_fittings::{PINION_WEDGE, TakenFloor, alloy, gap, gear_joints, gear_pose, locked_ring, wedge};
use crate::geometry::frame::towers::{shaft_top, slenderest_post};
use crate::geometry::heights::BED;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::timing::gives;
use crate::geometry::{ModelBuilder, raised};
use crate::plan::dimensions::{DROP, FACE, pitch_radius, polar, tooth_angle};
use crate::plan::file::BridgeKind;
use crate::plan::floor::StackKind;
use crate::plan::{BridgeId, Plan, Role, StackId};

pub const SLEEVE_RADIUS: f64 = 0.27;

pub fn racks(model: &mut ModelBuilder, plan: &Plan, id: StackId) {
    /// From the pitch line to the back, where that has no teeth.
    const DEPTH: f64 = 0.6;
    let (stack, Some(store)) = (&plan.floor.stacks[id], &plan.floor.store) else { return };
    let tooth = stack.rings[0].phase;
    let depth = store.width.map_or(DEPTH, |width| width / 2.0);
    let edge = |span, tooth| Form::Rack { span, tooth, depth, y: [0.0, FACE] }.of(Metal::Steel);
    let front = edge([store.span.start, store.span.end], tooth);
    let pieces = match store.width {
        None => vec![front],
        Some(width) => {
            let back = edge([-store.span.end, -store.span.start], -tooth).moved(DAffine3::from_rotation_y(PI));
            vec![front.pierced(), back.at(DVec3::Z * -width).pierced()]
        }
    };
    let joints = gear_joints(plan, id);
    let run_out = gear_pose(&joints, 9.0, 0);
    let racks = model.add(Role::Gear(id), DVec3::Z * stack.at.y, pieces);
    racks.in_cages(stack.cages.clone()).jointed(joints).moving([run_out]).squashed();
}

/// The heights of the sleeve that carries a pinion's rings, when it is raised.
pub fn sleeve(plan: &Plan, id: StackId) -> Heights {
    let has_two_heights = plan.floor.bridge_of(id).is_some_and(|bridge| plan.floor.bridges[bridge].full_height() > 1);
    let proud = if has_two_heights { 0.0 } else { 0.08 };
    let levels = plan.floor.stacks[id].rings.iter().map(|ring| ring.level);
    [levels.clone().fold(f64::MAX, f64::min) - proud, levels.fold(f64::MIN, f64::max) + FACE + proud]
}

pub fn add(model: &mut ModelBuilder, plan: &Plan, id: StackId, room: &mut TakenFloor) {
    let stack = &plan.floor.stacks[id];
    let StackKind::Pinions(bridge) = stack.kind else { return };
    let bridge = &plan.floor.bridges[bridge];
    let mut pieces = Vec::new();
    for (index, ring) in stack.rings.iter().enumerate() {
        // A sector's first arc is deep enough to stay in gear when it has sunk half way.
        let deeper = if ring.toward.is_some() && index == 0 { DROP } else { 0.0 };
        let y = [ring.level + 0.02, ring.level + FACE - 0.02 + deeper];
        let arc = ring.toward.map(|toward| {
            let meeting = ((toward - ring.phase) / tooth_angle(stack.teeth)).round() as i32;
            let last = meeting - 9 * stack.hand.sign();
            [meeting.min(last) - 1, meeting.max(last) + 1]
        });
        pieces.push(Form::Gear { teeth: stack.teeth, phase: ring.phase, arc, bore: 0.13, y }.of(alloy(stack)));
    }
    pieces.push(Form::round(DVec2::ZERO, SLEEVE_RADIUS, sleeve(plan, id)).of(alloy(stack)));
    // The middle of a sector's last arc, when it stands at 0.
    let last = stack.rings[stack.rings.len() - 1];
    let hand = f64::from(stack.hand.sign());
    let middle = last.toward.map(|toward| toward - 4.5 * hand * tooth_angle(stack.teeth));
    let stud = middle.filter(|_| !gives(plan, id).is_empty()).map(|middle| polar(middle, 0.6));
    let stud_top = stack.rings[0].level.max(last.level) + FACE + DROP + 0.2;
    if let Some(stud) = stud {
        pieces.push(Form::round(stud, 0.07, [last.level + 0.1, stud_top]).of(Metal::Steel));
    }

    // Only a sector has a shape that turning changes.
    let is_sector = bridge.kind == BridgeKind::Sector;
    let turns = if is_sector { &[0.0, 3.0, 6.0, 9.0][..] } else { &[0.0] };
    let joints = &gear_joints(plan, id);
    let poses_at = |height| turns.iter().map(move |&tooth| gear_pose(joints, tooth, height));
    let pinions = model.add(Role::Gear(id), raised(stack.at, 0.0), pieces).in_cages(stack.cages.clone());
    pinions.jointed(joints.clone()).moving((0..=bridge.full_height()).flat_map(poses_at)).squashed();
    let ring = StudRing { stack: id, studs: stud.as_slice(), top: stud_top };
    shafts::add(model, plan, id, &[ring], THIN_SHAFT_RADIUS);

    // A sector is held by its fingers' stop.
    if !is_sector {
        fixed_wedges(model, plan, id, DROP * f64::from(bridge.full_height()), room);
    }
}

/// A pinion is locked by sinking onto a wedge that does not move.
fn fixed_wedges(model: &mut ModelBuilder, plan: &Plan, id: StackId, sunk: f64, room: &mut TakenFloor) {
    const CLEARANCE: f64 = 0.01;
    let radius = slenderest_post(plan);
    let stack = &plan.floor.stacks[id];
    let ring = locked_ring(plan, id);
    let circle = pitch_radius(stack.teeth) + 0.2;
    let from_behind = (0..i32::from(stack.teeth) / 2).flat_map(|count| [count, -1 - count]);
    let is_on_racks = |bridge: BridgeId| plan.floor.stacks[plan.floor.bridges[bridge].ends[0]].kind == StackKind::Racks;
    let behind = if plan.floor.bridge_of(id).is_some_and(is_on_racks) { 0.0 } else { stack.at.to_angle() };
    let bearing =
        room.take(stack.at, [circle; 2], radius + CLEARANCE, from_behind.map(|count| gap(stack, ring, behind, count)));
    let at = raised(stack.at, 0.0);
    let y = PINION_WEDGE.map(|y| stack.rings[ring].level - sunk + y);
    let wedges = model.add(Role::Lock(id), at, vec![wedge(stack, 0.24, y)]);
    wedges.facing(bearing).in_cages(stack.cages.clone()).squashed();
    let post = Form::post((circle, 0.0), radius, [BED, shaft_top(plan, id)]).of(Metal::Steel);
    model.add(Role::Lock(id), at, vec![post]).facing(bearing);
}
