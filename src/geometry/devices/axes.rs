//! Figure wheels and plain wheels, with their locks and indexes.

use std::f64::consts::TAU;

use glam::DVec2;

use super::name_plates::{bring_into_view, name_label, name_plate};
use super::shafts::{self, FINGER_TRAVEL, STUD_RADIUS, StudRing, THIN_SHAFT_RADIUS};
use super::wheel_fittings::{TakenFloor, alloy, gap, gear_joints, wedge};
use super::{carriage, counters, dials, pinions, spirals};
use crate::geometry::frame::towers::{shaft_top, slenderest_post};
use crate::geometry::heights::{BED, DRUM_TOP, FOOT};
use crate::geometry::kit::fittings::{THINNEST, collar};
use crate::geometry::rigid::member::Feature;
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::unlocks;
use crate::geometry::{BodyId, Joint, ModelBuilder, Pose, raised};
use crate::plan::dimensions::{CAGE, FACE, pitch_radius, polar};
use crate::plan::file::{FrameStyle, IndexStyle};
use crate::plan::floor::{Ring, Stack, StackKind, WheelSet};
use crate::plan::{BridgeId, ColumnId, JointAxis, Plan, Role, StackId};

/// The radius of the engraved rim of a wheel of the usual size.
pub const DRUM: f64 = 1.36;
pub const LOCK_TRAVEL: f64 = 0.24;
/// How far from their axis the studs of such a wheel stand, and their tops.
const STUD_CIRCLE: f64 = 0.6;
const STUD_TOP: f64 = DRUM_TOP + FINGER_TRAVEL;
/// The studs of the lower of two sets overhang, so that its fingers can sink on past them.
const OVERHANG: Heights = [STUD_TOP + 0.04, STUD_TOP + 0.3];
const SHAFT_RADIUS: f64 = 0.2;
/// Of the bars of the locks.
const BAR_RADIUS: f64 = 0.09;
/// How far outside the pitch circle the rods of the locks and indexes stand.
const ROD_OUT: f64 = 0.36;

/// The radius of a figure wheel's engraved rim.
pub fn drum_radius(stack: &Stack) -> f64 {
    DRUM + stack.oversize()
}

pub fn add(model: &mut ModelBuilder, plan: &Plan) {
    let mill = plan.floor.stacks.iter().take_while(|stack| !matches!(stack.kind, StackKind::Column(ColumnId(1..))));
    let mut room = TakenFloor::round(model, mill.clone());
    for spiral in plan.floor.spirals.keys() {
        room.keep(spirals::floor_taken(plan, spiral));
    }
    for (id, stack) in
        plan.floor.stacks.keys().zip(mill).take_while(|(_, stack)| !matches!(stack.kind, StackKind::Column(_)))
    {
        match stack.kind {
            _ if plan.floor.axis_of(id) != id => {}
            StackKind::Axis | StackKind::Column(_) => figure_axis(model, plan, id, &mut room),
            StackKind::Central => central(model, plan, id, &mut room),
            StackKind::Racks => pinions::racks(model, plan, id),
            StackKind::Pinions(_) => pinions::add(model, plan, id, &mut room),
            StackKind::Counter(counter) => counters::add(model, plan, id, counter),
        }
    }
    for row in plan.floor.rows() {
        row_of_columns(model, plan, &row, &mut room);
    }
    for spiral in plan.floor.spirals.keys() {
        spirals::add(model, plan, spiral);
    }
    bring_into_view(model, plan);
}

/// The others are copies of the first, and share its shapes.
fn row_of_columns(model: &mut ModelBuilder, plan: &Plan, row: &[ColumnId], room: &mut TakenFloor) {
    let columns = plan.floor.columns();
    let (first, bridge) = columns[row[0]];
    let pinions = plan.floor.bridges[bridge].pinions[0];
    room.keep([first, pinions].map(|stack| TakenFloor::under(&plan.floor.stacks[stack])));
    let start = model.bodies.len();
    figure_axis(model, plan, first, room);
    pinions::add(model, plan, pinions, room);
    let pattern = start..model.bodies.len();
    for (column, bridge) in row[1..].iter().map(|&column| columns[column]) {
        let along = plan.floor.stacks[column].at - plan.floor.stacks[first].at;
        for original in pattern.clone() {
            let mut body = model.bodies[BodyId(original)].clone();
            body.at.x += along.x;
            body.parent = body.parent.map(|parent| BodyId(parent.0 + model.bodies.len() - original));
            let along = |role: &mut Role| move_along(role, column.0 - first.0, bridge);
            for joint in &mut body.joints {
                joint.movement.travel.recast(&along);
            }
            along(&mut body.role);
            for label in &mut body.labels {
                *label = name_label(plan, &plan.floor.stacks[column]);
            }
            model.bodies.insert(body);
        }
    }
}

