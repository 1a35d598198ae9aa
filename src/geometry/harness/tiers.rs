//! Finding a way through the tiers, seen from above. The even tiers take rods along x, and the odd ones along z.
//!
//! ```text
//!   pin ●──────────○          ● a rod that comes down from the bed, or up from the bank
//!                  │          ○ a short upright, from one tier to another
//!                  ○──────● pin
//! ```

use glam::{DVec2, IVec2};

use crate::geometry::routing::room::RunId;
use crate::geometry::routing::stored::StoredCrossing;
use crate::index::{TiSlice, TiVec};
use crate::platform::slices::pause;

/// A bit for each tier, from the highest.
type TierSet = u64;

const EVEN_TIERS: TierSet = 0x5555_5555_5555_5555;
/// The distance between the lanes in which a run may travel, where it is free to choose.
const LANE: f64 = 0.34;
/// How far a run may go out of its way, and how far from a pin it looks for a lane by which to leave.
const DETOUR: f64 = 9.0;
const EXIT_REACH: f64 = 16.0;
/// For a way of four legs, and of five: how many lanes are tried at each end.
const EXITS_TRIED: [usize; 2] = [28, 8];
const MOST_LEGS: usize = 5;
const CLEAR: f64 = 0.01;
const CELL: f64 = 3.0;

/// Where a run enters the harness.
#[derive(Clone, Copy, Debug)]
pub struct HarnessPin {
    pub at: DVec2,
    pub is_from_above: bool,
}

/// The room that a corner takes along its level leg: toward the leg's other end, and the other way.
#[derive(Clone, Copy, Debug)]
pub struct CornerRoom {
    pub inward: f64,
    pub outward: f64,
}

/// What the tiers need to know of a run.
#[derive(Clone, Debug)]
pub struct Crossing {
    pub pins: [HarnessPin; 2],
    /// Half the breadth of a rod with its guides, and of a corner.
    pub half_rod: f64,
    pub half_corner: f64,
    pub end_corners: [CornerRoom; 2],
    pub other_corners: CornerRoom,
}

/// The ends of the level legs, and the tier of each.
#[derive(Clone, Debug)]
pub struct TierPath {
    pub points: Vec<DVec2>,
    pub tiers: Vec<u32>,
}

impl TierPath {
    pub fn to_store(&self) -> StoredCrossing {
        let first = usize::from(self.points[0].y != self.points[1].y);
        let lane = |leg: usize| (self.points[leg + 1][(first + leg) % 2] / LANE).round() as i32;
        StoredCrossing(first, (0..self.tiers.len().saturating_sub(2)).map(lane).collect(), self.tiers.clone())
    }
}

pub type TierPaths = TiVec<RunId, Option<TierPath>>;
type Rectangle = [DVec2; 2];

#[derive(Clone, Copy)]
struct TierPatch {
    area: Rectangle,
    tiers: TierSet,
    owner: Option<RunId>,
}

#[derive(Clone)]
pub struct TierMap {
    limits: Rectangle,
    count: u32,
    patches: Vec<TierPatch>,
    cells: Vec<Vec<u32>>,
    size: IVec2,
    /// By run: the patches that keep its pins' ways open until it has its turn.
    kept: TiVec<RunId, [usize; 2]>,
}

fn square(at: DVec2, half: f64) -> Rectangle {
    [at - half, at + half]
}

fn overlap(one: &Rectangle, other: &Rectangle) -> bool {
    (one[0] - other[1]).max(other[0] - one[1]).max_element() < CLEAR
}

/// Every tier from one to another.
fn between(one: u32, other: u32) -> TierSet {
    (TierSet::MAX << one.min(other)) & (TierSet::MAX >> (TierSet::BITS - 1 - one.max(other)))
}

/// The tiers that an upright can reach from some others, through those that are free.
fn spread(from: TierSet, free: TierSet) -> TierSet {
    let mut reached = from & free;
    loop {
        let further = (reached | reached << 1 | reached >> 1) & free;
        if further == reached {
            return reached;
        }
        reached = further;
    }
}

fn nearest(among: TierSet, to: u32) -> u32 {
    let tiers = (0..TierSet::BITS).filter(|tier| among >> tier & 1 == 1);
    tiers.min_by_key(|tier| tier.abs_diff(to)).expect("a way that was found has a tier")
}

