//! The clutches on the main shaft. Each camshaft has a loose pinion there, and a dog that turns with the shaft.
//!
//! ```text
//!   ═══╪═══ pinion
//!     ╹│╹   claws          any dog that is lifted in also lifts a yoke,
//!    ▄▄│▄▄━━━┃ fork        and that takes the cycle's dog out
//! ```

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::stud_levers::STROKE;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::{Beat, at_last_lobe};
use crate::geometry::{JointId, TimedTravel, raised};
use crate::plan::dimensions::polar;
use crate::plan::drive::{Camshaft, TICKS_A_TURN};
use crate::plan::{JointAxis, Member, Plan, Role};

const DOG_RADIUS: f64 = 1.9;
pub const HALF_DOG: f64 = 0.25;
pub const CLAW_HEIGHT: f64 = 0.3;
const CLAW_RADII: [f64; 2] = [1.0, 1.5];
/// From the main shaft to the stems of the forks and the yoke, and the angle between them.
const STEMS_OUT: f64 = 6.2;
const STEMS_ROUND: f64 = 0.42;
const STEM_RADIUS: f64 = 0.26;

/// What slips in the dogs of the clutches, where the engine has them.
#[derive(Default)]
pub struct Couplings {
    /// The line that says that some carriage is in gear.
    pub carriage: Option<LineId>,
    pub sweep: Option<Port>,
    pub winding: Option<Port>,
}

/// A claw for each tick of the main shaft's turn. Those of a pinion stand between those of its dog.
pub fn claws(y: Heights, is_on_the_dog: bool) -> impl Iterator<Item = Piece> {
    let step = TAU / f64::from(TICKS_A_TURN);
    (0..TICKS_A_TURN).map(move |claw| {
        let bearing = (f64::from(claw) + if is_on_the_dog { 0.0 } else { 0.5 }) * step;
        Form::Band { radii: CLAW_RADII, bearings: [bearing - step / 4.0, bearing + step / 4.0], y }.of(Metal::DarkSteel)
    })
}

/// The cycle's dog is in at rest, so it stands over its pinion and is lifted out. The others are lifted in.
pub fn dog(builder: &mut GeometryBuilder, shaft: Camshaft, [main, pinion]: [JointId; 2], face: Heights) -> JointId {
    let is_cycle = shaft == Camshaft::Cycle;
    let apart = CLAW_HEIGHT + HALF_DOG + 0.02;
    let (y, toward) = if is_cycle { (face[1] + apart, -1.0) } else { (face[0] - apart - STROKE, 1.0) };
    let mut pieces = vec![Form::round(DVec2::ZERO, DOG_RADIUS, [-HALF_DOG, HALF_DOG]).of(Metal::Steel)];
    let ends = [HALF_DOG, HALF_DOG + CLAW_HEIGHT].map(|y| y * toward);
    pieces.extend(claws([ends[0].min(ends[1]), ends[0].max(ends[1])], true));
    let turning = builder.model.bodies.joint(main).clone();
    let at = builder.model.bodies[main.body].at.with_y(y);
    let dog = builder.model.add(Role::Clutch(shaft), at, pieces).jointed([turning]).joint_id(JointAxis::Turn);
    builder.model.push(main, Fit::Pinned, dog);
    let push = builder.model.push(dog, Fit::Pinned, pinion).through([0.0, 1.0], [0.0, 1.0]);
    push.needs((!is_cycle).then_some(dog.free_to(JointAxis::Lift)));
    dog
}

fn going_in(plan: &Plan, shaft: Camshaft) -> Travel {
    let is_in = Travel::of(Role::Clutch(shaft));
    if shaft == Camshaft::Carriage { is_in.and(at_last_lobe(plan)) } else { is_in }
}

/// A stem between two heights, with an arm to the dogs' rims at each of some others.
fn fork(shaft: Camshaft, stem: Heights, arms: &[Heights]) -> (Vec<Piece>, DVec2) {
    const HALF_TIP: f64 = 0.15;
    let bearing = STEMS_ROUND * (shaft as usize as f64 - 1.5);
    let at = polar(bearing, STEMS_OUT);
    let arm =
        |&y: &Heights| Form::arm(at, polar(bearing, DOG_RADIUS - HALF_TIP), [0.9, 2.0 * HALF_TIP], y).of(Metal::Bronze);
    (arms.iter().map(arm).chain([Form::round(at, STEM_RADIUS, stem).of(Metal::Steel)]).collect(), at)
}

/// Gives each dog what lifts it. The stems slide in the plates at two heights.
pub fn couple(builder: &mut GeometryBuilder, dogs: &[(Camshaft, JointId)], stem: Heights, couplings: Couplings) {
    const ARM: f64 = 0.2;
    let plan = builder.plan;
    let [(_, cycle), others @ ..] = dogs else { return };
    if others.is_empty() {
        return;
    }
    let centre = builder.model.bodies[cycle.body].at.with_y(0.0);
    let level = |builder: &GeometryBuilder, dog: &JointId| builder.model.bodies[dog.body].at.y;
    let in_the_groove = |y: f64| [y - ARM / 2.0, y + ARM / 2.0];
    let mut arms: Vec<Heights> =
        others.iter().map(|dog| level(builder, &dog.1) + HALF_DOG).map(|y| [y, y + ARM]).collect();
    arms.push(in_the_groove(level(builder, cycle)));
    let any: TimedTravel = Travel::most(others.iter().map(|dog| going_in(plan, dog.0))).into();
    let yoke = builder.model.add(Role::Clutch(Camshaft::Cycle), centre, fork(Camshaft::Cycle, stem, &arms).0);
    let yoke = yoke.called(Member::Fork).moved(JointAxis::Lift, STROKE, &any);
    let lifted = builder.model.bodies[cycle.body].moved(JointAxis::Lift, STROKE, &any);
    builder.model.push(yoke, Fit::Pinned, lifted);

    let Couplings { carriage, mut sweep, mut winding } = couplings;
    for &(shaft, dog) in others {
        let rising = going_in(plan, shaft).into();
        let dog = builder.model.bodies[dog.body].moved(JointAxis::Lift, STROKE, &rising);
        builder.model.push(dog, Fit::Bearing, yoke);
        let (pieces, at) = fork(shaft, stem, &[in_the_groove(level(builder, &dog))]);
        let fork = builder.model.add(Role::Clutch(shaft), centre, pieces).called(Member::Fork);
        let fork = fork.moved(JointAxis::Lift, STROKE, &rising);
        builder.model.push(fork, Fit::Pinned, dog).through([0.0, 1.0], [0.0, 1.0]);
        let port = builder.rod(fork, Gauge::Stout, centre + raised(at, stem[1] - 0.1), &[DVec3::Y]);
        let feeler = if shaft == Camshaft::Sweep { &mut sweep } else { &mut winding };
        if shaft == Camshaft::Carriage {
            builder.cam_job(carriage.expect("only a carriage calls for its cams"), Beat::Last, &[Beat::Reset], port);
        } else if let Some(feeler) = feeler.take() {
            builder.join(feeler, port);
        }
    }
}
