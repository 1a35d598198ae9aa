//! Finding a way with any number of corners, for a run that has no simple one. It is an A* search from
//! corner to corner, which tries a few lengths for each leg.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bevy::platform::collections::HashSet;
use glam::DVec3;

use super::route::{CORNER, Router, leg_cost};
use super::run::Run;

/// How many corners are tried from each end at first, and how much more the way still to go counts than the way gone.
const FIRST_TRY: usize = 150;
const EAGERNESS: f64 = 2.5;
/// Beyond the shortest that a leg can be.
const LENGTHS: [f64; 7] = [0.0, 0.4, 0.9, 1.6, 2.7, 4.5, 8.0];
const HEADINGS: [DVec3; 6] = [DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y, DVec3::Z, DVec3::NEG_Z];

/// The end of a leg, where a corner could be.
#[derive(Clone, Copy)]
struct LegEnd {
    at: DVec3,
    heading: DVec3,
    cost: f64,
    before: Option<usize>,
    corners: usize,
}

/// A way is easier to find out of a tight place than into one, so it is sought from each end in turn.
pub fn thread(router: &Router, patience: usize) -> Option<Vec<DVec3>> {
    let [from, to] = router.run.ports.clone();
    let backward = Run { ports: [to, from], ..router.run.clone() };
    let accept = |corners: &[DVec3]| {
        let path = router.path(corners);
        router.claims(&path)?.iter().all(|claim| router.is_clear(claim)).then_some(path)
    };
    let reversed = |corners: &[DVec3]| accept(&corners.iter().rev().copied().collect::<Vec<_>>());
    let backward = Router { run: &backward, ..*router };
    [FIRST_TRY, patience]
        .into_iter()
        .find_map(|patience| search(&backward, patience, &reversed).or_else(|| search(router, patience, &accept)))
}

fn search(router: &Router, patience: usize, accept: &dyn Fn(&[DVec3]) -> Option<Vec<DVec3>>) -> Option<Vec<DVec3>> {
    let run = router.run;
    let [from, to] = &router.run.ports;
    let goal = to.end();
    let outward = to.heading();
    let way_in = router.reach(goal, outward, 45.0).max(0.0);
    // From a point to the nearest at which a run could turn in toward the port.
    let short_by = |at: DVec3| goal + outward * (at - goal).dot(outward).clamp(0.0, way_in) - at;
    let estimate = |at: DVec3| {
        let corners = short_by(at).abs().cmpgt(DVec3::splat(1e-6)).bitmask().count_ones();
        leg_cost(at, at + short_by(at)) + CORNER * f64::from(corners)
    };
    let mut steps = Vec::<LegEnd>::new();
    let mut queue = BinaryHeap::new();
    let mut seen = HashSet::new();
    let mut extend = |steps: &mut Vec<LegEnd>, queue: &mut BinaryHeap<_>, last: LegEnd, least: f64| {
        let wanted = [short_by(last.at), goal + outward * way_in.min(2.0) - last.at].map(|by| by.dot(last.heading));
        let reach = router.reach(last.at, last.heading, wanted[0].max(least + 8.0) + 0.01).max(0.0);
        let lengths = LENGTHS.map(|more| least + more).into_iter().chain(wanted).chain([reach - 0.6, reach - 1.5]);
        for length in lengths.filter(|length| (least..=reach).contains(length)) {
            let at = last.at + last.heading * length;
            let cost = last.cost + leg_cost(last.at, at);
            if seen.insert((
                (at * 5.0).as_ivec3(),
                last.heading.as_ivec3(),
                short_by(at).abs().cmplt(DVec3::splat(1e-6)).bitmask(),
            )) {
                queue.push(Reverse(((100.0 * (cost + EAGERNESS * estimate(at))) as u32, steps.len())));
                steps.push(LegEnd { at, cost, ..last });
            }
        }
    };
    extend(
        &mut steps,
        &mut queue,
        LegEnd { at: from.end(), heading: from.heading(), cost: 0.0, before: None, corners: 0 },
        0.0,
    );
    for _ in 0..patience {
        let Reverse((_, index)) = queue.pop()?;
        let step = steps[index];
        if short_by(step.at).length() < 1e-6 && step.heading.dot(outward) == 0.0 {
            let mut corners: Vec<DVec3> =
                std::iter::successors(Some(step), |step| Some(steps[step.before?])).map(|step| step.at).collect();
            corners.reverse();
            if let Some(path) = accept(&corners) {
                return Some(path);
            }
        }
        let corner = run.corner(from.lead.len() - 1 + step.corners, usize::MAX / 2);
        let far = run.corner(usize::MAX / 4, usize::MAX / 2);
        let least = 1.5 * (corner.arms[0].max(corner.arms[1]) + far.arms[0]) + 2.0 * run.gauge().cheek() + 0.03;
        for heading in HEADINGS.into_iter().filter(|heading| heading.dot(step.heading) == 0.0) {
            let claim =
                corner.claim([step.at - step.heading, step.at, step.at + heading], run.gauge(), run.is_turned());
            if router.is_allowed(&claim) && router.is_clear(&claim) {
                let turned = LegEnd {
                    heading,
                    cost: step.cost + CORNER,
                    before: Some(index),
                    corners: step.corners + 1,
                    ..step
                };
                extend(&mut steps, &mut queue, turned, least);
            }
        }
    }
    None
}
