//! The printer, the plotter and the bell, and what drives them.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DQuat, DVec2, DVec3, dvec3};

use super::readers::needle_port;
use crate::deck::Chain;
use crate::deck::holes::{Hole, code};
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::DOWN;
use crate::geometry::control::steering::bolt;
use crate::geometry::control::take_off::{contrate, geared_to, take_off};
use crate::geometry::heights::{BED, FOOT};
use crate::geometry::rigid::member::{Member, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::{Beat, orders};
use crate::geometry::{TimedTravel, raised};
use crate::plan::barrels::Stud;
use crate::plan::{JointAxis, OutputPart, Role};

/// The printer's sheet, above the roller.
pub const SHEET: DVec2 = DVec2::new(12.0, 9.0);
/// Half the side of the plotter's paper.
pub const PLOT: f64 = 4.5;
const STRIKE: f64 = 0.4;
/// Above the bed, the roller and the type wheels; and how far forward the wheels stand.
const ROLLER: f64 = 3.6;
const TYPE: f64 = 0.98;

/// The line of some orders, and of some needles of the operation reader if there is one.
fn line(builder: &mut GeometryBuilder, part: Role, is_order: impl Fn(Stud) -> bool, holes: &[Hole]) -> Option<LineId> {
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
    let half = SHEET.x / 2.0;
    let role = Role::Output(OutputPart::TypeBar);
    let across =
        |y: f64, z: f64, reach: f64, radius: f64| Form::rod((-half - reach, y, z), (half + reach, y, z), radius);
    let mut frame = vec![
        Form::block([-half - 1.2, half + 1.2], [0.0, 0.7], [-3.4, 0.4]).of(Metal::CastIron),
        across(1.8, -2.2, 0.0, 1.05).of(Metal::Paper),
        across(1.8, -2.2, 1.0, 0.14).of(Metal::Steel),
        across(ROLLER, TYPE, 1.0, 0.1).of(Metal::Steel),
    ];
    for x in [-half - 0.75, half + 0.75] {
        frame.push(Form::block([x - 0.22, x + 0.22], [0.0, 4.5], [-2.6, 1.8]).of(Metal::CastIron));
        frame.push(Form::rod((x, 4.4, -0.4), (x, 4.0 + SHEET.y * 0.93, -2.3), 0.11).of(Metal::Steel));
    }
    frame.push(across(4.0 + SHEET.y * 0.93, -2.3, 0.9, 0.13).of(Metal::Brass));
    let at = raised(at, BED);
    builder.model.add(Role::Output(OutputPart::Printer), at, frame).pierced();

    let roller =
        vec![across(ROLLER, -0.95, 0.3, 0.9).of(Metal::Mahogany), across(ROLLER, -0.95, 1.7, 0.18).of(Metal::Steel)];
    let roller = builder.model.add(role, at, roller).id;
    let sheet = vec![Form::block([-half, half], [0.0, SHEET.y], [-0.02, 0.0]).of(Metal::Paper)];
    let sheet =
        builder.model.add(Role::Output(OutputPart::Sheet), at + dvec3(0.0, ROLLER - 0.1, -0.02), sheet).on(roller);
    sheet.attitude = DQuat::from_rotation_x(-0.245);
    if let Some(line) = line(builder, role, |stud| matches!(stud, Stud::Print(_)), &[code::PRINT]) {
        let roller = builder.model.bodies[roller].moved(JointAxis::Draw, STRIKE, &Travel::of(role).into());
        let port = builder.rod(
            roller,
            Gauge::Stout,
            at + dvec3(half + 1.5, ROLLER, -0.95),
            &[DVec3::Z * -1.6, DVec3::Y * (FOOT - BED - ROLLER)],
        );
        builder.cam_job(line, Beat::Ungear, &[Beat::Withdraw], port);
    }
    for (row, axis) in plan.printed().into_iter().enumerate() {
        let cages = plan.floor.stacks[axis].cages.clone();
        let role = Role::TypeWheel(axis);
        let pitch = (SHEET.x - 0.6) / cages.len().max(16) as f64;
        let ports = take_off(builder, axis, cages.clone(), false);
        builder.model.unit = Subassembly::Outputs;
        for (cage, port) in cages.clone().zip(ports) {
            let at =
                at + dvec3(((cages.len() - 1) as f64 / 2.0 - cage as f64) * pitch, ROLLER, TYPE + 1.4 * row as f64);
            let turning =
                TimedTravel::from(Travel::at(role, cage, JointAxis::Turn)).round_in(plan.floor.stacks[axis].teeth);
            let wheel = builder
                .model
                .add(role, at, vec![Form::gear(10, [-0.3 * pitch, 0.3 * pitch]).of(Metal::Brass)])
                .for_cage(cage);
            let wheel = wheel
                .lying(DVec3::X, -DVec3::Z)
                .jointed([turning.by(JointAxis::Turn, TAU / 10.0)])
                .joint_id(JointAxis::Turn);
            let start = at - DVec3::Y * 0.62;
            let driven = geared_to(builder, axis, cage);
            let mitre = contrate(builder, (role, cage), Gauge::Fine, [start, -DVec3::Y], &driven, TAU / 10.0);
            builder.model.push(mitre, Fit::Meshed, wheel);
            let end = builder.spindle(mitre, Gauge::Fine, start, &[DVec3::Y * (FOOT - start.y)]);
            builder.join(port, end);
        }
    }
}

/// A screw moves the gantry and a fluted spindle the pen. One bar drives both, each as far as its stop.
pub fn plotter(builder: &mut GeometryBuilder, at: DVec2) {
    builder.model.unit = Subassembly::Outputs;
    let edge = PLOT + 0.9;
    let top = raised(at, BED + 2.6);
    let mut table = vec![
        Form::block([-edge, edge], [-0.6, -0.03], [-edge, edge]).of(Metal::Mahogany),
        Form::block([-PLOT, PLOT], [-0.03, 0.0], [-PLOT, PLOT]).of(Metal::Paper),
    ];
    for z in [-edge + 0.4, edge - 0.4] {
        table.extend([-edge + 0.35, edge - 0.35].map(|x| Form::round((x, z), 0.25, [-2.6, 0.95]).of(Metal::Brass)));
    }
    builder.model.add(Role::Output(OutputPart::Plotter), top, table).pierced();
    let [across, up] = [OutputPart::Gantry, OutputPart::Pen].map(Role::Output);
    let line = line(builder, across, |_| false, &[code::DRAW, code::MOVE]);
    let sliding = |role| line.map(|_| TimedTravel::from(Travel::of(role)).by(JointAxis::Slide, PLOT));
    let gantry = vec![
        Form::block([0.2, 0.45], [0.9, 1.1], [-edge + 0.1, edge - 0.1]).of(Metal::Brass),
        Form::block([0.1, 0.55], [0.5, 0.95], [-edge + 0.2, -edge + 0.6]).of(Metal::Bronze),
    ];
    let gantry = builder.model.add(across, top, gantry).jointed(sliding(across)).joint_id(JointAxis::Slide);
    let pen = vec![
        Form::Turned { at: DVec2::ZERO, profile: vec![(0.0, 0.0), (0.12, 0.5), (0.12, 2.2), (0.0, 2.25)] }
            .of(Metal::DarkSteel),
        Form::block([-0.3, 0.3], [0.72, 1.14], [-0.2, 0.55]).of(Metal::Bronze),
    ];
    let pen = builder
        .model
        .add(up, top, pen)
        .facing(-FRAC_PI_2)
        .jointed(sliding(up))
        .on(gantry.body)
        .joint_id(JointAxis::Slide);
    let Some(line) = line else { return };
    let driving = Beat::Ungear.movement(builder.plan);
    let driving =
        TimedTravel { travel: driving.travel.and(builder.bank.lines[line].movement.travel.clone()), ..driving };
    let pawls = vec![Form::block([-0.1, 0.1], [-0.15, 0.32], [-edge, edge]).of(Metal::DarkSteel)];
    let left = top - DVec3::X * (edge + 0.5);
    let pawls = builder.model.add(across, left, pawls).called(Member::Bail).moved(JointAxis::Draw, -STRIKE, &driving);
    let port = builder.rod(
        pawls,
        Gauge::Stout,
        left + dvec3(0.0, 0.0, 0.5 - edge),
        &[DVec3::Z * -2.4, DVec3::Y * (FOOT - left.y)],
    );
    builder.cam_job(line, Beat::Ungear, &[], port);
    for (slide, z, hole) in [(gantry, -edge + 0.4, code::PLOT_X), (pen, edge - 0.4, code::PLOT_Y)] {
        let role = builder.model.bodies[slide.body].role;
        let at = left + dvec3(0.0, 0.7, z);
        let screw = vec![
            Form::round(DVec2::ZERO, 0.16, [0.0, 2.0 * edge + 0.3]).of(Metal::Steel),
            Form::gear(8, [-0.12, 0.12]).of(Metal::Brass),
        ];
        let screw = builder.model.add(role, at, screw).called(Member::Spindle).lying(DVec3::X, DVec3::Y);
        let screw = screw
            .jointed([TimedTravel::from(Travel::of(role)).by(JointAxis::Turn, PLOT / 0.16)])
            .joint_id(JointAxis::Turn);
        let wire = needle_port(builder, Chain::Operation, hole);
        let stop = bolt(builder, wire, at + dvec3(-0.12, 0.25, 0.0), DVec3::X);
        builder.model.push(pawls, Fit::Meshed, screw).with([stop]).resting([screw]);
        let mut last = screw;
        if slide == pen {
            // The fluted spindle turns a second screw, which rides on the gantry.
            let turning = builder.model.bodies.joint(screw).clone();
            let pieces = vec![
                Form::round(DVec2::ZERO, 0.05, [-edge + 0.2, edge - 0.3]).of(Metal::Steel),
                Form::round(DVec2::ZERO, 0.14, [edge - 0.5, edge - 0.3]).of(Metal::Brass),
            ];
            let second = builder
                .model
                .add(role, top + dvec3(0.5, 1.0, 0.0), pieces)
                .called(Member::Spindle)
                .lying(DVec3::Z, DVec3::Y);
            last = second.on(gantry.body).jointed([turning]).joint_id(JointAxis::Turn);
            builder.model.push(screw, Fit::Meshed, last).holding();
        }
        builder.model.push(last, Fit::Meshed, slide).holding();
    }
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
