//! Time that can be turned back: snapshots, replay, and a log of what the run has produced.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Instant;

use super::job::Mounted;
use super::ledger::{Ledger, Row};
use super::plot::{Line, Plotter};
use super::value::Value;
use crate::deck::Action;
use crate::mechanism::Engine;
use crate::mechanism::event::{Event, GearAt};
use crate::mechanism::stance::Stance;
use crate::plan::floor::StackKind;
use crate::plan::{Plan, Sense, StackId};

/// When there are too many snapshots, every other one goes, and they are taken half as often.
const MOST_SNAPSHOTS: usize = 512;
const SNAPSHOT_BYTES: usize = 96 << 20;
const FIRST_SPACING: u64 = 256;
/// The log stops growing at these sizes.
const MOST_ROWS: usize = 20_000;
const MOST_LINES: usize = 200_000;
const MOST_PRINTS: usize = 100_000;
pub const TORQUES: usize = 240;

/// The engine part of the way through a tick.
#[derive(Clone)]
pub struct Glimpse {
    pub before: Arc<Stance>,
    pub after: Arc<Stance>,
    /// From 0 to 1.
    pub part: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Tick,
    Cycle,
    Card,
    Operation,
}

/// What follows the engine from tick to tick, and is put back with it.
#[derive(Clone)]
pub struct Following {
    pub ledger: Ledger,
    pub plotter: Plotter,
    /// The most cages that one carry has run through in this cycle.
    pub longest_carry: usize,
    /// For each carriage, the cage that its carry has reached and how far it has come.
    runs: Vec<(usize, usize)>,
    /// How much of each part of the log lies in the past.
    rows: usize,
    lines: usize,
    prints: usize,
    tabulated: usize,
}

pub struct Timeline {
    pub mounted: Mounted,
    engine: Engine,
    now: Following,
    snapshots: Vec<(Stance, Following)>,
    spacing: u64,
    furthest: u64,
    end: Option<u64>,
    hands: Vec<(u64, GearAt, Sense)>,
    rows: Vec<Row>,
    lines: Vec<Line>,
    prints: Vec<String>,
    torques: VecDeque<f64>,
    seen: Option<[Arc<Stance>; 2]>,
}

impl Timeline {
    pub fn new(mounted: Mounted) -> Self {
        let mut engine = mounted.start();
        engine.record_in_detail();
        engine.measure_load();
        let runs = vec![(0, 0); engine.plan().floor.carriages.len()];
        let (ledger, plotter) = (Ledger::new(&engine), Plotter::default());
        let mut timeline = Self {
            now: Following { ledger, plotter, longest_carry: 0, runs, rows: 0, lines: 0, prints: 0, tabulated: 0 },
            snapshots: Vec::new(),
            spacing: FIRST_SPACING,
            furthest: 0,
            end: engine.outcome().map(|_| 0),
            hands: Vec::new(),
            rows: Vec::new(),
            lines: Vec::new(),
            prints: Vec::new(),
            torques: VecDeque::new(),
            seen: None,
            engine,
            mounted,
        };
        if let Some(tabulation) = timeline.mounted.tabulation.clone() {
            timeline.prints.push(format!("{}  {}\n", tabulation.x(0), tabulation.value(&tabulation.wheels[0])));
            (timeline.now.prints, timeline.now.tabulated) = (1, 1);
        }
        timeline.take_snapshot();
        timeline
    }

    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    pub fn plan(&self) -> &Arc<Plan> {
        self.engine.plan()
    }

    pub fn following(&self) -> &Following {
        &self.now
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

    /// The operations so far.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &Row> + Clone {
        self.rows[..self.now.rows].iter().chain(self.now.ledger.open_row())
    }

    /// The operations that have been completed at any time, in the past or the future.
    pub fn known_rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn lines(&self) -> &[Line] {
        let drawn = &self.lines[..self.now.lines];
        &drawn[drawn.partition_point(|line| line.sheet < self.now.plotter.sheet)..]
    }

