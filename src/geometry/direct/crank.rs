//! The crank, the main shaft, and the dog that couples it to the row's cams or to the bell's.
//!
//! ```text
//!   flywheel ▐▌═══════◀═╗ crank, where it is at the end
//!                   ▲   ╚══
//!                   ║ main shaft
//!          ≡≡≡≡≡≡≡ ═╬═    the row's wheel, and its loose pinion
//!                  ▐█▌──  dog, and its fork
//!          ≡≡≡≡≡≡≡ ═╬═    the bell's wheel, and its loose pinion
//! ```

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, DVec3, dvec3};

use super::cam_stack::Sleeve;
use super::sequence::Sequence;
use super::site::{DriveSite, UNDER_TOP, WHEEL_FACE};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::ROD_INSET;
use crate::geometry::heights::{self, SOFFIT, TOP_PLATE};
use crate::geometry::kit::brackets::BearingWanted;
use crate::geometry::kit::castings::plummer_block;
use crate::geometry::kit::fittings::{collar, handle, nut};
use crate::geometry::kit::levers::curved_arm;
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::{Gauge, Port, Run};
use crate::geometry::solids::footprint::bounds;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{JointId, TickPhase, TimedTravel, raised};
use crate::plan::drive::{Camshaft, TICKS_A_TURN};
use crate::plan::file::FrameStyle;
use crate::plan::{JointAxis, Member, Plan, Role};

const SHAFT_RADIUS: f64 = 0.5;
/// The main shaft's turn in a tick.
const RATE: f64 = -TAU / TICKS_A_TURN as f64;
/// How far the dog slides.
const THROW: f64 = 0.44;
/// On a plinth: how far in front of the axes the wheels on top stand.
const TRAIN_FORWARD: f64 = 2.45;

fn turning() -> TimedTravel {
    Travel::at(Role::MainShaft, 0, JointAxis::Turn).during(TickPhase::Steady).round_in(TICKS_A_TURN)
}

/// Returns the main shaft.
pub fn add(builder: &mut GeometryBuilder, site: &DriveSite) -> JointId {
    builder.model.unit = Subassembly::Drive;
    match builder.plan.frame.style {
        FrameStyle::Plinth => on_top(builder, site),
        _ => at_the_end(builder, site),
    }
}

fn main_shaft(builder: &mut GeometryBuilder, site: &DriveSite, top: f64, more: Vec<Piece>) -> JointId {
    /// From the floor up to its end, which is within the cage's lower plate.
    const FOOT_UP: f64 = 0.3;
    let shaft = Form::round(DVec2::ZERO, SHAFT_RADIUS, [site.floor + FOOT_UP, top]).of(Metal::Steel);
    let shaft = builder.model.add(Role::MainShaft, raised(site.main_shaft(), 0.0), [vec![shaft], more].concat());
    shaft.jointed([turning().by(JointAxis::Turn, RATE)]).joint_id(JointAxis::Turn)
}

