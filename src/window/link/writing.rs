//! From a place to a link's text. What is as usual is left out.

use super::fields::{Fields, LONGEST_TEXT, PANELS, VERSION, too_large};
use super::place::{EngineView, Link, Place};
use crate::deck::Gathered;
use crate::exact::TableSpec;
use crate::input::{AssetKind, Problem, Source};
use crate::journal::job::Work;
use crate::view::camera::CameraPose;
use crate::view::filter::Rest;
use crate::window::documents::loading::Cue;
use crate::window::engine::playback::{REAL_PACE, SPEEDS};
use crate::window::presentation::Presentation;
use crate::window::viewing::focus::FocusPoint;
use crate::window::viewing::run_view::RunView;

fn is_built_in(source: &Source, kind: AssetKind) -> bool {
    kind.get(&source.name).is_some_and(|own| own.text == source.text)
}

impl Link {
    /// The fragment, with its `#`.
    pub fn write(&self) -> Result<String, Problem> {
        let mut fields = Fields::default();
        fields.put("v", [VERSION]);
        fields.put("embed", (self.presentation == Presentation::Embedded).then_some(""));
        fields.put("kiosk", (self.presentation == Presentation::Kiosk).then_some(""));
        match &self.place {
            Place::Start => {}
            Place::Home => fields.put("home", [""]),
            Place::Theatre(sum) => fields.put("theatre", [sum.as_deref().unwrap_or_default()]),
            Place::Scene(source, cue) => {
                match [("lesson", AssetKind::Lessons), ("film", AssetKind::Scenes)]
                    .into_iter()
                    .find(|kind| is_built_in(source, kind.1))
                {
                    Some((field, _)) => fields.put(field, [&source.name]),
                    None => fields.pack("scene", &source.text)?,
                }
                match *cue {
                    Cue::Start => {}
                    Cue::Step(step) => fields.put_unless("step", step + 1, 1),
                    Cue::Seconds(seconds) => fields.put("at", [format!("{seconds:.2}")]),
                }
            }
            Place::Engine(view) => {
                work(&mut fields, &view.job.work)?;
                machine(&mut fields, view)?;
                sight(&mut fields, &view.view);
            }
        }
        fields.write()
    }
}

fn work(fields: &mut Fields, work: &Work) -> Result<(), Problem> {
    match work {
        Work::Deck(source, options) => {
            let cards = Gathered::from(source.clone(), options)?.flattened(0, LONGEST_TEXT).ok_or_else(too_large)?;
            if cards == source.text && is_built_in(source, AssetKind::Decks) {
                fields.put("deck", [&source.name]);
            } else {
                fields.put("name", [source.short_name()]);
                fields.pack(if source.is_table { "table" } else { "cards" }, &cards)?;
            }
            fields.put("set", &options.set);
            fields.put_unless("comments", u8::from(options.comment_cards), 1);
        }
        Work::Polynomial(table) => {
            let usual = TableSpec::default();
            fields
                .put("tabulate", (table.differences.is_none() && table.values.is_none()).then_some(&table.polynomial));
            fields.put("differences", &table.differences);
            fields.put("values", &table.values);
            fields.put_unless("from", &table.from, &usual.from);
            fields.put_unless("by", &table.step, &usual.step);
            fields.put_unless("count", table.count, usual.count);
            fields.put("places", table.places);
            fields.put("degrees", table.degrees.then_some(""));
        }
    }
    Ok(())
}

fn machine(fields: &mut Fields, view: &EngineView) -> Result<(), Problem> {
    let machine = &view.job.machine;
    match &view.plan {
        Some(text) => fields.pack("plan", text)?,
        None => fields.put_unless("machine", machine.plan.to_string_lossy(), "analytical".into()),
    }
    fields.put("figures", machine.figures);
    fields.put("columns", machine.columns);
    fields.put("carriage", machine.carriage.map(|kind| kind.name()));
    fields.put("fault", &machine.faults);
    fields.put_unless("play", machine.play, 0.0);
    fields.put_unless("seed", machine.seed, 0);
    fields.put("hole", &view.job.by_hand.holes);
    fields.put("turn", &view.job.by_hand.turns);
    Ok(())
}

fn sight(fields: &mut Fields, view: &RunView) {
    fields.put_unless("tick", if view.tick == u64::MAX { "end".into() } else { view.tick.to_string() }, "0".into());
    match view.eye {
        Some(CameraPose { target: [x, y, z], bearing, tilt, distance }) => {
            fields.put("eye", [format!("{x},{y},{z},{bearing},{tilt},{distance}")])
        }
        None => fields.put_unless("view", view.viewpoint.as_str(), "engine"),
    }
    fields.put("solid", &view.solid);
    fields.put_unless("action", u8::from(view.follows_the_action), 0);
    if let Some(FocusPoint { at, part }) = &view.focus {
        fields.put("focus", [format!("{},{},{},{part}", at.x, at.y, at.z)]);
    }
    if let Some(part) = &view.part {
        fields.put("part", [&part.part]);
        fields.put_unless("nth", part.nth, 0);
        fields.put_unless("cage", part.cage, 0);
        fields.put("piece", part.piece);
    }
    let filter = &view.filter;
    fields.put("isolate", &filter.isolate);
    for (name, is_on) in
        [("ghost", filter.rest == Rest::Ghost), ("linkage", filter.linkage), ("visitor", filter.visitor)]
    {
        fields.put(name, is_on.then_some(""));
    }
    fields.put("cut", filter.cut.map(|(first, last)| format!("{first},{last}")));
    fields.put_unless("explode", filter.explode, 0.0);
    fields.put("origins", filter.origins.map(|view| view.name()));
    fields.put_unless("tint", u8::from(filter.tint), 1);
    fields.put_unless("follow", u8::from(view.follows_the_number), 1);
    fields.put("paper", view.paper.map(|kind| kind.name()));
    let speed = |speed: usize| if SPEEDS[speed].is_infinite() { "full".into() } else { SPEEDS[speed].to_string() };
    fields.put_unless("speed", speed(view.speed), speed(REAL_PACE));
    fields.put("panel", PANELS.iter().filter(|panel| Some(panel.1) == view.panel).map(|panel| panel.0));
}
