//! Finding a simple way for a run. Each port's last leg is lengthened to some level or lane, and up to three
//! legs join the two ends. The cheapest way that is clear wins.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;

use super::room::{Claim, ClaimOwner, FreeSpace, RunId};
use super::run::{Port, Run};
use crate::geometry::heights::{BED, SOFFIT};

/// In inches of rod: what a corner costs, and each inch across the top of the bed, where it would be in sight.
pub const CORNER: f64 = 5.0;
const IN_SIGHT: f64 = 3.0;
/// The orders in which x, y and z can be taken.
const ORDERS: [[usize; 3]; 6] = [[0, 2, 1], [2, 0, 1], [0, 1, 2], [2, 1, 0], [1, 0, 2], [1, 2, 0]];
/// The most ways that are tried in one search.
const PATIENCE: usize = 1500;

pub fn leg_cost(from: DVec3, to: DVec3) -> f64 {
    (to - from).abs().element_sum() * if from.y.min(to.y) > BED { IN_SIGHT } else { 1.0 }
}

/// The corners between two leads.
#[derive(Clone, Copy)]
struct Course {
    points: [DVec3; 4],
    count: usize,
}

pub struct Router<'a> {
    pub room: &'a FreeSpace,
    pub run: &'a Run,
    /// Whether it may take the room of a run that has been routed already.
    pub may_oust: &'a dyn Fn(RunId) -> bool,
}

