//! The rods of the bank, the gatherers that join several to one, and the standards that they slide in.
//!
//! ```text
//!   ────▪┃─────      a lug on any of these rods pushes the gatherer,
//!   ────▪┃─────
//!        ┃▪──────    and that pushes its own rod
//! ```

use glam::{DVec3, dvec3};

use super::outline::{Bank, GATHERERS_APART, STATIONS_APART};
use super::stations;
use crate::geometry::bank_work::{LineId, LineSource};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::barrels::{LeverTip, lever_line};
use crate::geometry::control::leads::ROD_INSET;
use crate::geometry::control::stud_levers::STROKE;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::{Fit, Hold};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::{JointId, Pose};
use crate::index::TiVec;
use crate::plan::{JointAxis, Member, OrderId, Role};

const HALF_ROD: f64 = 0.1;
/// The length of the one rod that is stretched to make them all.
const STOCK: f64 = 10.0;
/// How far a rod runs on beyond its first lug, and its last.
const SPARE: [f64; 2] = [1.5, 1.4];
/// Half the height of a lug, and its length.
const HALF_LUG: f64 = 0.13;
const LUG: f64 = 0.12;
/// From a stud lever's line to the lug that it pushes, and how far that stands out.
const BEHIND_LEVER: f64 = 0.085;
const TO_LEVER: f64 = 0.42;
const TO_ROD: f64 = 0.6;
/// Half a gatherer's width, and from the rods to its two faces.
const HALF_GATHERER: f64 = 0.09;
const GATHERER: [f64; 2] = [0.25, 0.55];
/// The most between two standards.
const STANDARDS_APART: f64 = 12.0;

pub fn build(builder: &mut GeometryBuilder, bank: &Bank, tips: &[LeverTip]) {
    builder.model.unit = Subassembly::Bank;
    let rods: TiVec<LineId, JointId> = builder.bank.lines.keys().map(|line| rod(builder, bank, line, tips)).collect();
    for (&line, &x) in &bank.gatherers {
        gatherer(builder, bank, &rods, line, x);
    }
    stations::build(builder, bank, &rods);
    standards(builder, bank);
}

/// The x of the two ends of a line's rod.
fn rod_ends(builder: &GeometryBuilder, bank: &Bank, index: LineId, tips: &[&LeverTip]) -> [f64; 2] {
    let lines = &builder.bank.lines;
    let gatherers =
        bank.gatherers.iter().filter(|(line, _)| **line == index || lines[**line].source.gathered().contains(&index));
    let mut lugs = bank.stations_of(&builder.bank.jobs, |job| job.line == index);
    lugs.extend(gatherers.map(|(_, &x)| x));
    lugs.extend(tips.iter().map(|tip| tip.x));
    let left = match lines[index].source {
        _ if lines[index].outlet.is_some() => builder.plan.barrels.iter().map(lever_line).fold(f64::MAX, f64::min),
        LineSource::Run(_) => bank.ends[0],
        _ => lugs.iter().copied().fold(f64::MAX, f64::min),
    };
    [left - SPARE[0], lugs.into_iter().fold(left, f64::max) + SPARE[1]]
}

fn rod(builder: &mut GeometryBuilder, bank: &Bank, index: LineId, tips: &[LeverTip]) -> JointId {
    /// From the rod's end to where the run takes hold of its coupling.
    const COUPLING_GRIP: f64 = 1.5 * LUG;
    let line = builder.bank.lines[index].clone();
    let tips: Vec<&LeverTip> = tips.iter().filter(|tip| LineId::from(tip.order) == index).collect();
    let [left, right] = rod_ends(builder, bank, index, &tips);
    let (movement, member) = match line.source {
        LineSource::Studs(order) => (Travel::of(Role::Rod(order)).during(line.movement.tick_phase), None),
        _ => (line.movement.clone(), Some(Member::Rod)),
    };
    let stock = Form::block([0.0, STOCK], [-HALF_ROD, HALF_ROD], [-HALF_ROD, HALF_ROD]).of(Metal::Steel);
    let rod = builder.model.add(line.part.0, bank.at(left, index), vec![stock]).for_cage(line.part.1);
    rod.scale.x = (right - left) / STOCK;
    rod.member = member;
    let rod = rod.moved(JointAxis::Slide, STROKE, &movement);
    for tip in tips {
        let lug = fixed_lug(builder, rod, bank.at(tip.x + BEHIND_LEVER, index), TO_LEVER * tip.side);
        builder.model.push(tip.lever, Fit::Bearing, lug);
    }
    let end = bank.at(left + ROD_INSET, index);
    if let LineSource::Run(port) = line.source {
        // Its rod comes to a lug, before the standards.
        let lug = fixed_lug(builder, rod, end, TO_ROD + HALF_LUG);
        let own = builder.rod(lug, Gauge::Stout, end + dvec3(LUG / 2.0, 0.0, TO_ROD), &[-DVec3::X]);
        builder.join(port, own);
    }
    if let Some(port) = line.outlet {
        let coupling = Form::block([-2.0 * LUG, 0.0], [-HALF_LUG, HALF_LUG], [-HALF_LUG, HALF_LUG]).of(Metal::Brass);
        let coupling = stations::slipped(builder, rod, index, end, vec![coupling]);
        let own = builder.rod(coupling, Gauge::Stout, end - DVec3::X * COUPLING_GRIP, &[-DVec3::X]);
        builder.join(own, port).part = (Role::Catch(OrderId(index.0)), 0);
    }
    rod
}

