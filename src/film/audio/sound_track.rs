//! A film's whole sound: the engine, the voices and the music.

use super::sound::{BLOCK, Levels, Mixer, RATE, hear_between};
use crate::film::rehearsing::script::{Script, TimedShot};
use crate::view::ease;

/// How loud the engine and the music are under a voice, and the seconds in which they sink and rise.
const DUCKED: f64 = 0.2;
const DUCKING_SECONDS: f64 = 0.25;
const MUSIC_LEVEL: f64 = 0.5;
const FADING_SECONDS: f64 = 1.5;

/// Left and right for one block of a film. The mixer carries what still rings from the last.
pub fn block(script: &mut Script, mixer: &mut Mixer, block: u64) -> [[f32; 2]; BLOCK] {
    let seconds = |sample: usize| (block * BLOCK as u64 + sample as u64) as f64 / f64::from(RATE);
    let index = script.shot_at(seconds(0));
    let timed = &script.shots[index];
    let mut levels = Levels::default();
    for in_shot in &timed.engines {
        let [from, to] = [0, BLOCK].map(|sample| timed.time(in_shot, timed.progress(seconds(sample))));
        hear_between(&mut script.runs[in_shot.run].timeline, from, to, |engine| levels.listen(engine));
    }
    let running = timed.running(timed.progress(seconds(0)));
    let engine = mixer.next_block(levels, timed.pace(&timed.engines[0], running));
    let near = &script.shots[index.saturating_sub(1)..script.shots.len().min(index + 2)];
    std::array::from_fn(|sample| {
        let now = seconds(sample);
        let (spoken, ducking) = voices(near, now);
        let level = MUSIC_LEVEL * ease((script.seconds() - now) / FADING_SECONDS.min(script.seconds() / 4.0));
        let music = script.music.as_ref().map_or([0.0; 2], |music| music.at(now));
        music.map(|music| (spoken + ducking * (engine[sample] + level as f32 * music)).clamp(-1.0, 1.0))
    })
}

/// What is being said, and how loud all else may be.
fn voices(timed_shots: &[TimedShot], now: f64) -> (f32, f32) {
    let mut spoken = 0.0;
    let mut apart = f64::MAX;
    for (start, voice) in timed_shots.iter().filter_map(|timed| Some((timed.start, timed.voice.as_ref()?))) {
        spoken += voice.at(now - start).iter().sum::<f32>() / 2.0;
        apart = apart.min((start - now).max(now - start - voice.seconds()));
    }
    (spoken, (DUCKED + (1.0 - DUCKED) * ease(apart / DUCKING_SECONDS)) as f32)
}

/// Writes the samples in `wanted` as a WAV file, which is in stereo if the music is.
#[cfg(not(target_family = "wasm"))]
pub fn write(
    script: &mut Script,
    wanted: std::ops::Range<u64>,
    file: impl std::io::Write + std::io::Seek,
) -> hound::Result<()> {
    let channels = if script.music.as_ref().is_some_and(|music| music.channels == 2) { 2 } else { 1 };
    let format =
        hound::WavSpec { channels, sample_rate: RATE, bits_per_sample: 16, sample_format: hound::SampleFormat::Int };
    let mut file = hound::WavWriter::new(file, format)?;
    let mut mixer = Mixer::default();
    let all = (0..).flat_map(|number| block(script, &mut mixer, number));
    for sides in all.take(wanted.end as usize).skip(wanted.start as usize) {
        sides[..channels.into()].iter().try_for_each(|side| file.write_sample((side * f32::from(i16::MAX)) as i16))?;
    }
    file.finalize()
}
