//! A sound track made from what the engine does. Every voice is a few dying tones and a puff of noise.

use std::collections::VecDeque;
use std::f32::consts::TAU;
use std::io::{Seek, Write};
use std::ops::Range;

use super::script::Script;
use crate::mechanism::event::Event;
use crate::mechanism::{Engine, Inspect};
use crate::plan::barrels::Stud;
use crate::plan::drive::Stroke;

pub const RATE: u32 = 48_000;
/// The script is stepped this many samples at a time.
const BLOCK: u64 = 240;
/// In time-lapse a voice sounds no more often than this many blocks, and the engine whirrs.
const REST: u64 = 7;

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
        let (mut chance, mut hiss) = (fastrand::Rng::with_seed(self as u64), 0.0);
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

/// Raises each voice's level to what the latest tick gives it.
fn listen(engine: &Engine, levels: &mut [f32; 8]) {
    let mut sound = |voice: Voice, level: f32| levels[voice as usize] = levels[voice as usize].max(level);
    let turns = |stud| matches!(stud, Stud::Give(_) | Stud::Read(_) | Stud::Pawl { .. });
    let (moving, busy) = (engine.trains().count_moving(), engine.orders().caught.iter().any(|&(_, stud)| turns(stud)));
    match engine.status().stroke {
        Stroke::Turn(_) if moving > 0 => sound(Voice::Tooth, 0.45 + 0.1 * (moving as f32).ln()),
        Stroke::Gear | Stroke::Lift | Stroke::Ungear => sound(Voice::Lift, 1.0),
        Stroke::Unlock if busy => sound(Voice::Lock, 0.45),
        Stroke::Lock if busy => sound(Voice::Lock, 1.0),
        Stroke::Advance if engine.is_held() => sound(Voice::Card, 0.7),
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

/// Writes the samples in `wanted` as a WAV file.
pub fn write(script: &mut Script, wanted: Range<u64>, file: impl Write + Seek) -> hound::Result<()> {
    let format =
        hound::WavSpec { channels: 1, sample_rate: RATE, bits_per_sample: 16, sample_format: hound::SampleFormat::Int };
    let mut file = hound::WavWriter::new(file, format)?;
    let voices = VOICES.map(Voice::samples);
    let (mut ahead, mut next_free) = (VecDeque::<f32>::new(), [0; 8]);
    let mut chance = fastrand::Rng::with_seed(0);
    for block in 0..wanted.end.div_ceil(BLOCK) {
        let [from, to] = [block, block + 1].map(|block| (block * BLOCK) as f64 / f64::from(RATE));
        let take = &script.shots[script.take_at(from)];
        let mut levels = [0.0; 8];
        for turn in &take.engines {
            // A part is heard as it arrives, which is a little before the end of its tick.
            let [first, last] = [from, to].map(|seconds| (take.time(turn, take.part(seconds)) + 0.15) as u64);
            let timeline = &mut script.runs[turn.run].timeline;
            if last > first {
                timeline.seek(first);
            }
            while last > first && timeline.tick() < last && timeline.step() {
                listen(timeline.engine(), &mut levels);
            }
        }
        let softer = if take.pace(&take.engines[0]) > 40.0 { 0.3 } else { 1.0 };
        for voice in VOICES.into_iter().filter(|&voice| levels[voice as usize] > 0.0) {
            let index = voice as usize;
            if block >= next_free[index] {
                next_free[index] = block + REST + chance.u64(0..REST);
                let level =
                    levels[index] * if voice == Voice::Bell { 1.0 } else { softer * (0.85 + 0.3 * chance.f32()) };
                ahead.resize(ahead.len().max(voices[index].len()), 0.0);
                ahead.iter_mut().zip(&voices[index]).for_each(|(sum, sample)| *sum += level * sample);
            }
        }
        for sample in block * BLOCK..(block + 1) * BLOCK {
            let value = ahead.pop_front().unwrap_or(0.0);
            if wanted.contains(&sample) {
                file.write_sample((value.tanh() * 30_000.0) as i16)?;
            }
        }
    }
    file.finalize()
}
