//! The benchmark behind `tools/bench`. Each target is a ratio between two things timed in one run,
//! so that it means the same on any computer. docs/performance.md gives the method.

mod yardsticks;

use std::error::Error;
use std::hint::black_box;
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use babbage::probes::{self, Gallery, Probe, Quality, Screen};
use babbage::{Deck, DeckOptions, Engine, Machine, MachineOptions};
use bevy::ecs::prelude::*;
use bevy::ecs::schedule::SingleThreadedExecutor;
use yardsticks::{FixedFrame, fixed_search};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Rivals take turns this many times, and the best time of each counts.
const ROUNDS: usize = 25;
/// The same, for what takes seconds.
const SLOW_ROUNDS: usize = 7;
const TICKS: u64 = 150_000;
/// Those of a usual photograph.
const SAMPLES: u32 = 32;

#[derive(Default)]
struct Report {
    missed: usize,
}

impl Report {
    fn at_most(&mut self, what: &str, value: f64, most: f64) {
        let met = value <= most;
        self.missed += usize::from(!met);
        println!("  {what:<62} {value:>9.3}  at most {most:<6} {}", if met { "met" } else { "MISSED" });
    }
}

fn note(what: &str, value: f64, unit: &str) {
    println!("  {what:<62} {value:>9.1}  {unit}");
}

fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn race<const N: usize>(run: impl FnMut(usize)) -> [f64; N] {
    race_for(ROUNDS, run)
}

fn race_for<const N: usize>(rounds: usize, mut run: impl FnMut(usize)) -> [f64; N] {
    let mut best = [f64::MAX; N];
    for rival in (0..rounds).flat_map(|_| 0..N) {
        best[rival] = best[rival].min(timed(|| run(rival)));
    }
    best
}

fn engine(figures: usize, columns: usize, cards: &str) -> Outcome<Engine> {
    engine_of("analytical", figures, columns, cards)
}

fn engine_of(plan: &str, figures: usize, columns: usize, cards: &str) -> Outcome<Engine> {
    let mut options = MachineOptions::default();
    options.plan = plan.into();
    options.figures = Some(figures);
    options.columns = Some(columns);
    let machine = Machine::new(&options)?;
    Ok(Engine::new(&machine, Deck::parse("bench", cards, machine.size(), &DeckOptions::default())?))
}

fn number(chance: &mut fastrand::Rng, figures: usize) -> String {
    (0..figures).map(|place| chance.char(if place == 0 { '1'..='9' } else { '0'..='9' })).collect()
}

/// Random products, or quotients of as many figures again, for ever.
fn endless(figures: usize, operations: &str) -> String {
    let mut chance = fastrand::Rng::with_seed(1843);
    let mut sum = |operation: char| {
        let [first, second, high] = [figures, figures, figures - 1].map(|figures| number(&mut chance, figures));
        match operation {
            '*' => format!("N1 {first}\nN2 {second}\n*\nL1\nL2\nS3\n"),
            _ if figures == 50 => format!("N1 {first}\nN2 {second}\nN3 {high}\n/\nL1\nL3'\nL2\nS3'\n"),
            _ => format!("N1 {first}{high}\nN2 {second}\n/\nL1\nL2\nS3'\n"),
        }
    };
    format!("(\n{})", operations.chars().cycle().take(40).map(&mut sum).collect::<String>())
}

/// A jam is quick, so every timed engine must be shown to have been running all along.
fn still_running(engine: &Engine, ticks: u64) -> Outcome {
    match engine.outcome() {
        None if engine.ticks() == ticks => Ok(()),
        outcome => Err(format!("the engine stopped at tick {} of {ticks}: {outcome:?}", engine.ticks()).into()),
    }
}

fn run_to_the_end(engine: &mut Engine) -> Outcome {
    engine.run(u64::MAX);
    match engine.outcome() {
        Some(outcome) if outcome.is_done() => Ok(()),
        outcome => Err(format!("the engine did not finish: {outcome:?}").into()),
    }
}

/// Returns the last tick.
fn play_through(probe: &mut Probe) -> Outcome<u64> {
    let end = probe.seek(u64::MAX);
    if probe.is_done() { Ok(end) } else { Err(format!("the engine stopped early, at tick {end}").into()) }
}

/// One of a process's figures, in megabytes.
fn memory(process: &str, figure: &str) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split(figure).nth(1)?.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

