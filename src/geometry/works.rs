//! A machine in the building: its bodies, the room that is left, and what is still to be joined up.

use glam::DVec3;

use super::footprint::{Bounds, bounds};
use super::heights::BED;
use super::member::Subassembly;
use super::motion::Motion;
use super::push::{Mover, Push};
use super::routing::dress::Patterns;
use super::routing::room::{Claim, FreeSpace, Holder};
use super::routing::run::{Gauge, Port, Run, lead_claims};
use super::routing::turns::route_all;
use super::timing::Beat;
use super::{Bodies, Movement, Spell};
use crate::plan::{Plan, Role};

/// A part, and which of its kind.
pub type PartId = (Role, usize);

/// What pushes one of the bank's rods.
#[derive(Clone, Debug)]
pub enum Teller {
    /// The barrels' levers, for this order.
    Studs(usize),
    /// Other rods, through a gatherer.
    Any(Vec<usize>),
    All(Vec<usize>),
    /// Something far off.
    Run(Port),
}

/// One level of the bank. Its rod tells, and does no work.
#[derive(Clone, Debug)]
pub struct BankLine {
    pub part: PartId,
    pub movement: Movement,
    pub teller: Teller,
    /// What its rod's end moves by itself.
    pub outlet: Option<Port>,
}

/// Work that a cam does when a line's catch is in.
#[derive(Clone, Debug)]
pub struct Duty {
    pub part: PartId,
    pub line: usize,
    /// Whether the catch is in at rest, and the rod takes it out.
    pub is_inverted: bool,
    pub beat: Beat,
    /// The beats that push it back. With none, a spring does.
    pub back: &'static [Beat],
    pub movement: Movement,
    /// How far this catch takes it, where another can take it further.
    pub reach: Option<f64>,
    pub port: Port,
}

pub struct Works<'a> {
    pub plan: &'a Plan,
    pub all: Bodies,
    pub room: FreeSpace,
    /// The orders' come first.
    pub lines: Vec<BankLine>,
    pub duties: Vec<Duty>,
    /// What the followers are to push.
    pub followed: Vec<(Beat, Port)>,
    runs: Vec<Run>,
    ports: usize,
    laid: usize,
    patterns: Patterns,
}

impl<'a> Works<'a> {
    pub fn new(plan: &'a Plan, all: Bodies, limits: Bounds) -> Self {
        let line = |order| BankLine {
            part: (Role::Rod(order), 0),
            movement: Motion::of(Role::Catch(order)).during(Spell::Outer),
            teller: Teller::Studs(order),
            outlet: None,
        };
        let lines = (0..plan.linkage.orders.len()).map(line).collect();
        let (duties, followed, runs, patterns) = Default::default();
        Self { plan, all, room: FreeSpace::within(limits), lines, duties, followed, runs, ports: 0, laid: 0, patterns }
    }

    /// Keeps room for a port's lead.
    fn keep(&mut self, mut port: Port) -> Port {
        self.ports += 1;
        port.number = self.ports;
        let travel = (!port.is_turned).then(|| port.rate * self.all.joint(port.mover).movement.most);
        for (index, claim) in lead_claims(&port.lead, port.gauge, travel).into_iter().enumerate() {
            // Its own run may come near its last leg, but no nearer the rest than any other.
            let is_last_leg = index + 2 == port.lead.len();
            self.room.claim(claim, if is_last_leg { Holder::Port(port.number) } else { Holder::Lead });
        }
        port
    }

    /// A port for a rod that leaves `at` along each of `legs` in turn.
    pub fn rod(&mut self, mover: Mover, gauge: Gauge, at: DVec3, legs: &[DVec3]) -> Port {
        self.keep(Port::rod(&self.all, mover, gauge, at, legs))
    }

    pub fn spindle(&mut self, mover: Mover, gauge: Gauge, at: DVec3, legs: &[DVec3]) -> Port {
        self.keep(Port::spindle(&self.all, mover, gauge, at, legs))
    }

    /// The first choice whose claims meet nothing but the bodies that `may_meet`.
    pub fn first_clear<T>(
        &mut self,
        choices: impl IntoIterator<Item = T>,
        may_meet: impl Fn(&super::Body) -> bool,
        claims: impl Fn(&T) -> Vec<Claim>,
    ) -> Option<T> {
        self.room.survey(&self.all);
        let is_own = |holder| matches!(holder, Holder::Body(body) if may_meet(&self.all.bodies[body]));
        choices
            .into_iter()
            .find(|choice| claims(choice).iter().all(|claim| self.room.obstacle(claim, is_own).is_none()))
    }

    /// Keeps rods from being routed through a box, so that what is in it or behind it can be seen.
    pub fn keep_open(&mut self, bounds: Bounds) {
        self.room.claim(Claim::boxed(bounds), Holder::Sight);
    }

