//! A run: rods or spindles at right angles, from a port on one body to a port on another.
//!
//! At each corner a bell crank stands inside the angle, with one arm square to each rod, so that
//! both go the same way along the run. Set beyond the corner, it reverses them. Mitre wheels do the same.

use glam::{DVec3, dvec3};

use super::room::{Claim, PortId};
use crate::geometry::heights::{HARNESS_TOP, OVER_HARNESS, SOFFIT};
use crate::geometry::rigid::push::Hold;
use crate::geometry::{JointId, Model, TimedTravel};
use crate::plan::{JointAxis, Role};

/// A bell crank's arm, for each inch that its rod travels.
const ARM: f64 = 1.12;
const BRACKET_ROOM: f64 = 0.14;
pub const SPINDLE_ROOM: f64 = 0.37;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Gauge {
    /// For what only tells: needles, feelers and figures.
    Light,
    /// For what a cam drives.
    Stout,
}

impl Gauge {
    /// From the pin on one rod's end to the line of another rod that passes it.
    fn end_room(self) -> f64 {
        [0.24, 0.29][self as usize]
    }

    /// The shortest arm of a bell crank.
    pub const fn least_arm(self) -> f64 {
        [0.32, 0.3][self as usize]
    }

    pub const fn radius(self) -> f64 {
        [0.07, 0.1][self as usize]
    }

    /// The pitch radius of a mitre wheel.
    pub const fn mitre(self) -> f64 {
        [0.13, 0.26][self as usize]
    }

    /// Half the thickness of a bell crank, over its pins.
    pub fn cheek(self) -> f64 {
        [0.115, 0.14][self as usize]
    }

    /// From a pin to the end of the clevis on it.
    pub fn neck(self) -> f64 {
        1.5 * self.cheek()
    }

    /// The distance between the levels and lanes that its runs keep to.
    pub fn pitch(self) -> f64 {
        [0.45, 0.36][self as usize]
    }
}

/// Where a run meets a body.
#[derive(Clone, Debug)]
pub struct Port {
    pub joint_id: JointId,
    /// From the body outward. The last leg is square to the floor, and the router may lengthen it.
    pub lead: Vec<DVec3>,
    pub gauge: Gauge,
    /// Whether it takes a spindle, and not a rod.
    pub is_turned: bool,
    /// Outward along the first leg, or clockwise about it, for each stroke or tooth.
    pub rate: f64,
    /// Whether its device has pivots for the bell cranks of its lead.
    pub has_pivots: bool,
    /// It is given one when room is kept for it.
    pub id: PortId,
}

impl Port {
    fn new(model: &Model, joint_id: JointId, lead: Vec<DVec3>, gauge: Gauge, is_turned: bool) -> Self {
        let body = &model.bodies[joint_id.body];
        let rate = model.bodies.joint(joint_id).rate;
        let own = match joint_id.joint_axis {
            JointAxis::Turn if !is_turned => (body.attitude.inverse() * (lead[0] - body.at)).cross(DVec3::Y),
            JointAxis::Turn | JointAxis::Lift => DVec3::Y,
            JointAxis::Slide => DVec3::X,
            JointAxis::Draw => DVec3::Z,
        };
        let rate = rate * (body.attitude * own).dot((lead[1] - lead[0]).normalize());
        Self { joint_id, lead, gauge, is_turned, rate, has_pivots: false, id: PortId::default() }
    }

    /// For a rod that leaves `at` along each of `legs` in turn.
    pub fn rod(model: &Model, joint_id: JointId, gauge: Gauge, at: DVec3, legs: &[DVec3]) -> Self {
        Self::new(model, joint_id, walk(at, legs), gauge, false)
    }

    pub fn spindle(model: &Model, joint_id: JointId, gauge: Gauge, at: DVec3, legs: &[DVec3]) -> Self {
        Self::new(model, joint_id, walk(at, legs), gauge, true)
    }

    /// For a rod that works it the other way.
    pub fn reversed(self) -> Self {
        Self { rate: -self.rate, ..self }
    }

    /// Whether a point is within a bell crank's length of one of its lead's corners.
    pub fn is_at_a_corner(&self, point: DVec3) -> bool {
        self.lead[1..self.lead.len() - 1].iter().any(|corner| corner.distance(point) < 1.0)
    }

    pub fn end(&self) -> DVec3 {
        self.lead[self.lead.len() - 1]
    }

    pub fn heading(&self) -> DVec3 {
        (self.end() - self.lead[self.lead.len() - 2]).normalize().round()
    }
}

/// The room that a lead takes, for a rod with so much travel or else for a spindle.
pub fn lead_claims(lead: &[DVec3], gauge: Gauge, travel: Option<f64>) -> Vec<Claim> {
    let corner = Bend { arms: [travel.map_or(gauge.mitre(), |travel| arm_for(travel, gauge)); 2], reverses: false };
    let bends = lead.windows(3).map(|at| corner.claim([at[0], at[1], at[2]], gauge, travel.is_none()));
    // A bell crank under the bed hangs from it by a bracket at its side.
    let hanging = lead.windows(3).filter(|at| travel.is_some() && (HARNESS_TOP..SOFFIT).contains(&at[1].y));
    let brackets = hanging.map(|at| {
        let [inward, outward, across] = Bend::axes([at[0], at[1], at[2]]);
        let seat = at[1] + (outward - inward) * corner.arms[0] + across * (gauge.cheek() + BRACKET_ROOM);
        Claim::bar(seat - DVec3::Y * BRACKET_ROOM, seat.with_y(SOFFIT), BRACKET_ROOM)
    });
    // What goes down to the harness needs the room to turn a corner among its neighbours.
    let turning = if travel.is_none() && gauge == Gauge::Stout { SPINDLE_ROOM } else { gauge.cheek() + 0.002 };
    let goes_down = |ends: &[DVec3]| ends[0].y > SOFFIT - 5.0 && (ends[1].y - OVER_HARNESS).abs() < 1.5;
    let radius = |ends: &[DVec3]| if goes_down(ends) { turning } else { gauge.radius() };
    lead.windows(2).map(|ends| Claim::bar(ends[0], ends[1], radius(ends))).chain(bends).chain(brackets).collect()
}

