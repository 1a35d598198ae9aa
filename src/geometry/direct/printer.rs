//! The printer of a direct drive. It stands on legs of its own, and its roller swings the paper back against the type.
//!
//! ```text
//!   type wheels ✱ ◯╲  roller, and the sheet that rises before it
//!   inking roller ●
//!            ╔═════════╗ table
//!            ║  (reel) ║
//! ```

use glam::{DQuat, DVec2, DVec3, dvec3};

use super::site::DriveSite;
use super::type_spindles::{TYPE_PITCH, TYPE_RADIUS, TypeRow};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::outputs::SHEET;
use crate::geometry::kit::castings::{OpenFrame, fillet, pillar};
use crate::geometry::kit::fittings::{nut, screw_head};
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::{Beat, orders};
use crate::plan::barrels::Stud;
use crate::plan::{JointAxis, OutputPart, Role};

const STRIKE: f64 = 0.4;
const ROLLER_RADIUS: f64 = 1.3;
/// To the tips of the type.
const TYPE_REACH: f64 = 1.2 * TYPE_RADIUS;
/// From the type wheels' axle: down to the table, and to its back and front.
const TABLE: f64 = 5.0;
const TABLE_EDGES: [f64; 2] = [-12.0, 12.0];
/// From the ends of the paper to the cheeks.
const MARGIN: f64 = 1.6;
/// The most type wheels between two bearers.
const WHEELS_A_LENGTH: f64 = 10.0;

pub fn add(builder: &mut GeometryBuilder, site: &DriveSite, row: TypeRow) {
    let plan = builder.plan;
    builder.model.unit = Subassembly::Outputs;
    let typed = TYPE_PITCH * (row.wheels - 1) as f64;
    let at = row.first - DVec3::X * typed / 2.0;
    let half = (typed + 1.4).max(SHEET.x) / 2.0;
    let cheeks = half + MARGIN;
    let pieces = [head(at.y - site.top, cheeks, typed), table(site.floor - at.y, cheeks)].concat();
    builder.model.add(Role::Output(OutputPart::Printer), at, pieces).pierced();

    let role = Role::Output(OutputPart::TypeBar);
    let forward = TYPE_REACH + STRIKE + ROLLER_RADIUS;
    let journal = cheeks + 1.3;
    let roller = vec![
        across(half, 0.0, forward, ROLLER_RADIUS, Metal::Paper),
        across(half + 0.3, 0.0, forward, ROLLER_RADIUS - 0.1, Metal::Bronze),
        across(journal, 0.0, forward, 0.26, Metal::Steel),
    ];
    let roller = builder.model.add(role, at, roller).id;
    let sheet = vec![Form::block([-half, half], [0.0, SHEET.y], [-0.02, 0.0]).of(Metal::Paper)];
    let sheet =
        builder.model.add(Role::Output(OutputPart::Sheet), at + DVec3::Z * (forward + ROLLER_RADIUS + 0.01), sheet);
    sheet.on(roller).attitude = DQuat::from_rotation_x(-0.1);

    let printing = orders(plan, |stud| matches!(stud, Stud::Print(_)));
    let line = builder.bank.any(role, &printing);
    let roller = builder.model.bodies[roller].moved(JointAxis::Draw, -STRIKE, &Travel::of(role).into());
    let end = at + dvec3(journal - 0.15, 0.0, forward);
    let port = builder.rod(roller, Gauge::Stout, end, &[DVec3::Z * -1.9, DVec3::Y * -1.5]);
    builder.cam_job(line, Beat::Ungear, &[Beat::Withdraw], port);
}

/// A roller or an axle, `half` long each way.
fn across(half: f64, y: f64, z: f64, radius: f64, metal: Metal) -> Piece {
    Form::round(DVec2::ZERO, radius, [-half, half]).of(metal).along(DVec3::X).at((0.0, y, z))
}

