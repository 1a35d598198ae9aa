//! One thing in the model, and the keys that move it.

use glam::{DAffine3, Quat};
use serde_json::{Value, json};

use super::document::Document;

pub const METRES: f64 = 0.0254;
/// Less than this is only rounding.
const STILL: f32 = 1e-6;

/// A key is kept only where its value changes, and for the frame before, which holds the old value until then.
#[derive(Default)]
struct Track<const N: usize>(Vec<(u32, [f32; N])>);

impl<const N: usize> Track<N> {
    fn last(&self) -> Option<[f32; N]> {
        self.0.last().map(|key| key.1)
    }

    fn set(&mut self, frame: u32, value: [f32; N]) {
        match self.0.last().copied() {
            None => self.0.push((0, value)),
            Some((_, last)) if last.iter().zip(value).all(|(old, new)| (old - new).abs() < STILL) => {}
            Some((when, last)) => {
                if when + 1 < frame {
                    self.0.push((frame - 1, last));
                }
                self.0.push((frame, value));
            }
        }
    }

    /// Returns its sampler, if it ever changes.
    fn write(&self, document: &mut Document, times: &[f32], interpolation: &str) -> Option<Value> {
        let keys = Some(&self.0).filter(|keys| keys.len() > 1)?;
        let (times, values): (Vec<_>, Vec<_>) =
            keys.iter().map(|&(frame, value)| ([times[frame as usize]], value)).unzip();
        Some(json!({"input": document.keys(&times), "output": document.keys(&values), "interpolation": interpolation}))
    }
}

/// The channels of the one animation, each with its sampler.
pub type Channels = Vec<(Value, Value)>;

#[derive(Default)]
pub struct ModelNode {
    /// Its name, and its mesh or its camera.
    about: Value,
    translation: Track<3>,
    rotation: Track<4>,
    scale: Track<3>,
}

impl ModelNode {
    pub fn new(about: Value) -> Self {
        Self { about, ..Self::default() }
    }

    /// Puts it in a place, in inches, from this frame on. It was hidden until it was first put anywhere.
    pub fn put(&mut self, frame: u32, place: DAffine3) {
        if self.scale.0.is_empty() && frame > 0 {
            self.hide(0);
        }
        let (scale, rotation, translation) = place.to_scale_rotation_translation();
        let rotation = rotation.as_quat().normalize();
        // Either sign gives the same attitude, but a player may take the long way between unlike ones.
        let is_opposed = self.rotation.last().is_some_and(|last| Quat::from_array(last).dot(rotation) < 0.0);
        self.translation.set(frame, (translation * METRES).as_vec3().into());
        self.rotation.set(frame, (if is_opposed { -rotation } else { rotation }).into());
        self.scale.set(frame, scale.as_vec3().into());
    }

    /// glTF has no other way to hide a thing than to shrink it to nothing.
    pub fn hide(&mut self, frame: u32) {
        self.scale.set(frame, [0.0; 3]);
    }

    /// Gives it a key in this frame, which is after any other, even if it has not moved.
    pub fn hold_until(&mut self, frame: u32) {
        if let Some(&(last_frame, place)) = self.translation.0.last()
            && last_frame < frame
        {
            self.translation.0.push((frame, place));
        }
    }

    pub fn keys(&self) -> usize {
        self.translation.0.len() + self.rotation.0.len() + self.scale.0.len()
    }

    /// Returns its place among the nodes. `times` has the second of each frame.
    pub fn write(mut self, document: &mut Document, times: &[f32], channels: &mut Channels) -> usize {
        let firsts = [
            ("translation", self.translation.0.first().filter(|key| key.1 != [0.0; 3]).map(|key| json!(key.1))),
            ("rotation", self.rotation.0.first().filter(|key| key.1 != [0.0, 0.0, 0.0, 1.0]).map(|key| json!(key.1))),
            ("scale", self.scale.0.first().filter(|key| key.1 != [1.0; 3]).map(|key| json!(key.1))),
        ];
        for (path, first) in firsts.into_iter().filter_map(|(path, first)| Some((path, first?))) {
            self.about[path] = first;
        }
        let node = document.add("nodes", self.about);
        let samplers = [
            ("translation", self.translation.write(document, times, "LINEAR")),
            ("rotation", self.rotation.write(document, times, "LINEAR")),
            ("scale", self.scale.write(document, times, "STEP")),
        ];
        for (path, sampler) in samplers.into_iter().filter_map(|(path, sampler)| Some((path, sampler?))) {
            channels.push((json!({"sampler": channels.len(), "target": {"node": node, "path": path}}), sampler));
        }
        node
    }
}
