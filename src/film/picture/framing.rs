//! Where the camera is during a shot, and what the engine's clock says.

use glam::{DVec2, DVec3};

use crate::film::rehearsing::script::{EngineInShot, TimedShot};
use crate::film::written::scene::Move;
use crate::geometry::solids::footprint::Bounds;
use crate::view::camera::CameraPose;
use crate::view::ease;
use crate::view::optics::{Optics, turned_between};
use crate::view::viewpoints::Viewpoint;

impl TimedShot {
    /// How far through the shot a time is, from 0 to 1.
    pub fn progress(&self, seconds: f64) -> f64 {
        ((seconds - self.start) / self.seconds).clamp(0.0, 1.0)
    }

    /// How much of its motion the engine has made, from 0 to 1.
    pub fn running(&self, progress: f64) -> f64 {
        ((progress * self.natural - self.pause.0) / self.moving()).clamp(0.0, 1.0)
    }

    /// For how many seconds the engine moves, before the film is stretched.
    pub fn moving(&self) -> f64 {
        (self.natural - self.pause.0 - self.pause.1).max(1e-9)
    }

    /// How many ticks are played.
    pub fn ticks(&self) -> f64 {
        let (first, last) = self.shot.part.unwrap_or((0.0, 1.0));
        (last - first)
            * self.engines.iter().map(|in_shot| in_shot.end.abs_diff(in_shot.start.tick)).max().unwrap_or(0) as f64
    }

    /// The second of the film at which `then` takes the caption's place.
    pub fn then_begins(&self) -> Option<f64> {
        (!self.then.is_empty()).then(|| self.start + self.seconds * (1.0 - self.pause.1 / self.natural))
    }

    /// The engine's time, in ticks.
    pub fn time(&self, in_shot: &EngineInShot, progress: f64) -> f64 {
        self.time_when_run(in_shot, self.running(progress))
    }

    /// Engines side by side keep one pace, and the quicker one waits.
    pub fn time_when_run(&self, in_shot: &EngineInShot, running: f64) -> f64 {
        let (first, last) = self.shot.part.unwrap_or((0.0, 1.0));
        let running = first + (last - first) * running;
        let length = |in_shot: &EngineInShot| in_shot.end as f64 - in_shot.start.tick as f64;
        let longest = self.engines.iter().map(|in_shot| length(in_shot).abs()).fold(0.0, f64::max);
        in_shot.start.tick as f64 + (running * longest).min(length(in_shot).abs()).copysign(length(in_shot))
    }

    /// Ticks a second.
    pub fn pace(&self, in_shot: &EngineInShot) -> f64 {
        let moving_seconds = self.seconds * self.moving() / self.natural;
        let (first, last) = self.shot.part.unwrap_or((0.0, 1.0));
        (last - first) * in_shot.end.abs_diff(in_shot.start.tick) as f64 / moving_seconds.max(1e-9)
    }

    /// `size` is that of the part of the picture that the subject may fill.
    pub fn eye(&self, in_shot: &EngineInShot, progress: f64, size: DVec2) -> CameraPose {
        let shot = &self.shot;
        let Viewpoint { subject, bearing, tilt } = in_shot.viewpoint.clone();
        let view = Viewpoint { subject, bearing: bearing + shot.turn, tilt: (tilt + shot.tilt).clamp(-80.0, 85.0) };
        let framed = || view.eye_with(&in_shot.visitor, size, shot.optics());
        let mut eye = shot.eye.unwrap_or_else(framed);
        eye.distance /= shot.zoom.unwrap_or(1.0);
        let gentle = progress.midpoint(ease(progress));
        match shot.camera {
            Move::Hold => {}
            Move::Orbit(degrees) => eye.bearing += degrees * (gentle - 0.5),
            Move::Dolly(factor) => eye.distance *= factor.powf(gentle),
            Move::Follow => {
                let time = self.time(in_shot, progress) - in_shot.start.tick as f64;
                let along = time / (in_shot.end as f64 - in_shot.start.tick as f64).abs().max(1.0);
                eye = eye.moved(smoothed(&in_shot.track, along.abs()) - in_shot.track[0]);
            }
        }
        eye.taking_in(&in_shot.visitor, size, shot.optics()).sensible().above(in_shot.ground)
    }

    /// The shot's lens, focused for this camera.
    pub fn optics(&self, in_shot: &EngineInShot, progress: f64, eye: CameraPose) -> Optics {
        /// The parts of the shot between which the focus is pulled.
        const PULLING: [f64; 2] = [0.25, 0.75];
        let first = in_shot.lit.focus.map_or(eye.distance, |part| depth_of_face(part, eye));
        let last = in_shot.lit.pull.map_or(first, |part| depth_of_face(part, eye));
        let pulled = ease((progress - PULLING[0]) / (PULLING[1] - PULLING[0]));
        Optics { focus: Some(turned_between(first, last, pulled)), ..self.shot.optics() }
    }
}

/// The depth of the side of a part that is toward the camera, such as the figure on a wheel's rim.
/// On a long part it is as near as can be to what the camera looks at.
fn depth_of_face((low, high): Bounds, eye: CameraPose) -> f64 {
    /// A wheel's figures are on a drum that is a little smaller than its teeth.
    const WITHIN_TEETH: f64 = 0.9;
    const NEAREST: f64 = 0.5;
    let half = (high - low) / 2.0;
    let radius = half.x.min(half.z);
    let core = (half - radius).max(DVec3::ZERO);
    let middle = low.midpoint(high);
    let point = DVec3::from(eye.target).clamp(middle - core, middle + core);
    let toward = eye.outward();
    ((eye.position() - point).dot(toward) - WITHIN_TEETH * radius * toward.with_y(0.0).length()).max(NEAREST)
}

/// A weighted mean of the places near `along`, so that the camera drifts where the action jumps.
fn smoothed(track: &[DVec3], along: f64) -> DVec3 {
    let weight = |index: usize| (-((index as f64 / (track.len() - 1) as f64 - along) / 0.09).powi(2)).exp();
    let weighted = track.iter().enumerate().map(|(index, place)| *place * weight(index));
    weighted.sum::<DVec3>() / (0..track.len()).map(weight).sum::<f64>()
}
