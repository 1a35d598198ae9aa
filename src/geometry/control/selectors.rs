//! Under the store: the thirty selector bars, and for each column a key that rests on three of them.
//!
//! Three bails and a shaft run the whole length of the store, and work in any cycle that orders them.
//! A key that falls lowers three catches into the bails' way and a wheel onto the shaft's, and so
//! its column alone gets their work.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use glam::{DVec2, DVec3, dvec3};

use super::feet::{DOWN, bar_foot, finger_pinion_distance, finger_wheels};
use super::steering::bolt;
use super::take_off::{geared_to, take_off};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::geometry::form::{Form, Metal, Piece};
use crate::geometry::heights::FOOT;
use crate::geometry::member::{Member, Subassembly};
use crate::geometry::motion::Motion;
use crate::geometry::push::{Fit, Mover};
use crate::geometry::readers::{needle_movement, needle_port};
use crate::geometry::routing::dress::{mitre_scale, mitre_wheel};
use crate::geometry::routing::run::{Gauge, Port, Run};
use crate::geometry::timing::{Beat, orders, unlocks};
use crate::geometry::works::Works;
use crate::geometry::{Freedom, Movement, Spell, raised};
use crate::plan::barrels::Stud;
use crate::plan::dimensions::polar;
use crate::plan::{Role, Way};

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
    part: fn(usize, usize) -> Role,
    /// The height of its bail.
    y: f64,
    bail: Mover,
}

pub fn add(works: &mut Works) {
    let (plan, columns) = (works.plan, works.plan.floor.columns());
    let Some(&(first, _)) = columns.first() else { return };
    let (at, last) = (plan.floor.stacks[first].at, plan.floor.stacks[columns[columns.len() - 1].0].at);
    let length = (last.x - at.x).max(6.0) + 2.0;
    let bars = if plan.mill.is_some() { bars(works, at, length) } else { Vec::new() };
    if bars.is_empty() {
        return;
    }
    let order = |stud| orders(plan, |own| own == stud).first().copied();
    let retaining = order(Stud::Retain).map(|order| {
        let wire = needle_port(works, Chain::Variable, code::RETAIN);
        let needle = works.told(wire);
        works.both(Role::Rod(order), [order, needle])
    });
    let instead = |line: usize| if Some(line) == order(Stud::Retain) { retaining.unwrap_or(line) } else { line };
    let gearing: Vec<usize> = order(Stud::GearColumn).into_iter().chain(retaining).collect();
    let (unlocking, giving) =
        (unlocks(plan, first).into_iter().map(instead).collect(), Vec::from_iter(order(Stud::GiveColumn)));
    type Worked = fn(usize, usize) -> Role;
    let kinds: [(Worked, _, Vec<usize>, _, &[Beat]); 3] = [
        (|column, _| Role::Lock(column), FOOT - 0.08, unlocking, Beat::Unlock, &[Beat::Lock]),
        (|_, bridge| Role::Lifter(bridge), FOOT - 1.3, gearing, Beat::Gear, &[Beat::Free, Beat::Ungear]),
        (|column, _| Role::Fingers(column), FOOT - 2.2, giving.clone(), Beat::Unlock, &[Beat::Free, Beat::Lock]),
    ];
    works.all.unit = Subassembly::Selectors;
    let chosen = |part: fn(usize, usize) -> Role, way| {
        Motion::Chosen(columns.iter().map(|&(column, bridge)| part(column, bridge)).collect::<Arc<_>>(), way)
    };
    let mut services = Vec::new();
    for (part, y, lines, beat, back) in kinds.into_iter().filter(|kind| !kind.2.is_empty()) {
        let role = part(columns[0].0, columns[0].1);
        let (start, travel) = (raised(at + DVec2::new(-2.4, BAILS), y), end_of(works, role).2);
        let bar = vec![Form::block([0.0, length + 2.4], [-0.1, 0.1], [-0.3, 0.0]).of(Metal::BluedSteel)];
        let bail = works.all.add(Role::Store, start, bar).called(Member::Bail).moved(
            Freedom::Draw,
            travel,
            &chosen(part, Way::Lift).into(),
        );
        let (line, port) = (
            works.any(Role::Store, &lines),
            works.rod(bail, Gauge::Stout, start + dvec3(0.2, 0.0, -0.2), &[DVec3::Z * -1.3]),
        );
        works.duty(line, beat, back, port);
        services.push(Service { part, y, bail });
    }
    let shaft = giving.first().map(|&order| {
        // With no key down it stands as the fingers do at rest, but for whole turns.
        let turning =
            Movement::from(chosen(|column, _| Role::Fingers(column), Way::Turn).cut((0..10).map(|figure| 9 - figure)))
                .round_in(10);
        let turning = Movement { motion: turning.motion.and(Motion::of(Role::Catch(order)).times(10.0)), ..turning };
        let (start, shaft) = (
            raised(at - DVec2::X * 2.4, SHAFT),
            vec![Form::round(DVec2::ZERO, 0.1, [0.0, length + 2.4]).of(Metal::Steel)],
        );
        let shaft = works.all.add(Role::Store, start, shaft).called(Member::Spindle).lying(DVec3::X, DVec3::Y);
        let shaft = shaft.jointed([turning.by(Freedom::Turn, TAU / 10.0)]).mover(Freedom::Turn);
        let port = works.spindle(shaft, Gauge::Stout, start + DVec3::X * 0.05, &[DVec3::X * -0.8]);
        works.duty(order, Beat::Turn, &[], port);
        shaft
    });
    (0..columns.len()).for_each(|column| key(works, column, &bars, &services, shaft));
}

