//! The barrels: their verticals, the studs on them, and what they can feel.

use std::ops::Range;

use glam::DVec2;

use super::floor::{BridgeId, Sense, StackId};

/// What one stud puts in gear for a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stud {
    Give(StackId),
    /// The column that the variable card has chosen gives off.
    GiveColumn,
    /// The card's holes let an axis run out to the punched figures.
    Read(StackId),
    /// A bridge rises to a height.
    Gear(BridgeId, u8),
    GearColumn,
    /// As `GearColumn`, if the card has the hole for retaining.
    Retain,
    Carry(usize, Sense),
    /// A pawl moves one wheel by one tooth.
    Pawl {
        axis: StackId,
        cage: usize,
        sense: Sense,
    },
    Lever(usize, bool),
    Print(StackId),
    Ring,
}

/// Something that a barrel can feel before it turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feeler {
    Up(usize),
    RunUp(usize),
    Minus(StackId),
    Unlike(StackId, StackId),
    Zero(StackId),
    Notch { axis: StackId, cage: usize, figure: u8 },
}

/// A vertical of a barrel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VerticalId {
    pub barrel: usize,
    pub vertical: usize,
}

#[derive(Clone, Debug)]
pub struct Vertical {
    pub label: String,
    pub does: String,
    /// The rows of the barrel that have a stud here.
    pub studs: Vec<usize>,
    /// The selector arms that it lets go, by their place in the linkage.
    pub arms: Range<usize>,
}

/// A ring of stud holes round a barrel, with the lever that they press.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StudRow {
    pub name: String,
    /// The order whose rod its lever pushes, by its place in the linkage.
    pub order: usize,
}

#[derive(Clone, Debug)]
pub struct BarrelPlan {
    pub name: String,
    pub at: DVec2,
    pub cams: bool,
    pub rows: Vec<StudRow>,
    pub verticals: Vec<Vertical>,
}

impl BarrelPlan {
    /// How many places there are round it. Place 0 is blank, for rest, and the verticals follow.
    pub fn places(&self) -> usize {
        self.verticals.len() + 1
    }

    /// The teeth of its reducing sectors: 1, 2, 4 and so on, enough for any turn.
    pub fn sectors(&self) -> impl Iterator<Item = u8> + use<> {
        (0..=self.verticals.len().ilog2()).map(|power| 1 << power)
    }
}
