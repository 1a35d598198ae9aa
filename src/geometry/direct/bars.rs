//! The long bars under the columns. Each lies on a rail at its cam's level, and has a stud and a bell crank for each
//! rod that it works.
//!
//! ```text
//!        │ rod          │
//!     ╭──○           ╭──○
//!     ◎ bell crank   ◎
//!   ──○──────────────○────────────────[ ]   bar, with the slot for its follower
//!   ═════════════════════════════════       rail
//! ```

use glam::{DVec3, dvec3};

use super::cam_stack::{BarDrive, SLOT_APART, slot};
use super::sequence::{Lifts, Sequence, gives, orders_of};
use super::site::{DriveSite, HALF_BAR};
use crate::geometry::bank_work::{CamJob, LineId, LineSource};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::kit::fittings::screw_head;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Fit;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::room::{Claim, ClaimId, ClaimOwner};
use crate::geometry::routing::run::{Bend, Gauge, Port, Run};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, TimedTravel};
use crate::plan::{JointAxis, Member, OrderId, Role};

/// Half a bar's width, and the depth of its rail.
const HALF_WIDTH: f64 = 0.2;
const BEYOND_THE_STUDS: f64 = 0.3;
const RAIL: f64 = 0.42;
/// The step between the lanes that are tried, and the furthest that one is from the cams' post.
const LANE_STEP: f64 = 0.15;
const FURTHEST_LANE: f64 = 5.6;
/// The room kept beside and over a bar.
const CLEARANCE: f64 = 0.12;

/// A rod that comes down to a bar.
#[derive(Clone)]
pub struct Riser {
    pub part: (Role, usize),
    pub port: Port,
    /// The orders that it serves, if it serves only them.
    pub orders: Vec<OrderId>,
}

/// A bar that is still to be built.
pub struct BarWanted {
    pub lifts: Lifts,
    pub risers: Vec<Riser>,
}

impl BarWanted {
    /// How much further its rods go than it does. A cam has little room for a pulse, so that is cut low.
    fn leverage(&self) -> f64 {
        const HIGHEST_PULSE: f64 = 0.15;
        let stroke = self.risers[0].port.rate.abs() * self.lifts.most();
        if self.lifts.tick_phase.is_fleeting() { (stroke / HIGHEST_PULSE).max(1.0) } else { 1.0 }
    }
}

/// One bar for each set of jobs that move alike.
pub fn wanted(builder: &mut GeometryBuilder, sequence: &Sequence) -> Vec<BarWanted> {
    /// Strokes are alike if they are the same in these parts of an inch.
    const PARTS: f64 = 1000.0;
    let plan = builder.plan;
    let mut each: Vec<(Lifts, Riser)> = Vec::new();
    let mut work: Vec<CamJob> = std::mem::take(&mut builder.bank.jobs);
    // The spiral arms are sunk for the whole of a cycle that subtracts.
    for line in plan.linkage.orders.keys().map(LineId::from) {
        if let Some(port) = builder.bank.lines[line].outlet.take() {
            builder.cam_job(line, Beat::Order, &[Beat::Withdraw], port);
        }
    }
    work.append(&mut builder.bank.jobs);
    for job in work {
        let orders = orders_of(&builder.bank, job.line);
        let is_wanted = |vertical: usize| orders.iter().any(|&order| gives(plan, vertical, order));
        let mut lifts = sequence.lifts(plan, is_wanted, job.beat, job.back);
        for height in &mut lifts.heights {
            *height *= job.reach.unwrap_or(1.0);
        }
        let own = if matches!(builder.bank.lines[job.line].source, LineSource::Studs(_)) { orders } else { Vec::new() };
        // A sector's two heights are given by one rod.
        match each.iter_mut().find(|(_, riser)| riser.port.lead == job.port.lead) {
            Some((known, riser)) => {
                for (height, other) in known.heights.iter_mut().zip(lifts.heights) {
                    *height = height.max(other);
                }
                riser.orders.extend(own);
            }
            None => each.push((lifts, Riser { part: job.part, port: job.port, orders: own })),
        }
    }
    let mut bars: Vec<BarWanted> = Vec::new();
    for (lifts, riser) in each.into_iter().filter(|(lifts, _)| lifts.most() > 0.0) {
        let stroke = |riser: &Riser| (riser.port.rate.abs() * PARTS).round();
        match bars.iter_mut().find(|bar| bar.lifts == lifts && stroke(&bar.risers[0]) == stroke(&riser)) {
            Some(bar) => bar.risers.push(riser),
            None => bars.push(BarWanted { lifts, risers: vec![riser] }),
        }
    }
    bars
}

/// Keeps the way down from each riser of a bar, until the bar is built.
pub fn keep_ways_down(builder: &mut GeometryBuilder, bar: &BarWanted, level: f64) -> Vec<ClaimId> {
    /// The room kept under the bar's level, and round the rod.
    const BELOW_LEVEL: f64 = 0.3;
    const ROUND_ROD: f64 = 0.06;
    let mut kept = Vec::new();
    for riser in &bar.risers {
        let end = riser.port.end();
        let way = Claim::bar(end, end.with_y(level - BELOW_LEVEL), riser.port.gauge.radius() + ROUND_ROD);
        kept.push(builder.runs.room.claim(way, ClaimOwner::Lead));
    }
    kept
}

