//! Cutting a cam as a milling machine would: the follower's toe is taken along its path, and clears whatever it meets.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use glam::DVec2;

use crate::plan::dimensions::polar;

/// How many bearings the edge is worked out at.
const BEARINGS: usize = 2880;
const STEP: f64 = TAU / BEARINGS as f64;
/// In inches: how far the finished edge may be from the true one.
const FINISH: f64 = 0.003;
/// The most bearings between two points of the edge, where it is round.
const ROUND_STEP: usize = 12;

/// Of each bearing. All the cams share them.
static DIRECTIONS: LazyLock<Vec<DVec2>> =
    LazyLock::new(|| (0..BEARINGS).map(|at| polar(at as f64 * STEP, 1.0)).collect());

/// The edge of a cam, clockwise. `lifts` are the follower's at close, even steps all the way round. `place` gives the
/// toe's middle in the cam's own frame, from the number of a step and its lift.
pub fn cut(lifts: &[f64], place: impl Fn(usize, f64) -> DVec2, toe: f64) -> Vec<DVec2> {
    let mut blank = Blank { radii: vec![f64::MAX; BEARINGS], toe };
    let mut first = 0;
    for dwell in lifts.chunk_by(|one, other| one == other) {
        let from = place(first, dwell[0]);
        blank.plunge(from);
        if dwell.len() > 1 {
            let turn = from.angle_to(place(first + 1, dwell[0])) * (dwell.len() - 1) as f64;
            blank.sweep(from, turn);
            blank.plunge(place(first + dwell.len() - 1, dwell[0]));
        }
        first += dwell.len();
    }
    simplified(&blank.edge(), FINISH)
}

/// What is left of a cam at each bearing.
struct Blank {
    radii: Vec<f64>,
    toe: f64,
}

impl Blank {
    fn clear(&mut self, [from, to]: [f64; 2], radius_at: impl Fn(f64) -> f64) {
        let mut first = (from / STEP).ceil() as i32;
        let end = (to / STEP).floor() as i32 + 1;
        // A stretch at a time, up to where the bearings begin again, since this loop is most of the cutting.
        while first < end {
            let place = first.rem_euclid(BEARINGS as i32) as usize;
            let count = ((end - first) as usize).min(BEARINGS - place);
            for (onward, radius) in self.radii[place..place + count].iter_mut().enumerate() {
                *radius = radius.min(radius_at(f64::from(first + onward as i32) * STEP));
            }
            first += count as i32;
        }
    }

    /// Clears the room of the toe at one place.
    fn plunge(&mut self, middle: DVec2) {
        let toe = self.toe;
        let distance = middle.length();
        let bearing = middle.to_angle();
        let half = toe / distance;
        self.clear([bearing - half, bearing + half], |own| {
            let aside = distance * (own - bearing);
            distance - (toe * toe - aside * aside).max(0.0).sqrt()
        });
    }

    /// Clears an arc, along which the toe neither rises nor falls.
    fn sweep(&mut self, from: DVec2, turn: f64) {
        let radius = from.length() - self.toe;
        let bearing = from.to_angle();
        self.clear([bearing + turn.min(0.0), bearing + turn.max(0.0)], |_| radius);
    }

    fn edge(&self) -> Vec<DVec2> {
        let directions = &*DIRECTIONS;
        let mut edge = Vec::new();
        let mut first = 0;
        for arc in self.radii.chunk_by(|one, other| one == other) {
            let last = first + arc.len() - 1;
            if arc[0] < f64::MAX {
                edge.extend((first..last).step_by(ROUND_STEP).chain([last]).map(|at| directions[at] * arc[0]));
            }
            first = last + 1;
        }
        edge
    }
}

/// A closed outline with as few of its points as keep it within `tolerance`.
pub fn simplified(outline: &[DVec2], tolerance: f64) -> Vec<DVec2> {
    let mut kept = Vec::new();
    let mut stretches = vec![[outline.len() / 2, outline.len()], [0, outline.len() / 2]];
    while let Some([first, last]) = stretches.pop() {
        let from = outline[first];
        let along = (outline[last % outline.len()] - from).normalize_or(DVec2::X);
        let mut furthest = None;
        let mut most = tolerance;
        for (index, point) in (first + 1..).zip(&outline[(first + 1).min(last)..last]) {
            let aside = along.perp_dot(*point - from).abs();
            if aside >= most {
                most = aside;
                furthest = Some(index);
            }
        }
        match furthest {
            Some(furthest) => stretches.extend([[furthest, last], [first, furthest]]),
            None => kept.push(from),
        }
    }
    kept
}
