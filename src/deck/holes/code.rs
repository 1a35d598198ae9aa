//! Where a card is punched. The code is our own: Babbage left no complete one.
//!
//! Files count from 0 at the left, and rows from 0 at the top. A figure is a hole in its own row.

use std::ops::Range;

use crate::deck::Chain;

pub const ROWS: u8 = 10;

/// A place on a card.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hole {
    pub file: u8,
    pub row: u8,
}

pub const fn at(file: u8, row: u8) -> Hole {
    Hole { file, row }
}

impl Hole {
    /// Its number among all the places of a card, file by file.
    #[inline]
    pub fn place(self) -> usize {
        usize::from(self.file) * usize::from(ROWS) + usize::from(self.row)
    }

    pub fn in_place(place: usize) -> Self {
        at((place / usize::from(ROWS)) as u8, (place % usize::from(ROWS)) as u8)
    }
}

/// On any card: this chain is read next.
pub const fn next(chain: Chain) -> Hole {
    at(0, chain as u8)
}

/// On a jump card: this chain is read next, if the jump is made.
pub const fn next_after_jump(chain: Chain) -> Hole {
    at(0, 4 + chain as u8)
}

/// On the first card of a chain: the run begins here.
pub const FIRST: Hole = at(0, 9);

// Operation cards.
pub const ADD: Hole = at(1, 0);
pub const SUBTRACT: Hole = at(1, 1);
pub const MULTIPLY: Hole = at(1, 2);
pub const DIVIDE: Hole = at(1, 3);
pub const STEP_UP: Hole = at(1, 4);
pub const STEP_DOWN: Hole = at(1, 5);
pub const FORWARD: Hole = at(1, 6);
pub const BACK: Hole = at(1, 7);
pub const ON_RUN_UP: Hole = at(1, 9);
pub const PRINT: Hole = at(2, 0);
pub const BELL: Hole = at(2, 1);
pub const HALT: Hole = at(2, 2);
pub const PLOT_X: Hole = at(2, 3);
pub const PLOT_Y: Hole = at(2, 4);
pub const DRAW: Hole = at(2, 5);
pub const MOVE: Hole = at(2, 6);
pub const ATTENDANT: Hole = at(2, 9);

// Variable cards.
pub const LOAD: Hole = at(1, 0);
pub const STORE: Hole = at(1, 1);
pub const SET_COUNTER: Hole = at(1, 2);
pub const NEXT_COLUMN: Hole = at(1, 3);
pub const RETAIN: Hole = at(1, 5);
pub const PRIMED: Hole = at(1, 7);
pub const BY_COUNTER: Hole = at(1, 9);

// Number cards.
pub const NUMBER: Hole = at(1, 0);
pub const MINUS: Hole = at(1, 9);

/// On variable and number cards: the hundreds, tens and units of a column.
pub const COLUMN: Range<u8> = 2..5;
/// The figures of a jump's count. Seven are enough for the longest deck.
pub const COUNT_FIGURES: u8 = 7;

/// On a jump card: how many cards this chain is wound.
pub const fn count(chain: Chain) -> Range<u8> {
    let first = 3 + COUNT_FIGURES * chain as u8;
    first..first + COUNT_FIGURES
}

/// The files that an axis is set from: a step's places, the counter's column, or a number.
pub const fn figures(chain: Chain, figures: usize) -> Range<u8> {
    match chain {
        Chain::Operation => count(Chain::Number).end - 3..count(Chain::Number).end,
        Chain::Variable => COLUMN,
        Chain::Number => COLUMN.end..COLUMN.end + figures as u8,
    }
}

/// How many files wide the cards of a chain are.
pub const fn files(chain: Chain, wheels: usize) -> u8 {
    figures(chain, wheels).end
}

/// Every place on a chain's cards at which there can be a hole, in the order of [`Hole::place`].
pub fn places(chain: Chain, figures: usize) -> impl Iterator<Item = Hole> + Clone {
    (0..at(files(chain, figures), 0).place()).map(Hole::in_place)
}