/// The arm of a bell crank, long enough that its pin keeps close to its rod's line.
fn arm_for(stroke: f64) -> f64 {
    const FOR_STROKE_SQUARED: f64 = 2.2;
    const SHORTEST: f64 = 0.5;
    (FOR_STROKE_SQUARED * stroke * stroke).max(SHORTEST)
}

/// The room that a bar and its rail take, from `left` to the cams.
pub fn lane_claim(site: &DriveSite, left: f64, level: f64, lane: f64) -> Claim {
    /// The room stops short of the rail's underside, which may touch something, and of the right end frame.
    const ABOVE_UNDERSIDE: f64 = 0.02;
    const SHORT_OF_FRAME: f64 = 1.5;
    let half = HALF_WIDTH + CLEARANCE;
    let low = dvec3(left.min(site.ends[0]), level - HALF_BAR - RAIL + ABOVE_UNDERSIDE, lane - half);
    Claim::boxed((low, dvec3(site.ends[1] - SHORT_OF_FRAME, level + HALF_BAR + CLEARANCE, lane + half)))
}

pub fn build(
    builder: &mut GeometryBuilder,
    site: &DriveSite,
    sequence: &Sequence,
    wanted: BarWanted,
    level: f64,
) -> Option<BarDrive> {
    let most = wanted.lifts.most();
    let rate = -wanted.risers[0].port.rate.abs() / wanted.leverage();
    let movement = sequence.movement(&wanted.lifts);
    let middle = wanted.risers.iter().map(|riser| riser.port.end().z).sum::<f64>() / wanted.risers.len() as f64;
    let steps = (2.0 * FURTHEST_LANE / LANE_STEP) as i32;
    let mut lanes: Vec<f64> =
        (0..=steps).map(|step| site.post.y - FURTHEST_LANE + LANE_STEP * f64::from(step)).collect();
    lanes.sort_by(|a, b| (a - middle).abs().total_cmp(&(b - middle).abs()));
    let found = lanes.into_iter().find_map(|lane| {
        builder.runs.room.survey(&builder.model);
        let studs = wanted.risers.iter().map(|riser| stud_place(builder, riser, [level, lane], &wanted));
        let studs = studs.collect::<Option<Vec<DVec3>>>()?;
        let left = studs.iter().map(|stud| stud.x).fold(f64::MAX, f64::min) - BEYOND_THE_STUDS;
        let is_end = |owner| matches!(owner, ClaimOwner::Body(body) if builder.model.bodies[body].unit == Subassembly::Frame && builder.model.bodies[body].role != Role::Stand);
        let room = lane_claim(site, left + rate * most, level, lane);
        builder.runs.room.obstacle(&room, is_end).is_none().then_some((lane, left, studs))
    });
    let Some((lane, left, studs)) = found else {
        builder.leave_out(wanted.risers[0].part.0, "there is no room in the underframe for its bar");
        return None;
    };

    let bar =
        add_bar(builder, site, dvec3(left, level, lane), Role::Cam(wanted.lifts.cams[0]), Member::Bar, rate, &movement);
    for (riser, stud) in wanted.risers.into_iter().zip(studs) {
        add_riser(builder, bar, riser, stud);
    }
    Some(BarDrive { bar, lifts: wanted.lifts })
}

/// Where a riser's stud ends, on one side of it or the other, if there is room for the stud and the bell crank.
fn stud_place(builder: &GeometryBuilder, riser: &Riser, [level, lane]: [f64; 2], bar: &BarWanted) -> Option<DVec3> {
    /// The bracket stands beside the bell crank, and the bar beyond that.
    const LEAST_ASIDE: f64 = 0.72;
    /// Between the stud and the bell crank.
    const LEAST_ROD: f64 = 0.6;
    /// From the middle of a stud to the edge of its room: along the bar, and the other two ways.
    const ROOM_ALONG: f64 = 0.15;
    const ROOM_ACROSS: f64 = 0.12;
    let corner = riser.port.end().with_y(level);
    let stroke = riser.port.rate.abs() * bar.lifts.most() / bar.leverage();
    let arms = [1.0, bar.leverage()].map(|times| times * arm_for(stroke));
    let is_clear = |stud: &DVec3| {
        let mut claims = vec![Claim::bar(*stud, corner, Gauge::Stout.cheek())];
        // The bar moves to the left, so the crank stands beyond the corner or within it as the rod must go.
        let reverses = (corner.x - stud.x) * riser.port.rate < 0.0;
        claims.push(Bend { arms, reverses }.claim([*stud, corner, corner + DVec3::Y], Gauge::Stout, false));
        let low = dvec3(stud.x - stroke - ROOM_ALONG, level - ROOM_ACROSS, stud.z.min(lane) - ROOM_ACROSS);
        claims
            .push(Claim::boxed((low, dvec3(stud.x + ROOM_ALONG, level + ROOM_ACROSS, stud.z.max(lane) + ROOM_ACROSS))));
        let is_own = |owner| owner == ClaimOwner::Port(riser.port.id);
        claims.iter().all(|claim| builder.runs.room.obstacle(claim, is_own).is_none())
    };
    let studs = [1.0, -1.0].map(|side| corner + DVec3::X * side * (LEAST_ROD + arms[1] + stroke / 2.0));
    studs.into_iter().filter(|_| (lane - corner.z).abs() > LEAST_ASIDE).find(is_clear)
}