/// It begins at `at`, and stands out from its rod by `reach`.
fn fixed_lug(builder: &mut GeometryBuilder, rod: JointId, at: DVec3, reach: f64) -> JointId {
    let lug = Form::block([0.0, LUG], [-HALF_LUG, HALF_LUG], [0.0, reach]).of(Metal::Brass);
    let role = builder.model.bodies[rod.body].role;
    let lug = builder.model.add(role, at, vec![lug]).called(Member::Nose).on(rod.body);
    lug.moving([Pose::slid(STROKE)]).joint_id(JointAxis::Slide)
}

/// An upright bar that any of its rods can push; or that a spring pushes, once all of them have let it go.
fn gatherer(builder: &mut GeometryBuilder, bank: &Bank, rods: &TiVec<LineId, JointId>, index: LineId, x: f64) {
    const SPRING_LENGTH: f64 = 0.25;
    let line = builder.bank.lines[index].clone();
    let sources = line.source.gathered();
    let own = bank.heights.lines[index];
    let levels = || sources.iter().map(|&line| bank.heights.lines[line]).chain([own]);
    let shelves = || bank.heights.shelves.iter().copied();
    let below = shelves().rfind(|&shelf| levels().all(|level| shelf < level)).expect("the lowest is under them all");
    let above = shelves().find(|&shelf| levels().all(|level| shelf > level)).expect("the highest is over them all");
    let y = [below - own - HALF_LUG, above - own + HALF_LUG];
    let mut pieces = vec![Form::block([-HALF_GATHERER, HALF_GATHERER], y, GATHERER).of(Metal::Bronze)];
    let is_held = matches!(line.source, LineSource::All(_));
    if is_held {
        let seat = dvec3(-HALF_GATHERER, 0.0, GATHERER[0].midpoint(GATHERER[1]));
        pieces.extend(Form::coil(seat, seat - DVec3::X * SPRING_LENGTH, HALF_GATHERER));
    }
    let bar = builder.model.add(line.part.0, bank.at(x, index), pieces).called(Member::Gatherer);
    let bar = bar.moved(JointAxis::Slide, STROKE, &line.movement);

    let side = if is_held { HALF_GATHERER } else { -HALF_GATHERER - LUG };
    let tab = |&source: &LineId| {
        let tab = Form::block([0.0, LUG], [-HALF_LUG, HALF_LUG], [0.0, GATHERER[1]]).of(Metal::Brass);
        stations::slipped(builder, rods[source], source, bank.at(x + side, source), vec![tab])
    };
    let tabs: Vec<JointId> = sources.iter().map(tab).collect();
    if is_held {
        let holds = tabs[1..].iter().map(|&holder| Hold { holder, holding: 0.0, freeing: 1.0 });
        builder.model.push(tabs[0], Fit::Bearing, bar).through([1.0, 0.0], [1.0, 0.0]).held_by(holds);
    } else {
        for tab in tabs {
            builder.model.push(tab, Fit::Bearing, bar);
        }
    }
    let lug = fixed_lug(builder, rods[index], bank.at(x + HALF_GATHERER, index), GATHERER[1]);
    builder.model.push(bar, Fit::Bearing, lug);
}

/// Slotted uprights behind the rods, and slotted rails before the gatherers.
fn standards(builder: &mut GeometryBuilder, bank: &Bank) {
    const HALF: f64 = 0.2;
    const DEPTH: f64 = 0.7;
    const FOOT: f64 = 0.9;
    /// From a barrel's levers to the standard beside them.
    const PAST_LEVERS: f64 = 1.0;
    /// How far the rods lie within their slots.
    const SLOT_DEPTH: f64 = 0.02;
    /// So that rounding cannot lose the standard at the very end.
    const TOLERANCE: f64 = 0.1;
    let [start, middle, end] = bank.ends;
    let mut places: Vec<f64> = builder.plan.barrels.iter().map(|barrel| lever_line(barrel) + PAST_LEVERS).collect();
    places.extend([start - GATHERERS_APART, middle]);
    places.sort_by(f64::total_cmp);
    let mut all = Vec::new();
    for ends in places.windows(2) {
        let bays = ((ends[1] - ends[0]) / STANDARDS_APART).ceil();
        all.extend((0..bays as u32).map(|bay| ends[0] + (ends[1] - ends[0]) * f64::from(bay) / bays));
    }
    // Every gathered line's rod passes one, however short it is.
    all.extend((1..bank.gatherers.len()).step_by(3).map(|gatherer| start + GATHERERS_APART * gatherer as f64));
    all.extend((0..).map(|station| middle + STATIONS_APART * f64::from(station)).take_while(|&x| x < end + TOLERANCE));
    let height = bank.heights.span()[1] - bank.heights.floor + HALF;
    let pieces = vec![
        Form::block([-HALF, HALF], [0.0, height], [-DEPTH, SLOT_DEPTH - HALF_ROD]).of(Metal::CastIron).pierced(),
        Form::block([-HALF, HALF], [0.0, FOOT], [-DEPTH - FOOT / 2.0, FOOT / 2.0]).of(Metal::CastIron),
    ];
    let shape = builder.model.shapes.intern(pieces);
    for x in all {
        builder.model.add_shaped(Role::Stand, dvec3(x, bank.heights.floor, bank.z), shape);
    }
    for &y in &bank.heights.shelves {
        let rail =
            Form::block([start - GATHERERS_APART, middle], [-HALF_ROD, HALF_ROD], [-HALF_ROD, GATHERER[1] + HALF]);
        builder.model.add(Role::Stand, dvec3(0.0, y, bank.z), vec![rail.of(Metal::CastIron).pierced()]);
    }
}