pub fn walk(from: DVec3, legs: &[DVec3]) -> Vec<DVec3> {
    let onward = legs.iter().scan(from, |at, leg| {
        *at += *leg;
        Some(*at)
    });
    [from].into_iter().chain(onward).collect()
}

/// To a hundredth of an inch, so that there are few shapes of crank.
fn arm_for(travel: f64, gauge: Gauge) -> f64 {
    ((ARM * travel.abs()).max(gauge.least_arm()) * 100.0).round() / 100.0
}

#[derive(Clone, Copy, Debug)]
pub struct Bend {
    /// Those that take the rod coming in and the rod going out; or the radii of the two wheels.
    pub arms: [f64; 2],
    pub reverses: bool,
}

impl Bend {
    /// The directions in, out, and across both.
    pub fn axes([before, at, after]: [DVec3; 3]) -> [DVec3; 3] {
        let inward = (at - before).normalize();
        let outward = (after - at).normalize();
        [inward, outward, inward.cross(outward)]
    }

    /// How far past the corner the leg coming in ends. It is negative if it stops short.
    pub fn overshoot(self) -> f64 {
        if self.reverses { self.arms[1] } else { -self.arms[1] }
    }

    pub fn claim(self, points: [DVec3; 3], gauge: Gauge, is_turned: bool) -> Claim {
        let cheek = gauge.cheek();
        let [one, two] = self.arms;
        let limits = if is_turned {
            (-dvec3(1.5, 1.2, 1.2) * one, dvec3(1.2, 1.5, 1.2) * one)
        } else {
            (-dvec3(two + 0.46 * one + cheek, cheek, cheek), dvec3(cheek, one + 0.46 * two + cheek, cheek))
        };
        let [inward, outward, across] = Self::axes(points);
        Claim::framed(points[1], [if self.reverses { -inward } else { inward }, outward, across], limits)
    }
}

#[derive(Clone, Debug)]
pub struct Run {
    /// The part that it serves, and which of that kind.
    pub part: (Role, usize),
    pub movement: TimedTravel,
    /// From the pusher to the pushed.
    pub ports: [Port; 2],
    /// Others that must touch what it pushes.
    pub with: Vec<JointId>,
    pub holds: Vec<Hold>,
    /// Whether what it pushes can be moved by another, and so drag it along.
    pub is_dragged: bool,
    /// How far what it pushes travels, for each stroke or tooth of its own.
    pub onto: f64,
    /// The shortest that an arm of its bell cranks may be, where there is room for long ones.
    pub least_arm: f64,
}

impl Run {
    pub fn new(part: (Role, usize), movement: TimedTravel, ports: [Port; 2]) -> Self {
        Self {
            part,
            movement,
            ports,
            with: Vec::new(),
            holds: Vec::new(),
            is_dragged: false,
            onto: 1.0,
            least_arm: 0.0,
        }
    }

    pub fn gauge(&self) -> Gauge {
        self.ports[0].gauge.min(self.ports[1].gauge)
    }

    pub fn is_turned(&self) -> bool {
        self.ports[0].is_turned
    }

    /// The one corner, on a path of so many points, at which the stroke changes its length or its sense.
    /// The shorter stroke goes most of the way, since its cranks are the smaller.
    fn changing(&self, points: usize) -> usize {
        let [from, to] = &self.ports;
        if from.rate.abs() > to.rate.abs() { from.lead.len() - 1 } else { points - to.lead.len() }
    }

    /// How far the leg that begins at a point moves along the run, for each stroke or tooth.
    pub fn rate(&self, point: usize, points: usize) -> f64 {
        if point < self.changing(points) { self.ports[0].rate } else { -self.ports[1].rate }
    }

    /// A corner in the lead of one of its ports, where the stroke never changes.
    pub fn lead_corner(&self, end: usize) -> Bend {
        let gauge = self.gauge();
        let arm =
            if self.is_turned() { gauge.mitre() } else { arm_for(self.ports[end].rate * self.movement.most, gauge) };
        Bend { arms: [arm; 2], reverses: false }
    }

    pub fn corner(&self, point: usize, points: usize) -> Bend {
        let rates = [self.rate(point - 1, points), self.rate(point, points)];
        let arms = if self.is_turned() {
            [self.gauge().mitre(); 2]
        } else {
            let least = rates[0].abs().min(rates[1].abs());
            // The longer stroke must not bring one rod's end against the other rod.
            let clear = rates[0].abs().max(rates[1].abs()) * self.movement.most / 2.0 + self.gauge().end_room();
            let shorter = arm_for(least * self.movement.most, self.gauge())
                .max(if (rates[0] - rates[1]).abs() < 1e-9 { 0.0 } else { clear });
            let shorter = shorter.max(self.least_arm);
            rates.map(|rate| (shorter * rate.abs() / least * 100.0).round() / 100.0)
        };
        Bend { arms, reverses: rates[0] * rates[1] < 0.0 }
    }
}
