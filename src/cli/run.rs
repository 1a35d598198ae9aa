//! `babbage run`

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use serde_json::{Map, json};

use super::shared::options::{self, JobFlags};
use super::shared::runner::{Ending, Runner};
use super::shared::terminal::{Done, Failure, warn};
use crate::deck::{Action, CardId, Request};
use crate::input::printable;
use crate::journal::documents::plot::{self, Line, Plotter};
use crate::journal::job::MountedJob;
use crate::journal::ledger::Ledger;
use crate::journal::verify::Verifier;
use crate::journal::{duration, trace};
use crate::mechanism::event::Event;
use crate::mechanism::{Engine, Inspect};
use crate::platform::{AtomicFile, WriteError, create_stream, signals};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  babbage run note-g --verify\n  babbage run note-d --set V2=13 V5=0.5\n  babbage run curve --plot curve.svg"
)]
pub struct Arguments {
    /// A deck or a .table, as a file or a built-in name; or - for standard input
    deck: PathBuf,
    /// Write one JSON object instead of the paper
    #[arg(long)]
    json: bool,
    /// Compare the wheels and the paper with exact arithmetic after every card
    #[arg(long)]
    verify: bool,
    /// Stop after this many units of time
    #[arg(long, value_name = "N")]
    max_ticks: Option<u64>,
    /// Save what the plotter draws
    #[arg(long, value_name = "F.svg")]
    plot: Option<PathBuf>,
    /// Write every event, one JSON object a line
    #[arg(long, value_name = "F.jsonl")]
    trace: Option<PathBuf>,
    #[command(flatten)]
    job: JobFlags,
}

/// Everything that attends to the events of a run.
#[derive(Default)]
struct RunObserver {
    /// The paper, if it is being kept for the end instead of written as it comes.
    kept: Option<String>,
    checks: Option<(Verifier, Ledger)>,
    plotter: Plotter,
    lines: Option<Vec<Line>>,
    trace: Option<(BufWriter<File>, PathBuf)>,
    tracing_cards: bool,
}

pub fn run(arguments: Arguments) -> Done {
    let mounted = options::job(&arguments.deck, &arguments.job)?.mount()?;
    warn(mounted.deck.warnings());
    for path in arguments.plot.iter().chain(&arguments.trace) {
        spare_the_inputs(path, &mounted)?;
    }
    if let Some(card) = mounted.deck.irregular().filter(|_| arguments.verify) {
        let cause = format!(
            "{}: no written card has these holes, so there is nothing to verify against",
            mounted.deck.place(card)
        );
        return Err(crate::Problem::new(cause).hint("run it without --verify").into());
    }
    // A signal that comes once the plot has been begun is to finish it.
    signals::wind_up_on_interrupt();
    let plot = arguments.plot.as_deref().map(AtomicFile::new).transpose()?;
    let mut engine = mounted.start();
    let mut observer = RunObserver {
        kept: arguments.json.then(String::new),
        checks: arguments.verify.then(|| (Verifier::new(&engine), Ledger::new(&engine))),
        lines: plot.is_some().then(Vec::new),
        ..RunObserver::default()
    };
    if let Some(path) = arguments.trace {
        observer.trace =
            Some((BufWriter::new(create_stream(&path).map_err(|error| WriteError::new(&path, error))?), path));
        engine.record_in_detail();
    }
    if arguments.json {
        engine.measure_load();
    }

    let mut runner = Runner::new(engine, arguments.max_ticks);
    let ending = loop {
        match runner.tick() {
            Ok(()) if runner.engine.events().is_empty() => {}
            Ok(()) => match observer.observe(&runner) {
                Ok(None) => {}
                Ok(Some(mismatch)) => break Ok(Ending::Mismatch(mismatch)),
                Err(failure) => break Err(failure),
            },
            Err(ending) => break Ok(ending),
        }
    };
    if let Some((file, lines)) = plot.zip(observer.lines.take()) {
        file.write(plot::svg(mounted.deck.title(), &lines).as_bytes())?;
    }
    let ending = ending?;
    observer.finish(&runner, &ending)?;
    runner.end(&ending)
}

pub fn spare_the_inputs(output: &Path, mounted: &MountedJob) -> Result<(), WriteError> {
    let Ok(output) = output.canonicalize() else { return Ok(()) };
    let is_output = |input: &Path| input.canonicalize().is_ok_and(|input| input == output && input.is_file());
    if mounted.deck.sources.iter().filter_map(|source| source.path.as_deref()).any(is_output) {
        return Err(WriteError::new(&output, "it is part of the deck"));
    }
    if is_output(&mounted.machine.options.plan) {
        return Err(WriteError::new(&output, "it is the machine's plan"));
    }
    Ok(())
}