impl Crossing {
    pub fn path_from(&self, StoredCrossing(first, lanes, tiers): &StoredCrossing) -> Option<TierPath> {
        let lanes: Vec<f64> = lanes.iter().map(|&lane| f64::from(lane) * LANE).collect();
        let points = way_through(self.pins.map(|pin| pin.at), *first, &lanes, tiers.len())?;
        Some(TierPath { points, tiers: tiers.clone() })
    }

    /// The room of one leg, and of the corners at its ends. There is none if it is too short for them.
    fn leg_areas(&self, [from, to]: [DVec2; 2], is_end: [bool; 2]) -> Option<[Rectangle; 3]> {
        let corners = [0, 1].map(|end| if is_end[end] { self.end_corners[end] } else { self.other_corners });
        if from.distance(to) < corners[0].inward + corners[1].inward {
            return None;
        }
        let along = (to - from).normalize();
        let strip = |one: DVec2, other: DVec2, half: f64| {
            let aside = along.perp().abs() * half;
            [one.min(other) - aside, one.max(other) + aside]
        };
        Some([
            strip(from - along * corners[0].outward, from + along * corners[0].inward, self.half_corner),
            strip(to + along * corners[1].outward, to - along * corners[1].inward, self.half_corner),
            strip(from, to, self.half_rod),
        ])
    }

    /// Whether a way comes back so near to one of its own uprights that they might meet.
    fn fouls_itself(&self, points: &[DVec2]) -> bool {
        let room = self.end_corners[1].outward + 2.0 * self.half_corner + CLEAR;
        let is_near = |leg: usize, point: usize| {
            let [from, to] = [points[leg], points[leg + 1]];
            points[point].clamp(from.min(to), from.max(to)).distance(points[point]) < room
        };
        let is_apart = |leg: usize, point: usize| point + 1 < leg || point > leg + 2;
        (0..points.len() - 1).any(|leg| (0..points.len()).any(|point| is_apart(leg, point) && is_near(leg, point)))
    }
}

impl TierMap {
    pub fn new(count: u32, crossings: &TiSlice<RunId, Crossing>) -> Self {
        let pins = || crossings.iter().flat_map(|crossing| crossing.pins);
        let low = pins().fold(DVec2::MAX, |low, pin| low.min(pin.at)) - DETOUR / 2.0;
        let high = pins().fold(DVec2::MIN, |high, pin| high.max(pin.at)) + DETOUR / 2.0;
        let size = ((high - low) / CELL).as_ivec2().max(IVec2::ZERO) + 1;
        let cells = vec![Vec::new(); size.element_product() as usize];
        let mut map = Self { limits: [low, high], count, patches: Vec::new(), cells, size, kept: TiVec::new() };
        for (run, crossing) in crossings.iter_enumerated() {
            let kept = crossing.pins.map(|pin| {
                // One that stands over or under another leaves that one its own half.
                let is_opposite = |other: HarnessPin| {
                    other.is_from_above != pin.is_from_above && (other.at - pin.at).abs().max_element() < 2.0 * LANE
                };
                let last = if pins().any(is_opposite) { count / 2 - 1 } else { count - 1 };
                let tiers = if pin.is_from_above { between(0, last) } else { between(count - 1 - last, count - 1) };
                map.add(square(pin.at, crossing.half_rod), tiers, Some(run))
            });
            map.kept.push(kept);
        }
        map
    }

    pub fn limits(&self) -> Rectangle {
        self.limits
    }

    /// No rod may pass through this area, in any tier.
    pub fn keep_clear(&mut self, area: Rectangle) {
        self.add(area, self.all(), None);
    }

    /// Keeps a place for an upright through every tier, if there is room for one.
    pub fn keep_upright(&mut self, at: DVec2, half: f64) -> bool {
        /// So that it does not shut in a pin.
        const FROM_PINS: f64 = 1.3;
        let is_free = self.free(&square(at, half + FROM_PINS), None) == self.all();
        if is_free {
            self.add(square(at, half), self.all(), None);
        }
        is_free
    }

    /// If a few runs are shut in by the others, it starts again with those.
    pub async fn route_all(self, crossings: &TiSlice<RunId, Crossing>) -> TierPaths {
        const FEW: usize = 4;
        let failures = |paths: &TierPaths| -> Vec<RunId> { paths.keys().filter(|&run| paths[run].is_none()).collect() };
        let paths = self.clone().route_in_turn(crossings, &[]).await;
        let failed = failures(&paths);
        if !(1..=FEW).contains(&failed.len()) {
            return paths;
        }
        let again = self.route_in_turn(crossings, &failed).await;
        if failures(&again).len() < failed.len() { again } else { paths }
    }

