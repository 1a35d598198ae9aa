//! Under the readers: the latches that say which is read next, the jump lever, and what moves the cards on.

use glam::{DVec2, DVec3, dvec3};

use super::leads::DOWN;
use super::levers::LeverFrame;
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::readers::{
    HEAD_TRAVEL, PRISM_HEIGHT, RACKS, TAIL, needle_movement, needle_port, reader_at,
};
use crate::geometry::rigid::member::{Member, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, TickPhase, TimedTravel};
use crate::plan::{JointAxis, Role};

/// How far a latch or a bolt slides.
const SLIP: f64 = 0.2;
/// How far before the operation reader's axis its counters stand.
pub const COUNTERS: f64 = 2.9;

/// Returns the line that says that a jump is being made, and the bar that moves the cards on.
pub fn add(builder: &mut GeometryBuilder, levers: &LeverFrame, at_work: LineId) -> (LineId, JointId) {
    builder.model.unit = Subassembly::Readers;
    let ((first, left), (last, right)) = (reader_at(builder, Chain::ALL[0]), reader_at(builder, Chain::ALL[2]));
    let (at, length) = (first - DVec3::X * (left + 1.5), last.x + right - first.x + left + 2.0);
    let pressed = Travel::most(Chain::ALL.map(|chain| Travel::of(Role::NeedleHead(chain)))).during(TickPhase::First);
    let beam = vec![Form::block([-0.5, length - 2.0 * right], [0.25, 0.6], [0.6, 1.0]).of(Metal::DarkSteel)];
    let beam = builder.model.add(Role::NeedleHead(Chain::ALL[0]), at.with_y(TAIL), beam).called(Member::Bail);
    let beam = beam.moved(JointAxis::Lift, -HEAD_TRAVEL, &pressed);
    let port = builder.rod(beam, Gauge::Stout, at + dvec3(3.0, TAIL + 0.3, 0.8), &[DOWN * 2.2]);
    builder.cam_job(at_work, Beat::Press, &[], port).is_inverted = true;
    Chain::ALL.into_iter().for_each(|chain| latch(builder, chain, beam, &pressed));
    (jump_lever(builder, levers, first + dvec3(0.0, TAIL, 4.0)), feed(builder, at_work))
}

/// The beam comes down on all three catches. The one that its latch has slid over a head's tail takes that head down.
fn latch(builder: &mut GeometryBuilder, chain: Chain, beam: JointId, pressed: &TimedTravel) {
    let ((reader, half), role) = (reader_at(builder, chain), Role::ChainLatch(chain));
    let (at, set) = (reader + dvec3(-half - 1.5, TAIL, 0.0), Travel::of(role).during(TickPhase::Outer));
    let plate = vec![Form::block([-0.9, 0.9], [-1.1, 0.25], [1.25, 1.35]).of(Metal::Brass)];
    let latch = builder.model.add(role, at, plate).moved(JointAxis::Draw, -SLIP, &set);
    let catch = vec![Form::block([-0.2, 0.2], [0.0, 0.25], [0.5, 1.25]).of(Metal::Brass)];
    let catch = builder.model.add(role, at, catch).called(Member::Catch);
    let (slid, lowered) =
        (catch.moved(JointAxis::Draw, -SLIP, &set), catch.moved(JointAxis::Lift, -HEAD_TRAVEL, pressed));
    let head = builder
        .model
        .bodies
        .joint_id(Role::NeedleHead(chain), 0, JointAxis::Lift)
        .expect("a reader that is worked has a head");
    builder.model.push(latch, Fit::Bearing, slid);
    builder.model.push(beam, Fit::Bearing, lowered);
    builder.model.push(lowered, Fit::Bearing, head).needs([slid]);
    let callers = Chain::ALL
        .map(|reader| (reader, code::next(chain)))
        .into_iter()
        .chain([(Chain::Operation, code::next_after_jump(chain))]);
    for ((reader, hole), x) in callers.zip([-0.75, -0.25, 0.25, 0.75]) {
        let (wire, port) = (
            needle_port(builder, reader, hole),
            builder.rod(latch, Gauge::Fine, at + dvec3(x, -0.9, 1.3), &[DVec3::Z * 0.7]),
        );
        builder.join(wire, port).movement.travel = needle_movement(reader, hole).travel.and(set.travel.clone());
    }
}

/// Something small at the end of a wire, which moves by `way` to touch what it governs.
pub fn bolt(builder: &mut GeometryBuilder, wire: Port, at: DVec3, way: DVec3) -> JointId {
    let (movement, source) =
        (builder.model.bodies.joint(wire.joint_id).movement.clone(), &builder.model.bodies[wire.joint_id.body]);
    let (part, pin) = (
        (source.role, source.own_cage),
        vec![Form::round(DVec2::ZERO, 0.09, [-0.6 - SLIP, -SLIP]).of(Metal::DarkSteel)],
    );
    let bolt = builder
        .model
        .add(part.0, at, pin)
        .for_cage(part.1)
        .called(Member::Slide)
        .lying(way, way.any_orthonormal_vector());
    let bolt = bolt.moved(JointAxis::Lift, SLIP, &movement);
    let port = builder.rod(bolt, Gauge::Fine, at - way * (0.55 + SLIP), &[way * -0.7]);
    builder.join(wire, port);
    bolt
}

