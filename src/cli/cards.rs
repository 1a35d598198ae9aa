//! `babbage cards`

use std::path::{Path, PathBuf};

use super::shared::options::{self, JobFlags};
use super::shared::terminal::{Done, put, warn};
use crate::input::Problem;
use crate::journal::job::Work;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  babbage cards note-g.table\n  babbage cards mine.table --set n=5 > mine.ae")]
pub struct Arguments {
    /// A .table file, a built-in table, or - for standard input
    table: PathBuf,
    #[command(flatten)]
    job: JobFlags,
}

pub fn run(arguments: Arguments) -> Done {
    let mut job = options::job(&arguments.table, &arguments.job)?;
    if let Work::Deck(source, _) = &mut job.work {
        source.is_table |= arguments.table == Path::new("-");
    }
    let deck = job.mount()?.deck;
    let Some(program) = &deck.program else {
        let problem = Problem::usage(format!("{} is a deck already", deck.name()));
        return Err(problem.hint("a table's name ends in .table; `babbage check --list` lists a deck's cards").into());
    };
    warn(deck.warnings());
    put(&program.cards)
}
