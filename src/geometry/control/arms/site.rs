//! Where the arms, their bars and their drums are. Heights are from the arms' pivot, and z from their back edges.
//!
//! ```text
//!   sector ◔  ◯ drum          seen from the left
//!          │  ▯ latch, before the arms' beaks
//!     fork │ ┏╸
//!          │ ◎──● weight
//!          │▪┃    bail
//!          └▪┃    bars, in rows
//!           ▪┃
//! ```

use glam::{DVec3, dvec3};

use super::code::{ArmBar, BarKind, bars};
use crate::geometry::control::barrels::{corridor, lever_line};
use crate::geometry::kit::code_bars::HALF_BAR;
use crate::index::{self, TiVec};
use crate::plan::{ArmId, BarrelId, Plan, SectorId};

/// How far an arm swings, in radians.
pub const SWING: f64 = 0.03;
/// From the pivot: up to the beaks, and down to the bail and to the first row of bars.
pub const BEAKS: f64 = 5.0;
pub const BAIL_DEPTH: f64 = 7.0;
const HEAD_ROOM: f64 = 7.8;
const ROWS_APART: f64 = 0.38;
const ARMS_APART: f64 = 0.5;
const SECTORS_APART: f64 = 0.9;
/// From a standard to the first sector or arm, and from the last to the next standard.
const LEAD_IN: f64 = 3.2;
const LEAD_OUT: f64 = 0.7;
/// The most between two standards.
const LONGEST_BAY: f64 = 28.0;
/// How far a bar runs on beyond its hooks and ramps, and beyond the end standards.
const SPARE: f64 = 0.6;
/// From the beaks to the drums' walls, and from the arms' back edges to the drums' axis.
const LATCH_HEIGHT: f64 = 0.9;
pub const DRUMS_FORWARD: f64 = 0.92;
/// The least room that a vertical has round a drum, and the least radius of a drum.
const PLACE_BREADTH: f64 = 0.42;
const LEAST_RADIUS: f64 = 1.5;
/// From the drums' tops to the harness.
const OVERHEAD: f64 = 4.0;

pub struct ArmSite {
    /// On the pivot, at the first standard.
    pub origin: DVec3,
    pub arms: TiVec<ArmId, f64>,
    pub sectors: TiVec<SectorId, f64>,
    /// The x of the two ends of each barrel's drum, and of every standard.
    pub drums: TiVec<BarrelId, [f64; 2]>,
    pub standards: Vec<f64>,
    pub drum_radius: f64,
    pub bars: Vec<ArmBar>,
    /// By bar.
    pub rows: Vec<usize>,
}

impl ArmSite {
    /// They hang under `ceiling`. Unless the plan places them, they are behind the bank's line and about where it ends.
    pub fn of(plan: &Plan, ceiling: f64) -> Self {
        const BEHIND_THE_BANK: f64 = 15.0;
        /// The bank is about an inch long for each order, and the first arms may stand behind its end.
        const FOR_EACH_ORDER: f64 = 0.6;
        const LEAST_APART: f64 = 8.0;
        let linkage = &plan.linkage;
        let most_places = plan.barrels.iter().map(|barrel| barrel.places()).max().unwrap_or(0);
        let drum_radius = (PLACE_BREADTH * most_places as f64 / std::f64::consts::TAU).max(LEAST_RADIUS);
        let last_barrel = plan.barrels.iter().map(lever_line).fold(f64::MIN, f64::max);
        let beyond_barrels = last_barrel + FOR_EACH_ORDER * linkage.orders.len() as f64 + LEAST_APART;
        let (x, z) = plan.furniture.arms.unwrap_or((beyond_barrels, corridor(plan) - BEHIND_THE_BANK));
        let mut site = Self {
            origin: dvec3(x, ceiling - OVERHEAD - 2.0 * drum_radius - LATCH_HEIGHT - BEAKS, z),
            arms: vec![f64::NAN; linkage.arms.len()].into(),
            sectors: vec![0.0; linkage.sectors.len()].into(),
            drums: TiVec::new(),
            standards: vec![0.0],
            drum_radius,
            bars: bars(plan),
            rows: Vec::new(),
        };
        for (id, barrel) in plan.barrels.iter_enumerated() {
            let start = site.length();
            let mut x = start + LEAD_IN;
            for sector in linkage.sectors.keys().filter(|&sector| linkage.sectors[sector].barrel == id) {
                site.sectors[sector] = x;
                x += SECTORS_APART;
            }
            site.hang(x, barrel.verticals.iter().flat_map(|vertical| index::each(&vertical.arms)).collect());
            site.drums.push([start, site.length()]);
        }
        let others = linkage.arms.keys().filter(|&arm| site.arms[arm].is_nan()).collect();
        site.hang(site.length() + LEAD_OUT + ARMS_APART, others);
        site.pack_rows();
        site
    }

