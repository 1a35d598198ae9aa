use super::markup::{self, Chapter};
use super::stills::{StepStill, describe};
use crate::film::rehearsing::script::Script;
use crate::input::{AssetKind, Source};

fn page_of(source: Source) -> String {
    let mut script = Script::read(&source, Ok).unwrap();
    let mut still = |step: usize| StepStill {
        name: format!("{}.jpg", step + 1),
        size: [4, 3],
        jpeg: Vec::new(),
        description: describe(&mut script, step),
    };
    let stills = [0, 1].map(&mut still);
    markup::lesson(&[Chapter::of(source).unwrap()], 0, &script, &stills)
}

#[test]
fn a_page_has_the_engines_readings_its_coloured_words_and_a_verdict_for_each_choice() {
    let page = page_of(Source::new(
        "sum",
        r#"(version: 2, title: "<A sum>", lesson: true, opening: "Tom & Ada",
            engine: (machine: "small", columns: 4, cards: "N1 6\nN2 7\n+\nL1\nL2\nS3"),
            words: [(word: "wheel", colour: Blue, parts: ["wheel of V3"])],
            shots: [
                (view: "V3", caption: "What is <b>6</b> + 7?", ask: (reading: "V3", choices: ["12", "13"])),
                (view: "V3", to: [End], readouts: ["V3 as sum"], caption: "Watch the [wheel].", then: "It shows {V3}."),
            ])"#,
    ));
    for wanted in [
        "<h1>&lt;A sum&gt;</h1>",
        "<p>Tom &amp; Ada</p>",
        "What is &lt;b&gt;6&lt;/b&gt; + 7?",
        r##"<button formaction="#answer-2-1">12</button>"##,
        r#"id="answer-2-1" tabindex="-1">You said 12. The engine says 13.</p>"#,
        r#"id="answer-2-2" tabindex="-1">You said 13, and the engine agrees.</p>"#,
        r#"alt="Part of the engine, close up. It shows: wheel in blue. sum: 13.""#,
        ">wheel</b>.",
        "It shows 13.",
    ] {
        assert!(page.contains(wanted), "{wanted}\n{page}");
    }
}

#[test]
fn every_lesson_opens_with_words_that_join_it_to_the_essay() {
    for source in AssetKind::Lessons.sources() {
        assert!(crate::film::written::scene::Scene::read(&source).unwrap().opening.len() > 80, "{}", source.name);
    }
}
