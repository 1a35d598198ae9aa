//! `babbage view`

use std::path::{Path, PathBuf};

use super::shared::options::JobFlags;
use super::shared::pictures::{amended, job_of, scene_or_deck};
use super::shared::terminal::Done;
use crate::exact::TableSpec;
use crate::film::rehearsing::script::StagedRun;
use crate::input::{AssetKind, Problems, Source};
use crate::journal::job::{Job, Work};
use crate::plan::Machine;
use crate::platform::slices;
use crate::view::Quality;
use crate::window::{self, Cue, EngineView, InitialView, Link, Place, Presentation};

#[derive(Default, clap::Args)]
#[command(
    after_help = "Examples:\n  babbage view tour\n  babbage view my-deck.ae --machine small\n  babbage view --machine difference-2\n  babbage view '#lesson=anticipation&step=4'\n  babbage view --kiosk"
)]
pub struct Arguments {
    /// A scene or a deck, as a file or a built-in name; or a link. Without one, Note G on `plan-25`
    #[arg(value_name = "SCENE|DECK|LINK")]
    name: Option<PathBuf>,
    /// The best that the picture is to be. Without this, it goes by how long frames take
    #[arg(long)]
    quality: Option<Quality>,
    /// For a gallery: full screen, films until it is touched, and no way to files. Ctrl+Shift+Q quits
    #[arg(long)]
    kiosk: bool,
    #[command(flatten)]
    job: JobFlags,
}

/// The name, if it is an address or a fragment and not a file's.
fn as_link(name: &Path) -> Option<&str> {
    name.to_str().filter(|text| (text.contains('#') || text.contains("://")) && !name.exists())
}

pub fn run(arguments: Arguments) -> Done {
    let Arguments { name, quality, kiosk, job: flags } = arguments;
    let link = name.as_deref().and_then(as_link).map(str::parse::<Link>).transpose()?;
    let is_kiosk = kiosk || link.as_ref().is_some_and(|link| link.presentation == Presentation::Kiosk);
    // There is no other page here for it to be embedded in.
    let presentation = if is_kiosk { Presentation::Kiosk } else { Presentation::Whole };
    let storage = window::storage_for(presentation);
    let first = match link {
        Some(link) => InitialView::of(link.place, move |job| amended(job, &flags))?,
        None => initial_view(name.as_deref(), &flags)?,
    };
    Ok(window::open_window(first, presentation, storage, quality)?)
}

fn initial_view(name: Option<&Path>, flags: &JobFlags) -> Result<InitialView, Problems> {
    Ok(match name.map(|name| scene_or_deck(name, &flags.cards)).transpose()? {
        Some((AssetKind::Scenes | AssetKind::Lessons, source)) => {
            let flags = flags.clone();
            InitialView::of(Place::Scene(source, Cue::Start), move |job| amended(job, &flags))?
        }
        Some((_, source)) => InitialView::Run(slices::finish(StagedRun::at_once(job_of(source, flags)?))?, None),
        None => {
            // A fault with no machine names a part of the one that commands use.
            let usual = if flags.machine.has_faults() { EngineView::default() } else { EngineView::welcome() };
            let job = amended(usual.job, flags)?;
            let plan = Machine::new(&job.machine)?.plan;
            // Note G needs more than thirty figures.
            let work = match &job.work {
                _ if plan.mill.is_none() => Work::Polynomial(TableSpec::default()),
                Work::Deck(_, options) if plan.size.figures <= 31 => {
                    Work::Deck(Source::find(Path::new("primes"), AssetKind::Decks)?, options.clone())
                }
                work => work.clone(),
            };
            InitialView::Welcome(slices::finish(StagedRun::at_once(Job { work, ..job }))?)
        }
    })
}
