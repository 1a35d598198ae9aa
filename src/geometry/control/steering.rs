//! Under the readers: the latches that say which is read next, the jump lever, and what moves the cards on.
//!
//! ```text
//!   tail of a head ┃  ▆ beam, which comes down on the catch
//!                  ┗━ ▄▄▄┃ latch, which slides the catch over the tail     seen from the left
//!                        ┣── four rods, from the needles that can call this reader
//! ```

use std::f64::consts::FRAC_1_SQRT_2;

use glam::{DVec2, DVec3, dvec3};

use super::leads::{DOWN, halving_lever};
use super::levers::LeverFrame;
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::readers::{
    CHEEKS, HEAD_TRAVEL, LANTERN, LANTERN_OUT, LANTERN_PIN, PRISM_HEIGHT, TAIL, TAIL_OUT, needle_movement, needle_port,
    reader_at,
};
use crate::geometry::heights::SOFFIT;
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::{Fit, Hold};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, Pose, TickPhase, TimedTravel};
use crate::plan::{JointAxis, Member, Role};

/// How far a latch or a bolt slides.
const SLIP: f64 = 0.2;
/// From the heads' tails: the heights and the two faces of the beam, and the faces of a latch.
const BEAM: [[f64; 2]; 2] = [[0.25, 0.65], [0.6, 1.0]];
const LATCH: [f64; 2] = [1.25, 1.4];
/// From the first reader's axis and the heads' tails, to the jump lever.
const JUMP_LEVER: DVec3 = DVec3::new(0.0, 0.0, 6.0);
/// From the beam to the bar that moves the cards on, which is behind it.
const FEED_BACK: f64 = 1.2;

/// Returns the line that says that a jump is being made, and the bar that moves the cards on.
pub fn add(builder: &mut GeometryBuilder, levers: &LeverFrame, at_work: LineId) -> (LineId, JointId) {
    builder.model.unit = Subassembly::Readers;
    let tails =
        Chain::ALL.map(|chain| reader_at(builder, chain)).map(|(at, half)| at + dvec3(-half - TAIL_OUT, TAIL, 0.0));
    let pressed = Travel::most(Chain::ALL.map(|chain| Travel::of(Role::NeedleHead(chain)))).during(TickPhase::First);
    let length = tails[2].x - tails[0].x;
    let bar = vec![Form::block([-0.5, length + 0.5], BEAM[0], BEAM[1]).of(Metal::DarkSteel)];
    let beam = builder.model.add(Role::NeedleHead(Chain::ALL[0]), tails[0], bar).called(Member::Bail);
    let beam = beam.moved(JointAxis::Lift, -HEAD_TRAVEL, &pressed);
    for (chain, at) in Chain::ALL.into_iter().zip(tails) {
        latch(builder, chain, at, beam, &pressed);
    }
    let jumping = jump_lever(builder, levers, reader_at(builder, Chain::Operation).0.with_y(TAIL) + JUMP_LEVER);
    let feed = feed(builder, at_work);
    let under = tails[0].midpoint(tails[1]) + dvec3(1.0, BEAM[0][0], BEAM[1][0].midpoint(BEAM[1][1]));
    for port in halving_lever(builder, beam, under, 1) {
        builder.cam_job(at_work, Beat::Press, &[], port).is_inverted = true;
    }
    (jumping, feed)
}

/// A slotted block that hangs from the bed, down to a height from `at`.
fn hanger(builder: &mut GeometryBuilder, at: DVec3, x: [f64; 2], bottom: f64, z: [f64; 2]) {
    let block = Form::block(x, [bottom, SOFFIT - at.y], z).of(Metal::CastIron).pierced();
    builder.model.add(Role::Stand, at, vec![block]).pierced();
}

/// The beam comes down on all three catches. The one that its latch has slid over a head's tail takes that head down.
fn latch(builder: &mut GeometryBuilder, chain: Chain, at: DVec3, beam: JointId, pressed: &TimedTravel) {
    const HALF_PLATE: f64 = 0.9;
    const DEPTH: f64 = 1.2;
    const RODS: [f64; 4] = [-0.75, -0.25, 0.25, 0.75];
    let role = Role::ChainLatch(chain);
    let set = Travel::of(role).during(TickPhase::Outer);
    let plate = vec![Form::block([-HALF_PLATE, HALF_PLATE], [-DEPTH, BEAM[0][0]], LATCH).of(Metal::Brass)];
    let latch = builder.model.add(role, at, plate).moved(JointAxis::Draw, -SLIP, &set);
    hanger(builder, at, [0.3, 0.5], -DEPTH / 2.0, [BEAM[1][0] - 0.1, LATCH[1] + 0.1]);
    let catch = vec![Form::block([-0.2, 0.2], [0.0, BEAM[0][0]], [0.5, LATCH[0]]).of(Metal::Brass)];
    let catch = builder.model.add(role, at, catch).called(Member::Catch);
    let slid = catch.moved(JointAxis::Draw, -SLIP, &set);
    let lowered = catch.moved(JointAxis::Lift, -HEAD_TRAVEL, pressed);
    let head = builder.model.bodies.joint_id(Role::NeedleHead(chain), 0, JointAxis::Lift);
    builder.model.push(latch, Fit::Pinned, slid);
    builder.model.push(beam, Fit::Bearing, lowered);
    builder.model.push(lowered, Fit::Bearing, head.expect("a reader that is worked has a head")).needs([slid]);
    let callers = Chain::ALL.map(|reader| (reader, code::next(chain)));
    for ((reader, hole), x) in callers.into_iter().chain([(Chain::Operation, code::next_after_jump(chain))]).zip(RODS) {
        let needle = needle_port(builder, reader, hole);
        let port =
            builder.rod(latch, Gauge::Light, at + dvec3(x, 0.2 - DEPTH, LATCH[1] - 0.05), &[DVec3::Z * 1.1, DOWN]);
        builder.join(needle, port).movement.travel = needle_movement(reader, hole).travel.and(set.travel.clone());
    }
}

