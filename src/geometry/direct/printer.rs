//! The printer of a direct drive. It stands on legs of its own, and its roller swings the paper back against the type.
//!
//! ```text
//!    ┌───────────┐ head
//!    │ inking  ✱ ◯╲  type wheels, roller, and the sheet that rises before it
//!    │ rollers   │
//!   ╔╧═══════════╧══╗ table
//!   ║ (reel) (reel) ║
//! ```

use glam::{DQuat, DVec2, DVec3, dvec3};

use super::inking::{InkingTrain, JOURNAL_OVERHANG};
use super::line_shaft::{self, PrinterFeed};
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
/// From the type wheels' axle: down to the table, and to its front.
const TABLE: f64 = 5.0;
const TABLE_FRONT: f64 = 12.0;
/// From the ends of the paper to the cheeks.
const MARGIN: f64 = 1.6;
/// The most type wheels between two bearers.
const WHEELS_A_LENGTH: f64 = 10.0;
/// The rod between the cheeks that carries the axle's bearers: how far it is behind the axle, and its radius.
const STRETCHER_BACK: f64 = 1.7;
const STRETCHER_RADIUS: f64 = 0.3;

pub fn add(builder: &mut GeometryBuilder, site: &DriveSite, row: TypeRow, feed: PrinterFeed) {
    /// How much wider the paper is than the row of type, at the least.
    const PAPER_SPARE: f64 = 1.4;
    /// The roller's core: how far it stands out at each end, and the thickness of the paper round it.
    const CORE_OVERHANG: f64 = 0.3;
    const WRAPPING: f64 = 0.1;
    const JOURNAL_RADIUS: f64 = 0.26;
    /// How far the journal runs on beyond the cheeks, and how far from its end the rod takes hold.
    const GRIPPED_OVERHANG: f64 = 1.3;
    const GRIP: f64 = 0.15;
    /// The sheet: its thickness, how far its face is before the roller, and how far it leans back, in radians.
    const SHEET_THICKNESS: f64 = 0.02;
    const SHEET_PROUD: f64 = 0.01;
    const SHEET_LEAN: f64 = 0.1;
    /// How far the rod runs back, and then down.
    const LEAD_BACK: f64 = 1.9;
    const LEAD_DOWN: f64 = 1.5;
    let plan = builder.plan;
    builder.model.unit = Subassembly::Outputs;
    let typed = TYPE_PITCH * (row.wheels - 1) as f64;
    let at = row.first - DVec3::X * typed / 2.0;
    let half = (typed + PAPER_SPARE).max(SHEET.x) / 2.0;
    let cheeks = half + MARGIN;
    add_frame_and_rollers(builder, site, feed, at, [cheeks, typed]);

    let role = Role::Output(OutputPart::TypeBar);
    let forward = TYPE_REACH + STRIKE + ROLLER_RADIUS;
    let journal = cheeks + GRIPPED_OVERHANG;
    let roller = vec![
        across(half, 0.0, forward, ROLLER_RADIUS, Metal::Paper),
        across(half + CORE_OVERHANG, 0.0, forward, ROLLER_RADIUS - WRAPPING, Metal::Bronze),
        across(journal, 0.0, forward, JOURNAL_RADIUS, Metal::Steel),
    ];
    let roller = builder.model.add(role, at, roller).id;
    let sheet = vec![Form::block([-half, half], [0.0, SHEET.y], [-SHEET_THICKNESS, 0.0]).of(Metal::Paper)];
    let sheet = builder.model.add(
        Role::Output(OutputPart::Sheet),
        at + DVec3::Z * (forward + ROLLER_RADIUS + SHEET_PROUD),
        sheet,
    );
    sheet.on(roller).attitude = DQuat::from_rotation_x(-SHEET_LEAN);

    let printing = orders(plan, |stud| matches!(stud, Stud::Print(_)));
    let line = builder.bank.any(role, &printing);
    let roller = builder.model.bodies[roller].moved(JointAxis::Draw, -STRIKE, &Travel::of(role).into());
    let end = at + dvec3(journal - GRIP, 0.0, forward);
    let port = builder.rod(roller, Gauge::Stout, end, &[DVec3::Z * -LEAD_BACK, DVec3::Y * -LEAD_DOWN]);
    builder.cam_job(line, Beat::Ungear, &[Beat::Withdraw], port);
}

