//! The jump lever. Two needles throw it, one each way. Its nose lies in a notch, and so is pushed out either way.
//!
//! ```text
//!   ──▐████████████▌──    seen from above
//!        ▀▀╲  ╱▀▀
//!           ╹╹ nose
//! ```

use std::f64::consts::FRAC_1_SQRT_2;

use glam::{DVec2, DVec3, dvec3};

use super::slides::{SLIP, bolt, hanger};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::{DOWN, ROD_INSET};
use crate::geometry::control::levers::LeverFrame;
use crate::geometry::devices::readers::{needle_movement, needle_port};
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::{Fit, Hold};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::{JointId, Pose, TickPhase};
use crate::plan::{JointAxis, Member, Role};

/// Returns the line that says that a jump is being made.
pub fn add(builder: &mut GeometryBuilder, levers: &LeverFrame, at: DVec3) -> LineId {
    const HALF_LENGTH: f64 = 1.4;
    const HALF: f64 = 0.15;
    const TIP: f64 = THINNEST / 2.0;
    /// Half the gap between the two lugs under it.
    const GAP: f64 = 0.1;
    /// The depth of the notch, whose flanks are at 45°, and from its middle to the outside of each.
    const NOTCH: f64 = 0.3;
    const SHOULDER: f64 = 0.6;
    /// From the middle to the outside of a lug, half its thickness, and its clearance over the bolt at rest.
    const LUG_END: f64 = 0.4;
    const HALF_LUG: f64 = 0.08;
    const LUG_CLEARANCE: f64 = 0.02;
    /// From the middle to the two sides of each of the lever's hangers, and half their depth.
    const HANGER_SIDES: [f64; 2] = [0.9, 1.1];
    const HALF_HANGER: f64 = 0.3;
    const NOSE_LENGTH: f64 = 1.2;
    const HALF_NOSE_HEIGHT: f64 = 0.1;
    /// Forward of the lever: the two faces of the nose's hanger, the back of its spring, and its rod.
    const NOSE_HANGER_FACES: [f64; 2] = [0.8, 1.0];
    const SPRING_BACK: f64 = 1.05;
    const NOSE_ROD: f64 = 1.4;
    const HALF_NOSE_HANGER: f64 = 0.2;
    const SPRING_RADIUS: f64 = 0.13;
    /// How far the lever's rods and the nose's run before they go down.
    const LEVER_LEAD: f64 = 1.2;
    const NOSE_LEAD: f64 = 1.1;
    let role = Role::JumpLever;
    let thrown = Travel::at(role, 0, JointAxis::Slide);
    let ways = [thrown.clone(), thrown.clone().times(-1.0)].map(|way| Travel::most([way]));
    let mut pieces = vec![Form::slab(HALF_LENGTH, [-HALF, HALF], HALF).of(Metal::Brass)];
    for side in [-1.0, 1.0] {
        let flank = [(0.0, HALF), (NOTCH, HALF + NOTCH), (SHOULDER, HALF + NOTCH), (SHOULDER, HALF)];
        pieces.push(Form::outline(flank.map(|(x, z)| DVec2::new(side * x, z)), [-HALF, HALF]).of(Metal::Brass));
        pieces.push(
            Form::block([side * GAP, side * LUG_END], [-HALF - SLIP + LUG_CLEARANCE, -HALF], [-HALF_LUG, HALF_LUG])
                .of(Metal::DarkSteel),
        );
        hanger(builder, at, [side * HANGER_SIDES[0], side * HANGER_SIDES[1]], -2.0 * HALF, [-HALF_HANGER, HALF_HANGER]);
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
            at + DVec3::X * (HALF_LENGTH - ROD_INSET) * side,
            &[DVec3::X * side * LEVER_LEAD, DOWN],
        );
        let run = builder.join(needle, if side > 0.0 { port.reversed() } else { port });
        run.movement.travel = needle_movement(Chain::Operation, hole).travel.and(way.clone());
        run.holds.push(Hold { holder, holding: 1.0, freeing: 0.0 });
        run.onto = -side;
    }
    let tip = DVec2::Y * (HALF + TIP / FRAC_1_SQRT_2);
    let mut pieces = vec![
        Form::arm(tip, tip + DVec2::Y * NOSE_LENGTH, [2.0 * TIP; 2], [-HALF_NOSE_HEIGHT, HALF_NOSE_HEIGHT])
            .of(Metal::DarkSteel),
    ];
    pieces.extend(Form::coil(DVec3::Z * SPRING_BACK, DVec3::Z * NOSE_ROD, SPRING_RADIUS));
    let nose = builder.model.add(role, at, pieces).called(Member::Nose);
    let nose = nose.moved(JointAxis::Draw, SLIP, &Travel::most(ways).during(TickPhase::Outer));
    hanger(builder, at, [-HALF_NOSE_HANGER, HALF_NOSE_HANGER], -2.0 * HALF, NOSE_HANGER_FACES);
    for way in [1.0, -1.0] {
        builder.model.push(lever, Fit::Bearing, nose).through([0.0, way], [0.0, 1.0]);
    }
    let port = builder.rod(nose, Gauge::Light, at + DVec3::Z * NOSE_ROD, &[DVec3::Z * NOSE_LEAD, DOWN]);
    builder.line_from(port)
}

/// A third needle lifts a bolt between the jump lever's lugs, unless the run-up lever has slid the bolt aside.
fn run_up_bolt(builder: &mut GeometryBuilder, levers: &LeverFrame, top: DVec3) -> JointId {
    const HALF: f64 = 0.09;
    const HEIGHT: f64 = 0.7;
    /// How far the rod that slides it runs back before it goes down.
    const LEAD: f64 = 1.3;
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
    let port = builder.rod(slid, Gauge::Light, top - dvec3(0.0, HEIGHT / 2.0, 0.0), &[DVec3::Z * -LEAD, DOWN]);
    builder.join(from, port);
    bolt
}