/// What a service pushes in a column, where, and how far its bail must go.
fn end_of(works: &Works, part: Role) -> (Mover, DVec3, f64) {
    let (role, freedom) = match part {
        Role::Lifter(bridge) => (Role::Spindle(works.plan.floor.bridges[bridge].pinions[0]), Freedom::Lift),
        Role::Fingers(column) => (Role::Spindle(column), Freedom::Lift),
        _ => (part, Freedom::Slide),
    };
    let mover = works.all.mover(role, 0, freedom).expect("what is ordered is free to move");
    let (rate, at) = (works.all.joint(mover).rate, works.all.bodies[mover.body].at.with_y(FOOT + 0.02));
    match freedom {
        Freedom::Slide => (mover, bar_foot(&works.all, mover).0, rate * bar_foot(&works.all, mover).1.sin()),
        _ => (mover, at, rate.abs()),
    }
}

/// The bars, each with a wire from two readers. Under each ten lies a drum, geared to a wheel of the column counter.
fn bars(works: &mut Works, at: DVec2, length: f64) -> Vec<Mover> {
    let Some(counter) = works.plan.mill.as_ref().map(|mill| mill.column_counter) else { return Vec::new() };
    let (mut wheels, mut bars) = (take_off(works, counter, 0..code::COLUMN.len(), false), Vec::new());
    works.all.unit = Subassembly::Selectors;
    let z = |bar: usize| at.y + FIRST_BAR + bar as f64 * BAR_PITCH;
    let axle = |place: usize| dvec3(at.x + 3.0 + 1.3 * place as f64, BARS - 0.2 - FALL - 0.45, z(10 * place));
    let wire = needle_port(works, Chain::Variable, code::BY_COUNTER);
    let by_counter = bolt(works, wire, axle(1) - dvec3(0.0, 0.3, 0.0), DVec3::Y);
    for (place, file) in code::COLUMN.enumerate() {
        let (role, turning) = (Role::SelectorBar(place), geared_to(works, counter, code::COLUMN.len() - 1 - place));
        let pin = |figure: u8| {
            let (y, bearing) = (f64::from(figure) * BAR_PITCH, -f64::from(figure) * TAU / 10.0);
            Form::rod(raised(polar(bearing, 0.25), y), raised(polar(bearing, 0.45), y), 0.06).of(Metal::BluedSteel)
        };
        let barrel = Form::round(DVec2::ZERO, 0.3, [-0.2, 9.0 * BAR_PITCH + 0.2]).of(Metal::Brass);
        let drum =
            works.all.add(Role::Gear(counter), axle(place), [barrel].into_iter().chain((0..10).map(pin)).collect());
        let drum = drum.numbered(code::COLUMN.len() - 1 - place).called(Member::Drum).lying(DVec3::Z, DVec3::Y);
        let drum = drum.jointed([turning.by(Freedom::Turn, TAU / 10.0)]).mover(Freedom::Turn);
        let port = works.spindle(drum, Gauge::Fine, axle(place) + DVec3::Z * 2.3, &[DVec3::Z * 0.6]);
        wheels.pop().into_iter().for_each(|wheel| _ = works.join(wheel, port.clone()));
        for figure in 0..code::ROWS {
            let start = dvec3(at.x - 1.6, BARS, z(10 * place + usize::from(figure)));
            let drawn = Motion::at(role, figure.into(), Way::Lift).during(Spell::First);
            let bar = vec![Form::block([0.0, length + 1.6], [-0.2, 0.0], [-0.06, 0.06]).of(if figure % 5 == 0 {
                Metal::Bronze
            } else {
                Metal::Steel
            })];
            let bar = works.all.add(role, start, bar).numbered(figure.into()).moved(Freedom::Lift, -FALL, &drawn);
            for (chain, x) in [(Chain::Variable, 0.6), (Chain::Number, 2.6)] {
                let wire = needle_port(works, chain, code::at(file, figure));
                let port = works.rod(bar, Gauge::Fine, start + dvec3(x, -0.15, 0.0), &[DOWN]);
                works.join(wire, port).movement.motion =
                    needle_movement(chain, code::at(file, figure)).motion.and(drawn.motion.clone());
            }
            let push = works.all.push(drum, Fit::Bearing, bar).needs([by_counter]);
            push.when(Role::Gear(counter), code::COLUMN.len() - 1 - place, Way::Turn, figure.into());
            bars.push(bar);
        }
    }
    bars
}

