//! `babbage notation`

use std::ops::Range;
use std::path::PathBuf;

use super::run::spare_the_inputs;
use super::shared::options::{self, JobFlags, range};
use super::shared::runner::{Ending, Runner};
use super::shared::terminal::{Done, warn};
use crate::exact::TableSpec;
use crate::input::{Problem, Problems};
use crate::journal::documents::notation::motions::{MOST_TICKS, MotionRecorder, Notation};
use crate::journal::documents::notation::svg::svg;
use crate::journal::job::{Job, Work};
use crate::mechanism::{Inspect, Outcome};
use crate::plan::{Machine, MachineOptions};
use crate::platform::{AtomicFile, signals};

/// How many are charted if `--cycles` gives no end.
const USUAL_CYCLES: u64 = 12;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  babbage notation carry --cycles 8..10 > carry.svg\n  babbage notation product --only tail --only barrel -o mill.svg\n  babbage notation \"x^2\" --machine difference-1 --cycles 0..4"
)]
pub struct Arguments {
    /// A deck file, a built-in deck, or - for standard input. For a Difference Engine, a polynomial
    #[arg(allow_hyphen_values = true)]
    deck: PathBuf,
    /// Skip A cycles, and end with cycle B. Without B, twelve are charted
    #[arg(long, value_name = "A..B", value_parser = range, default_value = "0..")]
    cycles: Range<u64>,
    /// Chart only the parts that have these words in their name, or in their group's
    #[arg(long, value_name = "WORDS")]
    only: Vec<String>,
    /// Save it here instead
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    job: JobFlags,
}

pub fn run(arguments: Arguments) -> Done {
    let mounted = job(&arguments)?.mount_for_view()?;
    warn(mounted.deck.warnings());
    if let Some(path) = &arguments.output {
        spare_the_inputs(path, &mounted)?;
    }
    signals::wind_up_on_interrupt();
    let file = arguments.output.as_deref().map(AtomicFile::new).transpose()?;
    let Range { start, end } = arguments.cycles;
    let end = if end == u64::MAX { start.saturating_add(USUAL_CYCLES) } else { end };
    let mut runner = Runner::new(mounted.start(), None);
    let (mut notation, ending) = record(&mut runner, start..end);
    if notation.rows.is_empty() {
        let cycles = runner.engine.cycles();
        runner.end(&ending)?;
        return Err(Problem::usage(format!("the run has only {cycles} cycles")).into());
    }
    keep_only(&mut notation, &arguments.only)?;
    let title = if mounted.tabulation.is_some() { &arguments.deck.to_string_lossy() } else { mounted.deck.title() };
    match file {
        Some(file) => file.write(svg(title, &notation).as_bytes())?,
        None => runner.put(&svg(title, &notation))?,
    }
    runner.end(&ending)
}

fn job(arguments: &Arguments) -> Result<Job, Problems> {
    let machine = arguments.job.machine.over(MachineOptions::default());
    if Machine::new(&machine)?.plan.mill.is_some() {
        return Ok(options::job(&arguments.deck, &arguments.job)?);
    }
    let polynomial = arguments.deck.to_string_lossy().into_owned();
    Ok(Job::new(machine, Work::Polynomial(TableSpec { polynomial, ..TableSpec::default() })))
}

fn record(runner: &mut Runner, cycles: Range<u64>) -> (Notation, Ending) {
    let has_done = |runner: &Runner, count: u64| runner.engine.cycles() >= count && runner.engine.is_between_cycles();
    while !has_done(runner, cycles.start) {
        if let Err(ending) = runner.tick() {
            return (Notation::default(), ending);
        }
    }
    let mut recorder = MotionRecorder::new(&runner.engine);
    let ending = loop {
        if has_done(runner, cycles.end) {
            break Ending::Engine(runner.engine.outcome().cloned().unwrap_or(Outcome::Finished));
        }
        if recorder.is_full() {
            let why = format!("stopped at the limit of {MOST_TICKS} ticks in a chart; ask for fewer cycles");
            break Ending::Engine(Outcome::RanOff(why));
        }
        match runner.tick() {
            Ok(()) => recorder.follow(&runner.engine),
            Err(ending) => break ending,
        }
    };
    (recorder.finish(runner.engine.plan()), ending)
}

fn keep_only(notation: &mut Notation, words: &[String]) -> Result<(), Problem> {
    if let Some(word) = words.iter().find(|word| !notation.columns.iter().any(|column| column.has(word))) {
        let groups: Vec<&str> = notation.groups().map(|group| &*group[0].group).collect();
        let problem = Problem::usage(format!("no part that moves in these cycles has `{word}` in its name"));
        return Err(problem.hint(format!("the groups are: {}", groups.join(", "))));
    }
    notation.keep(words);
    Ok(())
}
