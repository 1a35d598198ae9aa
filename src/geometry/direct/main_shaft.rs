//! The main shaft, and the dog that couples it to the row's cams or to the bell's.
//!
//! ```text
//!                   ║ main shaft
//!          ≡≡≡≡≡≡≡ ═╬═    the row's wheel, and its loose pinion
//!                  ▐█▌──  dog, and its fork
//!          ≡≡≡≡≡≡≡ ═╬═    the bell's wheel, and its loose pinion
//! ```

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DVec2, DVec3};

use super::cam_stack::Sleeve;
use super::sequence::Sequence;
use super::site::{DriveSite, WHEEL_FACE};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::kit::brackets::BearingWanted;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{JointId, TickPhase, TimedTravel, raised};
use crate::plan::drive::{Camshaft, TICKS_A_TURN};
use crate::plan::{JointAxis, Member, Role};

const SHAFT_RADIUS: f64 = 0.5;
/// Its turn in a tick.
pub const RATE: f64 = -TAU / TICKS_A_TURN as f64;
/// How far the dog slides.
const THROW: f64 = 0.44;

/// Of whatever is always in gear with the crank.
pub fn turning() -> TimedTravel {
    Travel::at(Role::MainShaft, 0, JointAxis::Turn).during(TickPhase::Steady).round_in(TICKS_A_TURN)
}

/// It reaches up to `top`, and has `more` fixed to it.
pub fn add(builder: &mut GeometryBuilder, site: &DriveSite, top: f64, more: Vec<Piece>) -> JointId {
    /// From the floor up to its end, which is within the cage's lower plate.
    const FOOT_UP: f64 = 0.3;
    let shaft = Form::round(DVec2::ZERO, SHAFT_RADIUS, [site.floor + FOOT_UP, top]).of(Metal::Steel);
    let shaft = builder.model.add(Role::MainShaft, raised(site.main_shaft(), 0.0), [vec![shaft], more].concat());
    shaft.jointed([turning().by(JointAxis::Turn, RATE)]).joint_id(JointAxis::Turn)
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