/// `at` is the middle of the row of type, which is `typed` long, and each cheek is `cheeks` from there.
fn add_frame_and_rollers(
    builder: &mut GeometryBuilder,
    site: &DriveSite,
    feed: PrinterFeed,
    at: DVec3,
    [cheeks, typed]: [f64; 2],
) {
    /// Between the type and the roller that inks it.
    const FILM_OF_INK: f64 = 0.04;
    /// From the rollers: to the table under them, to the roof, and to the back of the head and of the table.
    const OVER_TABLE: f64 = 0.2;
    const UNDER_ROOF: f64 = 2.0;
    const BEHIND_ROLLERS: [f64; 2] = [1.1, 2.4];
    let axle_at = DVec2::new(at.z, at.y);
    let shaft_at = line_shaft::place(site) - axle_at;
    let train =
        InkingTrain::new(shaft_at, TYPE_REACH + FILM_OF_INK, OVER_TABLE - TABLE, [at.x - cheeks, at.x + cheeks]);
    let [head_back, table_back] = BEHIND_ROLLERS.map(|behind| train.reach().x - behind);
    let top = train.reach().y + UNDER_ROOF;
    let pieces = [
        head(cheeks, head_back, top),
        train.frame(cheeks, [-TABLE, top]),
        axle(typed),
        table(site.floor - at.y, cheeks, [table_back, TABLE_FRONT]),
    ];
    builder.model.add(Role::Output(OutputPart::Printer), at, pieces.concat()).pierced();
    let shaft = line_shaft::add(builder, site, feed, at.x - cheeks - JOURNAL_OVERHANG, train.roller(0));
    train.add(&mut builder.model, shaft, axle_at);
}

/// A roller or an axle, `half` long each way.
fn across(half: f64, y: f64, z: f64, radius: f64, metal: Metal) -> Piece {
    Form::round(DVec2::ZERO, radius, [-half, half]).of(metal).along(DVec3::X).at((0.0, y, z))
}

/// Two cheeks and a back, under a frame of bars at `top`. The front is left open for the paper.
fn head(cheeks: f64, back: f64, top: f64) -> Vec<Piece> {
    const FRONT: f64 = 4.6;
    const BEHIND_PAPER: f64 = 2.2;
    /// The rails of the cheeks and of the back.
    const BOTTOM_RAIL: f64 = 1.3;
    const HALF_MIDDLE_RAIL: f64 = 0.7;
    const TOP_RAIL: f64 = 1.5;
    const STILE: f64 = 1.6;
    const THICKNESS: f64 = 0.9;
    const ROUNDING: f64 = 1.3;
    const ROOF_THICKNESS: f64 = 0.6;
    const ROOF_BAR: f64 = 1.5;
    /// How far the roof reaches to each side of a cheek's middle, and beyond its edges.
    const ROOF_ASIDE: f64 = 0.65;
    const EAVES: f64 = 0.4;
    const NUT_RADIUS: f64 = 0.5;
    const NUTS_A_CHEEK: u32 = 4;
    /// From a cheek's edge to its outer nuts.
    const NUT_INSET: f64 = 0.7;
    const SCREW_RADIUS: f64 = 0.3;
    let rails = [[-TABLE, BOTTOM_RAIL - TABLE], [-HALF_MIDDLE_RAIL, HALF_MIDDLE_RAIL], [top - TOP_RAIL, top]];
    let cheek = OpenFrame {
        edges: [back, FRONT],
        across: DVec3::Z,
        stile: STILE,
        thickness: THICKNESS,
        rails: &rails,
        rounding: ROUNDING,
    };
    let roof = [top, top + ROOF_THICKNESS];
    let roof_ends = [ROOF_ASIDE - cheeks, cheeks - ROOF_ASIDE];
    let bars = [[back - EAVES, back - EAVES + ROOF_BAR], [BEHIND_PAPER - ROOF_BAR, BEHIND_PAPER]];
    let mut pieces = bars.map(|z| Form::block(roof_ends, roof, z).of(Metal::Bronze)).to_vec();
    for x in [-cheeks, cheeks] {
        pieces.extend(cheek.pieces().into_iter().map(|piece| piece.at(DVec3::X * x)));
        let over_cheek = Form::block([x - ROOF_ASIDE, x + ROOF_ASIDE], roof, [back - EAVES, FRONT + EAVES]);
        pieces.push(over_cheek.of(Metal::Bronze));
        for own in 0..NUTS_A_CHEEK {
            let along = f64::from(own) / f64::from(NUTS_A_CHEEK - 1) * (FRONT - back - 2.0 * NUT_INSET);
            pieces.extend(nut(DVec2::new(x, back + NUT_INSET + along), NUT_RADIUS, roof[1], Metal::Steel));
        }
    }
    let inside = cheeks - THICKNESS / 2.0;
    let outer_rails = [rails[0], rails[2]];
    let rear = OpenFrame { edges: [-inside, inside], across: DVec3::X, rails: &outer_rails, ..cheek };
    pieces.extend(rear.pieces().into_iter().map(|piece| piece.at(DVec3::Z * (back + THICKNESS / 2.0))));
    for [bottom, top] in outer_rails {
        for x in [STILE - cheeks, 0.0, cheeks - STILE] {
            pieces.push(screw_head(SCREW_RADIUS).along(-DVec3::Z).at(dvec3(x, bottom.midpoint(top), back)));
        }
    }
    pieces.push(across(cheeks, 0.0, -STRETCHER_BACK, STRETCHER_RADIUS, Metal::Steel));
    pieces
}

