//! From what cards mean to their holes.

use std::ops::Range;

use super::code::{self, Hole};
use super::punched::Punched;
use crate::deck::{Action, Address, Card, Chain, Landing, Number, Operation, Pen};

/// A place in the deck: how many cards of each chain come before it, and whose turn it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Station {
    pub passed: [u32; 3],
    pub turn: Option<Chain>,
}

/// One for each card, and one for the end.
pub fn stations(cards: &[Card]) -> Vec<Station> {
    let mut stations = vec![Station::default(); cards.len() + 1];
    for (index, card) in cards.iter().enumerate() {
        stations[index + 1].passed = stations[index].passed;
        if let Some(chain) = card.action.chain() {
            stations[index + 1].passed[chain as usize] += 1;
        }
    }
    for (index, card) in cards.iter().enumerate().rev() {
        stations[index].turn = card.action.chain().or(stations[index + 1].turn);
    }
    stations
}

pub fn punch(cards: &[Card], figures: usize) -> Punched {
    let stations = stations(cards);
    let mut punched = Punched::new(figures);
    for (index, card) in cards.iter().enumerate() {
        let Some(chain) = card.action.chain() else { continue };
        let here = stations[index];
        let mut holes = holes_of(&card.action, figures);
        if here.passed == [0; 3] {
            holes.push(code::FIRST);
        }
        holes.extend(stations[index + 1].turn.map(code::next));
        if let Action::Jump { to, .. } = card.action {
            let (is_forward, there) = match to {
                Landing::Card(landing) => (landing as usize > index, stations[landing as usize]),
                // One card further than the operation chain reaches.
                Landing::OffTheChain => {
                    let [_, variables, numbers] = here.passed;
                    (true, Station { passed: [stations[cards.len()].passed[0] + 1, variables, numbers], turn: None })
                }
            };
            holes.push(if is_forward { code::FORWARD } else { code::BACK });
            holes.extend(there.turn.map(code::next_after_jump));
            for chain in Chain::ALL {
                let count = here.passed[chain as usize].abs_diff(there.passed[chain as usize]);
                holes.extend(field(code::count(chain), Number::of_count(count as usize).figures()));
            }
        }
        punched.lace(chain, index as u32, &holes);
    }
    punched
}

/// Figures, given units first, in the files that end a range. Noughts in front are left blank.
fn field(files: Range<u8>, figures: &[u8]) -> impl Iterator<Item = Hole> {
    files.rev().zip(figures).map(|(file, &figure)| code::at(file, figure))
}

/// The holes that do not depend on the card's place in the deck.
pub fn holes_of(action: &Action, figures: usize) -> Vec<Hole> {
    let marked = |marks: &[(bool, Hole)]| marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect::<Vec<_>>();
    let step = |hole, places: u8| {
        let places = Number::of_count(places.into());
        field(code::figures(Chain::Operation, figures), places.figures()).chain([hole]).collect()
    };
    let mut holes = match *action {
        Action::Comment | Action::Irregular(_) => Vec::new(),
        Action::Number { ref value, .. } => (field(code::figures(Chain::Number, figures), value.figures()))
            .chain(marked(&[(true, code::NUMBER), (value.is_negative(), code::MINUS)]))
            .collect(),
        Action::Load { address, retain, primed } => marked(&[
            (true, code::LOAD),
            (retain, code::RETAIN),
            (primed, code::PRIMED),
            (address == Address::Counter, code::BY_COUNTER),
        ]),
        Action::Store { address, primed } => {
            marked(&[(true, code::STORE), (primed, code::PRIMED), (address == Address::Counter, code::BY_COUNTER)])
        }
        Action::SetCounter(_) => vec![code::SET_COUNTER],
        Action::NextColumn => vec![code::NEXT_COLUMN],
        Action::Operation(Operation::Add) => vec![code::ADD],
        Action::Operation(Operation::Subtract) => vec![code::SUBTRACT],
        Action::Operation(Operation::Multiply) => vec![code::MULTIPLY],
        Action::Operation(Operation::Divide) => vec![code::DIVIDE],
        Action::StepUp(places) => step(code::STEP_UP, places),
        Action::StepDown(places) => step(code::STEP_DOWN, places),
        Action::Jump { on_run_up, .. } => marked(&[(on_run_up, code::ON_RUN_UP)]),
        Action::Print => vec![code::PRINT],
        Action::Bell => vec![code::BELL],
        Action::Halt(_) => vec![code::HALT],
        Action::Plot(Pen::X) => vec![code::PLOT_X],
        Action::Plot(Pen::Y) => vec![code::PLOT_Y],
        Action::Plot(Pen::Draw) => vec![code::DRAW],
        Action::Plot(Pen::Move) => vec![code::MOVE],
        Action::Plot(Pen::NewPaper | Pen::Colour(_)) | Action::Request(_) => vec![code::ATTENDANT],
    };
    // A selector bar must be drawn for a 0 too.
    if let Some(column) = action.column().map(|column| Number::of_count(column.into())) {
        holes.extend(field(code::COLUMN, &[0, 1, 2].map(|cage| column.figure(cage))));
    }
    holes
}
