//! Measuring whether one body really touches another, in the poses in which it is meant to push it.

use glam::DVec3;

use crate::geometry::rigid::push::{Fit, Push};
use crate::geometry::rigid::travel::SparsePose;
use crate::geometry::solids::solid::{Solid, are_within, least_gap, solids};
use crate::geometry::{Body, BodyId, Joint, JointId, Model};
use crate::index::TiVec;
use crate::plan::{Plan, Role};

/// In inches: the widest gap that is a touch, and the deepest that one face may be in another.
pub const TOUCH: f64 = 0.03;
const SUNK: f64 = 0.06;

/// Where the first thing that pushes a body, or lets it go, touches it.
pub fn where_pushed(plan: &Plan, model: &Model, body: BodyId, cage: usize) -> Option<DVec3> {
    let is_on_it = |push: &&Push| push.on.body == body || model.bodies.owner(push.on).body == body;
    let push = model.pushes.iter().find(is_on_it)?;
    let gauge = GapGauge::new(plan, model);
    let working = gauge.working(push);
    let rise = cage.saturating_sub(push.on.cage);
    let holder = push.holds.first().map(|hold| hold.holder);
    let pusher = push.with.first().copied().or(holder).unwrap_or(push.by);
    let ones = gauge.solids(pusher.body, pusher.cage, &working);
    let others = gauge.solids(push.on.body, push.on.cage, &working);
    let pairs = ones.iter().flat_map(|one| others.iter().map(move |other| (one.gap(other), one.bounds, other.bounds)));
    let (_, one, other) = pairs.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(one.0.max(other.0).midpoint(one.1.min(other.1)) + DVec3::Y * model.cage_size.floor_of(rise))
}

/// Measures how near one body is to another.
pub struct GapGauge<'a> {
    plan: &'a Plan,
    model: &'a Model,
    /// By body: those that are fixed to it, and so push and are pushed for it.
    fixtures: TiVec<BodyId, Vec<BodyId>>,
}

impl<'a> GapGauge<'a> {
    pub fn new(plan: &'a Plan, model: &'a Model) -> Self {
        let mut fixtures = model.bodies.map(|_| Vec::new());
        for body in model.bodies.iter().filter(|body| body.joints.is_empty() && body.cages.is_none()) {
            if let Some(parent) = body.parent {
                fixtures[parent].push(body.id);
            }
        }
        Self { plan, model, fixtures }
    }

    /// Negative if they overlap. `travel` says how far each joint has gone.
    pub fn gap(&self, joint_ids: [JointId; 2], travel: &dyn Fn(&Joint, usize) -> f64) -> f64 {
        let [ones, others] = joint_ids.map(|joint_id| self.posed(joint_id.body, joint_id.cage, travel));
        least_gap(&ones, &others)
    }

    fn solids(&self, body: BodyId, cage: usize, now: &SparsePose) -> Vec<Solid> {
        self.posed(body, cage, &|joint, cage| joint.movement.travel.read(cage, now))
    }

    /// The solids of a body and of what is fixed to it.
    pub fn posed(&self, body: BodyId, cage: usize, travel: &dyn Fn(&Joint, usize) -> f64) -> Vec<Solid> {
        let each = [(body, cage)].into_iter().chain(self.fixtures[body].iter().map(|&fixture| (fixture, 0)));
        each.flat_map(|(body, cage)| {
            solids(self.model, &self.model.bodies[body], self.model.bodies.place(body, cage, travel))
        })
        .collect()
    }

    /// A body, and those that are fixed to it.
    pub fn with_fixtures(&self, body: BodyId) -> impl Iterator<Item = BodyId> {
        [body].into_iter().chain(self.fixtures[body].iter().copied())
    }

    /// Whether it is carried by something that it does not touch.
    pub fn is_loose(&self, body: &Body) -> bool {
        let rest = SparsePose::default();
        let cage = body.copies().start;
        body.parent.is_some_and(|parent| {
            let carrier = &self.model.bodies[parent];
            let place = self.model.bodies.place_at(parent, carrier.cages.as_ref().map_or(0, |_| cage), &rest);
            let carrying: Vec<Solid> = solids(self.model, carrier, place).collect();
            !are_within(TOUCH, &self.solids(body.id, cage, &rest), &carrying)
        })
    }

    fn working(&self, push: &Push) -> SparsePose {
        let mut working = push.sparse_pose.clone();
        for joint_id in push
            .causes()
            .chain([push.on])
            .filter(|joint_id| !push.resting.contains(joint_id))
            .map(|joint_id| self.model.bodies.owner(joint_id))
        {
            for joint in
                self.model.bodies[joint_id.body].joints.iter().filter(|joint| joint.joint_axis == joint_id.joint_axis)
            {
                joint.movement.travel.work(joint_id.cage, &mut working);
            }
        }
        working
    }

    /// Why a push could not be made, if it could not.
    pub fn fault(&self, push: &Push) -> Option<String> {
        let sparse_poses = [Some(self.working(push)), (push.fit == Fit::Pinned).then(SparsePose::default)];
        let name = |joint_id: JointId| self.model.bodies[joint_id.body].name(self.plan, joint_id.cage);
        sparse_poses.iter().flatten().find_map(|sparse_pose| {
            let travel = |joint: &Joint, cage| joint.movement.travel.read(cage, sparse_pose);
            [push.by].iter().chain(&push.with).find_map(|&by| {
                let [ones, others] = [by, push.on].map(|joint_id| self.posed(joint_id.body, joint_id.cage, &travel));
                if push.fit != Fit::Bearing && are_within(TOUCH, &ones, &others) {
                    return None;
                }
                match least_gap(&ones, &others) {
                    gap if gap > TOUCH => Some(format!("{} misses {} by {gap:.2} inches", name(by), name(push.on))),
                    gap if gap < -SUNK => Some(format!("{} sinks {:.2} inches into {}", name(by), -gap, name(push.on))),
                    _ => None,
                }
            })
        })
    }
}

/// A body's name. All of the frame has one name, so each piece of that is told by where its middle is.
pub fn located_name(plan: &Plan, model: &Model, body: &Body, cage: usize) -> String {
    if body.noun(plan) != Role::Stand.noun(plan) {
        return body.name(plan, cage);
    }
    let cage = if body.cages.is_some() { cage } else { 0 };
    let (low, high) = model.bounds_of(body, cage..cage + 1);
    format!("the frame at {:.0}", low.midpoint(high))
}
