//! What would spoil a film though it can be made: a label or a word for what cannot be seen, or a result given away.

use std::collections::BTreeMap;

use super::script::{EngineInShot, Script};
use crate::film::picture::frames::{FrameFormat, GLIDE};
use crate::input::Problem;
use crate::input::ron_file::{blame_item, quoted};
use crate::journal::seeking::timeline::SnapshotPair;
use crate::view::Quality;
use crate::view::camera::Lens;
use crate::view::stage::{NamedPart, Sighting, Stage};

const FORMAT: FrameFormat = FrameFormat::new([1280, 720], 30, Quality::Draft);
/// The least that can be followed by eye in a picture of that size, in pixels.
const LENGTH: f64 = 100.0;
const THICKNESS: f64 = 18.0;
/// How much of a part must have nothing in front of it.
const CLEAR: f64 = 0.6;
/// The part of each of those that is enough for something that is only mentioned.
const GLIMPSE: f64 = 1.0 / 3.0;
/// A word with more names than this stands for an assembly.
const MOST_PARTS: usize = 3;

pub fn review(script: &mut Script) -> Vec<Problem> {
    let source = script.source.clone();
    let mut warnings = Vec::new();
    for index in 0..script.shots.len() {
        let blame = |word: &str, problem| blame_item(&source, "shots", index, word, problem);
        if let Some(name) = &script.shots[index].predicted {
            let problem = Problem::new(format!("the caption gives `{name}` before the picture shows it"));
            warnings.push(blame("caption", problem.hint("say it in `then`, which waits for the engine")));
        }
        warnings.extend(unseen(script, index).into_iter().map(|(word, problem)| blame(&word, problem)));
    }
    warnings
}

/// Problems, each with the word of the shot to blame. The picture is judged when the camera has arrived, and at the end.
fn unseen(script: &mut Script, index: usize) -> Vec<(String, Problem)> {
    let timed = &script.shots[index];
    let mut words: Vec<(usize, &str)> = timed.caption.words().map(|word| (word, "caption")).collect();
    words.extend(timed.then.words().map(|word| (word, "then")));
    let is_new = |word: usize| script.shots[..index].iter().all(|earlier| !earlier.words.contains(&word));
    // The shot that brings a word in explains its part. Later, and for a whole assembly, it need only be in sight.
    let is_explained: Vec<bool> =
        (0..script.words.len()).map(|word| is_new(word) && script.words[word].parts.len() <= MOST_PARTS).collect();
    if timed.shot.labels.is_empty() && words.is_empty() {
        return Vec::new();
    }
    let mut labels = BTreeMap::new();
    let mut named = BTreeMap::new();
    for seconds in [GLIDE.min(0.45 * timed.seconds), 0.999 * timed.seconds].map(|into| timed.start + into) {
        let frame = script.frame(seconds, FORMAT, None);
        let timed = &script.shots[index];
        for (in_shot, drawing) in timed.engines.iter().zip(&frame.drawings) {
            let run = &mut script.runs[in_shot.run];
            let pair = run.timeline.pair(timed.time(in_shot, timed.progress(seconds)));
            let stage = &run.stage;
            let lens = &drawing.lens;
            for (number, (label, pointed)) in timed.shot.labels.iter().zip(&in_shot.pointed).enumerate() {
                let seen = pointed.map(|(part, copy)| {
                    match lens.project(stage.handle(&pair, part, copy, lens.eye, label.side.sign())) {
                        Some(at) if lens.subject.contains(at) => stage.sighting(&pair, part, copy, lens),
                        _ => Sighting::default(),
                    }
                });
                if let Some(problem) = seen.and_then(|seen| doubt(&format!("the labelled part `{}`", label.part), seen))
                {
                    labels.entry(number).or_insert((quoted(&label.part), problem));
                }
            }
            for &(word, field) in &words {
                let subject = format!("the part for the word `{}`", script.words[word].word);
                let is_enough = |seen: &Sighting| merit(*seen) >= if is_explained[word] { 1.0 } else { GLIMPSE };
                let seen = best_seen(stage, &pair, lens, in_shot, word, is_enough).filter(|seen| !is_enough(seen));
                if let Some(problem) = seen.and_then(|seen| doubt(&subject, seen)) {
                    named.entry(word).or_insert((field.to_owned(), problem));
                }
            }
        }
    }
    labels.into_values().chain(named.into_values()).collect()
}

/// A word may stand for many parts, and it is enough that one is well seen. `None` if this engine has none of them.
fn best_seen(
    stage: &Stage,
    pair: &SnapshotPair,
    lens: &Lens,
    in_shot: &EngineInShot,
    word: usize,
    is_enough: impl Fn(&Sighting) -> bool,
) -> Option<Sighting> {
    let copies = in_shot.painted.iter().filter(|own| own.word == word).flat_map(|own| {
        let part = NamedPart { body: own.body, portion: own.paint.portion };
        stage.model.bodies[own.body]
            .copies()
            .filter(|copy| own.paint.copies.contains(copy))
            .map(move |copy| (part, copy))
    });
    let mut best = None::<Sighting>;
    for (part, copy) in copies {
        let seen = stage.sighting(pair, part, copy, lens);
        best = best.filter(|best| merit(*best) >= merit(seen)).or(Some(seen));
        if is_enough(&seen) {
            break;
        }
    }
    best
}

/// 1 or more, if it is as large and as clear as it should be.
fn merit(Sighting { length, thickness, clear }: Sighting) -> f64 {
    (length / LENGTH).min(thickness / THICKNESS).min(clear / CLEAR)
}

fn doubt(subject: &str, Sighting { length, thickness, clear }: Sighting) -> Option<Problem> {
    let (cause, advice): (String, String) = if length == 0.0 {
        ("is not in the picture".into(), "look at it, and see that it is not cut or isolated away".into())
    } else if clear < CLEAR {
        (
            format!("is hidden: {:.0}% of it is behind other parts", 100.0 * (1.0 - clear)),
            "`turn` the camera, or `hide` or `cut` what is in front".into(),
        )
    } else if length < LENGTH || thickness < THICKNESS {
        (
            format!("is tiny: {length:.0} pixels by {thickness:.0} at 1280×720"),
            format!("`zoom` in until it is {LENGTH} by {THICKNESS}"),
        )
    } else {
        return None;
    };
    Some(Problem::new(format!("{subject} {cause}")).hint(advice))
}
