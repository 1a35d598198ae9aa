//! From a link's text to its place. It can name only what is built in, and never a file.

use std::str::FromStr;

use super::fields::{Fields, PANELS, damaged};
use super::place::{EngineView, Link, Place};
use crate::deck::DeckOptions;
use crate::exact::TableSpec;
use crate::input::{AssetKind, Problem, Source, nearest, printable};
use crate::journal::by_hand::ByHand;
use crate::journal::job::{Job, Work};
use crate::plan::{CarriageKind, MachineOptions};
use crate::view::camera::CameraPose;
use crate::view::filter::{OriginView, Rest, ViewFilter};
use crate::view::stage::selected::PartAddress;
use crate::window::documents::loading::Cue;
use crate::window::engine::playback::SPEEDS;
use crate::window::presentation::Presentation;
use crate::window::viewing::focus::FocusPoint;
use crate::window::viewing::paper_beside::PaperKind;
use crate::window::viewing::run_view::RunView;

/// No number in a link is further from 0 than this.
const FURTHEST: f64 = 1e5;

impl FromStr for Link {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let fields = Fields::read(text)?;
        let presentation = match (fields.switch("kiosk")?, fields.switch("embed")?) {
            (Some(true), _) => Presentation::Kiosk,
            (_, Some(true)) => Presentation::Embedded,
            _ => Presentation::Whole,
        };
        Ok(Self { presentation, place: place(&fields)? })
    }
}

fn built_in(fields: &Fields, field: &str, kind: AssetKind) -> Result<Option<Source>, Problem> {
    let find = |name: &str| {
        kind.get(name).ok_or_else(|| {
            Problem::new(format!("the link asks for a {} `{}`, and there is none", kind.noun(), printable(name, 40)))
                .hint(nearest(name, kind.names()))
        })
    };
    fields.get(field).map(find).transpose()
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.abs() <= FURTHEST)
}

fn list<T, const N: usize>(text: &str, read: impl Fn(&str) -> Option<T>) -> Option<[T; N]> {
    text.split(',').map(read).collect::<Option<Vec<T>>>()?.try_into().ok()
}

fn place(fields: &Fields) -> Result<Place, Problem> {
    let own = fields.unpacked("scene")?.map(|text| Source::linked("the linked scene", &text));
    let scene =
        own.or(built_in(fields, "lesson", AssetKind::Lessons)?).or(built_in(fields, "film", AssetKind::Scenes)?);
    let step = fields.one("step", |text| text.parse::<usize>().ok()?.checked_sub(1))?.map(Cue::Step);
    let seconds = fields.one("at", |text| number(text).filter(|seconds| *seconds >= 0.0))?.map(Cue::Seconds);
    Ok(match (scene, fields.get("theatre")) {
        (Some(scene), _) => Place::Scene(scene, step.or(seconds).unwrap_or_default()),
        (_, Some(sum)) => Place::Theatre(Some(printable(sum, 60)).filter(|sum| !sum.is_empty())),
        _ if fields.get("home").is_some() => Place::Home,
        _ if fields.has_only(&["v", "embed", "kiosk"]) => Place::Start,
        _ => {
            Place::Engine(EngineView { job: job(fields)?, plan: fields.unpacked("plan")?, view: view(fields)? }.into())
        }
    })
}

fn work(fields: &Fields, machine: Option<&Source>) -> Result<Work, Problem> {
    let text = |name| fields.get(name).map(String::from);
    let usual = TableSpec::default();
    let is_tabulating = ["tabulate", "differences", "values"].into_iter().any(|name| fields.get(name).is_some());
    let name = text("name").map_or("the linked deck".into(), |name| printable(&name, 80));
    let own = |field: &str| {
        let source = |text: String| Source { is_table: field == "table", ..Source::linked(&name, &text) };
        fields.unpacked(field).map(|text| text.map(source))
    };
    let deck = own("table")?.or(own("cards")?).or(built_in(fields, "deck", AssetKind::Decks)?);
    if is_tabulating || (deck.is_none() && machine.is_some_and(|plan| plan.name.starts_with("difference"))) {
        return Ok(Work::Polynomial(TableSpec {
            polynomial: text("tabulate").unwrap_or(usual.polynomial),
            differences: text("differences"),
            values: text("values"),
            from: text("from").unwrap_or(usual.from),
            step: text("by").unwrap_or(usual.step),
            count: fields.parsed("count")?.unwrap_or(usual.count),
            places: fields.parsed("places")?,
            degrees: fields.switch("degrees")?.unwrap_or(false),
        }));
    }
    let set = fields
        .all("set")
        .map(str::parse)
        .collect::<Result<_, Problem>>()
        .map_err(|problem| damaged(problem.cause()))?;
    let options =
        DeckOptions { set, comment_cards: fields.switch("comments")?.unwrap_or(true), ..DeckOptions::default() };
    Ok(Work::Deck(deck.or(AssetKind::Decks.get("note-g")).expect("it is built in"), options))
}