/// A level shaft over the cams, at the height of the hand, with a flywheel by the frame and bevel wheels to the main shaft.
fn at_the_end(builder: &mut GeometryBuilder, site: &DriveSite) -> JointId {
    const BEVEL: f64 = 3.4;
    const BEVEL_FACE: f64 = 0.6;
    const THROW_OF_CRANK: f64 = 7.5;
    const FLYWHEEL: f64 = 5.2;
    /// From the main shaft to the crank's arm.
    const REACH: f64 = 6.6;
    const BEVEL_TEETH: u8 = 44;
    /// From the top of the works up to the main shaft's bevel wheel, and from that to the shaft's end.
    const BEVEL_UP: f64 = 2.6;
    const ABOVE_BEVEL: f64 = 0.6;
    const LEVEL_SHAFT_RADIUS: f64 = 0.72;
    const ARM_BOW: f64 = 0.7;
    /// At the shaft and at the handle.
    const ARM_WIDTHS: [f64; 2] = [1.9, 1.1];
    const ARM_THICKNESS: f64 = 0.6;
    /// The bosses at the arm's two ends: the radius of each, and how far it reaches out and in from the arm's
    /// inner face.
    const HUB_RADIUS: f64 = 1.15;
    const HUB_FACES: [f64; 2] = [0.8, 0.3];
    const HANDLE_BOSS_RADIUS: f64 = 0.75;
    const HANDLE_BOSS_FACES: [f64; 2] = [0.7, 0.1];
    const HANDLE_LENGTH: f64 = 6.5;
    /// From the end frame to the two faces of the flywheel, and of its hub.
    const FLYWHEEL_FACES: [f64; 2] = [3.9, 3.0];
    const FLYWHEEL_HUB_FACES: [f64; 2] = [4.9, 2.4];
    const FLYWHEEL_HUB_RADIUS: f64 = 1.5;
    /// The three bearings: right of the bevel wheel, left of the cams' post, and right of the end frame.
    const OUTER_BEARING: f64 = 2.2;
    const MIDDLE_BEARING: f64 = 1.8;
    const INNER_BEARING: f64 = 0.4;
    /// From the top of the works down to their feet, which are level with the underside of the cage's upper plate.
    const FEET_DOWN: f64 = 0.9;
    /// The shelf that carries that plate out under the outer bearing: its ends from the bevel wheel, and half
    /// its width.
    const SHELF_ENDS: [f64; 2] = [-3.0, 2.9];
    const HALF_SHELF: f64 = 2.2;
    let bevel = Wheel::new(BEVEL_TEETH, BEVEL);
    let meeting = site.top + BEVEL_UP;
    let upper = bevel.tooth_at(0.0).bevel(BEVEL_FACE, BEVEL, Metal::Bronze).map(|piece| piece.at(DVec3::Y * meeting));
    let main = main_shaft(builder, site, meeting + ABOVE_BEVEL, upper.into());

    // Its own y points back along it to the engine, from its bevel wheel.
    let at = raised(site.main_shaft() + DVec2::X * BEVEL, meeting + BEVEL);
    let inner = at.x - site.ends[1];
    let outer = BEVEL - REACH;
    let mut pieces = vec![
        curved_arm(DVec2::ZERO, DVec2::X * THROW_OF_CRANK, ARM_BOW, ARM_WIDTHS, [outer - ARM_THICKNESS, outer])
            .of(Metal::Steel),
        Form::round(DVec2::ZERO, HUB_RADIUS, [outer - HUB_FACES[0], outer + HUB_FACES[1]]).of(Metal::Steel),
        Form::round(
            (THROW_OF_CRANK, 0.0),
            HANDLE_BOSS_RADIUS,
            [outer - HANDLE_BOSS_FACES[0], outer + HANDLE_BOSS_FACES[1]],
        )
        .of(Metal::Steel),
        handle(HANDLE_LENGTH, Metal::Mahogany).along(-DVec3::Y).at(dvec3(
            THROW_OF_CRANK,
            outer - HANDLE_BOSS_FACES[0],
            0.0,
        )),
        Form::round(DVec2::ZERO, LEVEL_SHAFT_RADIUS, [outer, inner]).of(Metal::Steel),
        Form::round(DVec2::ZERO, FLYWHEEL, [inner - FLYWHEEL_FACES[0], inner - FLYWHEEL_FACES[1]]).of(Metal::Brass),
        collar(DVec2::ZERO, FLYWHEEL_HUB_RADIUS, [inner - FLYWHEEL_HUB_FACES[0], inner - FLYWHEEL_HUB_FACES[1]])
            .of(Metal::Bronze),
    ];
    pieces.extend(bevel.gap_at(0.0).bevel(BEVEL_FACE, BEVEL, Metal::Bronze));
    let crank = builder.model.add(Role::Crank, at, pieces).lying(-DVec3::X, -DVec3::Y);
    let crank = crank.moved(JointAxis::Turn, -RATE, &turning());
    builder.model.push(crank, Fit::Meshed, main);

    for x in [at.x + OUTER_BEARING, site.post.x - MIDDLE_BEARING, site.ends[1] + INNER_BEARING] {
        builder.model.add(Role::Stand, at.with_x(x), plummer_block(at.y - site.top + FEET_DOWN)).pierced();
    }
    let shelf =
        Form::block(SHELF_ENDS, [site.top - FEET_DOWN - at.y, site.top - UNDER_TOP - at.y], [-HALF_SHELF, HALF_SHELF]);
    builder.model.add(Role::Stand, at, vec![shelf.of(Metal::Bronze)]).pierced();
    main
}

