//! What a film would leave out or get wrong without anything else saying so: letters, parts and sound.

use super::captions;
use super::panel::ShotPanel;
use super::script::Script;
use crate::input::Problem;
use crate::input::ron_file::{blame, blame_item};
use crate::platform::fonts;
use crate::view::overlay::Typeface;
use crate::view::rendering::atlas;

/// The most letters that one warning names.
const MOST_NAMED: usize = 12;
/// How many of the latest lines of the paper a picture can show.
const LINES_IN_SIGHT: usize = 60;

/// A text that a shot draws, with the field that it comes from.
struct DrawnText {
    field: &'static str,
    face: Typeface,
    text: String,
}

pub fn of(script: &mut Script) -> Vec<Problem> {
    let source = script.source.clone();
    let mut warnings = Vec::new();
    let mut said = Vec::new();
    let mut warn_once = |problem: Problem, place: &dyn Fn(Problem) -> Problem| {
        if !said.contains(&problem) {
            said.push(problem.clone());
            warnings.push(if source.text.is_empty() { problem } else { place(problem) });
        }
    };
    for run in &script.runs {
        if let Some(problem) = run.stage.model.left_out_warning(&run.stage.plan) {
            warn_once(problem, &|problem| blame(&source, &["engine"], problem));
        }
    }
    if let Some(problem) = script.music.as_ref().and_then(|music| music.damage.clone()) {
        warn_once(problem, &|problem| blame(&source, &["music"], problem));
    }
    for index in 0..script.shots.len() {
        for (field, problem) in in_shot(script, index) {
            warn_once(problem, &|problem| blame_item(&source, "shots", index, field, problem));
        }
    }
    warnings
}

fn in_shot(script: &mut Script, index: usize) -> Vec<(&'static str, Problem)> {
    let mut problems = Vec::new();
    for DrawnText { field, face, text } in lettered(script, index) {
        if let Some(letters) = named(text.chars().filter(|&letter| !face.has(letter) && fonts::are_whole())) {
            let problem = Problem::new(format!("the font has no {letters}, so boxes are drawn instead"));
            problems.push((
                field,
                problem
                    .hint("name a file that has them, as the scene's `font`; the captions' .vtt file has every letter"),
            ));
        }
        let is_backwards = |letter: &char| face.has(*letter) && is_right_to_left(*letter);
        if let Some(letters) = named(text.chars().filter(is_backwards)).filter(|_| !matches!(face, Typeface::Named(_)))
        {
            let problem = Problem::new(format!("{letters} should run from right to left, and will be drawn backwards"));
            problems.push((field, problem.hint("name a file as the scene's `font`, and they are joined and ordered")));
        }
    }
    let timed = &script.shots[index];
    for in_shot in &timed.engines {
        let timeline = &mut script.runs[in_shot.run].timeline;
        timeline.seek(in_shot.end);
        let paper = timeline.log().paper(LINES_IN_SIGHT);
        if let Some(letters) = named(paper.chars().filter(|&letter| !atlas::has(letter))) {
            problems.push(("to", Problem::new(format!("the printer's type has no {letters}, so its paper shows `?`"))));
        }
    }
    if let Some(problem) = timed.voice.as_ref().and_then(|voice| voice.damage.clone()) {
        problems.push(("voice", problem));
    }
    problems
}

fn lettered(script: &mut Script, index: usize) -> Vec<DrawnText> {
    let timed = &script.shots[index];
    let mut all = Vec::new();
    let mut add = |field, face, text: &str| all.push(DrawnText { field, face, text: text.into() });
    let [serif, sans] = [Typeface::Serif, Typeface::Sans].map(|usual| timed.face(usual));
    add("formula", Typeface::Sans, &timed.shot.formula);
    add("title", serif, &timed.title);
    add("caption", sans, &timed.caption.text());
    add("then", sans, &timed.then.text());
    for label in &timed.shot.labels {
        add("labels", sans, &label.text);
    }
    for choice in timed.shot.ask.iter().flat_map(|question| &question.choices) {
        add("choices", sans, choice);
    }
    for in_shot in &timed.engines {
        let run = &mut script.runs[in_shot.run];
        run.timeline.seek(in_shot.end);
        add("label", serif, &run.label);
        for (name, shown) in timed.shot.readouts.iter().map(|text| captions::readout(text)) {
            add("readouts", sans, shown);
            add("readouts", Typeface::Mono, &captions::reading(name, &run.timeline, in_shot.start).unwrap_or_default());
        }
        if let Some(ShotPanel::Table(listing)) = &in_shot.panel {
            for (row, _) in listing.now(&run.timeline, 0).rows {
                add("table", Typeface::Serif, &row.statement);
            }
        }
    }
    all
}

/// Unicode's blocks for Hebrew, Arabic and the other scripts that are written so.
fn is_right_to_left(letter: char) -> bool {
    matches!(letter, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
}

/// The letters, each once and apart, or `None` if there are none that would show.
fn named(letters: impl Iterator<Item = char>) -> Option<String> {
    let mut distinct = Vec::new();
    for letter in letters.filter(|letter| !letter.is_whitespace() && !letter.is_control()) {
        if distinct.len() <= MOST_NAMED && !distinct.contains(&letter) {
            distinct.push(letter);
        }
    }
    let more = if distinct.len() > MOST_NAMED { " and others" } else { "" };
    let each: Vec<String> = distinct.iter().take(MOST_NAMED).map(char::to_string).collect();
    (!each.is_empty()).then(|| format!("`{}`{more}", each.join(" ")))
}
