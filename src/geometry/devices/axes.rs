//! Figure wheels, pinions, racks and central wheels, with their shafts, fingers, locks and indexes.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::name_plates::{bring_into_view, name_label, name_plate};
use super::{carriage, dials};
use crate::geometry::frame::towers::shaft_top;
use crate::geometry::heights::{self, BED, DRUM_TOP, FOOT};
use crate::geometry::kit::fittings::{THINNEST, collar};
use crate::geometry::rigid::member::Feature;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::{gives, orders, unlocks};
use crate::geometry::{BodyId, Joint, Model, ModelBuilder, Pose, TickPhase, raised};
use crate::plan::barrels::Stud;
use crate::plan::dimensions::{CAGE, DROP, FACE, PITCH, pitch_radius, polar, tip_radius, tooth_angle};
use crate::plan::file::{Alloy, FrameStyle, IndexStyle};
use crate::plan::floor::{Ring, Stack, StackKind};
use crate::plan::{BridgeId, ColumnId, JointAxis, Plan, Role, StackId};

pub const DRUM: f64 = 1.36;
pub const LOCK_TRAVEL: f64 = 0.24;
const FINGER_TRAVEL: f64 = 0.26;
/// The thickness of a finger, and how far it stands above its stud when it is up.
const FINGER: f64 = 0.18;
const FINGER_CLEARANCE: f64 = 0.04;
const STUD_RADIUS: f64 = 0.07;
/// How far from their axis the studs of a figure wheel stand, and their tops.
const STUD_CIRCLE: f64 = 0.6;
const STUD_TOP: f64 = DRUM_TOP + FINGER_TRAVEL;
const SHAFT_RADIUS: f64 = 0.2;
const PINION_SHAFT_RADIUS: f64 = 0.13;
/// Of the bars of the locks.
const BAR_RADIUS: f64 = 0.09;
/// How far from their axis the rods of the locks and indexes stand.
const ROD_CIRCLE: f64 = 1.86;

