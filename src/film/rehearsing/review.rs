//! What would spoil a film though it can be made: a label or a word for what cannot be seen, a label
//! that covers its subject, a camera that passes through metal, or a result given away.

use std::collections::BTreeMap;

use super::script::{EngineInShot, Script, StagedRun};
use crate::film::picture::callouts::PlacedLabel;
use crate::film::picture::frames::{FrameFormat, StagedEngine, StepView};
use crate::film::picture::instant::EngineInstant;
use crate::film::written::camera_moves::Move;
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

/// A label may lie over so much of a labelled part.
const COVERED: f64 = 0.25;

/// The picture in which a scene is judged.
#[derive(Clone, Copy, PartialEq)]
enum ReviewFrame {
    Wide,
    /// A film of 9:16.
    Upright,
    /// What a phone of 360 by 600 points leaves for a lesson's picture, at two pixels to a point.
    PhoneLesson,
}

impl ReviewFrame {
    fn format(self) -> FrameFormat {
        let size = match self {
            Self::Wide => FORMAT.size,
            Self::Upright => [720, 1280],
            Self::PhoneLesson => [720, 530],
        };
        FrameFormat { size, ..FORMAT }
    }

    /// The part of `LENGTH` and `THICKNESS` that is enough. A phone is held nearer.
    fn share(self) -> f64 {
        if self == Self::Wide { 1.0 } else { 0.6 }
    }

    fn words(self) -> &'static str {
        match self {
            Self::Wide => "",
            Self::Upright => "in an upright frame, ",
            Self::PhoneLesson => "on a phone, ",
        }
    }

    /// A shot when its camera has arrived, or else at its end.
    fn stage(self, script: &mut Script, index: usize, is_at_end: bool) -> Vec<StagedEngine> {
        let timed = &script.shots[index];
        if self == Self::PhoneLesson {
            let view = StepView { step: index, running: is_at_end.into(), pixels_a_point: 2.0, ..StepView::default() };
            return script.stage_for_step(view, self.format());
        }
        let into = if is_at_end { timed.seconds } else { timed.gliding() };
        script.stage_for(timed.start + into.min(0.999 * timed.seconds), self.format())
    }
}

/// What a phone that is held upright would not show.
pub fn review_upright(script: &mut Script) -> Vec<Problem> {
    let source = script.source.clone();
    let screen = if script.is_lesson { ReviewFrame::PhoneLesson } else { ReviewFrame::Upright };
    let mut warnings = Vec::new();
    for index in 0..script.shots.len() {
        let doubts = unseen(script, index, screen).into_iter();
        warnings.extend(doubts.map(|(word, problem)| blame_item(&source, "shots", index, &word, problem)));
    }
    warnings
}

pub fn review(script: &mut Script) -> Vec<Problem> {
    let source = script.source.clone();
    let mut warnings = Vec::new();
    for index in 0..script.shots.len() {
        let blame = |word: &str, problem| blame_item(&source, "shots", index, word, problem);
        if let Some(name) = &script.shots[index].predicted {
            let problem = Problem::new(format!("the caption gives `{name}` before the picture shows it"));
            warnings.push(blame("caption", problem.hint("say it in `then`, which waits for the engine")));
        }
        let doubts = unseen(script, index, ReviewFrame::Wide).into_iter().chain(collision(script, index));
        warnings.extend(doubts.map(|(word, problem)| blame(&word, problem)));
    }
    warnings
}

/// The first metal that the camera passes through, with the word of the shot to blame. Its way is taken as short
/// straight steps, and the engine as it stands in the middle of the shot.
fn collision(script: &mut Script, index: usize) -> Option<(String, Problem)> {
    const STEPS: u32 = 32;
    let timed = &script.shots[index];
    let start = timed.start;
    let length = 0.999 * timed.seconds;
    let gliding = if timed.shot.glides() { timed.gliding().min(length) } else { 0.0 };
    let steps =
        |from: f64, to: f64| (0..=STEPS).map(move |step| from + (to - from) * f64::from(step) / f64::from(STEPS));
    let size = FORMAT.size.map(f64::from).into();
    let holds = timed.shot.camera == Move::Hold && timed.shot.path.is_empty() && !timed.shot.finds_the_work();
    let times = steps(0.0, gliding).filter(|_| gliding > 0.0).chain(steps(gliding, length).filter(|_| !holds));
    let times: Vec<f64> = times.collect();
    let places = script.camera_places(index, &times, size);
    let mut way: Vec<_> = times.into_iter().zip(places).collect();
    way.dedup_by(|later, earlier| later.1 == earlier.1);
    if way.len() < 2 {
        return None;
    }
    let middle = start + length / 2.0;
    script.stage_for(middle, FORMAT);
    let timed = &script.shots[index];
    timed.engines.iter().enumerate().find_map(|(engine, in_shot)| {
        let StagedRun { timeline, stage, .. } = &mut script.runs[in_shot.run];
        let pair = timeline.pair(timed.time(in_shot, timed.progress(middle)));
        let (into, hit) = way.windows(2).find_map(|ends| {
            let [from, to] = [ends[0].1[engine], ends[1].1[engine]];
            Some((ends[0].0, stage.pick_within(&pair, from, (to - from).try_normalize()?, to.distance(from))?))
        })?;
        let (word, advice) = if into < gliding {
            let field = if timed.shot.glide.is_some() { "glide" } else { "enter" };
            (field, "cut to the shot, or give it a `path` that goes round")
        } else if timed.shot.path.is_empty() {
            ("camera", "`zoom` out, make a smaller move, or `hide` it")
        } else {
            ("path", "add a camera that takes the path round it, or `hide` it")
        };
        let part = stage.name_at(&pair.after, hit);
        let problem = Problem::new(format!("the camera passes through `{part}`, {into:.1} seconds into the shot"));
        Some((word.to_owned(), problem.hint(advice)))
    })
}