/// Two needles throw it, one each way. A third shoots a bolt against it, which the run-up lever can draw.
fn jump_lever(builder: &mut GeometryBuilder, levers: &LeverFrame, at: DVec3) -> LineId {
    let (role, thrown) = (Role::JumpLever, Travel::at(Role::JumpLever, 0, JointAxis::Slide));
    let ways = [thrown.clone(), thrown.clone().times(-1.0)].map(|way| Travel::most([way]));
    let slide = vec![Form::slab(1.2, [-0.15, 0.15], 0.25).of(Metal::Brass)];
    let lever = builder.model.add(role, at, slide).moved(JointAxis::Slide, SLIP, &thrown.during(TickPhase::Outer));
    builder.model.bodies[lever.body].moving([crate::geometry::Pose::slid(-SLIP)]);
    for ((hole, way), side) in [code::FORWARD, code::BACK].into_iter().zip(&ways).zip([-1.0, 1.0]) {
        let wire = needle_port(builder, Chain::Operation, hole);
        let port = builder.rod(lever, Gauge::Fine, at + DVec3::X * 0.9 * side, &[DVec3::X * side * 1.2]);
        let port = if side > 0.0 { port.reversed() } else { port };
        builder.join(wire, port).movement.travel = needle_movement(Chain::Operation, hole).travel.and(way.clone());
    }
    let wire = needle_port(builder, Chain::Operation, code::ON_RUN_UP);
    let shot = bolt(builder, wire, at + dvec3(-0.5, -0.15, 0.0), DVec3::Y);
    builder.model.push(shot, Fit::Bearing, lever).needs([lever]).resting([lever]);
    if let Some(run_up) = builder.plan.mill.as_ref().map(|mill| mill.run_up) {
        let is_up = Travel::of(Role::Lever(run_up)).during(TickPhase::Outer);
        let (plunger, foot, up) = levers.plunger(builder, run_up, 1, Role::Lever(run_up), &is_up);
        builder.model.push(up, Fit::Meshed, plunger);
        let wire = builder.rod(plunger, Gauge::Fine, foot, &[DOWN]);
        builder.model.unit = Subassembly::Readers;
        let drawn = bolt(builder, wire, at + dvec3(0.5, -0.15, 0.0), DVec3::Y);
        builder.model.push(drawn, Fit::Bearing, lever).needs([lever]).resting([lever]);
    }
    // Its nose lies in a notch, so that it is pushed out whichever way the lever goes.
    let nose = vec![Form::arm((0.0, 0.08), (0.0, 0.8), [0.06, 0.3], [-0.1, 0.1]).of(Metal::DarkSteel)];
    let nose = builder.model.add(role, at, nose).called(Member::Nose).moved(
        JointAxis::Draw,
        SLIP,
        &Travel::most(ways).during(TickPhase::Outer),
    );
    builder.model.push(lever, Fit::Meshed, nose);
    let port = builder.rod(nose, Gauge::Fine, at + DVec3::Z * 0.75, &[DVec3::Z * 0.8]);
    builder.line_from(port)
}

/// One bar, with a pawl for each prism's wheel and a stepped pawl along the jump counters.
fn feed(builder: &mut GeometryBuilder, at_work: LineId) -> JointId {
    let (at, half) = reader_at(builder, Chain::Operation);
    let (y, z) = (TAIL + 0.6, -1.48);
    let xs = Chain::ALL.map(|chain| reader_at(builder, chain)).map(|(reader, half)| reader.x + half + 0.23 - at.x);
    let mut pieces =
        vec![Form::block([xs[0] - 0.2, xs[2] + 0.2], [y - 0.3, y], [z - 0.15, z + 0.15]).of(Metal::DarkSteel)];
    for x in xs {
        pieces.push(Form::round((x, z), 0.08, [y, PRISM_HEIGHT]).of(Metal::Steel));
        pieces.push(
            Form::block([x - 0.1, x + 0.1], [PRISM_HEIGHT - 0.3, PRISM_HEIGHT - 0.1], [z, -1.2]).of(Metal::DarkSteel),
        );
    }
    let (side, front) = (half + 1.35, COUNTERS + 0.48);
    let path = [
        dvec3(side, y + 0.5, z),
        dvec3(side, y + 0.5, front),
        dvec3(side, RACKS + 0.2, front),
        dvec3(-half, RACKS + 0.2, front),
    ];
    pieces.extend(path.windows(2).map(|ends| Form::rod(ends[0], ends[1], 0.07).of(Metal::Steel)));
    pieces.push(Form::rod(path[0].with_y(y), path[0], 0.07).of(Metal::Steel));
    let feeding = Beat::Feed.repeated(builder.plan);
    let feeding = TimedTravel {
        travel: feeding.travel.and(builder.bank.lines[at_work].movement.travel.clone().inverted()),
        ..feeding
    };
    let bar = builder.model.add(Role::Prism(Chain::Operation), at, pieces).called(Member::Bail).moved(
        JointAxis::Lift,
        0.44,
        &feeding,
    );
    for chain in Chain::ALL {
        let prism = builder
            .model
            .bodies
            .joint_id(Role::Prism(chain), 0, JointAxis::Turn)
            .expect("a reader that is worked has a prism");
        builder.model.push(bar, Fit::Meshed, prism);
    }
    let port = builder.rod(bar, Gauge::Stout, at + dvec3(xs[0] + 0.6, y - 0.25, z), &[DOWN * 1.4]);
    builder.cam_job(at_work, Beat::Feed, &[], port).is_inverted = true;
    bar
}
