//! Figure wheels, pinions, racks and central wheels, with their shafts, fingers, locks and indexes.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DVec2, DVec3};

use super::footprint::Footprint;
use super::form::{Form, Metal, Piece};
use super::heights::{self, BED, DRUM_TOP, shaft_top};
use super::{Bodies, Joint, LETTER_WIDTH, Label, Pose, carriage, raised};
use crate::plan::dimensions::{CAGE, DROP, FACE, PITCH, pitch_radius, polar, tip_radius, tooth_angle};
use crate::plan::file::Alloy;
use crate::plan::floor::{Ring, Stack, StackKind};
use crate::plan::{BridgeId, Plan, Role, StackId, Way};

pub const DRUM: f64 = 1.36;
const LOCK_TRAVEL: f64 = 0.24;
const FINGER_TRAVEL: f64 = 0.17;
/// How far from their axis the rods of the locks and indexes stand.
const ROD_CIRCLE: f64 = 1.86;

pub fn add(all: &mut Bodies, plan: &Plan) {
    let top = heights::top(plan);
    let mill = plan.floor.stacks.iter().take_while(|stack| !matches!(stack.kind, StackKind::Column(1..)));
    let mut room = TakenFloor::round(all, mill.clone());
    let mut first_column = all.bodies.len();
    for (id, stack) in mill.enumerate() {
        if stack.kind == StackKind::Column(0) {
            first_column = all.bodies.len();
        }
        match stack.kind {
            StackKind::Axis | StackKind::Column(_) => figure_axis(all, plan, id, top, &mut room),
            StackKind::Central => central(all, plan, id, top),
            StackKind::Racks => racks(all, plan, id),
            StackKind::Pinions(_) => pinions(all, plan, id, top),
        }
    }
    // The other columns are copies of the first, and share its shapes.
    let pattern = first_column..all.bodies.len();
    let columns = plan.floor.columns();
    for &(column, bridge) in columns.iter().skip(1) {
        let along = plan.floor.stacks[column].at - plan.floor.stacks[columns[0].0].at;
        for index in pattern.clone() {
            let mut body = all.bodies[index].clone();
            body.at.x += along.x;
            body.parent = body.parent.map(|parent| parent + all.bodies.len() - index);
            for role in body.joints.iter_mut().map(|joint| &mut joint.driver).chain([&mut body.role]) {
                move_along(role, column - columns[0].0, bridge);
            }
            body.labels.iter_mut().for_each(|label| *label = name_label(plan, &plan.floor.stacks[column]));
            all.bodies.push(body);
        }
    }
}

/// Makes a part of the first column the same part of another.
fn move_along(role: &mut Role, stacks: usize, bridge: BridgeId) {
    use Role::*;
    match role {
        Gear(id) | Spindle(id) | Fingers(id) | Lock(id) | Index(id) | NamePlate(id) => *id += stacks,
        Lifter(id) => *id = bridge,
        _ => {}
    }
}

fn gear_joints(plan: &Plan, id: StackId) -> Vec<Joint> {
    let stack = &plan.floor.stacks[id];
    let hand = f64::from(stack.hand.sign());
    let turning = Joint::new(Way::Turn, Role::Gear(id), hand * tooth_angle(stack.teeth)).round_in(stack.teeth);
    match stack.kind {
        // A rack is the rim of a wheel whose centre lies far behind it.
        StackKind::Racks => vec![Joint::new(Way::Slide, Role::Gear(id), -hand * PITCH)],
        StackKind::Pinions(bridge) => {
            let sunk = -DROP * f64::from(plan.floor.bridges[bridge].full_height());
            vec![turning, Joint::new(Way::Lift, Role::Lifter(bridge), DROP).from(sunk)]
        }
        _ => vec![turning],
    }
}

/// A gear that has turned through so many teeth, with its bridge at `height`.
pub fn gear_pose(joints: &[Joint], teeth: f64, height: u8) -> Pose {
    Pose::of(joints, 0, &|joint, _| if joint.way == Way::Lift { height.into() } else { teeth })
}

/// The floor that is taken, so that small parts can find a clear side of their wheel.
struct TakenFloor(Vec<Footprint>);