/// A short upright at the end of a rod, which rises until its top is at `at`.
pub fn bolt(builder: &mut GeometryBuilder, from: Port, at: DVec3) -> JointId {
    const LENGTH: f64 = 0.7;
    let movement = builder.model.bodies.joint(from.joint_id).movement.clone();
    let role = builder.model.bodies[from.joint_id.body].role;
    let pin = vec![Form::round(DVec2::ZERO, 0.09, [-LENGTH - SLIP, -SLIP]).of(Metal::DarkSteel)];
    let bolt = builder.model.add(role, at, pin).called(Member::Slide).moved(JointAxis::Lift, SLIP, &movement);
    let port = builder.rod(bolt, Gauge::Light, at - DVec3::Y * (LENGTH + SLIP - 0.05), &[DOWN]);
    builder.join(from, port);
    bolt
}

/// Two needles throw it, one each way. Its nose lies in a notch, and so is pushed out whichever way it goes.
///
/// ```text
///   ──▐████████████▌──    seen from above
///        ▀▀╲  ╱▀▀
///           ╹╹ nose
/// ```
fn jump_lever(builder: &mut GeometryBuilder, levers: &LeverFrame, at: DVec3) -> LineId {
    const HALF_LENGTH: f64 = 1.4;
    const HALF: f64 = 0.15;
    const TIP: f64 = THINNEST / 2.0;
    /// Half the gap between the two lugs under it.
    const GAP: f64 = 0.1;
    let role = Role::JumpLever;
    let thrown = Travel::at(role, 0, JointAxis::Slide);
    let ways = [thrown.clone(), thrown.clone().times(-1.0)].map(|way| Travel::most([way]));
    let mut pieces = vec![Form::slab(HALF_LENGTH, [-HALF, HALF], HALF).of(Metal::Brass)];
    for side in [-1.0, 1.0] {
        let flank = [(0.0, HALF), (0.3, HALF + 0.3), (0.6, HALF + 0.3), (0.6, HALF)];
        pieces.push(Form::outline(flank.map(|(x, z)| DVec2::new(side * x, z)), [-HALF, HALF]).of(Metal::Brass));
        pieces.push(
            Form::block([side * GAP, side * 0.4], [-HALF - SLIP + 0.02, -HALF], [-0.08, 0.08]).of(Metal::DarkSteel),
        );
        hanger(builder, at, [side * 0.9, side * 1.1], -2.0 * HALF, [-0.3, 0.3]);
    }
    let lever = builder.model.add(role, at, pieces).moving([Pose::slid(-SLIP)]);
    let lever = lever.jointed([thrown.during(TickPhase::Outer).by(JointAxis::Slide, SLIP)]).moving([Pose::slid(SLIP)]);
    let lever = lever.joint_id(JointAxis::Slide);
    let holder = run_up_bolt(builder, levers, at - DVec3::Y * (HALF + SLIP));
    for ((hole, way), side) in [code::FORWARD, code::BACK].into_iter().zip(&ways).zip([-1.0, 1.0]) {
        let needle = needle_port(builder, Chain::Operation, hole);
        let port = builder.rod(
            lever,
            Gauge::Light,
            at + DVec3::X * (HALF_LENGTH - 0.05) * side,
            &[DVec3::X * side * 1.2, DOWN],
        );
        let run = builder.join(needle, if side > 0.0 { port.reversed() } else { port });
        run.movement.travel = needle_movement(Chain::Operation, hole).travel.and(way.clone());
        run.holds.push(Hold { holder, holding: 1.0, freeing: 0.0 });
        run.onto = -side;
    }
    let tip = DVec2::Y * (HALF + TIP / FRAC_1_SQRT_2);
    let mut pieces = vec![Form::arm(tip, tip + DVec2::Y * 1.2, [2.0 * TIP; 2], [-0.1, 0.1]).of(Metal::DarkSteel)];
    pieces.extend(Form::coil(DVec3::Z * 1.05, DVec3::Z * 1.4, 0.13));
    let nose = builder.model.add(role, at, pieces).called(Member::Nose);
    let nose = nose.moved(JointAxis::Draw, SLIP, &Travel::most(ways).during(TickPhase::Outer));
    hanger(builder, at, [-0.2, 0.2], -2.0 * HALF, [0.8, 1.0]);
    for way in [1.0, -1.0] {
        builder.model.push(lever, Fit::Bearing, nose).through([0.0, way], [0.0, 1.0]);
    }
    let port = builder.rod(nose, Gauge::Light, at + DVec3::Z * 1.4, &[DVec3::Z * 1.1, DOWN]);
    builder.line_from(port)
}

