//! `babbage view`

use std::path::{Path, PathBuf};

use super::options::{DeckFlags, MachineFlags};
use super::pictures::{job_of, scene_or_deck, script};
use super::terminal::Done;
use crate::exact::TableSpec;
use crate::film::script::StagedRun;
use crate::input::{AssetKind, Source};
use crate::journal::job::{Job, Work};
use crate::plan::Machine;
use crate::view::Quality;
use crate::window::{self, FirstSight};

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
    let first = match name.as_deref().map(|name| scene_or_deck(name, &cards)).transpose()? {
        Some((kind @ (AssetKind::Scenes | AssetKind::Lessons), source)) => {
            FirstSight::Scene(script(kind, source, &machine, &cards)?)
        }
        Some((_, source)) => FirstSight::Run(StagedRun::new(job_of(source, &machine, &cards)?)?),
        None => {
            let job = job_of(Source::find(Path::new("note-g"), AssetKind::Decks)?, &machine, &cards)?;
            let plan = Machine::new(&job.machine)?.plan;
            // Note G needs more than thirty figures.
            let work = match &job.work {
                _ if plan.mill.is_none() => Work::Polynomial(TableSpec::default()),
                Work::Deck(_, options) if plan.size.figures <= 31 => {
                    Work::Deck(Source::find(Path::new("primes"), AssetKind::Decks)?, options.clone())
                }
                work => work.clone(),
            };
            FirstSight::Welcome(StagedRun::new(Job { work, ..job })?)
        }
    };
    Ok(window::open_window(first, quality)?)
}
