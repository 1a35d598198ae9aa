//! The crank at the end of an underframe: a level shaft over the cams, at the height of the hand.
//!
//! ```text
//!   spur wheel ▐▌═══════◀═╗ crank
//!                     ▲   ╚══
//!                     ║ main shaft
//! ```

use std::f64::consts::FRAC_PI_2;

use glam::{DVec2, DVec3, dvec3};

use super::line_shaft::{CRANK_TEETH, PrinterFeed, spur_wheel};
use super::main_shaft::{self, RATE, turning};
use super::site::{DriveSite, UNDER_TOP};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::kit::castings::plummer_block;
use crate::geometry::kit::fittings::{collar, handle, screw_head};
use crate::geometry::kit::levers::curved_arm;
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{JointId, raised};
use crate::plan::dimensions::{Toothing, polar};
use crate::plan::{JointAxis, Role};

/// The two bevel wheels.
const BEVEL: f64 = 3.6;
const BEVEL_FACE: f64 = 1.4;
const BEVEL_TEETH: u8 = 32;
/// From the main shaft to the crank's arm.
const REACH: f64 = 7.4;
/// From the end frame to the two faces of the spur wheel.
const SPUR_FACES: [f64; 2] = [3.3, 5.1];
/// From the end frame to the inner bearing, and to the end of the shaft. Both keep outside the frame, whose top rail
/// is at their height if the engine has few figures.
const INNER_BEARING: f64 = 2.45;
const SHAFT_END: f64 = 1.85;

/// Returns the main shaft, and the wheel that turns the printer, if there is one.
pub fn add(builder: &mut GeometryBuilder, site: &DriveSite) -> (JointId, Option<PrinterFeed>) {
    /// From the top of the works up to the main shaft's bevel wheel, and from that to the shaft's end.
    const BEVEL_UP: f64 = 2.4;
    const ABOVE_BEVEL: f64 = 1.3;
    const SHAFT_RADIUS: f64 = 0.8;
    builder.model.unit = Subassembly::Drive;
    let bevel = Wheel::new(BEVEL_TEETH, BEVEL);
    let meeting = site.top + BEVEL_UP;
    let upper = bevel.tooth_at(0.0).bevel(BEVEL_FACE, BEVEL, Metal::Bronze).map(|piece| piece.at(DVec3::Y * meeting));
    let main = main_shaft::add(builder, site, meeting + ABOVE_BEVEL, upper.into());

    // Its own y points back along it to the engine, from its bevel wheel, and its own x points down.
    let at = raised(site.main_shaft() + DVec2::X * BEVEL, meeting + BEVEL);
    let inner = at.x - site.ends[1];
    let outer = BEVEL - REACH;
    let has_printer = !builder.plan.printed().is_empty();
    let mut pieces = arm(outer);
    pieces.push(Form::round(DVec2::ZERO, SHAFT_RADIUS, [outer, inner - SHAFT_END]).of(Metal::Steel));
    pieces.extend(bevel.gap_at(0.0).bevel(BEVEL_FACE, BEVEL, Metal::Bronze));
    pieces.extend(spur([inner - SPUR_FACES[1], inner - SPUR_FACES[0]], has_printer));
    let crank = builder.model.add(Role::Crank, at, pieces).lying(-DVec3::X, -DVec3::Y);
    let crank = crank.moved(JointAxis::Turn, -RATE, &turning());
    builder.model.push(crank, Fit::Meshed, main);
    bearings(builder, site, at);

    let teeth = Toothing { at: DVec2::new(at.z, at.y), teeth: CRANK_TEETH, phase: -FRAC_PI_2 };
    let faces = SPUR_FACES.map(|face| site.ends[1] + face);
    (main, has_printer.then_some(PrinterFeed::Wheel { crank, teeth, faces }))
}

