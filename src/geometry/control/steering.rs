//! Under the readers: the latches that say which is read next, the jump lever, and what moves the cards on.

use glam::{DVec2, DVec3, dvec3};

use super::feet::DOWN;
use super::levers::LeverFrame;
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::geometry::form::{Form, Metal};
use crate::geometry::member::{Member, Subassembly};
use crate::geometry::motion::Motion;
use crate::geometry::push::{Fit, Mover};
use crate::geometry::readers::{HEAD_TRAVEL, PRISM_HEIGHT, RACKS, TAIL, needle_movement, needle_port, reader_at};
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::timing::Beat;
use crate::geometry::works::Works;
use crate::geometry::{Freedom, Movement, Spell};
use crate::plan::{Role, Way};

/// How far a latch or a bolt slides.
const SLIP: f64 = 0.2;
/// How far before the operation reader's axis its counters stand.
pub const COUNTERS: f64 = 2.9;

/// Returns the line that says that a jump is being made, and the bar that moves the cards on.
pub fn add(works: &mut Works, levers: &LeverFrame, at_work: usize) -> (usize, Mover) {
    works.all.unit = Subassembly::Readers;
    let ((first, left), (last, right)) = (reader_at(works, Chain::ALL[0]), reader_at(works, Chain::ALL[2]));
    let (at, length) = (first - DVec3::X * (left + 1.5), last.x + right - first.x + left + 2.0);
    let pressed = Motion::most(Chain::ALL.map(|chain| Motion::of(Role::NeedleHead(chain)))).during(Spell::First);
    let beam = vec![Form::block([-0.5, length - 2.0 * right], [0.25, 0.6], [0.6, 1.0]).of(Metal::BluedSteel)];
    let beam = works.all.add(Role::NeedleHead(Chain::ALL[0]), at.with_y(TAIL), beam).called(Member::Bail);
    let beam = beam.moved(Freedom::Lift, -HEAD_TRAVEL, &pressed);
    let port = works.rod(beam, Gauge::Stout, at + dvec3(3.0, TAIL + 0.3, 0.8), &[DOWN * 2.2]);
    works.duty(at_work, Beat::Press, &[], port).is_inverted = true;
    Chain::ALL.into_iter().for_each(|chain| latch(works, chain, beam, &pressed));
    (jump_lever(works, levers, first + dvec3(0.0, TAIL, 4.0)), feed(works, at_work))
}

/// The beam comes down on all three catches. The one that its latch has slid over a head's tail takes that head down.
fn latch(works: &mut Works, chain: Chain, beam: Mover, pressed: &Movement) {
    let ((reader, half), role) = (reader_at(works, chain), Role::ChainLatch(chain));
    let (at, set) = (reader + dvec3(-half - 1.5, TAIL, 0.0), Motion::of(role).during(Spell::Outer));
    let plate = vec![Form::block([-0.9, 0.9], [-1.1, 0.25], [1.25, 1.35]).of(Metal::Brass)];
    let latch = works.all.add(role, at, plate).moved(Freedom::Draw, -SLIP, &set);
    let catch = vec![Form::block([-0.2, 0.2], [0.0, 0.25], [0.5, 1.25]).of(Metal::Brass)];
    let catch = works.all.add(role, at, catch).called(Member::Catch);
    let (slid, lowered) = (catch.moved(Freedom::Draw, -SLIP, &set), catch.moved(Freedom::Lift, -HEAD_TRAVEL, pressed));
    let head = works.all.mover(Role::NeedleHead(chain), 0, Freedom::Lift).expect("a reader that is worked has a head");
    works.all.push(latch, Fit::Bearing, slid);
    works.all.push(beam, Fit::Bearing, lowered);
    works.all.push(lowered, Fit::Bearing, head).needs([slid]);
    let callers = Chain::ALL
        .map(|reader| (reader, code::next(chain)))
        .into_iter()
        .chain([(Chain::Operation, code::next_after_jump(chain))]);
    for ((reader, hole), x) in callers.zip([-0.75, -0.25, 0.25, 0.75]) {
        let (wire, port) = (
            needle_port(works, reader, hole),
            works.rod(latch, Gauge::Fine, at + dvec3(x, -0.9, 1.3), &[DVec3::Z * 0.7]),
        );
        works.join(wire, port).movement.motion = needle_movement(reader, hole).motion.and(set.motion.clone());
    }
}

/// Something small at the end of a wire, which moves by `way` to touch what it governs.
pub fn bolt(works: &mut Works, wire: Port, at: DVec3, way: DVec3) -> Mover {
    let (movement, teller) = (works.all.joint(wire.mover).movement.clone(), &works.all.bodies[wire.mover.body]);
    let (part, pin) = (
        (teller.role, teller.number),
        vec![Form::round(DVec2::ZERO, 0.09, [-0.6 - SLIP, -SLIP]).of(Metal::BluedSteel)],
    );
    let bolt =
        works.all.add(part.0, at, pin).numbered(part.1).called(Member::Slide).lying(way, way.any_orthonormal_vector());
    let bolt = bolt.moved(Freedom::Lift, SLIP, &movement);
    let port = works.rod(bolt, Gauge::Fine, at - way * (0.55 + SLIP), &[way * -0.7]);
    works.join(wire, port);
    bolt
}