/// The greatest value of a memory figure in a run of the program, in megabytes, and its seconds. Linux only.
/// The run must succeed, or else be stopped by its limit of `ticks`.
fn watch(figure: &str, arguments: &[&str], ticks: Option<u64>) -> Outcome<(f64, f64)> {
    let start = Instant::now();
    let mut child = Command::new(env!("CARGO_BIN_EXE_babbage"))
        .args(arguments)
        .args(ticks.map(|ticks| format!("--max-ticks={ticks}")))
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()?;
    let mut peak = f64::NAN;
    while child.try_wait()?.is_none() {
        peak = memory(&child.id().to_string(), figure).map_or(peak, |megabytes| peak.max(megabytes));
        std::thread::sleep(Duration::from_millis(3));
    }
    let seconds = start.elapsed().as_secs_f64();
    let output = child.wait_with_output()?;
    let said = String::from_utf8_lossy(&output.stderr);
    let as_meant = ticks.map_or(output.status.success(), |ticks| said.contains(&format!("the limit of {ticks} ticks")));
    if !as_meant {
        return Err(format!("`babbage {}` failed ({}): {said}", arguments.join(" "), output.status).into());
    }
    Ok((peak, seconds))
}

fn tick(report: &mut Report) -> Outcome {
    let mut world = World::new();
    let mut empty = Schedule::default();
    empty.set_executor(SingleThreadedExecutor::new());
    empty.add_systems((|| {}, || {}, || {}, || {}, || {}, || {}, || {}, || {}).chain());
    let mut engines = [
        engine(25, 32, &endless(10, "*/"))?,
        engine(50, 32, &endless(50, "*/"))?,
        engine(50, 32, &endless(50, "*"))?,
        engine(50, 1000, &endless(50, "*/"))?,
    ];
    let mut followed = [Probe::of_cards(&endless(10, "*/"), 25)?, Probe::of_cards(&endless(50, "*/"), 50)?];
    let [short, full, products, large, followed_short, followed_full, empty] = race(|rival| match rival {
        0..4 => drop(black_box(engines[rival].run(TICKS))),
        4..6 => followed[rival - 4].play(TICKS),
        _ => (0..TICKS).for_each(|_| empty.run(&mut world)),
    });
    followed.iter().try_for_each(|probe| still_running(probe.engine(), ROUNDS as u64 * TICKS))?;
    engines.iter().try_for_each(|engine| still_running(engine, ROUNDS as u64 * TICKS))?;
    let rate = |seconds: f64| TICKS as f64 / seconds / 1000.0;
    note("an empty schedule of 8 systems", rate(empty), "thousand runs a second");
    for (what, seconds, most) in [
        ("ten-figure × and ÷, 25 figures", short, 3.0),
        ("50-figure × and ÷", full, 3.5),
        ("50-figure ×", products, 3.5),
    ] {
        note(what, rate(seconds), "thousand ticks a second");
        report.at_most("  a tick, in runs of the empty schedule", seconds / empty, most);
    }
    report.at_most("1,000 columns against 32", large / full, 1.1);
    note("ten-figure, with the journal and load on", rate(followed_short), "thousand ticks a second");
    note("50-figure, with the journal and load on", rate(followed_full), "thousand ticks a second");

    let folder = tempfile::tempdir()?;
    let long = folder.path().join("long.ae");
    let three = folder.path().join("three.ae");
    std::fs::write(&long, endless(50, "*/"))?;
    std::fs::write(&three, "N1 7\nL1\nP\n")?;
    let length = play_through(&mut Probe::new("bernoulli", None)?)?;
    let run = |ticks: u64| watch("RssAnon:", &["run", &long.to_string_lossy()], Some(ticks));
    let [mut once, mut tenfold] = [(f64::MAX, f64::MAX); 2];
    for _ in 0..3 {
        // The short run is made ten times, so that both meet as much of the computer's other work.
        let short = (0..10).map(|_| run(length)).collect::<Outcome<Vec<_>>>()?;
        let long = run(10 * length)?;
        once = (short[0].0, once.1.min(short.iter().map(|run| run.1).sum::<f64>() / 10.0));
        tenfold = (long.0, tenfold.1.min(long.1));
    }
    report.at_most("time for ten times bernoulli's ticks, against once", tenfold.1 / once.1, 11.0);
    report.at_most("memory for the same", tenfold.0 / once.0, 1.02);
    let starts = (0..ROUNDS).map(|_| watch("RssAnon:", &["run", &three.to_string_lossy()], None));
    let start = starts.collect::<Outcome<Vec<_>>>()?.iter().map(|run| run.1).fold(f64::MAX, f64::min);
    note("`babbage run` on three cards", start * 1000.0, "ms");
    Ok(())
}