/// A curved arm with a boss at each end, and the handle. `inner` is its face toward the engine.
fn arm(inner: f64) -> Vec<Piece> {
    const THROW: f64 = 7.5;
    const BOW: f64 = 0.7;
    /// At the shaft and at the handle.
    const WIDTHS: [f64; 2] = [2.3, 1.3];
    const THICKNESS: f64 = 0.8;
    /// The bosses: the radius of each, and how far it reaches out and in from the inner face.
    const HUB_RADIUS: f64 = 1.4;
    const HUB_FACES: [f64; 2] = [1.1, 0.4];
    const HANDLE_BOSS_RADIUS: f64 = 0.9;
    const HANDLE_BOSS_FACES: [f64; 2] = [0.9, 0.1];
    const HANDLE_LENGTH: f64 = 6.5;
    let end = DVec2::X * THROW;
    let between = |[out, back]: [f64; 2]| [inner - out, inner + back];
    vec![
        curved_arm(DVec2::ZERO, end, BOW, WIDTHS, [inner - THICKNESS, inner]).of(Metal::Steel),
        Form::round(DVec2::ZERO, HUB_RADIUS, between(HUB_FACES)).of(Metal::Steel),
        Form::round(end, HANDLE_BOSS_RADIUS, between(HANDLE_BOSS_FACES)).of(Metal::Steel),
        handle(HANDLE_LENGTH, Metal::Mahogany).along(-DVec3::Y).at(dvec3(THROW, inner - HANDLE_BOSS_FACES[0], 0.0)),
    ]
}

/// It is screwed to a flanged hub. With no printer to turn, it is a plain flywheel.
fn spur(faces: Heights, has_teeth: bool) -> Vec<Piece> {
    /// The hub's radius, and how far it stands out toward the crank and toward the frame.
    const HUB_RADIUS: f64 = 1.5;
    const HUB_PROUD: [f64; 2] = [1.2, 0.2];
    const FLANGE_RADIUS: f64 = 2.7;
    const FLANGE_THICKNESS: f64 = 0.3;
    const SCREWS: u32 = 6;
    const SCREW_CIRCLE: f64 = 2.1;
    const SCREW_RADIUS: f64 = 0.3;
    let wheel = spur_wheel(CRANK_TEETH);
    let plain = Form::round(DVec2::ZERO, wheel.radius, faces).of(Metal::Brass);
    let flange = faces[0] - FLANGE_THICKNESS;
    let mut pieces = vec![
        if has_teeth { wheel.solid(faces, Metal::Brass) } else { plain },
        collar(DVec2::ZERO, HUB_RADIUS, [faces[0] - HUB_PROUD[0], faces[1] + HUB_PROUD[1]]).of(Metal::Bronze),
        Form::round(DVec2::ZERO, FLANGE_RADIUS, [flange, faces[0]]).of(Metal::Bronze),
    ];
    for screw in 0..SCREWS {
        let at = polar(f64::from(screw) * std::f64::consts::TAU / f64::from(SCREWS), SCREW_CIRCLE);
        pieces.push(screw_head(SCREW_RADIUS).along(-DVec3::Y).at(raised(at, flange)));
    }
    pieces
}

/// Three plummer blocks. Shelves reach under the outer one from the cage's upper plate, and under the inner from the frame.
/// `at` is the middle of the crank's bevel wheel.
fn bearings(builder: &mut GeometryBuilder, site: &DriveSite, at: DVec3) {
    /// Right of the bevel wheel, and left of the cams' post.
    const OUTER_BEARING: f64 = 2.4;
    const MIDDLE_BEARING: f64 = 1.8;
    /// From the top of the works down to their feet, which are level with the underside of that plate.
    const FEET_DOWN: f64 = 0.9;
    /// The ends of the shelves, from the bevel wheel and from the end frame, and half their width.
    const OUTER_SHELF: [f64; 2] = [-3.0, 3.1];
    const INNER_SHELF: [f64; 2] = [1.0, 3.2];
    const HALF_SHELF: f64 = 2.2;
    for x in [at.x + OUTER_BEARING, site.post.x - MIDDLE_BEARING, site.ends[1] + INNER_BEARING] {
        builder.model.add(Role::Stand, at.with_x(x), plummer_block(at.y - site.top + FEET_DOWN)).pierced();
    }
    let faces = [FEET_DOWN, UNDER_TOP].map(|down| site.top - down - at.y);
    for (x, ends) in [(at.x, OUTER_SHELF), (site.ends[1], INNER_SHELF)] {
        let shelf = Form::block(ends, faces, [-HALF_SHELF, HALF_SHELF]);
        builder.model.add(Role::Stand, at.with_x(x), vec![shelf.of(Metal::Bronze)]).pierced();
    }
}
