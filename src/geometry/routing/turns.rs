//! Routing many runs through one room. Each takes the best way that is left. One that is shut in may oust
//! those that shut it in, which then find other ways.

use std::collections::VecDeque;

use glam::DVec3;

use super::maze::thread;
use super::room::{Claim, FreeSpace, Holder};
use super::route::Router;
use super::run::{Port, Run};

/// How often one run may oust others in a round, and how many may fail before the rest are given only a quick try.
const MOST_OUSTINGS: usize = 3;
const MOST_FAILURES: usize = 16;
/// With no more failures than this, it is worth starting again from them.
const FEW: usize = 4;
/// For each round: how much further out it may go than the last, and how many corners it may try.
const ROUNDS: [(f64, usize); 3] = [(0.0, 1500), (3.0, 6000), (4.0, 20_000)];

/// A run's path, or what was most often in its way.
pub type Routed = Result<Vec<DVec3>, Option<Holder>>;

/// `can_deepen` is whether the room may grow downward, as well as outward, for the runs that need it.
pub fn route_all(room: &mut FreeSpace, runs: &[Run], can_deepen: bool) -> Vec<Routed> {
    let attempt = |room: &mut FreeSpace, first: &[usize]| {
        let limits = room.limits;
        let Turns { held, routed, .. } = take_turns(room, runs, can_deepen, first);
        let failed: Vec<usize> = (0..runs.len()).filter(|&run| routed[run].is_err()).collect();
        if !failed.is_empty() {
            held.into_iter().flatten().for_each(|claim| room.give_up(claim));
            room.limits = limits;
        }
        (routed, failed)
    };
    let (mut routed, mut failed) = attempt(room, &[]);
    // Ways that went round what is kept clear for the eye may have shut others in. A whole machine matters more.
    if !failed.is_empty() && room.give_up_sights() {
        (routed, failed) = attempt(room, &[]);
    }
    // So may those that had their turns sooner.
    if (1..=FEW).contains(&failed.len()) {
        let (again, still_failed) = attempt(room, &failed);
        routed = if still_failed.len() < failed.len() { again } else { routed };
    }
    routed
}

fn take_turns<'a>(room: &'a mut FreeSpace, runs: &'a [Run], can_deepen: bool, first: &[usize]) -> Turns<'a> {
    let held = runs.iter().map(|run| keep_ways_on(room, run)).collect();
    let mut turns = Turns { room, runs, held, routed: vec![Err(None); runs.len()], failures: 0 };
    let mut waiting: Vec<usize> = (0..runs.len()).collect();
    waiting.sort_by_key(|run| (!first.contains(run), std::cmp::Reverse(runs[*run].gauge())));
    if !first.is_empty() {
        turns.round(first.into(), ROUNDS[1].1);
        waiting.retain(|&run| turns.routed[run].is_err());
    }
    // Each first tries for a simple way. It may be that its neighbours have only to leave first.
    for &index in &waiting {
        let found = Router { room: turns.room, run: &runs[index], may_oust: &|_| false, may_obscure: false }.route();
        turns.settle(index, found);
    }
    for (further, patience) in ROUNDS {
        turns.room.limits.0 -= DVec3::new(further, further * f64::from(can_deepen), further);
        turns.room.limits.1 += further;
        waiting.retain(|&run| turns.routed[run].is_err());
        waiting = turns.round(waiting, patience);
    }
    turns
}

struct Turns<'a> {
    room: &'a mut FreeSpace,
    runs: &'a [Run],
    /// By run: the claims that it holds.
    held: Vec<Vec<usize>>,
    routed: Vec<Routed>,
    failures: usize,
}

impl Turns<'_> {
    /// Returns those that are left without a way.
    fn round(&mut self, waiting: Vec<usize>, patience: usize) -> Vec<usize> {
        let (mut waiting, mut oustings, mut failed) = (VecDeque::from(waiting), vec![0; self.runs.len()], Vec::new());
        while let Some(index) = waiting.pop_front() {
            let (room, run) = (&*self.room, &self.runs[index]);
            let may_oust = |other: usize| oustings[index] < MOST_OUSTINGS && oustings[other] <= oustings[index];
            let politely = Router { room, run, may_oust: &|_| false, may_obscure: false };
            let in_sight = Router { may_obscure: true, ..politely };
            let rudely = Router { may_oust: &may_oust, ..in_sight };
            let any_way = |router: &Router| router.route().ok().or_else(|| thread(router, patience));
            let harder = || thread(&politely, patience).or_else(|| any_way(&in_sight)).or_else(|| any_way(&rudely));
            let found = politely
                .route()
                .or_else(|obstacle| (self.failures < MOST_FAILURES).then(harder).flatten().ok_or(obstacle));
            self.failures += usize::from(found.is_err());
            failed.extend(found.is_err().then_some(index));
            let ousted = self.settle(index, found);
            oustings[index] += usize::from(!ousted.is_empty());
            ousted.into_iter().for_each(|other| waiting.push_front(other));
        }
        failed
    }

    /// Gives a run the room of its path. Returns those that had some of it.
    fn settle(&mut self, index: usize, found: Routed) -> Vec<usize> {
        let router = Router { room: self.room, run: &self.runs[index], may_oust: &|_| false, may_obscure: false };
        let (claims, mut ousted) = (found.as_ref().ok().and_then(|path| router.claims(path)), Vec::new());
        self.routed[index] = found;
        let Some(claims) = claims else { return ousted };
        self.held[index].drain(..).for_each(|claim| self.room.give_up(claim));
        for claim in &claims {
            while let Some((_, Holder::Run(other))) =
                self.room.obstacle(claim, |holder| !matches!(holder, Holder::Run(_)))
            {
                self.held[other].drain(..).for_each(|claim| self.room.give_up(claim));
                self.routed[other] = Err(None);
                ousted.push(other);
            }
        }
        self.held[index] = claims.into_iter().map(|claim| self.room.claim(claim, Holder::Run(index))).collect();
        ousted
    }
}

/// Until a run has its turn, some of the way straight on from each of its ports is kept for it.
fn keep_ways_on(room: &mut FreeSpace, run: &Run) -> Vec<usize> {
    let keep = |port: &Port| {
        let (from, heading, own) = (port.end(), port.heading(), Holder::Port(port.number));
        let reach = if heading.y == 0.0 { 1.5 } else { 4.0 };
        let mut rays = [1.0, 0.5, 0.25]
            .into_iter()
            .map(|part| Claim::bar(from, from + heading * reach * part, port.gauge.radius()));
        let free = rays.find(|ray| room.obstacle(ray, |holder| holder == own || holder == Holder::Sight).is_none())?;
        Some(room.claim(free, own))
    };
    run.ports.iter().filter_map(keep).collect()
}
