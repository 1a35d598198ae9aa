//! The bell of a direct drive, and what strikes it.
//!
//! ```text
//!          ╭─────╮ bell
//!          ▆ hammer
//!          │
//!   ═════┃ catch, which the bar of `ring` slides to the right
//!          │ tappet, which rises in every one of the bell's cycles
//! ```

use glam::{DVec2, DVec3, dvec3};

use super::bars::Riser;
use super::sequence::Sequence;
use crate::geometry::JointId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::ROD_INSET;
use crate::geometry::devices::outputs::bell_pieces;
use crate::geometry::kit::brackets::BearingWanted;
use crate::geometry::kit::code_bars::SLIDE;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::Beat;
use crate::plan::{JointAxis, Member, OrderId, OutputPart, Role};

const STRIKE: f64 = 0.4;

/// How much further the bar of `ring` reaches.
pub const HAMMER_OUT: f64 = 2.4;

/// The bar of `ring` carries a catch into the gap between a tappet and the hammer. Returns the tappet's rod.
/// `standard` is from the bar's origin to the right standard.
pub fn add(
    builder: &mut GeometryBuilder,
    bar: JointId,
    order: OrderId,
    bell: &Sequence,
    standard: f64,
    shelf: f64,
) -> Riser {
    const CATCH: f64 = 0.55;
    const STEM: f64 = 2.2;
    const RADIUS: f64 = 0.08;
    /// From the right standard to where the catch would be, on a bar that reached no further than the rest.
    const CATCH_AT: f64 = 0.3;
    const TAPPET_LENGTH: f64 = 0.8;
    const HEAD_RADIUS: f64 = 0.24;
    const HEAD_HEIGHT: f64 = 0.4;
    /// The heights on the stem between which its guide may be.
    const GUIDED: [f64; 2] = [0.7, 1.5];
    /// From the hammer to the bell's post.
    const BELL_RIGHT: f64 = 1.5;
    const BELL_FORWARD: f64 = 0.9;
    let plan = builder.plan;
    builder.model.unit = Subassembly::Outputs;
    let role = Role::Output(OutputPart::Hammer);
    let sliding = builder.model.bodies.joint(bar).movement.clone();
    let at = builder.model.bodies[bar.body].at + DVec3::X * (standard + CATCH_AT + HAMMER_OUT);
    let struck = Travel::of(role).into();
    let pin = vec![Form::round(DVec2::ZERO, RADIUS, [-CATCH, CATCH]).of(Metal::Brass)];
    let catch = builder.model.add(Role::Catch(order), at, pin);
    let slid = catch.moved(JointAxis::Slide, SLIDE, &sliding);
    let lifted = catch.moved(JointAxis::Lift, STRIKE, &struck);
    builder.model.push(bar, Fit::Pinned, slid);

    let foot = at + dvec3(SLIDE, -CATCH, 0.0);
    let stem = vec![Form::round(DVec2::ZERO, RADIUS, [-TAPPET_LENGTH, 0.0]).of(Metal::Steel)];
    let striking = bell.movement(&bell.lifts(plan, |_| true, Beat::Ungear, &[]));
    let tappet = builder.model.add(role, foot, stem).called(Member::Slide).moved(JointAxis::Lift, STRIKE, &striking);
    builder.model.push(tappet, Fit::Bearing, lifted).needs([slid]);

    let base = at + dvec3(SLIDE, CATCH, 0.0);
    let pieces = vec![
        Form::round(DVec2::ZERO, RADIUS, [0.0, STEM]).of(Metal::Steel),
        Form::round(DVec2::ZERO, HEAD_RADIUS, [STEM - HEAD_HEIGHT, STEM]).of(Metal::DarkSteel),
    ];
    let hammer = builder.model.add(role, base, pieces).moved(JointAxis::Lift, STRIKE, &struck);
    builder.model.push(lifted, Fit::Bearing, hammer).needs([slid]);
    builder.bearings.push(BearingWanted::guide(
        hammer.body,
        [base + DVec3::Y * GUIDED[0], base + DVec3::Y * GUIDED[1]],
        RADIUS,
    ));
    let rim = base.y + STEM + STRIKE - shelf;
    let post = dvec3(base.x + BELL_RIGHT, shelf, base.z + BELL_FORWARD);
    builder.model.add(Role::Output(OutputPart::Bell), post, bell_pieces(rim));

    let port = builder.rod(tappet, Gauge::Stout, foot - DVec3::Y * (TAPPET_LENGTH - ROD_INSET), &[-DVec3::Y]);
    Riser { part: (role, 0), port, orders: Vec::new() }
}