impl RunObserver {
    /// Returns what differs, if `--verify` finds anything.
    fn observe(&mut self, runner: &Runner) -> Result<Option<String>, Failure> {
        let engine = &runner.engine;
        if let Some((_, ledger)) = &mut self.checks {
            ledger.follow(engine);
        }
        for event in engine.events() {
            self.write_trace(|| trace::record(engine, event))?;
            if let Some((verifier, _)) = &mut self.checks
                && let Err(mismatch) = verifier.follow(engine, event)
            {
                return Ok(Some(mismatch));
            }
            match event {
                Event::Printed(text) => match &mut self.kept {
                    Some(paper) => paper.push_str(text),
                    None => runner.put(text)?,
                },
                Event::Bell => runner.tell("the bell rings"),
                Event::Drawn { .. } | Event::NewPaper | Event::NewInk(_) => {
                    let line = self.plotter.follow(event);
                    if let Some(lines) = &mut self.lines {
                        lines.extend(line.clone());
                    }
                }
                Event::CardDone(card) => self.card_done(runner, *card),
                _ => {}
            }
        }
        Ok(None)
    }

    fn write_trace(&mut self, record: impl FnOnce() -> serde_json::Value) -> Result<(), WriteError> {
        let Some((file, path)) = &mut self.trace else { return Ok(()) };
        writeln!(file, "{}", record()).map_err(|error| WriteError::new(path, error))
    }

    fn card_done(&mut self, runner: &Runner, card: CardId) {
        let engine = &runner.engine;
        let deck = runner.engine.deck();
        let Some(mill) = &engine.plan().mill else { return };
        match (&deck.cards[card].action, &self.checks) {
            (Action::Request(Request::Trace(on)), _) => self.tracing_cards = *on,
            (Action::Request(Request::Timing), _) => {
                runner.tell(format!(
                    "the engine has run for {} ({} cycles)",
                    duration(engine.seconds()),
                    engine.cycles()
                ));
            }
            (Action::Print, Some((_, ledger))) => runner.tell(exactly(engine, ledger)),
            _ => {}
        }
        if self.tracing_cards {
            let lever = if engine.is_up(mill.run_up) { ", run-up" } else { "" };
            let text = printable(deck.text(card).trim(), 40);
            let moved = engine.read(mill.printer);
            runner.tell(format!("{}: {text:<12} last moved {moved}{lever}", deck.place(card)));
        }
    }

    fn finish(mut self, runner: &Runner, ending: &Ending) -> Done {
        let engine = &runner.engine;
        self.write_trace(|| json!({"tick": engine.ticks(), "event": "end", "outcome": ending.name()}))?;
        if let Some((file, path)) = &mut self.trace {
            file.flush().map_err(|error| WriteError::new(path, error))?;
        }
        if let Some(paper) = self.kept {
            let columns = (0..engine.plan().size.columns).filter_map(|column| Some((column, engine.column(column)?)));
            let full = columns.filter(|(_, value)| !value.is_zero());
            let store: Map<_, _> =
                full.map(|(column, value)| (format!("V{column}"), json!(value.to_string()))).collect();
            let mut object = Map::from_iter([("printed".to_owned(), json!(paper))]);
            object.extend(runner.summary(ending));
            object.insert("store".into(), store.into());
            runner.put(&format!("{:#}\n", json!(object)))?;
        }
        if let Some((verifier, _)) = self.checks.filter(|_| !matches!(ending, Ending::Mismatch(_))) {
            let agreed = format!("the wheels agreed with exact arithmetic after each of {} cards", verifier.cards);
            runner.tell(if ending.is_done() {
                format!("verified: {agreed}")
            } else {
                format!("the run stopped early; until then, {agreed}")
            });
        }
        Ok(())
    }
}

/// The number just printed, beside the fraction that it stands for.
fn exactly(engine: &Engine, ledger: &Ledger) -> String {
    let meaning = &ledger.meanings.moved;
    let wheels = engine.plan().mill.as_ref().map(|mill| engine.read(mill.printer)).unwrap_or_default();
    let shown = wheels.with_point(meaning.places());
    match (meaning.fraction(), meaning.agreement(&wheels)) {
        (None, _) => format!("{shown}: gave up on the exact fraction, which grew too large"),
        (Some(fraction), None) => format!("{shown} = {fraction} exactly"),
        (Some(fraction), Some(places)) => format!("{shown} ≈ {fraction}, agreeing to {places} places"),
    }
}
