//! `babbage parts`

use super::shared::options::MachineFlags;
use super::shared::terminal::{Done, put};
use crate::input::{Problem, nearest, printable};
use crate::journal::job::COLUMNS_IN_VIEW;
use crate::plan::{Machine, MachineOptions};
use crate::view::stage::Stage;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  babbage parts wire tail\n  babbage parts --machine plan-25 T7")]
pub struct Arguments {
    /// Only the names that have all of these in them
    words: Vec<String>,
    #[command(flatten)]
    machine: MachineFlags,
}

/// A name, and what is said beside it.
type Entry = (String, String);

pub fn run(arguments: Arguments) -> Done {
    let usual = MachineOptions { columns: Some(COLUMNS_IN_VIEW), ..MachineOptions::default() };
    let stage = Stage::new(&Machine::new(&arguments.machine.over(usual))?.plan);
    let sections = sections(&stage);
    let words = arguments.words.join(" ").to_lowercase();
    let is_wanted = |(name, _): &&Entry| words.split_whitespace().all(|word| name.to_lowercase().contains(word));
    let line = |(name, note): &Entry| format!("  {:<44}  {}", printable(name, 200), printable(note, 200));
    let section = |(heading, entries): &(&str, Vec<Entry>)| {
        let lines = entries.iter().filter(is_wanted).map(line);
        let lines: String = lines.map(|line| line.trim_end().to_owned() + "\n").collect();
        (!lines.is_empty()).then(|| format!("{heading}\n{lines}"))
    };
    let listed: Vec<String> = sections.iter().filter_map(section).collect();
    if listed.is_empty() {
        let names = sections.iter().flat_map(|(_, entries)| entries).map(|(name, _)| name);
        let problem = Problem::new(format!("no name on this machine has `{}` in it", printable(&words, 60)));
        return Err(problem.hint(nearest(&words, names)).into());
    }
    put(&listed.join("\n"))
}

fn sections(stage: &Stage) -> [(&'static str, Vec<Entry>); 4] {
    let plan = &stage.plan;
    let plain = |name: &str| (name.to_owned(), String::new());
    let verticals = plan.places().map(|place| plan.vertical(place));
    [
        ("Viewpoints", stage.viewpoints().map(plain).collect()),
        ("Assemblies", stage.assemblies().into_iter().map(plain).collect()),
        ("Parts", stage.names().of_parts().map(|name| (name.to_owned(), cages_of(stage, name))).collect()),
        ("Verticals", verticals.map(|vertical| (vertical.label.clone(), vertical.does.clone())).collect()),
    ]
}

/// Nothing, for a part of which there is only one.
fn cages_of(stage: &Stage, name: &str) -> String {
    let bodies = || stage.names().part(name).iter().map(|part| &stage.model.bodies[part.body]);
    let lowest = bodies().map(|body| body.first_number() + body.copies().start).min().unwrap_or(0);
    let highest = bodies().map(|body| body.first_number() + body.copies().end - 1).max().unwrap_or(0);
    match (lowest, highest) {
        (0, 0) => String::new(),
        _ if lowest == highest => format!("cage {lowest}"),
        _ => format!("cages {lowest} to {highest}"),
    }
}