    /// The end of the printer's paper: at most the last `pieces` things printed.
    pub fn paper(&self, pieces: usize) -> String {
        self.prints[self.now.prints.saturating_sub(pieces)..self.now.prints].concat()
    }

    pub fn torques(&self) -> &VecDeque<f64> {
        &self.torques
    }

    /// What a column or an axis shows.
    pub fn value(&self, stack: StackId) -> Value {
        match self.plan().floor.stacks[stack].kind {
            StackKind::Column(column) => self.now.ledger.value(&self.engine, column.into()),
            _ => Value { wheels: self.engine.read(stack), places: 0, fraction: None },
        }
    }

    pub fn is_at(&self, unit: Unit) -> bool {
        let loads = |card: usize| matches!(self.engine.deck().cards[card].action, Action::Load { primed: false, .. });
        match unit {
            Unit::Tick => true,
            Unit::Cycle => self.engine.shaft().is_between_cycles(),
            Unit::Card => self.engine.is_at_rest(),
            Unit::Operation => {
                let first = !self.now.ledger.meanings.has_first_operand;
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
            self.follow_events();
        }
        for index in self.hands.partition_point(|hand| hand.0 < tick)..self.hands.partition_point(|hand| hand.0 <= tick)
        {
            self.turn_wheel(self.hands[index].1, self.hands[index].2);
        }
        if self.torques.len() == TORQUES {
            self.torques.pop_front();
        }
        self.torques.push_back(self.engine.load().torque);
        if tick > self.furthest {
            self.furthest = tick;
            let tabulated = self.mounted.tabulation.as_ref().is_some_and(|table| self.now.tabulated >= table.count);
            if self.engine.outcome().is_some() || (tabulated && self.engine.is_at_rest()) {
                self.end = Some(tick);
                // Nothing more will close the last row.
                self.rows.extend(self.now.ledger.open_row().cloned());
            }
            if tick.is_multiple_of(self.spacing) {
                self.take_snapshot();
            }
        }
        true
    }

    fn follow_events(&mut self) {
        /// Counts an entry, and keeps it if it is new.
        fn log<T>(entries: &mut Vec<T>, past: &mut usize, most: usize, entry: Option<T>) {
            if let Some(entry) = entry.filter(|_| *past < most) {
                entries.extend((*past == entries.len()).then_some(entry));
                *past += 1;
            }
        }
        let now = &mut self.now;
        log(&mut self.rows, &mut now.rows, MOST_ROWS, now.ledger.follow(&self.engine));
        for event in self.engine.events() {
            match (event, &self.mounted.tabulation) {
                (Event::Printed(text), _) => log(&mut self.prints, &mut now.prints, MOST_PRINTS, Some(text.clone())),
                (Event::Tabulated(wheels), Some(table)) => {
                    let line = format!("{}  {}\n", table.x(now.tabulated), table.value(wheels));
                    log(&mut self.prints, &mut now.prints, MOST_PRINTS, Some(line));
                    now.tabulated += 1;
                }
                (Event::Plot(pen, moved), _) => {
                    log(&mut self.lines, &mut now.lines, MOST_LINES, now.plotter.obey(pen, moved))
                }
                (Event::Cycle(_), _) => {
                    now.longest_carry = 0;
                    now.runs.fill((0, 0));
                }
                (&Event::Carry { carriage, cage }, _) => {
                    let (reached, length) = now.runs[carriage];
                    now.runs[carriage] = (cage, if cage == reached + 1 { length + 1 } else { 1 });
                    now.longest_carry = now.longest_carry.max(now.runs[carriage].1);
                }
                _ => {}
            }
        }
    }

    fn take_snapshot(&mut self) {
        let stance = self.engine.stance();
        let most = MOST_SNAPSHOTS.min(SNAPSHOT_BYTES / stance.bytes()).max(8);
        self.snapshots.push((stance, self.now.clone()));
        if self.snapshots.len() > most {
            self.spacing *= 2;
            self.snapshots.retain(|(stance, _)| stance.shaft.tick.is_multiple_of(self.spacing));
        }
    }

    /// The latest snapshot at or before a tick.
    fn snapshot_for(&self, tick: u64) -> &(Stance, Following) {
        &self.snapshots[self.snapshots.partition_point(|(stance, _)| stance.shaft.tick <= tick) - 1]
    }

    /// Goes toward a tick until `deadline`. Returns whether it has arrived, or met the end.
    pub fn seek_until(&mut self, tick: u64, deadline: Option<Instant>) -> bool {
        let (stance, following) = self.snapshot_for(tick);
        if tick < self.tick() || stance.shaft.tick > self.tick() + TORQUES as u64 {
            let (stance, following) = (stance.clone(), following.clone());
            self.engine.restore(&stance);
            self.now = following;
            self.torques.clear();
        }
        while self.tick() < tick && self.step() {
            if self.tick().is_multiple_of(256) && deadline.is_some_and(|deadline| Instant::now() > deadline) {
                return self.tick() == tick;
            }
        }
        true
    }

    pub fn seek(&mut self, tick: u64) {
        self.seek_until(tick, None);
    }

    /// Plays ahead of what is known until `deadline`, and comes back. Returns whether it learnt anything.
    pub fn scout(&mut self, deadline: Instant) -> bool {
        let (known, here) = (self.furthest, (self.engine.stance(), self.now.clone(), self.torques.clone()));
        self.seek(known);
        self.seek_until(u64::MAX, Some(deadline));
        self.engine.restore(&here.0);
        (self.now, self.torques) = (here.1, here.2);
        self.furthest > known
    }

    /// The latest tick before this one at which a unit begins.
    pub fn previous(&mut self, unit: Unit) -> u64 {
        let mut before = self.tick();
        while before > 0 {
            let from = self.snapshot_for(before - 1).0.shaft.tick;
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

    fn turn_wheel(&mut self, at: GearAt, sense: Sense) {
        self.engine.turn_by_hand(at, sense);
        if let StackKind::Column(column) = self.plan().floor.stacks[at.stack].kind {
            self.now.ledger.meanings.forget(column.into(), &self.engine.read(at.stack));
        }
    }

    /// Turns a wheel now. What was known of the future is forgotten.
    pub fn turn_by_hand(&mut self, at: GearAt, sense: Sense) {
        let tick = self.tick();
        self.turn_wheel(at, sense);
        self.hands.retain(|hand| hand.0 <= tick);
        self.hands.push((tick, at, sense));
        self.rows.truncate(self.now.rows);
        self.lines.truncate(self.now.lines);
        self.prints.truncate(self.now.prints);
        (self.furthest, self.end, self.seen) = (tick, self.end.filter(|&end| end == tick), None);
        self.snapshots.retain(|(stance, _)| stance.shaft.tick < tick);
        if tick.is_multiple_of(self.spacing) {
            self.take_snapshot();
        }
    }

    /// The engine at a time in ticks. It is left at the end of the tick that the time falls in.
    pub fn glimpse(&mut self, time: f64) -> Glimpse {
        let tick = (time.max(0.0).ceil() as u64).min(self.end.unwrap_or(u64::MAX));
        let [before, after] = match self.seen.take() {
            Some(seen) if seen[1].shaft.tick == tick => {
                self.seek(tick);
                seen
            }
            _ => {
                let at_rest = tick == self.tick() && time >= tick as f64;
                self.seek(if at_rest { tick } else { tick.saturating_sub(1) });
                let before = Arc::new(self.engine.stance());
                self.seek(tick);
                if at_rest {
                    return Glimpse { before: before.clone(), after: before, part: 1.0 };
                }
                [before, Arc::new(self.engine.stance())]
            }
        };
        self.seen = Some([before.clone(), after.clone()]);
        Glimpse { part: (time + 1.0 - after.shaft.tick as f64).clamp(0.0, 1.0), before, after }
    }
}
