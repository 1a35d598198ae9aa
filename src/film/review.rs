//! What would spoil a film though it can be made: a label on what cannot be seen, or a result given away.

use super::frames::{FrameFormat, GLIDE};
use super::script::Script;
use crate::input::ron_file::{blame_item, quoted};
use crate::input::{Problem, Source};
use crate::view::Quality;
use crate::view::stage::Sighting;

const FORMAT: FrameFormat = FrameFormat { size: [1280, 720], fps: 30, quality: Quality::Draft };
/// The least that can be followed by eye in a picture of that size, in pixels.
const LENGTH: f64 = 100.0;
const THICKNESS: f64 = 18.0;
/// How much of a part must have nothing in front of it.
const CLEAR: f64 = 0.6;

pub fn review(script: &mut Script, source: &Source) -> Vec<Problem> {
    let mut warnings = Vec::new();
    for index in 0..script.shots.len() {
        let blame = |word: &str, problem| blame_item(source, "shots", index, word, problem);
        if let Some(name) = &script.shots[index].foretold {
            let problem = Problem::new(format!("the caption gives `{name}` before the picture shows it"));
            warnings.push(blame("caption", problem.hint("say it in `then`, which waits for the engine")));
        }
        let mut doubts = unseen_labels(script, index);
        doubts.sort_by_key(|doubt| doubt.0);
        doubts.dedup_by_key(|doubt| doubt.0);
        let labels = &script.shots[index].shot.labels;
        warnings.extend(doubts.into_iter().map(|(label, problem)| blame(&quoted(&labels[label].part), problem)));
    }
    warnings
}

/// Each label is judged when the camera has arrived, and at the end.
fn unseen_labels(script: &mut Script, index: usize) -> Vec<(usize, Problem)> {
    let (take, mut doubts) = (&script.shots[index], Vec::new());
    if take.shot.labels.is_empty() {
        return doubts;
    }
    for seconds in [GLIDE.min(0.45 * take.seconds), 0.999 * take.seconds].map(|into| take.start + into) {
        let (frame, take) = (script.frame(seconds, FORMAT, None), &script.shots[index]);
        for (turn, drawing) in take.engines.iter().zip(&frame.drawings) {
            let run = &mut script.runs[turn.run];
            let pair = run.timeline.pair(take.time(turn, take.part(seconds)));
            for (number, (label, pointed)) in take.shot.labels.iter().zip(&turn.pointed).enumerate() {
                let (stage, lens) = (&run.stage, &drawing.lens);
                let seen = pointed.map(|(part, copy)| {
                    match lens.project(stage.handle(&pair, part, copy, lens.eye, label.side.sign())) {
                        Some(at) if lens.subject.contains(at) => stage.sighting(&pair, part, copy, lens),
                        _ => Sighting::default(),
                    }
                });
                doubts.extend(seen.and_then(|seen| doubt(&label.part, seen)).map(|problem| (number, problem)));
            }
        }
    }
    doubts
}

fn doubt(part: &str, Sighting { length, thickness, clear }: Sighting) -> Option<Problem> {
    let (cause, advice): (String, String) = match () {
        _ if length == 0.0 => {
            ("is not in the picture".into(), "look at it, and see that it is not cut or isolated away".into())
        }
        _ if clear < CLEAR => (
            format!("is hidden: {:.0}% of it is behind other parts", 100.0 * (1.0 - clear)),
            "`turn` the camera, or `hide` or `cut` what is in front".into(),
        ),
        _ if length < LENGTH || thickness < THICKNESS => (
            format!("is tiny: {length:.0} pixels by {thickness:.0} at 1280×720"),
            format!("`zoom` in until it is {LENGTH} by {THICKNESS}"),
        ),
        _ => return None,
    };
    Some(Problem::new(format!("the labelled part `{part}` {cause}")).hint(advice))
}
