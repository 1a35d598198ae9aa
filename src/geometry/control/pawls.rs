//! The pawls that move one wheel by one tooth, each on an upright bar that slides.
//!
//! ```text
//!   ╭───────╮        seen from above: the bar slides along its claw,
//!   │ wheel ◁━━○     which comes aslant into the teeth
//!   ╰───────╯  bar, which goes down through the bed to its rod
//! ```

use glam::{DVec2, DVec3};

use super::leads::{out_of_sight, upright_claim, ways_down};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::FOOT;
use crate::geometry::kit::pawl::{PawlPath, claw};
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::raised;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::room::Claim;
use crate::geometry::routing::run::{Gauge, lead_claims, walk};
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::{Beat, caught};
use crate::plan::dimensions::{FACE, pitch_radius, polar};
use crate::plan::{JointAxis, OrderId, Role, Sense, StackId};

const STROKE: f64 = 0.4;
/// From the bar to the claw's point.
const CLAW: f64 = 0.7;
const BAR_RADIUS: f64 = 0.09;
/// How far the bar goes on below its rod.
const BELOW_ROD: f64 = 0.1;
/// How far the claw keeps within each face of the teeth.
const CLAW_INSET: f64 = 0.04;
/// Beyond the bar's radius: the room kept round the bar's path, and round the claw's.
const BAR_CLEARANCE: f64 = 0.02;
const CLAW_CLEARANCE: f64 = 0.12;

pub fn add(builder: &mut GeometryBuilder, order: OrderId, (axis, cage): (StackId, usize), sense: Sense) {
    let plan = builder.plan;
    let role = Role::Pawl(axis);
    let stack = &plan.floor.stacks[axis];
    let bottom = plan.floor.level(axis) + plan.floor.cage.floor_of(cage);
    let top = bottom + FACE * plan.floor.cage.squash();
    let way = f64::from(stack.hand.sign() * sense.sign());
    let wheel = Wheel::new(stack.teeth, pitch_radius(stack.teeth));
    let bar_at = |path: &PawlPath| stack.at + path.start - polar(path.bearing, CLAW);
    let claims = |(path, legs): &(PawlPath, [DVec3; 2])| {
        let mut claims = lead_claims(&walk(raised(bar_at(path), FOOT), legs), Gauge::Stout, Some(STROKE));
        let swept = |length: f64| [0.0, length].map(|far| bar_at(path) + polar(path.bearing, far));
        claims.push(upright_claim(swept(STROKE), BAR_RADIUS + BAR_CLEARANCE, top));
        claims.push(Claim::of(Footprint {
            core: swept(CLAW + STROKE).into(),
            radius: BAR_RADIUS + CLAW_CLEARANCE,
            y: [bottom, top],
        }));
        claims
    };
    let paths = out_of_sight(plan, axis).map(|entry| PawlPath::onto(wheel, entry, way, STROKE));
    let choices = paths.flat_map(|path| ways_down(plan, path.bearing, STROKE).map(move |legs| (path, legs)));
    let Some((path, legs)) = builder.first_clear(choices, |body| body.role == Role::Gear(axis), claims) else {
        return builder.leave_out(role, "there is no room for it beside its wheel");
    };

    builder.model.unit = Subassembly::Calculating;
    let pieces = vec![
        claw(CLAW, way, [bottom + CLAW_INSET, top - CLAW_INSET]).of(Metal::DarkSteel).at(DVec3::X * CLAW),
        Form::round(DVec2::ZERO, BAR_RADIUS, [FOOT - BELOW_ROD, top]).of(Metal::Steel),
    ];
    let pushing = Travel::of(role).and(caught(&[order])).into();
    let pawl = builder.model.add(role, raised(bar_at(&path), 0.0), pieces).facing(path.bearing);
    let pawl = pawl.moved(JointAxis::Slide, STROKE, &pushing);
    let wheel = builder.model.bodies.joint_id(Role::Gear(axis), cage, JointAxis::Turn).expect("a pawl has a wheel");
    builder.model.push(pawl, Fit::Meshed, wheel).through([0.0, 1.0], [0.0, sense.sign().into()]);
    let port = builder.rod(pawl, Gauge::Stout, raised(bar_at(&path), FOOT), &legs);
    builder.cam_job(order, Beat::Last, &[Beat::Free, Beat::Lock], port);
}
