//! The long shaft that takes the crank's turn to the printer, behind the frame.
//!
//! ```text
//!   printer    ▼ hanger   ▼          ▼   ▐▌ the crank's spur wheel
//!    ▐███▌▐▌═══╪══════════╪══════════╪═══▐▌ an idle wheel, and the shaft's own
//! ```
//!
//! Its wheels are set out as they are seen from the printer, with z across and y up.

use glam::{DVec2, DVec3, dvec3};

use super::main_shaft::turning;
use super::site::DriveSite;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::ROD_INSET;
use crate::geometry::kit::fittings::{collar, nut};
use crate::geometry::kit::gearing::{idler_between, rolling_rate};
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::{Gauge, Port, Run};
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{Body, JointId, ModelBuilder, TimedTravel};
use crate::plan::dimensions::Toothing;
use crate::plan::drive::TICKS_A_TURN;
use crate::plan::{JointAxis, Member, OutputPart, Role};

const ROLE: Role = Role::Output(OutputPart::LineShaft);
const RADIUS: f64 = 0.55;
/// The shaft's own wheel has as many, and so turns as the crank does.
pub const CRANK_TEETH: u8 = 48;
/// With these, an idle wheel goes a whole number of spokes in each turn of the crank.
const IDLER_TEETH: [u8; 5] = [32, 48, 72, 96, 144];
/// Of a spur wheel's pitch radius, for each tooth.
const RADIUS_A_TOOTH: f64 = 0.105;
/// From the back of the frame to the shaft.
const BEHIND_FRAME: f64 = 1.6;

/// What turns it.
pub enum PrinterFeed {
    /// The crank's spur wheel, and the x of its two faces.
    Wheel { crank: JointId, teeth: Toothing, faces: [f64; 2] },
    /// The foot of an upright shaft.
    Spindle(Port),
}

pub fn spur_wheel(teeth: u8) -> Wheel {
    Wheel::new(teeth, RADIUS_A_TOOTH * f64::from(teeth))
}

/// Its z and its y.
pub fn place(site: &DriveSite) -> DVec2 {
    const BELOW_TOP: f64 = 4.6;
    DVec2::new(site.outsides()[0] - BEHIND_FRAME, site.top - BELOW_TOP)
}

/// The crank's motion, for as long as none of some parts is out.
pub fn turning_through(parts: &[OutputPart]) -> TimedTravel {
    let fitted = parts.iter().map(|&part| Travel::Fitted(Role::Output(part)).times(TICKS_A_TURN.into()));
    let steady = turning();
    TimedTravel { travel: fitted.fold(steady.travel.clone(), Travel::and), ..steady }
}

/// A body whose own y is the engine's x, and whose own x and z are the engine's z and y.
pub fn add_across(model: &mut ModelBuilder, role: Role, x: f64, at: DVec2, pieces: Vec<Piece>) -> &mut Body {
    model.add(role, dvec3(x, at.y, at.x), pieces).lying(DVec3::X, DVec3::Z)
}

/// Joints such a body, so that its wheel of some radius rolls on the driver's.
pub fn mesh_across(model: &mut ModelBuilder, driver: JointId, wheel: JointId, radius: f64, movement: &TimedTravel) {
    let own = model.bodies[wheel.body].at;
    let toward = (model.bodies[driver.body].at - own).with_x(0.0).normalize();
    let rate = rolling_rate(model, driver, wheel.body, own + toward * radius);
    model.bodies[wheel.body].jointed([movement.by(JointAxis::Turn, rate)]);
    model.push(driver, Fit::Meshed, wheel);
}

/// It ends at `end` in the printer, and has `more` fixed to it there. The heights of those are the engine's x.
pub fn add(builder: &mut GeometryBuilder, site: &DriveSite, feed: PrinterFeed, end: f64, more: Vec<Piece>) -> JointId {
    match feed {
        PrinterFeed::Wheel { crank, teeth, faces } => by_wheels(builder, site, (crank, teeth), faces, (end, more)),
        PrinterFeed::Spindle(port) => by_spindles(builder, site, port, (end, more)),
    }
}

fn shaft(builder: &mut GeometryBuilder, site: &DriveSite, ends: Heights, more: Vec<Piece>) -> JointId {
    let pieces = [vec![Form::round(DVec2::ZERO, RADIUS, ends).of(Metal::Steel)], more].concat();
    add_across(&mut builder.model, ROLE, 0.0, place(site), pieces).joint_id(JointAxis::Turn)
}

