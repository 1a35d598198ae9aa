//! What the engine tells the world.

use std::fmt;

use crate::deck::{CardId, Number};
use crate::plan::{CarriageId, StackId, VerticalId};

/// Something that happened in one tick.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Card(CardId),
    CardDone(CardId),
    Printed(String),
    /// A Difference Engine has printed its table.
    Tabulated(Number),
    Bell,
    /// One of the plotter's stops has been set: that for across the paper, or that for up it.
    Aimed {
        across: bool,
        number: Number,
    },
    /// The pen has drawn a line, on paper that runs from −1 to 1 each way.
    Drawn {
        from: [f64; 2],
        to: [f64; 2],
    },
    PenMoved,
    NewPaper,
    NewInk(Box<str>),
    /// The rest are recorded only in detail.
    Cycle(Option<VerticalId>),
    Warning {
        carriage: CarriageId,
        cage: usize,
    },
    /// The wheel of this cage was advanced.
    Carry {
        carriage: CarriageId,
        cage: usize,
    },
    /// A carry left the top of a carriage.
    RanOut {
        carriage: CarriageId,
    },
    /// The lever that jump cards feel was thrown.
    RunUp,
}

/// Why a run is over.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The last card was read.
    Finished,
    /// A halt card was read, with this text.
    Halted(String),
    /// Parts bind. The text names them and the tick.
    Jammed(String),
    /// A jump led beyond the ends of the chains, or a card beyond the store or the top of a column; or a table's
    /// result has no value, or does not fit.
    RanOff(String),
    /// The engine can never again read a card or turn a wheel. The text says why.
    Stalled(String),
}

impl Outcome {
    /// Whether the run ended as its deck meant it to.
    pub fn is_done(&self) -> bool {
        matches!(self, Self::Finished | Self::Halted(_))
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finished => write!(out, "finished"),
            Self::Halted(text) if text.is_empty() => write!(out, "halted"),
            Self::Halted(text) => write!(out, "halted: {text}"),
            Self::Jammed(text) | Self::RanOff(text) | Self::Stalled(text) => write!(out, "{text}"),
        }
    }
}

/// One gear of a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GearAt {
    pub stack: StackId,
    pub cage: usize,
}
