//! `babbage audit`

use super::shared::options::MachineFlags;
use super::shared::terminal::{Done, put};
use crate::geometry::Model;
use crate::geometry::audit::{Report, audit};
use crate::input::{Problem, Problems};
use crate::plan::{Machine, MachineOptions};

/// The most names that a message gives. `--json` gives them all.
const MOST_NAMED: usize = 40;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  babbage audit --machine difference-2 --figures 12\n  babbage audit --fault 'rod:gear tail' --json"
)]
pub struct Arguments {
    #[command(flatten)]
    machine: MachineFlags,
    /// Print the whole report as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments) -> Done {
    let options = arguments.machine.over(MachineOptions { columns: Some(32), ..MachineOptions::default() });
    let Machine { plan, missing, .. } = Machine::new(&options)?;
    let plan = plan.without_studs(&missing.studs);
    let report = audit(&plan, &Model::of(&plan), &missing);
    let Report { meshes, clearances, contacts, moving_parts, unreached, idle, faults, .. } = &report;
    let cut_off: Vec<&String> = unreached.iter().filter(|name| !idle.contains(name)).collect();
    if arguments.json {
        put(&format!("{:#}\n", serde_json::to_value(&report).expect("a report is numbers and text")))?;
    }
    let beyond = (!cut_off.is_empty()).then(|| format!("no push from the crank reaches {}", listed(&cut_off)));
    let too_thin = report.too_thin.iter().map(|name| format!("{name} is thinner than a tenth of an inch"));
    let unsound = [faults, &report.why_untrue, &report.why_unsupported].into_iter().flatten().cloned();
    Problems::or(unsound.chain(too_thin).chain(beyond).map(Problem::new).collect(), ())?;
    if arguments.json {
        return Ok(());
    }
    let reached = if idle.is_empty() {
        format!("all {moving_parts} moving parts")
    } else {
        format!("every moving part that the plan calls for. It never calls for {}", listed(&Vec::from_iter(idle)))
    };
    put(&format!(
        "{}: {meshes} meshes are true, and {clearances} pairs of neighbouring parts stay clear at every lift\n\
         From the crank, {contacts} contacts reach {reached}\n\
         Every push is true, every part is carried, and the longest span is {} thicknesses\n",
        plan.name, report.longest_span
    ))
}

fn listed(names: &[&String]) -> String {
    // A part that is in every cage is named once, or it would crowd out the rest.
    let mut names: Vec<&str> = names.iter().map(|name| name.split(", cage ").next().unwrap_or(name)).collect();
    names.dedup();
    let each = &names[..names.len().min(MOST_NAMED)];
    let more =
        names.len().checked_sub(MOST_NAMED + 1).map(|more| format!("; and {} more, which --json names", more + 1));
    format!("these: {}{}", each.join("; "), more.unwrap_or_default())
}