/// Two cheeks under a top plate, with the type wheels' axle and the inking rollers. `sunk` is the axle's height from the bed.
fn head(sunk: f64, cheeks: f64, typed: f64) -> Vec<Piece> {
    const EDGES: [f64; 2] = [-5.6, 4.6];
    const BEHIND_PAPER: f64 = 2.2;
    let top = -sunk - 0.9;
    let rails = [[-TABLE, 0.8 - TABLE], [-0.7, 0.7], [top - 1.5, top]];
    let cheek = OpenFrame { edges: EDGES, across: DVec3::Z, stile: 1.4, thickness: 0.8, rails: &rails, rounding: 1.3 };
    let mut pieces = Vec::new();
    for x in [-cheeks, cheeks] {
        pieces.extend(cheek.pieces().into_iter().map(|piece| piece.at(DVec3::X * x)));
        for z in EDGES.map(|z| z - 0.5 * z.signum()) {
            pieces.extend(nut(DVec2::new(x, z), 0.36, top + 0.4, Metal::Steel));
        }
    }
    let roof = Form::block([-cheeks - 0.6, cheeks + 0.6], [top, top + 0.4], [EDGES[0] - 0.3, BEHIND_PAPER]);
    pieces.push(roof.of(Metal::Bronze));
    for x in [-cheeks, cheeks] {
        pieces
            .push(Form::block([x - 0.6, x + 0.6], [top, top + 0.4], [BEHIND_PAPER, EDGES[1] + 0.3]).of(Metal::Bronze));
    }
    // The back is a casting like the cheeks, with a mullion. The front is left open for the paper.
    for x in [[-cheeks, 0.5], [0.0, cheeks]] {
        let back = OpenFrame { edges: x, across: DVec3::X, thickness: 0.7, stile: 0.9, ..cheek };
        pieces.extend(back.pieces().into_iter().map(|piece| piece.at(DVec3::Z * (EDGES[0] + 0.35 + 0.001 * x[0]))));
    }
    pieces.push(across(cheeks, 0.0, -1.7, 0.3, Metal::Steel));
    pieces.push(Form::block([-cheeks, cheeks], [0.8 - TABLE, -0.7], [EDGES[0] + 0.3, EDGES[0] + 0.5]).of(Metal::Brass));
    // The axle is slender, so it is in short lengths between bearers.
    let wheels = (typed / TYPE_PITCH).round() + 1.0;
    let lengths = (wheels / WHEELS_A_LENGTH).ceil();
    let bearer = |index: u32| typed / 2.0 - (wheels * f64::from(index) / lengths).round() * TYPE_PITCH + 0.32;
    for index in 0..=lengths as u32 {
        let x = bearer(index);
        pieces.push(Form::block([x - 0.05, x + 0.05], [-0.16, 0.0], [-1.7, 0.06]).of(Metal::Steel));
        if index > 0 {
            pieces.push(Form::rod((bearer(index - 1), 0.0, 0.0), (x, 0.0, 0.0), 0.05).of(Metal::Steel));
        }
    }
    for (y, z, radius) in [(-TYPE_REACH - 0.62, 0.0, 0.6), (-TYPE_REACH - 1.5, -1.1, 0.8)] {
        pieces.push(across(cheeks - 0.8, y, z, radius, Metal::Ink));
        pieces.push(across(cheeks, y, z, 0.2, Metal::Steel));
        for x in [-cheeks, cheeks] {
            pieces.push(Form::block([x - 0.25, x + 0.25], [-TABLE, 0.0], [z - 0.35, z + 0.35]).of(Metal::Bronze));
        }
    }
    pieces
}

