//! Mutation fuzzing of the five readers. As a test it is seeded and brief; `tools/fuzz` runs it for longer.

use std::time::{Duration, Instant};

use crate::exact::TableSpec;
use crate::geometry::Model;
use crate::geometry::audit::audit;
use crate::input::{AssetKind, Source};
use crate::journal::documents::table::{Table, TableFormat};
use crate::journal::job::{Job, Work};
use crate::journal::ledger::Ledger;
use crate::mechanism::tests::stride;
use crate::plan::Plan;
use crate::{Deck, DeckOptions, Engine, Machine, MachineOptions};

const NUMBERS: [&str; 16] = [
    "0",
    "1",
    "2",
    "3",
    "-1",
    "12",
    "49",
    "50",
    "51",
    "255",
    "999",
    "0.001",
    "1e308",
    "NaN",
    "inf",
    "18446744073709551615",
];
const MARKS: [&str; 14] = ["(", ")", "[", "]", "{", "}", "\"", ",", "\n", "'", ".", "^", "−", "\u{fffd}"];

/// Splits text into words, numbers, quoted names and single marks.
fn tokens(text: &str) -> Vec<&str> {
    let mut rest = text;
    std::iter::from_fn(|| {
        let first = rest.chars().next()?;
        let like = |letter: char| {
            if first.is_ascii_digit() { letter.is_ascii_digit() || letter == '.' } else { letter.is_alphabetic() }
        };
        let length = match first {
            '"' => rest[1..].find('"').map_or(1, |end| end + 2),
            _ => rest.find(|letter| !like(letter)).unwrap_or(rest.len()).max(first.len_utf8()),
        };
        rest.split_at_checked(length).map(|(token, after)| (token, rest = after).0)
    })
    .collect()
}

/// Most changes put a token of the same kind in a token's place, so that the text often still parses.
fn mutated(text: &str, chance: &mut fastrand::Rng) -> String {
    let mut tokens = tokens(text);
    let kind = |token: &str| {
        token
            .chars()
            .next()
            .map(|first| (first == '"', first.is_ascii_digit(), first.is_uppercase(), first.is_alphabetic()))
    };
    for _ in 0..chance.usize(1..4) {
        let worthy =
            (0..tokens.len()).filter(|&at| kind(tokens[at]) != kind(" ") && tokens[at].len() < 26).collect::<Vec<_>>();
        let Some(at) = chance.choice(worthy) else { break };
        let alike: Vec<&str> =
            tokens.iter().copied().filter(|other| kind(other) == kind(tokens[at]) && other.len() < 26).collect();
        tokens[at] = match chance.u8(0..12) {
            0 => MARKS[chance.usize(..MARKS.len())],
            1 => "",
            2..8 if kind(tokens[at]) == kind("0") => NUMBERS[chance.usize(..NUMBERS.len())],
            _ => alike[chance.usize(..alike.len())],
        };
    }
    tokens.concat()
}

/// `accepts` must not panic. Both of its answers must be seen, or the fuzzing has tested little.
fn fuzz(seeds: &[String], cases: usize, accepts: impl Fn(&str) -> bool + std::panic::RefUnwindSafe) {
    let seconds =
        std::env::var("BABBAGE_FUZZ_SECONDS").ok().map(|seconds| seconds.parse().expect("a whole number of seconds"));
    let deadline = seconds.map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let mut chance = if deadline.is_some() { fastrand::Rng::new() } else { fastrand::Rng::with_seed(1871) };
    let mut answers = [0; 2];
    while deadline.map_or(answers[0] + answers[1] < cases / stride(), |deadline| Instant::now() < deadline) {
        let text = mutated(&seeds[chance.usize(..seeds.len())], &mut chance);
        let accepted =
            std::panic::catch_unwind(|| accepts(&text)).unwrap_or_else(|_| panic!("this input made it panic:\n{text}"));
        answers[usize::from(accepted)] += 1;
    }
    println!("{} refused, {} accepted", answers[0], answers[1]);
    assert!(answers[0] > 0 && answers[1] > 0);
}

fn kind(kind: AssetKind) -> Vec<String> {
    kind.sources().filter(|source| !source.is_table).map(|source| source.text).collect()
}

#[test]
fn decks() {
    let library =
        kind(AssetKind::Library).into_iter().map(|cards| format!("A set decimal places to 3\nN0 2.5\n{cards}"));
    fuzz_programs("fuzz", &kind(AssetKind::Decks).into_iter().chain(library).collect::<Vec<_>>());
}

#[test]
fn tables() {
    let cells = "Title\nplaces,3\n\"n\",V3,-1/4\n1\t×\t¹V₃ × n\t¹V₄\t{¹V₃ = ⁰V₃}\t= x²\nrepeat 1 to 1 2 times\nprint \"x\", sqrt(V4)";
    let built_in = AssetKind::Decks.sources().filter(|source| source.is_table).map(|source| source.text);
    fuzz_programs("fuzz.table", &built_in.chain([cells.into(), cells.into()]).collect::<Vec<_>>());
}