pub fn add(model: &mut ModelBuilder, plan: &Plan) {
    let mill = plan.floor.stacks.iter().take_while(|stack| !matches!(stack.kind, StackKind::Column(ColumnId(1..))));
    let mut room = TakenFloor::round(model, mill.clone());
    let mut first_column = model.bodies.len();
    for (id, stack) in plan.floor.stacks.keys().zip(mill) {
        if stack.kind == StackKind::Column(ColumnId(0)) {
            first_column = model.bodies.len();
        }
        match stack.kind {
            StackKind::Axis | StackKind::Column(_) => figure_axis(model, plan, id, &mut room),
            StackKind::Central => central(model, plan, id, &mut room),
            StackKind::Racks => racks(model, plan, id),
            StackKind::Pinions(_) => pinions(model, plan, id, &mut room),
        }
    }
    // The other columns are copies of the first, and share its shapes.
    let pattern = first_column..model.bodies.len();
    let columns = plan.floor.columns();
    for &(column, bridge) in columns.iter().skip(1) {
        let (first, _) = columns[ColumnId(0)];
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
    bring_into_view(model, plan);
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

fn gear_joints(plan: &Plan, id: StackId) -> Vec<Joint> {
    let stack = &plan.floor.stacks[id];
    let hand = f64::from(stack.hand.sign());
    let turning = Joint::new(JointAxis::Turn, Role::Gear(id), hand * tooth_angle(stack.teeth)).round_in(stack.teeth);
    match stack.kind {
        // A rack is the rim of a wheel whose centre lies far behind it.
        StackKind::Racks => vec![Joint::new(JointAxis::Slide, Role::Gear(id), -hand * PITCH)],
        StackKind::Pinions(bridge) => {
            let sunk = -DROP * f64::from(plan.floor.bridges[bridge].full_height());
            vec![turning, Joint::new(JointAxis::Lift, Role::Lifter(bridge), DROP).from(sunk)]
        }
        _ => vec![turning],
    }
}

/// A gear that has turned through so many teeth, with its bridge at `height`.
pub fn gear_pose(joints: &[Joint], teeth: f64, height: u8) -> Pose {
    Pose::of(joints, 0, &|joint, _| if joint.joint_axis == JointAxis::Lift { height.into() } else { teeth })
}

/// The floor that is taken, so that small parts can find a clear side of their wheel.
struct TakenFloor(Vec<Footprint>);

impl TakenFloor {
    fn round<'a>(model: &Model, stacks: impl Iterator<Item = &'a Stack>) -> Self {
        let gears = stacks.filter(|stack| stack.kind != StackKind::Racks);
        let gears = gears.map(|stack| Footprint::of(&Form::post(stack.at, tip_radius(stack.teeth), [0.0; 2])));
        let carriages = model.bodies.iter().flat_map(|body| {
            let pieces = model.shapes[body.shape].pieces.iter();
            let poses = || body.poses.iter().copied().chain([Pose::REST]);
            pieces.flat_map(move |piece| poses().map(|pose| piece.room(&body.place(0, pose))))
        });
        Self(gears.chain(carriages).collect())
    }

    /// Takes the first of `bearings` at which there is room between two distances from a wheel, or else the least tight.
    fn take(&mut self, wheel: DVec2, reach: [f64; 2], radius: f64, bearings: impl Iterator<Item = f64>) -> f64 {
        let patch =
            |bearing: f64| Footprint { core: reach.map(|far| wheel + polar(bearing, far)).into(), radius, y: [0.0; 2] };
        let clear = |bearing: f64| {
            let patch = patch(bearing);
            let middle = wheel + polar(bearing, reach[0]);
            let near = self.0.iter().filter(|taken| taken.core[0].distance(middle) < taken.radius + 4.0);
            near.map(|taken| taken.gap(&patch)).fold(0.06, f64::min)
        };
        let best = bearings
            .map(|bearing| (clear(bearing), bearing))
            .min_by(|a, b| b.0.total_cmp(&a.0))
            .map_or(0.0, |best| best.1);
        self.0.push(patch(best));
        best
    }
}

fn alloy(stack: &Stack) -> Metal {
    if stack.metal == Alloy::Brass { Metal::Brass } else { Metal::Bronze }
}

fn figure_axis(model: &mut ModelBuilder, plan: &Plan, id: StackId, room: &mut TakenFloor) {
    let stack = &plan.floor.stacks[id];
    let level = stack.rings[0].level;
    let at = raised(stack.at, level);
    let thirds = [0.0, 1.0, 2.0].map(|third| third * TAU / 3.0);

    let studs = thirds.map(|third| polar(third, STUD_CIRCLE));
    for (cages, signs) in [(0..stack.figures(), false), (stack.figures()..stack.cages.end, true)] {
        if !cages.is_empty() {
            let wheel = figure_wheel(plan, id, &studs, signs);
            model.add(Role::Gear(id), at, wheel).in_cages(cages).jointed(gear_joints(plan, id)).squashed();
        }
    }
    fingers(model, plan, id, &studs, level + STUD_TOP, SHAFT_RADIUS);

    if plan.frame.index == IndexStyle::Dial {
        dials::add(model, plan, id);
        room.0.push(Footprint::of(&Form::post(dials::place(stack), dials::REACH, [0.0; 2])));
    } else {
        indexes(model, plan, id, room);
    }

    // It goes near the front, unless it would hide a carriage there.
    let from_front = |gap: i32| if plan.floor.carriage_of(id).is_some() { 18 - gap } else { gap };
    lock(model, plan, id, room, (4..15).map(from_front).flat_map(|gap| [-1 - gap, gap]));
    name_plate(model, plan, id, stack);
}

/// One for each wheel, all on one rod.
fn indexes(model: &mut ModelBuilder, plan: &Plan, id: StackId, room: &mut TakenFloor) {
    let stack = &plan.floor.stacks[id];
    let level = stack.rings[0].level;
    let sides = [30.0, -30.0, 24.0, -24.0, 38.0, -38.0_f64].map(|side| stack.facing + side.to_radians());
    let rod = polar(room.take(stack.at, [ROD_CIRCLE; 2], 0.17, sides.into_iter()) - stack.facing, ROD_CIRCLE);
    let windows =
        model.add(Role::Index(id), raised(stack.at, level), index(rod, plan.frame.index == IndexStyle::Shield));
    windows.facing(stack.facing).in_cages(stack.cages.clone()).squashed();
    // In a mill it hangs from the top plate, and so stops short of the name plate.
    let lowest = if plan.is_direct() { BED } else { (level + FACE + 0.02) * plan.floor.cage.squash() };
    let between_plates = plan.floor.cage.floor_of(plan.frame.plates);
    let hanger = Form::round(rod, (between_plates / 145.0).max(0.06), [lowest, shaft_top(plan, id)]).of(Metal::Steel);
    model.add(Role::Index(id), raised(stack.at, 0.0), vec![hanger]).facing(stack.facing);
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
    let dial = Form::Drum { radius: DRUM, numerals, zero: stack.facing, hand: stack.hand, signs, y: [FACE, DRUM_TOP] };
    let dial_metal = match plan.frame.style {
        _ if signs || !has_own_dial => metal,
        FrameStyle::Plinth => Metal::Silver,
        _ => Metal::Brass,
    };
    let mut pieces = vec![teeth.of(metal).called(Feature::Teeth), dial.of(dial_metal)];
    for &stud in studs {
        pieces.push(Form::round(stud, STUD_RADIUS, [DRUM_TOP, STUD_TOP]).of(Metal::Steel).called(Feature::WheelStud));
    }
    if let Some(carriage) = plan.floor.carriage_of(id) {
        pieces.extend(carriage::on_wheel(plan, carriage, metal));
    }
    let boss = plan.floor.cage.drawn_pitch() - CAGE - PLATE_ROOM;
    if boss > PLATE_ROOM {
        let [upper, lower] = if has_own_dial { BOSS_RADII } else { BOSS_RADII_BY_A_DIAL };
        pieces.push(Form::round(DVec2::ZERO, upper, [-0.4 * boss, 0.0]).of(metal));
        pieces.push(collar(DVec2::ZERO, lower, [-boss, -0.4 * boss]).of(metal));
    }
    pieces
}

/// The bearing of a gap between teeth, counted from the one just past `bearing`.
fn gap(stack: &Stack, ring: usize, bearing: f64, gap: i32) -> f64 {
    let tooth = tooth_angle(stack.teeth);
    let phase = stack.rings[ring].phase;
    phase + (((bearing - phase) / tooth).round() + 0.5 + f64::from(gap)) * tooth
}

fn wedge(stack: &Stack, back: f64, y: Heights) -> Piece {
    let outline = [(-0.08, 0.035), (0.16, 0.12_f64.min(back / 2.5)), (back, 0.12_f64.min(back / 2.5))];
    let at = |(x, z): (f64, f64)| [z, -z].map(|z| DVec2::new(pitch_radius(stack.teeth) + x, z));
    Form::outline(outline.into_iter().flat_map(at), y).of(Metal::DarkSteel)
}

/// A bar with a wedge for each wheel, facing one of these gaps from the front.
fn lock(model: &mut ModelBuilder, plan: &Plan, id: StackId, room: &mut TakenFloor, gaps: impl Iterator<Item = i32>) {
    let stack = &plan.floor.stacks[id];
    let level = stack.rings[0].level;
    let circle = pitch_radius(stack.teeth) + 0.36;
    let bearings = gaps.map(|count| gap(stack, 0, stack.facing, count));
    let bearing = room.take(stack.at, [circle, circle + LOCK_TRAVEL], 0.17, bearings);
    let at = raised(stack.at, level);
    let withdrawn = (!unlocks(plan, id).is_empty()).then_some(Pose::slid(LOCK_TRAVEL));
    let joint = withdrawn.map(|_| Joint::new(JointAxis::Slide, Role::Lock(id), LOCK_TRAVEL));
    let bar = BodyId(model.bodies.len() + 1);
    let wedges = model.add(Role::Lock(id), at, vec![wedge(stack, 0.46, [0.03, FACE - 0.03])]);
    wedges.facing(bearing).in_cages(stack.cages.clone()).moving(withdrawn).on(bar).squashed();
    let bar = Form::post((circle, 0.0), BAR_RADIUS, [FOOT - 0.2, shaft_top(plan, id)]).of(Metal::Steel);
    model.add(Role::Lock(id), raised(stack.at, 0.0), vec![bar]).facing(bearing).jointed(joint).moving(withdrawn);
}

/// Whether an axis's fingers go back for the idle tenth tooth. Figure wheels have three studs, so their fingers
/// can go on round, unless it is a rack that turns them.
pub fn swings_back(plan: &Plan, id: StackId) -> bool {
    !plan.floor.stacks[id].has_figures() || plan.is_direct()
}

/// How the shaft of an axis's fingers turns.
pub fn finger_turn(plan: &Plan, id: StackId) -> Joint {
    let stack = &plan.floor.stacks[id];
    let step = f64::from(stack.hand.sign()) * tooth_angle(stack.teeth);
    let tooth = Travel::at(Role::Fingers(id), 0, JointAxis::Turn);
    let movement = if swings_back(plan, id) {
        tooth.cut(0..10).during(TickPhase::Whole)
    } else {
        tooth.during(TickPhase::Whole).round_in(stack.teeth)
    };
    movement.by(JointAxis::Turn, step).from(-9.0 * step)
}

/// A stack's shaft, with a finger for each of the studs whose tops are at `stud_top` when in gear.
fn fingers(model: &mut ModelBuilder, plan: &Plan, id: StackId, studs: &[DVec2], stud_top: f64, radius: f64) {
    let stack = &plan.floor.stacks[id];
    let squash = plan.floor.cage.squash();
    let is_worked = !gives(plan, id).is_empty();
    let (lift, underside) = match stack.kind {
        // A sector's fingers rise and sink with it, and so need not drop.
        StackKind::Pinions(bridge) => {
            let full = plan.floor.bridges[bridge].full_height();
            let rising = Travel::of(Role::Lifter(bridge)).during(TickPhase::Whole).up_to(full);
            let lift = is_lifted(plan, bridge).then(|| rising.by(JointAxis::Lift, DROP * squash));
            (lift, stud_top - FINGER - DROP * f64::from(full))
        }
        _ => {
            let dropping = Joint::new(JointAxis::Lift, Role::Fingers(id), -FINGER_TRAVEL * squash);
            (is_worked.then_some(dropping), stud_top + FINGER_CLEARANCE)
        }
    };
    let lifted = lift.as_ref().map(|joint| Pose::lifted(joint.rate * joint.movement.most));
    let joints = lift.into_iter().chain(is_worked.then(|| finger_turn(plan, id)));
    let shaft = model.add(Role::Spindle(id), raised(stack.at, 0.0), spindle(plan, id, radius));
    let shaft = shaft.jointed(joints).moving(lifted).id;
    if studs.is_empty() {
        return;
    }

    // At rest a finger stands just beyond where its wheel's stud would be at 9.
    let finger = |stud: &DVec2| {
        let abreast = (STUD_RADIUS + THINNEST / 2.0) / stud.length();
        let behind = f64::from(stack.hand.sign()) * (9.0 * tooth_angle(stack.teeth) + abreast);
        let tip = polar(stud.to_angle() + behind, stud.length() + 0.04);
        Form::arm(DVec2::ZERO, tip, [radius.max(THINNEST), THINNEST], [0.0, FINGER]).of(Metal::DarkSteel)
    };
    let boss = Form::round(DVec2::ZERO, radius + 0.14, [0.0, FINGER + 0.02]).of(Metal::Steel);
    let fingers =
        model.add(Role::Fingers(id), raised(stack.at, underside), studs.iter().map(finger).chain([boss]).collect());
    fingers.in_cages(stack.cages.clone()).on(shaft).squashed().moving(lifted);
}

/// Whether any order raises a bridge.
fn is_lifted(plan: &Plan, bridge: BridgeId) -> bool {
    let in_store = plan.is_in_store(plan.floor.bridges[bridge].pinions[0]);
    !orders(plan, |stud| match stud {
        Stud::Gear(own, _) => own == bridge,
        Stud::GearColumn | Stud::Retain => in_store,
        _ => false,
    })
    .is_empty()
}

/// Where a stack's shaft ends, under the bed. One that rises must have room to, and one that a direct drive turns
/// goes down to the racks.
pub fn shaft_foot(plan: &Plan, id: StackId) -> f64 {
    match plan.floor.stacks[id].kind {
        _ if plan.is_direct() => heights::under_racks(plan),
        StackKind::Pinions(bridge) => FOOT - DROP * f64::from(plan.floor.bridges[bridge].full_height() - 1) * 2.0,
        _ => FOOT,
    }
}

/// A shaft, with a cap above the top plate. On an underframe a spring under the cap takes some of its weight.
fn spindle(plan: &Plan, id: StackId, radius: f64) -> Vec<Piece> {
    const SPRING: f64 = 2.0;
    let mut top = shaft_top(plan, id);
    let mut pieces = Vec::new();
    if plan.frame.style == FrameStyle::Underframe {
        pieces.extend(Form::coil(DVec3::Y * top, DVec3::Y * (top + SPRING), radius + 0.36));
        top += SPRING;
        pieces.push(Form::round(DVec2::ZERO, radius + 0.2, [top, top + 1.8]).of(Metal::Steel));
    }
    let cap = radius + if pieces.is_empty() { 0.26 } else { 0.45 };
    pieces.push(collar(DVec2::ZERO, cap, [top, top + 0.5]).of(Metal::Brass));
    pieces.insert(0, Form::post(DVec2::ZERO, radius, [shaft_foot(plan, id), top]).of(Metal::Steel));
    pieces
}

/// A window for the numeral that counts, on an arm from a rod.
fn index(rod: DVec2, is_shield: bool) -> Vec<Piece> {
    const RADII: [f64; 2] = [DRUM + 0.01, DRUM + 0.01 + THINNEST];
    /// Half the window, in radians.
    const WINDOW: f64 = 0.118;
    const SILL: Heights = [0.35, 0.53];
    const LINTEL: Heights = [1.13, 1.31];
    let band = |bearings: [f64; 2], y: Heights| Form::Band { radii: RADII, bearings, y };
    let (edge, top) = if is_shield { (0.33, LINTEL[1]) } else { (WINDOW + 0.075, 0.66) };
    let arm = Form::arm(polar(0.8 * edge * rod.y.signum(), RADII[1]), rod, [0.12, 0.26], SILL);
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
    let stud = DVec2::X * (0.5 * rim).max(0.45);
    pieces.push(Form::round(stud, STUD_RADIUS, [FACE - 0.05, FACE + 0.6]).of(Metal::Steel));
    model
        .add(Role::Gear(id), raised(stack.at, level), pieces)
        .in_cages(stack.cages.clone())
        .jointed(gear_joints(plan, id))
        .squashed();
    fingers(model, plan, id, &[stud], level + FACE + 0.6, (0.085 * rim).max(PINION_SHAFT_RADIUS));
    // The racks are always in gear with these wheels, so one lock holds both. It goes behind, out of sight.
    let half = i32::from(stack.teeth / 2);
    let racks = plan.floor.store.as_ref().map(|store| plan.floor.stacks[store.racks].at);
    let is_off_racks = |count: &i32| {
        let bar = stack.at + polar(gap(stack, 0, stack.facing, *count), pitch_radius(stack.teeth) + 0.6);
        racks.is_none_or(|racks| (bar.y - racks.y).abs() > 2.0)
    };
    lock(model, plan, id, room, (0..half).flat_map(|count| [half + count, half - count]).filter(is_off_racks));
}

fn racks(model: &mut ModelBuilder, plan: &Plan, id: StackId) {
    let (stack, Some(store)) = (&plan.floor.stacks[id], &plan.floor.store) else { return };
    let span = [store.span.start, store.span.end];
    let rack = Form::Rack { span, tooth: stack.rings[0].phase, depth: 0.6, y: [0.0, FACE] }.of(Metal::Steel);
    let joints = gear_joints(plan, id);
    let run_out = gear_pose(&joints, 9.0, 0);
    model
        .add(Role::Gear(id), DVec3::Z * stack.at.y, vec![rack])
        .in_cages(stack.cages.clone())
        .jointed(joints)
        .moving([run_out])
        .squashed();
}

fn pinions(model: &mut ModelBuilder, plan: &Plan, id: StackId, room: &mut TakenFloor) {
    let stack = &plan.floor.stacks[id];
    let StackKind::Pinions(bridge) = stack.kind else { return };
    let full = plan.floor.bridges[bridge].full_height();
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
    let levels = stack.rings.iter().map(|ring| ring.level);
    let proud = if full > 1 { 0.0 } else { 0.08 };
    let sleeve = [levels.clone().fold(f64::MAX, f64::min) - proud, levels.fold(f64::MIN, f64::max) + FACE + proud];
    pieces.push(Form::round(DVec2::ZERO, 0.27, sleeve).of(alloy(stack)));
    // The middle of a sector's last arc, when it stands at 0.
    let last = stack.rings.len() - 1;
    let hand = f64::from(stack.hand.sign());
    let middle = stack.rings[last].toward.map(|toward| toward - 4.5 * hand * tooth_angle(stack.teeth));
    let stud = middle.filter(|_| !gives(plan, id).is_empty()).map(|middle| polar(middle, 0.6));
    let stud_top = stack.rings[0].level.max(stack.rings[last].level) + FACE + DROP + 0.2;
    pieces.extend(stud.map(|stud| Form::round(stud, 0.07, [stack.rings[last].level + 0.1, stud_top]).of(Metal::Steel)));

    // Only a sector has a shape that turning changes.
    let turns = if full > 1 { &[0.0, 3.0, 6.0, 9.0][..] } else { &[0.0] };
    let joints = &gear_joints(plan, id);
    let poses = (0..=full).flat_map(|height| turns.iter().map(move |&tooth| gear_pose(joints, tooth, height)));
    model
        .add(Role::Gear(id), raised(stack.at, 0.0), pieces)
        .in_cages(stack.cages.clone())
        .jointed(joints.clone())
        .moving(poses)
        .squashed();
    fingers(model, plan, id, stud.as_slice(), stud_top, PINION_SHAFT_RADIUS);

    // A pinion is locked by sinking onto a wedge that does not move. A sector's is held by its fingers' stop.
    if middle.is_none() {
        let ring = stack.rings[last];
        let circle = pitch_radius(stack.teeth) + 0.2;
        let from_behind = (0..i32::from(stack.teeth) / 2).flat_map(|count| [count, -1 - count]);
        let behind = if plan.is_in_store(id) { 0.0 } else { stack.at.to_angle() };
        let bearing = room.take(stack.at, [circle; 2], 0.07, from_behind.map(|count| gap(stack, last, behind, count)));
        let at = raised(stack.at, 0.0);
        let y = ring.level - DROP;
        let wedges = model.add(Role::Lock(id), at, vec![wedge(stack, 0.24, [y + 0.04, y + 0.22])]);
        wedges.facing(bearing).in_cages(stack.cages.clone()).squashed();
        model
            .add(Role::Lock(id), at, vec![Form::post((circle, 0.0), 0.06, [BED, shaft_top(plan, id)]).of(Metal::Steel)])
            .facing(bearing);
    }
}