/// Of 100 random sums, counting the two loads and the store.
fn mean_cycles(plan: &str, operation: char, figures: [usize; 2], chance: &mut fastrand::Rng) -> Outcome<f64> {
    let mut total = 0;
    for _ in 0..100 {
        let [first, second] = figures.map(|figures| number(chance, figures));
        let setting = format!("N1 {first}\nN2 {second}\n{operation}\n");
        let mut before = engine_of(plan, 50, 4, &setting)?;
        let mut after = engine_of(plan, 50, 4, &format!("{setting}L1\nL2\nS3"))?;
        run_to_the_end(&mut before)?;
        run_to_the_end(&mut after)?;
        total += after.cycles() - before.cycles();
    }
    Ok(total as f64 / 100.0)
}

fn note_g(plan: &str) -> Outcome<Engine> {
    let mut options = MachineOptions::default();
    options.plan = plan.into();
    let machine = Machine::new(&options)?;
    Ok(Engine::new(&machine, Deck::open("note-g", machine.size(), &DeckOptions::default())?))
}

fn cycles(report: &mut Report) -> Outcome {
    let sums = [('*', [10, 10]), ('+', [10, 10]), ('-', [10, 10]), ('/', [20, 10]), ('*', [50, 50]), ('/', [50, 25])];
    let targets = [
        ("analytical", [Some(83.0), None, None, None, None, None], None),
        ("plan-25", [Some(30.0), None, None, None, Some(75.0), Some(130.0)], Some(2600.0)),
    ];
    for (plan, for_sums, for_note_g) in targets {
        let mut say = |what: String, cycles, most| match most {
            Some(most) => report.at_most(&format!("`{plan}`: {what}, in cycles"), cycles, most),
            None => note(&format!("`{plan}`: {what}"), cycles, "cycles"),
        };
        let mut chance = fastrand::Rng::with_seed(1837);
        for ((operation, figures), most) in sums.into_iter().zip(for_sums) {
            let cycles = mean_cycles(plan, operation, figures, &mut chance)?;
            say(format!("{} figures {operation} {}", figures[0], figures[1]), cycles, most);
        }
        let mut engine = note_g(plan)?;
        run_to_the_end(&mut engine)?;
        say("Note G at 30 places".into(), engine.cycles() as f64, for_note_g);
        note("  in the engine's time", engine.seconds() / 60.0, "minutes");
    }
    let mut best = [f64::MAX; 2];
    for (rival, (plan, ..)) in targets.iter().enumerate().cycle().take(2 * ROUNDS) {
        let mut engine = note_g(plan)?;
        best[rival] = best[rival].min(timed(|| drop(engine.run(u64::MAX))));
        run_to_the_end(&mut engine)?;
    }
    report.at_most("the computer's time for Note G, `plan-25` against `analytical`", best[1] / best[0], 1.5);
    Ok(())
}

fn seek(report: &mut Report) -> Outcome {
    let mut probe = Probe::new("bernoulli", None)?;
    let start = Instant::now();
    let mut end = play_through(&mut probe)?;
    let whole = start.elapsed().as_secs_f64();
    let mut chance = fastrand::Rng::with_seed(5);
    let worst = (0..200).map(|_| timed(|| end = end.max(probe.seek(chance.u64(0..end))))).fold(0.0, f64::max);
    note("playing bernoulli through", whole * 1000.0, "ms");
    report.at_most("the slowest of 200 seeks, against that", worst / whole, 0.02);
    Ok(())
}

