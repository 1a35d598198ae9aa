//! The cards, as the attendant hands them to the engine.

use super::{Number, Picture};
use crate::index::index_type;

index_type!(
    /// A card, by its place in its deck. Comments count.
    CardId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operation {
    pub fn sign(self) -> char {
        match self {
            Self::Add => '+',
            Self::Subtract => '−',
            Self::Multiply => '×',
            Self::Divide => '÷',
        }
    }
}

/// How a variable card names its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    Column(u16),
    /// Whichever column the column counter shows.
    Counter,
}

/// The three chains of cards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Chain {
    Operation,
    Variable,
    Number,
}

impl Chain {
    pub const ALL: [Self; 3] = [Self::Operation, Self::Variable, Self::Number];

    pub fn name(self) -> &'static str {
        match self {
            Self::Operation => "operation",
            Self::Variable => "variable",
            Self::Number => "number",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pen {
    X,
    Y,
    Draw,
    Move,
    NewPaper,
    Colour(Box<str>),
}

/// What the attendant does when the engine comes to one of his cards.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Picture(Picture),
    Annotation(Box<str>),
    NewLine,
    InRows(bool),
    Timing,
    Trace(bool),
}

/// Where a jump leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Landing {
    /// The index of a card in the deck, or the deck's length to end the run.
    Card(u32),
    OffTheChain,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Comment,
    /// `places` is how far the attendant moved the point, if the card had one.
    Number {
        column: u16,
        value: Number,
        places: Option<u8>,
    },
    Operation(Operation),
    Load {
        address: Address,
        retain: bool,
        primed: bool,
    },
    Store {
        address: Address,
        primed: bool,
    },
    StepUp(u8),
    StepDown(u8),
    Jump {
        on_run_up: bool,
        to: Landing,
    },
    SetCounter(u16),
    NextColumn,
    Print,
    Bell,
    Halt(Box<str>),
    Plot(Pen),
    Request(Request),
    /// A card of this chain that was punched by hand, with holes that no written card has.
    Irregular(Chain),
}

impl Action {
    /// The card as it is written, if it stands at that place in its deck.
    pub fn written(&self, CardId(index): CardId) -> String {
        let variable = |letter: char, address: &Address, primed: bool| {
            let prime = if primed { "'" } else { "" };
            match address {
                Address::Column(column) => format!("{letter}{column}{prime}"),
                Address::Counter => format!("{letter}K{prime}"),
            }
        };
        match self {
            Self::Comment => ".".into(),
            Self::Number { column, value, .. } => format!("N{column} {value}"),
            Self::Operation(operation) => operation.sign().into(),
            Self::Load { address, retain, primed } => variable(if *retain { 'L' } else { 'Z' }, address, *primed),
            Self::Store { address, primed } => variable('S', address, *primed),
            Self::StepUp(places) => format!("<{places}"),
            Self::StepDown(places) => format!(">{places}"),
            Self::Jump { on_run_up, to } => {
                let condition = if *on_run_up { '?' } else { '+' };
                match *to {
                    Landing::Card(to) if to as usize > index => format!("CF{condition}{}", to as usize - index - 1),
                    Landing::Card(to) => format!("CB{condition}{}", index + 1 - to as usize),
                    Landing::OffTheChain => format!("CB{condition}{}", index + 2),
                }
            }
            Self::SetCounter(column) => format!("K{column}"),
            Self::NextColumn => "K+".into(),
            Self::Print => "P".into(),
            Self::Bell => "B".into(),
            Self::Halt(text) => format!("H {text}").trim_end().into(),
            Self::Plot(Pen::X) => "DX".into(),
            Self::Plot(Pen::Y) => "DY".into(),
            Self::Plot(Pen::Draw) => "D+".into(),
            Self::Plot(Pen::Move) => "D-".into(),
            Self::Plot(Pen::NewPaper) => "DP".into(),
            Self::Plot(Pen::Colour(colour)) => format!("DC {colour}"),
            Self::Request(Request::Picture(picture)) => format!("A write numbers as {}", picture.0),
            Self::Request(Request::Annotation(text)) => format!("A write annotation {text}"),
            Self::Request(Request::NewLine) => "A write new line".into(),
            Self::Request(Request::InRows(true)) => "A write in rows".into(),
            Self::Request(Request::InRows(false)) => "A write in columns".into(),
            Self::Request(Request::Timing) => "A write timing".into(),
            Self::Request(Request::Trace(on)) => format!("T{}", u8::from(*on)),
            Self::Irregular(chain) => format!("an irregular {} card", chain.name()),
        }
    }

    /// What is written on the back of its card, for the attendant.
    pub fn back(&self) -> String {
        match self {
            Self::Halt(text) => text.to_string(),
            Self::Request(_) | Self::Plot(Pen::NewPaper | Pen::Colour(_)) => self.written(CardId(0)),
            _ => String::new(),
        }
    }

    /// The chain that the card is laced into. A comment counts in a jump, but has no pasteboard.
    pub fn chain(&self) -> Option<Chain> {
        match self {
            Self::Comment => None,
            Self::Irregular(chain) => Some(*chain),
            Self::Number { .. } => Some(Chain::Number),
            Self::Load { .. } | Self::Store { .. } | Self::SetCounter(_) | Self::NextColumn => Some(Chain::Variable),
            _ => Some(Chain::Operation),
        }
    }

    /// The column that is punched on the card.
    pub fn column(&self) -> Option<u16> {
        match *self {
            Self::Number { column, .. }
            | Self::SetCounter(column)
            | Self::Load { address: Address::Column(column), .. }
            | Self::Store { address: Address::Column(column), .. } => Some(column),
            _ => None,
        }
    }
}

/// Where a card is written: which of the deck's sources, which line, and at which byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    pub source: u32,
    pub line: u32,
    pub offset: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Card {
    pub action: Action,
    pub origin: Origin,
}