/// A third needle lifts a bolt between the jump lever's lugs, unless the run-up lever has slid the bolt aside.
fn run_up_bolt(builder: &mut GeometryBuilder, levers: &LeverFrame, top: DVec3) -> JointId {
    const HALF: f64 = 0.09;
    const HEIGHT: f64 = 0.7;
    let role = Role::JumpLever;
    let needle = needle_port(builder, Chain::Operation, code::ON_RUN_UP);
    let tappet = bolt(builder, needle, top - DVec3::Y * (HEIGHT - SLIP));
    let rising = builder.model.bodies.joint(tappet).movement.clone();
    let pieces = vec![
        Form::slab(HALF, [-HEIGHT, 0.0], HALF).of(Metal::DarkSteel),
        Form::block([-HALF, HALF], [-HEIGHT, THINNEST - HEIGHT], [-HALF, HALF + SLIP]).of(Metal::DarkSteel),
    ];
    let bolt = builder.model.add(role, top, pieces).called(Member::Catch).moved(JointAxis::Lift, SLIP, &rising);
    builder.model.push(tappet, Fit::Bearing, bolt);
    let Some(run_up) = builder.plan.mill.as_ref().map(|mill| mill.run_up) else { return bolt };

    let is_up = Travel::of(Role::Lever(run_up)).during(TickPhase::Outer);
    let (plunger, foot, lever) = levers.plunger(builder, run_up, 1, Role::Lever(run_up), &is_up);
    builder.model.push(lever, Fit::Bearing, plunger).through([1.0, 0.0], [1.0, 0.0]);
    let from = builder.rod(plunger, Gauge::Light, foot, &[DOWN]);
    builder.model.unit = Subassembly::Readers;
    let slid = builder.model.bodies[bolt.body].moved(JointAxis::Draw, -SLIP, &is_up);
    let port = builder.rod(slid, Gauge::Light, top - dvec3(0.0, HEIGHT / 2.0, 0.0), &[DVec3::Z * -1.3, DOWN]);
    builder.join(from, port);
    bolt
}

/// One bar, with a finger under a pin of each prism's lantern.
fn feed(builder: &mut GeometryBuilder, at_work: LineId) -> JointId {
    const HALF_BAR: f64 = 0.2;
    const STEM_RADIUS: f64 = 0.11;
    let rise = 2.0 * LANTERN * FRAC_1_SQRT_2;
    let readers = Chain::ALL.map(|chain| reader_at(builder, chain));
    let at = readers[0].0 + dvec3(0.0, TAIL, -FEED_BACK);
    let stems = readers.map(|(reader, half)| reader.x + half + LANTERN_OUT[0].midpoint(LANTERN_OUT[1]) + 0.02 - at.x);
    let finger = PRISM_HEIGHT - rise / 2.0 - LANTERN_PIN - at.y;
    let mut pieces = vec![
        Form::block([stems[0] - 0.5, stems[2] + 0.3], [-HALF_BAR, HALF_BAR], [-HALF_BAR, HALF_BAR])
            .of(Metal::DarkSteel),
    ];
    for (x, (reader, half)) in stems.into_iter().zip(readers) {
        pieces.push(Form::round((x, 0.0), STEM_RADIUS, [0.0, finger]).of(Metal::Steel));
        pieces.push(
            Form::block([x - 0.08, x + 0.08], [finger - 0.12, finger], [0.0, FEED_BACK - rise / 2.0 + LANTERN_PIN])
                .of(Metal::DarkSteel),
        );
        let guide = Form::block([half + CHEEKS, x + at.x - reader.x + 0.25], [4.4, 4.6], [-FEED_BACK - 0.25, 0.0]);
        builder.model.add(Role::Stand, reader, vec![guide.of(Metal::Bronze).pierced()]).pierced();
    }
    let feeding = Beat::Feed.repeated(builder.plan);
    let is_at_rest = builder.bank.lines[at_work].movement.travel.clone().inverted();
    let feeding = TimedTravel { travel: feeding.travel.and(is_at_rest), ..feeding };
    let bar = builder.model.add(Role::Prism(Chain::Operation), at, pieces).called(Member::Bail).moved(
        JointAxis::Lift,
        rise,
        &feeding,
    );
    for chain in Chain::ALL {
        let prism = builder.model.bodies.joint_id(Role::Prism(chain), 0, JointAxis::Turn);
        builder.model.push(bar, Fit::Bearing, prism.expect("a reader that is worked has a prism"));
    }
    for port in halving_lever(builder, bar, at + dvec3(stems[0].midpoint(stems[1]), -HALF_BAR, 0.0), 1) {
        builder.cam_job(at_work, Beat::Feed, &[], port).is_inverted = true;
    }
    bar
}