fn draw(report: &mut Report) -> Outcome {
    let mut screen = Screen::open()?;
    let mut probes =
        [Probe::new("note-g", Some(32))?, Probe::new("note-g", Some(1000))?, Probe::of_machine("plan-25")?];
    probes.iter_mut().try_for_each(Probe::go_to_a_carry)?;
    let fixed = FixedFrame::open()?;
    let views = [
        (0, None),
        (0, Some("engine")),
        (0, Some("carriage")),
        (1, Some("engine")),
        (1, Some("carriage")),
        (2, Some("engine")),
        (2, Some("carriage")),
    ];
    let [empty, whole, close, long, long_close, his, his_close, fixed] = race(|rival| match views.get(rival) {
        Some(&(probe, viewpoint)) => {
            drop(screen.draw(&mut probes[probe], viewpoint, Quality::Draft, 1).expect("a frame is drawn"))
        }
        None => fixed.draw().expect("the fixed frame is drawn"),
    });
    note("the fixed frame", fixed * 1000.0, "ms");
    note("nothing in view", empty / fixed, "fixed frames");
    report.at_most("the whole engine, in fixed frames", whole / fixed, 5.8);
    report.at_most("the carriage, in fixed frames", close / fixed, 6.3);
    report.at_most("the whole engine with 1,000 columns, against 32", long / whole, 1.2);
    report.at_most("the carriage with 1,000 columns, against 32", long_close / close, 1.2);
    report.at_most("the whole of `plan-25`, against `analytical`", his / whole, 1.5);
    report.at_most("its carriage, against `analytical`'s", his_close / close, 1.5);
    let picture = tempfile::Builder::new().suffix(".png").tempfile()?;
    let (memory, _) = watch(
        "VmHWM:",
        &["still", "tour", "--columns", "1000", "--quality", "draft", "-o", &picture.path().to_string_lossy()],
        None,
    )?;
    report.at_most("memory for a picture of 1,000 columns, in GB", memory / 1024.0, 1.0);
    Ok(())
}

/// From 0 to 1.
fn root_mean_square_difference(one: &[u8], other: &[u8]) -> f64 {
    let colours = one.iter().zip(other).enumerate().filter(|(index, _)| index % 4 < 3);
    let squares: Vec<f64> =
        colours.map(|(_, (one, other))| (f64::from(one.abs_diff(*other)) / 255.0).powi(2)).collect();
    (squares.iter().sum::<f64>() / squares.len() as f64).sqrt()
}

fn photo(report: &mut Report) -> Outcome {
    let mut screen = Screen::open()?;
    let mut probe = Probe::new("note-g", Some(32))?;
    probe.go_to_a_carry()?;
    let fixed = FixedFrame::open()?;
    for (viewpoint, most) in [("engine", 46.0), ("carriage", 130.0)] {
        let mut draw =
            |quality, samples| screen.draw(&mut probe, Some(viewpoint), quality, samples).expect("it is drawn");
        let [fine, fixed] = race_for(SLOW_ROUNDS, |rival| match rival {
            0 => drop(draw(Quality::Fine, 1)),
            _ => fixed.draw().expect("the fixed frame is drawn"),
        });
        note(&format!("a fine frame of the {viewpoint}"), fine * 1000.0, "ms");
        report.at_most("  the same, in fixed frames", fine / fixed, most);
        // The first compiles the shaders and makes the meshes.
        draw(Quality::Photo, 1);
        let sample = timed(|| drop(draw(Quality::Photo, SAMPLES))) / f64::from(SAMPLES);
        note("  a sample of a photograph", sample * 1000.0, "ms");
        report.at_most("  the same, in fine frames", sample / fine, 1.5);
    }
    Ok(())
}

fn noise(report: &mut Report) -> Outcome {
    const MANY: u32 = 512;
    let mut probe = Probe::new("note-g", Some(32))?;
    probe.go_to_a_carry()?;
    for (viewpoint, size) in [("carriage", [640, 360]), ("engine", [1280, 720])] {
        let mut screen = Screen::of_size(size)?;
        let usual = screen.draw(&mut probe, Some(viewpoint), Quality::Photo, SAMPLES)?;
        let settled = screen.draw(&mut probe, Some(viewpoint), Quality::Photo, MANY)?;
        let what = format!("the {viewpoint} at 32 samples against 512, root mean square, in %");
        report.at_most(&what, 100.0 * root_mean_square_difference(&usual, &settled), 2.0);
    }
    Ok(())
}

fn ready(report: &mut Report) -> Outcome {
    for (machine, most) in [("analytical", 1.15), ("small", 0.96), ("difference-1", 0.07), ("difference-2", 0.4)] {
        let [ready, fixed] = race(|rival| match rival {
            0 => probes::make_ready(machine).expect("a built-in machine is sound"),
            _ => drop(black_box(fixed_search())),
        });
        note(&format!("`{machine}` is ready to draw in"), ready * 1000.0, "ms");
        report.at_most("  the same, in fixed searches", ready / fixed, most);
    }
    let [ready] = race(|_| probes::make_ready("plan-25").expect("a built-in machine is sound"));
    note("`plan-25` is ready to draw in", ready * 1000.0, "ms");
    Ok(())
}

