//! Timing charts.

use crate::{run, run_in};

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    document.descendants().filter(|node| node.has_tag_name("text")).map(|node| node.text().unwrap().into()).collect()
}

fn starting(texts: &[String], start: &str) -> Vec<String> {
    texts.iter().filter(|text| text.starts_with(start)).cloned().collect()
}

#[test]
fn the_cycles_and_the_parts_that_are_asked_for_are_charted() {
    let whole = texts(&run("notation carry --cycles 1..3").done());
    assert_eq!(starting(&whole, "Cycle"), ["Cycle 2", "Cycle 3"]);
    let ticks: Vec<u16> = whole.iter().filter_map(|text| text.parse().ok()).collect();
    assert_eq!(ticks, (16..=45).collect::<Vec<_>>());
    assert!(whole.contains(&"main shaft".into()));

    let some = texts(&run("notation carry --cycles 1..3 --only V1 --only Cam").done());
    assert!(!starting(&some, "wheel of V1").is_empty() && some.contains(&"turn cam".into()), "{some:?}");
    assert!(!some.contains(&"main shaft".into()));
    assert_eq!(starting(&texts(&run("notation note-g").done()), "Cycle").len(), 12);
}

#[test]
fn every_machine_can_be_charted() {
    for machine in ["difference-1", "difference-2"] {
        let chart = texts(&run(&format!("notation -x^2+7 --machine {machine} --cycles 0..4")).done());
        assert_eq!(starting(&chart, "Cycle").len(), 4);
        assert!(!starting(&chart, "wheel of").is_empty() && !starting(&chart, "spiral arm").is_empty(), "{chart:?}");
    }
}

#[test]
fn what_cannot_be_charted_is_explained_and_a_title_stays_text() {
    run("notation carry --cycles 500..").fails(2, "the run has only");
    run("notation carry --cycles 3..2").fails(2, "a first number and a later one");
    run("notation carry --cycles 0..1 --only piston").fails(2, "the groups are: ");
    let cut = run("notation note-g --cycles 0..900 --only shaft").fails(3, "limit of 4000 ticks");
    assert!(texts(&cut).contains(&"4000".into()));
    let folder = tempfile::tempdir().unwrap();
    let svg = run_in(folder.path(), "notation -", ". <script>&\nN1 5").done();
    assert!(svg.contains("<title>&lt;script&gt;&amp;</title>"));
}
