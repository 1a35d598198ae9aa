//! Words with numbers from the simulation in them.

use crate::input::{Problem, nearest};
use crate::journal::seeking::timeline::Timeline;
use crate::journal::{duration, in_thousands};
use crate::mechanism::Inspect;

const READINGS: [&str; 7] = ["ticks", "cycles", "operations", "time", "total time", "card", "printed"];
const PLACES: usize = 12;

/// Where a stretch of engine time began.
#[derive(Clone, Copy, Debug, Default)]
pub struct ShotStart {
    pub tick: u64,
    cycles: u64,
    operations: usize,
}

impl ShotStart {
    pub fn of(timeline: &Timeline) -> Self {
        Self { tick: timeline.tick(), cycles: timeline.engine().cycles(), operations: timeline.rows().count() }
    }
}

/// A column, an axis, `V24 fraction`, `V24 to 4 places`, or one of `READINGS`, which count from `start`.
/// A comma after the name asks for commas between the thousands.
pub fn reading(name: &str, timeline: &Timeline, start: ShotStart) -> Result<String, Problem> {
    if let Some(name) = name.strip_suffix(',') {
        return reading(name.trim_end_matches(','), timeline, start).map(|text| in_thousands(&text));
    }
    let engine = timeline.engine();
    let plan = timeline.plan();
    let ticks = timeline.tick().saturating_sub(start.tick);
    let text = match name {
        "ticks" => ticks.to_string(),
        "cycles" => engine.cycles().saturating_sub(start.cycles).to_string(),
        "operations" => timeline.rows().count().saturating_sub(start.operations).to_string(),
        "time" => duration(plan.seconds(ticks)),
        "total time" => duration(engine.seconds()),
        "card" => {
            return Ok(engine
                .card()
                .or(engine.next_card())
                .map(|card| engine.deck().text(card))
                .and_then(|text| text.split(" .").next())
                .unwrap_or_default()
                .into());
        }
        "printed" => timeline.log().paper(8).lines().next_back().unwrap_or_default().into(),
        _ => {
            let (name, places) = with_places(name)?;
            let (name, point) = with_point(name)?;
            let axis = name.strip_suffix(" fraction").unwrap_or(name);
            let Some(stack) = plan.floor.find(axis).filter(|&stack| plan.floor.stacks[stack].has_figures()) else {
                let axes =
                    plan.floor.stacks.iter().filter(|stack| stack.has_figures()).map(|stack| stack.name.as_str());
                let nearest = nearest(axis, axes.chain(READINGS));
                let advice = format!("{nearest}; it may be a column, an axis, or {}", READINGS.join(", "));
                return Err(Problem::new(format!("there is no reading `{name}`")).hint(advice));
            };
            let mut value = timeline.value(stack);
            value.places = point.unwrap_or(value.places);
            let decimal = || value.short(places).replace(".…", "…");
            value.fraction.as_ref().filter(|_| axis != name).map_or_else(decimal, ToString::to_string)
        }
    };
    Ok(text.replace('-', "−"))
}

/// Splits `V24 to 4 places` into its name and its number.
fn with_places(name: &str) -> Result<(&str, usize), Problem> {
    let cut = name.strip_suffix(" places").or(name.strip_suffix(" place"));
    let Some((name, places)) = cut.and_then(|cut| cut.rsplit_once(" to ")) else { return Ok((name, PLACES)) };
    let problem = || Problem::new(format!("`{places}` is not a number of places")).hint("write `V1 to 4 places`");
    Ok((name, places.trim().parse::<u16>().map_err(|_| problem())?.into()))
}

/// Splits `tail with 30 decimals` into its name and its number. An axis of the mill has no point of its own.
fn with_point(name: &str) -> Result<(&str, Option<usize>), Problem> {
    let cut = name.strip_suffix(" decimals").or(name.strip_suffix(" decimal"));
    let Some((name, count)) = cut.and_then(|cut| cut.rsplit_once(" with ")) else { return Ok((name, None)) };
    let problem =
        || Problem::new(format!("`{count}` is not a number of decimals")).hint("write `tail with 30 decimals`");
    Ok((name, Some(count.trim().parse::<u8>().map_err(|_| problem())?.into())))
}

/// A read-out's reading, and what it is shown as: `tail as sum`.
pub fn readout(text: &str) -> (&str, &str) {
    let plain = text.trim_end_matches(',');
    let bare = with_places(plain).and_then(|(name, _)| with_point(name));
    text.split_once(" as ").unwrap_or((text, bare.map_or(plain, |(name, _)| name)))
}

/// Replaces each `{name}` by what `read` gives. `{{` and `}}` stand for braces.
pub fn fill(text: &str, mut read: impl FnMut(&str) -> Result<String, Problem>) -> Result<String, Problem> {
    let mut filled = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('{') {
        filled += &before.replace("}}", "}");
        rest = match (after.strip_prefix('{'), after.split_once('}')) {
            (Some(after), _) => {
                filled.push('{');
                after
            }
            (None, Some((name, after))) => {
                filled += &read(name.trim())?;
                after
            }
            (None, None) => return Err(Problem::new("a `{` is never closed").hint("write `{{` for a brace")),
        };
    }
    Ok(filled + &rest.replace("}}", "}"))
}
