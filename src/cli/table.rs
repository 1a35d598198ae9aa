//! `babbage table`

use std::path::PathBuf;

use super::run::spare_the_inputs;
use super::shared::options::{self, JobFlags};
use super::shared::runner::{Ending, Runner};
use super::shared::terminal::{Done, tell, warn};
use crate::journal::documents::table::{Table, TableFormat};
use crate::journal::ledger::Ledger;
use crate::mechanism::Outcome;
use crate::platform::{AtomicFile, signals};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  babbage table note-d\n  babbage table note-g --format svg > note-g.svg")]
pub struct Arguments {
    /// A deck or a .table, as a file or a built-in name; or - for standard input
    deck: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
    /// Save it here instead. A CSV file has the mark by which Excel knows UTF-8
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Stop after this many operations
    #[arg(long, value_name = "N", default_value_t = 20_000)]
    max_rows: usize,
    /// Stop after this many units of time
    #[arg(long, value_name = "N")]
    max_ticks: Option<u64>,
    #[command(flatten)]
    job: JobFlags,
}

pub fn run(arguments: Arguments) -> Done {
    let mounted = options::job(&arguments.deck, &arguments.job)?.mount()?;
    warn(mounted.deck.warnings());
    if let Some(card) = mounted.deck.irregular() {
        let place = mounted.deck.place(card);
        tell(format!(
            "{place}: warning: the table knows only written cards, so from here its rows may be wrong or missing"
        ));
    }
    if let Some(path) = &arguments.output {
        spare_the_inputs(path, &mounted)?;
    }
    signals::wind_up_on_interrupt();
    let file = arguments.output.as_deref().map(AtomicFile::new).transpose()?;
    let mut runner = Runner::new(mounted.start(), arguments.max_ticks);
    let mut ledger = Ledger::new(&runner.engine);
    let mut rows = Vec::new();
    let ending = loop {
        if rows.len() >= arguments.max_rows {
            let why = format!("stopped at the limit of {} operations; --max-rows raises it", rows.len());
            break Ending::Engine(Outcome::RanOff(why));
        }
        match runner.tick() {
            Ok(()) => rows.extend(ledger.follow(&runner.engine)),
            Err(ending) => break ending,
        }
    };
    let table = Table::new(mounted.deck.title(), rows, &ledger);
    match file {
        Some(file) => file.write(table.write_file(arguments.format).as_bytes())?,
        None => runner.put(&table.write(arguments.format))?,
    }
    runner.end(&ending)
}
