//! The upright main shaft, and the crank that turns it through bevel wheels.
//!
//! ```text
//!      ┃                             ┏━ crank, at the height of the hand
//!      ┃━━━╥━━━━━━━▶━━╥━━━━━━━━━━━╥━━┛
//!      ┃  ═╩═══▲══════╩═          ║
//!   flywheel   │ main shaft       ║ standard
//! ```

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

use crate::geometry::builder::GeometryBuilder;
use crate::geometry::kit::castings::{plummer_block, standard};
use crate::geometry::kit::fittings::{collar, handle};
use crate::geometry::kit::gearing::rolling_rate;
use crate::geometry::kit::levers::curved_arm;
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::room::{Claim, ClaimOwner};
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{JointId, TickPhase, TimedTravel, raised};
use crate::plan::dimensions::polar;
use crate::plan::drive::TICKS_A_TURN;
use crate::plan::{JointAxis, Role};

pub const MAIN_RADIUS: f64 = 0.8;
const BEVEL: Wheel = Wheel { teeth: 40, radius: 3.6, phase: 0.0 };
const BEVEL_FACE: f64 = 0.7;
/// From the cage's top to the main shaft's bevel wheel.
const BEVEL_UP: f64 = 1.8;
const SHAFT_RADIUS: f64 = 0.7;
const THROW: f64 = 11.0;
pub const FLYWHEEL_RADIUS: f64 = 15.0;
/// From the main shaft: back to the flywheel, and to the bearings on the cage.
const FLYWHEEL_AT: f64 = -13.0;
const BEARINGS_AT: [f64; 2] = [-6.6, 8.0];

fn turning() -> TimedTravel {
    Travel::at(Role::MainShaft, 0, JointAxis::Turn).during(TickPhase::Steady).round_in(TICKS_A_TURN)
}

/// `top` is that of the cams' cage.
pub fn main_shaft(builder: &mut GeometryBuilder, at: DVec2, [bottom, top]: Heights) -> JointId {
    let meeting = top + BEVEL_UP;
    let mut pieces = vec![Form::round(DVec2::ZERO, MAIN_RADIUS, [bottom, meeting + BEVEL_FACE]).of(Metal::Steel)];
    pieces.extend(BEVEL.bevel(BEVEL_FACE, BEVEL.radius, Metal::Bronze).map(|piece| piece.at(DVec3::Y * meeting)));
    // The crank comes last, so its room is kept.
    let axle = raised(at, meeting + BEVEL.radius);
    let [flywheel, front] = [FLYWHEEL_AT, 100.0].map(|z| axle + DVec3::Z * z);
    builder.runs.room.claim(Claim::bar(flywheel, front, 2.0 * SHAFT_RADIUS), ClaimOwner::Lead);
    builder
        .runs
        .room
        .claim(Claim::bar(flywheel - DVec3::Z * 2.0, flywheel + DVec3::Z * 2.0, FLYWHEEL_RADIUS), ClaimOwner::Lead);
    let shaft = builder.model.add(Role::MainShaft, raised(at, 0.0), pieces);
    shaft.jointed([turning().by(JointAxis::Turn, -TAU / f64::from(TICKS_A_TURN))]).joint_id(JointAxis::Turn)
}

/// Its arm is at the z `front`, and its outer bearing stands on `ground`.
pub fn add(builder: &mut GeometryBuilder, main: JointId, top: f64, front: f64, ground: f64) {
    const BEHIND_THE_ARM: f64 = 3.2;
    const OUTER_BLOCK: f64 = 2.2;
    builder.model.unit = Subassembly::Drive;
    let over_main = builder.model.bodies[main.body].at.with_y(top + BEVEL_UP + BEVEL.radius);
    // Its own y points back along it from its bevel wheel.
    let at = over_main + DVec3::Z * BEVEL.radius;
    let outer = at.z - front;
    let inner = BEVEL.radius - FLYWHEEL_AT;
    let mut pieces = vec![
        curved_arm(DVec2::ZERO, DVec2::X * THROW, 1.1, [2.6, 1.5], [outer - 0.8, outer]).of(Metal::Steel),
        Form::round(DVec2::ZERO, 1.6, [outer - 1.1, outer + 0.5]).of(Metal::Steel),
        Form::round((THROW, 0.0), 1.0, [outer - 1.0, outer + 0.2]).of(Metal::Steel),
        handle(8.0, Metal::Mahogany).along(-DVec3::Y).at(dvec3(THROW, outer - 1.0, 0.0)),
        Form::round(DVec2::ZERO, SHAFT_RADIUS, [outer, inner + 1.6]).of(Metal::Steel),
    ];
    pieces.extend(flywheel().into_iter().map(|piece| piece.at(DVec3::Y * inner)));
    pieces.extend(BEVEL.gap_at(0.0).bevel(BEVEL_FACE, BEVEL.radius, Metal::Bronze));
    let crank = builder.model.add(Role::Crank, at, pieces).lying(-DVec3::Z, -DVec3::Y).id;
    let rate = rolling_rate(&builder.model, main, crank, at - DVec3::Y * BEVEL.radius);
    let crank = builder.model.bodies[crank].moved(JointAxis::Turn, rate, &turning());
    builder.model.push(crank, Fit::Meshed, main);

    let across = TAU / 4.0;
    for z in BEARINGS_AT {
        builder.model.add(Role::Stand, over_main + DVec3::Z * z, plummer_block(at.y - top)).facing(across).pierced();
    }
    let mut pieces = plummer_block(OUTER_BLOCK);
    pieces.extend(standard(DVec2::new(1.0, 1.8), [ground - at.y, -OUTER_BLOCK]));
    builder.model.add(Role::Stand, at.with_z(front - BEHIND_THE_ARM), pieces).facing(across).pierced();
}

/// A heavy rim on six bowed spokes.
fn flywheel() -> Vec<Piece> {
    const RIM: f64 = 2.0;
    const SPOKES: u32 = 6;
    let rim = Form::Band { radii: [FLYWHEEL_RADIUS - RIM, FLYWHEEL_RADIUS], bearings: [0.0, TAU], y: [-1.0, 1.0] };
    let spoke = |spoke: u32| {
        let end = polar(f64::from(spoke) * TAU / f64::from(SPOKES), FLYWHEEL_RADIUS - RIM / 2.0);
        curved_arm(DVec2::ZERO, end, 1.3, [1.9, 1.1], [-0.45, 0.45])
    };
    let forms = [rim, collar(DVec2::ZERO, 2.4, [-1.3, 1.3])].into_iter().chain((0..SPOKES).map(spoke));
    forms.map(|form| form.of(Metal::CastIron)).collect()
}
