//! The engine's own sound. Every voice is a few dying tones and a puff of noise.

use std::collections::VecDeque;
use std::f32::consts::TAU;
use std::sync::LazyLock;

use crate::journal::seeking::timeline::Timeline;
use crate::mechanism::event::Event;
use crate::mechanism::{Engine, Inspect};
use crate::plan::barrels::Stud;
use crate::plan::drive::Stroke;

pub const RATE: u32 = 48_000;
/// Sound is made this many samples at a time.
pub const BLOCK: usize = 240;
/// In time-lapse a voice sounds no more often than this many blocks, and the engine whirrs.
const REST: u64 = 7;
/// A part is heard as it arrives, which is this much before the end of its tick.
const EARLY: f64 = 0.15;
/// Ticks a second above which the engine is heard more softly.
const HURRIED: f64 = 40.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Voice {
    Tooth,
    Lift,
    Lock,
    Warning,
    Carry,
    Card,
    Lettering,
    Bell,
}

const VOICES: [Voice; 8] =
    [Voice::Tooth, Voice::Lift, Voice::Lock, Voice::Warning, Voice::Carry, Voice::Card, Voice::Lettering, Voice::Bell];

impl Voice {
    fn samples(self) -> Vec<f32> {
        // The seconds in which it dies to 1/e, its tones in hertz, its loudness, and how much is noise.
        let (decay, tones, loudness, noise): (f32, &[f32], f32, f32) = match self {
            Self::Tooth => (0.009, &[1870.0, 3120.0, 4480.0], 0.2, 0.6),
            Self::Lift => (0.035, &[170.0, 410.0, 930.0], 0.16, 0.25),
            Self::Lock => (0.028, &[240.0, 690.0, 1430.0], 0.34, 0.4),
            Self::Warning => (0.03, &[2650.0, 5210.0], 0.24, 0.1),
            Self::Carry => (0.05, &[520.0, 1180.0, 2330.0], 0.42, 0.3),
            Self::Card => (0.03, &[110.0, 190.0], 0.2, 0.8),
            Self::Lettering => (0.045, &[95.0, 310.0, 760.0], 0.5, 0.5),
            Self::Bell => (0.55, &[1244.0, 1249.0, 3410.0, 6150.0], 0.42, 0.0),
        };
        let mut chance = fastrand::Rng::with_seed(self as u64);
        let mut hiss = 0.0;
        let sample = |index: usize| {
            let time = index as f32 / RATE as f32;
            let ringing =
                tones.iter().map(|tone| (TAU * tone * time).sin() * (-time / decay * (tone / tones[0]).sqrt()).exp());
            hiss += 0.35 * (4.0 * chance.f32() - 2.0 - hiss);
            loudness
                * ((1.0 - noise) * ringing.sum::<f32>() / tones.len() as f32 * 1.6
                    + noise * hiss * (-2.0 * time / decay).exp())
        };
        (0..(6.0 * decay * RATE as f32) as usize).map(sample).collect()
    }
}

/// When a tick is heard, in ticks.
pub fn arrival(tick: u64) -> f64 {
    tick as f64 - EARLY
}

/// Takes the timeline through each tick that is heard after one time and by another.
pub fn hear_between(timeline: &mut Timeline, from: f64, to: f64, mut hear: impl FnMut(&Engine)) {
    let [first, last] = [from, to].map(|time| (time + EARLY) as u64);
    if last <= first {
        return;
    }
    // The picture leaves it at the end of the tick that is under way, and going back is slow.
    if timeline.tick() == first + 1 {
        hear(timeline.engine())
    } else {
        timeline.seek(first)
    }
    while timeline.tick() < last && timeline.step() {
        hear(timeline.engine());
    }
}

/// How loudly each voice is to sound.
#[derive(Clone, Copy, Default)]
pub struct Levels([f32; VOICES.len()]);

impl Levels {
    pub fn join(&mut self, other: Self) {
        for (own, other) in self.0.iter_mut().zip(other.0) {
            *own = own.max(other);
        }
    }

    /// Raises each to what the latest tick gives it.
    pub fn listen(&mut self, engine: &Engine) {
        let mut sound = |voice: Voice, level: f32| self.0[voice as usize] = self.0[voice as usize].max(level);
        let in_shots = |stud| matches!(stud, Stud::Give(_) | Stud::Read(_) | Stud::Pawl { .. });
        let is_busy = || engine.orders().caught.iter().any(|&(_, stud)| in_shots(stud));
        match (engine.status().stroke, engine.trains().count_moving()) {
            (Stroke::Turn(_), moving @ 1..) => sound(Voice::Tooth, 0.45 + 0.1 * (moving as f32).ln()),
            (Stroke::Gear | Stroke::Lift | Stroke::Ungear, _) => sound(Voice::Lift, 1.0),
            (Stroke::Unlock, _) if is_busy() => sound(Voice::Lock, 0.45),
            (Stroke::Lock, _) if is_busy() => sound(Voice::Lock, 1.0),
            (Stroke::Advance, _) if engine.is_held() => sound(Voice::Card, 0.7),
            _ => {}
        }
        for event in engine.events() {
            match event {
                Event::Warning { .. } => sound(Voice::Warning, 1.0),
                Event::Carry { .. } => sound(Voice::Carry, 1.0),
                Event::CardDone(_) => sound(Voice::Card, 1.0),
                Event::Printed(_) | Event::Tabulated(_) => sound(Voice::Lettering, 1.0),
                Event::Bell => sound(Voice::Bell, 1.0),
                _ => {}
            }
        }
    }
}

/// Strikes the voices, and lets them ring on.
pub struct Mixer {
    ahead: VecDeque<f32>,
    block: u64,
    next_free: [u64; VOICES.len()],
    chance: fastrand::Rng,
}

impl Default for Mixer {
    fn default() -> Self {
        Self { ahead: VecDeque::new(), block: 0, next_free: Default::default(), chance: fastrand::Rng::with_seed(0) }
    }
}

impl Mixer {
    pub fn is_ringing(&self) -> bool {
        !self.ahead.is_empty()
    }

    /// `pace` is in ticks a second.
    pub fn next_block(&mut self, Levels(levels): Levels, pace: f64) -> [f32; BLOCK] {
        static SAMPLES: LazyLock<[Vec<f32>; VOICES.len()]> = LazyLock::new(|| VOICES.map(Voice::samples));
        let softer = if pace > HURRIED { 0.3 } else { 1.0 };
        for (index, voice) in VOICES.into_iter().enumerate() {
            if levels[index] > 0.0 && self.block >= self.next_free[index] {
                self.next_free[index] = self.block + REST + self.chance.u64(0..REST);
                let force = if voice == Voice::Bell { 1.0 } else { softer * (0.85 + 0.3 * self.chance.f32()) };
                self.ahead.resize(self.ahead.len().max(SAMPLES[index].len()), 0.0);
                for (sum, sample) in self.ahead.iter_mut().zip(&SAMPLES[index]) {
                    *sum += levels[index] * force * sample;
                }
            }
        }
        self.block += 1;
        // However many sound at once, they leave a little room.
        std::array::from_fn(|_| 0.915 * self.ahead.pop_front().unwrap_or(0.0).tanh())
    }
}
