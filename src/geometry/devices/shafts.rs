//! The upright shaft of each stack, and the fingers on it.

use glam::{DVec2, DVec3};

use crate::geometry::frame::towers::shaft_top;
use crate::geometry::heights::{self, FOOT};
use crate::geometry::kit::fittings::{THINNEST, collar};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::{orders, turns_shaft};
use crate::geometry::{BodyId, Joint, ModelBuilder, Pose, TickPhase, TimedTravel, raised};
use crate::plan::barrels::Stud;
use crate::plan::dimensions::{DROP, WHEEL_TEETH, polar, tooth_angle};
use crate::plan::file::FrameStyle;
use crate::plan::floor::{StackKind, WheelSet};
use crate::plan::{BridgeId, JointAxis, Plan, Role, StackId};

pub const FINGER_TRAVEL: f64 = 0.26;
/// The thickness of a finger, and how far it stands above its stud when it is up.
const FINGER: f64 = 0.18;
const FINGER_CLEARANCE: f64 = 0.04;
pub const STUD_RADIUS: f64 = 0.07;
pub const THIN_SHAFT_RADIUS: f64 = 0.13;

/// The studs on one set of wheels, and the height of their tops when those are in gear.
pub struct StudRing<'a> {
    pub stack: StackId,
    pub studs: &'a [DVec2],
    pub top: f64,
}

/// Whether an axis's fingers go back for the idle tenth tooth. Figure wheels have a stud for every ten teeth, so their
/// fingers can go on round, unless it is a rack that turns them.
pub fn swings_back(plan: &Plan, id: StackId) -> bool {
    let stack = &plan.floor.stacks[id];
    let goes_round = stack.has_figures() || matches!(stack.kind, StackKind::Counter(_));
    !goes_round || plan.is_direct()
}

/// How the shaft of an axis's fingers turns.
pub fn finger_turn(plan: &Plan, id: StackId) -> Joint {
    let stack = &plan.floor.stacks[id];
    let step = f64::from(stack.hand.sign()) * tooth_angle(stack.teeth);
    let tooth = Travel::at(Role::Fingers(id), 0, JointAxis::Turn);
    let movement = if swings_back(plan, id) {
        tooth.cut(0..10).during(TickPhase::Whole)
    } else {
        tooth.during(TickPhase::Whole).round_in(WHEEL_TEETH)
    };
    movement.by(JointAxis::Turn, step).from(-9.0 * step)
}

/// How a shaft rises or drops, if it does.
fn lift(plan: &Plan, id: StackId) -> Option<Joint> {
    let stack = &plan.floor.stacks[id];
    let squash = plan.floor.cage.squash();
    if let StackKind::Pinions(bridge) = stack.kind {
        let whole = &plan.floor.bridges[bridge];
        let rising = Travel::of(Role::Lifter(bridge)).during(TickPhase::Whole).up_to(whole.full_height());
        return (is_lifted(plan, bridge) && whole.spiral.is_none()).then(|| rising.by(JointAxis::Lift, DROP * squash));
    }
    let depths = if stack.set == WheelSet::Only { 1 } else { 2 };
    let dropping = TimedTravel::from(Travel::Of(Role::Fingers(id), None, JointAxis::Lift)).up_to(depths);
    (!turns_shaft(plan, id).is_empty()).then(|| dropping.by(JointAxis::Lift, -FINGER_TRAVEL * squash))
}

/// A stack's shaft, with a finger for each stud.
pub fn add(model: &mut ModelBuilder, plan: &Plan, id: StackId, rings: &[StudRing], radius: f64) -> BodyId {
    let stack = &plan.floor.stacks[id];
    let lift = lift(plan, id);
    let lifted = lift.as_ref().map(|joint| Pose::lifted(joint.rate * joint.movement.most));
    let turn = (!turns_shaft(plan, id).is_empty()).then(|| finger_turn(plan, id));
    let pieces = spindle(plan, id, radius);
    let shaft = model.add(Role::Spindle(id), raised(stack.at, 0.0), pieces);
    let shaft = shaft.jointed(lift.into_iter().chain(turn)).moving(lifted).id;

    // At rest a finger stands just beyond where its wheel's stud would be at 9.
    let finger = |stud: &DVec2| {
        let abreast = (STUD_RADIUS + THINNEST / 2.0) / stud.length();
        let behind = f64::from(stack.hand.sign()) * (9.0 * tooth_angle(stack.teeth) + abreast);
        let tip = polar(stud.to_angle() + behind, stud.length() + 0.04);
        Form::arm(DVec2::ZERO, tip, [radius.max(THINNEST), THINNEST], [0.0, FINGER]).of(Metal::DarkSteel)
    };
    for ring in rings.iter().filter(|ring| !ring.studs.is_empty()) {
        let underside = match stack.kind {
            // A sector's fingers rise and sink with it, and so need not drop.
            StackKind::Pinions(bridge) => {
                ring.top - FINGER - DROP * f64::from(plan.floor.bridges[bridge].full_height())
            }
            _ => ring.top + FINGER_CLEARANCE + FINGER_TRAVEL * f64::from(plan.floor.finger_depth(ring.stack) - 1),
        };
        let boss = Form::round(DVec2::ZERO, radius + 0.14, [0.0, FINGER + 0.02]).of(Metal::Steel);
        let pieces = ring.studs.iter().map(finger).chain([boss]).collect();
        let fingers = model.add(Role::Fingers(ring.stack), raised(stack.at, underside), pieces);
        fingers.in_cages(stack.cages.clone()).on(shaft).squashed().moving(lifted);
    }
    shaft
}

/// Whether any order raises a bridge.
pub fn is_lifted(plan: &Plan, bridge: BridgeId) -> bool {
    let in_store = plan.floor.is_in_store(plan.floor.bridges[bridge].pinions[0]);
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
    // One that drops twice as far stands so much higher.
    if plan.floor.stacks[id].set != WheelSet::Only {
        top += FINGER_TRAVEL;
    }
    pieces.push(collar(DVec2::ZERO, cap, [top, top + 0.5]).of(Metal::Brass));
    pieces.insert(0, Form::post(DVec2::ZERO, radius, [shaft_foot(plan, id), top]).of(Metal::Steel));
    pieces
}
