//! `babbage view`

use std::path::{Path, PathBuf};

use super::Done;
use super::options::{DeckFlags, MachineFlags};
use super::record::{job_of, scene_or_deck, script};
use crate::exact::TableSpec;
use crate::film::script::Player;
use crate::input::{Shelf, Source};
use crate::journal::job::{Job, Work};
use crate::panels::{self, Explorer};
use crate::plan::Machine;
use crate::view::Quality;

#[derive(Default, clap::Args)]
#[command(
    after_help = "Examples:\n  babbage view tour\n  babbage view my-deck.ae --machine small\n  babbage view --machine difference-2"
)]
pub struct Arguments {
    /// A scene or a deck: a file or a built-in name. Without one, Note G
    #[arg(value_name = "SCENE|DECK")]
    name: Option<PathBuf>,
    /// Without this, draft in software rendering and fine on a graphics card
    #[arg(long)]
    quality: Option<Quality>,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    cards: DeckFlags,
}

pub fn run(arguments: Arguments) -> Done {
    let Arguments { name, quality, machine, cards } = arguments;
    let mut explorer = match name.as_deref().map(|name| scene_or_deck(name, &cards)).transpose()? {
        Some((Shelf::Scenes, source)) => Explorer::showing(script(Shelf::Scenes, source, &machine, &cards)?),
        Some((_, source)) => Explorer::new(Player::new(job_of(source, &machine, &cards)?)?),
        None => {
            let job = job_of(Source::find(Path::new("note-g"), Shelf::Decks)?, &machine, &cards)?;
            let plan = Machine::new(&job.machine)?.plan;
            // Note G needs more than thirty figures.
            let work = match &job.work {
                _ if plan.mill.is_none() => Work::Polynomial(TableSpec::default()),
                Work::Deck(_, options) if plan.size.figures <= 31 => {
                    Work::Deck(Source::find(Path::new("primes"), Shelf::Decks)?, options.clone())
                }
                work => work.clone(),
            };
            Explorer::new(Player::new(Job { work, ..job })?).welcoming()
        }
    };
    explorer.check_text();
    Ok(panels::open_window(explorer, quality)?)
}