impl TakenFloor {
    fn round<'a>(all: &Bodies, stacks: impl Iterator<Item = &'a Stack>) -> Self {
        let gears = stacks.filter(|stack| stack.kind != StackKind::Racks);
        let gears = gears.map(|stack| Footprint::of(&Form::post(stack.at, tip_radius(stack.teeth), [0.0; 2])));
        let carriages = all.bodies.iter().flat_map(|body| {
            let pieces = all.shapes[body.shape].pieces.iter();
            let poses = || body.travel.iter().copied().chain([Pose::REST]);
            pieces.flat_map(move |piece| poses().map(|pose| Footprint::of(&piece.form).placed(&body.place(0, pose))))
        });
        Self(gears.chain(carriages).collect())
    }

    /// Takes the first of `bearings` at which there is room beside a wheel, or else the least tight.
    fn take(&mut self, wheel: DVec2, reach: f64, bearings: impl Iterator<Item = f64>) -> f64 {
        let patch = |bearing: f64| {
            let core = vec![wheel + polar(bearing, ROD_CIRCLE), wheel + polar(bearing, reach)];
            Footprint { core, radius: 0.17, y: [0.0; 2] }
        };
        let clear = |bearing: &f64| self.0.iter().map(|taken| taken.gap(&patch(*bearing))).fold(0.06, f64::min);
        let best = bearings.min_by(|a, b| clear(b).total_cmp(&clear(a))).unwrap_or(0.0);
        self.0.push(patch(best));
        best
    }
}

fn alloy(stack: &Stack) -> Metal {
    if stack.metal == Alloy::Brass { Metal::Brass } else { Metal::Bronze }
}

