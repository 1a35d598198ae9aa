//! `babbage check`

use std::path::{Path, PathBuf};

use super::shared::options::{JobFlags, identify};
use super::shared::terminal::{Done, put, warn};
use crate::deck::{CardId, Deck, DeckOptions};
#[cfg(feature = "viewer")]
use crate::film::rehearsing::review;
use crate::geometry::Model;
use crate::input::{AssetKind, Problem, Problems, printable};
use crate::journal::job::COLUMNS_IN_VIEW;
use crate::plan::{Machine, MachineOptions, Plan};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  babbage check my-deck.ae my-scene.ron my-plan.ron")]
pub struct Arguments {
    /// Files or built-in names. A .ron file is a scene if it has shots, and otherwise a plan
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Fail if there is a warning
    #[arg(long)]
    strict: bool,
    /// Review a scene on an upright phone too
    #[arg(long)]
    upright: bool,
    /// Write a deck's cards as the attendant leaves them, numbered as jumps count them
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    job: JobFlags,
}

pub fn run(arguments: Arguments) -> Done {
    let mut problems = Vec::new();
    for name in &arguments.files {
        match check(name, &arguments) {
            Ok(CheckResult { summary, warnings, deck }) => {
                warn(&warnings);
                deck.filter(|_| arguments.list).map_or(Ok(()), |deck| list(&deck))?;
                let count = match warnings.len() {
                    0 => String::new(),
                    1 => ", with 1 warning".into(),
                    count => format!(", with {count} warnings"),
                };
                put(&format!("{}: {summary}{count}\n", name.display()))?;
                if arguments.strict && !warnings.is_empty() {
                    problems.push(Problem::new(format!("{} has warnings, and --strict allows none", name.display())));
                }
            }
            Err(found) => problems.extend(found.0),
        }
    }
    Ok(Problems::or(problems, ())?)
}

fn list(deck: &Deck) -> Done {
    /// Cards to a write.
    const PAGE: usize = 1000;

    let places = deck.cards.keys().map(|card| deck.place(card).chars().count()).max().unwrap_or(0);
    let numbers = deck.cards.len().to_string().len();
    let line = |card: CardId| {
        let destination = deck.destination(card).map(|to| format!("  → {to}")).unwrap_or_default();
        let text = printable(deck.expanded(card).trim_end(), 200);
        format!("{:>numbers$}  {:<places$}  {text}{destination}", card.0 + 1, deck.place(card)).trim_end().to_owned()
            + "\n"
    };
    for first in (0..deck.cards.len()).step_by(PAGE) {
        put(&(first..deck.cards.len()).take(PAGE).map(CardId).map(line).collect::<String>())?;
    }
    Ok(())
}

struct CheckResult {
    summary: String,
    warnings: Vec<Problem>,
    deck: Option<Deck>,
}

fn check(name: &Path, arguments: &Arguments) -> Result<CheckResult, Problems> {
    let machine = arguments.job.machine.over(MachineOptions::default());
    match identify(
        name,
        &[AssetKind::Decks, AssetKind::Scenes, AssetKind::Plans, AssetKind::Library, AssetKind::Lessons],
        arguments.job.cards.decoding(),
    )? {
        (AssetKind::Decks | AssetKind::Library, source) => {
            let options = arguments.job.cards.over(DeckOptions::default())?;
            let deck = Deck::prepare(source, Machine::new(&machine)?.size(), &options)?;
            let kind = if deck.program.is_some() { "table, which makes" } else { "deck of" };
            let summary = format!("a sound {kind} {} cards", deck.cards.len());
            Ok(CheckResult { summary, warnings: deck.warnings().to_vec(), deck: Some(deck) })
        }
        (AssetKind::Plans | AssetKind::FirstPlans, source) => {
            let columns = machine.columns.or(Some(COLUMNS_IN_VIEW));
            let plan = Plan::read(&source, MachineOptions { columns, ..machine }.sizing())?;
            let verticals = plan.places().count();
            let summary = format!("a sound plan of {verticals} verticals; `babbage audit` checks its geometry");
            let warnings = [source.guess_warning(|_| true), Model::of(&plan).left_out_warning(&plan)];
            Ok(CheckResult { summary, warnings: warnings.into_iter().flatten().collect(), deck: None })
        }
        #[cfg(feature = "viewer")]
        (kind @ (AssetKind::Scenes | AssetKind::Lessons), source) => {
            let mut script = super::shared::pictures::script(kind, source, &arguments.job)?;
            let summary =
                format!("a sound scene of {} shots, {:.1} seconds long", script.shots.len(), script.seconds());
            let mut doubts = review::review(&mut script);
            if arguments.upright {
                doubts.extend(review::review_upright(&mut script));
            }
            Ok(CheckResult { summary, warnings: [script.warnings, doubts].concat(), deck: None })
        }
        #[cfg(not(feature = "viewer"))]
        (AssetKind::Scenes | AssetKind::Lessons, _) => {
            Err(Problem::new("this build has no viewer, so it cannot check a scene").into())
        }
    }
}