/// The places of the crank's spindle, and of the tall shaft that its wheels turn.
pub fn train_ends(plan: &Plan) -> [DVec2; 2] {
    const LEAST_APART: f64 = 4.0;
    /// From the outer columns, as a part of the distance between two.
    const BEYOND: f64 = 0.75;
    let axes = plan.floor.stacks.iter().filter(|stack| stack.has_figures());
    let (low, high) = bounds(axes.clone().map(|stack| raised(stack.at, 0.0)));
    let apart = ((high.x - low.x) / (axes.count().max(2) - 1) as f64).max(LEAST_APART);
    let last = low.x + apart * (plan.floor.stacks.iter().filter(|stack| stack.has_figures()).count() - 1) as f64;
    [low.x - BEYOND * apart, last + BEYOND * apart].map(|x| DVec2::new(x, low.z + TRAIN_FORWARD))
}

/// A crank that goes round flat, a wheel over each column, and a tall shaft down to the works.
fn on_top(builder: &mut GeometryBuilder, site: &DriveSite) -> JointId {
    const FACE: f64 = 0.34;
    const THROW_OF_CRANK: f64 = 5.4;
    const TALL_RADIUS: f64 = 0.4;
    const SMALL_TEETH: u8 = 36;
    const BEARINGS_APART: f64 = 40.0;
    /// Under the crank's drum, for the ends of the shafts.
    const DRUM_CLEARANCE: f64 = 0.9;
    /// From the top plate up to the wheels.
    const WHEELS_UP: f64 = 2.0;
    /// Between a hub and the plate that it turns over, and how far a shaft stands over what it carries.
    const END_PLAY: f64 = 0.02;
    const SHAFT_PROUD: f64 = 0.2;
    /// The crank's arm: its two faces over the wheels, and its width at the spindle and at the handle.
    const ARM_FACES: [f64; 2] = [0.3, 0.7];
    const ARM_WIDTHS: [f64; 2] = [1.1, 0.6];
    const HANDLE_LENGTH: f64 = 2.2;
    const SPINDLE_RADIUS: f64 = 0.3;
    const CRANK_HUB_RADIUS: f64 = 0.5;
    /// The drum's radius, as a part of its wheel's.
    const DRUM_SIZE: f64 = 0.9;
    /// An idle wheel's stud, its nut and the gap under that, its hub, and the flange under the wheel.
    const STUD_RADIUS: f64 = 0.25;
    const NUT_RADIUS: f64 = 0.36;
    const NUT_GAP: f64 = 0.1;
    const IDLER_HUB_RADIUS: f64 = 0.45;
    const FLANGE_RADIUS: f64 = 0.8;
    const FLANGE_THICKNESS: f64 = 0.3;
    /// The tall shaft: how far it goes below the bed, and the collars on the bed and on the top plate.
    const BELOW_BED: f64 = 0.6;
    const COLLAR_RADIUS: f64 = TALL_RADIUS + 0.35;
    const LOWER_COLLAR_HEIGHT: f64 = 1.3;
    const UPPER_COLLAR_HEIGHT: f64 = 1.0;
    /// How far one of its bearings may be from its place.
    const LEEWAY: f64 = 2.0;
    /// From the top of the cams' cage: down to the main shaft's end and to its coupling, and up to the level spindles.
    const MAIN_END: f64 = 0.4;
    const COUPLING: f64 = 0.5;
    const SPINDLES_UP: f64 = 0.75;
    let plan = builder.plan;
    let plate = heights::top(plan) + TOP_PLATE;
    let y = [plate + WHEELS_UP, plate + WHEELS_UP + FACE];
    let [first, last] = train_ends(plan);
    let idlers = plan.floor.stacks.iter().filter(|stack| stack.has_figures()).count() as u32;
    let small = Wheel::new(SMALL_TEETH, (last.x - first.x) / f64::from(4 * idlers + 2));
    let large = Wheel::new(2 * SMALL_TEETH, 2.0 * small.radius);

    let arm = [y[1] + ARM_FACES[0], y[1] + ARM_FACES[1]];
    let pieces = vec![
        Form::arm(DVec2::ZERO, (-THROW_OF_CRANK, 0.0), ARM_WIDTHS, arm).of(Metal::Bronze),
        handle(HANDLE_LENGTH, Metal::Ink).at(dvec3(-THROW_OF_CRANK, arm[1], 0.0)),
        Form::round(DVec2::ZERO, SPINDLE_RADIUS, [plate - TOP_PLATE, arm[1] + SHAFT_PROUD]).of(Metal::Steel),
        Form::round(DVec2::ZERO, DRUM_SIZE * small.radius, [plate + DRUM_CLEARANCE, y[0]]).of(Metal::Bronze),
        Form::round(DVec2::ZERO, CRANK_HUB_RADIUS, [plate + END_PLAY, y[0]]).of(Metal::Bronze),
        small.tooth_at(0.0).solid(y, Metal::Bronze),
    ];
    // Each mesh turns the way round, and the mitre wheels under the plinth are set to suit the last.
    let mut rate = RATE;
    let mut driver =
        builder.model.add(Role::Crank, raised(first, 0.0), pieces).moved(JointAxis::Turn, rate, &turning());
    for idler in 0..idlers {
        let at = raised(first + DVec2::X * small.radius * f64::from(3 + 4 * idler), 0.0);
        let stud = [Form::round(DVec2::ZERO, STUD_RADIUS, [plate, y[1] + SHAFT_PROUD]).of(Metal::Steel)];
        builder
            .model
            .add(Role::Stand, at, [&stud[..], &nut(DVec2::ZERO, NUT_RADIUS, y[1] + NUT_GAP, Metal::Bronze)].concat())
            .pierced();
        let wheel = if idler % 2 == 0 { large.gap_at(PI) } else { large.tooth_at(PI) };
        let pieces = vec![
            wheel.solid(y, Metal::Bronze),
            Form::round(DVec2::ZERO, IDLER_HUB_RADIUS, [plate + END_PLAY, y[0]]).of(Metal::Bronze),
            Form::round(DVec2::ZERO, FLANGE_RADIUS, [y[0] - FLANGE_THICKNESS, y[0]]).of(Metal::Bronze),
        ];
        rate = -rate;
        let wheel = builder.model.add(Role::MainShaft, at, pieces).called(Member::Wheel);
        let wheel = wheel.jointed([turning().by(JointAxis::Turn, rate / 2.0)]).joint_id(JointAxis::Turn);
        builder.model.push(driver, Fit::Meshed, wheel);
        driver = wheel;
    }
    let foot = SOFFIT - BELOW_BED;
    let wheel = if idlers.is_multiple_of(2) { small.gap_at(PI) } else { small.tooth_at(PI) };
    let pieces = vec![
        Form::round(DVec2::ZERO, TALL_RADIUS, [foot, y[1] + SHAFT_PROUD]).of(Metal::Steel),
        wheel.solid(y, Metal::Bronze),
        collar(DVec2::ZERO, COLLAR_RADIUS, [heights::BED + END_PLAY, heights::BED + LOWER_COLLAR_HEIGHT])
            .of(Metal::Bronze),
        collar(DVec2::ZERO, COLLAR_RADIUS, [plate + END_PLAY, plate + UPPER_COLLAR_HEIGHT]).of(Metal::Bronze),
    ];
    let tall = builder.model.add(Role::MainShaft, raised(last, 0.0), pieces).called(Member::Spindle);
    let tall = tall.jointed([turning().by(JointAxis::Turn, -rate)]).joint_id(JointAxis::Turn);
    builder.model.push(driver, Fit::Meshed, tall);
    let stretches = (plate / BEARINGS_APART).ceil();
    for y in (1..stretches as u32).map(|bearing| plate * f64::from(bearing) / stretches) {
        builder.bearings.push(BearingWanted::guide(
            tall.body,
            [-LEEWAY, LEEWAY].map(|off| raised(last, y + off)),
            TALL_RADIUS,
        ));
    }

    let head = site.top - UNDER_TOP;
    let main = main_shaft(builder, site, head - MAIN_END, Vec::new());
    let level = head + SPINDLES_UP;
    let corner = DVec2::new(last.x, site.post.y);
    let path = [
        (last, foot + ROD_INSET),
        (last, level),
        (corner, level),
        (site.main_shaft(), level),
        (site.main_shaft(), head - COUPLING),
    ];
    let path = path.map(|(at, y)| raised(at, y));
    let ports = [(tall, path[0], -DVec3::Y), (main, path[4], DVec3::Y)];
    let ports = ports.map(|(shaft, at, way)| Port::spindle(&builder.model, shaft, Gauge::Stout, at, &[way]));
    builder.runs.lay(&mut builder.model, &Run::new((Role::MainShaft, 0), turning(), ports), &path, None);
    main
}

