//! What each device is handed, to add its bodies and to ask for its rods and its cams.

use glam::{DVec2, DVec3};

use super::bank_work::{BankWork, CamJob, LineId, LineSource};
use super::heights::OVER_HARNESS;
use super::kit::brackets::BearingWanted;
use super::routing::queue::RunQueue;
use super::routing::room::{Claim, ClaimOwner};
use super::routing::run::{Gauge, Port, Run};
use super::routing::stored::Routes;
use super::solids::footprint::Bounds;
use super::timing::Beat;
use super::{Body, JointId, ModelBuilder};
use crate::plan::{Plan, Role};

pub struct GeometryBuilder<'a> {
    pub plan: &'a Plan,
    pub model: ModelBuilder,
    pub runs: RunQueue,
    pub bank: BankWork,
    /// Met last of all, when the frame and every rod have their room.
    pub bearings: Vec<BearingWanted>,
    /// The corners of each place where something goes straight down through the harness.
    pub wells: Vec<[DVec2; 2]>,
}

impl<'a> GeometryBuilder<'a> {
    /// Nothing is routed beyond `limits`.
    pub fn new(plan: &'a Plan, model: ModelBuilder, limits: Bounds, routes: Routes) -> Self {
        let runs = RunQueue::within(limits, routes);
        Self { plan, model, runs, bank: BankWork::new(plan), bearings: Vec::new(), wells: Vec::new() }
    }

    /// A port for a rod that leaves `at` along each of `legs` in turn.
    pub fn rod(&mut self, joint_id: JointId, gauge: Gauge, at: DVec3, legs: &[DVec3]) -> Port {
        self.keep_room_for(Port::rod(&self.model, joint_id, gauge, at, legs))
    }

    pub fn spindle(&mut self, joint_id: JointId, gauge: Gauge, at: DVec3, legs: &[DVec3]) -> Port {
        self.keep_room_for(Port::spindle(&self.model, joint_id, gauge, at, legs))
    }

    /// Over a harness, a lead that goes down goes all the way to it.
    fn keep_room_for(&mut self, mut port: Port) -> Port {
        if !self.plan.is_direct() && port.heading() == DVec3::NEG_Y {
            let last = port.lead.len() - 1;
            port.lead[last].y = OVER_HARNESS;
        }
        self.runs.keep_room_for(&self.model, port)
    }

    /// The first choice whose claims meet nothing but the bodies that `may_meet`.
    pub fn first_clear<T>(
        &mut self,
        choices: impl IntoIterator<Item = T>,
        may_meet: impl Fn(&Body) -> bool,
        claims: impl Fn(&T) -> Vec<Claim>,
    ) -> Option<T> {
        self.runs.room.survey(&self.model);
        let is_own = |owner| matches!(owner, ClaimOwner::Body(body) if may_meet(&self.model.bodies[body]));
        let is_clear = |claim: &Claim| self.runs.room.obstacle(claim, is_own).is_none();
        choices.into_iter().find(|choice| claims(choice).iter().all(is_clear))
    }

    pub fn leave_out(&mut self, what: Role, why: &str) {
        self.model.left_out.push(format!("{}: {why}", what.noun(self.plan)));
    }

    /// Asks for a run that moves as its pusher does, and belongs to the part that it pushes.
    pub fn join(&mut self, from: Port, to: Port) -> &mut Run {
        let pushed = &self.model.bodies[to.joint_id.body];
        let part = (pushed.role, pushed.cage(to.joint_id.cage));
        self.runs.add(Run::new(part, self.model.bodies.joint(from.joint_id).movement.clone(), [from, to]))
    }

    /// A line of the bank that is moved from afar.
    pub fn line_from(&mut self, port: Port) -> LineId {
        let source = &self.model.bodies[port.joint_id.body];
        let movement = self.model.bodies.joint(port.joint_id).movement.clone();
        self.bank.add_line((source.role, source.own_cage), movement, LineSource::Run(port))
    }

    /// Has a cam work a port, whenever a line says so.
    pub fn cam_job(&mut self, line: impl Into<LineId>, beat: Beat, back: &'static [Beat], port: Port) -> &mut CamJob {
        let worked = &self.model.bodies[port.joint_id.body];
        self.bank.jobs.push_mut(CamJob {
            part: (worked.role, worked.own_cage),
            line: line.into(),
            is_inverted: false,
            beat,
            back,
            movement: self.model.bodies.joint(port.joint_id).movement.clone(),
            reach: None,
            onto: 1.0,
            port,
        })
    }
}