/// The type wheels' axle is slender, so it is in short lengths between bearers.
fn axle(typed: f64) -> Vec<Piece> {
    const RADIUS: f64 = 0.05;
    /// A bearer: how far it is to the right of a wheel, half its thickness, and how far it reaches below and
    /// before the axle.
    const ASIDE: f64 = 0.32;
    const HALF_BEARER: f64 = 0.05;
    const BELOW: f64 = 0.16;
    const BEFORE: f64 = 0.06;
    let mut pieces = Vec::new();
    let wheels = (typed / TYPE_PITCH).round() + 1.0;
    let lengths = (wheels / WHEELS_A_LENGTH).ceil();
    let bearer = |index: u32| typed / 2.0 - (wheels * f64::from(index) / lengths).round() * TYPE_PITCH + ASIDE;
    for index in 0..=lengths as u32 {
        let x = bearer(index);
        pieces.push(
            Form::block([x - HALF_BEARER, x + HALF_BEARER], [-BELOW, 0.0], [-STRETCHER_BACK, BEFORE]).of(Metal::Steel),
        );
        if index > 0 {
            pieces.push(Form::rod((bearer(index - 1), 0.0, 0.0), (x, 0.0, 0.0), RADIUS).of(Metal::Steel));
        }
    }
    pieces
}