fn figure_axis(all: &mut Bodies, plan: &Plan, id: StackId, top: f64, room: &mut TakenFloor) {
    let stack = &plan.floor.stacks[id];
    let Ring { level, phase, .. } = stack.rings[0];
    let at = raised(stack.at, level);
    let shaft = [BED - level, shaft_top(plan, id, top) - level];
    let tooth = tooth_angle(stack.teeth);
    let thirds = [0.0, 1.0, 2.0].map(|third| third * TAU / 3.0);

    let wheel = |signs: bool| {
        let (metal, hand) = (if signs { Metal::Steel } else { alloy(stack) }, stack.hand);
        let mut pieces = vec![
            Form::Gear { teeth: stack.teeth, phase, arc: None, bore: 0.2, y: [0.0, FACE] }.of(metal),
            Form::Drum { radius: DRUM, zero: stack.facing, hand, signs, y: [FACE, DRUM_TOP] }.of(metal),
        ];
        pieces.extend(thirds.map(|third| Form::round(polar(third, 0.6), 0.07, [DRUM_TOP, 1.45]).of(Metal::Steel)));
        pieces.extend(plan.floor.carriage_of(id).map(|c| carriage::on_wheel(plan, c, metal)).unwrap_or_default());
        pieces
    };
    all.add(Role::Gear(id), at, wheel(false)).in_cages(0..stack.figures()).jointed(gear_joints(plan, id));
    if stack.sign {
        all.add(Role::Gear(id), at, wheel(true))
            .in_cages(stack.figures()..stack.cages.end)
            .jointed(gear_joints(plan, id));
    }
    all.add(Role::Spindle(id), at, spindle(0.2, shaft));

    // At rest a finger stands just beyond where its wheel's stud would be at 9.
    let behind_stud = f64::from(stack.hand.sign()) * (9.0 * tooth + 0.2);
    let finger = |third: f64| Form::arm(DVec2::ZERO, polar(third + behind_stud, 0.64), [0.2, 0.1], [1.5, 1.6]);
    let mut fingers = thirds.map(|third| finger(third).of(Metal::BluedSteel)).to_vec();
    fingers.push(Form::round(DVec2::ZERO, 0.34, [1.48, 1.78]).of(Metal::Steel));
    let step = f64::from(stack.hand.sign()) * tooth;
    all.add(Role::Fingers(id), at, fingers)
        .in_cages(stack.cages.clone())
        .jointed([Joint::new(Way::Turn, Role::Fingers(id), step).from(-9.0 * step).round_in(stack.teeth)])
        .free_to(Way::Lift, -FINGER_TRAVEL)
        .moving([Pose::lifted(-FINGER_TRAVEL)]);

    let sides = [30.0, -30.0, 24.0, -24.0, 38.0, -38.0_f64].map(|side| stack.facing + side.to_radians());
    let rod = polar(room.take(stack.at, ROD_CIRCLE, sides.into_iter()) - stack.facing, ROD_CIRCLE);
    all.add(Role::Index(id), at, index(rod)).facing(stack.facing).in_cages(stack.cages.clone());
    all.add(Role::Index(id), at, vec![Form::post(rod, 0.06, shaft).of(Metal::Steel)]).facing(stack.facing);

    // A wedge must face a gap. It goes near the front, unless it would hide a carriage there.
    let first_gap = phase + (((stack.facing - phase) / tooth).round() + 0.5) * tooth;
    let from_front = |gap: i32| if plan.floor.carriage_of(id).is_some() { 18 - gap } else { gap };
    let gaps = || (4..15).map(from_front).flat_map(|gap| [-1 - gap, gap]).map(|gap| first_gap + f64::from(gap) * tooth);
    let bearing = room.take(stack.at, ROD_CIRCLE + LOCK_TRAVEL, gaps());
    let wedge = [(1.42, -0.035), (1.42, 0.035), (1.66, 0.12), (1.66, -0.12), (1.96, 0.12), (1.96, -0.12)];
    let wedge = vec![Form::outline(wedge.map(DVec2::from), [0.03, FACE - 0.03]).of(Metal::BluedSteel)];
    let withdrawn = [Pose::slid(LOCK_TRAVEL)];
    let carrier = Some(all.bodies.len() + 1);
    all.add(Role::Lock(id), at, wedge).facing(bearing).in_cages(stack.cages.clone()).moving(withdrawn).parent = carrier;
    let bar = Form::post((ROD_CIRCLE, 0.0), 0.08, shaft).of(Metal::Steel);
    all.add(Role::Lock(id), at, vec![bar]).facing(bearing).free_to(Way::Slide, LOCK_TRAVEL).moving(withdrawn);

    if plan.linkage.pawls.contains(&(id, 0)) {
        let pawl = vec![
            Form::arm((2.05, 0.0), (1.68, 0.0), [0.26, 0.06], [0.06, FACE - 0.06]).of(Metal::BluedSteel),
            Form::round((2.05, 0.0), 0.1, [BED - level, FACE]).of(Metal::Steel),
        ];
        let bearing = room.take(stack.at, 2.1, gaps());
        all.add(Role::Pawl(id), at, pawl).facing(bearing).free_to(Way::Slide, -0.2);
    }
    name_plate(all, plan, id, stack);
}

fn spindle(radius: f64, [bottom, top]: [f64; 2]) -> Vec<Piece> {
    vec![
        Form::post(DVec2::ZERO, radius, [bottom, top]).of(Metal::Steel),
        Form::round(DVec2::ZERO, radius + 0.2, [bottom - 0.1, bottom + 0.3]).of(Metal::Brass),
        Form::round(DVec2::ZERO, radius + 0.14, [top, top + 0.75]).of(Metal::Brass),
    ]
}

/// A shield with a window for the numeral that counts, on an arm from a rod.
fn index(rod: DVec2) -> Vec<Piece> {
    let (radii, window, edge) = ([1.368, 1.39], 0.112, 0.32_f64);
    let forms = [
        Form::Band { radii, bearings: [-edge, -window], y: [0.42, 1.22] },
        Form::Band { radii, bearings: [window, edge], y: [0.42, 1.22] },
        Form::Band { radii, bearings: [-window, window], y: [1.15, 1.22] },
        Form::Band { radii, bearings: [-window, window], y: [0.42, 0.49] },
        Form::arm(polar((edge - 0.03).copysign(rod.y), 1.41), rod, [0.06, 0.2], [0.42, 0.49]),
    ];
    forms.map(|form| form.of(Metal::BluedSteel)).to_vec()
}