fn key(works: &mut Works, index: usize, bars: &[Mover], services: &[Service], shaft: Option<Mover>) {
    let (plan, role, (column, bridge)) = (works.plan, Role::Key(index), works.plan.floor.columns()[index]);
    let (at, falling) = (raised(plan.floor.stacks[column].at, 0.0), Motion::of(role).during(Spell::First));
    let ends: Vec<_> = services.iter().map(|service| end_of(works, (service.part)(column, bridge))).collect();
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
    let pin = |(service, end): (&Service, &(Mover, DVec3, f64))| {
        Form::rod((x, service.y + FALL, pins), (end.1.x - at.x, service.y + FALL, pins), 0.05).of(Metal::Steel)
    };
    pieces.extend(services.iter().zip(&ends).map(pin));
    let key = works.all.add(role, at, pieces).moved(Freedom::Lift, -FALL, &falling);
    let under = [index / 100, 10 + index / 10 % 10, 20 + index % 10];
    for bar in under {
        let tooth = vec![Form::slab(0.1, [BARS, KEYS - 0.2], 0.07).of(Metal::BluedSteel)];
        let tooth =
            works.all.add(role, at + dvec3(x, 0.0, FIRST_BAR + bar as f64 * BAR_PITCH), tooth).called(Member::Nose);
        tooth.on(key.body).moving([crate::geometry::Pose::lifted(-FALL)]);
    }
    works.all.push(bars[under[0]], Fit::Bearing, key).with([bars[under[1]], bars[under[2]]]);

    for (service, (end, foot, travel)) in services.iter().zip(ends) {
        let part = (service.part)(column, bridge);
        let (start, working) = (dvec3(foot.x, service.y, at.z + BAILS), works.all.joint(end).movement.clone());
        let catch = vec![
            Form::block([-0.12, 0.12], [FALL - 0.1, FALL + 0.1], [0.0, 0.7]).of(Metal::Brass),
            Form::block([-0.14, 0.14], [-0.1, FALL + 0.1], [0.7, 0.8]).of(Metal::Brass),
        ];
        let catch = works.all.add(part, start, catch).called(Member::Catch);
        let (lowered, driven) =
            (catch.moved(Freedom::Lift, -FALL, &falling), catch.moved(Freedom::Draw, travel, &working));
        works.all.push(key, Fit::Pinned, lowered);
        works.all.push(service.bail, Fit::Bearing, driven).needs([lowered]);
        let (from, corner) = (start + DVec3::Z * 0.75, foot.with_y(service.y));
        let is_straight = end.freedom == Freedom::Slide;
        let ports = [(driven, from, DVec3::Z), (end, foot, if is_straight { -DVec3::Z } else { -DVec3::Y })];
        let ports = ports.map(|(mover, at, way)| Port::rod(&works.all, mover, Gauge::Stout, at, &[way]));
        let run = Run { part: (part, 0), movement: working, ports, with: Vec::new(), is_dragged: false };
        works.lay(&run, &[from, corner, foot][..3 - usize::from(is_straight)], Some(Subassembly::Selectors));
    }
    let Some(shaft) = shaft else { return };
    let (pinion, radius) =
        (finger_wheels(&mut works.all, plan, column, if side > 0.0 { 0.0 } else { PI }), Gauge::Stout.mitre());
    let (turning, scale) = (works.all.joint(pinion).clone(), mitre_scale(Gauge::Stout));
    let mut dog = mitre_wheel();
    dog.push(Form::post(DVec2::ZERO, 0.1 / scale, [(SHAFT + radius - FOOT - 0.4) / scale, 0.0]).of(Metal::BluedSteel));
    let dog =
        works.all.add(Role::Fingers(column), at + dvec3(x, SHAFT + radius + FALL, 0.0), dog).called(Member::Mitre);
    let dog = dog.lying(-DVec3::Y, DVec3::X).scaled(scale).jointed([turning.movement.by(Freedom::Turn, -turning.rate)]);
    let lowered = dog.moved(Freedom::Lift, FALL, &falling);
    let wheel = works
        .all
        .add(Role::Store, at + dvec3(x - radius, SHAFT, 0.0), mitre_wheel())
        .called(Member::Mitre)
        .lying(DVec3::X, DVec3::Y);
    let wheel = wheel.scaled(scale).on(shaft.body).mover(Freedom::Turn);
    works.all.push(key, Fit::Pinned, lowered);
    works.all.push(wheel, Fit::Meshed, lowered.free_to(Freedom::Turn)).needs([lowered]);
    works.all.push(lowered.free_to(Freedom::Turn), Fit::Pinned, pinion);
}
