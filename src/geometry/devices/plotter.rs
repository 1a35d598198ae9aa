//! The curve plotter. One bar has a pawl for each of two ratchets, and a needle's bolt says which is to run.
//!
//! ```text
//!          ┃ gantry         seen from above
//!   ✱━━━━━━┫                its rack, and the pinion that moves it
//!          ◉ pen
//!   ✱══════╪═════           a fluted spindle, along which the pen's rack slides
//! ```

use std::f64::consts::FRAC_PI_2;

use glam::{DVec2, DVec3, dvec3};

use super::outputs::{STRIKE, line};
use super::readers::needle_port;
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::DOWN;
use crate::geometry::control::steering::bolt;
use crate::geometry::heights::BED;
use crate::geometry::kit::gearing::roll_on;
use crate::geometry::kit::pawl::claw_for;
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, TimedTravel, raised};
use crate::plan::dimensions::pitch_radius;
use crate::plan::{JointAxis, Member, OutputPart, Role};

/// Half the side of the plotter's paper, and of its table.
pub const PLOT: f64 = 4.5;
const EDGE: f64 = PLOT + 0.9;
const HEIGHT: f64 = 2.6;
const TEETH: u8 = 10;
/// Above the table: the gantry's rail and rack, and the pen's rack.
const RAIL: [f64; 2] = [0.9, 1.15];
const PEN_RACK: f64 = 1.35;
/// From the pen to the gantry's rail, and from the paper's middle to the gantry's rack.
const RAIL_ASIDE: [f64; 2] = [0.2, 0.45];
const RACK_BACK: f64 = -EDGE + 0.4;
const RACK_DEPTH: f64 = 0.25;
/// From the middle to the two ratchets, and to the bar of their pawls.
const RATCHETS: f64 = -EDGE - 0.7;
const PAWL_BAR: f64 = RATCHETS - 1.0;

pub fn add(builder: &mut GeometryBuilder, at: DVec2) {
    builder.model.unit = Subassembly::Outputs;
    let top = raised(at, BED + HEIGHT);
    let radius = pitch_radius(TEETH);
    let centres = [
        dvec3(RATCHETS, RAIL[0].midpoint(RAIL[1]), RACK_BACK - radius),
        dvec3(RATCHETS, PEN_RACK - radius, EDGE + 0.7),
    ];
    builder.model.add(Role::Output(OutputPart::Plotter), top, table(centres)).pierced();
    let [across, up] = [OutputPart::Gantry, OutputPart::Pen].map(Role::Output);
    let line = line(builder, across, |_| false, &[code::DRAW, code::MOVE]);
    let sliding = |role| line.map(|_| TimedTravel::from(Travel::of(role)).by(JointAxis::Slide, PLOT));
    let gantry = builder.model.add(across, top, gantry()).jointed(sliding(across)).joint_id(JointAxis::Slide);
    let pen = builder
        .model
        .add(up, top, pen())
        .facing(-FRAC_PI_2)
        .jointed(sliding(up))
        .on(gantry.body)
        .joint_id(JointAxis::Slide);
    let Some(line) = line else { return };

    let pinion = vec![
        Form::gear(TEETH, [-0.8, 0.12]).of(Metal::Brass),
        Form::post(DVec2::ZERO, 0.12, [-1.6, 0.3]).of(Metal::Steel),
    ];
    let fluted = vec![
        Form::gear(TEETH, [-0.2, EDGE - RATCHETS]).of(Metal::Brass),
        Form::post(DVec2::ZERO, 0.12, [-0.6, EDGE - RATCHETS + 0.5]).of(Metal::Steel),
    ];
    let ratchets = [(gantry, pinion, [DVec3::Y, DVec3::Z]), (pen, fluted, [DVec3::X, DVec3::Y])];
    let mut wheels = Vec::new();
    for ((slide, pieces, [axis, toward]), centre) in ratchets.into_iter().zip(centres) {
        let role = builder.model.bodies[slide.body].role;
        let wheel = builder.model.add(role, top + centre, pieces).called(Member::Spindle).lying(axis, toward).id;
        let wheel = roll_on(&mut builder.model, slide, wheel, top + centre + toward * radius);
        builder.model.push(wheel, Fit::Meshed, slide).holding().through([0.0, 1.0], [0.0, 1.0]);
        wheels.push(wheel);
    }
    let pawls = pawl_bar(builder, top, &wheels, builder.bank.lines[line].movement.travel.clone());
    let port = builder.rod(pawls, Gauge::Stout, top + dvec3(PAWL_BAR, -0.6, -EDGE - 0.9), &[DVec3::Z * -1.8, DOWN]);
    builder.cam_job(line, Beat::Ungear, &[], port);
    for ((wheel, hole), under) in
        wheels.into_iter().zip([code::PLOT_X, code::PLOT_Y]).zip([dvec3(0.4, -0.8, 0.0), dvec3(1.0, -0.6, 0.0)])
    {
        let needle = needle_port(builder, Chain::Operation, hole);
        let stop = bolt(builder, needle, builder.model.bodies[wheel.body].at + under);
        let tooth = std::f64::consts::TAU / f64::from(TEETH) / builder.model.bodies.joint(wheel).rate;
        builder.model.push(pawls, Fit::Meshed, wheel).with([stop]).resting([wheel]).through([0.0, 1.0], [0.0, tooth]);
    }
}