/// Two needles throw it, one each way. A third shoots a bolt against it, which the run-up lever can draw.
fn jump_lever(works: &mut Works, levers: &LeverFrame, at: DVec3) -> usize {
    let (role, thrown) = (Role::JumpLever, Motion::at(Role::JumpLever, 0, Way::Slide));
    let ways = [thrown.clone(), thrown.clone().times(-1.0)].map(|way| Motion::most([way]));
    let slide = vec![Form::slab(1.2, [-0.15, 0.15], 0.25).of(Metal::Brass)];
    let lever = works.all.add(role, at, slide).moved(Freedom::Slide, SLIP, &thrown.during(Spell::Outer));
    works.all.bodies[lever.body].moving([crate::geometry::Pose::slid(-SLIP)]);
    for ((hole, way), side) in [code::FORWARD, code::BACK].into_iter().zip(&ways).zip([-1.0, 1.0]) {
        let wire = needle_port(works, Chain::Operation, hole);
        let port = works.rod(lever, Gauge::Fine, at + DVec3::X * 0.9 * side, &[DVec3::X * side * 1.2]);
        let port = if side > 0.0 { port.reversed() } else { port };
        works.join(wire, port).movement.motion = needle_movement(Chain::Operation, hole).motion.and(way.clone());
    }
    let wire = needle_port(works, Chain::Operation, code::ON_RUN_UP);
    let shot = bolt(works, wire, at + dvec3(-0.5, -0.15, 0.0), DVec3::Y);
    works.all.push(shot, Fit::Bearing, lever).needs([lever]).resting([lever]);
    if let Some(run_up) = works.plan.mill.as_ref().map(|mill| mill.run_up) {
        let is_up = Motion::of(Role::Lever(run_up)).during(Spell::Outer);
        let (plunger, foot, touches) = levers.plunger(works, run_up, 1, Role::Lever(run_up), &is_up);
        touches.into_iter().for_each(|up| _ = works.all.push(up, Fit::Meshed, plunger));
        let wire = works.rod(plunger, Gauge::Fine, foot, &[DOWN]);
        works.all.unit = Subassembly::Readers;
        let drawn = bolt(works, wire, at + dvec3(0.5, -0.15, 0.0), DVec3::Y);
        works.all.push(drawn, Fit::Bearing, lever).needs([lever]).resting([lever]);
    }
    // Its nose lies in a notch, so that it is pushed out whichever way the lever goes.
    let nose = vec![Form::arm((0.0, 0.08), (0.0, 0.8), [0.06, 0.3], [-0.1, 0.1]).of(Metal::BluedSteel)];
    let nose = works.all.add(role, at, nose).called(Member::Nose).moved(
        Freedom::Draw,
        SLIP,
        &Motion::most(ways).during(Spell::Outer),
    );
    works.all.push(lever, Fit::Meshed, nose);
    let port = works.rod(nose, Gauge::Fine, at + DVec3::Z * 0.75, &[DVec3::Z * 0.8]);
    works.told(port)
}

/// One bar, with a pawl for each prism's wheel and a stepped pawl along the jump counters.
fn feed(works: &mut Works, at_work: usize) -> Mover {
    let (at, half) = reader_at(works, Chain::Operation);
    let (y, z) = (TAIL + 0.6, -1.48);
    let xs = Chain::ALL.map(|chain| reader_at(works, chain)).map(|(reader, half)| reader.x + half + 0.23 - at.x);
    let mut pieces =
        vec![Form::block([xs[0] - 0.2, xs[2] + 0.2], [y - 0.3, y], [z - 0.15, z + 0.15]).of(Metal::BluedSteel)];
    for x in xs {
        pieces.push(Form::round((x, z), 0.08, [y, PRISM_HEIGHT]).of(Metal::Steel));
        pieces.push(
            Form::block([x - 0.1, x + 0.1], [PRISM_HEIGHT - 0.3, PRISM_HEIGHT - 0.1], [z, -1.2]).of(Metal::BluedSteel),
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
    let feeding = Beat::Feed.repeated(works.plan);
    let feeding =
        Movement { motion: feeding.motion.and(works.lines[at_work].movement.motion.clone().inverted()), ..feeding };
    let bar = works.all.add(Role::Prism(Chain::Operation), at, pieces).called(Member::Bail).moved(
        Freedom::Lift,
        0.44,
        &feeding,
    );
    for chain in Chain::ALL {
        let prism = works.all.mover(Role::Prism(chain), 0, Freedom::Turn).expect("a reader that is worked has a prism");
        works.all.push(bar, Fit::Meshed, prism);
    }
    let port = works.rod(bar, Gauge::Stout, at + dvec3(xs[0] + 0.6, y - 0.25, z), &[DOWN * 1.4]);
    works.duty(at_work, Beat::Feed, &[], port).is_inverted = true;
    bar
}
