//! `babbage tabulate`

use serde_json::{Map, json};

use super::options::MachineFlags;
use super::runner::{Ending, Runner};
use super::terminal::Done;
use crate::exact::TableSpec;
use crate::journal::job::{Job, Work};
use crate::mechanism::Inspect;
use crate::mechanism::Outcome;
use crate::mechanism::event::Event;
use crate::plan::MachineOptions;

/// A turn of the crank that takes this long will never print: a stud must be out.
const PATIENCE: u64 = 100_000;

#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("table").required(true),
    after_help = "Examples:\n  babbage tabulate \"x² + x + 41\" --machine difference-1\n  babbage tabulate \"x^2 - 2\" --from 1.4 --step 0.001 --count 20\n  babbage tabulate \"x - x^3/3! + x^5/5!\" --step 0.01 --places 8\n  babbage tabulate --differences 0,1,6,6"
)]
pub struct Arguments {
    /// A polynomial in one letter, such as "3x^7 - 20x^4"
    #[arg(allow_hyphen_values = true, group = "table")]
    polynomial: Option<String>,
    /// Instead of a polynomial: the first value and its forward differences
    #[arg(long, value_name = "A,B,…", allow_hyphen_values = true, group = "table")]
    differences: Option<String>,
    /// Instead of a polynomial: the first rows of the table
    #[arg(long, value_name = "A,B,…", allow_hyphen_values = true, group = "table")]
    values: Option<String>,
    /// Print so many decimal places, and keep as many more on the wheels as they have room for
    #[arg(long, value_name = "N")]
    places: Option<usize>,
    /// The first x
    #[arg(long, value_name = "X", default_value = "0", allow_hyphen_values = true)]
    from: String,
    /// How far x moves for each value
    #[arg(long, value_name = "H", default_value = "1", allow_hyphen_values = true)]
    step: String,
    /// How many values
    #[arg(long, value_name = "N", default_value_t = TableSpec::default().count)]
    count: usize,
    /// Write one JSON object instead of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    machine: MachineFlags,
}

pub fn run(arguments: Arguments) -> Done {
    let Arguments { polynomial, differences, values, places, from, step, count, json, machine } = arguments;
    let spec = TableSpec { polynomial: polynomial.unwrap_or_default(), differences, values, from, step, count, places };
    let machine = machine.over(MachineOptions { plan: "difference-2".into(), ..MachineOptions::default() });
    let mounted = Job { machine, work: Work::Polynomial(spec) }.mount()?;
    let Some(tabulation) = mounted.tabulation.as_deref() else { return Ok(()) };
    let mut engine = mounted.start();
    if json {
        engine.measure_load();
    }
    let mut runner = Runner::new(engine, None);
    let (mut rows, mut printed, mut bells) = (Vec::new(), String::new(), Vec::new());
    let mut table = Ok(runner.engine.read(mounted.machine.plan.differences[0]));
    for row in 0..count {
        let mut rang = false;
        if row > 0 {
            table = next_row(&mut runner, &mut rang);
        }
        let Ok(wheels) = &table else { break };
        let (x, value) = (tabulation.x(row), tabulation.value(wheels));
        let line = format!("{x}\t{value}\n");
        if json {
            printed += &line;
            rows.push(json!({"x": x, "value": value}));
        } else {
            runner.put(&line)?;
        }
        if rang {
            let place = if wheels.is_zero() {
                format!("at x = {x}")
            } else {
                format!("between x = {} and {x}", tabulation.x(row - 1))
            };
            runner.tell(format!("the bell rings: the table passes through zero {place}"));
            bells.push(x);
        }
    }
    tabulation.accuracy().into_iter().for_each(|accuracy| runner.tell(accuracy));
    let ending = table.err().unwrap_or(Ending::Engine(Outcome::Finished));
    if json {
        let spoiled = tabulation.rounding.and_then(|rounding| rounding.spoiled_from);
        let fields = [
            ("printed", json!(printed)),
            ("rows", json!(rows)),
            ("bells", json!(bells)),
            ("starting_values", json!(tabulation.starting_values)),
            ("wheel_places", json!(tabulation.places)),
            ("spoiled_from", json!(spoiled.map(|row| json!({"row": row + 1, "x": tabulation.x(row)})))),
        ];
        let mut object: Map<_, _> = fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect();
        object.extend(runner.summary(&ending));
        runner.put(&format!("{:#}\n", json!(object)))?;
    }
    runner.end(&ending)
}

/// Turns until the table has been printed and the cams are at rest again.
fn next_row(runner: &mut Runner, rang: &mut bool) -> Result<crate::Number, Ending> {
    let mut table = None;
    for _ in 0..PATIENCE {
        runner.tick()?;
        for event in runner.engine.events() {
            match event {
                Event::Tabulated(wheels) => table = Some(wheels.clone()),
                Event::Bell => *rang = true,
                _ => {}
            }
        }
        if let Some(table) = table.take_if(|_| runner.engine.is_at_rest()) {
            return Ok(table);
        }
    }
    Err(Ending::TickLimit)
}
