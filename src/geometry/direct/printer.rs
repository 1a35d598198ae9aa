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
/// The rod between the cheeks that carries the axle's bearers: how far it is behind the axle, and its radius.
const STRETCHER_BACK: f64 = 1.7;
const STRETCHER_RADIUS: f64 = 0.3;

pub fn add(builder: &mut GeometryBuilder, site: &DriveSite, row: TypeRow) {
    /// How much wider the paper is than the row of type, at the least.
    const PAPER_SPARE: f64 = 1.4;
    /// The roller's core: how far it stands out at each end, and the thickness of the paper round it.
    const CORE_OVERHANG: f64 = 0.3;
    const WRAPPING: f64 = 0.1;
    const JOURNAL_RADIUS: f64 = 0.26;
    /// How far the journal runs on beyond the cheeks, and how far from its end the rod takes hold.
    const JOURNAL_OVERHANG: f64 = 1.3;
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
    let pieces = [head(at.y - site.top, cheeks, typed), table(site.floor - at.y, cheeks)].concat();
    builder.model.add(Role::Output(OutputPart::Printer), at, pieces).pierced();

    let role = Role::Output(OutputPart::TypeBar);
    let forward = TYPE_REACH + STRIKE + ROLLER_RADIUS;
    let journal = cheeks + JOURNAL_OVERHANG;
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

/// A roller or an axle, `half` long each way.
fn across(half: f64, y: f64, z: f64, radius: f64, metal: Metal) -> Piece {
    Form::round(DVec2::ZERO, radius, [-half, half]).of(metal).along(DVec3::X).at((0.0, y, z))
}

/// Two cheeks under a top plate, with the type wheels' axle and the inking rollers. `sunk` is the axle's height from the bed.
fn head(sunk: f64, cheeks: f64, typed: f64) -> Vec<Piece> {
    const EDGES: [f64; 2] = [-5.6, 4.6];
    const BEHIND_PAPER: f64 = 2.2;
    /// From the top of the works down to the top of the cheeks.
    const HEAD_DOWN: f64 = 0.9;
    /// The rails of the cheeks and of the back.
    const BOTTOM_RAIL: f64 = 0.8;
    const HALF_MIDDLE_RAIL: f64 = 0.7;
    const TOP_RAIL: f64 = 1.5;
    const CHEEK_STILE: f64 = 1.4;
    const CHEEK_THICKNESS: f64 = 0.8;
    const ROUNDING: f64 = 1.3;
    const ROOF_THICKNESS: f64 = 0.4;
    /// How far the roof reaches to each side of a cheek's middle, and beyond its edges.
    const ROOF_ASIDE: f64 = 0.6;
    const EAVES: f64 = 0.3;
    const NUT_RADIUS: f64 = 0.36;
    /// From a cheek's edge to its nut.
    const NUT_INSET: f64 = 0.5;
    const BACK_STILE: f64 = 0.9;
    const BACK_THICKNESS: f64 = 0.7;
    /// How far the back's two halves overlap. One is set back by this part of its width, so that no faces coincide.
    const BACK_LAP: f64 = 0.5;
    const BACK_STAGGER: f64 = 0.001;
    /// From the cheeks' back edges to the two faces of the brass panel.
    const PANEL_FACES: [f64; 2] = [0.3, 0.5];
    let top = -sunk - HEAD_DOWN;
    let rails = [[-TABLE, BOTTOM_RAIL - TABLE], [-HALF_MIDDLE_RAIL, HALF_MIDDLE_RAIL], [top - TOP_RAIL, top]];
    let cheek = OpenFrame {
        edges: EDGES,
        across: DVec3::Z,
        stile: CHEEK_STILE,
        thickness: CHEEK_THICKNESS,
        rails: &rails,
        rounding: ROUNDING,
    };
    let mut pieces = Vec::new();
    for x in [-cheeks, cheeks] {
        pieces.extend(cheek.pieces().into_iter().map(|piece| piece.at(DVec3::X * x)));
        for z in EDGES.map(|z| z - NUT_INSET * z.signum()) {
            pieces.extend(nut(DVec2::new(x, z), NUT_RADIUS, top + ROOF_THICKNESS, Metal::Steel));
        }
    }
    let roof = Form::block(
        [-cheeks - ROOF_ASIDE, cheeks + ROOF_ASIDE],
        [top, top + ROOF_THICKNESS],
        [EDGES[0] - EAVES, BEHIND_PAPER],
    );
    pieces.push(roof.of(Metal::Bronze));
    for x in [-cheeks, cheeks] {
        pieces.push(
            Form::block(
                [x - ROOF_ASIDE, x + ROOF_ASIDE],
                [top, top + ROOF_THICKNESS],
                [BEHIND_PAPER, EDGES[1] + EAVES],
            )
            .of(Metal::Bronze),
        );
    }
    // The back is a casting like the cheeks, with a mullion. The front is left open for the paper.
    for x in [[-cheeks, BACK_LAP], [0.0, cheeks]] {
        let back = OpenFrame { edges: x, across: DVec3::X, thickness: BACK_THICKNESS, stile: BACK_STILE, ..cheek };
        pieces.extend(
            back.pieces()
                .into_iter()
                .map(|piece| piece.at(DVec3::Z * (EDGES[0] + BACK_THICKNESS / 2.0 + BACK_STAGGER * x[0]))),
        );
    }
    pieces.push(across(cheeks, 0.0, -STRETCHER_BACK, STRETCHER_RADIUS, Metal::Steel));
    pieces.push(
        Form::block(
            [-cheeks, cheeks],
            [BOTTOM_RAIL - TABLE, -HALF_MIDDLE_RAIL],
            [EDGES[0] + PANEL_FACES[0], EDGES[0] + PANEL_FACES[1]],
        )
        .of(Metal::Brass),
    );
    pieces.extend(axle(typed));
    pieces.extend(inking_rollers(cheeks));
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

/// One that inks the type, and one that feeds it.
fn inking_rollers(cheeks: f64) -> Vec<Piece> {
    /// The height, the z and the radius of each.
    const ROLLERS: [(f64, f64, f64); 2] = [(-TYPE_REACH - 0.62, 0.0, 0.6), (-TYPE_REACH - 1.5, -1.1, 0.8)];
    /// From a roller's end to the middle of the cheek.
    const SHORT_OF_CHEEK: f64 = 0.8;
    const JOURNAL_RADIUS: f64 = 0.2;
    /// The upright in each cheek that bears a journal.
    const HALF_BEARER_THICKNESS: f64 = 0.25;
    const HALF_BEARER_WIDTH: f64 = 0.35;
    let mut pieces = Vec::new();
    for (y, z, radius) in ROLLERS {
        pieces.push(across(cheeks - SHORT_OF_CHEEK, y, z, radius, Metal::Ink));
        pieces.push(across(cheeks, y, z, JOURNAL_RADIUS, Metal::Steel));
        for x in [-cheeks, cheeks] {
            pieces.push(
                Form::block(
                    [x - HALF_BEARER_THICKNESS, x + HALF_BEARER_THICKNESS],
                    [-TABLE, 0.0],
                    [z - HALF_BEARER_WIDTH, z + HALF_BEARER_WIDTH],
                )
                .of(Metal::Bronze),
            );
        }
    }
    pieces
}

/// An iron table on two cast ends, with the reel of paper under it. `floor` is from the axle.
fn table(floor: f64, cheeks: f64) -> Vec<Piece> {
    const REEL: f64 = 3.2;
    const APRON: f64 = 3.4;
    const LEG: f64 = 1.8;
    const TOP_THICKNESS: f64 = 0.6;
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
    const SCREW_DOWN: f64 = 1.5;
    /// The reel: the room over it and the least under it, and how far it is before the type wheels' axle.
    const OVER_REEL: f64 = 2.0;
    const UNDER_REEL: f64 = 1.0;
    const REEL_FORWARD: f64 = 1.0;
    const REEL_AXLE_RADIUS: f64 = 0.35;
    const FLANGE_TEETH: u8 = 60;
    const FLANGE_RADIUS: f64 = REEL + 0.8;
    const FLANGE_THICKNESS: f64 = 0.5;
    /// The tray at the side: how far it reaches beyond the left end, and keeps from the cheek and from the
    /// table's edges.
    const SIDE_TRAY_OUT: f64 = 0.6;
    const SIDE_TRAY_GAP: f64 = 1.2;
    const SIDE_TRAY_INSET: f64 = 1.0;
    /// The tray behind: how far it keeps within the left cheek and the right, and its two edges.
    const BACK_TRAY_INSETS: [f64; 2] = [1.0, 3.0];
    const BACK_TRAY_EDGES: [f64; 2] = [TABLE_EDGES[0] + 0.4, -6.8];
    let top = -TABLE;
    let ends = [-cheeks - LEFT_END_OUT, cheeks - RIGHT_END_IN];
    let reel = (top - OVER_REEL - REEL).max(floor + REEL + UNDER_REEL);
    let rails = [
        [floor, floor + BOTTOM_RAIL],
        [reel - HALF_REEL_RAIL, reel + HALF_REEL_RAIL],
        [top - TOP_RAIL, top - TOP_THICKNESS],
    ];
    let end = OpenFrame {
        edges: TABLE_EDGES,
        across: DVec3::Z,
        stile: END_STILE,
        thickness: END_THICKNESS,
        rails: &rails,
        rounding: ROUNDING,
    };
    let mut pieces = vec![
        Form::block([ends[0] - TOP_OVERHANG[0], cheeks + TOP_OVERHANG[1]], [top - TOP_THICKNESS, top], TABLE_EDGES)
            .of(Metal::CastIron),
    ];
    for x in ends {
        pieces.extend(end.pieces().into_iter().map(|piece| piece.at(DVec3::X * x)));
    }
    for z in [[TABLE_EDGES[0], TABLE_EDGES[0] + APRON_THICKNESS], [TABLE_EDGES[1] - APRON_THICKNESS, TABLE_EDGES[1]]] {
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
    for x in ends {
        pieces.push(screw_head(SCREW_RADIUS).along(DVec3::Z).at(dvec3(x, top - SCREW_DOWN, TABLE_EDGES[1])));
    }
    pieces.push(
        Form::rod((ends[0], reel, REEL_FORWARD), (ends[1], reel, REEL_FORWARD), REEL_AXLE_RADIUS).of(Metal::Steel),
    );
    pieces.push(across(cheeks - MARGIN, reel, REEL_FORWARD, REEL, Metal::Paper));
    for x in [MARGIN - cheeks - FLANGE_THICKNESS, cheeks - MARGIN - FLANGE_THICKNESS] {
        let flange = Wheel::new(FLANGE_TEETH, FLANGE_RADIUS).spoked([0.0, FLANGE_THICKNESS], Metal::Bronze);
        pieces.extend(flange.into_iter().map(|piece| piece.along(DVec3::X).at(dvec3(x, reel, REEL_FORWARD))));
    }
    pieces.extend(tray(
        [ends[0] - SIDE_TRAY_OUT, -cheeks - SIDE_TRAY_GAP],
        [TABLE_EDGES[0] + SIDE_TRAY_INSET, TABLE_EDGES[1] - SIDE_TRAY_INSET],
        top,
    ));
    pieces.extend(tray([BACK_TRAY_INSETS[0] - cheeks, cheeks - BACK_TRAY_INSETS[1]], BACK_TRAY_EDGES, top));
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
