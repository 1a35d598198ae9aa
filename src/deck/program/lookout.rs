//! What the attendant watches for while a table runs. He only reads the wheels, and stops the crank.

use std::collections::BTreeSet;

use crate::deck::{Address, Number};
use crate::input::Problem;

/// What he can see of the engine when a card is done.
pub(crate) trait MillInSight {
    fn first_operand(&self) -> Number;
    /// The main egress axis, and the primed one.
    fn results(&self) -> [Number; 2];
    fn has_run_up(&self) -> bool;
    fn counter(&self) -> u16;
    fn column(&self, column: u16) -> Option<Number>;
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lookout {
    Sum,
    Product,
    Quotient,
    /// Before it is loaded.
    Divisor(Address),
    /// Before it is used.
    Counter,
    /// A halt among the library's cards, with its reason.
    Refusal(String),
}

/// What a table's columns can hold, and which of them are not its own to count through.
#[derive(Clone, Debug, Default)]
pub(super) struct TableRoom {
    pub figures: usize,
    pub places: usize,
    pub borrowed: BTreeSet<u16>,
}

impl Lookout {
    /// `what` is the part of a formula that is being worked out.
    pub fn objection(&self, mill: &impl MillInSight, what: &str, room: &TableRoom) -> Option<Problem> {
        match self {
            Self::Sum => {
                // The lever is also thrown when a sum only falls below 0.
                let has_only_fallen = || !mill.first_operand().is_negative() && mill.results()[0].is_negative();
                (mill.has_run_up() && !has_only_fallen()).then(|| room.lack(what))
            }
            Self::Product => (!mill.results()[1].is_zero()).then(|| room.lack(what)),
            Self::Quotient => mill.has_run_up().then(|| room.lack(what)),
            Self::Divisor(address) => {
                let column = if let Address::Column(column) = *address { column } else { mill.counter() };
                let cause = format!("{what} divides by 0");
                let hint = "test the divisor first with `if`, or keep more `places` if it is only very small";
                mill.column(column)?.is_zero().then(|| Problem::new(cause).hint(hint))
            }
            Self::Counter => {
                let column = Some(mill.counter()).filter(|column| room.borrowed.contains(column))?;
                Some(
                    Problem::new(format!("the next column is V{column}, which is in use for a name or for working"))
                        .hint("end the cycle sooner, or mention the last column that it needs, as in `clear V99`"),
                )
            }
            Self::Refusal(why) if why.contains("too great") => Some(room.lack(what)),
            Self::Refusal(why) => {
                let why = why.split_once(": ").map_or(why.as_str(), |parts| parts.1);
                Some(
                    Problem::new(format!("{what} has no value, since {why}")).hint("test the argument first with `if`"),
                )
            }
        }
    }
}

impl TableRoom {
    fn lack(&self, what: &str) -> Problem {
        let Self { figures, places, .. } = *self;
        let taller = if figures < 50 { ", or a taller machine" } else { "" };
        let (room, fewer) = match places {
            0 => (format!("{figures} figures"), ""),
            _ => (format!("{} figures before the point", figures - places), "fewer `places`, or "),
        };
        Problem::new(format!("{what} will not fit, since a column has {room}"))
            .hint(format!("use {fewer}smaller numbers{taller}"))
    }
}
