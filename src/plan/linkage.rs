//! What is joined to what in the control gear. It is all worked out from the plan's barrels.

use std::ops::Range;

use super::barrels::{Feeler, Stud};
use super::file::Call;
use super::floor::Floor;
use super::{ArmId, BarrelId, ColumnId, FeelerId, OrderId, PawlId, SectorId, StackId};
use crate::deck::Chain;
use crate::deck::holes::{Hole, code};
use crate::index::{self, TiVec, find_or_push};

/// An order has one rod, which any barrel can push, and one catch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    pub name: String,
    pub stud: Stud,
}

/// A selector arm: one `If` or `Go` of the plan.
#[derive(Clone, Debug)]
pub struct ArmPlan {
    /// The vertical, choice or call that lets it go, and its place among those arms, from 1.
    pub owner: String,
    pub number: usize,
    pub leads_to: String,
    /// The feelers' bars that it lies across, and whether each must have slid for it to fall.
    pub notches: Vec<(FeelerId, bool)>,
    /// The reducing sectors that it puts in gear.
    pub lugs: Vec<SectorId>,
    /// The arms of a choice, which it lets go in its turn.
    pub lets_go: Range<ArmId>,
    /// The bar that it slides, if it is one of two that compare signs.
    pub slides: Option<FeelerId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SectorPlan {
    pub barrel: BarrelId,
    pub teeth: u8,
    /// Whether it is for the arms of a choice, when the arm that leads there has already taken the first of its size.
    pub is_second: bool,
}

/// A needle that lets go some arms.
#[derive(Clone, Debug)]
pub struct Trip {
    pub needle: Hole,
    /// A second needle that shifts it to these arms or away from them.
    pub shifted: Option<(Hole, bool)>,
    /// Whether it also lets the selector bars be drawn.
    pub selects: bool,
    pub arms: Range<ArmId>,
}

#[derive(Clone, Debug, Default)]
pub struct Linkage {
    pub orders: TiVec<OrderId, Order>,
    pub feelers: TiVec<FeelerId, Feeler>,
    pub arms: TiVec<ArmId, ArmPlan>,
    pub sectors: TiVec<SectorId, SectorPlan>,
    /// By chain.
    pub trips: [Vec<Trip>; 3],
    /// On an engine with no cards: the arms that the order cam lets go.
    pub crank: Range<ArmId>,
    /// The arms that compare signs. They are let go with any others, and fall first.
    pub comparing: Range<ArmId>,
    /// The wheels that have a pawl, by axis and cage.
    pub pawls: TiVec<PawlId, (StackId, usize)>,
    /// The axes that a stud can print.
    pub printed: Vec<StackId>,
    /// The store's keys, bay by bay and group by group: each lies across one bar of each ten.
    pub keys: Vec<Vec<Vec<ColumnId>>>,
}

impl Linkage {
    pub(super) fn join_call(&mut self, call: Call, arms: Range<ArmId>) {
        let (chain, needle, primed) = match call {
            Call::Crank => {
                self.crank = arms;
                return;
            }
            Call::Number => (Chain::Number, code::NUMBER, None),
            Call::Load | Call::LoadPrimed => (Chain::Variable, code::LOAD, Some(call == Call::LoadPrimed)),
            Call::Store | Call::StorePrimed => (Chain::Variable, code::STORE, Some(call == Call::StorePrimed)),
            Call::SetCounter => (Chain::Variable, code::SET_COUNTER, None),
            Call::NextColumn => (Chain::Variable, code::NEXT_COLUMN, None),
            Call::Add => (Chain::Operation, code::ADD, None),
            Call::Subtract => (Chain::Operation, code::SUBTRACT, None),
            Call::Multiply => (Chain::Operation, code::MULTIPLY, None),
            Call::Divide => (Chain::Operation, code::DIVIDE, None),
            Call::StepUp => (Chain::Operation, code::STEP_UP, None),
            Call::StepDown => (Chain::Operation, code::STEP_DOWN, None),
        };
        let shifted = primed.map(|so| (code::PRIMED, so));
        let selects = primed.is_some() || call == Call::Number;
        self.trips[chain as usize].push(Trip { needle, shifted, selects, arms });
    }

    /// A sector gives its teeth only once in a turn of its shaft, so no two arms that fall together may share one.
    pub(super) fn add_second_sectors(&mut self) {
        for arm in self.arms.keys() {
            let ArmPlan { lugs, lets_go, .. } = self.arms[arm].clone();
            self.do_without(&lugs, &lets_go);
        }
    }

    /// Gives second sectors to some arms, and to all that those let go, in place of any that are taken.
    fn do_without(&mut self, taken: &[SectorId], arms: &Range<ArmId>) {
        for arm in index::each(arms) {
            for lug in self.arms[arm].lugs.iter_mut().filter(|lug| taken.contains(lug)) {
                let second = SectorPlan { is_second: true, ..self.sectors[*lug] };
                *lug = find_or_push(&mut self.sectors, second);
            }
            self.do_without(taken, &self.arms[arm].lets_go.clone());
        }
    }

    /// Whether a barrel has another sector of the same size.
    pub fn is_one_of_two(&self, sector: SectorId) -> bool {
        let own = self.sectors[sector];
        self.sectors.contains(&SectorPlan { is_second: !own.is_second, ..own })
    }

    pub(super) fn join_outputs(&mut self, floor: &Floor) {
        for order in &self.orders {
            match order.stud {
                Stud::Pawl { axis, cage, .. } if !self.pawls.contains(&(axis, cage)) => self.pawls.push((axis, cage)),
                Stud::Print(axis) => self.printed.push(axis),
                _ => {}
            }
        }
        let columns: Vec<ColumnId> = floor.columns().keys().collect();
        self.keys = columns.chunks(100).map(|bay| bay.chunks(10).map(<[ColumnId]>::to_vec).collect()).collect();
    }

    /// The pawl of a wheel that has one.
    pub fn pawl(&self, axis: StackId, cage: usize) -> PawlId {
        self.pawls.position(|&pawl| pawl == (axis, cage)).expect("every pawl that is ordered is fitted")
    }
}