/// A bar from `start` to its slot by the cams, on a rail that the end frames carry.
pub fn add_bar(
    builder: &mut GeometryBuilder,
    site: &DriveSite,
    start: DVec3,
    role: Role,
    member: Member,
    rate: f64,
    movement: &TimedTravel,
) -> JointId {
    /// From the middle of the slot to the bar's end, which is within a cheek.
    const SHORT_OF_SLOT: f64 = 0.3;
    /// How far the rail stands out on each side of the bar.
    const RAIL_MARGIN: f64 = 0.1;
    /// Half the width of the rung that carries the rail in each end frame.
    const HALF_RUNG: f64 = 0.4;
    const SCREW_RADIUS: f64 = 0.16;
    builder.model.unit = Subassembly::Bank;
    let length = site.post.x - SLOT_APART - start.x;
    let mut pieces = vec![
        Form::block([0.0, length - SHORT_OF_SLOT], [-HALF_BAR, HALF_BAR], [-HALF_WIDTH, HALF_WIDTH]).of(Metal::Steel),
    ];
    pieces.extend(slot().map(|piece| piece.at(DVec3::X * length)));
    let bar = builder.model.add(role, start, pieces).called(member).moved(JointAxis::Slide, rate, movement);

    let span =
        [(start.x + rate.min(0.0) * movement.most).min(site.ends[0]), site.ends[1] + HALF_RUNG].map(|x| x - start.x);
    let under = [-HALF_BAR - RAIL, -HALF_BAR];
    let mut rail = vec![
        Form::block(span, under, [-HALF_WIDTH - RAIL_MARGIN, HALF_WIDTH + RAIL_MARGIN]).of(Metal::CastIron).pierced(),
    ];
    for end in site.ends {
        let x = end - start.x;
        let rung = Form::block([x - HALF_RUNG, x + HALF_RUNG], under, site.sides.map(|z| z - start.z));
        rail.push(rung.of(Metal::CastIron).pierced());
        rail.push(screw_head(SCREW_RADIUS).along(DVec3::Z).at(dvec3(
            x,
            -HALF_BAR - RAIL / 2.0,
            site.sides[1] - start.z,
        )));
    }
    builder.model.add(Role::Stand, start, rail);
    bar
}

/// The stud is what an order's rod was in a bank: the one link between its cam and its axis.
fn add_riser(builder: &mut GeometryBuilder, bar: JointId, riser: Riser, end: DVec3) {
    const HALF_STUD_WIDTH: f64 = 0.13;
    const HALF_STUD_HEIGHT: f64 = 0.11;
    /// How far the stud runs on beyond the middle of its rod.
    const PAST_ROD: f64 = 0.11;
    let lane = builder.model.bodies[bar.body].at.z;
    let joint = builder.model.bodies.joint(bar).clone();
    let fitted = riser.orders.iter().map(|&order| Travel::Fitted(Role::Rod(order)).times(joint.movement.most));
    let travel = match riser.orders.is_empty() {
        true => joint.movement.travel.clone(),
        false => joint.movement.travel.clone().and(Travel::most(fitted)),
    };
    let movement = TimedTravel { travel, ..joint.movement };
    builder.model.unit = Subassembly::Bank;
    let aside = end.z - lane;
    let pieces = vec![
        Form::block(
            [-HALF_STUD_WIDTH, HALF_STUD_WIDTH],
            [-HALF_STUD_HEIGHT, HALF_STUD_HEIGHT],
            [0.0, aside + PAST_ROD * aside.signum()],
        )
        .of(Metal::Bronze),
    ];
    let stud = match riser.orders.first() {
        Some(&order) => builder.model.add(Role::Rod(order), end.with_z(lane), pieces),
        None => builder.model.add(riser.part.0, end.with_z(lane), pieces).called(Member::Pin),
    };
    let stud = stud.moved(JointAxis::Slide, joint.rate, &movement);
    builder.model.push(bar, Fit::Pinned, stud);

    let corner = riser.port.end().with_y(end.y);
    let port = Port::rod(&builder.model, stud, Gauge::Stout, end, &[corner - end]);
    let lead = riser.port.lead.iter().rev().skip(1).copied();
    let path: Vec<DVec3> = [end, corner].into_iter().chain(lead).collect();
    let least_arm = arm_for(joint.rate.abs() * movement.most);
    let run = Run { least_arm, ..Run::new(riser.part, movement, [port, riser.port]) };
    builder.runs.lay(&mut builder.model, &run, &path, None);
}
