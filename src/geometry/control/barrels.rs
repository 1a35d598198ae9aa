//! The barrels. Each row of studs stands at the level of its order, and its lever reaches to that order's rod.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::ROW;
use crate::geometry::rigid::member::{Feature, Subassembly};
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::dress::MITRE_TEETH;
use crate::geometry::routing::run::{Gauge, Port};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, Label, TickPhase, TimedTravel, raised};
use crate::index::TiVec;
use crate::plan::barrels::BarrelPlan;
use crate::plan::dimensions::{MODULE, Toothing, pitch_radius, polar};
use crate::plan::{BarrelId, JointAxis, OrderId, Plan, Role, StudRowId};

/// How far every rod, catch and working bar of the bank travels.
pub const STROKE: f64 = 0.44;
/// How far a barrel slides to press its studs against the levers.
const PRESS: f64 = 0.24;
const STUD: f64 = 0.34;
/// From a stud's tip to the middle of the lever's arm.
const NOSE: f64 = 0.45;
/// The furthest that a lever's pivot stands from its stud.
const LONGEST_TAIL: f64 = 7.0;

/// The turn of a barrel from one vertical to the next. One place round it is blank, for rest.
pub fn barrel_step(barrel: &BarrelPlan) -> f64 {
    TAU / barrel.places() as f64
}

pub fn barrel_radius(barrel: &BarrelPlan) -> f64 {
    (0.62 / barrel_step(barrel)).max(1.7)
}

/// The wheel at the foot of a barrel.
pub fn foot_wheel(barrel: &BarrelPlan) -> Toothing {
    let teeth = (2.0 * (barrel_radius(barrel) + 0.15) / MODULE).min(250.0) as u8;
    Toothing { at: barrel.at, teeth, phase: 0.0 }
}

/// A barrel is only ever turned onward.
pub fn turning(plan: &Plan, index: BarrelId) -> TimedTravel {
    let place = Travel::at(Role::Barrel(index), 0, JointAxis::Turn).during(TickPhase::Middle);
    TimedTravel { is_onward: true, ..place.round_in(plan.barrels[index].places() as f64) }
}

/// The turn of its pinion for each vertical.
pub fn pinion_step(barrel: &BarrelPlan) -> f64 {
    -barrel_step(barrel) * f64::from(foot_wheel(barrel).teeth) / f64::from(MITRE_TEETH)
}

/// The z along which the rods run: clear of every barrel, and as near to them all as can be.
pub fn corridor(plan: &Plan) -> f64 {
    let clearance = |barrel: &BarrelPlan| barrel_radius(barrel) + 1.6;
    let sides = plan.barrels.iter().flat_map(|barrel| [-1.0, 1.0].map(|side| barrel.at.y + side * clearance(barrel)));
    let clear = sides.filter(|z| plan.barrels.iter().all(|barrel| (z - barrel.at.y).abs() > clearance(barrel) - 1e-6));
    let spread = |z: &f64| plan.barrels.iter().map(|barrel| (z - barrel.at.y).powi(2)).sum::<f64>();
    clear.min_by(|a, b| spread(a).total_cmp(&spread(b))).expect("there is room behind the hindmost barrel")
}

/// The x of a barrel's levers.
pub fn lever_line(barrel: &BarrelPlan) -> f64 {
    barrel.at.x + barrel_radius(barrel) + STUD + NOSE
}

/// What the bank must know of a stud lever.
pub struct LeverTip {
    pub lever: JointId,
    pub order: OrderId,
    pub x: f64,
    /// 1 if it comes to the rods from in front, and −1 from behind.
    pub side: f64,
}

/// What joins a barrel to the selector arms.
pub struct BarrelDrive {
    pub pinion: Port,
    /// The line that says that it shows a vertical.
    pub line: LineId,
}

