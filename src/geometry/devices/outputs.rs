//! The printer and the bell, and what drives them.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DQuat, DVec2, DVec3, dvec3};

use super::readers::needle_port;
use crate::deck::Chain;
use crate::deck::holes::{Hole, code};
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::DOWN;
use crate::geometry::control::take_off::{
    HALF_LAY_WHEEL, LAY_AXLE, TEETH, down_from_lay_wheel, geared_to, lay_wheel, take_off,
};
use crate::geometry::heights::{BED, FOOT};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::{Beat, orders};
use crate::geometry::{TimedTravel, raised};
use crate::plan::barrels::Stud;
use crate::plan::{JointAxis, OutputPart, Role, StackId};

/// The printer's sheet, above the roller.
pub const SHEET: DVec2 = DVec2::new(12.0, 9.0);
pub const STRIKE: f64 = 0.4;
/// Above the bed, the roller and the type wheels; and how far forward each stands.
const ROLLER: f64 = 3.6;
const ROLLER_AT: f64 = -0.95;
const ROLLER_RADIUS: f64 = 0.9;
const TYPE_AT: f64 = 0.98;
const TYPE_RADIUS: f64 = 0.5;
/// The most that the type wheels take of the sheet, and half the length of their axles.
const TYPE_WIDTH: f64 = 11.2;
const HALF_AXLE: f64 = 5.95;
/// The bearings from a type wheel, forward from straight down, of the two rows of wheels that turn them.
const LAY_BEARINGS: [f64; 2] = [0.09, 1.08];
/// From the type of one axis to that of the next.
const ROWS_APART: f64 = 2.6;

/// The line of some orders, and of some needles of the operation reader if there is one.
pub fn line(
    builder: &mut GeometryBuilder,
    part: Role,
    is_order: impl Fn(Stud) -> bool,
    holes: &[Hole],
) -> Option<LineId> {
    let mut lines: Vec<LineId> = orders(builder.plan, is_order).into_iter().map(LineId::from).collect();
    for &hole in holes.iter().filter(|_| builder.plan.mill.is_some()) {
        let wire = needle_port(builder, Chain::Operation, hole);
        lines.push(builder.line_from(wire));
    }
    (!lines.is_empty()).then(|| builder.bank.any(part, &lines))
}

/// The roller, which swings the paper against the type, and a type wheel for each cage that is printed.
pub fn printer(builder: &mut GeometryBuilder, at: DVec2) {
    builder.model.unit = Subassembly::Outputs;
    let plan = builder.plan;
    let role = Role::Output(OutputPart::TypeBar);
    let half = SHEET.x / 2.0;
    let at = raised(at, BED);
    builder.model.add(Role::Output(OutputPart::Printer), at, press(plan.printed().len())).pierced();
    let roller = vec![
        across(half, ROLLER, ROLLER_AT, ROLLER_RADIUS, Metal::Mahogany),
        across(half + 1.7, ROLLER, ROLLER_AT, 0.18, Metal::Steel),
    ];
    let roller = builder.model.add(role, at, roller).id;
    let sheet = vec![Form::block([-half, half], [0.0, SHEET.y], [-0.02, 0.0]).of(Metal::Paper)];
    let sheet = builder.model.add(Role::Output(OutputPart::Sheet), at + dvec3(0.0, ROLLER - 0.1, -0.02), sheet);
    sheet.on(roller).attitude = DQuat::from_rotation_x(-0.245);
    if let Some(line) = line(builder, role, |stud| matches!(stud, Stud::Print(_)), &[code::PRINT]) {
        let roller = builder.model.bodies[roller].moved(JointAxis::Draw, STRIKE, &Travel::of(role).into());
        let port =
            builder.rod(roller, Gauge::Stout, at + dvec3(half + 1.5, ROLLER, ROLLER_AT), &[DVec3::Z * -1.6, DOWN]);
        builder.cam_job(line, Beat::Ungear, &[Beat::Withdraw], port);
    }
    for (row, axis) in plan.printed().into_iter().enumerate() {
        let cages = plan.floor.stacks[axis].cages.clone();
        let pitch = TYPE_WIDTH / cages.len().max(16) as f64;
        let ports = take_off(builder, axis, cages.clone(), false);
        builder.model.unit = Subassembly::Outputs;
        for (cage, from) in cages.clone().zip(ports) {
            let x = ((cages.len() - 1) as f64 / 2.0 - cage as f64) * pitch - 0.1;
            let port = type_wheel(builder, axis, cage, at + type_axle(row) + DVec3::X * x, pitch);
            builder.join(from, port);
        }
    }
}

/// A roller or an axle, `half` long each way.
fn across(half: f64, y: f64, z: f64, radius: f64, metal: Metal) -> Piece {
    Form::rod((-half, y, z), (half, y, z), radius).of(metal)
}

fn type_axle(row: usize) -> DVec3 {
    dvec3(0.0, ROLLER, TYPE_AT + ROWS_APART * row as f64)
}

/// From a type wheel to the wheel that turns it.
fn to_lay_wheel(cage: usize) -> DVec3 {
    let (forward, down) = LAY_BEARINGS[cage % LAY_BEARINGS.len()].sin_cos();
    dvec3(0.0, -down, forward) * 2.0 * TYPE_RADIUS
}

