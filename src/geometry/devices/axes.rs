//! Figure wheels, pinions, racks and central wheels, with their shafts, fingers, locks and indexes.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::carriage;
use super::name_plates::{bring_into_view, name_label, name_plate};
use crate::geometry::heights::{self, BED, DRUM_TOP, FOOT, shaft_top};
use crate::geometry::rigid::member::Feature;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Heights, Metal, Piece};
use crate::geometry::timing::{gives, orders, unlocks};
use crate::geometry::{BodyId, Joint, Model, ModelBuilder, Pose, TickPhase, raised};
use crate::plan::barrels::Stud;
use crate::plan::dimensions::{CAGE, DROP, FACE, PITCH, pitch_radius, polar, tip_radius, tooth_angle};
use crate::plan::file::Alloy;
use crate::plan::floor::{Ring, Stack, StackKind};
use crate::plan::{BridgeId, ColumnId, JointAxis, Plan, Role, StackId};

pub const DRUM: f64 = 1.36;
pub const LOCK_TRAVEL: f64 = 0.24;
const FINGER_TRAVEL: f64 = 0.17;
/// How far from their axis the rods of the locks and indexes stand.
const ROD_CIRCLE: f64 = 1.86;

pub fn add(model: &mut ModelBuilder, plan: &Plan) {
    let top = heights::top(plan);
    let mill = plan.floor.stacks.iter().take_while(|stack| !matches!(stack.kind, StackKind::Column(ColumnId(1..))));
    let mut room = TakenFloor::round(model, mill.clone());
    let mut first_column = model.bodies.len();
    for (id, stack) in plan.floor.stacks.keys().zip(mill) {
        if stack.kind == StackKind::Column(ColumnId(0)) {
            first_column = model.bodies.len();
        }
        match stack.kind {
            StackKind::Axis | StackKind::Column(_) => figure_axis(model, plan, id, top, &mut room),
            StackKind::Central => central(model, plan, id, top, &mut room),
            StackKind::Racks => racks(model, plan, id),
            StackKind::Pinions(_) => pinions(model, plan, id, top, &mut room),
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
            pieces.flat_map(move |piece| poses().map(|pose| Footprint::of(&piece.form).placed(&body.place(0, pose))))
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

fn figure_axis(model: &mut ModelBuilder, plan: &Plan, id: StackId, top: f64, room: &mut TakenFloor) {
    let stack = &plan.floor.stacks[id];
    let Ring { level, phase, .. } = stack.rings[0];
    let at = raised(stack.at, level);
    let thirds = [0.0, 1.0, 2.0].map(|third| third * TAU / 3.0);

    let wheel = |signs: bool| {
        let metal = if signs { Metal::Steel } else { alloy(stack) };
        let hand = stack.hand;
        let mut pieces = vec![
            Form::Gear { teeth: stack.teeth, phase, arc: None, bore: 0.2, y: [0.0, FACE] }
                .of(metal)
                .called(Feature::Teeth),
            Form::Drum { radius: DRUM, zero: stack.facing, hand, signs, y: [FACE, DRUM_TOP] }.of(metal),
        ];
        let studs = thirds.map(|third| Form::round(polar(third, 0.6), 0.07, [DRUM_TOP, 1.45]).of(Metal::Steel));
        pieces.extend(studs.map(|stud| stud.called(Feature::WheelStud)));
        pieces.extend(plan.floor.carriage_of(id).map(|c| carriage::on_wheel(plan, c, metal)).unwrap_or_default());
        pieces
    };
    model.add(Role::Gear(id), at, wheel(false)).in_cages(0..stack.figures()).jointed(gear_joints(plan, id));
    if stack.sign {
        model
            .add(Role::Gear(id), at, wheel(true))
            .in_cages(stack.figures()..stack.cages.end)
            .jointed(gear_joints(plan, id));
    }
    fingers(model, plan, id, &thirds.map(|third| polar(third, 0.6)), level + 1.45, (0.2, top));

    let sides = [30.0, -30.0, 24.0, -24.0, 38.0, -38.0_f64].map(|side| stack.facing + side.to_radians());
    let rod = polar(room.take(stack.at, [ROD_CIRCLE; 2], 0.17, sides.into_iter()) - stack.facing, ROD_CIRCLE);
    model.add(Role::Index(id), at, index(rod)).facing(stack.facing).in_cages(stack.cages.clone());
    // It hangs from the top plate, and so stops short of the name plate.
    let hanger = Form::round(rod, 0.06, [0.36, shaft_top(plan, id, top) - level]).of(Metal::Steel);
    model.add(Role::Index(id), at, vec![hanger]).facing(stack.facing);

    // It goes near the front, unless it would hide a carriage there.
    let from_front = |gap: i32| if plan.floor.carriage_of(id).is_some() { 18 - gap } else { gap };
    lock(model, plan, id, top, room, (4..15).map(from_front).flat_map(|gap| [-1 - gap, gap]));
    name_plate(model, plan, id, stack);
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
    Form::outline(outline.into_iter().flat_map(at), y).of(Metal::BluedSteel)
}

/// A bar with a wedge for each wheel, facing one of these gaps from the front.
fn lock(
    model: &mut ModelBuilder,
    plan: &Plan,
    id: StackId,
    top: f64,
    room: &mut TakenFloor,
    gaps: impl Iterator<Item = i32>,
) {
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
    wedges.facing(bearing).in_cages(stack.cages.clone()).moving(withdrawn).on(bar);
    let bar = Form::post((circle, 0.0), 0.08, [FOOT - 0.2 - level, shaft_top(plan, id, top) - level]).of(Metal::Steel);
    model.add(Role::Lock(id), at, vec![bar]).facing(bearing).jointed(joint).moving(withdrawn);
}

/// Whether an axis's fingers go back for the idle tenth tooth. Figure wheels have three studs, so their fingers
/// can go on round, unless it is a rack that turns them.
pub fn swings_back(plan: &Plan, id: StackId) -> bool {
    !plan.floor.stacks[id].has_figures() || plan.has_cam_stack()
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

/// A stack's shaft, of some radius up to some height, with a finger for each of the studs whose tops are at `y`.
fn fingers(model: &mut ModelBuilder, plan: &Plan, id: StackId, studs: &[DVec2], y: f64, (radius, top): (f64, f64)) {
    let stack = &plan.floor.stacks[id];
    let is_worked = !gives(plan, id).is_empty();
    let (lift, y, top) = match stack.kind {
        // A sector's fingers rise and sink with it, and so need not drop.
        StackKind::Pinions(bridge) => {
            let full = plan.floor.bridges[bridge].full_height();
            let sunk = DROP * f64::from(full);
            let rising =
                Travel::of(Role::Lifter(bridge)).during(TickPhase::Whole).up_to(full).by(JointAxis::Lift, DROP);
            (is_lifted(plan, bridge).then_some(rising), y - sunk - FINGER_TRAVEL, top)
        }
        _ => (
            is_worked.then(|| Joint::new(JointAxis::Lift, Role::Fingers(id), -FINGER_TRAVEL)),
            y,
            shaft_top(plan, id, top),
        ),
    };
    let lifted = lift.as_ref().map(|joint| Pose::lifted(joint.rate * joint.movement.most));
    let joints = lift.into_iter().chain(is_worked.then(|| finger_turn(plan, id)));
    let shaft = spindle(radius, [shaft_foot(plan, id), top]);
    let shaft = model.add(Role::Spindle(id), raised(stack.at, 0.0), shaft).jointed(joints).moving(lifted).id;
    // At rest a finger stands just beyond where its wheel's stud would be at 9.
    let finger = |stud: &DVec2| {
        let behind = f64::from(stack.hand.sign()) * (9.0 * tooth_angle(stack.teeth) + 0.122 / stud.length());
        let tip = polar(stud.to_angle() + behind, stud.length() + 0.04);
        Form::arm(DVec2::ZERO, tip, [radius, 0.1], [0.05, 0.15]).of(Metal::BluedSteel)
    };
    let collar =
        Form::round(DVec2::ZERO, radius + 0.14, [0.03 + FINGER_TRAVEL * f64::from(!stack.has_figures()), 0.33]);
    if !studs.is_empty() {
        let pieces = studs.iter().map(finger).chain([collar.of(Metal::Steel)]).collect();
        model
            .add(Role::Fingers(id), raised(stack.at, y), pieces)
            .in_cages(stack.cages.clone())
            .moving(lifted)
            .on(shaft);
    }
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

/// Where a stack's shaft ends, under the bed. One that rises must have room to.
pub fn shaft_foot(plan: &Plan, id: StackId) -> f64 {
    match plan.floor.stacks[id].kind {
        StackKind::Pinions(bridge) => FOOT - DROP * f64::from(plan.floor.bridges[bridge].full_height() - 1) * 2.0,
        _ => FOOT,
    }
}

fn spindle(radius: f64, [bottom, top]: [f64; 2]) -> Vec<Piece> {
    vec![
        Form::post(DVec2::ZERO, radius, [bottom, top]).of(Metal::Steel),
        Form::round(DVec2::ZERO, radius + 0.2, [BED - 0.1, BED + 0.3]).of(Metal::Brass),
        Form::round(DVec2::ZERO, radius + 0.14, [top, top + 0.75]).of(Metal::Brass),
    ]
}

/// A shield over the neighbouring numerals, with a window for the one that counts, on an arm from a rod.
fn index(rod: DVec2) -> Vec<Piece> {
    let radii = [1.368, 1.39];
    let window = 0.112;
    let edge = 0.72_f64;
    let forms = [
        Form::Band { radii, bearings: [-edge, -window], y: [0.42, 1.22] },
        Form::Band { radii, bearings: [window, edge], y: [0.42, 1.22] },
        Form::Band { radii, bearings: [-window, window], y: [1.15, 1.22] },
        Form::Band { radii, bearings: [-window, window], y: [0.42, 0.49] },
        Form::arm(polar(rod.to_angle(), 1.41), rod, [0.06, 0.2], [0.42, 0.49]),
    ];
    forms.map(|form| form.of(Metal::BluedSteel)).to_vec()
}

fn central(model: &mut ModelBuilder, plan: &Plan, id: StackId, top: f64, room: &mut TakenFloor) {
    let stack = &plan.floor.stacks[id];
    let metal = alloy(stack);
    let rim = (pitch_radius(stack.teeth) - 0.9).max(0.5);
    let Ring { level, phase, .. } = stack.rings[0];
    let spoke = |n: i32| {
        Form::arm(DVec2::ZERO, polar(f64::from(n) * TAU / 6.0, rim), [0.13 * rim, 0.07 * rim], [0.05, FACE - 0.05])
    };
    let mut pieces: Vec<Piece> = (0..6).map(|n| spoke(n).of(metal)).collect();
    pieces.push(Form::Gear { teeth: stack.teeth, phase, arc: None, bore: rim, y: [0.0, FACE] }.of(metal));
    pieces.push(Form::round(DVec2::ZERO, 0.16 * rim, [-0.15, FACE + 0.3]).of(metal));
    let stud = DVec2::X * (0.5 * rim).max(0.45);
    pieces.push(Form::round(stud, 0.07, [FACE - 0.05, FACE + 0.5]).of(Metal::Steel));
    model
        .add(Role::Gear(id), raised(stack.at, level), pieces)
        .in_cages(stack.cages.clone())
        .jointed(gear_joints(plan, id));
    fingers(model, plan, id, &[stud], level + FACE + 0.5, (0.08 * rim, top));
    // The racks are always in gear with these wheels, so one lock holds both. It goes behind, out of sight.
    let half = i32::from(stack.teeth / 2);
    let racks = plan.floor.store.as_ref().map(|store| plan.floor.stacks[store.racks].at);
    let is_off_racks = |count: &i32| {
        let bar = stack.at + polar(gap(stack, 0, stack.facing, *count), pitch_radius(stack.teeth) + 0.6);
        racks.is_none_or(|racks| (bar.y - racks.y).abs() > 2.0)
    };
    lock(model, plan, id, top, room, (0..half).flat_map(|count| [half + count, half - count]).filter(is_off_racks));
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
        .moving([run_out]);
}

fn pinions(model: &mut ModelBuilder, plan: &Plan, id: StackId, top: f64, room: &mut TakenFloor) {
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
        .moving(poses);
    let top = (top + 0.6).min((stack.cages.end + 3) as f64 * CAGE);
    fingers(model, plan, id, stud.as_slice(), stud_top, (0.13, top));

    // A pinion is locked by sinking onto a wedge that does not move. A sector's is held by its fingers' stop.
    if middle.is_none() {
        let ring = stack.rings[last];
        let circle = pitch_radius(stack.teeth) + 0.2;
        let from_behind = (0..i32::from(stack.teeth) / 2).flat_map(|count| [count, -1 - count]);
        let behind = if plan.is_in_store(id) { 0.0 } else { stack.at.to_angle() };
        let bearing = room.take(stack.at, [circle; 2], 0.07, from_behind.map(|count| gap(stack, last, behind, count)));
        let at = raised(stack.at, 0.0);
        let y = ring.level - DROP;
        let wedges = model.add(Role::Lock(id), at, vec![wedge(stack, 0.24, [y + 0.04, y + 0.2])]);
        wedges.facing(bearing).in_cages(stack.cages.clone());
        model
            .add(Role::Lock(id), at, vec![Form::post((circle, 0.0), 0.05, [BED, top]).of(Metal::Steel)])
            .facing(bearing);
    }
}
