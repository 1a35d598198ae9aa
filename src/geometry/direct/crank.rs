//! The crank, the main shaft, and the dog that couples it to the row's cams or to the bell's.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, DVec3, dvec3};

use super::cam_stack::Sleeve;
use super::sequence::Sequence;
use super::site::DriveSite;
use crate::geometry::builder::GeometryBuilder;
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
    let shaft = Form::round(DVec2::ZERO, SHAFT_RADIUS, [site.floor + 0.3, top]).of(Metal::Steel);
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
    let bevel = Wheel::new(44, BEVEL);
    let meeting = site.top + 2.6;
    let upper = bevel.tooth_at(0.0).bevel(BEVEL_FACE, BEVEL, Metal::Bronze).map(|piece| piece.at(DVec3::Y * meeting));
    let main = main_shaft(builder, site, meeting + 0.6, upper.into());

    // Its own y points back along it to the engine, from its bevel wheel.
    let at = raised(site.main_shaft() + DVec2::X * BEVEL, meeting + BEVEL);
    let inner = at.x - site.ends[1];
    let outer = BEVEL - REACH;
    let mut pieces = vec![
        curved_arm(DVec2::ZERO, DVec2::X * THROW_OF_CRANK, 0.7, [1.9, 1.1], [outer - 0.6, outer]).of(Metal::Steel),
        Form::round(DVec2::ZERO, 1.15, [outer - 0.8, outer + 0.3]).of(Metal::Steel),
        Form::round((THROW_OF_CRANK, 0.0), 0.75, [outer - 0.7, outer + 0.1]).of(Metal::Steel),
        handle(6.5, Metal::Mahogany).along(-DVec3::Y).at(dvec3(THROW_OF_CRANK, outer - 0.7, 0.0)),
        Form::round(DVec2::ZERO, 0.72, [outer, inner]).of(Metal::Steel),
        Form::round(DVec2::ZERO, FLYWHEEL, [inner - 3.9, inner - 3.0]).of(Metal::Brass),
        collar(DVec2::ZERO, 1.5, [inner - 4.9, inner - 2.4]).of(Metal::Bronze),
    ];
    pieces.extend(bevel.gap_at(0.0).bevel(BEVEL_FACE, BEVEL, Metal::Bronze));
    let crank = builder.model.add(Role::Crank, at, pieces).lying(-DVec3::X, -DVec3::Y);
    let crank = crank.moved(JointAxis::Turn, -RATE, &turning());
    builder.model.push(crank, Fit::Meshed, main);

    for x in [at.x + 2.2, site.post.x - 1.8, site.ends[1] + 0.4] {
        builder.model.add(Role::Stand, at.with_x(x), plummer_block(at.y - site.top + 0.9)).pierced();
    }
    let shelf = Form::block([-3.0, 2.9], [site.top - 0.9 - at.y, site.top - 0.3 - at.y], [-2.2, 2.2]);
    builder.model.add(Role::Stand, at, vec![shelf.of(Metal::Bronze)]).pierced();
    main
}

