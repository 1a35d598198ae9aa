//! `babbage audit`

use super::options::MachineFlags;
use super::terminal::{Done, put};
use crate::geometry::Bodies;
use crate::geometry::audit::audit;
use crate::input::{Problem, Problems};
use crate::plan::{Machine, MachineOptions};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  babbage audit --machine difference-2 --figures 12")]
pub struct Arguments {
    #[command(flatten)]
    machine: MachineFlags,
}

pub fn run(arguments: Arguments) -> Done {
    let options = arguments.machine.over(MachineOptions { columns: Some(32), ..MachineOptions::default() });
    let plan = Machine::new(&options)?.plan;
    let report = audit(&plan, &Bodies::of(&plan));
    Problems::or(report.faults.iter().map(Problem::new).collect(), ())?;
    put(&format!(
        "{}: {} meshes are true, and {} pairs of neighbouring parts stay clear at every lift\n",
        plan.name, report.meshes, report.clearances
    ))
}
