//! What each place on a card does, in words.

use super::code::{self, Hole};
use crate::deck::Chain;

const OPERATION: [(Hole, &str); 17] = [
    (code::ADD, "sets the mill to add"),
    (code::SUBTRACT, "sets the mill to subtract"),
    (code::MULTIPLY, "sets the mill to multiply"),
    (code::DIVIDE, "sets the mill to divide"),
    (code::STEP_UP, "steps the ingress axes up"),
    (code::STEP_DOWN, "steps the egress axes down"),
    (code::FORWARD, "jumps forward"),
    (code::BACK, "jumps back"),
    (code::ON_RUN_UP, "lets the jump be made only after a run-up"),
    (code::PRINT, "prints"),
    (code::BELL, "rings the bell"),
    (code::HALT, "stops the engine"),
    (code::PLOT_X, "aims the plotter across"),
    (code::PLOT_Y, "aims the plotter up"),
    (code::DRAW, "moves the pen, drawing"),
    (code::MOVE, "moves the pen, lifted"),
    (code::ATTENDANT, "calls the attendant to read the card's back"),
];

const VARIABLE: [(Hole, &str); 7] = [
    (code::LOAD, "loads a column into the mill"),
    (code::STORE, "stores the mill's result in a column"),
    (code::SET_COUNTER, "sets the column counter"),
    (code::NEXT_COLUMN, "moves the column counter on"),
    (code::RETAIN, "lets the column keep its number"),
    (code::PRIMED, "uses the primed axis"),
    (code::BY_COUNTER, "lets the column counter choose the column"),
];

const NUMBER: [(Hole, &str); 2] =
    [(code::NUMBER, "sets a column to the card's number"), (code::MINUS, "makes the number negative")];

/// The places of a chain's cards that give an order, as against a figure or the next chain.
pub fn orders(chain: Chain) -> &'static [(Hole, &'static str)] {
    match chain {
        Chain::Operation => &OPERATION,
        Chain::Variable => &VARIABLE,
        Chain::Number => &NUMBER,
    }
}

/// What a hole here does, if its needle is joined to anything.
pub fn does(chain: Chain, figures: usize, hole: Hole) -> Option<String> {
    let chain_at = |place: fn(Chain) -> Hole| Chain::ALL.into_iter().find(|&chain| place(chain) == hole);
    let figure = |files: std::ops::Range<u8>, of: &str| {
        files
            .contains(&hole.file)
            .then(|| format!("is {} in the {} of {of}", hole.row, power(files.end - 1 - hole.file)))
    };
    if let Some(next) = chain_at(code::next) {
        return Some(format!("has the {} chain read next", next.name()));
    }
    if hole == code::FIRST {
        return Some("begins the run, if this is the first card of its chain".into());
    }
    let order = orders(chain).iter().find(|order| order.0 == hole).map(|order| order.1.to_owned());
    order.or_else(|| match chain {
        Chain::Operation => (chain_at(code::next_after_jump))
            .map(|next| format!("has the {} chain read next, if the jump is made", next.name()))
            .or_else(|| figure(code::figures(chain, figures), "the places to step, or number cards to jump"))
            .or_else(|| {
                Chain::ALL.into_iter().find_map(|c| figure(code::count(c), &format!("the {} cards to jump", c.name())))
            }),
        Chain::Variable => figure(code::COLUMN, "the column"),
        Chain::Number => {
            figure(code::COLUMN, "the column").or_else(|| figure(code::figures(chain, figures), "the number"))
        }
    })
}

fn power(cage: u8) -> String {
    ["units", "tens", "hundreds", "thousands"].get(usize::from(cage)).map_or(format!("10^{cage}s"), |&name| name.into())
}