    /// Gives places to some arms from `x` on, and a standard after them.
    fn hang(&mut self, mut x: f64, arms: Vec<ArmId>) {
        for arm in arms {
            self.arms[arm] = x;
            x += ARMS_APART;
        }
        self.standards.push(x + LEAD_OUT);
    }

    /// Short bars share a row.
    fn pack_rows(&mut self) {
        const APART: f64 = 0.5;
        let ends: Vec<[f64; 2]> = self.bars.iter().map(|bar| self.ends(bar)).collect();
        for (bar, &[left, right]) in ends.iter().enumerate() {
            let is_in_the_way = |other: usize, row: usize| {
                let [from, to] = ends[other];
                self.rows[other] == row && from < right + APART && left < to + APART
            };
            let row = (0..).find(|&row| !(0..bar).any(|other| is_in_the_way(other, row))).expect("rows have no end");
            self.rows.push(row);
        }
    }

    pub fn length(&self) -> f64 {
        self.standards[self.standards.len() - 1]
    }

    pub fn longest_bay(&self) -> f64 {
        self.standards.windows(2).map(|ends| ends[1] - ends[0]).fold(0.0, f64::max)
    }

    /// The standards, with more in any bay that is too long for the shafts.
    pub fn bearings(&self) -> Vec<f64> {
        let mut all = vec![0.0];
        for ends in self.standards.windows(2) {
            let bays = ((ends[1] - ends[0]) / LONGEST_BAY).ceil();
            all.extend((1..=bays as u32).map(|bay| ends[0] + (ends[1] - ends[0]) * f64::from(bay) / bays));
        }
        all
    }

    /// The feelers' rods come to the left end, and the needles' to the right.
    pub fn ends(&self, bar: &ArmBar) -> [f64; 2] {
        let arms = bar.hooks.iter().map(|hook| hook.0).chain(bar.ramps.iter().copied());
        let mut places: Vec<f64> = arms.map(|arm| self.arms[arm]).collect();
        match bar.kind {
            BarKind::Feeler(_) => places.extend([0.0, self.length()]),
            BarKind::Needle(..) => places.push(self.length()),
            BarKind::Sector(sector) => places.push(self.sectors[sector]),
            BarKind::Choice(_) | BarKind::Stop(_) => {}
        }
        [places.iter().copied().fold(f64::MAX, f64::min) - SPARE, places.into_iter().fold(f64::MIN, f64::max) + SPARE]
    }

    pub fn row_count(&self) -> usize {
        self.rows.iter().max().map_or(0, |last| last + 1)
    }

    /// How far below the pivot a row is.
    pub fn depth(&self, row: usize) -> f64 {
        HEAD_ROOM + ROWS_APART * row as f64
    }

    /// How far back an arm swings at a row.
    pub fn fall(&self, row: usize) -> f64 {
        (self.depth(row) + HALF_BAR) * SWING
    }

    /// From the arms' back edges to the middle of every bar.
    pub fn reach(&self) -> f64 {
        self.fall(self.row_count() + 1) + 2.0 * HALF_BAR
    }

    /// On the drums' axis, at the first standard.
    pub fn drum_axis(&self) -> DVec3 {
        dvec3(0.0, BEAKS + LATCH_HEIGHT + self.drum_radius, DRUMS_FORWARD)
    }

    /// On the sectors' shaft, which lies behind the drums and the bars.
    pub fn sector_axis(&self) -> DVec3 {
        /// From the middle of the bars, at the least.
        const BEHIND_BARS: f64 = 0.7;
        self.drum_axis().with_z((DRUMS_FORWARD - 2.0 * self.drum_radius).min(-self.reach() - BEHIND_BARS))
    }

    /// The height of the lowest part.
    pub fn bottom(&self) -> f64 {
        self.origin.y - self.depth(self.row_count() + 2)
    }
}

/// Of a shaft that must reach so far with no bearing.
pub fn shaft_radius(span: f64) -> f64 {
    /// The most span for each inch of radius.
    const SLENDERNESS: f64 = 150.0;
    const THINNEST_SHAFT: f64 = 0.25;
    (span / SLENDERNESS).max(THINNEST_SHAFT)
}
