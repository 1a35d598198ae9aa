//! `babbage tabulate`

use serde_json::{Map, Value, json};

use super::shared::options::MachineFlags;
use super::shared::runner::{Ending, Runner};
use super::shared::terminal::Done;
use crate::deck::Number;
use crate::exact::{TableSpec, Tabulation};
use crate::journal::job::{Job, MountedJob, Work};
use crate::journal::trial_turns::LONGEST_TURN;
use crate::mechanism::event::Event;
use crate::mechanism::{Inspect, Outcome};
use crate::plan::MachineOptions;
use crate::plan::barrels::Stud;

#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("table").required(true),
    after_help = "Examples:\n  babbage tabulate \"x² + x + 41\" --machine difference-1\n  babbage tabulate \"x^2 - 2\" --from 1.4 --step 0.001 --count 20\n  babbage tabulate \"log(x)\" --from 1000 --to 2000 --places 7\n  babbage tabulate \"sin(x)\" --degrees --step 1/60 --to 90\n  babbage tabulate --differences 0,1,6,6"
)]
pub struct Arguments {
    /// A polynomial in one letter, such as "3x^7 - 20x^4"; or a formula with log, ln, exp, sqrt, sin, cos or tan
    #[arg(allow_hyphen_values = true, group = "table")]
    polynomial: Option<String>,
    /// Instead of a polynomial: the first value and its forward differences
    #[arg(long, value_name = "A,B,…", allow_hyphen_values = true, group = "table")]
    differences: Option<String>,
    /// Instead of a polynomial: the first rows of the table
    #[arg(long, value_name = "A,B,…", allow_hyphen_values = true, group = "table")]
    values: Option<String>,
    /// Print so many decimal places, and keep as many more on the wheels as they have room for. A function has 7
    #[arg(long, value_name = "N")]
    places: Option<usize>,
    /// The first x
    #[arg(long, value_name = "X", default_value = "0", allow_hyphen_values = true)]
    from: String,
    /// The last x, instead of a count
    #[arg(long, value_name = "X", allow_hyphen_values = true, conflicts_with = "count")]
    to: Option<String>,
    /// Take angles in degrees, not radians
    #[arg(long)]
    degrees: bool,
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
    let Arguments { polynomial, differences, values, places, from, to, degrees, step, count, json, machine } =
        arguments;
    let polynomial = polynomial.unwrap_or_default();
    let spec = TableSpec { polynomial, differences, values, from, step, count, places, degrees };
    let count = to.map_or(Ok(count), |last| spec.count_up_to(&last))?;
    let spec = TableSpec { count, ..spec };
    let machine = machine.over(MachineOptions { plan: "difference-2".into(), ..MachineOptions::default() });
    let mounted = Job::new(machine, Work::Polynomial(spec)).mount()?;
    let Some(tabulation) = mounted.tabulation.as_deref() else { return Ok(()) };
    let mut engine = mounted.start();
    if json {
        engine.measure_load();
    }
    let mut runner = Runner::new(engine, None);
    let mut table = TableOutput { tabulation, is_kept: json, rows: Vec::new(), bells: Vec::new(), latest: None };
    let mut ending = Ending::Engine(Outcome::Finished);
    for index in 0..count {
        match checked_row(&mounted, tabulation, &mut runner, index) {
            Ok(row) => table.add(index, row, &runner)?,
            Err(early) => {
                ending = early;
                break;
            }
        }
    }
    for note in tabulation.notes() {
        runner.tell(note);
    }
    if json {
        let mut object = table.fields();
        object.extend(runner.summary(&ending));
        runner.put(&format!("{:#}\n", json!(object)))?;
    }
    runner.end(&ending)
}

/// What comes of one turn of the crank.
struct TurnResult {
    wheels: Number,
    rang: bool,
}