    pub fn leave_out(&mut self, what: Role, why: &str) {
        self.all.left_out.push(format!("{}: {why}", what.noun(self.plan)));
    }

    /// Asks for a run that moves as its pusher does, and belongs to the part that it pushes.
    pub fn join(&mut self, from: Port, to: Port) -> &mut Run {
        let (movement, pushed) = (self.all.joint(from.mover).movement.clone(), &self.all.bodies[to.mover.body]);
        self.runs.push_mut(Run {
            part: (pushed.role, pushed.cage(to.mover.cage)),
            movement,
            ports: [from, to],
            with: Vec::new(),
            is_dragged: false,
        })
    }

    /// Builds a run along a path that is known to be clear.
    pub fn lay(&mut self, run: &Run, path: &[DVec3], unit: Option<Subassembly>) {
        self.laid += 1;
        let building = std::mem::replace(&mut self.all.unit, unit.unwrap_or(Subassembly::Run(self.laid)));
        let first = self.all.pushes.len();
        self.patterns.dress(&mut self.all, run, path);
        if run.is_dragged {
            let backward =
                self.all.pushes[first..].iter().map(|push| Push { by: push.on, on: push.by, ..push.clone() });
            self.all.pushes.extend(backward.collect::<Vec<_>>());
        }
        self.all.unit = building;
    }

    /// The line that any of these lines moves.
    pub fn any(&mut self, part: Role, lines: &[usize]) -> usize {
        let is_it = |line: &BankLine| matches!(&line.teller, Teller::Any(own) if own == lines);
        if let Some(known) = (lines.len() == 1).then(|| lines[0]).or(self.lines.iter().position(is_it)) {
            return known;
        }
        let motion = Motion::most(lines.iter().map(|&line| self.lines[line].movement.motion.clone()));
        self.line((part, 0), motion.during(self.lines[lines[0]].movement.spell), Teller::Any(lines.into()))
    }

    /// The line that moves only when both of these have.
    pub fn both(&mut self, part: Role, lines: [usize; 2]) -> usize {
        let [one, other] = lines.map(|line| self.lines[line].movement.motion.clone());
        self.line((part, 0), one.and(other).during(Spell::Outer), Teller::All(lines.into()))
    }

    /// A line that is moved from afar.
    pub fn told(&mut self, port: Port) -> usize {
        let teller = &self.all.bodies[port.mover.body];
        self.line((teller.role, teller.number), self.all.joint(port.mover).movement.clone(), Teller::Run(port))
    }

    fn line(&mut self, part: PartId, movement: Movement, teller: Teller) -> usize {
        self.lines.push(BankLine { part, movement, teller, outlet: None });
        self.lines.len() - 1
    }

    /// Has a cam work a port, whenever a line says so.
    pub fn duty(&mut self, line: usize, beat: Beat, back: &'static [Beat], port: Port) -> &mut Duty {
        let (movement, worked) = (self.all.joint(port.mover).movement.clone(), &self.all.bodies[port.mover.body]);
        let part = (worked.role, worked.number);
        self.duties.push_mut(Duty { part, line, is_inverted: false, beat, back, movement, reach: None, port })
    }

    /// Routes and builds every run that has been asked for, close round what there is and above `floor`. If that
    /// is the bed, they go under it, in a base that is as shallow as they allow.
    pub fn route(&mut self, floor: f64) {
        self.room.survey(&self.all);
        let (runs, far) = (std::mem::take(&mut self.runs), self.room.limits.1);
        let built = self.all.bounds(|body| body.at.x < far.x && body.role != Role::Crank);
        let (low, high) = bounds(runs.iter().flat_map(|run| &run.ports).map(Port::end).chain([built.0, built.1]));
        let lowest = if floor < BED { floor + 0.3 } else { BED - (runs.len() as f64 / 9.0).max(6.5) };
        self.room.limits = ((low - 2.0).with_y(lowest), (high + 2.0).min(far));
        for (run, routed) in runs.iter().zip(route_all(&mut self.room, &runs, floor >= BED)) {
            match routed {
                Ok(path) => self.lay(run, &path, None),
                Err(obstacle) => self.all.left_out.push(self.why_not(run, obstacle)),
            }
        }
    }

    fn why_not(&self, run: &Run, obstacle: Option<Holder>) -> String {
        let name = |body: usize, cage| self.all.bodies[body].name(self.plan, cage);
        let [from, to] = run.ports.each_ref().map(|port| name(port.mover.body, port.mover.cage));
        let why = match obstacle {
            Some(Holder::Body(body)) => format!("{} is in the way", self.all.bodies[body].noun(self.plan)),
            _ => "there is no room among the other rods".into(),
        };
        format!("no {} can be routed from {from} to {to}: {why}", if run.is_turned() { "spindle" } else { "rod" })
    }
}