/// Along the back of an underframe, from the crank's end.
fn by_wheels(
    builder: &mut GeometryBuilder,
    site: &DriveSite,
    (crank, crank_teeth): (JointId, Toothing),
    faces: Heights,
    (end, mut more): (f64, Vec<Piece>),
) -> JointId {
    const BEYOND_WHEEL: f64 = 0.5;
    const HANGERS_APART: f64 = 24.0;
    /// From the shaft up to where a hanger is bolted to the rail.
    const HANGER_UP: f64 = 3.4;
    /// A collar beside each hanger: how far its two faces are from that, and its radius.
    const COLLAR_FACES: [f64; 2] = [0.9, 1.9];
    const COLLAR_RADIUS: f64 = 0.95;
    let at = place(site);
    let own = spur_wheel(CRANK_TEETH);
    let (idler, [upper, _]) = idler_between([crank_teeth.at, at], own.radius, IDLER_TEETH.map(spur_wheel));
    let idler_teeth = crank_teeth.mate(upper, idler.teeth);
    add_stud(builder, site, idler_teeth.at, faces[1]);
    let pieces = idler.tooth_at(idler_teeth.phase).spoked(faces, Metal::Bronze);
    let wheel = add_across(&mut builder.model, ROLE, 0.0, idler_teeth.at, pieces).called(Member::Wheel);
    let wheel = wheel.joint_id(JointAxis::Turn);
    mesh_across(&mut builder.model, crank, wheel, idler.radius, &turning());

    let [left, right] = site.ends;
    let bays = ((right - left) / HANGERS_APART).ceil() as u32;
    for bay in 0..=bays {
        let x = left + (right - left) * f64::from(bay) / f64::from(bays);
        add_hanger(builder, site, x, DVec2::new(BEHIND_FRAME, HANGER_UP));
        more.push(collar(DVec2::ZERO, COLLAR_RADIUS, COLLAR_FACES.map(|face| x + face)).of(Metal::Bronze));
    }
    more.extend(own.tooth_at(idler_teeth.mate(at, CRANK_TEETH).phase).spoked(faces, Metal::Bronze));
    let shaft = shaft(builder, site, [end, faces[1] + BEYOND_WHEEL], more);
    mesh_across(&mut builder.model, wheel, shaft, own.radius, &turning_through(&[OutputPart::LineShaft]));
    shaft
}

/// From under the top of a plinth's cabinet, round the end of the frame.
fn by_spindles(builder: &mut GeometryBuilder, site: &DriveSite, from: Port, (end, more): (f64, Vec<Piece>)) -> JointId {
    /// From the end frame: the spindles that go back and down, the shaft's start, and its hanger.
    const SPINDLES_OUT: f64 = 3.0;
    const START_OUT: f64 = 4.6;
    const HANGER_OUT: f64 = 6.4;
    /// From the top of the works up to the middle of the hanger's foot.
    const HANGER_UP: f64 = 0.6;
    let at = place(site);
    let start = site.ends[0] - START_OUT;
    add_hanger(builder, site, site.ends[0] - HANGER_OUT, DVec2::Y * (site.top + HANGER_UP - at.y));
    let shaft = shaft(builder, site, [end, start], more);
    let rate = builder.model.bodies.joint(from.joint_id).rate;
    builder.model.bodies[shaft.body].jointed([turning_through(&[OutputPart::LineShaft]).by(JointAxis::Turn, rate)]);

    let coupling = dvec3(start - ROD_INSET, at.y, at.x);
    let level = from.lead[0].with_y(site.over_works());
    let corner = level.with_x(site.ends[0] - SPINDLES_OUT);
    let path = [from.lead[0], level, corner, corner.with_z(at.x), coupling.with_x(corner.x), coupling];
    let to = Port::spindle(&builder.model, shaft, Gauge::Stout, coupling, &[DVec3::X]);
    builder.runs.lay(&mut builder.model, &Run::new((ROLE, 0), turning(), [from, to]), &path, None);
    shaft
}

/// A bronze bearing in an iron arm, which reaches to `foot` on the frame.
fn add_hanger(builder: &mut GeometryBuilder, site: &DriveSite, x: f64, foot: DVec2) {
    /// At the shaft and at the foot.
    const WIDTHS: [f64; 2] = [2.3, 1.4];
    const HALF_THICKNESS: f64 = 0.5;
    const BEARING_RADIUS: f64 = 0.9;
    const HALF_BEARING: f64 = 0.8;
    let pieces = vec![
        Form::arm(DVec2::ZERO, foot, WIDTHS, [-HALF_THICKNESS, HALF_THICKNESS]).of(Metal::CastIron),
        Form::round(DVec2::ZERO, BEARING_RADIUS, [-HALF_BEARING, HALF_BEARING]).of(Metal::Bronze),
    ];
    add_across(&mut builder.model, Role::Stand, x, place(site), pieces).pierced();
}

/// The idle wheel's, on a pad that reaches to the back of the end frame. `face` is the x of the wheel's outer face.
fn add_stud(builder: &mut GeometryBuilder, site: &DriveSite, at: DVec2, face: f64) {
    /// From the middle of the end frame to the pad's two faces, and from its back to the pad's root.
    const PAD_FACES: [f64; 2] = [1.6, 2.7];
    const ROOT_IN: f64 = 1.0;
    const PAD_WIDTH: f64 = 1.9;
    const STUD_RADIUS: f64 = 0.45;
    const NUT_RADIUS: f64 = 0.62;
    const NUT_GAP: f64 = 0.12;
    let root = DVec2::X * (site.outsides()[0] + ROOT_IN - at.x);
    let pad = PAD_FACES.map(|face| site.ends[1] + face);
    let mut pieces = vec![
        Form::arm(DVec2::ZERO, root, [PAD_WIDTH; 2], pad).of(Metal::CastIron),
        Form::round(DVec2::ZERO, STUD_RADIUS, [pad[0], face + 2.0 * NUT_GAP]).of(Metal::Steel),
    ];
    pieces.extend(nut(DVec2::ZERO, NUT_RADIUS, face + NUT_GAP, Metal::Steel));
    add_across(&mut builder.model, Role::Stand, 0.0, at, pieces).pierced();
}