fn job(fields: &Fields) -> Result<Job, Problem> {
    let named = built_in(fields, "machine", AssetKind::Plans)?;
    let work = work(fields, named.as_ref())?;
    let usual = if matches!(work, Work::Polynomial(_)) { "difference-2" } else { "analytical" };
    let carriage = |text: &str| {
        [CarriageKind::Anticipating, CarriageKind::Sequential].into_iter().find(|kind| kind.name() == text)
    };
    let mut machine = MachineOptions {
        plan: usual.into(),
        held_plan: None,
        figures: fields.parsed("figures")?,
        columns: fields.parsed("columns")?,
        carriage: fields.one("carriage", carriage)?,
        faults: fields.each("fault", |text| text.parse().ok())?,
        play: fields.one("play", number)?.unwrap_or(0.0),
        seed: fields.parsed("seed")?.unwrap_or(0),
    };
    let own = fields.unpacked("plan")?.map(|text| Source::linked("the linked plan", &text));
    if let Some(plan) = own.or(named) {
        machine.hold_plan(plan);
    }
    let holes = fields.each("hole", |text| text.parse().ok())?;
    let turns = fields.each("turn", |text| text.parse().ok())?;
    Ok(Job { machine, work, by_hand: ByHand { holes, turns } })
}

fn focus_point(text: &str) -> Option<FocusPoint> {
    let [x, y, z, part] = text.splitn(4, ',').collect::<Vec<_>>().try_into().ok()?;
    Some(FocusPoint { at: glam::dvec3(number(x)?, number(y)?, number(z)?), part: printable(part, 120) })
}

fn view(fields: &Fields) -> Result<RunView, Problem> {
    let usual = RunView::default();
    let whole = |text: &str| text.parse::<usize>().ok();
    let eye = |text: &str| {
        list(text, number).map(|[x, y, z, bearing, tilt, distance]| CameraPose {
            target: [x, y, z],
            bearing,
            tilt,
            distance,
        })
    };
    let nth = fields.parsed("nth")?.unwrap_or(0);
    let cage = fields.parsed("cage")?.unwrap_or(0);
    let piece = fields.parsed("piece")?;
    let filter = ViewFilter {
        isolate: fields.all("isolate").map(String::from).collect(),
        rest: if fields.switch("ghost")? == Some(true) { Rest::Ghost } else { Rest::Hidden },
        linkage: fields.switch("linkage")?.unwrap_or(false),
        visitor: fields.switch("visitor")?.unwrap_or(false),
        cut: fields.one("cut", |text| {
            list(text, whole).filter(|[first, last]| first <= last && *last <= 1000).map(Into::into)
        })?,
        explode: fields.one("explode", |text| number(text).filter(|part| (0.0..=1.0).contains(part)))?.unwrap_or(0.0),
        origins: fields.one("origins", |text| OriginView::ALL.into_iter().find(|view| view.name() == text))?,
        tint: fields.switch("tint")?.unwrap_or(true),
        ..ViewFilter::default()
    };
    let speed = |text: &str| {
        SPEEDS.iter().position(|speed| if text == "full" { speed.is_infinite() } else { Some(*speed) == number(text) })
    };
    Ok(RunView {
        tick: fields.one("tick", |text| if text == "end" { Some(u64::MAX) } else { text.parse().ok() })?.unwrap_or(0),
        eye: fields.one("eye", eye)?,
        viewpoint: fields.get("view").map_or(usual.viewpoint, Into::into),
        follows_the_action: fields.switch("action")?.unwrap_or(false),
        focus: fields.one("focus", focus_point)?,
        solid: fields.all("solid").map(String::from).collect(),
        part: fields.get("part").map(|noun| PartAddress { part: noun.into(), nth, cage, piece }),
        filter,
        follows_the_number: fields.switch("follow")?.unwrap_or(true),
        paper: fields.one("paper", |text| PaperKind::ALL.into_iter().find(|kind| kind.name() == text))?,
        speed: fields.one("speed", speed)?.unwrap_or(usual.speed),
        panel: fields.one("panel", |text| PANELS.iter().find(|panel| panel.0 == text).map(|panel| panel.1))?,
    })
}
