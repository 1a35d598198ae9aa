//! Taking a glide round whatever metal stands in its way.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::journal::seeking::timeline::{SnapshotPair, Timeline};
use crate::view::camera::{CameraPose, Lens};
use crate::view::filter::ViewFilter;
use crate::view::stage::Stage;

/// How the camera is moved aside at the middle of a glide.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Swerve {
    /// As a part of its distance.
    back: f64,
    /// In degrees.
    up: f64,
    round: f64,
}

/// A shot, one of its engines, and the bits of the camera's places at both ends, which depend on the picture's shape.
type GlideKey = (usize, usize, [[u64; 3]; 2]);

/// Those that have been worked out so far.
#[derive(Default)]
pub struct Swerves(BTreeMap<GlideKey, Swerve>);

/// The metal that a glide must go round: an engine as its shot shows it, at that shot's first tick.
pub struct GlideScenery<'a> {
    pub stage: &'a mut Stage,
    pub timeline: &'a mut Timeline,
    pub filter: ViewFilter,
    pub tick: u64,
}

impl Swerve {
    /// The slightest first.
    fn all() -> impl Iterator<Item = Self> {
        let directions = [(0.0, 0.0), (12.0, 0.0), (0.0, 18.0), (0.0, -18.0), (-12.0, 0.0)];
        [0.0, 0.3, 0.8, 1.6, 3.0]
            .into_iter()
            .flat_map(move |back| directions.map(|(up, round)| Self { back, up, round }))
    }

    /// So far through the glide, from 0 to 1.
    pub fn applied(self, lens: Lens, part: f64) -> Lens {
        let swell = 4.0 * part * (1.0 - part);
        if self == Self::default() || swell <= 0.0 {
            return lens;
        }
        let CameraPose { target, bearing, tilt, distance } = lens.eye;
        let bearing = bearing + swell * self.round;
        let tilt = tilt + swell * self.up;
        let distance = distance * (1.0 + swell * self.back);
        let mut swerved = Lens { eye: CameraPose { target, bearing, tilt, distance }.sensible(), ..lens };
        swerved.optics.focus = lens.optics.focus.map(|focus| focus + swerved.eye.distance - lens.eye.distance);
        swerved
    }
}

impl GlideScenery<'_> {
    /// The slightest swerve that keeps a glide clear, or else the one that keeps most of it so.
    fn best_swerve(self, [from, to]: [Lens; 2]) -> Swerve {
        /// In inches: what counts as passing through, and what as too near.
        const BERTHS: [f64; 2] = [0.1, 1.2];
        const STEPS: u32 = 32;
        let Self { stage, timeline, filter, tick } = self;
        stage.prepare(timeline, &filter);
        let at_start = timeline.and_back(|timeline| {
            timeline.seek(tick);
            Arc::new(timeline.engine().snapshot())
        });
        let pair = SnapshotPair { before: at_start.clone(), after: at_start, part: 1.0 };
        let obstructed_steps = |swerve: Swerve| {
            let place = |step: u32| {
                let part = f64::from(step) / f64::from(STEPS);
                swerve.applied(from.toward(to, part), part).eye.position()
            };
            let steps = || (0..STEPS).map(|step| [place(step), place(step + 1)]);
            BERTHS.map(|berth| steps().filter(|&ends| stage.obstructs(&pair, ends, berth)).count())
        };
        let mut best = ([usize::MAX; 2], Swerve::default());
        for swerve in Swerve::all() {
            let counts = obstructed_steps(swerve);
            if counts < best.0 {
                best = (counts, swerve);
            }
            if counts == [0, 0] {
                break;
            }
        }
        best.1
    }
}

impl Swerves {
    /// For the glide into a shot, between these two cameras of one of its engines.
    pub fn of(&mut self, [shot, engine]: [usize; 2], ends: [Lens; 2], scenery: GlideScenery) -> Swerve {
        let key = (shot, engine, ends.map(|lens| lens.eye.position().to_array().map(f64::to_bits)));
        *self.0.entry(key).or_insert_with(|| scenery.best_swerve(ends))
    }
}
