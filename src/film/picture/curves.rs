//! Smooth changes through a shot: of the camera, and of the engine's speed.

use crate::view::camera::CameraPose;

/// A camera as numbers that can be mixed. Its distance is a logarithm, so that a zoom seems steady.
type Coordinates = [f64; 6];

fn coordinates(pose: CameraPose) -> Coordinates {
    let [x, y, z] = pose.target;
    [x, y, z, pose.bearing, pose.tilt, pose.sensible().distance.ln()]
}

fn pose([x, y, z, bearing, tilt, log_distance]: Coordinates) -> CameraPose {
    CameraPose { target: [x, y, z], bearing, tilt, distance: log_distance.exp() }
}

/// A place on one smooth move through all the cameras, which are passed at even steps of `along`, from 0 to 1.
/// Bearings are taken as they are, so two that differ by 360 make a whole circle.
pub fn through(cameras: &[CameraPose], along: f64) -> CameraPose {
    if let [only] = cameras {
        return *only;
    }
    let all: Vec<Coordinates> = cameras.iter().copied().map(coordinates).collect();
    let of_one = |which: usize| monotone_cubic(&all.iter().map(|each| each[which]).collect::<Vec<_>>(), along);
    pose(std::array::from_fn(of_one))
}

pub fn mean(weighted: impl IntoIterator<Item = (f64, CameraPose)>) -> CameraPose {
    let mut sum = Coordinates::default();
    let mut whole = 0.0;
    for (weight, camera) in weighted {
        whole += weight;
        for (total, own) in sum.iter_mut().zip(coordinates(camera)) {
            *total += weight * own;
        }
    }
    pose(sum.map(|total| total / whole))
}

/// Which of the even stretches between `count` points `along` falls in, and how far through it.
fn stretch(count: usize, along: f64) -> (usize, f64) {
    let place = along.clamp(0.0, 1.0) * (count - 1) as f64;
    let index = (place as usize).min(count - 2);
    (index, place - index as f64)
}

/// Its slope at each value is the harmonic mean of the steps on either side, so it never swings past one.
fn monotone_cubic(values: &[f64], along: f64) -> f64 {
    let step = |from: usize| values[from + 1] - values[from];
    let slope = |at: usize| {
        let before = step(at.saturating_sub(1));
        let after = step(at.min(values.len() - 2));
        if before * after > 0.0 { 2.0 * before * after / (before + after) } else { 0.0 }
    };
    let (index, part) = stretch(values.len(), along);
    let rest = 1.0 - part;
    let leaning = part * rest * (rest * slope(index) - part * slope(index + 1));
    values[index] + part * part * (3.0 - 2.0 * part) * step(index) + leaning
}

/// An engine's speeds at even steps through its motion, between which it changes steadily. Only their ratios count.
pub struct SpeedCurve<'a>(pub &'a [f64]);

impl SpeedCurve<'_> {
    /// How far the engine goes in each stretch.
    fn distances(&self) -> impl Iterator<Item = f64> {
        self.0.windows(2).map(|ends| ends[0].midpoint(ends[1]))
    }

    /// How much of its motion the engine has made, after so much of its time. Both are from 0 to 1.
    pub fn made(&self, time: f64) -> f64 {
        if self.0.len() < 2 || time >= 1.0 {
            return time;
        }
        let (index, part) = stretch(self.0.len(), time);
        let mean_speed = self.0[index] + (self.0[index + 1] - self.0[index]) * part / 2.0;
        (self.distances().take(index).sum::<f64>() + mean_speed * part) / self.distances().sum::<f64>()
    }

    /// Its speed when it has `made` so much of its motion, as a multiple of its mean speed.
    pub fn speed_after(&self, made: f64) -> f64 {
        if self.0.len() < 2 {
            return 1.0;
        }
        let whole: f64 = self.distances().sum();
        let mean_speed = whole / (self.0.len() - 1) as f64;
        let mut left = made * whole;
        for (ends, distance) in self.0.windows(2).zip(self.distances()) {
            if left < distance {
                // Under a steady acceleration, the square of the speed grows with the distance.
                return (ends[0].powi(2) + 2.0 * (ends[1] - ends[0]) * left).max(0.0).sqrt() / mean_speed;
            }
            left -= distance;
        }
        self.0[self.0.len() - 1] / mean_speed
    }
}
