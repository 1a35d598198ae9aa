//! `babbage punch`

use std::path::PathBuf;

use super::shared::options::{self, JobFlags};
use super::shared::terminal::{Done, put, warn};
use crate::deck::holes::{Pasteboard, text};
use crate::deck::{Chain, Deck};
use crate::input::{LARGEST_FILE, Problem, printable};
use crate::journal::documents::sheets::Sheets;

const MOST_PAGES: usize = 500;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum PunchFormat {
    /// Rows of . and O, which any command takes as a deck
    #[default]
    Text,
    /// A4 pages of cards to print and cut out
    Svg,
}

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  babbage punch product > product.holes\n  babbage punch note-d --format svg --page 1 > cards.svg"
)]
pub struct Arguments {
    /// A deck or a .table, as a file or a built-in name; or - for standard input
    deck: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    format: PunchFormat,
    /// Write only this page of the SVG, counted from 1
    #[arg(long, value_name = "N")]
    page: Option<usize>,
    #[command(flatten)]
    job: JobFlags,
}

pub fn run(arguments: Arguments) -> Done {
    if arguments.page.is_some() && arguments.format == PunchFormat::Text {
        return Err(Problem::usage("punched text has no pages").hint("add --format svg").into());
    }
    let deck = options::job(&arguments.deck, &arguments.job)?.mount()?.deck;
    warn(deck.warnings());
    match arguments.format {
        PunchFormat::Text => write_text(&deck),
        PunchFormat::Svg => put(&pages(&Sheets::of(&deck), arguments.page)?),
    }
}

fn pages(sheets: &Sheets, page: Option<usize>) -> Result<String, Problem> {
    let hint = format!("give --page from 1 to {}", sheets.count());
    match page {
        Some(page) if (1..=sheets.count()).contains(&page) => Ok(sheets.svg(page - 1..page)),
        Some(page) => Err(Problem::usage(format!("there is no page {page}")).hint(hint)),
        None if sheets.count() > MOST_PAGES => {
            Err(Problem::usage("the cards fill more than the limit of 500 pages").hint(hint))
        }
        None => Ok(sheets.svg(0..sheets.count())),
    }
}

fn write_text(deck: &Deck) -> Done {
    /// Cards to a write.
    const BATCH: usize = 500;

    let mut bytes = 0;
    let mut write = |text: String| {
        bytes += text.len() as u64;
        put(&text)
    };
    write(format!("{}\n# {}\n", text::HEADER, printable(deck.title(), 200)))?;
    for chain in Chain::ALL {
        let card = |card: &Pasteboard| {
            let caption = printable(deck.expanded(card.id()).trim_end(), 200);
            format!("# {caption}\n{}", deck.punched_text(chain, *card))
        };
        write(format!("[{}]\n", chain.name()))?;
        for cards in deck.punched.chain(chain).chunks(BATCH) {
            write(cards.iter().map(card).collect())?;
        }
    }
    if bytes > LARGEST_FILE {
        let cause =
            format!("the punched text has {} MB, and no more than 64 MB can be read back", bytes.div_ceil(1 << 20));
        warn(&[Problem::new(cause).hint("keep the written deck, which runs as it is")]);
    }
    Ok(())
}
