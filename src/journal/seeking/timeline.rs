//! Time that can be turned back, by going to a checkpoint and replaying from there.

use std::sync::Arc;

use super::checkpoints::Checkpoints;
use super::log::{Log, LogPosition};
use super::progress::Progress;
use super::torque::TorqueHistory;
use crate::deck::{Action, CardId};
use crate::input::{AssetKind, printable};
use crate::journal::by_hand::WheelTurn;
use crate::journal::documents::plot::Line;
use crate::journal::job::{Job, MountedJob, Work};
use crate::journal::ledger::Row;
use crate::journal::value::Value;
use crate::mechanism::event::GearAt;
use crate::mechanism::snapshot::Snapshot;
use crate::mechanism::{Engine, Inspect};
use crate::plan::floor::StackKind;
use crate::plan::{Plan, Sense, StackId};
use crate::platform::clock::Deadline;

/// The engine part of the way through a tick.
#[derive(Clone)]
pub struct SnapshotPair {
    pub before: Arc<Snapshot>,
    pub after: Arc<Snapshot>,
    /// From 0 to 1.
    pub part: f64,
}

impl SnapshotPair {
    /// The same instant, with a finished tick forgotten. Its parts then stand where the next tick takes them up,
    /// however the instant was reached: a shaft that looks the same after half a turn is not left half a turn on.
    pub fn settled(&self) -> Self {
        let before = if self.part < 1.0 { &self.before } else { &self.after };
        Self { before: before.clone(), ..self.clone() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepUnit {
    Tick,
    Cycle,
    Card,
    Operation,
}

#[derive(Clone)]
struct Checkpoint {
    engine: Snapshot,
    progress: Progress,
    position: LogPosition,
}

pub struct Timeline {
    pub mounted: MountedJob,
    engine: Engine,
    progress: Progress,
    log: Log,
    torques: TorqueHistory,
    checkpoints: Checkpoints<Checkpoint>,
    furthest: u64,
    end: Option<u64>,
    seen: Option<[Arc<Snapshot>; 2]>,
}

impl Timeline {
    pub fn new(mounted: MountedJob) -> Self {
        let mut engine = mounted.start();
        engine.record_in_detail();
        engine.measure_load();
        let mut log = Log::default();
        let mut timeline = Self {
            progress: Progress::start(&mounted, &engine, &mut log),
            log,
            torques: TorqueHistory::default(),
            checkpoints: Checkpoints::new(),
            furthest: 0,
            end: engine.outcome().map(|_| 0),
            seen: None,
            engine,
            mounted,
        };
        timeline.mounted.make_ready_for(timeline.progress.tabulated, &mut timeline.engine);
        timeline.make_turns();
        timeline.save_if_due();
        timeline
    }

    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    pub fn plan(&self) -> &Arc<Plan> {
        self.engine.plan()
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    pub fn log(&self) -> &Log {
        &self.log
    }

    pub fn tick(&self) -> u64 {
        self.engine.ticks()
    }

    pub fn furthest(&self) -> u64 {
        self.furthest
    }

    /// The last tick, once the run has been that far.
    pub fn end(&self) -> Option<u64> {
        self.end
    }

    /// Whether this is the last tick, and nothing stopped the engine before its work was done.
    pub fn is_finished(&self) -> bool {
        self.end == Some(self.tick()) && self.engine.outcome().is_none_or(|outcome| outcome.is_done())
    }

    /// The operations so far.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &Row> + Clone {
        self.log.past_rows().iter().chain(self.progress.ledger.open_row())
    }

    /// What is on the plotter's present sheet.
    pub fn lines(&self) -> &[Line] {
        self.log.lines_on(self.progress.plotter.sheet)
    }

    pub fn torques(&self) -> &TorqueHistory {
        &self.torques
    }

    /// An axis's name, with what a table calls it: `V3 n`.
    pub fn full_name(&self, stack: StackId) -> String {
        const LONGEST: usize = 12;
        let stack = &self.plan().floor.stacks[stack];
        let given =
            if let StackKind::Column(column) = stack.kind { self.engine.deck().name_of(column.0) } else { None };
        given.map_or_else(|| stack.name.clone(), |given| format!("{} {}", stack.name, printable(given, LONGEST)))
    }

    /// What a column or an axis shows.
    pub fn value(&self, stack: StackId) -> Value {
        match self.plan().floor.stacks[stack].kind {
            StackKind::Column(column) => self.progress.ledger.value(&self.engine, column),
            _ => self.value_of_axis(stack),
        }
    }

    /// A Difference Engine's columns have a point, and a negative number is there as its complement.
    fn value_of_axis(&self, stack: StackId) -> Value {
        let mut value = Value { wheels: self.engine.read(stack), places: 0, fraction: None, negative: None };
        if let Some(table) = &self.mounted.tabulation
            && let Some(order) = self.plan().differences.iter().position(|&own| own == stack)
        {
            value.places = table.places;
            value.negative = table.negative_in(order, &value.wheels);
        }
        value
    }

    pub fn is_at(&self, unit: StepUnit) -> bool {
        let loads = |card: CardId| matches!(self.engine.deck().cards[card].action, Action::Load { primed: false, .. });
        match unit {
            StepUnit::Tick => true,
            StepUnit::Cycle => self.engine.is_between_cycles(),
            StepUnit::Card => self.engine.is_at_rest(),
            StepUnit::Operation => {
                let first = !self.progress.ledger.meanings.has_first_operand;
                self.engine.is_at_rest() && self.engine.next_card().is_none_or(|card| first && loads(card))
            }
        }
    }

    /// One tick on. Returns `false` at the end.
    pub fn step(&mut self) -> bool {
        if self.end == Some(self.tick()) || !self.engine.tick() {
            return false;
        }
        let tick = self.tick();
        if !self.engine.events().is_empty() {
            self.progress.follow(&self.mounted, &self.engine, &mut self.log);
        }
        if self.mounted.tabulation.is_some() && self.engine.is_at_rest() {
            self.mounted.make_ready_for(self.progress.tabulated, &mut self.engine);
        }
        self.make_turns();
        self.torques.add(self.engine.load().torque);
        if tick > self.furthest {
            self.furthest = tick;
            let tabulated =
                self.mounted.tabulation.as_ref().is_some_and(|table| self.progress.tabulated >= table.count);
            if self.engine.outcome().is_some() || (tabulated && self.engine.is_at_rest()) {
                self.end = Some(tick);
                self.log.end_with(self.progress.ledger.open_row().cloned());
            }
            self.save_if_due();
        }
        true
    }

    fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint { engine: self.engine.snapshot(), progress: self.progress.clone(), position: self.log.position }
    }

    fn save_if_due(&mut self) {
        if self.checkpoints.is_due(self.tick()) {
            let checkpoint = self.checkpoint();
            let bytes = checkpoint.engine.bytes();
            self.checkpoints.add(self.tick(), checkpoint, bytes);
        }
    }

    fn restore(&mut self, checkpoint: Checkpoint, torques: TorqueHistory) {
        self.engine.restore(&checkpoint.engine);
        self.progress = checkpoint.progress;
        self.log.position = checkpoint.position;
        self.torques = torques;
    }

    /// Goes toward a tick until `deadline`. Returns whether it has arrived, or met the end.
    pub fn seek_until(&mut self, tick: u64, deadline: Deadline) -> bool {
        let (saved_at, checkpoint) = self.checkpoints.before(tick);
        if tick < self.tick() || *saved_at > self.tick() + TorqueHistory::TICKS as u64 {
            self.restore(checkpoint.clone(), TorqueHistory::default());
        }
        while self.tick() < tick && self.step() {
            if self.tick().is_multiple_of(256) && deadline.has_passed() {
                return self.tick() == tick;
            }
        }
        true
    }

    pub fn seek(&mut self, tick: u64) {
        self.seek_until(tick, Deadline::NEVER);
    }

    /// Plays ahead of what is known until `deadline`, and comes back. Returns whether it learnt anything.
    pub fn scout(&mut self, deadline: Deadline) -> bool {
        let known = self.furthest;
        self.and_back(|timeline| {
            timeline.seek(known);
            timeline.seek_until(u64::MAX, deadline);
        });
        self.furthest > known
    }

    /// Lets something seek and step as it likes, and then comes back to the present tick.
    pub fn and_back<T>(&mut self, wander: impl FnOnce(&mut Self) -> T) -> T {
        let here = self.checkpoint();
        let torques = self.torques.clone();
        let found = wander(self);
        self.restore(here, torques);
        found
    }

    /// The latest tick before this one at which a unit begins.
    pub fn previous(&mut self, unit: StepUnit) -> u64 {
        let mut before = self.tick();
        while before > 0 {
            let from = self.checkpoints.before(before - 1).0;
            self.seek(from);
            let mut found = self.is_at(unit).then_some(from);
            while self.tick() + 1 < before && self.step() {
                found = self.is_at(unit).then_some(self.tick()).or(found);
            }
            match found {
                Some(tick) => return tick,
                None => before = from,
            }
        }
        0
    }

    /// Turns the wheels that a hand is to turn at this tick.
    fn make_turns(&mut self) {
        let tick = self.tick();
        let mut next = self.mounted.turns.partition_point(|turn| turn.tick < tick);
        while let Some(&turn) = self.mounted.turns.get(next).filter(|turn| turn.tick == tick) {
            self.turn_wheel(turn.wheel, turn.sense);
            next += 1;
        }
    }

    fn turn_wheel(&mut self, at: GearAt, sense: Sense) {
        self.engine.turn_by_hand(at, sense);
        if let StackKind::Column(column) = self.plan().floor.stacks[at.stack].kind {
            self.progress.ledger.meanings.forget(column, &self.engine.read(at.stack));
        }
    }

    /// Turns a wheel now. What was known of the future is forgotten.
    pub fn turn_by_hand(&mut self, at: GearAt, sense: Sense) {
        let tick = self.tick();
        self.turn_wheel(at, sense);
        self.mounted.turns.retain(|turn| turn.tick <= tick);
        self.mounted.turns.push(WheelTurn { tick, wheel: at, sense });
        self.log.forget_the_future();
        self.furthest = tick;
        self.end = self.end.filter(|&end| end == tick);
        self.seen = None;
        self.checkpoints.forget_from(tick);
        self.save_if_due();
    }

    /// The engine at a time in ticks. It is left at the end of the tick that the time falls in.
    pub fn pair(&mut self, time: f64) -> SnapshotPair {
        let tick = (time.max(0.0).ceil() as u64).min(self.end.unwrap_or(u64::MAX));
        let [before, after] = match self.seen.take() {
            Some(seen) if seen[1].status().tick == tick => {
                self.seek(tick);
                seen
            }
            _ => {
                let at_rest = tick == self.tick() && time >= tick as f64;
                self.seek(if at_rest { tick } else { tick.saturating_sub(1) });
                let before = Arc::new(self.engine.snapshot());
                self.seek(tick);
                if at_rest {
                    return SnapshotPair { before: before.clone(), after: before, part: 1.0 };
                }
                [before, Arc::new(self.engine.snapshot())]
            }
        };
        self.seen = Some([before.clone(), after.clone()]);
        SnapshotPair { part: (time + 1.0 - after.status().tick as f64).clamp(0.0, 1.0), before, after }
    }
}

/// Runs a built-in deck as the window would, with nothing drawn, and returns its ticks. The benchmark times
/// this on the desktop and in a browser.
pub fn run_through(deck: &str) -> Option<u64> {
    let work = Work::Deck(AssetKind::Decks.get(deck)?, Default::default());
    let mut timeline = Timeline::new(Job::new(Default::default(), work).mount_for_view().ok()?);
    timeline.seek(u64::MAX);
    timeline.end()
}