/// The places of the crank's spindle, and of the tall shaft that its wheels turn.
pub fn train_ends(plan: &Plan) -> [DVec2; 2] {
    let axes = plan.floor.stacks.iter().filter(|stack| stack.has_figures());
    let (low, high) = bounds(axes.clone().map(|stack| raised(stack.at, 0.0)));
    let apart = ((high.x - low.x) / (axes.count().max(2) - 1) as f64).max(4.0);
    let last = low.x + apart * (plan.floor.stacks.iter().filter(|stack| stack.has_figures()).count() - 1) as f64;
    [low.x - 0.75 * apart, last + 0.75 * apart].map(|x| DVec2::new(x, low.z + TRAIN_FORWARD))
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
    let plan = builder.plan;
    let plate = heights::top(plan) + TOP_PLATE;
    let y = [plate + 2.0, plate + 2.0 + FACE];
    let [first, last] = train_ends(plan);
    let idlers = plan.floor.stacks.iter().filter(|stack| stack.has_figures()).count() as u32;
    let small = Wheel::new(SMALL_TEETH, (last.x - first.x) / f64::from(4 * idlers + 2));
    let large = Wheel::new(2 * SMALL_TEETH, 2.0 * small.radius);

    let arm = [y[1] + 0.3, y[1] + 0.7];
    let pieces = vec![
        Form::arm(DVec2::ZERO, (-THROW_OF_CRANK, 0.0), [1.1, 0.6], arm).of(Metal::Bronze),
        handle(2.2, Metal::Ink).at(dvec3(-THROW_OF_CRANK, arm[1], 0.0)),
        Form::round(DVec2::ZERO, 0.3, [plate - TOP_PLATE, arm[1] + 0.2]).of(Metal::Steel),
        Form::round(DVec2::ZERO, 0.9 * small.radius, [plate + DRUM_CLEARANCE, y[0]]).of(Metal::Bronze),
        Form::round(DVec2::ZERO, 0.5, [plate + 0.02, y[0]]).of(Metal::Bronze),
        small.tooth_at(0.0).solid(y, Metal::Bronze),
    ];
    // Each mesh turns the way round, and the mitre wheels under the plinth are set to suit the last.
    let mut rate = RATE;
    let mut driver =
        builder.model.add(Role::Crank, raised(first, 0.0), pieces).moved(JointAxis::Turn, rate, &turning());
    for idler in 0..idlers {
        let at = raised(first + DVec2::X * small.radius * f64::from(3 + 4 * idler), 0.0);
        let stud = [Form::round(DVec2::ZERO, 0.25, [plate, y[1] + 0.2]).of(Metal::Steel)];
        builder
            .model
            .add(Role::Stand, at, [&stud[..], &nut(DVec2::ZERO, 0.36, y[1] + 0.1, Metal::Bronze)].concat())
            .pierced();
        let wheel = if idler % 2 == 0 { large.gap_at(PI) } else { large.tooth_at(PI) };
        let pieces = vec![
            wheel.solid(y, Metal::Bronze),
            Form::round(DVec2::ZERO, 0.45, [plate + 0.02, y[0]]).of(Metal::Bronze),
            Form::round(DVec2::ZERO, 0.8, [y[0] - 0.3, y[0]]).of(Metal::Bronze),
        ];
        rate = -rate;
        let wheel = builder.model.add(Role::MainShaft, at, pieces).called(Member::Wheel);
        let wheel = wheel.jointed([turning().by(JointAxis::Turn, rate / 2.0)]).joint_id(JointAxis::Turn);
        builder.model.push(driver, Fit::Meshed, wheel);
        driver = wheel;
    }
    let foot = SOFFIT - 0.6;
    let wheel = if idlers.is_multiple_of(2) { small.gap_at(PI) } else { small.tooth_at(PI) };
    let pieces = vec![
        Form::round(DVec2::ZERO, TALL_RADIUS, [foot, y[1] + 0.2]).of(Metal::Steel),
        wheel.solid(y, Metal::Bronze),
        collar(DVec2::ZERO, TALL_RADIUS + 0.35, [heights::BED + 0.02, heights::BED + 1.3]).of(Metal::Bronze),
        collar(DVec2::ZERO, TALL_RADIUS + 0.35, [plate + 0.02, plate + 1.0]).of(Metal::Bronze),
    ];
    let tall = builder.model.add(Role::MainShaft, raised(last, 0.0), pieces).called(Member::Spindle);
    let tall = tall.jointed([turning().by(JointAxis::Turn, -rate)]).joint_id(JointAxis::Turn);
    builder.model.push(driver, Fit::Meshed, tall);
    let stretches = (plate / BEARINGS_APART).ceil();
    for y in (1..stretches as u32).map(|bearing| plate * f64::from(bearing) / stretches) {
        builder.bearings.push(BearingWanted::guide(
            tall.body,
            [-2.0, 2.0].map(|off| raised(last, y + off)),
            TALL_RADIUS,
        ));
    }

    let head = site.top - 0.3;
    let main = main_shaft(builder, site, head - 0.4, Vec::new());
    let level = head + 0.75;
    let corner = DVec2::new(last.x, site.post.y);
    let path = [
        (last, foot + 0.05),
        (last, level),
        (corner, level),
        (site.main_shaft(), level),
        (site.main_shaft(), head - 0.5),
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
    builder.model.unit = Subassembly::Drive;
    let role = Role::Clutch(Camshaft::Cycle);
    let [under, over] = site.wheels();
    let middle = (under + 0.6).midpoint(over) + THROW / 2.0;
    let reach = over + 0.2 - middle;
    let mut pieces = vec![Form::round(DVec2::ZERO, 0.95, [-HALF, HALF]).of(Metal::Steel)];
    for claw in 0..4 {
        let at = DVec2::from_angle(f64::from(claw) * FRAC_PI_2) * CLAW_CIRCLE;
        pieces.push(Form::round(at, 0.14, [-reach, reach]).of(Metal::DarkSteel));
    }
    let dog = builder.model.add(role, raised(site.main_shaft(), middle), pieces);
    let dog = dog.jointed([turning().by(JointAxis::Turn, RATE)]).joint_id(JointAxis::Turn);
    builder.model.push(main, Fit::Pinned, dog);
    builder.model.push(dog, Fit::Pinned, row.pinion);

    let bell = bell?;
    let ringing = Sequence::is_ringing(builder.plan).during(TickPhase::Outer);
    let slid = builder.model.bodies[dog.body].moved(JointAxis::Lift, -THROW, &ringing);
    builder.model.push(dog, Fit::Pinned, bell.pinion).needs([slid]);
    let stem = DVec2::new(3.9, 0.0);
    let pieces = vec![
        Form::arm((1.1, 0.0), stem, [0.5, 0.36], [-0.12, 0.12]).of(Metal::Bronze),
        Form::round(stem, 0.14, [-1.8, 2.6]).of(Metal::Steel),
    ];
    let at = raised(site.main_shaft(), middle);
    let fork = builder.model.add(role, at, pieces).called(Member::Fork).moved(JointAxis::Lift, -THROW, &ringing);
    builder.model.push(fork, Fit::Pinned, slid);
    let stem = at + raised(stem, 0.0);
    builder.bearings.push(BearingWanted::guide(fork.body, [stem - DVec3::Y * 1.6, stem - DVec3::Y * 0.9], 0.14));
    Some(builder.rod(fork, Gauge::Stout, stem + DVec3::Y * 2.55, &[DVec3::Y * 1.2]))
}
