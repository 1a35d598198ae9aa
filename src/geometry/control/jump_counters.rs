//! The wheels that count the cards of a jump, before the operation reader.
//!
//! ```text
//!      ✱◁ pawl, on the bar that moves the cards on
//!      ○  comb, which each wheel's cam presses down unless the wheel shows 0
//! ```

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

use super::leads::ROD_INSET;
use super::take_off::TEETH;
use crate::deck::Chain;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::readers::{CHEEKS, reader_at};
use crate::geometry::heights::{BED, FOOT};
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::kit::pawl::claw_for;
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{JointId, Pose};
use crate::plan::dimensions::polar;
use crate::plan::drive::Camshaft;
use crate::plan::{JointAxis, Member, Role};

/// How far before the operation reader's axis they stand.
pub const COUNTERS: f64 = 3.3;
/// A cam's radius at 0, and how much more it is elsewhere.
const CAM_RADIUS: f64 = 0.56;
const RISE: f64 = 0.14;
const HALF: f64 = THINNEST / 2.0;
const STEM_RADIUS: f64 = 0.11;
/// From the reader's cheeks to the stems of the comb, on the left, and of the pawls, on the right.
const STEMS_OUT: f64 = 0.5;

/// A wheel, with its cam on its right. Its own x is down.
pub fn wheel(radius: f64) -> Vec<Piece> {
    const SIDES: u32 = 27;
    /// Between the wheel and its cam, which is as thick.
    const GAP: f64 = 0.01;
    let tooth = TAU / f64::from(TEETH);
    let rim = (0..=SIDES)
        .map(|side| polar(tooth + (TAU - 2.0 * tooth) * f64::from(side) / f64::from(SIDES), CAM_RADIUS + RISE));
    let cam = Form::star([DVec2::X * CAM_RADIUS].into_iter().chain(rim).collect(), [HALF + GAP, HALF + THINNEST + GAP]);
    vec![Wheel::new(TEETH, radius).solid([-HALF, HALF], Metal::Brass), cam.of(Metal::Steel)]
}

/// Their axle, their pawls and their comb. Returns the comb's rod.
pub fn work(builder: &mut GeometryBuilder, counters: &[JointId], feed: JointId, radius: f64) -> Port {
    /// A standard for each end of the axle: half its thickness and its width, and how far it rises over the axle.
    const HALF_STANDARD_THICKNESS: f64 = 0.14;
    const HALF_STANDARD_WIDTH: f64 = 0.25;
    const ABOVE_AXLE: f64 = 0.3;
    /// The guide of a stem: its two heights from the axle, how far it reaches past the stem, and how far forward.
    const GUIDE_HEIGHTS: [f64; 2] = [-3.6, -3.3];
    const GUIDE_OVERHANG: f64 = 0.3;
    const GUIDE_FORWARD: f64 = 1.0;
    const COMB_DEPTH: f64 = 0.4;
    /// From the comb down to the two ends of the spring on its stem.
    const SPRING_ENDS: [f64; 2] = [2.6, 1.6];
    const SPRING_RADIUS: f64 = 0.18;
    builder.model.unit = Subassembly::Readers;
    let (reader, half) = reader_at(builder, Chain::Operation);
    let axle = builder.model.bodies[counters[0].body].at.with_x(reader.x);
    let cheeks = half + CHEEKS;
    let mut frame = vec![Form::rod(DVec3::X * -cheeks, DVec3::X * cheeks, THINNEST).of(Metal::Steel)];
    for side in [-1.0, 1.0] {
        let x = side * cheeks;
        frame.push(
            Form::block(
                [x - HALF_STANDARD_THICKNESS, x + HALF_STANDARD_THICKNESS],
                [BED - axle.y, ABOVE_AXLE],
                [-HALF_STANDARD_WIDTH, HALF_STANDARD_WIDTH],
            )
            .of(Metal::Bronze),
        );
        let guide = Form::block(
            [x, x + side * (STEMS_OUT + GUIDE_OVERHANG)],
            GUIDE_HEIGHTS,
            [-HALF_STANDARD_WIDTH, GUIDE_FORWARD],
        );
        frame.push(guide.of(Metal::Bronze).pierced());
    }
    builder.model.add(Role::ReaderStand(Chain::Operation), axle, frame).called(Member::Bracket).pierced();
    pawls(builder, counters, feed, radius, axle.x + cheeks + STEMS_OUT);

    let role = Role::Clutch(Camshaft::Winding);
    let stem = -cheeks - STEMS_OUT;
    let at = axle - DVec3::Y * (CAM_RADIUS + HALF);
    let pieces = vec![
        Form::rod(DVec3::X * stem, DVec3::X * half, HALF).of(Metal::DarkSteel),
        Form::block([stem, half], [-COMB_DEPTH, 0.0], [-HALF, HALF]).of(Metal::DarkSteel),
        Form::round((stem, 0.0), STEM_RADIUS, [FOOT - at.y, 0.0]).of(Metal::Steel),
    ];
    let pieces = pieces
        .into_iter()
        .chain(Form::coil(dvec3(stem, -SPRING_ENDS[0], 0.0), dvec3(stem, -SPRING_ENDS[1], 0.0), SPRING_RADIUS))
        .collect();
    let comb = builder.model.add(role, at, pieces).called(Member::Nose).moved(
        JointAxis::Lift,
        -RISE,
        &Travel::of(role).into(),
    );
    for &wheel in counters {
        builder.model.push(wheel, Fit::Bearing, comb);
    }
    builder.rod(comb, Gauge::Light, dvec3(at.x + stem, FOOT + ROD_INSET, at.z), &[-DVec3::Y])
}

/// A claw for each wheel on one bar, whose stem at `x` stands on the bar that moves the cards on.
fn pawls(builder: &mut GeometryBuilder, counters: &[JointId], feed: JointId, radius: f64, x: f64) {
    /// From the underside of that bar up to where the stem joins it.
    const FOOT_UP: f64 = 0.15;
    let stroke = builder.model.bodies.joint(feed).rate;
    let mut pieces = Vec::new();
    let mut heels = Vec::new();
    for &wheel in counters {
        let way = -builder.model.bodies.joint(wheel).rate.signum();
        let centre = builder.model.bodies[wheel.body].at;
        let (claw, heel) = claw_for(Wheel::new(TEETH, radius), [centre, DVec3::X, DVec3::Y], way, stroke, HALF);
        pieces.push(claw);
        heels.push(heel);
    }
    let leftmost = heels.iter().map(|heel| heel.x).fold(x, f64::min);
    let corner = heels[0].with_x(x) - DVec3::Y * STEM_RADIUS;
    let foot = builder.model.bounds_of(&builder.model.bodies[feed.body], 0..1).0.y + FOOT_UP;
    let bar = builder.model.bodies[feed.body].at.z;
    let path = [corner.with_x(leftmost), corner, corner.with_y(foot), dvec3(x, foot, bar)];
    pieces.extend(path.windows(2).map(|ends| Form::rod(ends[0], ends[1], STEM_RADIUS).of(Metal::Steel)));
    let pawls =
        builder.model.add(Role::Prism(Chain::Operation), DVec3::ZERO, pieces).called(Member::Nose).on(feed.body);
    let pawls = pawls.moving([Pose::lifted(stroke)]).joint_id(JointAxis::Lift);
    for &wheel in counters {
        builder.model.push(pawls, Fit::Meshed, wheel).needs([wheel]).through([0.0, 1.0], [1.0, 0.0]);
    }
}
