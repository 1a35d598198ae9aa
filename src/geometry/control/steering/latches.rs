//! The latches that say which reader is read next, and their beam. The rest of the steering is placed from here.
//!
//! ```text
//!   tail of a head ┃  ▆ beam, which comes down on the catch
//!                  ┗━ ▄▄▄┃ latch, which slides the catch over the tail     seen from the left
//!                        ┣── four rods, from the needles that can call this reader
//! ```

use glam::{DVec3, dvec3};

use super::slides::{SLIP, hanger};
use super::{card_feed, jump_lever};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::halving_lever::halving_lever;
use crate::geometry::control::leads::{DOWN, ROD_INSET};
use crate::geometry::control::levers::LeverFrame;
use crate::geometry::devices::readers::{HEAD_TRAVEL, TAIL, TAIL_OUT, needle_movement, needle_port, reader_at};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, TickPhase, TimedTravel};
use crate::plan::{JointAxis, Member, Role};

/// From the heads' tails: the heights and the two faces of the beam, and the faces of a latch.
const BEAM: [[f64; 2]; 2] = [[0.25, 0.65], [0.6, 1.0]];
const LATCH: [f64; 2] = [1.25, 1.4];
/// From the first reader's axis and the heads' tails, to the jump lever.
const JUMP_LEVER: DVec3 = DVec3::new(0.0, 0.0, 6.0);

/// Returns the line that says that a jump is being made, and the bar that moves the cards on.
pub fn add(builder: &mut GeometryBuilder, levers: &LeverFrame, at_work: LineId) -> (LineId, JointId) {
    /// How far the beam runs on beyond the outer tails.
    const OVERHANG: f64 = 0.5;
    /// From midway between the first two tails to the beam's lever.
    const LEVER_ASIDE: f64 = 1.0;
    builder.model.unit = Subassembly::Readers;
    let tails =
        Chain::ALL.map(|chain| reader_at(builder, chain)).map(|(at, half)| at + dvec3(-half - TAIL_OUT, TAIL, 0.0));
    let pressed = Travel::most(Chain::ALL.map(|chain| Travel::of(Role::NeedleHead(chain)))).during(TickPhase::First);
    let length = tails[2].x - tails[0].x;
    let bar = vec![Form::block([-OVERHANG, length + OVERHANG], BEAM[0], BEAM[1]).of(Metal::DarkSteel)];
    let beam = builder.model.add(Role::NeedleHead(Chain::ALL[0]), tails[0], bar).called(Member::Bail);
    let beam = beam.moved(JointAxis::Lift, -HEAD_TRAVEL, &pressed);
    for (chain, at) in Chain::ALL.into_iter().zip(tails) {
        latch(builder, chain, at, beam, &pressed);
    }
    let jumping = jump_lever::add(builder, levers, reader_at(builder, Chain::Operation).0.with_y(TAIL) + JUMP_LEVER);
    let feed = card_feed::add(builder, at_work);
    let under = tails[0].midpoint(tails[1]) + dvec3(LEVER_ASIDE, BEAM[0][0], BEAM[1][0].midpoint(BEAM[1][1]));
    for port in halving_lever(builder, beam, under, 1) {
        builder.cam_job(at_work, Beat::Press, &[], port).is_inverted = true;
    }
    (jumping, feed)
}

/// The beam comes down on all three catches. The one that its latch has slid over a head's tail takes that head down.
fn latch(builder: &mut GeometryBuilder, chain: Chain, at: DVec3, beam: JointId, pressed: &TimedTravel) {
    const HALF_PLATE: f64 = 0.9;
    const DEPTH: f64 = 1.2;
    const RODS: [f64; 4] = [-0.75, -0.25, 0.25, 0.75];
    /// From the tail: the two sides of the hanger, and the point of the catch.
    const HANGER_SIDES: [f64; 2] = [0.3, 0.5];
    const CATCH_POINT: f64 = 0.5;
    /// How far the hanger reaches behind the beam and before the latch.
    const HANGER_MARGIN: f64 = 0.1;
    const HALF_CATCH: f64 = 0.2;
    /// From the latch's bottom edge up to its rods.
    const RODS_UP: f64 = 0.2;
    /// How far they run forward before they go down.
    const LEAD: f64 = 1.1;
    let role = Role::ChainLatch(chain);
    let set = Travel::of(role).during(TickPhase::Outer);
    let plate = vec![Form::block([-HALF_PLATE, HALF_PLATE], [-DEPTH, BEAM[0][0]], LATCH).of(Metal::Brass)];
    let latch = builder.model.add(role, at, plate).moved(JointAxis::Draw, -SLIP, &set);
    hanger(builder, at, HANGER_SIDES, -DEPTH / 2.0, [BEAM[1][0] - HANGER_MARGIN, LATCH[1] + HANGER_MARGIN]);
    let catch =
        vec![Form::block([-HALF_CATCH, HALF_CATCH], [0.0, BEAM[0][0]], [CATCH_POINT, LATCH[0]]).of(Metal::Brass)];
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
        let port = builder.rod(
            latch,
            Gauge::Light,
            at + dvec3(x, RODS_UP - DEPTH, LATCH[1] - ROD_INSET),
            &[DVec3::Z * LEAD, DOWN],
        );
        builder.join(needle, port).movement.travel = needle_movement(reader, hole).travel.and(set.travel.clone());
    }
}
