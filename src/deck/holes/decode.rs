//! From holes back to what they mean, for the table, `--verify` and captions. The engine has no use for it.

use std::collections::HashMap;
use std::ops::Range;

use super::code::{self, Hole};
use super::key;
use super::punch::{Station, stations};
use super::punched::Punched;
use crate::deck::parse::{Written, parse};
use crate::deck::{Action, Address, Card, Chain, Landing, Number, Operation, Origin, Pen, Request};

/// The figures in some files, unless one of them has two holes.
fn number(holes: &[Hole], files: Range<u8>, minus: bool) -> Option<Number> {
    let figure = |file| {
        let mut rows = holes.iter().filter(|hole| hole.file == file).map(|hole| hole.row);
        Some(rows.next().unwrap_or(0)).filter(|_| rows.next().is_none())
    };
    Some(Number::new(minus, files.rev().map(figure).collect::<Option<Vec<_>>>()?))
}

fn count<T: std::str::FromStr>(holes: &[Hole], files: Range<u8>) -> Option<T> {
    number(holes, files, false)?.to_string().parse().ok()
}

/// What the attendant makes of a card's back. Anything but a request, he copies onto the paper.
pub fn request_on(back: &str) -> Action {
    match parse(back) {
        Ok((Written::Ready(action @ (Action::Request(_) | Action::Plot(Pen::NewPaper | Pen::Colour(_)))), _)) => action,
        _ => Action::Request(Request::Annotation(back.into())),
    }
}

/// The holes that give an order, as against those that only qualify one.
fn orders(chain: Chain, holes: &[Hole]) -> impl Iterator<Item = Hole> {
    let qualifiers: &[Hole] = match chain {
        Chain::Operation => &[code::ON_RUN_UP],
        Chain::Variable => &[code::RETAIN, code::PRIMED, code::BY_COUNTER],
        Chain::Number => &[code::MINUS],
    };
    key::orders(chain).iter().map(|order| order.0).filter(|at| holes.contains(at) && !qualifiers.contains(at))
}

/// Why no written card has these holes, given that none does.
pub fn oddity(chain: Chain, holes: &[Hole], figures: usize) -> String {
    let in_file = |file: u8| holes.iter().filter(|hole| hole.file == file).count();
    let first_figure = if chain == Chain::Operation { code::count(chain).start } else { code::COLUMN.start };
    let doubled = (first_figure..code::files(chain, figures)).find(|&file| in_file(file) > 1);
    let blank = code::COLUMN.into_iter().find(|&file| chain != Chain::Operation && in_file(file) == 0);
    match (&orders(chain, holes).collect::<Vec<_>>()[..], doubled, blank) {
        _ if named(holes, code::next).is_err() => "names two chains to be read next".into(),
        ([], ..) => "gives no order".into(),
        ([_, _, ..], ..) => "gives more than one order".into(),
        (_, Some(file), _) => format!("has two figures in file {file}"),
        (_, _, Some(file)) => format!("leaves file {file} of its column blank"),
        ([code::FORWARD | code::BACK], ..) => {
            "does not jump to a single place in the deck, by its counts and rows 4 to 6 of file 0".into()
        }
        _ if chain == Chain::Number => "has minus nought".into(),
        _ => "steps further than two axes reach".into(),
    }
}