/// `levels` are those of the lines, and `floor` is what the barrel stands on.
pub fn barrel(
    builder: &mut GeometryBuilder,
    index: BarrelId,
    drive: BarrelDrive,
    floor: f64,
    levels: &TiVec<LineId, f64>,
) -> Vec<LeverTip> {
    let (plan, role) = (builder.plan, Role::Barrel(index));
    let barrel = &plan.barrels[index];
    builder.model.unit = Subassembly::Bank;
    let (radius, wheel, at) = (barrel_radius(barrel), foot_wheel(barrel), raised(barrel.at, floor));
    let heights: TiVec<StudRowId, f64> =
        barrel.rows.iter().map(|row| levels[LineId::from(row.order)] - floor).collect();
    let orders = levels.iter().take(plan.linkage.orders.len()).map(|level| level - floor);
    let bottom = levels.iter().fold(f64::MAX, |low, level| low.min(level - floor)) - ROW / 2.0;
    let top = orders.fold(bottom + ROW / 2.0, f64::max) + ROW / 2.0;
    let teeth =
        |ring: Toothing, bore| Form::Gear { teeth: ring.teeth, phase: ring.phase, arc: None, bore, y: [1.9, 2.3] };
    let mut pieces: Vec<Piece> = match barrel.cams {
        true => {
            heights.iter().map(|y| Form::round(DVec2::ZERO, radius, [y - 0.11, y + 0.11]).of(Metal::Steel)).collect()
        }
        false => vec![Form::Drilled { radius, holes: barrel.places(), y: [bottom, top] }.of(Metal::Brass)],
    };
    pieces.extend([
        Form::post(DVec2::ZERO, 0.3, [0.0, top + 1.7]).of(Metal::Steel),
        teeth(wheel, 0.3).of(Metal::Bronze),
        Form::round(DVec2::ZERO, radius + 0.06, [bottom - 0.4, bottom]).of(Metal::Bronze),
        Form::round(DVec2::ZERO, radius + 0.12, [top, top + 0.3]).of(Metal::Bronze),
    ]);
    pieces.extend(studs(barrel, &heights).map(|stud| stud.called(Feature::BarrelStud)));
    let (turning, pressing) = (turning(plan, index), Travel::at(role, 0, JointAxis::Slide).during(TickPhase::Outer));
    let body = builder.model.add(role, at, pieces).jointed([turning.by(JointAxis::Turn, barrel_step(barrel))]);
    let body = body.moved(JointAxis::Slide, PRESS, &pressing);
    let port = builder.rod(body, Gauge::Stout, at + dvec3(0.2, top + 0.75, 0.0), &[DVec3::X * (radius + 2.0)]);
    builder.cam_job(drive.line, Beat::Order, &[Beat::Withdraw], port);

    // The barrel slides out of gear with it to press the levers, and back into gear to be turned.
    let pinion =
        wheel.mate(barrel.at - DVec2::X * (pitch_radius(wheel.teeth) + pitch_radius(MITRE_TEETH)), MITRE_TEETH);
    let pieces =
        vec![teeth(pinion, 0.16).of(Metal::Steel), Form::round(DVec2::ZERO, 0.24, [1.7, 2.5]).of(Metal::Brass)];
    let turner = builder.model.add(Role::BarrelPinion(index), raised(pinion.at, floor), pieces);
    let turner = turner.jointed([turning.by(JointAxis::Turn, pinion_step(barrel))]).joint_id(JointAxis::Turn);
    builder.model.push(turner, Fit::Meshed, body.free_to(JointAxis::Turn));
    let port =
        builder.spindle(turner, Gauge::Stout, raised(pinion.at, floor + 1.8), &[DVec3::Y * -0.8, DVec3::X * -1.2]);
    builder.join(drive.pinion, port);

    let (x, reach) = (lever_line(barrel), corridor(plan) - barrel.at.y);
    let tail = -reach.signum() * (reach.abs() * PRESS / (STROKE - PRESS)).min(LONGEST_TAIL);
    stand(builder, index, at, DVec2::new(x - at.x, tail), top);
    let length = reach - tail - 0.2 * reach.signum();
    let lever = vec![
        Form::arm(DVec2::ZERO, (0.0, length), [0.3, 0.16], [-0.07, 0.07]).of(Metal::Steel),
        // A lever that would be pressed too far has a shorter nose, and so waits for its stud.
        Form::arm((0.0, -tail), (0.08 - NOSE + PRESS - STROKE * -tail / length, -tail), [0.3, 0.16], [-0.09, 0.09])
            .of(Metal::Steel),
        Form::round(DVec2::ZERO, 0.24, [-0.13, 0.13]).of(Metal::Brass),
    ];
    let tip = |(row, y): (StudRowId, &f64)| {
        let role = Role::StudLever { barrel: index, row };
        let lever = builder.model.add(role, dvec3(x, floor + y, barrel.at.y + tail), lever.clone());
        let lever = lever.moved(JointAxis::Turn, -STROKE / length, &Travel::of(role).during(TickPhase::Outer));
        if let Some(vertical) = barrel.verticals.iter().position(|vertical| vertical.studs.contains(&row)) {
            let push = builder.model.push(body, Fit::Bearing, lever).needs([body.free_to(JointAxis::Turn)]);
            push.when(Role::Barrel(index), 0, JointAxis::Turn, vertical as f64 + 1.0);
        }
        LeverTip { lever, order: barrel.rows[row].order, x, side: -reach.signum() }
    };
    heights.iter_enumerated().map(tip).collect()
}

fn studs<'a>(barrel: &'a BarrelPlan, heights: &'a TiVec<StudRowId, f64>) -> impl Iterator<Item = Piece> + 'a {
    let (radius, step) = (barrel_radius(barrel), barrel_step(barrel));
    let verticals = barrel.verticals.iter().zip(1..);
    let each = verticals.flat_map(|(vertical, place)| vertical.studs.iter().map(move |&row| (f64::from(-place), row)));
    each.map(move |(place, row)| {
        let (round, y) = (|side: f64, out: f64| polar((place + side) * step, radius + out), heights[row]);
        if barrel.cams {
            let lobe = [round(-0.45, -0.02), round(0.45, -0.02), round(-0.1, STUD), round(0.1, STUD)];
            Form::outline(lobe, [y - 0.1, y + 0.1]).of(Metal::DarkSteel)
        } else {
            Form::rod(raised(round(0.0, -0.05), y), raised(round(0.0, STUD), y), 0.13).of(Metal::DarkSteel)
        }
    })
}

/// Slotted bearings for the barrel's arbor, the post of its levers, and its name.
fn stand(builder: &mut GeometryBuilder, index: BarrelId, at: DVec3, post: DVec2, top: f64) {
    let barrel = &builder.plan.barrels[index];
    let front = barrel_radius(barrel) + 0.5;
    let frame = vec![
        Form::block([-0.8, 1.0], [0.0, 0.4], [-0.8, 0.8]).of(Metal::CastIron),
        Form::round(post, 0.14, [0.0, top + 1.6]).of(Metal::Steel),
        Form::round(post, 0.5, [0.0, 0.4]).of(Metal::CastIron),
        Form::arm((0.12, 0.0), post, [1.3, 0.6], [top + 1.2, top + 1.55]).of(Metal::CastIron),
        Form::block([-1.9, 1.9], [0.0, 0.9], [front, front + 0.1]).of(Metal::Brass),
    ];
    let name = Label {
        text: barrel.name.chars().take(14).collect(),
        at: dvec3(-1.8, 0.46, front + 0.105),
        height: 0.49,
        metal: Metal::Brass,
    };
    builder.model.add(Role::BarrelStand(index), at, frame).pierced().labels.push(name);
}
