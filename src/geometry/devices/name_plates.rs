//! The plate at the foot of each axis that gives its name.

use std::f64::consts::FRAC_PI_2;

use glam::{DVec2, DVec3};

use crate::geometry::heights::BED;
use crate::geometry::routing::room::{Claim, ClaimOwner, FreeSpace};
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::{LETTER_WIDTH, Label, Model, ModelBuilder, Pose, clockwise, raised};
use crate::plan::dimensions::polar;
use crate::plan::floor::{Stack, StackKind};
use crate::plan::{Plan, Role, StackId};

/// How far before a plate no shaft may stand.
const IN_FRONT: f64 = 1.6;
/// The brass is let into a steel holder, whose rim shows round it.
const HEIGHT: f64 = 0.96;
const HEADROOM: f64 = 0.04;
/// Nothing that stands further off can be in a plate's way.
const NEIGHBOURHOOD: f64 = 14.0;
const BACK: f64 = -0.04;
const FACE: f64 = 0.085;
const PROUD: f64 = 0.02;
const RIM: f64 = 0.07;
const LETTERS_PROUD: f64 = 0.005;
/// What rests further than this above or below a plate cannot come before it.
const LONGEST_LIFT: f64 = 1.5;

/// Half the width of a name plate, and its distance from the axis. The mill has little room.
fn plate_size(plan: &Plan, stack: &Stack) -> (f64, f64) {
    let (half, distance) =
        if stack.kind == StackKind::Axis && plan.mill.is_some() { (0.98, 1.32) } else { (1.35, 2.3) };
    (half, distance + stack.oversize())
}

pub fn name_label(plan: &Plan, stack: &Stack) -> Label {
    label_reading(stack.name.clone(), plan, stack)
}

pub fn label_reading(text: String, plan: &Plan, stack: &Stack) -> Label {
    let width = text.chars().count() as f64 * LETTER_WIDTH;
    let height = (1.8 * plate_size(plan, stack).0 / width).min(0.74);
    let at = DVec3::new(-width * height / 2.0, 0.5, FACE + LETTERS_PROUD);
    Label { text, at, height, metal: Metal::Brass }
}

pub fn name_plate(model: &mut ModelBuilder, plan: &Plan, id: StackId, stack: &Stack) {
    let (half, distance) = plate_size(plan, stack);
    let plate = vec![
        Form::block([-half, half], [0.0, HEIGHT], [BACK, FACE - PROUD]).of(Metal::DarkSteel),
        Form::block([RIM - half, half - RIM], [RIM, HEIGHT - RIM], [BACK + PROUD, FACE]).of(Metal::Brass),
    ];
    let at = raised(stack.at + polar(stack.facing, distance), BED);
    model.add(Role::NamePlate(id), at, plate).facing(stack.facing - FRAC_PI_2).labels.push(name_label(plan, stack));
}

/// Gives each plate the room before it, so that no rod is routed there even when others must spoil the view.
pub fn keep_legible(model: &Model, room: &mut FreeSpace) {
    for plate in model.bodies.iter().filter(|body| matches!(body.role, Role::NamePlate(_))) {
        let (low, high) = model.shapes[plate.shape].bounds;
        let before = Footprint::of(&Form::block([low.x, high.x], [low.y, high.y], [high.z, IN_FRONT]));
        room.claim(Claim::of(before.placed(&plate.place(0, Pose::REST))), ClaimOwner::Body(plate.id));
    }
}

/// Moves each plate that has a shaft before it round its axis, or else out beyond the shafts.
pub fn bring_into_view(model: &mut ModelBuilder, plan: &Plan) {
    for (id, stack) in plan.floor.stacks.iter_enumerated().filter(|(_, stack)| stack.kind == StackKind::Axis) {
        let (Some(plate), (half, distance)) = (model.bodies.find(Role::NamePlate(id), 0), plate_size(plan, stack))
        else {
            continue;
        };
        let near = model.bodies.iter().filter(|body| body.id != plate.id && body.at.distance(plate.at) < NEIGHBOURHOOD);
        let near = near.filter(|body| {
            let (low, high) = model.bounds_of(body, 0..1);
            low.y < BED + HEIGHT + LONGEST_LIFT && high.y > BED - LONGEST_LIFT
        });
        let solids = near.flat_map(|body| {
            let poses = || body.poses.iter().copied().chain([Pose::REST]);
            let pieces = model.shapes[body.shape].pieces.iter();
            pieces.flat_map(move |piece| poses().map(|pose| piece.room(&body.place(0, pose))))
        });
        let low: Vec<Footprint> =
            solids.filter(|solid| solid.y[0] < BED + HEIGHT + HEADROOM && solid.y[1] > BED).collect();
        let is_clear = |&(bearing, distance): &(f64, f64)| {
            let corners = [(BACK, -half), (IN_FRONT, -half), (IN_FRONT, half), (BACK, half)];
            let placed = corners
                .map(|(out, along)| stack.at + DVec2::from_angle(bearing).rotate(DVec2::new(distance + out, along)));
            let room = Footprint::of(&Form::outline(placed, [0.0; 2]));
            low.iter().all(|solid| solid.gap(&room) > 0.01)
        };
        let turns = [0.0, 15.0, -15.0, 30.0, -30.0, 45.0, -45.0_f64].map(|turn| stack.facing + turn.to_radians());
        let mut spots = (0..6).flat_map(|further| turns.map(|bearing| (bearing, distance + 0.5 * f64::from(further))));
        if let (Some((bearing, distance)), index) = (spots.find(is_clear), plate.id) {
            model.bodies[index].at = raised(stack.at + polar(bearing, distance), BED);
            model.bodies[index].attitude = clockwise(bearing - FRAC_PI_2);
        }
    }
}
