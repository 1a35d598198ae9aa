//! The barrels: their verticals, the studs on them, and what they can feel.

use std::ops::Range;

use glam::DVec2;

use super::floor::Floor;
use super::{ArmId, BridgeId, CarriageId, LeverId, OrderId, Sense, SpiralId, StackId, StudRowId};
use crate::index::TiVec;

/// What one stud puts in gear for a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stud {
    /// The shaft of an axis or a counter drops, and turns.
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
    /// A pawl turns a spiral to its next place.
    TurnSpiral(SpiralId),
    /// Its detent is drawn, and its spring takes it back to the first.
    ReleaseSpiral(SpiralId),
    Lever(LeverId, bool),
    Print(StackId),
    Ring,
}

impl Stud {
    /// Whether it withdraws a stack's lock. The studs for the store are not counted, since a key chooses their column.
    pub fn unlocks(self, floor: &Floor, stack: StackId) -> bool {
        let is_it = |own: StackId| own == stack || floor.unlocked_with(own) == Some(stack);
        match self {
            Self::Give(axis) | Self::Read(axis) | Self::Pawl { axis, .. } => is_it(axis),
            Self::Carry(carriage, _) => is_it(floor.carriages[carriage].axis),
            Self::Gear(bridge, height) => floor.bridges[bridge].ends_at(height).into_iter().any(is_it),
            _ => false,
        }
    }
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
    /// A spiral is at its last place.
    Turned(SpiralId),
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
    pub on_the_bed: bool,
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
