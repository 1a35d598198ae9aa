//! Where parts that stand in cages have been taken out. They are worked a whole stack at a time, so each kind is a set.

use super::calculating::wheels::CageSet;
use crate::index::TiVec;
use crate::plan::{CarriageId, CarriagePart, Machine, Member, Role, StackId};

#[derive(Clone, Copy, Debug, Default)]
pub struct StackGaps {
    pub gears: CageSet,
    pub fingers: CageSet,
    /// Of its lock.
    pub wedges: CageSet,
    /// The wheels that a feeler cannot rest on, and those that a card's rack cannot turn.
    pub notches: CageSet,
    pub spindles: CageSet,
    /// Of the column counter: the wheels that have no drum to press a selector bar.
    pub drums: CageSet,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct CarriageGaps {
    /// The cages that nothing can carry to.
    pub sectors: CageSet,
    pub lacks_link: bool,
}

#[derive(Clone, Debug)]
pub struct Gaps {
    pub stacks: TiVec<StackId, StackGaps>,
    pub carriages: TiVec<CarriageId, CarriageGaps>,
}

impl Gaps {
    pub fn of(Machine { plan, missing, .. }: &Machine) -> Self {
        let mut stacks: TiVec<StackId, StackGaps> = vec![StackGaps::default(); plan.floor.stacks.len()].into();
        let mut carriages: TiVec<CarriageId, CarriageGaps> =
            vec![CarriageGaps::default(); plan.floor.carriages.len()].into();
        for &(role, cage) in missing.parts.iter().chain(&missing.idle) {
            match role {
                Role::Gear(stack) => {
                    stacks[stack].gears |= 1 << cage;
                    stacks[stack].notches |= 1 << cage;
                }
                Role::Fingers(stack) => stacks[stack].fingers |= 1 << cage,
                Role::Carriage(carriage, CarriagePart::Sector | CarriagePart::Arm) => {
                    carriages[carriage].sectors |= 1 << cage
                }
                Role::Carriage(carriage, CarriagePart::Link) => carriages[carriage].lacks_link = true,
                _ => {}
            }
        }
        for piece in &missing.pieces {
            let cages = piece.cages(plan).fold(0, |cages: CageSet, cage| cages | 1 << cage);
            match (piece.member, piece.role) {
                (None, Role::Lock(stack)) => stacks[stack].wedges |= cages,
                (Some(Member::Notch), Role::Gear(stack)) => stacks[stack].notches |= cages,
                (Some(Member::Drum), Role::Gear(stack)) => stacks[stack].drums |= cages,
                (Some(Member::Dial), _) => {}
                (Some(_), Role::Gear(stack)) => stacks[stack].spindles |= cages,
                _ => {}
            }
        }
        for (carriage, gaps) in plan.floor.carriages.iter().zip(&mut carriages) {
            gaps.sectors |= stacks[carriage.axis].gears;
        }
        Self { stacks, carriages }
    }
}