    /// The simplest ways are found first, since each that is found frees the room that was kept for its pins.
    /// The `urgent` runs take any way as soon as there is one.
    async fn route_in_turn(mut self, crossings: &TiSlice<RunId, Crossing>, urgent: &[RunId]) -> TierPaths {
        let mut paths: TierPaths = vec![None; crossings.len()].into();
        let mut most_legs = 2;
        while most_legs <= MOST_LEGS {
            let mut has_found = false;
            for run in urgent.iter().copied().chain(crossings.keys()) {
                if paths[run].is_some() {
                    continue;
                }
                let crossing = &crossings[run];
                let most_legs = if urgent.contains(&run) { MOST_LEGS } else { most_legs };
                pause().await;
                paths[run] = (1..=most_legs).find_map(|legs| self.route(run, crossing, legs));
                if let Some(path) = &paths[run] {
                    self.settle(run, crossing, path);
                    has_found = true;
                }
            }
            if !has_found {
                most_legs += 1;
            }
        }
        paths
    }

    fn all(&self) -> TierSet {
        between(0, self.count - 1)
    }

    fn entry(&self, pin: HarnessPin) -> u32 {
        if pin.is_from_above { 0 } else { self.count - 1 }
    }

    fn cells_of(&self, area: &Rectangle) -> impl Iterator<Item = usize> + use<> {
        let size = self.size;
        let cell = |at: DVec2| ((at - self.limits[0]) / CELL).as_ivec2().clamp(IVec2::ZERO, size - 1);
        let from = cell(area[0] - CLEAR);
        let to = cell(area[1] + CLEAR);
        (from.y..=to.y).flat_map(move |z| (from.x..=to.x).map(move |x| (z * size.x + x) as usize))
    }

    fn add(&mut self, area: Rectangle, tiers: TierSet, owner: Option<RunId>) -> usize {
        for cell in self.cells_of(&area) {
            self.cells[cell].push(self.patches.len() as u32);
        }
        self.patches.push(TierPatch { area, tiers, owner });
        self.patches.len() - 1
    }

    fn free(&self, area: &Rectangle, run: Option<RunId>) -> TierSet {
        let mut free = self.all();
        for cell in self.cells_of(area) {
            for patch in self.cells[cell].iter().map(|&patch| &self.patches[patch as usize]) {
                if patch.tiers & free != 0 && overlap(&patch.area, area) && (run.is_none() || patch.owner != run) {
                    free &= !patch.tiers;
                }
            }
            if free == 0 {
                break;
            }
        }
        free
    }

    /// The tiers, among some, in which a leg could lie.
    fn free_leg(&self, run: RunId, areas: Option<[Rectangle; 3]>, ends: [DVec2; 2], among: TierSet) -> TierSet {
        let mut free = among & if ends[0].y == ends[1].y { EVEN_TIERS } else { !EVEN_TIERS };
        let Some(areas) = areas else { return 0 };
        for area in &areas {
            if free != 0 {
                free &= self.free(area, Some(run));
            }
        }
        free
    }

    fn free_upright(&self, run: RunId, crossing: &Crossing, at: DVec2) -> TierSet {
        self.free(&square(at, crossing.half_rod), Some(run))
    }

    /// The lanes along an axis, from `low` to `high`.
    fn lanes(&self, axis: usize, [low, high]: [f64; 2]) -> impl Iterator<Item = f64> + use<> {
        let first = (low.max(self.limits[0][axis]) / LANE).ceil() as i32;
        let last = (high.min(self.limits[1][axis]) / LANE).floor() as i32;
        (first..=last).map(|lane| f64::from(lane) * LANE)
    }

    /// The lanes to which one leg can go from a pin, nearest first.
    fn exits(&self, run: RunId, crossing: &Crossing, end: usize, axis: usize, most: usize) -> Vec<f64> {
        let pin = crossing.pins[end];
        let own = pin.at[axis];
        let reached = spread(1 << self.entry(pin), self.free_upright(run, crossing, pin.at));
        let mut lanes: Vec<f64> = self.lanes(axis, [own - EXIT_REACH, own + EXIT_REACH]).collect();
        lanes.sort_by(|a, b| (a - own).abs().total_cmp(&(b - own).abs()));
        let is_open = |&lane: &f64| {
            let mut ends = [pin.at; 2];
            ends[1 - end][axis] = lane;
            self.free_leg(run, crossing.leg_areas(ends, [end == 0, end == 1]), ends, reached) != 0
        };
        lanes.into_iter().filter(is_open).take(most).collect()
    }

