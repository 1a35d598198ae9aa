//! Measuring whether one body really touches another, in the poses in which it is meant to push it.

use glam::DVec3;

use crate::geometry::motion::Stance;
use crate::geometry::push::{Fit, Mover, Push};
use crate::geometry::solid::{Solid, solids};
use crate::geometry::{Bodies, Body, Joint};
use crate::plan::Plan;
use crate::plan::dimensions::CAGE;

/// In inches: the widest gap that is a touch, and the deepest that one face may be in another.
const TOUCH: f64 = 0.03;
const SUNK: f64 = 0.06;

/// Where the first thing that pushes a body, or lets it go, touches it.
pub fn where_pushed(plan: &Plan, all: &Bodies, body: usize, cage: usize) -> Option<DVec3> {
    let is_on_it = |push: &&Push| all.owner(push.on).body == body || push.on.body == body;
    let (push, surveyor) = (all.pushes.iter().find(is_on_it)?, Surveyor::new(plan, all));
    let (working, rise) = (surveyor.working(push), cage.saturating_sub(push.on.cage));
    let [ones, others] = [*push.with.first().unwrap_or(&push.by), push.on]
        .map(|mover| surveyor.solids(mover.body, mover.cage, &working));
    let pairs = ones.iter().flat_map(|one| others.iter().map(move |other| (one.gap(other), one.bounds, other.bounds)));
    let (_, one, other) = pairs.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(one.0.max(other.0).midpoint(one.1.min(other.1)) + DVec3::Y * rise as f64 * CAGE)
}

/// Measures how near one body is to another.
pub struct Surveyor<'a> {
    plan: &'a Plan,
    all: &'a Bodies,
    /// By body: those that are fixed to it, and so push and are pushed for it.
    fixtures: Vec<Vec<usize>>,
}

impl<'a> Surveyor<'a> {
    pub fn new(plan: &'a Plan, all: &'a Bodies) -> Self {
        let mut fixtures = vec![Vec::new(); all.bodies.len()];
        for body in all.bodies.iter().filter(|body| body.joints.is_empty() && body.cages.is_none()) {
            body.parent.into_iter().for_each(|parent| fixtures[parent].push(body.index));
        }
        Self { plan, all, fixtures }
    }

    /// Negative if they overlap. `travel` says how far each joint has gone.
    pub fn gap(&self, movers: [Mover; 2], travel: &dyn Fn(&Joint, usize) -> f64) -> f64 {
        let [ones, others] = movers.map(|mover| self.posed(mover.body, mover.cage, travel));
        gap(&ones, &others)
    }

    fn solids(&self, body: usize, cage: usize, now: &Stance) -> Vec<Solid> {
        self.posed(body, cage, &|joint, cage| joint.movement.motion.read(cage, now))
    }

    fn posed(&self, body: usize, cage: usize, travel: &dyn Fn(&Joint, usize) -> f64) -> Vec<Solid> {
        let each = [(body, cage)].into_iter().chain(self.fixtures[body].iter().map(|&fixture| (fixture, 0)));
        each.flat_map(|(body, cage)| solids(self.all, &self.all.bodies[body], self.all.place(body, cage, travel)))
            .collect()
    }

    /// Whether it is carried by something that it does not touch.
    pub fn is_loose(&self, body: &Body) -> bool {
        let (rest, cage) = (Stance::default(), body.copies().start);
        body.parent.is_some_and(|parent| {
            let carrier = &self.all.bodies[parent];
            let place = self.all.place_at(parent, carrier.cages.as_ref().map_or(0, |_| cage), &rest);
            gap(&self.solids(body.index, cage, &rest), &solids(self.all, carrier, place).collect::<Vec<_>>()) > TOUCH
        })
    }

    fn working(&self, push: &Push) -> Stance {
        let mut working = push.stance.clone();
        for mover in push
            .causes()
            .chain([push.on])
            .filter(|mover| !push.resting.contains(mover))
            .map(|mover| self.all.owner(mover))
        {
            for joint in self.all.bodies[mover.body].joints.iter().filter(|joint| joint.freedom == mover.freedom) {
                joint.movement.motion.work(mover.cage, &mut working);
            }
        }
        working
    }

    /// Why a push could not be made, if it could not.
    pub fn fault(&self, push: &Push) -> Option<String> {
        let stances = [Some(self.working(push)), (push.fit == Fit::Pinned).then(Stance::default)];
        let name = |mover: Mover| self.all.bodies[mover.body].name(self.plan, mover.cage);
        stances.iter().flatten().find_map(|stance| {
            let travel = |joint: &Joint, cage| joint.movement.motion.read(cage, stance);
            [push.by].iter().chain(&push.with).find_map(|&by| match self.gap([by, push.on], &travel) {
                gap if gap > TOUCH => Some(format!("{} misses {} by {gap:.2} inches", name(by), name(push.on))),
                gap if gap < -SUNK && push.fit == Fit::Bearing => {
                    Some(format!("{} sinks {:.2} inches into {}", name(by), -gap, name(push.on)))
                }
                _ => None,
            })
        })
    }
}

/// The least distance between two sets of solids, or the deepest that they overlap.
fn gap(ones: &[Solid], others: &[Solid]) -> f64 {
    let mut pairs: Vec<_> =
        ones.iter().flat_map(|one| others.iter().map(move |other| (one.at_least(other), one, other))).collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    pairs.into_iter().fold(
        f64::MAX,
        |least, (at_least, one, other)| if at_least < least { least.min(one.gap(other)) } else { least },
    )
}
