//! Routing many runs through one room. Each takes the best way that is left. One that is shut in may oust
//! those that shut it in, which then find other ways.

use std::collections::VecDeque;

use glam::DVec3;

use super::maze::thread;
use super::room::{Claim, Holder, Room};
use super::route::Router;
use super::run::{Port, Run};

/// How often one run may oust others, and how many may fail before the rest are given only a quick try.
const MOST_OUSTINGS: usize = 3;
const MOST_FAILURES: usize = 12;

/// For each run, its path, or what was most often in its way.
pub fn route_all(room: &mut Room, runs: &[Run]) -> Vec<Result<Vec<DVec3>, Option<Holder>>> {
    let mut held: Vec<Vec<usize>> = runs.iter().map(|run| keep_ways_on(room, run)).collect();
    let (mut routed, mut oustings, mut failures) = (vec![Err(None); runs.len()], vec![0; runs.len()], 0);
    let mut waiting: Vec<usize> = (0..runs.len()).collect();
    waiting.sort_by_key(|&run| std::cmp::Reverse(runs[run].gauge()));
    // Each first tries for a simple way. It may be that its neighbours have only to leave first.
    let mut waiting: VecDeque<(usize, bool)> = waiting.into_iter().map(|run| (run, false)).collect();
    while let Some((index, is_thorough)) = waiting.pop_front() {
        let (run, is_patient) = (&runs[index], is_thorough && failures < MOST_FAILURES);
        let may_oust = |other: usize| oustings[index] < MOST_OUSTINGS && oustings[other] <= oustings[index];
        let [politely, rudely] = [&(|_| false) as &dyn Fn(usize) -> bool, &may_oust].map(|may_oust| Router { room, run, may_oust });
        let harder = || thread(&politely).or_else(|| rudely.route().ok()).or_else(|| thread(&rudely));
        let found = politely.route().or_else(|obstacle| is_patient.then(harder).flatten().ok_or(obstacle));
        let claims = found.as_ref().ok().and_then(|path| politely.claims(path));
        routed[index] = found;
        let Some(claims) = claims else {
            if is_thorough && std::env::var("DBG").is_ok() { eprintln!("FAIL {:?} oust {} ends {:.2?} {:.2?}", run.part, oustings[index], run.ports.each_ref().map(|p| p.end().to_array()), run.ports.each_ref().map(|p| p.heading().to_array())); } //DBG
            failures += usize::from(is_thorough);
            waiting.extend((!is_thorough).then_some((index, true)));
            continue;
        };
        held[index].drain(..).for_each(|claim| room.give_up(claim));
        let mut ousted = Vec::new();
        for claim in &claims {
            while let Some((_, Holder::Run(other))) = room.obstacle(claim, |holder| !matches!(holder, Holder::Run(_))) {
                held[other].drain(..).for_each(|claim| room.give_up(claim));
                ousted.push(other);
            }
        }
        held[index] = claims.into_iter().map(|claim| room.claim(claim, Holder::Run(index))).collect();
        oustings[index] += usize::from(!ousted.is_empty());
        for other in ousted {
            routed[other] = Err(None);
            waiting.push_front((other, true));
        }
    }
    routed
}

/// Until a run has its turn, some of the way straight on from each of its ports is kept for it.
fn keep_ways_on(room: &mut Room, run: &Run) -> Vec<usize> {
    let keep = |port: &Port| {
        let (from, heading, own) = (port.end(), port.heading(), Holder::Port(port.number));
        let reach = if heading.y == 0.0 { 1.5 } else { 4.0 };
        let mut rays = [1.0, 0.5, 0.25].into_iter().map(|part| Claim::bar(from, from + heading * reach * part, port.gauge.radius()));
        let free = rays.find(|ray| room.obstacle(ray, |holder| holder == own).is_none())?;
        Some(room.claim(free, own))
    };
    run.ports.iter().filter_map(keep).collect()
}
