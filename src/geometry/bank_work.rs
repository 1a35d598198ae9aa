//! What the devices ask of the bank, which is built once they have all asked.

use super::rigid::travel::Travel;
use super::routing::run::Port;
use super::timing::Beat;
use super::{TickPhase, TimedTravel};
use crate::index::{TiVec, index_type};
use crate::plan::{OrderId, Plan, Role};

/// A part, by its role and its cage.
pub type PartId = (Role, usize);

index_type!(
    /// A level of the bank.
    LineId
);

/// The orders' lines come first, and in the same order.
impl From<OrderId> for LineId {
    fn from(order: OrderId) -> Self {
        Self(order.0)
    }
}

/// What pushes one of the bank's rods.
#[derive(Clone, Debug)]
pub enum LineSource {
    /// The barrels' levers, for this order.
    Studs(OrderId),
    /// Other rods, through a gatherer.
    Any(Vec<LineId>),
    All(Vec<LineId>),
    /// Something far off.
    Run(Port),
}

impl LineSource {
    /// The lines that bear on its gatherer, if it has one.
    pub fn gathered(&self) -> &[LineId] {
        match self {
            Self::Any(lines) | Self::All(lines) => lines,
            Self::Studs(_) | Self::Run(_) => &[],
        }
    }
}

/// One level of the bank. Its rod signals, and does no work.
#[derive(Clone, Debug)]
pub struct BankLine {
    pub part: PartId,
    pub movement: TimedTravel,
    pub source: LineSource,
    /// What its rod's end moves by itself.
    pub outlet: Option<Port>,
}

/// Work that a cam does when a line's catch is in.
#[derive(Clone, Debug)]
pub struct CamJob {
    pub part: PartId,
    pub line: LineId,
    /// Whether the catch is in at rest, and the rod takes it out.
    pub is_inverted: bool,
    pub beat: Beat,
    /// The beats that push it back. With none, a spring does.
    pub back: &'static [Beat],
    pub movement: TimedTravel,
    /// How far this catch takes it, where another can take it further.
    pub reach: Option<f64>,
    /// See `Run::onto`.
    pub onto: f64,
    pub port: Port,
}

pub struct BankWork {
    pub lines: TiVec<LineId, BankLine>,
    pub jobs: Vec<CamJob>,
    /// What the followers are to push.
    pub followed: Vec<(Beat, Port)>,
}

impl BankWork {
    /// With a line for each order.
    pub fn new(plan: &Plan) -> Self {
        let mut work = Self { lines: TiVec::new(), jobs: Vec::new(), followed: Vec::new() };
        for order in plan.linkage.orders.keys() {
            let movement = Travel::of(Role::Catch(order)).during(TickPhase::Outer);
            work.add_line((Role::Rod(order), 0), movement, LineSource::Studs(order));
        }
        work
    }

    pub fn add_line(&mut self, part: PartId, movement: TimedTravel, source: LineSource) -> LineId {
        self.lines.push_and_get_key(BankLine { part, movement, source, outlet: None })
    }

    /// The line that any of these lines moves.
    pub fn any(&mut self, part: Role, lines: &[impl Copy + Into<LineId>]) -> LineId {
        let lines: Vec<LineId> = lines.iter().map(|&line| line.into()).collect();
        if let [only] = lines[..] {
            return only;
        }
        if let Some(known) = self.lines.position(|line| matches!(&line.source, LineSource::Any(own) if *own == lines)) {
            return known;
        }
        let travel = Travel::most(lines.iter().map(|&line| self.lines[line].movement.travel.clone()));
        let movement = travel.during(self.lines[lines[0]].movement.tick_phase);
        self.add_line((part, 0), movement, LineSource::Any(lines))
    }

    /// The line that moves only when both of these have.
    pub fn both(&mut self, part: Role, lines: [LineId; 2]) -> LineId {
        let [one, other] = lines.map(|line| self.lines[line].movement.travel.clone());
        self.add_line((part, 0), one.and(other).during(TickPhase::Outer), LineSource::All(lines.into()))
    }
}