    /// The shortest clear way of so many legs.
    fn route(&self, run: RunId, crossing: &Crossing, legs: usize) -> Option<TierPath> {
        let [from, to] = crossing.pins.map(|pin| pin.at);
        let across = |axis: usize| self.lanes(axis, [from.min(to)[axis] - DETOUR, from.max(to)[axis] + DETOUR]);
        let mut ways: Vec<Vec<DVec2>> = Vec::new();
        for first in 0..2 {
            // Each leg but the last two ends at a lane.
            let mut add = |lanes: &[f64]| ways.extend(way_through([from, to], first, lanes, legs));
            match legs {
                1 | 2 => add(&[]),
                3 => across(first).for_each(|lane| add(&[lane])),
                _ => {
                    let tried = EXITS_TRIED[legs - 4];
                    let arrivals = self.exits(run, crossing, 1, (first + legs - 1) % 2, tried);
                    for leaving in self.exits(run, crossing, 0, first, tried) {
                        for &arriving in &arrivals {
                            match legs {
                                4 => add(&[leaving, arriving]),
                                _ => across(1 - first).for_each(|lane| add(&[leaving, lane, arriving])),
                            }
                        }
                    }
                }
            }
        }
        // Of two that are equally long, the one that turns sooner keeps beside its neighbours.
        let inches = |one: DVec2, other: DVec2| (one.distance(other) * 100.0).round() as u32;
        let length = |points: &[DVec2]| points.windows(2).map(|ends| inches(ends[0], ends[1])).sum::<u32>() / 50;
        ways.sort_by_cached_key(|points| (length(points), inches(points[0], points[1])));
        ways.into_iter().find_map(|points| Some(TierPath { tiers: self.tiers_for(run, crossing, &points)?, points }))
    }

    /// A tier for each leg, as near as can be to the pin or the leg that it joins.
    fn tiers_for(&self, run: RunId, crossing: &Crossing, points: &[DVec2]) -> Option<Vec<u32>> {
        let legs = points.len() - 1;
        let [first, last] = crossing.pins.map(|pin| self.entry(pin));
        let mut possible = [0; MOST_LEGS];
        let mut uprights = [0; MOST_LEGS];
        let mut reached: TierSet = 1 << first;
        for leg in 0..legs {
            let ends = [points[leg], points[leg + 1]];
            let areas = crossing.leg_areas(ends, [leg == 0, leg + 1 == legs])?;
            uprights[leg] = self.free_upright(run, crossing, ends[0]);
            reached = self.free_leg(run, Some(areas), ends, spread(reached, uprights[leg]));
            possible[leg] = reached;
            if reached == 0 {
                return None;
            }
        }
        let mut reached = spread(1 << last, self.free_upright(run, crossing, points[legs]));
        if reached & possible[legs - 1] == 0 || crossing.fouls_itself(points) {
            return None;
        }
        let mut tiers = vec![last; legs + 1];
        for leg in (0..legs).rev() {
            let wanted = if leg == 0 && legs > 1 { first } else { tiers[leg + 1] };
            tiers[leg] = nearest(possible[leg] & reached, wanted);
            reached = spread(1 << tiers[leg], uprights[leg]);
        }
        tiers.pop();
        Some(tiers)
    }

    fn settle(&mut self, run: RunId, crossing: &Crossing, TierPath { points, tiers }: &TierPath) {
        let legs = tiers.len();
        for (end, tier) in [tiers[0], tiers[legs - 1]].into_iter().enumerate() {
            self.patches[self.kept[run][end]].tiers = between(self.entry(crossing.pins[end]), tier);
        }
        for leg in 0..legs {
            let areas = crossing.leg_areas([points[leg], points[leg + 1]], [leg == 0, leg + 1 == legs]);
            for area in areas.into_iter().flatten() {
                self.add(area, 1 << tiers[leg], Some(run));
            }
            if leg > 0 {
                self.add(square(points[leg], crossing.half_rod), between(tiers[leg - 1], tiers[leg]), Some(run));
            }
        }
    }
}

/// Legs along x and z in turn, beginning with the axis `first`. There is none if they do not come to the end.
fn way_through([from, to]: [DVec2; 2], first: usize, lanes: &[f64], legs: usize) -> Option<Vec<DVec2>> {
    let mut points = vec![from];
    for leg in 0..legs {
        let axis = (first + leg) % 2;
        let mut at = points[leg];
        at[axis] = lanes.get(leg).copied().unwrap_or(to[axis]);
        points.push(at);
    }
    (points[legs] == to).then_some(points)
}
