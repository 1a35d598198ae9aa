//! Routing many runs through one room. Each takes the best path that is left. One that is shut in may oust
//! those that shut it in, which then find other paths.

use std::cmp::Reverse;
use std::collections::VecDeque;

use glam::DVec3;

use super::maze::thread;
use super::room::{Claim, ClaimId, ClaimOwner, FreeSpace, RunId};
use super::route::Router;
use super::run::{Port, Run};
use crate::index::{TiSlice, TiVec};
use crate::platform::slices::pause;

/// How often one run may oust others in a round, and how many may fail before the rest are given only a quick try.
const MOST_OUSTINGS: usize = 3;
const MOST_FAILURES: usize = 16;
/// With no more failures than this, it is worth starting again from them.
const FEW: usize = 4;
/// For each round: how much further out it may go than the last, and how many corners it may try.
const ROUNDS: [(f64, usize); 3] = [(0.0, 1500), (3.0, 6000), (4.0, 20_000)];

/// A run's path, or what was most often in its way.
pub type Routed = Result<Vec<DVec3>, Option<ClaimOwner>>;

pub async fn route_all(room: FreeSpace, runs: &TiSlice<RunId, Run>) -> TiVec<RunId, Routed> {
    let routed = Attempt::make(room.clone(), runs, &[]).await;
    // Those that had their turns sooner may have shut others in.
    let failed = failures(&routed);
    if (1..=FEW).contains(&failed.len()) {
        let again = Attempt::make(room, runs, &failed).await;
        if failures(&again).len() < failed.len() {
            return again;
        }
    }
    routed
}

fn failures(routed: &TiSlice<RunId, Routed>) -> Vec<RunId> {
    routed.keys().filter(|&run| routed[run].is_err()).collect()
}

/// One try at routing them all, in a room of its own.
struct Attempt<'a> {
    room: FreeSpace,
    runs: &'a TiSlice<RunId, Run>,
    claims_held: TiVec<RunId, Vec<ClaimId>>,
    routed: TiVec<RunId, Routed>,
    failures: usize,
}

impl<'a> Attempt<'a> {
    /// `first` have their turns before all others.
    async fn make(mut room: FreeSpace, runs: &'a TiSlice<RunId, Run>, first: &[RunId]) -> TiVec<RunId, Routed> {
        let claims_held = runs.iter().map(|run| keep_ways_on(&mut room, run)).collect();
        let mut attempt = Self { room, runs, claims_held, routed: vec![Err(None); runs.len()].into(), failures: 0 };
        attempt.round(first.into(), ROUNDS[1].1).await;
        let mut waiting = failures(&attempt.routed);
        waiting.sort_by_key(|&run| Reverse(runs[run].gauge()));
        // Each first tries for a simple path. It may be that its neighbours have only to leave first.
        for &run in &waiting {
            pause().await;
            let found = attempt.polite_router(run).route();
            attempt.settle(run, found);
        }
        for (further, patience) in ROUNDS {
            attempt.room.limits.0 -= DVec3::new(further, 0.0, further);
            attempt.room.limits.1 += further;
            waiting.retain(|&run| attempt.routed[run].is_err());
            waiting = attempt.round(waiting, patience).await;
        }
        attempt.routed
    }

    /// It ousts nothing.
    fn polite_router(&self, run: RunId) -> Router<'_> {
        Router { room: &self.room, run: &self.runs[run], may_oust: &|_| false }
    }

    /// Returns those that are left without a path.
    async fn round(&mut self, waiting: Vec<RunId>, patience: usize) -> Vec<RunId> {
        let mut waiting = VecDeque::from(waiting);
        let mut oustings = TiVec::from(vec![0; self.runs.len()]);
        let mut failed = Vec::new();
        while let Some(run) = waiting.pop_front() {
            pause().await;
            let may_oust = |other: RunId| oustings[run] < MOST_OUSTINGS && oustings[other] <= oustings[run];
            let found = self.search(run, &may_oust, patience);
            if found.is_err() {
                self.failures += 1;
                failed.push(run);
            }
            let ousted = self.settle(run, found);
            if !ousted.is_empty() {
                oustings[run] += 1;
            }
            for other in ousted {
                waiting.push_front(other);
            }
        }
        failed
    }

    /// Tries ever ruder ways until one finds a path.
    fn search(&self, run: RunId, may_oust: &dyn Fn(RunId) -> bool, patience: usize) -> Routed {
        let polite = self.polite_router(run);
        let simple = polite.route();
        if simple.is_ok() || self.failures >= MOST_FAILURES {
            return simple;
        }
        let rude = Router { may_oust, ..polite };
        let any_path = |router: &Router| router.route().ok().or_else(|| thread(router, patience));
        let found = thread(&polite, patience).or_else(|| any_path(&rude));
        found.map_or(simple, Ok)
    }

    /// Gives a run the room of its path. Returns those that had some of it.
    fn settle(&mut self, run: RunId, found: Routed) -> Vec<RunId> {
        let claims = found.as_ref().ok().and_then(|path| self.polite_router(run).claims(path));
        self.routed[run] = found;
        let Some(claims) = claims else { return Vec::new() };
        self.give_up_room(run);
        let mut ousted = Vec::new();
        let is_no_run = |owner| !matches!(owner, ClaimOwner::Run(_));
        for claim in &claims {
            while let Some((_, ClaimOwner::Run(other))) = self.room.obstacle(claim, is_no_run) {
                self.give_up_room(other);
                self.routed[other] = Err(None);
                ousted.push(other);
            }
        }
        self.claims_held[run] = claims.into_iter().map(|claim| self.room.claim(claim, ClaimOwner::Run(run))).collect();
        ousted
    }

    fn give_up_room(&mut self, run: RunId) {
        for claim in self.claims_held[run].drain(..) {
            self.room.give_up(claim);
        }
    }
}

/// Until a run has its turn, some of the way straight on from each of its ports is kept for it.
fn keep_ways_on(room: &mut FreeSpace, run: &Run) -> Vec<ClaimId> {
    let mut kept = Vec::new();
    for port in &run.ports {
        if let Some(way_on) = longest_way_on(room, port) {
            kept.push(room.claim(way_on, ClaimOwner::Port(port.id)));
        }
    }
    kept
}

fn longest_way_on(room: &FreeSpace, port: &Port) -> Option<Claim> {
    let heading = port.heading();
    let reach = if heading.y == 0.0 { 1.5 } else { 4.0 };
    let ray = |part: f64| Claim::bar(port.end(), port.end() + heading * reach * part, port.gauge.radius());
    let is_own = |owner| owner == ClaimOwner::Port(port.id);
    [1.0, 0.5, 0.25].into_iter().map(ray).find(|ray| room.obstacle(ray, is_own).is_none())
}