/// Seconds a frame, to draw each frame of a scene and to record it.
fn drawn_and_recorded(scene: &str, frames: u64) -> Outcome<[f64; 2]> {
    let folder = tempfile::tempdir()?;
    let mut times = [f64::MAX; 2];
    for (index, film) in [None, Some(folder.path().join("film.mp4"))].iter().enumerate().cycle().take(4) {
        let start = Instant::now();
        probes::film(scene, frames, film.as_deref())?;
        times[index] = times[index].min(start.elapsed().as_secs_f64() / frames as f64);
    }
    Ok(times)
}

fn record(report: &mut Report) -> Outcome {
    for (scene, frames, most) in [("tour", 120, 1.25), ("carry", 300, 0.8)] {
        let [drawn, recorded] = drawn_and_recorded(scene, frames)?;
        note(&format!("drawing a frame of `{scene}`"), drawn * 1000.0, "ms");
        report.at_most("  recording it to MP4, against that", recorded / drawn, most);
    }
    Ok(())
}

fn site(report: &mut Report) -> Outcome {
    const DECK: &str = "bernoulli";
    let measured = Command::new("node").args(["tests/node/bench.js", DECK]).stderr(Stdio::inherit()).output()?;
    let measured: serde_json::Value = serde_json::from_slice(&measured.stdout)?;
    let figure = |name: &str| measured[name].as_f64().ok_or(format!("the browser gave no `{name}`"));
    let mut ticks = 0;
    let mut desktop = f64::MAX;
    for _ in 0..5 {
        desktop = desktop.min(timed(|| ticks = probes::run_through(DECK).unwrap_or(0)));
    }
    if figure("ticks")? != ticks as f64 {
        return Err(format!("the browser ran {} ticks, and the desktop {ticks}", figure("ticks")?).into());
    }
    report.at_most("fetched before the first picture, in MB", figure("bytes")? / 1e6, 6.0);
    let [fixed] = race(|_| _ = black_box(fixed_search()));
    for (place, most) in [("lesson", 14.7), ("home", 14.7), ("engine", 22.0)] {
        let seconds =
            |name: &str| measured["starts"][place][name].as_f64().ok_or(format!("the browser gave no `{name}`"));
        note(&format!("the {place} is ready in"), seconds("ready")? * 1000.0, "ms");
        report.at_most("  the same, in fixed searches", seconds("ready")? / fixed, most);
        note("  meanwhile the page is held for", seconds("held")? * 1000.0, "ms");
        report.at_most("  the same, in fixed searches", seconds("held")? / fixed, 4.4);
    }
    note("on the desktop", ticks as f64 / desktop / 1000.0, "thousand ticks a second");
    report.at_most("a tick in the browser, against that", figure("seconds")? / desktop, 2.0);
    note("the longest that the page is held at real pace", figure("slow_wait")? * 1000.0, "ms");
    report.at_most("the same at full speed, against that", figure("fast_wait")? / figure("slow_wait")?, 3.0);
    Ok(())
}

fn kiosk(report: &mut Report) -> Outcome {
    /// Memory is read after each visit, and the mean of so many counts, since one visit's choice is not another's.
    const VISITS: usize = 200;
    let mut gallery = Gallery::open()?;
    let mut megabytes = Vec::new();
    for _ in 0..1000 {
        gallery.visit()?;
        megabytes.push(memory("self", "RssAnon:").ok_or("this needs Linux's /proc")?);
    }
    let means: Vec<f64> = megabytes.chunks(VISITS).map(|visits| visits.iter().sum::<f64>() / VISITS as f64).collect();
    for (group, mean) in (0..).zip(&means) {
        note(&format!("visits {} to {}", group * VISITS + 1, (group + 1) * VISITS), *mean, "MB")
    }
    // In the first group it is still meeting machines that it has not built before.
    report.at_most("the last of those, against the second", means[means.len() - 1] / means[1], 1.05);
    Ok(())
}

fn main() -> Outcome<ExitCode> {
    type Section = fn(&mut Report) -> Outcome;
    let sections: [(&str, Section); 10] = [
        ("tick", tick),
        ("cycles", cycles),
        ("seek", seek),
        ("ready", ready),
        ("draw", draw),
        ("photo", photo),
        ("noise", noise),
        ("record", record),
        ("site", site),
        ("kiosk", kiosk),
    ];
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if let Some(unknown) = wanted.iter().find(|name| sections.iter().all(|section| section.0 != *name)) {
        return Err(format!("there is no section `{unknown}`").into());
    }
    let mut report = Report::default();
    for (name, section) in
        sections.into_iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
    {
        println!("{name}");
        section(&mut report)?;
    }
    Ok(ExitCode::from(u8::from(report.missed > 0)))
}
