//! The runs that have been asked for, and the room that is left for them.

use glam::DVec3;

use super::dress::Patterns;
use super::room::{ClaimOwner, FreeSpace, PortId, RunId};
use super::run::{Port, Run, lead_claims};
use super::stored::{Findings, Routes, SearchKey};
use super::turns::{Routed, route_all};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Push;
use crate::geometry::solids::footprint::Bounds;
use crate::geometry::{Model, ModelBuilder};
use crate::index::TiVec;
use crate::plan::Plan;

pub struct RunQueue {
    pub room: FreeSpace,
    /// At first those that were stored. Each search that has to be made replaces its own.
    pub routes: Routes,
    waiting: Vec<Run>,
    ports_kept: usize,
    runs_laid: usize,
    patterns: Patterns,
}

impl RunQueue {
    pub fn within(limits: Bounds, routes: Routes) -> Self {
        let room = FreeSpace::within(limits);
        Self { room, routes, waiting: Vec::new(), ports_kept: 0, runs_laid: 0, patterns: Patterns::default() }
    }

    /// Keeps room for a port's lead, and numbers the port.
    pub fn keep_room_for(&mut self, model: &Model, mut port: Port) -> Port {
        self.ports_kept += 1;
        port.id = PortId(self.ports_kept);
        let travel = (!port.is_turned).then(|| port.rate * model.bodies.joint(port.joint_id).movement.most);
        for (index, claim) in lead_claims(&port.lead, port.gauge, travel).into_iter().enumerate() {
            // Its own run may come near its last leg, but no nearer the rest than any other.
            let is_last_leg = index + 2 == port.lead.len();
            self.room.claim(claim, if is_last_leg { ClaimOwner::Port(port.id) } else { ClaimOwner::Lead });
        }
        port
    }

    pub fn add(&mut self, run: Run) -> &mut Run {
        self.waiting.push_mut(run)
    }

    /// Builds a run along a path that is known to be clear.
    pub fn lay(&mut self, model: &mut ModelBuilder, run: &Run, path: &[DVec3], unit: Option<Subassembly>) {
        self.runs_laid += 1;
        let interrupted = model.unit;
        model.unit = unit.unwrap_or(Subassembly::Run(self.runs_laid));
        let first = model.pushes.len();
        self.patterns.dress(model, run, path);
        if run.is_dragged {
            let reversed = |push: &Push| Push { by: push.on, on: push.by, ..push.clone() };
            let backward: Vec<Push> = model.pushes[first..].iter().map(reversed).collect();
            model.pushes.extend(backward);
        }
        model.unit = interrupted;
    }

    pub fn take_waiting(&mut self) -> TiVec<RunId, Run> {
        std::mem::take(&mut self.waiting).into()
    }

    /// Routes and builds every run that has been asked for, through whatever room is left.
    pub async fn route(&mut self, plan: &Plan, model: &mut ModelBuilder, limits: Bounds) {
        self.room.survey(model);
        self.room.limits = limits;
        let runs = self.take_waiting();
        let key = SearchKey::of(model.bodies.len(), runs.iter().flat_map(|run| run.ports.each_ref().map(Port::end)));
        let paths: TiVec<RunId, Routed> = match self.routes.paths.get(key) {
            Some(stored) => stored.iter().map(|path| Ok(path.iter().map(|&point| point.into()).collect())).collect(),
            None => route_all(self.room.clone(), &runs).await,
        };
        let to_store = |path: &Routed| Some(path.as_ref().ok()?.iter().map(|&point| point.into()).collect());
        if let Some(all) = paths.iter().map(to_store).collect() {
            self.routes.paths = Findings::new(key, all);
        }
        for (run, path) in runs.iter().zip(paths) {
            match path {
                Ok(path) => self.lay(model, run, &path, None),
                Err(obstacle) => {
                    let why = why_not(plan, model, run, obstacle);
                    model.left_out.push(why);
                }
            }
        }
    }
}

pub fn why_not(plan: &Plan, model: &Model, run: &Run, obstacle: Option<ClaimOwner>) -> String {
    let [from, to] = run.ports.each_ref().map(|port| model.bodies[port.joint_id.body].name(plan, port.joint_id.cage));
    let why = match obstacle {
        Some(ClaimOwner::Body(body)) => format!("{} is in the way", model.bodies[body].noun(plan)),
        _ => "there is no room among the other rods".into(),
    };
    format!("no {} can be routed from {from} to {to}: {why}", if run.is_turned() { "spindle" } else { "rod" })
}
