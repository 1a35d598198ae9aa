//! Where the camera is during a shot, and what the engine's clock says.

use glam::{DVec2, DVec3};

use super::curves::{self, SpeedCurve};
use crate::film::rehearsing::script::{EngineInShot, TimedShot};
use crate::film::written::camera_moves::{CameraStop, Move};
use crate::geometry::solids::footprint::Bounds;
use crate::view::camera::CameraPose;
use crate::view::ease;
use crate::view::following::LINGER_SECONDS;
use crate::view::optics::{Optics, turned_between};
use crate::view::viewpoints::Viewpoint;

impl TimedShot {
    /// How far through the shot a time is, from 0 to 1.
    pub fn progress(&self, seconds: f64) -> f64 {
        ((seconds - self.start) / self.seconds).clamp(0.0, 1.0)
    }

    /// The second of the film just before the next shot.
    pub fn last_moment(&self) -> f64 {
        self.start + self.seconds * (1.0 - 1e-9)
    }

    /// How much of its motion the engine has made, from 0 to 1.
    pub fn running(&self, progress: f64) -> f64 {
        let time = ((progress * self.natural - self.pause.0) / self.moving()).clamp(0.0, 1.0);
        SpeedCurve(&self.shot.speeds).made(time)
    }

    /// For how many seconds the camera glides in, if it does, before the film is stretched.
    pub fn gliding(&self) -> f64 {
        const USUAL: f64 = 1.8;
        self.shot.glide.map_or(USUAL.min(0.45 * self.natural), |seconds| seconds.min(self.natural))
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

    /// Ticks a second, when the engine has made so much of its motion.
    pub fn pace(&self, in_shot: &EngineInShot, running: f64) -> f64 {
        let moving_seconds = self.seconds * self.moving() / self.natural;
        let (first, last) = self.shot.part.unwrap_or((0.0, 1.0));
        let mean = (last - first) * in_shot.end.abs_diff(in_shot.start.tick) as f64 / moving_seconds.max(1e-9);
        mean * SpeedCurve(&self.shot.speeds).speed_after(running)
    }

    /// For how many ticks an axis stays solid after its work.
    pub fn linger(&self, in_shot: &EngineInShot, running: f64) -> f64 {
        LINGER_SECONDS * self.pace(in_shot, running)
    }

    /// `size` is that of the part of the picture that the subject may fill.
    pub fn eye(&self, in_shot: &EngineInShot, progress: f64, size: DVec2) -> CameraPose {
        let shot = &self.shot;
        let eased = shot.easing.at(progress);
        let mut eye = if shot.finds_the_work() {
            self.on_the_work(in_shot, progress, size)
        } else {
            curves::through(&self.cameras(in_shot, size), eased)
        };
        eye.bearing += shot.camera.orbit() * (eased - 0.5);
        eye.distance *= shot.camera.dolly().powf(eased);
        if shot.camera == Move::Follow {
            let time = self.time(in_shot, progress) - in_shot.start.tick as f64;
            let along = time / (in_shot.end as f64 - in_shot.start.tick as f64).abs().max(1.0);
            eye = eye.moved(smoothed(&in_shot.track, along.abs()) - in_shot.track[0]);
        }
        eye.taking_in(&in_shot.visitor, size, shot.optics()).sensible().above(in_shot.ground)
    }

    fn camera_at(&self, stop: &CameraStop, viewpoint: &Viewpoint, visitor: &[DVec3], size: DVec2) -> CameraPose {
        let Viewpoint { subject, bearing, tilt } = viewpoint.clone();
        let view = Viewpoint { subject, bearing: bearing + stop.turn, tilt: (tilt + stop.tilt).clamp(-80.0, 85.0) };
        let eye = stop.eye.unwrap_or_else(|| view.eye_with(visitor, size, self.shot.optics()));
        CameraPose { distance: eye.distance / stop.zoom.unwrap_or(1.0), ..eye }
    }

    /// One for each stop. From one viewpoint to the next is the shorter way round, but a `turn` is taken in full.
    fn cameras(&self, in_shot: &EngineInShot, size: DVec2) -> Vec<CameraPose> {
        let mut cameras = Vec::new();
        let mut last_unturned = None::<f64>;
        for (stop, viewpoint) in self.shot.stops().iter().zip(&in_shot.viewpoints) {
            let mut camera = self.camera_at(stop, viewpoint, &in_shot.visitor, size);
            let unturned = stop.eye.map_or(viewpoint.bearing, |eye| eye.bearing);
            let whole_turns = last_unturned.map_or(0.0, |last| 360.0 * ((last - unturned) / 360.0).round());
            camera.bearing += whole_turns;
            last_unturned = Some(unturned + whole_turns);
            cameras.push(camera);
        }
        cameras
    }

    /// A mean of the cameras that frame the work a little before and after, so that it drifts where the work jumps.
    fn on_the_work(&self, in_shot: &EngineInShot, progress: f64, size: DVec2) -> CameraPose {
        /// In seconds. The looks are at fixed times, so that only their weights change from frame to frame.
        const BETWEEN_LOOKS: f64 = 0.2;
        const SPREAD: f64 = 0.6;
        const LOOKS_EACH_WAY: i64 = 10;
        let stop = self.shot.own_stop();
        let now = progress * self.natural;
        let look = |number: i64| {
            let then = number as f64 * BETWEEN_LOOKS;
            let running = self.running(then / self.natural);
            let tick = self.time_when_run(in_shot, running).ceil() as u64;
            let work = in_shot.followed.as_ref().and_then(|work| work.viewpoint(tick, self.linger(in_shot, running)));
            let camera = self.camera_at(&stop, work.as_ref().unwrap_or(&in_shot.viewpoints[0]), &[], size);
            ((-((then - now) / SPREAD).powi(2)).exp(), camera)
        };
        let nearest = (now / BETWEEN_LOOKS).round() as i64;
        curves::mean((nearest - LOOKS_EACH_WAY..=nearest + LOOKS_EACH_WAY).map(look))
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
