//! Where the parts of the bank are.
//!
//! ```text
//!    barrels        gatherers    stations
//!    ▐█▌   ▐█▌      ╻ ╻ ╻       ┃   ┃   ┃
//!   ─▐█▌───▐█▌──────╂─╂─╂───────╂───╂───╂──   a line's rod, at its level
//!   ─▐█▌───▐█▌──────╂─╹─╂───────╂───╂───╂──
//!                  ═╧═══╧═     ═╧═══╧═══╧═    a shelf, which guides the uprights
//! ```

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec3, dvec3};

use crate::geometry::bank_work::{BankWork, CamJob, LineId};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::barrels::{corridor, lever_line};
use crate::geometry::heights::ROW;
use crate::geometry::timing::Beat;
use crate::index::TiVec;
use crate::plan::Plan;

/// From the floor to the lowest shelf, and from the highest to the harness.
const UNDERFOOT: f64 = 4.6;
const OVERHEAD: f64 = 3.4;
/// The most levels between two shelves.
const LEVELS_A_SHELF: usize = 34;
/// From the last barrel's levers to the first gatherer, and from each gatherer or station to the next.
const BEYOND_BARRELS: f64 = 3.2;
pub const GATHERERS_APART: f64 = 0.95;
pub const STATIONS_APART: f64 = 2.5;

/// The heights of the rods and the shelves.
#[derive(Clone)]
pub struct BankHeights {
    pub floor: f64,
    pub lines: TiVec<LineId, f64>,
    /// From the lowest up.
    pub shelves: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum BankLevel {
    Line(LineId),
    Shelf,
    Empty,
}

impl BankHeights {
    /// It stands under `ceiling`, on a floor that is no higher than `highest_floor`.
    pub fn of(builder: &GeometryBuilder, ceiling: f64, highest_floor: f64) -> Self {
        let levels = levels(&builder.bank, builder.plan);
        let floor = highest_floor.min(ceiling - OVERHEAD - ROW * levels.len() as f64 - UNDERFOOT);
        let mut heights = Self { floor, lines: vec![0.0; builder.bank.lines.len()].into(), shelves: Vec::new() };
        for (index, level) in levels.into_iter().enumerate() {
            let y = floor + UNDERFOOT + ROW * index as f64;
            match level {
                BankLevel::Line(line) => heights.lines[line] = y,
                BankLevel::Shelf => heights.shelves.push(y),
                BankLevel::Empty => {}
            }
        }
        heights
    }