/// Makes a part of the first column the same part of another.
fn move_along(role: &mut Role, stacks: usize, bridge: BridgeId) {
    use Role::*;
    match role {
        Gear(id) | Spindle(id) | Fingers(id) | Lock(id) | Index(id) | NamePlate(id) => id.0 += stacks,
        Lifter(id) => *id = bridge,
        _ => {}
    }
}

/// An axis's one set of wheels, or its two.
fn sets(plan: &Plan, axis: StackId) -> Vec<StackId> {
    if let WheelSet::Lower { upper } = plan.floor.stacks[axis].set { vec![axis, upper] } else { vec![axis] }
}

fn figure_axis(model: &mut ModelBuilder, plan: &Plan, id: StackId, room: &mut TakenFloor) {
    let stack = &plan.floor.stacks[id];
    let decades = stack.teeth / 10;
    let circle = STUD_CIRCLE * stack.times_the_usual();
    let studs: Vec<DVec2> =
        (0..decades).map(|decade| polar(f64::from(decade) * TAU / f64::from(decades), circle)).collect();
    let mut rings = Vec::new();
    for set in sets(plan, id) {
        let own = &plan.floor.stacks[set];
        let level = own.rings[0].level;
        for (cages, signs) in [(0..own.figures(), false), (own.figures()..own.cages.end, true)] {
            if !cages.is_empty() {
                let wheel = model.add(Role::Gear(set), raised(own.at, level), figure_wheel(plan, set, &studs, signs));
                wheel.in_cages(cages).jointed(gear_joints(plan, set)).squashed();
            }
        }
        let top = if matches!(own.set, WheelSet::Lower { .. }) { OVERHANG[1] } else { STUD_TOP };
        rings.push(StudRing { stack: set, studs: &studs, top: level + top });
    }
    shafts::add(model, plan, id, &rings, SHAFT_RADIUS);

    if plan.frame.index == IndexStyle::Dial {
        dials::add(model, plan, id);
        room.keep([Footprint::of(&Form::post(dials::place(stack), dials::REACH, [0.0; 2]))]);
    } else {
        indexes(model, plan, id, room);
    }

    // It goes near the front, unless it would hide a carriage there.
    const NEAREST_GAP: i32 = 4;
    let half = i32::from(stack.teeth / 2);
    let from_front = |gap: i32| if plan.floor.carriage_of(id).is_some() { half + NEAREST_GAP - 1 - gap } else { gap };
    if matches!(stack.kind, StackKind::Column(_)) && stack.facing < 0.0 {
        // The bails under the store push only toward the visitor, so behind the racks it goes beside the pinions.
        const BESIDE_PINIONS: i32 = 2;
        lock(model, plan, id, room, [BESIDE_PINIONS - half - 1].into_iter());
    } else {
        lock(model, plan, id, room, (NEAREST_GAP..half).map(from_front).flat_map(|gap| [-1 - gap, gap]));
    }
    name_plate(model, plan, id, stack);
}

/// One for each wheel, all on one rod.
fn indexes(model: &mut ModelBuilder, plan: &Plan, id: StackId, room: &mut TakenFloor) {
    const SIDES: [f64; 6] = [30.0, -30.0, 24.0, -24.0, 38.0, -38.0];
    let stack = &plan.floor.stacks[id];
    let circle = pitch_radius(stack.teeth) + ROD_OUT;
    let sides = SIDES.map(|side| stack.facing + side.to_radians() * DRUM / drum_radius(stack));
    let rod = polar(room.take(stack.at, [circle; 2], 0.17, sides.into_iter()) - stack.facing, circle);
    for set in sets(plan, id) {
        let at = raised(stack.at, plan.floor.stacks[set].rings[0].level);
        let windows = model.add(Role::Index(id), at, index(stack, rod, plan.frame.index == IndexStyle::Shield));
        windows.facing(stack.facing).in_cages(stack.cages.clone()).squashed();
    }
    // In a mill it hangs from the top plate, and so stops short of the name plate.
    let lowest = if plan.is_direct() { BED } else { (stack.rings[0].level + FACE + 0.02) * plan.floor.cage.squash() };
    let hanger = Form::round(rod, slenderest_post(plan), [lowest, shaft_top(plan, id)]).of(Metal::Steel);
    model.add(Role::Index(id), raised(stack.at, 0.0), vec![hanger]).facing(stack.facing);
}

