//! Voices and music in films.

use std::path::Path;
use std::process::Command;

use crate::run_in;

/// A tone of so many hertz and seconds.
fn tone(folder: &Path, name: &str, hertz: u32, seconds: f64, options: &str) {
    let made = Command::new("ffmpeg")
        .args(["-v", "error", "-f", "lavfi", "-i", &format!("sine={hertz}:d={seconds},volume=3")])
        .args(options.split_whitespace())
        .arg(folder.join(name))
        .status();
    assert!(made.unwrap().success());
}

fn scene(folder: &Path, fields: &str, shots: &str) {
    let text = format!(
        "(version: 2, engine: (machine: \"small\", columns: 4, deck: \"product\"), {fields} shots: [\n{shots}])"
    );
    std::fs::write(folder.join("s.ron"), text).unwrap();
}

/// The left channel of the film's sound, and how many channels it has.
fn track(folder: &Path) -> (Vec<f64>, u16) {
    run_in(folder, "record s.ron -o f/ --size 16x16 --fps 10 --frames 0..1", "").done();
    let sound = hound::WavReader::open(folder.join("f/sound.wav")).unwrap();
    let channels = sound.spec().channels;
    (
        sound
            .into_samples::<i16>()
            .step_by(channels.into())
            .map(|sample| f64::from(sample.unwrap()) / 32_768.0)
            .collect(),
        channels,
    )
}

/// How strong a tone is in the quarter of a second from `start`.
fn strength(samples: &[f64], hertz: f64, start: f64) -> f64 {
    let part = samples[(start * 48_000.0) as usize..][..12_000].iter().zip(0..);
    let along = |wave: fn(f64) -> f64| {
        part.clone()
            .map(|(sample, at)| sample * wave(std::f64::consts::TAU * hertz * f64::from(at) / 48_000.0))
            .sum::<f64>()
    };
    along(f64::sin).hypot(along(f64::cos)) / 6_000.0
}

#[test]
fn a_shot_lasts_as_long_as_its_voice_in_any_usual_format() {
    let folder = tempfile::tempdir().unwrap();
    let formats = [
        ("v.wav", "-ar 8000 -c:a pcm_u8"),
        ("float.WAV", "-ar 96000 -ac 2 -c:a pcm_f32le"),
        ("v.aiff", ""),
        ("v.flac", "-ac 2"),
        ("v.mp3", ""),
        ("v.m4a", ""),
        ("v.ogg", "-c:a libvorbis"),
        ("-my voice.opus", ""),
        ("six.wav", "-ac 6"),
    ];
    formats.iter().for_each(|(name, options)| tone(folder.path(), name, 600, 1.0, options));
    scene(folder.path(), "", &formats.map(|(name, _)| format!("(voice: \"{name}\"),")).concat());
    let (samples, channels) = track(folder.path());
    assert!(channels == 1 && (9.0..9.15).contains(&(samples.len() as f64 / 48_000.0)), "{}", samples.len());
    for (second, (name, _)) in (0..).zip(formats) {
        assert!(strength(&samples, 600.0, f64::from(second) + 0.4) > 0.05, "{name}");
    }
}

#[test]
fn the_engine_and_the_music_duck_under_a_voice() {
    let folder = tempfile::tempdir().unwrap();
    tone(folder.path(), "music.flac", 8000, 9.0, "-ac 2");
    tone(folder.path(), "silence.wav", 0, 2.0, "");
    let shots = |voice: &str| {
        format!("(seconds: 2, to: [Ticks(60)]), (seconds: 2, to: [Ticks(60)], {voice}), (seconds: 4, to: [Ticks(60)])")
    };
    let [plain, ducked] = ["", "voice: \"silence.wav\""].map(|voice| {
        scene(folder.path(), "", &shots(voice));
        track(folder.path()).0
    });
    let energy = |samples: &[f64], from: usize| {
        samples[from * 4800..][..48_000].iter().map(|sample| sample * sample).sum::<f64>().sqrt()
    };
    let ratios = [5, 25, 45].map(|tenth| energy(&ducked, tenth) / energy(&plain, tenth));
    assert!(ratios[0] == 1.0 && (0.15..0.25).contains(&ratios[1]) && ratios[2] == 1.0, "{ratios:?}");

    scene(folder.path(), "music: \"music.flac\",", &shots("voice: \"silence.wav\""));
    let (samples, channels) = track(folder.path());
    let [before, under, after, last] = [1.0, 3.0, 5.0, 7.75].map(|start| strength(&samples, 8000.0, start));
    assert!(
        channels == 2
            && samples.len() == 8 * 48_000
            && before > 0.1
            && after > 0.1
            && under < 0.25 * before
            && last < 0.1 * before
    );
}

#[test]
fn a_missing_spoilt_or_overlong_voice_is_reported_at_its_line() {
    let folder = tempfile::tempdir().unwrap();
    tone(folder.path(), "v.wav", 600, 2.0, "");
    std::fs::write(folder.path().join("words.mp3"), "not sound").unwrap();
    let slips = [
        ("voice: \"gone.wav\"", "there is no sound file"),
        ("voice: \"words.mp3\"", "is not sound that can be read"),
        ("voice: \"v.wav\", seconds: 1", "the voice lasts 2.00 seconds, which is longer than its shot's 1.00"),
        ("voice: \"v.wav\", moving: 3", "ask for 3.00"),
    ];
    for (slip, expected) in slips {
        scene(folder.path(), "", &format!("(seconds: 1),\n(caption: \"a voice\",\n{slip})"));
        let ran = run_in(folder.path(), "check s.ron", "");
        assert!(ran.err.contains("s.ron:4"), "{}", ran.err);
        ran.fails(1, expected);
    }
    scene(folder.path(), "\nmusic: \"gone.mp3\",", "(voice: \"v.wav\")");
    run_in(folder.path(), "check s.ron", "").fails(1, "s.ron:2");
    scene(folder.path(), "", "(voice: \"v.wav\")");
    run_in(folder.path(), "record s.ron -o f.mp4 --duration 1", "").fails(1, "s.ron:2");
}