fn checked_row(
    mounted: &MountedJob,
    table: &Tabulation,
    runner: &mut Runner,
    index: usize,
) -> Result<TurnResult, Ending> {
    let taken_by_hand = if index == 0 { mounted.first_row(&runner.engine) } else { None };
    let row = match taken_by_hand {
        // The feelers act only after a turn, so the attendant rings for a root in this row.
        Some(wheels) => {
            let has_bell = mounted.machine.plan.linkage.orders.iter().any(|order| order.stud == Stud::Ring);
            TurnResult { wheels, rang: has_bell && table.wheels[0].is_zero() }
        }
        None => {
            if table.fresh_stretch_at(index).is_some() {
                runner.tell(format!("the attendant sets the wheels afresh for x = {}", table.x(index)));
            }
            mounted.make_ready_for(index, &mut runner.engine);
            turn_crank(runner)?
        }
    };
    let Some(right) = mounted.correction(index, &row.wheels) else { return Ok(row) };
    Err(Ending::Mismatch(format!(
        "mismatch at x = {}: the table's wheels show {}, and should show {right}; the plan `{}` does not add correctly",
        table.x(index),
        row.wheels,
        mounted.machine.plan.name
    )))
}

/// Turns until the table has been printed and the cams are at rest again.
fn turn_crank(runner: &mut Runner) -> Result<TurnResult, Ending> {
    let mut printed = None;
    let mut rang = false;
    for _ in 0..LONGEST_TURN {
        runner.tick()?;
        for event in runner.engine.events() {
            match event {
                Event::Tabulated(wheels) => printed = Some(wheels.clone()),
                Event::Bell => rang = true,
                _ => {}
            }
        }
        if let Some(wheels) = printed.take_if(|_| runner.engine.is_at_rest()) {
            return Ok(TurnResult { wheels, rang });
        }
    }
    Err(Ending::TickLimit)
}

/// The table as it is written out.
struct TableOutput<'a> {
    tabulation: &'a Tabulation,
    /// Whether the rows are kept for the end, instead of written as they come.
    is_kept: bool,
    /// Each x, with its value.
    rows: Vec<(String, String)>,
    bells: Vec<String>,
    latest: Option<Number>,
}

impl TableOutput<'_> {
    fn add(&mut self, index: usize, row: TurnResult, runner: &Runner) -> Done {
        let x = self.tabulation.x(index);
        let value = self.tabulation.value(&row.wheels);
        if self.is_kept {
            self.rows.push((x.clone(), value));
        } else {
            runner.put(&format!("{x}\t{value}\n"))?;
        }
        if row.rang {
            runner.tell(self.what_the_bell_means(index, &row.wheels));
            self.bells.push(x);
        }
        self.latest = Some(row.wheels);
        Ok(())
    }

    /// A plan may ring for what it likes, so the rows themselves are asked whether there is a root.
    fn what_the_bell_means(&self, index: usize, wheels: &Number) -> String {
        let table = self.tabulation;
        let x = table.x(index);
        let is_across = |before: &Number| !before.is_zero() && table.is_negative(before) != table.is_negative(wheels);
        if wheels.is_zero() {
            format!("the bell rings: the table passes through zero at x = {x}")
        } else if self.latest.as_ref().is_some_and(is_across) {
            format!("the bell rings: the table passes through zero between x = {} and {x}", table.x(index - 1))
        } else {
            format!("the bell rings at x = {x}")
        }
    }

    /// Each time that the wheels were set, the first included.
    fn settings(&self) -> Vec<Value> {
        let table = self.tabulation;
        let later = table.stretches.iter().skip(1).take_while(|stretch| stretch.first_row < self.rows.len());
        let all =
            std::iter::once((0, &table.starting_values)).chain(later.map(|own| (own.first_row, &own.starting_values)));
        all.map(|(row, values)| json!({"row": row + 1, "x": table.x(row), "starting_values": values})).collect()
    }

    fn fields(&self) -> Map<String, Value> {
        let table = self.tabulation;
        let printed: String = self.rows.iter().map(|(x, value)| format!("{x}\t{value}\n")).collect();
        let rows: Vec<Value> = self.rows.iter().map(|(x, value)| json!({"x": x, "value": value})).collect();
        let spoiled_from = table.spoiled().map(|spoiled| spoiled.first_row);
        let fields = [
            ("printed", json!(printed)),
            ("rows", json!(rows)),
            ("bells", json!(self.bells)),
            ("starting_values", json!(table.starting_values)),
            ("settings", json!(self.settings())),
            ("wheel_places", json!(table.places)),
            ("spoiled_from", json!(spoiled_from.map(|row| json!({"row": row + 1, "x": table.x(row)})))),
            ("notes", json!(table.notes())),
        ];
        fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
    }
}
