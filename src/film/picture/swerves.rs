//! Taking a glide round whatever metal stands in its way.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::film::rehearsing::script::{Script, StagedRun};
use crate::journal::seeking::timeline::SnapshotPair;
use crate::view::camera::{CameraPose, Lens};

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
pub type GlideKey = (usize, usize, [[u64; 3]; 2]);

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

impl Script {
    /// The slightest swerve that keeps a glide clear, or else the one that keeps most of it so.
    pub(super) fn swerve(&mut self, shot: usize, engine: usize, [from, to]: [Lens; 2]) -> Swerve {
        /// In inches. It shrinks toward each end, where the shots have chosen how near to be.
        const BERTH: f64 = 1.5;
        const STEPS: u32 = 32;
        let key = (shot, engine, [from, to].map(|lens| lens.eye.position().to_array().map(f64::to_bits)));
        if let Some(known) = self.swerves.get(&key) {
            return *known;
        }
        let timed = &self.shots[shot];
        let in_shot = &timed.engines[engine];
        let StagedRun { timeline, stage, .. } = &mut self.runs[in_shot.run];
        stage.prepare(timeline, &timed.shot.filter());
        let at_start = timeline.and_back(|timeline| {
            timeline.seek(in_shot.start.tick);
            Arc::new(timeline.engine().snapshot())
        });
        let pair = SnapshotPair { before: at_start.clone(), after: at_start, part: 1.0 };
        let obstructed_steps = |swerve: Swerve| {
            let place = |part: f64| -> DVec3 { swerve.applied(from.toward(to, part), part).eye.position() };
            let is_obstructed = |step: &u32| {
                let ends = DVec2::new((*step).into(), (step + 1).into()) / f64::from(STEPS);
                let berth = BERTH * (8.0 * ends.x.min(1.0 - ends.y)).min(1.0);
                stage.obstructs(&pair, [place(ends.x), place(ends.y)], berth)
            };
            (0..STEPS).filter(is_obstructed).count()
        };
        let mut best = (usize::MAX, Swerve::default());
        for swerve in Swerve::all() {
            let count = obstructed_steps(swerve);
            if count < best.0 {
                best = (count, swerve);
            }
            if count == 0 {
                break;
            }
        }
        self.swerves.insert(key, best.1);
        best.1
    }
}