/// An iron table on two cast ends, with a reel of paper and a spare under it. `floor` and `edges` are from the axle.
fn table(floor: f64, cheeks: f64, edges: [f64; 2]) -> Vec<Piece> {
    const REEL: f64 = 4.0;
    const APRON: f64 = 3.4;
    const LEG: f64 = 2.6;
    const TOP_THICKNESS: f64 = 1.0;
    /// The cast ends: how far the left one is beyond its cheek, and the right one within its own.
    const LEFT_END_OUT: f64 = 7.0;
    const RIGHT_END_IN: f64 = 0.6;
    /// How far the top runs on beyond the left end, and beyond the right cheek.
    const TOP_OVERHANG: [f64; 2] = [1.2, 0.5];
    const END_STILE: f64 = 3.0;
    const END_THICKNESS: f64 = 1.3;
    const ROUNDING: f64 = 1.8;
    /// The ends' rails: the height of the lowest, half that of the reel's, and from the top to the underside of
    /// the highest.
    const BOTTOM_RAIL: f64 = 1.2;
    const HALF_REEL_RAIL: f64 = 0.6;
    const TOP_RAIL: f64 = 2.2;
    const APRON_THICKNESS: f64 = 0.9;
    /// How far a leg reaches outside the middle of its end, and stands proud of the apron.
    const LEG_OUT: f64 = 0.7;
    const LEG_PROUD: f64 = 0.1;
    /// A haunch between a leg and the apron: its parts of the table's length and of the leg's, and half its thickness.
    const HAUNCH_ALONG: f64 = 0.3;
    const HAUNCH_DOWN: f64 = 0.5;
    const HALF_HAUNCH: f64 = 0.4;
    const SCREW_RADIUS: f64 = 0.34;
    /// From the top down to the screws, and from each end along to one.
    const SCREW_DOWN: f64 = 2.1;
    /// A reel: the room over it and the least under it, and how far it is from the table's nearer edge.
    const OVER_REEL: f64 = 3.6;
    const UNDER_REEL: f64 = 1.4;
    const REEL_INSET: f64 = 6.6;
    const REEL_AXLE_RADIUS: f64 = 0.35;
    const FLANGE_TEETH: u8 = 60;
    const FLANGE_RADIUS: f64 = REEL + 0.8;
    const FLANGE_THICKNESS: f64 = 0.5;
    /// The tray at the side: how far it reaches beyond the left end, and keeps from the cheek and from the
    /// table's edges.
    const SIDE_TRAY_OUT: f64 = 0.6;
    const SIDE_TRAY_GAP: f64 = 1.2;
    const SIDE_TRAY_INSET: f64 = 1.0;
    let top = -TABLE;
    let ends = [-cheeks - LEFT_END_OUT, cheeks - RIGHT_END_IN];
    let reel = (top - OVER_REEL - REEL).max(floor + REEL + UNDER_REEL);
    let rails = [
        [floor, floor + BOTTOM_RAIL],
        [reel - HALF_REEL_RAIL, reel + HALF_REEL_RAIL],
        [top - TOP_RAIL, top - TOP_THICKNESS],
    ];
    let end = OpenFrame {
        edges,
        across: DVec3::Z,
        stile: END_STILE,
        thickness: END_THICKNESS,
        rails: &rails,
        rounding: ROUNDING,
    };
    let mut pieces = vec![
        Form::block([ends[0] - TOP_OVERHANG[0], cheeks + TOP_OVERHANG[1]], [top - TOP_THICKNESS, top], edges)
            .of(Metal::CastIron),
    ];
    for x in ends {
        pieces.extend(end.pieces().into_iter().map(|piece| piece.at(DVec3::X * x)));
    }
    for z in [[edges[0], edges[0] + APRON_THICKNESS], [edges[1] - APRON_THICKNESS, edges[1]]] {
        let apron = top - APRON;
        pieces.push(Form::block(ends, [apron, top - TOP_THICKNESS], z).of(Metal::CastIron));
        pieces.push(Form::block(ends, [floor, floor + BOTTOM_RAIL], z).of(Metal::CastIron));
        for leg in [[ends[0] - LEG_OUT, ends[0] + LEG], [ends[1] - LEG, ends[1] + LEG_OUT]] {
            pieces.push(Form::block(leg, [floor, apron], [z[0] - LEG_PROUD, z[1] + LEG_PROUD]).of(Metal::CastIron));
        }
        for (x, inward) in [(ends[0] + LEG, 1.0), (ends[1] - LEG, -1.0)] {
            let haunch = DVec2::new(inward * HAUNCH_ALONG * (ends[1] - ends[0]), HAUNCH_DOWN * (floor - apron));
            let haunch = fillet(DVec2::new(x, apron), haunch, [-HALF_HAUNCH, HALF_HAUNCH]).of(Metal::CastIron);
            pieces.push(haunch.standing(DVec3::X).at(DVec3::Z * z[0].midpoint(z[1])));
        }
    }
    for (z, outward) in [(edges[0], -DVec3::Z), (edges[1], DVec3::Z)] {
        for x in [ends[0] + SCREW_DOWN, ends[0].midpoint(ends[1]), ends[1] - SCREW_DOWN] {
            pieces.push(screw_head(SCREW_RADIUS).along(outward).at(dvec3(x, top - SCREW_DOWN, z)));
        }
        let z = z - outward.z * REEL_INSET;
        pieces.push(Form::rod((ends[0], reel, z), (ends[1], reel, z), REEL_AXLE_RADIUS).of(Metal::Steel));
        pieces.push(across(cheeks - MARGIN, reel, z, REEL, Metal::Paper));
        for x in [MARGIN - cheeks - FLANGE_THICKNESS, cheeks - MARGIN - FLANGE_THICKNESS] {
            let flange = Wheel::new(FLANGE_TEETH, FLANGE_RADIUS).spoked([0.0, FLANGE_THICKNESS], Metal::Bronze);
            pieces.extend(flange.into_iter().map(|piece| piece.along(DVec3::X).at(dvec3(x, reel, z))));
        }
    }
    pieces.extend(tray(
        [ends[0] - SIDE_TRAY_OUT, -cheeks - SIDE_TRAY_GAP],
        [edges[0] + SIDE_TRAY_INSET, edges[1] - SIDE_TRAY_INSET],
        top,
    ));
    pieces
}

/// A tray for the sheets that are done, on four short pillars that stand on the table's `top`.
fn tray(x: [f64; 2], z: [f64; 2], top: f64) -> Vec<Piece> {
    const INSET: f64 = 0.8;
    /// Of its underside and its rim, over the table.
    const HEIGHTS: [f64; 2] = [1.8, 3.4];
    const PAPER_PROUD: f64 = 0.3;
    const PILLAR_RADIUS: f64 = 0.42;
    let y = [top + HEIGHTS[0], top + HEIGHTS[1]];
    let [inner_x, inner_z] = [x, z].map(|[from, to]| [from + INSET, to - INSET]);
    let mut pieces = vec![
        Form::block(x, y, z).of(Metal::Bronze),
        Form::block(inner_x, [y[1], y[1] + PAPER_PROUD], inner_z).of(Metal::Paper),
    ];
    for at in inner_x.into_iter().flat_map(|x| inner_z.map(|z| dvec3(x, 0.0, z))) {
        pieces.extend(pillar(PILLAR_RADIUS, [top, y[0]], Metal::Steel).into_iter().map(|piece| piece.at(at)));
    }
    pieces
}