/// With a rail for the gantry along the back, and bearings for the ratchets at these points.
fn table([pinion, fluted]: [DVec3; 2]) -> Vec<Piece> {
    let mut pieces = vec![
        Form::block([-EDGE, EDGE], [-0.6, -0.03], [-EDGE, EDGE]).of(Metal::Mahogany),
        Form::block([-PLOT, PLOT], [-0.03, 0.0], [-PLOT, PLOT]).of(Metal::Paper),
        Form::block([RATCHETS - 0.3, EDGE], [-0.1, RAIL[0]], [RACK_BACK + 0.05, RACK_BACK + 0.3])
            .of(Metal::Brass)
            .pierced(),
        Form::block([PAWL_BAR - 0.3, -EDGE], [-0.7, -0.4], [pinion.z - 0.25, RACK_BACK + 0.6])
            .of(Metal::Bronze)
            .pierced(),
        Form::block([PAWL_BAR - 0.3, EDGE + 0.5], [-0.7, -0.4], [EDGE - 0.3, fluted.z + 0.3])
            .of(Metal::Bronze)
            .pierced(),
    ];
    for x in [RATCHETS - 0.5, EDGE + 0.3] {
        pieces.push(
            Form::block([x - 0.12, x + 0.12], [-0.6, fluted.y + 0.25], [fluted.z - 0.2, fluted.z + 0.2])
                .of(Metal::Bronze),
        );
    }
    for at in [-1.0, 1.0].into_iter().flat_map(|x| [-1.0, 1.0].map(|z| DVec2::new(x, z) * (EDGE - 0.4))) {
        pieces.push(Form::round(at, 0.25, [-HEIGHT, -0.6]).of(Metal::Brass));
    }
    pieces
}

fn gantry() -> Vec<Piece> {
    let rack =
        Form::Rack { span: [-0.3, PLOT - RATCHETS + 0.3], tooth: 0.0, depth: RACK_DEPTH, y: RAIL.map(|y| y - RAIL[0]) };
    vec![
        Form::block(RAIL_ASIDE, RAIL, [RACK_BACK + 0.1, EDGE]).of(Metal::Brass).pierced(),
        rack.of(Metal::Steel).oriented(-DVec3::X, -DVec3::Z).at(dvec3(0.0, RAIL[0], RACK_BACK)),
    ]
}

/// Its own x is up the paper, and its own z to the right.
fn pen() -> Vec<Piece> {
    let nib = Form::Turned { at: DVec2::ZERO, profile: vec![(0.0, 0.0), (0.12, 0.5), (0.12, 2.2), (0.0, 2.25)] };
    let rack = Form::Rack { span: [-EDGE - PLOT - 1.1, 0.3], tooth: 0.0, depth: RACK_DEPTH, y: [-0.1, 0.1] };
    vec![
        nib.of(Metal::DarkSteel),
        Form::block([-0.3, 0.3], [RAIL[0] - 0.15, PEN_RACK + RACK_DEPTH], [-0.2, RAIL_ASIDE[1] + 0.1])
            .of(Metal::Bronze)
            .pierced(),
        rack.of(Metal::Steel).oriented(DVec3::X, -DVec3::Y).at(dvec3(0.0, PEN_RACK, RAIL_ASIDE[0] + 0.12)),
    ]
}

/// A bar along the table's left edge, with a stalk to the claw for each wheel.
fn pawl_bar(builder: &mut GeometryBuilder, top: DVec3, wheels: &[JointId], is_in: Travel) -> JointId {
    const HALF: f64 = 0.12;
    let at = top + dvec3(PAWL_BAR, -0.6, 0.0);
    let mut pieces = vec![Form::block([-HALF, HALF], [-HALF, HALF], [-EDGE - 1.0, EDGE + 2.4]).of(Metal::DarkSteel)];
    for wheel in wheels.iter().map(|wheel| &builder.model.bodies[wheel.body]) {
        let axis = wheel.attitude * DVec3::Y;
        let centre = wheel.at - at - axis * axis.y * 0.6;
        let (claw, heel) =
            claw_for(Wheel::new(TEETH, pitch_radius(TEETH)), [centre, axis, -DVec3::Z], 1.0, STRIKE, 0.08);
        pieces.push(claw);
        pieces.push(Form::rod(DVec3::Z * heel.z, heel, 0.08).of(Metal::DarkSteel));
    }
    let driving = Beat::Ungear.movement(builder.plan);
    let driving = TimedTravel { travel: driving.travel.and(is_in), ..driving };
    let bar = builder.model.add(Role::Output(OutputPart::Gantry), at, pieces).called(Member::Bail);
    bar.moved(JointAxis::Draw, -STRIKE, &driving)
}