/// Problems, each with the word of the shot to blame. The picture is judged when the camera has arrived, and at the end.
fn unseen(script: &mut Script, index: usize, screen: ReviewFrame) -> Vec<(String, Problem)> {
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
    let mut covering = None;
    for is_at_end in [false, true] {
        let engines = screen.stage(script, index, is_at_end);
        let timed = &script.shots[index];
        for (in_shot, engine) in timed.engines.iter().zip(&engines) {
            let EngineInstant { run, lens, pair, .. } = &engine.instant;
            let stage = &script.runs[*run].stage;
            covering = covering.or_else(|| covered_part(&engine.labels, screen));
            for (number, (label, pointed)) in timed.shot.labels.iter().zip(&in_shot.pointed).enumerate() {
                let seen = pointed.map(|(part, copy)| {
                    match lens.project(stage.handle(pair, part, copy, lens.eye, label.side.sign())) {
                        Some(at) if lens.subject.contains(at) => stage.sighting(pair, part, copy, lens),
                        _ => Sighting::default(),
                    }
                });
                if let Some(problem) =
                    seen.and_then(|seen| doubt(&format!("the labelled part `{}`", label.part), seen, screen))
                {
                    labels.entry(number).or_insert((quoted(&label.part), problem));
                }
            }
            for &(word, field) in &words {
                let subject = format!("the part for the word `{}`", script.words[word].word);
                let is_enough =
                    |seen: &Sighting| merit(*seen, screen.share()) >= if is_explained[word] { 1.0 } else { GLIMPSE };
                let seen = best_seen(stage, pair, lens, in_shot, word, is_enough).filter(|seen| !is_enough(seen));
                if let Some(problem) = seen.and_then(|seen| doubt(&subject, seen, screen)) {
                    named.entry(word).or_insert((field.to_owned(), problem));
                }
            }
        }
    }
    labels.into_values().chain(named.into_values()).chain(covering.map(|problem| ("labels".into(), problem))).collect()
}

fn covered_part(labels: &[PlacedLabel], screen: ReviewFrame) -> Option<Problem> {
    let mut pairs = labels.iter().flat_map(|label| labels.iter().map(move |other| (label, &other.callout)));
    let (label, covered) = pairs.find(|(label, other)| other.hidden_by(label.area) > COVERED)?;
    let [label, covered] = [&label.callout.text, &covered.text];
    let part = if label == covered { "its own part".into() } else { format!("the part that is labelled `{covered}`") };
    let problem = Problem::new(format!("{}the label `{label}` covers {part}", screen.words()));
    Some(problem.hint("give it the other `side` or fewer words, or `zoom` out"))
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
    // Those nearest to what the camera looks at are the likeliest to be enough.
    let away = |(part, copy): (NamedPart, usize)| stage.middle(part.body, copy).distance(lens.eye.target.into());
    let mut copies: Vec<_> = copies.map(|copy| (away(copy), copy)).collect();
    copies.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut best = None::<Sighting>;
    for (_, (part, copy)) in copies {
        let seen = stage.sighting(pair, part, copy, lens);
        best = best.filter(|best| merit(*best, 1.0) >= merit(seen, 1.0)).or(Some(seen));
        if is_enough(&seen) {
            break;
        }
    }
    best
}

/// 1 or more, if it is as large and as clear as it should be.
fn merit(Sighting { length, thickness, clear }: Sighting, share: f64) -> f64 {
    ((length / LENGTH).min(thickness / THICKNESS) / share).min(clear / CLEAR)
}

fn doubt(subject: &str, Sighting { length, thickness, clear }: Sighting, screen: ReviewFrame) -> Option<Problem> {
    let [least_length, least_thickness] = [LENGTH, THICKNESS].map(|least| (least * screen.share()).round());
    let [width, height] = screen.format().size;
    let (cause, advice): (String, String) = if length == 0.0 {
        ("is not in the picture".into(), "look at it, and see that it is not cut or isolated away".into())
    } else if clear < CLEAR {
        (
            format!("is hidden: {:.0}% of it is behind other parts", 100.0 * (1.0 - clear)),
            "`turn` the camera, or `hide` or `cut` what is in front".into(),
        )
    } else if length < least_length || thickness < least_thickness {
        (
            format!("is tiny: {length:.0} pixels by {thickness:.0} at {width}×{height}"),
            format!("`zoom` in until it is {least_length} by {least_thickness}"),
        )
    } else {
        return None;
    };
    Some(Problem::new(format!("{}{subject} {cause}", screen.words())).hint(advice))
}