/// A post beyond the finger's tip, with a nose that reaches in over the place of a plain stud.
fn overhanging_stud(stud: DVec2) -> [Piece; 2] {
    const BEYOND: f64 = 0.24;
    let post = stud + stud.normalize() * BEYOND;
    let forms = [
        Form::round(post, STUD_RADIUS, [DRUM_TOP, OVERHANG[1]]),
        Form::arm(stud, post, [2.0 * STUD_RADIUS; 2], OVERHANG),
    ];
    forms.map(|form| form.of(Metal::Steel).called(Feature::WheelStud))
}

/// Teeth, a dial above them, and on top the studs that the fingers push. In a high cage it has a long boss below.
fn figure_wheel(plan: &Plan, id: StackId, studs: &[DVec2], signs: bool) -> Vec<Piece> {
    /// Under the boss, for a plate.
    const PLATE_ROOM: f64 = 0.3;
    /// Of the boss's upper part and its lower.
    const BOSS_RADII: [f64; 2] = [1.2, 0.8];
    const BOSS_RADII_BY_A_DIAL: [f64; 2] = [0.56, 0.5];
    let stack = &plan.floor.stacks[id];
    let metal = if signs { Metal::Steel } else { alloy(stack) };
    let teeth = Form::Gear { teeth: stack.teeth, phase: stack.rings[0].phase, arc: None, bore: 0.2, y: [0.0, FACE] };
    let has_own_dial = plan.frame.index != IndexStyle::Dial;
    let numerals = if has_own_dial { stack.teeth } else { 0 };
    let dial = Form::Drum {
        radius: drum_radius(stack),
        numerals,
        zero: stack.facing,
        hand: stack.hand,
        signs,
        y: [FACE, DRUM_TOP],
    };
    let dial_metal = match plan.frame.style {
        _ if signs || !has_own_dial => metal,
        FrameStyle::Plinth => Metal::Silver,
        _ => Metal::Brass,
    };
    let mut pieces = vec![teeth.of(metal).called(Feature::Teeth), dial.of(dial_metal)];
    for &stud in studs {
        if matches!(stack.set, WheelSet::Lower { .. }) {
            pieces.extend(overhanging_stud(stud));
        } else {
            pieces
                .push(Form::round(stud, STUD_RADIUS, [DRUM_TOP, STUD_TOP]).of(Metal::Steel).called(Feature::WheelStud));
        }
    }
    if let Some(carriage) = plan.floor.carriage_of(id) {
        pieces.extend(carriage::on_wheel(plan, carriage, metal));
    }
    let boss = plan.floor.cage.drawn_pitch() - CAGE - PLATE_ROOM;
    let has_room = boss > PLATE_ROOM && stack.set == WheelSet::Only;
    if has_room && plan.frame.style == FrameStyle::Hall {
        // A slender one can pass through the plates.
        pieces.push(Form::round(DVec2::ZERO, SHAFT_RADIUS + THINNEST, [-boss, 0.0]).of(metal));
    } else if has_room {
        let [upper, lower] = if has_own_dial { BOSS_RADII } else { BOSS_RADII_BY_A_DIAL };
        pieces.push(Form::round(DVec2::ZERO, upper, [-0.4 * boss, 0.0]).of(metal));
        pieces.push(collar(DVec2::ZERO, lower, [-boss, -0.4 * boss]).of(metal));
    }
    pieces
}

/// A bar with a wedge for each wheel, facing one of these gaps from the front.
fn lock(model: &mut ModelBuilder, plan: &Plan, id: StackId, room: &mut TakenFloor, gaps: impl Iterator<Item = i32>) {
    let stack = &plan.floor.stacks[id];
    let circle = pitch_radius(stack.teeth) + ROD_OUT;
    let bearings = gaps.map(|count| gap(stack, 0, stack.facing, count));
    let bearing = room.take(stack.at, [circle, circle + LOCK_TRAVEL], 0.17, bearings);
    let withdrawn = (!unlocks(plan, id).is_empty()).then_some(Pose::slid(LOCK_TRAVEL));
    let joint = withdrawn.map(|_| Joint::new(JointAxis::Slide, Role::Lock(id), LOCK_TRAVEL));
    let sets = sets(plan, id);
    let bar = BodyId(model.bodies.len() + sets.len());
    for set in sets {
        let at = raised(stack.at, plan.floor.stacks[set].rings[0].level);
        let wedges = model.add(Role::Lock(set), at, vec![wedge(stack, 0.46, [0.03, FACE - 0.03])]);
        wedges.facing(bearing).in_cages(stack.cages.clone()).moving(withdrawn).on(bar).squashed();
    }
    let bar = Form::post((circle, 0.0), BAR_RADIUS, [FOOT - 0.2, shaft_top(plan, id)]).of(Metal::Steel);
    model.add(Role::Lock(id), raised(stack.at, 0.0), vec![bar]).facing(bearing).jointed(joint).moving(withdrawn);
}

