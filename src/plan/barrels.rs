//! The barrels: their verticals, the studs on them, and what they can feel.

use std::ops::Range;

use glam::DVec2;

use super::{ArmId, BridgeId, CarriageId, LeverId, OrderId, Sense, StackId, StudRowId};
use crate::index::TiVec;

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
    Carry(CarriageId, Sense),
    /// A pawl moves one wheel by one tooth.
    Pawl {
        axis: StackId,
        cage: usize,
        sense: Sense,
    },
    Lever(LeverId, bool),
    Print(StackId),
    Ring,
}

/// Something that a barrel can feel before it turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feeler {
    Up(LeverId),
    RunUp(CarriageId),
    Minus(StackId),
    /// Either of two arms slides its bar, by the bars of the two `Sign`s.
    Unlike(StackId, StackId),
    /// As `Minus`, for those arms.
    Sign(StackId),
    Zero(StackId),
    Notch {
        axis: StackId,
        cage: usize,
        figure: u8,
    },
}

#[derive(Clone, Debug)]
pub struct Vertical {
    pub label: String,
    pub does: String,
    /// The rows of the barrel that have a stud here.
    pub studs: Vec<StudRowId>,
    /// The selector arms that it lets go.
    pub arms: Range<ArmId>,
}

/// A ring of stud holes round a barrel, with the lever that they press.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StudRow {
    pub name: String,
    /// The order whose rod its lever pushes.
    pub order: OrderId,
}

#[derive(Clone, Debug)]
pub struct BarrelPlan {
    pub name: String,
    pub at: DVec2,
    pub cams: bool,
    pub rows: TiVec<StudRowId, StudRow>,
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