/// Its base, its cheeks, the reel of paper, the rest for the sheet, and the axles for so many rows of type.
fn press(rows: usize) -> Vec<Piece> {
    const REEL: (f64, f64) = (1.8, -2.2);
    const REST: (f64, f64) = (4.0 + SHEET.y * 0.93, -2.3);
    let half = SHEET.x / 2.0;
    let front = type_axle(rows.saturating_sub(1)).z + 1.6;
    let mut pieces = vec![
        Form::block([-half - 1.2, half + 1.2], [0.0, 0.7], [-3.4, front]).of(Metal::CastIron).pierced(),
        across(half, REEL.0, REEL.1, 1.05, Metal::Paper),
        across(half + 1.0, REEL.0, REEL.1, 0.14, Metal::Steel),
        across(half + 0.9, REST.0, REST.1, 0.13, Metal::Brass),
    ];
    for side in [-1.0, 1.0] {
        let x = side * (half + 0.75);
        pieces.push(Form::block([x - 0.22, x + 0.22], [0.0, 4.5], [-2.6, front]).of(Metal::CastIron));
        pieces.push(
            Form::block([side * (HALF_AXLE - 0.05), x], [0.0, ROLLER + 0.3], [TYPE_AT - 0.3, front]).of(Metal::Bronze),
        );
        pieces.push(Form::rod((x, 4.4, -0.4), (x, REST.0, REST.1), 0.11).of(Metal::Steel));
    }
    for axle in
        (0..rows).flat_map(|row| [DVec3::ZERO, to_lay_wheel(0), to_lay_wheel(1)].map(|off| type_axle(row) + off))
    {
        pieces.push(across(HALF_AXLE, axle.y, axle.z, LAY_AXLE, Metal::Steel));
    }
    pieces
}

/// Returns the port of the spindle that turns it.
fn type_wheel(builder: &mut GeometryBuilder, axis: StackId, cage: usize, at: DVec3, pitch: f64) -> Port {
    let role = Role::TypeWheel(axis);
    let half = (0.3 * pitch).max(HALF_LAY_WHEEL);
    let showing =
        TimedTravel::from(Travel::at(role, cage, JointAxis::Turn)).round_in(builder.plan.floor.stacks[axis].teeth);
    let wheel = builder.model.add(role, at, vec![Form::gear(TEETH, [-half, half]).of(Metal::Brass)]).for_cage(cage);
    let rate = TAU / f64::from(TEETH);
    let wheel = wheel.lying(DVec3::X, -DVec3::Z).jointed([showing.by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn);
    let turning = geared_to(builder, axis, cage).by(JointAxis::Turn, -rate);
    let lay = lay_wheel(builder, (role, cage), at + to_lay_wheel(cage), TYPE_RADIUS);
    let lay = builder.model.bodies[lay].jointed([turning]).joint_id(JointAxis::Turn);
    builder.model.push(lay, Fit::Meshed, wheel).through([0.0, 1.0], [0.0, 1.0]);
    down_from_lay_wheel(builder, lay, true)
}

pub fn bell(builder: &mut GeometryBuilder, at: DVec2) {
    builder.model.unit = Subassembly::Outputs;
    builder.model.add(Role::Output(OutputPart::Bell), raised(at, BED), bell_pieces(3.0));
    let hammer = vec![
        Form::round(DVec2::ZERO, 0.08, [FOOT - 0.15 - BED, 3.3]).of(Metal::Steel),
        Form::rod((-0.3, 3.3, 0.0), (0.3, 3.3, 0.0), 0.24).of(Metal::DarkSteel),
    ];
    let role = Role::Output(OutputPart::Hammer);
    let at = raised(at - DVec2::X * (2.17 + STRIKE), BED);
    let hammer = builder.model.add(role, at, hammer).id;
    if let Some(line) = line(builder, role, |stud| stud == Stud::Ring, &[code::BELL]) {
        let hammer = builder.model.bodies[hammer].moved(JointAxis::Slide, STRIKE, &Travel::of(role).into());
        let port = builder.rod(hammer, Gauge::Stout, at.with_y(FOOT), &[DVec3::X * 1.4, DOWN]);
        builder.cam_job(line, Beat::Ungear, &[Beat::Withdraw], port);
    }
}

/// A gong on a post, with its rim at this height.
pub fn bell_pieces(rim: f64) -> Vec<Piece> {
    const STEPS: u32 = 8;
    let dome = (0..=STEPS).map(|step| {
        let (sine, cosine) = (f64::from(step) / f64::from(STEPS) * FRAC_PI_2).sin_cos();
        (1.78 * cosine, rim + 0.2 + 1.7 * sine)
    });
    let profile = [(0.0, rim + 0.2), (1.7, rim), (1.86, rim)].into_iter().chain(dome).collect();
    vec![
        Form::Turned { at: DVec2::ZERO, profile }.of(Metal::Brass),
        Form::round(DVec2::ZERO, 0.2, [0.0, rim + 2.3]).of(Metal::Steel),
        Form::round(DVec2::ZERO, 0.8, [0.0, 0.4]).of(Metal::CastIron),
    ]
}