/// The dog rests in the row's pinion. Returns the port of the fork that slides it down into the bell's, if there is one.
pub fn couple(
    builder: &mut GeometryBuilder,
    site: &DriveSite,
    main: JointId,
    row: &Sleeve,
    bell: Option<&Sleeve>,
) -> Option<Port> {
    const HALF: f64 = 0.35;
    const CLAW_CIRCLE: f64 = 0.72;
    const DOG_RADIUS: f64 = 0.95;
    const CLAW_RADIUS: f64 = 0.14;
    /// How far the claws go into the pinion that they drive.
    const ENGAGEMENT: f64 = 0.2;
    /// The fork: from the main shaft to its prong and to its stem, its width at each, and half its thickness.
    const PRONG: f64 = 1.1;
    const STEM_OUT: f64 = 3.9;
    const FORK_WIDTHS: [f64; 2] = [0.5, 0.36];
    const HALF_FORK: f64 = 0.12;
    const STEM_RADIUS: f64 = 0.14;
    const STEM_ENDS: [f64; 2] = [-1.8, 2.6];
    /// From the fork down to the two places between which the stem's guide may be.
    const GUIDED: [f64; 2] = [1.6, 0.9];
    /// From the fork up to where its rod takes hold, and how far that rises before it may turn.
    const ROD_END: f64 = 2.55;
    const LEAD: f64 = 1.2;
    builder.model.unit = Subassembly::Drive;
    let role = Role::Clutch(Camshaft::Cycle);
    let [under, over] = site.wheels();
    let middle = (under + WHEEL_FACE).midpoint(over) + THROW / 2.0;
    let reach = over + ENGAGEMENT - middle;
    let mut pieces = vec![Form::round(DVec2::ZERO, DOG_RADIUS, [-HALF, HALF]).of(Metal::Steel)];
    for claw in 0..4 {
        let at = DVec2::from_angle(f64::from(claw) * FRAC_PI_2) * CLAW_CIRCLE;
        pieces.push(Form::round(at, CLAW_RADIUS, [-reach, reach]).of(Metal::DarkSteel));
    }
    let dog = builder.model.add(role, raised(site.main_shaft(), middle), pieces);
    let dog = dog.jointed([turning().by(JointAxis::Turn, RATE)]).joint_id(JointAxis::Turn);
    builder.model.push(main, Fit::Pinned, dog);
    builder.model.push(dog, Fit::Pinned, row.pinion);

    let bell = bell?;
    let ringing = Sequence::is_ringing(builder.plan).during(TickPhase::Outer);
    let slid = builder.model.bodies[dog.body].moved(JointAxis::Lift, -THROW, &ringing);
    builder.model.push(dog, Fit::Pinned, bell.pinion).needs([slid]);
    let stem = DVec2::new(STEM_OUT, 0.0);
    let pieces = vec![
        Form::arm((PRONG, 0.0), stem, FORK_WIDTHS, [-HALF_FORK, HALF_FORK]).of(Metal::Bronze),
        Form::round(stem, STEM_RADIUS, STEM_ENDS).of(Metal::Steel),
    ];
    let at = raised(site.main_shaft(), middle);
    let fork = builder.model.add(role, at, pieces).called(Member::Fork).moved(JointAxis::Lift, -THROW, &ringing);
    builder.model.push(fork, Fit::Pinned, slid);
    let stem = at + raised(stem, 0.0);
    builder.bearings.push(BearingWanted::guide(
        fork.body,
        [stem - DVec3::Y * GUIDED[0], stem - DVec3::Y * GUIDED[1]],
        STEM_RADIUS,
    ));
    Some(builder.rod(fork, Gauge::Stout, stem + DVec3::Y * ROD_END, &[DVec3::Y * LEAD]))
}