/// A window for the numeral that counts, on an arm from a rod.
fn index(stack: &Stack, rod: DVec2, is_shield: bool) -> Vec<Piece> {
    /// Half the window and half a shield, in radians on a wheel of the usual size.
    const WINDOW: f64 = 0.118;
    const SHIELD: f64 = 0.33;
    const SILL: Heights = [0.35, 0.53];
    const LINTEL: Heights = [1.13, 1.31];
    let drum = drum_radius(stack);
    let radii = [drum + 0.01, drum + 0.01 + THINNEST];
    let narrowed = DRUM / drum;
    let band = |bearings: [f64; 2], y: Heights| Form::Band { radii, bearings: bearings.map(|side| side * narrowed), y };
    let (edge, top) = if is_shield { (SHIELD, LINTEL[1]) } else { (WINDOW + 0.075, 0.66) };
    let arm = Form::arm(polar(0.8 * edge * narrowed * rod.y.signum(), radii[1]), rod, [0.12, 0.26], SILL);
    let sides = [[-edge, -WINDOW], [WINDOW, edge]].map(|bearings| band(bearings, [SILL[0], top]));
    let mut forms = [&sides[..], &[band([-WINDOW, WINDOW], [SILL[0], SILL[1]]), arm]].concat();
    if is_shield {
        forms.push(band([-WINDOW, WINDOW], LINTEL));
    }
    forms.into_iter().map(|form| form.of(Metal::Bronze)).collect()
}

fn central(model: &mut ModelBuilder, plan: &Plan, id: StackId, room: &mut TakenFloor) {
    let stack = &plan.floor.stacks[id];
    let metal = alloy(stack);
    let rim = (pitch_radius(stack.teeth) - 0.9).max(0.5);
    let Ring { level, phase, .. } = stack.rings[0];
    let spoke = |n: i32| {
        Form::arm(
            DVec2::ZERO,
            polar(f64::from(n) * TAU / 6.0, rim),
            [0.13 * rim, 0.07 * rim].map(|width| width.max(0.12)),
            [0.05, FACE - 0.05],
        )
    };
    let mut pieces: Vec<Piece> = (0..6).map(|n| spoke(n).of(metal)).collect();
    pieces.push(Form::Gear { teeth: stack.teeth, phase, arc: None, bore: rim, y: [0.0, FACE] }.of(metal));
    pieces.push(Form::round(DVec2::ZERO, 0.16 * rim, [-0.15, FACE + 0.3]).of(metal));
    let stud = (!stack.is_endless).then(|| DVec2::X * (0.5 * rim).max(0.45));
    if let Some(stud) = stud {
        pieces.push(Form::round(stud, STUD_RADIUS, [FACE - 0.05, FACE + 0.6]).of(Metal::Steel));
    }
    model
        .add(Role::Gear(id), raised(stack.at, level), pieces)
        .in_cages(stack.cages.clone())
        .jointed(gear_joints(plan, id))
        .squashed();
    let ring = StudRing { stack: id, studs: stud.as_slice(), top: level + FACE + 0.6 };
    shafts::add(model, plan, id, &[ring], (0.085 * rim).max(THIN_SHAFT_RADIUS));
    // The racks are always in gear with these wheels, so one lock holds both. It goes behind, out of sight.
    let half = i32::from(stack.teeth / 2);
    let racks = plan.floor.store.as_ref().map(|store| plan.floor.stacks[store.racks].at);
    let is_off_racks = |count: &i32| {
        let bar = stack.at + polar(gap(stack, 0, stack.facing, *count), pitch_radius(stack.teeth) + 0.6);
        racks.is_none_or(|racks| (bar.y - racks.y).abs() > 2.0)
    };
    lock(model, plan, id, room, (0..half).flat_map(|count| [half + count, half - count]).filter(is_off_racks));
}
