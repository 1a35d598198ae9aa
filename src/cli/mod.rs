//! The command line: one file for each subcommand. docs/command-line.md is the reference.
//!
//! | Module | Job |
//! |---|---|
//! | `audit` | `babbage audit` |
//! | `cards` | `babbage cards` |
//! | `check` | `babbage check` |
//! | `list` | `babbage list` |
//! | `notation` | `babbage notation` |
//! | `parts` | `babbage parts` |
//! | `pictures` | The subcommands that save pictures, films and models |
//! | `punch` | `babbage punch` |
//! | `run` | `babbage run` |
//! | `shared` | What several subcommands use |
//! | `table` | `babbage table` |
//! | `tabulate` | `babbage tabulate` |
//! | `view` | `babbage view` |

mod audit;
mod cards;
mod check;
mod list;
mod notation;
#[cfg(feature = "viewer")]
mod parts;
#[cfg(feature = "viewer")]
mod pictures;
mod punch;
mod run;
pub mod shared;
mod table;
mod tabulate;
#[cfg(feature = "viewer")]
mod view;

use crate::cli::shared::options;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::platform::{settings, signals};
#[cfg(feature = "viewer")]
use pictures::{export, pages, record, sheet, still};
use shared::terminal::{Done, Failure, put, tell};

const EXAMPLES: &str = "\
Examples:
  babbage                                    open the window on Note G
  babbage run note-g --verify                run Lovelace's program, and check every card
  babbage cards note-g.table                 see the cards that are made of her rows
  babbage run carry --fault warning:0        take a lever out, and see the sum go wrong
  babbage table note-g --format svg > g.svg  have the engine write her table
  babbage tabulate \"x^2+x+41\" --count 40     turn a Difference Engine
  babbage record carry -o carry.mp4          make a film

Exit status: 0 done, 1 a file is at fault, 2 wrong usage, 3 the engine stopped early.";

/// Babbage's Analytical Engine as a working machine: what you see turning is what computes.
#[derive(Parser)]
#[command(name = "babbage", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Open the window on a scene, a deck or a link
    #[cfg(feature = "viewer")]
    View(view::Arguments),
    /// Run a deck or a table, and write what the printer prints
    Run(run::Arguments),
    /// Write the cards that are made of a table
    Cards(cards::Arguments),
    /// Write Lovelace's diagram of a run
    Table(table::Arguments),
    /// Write a timing chart of some cycles, as SVG
    Notation(notation::Arguments),
    /// Write a deck as holes, or as cards to print
    Punch(punch::Arguments),
    /// Tabulate a polynomial or a function on a Difference Engine
    Tabulate(tabulate::Arguments),
    /// Record a film
    #[cfg(feature = "viewer")]
    Record(record::Arguments),
    /// Save one picture
    #[cfg(feature = "viewer")]
    Still(still::Arguments),
    /// Save a picture of each shot, all on one sheet
    #[cfg(feature = "viewer")]
    Sheet(sheet::Arguments),
    /// Save a model that moves, as glTF for Blender and the web
    #[cfg(feature = "viewer")]
    Export(export::Arguments),
    /// Write the site's page for each lesson
    #[cfg(feature = "viewer")]
    #[command(hide = true)]
    Pages(pages::Arguments),
    /// Check decks, tables, scenes and plans
    Check(check::Arguments),
    /// Check that a machine's teeth mesh, that nothing clashes or floats, and that the crank drives it all
    Audit(audit::Arguments),
    /// List the names of a machine's viewpoints, assemblies, parts and verticals
    #[cfg(feature = "viewer")]
    Parts(parts::Arguments),
    /// List the built-in decks, scenes, lessons, machines and library cards
    List,
    /// Write completions for a shell
    Completions { shell: clap_complete::Shell },
}

fn completions(shell: clap_complete::Shell) -> Done {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "babbage", &mut script);
    put(&String::from_utf8_lossy(&script))
}

/// The `babbage` program. It is public only so that the binary can call it.
pub fn command_line() -> ExitCode {
    // SAFETY: this is the program's first act, so there is no other thread.
    unsafe { settings::quieten_mesa() };
    signals::listen();
    let done = match Arguments::parse_from(options::with_lists_spread(std::env::args_os())).command {
        #[cfg(feature = "viewer")]
        None => view::run(view::Arguments::default()),
        #[cfg(not(feature = "viewer"))]
        None => Err(crate::Problem::usage("this build has no window")
            .hint("try `babbage run note-g`, or `babbage --help`")
            .into()),
        #[cfg(feature = "viewer")]
        Some(Command::View(arguments)) => view::run(arguments),
        #[cfg(feature = "viewer")]
        Some(Command::Record(arguments)) => record::run(arguments),
        #[cfg(feature = "viewer")]
        Some(Command::Still(arguments)) => still::run(arguments),
        #[cfg(feature = "viewer")]
        Some(Command::Export(arguments)) => export::run(arguments),
        #[cfg(feature = "viewer")]
        Some(Command::Sheet(arguments)) => sheet::run(arguments),
        #[cfg(feature = "viewer")]
        Some(Command::Parts(arguments)) => parts::run(arguments),
        #[cfg(feature = "viewer")]
        Some(Command::Pages(arguments)) => pages::run(arguments),
        Some(Command::Run(arguments)) => run::run(arguments),
        Some(Command::Cards(arguments)) => cards::run(arguments),
        Some(Command::Table(arguments)) => table::run(arguments),
        Some(Command::Notation(arguments)) => notation::run(arguments),
        Some(Command::Punch(arguments)) => punch::run(arguments),
        Some(Command::Tabulate(arguments)) => tabulate::run(arguments),
        Some(Command::Check(arguments)) => check::run(arguments),
        Some(Command::Audit(arguments)) => audit::run(arguments),
        Some(Command::List) => list::run(),
        Some(Command::Completions { shell }) => completions(shell),
    };
    ExitCode::from(match done {
        Ok(()) | Err(Failure::PipeClosed) => 0,
        Err(Failure::Problems(problems)) => {
            tell(&problems);
            if problems.are_usage() { 2 } else { 1 }
        }
        Err(Failure::Stopped(why)) => {
            tell(why);
            3
        }
    })
}