/// The written card that has these holes, if there is one. A jump is left with nowhere to land.
pub fn meaning_of(chain: Chain, holes: &[Hole], back: &str, figures: usize) -> Option<Action> {
    let has = |hole| holes.contains(&hole);
    let mut orders = orders(chain, holes);
    let order = orders.next().filter(|_| orders.next().is_none())?;
    let is_whole = code::COLUMN.into_iter().all(|file| holes.iter().any(|hole| hole.file == file));
    let column = || count(holes, code::COLUMN).filter(|_| is_whole);
    let address = || if has(code::BY_COUNTER) { Some(Address::Counter) } else { column().map(Address::Column) };
    let places =
        || count(holes, code::figures(chain, figures)).filter(|&places: &u8| usize::from(places) <= 2 * figures);
    Some(match (chain, order) {
        (Chain::Number, _) => {
            let value = number(holes, code::figures(chain, figures), has(code::MINUS))?;
            let is_minus_zero = value.is_zero() && has(code::MINUS);
            Action::Number { column: column().filter(|_| !is_minus_zero)?, value, places: None }
        }
        (Chain::Variable, code::LOAD) => {
            Action::Load { address: address()?, retain: has(code::RETAIN), primed: has(code::PRIMED) }
        }
        (Chain::Variable, code::STORE) => Action::Store { address: address()?, primed: has(code::PRIMED) },
        (Chain::Variable, code::SET_COUNTER) => Action::SetCounter(count(holes, code::COLUMN)?),
        (Chain::Variable, _) => Action::NextColumn,
        (_, code::ADD) => Action::Operation(Operation::Add),
        (_, code::SUBTRACT) => Action::Operation(Operation::Subtract),
        (_, code::MULTIPLY) => Action::Operation(Operation::Multiply),
        (_, code::DIVIDE) => Action::Operation(Operation::Divide),
        (_, code::STEP_UP) => Action::StepUp(places()?),
        (_, code::STEP_DOWN) => Action::StepDown(places()?),
        (_, code::FORWARD | code::BACK) => Action::Jump { on_run_up: has(code::ON_RUN_UP), to: Landing::OffTheChain },
        (_, code::PRINT) => Action::Print,
        (_, code::BELL) => Action::Bell,
        (_, code::HALT) => Action::Halt(back.trim().into()),
        (_, code::PLOT_X) => Action::Plot(Pen::X),
        (_, code::PLOT_Y) => Action::Plot(Pen::Y),
        (_, code::DRAW) => Action::Plot(Pen::Draw),
        (_, code::MOVE) => Action::Plot(Pen::Move),
        _ => request_on(back),
    })
}

/// The one chain that a card names, or none. It is an error for it to name two.
fn named(holes: &[Hole], place: fn(Chain) -> Hole) -> Result<Option<Chain>, ()> {
    let mut chains = Chain::ALL.into_iter().filter(|&chain| holes.contains(&place(chain)));
    Some(chains.next()).filter(|_| chains.next().is_none()).ok_or(())
}

/// Puts the cards in the order in which they would be read if no jump were made, and labels them so.
/// `written` has each card's line and back, under the label that it has at first.
pub fn in_order(punched: &mut Punched, written: &[(Origin, &str)]) -> Vec<(Card, usize)> {
    let mut ordered = Vec::new();
    let mut passed = [0; 3];
    let mut turn = punched.beginnings().next();
    let lengths = punched.chains.each_ref().map(Vec::len);
    // Where the holes lead to no card, the rest are taken chain by chain.
    while let Some(chain) =
        turn.into_iter().chain(Chain::ALL).find(|&chain| passed[chain as usize] < lengths[chain as usize])
    {
        let card = punched.chain(chain)[passed[chain as usize]];
        let holes = punched.holes(card);
        let (origin, back) = written[card.label as usize];
        let next = named(holes, code::next);
        let action = meaning_of(chain, holes, back, punched.figures).filter(|_| next.is_ok());
        punched.chains[chain as usize][passed[chain as usize]].label = ordered.len() as u32;
        ordered.push((Card { action: action.unwrap_or(Action::Irregular(chain)), origin }, card.label as usize));
        passed[chain as usize] += 1;
        turn = next.unwrap_or(None);
    }
    let (mut cards, labels): (Vec<Card>, Vec<usize>) = ordered.into_iter().unzip();
    aim_jumps(&mut cards, punched);
    cards.into_iter().zip(labels).collect()
}

fn aim_jumps(cards: &mut [Card], punched: &Punched) {
    let stations = stations(cards);
    let landings: HashMap<Station, u32> = stations.iter().copied().zip(0..).collect();
    for (card, here) in cards.iter_mut().zip(&stations) {
        let Action::Jump { on_run_up, .. } = card.action else { continue };
        let holes = punched.holes(punched.chain(Chain::Operation)[here.passed[0] as usize]);
        let landing = || {
            let mut there = Station { turn: named(holes, code::next_after_jump).ok()?, ..*here };
            for (chain, passed) in Chain::ALL.into_iter().zip(&mut there.passed) {
                let by: u32 = count(holes, code::count(chain))?;
                let wound = if holes.contains(&code::BACK) { passed.checked_sub(by) } else { Some(*passed + by) };
                match wound.filter(|&wound| wound as usize <= punched.chain(chain).len()) {
                    Some(wound) => *passed = wound,
                    None => return Some(Landing::OffTheChain),
                }
            }
            landings.get(&there).copied().map(Landing::Card)
        };
        card.action = landing().map_or(Action::Irregular(Chain::Operation), |to| Action::Jump { on_run_up, to });
    }
}
