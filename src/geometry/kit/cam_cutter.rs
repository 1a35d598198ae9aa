//! Cutting a cam as a milling machine would: the follower's toe is taken along its path, and clears whatever it meets.

use std::f64::consts::TAU;

use glam::DVec2;

use crate::plan::dimensions::polar;

/// How many bearings the edge is worked out at.
const BEARINGS: usize = 5760;
/// In inches: how far the finished edge may be from the true one.
const FINISH: f64 = 0.003;

/// The edge of a cam, clockwise. `path` is close set places of the toe's middle, in the cam's own frame, all the way round.
pub fn cut(path: impl Iterator<Item = DVec2>, toe: f64) -> Vec<DVec2> {
    let step = TAU / BEARINGS as f64;
    let mut radii = vec![f64::MAX; BEARINGS];
    for middle in path {
        let distance = middle.length();
        let bearing = middle.to_angle();
        let half = toe / distance;
        for index in ((bearing - half) / step).ceil() as isize..=((bearing + half) / step).floor() as isize {
            let aside = distance * (index as f64 * step - bearing);
            let radius = &mut radii[index.rem_euclid(BEARINGS as isize) as usize];
            *radius = radius.min(distance - (toe * toe - aside * aside).max(0.0).sqrt());
        }
    }
    let cut = radii.into_iter().enumerate().filter(|(_, radius)| *radius < f64::MAX);
    simplified(&cut.map(|(index, radius)| polar(index as f64 * step, radius)).collect::<Vec<_>>(), FINISH)
}

/// A closed outline with as few of its points as keep it within `tolerance`.
pub fn simplified(outline: &[DVec2], tolerance: f64) -> Vec<DVec2> {
    let mut kept = Vec::new();
    let mut stretches = vec![[outline.len() / 2, outline.len()], [0, outline.len() / 2]];
    while let Some([first, last]) = stretches.pop() {
        let from = outline[first];
        let along = (outline[last % outline.len()] - from).normalize_or(DVec2::X);
        let aside = |index: &usize| along.perp_dot(outline[*index] - from).abs();
        match (first + 1..last).max_by(|a, b| aside(a).total_cmp(&aside(b))).filter(|index| aside(index) > tolerance) {
            Some(furthest) => stretches.extend([[furthest, last], [first, furthest]]),
            None => kept.push(from),
        }
    }
    kept
}