/// An iron table on two cast ends, with the reel of paper under it. `floor` is from the axle.
fn table(floor: f64, cheeks: f64) -> Vec<Piece> {
    const REEL: f64 = 3.2;
    const APRON: f64 = 3.4;
    const LEG: f64 = 1.8;
    let top = -TABLE;
    let ends = [-cheeks - 7.0, cheeks - 0.6];
    let reel = (top - 2.0 - REEL).max(floor + REEL + 1.0);
    let rails = [[floor, floor + 1.2], [reel - 0.6, reel + 0.6], [top - 2.2, top - 0.6]];
    let end =
        OpenFrame { edges: TABLE_EDGES, across: DVec3::Z, stile: 3.0, thickness: 1.3, rails: &rails, rounding: 1.8 };
    let mut pieces =
        vec![Form::block([ends[0] - 1.2, cheeks + 0.5], [top - 0.6, top], TABLE_EDGES).of(Metal::CastIron)];
    for x in ends {
        pieces.extend(end.pieces().into_iter().map(|piece| piece.at(DVec3::X * x)));
    }
    for z in [[TABLE_EDGES[0], TABLE_EDGES[0] + 0.9], [TABLE_EDGES[1] - 0.9, TABLE_EDGES[1]]] {
        let apron = top - APRON;
        pieces.push(Form::block(ends, [apron, top - 0.6], z).of(Metal::CastIron));
        pieces.push(Form::block(ends, [floor, floor + 1.2], z).of(Metal::CastIron));
        for leg in [[ends[0] - 0.7, ends[0] + LEG], [ends[1] - LEG, ends[1] + 0.7]] {
            pieces.push(Form::block(leg, [floor, apron], [z[0] - 0.1, z[1] + 0.1]).of(Metal::CastIron));
        }
        for (x, inward) in [(ends[0] + LEG, 1.0), (ends[1] - LEG, -1.0)] {
            let haunch = DVec2::new(inward * 0.3 * (ends[1] - ends[0]), 0.5 * (floor - apron));
            let haunch = fillet(DVec2::new(x, apron), haunch, [-0.4, 0.4]).of(Metal::CastIron);
            pieces.push(haunch.standing(DVec3::X).at(DVec3::Z * z[0].midpoint(z[1])));
        }
    }
    for x in ends {
        pieces.push(screw_head(0.34).along(DVec3::Z).at(dvec3(x, top - 1.5, TABLE_EDGES[1])));
    }
    pieces.push(Form::rod((ends[0], reel, 1.0), (ends[1], reel, 1.0), 0.35).of(Metal::Steel));
    pieces.push(across(cheeks - MARGIN, reel, 1.0, REEL, Metal::Paper));
    for x in [MARGIN - cheeks - 0.5, cheeks - MARGIN - 0.5] {
        let flange = Wheel::new(60, REEL + 0.8).spoked([0.0, 0.5], Metal::Bronze);
        pieces.extend(flange.into_iter().map(|piece| piece.along(DVec3::X).at(dvec3(x, reel, 1.0))));
    }
    pieces.extend(tray([ends[0] - 0.6, -cheeks - 1.2], [TABLE_EDGES[0] + 1.0, TABLE_EDGES[1] - 1.0], top));
    pieces.extend(tray([1.0 - cheeks, cheeks - 3.0], [TABLE_EDGES[0] + 0.4, -6.8], top));
    pieces
}

/// A tray for the sheets that are done, on four short pillars that stand on the table's `top`.
fn tray(x: [f64; 2], z: [f64; 2], top: f64) -> Vec<Piece> {
    const INSET: f64 = 0.8;
    let y = [top + 1.8, top + 3.4];
    let [inner_x, inner_z] = [x, z].map(|[from, to]| [from + INSET, to - INSET]);
    let mut pieces = vec![
        Form::block(x, y, z).of(Metal::Bronze),
        Form::block(inner_x, [y[1], y[1] + 0.3], inner_z).of(Metal::Paper),
    ];
    for at in inner_x.into_iter().flat_map(|x| inner_z.map(|z| dvec3(x, 0.0, z))) {
        pieces.extend(pillar(0.42, [top, y[0]], Metal::Steel).into_iter().map(|piece| piece.at(at)));
    }
    pieces
}
