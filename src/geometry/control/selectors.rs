//! Under the store: the thirty selector bars, and for each column a key that rests on three of them.
//!
//! Three bails and a shaft run the whole length of the store, and work in any cycle that orders them.
//! A key that falls lowers three catches into the bails' way and a wheel onto the shaft's, and so
//! its column alone gets their work.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use glam::{DVec2, DVec3, dvec3};

use super::feet::{finger_pinion_distance, finger_wheels};
use super::leads::{DOWN, bar_foot};
use super::steering::bolt;
use super::take_off::{geared_to, take_off};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::devices::readers::{needle_movement, needle_port};
use crate::geometry::heights::FOOT;
use crate::geometry::rigid::member::{Member, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::dress::{mitre_scale, mitre_wheel};
use crate::geometry::routing::run::{Gauge, Port, Run};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::{Beat, orders, unlocks};
use crate::geometry::{JointId, TickPhase, TimedTravel, raised};
use crate::plan::barrels::Stud;
use crate::plan::dimensions::polar;
use crate::plan::{BridgeId, ColumnId, DecimalPlace, JointAxis, OrderId, Role, StackId};

/// How far a bar is drawn down, and so how far a key falls.
const FALL: f64 = 0.24;
const BAR_PITCH: f64 = 0.24;
/// Behind the columns' axes: the face of the bails, and the hindmost selector bar.
const BAILS: f64 = -4.4;
const FIRST_BAR: f64 = -3.4;
/// The heights of the long shaft, the keys, and the tops of the bars.
const SHAFT: f64 = -6.7;
const KEYS: f64 = -7.6;
const BARS: f64 = -8.3;

/// One of the things that a column needs done.
struct Service {
    part: fn(StackId, BridgeId) -> Role,
    /// The height of its bail.
    y: f64,
    bail: JointId,
}

pub fn add(builder: &mut GeometryBuilder) {
    let (plan, columns) = (builder.plan, builder.plan.floor.columns());
    let Some(&(first, _)) = columns.first() else { return };
    let (at, last) = (plan.floor.stacks[first].at, plan.floor.stacks[columns[ColumnId(columns.len() - 1)].0].at);
    let length = (last.x - at.x).max(6.0) + 2.0;
    let bars = if plan.mill.is_some() { bars(builder, at, length) } else { Vec::new() };
    if bars.is_empty() {
        return;
    }
    let order = |stud| orders(plan, |own| own == stud).first().copied();
    let retaining = order(Stud::Retain).map(|order| {
        let wire = needle_port(builder, Chain::Variable, code::RETAIN);
        let needle = builder.line_from(wire);
        builder.bank.both(Role::Rod(order), [order.into(), needle])
    });
    let instead = |own: OrderId| retaining.filter(|_| Some(own) == order(Stud::Retain)).unwrap_or(own.into());
    let gearing: Vec<LineId> = order(Stud::GearColumn).map(LineId::from).into_iter().chain(retaining).collect();
    let (unlocking, giving) =
        (unlocks(plan, first).into_iter().map(instead).collect(), Vec::from_iter(order(Stud::GiveColumn)));
    type Worked = fn(StackId, BridgeId) -> Role;
    let kinds: [(Worked, _, Vec<LineId>, _, &[Beat]); 3] = [
        (|column, _| Role::Lock(column), FOOT - 0.08, unlocking, Beat::Unlock, &[Beat::Lock]),
        (|_, bridge| Role::Lifter(bridge), FOOT - 1.3, gearing, Beat::Gear, &[Beat::Free, Beat::Ungear]),
        (
            |column, _| Role::Fingers(column),
            FOOT - 2.2,
            giving.iter().map(|&order| order.into()).collect(),
            Beat::Unlock,
            &[Beat::Free, Beat::Lock],
        ),
    ];
    builder.model.unit = Subassembly::Selectors;
    let chosen = |part: fn(StackId, BridgeId) -> Role, way| {
        Travel::Chosen(columns.iter().map(|&(column, bridge)| part(column, bridge)).collect::<Arc<_>>(), way)
    };
    let mut services = Vec::new();
    for (part, y, lines, beat, back) in kinds.into_iter().filter(|kind| !kind.2.is_empty()) {
        let role = part(columns[ColumnId(0)].0, columns[ColumnId(0)].1);
        let (start, travel) = (raised(at + DVec2::new(-2.4, BAILS), y), end_of(builder, role).2);
        let bar = vec![Form::block([0.0, length + 2.4], [-0.1, 0.1], [-0.3, 0.0]).of(Metal::DarkSteel)];
        let bail = builder.model.add(Role::Store, start, bar).called(Member::Bail).moved(
            JointAxis::Draw,
            travel,
            &chosen(part, JointAxis::Lift).into(),
        );
        let (line, port) = (
            builder.bank.any(Role::Store, &lines),
            builder.rod(bail, Gauge::Stout, start + dvec3(0.2, 0.0, -0.2), &[DVec3::Z * -1.3]),
        );
        builder.cam_job(line, beat, back, port);
        services.push(Service { part, y, bail });
    }
    let shaft = giving.first().map(|&order| {
        // With no key down it stands as the fingers do at rest, but for whole turns.
        let turning = TimedTravel::from(
            chosen(|column, _| Role::Fingers(column), JointAxis::Turn).cut((0..10).map(|figure| 9 - figure)),
        )
        .round_in(10);
        let turning = TimedTravel { travel: turning.travel.and(Travel::of(Role::Catch(order)).times(10.0)), ..turning };
        let (start, shaft) = (
            raised(at - DVec2::X * 2.4, SHAFT),
            vec![Form::round(DVec2::ZERO, 0.1, [0.0, length + 2.4]).of(Metal::Steel)],
        );
        let shaft = builder.model.add(Role::Store, start, shaft).called(Member::Spindle).lying(DVec3::X, DVec3::Y);
        let shaft = shaft.jointed([turning.by(JointAxis::Turn, TAU / 10.0)]).joint_id(JointAxis::Turn);
        let port = builder.spindle(shaft, Gauge::Stout, start + DVec3::X * 0.05, &[DVec3::X * -0.8]);
        builder.cam_job(order, Beat::Turn, &[], port);
        shaft
    });
    columns.keys().for_each(|column| key(builder, column, &bars, &services, shaft));
}

/// What a service pushes in a column, where, and how far its bail must go.
fn end_of(builder: &GeometryBuilder, part: Role) -> (JointId, DVec3, f64) {
    let (role, joint_axis) = match part {
        Role::Lifter(bridge) => (Role::Spindle(builder.plan.floor.bridges[bridge].pinions[0]), JointAxis::Lift),
        Role::Fingers(column) => (Role::Spindle(column), JointAxis::Lift),
        _ => (part, JointAxis::Slide),
    };
    let joint_id = builder.model.bodies.joint_id(role, 0, joint_axis).expect("what is ordered is free to move");
    let (rate, at) =
        (builder.model.bodies.joint(joint_id).rate, builder.model.bodies[joint_id.body].at.with_y(FOOT + 0.02));
    match joint_axis {
        JointAxis::Slide => {
            (joint_id, bar_foot(&builder.model, joint_id).0, rate * bar_foot(&builder.model, joint_id).1.sin())
        }
        _ => (joint_id, at, rate.abs()),
    }
}

/// The bars, each with a wire from two readers. Under each ten lies a drum, geared to a wheel of the column counter.
fn bars(builder: &mut GeometryBuilder, at: DVec2, length: f64) -> Vec<JointId> {
    let Some(counter) = builder.plan.mill.as_ref().map(|mill| mill.column_counter) else { return Vec::new() };
    let (mut wheels, mut bars) = (take_off(builder, counter, 0..code::COLUMN.len(), false), Vec::new());
    builder.model.unit = Subassembly::Selectors;
    let z = |bar: usize| at.y + FIRST_BAR + bar as f64 * BAR_PITCH;
    let axle = |place: usize| dvec3(at.x + 3.0 + 1.3 * place as f64, BARS - 0.2 - FALL - 0.45, z(10 * place));
    let wire = needle_port(builder, Chain::Variable, code::BY_COUNTER);
    let by_counter = bolt(builder, wire, axle(1) - dvec3(0.0, 0.3, 0.0), DVec3::Y);
    for (place, file) in code::COLUMN.enumerate() {
        let turning = geared_to(builder, counter, code::COLUMN.len() - 1 - place);
        let pin = |figure: u8| {
            let (y, bearing) = (f64::from(figure) * BAR_PITCH, -f64::from(figure) * TAU / 10.0);
            Form::rod(raised(polar(bearing, 0.25), y), raised(polar(bearing, 0.45), y), 0.06).of(Metal::DarkSteel)
        };
        let barrel = Form::round(DVec2::ZERO, 0.3, [-0.2, 9.0 * BAR_PITCH + 0.2]).of(Metal::Brass);
        let drum =
            builder.model.add(Role::Gear(counter), axle(place), [barrel].into_iter().chain((0..10).map(pin)).collect());
        let drum = drum.for_cage(code::COLUMN.len() - 1 - place).called(Member::Drum).lying(DVec3::Z, DVec3::Y);
        let drum = drum.jointed([turning.by(JointAxis::Turn, TAU / 10.0)]).joint_id(JointAxis::Turn);
        let port = builder.spindle(drum, Gauge::Fine, axle(place) + DVec3::Z * 2.3, &[DVec3::Z * 0.6]);
        wheels.pop().into_iter().for_each(|wheel| _ = builder.join(wheel, port.clone()));
        for figure in 0..code::ROWS {
            let start = dvec3(at.x - 1.6, BARS, z(10 * place + usize::from(figure)));
            let role = Role::SelectorBar(DecimalPlace::ALL[place], figure);
            let drawn = Travel::at(role, 0, JointAxis::Lift).during(TickPhase::First);
            let bar = vec![Form::block([0.0, length + 1.6], [-0.2, 0.0], [-0.06, 0.06]).of(if figure % 5 == 0 {
                Metal::Bronze
            } else {
                Metal::Steel
            })];
            let bar = builder.model.add(role, start, bar).moved(JointAxis::Lift, -FALL, &drawn);
            for (chain, x) in [(Chain::Variable, 0.6), (Chain::Number, 2.6)] {
                let wire = needle_port(builder, chain, code::at(file, figure));
                let port = builder.rod(bar, Gauge::Fine, start + dvec3(x, -0.15, 0.0), &[DOWN]);
                builder.join(wire, port).movement.travel =
                    needle_movement(chain, code::at(file, figure)).travel.and(drawn.travel.clone());
            }
            let push = builder.model.push(drum, Fit::Bearing, bar).needs([by_counter]);
            push.when(Role::Gear(counter), code::COLUMN.len() - 1 - place, JointAxis::Turn, figure.into());
            bars.push(bar);
        }
    }
    bars
}

fn key(builder: &mut GeometryBuilder, index: ColumnId, bars: &[JointId], services: &[Service], shaft: Option<JointId>) {
    let (plan, role, (column, bridge)) = (builder.plan, Role::Key(index), builder.plan.floor.columns()[index]);
    let (at, falling) = (raised(plan.floor.stacks[column].at, 0.0), Travel::of(role).during(TickPhase::First));
    let ends: Vec<_> = services.iter().map(|service| end_of(builder, (service.part)(column, bridge))).collect();
    // It lies on the side away from the lock.
    let side = -ends.first().map_or(1.0, |lock| (lock.1.x - at.x).signum());
    let (x, pins) = (side * finger_pinion_distance(plan, column), BAILS + 0.55);
    let block = |y: [f64; 2], z: [f64; 2]| Form::block([x - 0.1, x + 0.1], y, z).of(Metal::Brass);
    let mut pieces: Vec<Piece> = vec![
        block([KEYS - 0.25, KEYS], [pins - 0.1, FIRST_BAR + 29.5 * BAR_PITCH]),
        block([KEYS, FOOT + 0.3], [pins - 0.1, pins + 0.1]),
        block([KEYS, SHAFT + 0.9], [-0.62, -0.48]),
        block([SHAFT + 0.8, SHAFT + 0.9], [-0.62, -0.05]),
    ];
    let pin = |(service, end): (&Service, &(JointId, DVec3, f64))| {
        Form::rod((x, service.y + FALL, pins), (end.1.x - at.x, service.y + FALL, pins), 0.05).of(Metal::Steel)
    };
    pieces.extend(services.iter().zip(&ends).map(pin));
    let key = builder.model.add(role, at, pieces).moved(JointAxis::Lift, -FALL, &falling);
    let under = [index.0 / 100, 10 + index.0 / 10 % 10, 20 + index.0 % 10];
    for bar in under {
        let tooth = vec![Form::slab(0.1, [BARS, KEYS - 0.2], 0.07).of(Metal::DarkSteel)];
        let tooth =
            builder.model.add(role, at + dvec3(x, 0.0, FIRST_BAR + bar as f64 * BAR_PITCH), tooth).called(Member::Nose);
        tooth.on(key.body).moving([crate::geometry::Pose::lifted(-FALL)]);
    }
    builder.model.push(bars[under[0]], Fit::Bearing, key).with([bars[under[1]], bars[under[2]]]);

    for (service, (end, foot, travel)) in services.iter().zip(ends) {
        let part = (service.part)(column, bridge);
        let (start, working) =
            (dvec3(foot.x, service.y, at.z + BAILS), builder.model.bodies.joint(end).movement.clone());
        let catch = vec![
            Form::block([-0.12, 0.12], [FALL - 0.1, FALL + 0.1], [0.0, 0.7]).of(Metal::Brass),
            Form::block([-0.14, 0.14], [-0.1, FALL + 0.1], [0.7, 0.8]).of(Metal::Brass),
        ];
        let catch = builder.model.add(part, start, catch).called(Member::Catch);
        let (lowered, driven) =
            (catch.moved(JointAxis::Lift, -FALL, &falling), catch.moved(JointAxis::Draw, travel, &working));
        builder.model.push(key, Fit::Pinned, lowered);
        builder.model.push(service.bail, Fit::Bearing, driven).needs([lowered]);
        let (from, corner) = (start + DVec3::Z * 0.75, foot.with_y(service.y));
        let is_straight = end.joint_axis == JointAxis::Slide;
        let ports = [(driven, from, DVec3::Z), (end, foot, if is_straight { -DVec3::Z } else { -DVec3::Y })];
        let ports = ports.map(|(joint_id, at, way)| Port::rod(&builder.model, joint_id, Gauge::Stout, at, &[way]));
        let run = Run::new((part, 0), working, ports);
        builder.runs.lay(
            &mut builder.model,
            &run,
            &[from, corner, foot][..3 - usize::from(is_straight)],
            Some(Subassembly::Selectors),
        );
    }
    let Some(shaft) = shaft else { return };
    let (pinion, radius) =
        (finger_wheels(&mut builder.model, plan, column, if side > 0.0 { 0.0 } else { PI }), Gauge::Stout.mitre());
    let (turning, scale) = (builder.model.bodies.joint(pinion).clone(), mitre_scale(Gauge::Stout));
    let mut dog = mitre_wheel();
    dog.push(Form::post(DVec2::ZERO, 0.1 / scale, [(SHAFT + radius - FOOT - 0.4) / scale, 0.0]).of(Metal::DarkSteel));
    let dog =
        builder.model.add(Role::Fingers(column), at + dvec3(x, SHAFT + radius + FALL, 0.0), dog).called(Member::Mitre);
    let dog =
        dog.lying(-DVec3::Y, DVec3::X).scaled(scale).jointed([turning.movement.by(JointAxis::Turn, -turning.rate)]);
    let lowered = dog.moved(JointAxis::Lift, FALL, &falling);
    let wheel = builder
        .model
        .add(Role::Store, at + dvec3(x - radius, SHAFT, 0.0), mitre_wheel())
        .called(Member::Mitre)
        .lying(DVec3::X, DVec3::Y);
    let wheel = wheel.scaled(scale).on(shaft.body).joint_id(JointAxis::Turn);
    builder.model.push(key, Fit::Pinned, lowered);
    builder.model.push(wheel, Fit::Meshed, lowered.free_to(JointAxis::Turn)).needs([lowered]);
    builder.model.push(lowered.free_to(JointAxis::Turn), Fit::Pinned, pinion);
}