    pub fn span(&self) -> [f64; 2] {
        [self.shelves[0], self.shelves[self.shelves.len() - 1]]
    }
}

/// The orders come lowest, a barrel's together. Lines that work at one station are kept apart, so that their bell
/// cranks can stand close.
fn levels(bank: &BankWork, plan: &Plan) -> Vec<BankLevel> {
    let orders = plan.linkage.orders.len();
    let first_barrel =
        |line: LineId| plan.barrels.position(|barrel| barrel.rows.iter().any(|row| LineId::from(row.order) == line));
    let beats = |line: LineId| bank.jobs.iter().filter(|job| job.line == line).map(|job| job.beat).collect();
    let beats: TiVec<LineId, BTreeSet<Beat>> = bank.lines.keys().map(beats).collect();
    let share = |one: LineId, other: LineId| !beats[one].is_disjoint(&beats[other]);
    let turns =
        |level: BankLevel| matches!(level, BankLevel::Line(line) if beats[line].iter().any(|beat| beat.is_toothed()));
    let mut levels = vec![BankLevel::Shelf];
    let seat = |levels: &mut Vec<BankLevel>, level: BankLevel| {
        // The wheels of a turning line reach into the level above.
        if turns(levels[levels.len() - 1]) && (turns(level) || level == BankLevel::Shelf) {
            levels.push(BankLevel::Empty);
        }
        levels.push(level);
    };
    for lines in [0..orders, orders..bank.lines.len()] {
        let mut waiting: Vec<LineId> = lines.map(LineId).collect();
        while !waiting.is_empty() {
            if !levels.iter().rev().take(LEVELS_A_SHELF).any(|level| *level == BankLevel::Shelf) {
                seat(&mut levels, BankLevel::Shelf);
            }
            let merit = |line: LineId| {
                let is_like = |level: &BankLevel| matches!(*level, BankLevel::Line(other) if share(line, other));
                let apart = levels.iter().rev().take(2).take_while(|level| !is_like(level)).count();
                let like_it = waiting.iter().filter(|&&other| share(line, other)).count();
                (apart, Reverse(first_barrel(line)), like_it, Reverse(line))
            };
            let best = (0..waiting.len()).max_by_key(|&index| merit(waiting[index])).expect("some are waiting");
            seat(&mut levels, BankLevel::Line(waiting.remove(best)));
        }
    }
    seat(&mut levels, BankLevel::Shelf);
    levels
}

pub struct Bank {
    /// Of the rods.
    pub z: f64,
    pub heights: BankHeights,
    /// The x of each gathered line's gatherer, and of each job's station.
    pub gatherers: BTreeMap<LineId, f64>,
    pub stations: Vec<f64>,
    /// Where the barrels end, where the gatherers do, and where the stations do.
    pub ends: [f64; 3],
}

impl Bank {
    pub fn set_out(builder: &GeometryBuilder, heights: &BankHeights) -> Self {
        /// From the end of the gatherers' room to the start of the stations'.
        const GAP: f64 = 0.4;
        let BankWork { lines, jobs, .. } = &builder.bank;
        let start = builder.plan.barrels.iter().map(lever_line).fold(f64::MIN, f64::max) + BEYOND_BARRELS;
        let gathered = lines.keys().filter(|&line| !lines[line].source.gathered().is_empty());
        let place = |(index, line): (usize, LineId)| (line, start + GATHERERS_APART * index as f64);
        let gatherers: BTreeMap<LineId, f64> = gathered.enumerate().map(place).collect();
        let middle = start + GATHERERS_APART * gatherers.len() as f64 + GAP;
        let wanted = stations_wanted(jobs, heights);
        let kinds: BTreeSet<(Beat, usize)> = wanted.iter().copied().collect();
        let x = |kind: &(Beat, usize)| middle + STATIONS_APART * (kinds.range(..kind).count() as f64 + 0.5);
        Self {
            z: corridor(builder.plan),
            heights: heights.clone(),
            gatherers,
            stations: wanted.iter().map(x).collect(),
            ends: [start, middle, middle + STATIONS_APART * kinds.len() as f64],
        }
    }

    pub fn at(&self, x: f64, line: LineId) -> DVec3 {
        dvec3(x, self.heights.lines[line], self.z)
    }

    /// The x of each station that has a job of some kind, from the left.
    pub fn stations_of(&self, jobs: &[CamJob], is_wanted: impl Fn(&CamJob) -> bool) -> Vec<f64> {
        let mut each: Vec<f64> =
            jobs.iter().zip(&self.stations).filter(|(job, _)| is_wanted(job)).map(|(_, &x)| x).collect();
        each.sort_by(f64::total_cmp);
        each.dedup();
        each
    }
}

/// For each job: its beat, and which of that beat's stations it has. A beat with many jobs shares them out by turns,
/// and a line that has two jobs for one beat needs another station for the second.
fn stations_wanted(jobs: &[CamJob], heights: &BankHeights) -> Vec<(Beat, usize)> {
    const JOBS_A_STATION: usize = 13;
    let station = |(index, job): (usize, &CamJob)| {
        let fellows = || jobs.iter().filter(|other| other.beat == job.beat);
        let stations = fellows().count().div_ceil(JOBS_A_STATION);
        let below = fellows().filter(|other| heights.lines[other.line] < heights.lines[job.line]).count();
        let earlier = jobs[..index].iter().filter(|other| (other.line, other.beat) == (job.line, job.beat)).count();
        (job.beat, below % stations + stations * earlier)
    };
    jobs.iter().enumerate().map(station).collect()
}