impl Router<'_> {
    /// Every point of the run, from the pusher to the pushed; or else what was most often in the way.
    /// Either one lead is left short, or both go to one level.
    pub fn route(&self) -> Result<Vec<DVec3>, Option<ClaimOwner>> {
        let [starts, ends] = [0, 1].map(|end| self.stops(end));
        let mut obstacles = Vec::new();
        let pairs = starts.iter().enumerate().flat_map(|start| ends.iter().enumerate().map(move |end| (start, end)));
        let is_level = |start: &DVec3, end: &DVec3| (start.y - end.y).abs() < 1e-6;
        let pairs = pairs.filter(|((i, start), (j, end))| {
            *i < 2
                || *j < 2
                || (i + j < 140 && is_level(start, end) && self.run.ports.iter().all(|port| port.heading().y != 0.0))
        });
        let courses =
            pairs.flat_map(|((_, &start), (_, &end))| ORDERS.map(|order| self.course(start, order, end))).flatten();
        self.best(courses.collect(), &mut obstacles).ok_or_else(|| {
            obstacles.truncate(200);
            obstacles.iter().copied().max_by_key(|one| obstacles.iter().filter(|other| one == *other).count())
        })
    }

    pub fn is_clear(&self, claim: &Claim) -> bool {
        self.room.obstacle(claim, |owner| self.is_own(owner)).is_none()
    }

    /// How far a leg can go from a point, up to `most`.
    pub fn reach(&self, from: DVec3, heading: DVec3, most: f64) -> f64 {
        let mut reach =
            (self.room.limits.0 - from).dot(heading).max((self.room.limits.1 - from).dot(heading)).min(most);
        let ray = |reach: f64| Claim::bar(from, from + heading * reach, self.run.gauge().radius());
        while let Some((claim, _)) = self.room.obstacle(&ray(reach), |owner| self.is_own(owner)).filter(|_| reach > 0.0)
        {
            reach = (claim.bounds.0 - from).dot(heading).min((claim.bounds.1 - from).dot(heading)).min(reach) - 0.05;
        }
        reach
    }

    fn is_own(&self, owner: ClaimOwner) -> bool {
        match owner {
            ClaimOwner::Port(id) => self.run.ports.iter().any(|port| port.id == id),
            ClaimOwner::Run(run) => (self.may_oust)(run),
            _ => false,
        }
    }

    /// Where a port's last leg can end, nearest first.
    fn stops(&self, end: usize) -> Vec<DVec3> {
        let port = &self.run.ports[end];
        let other = self.run.ports[1 - end].end();
        let from = port.end();
        let heading = port.heading();
        let gauge = self.run.gauge();
        let reach = self.reach(from, heading, 45.0);
        let along = from.dot(heading);
        let pitch = gauge.pitch();
        let lattice = (0..).map(|step| ((along / pitch).floor() + 1.0 + f64::from(step)) * pitch - along);
        let level_with_other = Some((other - from).dot(heading)).filter(|by| (0.0..reach).contains(by));
        let lengths = [0.0].into_iter().chain(level_with_other).chain(lattice.take_while(|&by| by < reach));
        lengths.map(|by| from + heading * by).collect()
    }

    /// From `start`, along each axis in turn to `end`.
    fn course(&self, start: DVec3, order: [usize; 3], end: DVec3) -> Option<Course> {
        let mut course = Course { points: [start; 4], count: 0 };
        let mut at = start;
        let mut heading = self.run.ports[0].heading();
        let legs = order.into_iter().map(|axis| DVec3::AXES[axis] * (end - start)[axis]);
        for leg in legs.chain([-self.run.ports[1].heading()]).filter(|leg| leg.length_squared() > 1e-10) {
            match leg.dot(heading) {
                along if along < -1e-9 => return None,
                along if along < 1e-9 => {
                    course.points[course.count] = at;
                    course.count += 1;
                }
                _ => {}
            }
            at += leg;
            heading = leg.normalize();
        }
        let shortest = 2.0 * self.run.gauge().mitre();
        let is_roomy = course.points[..course.count]
            .windows(2)
            .all(|ends| ends[0].distance_squared(ends[1]) > shortest * shortest);
        (course.count > 0 && is_roomy).then_some(course)
    }

    fn cost(&self, course: &Course) -> u32 {
        let points = [self.run.ports[0].end()].into_iter().chain(course.points[..course.count].iter().copied());
        let legs = points.clone().zip(points.skip(1).chain([self.run.ports[1].end()]));
        (100.0 * (legs.map(|(from, to)| leg_cost(from, to)).sum::<f64>() + CORNER * course.count as f64)) as u32
    }

    fn best(&self, courses: Vec<Course>, obstacles: &mut Vec<ClaimOwner>) -> Option<Vec<DVec3>> {
        let mut queue: BinaryHeap<_> =
            courses.iter().enumerate().map(|(index, course)| Reverse((self.cost(course), index))).collect();
        // What stopped one way will most likely stop the next.
        let mut lately: Vec<&Claim> = Vec::new();
        std::iter::from_fn(|| queue.pop()).take(PATIENCE).find_map(|Reverse((_, index))| {
            let path = self.path(&courses[index].points[..courses[index].count]);
            let claims = self.claims(&path)?;
            if claims.iter().any(|claim| lately.iter().any(|other| other.meets(claim))) {
                return None;
            }
            let met = claims.iter().rev().find_map(|claim| self.room.obstacle(claim, |owner| self.is_own(owner)));
            let Some((claim, owner)) = met else { return Some(path) };
            obstacles.push(owner);
            lately.insert(0, claim);
            lately.truncate(12);
            None
        })
    }

    pub fn path(&self, corners: &[DVec3]) -> Vec<DVec3> {
        let [from, to] = self.run.ports.each_ref().map(|port: &Port| &port.lead[..port.lead.len() - 1]);
        from.iter().chain(corners).chain(to.iter().rev()).copied().collect()
    }

    /// No corner is out of bounds, or in the thickness of the bed.
    pub fn is_allowed(&self, corner: &Claim) -> bool {
        let (low, high) = corner.bounds;
        low.cmpgt(self.room.limits.0).all() && high.cmplt(self.room.limits.1).all() && (low.y > BED || high.y < SOFFIT)
    }

    /// The room that a path takes between its leads, unless it is in its own way, out of bounds or along the bed.
    pub fn claims(&self, path: &[DVec3]) -> Option<Vec<Claim>> {
        let run = self.run;
        let [from, to] = &self.run.ports;
        let corners = from.lead.len() - 1..path.len() + 1 - to.lead.len();
        let mut claims = Vec::with_capacity(2 * corners.len() + 1);
        let bar = |from, to| Claim::bar(from, to, run.gauge().radius());
        claims.push(bar(path[corners.start - 1], path[corners.start]));
        for point in corners.clone() {
            let around = [path[point - 1], path[point], path[point + 1]];
            let corner = run.corner(point, path.len()).claim(around, run.gauge(), run.is_turned());
            let leg = bar(path[point], path[point + 1]);
            let earlier = &claims[..claims.len() - 1];
            let is_crossed =
                earlier.iter().any(|other| other.meets(&corner)) || earlier.iter().any(|other| other.meets(&leg));
            if is_crossed || !self.is_allowed(&corner) {
                return None;
            }
            claims.extend([corner, leg]);
        }
        // The leads have their room already, and begin inside their bodies.
        claims[0] = bar(from.end(), path[corners.start]);
        claims[2 * corners.len()] = bar(path[corners.end - 1], to.end());
        Some(claims)
    }
}