fn fuzz_programs(name: &str, seeds: &[String]) {
    let machine = Machine::new(&MachineOptions { columns: Some(40), ..Default::default() }).unwrap();
    fuzz(seeds, 150, |text| {
        let Ok(deck) =
            Deck::parse(name, text, machine.size(), &DeckOptions::default()).map_err(|problems| problems.to_string())
        else {
            return false;
        };
        let mut engine = Engine::new(&machine, deck);
        let mut ledger = Ledger::new(&engine);
        let mut verifier = crate::journal::verify::Verifier::new(&engine);
        let mut rows = Vec::new();
        while engine.ticks() < 12_000 && engine.tick() {
            rows.extend(ledger.follow(&engine));
            for event in engine.events() {
                verifier.follow(&engine, event).unwrap();
            }
        }
        let table = Table::new("fuzz", rows, &ledger);
        roxmltree::Document::parse(&table.write(TableFormat::Svg)).unwrap();
        [TableFormat::Text, TableFormat::Md, TableFormat::Csv].into_iter().all(|format| !table.write(format).is_empty())
    });
}

#[test]
fn plans() {
    let options = MachineOptions { columns: Some(4), figures: Some(5), play: 0.01, ..Default::default() };
    fuzz(&kind(AssetKind::Plans), 150, |text| {
        let Ok(plan) = Plan::read(&Source::new("fuzz", text), options.sizing()).map_err(|problem| problem.brief())
        else {
            return false;
        };
        audit(&plan, &Model::of(&plan), &Default::default());
        let machine = Machine::on(plan.into(), &options).unwrap();
        let cards = if machine.plan.mill.is_some() {
            "N1 -987\nN2 65\nK1\nK+\n+\nL1\nLK\n*\nL1\nL2\n>1\nS3\n/\nL3\n<2\nL2\nP"
        } else {
            ""
        };
        let mut engine =
            Engine::new(&machine, Deck::parse("fuzz", cards, machine.size(), &DeckOptions::default()).unwrap());
        for &axis in machine.plan.differences.iter() {
            engine.set_by_hand(axis, &"987".parse().unwrap());
        }
        engine.measure_load();
        engine.run(3000);
        engine.snapshot();
        true
    });
}

#[test]
fn polynomials() {
    let seeds = [
        "3x^7 - 20x^4;0;1",
        "x² + x + 41;-3;0.5",
        "2*x**3 - (x+1)(x-0.25)/8;1.5;-2",
        "10 + log(sin(πx)/2) - e^x;0.1;0.01;5",
        "p(k) = k - k^{3}/3! + 1.5e-3[k+1];0;0.1;6",
    ]
    .map(String::from);
    fuzz(&seeds, 300, |text| {
        let [polynomial, from, step] = [0, 1, 2].map(|part| text.split(';').nth(part).unwrap_or_default().to_owned());
        let places = text.split(';').nth(3).and_then(|places| places.parse().ok());
        let machine = MachineOptions { plan: "difference-2".into(), ..Default::default() };
        let mounted = Job::new(
            machine,
            Work::Polynomial(TableSpec { polynomial, from, step, count: 20, places, ..TableSpec::default() }),
        )
        .mount();
        mounted.map(|mounted| mounted.start().run(200)).map_err(|problems| problems.to_string()).is_ok()
    });
}

#[cfg(feature = "viewer")]
#[test]
fn scenes() {
    use crate::film::picture::frames::FrameFormat;

    // The films of Note G are left out only because each reading of them runs the whole program.
    let seeds: Vec<String> = [kind(AssetKind::Scenes), kind(AssetKind::Lessons)[..3].to_vec()]
        .concat()
        .into_iter()
        .filter(|scene| !scene.contains("note-g"))
        .collect();
    fuzz(&seeds, 100, |text| {
        let read = crate::film::rehearsing::script::Script::read(&Source::new("fuzz", text), Ok);
        let Ok(mut script) = read.map_err(|problems| problems.to_string()) else { return false };
        let middles: Vec<f64> = script.shots.iter().map(|take| take.start + take.seconds / 3.0).collect();
        for (seconds, size) in middles.into_iter().zip([[16, 16], [160, 90], [17, 300]].into_iter().cycle()) {
            let frame = script.frame(seconds, FrameFormat::new(size, 30, Default::default()), None);
            frame.overlay.paint(&mut image::RgbaImage::new(size[0], size[1]));
            assert!(frame.drawings.iter().all(|drawing| drawing.lens.clip_from_world().is_finite()));
        }
        true
    });
}
