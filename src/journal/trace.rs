//! Events as JSON, for other programs. docs/command-line.md gives the form, which is a promise.

use serde_json::{Value, json};

use crate::mechanism::Engine;
use crate::mechanism::event::Event;
use crate::plan::CarriageId;

pub fn record(engine: &Engine, event: &Event) -> Value {
    let plan = engine.plan();
    let deck = engine.deck();
    let axis = |carriage: &CarriageId| &plan.floor.stacks[plan.floor.carriages[*carriage].axis].name;
    let plot = |pen: &str, value: Option<String>| json!({"event": "plot", "pen": pen, "value": value});
    let fields = match event {
        Event::Card(card) => {
            let origin = deck.cards[*card].origin;
            let file = &deck.sources[origin.source as usize].name;
            let chain = deck.cards[*card].action.chain();
            json!({"event": "card", "card": card.0, "chain": chain, "file": file, "line": origin.line, "text": deck.text(*card)})
        }
        Event::CardDone(card) => json!({"event": "card-done", "card": card.0}),
        Event::Cycle(place) => json!({
            "event": "cycle",
            "cycle": engine.cycles(),
            "barrel": place.map(|place| &plan.barrels[place.barrel].name),
            "vertical": place.map(|place| &plan.vertical(place).label),
        }),
        Event::Warning { carriage, cage } => json!({"event": "warning", "axis": axis(carriage), "cage": cage}),
        Event::Carry { carriage, cage } => json!({"event": "carry", "axis": axis(carriage), "cage": cage}),
        Event::RanOut { carriage } => json!({"event": "carry-out", "axis": axis(carriage)}),
        Event::RunUp => json!({"event": "run-up"}),
        Event::Printed(text) => json!({"event": "print", "text": text}),
        Event::Tabulated(number) => json!({"event": "print", "text": format!("{number}\n")}),
        Event::Bell => json!({"event": "bell"}),
        Event::Aimed { across, number } => plot(if *across { "x" } else { "y" }, Some(number.to_string())),
        Event::Drawn { .. } => plot("draw", None),
        Event::PenMoved => plot("move", None),
        Event::NewPaper => plot("paper", None),
        Event::NewInk(colour) => plot("colour", Some(colour.to_string())),
    };
    let mut record = serde_json::Map::from_iter([("tick".into(), engine.ticks().into())]);
    record.extend(fields.as_object().into_iter().flatten().map(|(key, value)| (key.clone(), value.clone())));
    record.into()
}
