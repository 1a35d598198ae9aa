//! The HTML of a lesson, and of the list of them. All of it can be read, answered and printed with no script.

use maud::{DOCTYPE, Markup, html};

use super::stills::StepStill;
use crate::film::rehearsing::script::Script;
use crate::film::written::passage::Passage;
use crate::film::written::scene::{Scene, Word};
use crate::input::{Problem, Source};

const ESSAY: &str = "From a wheel to Note G";
const ABOUT: &str = "How Charles Babbage's Analytical Engine computes, one part at a time";

/// One lesson of the essay.
pub struct Chapter {
    pub source: Source,
    scene: Scene,
}

impl Chapter {
    pub fn of(source: Source) -> Result<Self, Problem> {
        Ok(Self { scene: Scene::read(&source)?, source })
    }
}

/// `root` leads from the page to the site's own folder.
fn page(root: &str, title: &str, about: &str, has_script: bool, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                meta name="description" content=(about);
                meta name="theme-color" content="#1b1b1e";
                link rel="icon" href={ (root) "icon.svg" };
                link rel="stylesheet" href={ (root) "lessons/lesson.css" };
                @if has_script { script type="module" src={ (root) "lessons/lesson.js" } {} }
            }
            body { (body) }
        }
    };
    page.into_string()
}

pub fn contents(chapters: &[Chapter]) -> String {
    let body = html! {
        nav aria-label="The site" { a href="../#home" { "The engine itself" } }
        main.contents {
            h1 { (ESSAY) }
            p.about { (ABOUT) }
            p {
                "Babbage designed a computer of brass wheels in the 1830s, and never built it. These lessons take a "
                "working model of it apart. Each builds on the last, from one wheel to the program that Ada Lovelace "
                "published in 1843. The last few turn to his other designs."
            }
            p {
                "Every number in them is read from the model's own wheels. He left many drawings and no finished "
                "design, so much of the linkage is our conjecture."
            }
            ol {
                @for Chapter { source, scene } in chapters {
                    li { a href={ (source.name) "/" } { (scene.title) } " " span.about { (scene.about) } }
                }
            }
        }
    };
    page("../", ESSAY, ABOUT, false, body)
}

/// Of the chapter at that `place`, which `script` is of.
pub fn lesson(chapters: &[Chapter], place: usize, script: &Script, stills: &[StepStill]) -> String {
    let Chapter { source, scene } = &chapters[place];
    let link = |Chapter { source, scene }: &Chapter, relation: &str| {
        html! { a href={ "../" (source.name) "/" } rel=(relation) { (scene.title) } }
    };
    let body = html! {
        nav aria-label="The site" {
            a href="../" { (ESSAY) }
            a href={ "../../#lesson=" (source.name) } { "Open this in the engine" }
        }
        main data-lesson=(source.name) {
            header {
                p.place { "Lesson " (place + 1) " of " (chapters.len()) }
                h1 { (scene.title) }
                p.about { (scene.about) }
                @if !scene.opening.is_empty() { p { (scene.opening) } }
            }
            (stage())
            div.steps { @for (index, still) in stills.iter().enumerate() { (step(script, index, still)) } }
        }
        nav.onward aria-label="Other lessons" {
            @if let Some(next) = chapters.get(place + 1) {
                p { "Next: " (link(next, "next")) " " span.about { (next.scene.about) } }
            } @else {
                p { "That is the last lesson. " a href="../../" { "Now run the whole engine." } }
            }
            @if let Some(last) = place.checked_sub(1) { p { "Before this: " (link(&chapters[last], "prev")) } }
        }
    };
    page("../../", &format!("{} · {ESSAY}", scene.title), &scene.about, true, body)
}

/// Where the script shows the present step's still, and then the live engine.
fn stage() -> Markup {
    html! {
        section #stage aria-label="The engine" hidden {
            div #screen { img #still alt=""; }
            div #controls {
                button #play type="button" disabled {
                    span data-when="stopped" { "Turn the crank" }
                    span data-when="turning" { "Pause" }
                    span data-when="ended" { "Again" }
                }
                label { "Time " input #time type="range" min="0" max="1" step="0.005" value="0" disabled; }
            }
            p #asked role="status" {}
        }
    }
}

fn step(script: &Script, index: usize, still: &StepStill) -> Markup {
    let timed = &script.shots[index];
    let asked = index.checked_sub(1).map(|last| &script.shots[last].shot);
    let choices = asked.and_then(|shot| shot.ask.as_ref()).map_or(0, |question| question.choices.len());
    let verdict_id = |step: usize, choice: usize| format!("answer-{}-{}", step + 1, choice + 1);
    let then = html! { @if !timed.then.is_empty() { p.then { (passage(&timed.then, &script.words)) } } };
    html! {
        section.step id={ "step-" (index + 1) } data-moves[timed.ticks() > 0.0] data-answer[choices > 0] {
            h2 { "Step " (index + 1) @if !timed.title.is_empty() { ": " (timed.title) } }
            p { (passage(&timed.caption, &script.words)) }
            // It shows the step at its end.
            figure {
                img src=(still.name) width=(still.size[0]) height=(still.size[1]) alt=(still.description) fetchpriority="low";
            }
            @for choice in 0..choices {
                p.verdict id=(verdict_id(index, choice)) tabindex="-1" { (script.verdict(index, Some(choice)).unwrap_or_default()) }
            }
            @if timed.found.is_some() { p.outcome role="status" { (script.verdict(index, None).unwrap_or_default()) } }
            @if choices > 0 && !timed.then.is_empty() {
                details open { summary { "What happens" } (then) }
            } @else {
                (then)
            }
            @if let Some(question) = &timed.shot.ask {
                form.choices aria-label={ "Your answer in step " (index + 1) } {
                    @for (choice, text) in question.choices.iter().enumerate() {
                        button formaction={ "#" (verdict_id(index + 1, choice)) } { (text) }
                    }
                }
            }
            @if let Some(rows) = script.rows_to_retype(index) {
                p { "The row stands as " code translate="no" { (rows.printed) } }
                form.row hidden {
                    label {
                        "Your row "
                        input name="row" value=(rows.printed) maxlength="200" autocapitalize="off" autocomplete="off" spellcheck="false";
                    }
                    button { "Run my row" }
                    p.problem role="alert" {}
                }
                details open { summary { "A row that is right" } p { code translate="no" { (rows.model) } } }
            }
        }
    }
}

fn passage(passage: &Passage, words: &[Word]) -> Markup {
    let ink = |word: usize| {
        let [red, green, blue] = words[word].colour.colour();
        format!("--ink: #{red:02x}{green:02x}{blue:02x}")
    };
    html! {
        @for phrase in &passage.0 {
            @if let Some(word) = phrase.word {
                b.word data-word=(word) style=(ink(word)) { (phrase.text) }
            } @else {
                (phrase.text)
            }
        }
    }
}