/// Half the width of a name plate, and its distance from the axis. The mill has little room.
fn plate_size(plan: &Plan, stack: &Stack) -> (f64, f64) {
    if stack.kind == StackKind::Axis && plan.mill.is_some() { (0.98, 1.32) } else { (1.35, 2.3) }
}

fn name_label(plan: &Plan, stack: &Stack) -> Label {
    let width = stack.name.chars().count() as f64 * LETTER_WIDTH;
    let height = (1.85 * plate_size(plan, stack).0 / width).min(0.74);
    let at = DVec3::new(-width * height / 2.0, 0.5, 0.065);
    Label { text: stack.name.clone(), at, height, metal: Metal::Brass }
}

fn name_plate(all: &mut Bodies, plan: &Plan, id: StackId, stack: &Stack) {
    let (half, distance) = plate_size(plan, stack);
    let plate = vec![Form::block([-half, half], [0.0, 0.96], [-0.04, 0.06]).of(Metal::Brass)];
    let at = raised(stack.at + polar(stack.facing, distance), BED);
    all.add(Role::NamePlate(id), at, plate).facing(stack.facing - FRAC_PI_2).labels.push(name_label(plan, stack));
}

fn central(all: &mut Bodies, plan: &Plan, id: StackId, top: f64) {
    let stack = &plan.floor.stacks[id];
    let (metal, rim) = (alloy(stack), (pitch_radius(stack.teeth) - 0.9).max(0.5));
    let Ring { level, phase, .. } = stack.rings[0];
    let spoke = |n: i32| {
        Form::arm(DVec2::ZERO, polar(f64::from(n) * TAU / 6.0, rim), [0.13 * rim, 0.07 * rim], [0.05, FACE - 0.05])
    };
    let mut pieces: Vec<Piece> = (0..6).map(|n| spoke(n).of(metal)).collect();
    pieces.push(Form::Gear { teeth: stack.teeth, phase, arc: None, bore: rim, y: [0.0, FACE] }.of(metal));
    pieces.push(Form::round(DVec2::ZERO, 0.16 * rim, [-0.15, FACE + 0.3]).of(metal));
    all.add(Role::Gear(id), raised(stack.at, level), pieces)
        .in_cages(stack.cages.clone())
        .jointed(gear_joints(plan, id));
    all.add(Role::Spindle(id), raised(stack.at, 0.0), spindle(0.08 * rim, [BED, top + 0.6]));
}

fn racks(all: &mut Bodies, plan: &Plan, id: StackId) {
    let (stack, Some(store)) = (&plan.floor.stacks[id], &plan.floor.store) else { return };
    let span = [store.span.start, store.span.end];
    let rack = Form::Rack { span, tooth: stack.rings[0].phase, depth: 0.6, y: [0.0, FACE] }.of(Metal::Steel);
    let joints = gear_joints(plan, id);
    let run_out = gear_pose(&joints, 9.0, 0);
    all.add(Role::Gear(id), DVec3::Z * stack.at.y, vec![rack])
        .in_cages(stack.cages.clone())
        .jointed(joints)
        .moving([run_out]);
}

fn pinions(all: &mut Bodies, plan: &Plan, id: StackId, top: f64) {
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
    let sleeve = [levels.clone().fold(f64::MAX, f64::min) - 0.08, levels.fold(f64::MIN, f64::max) + FACE + 0.08];
    pieces.push(Form::round(DVec2::ZERO, 0.27, sleeve).of(alloy(stack)));

    // Only a sector has a shape that turning changes.
    let (turns, joints) = (if full > 1 { &[0.0, 3.0, 6.0, 9.0][..] } else { &[0.0] }, &gear_joints(plan, id));
    let poses = (0..=full).flat_map(|height| turns.iter().map(move |&tooth| gear_pose(joints, tooth, height)));
    all.add(Role::Gear(id), raised(stack.at, 0.0), pieces)
        .in_cages(stack.cages.clone())
        .jointed(joints.clone())
        .moving(poses);
    let top = (top + 0.6).min((stack.cages.end + 3) as f64 * CAGE);
    all.add(Role::Spindle(id), raised(stack.at, 0.0), spindle(0.13, [BED, top]));
}
