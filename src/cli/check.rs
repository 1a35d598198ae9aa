//! `babbage check`

use std::path::{Path, PathBuf};

use super::options::{DeckFlags, MachineFlags, identify};
use super::terminal::{Done, put, warn};
use crate::deck::{Deck, DeckOptions};
use crate::geometry::Bodies;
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
    /// Write a deck's cards as the attendant leaves them, numbered as jumps count them
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    cards: DeckFlags,
}

pub fn run(arguments: Arguments) -> Done {
    let mut problems = Vec::new();
    for name in &arguments.files {
        match check(name, &arguments) {
            Ok(Verdict { summary, warnings, deck }) => {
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

    let cards = 0..deck.cards.len();
    let places = cards.clone().map(|card| deck.place(card).chars().count()).max().unwrap_or(0);
    let numbers = cards.end.to_string().len();
    let line = |card: usize| {
        let destination = deck.destination(card).map(|to| format!("  → {to}")).unwrap_or_default();
        let text = printable(deck.expanded(card).trim_end(), 200);
        format!("{:>numbers$}  {:<places$}  {text}{destination}", card + 1, deck.place(card)).trim_end().to_owned()
            + "\n"
    };
    cards.clone().step_by(PAGE).try_for_each(|first| put(&(first..cards.end).take(PAGE).map(line).collect::<String>()))
}

struct Verdict {
    summary: String,
    warnings: Vec<Problem>,
    deck: Option<Deck>,
}

fn check(name: &Path, arguments: &Arguments) -> Result<Verdict, Problems> {
    let machine = arguments.machine.over(MachineOptions::default());
    match identify(
        name,
        &[AssetKind::Decks, AssetKind::Scenes, AssetKind::Plans, AssetKind::Library, AssetKind::Lessons],
        arguments.cards.decoding(),
    )? {
        (AssetKind::Decks | AssetKind::Library, source) => {
            let options = arguments.cards.over(DeckOptions::default())?;
            let deck = Deck::prepare(source, Machine::new(&machine)?.size(), &options)?;
            let summary = format!("a sound deck of {} cards", deck.cards.len());
            Ok(Verdict { summary, warnings: deck.warnings().to_vec(), deck: Some(deck) })
        }
        (AssetKind::Plans, source) => {
            let columns = machine.columns.or(Some(COLUMNS_IN_VIEW));
            let plan = Plan::read(&source, MachineOptions { columns, ..machine }.sizing())?;
            let verticals = plan.places().count();
            let summary = format!("a sound plan of {verticals} verticals; `babbage audit` checks its geometry");
            let warnings = [source.guess_warning(|_| true), Bodies::of(&plan).left_out_warning(&plan)];
            Ok(Verdict { summary, warnings: warnings.into_iter().flatten().collect(), deck: None })
        }
        #[cfg(feature = "viewer")]
        (kind @ (AssetKind::Scenes | AssetKind::Lessons), source) => {
            let mut script = super::pictures::script(kind, source, &arguments.machine, &arguments.cards)?;
            let summary =
                format!("a sound scene of {} shots, {:.1} seconds long", script.shots.len(), script.seconds());
            let doubts = crate::film::review::review(&mut script);
            Ok(Verdict { summary, warnings: [script.warnings, doubts].concat(), deck: None })
        }
        #[cfg(not(feature = "viewer"))]
        (AssetKind::Scenes | AssetKind::Lessons, _) => {
            Err(Problem::new("this build has no viewer, so it cannot check a scene").into())
        }
    }
}
