//! A silvered dial before each figure wheel. Its pinion has ten teeth, so it has only ten numerals, and they are large.
//!
//! ```text
//!              ┌──┃──┐▼  index
//!              │9 0 1│   dial
//!              ╘══╤══╛   milled rim
//!    ┌─────┐      ┃      sleeve
//!    ╘═════╧═════▐█▌     figure wheel, and pinion
//! ```

use std::f64::consts::TAU;

use glam::DVec2;

use crate::geometry::frame::towers::shaft_top;
use crate::geometry::heights::BED;
use crate::geometry::kit::fittings::collar;
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::push::Fit;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{Joint, ModelBuilder, raised};
use crate::plan::dimensions::{FACE, pitch_radius, polar};
use crate::plan::floor::Stack;
use crate::plan::{JointAxis, Member, Plan, Role, StackId};

const NUMERALS: u8 = 10;
/// It clears the sector of the cage above, when that has sunk.
const RADIUS: f64 = 1.15;
/// Over the teeth of its rim.
pub const REACH: f64 = 1.42;
/// From the bottom of the figure wheel's teeth.
const RIM: Heights = [1.96, 2.4];
const DIAL: Heights = [RIM[1], 3.56];
pub const TOP: f64 = 3.72;

/// Where the dials of an axis stand.
pub fn place(stack: &Stack) -> DVec2 {
    stack.at + polar(stack.facing, pitch_radius(stack.teeth) + pitch_radius(NUMERALS))
}

/// The axis has its wheels already.
pub fn add(model: &mut ModelBuilder, plan: &Plan, id: StackId) {
    const POST_RADIUS: f64 = 0.16;
    let stack = &plan.floor.stacks[id];
    let at = raised(place(stack), stack.rings[0].level);
    let role = Role::Gear(id);
    let rate = -f64::from(stack.hand.sign()) * TAU / f64::from(NUMERALS);
    let wheels: Vec<_> =
        model.bodies.of_role(role).map(|body| (body.joint_id(JointAxis::Turn), body.copies())).collect();
    for (wheel, cages) in wheels {
        let pieces = dial(stack, cages.start == stack.figures());
        let dials = model.add(role, at, pieces).called(Member::Dial).in_cages(cages.clone());
        let dials = dials.jointed([Joint::new(JointAxis::Turn, role, rate).round_in(stack.teeth)]);
        let dials = dials.joint_id(JointAxis::Turn);
        model.push(wheel, Fit::Meshed, dials).through([0.0, 1.0], [0.0, 1.0]).repeated(cages.len());
    }
    model.add(Role::Index(id), at, index()).facing(stack.facing).in_cages(stack.cages.clone());
    let post = Form::post(DVec2::ZERO, POST_RADIUS, [BED, shaft_top(plan, id)]).of(Metal::Steel);
    model.add(Role::Index(id), at.with_y(0.0), vec![post]).facing(stack.facing);
}

fn dial(stack: &Stack, signs: bool) -> Vec<Piece> {
    const SLEEVE_RADIUS: f64 = 0.34;
    /// The boss over the pinion.
    const BOSS_RADIUS: f64 = 0.52;
    const BOSS: Heights = [FACE + 0.06, 1.0];
    /// By which it is set by hand.
    const MILLING: u8 = 40;
    const RIM_RADIUS: f64 = 1.33;
    let phase = stack.toothing(0).mate(place(stack), NUMERALS).phase;
    let hand = stack.hand.reversed();
    let pinion = Form::Gear { teeth: NUMERALS, phase, arc: None, bore: 0.16, y: [0.0, FACE] };
    vec![
        Form::Drum { radius: RADIUS, numerals: NUMERALS, zero: stack.facing, hand, signs, y: DIAL }.of(Metal::Silver),
        Wheel::new(MILLING, RIM_RADIUS).solid(RIM, Metal::Bronze),
        pinion.of(Metal::Bronze),
        Form::post(DVec2::ZERO, SLEEVE_RADIUS, [FACE, DIAL[1] - FACE]).of(Metal::Bronze),
        collar(DVec2::ZERO, BOSS_RADIUS, BOSS).of(Metal::Bronze),
    ]
}

/// An arm from the post, over the dial, with a point that hangs before the numeral that counts.
fn index() -> Vec<Piece> {
    const ARM: Heights = [DIAL[1] + 0.04, TOP];
    const ARM_WIDTHS: [f64; 2] = [0.6, 0.26];
    /// The point: its two faces from the post, half its width, and how far it hangs below the arm.
    const POINT_FACES: [f64; 2] = [RADIUS + 0.03, RADIUS + 0.14];
    const HALF_POINT: f64 = 0.15;
    const POINT_LENGTH: f64 = 0.2;
    let point = [(-HALF_POINT, TOP), (HALF_POINT, TOP), (0.0, ARM[0] - POINT_LENGTH)].map(DVec2::from);
    vec![
        Form::arm(DVec2::ZERO, DVec2::X * RADIUS, ARM_WIDTHS, ARM).of(Metal::Bronze),
        Form::outline(point, POINT_FACES).of(Metal::DarkSteel).standing(glam::DVec3::Z),
    ]
}
