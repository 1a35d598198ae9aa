//! What is heard as the engine plays. Each mode says which ticks it has played through, so seeking is silent.

use bevy::prelude::*;

use crate::film::audio::sound::{self, BLOCK, Levels, Mixer, RATE, arrival};
use crate::film::audio::sound_track;
use crate::film::rehearsing::script::Script;
use crate::journal::seeking::timeline::Timeline;
use crate::mechanism::Engine;
use crate::mechanism::event::Event;
use crate::window::schedule::{Busy, FrameTime, Step};

/// In time-lapse so many ticks stand for all of a frame's, and only the bell is listened for in the rest.
const MOST_TICKS: usize = 400;
const BLOCKS_A_SECOND: f64 = RATE as f64 / BLOCK as f64;

#[derive(Resource, Default)]
pub struct Sound {
    pub is_muted: bool,
    /// What the speaker is to play next.
    pub samples: Vec<f32>,
    /// The ticks of this frame, each with how far through the frame it falls.
    ticks: Vec<(f64, Levels)>,
    mixer: Mixer,
    /// The part of a block that the frames so far have left over.
    spare: f64,
    film_mixer: Mixer,
}

impl Sound {
    /// Hears the latest tick, if it arrives between the two times of this frame.
    pub fn hear(&mut self, engine: &Engine, from: f64, to: f64) {
        let at = arrival(engine.ticks());
        let is_wanted =
            self.ticks.len() < MOST_TICKS || engine.events().iter().any(|event| matches!(event, Event::Bell));
        if is_wanted && !self.is_muted && from < at && at <= to {
            let mut levels = Levels::default();
            levels.listen(engine);
            self.ticks.push(((at - from) / (to - from), levels));
        }
    }

    pub fn hear_between(&mut self, timeline: &mut Timeline, from: f64, to: f64) {
        if !self.is_muted {
            sound::hear_between(timeline, from, to, |engine| self.hear(engine, from, to));
        }
    }

    /// Between two of its seconds, with its voices and its music.
    pub fn hear_film(&mut self, script: &mut Script, from: f64, to: f64) {
        let [first, last] = [from, to].map(|seconds| (seconds * BLOCKS_A_SECOND) as u64);
        if first == 0 {
            self.film_mixer = Mixer::default();
        }
        for block in (first..last).filter(|_| !self.is_muted) {
            let sides = sound_track::block(script, &mut self.film_mixer, block);
            self.samples.extend(sides.map(|[left, right]| left.midpoint(right)));
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Sound>().add_systems(First, |mut sound: ResMut<Sound>| sound.samples.clear());
    app.add_systems(Update, mix.in_set(Step::Draw));
}

fn mix(mut sound: ResMut<Sound>, time: Res<FrameTime>, busy: Res<Busy>) {
    let Sound { is_muted, samples, ticks, mixer, spare, .. } = &mut *sound;
    if *is_muted {
        *mixer = Mixer::default();
    }
    if ticks.is_empty() && !mixer.is_ringing() {
        return;
    }
    let blocks = (*spare + time.seconds * BLOCKS_A_SECOND).max(1.0);
    *spare = blocks.fract();
    let count = ticks.len() as f64;
    let mut levels = vec![Levels::default(); blocks as usize];
    let is_lapsing = ticks.iter().all(|tick| tick.0 == 0.0) || ticks.len() >= MOST_TICKS;
    for (index, (part, own)) in ticks.drain(..).enumerate() {
        let part = if is_lapsing { index as f64 / count } else { part };
        levels[((part * blocks) as usize).min(blocks as usize - 1)].join(own);
    }
    samples.extend(levels.into_iter().flat_map(|levels| mixer.next_block(levels, (count - 1.0) / time.seconds)));
    // There may be no other frame before it has died away.
    while !busy.0 && mixer.is_ringing() {
        samples.extend(mixer.next_block(Levels::default(), 0.0));
    }
}
