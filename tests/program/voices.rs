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
    for (name, options) in formats.iter() {
        tone(folder.path(), name, 600, 1.0, options);
    }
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

/// The film's sound, with this voice alone.
fn spoken(folder: &Path, voice: &str) -> Vec<f64> {
    scene(folder, "", &format!("(voice: \"{voice}\")"));
    assert!(run_in(folder, "check --strict s.ron", "").status == 0, "{voice}");
    track(folder).0
}

fn join(folder: &Path, parts: [&str; 2], whole: &str) {
    std::fs::write(folder.join(whole), parts.map(|part| std::fs::read(folder.join(part)).unwrap()).concat()).unwrap();
}

#[test]
fn files_that_are_joined_end_to_end_are_heard_to_the_end() {
    let folder = tempfile::tempdir().unwrap();
    let joinings = [
        ("mp3", "", ""),
        ("mp3", "", "-ac 2 -ar 22050"),
        ("mp3", "-write_xing 0 -id3v2_version 0", "-write_xing 0 -id3v2_version 0 -ac 2"),
        ("ogg", "-c:a libvorbis", "-c:a libvorbis -ac 2 -ar 22050 -serial_offset 9"),
        ("opus", "", "-serial_offset 9"),
    ];
    for (number, (ending, first, second)) in joinings.into_iter().enumerate() {
        let [one, other, whole] = ["one", "other", "whole"].map(|name| format!("{name}{number}.{ending}"));
        tone(folder.path(), &one, 600, 1.0, first);
        tone(folder.path(), &other, 900, 1.0, second);
        join(folder.path(), [&one, &other], &whole);
        let samples = spoken(folder.path(), &whole);
        assert!((96_000..=100_800).contains(&samples.len()), "{whole}: {}", samples.len());
        assert!(strength(&samples, 600.0, 0.5) > 0.2 && strength(&samples, 900.0, 1.7) > 0.2, "{whole}");
    }
}

#[test]
fn an_mp3_without_a_header_is_not_cut_at_a_guessed_length() {
    let folder = tempfile::tempdir().unwrap();
    // Noise takes more bits than the tone after it, so the first frames suggest a short file.
    let sound = "aevalsrc=if(lt(t\\,1)\\,random(0)-0.5\\,0.4*sin(2*PI*600*t)):d=4";
    let piped = Command::new("ffmpeg").args(["-f", "lavfi", "-i", sound, "-q:a", "2", "-f", "mp3", "-"]).output();
    std::fs::write(folder.path().join("piped.mp3"), piped.unwrap().stdout).unwrap();
    assert!(strength(&spoken(folder.path(), "piped.mp3"), 600.0, 3.7) > 0.3);
}

#[test]
fn an_mp4_is_heard_as_its_edit_list_says_and_without_its_priming() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy("tests/field/voice-trimmed.mp4", folder.path().join("trimmed.mp4")).unwrap();
    // Its edit list keeps 1.54 seconds of 3.6, and the film is a whole number of frames.
    assert_eq!(spoken(folder.path(), "trimmed.mp4").len(), 72_000);
    // At this rate the priming lasts an eighth of a second.
    tone(folder.path(), "v.m4a", 600, 1.0, "-ar 8000");
    let samples = spoken(folder.path(), "v.m4a");
    assert!(samples.len() == 48_000 && strength(&samples, 600.0, 0.0) > 0.33, "{}", samples.len());
}

#[test]
fn mono_is_as_loud_through_ffmpeg_as_without_it() {
    let folder = tempfile::tempdir().unwrap();
    let [own, through_ffmpeg] = ["v.wav", "v.wv"].map(|name| {
        tone(folder.path(), name, 600, 1.0, "");
        strength(&spoken(folder.path(), name), 600.0, 0.4)
    });
    assert!((through_ffmpeg / own - 1.0).abs() < 0.01, "{own} {through_ffmpeg}");
}

#[test]
fn damage_is_never_passed_over_in_silence() {
    let folder = tempfile::tempdir().unwrap();
    for (name, options) in [("v.mp3", ""), ("v.flac", ""), ("v.ogg", "-c:a libvorbis"), ("v.m4a", ""), ("v.opus", "")] {
        tone(folder.path(), name, 600, 6.0, options);
        let mut bytes = std::fs::read(folder.path().join(name)).unwrap();
        let middle = bytes.len() * 6 / 10..bytes.len() * 7 / 10;
        bytes[middle].fill(0x55);
        std::fs::write(folder.path().join(name), bytes).unwrap();
        scene(folder.path(), "", &format!("(voice: \"{name}\")"));
        run_in(folder.path(), "check s.ron", "").fails(0, &format!("{name} is damaged"));
    }
}
