//! The floor: where every axis stands, and what can be in gear with what.

use std::ops::Range;

use glam::DVec2;

use super::dimensions::{CageSize, Toothing};
use super::file::{Alloy, BridgeKind};
use super::laying_out::error::PlanError;
use super::{BridgeId, CarriageId, ColumnId, StackId};
use crate::index::{TiSlice, TiVec};

/// Toward higher figures or lower; for a pinion, clockwise or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    On,
    Back,
}

impl Sense {
    pub fn reversed(self) -> Self {
        match self {
            Self::On => Self::Back,
            Self::Back => Self::On,
        }
    }

    pub fn sign(self) -> i32 {
        match self {
            Self::On => 1,
            Self::Back => -1,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StackKind {
    /// Figure wheels of the mill, or of a Difference Engine.
    Axis,
    /// Figure wheels of the store.
    Column(ColumnId),
    /// Plain wheels that pass numbers from axis to axis.
    Central,
    Racks,
    Pinions(BridgeId),
}

/// One ring of teeth on each gear of a stack.
#[derive(Clone, Copy, Debug)]
pub struct Ring {
    /// The height of its teeth above the floor of the gear's cage, when in gear and before any squash.
    pub level: f64,
    /// The bearing of a tooth when the gear stands at 0; on a rack, a tooth's x.
    pub phase: f64,
    /// On a sector: the bearing of the wheel that this arc of teeth works with.
    pub toward: Option<f64>,
}

/// Gears one above another, a cage apart.
#[derive(Clone, Debug)]
pub struct Stack {
    pub name: String,
    pub about: String,
    pub kind: StackKind,
    pub at: DVec2,
    pub teeth: u8,
    /// `On` if it turns clockwise as its figures rise.
    pub hand: Sense,
    pub cages: Range<usize>,
    /// Whether the top cage is for the sign.
    pub sign: bool,
    pub rings: Vec<Ring>,
    pub facing: f64,
    pub metal: Alloy,
}

impl Stack {
    pub fn figures(&self) -> usize {
        self.cages.len() - usize::from(self.sign)
    }

    pub fn has_figures(&self) -> bool {
        matches!(self.kind, StackKind::Axis | StackKind::Column(_))
    }

    pub fn toothing(&self, ring: usize) -> Toothing {
        Toothing { at: self.at, teeth: self.teeth, phase: self.rings[ring].phase }
    }
}

/// Two rings that mesh: cage `n` of the first stack, for `n` in `cages`, with cage `n + rise`.
#[derive(Clone, Debug, PartialEq)]
pub struct Contact {
    pub rings: [(StackId, usize); 2],
    pub cages: Range<usize>,
    pub rise: isize,
    /// The least height of the bridge at which the two are in gear.
    pub height: u8,
}

/// Pinions that rise together to put two stacks in gear.
#[derive(Clone, Debug)]
pub struct Bridge {
    pub name: String,
    pub kind: BridgeKind,
    pub ends: [StackId; 2],
    pub pinions: Vec<StackId>,
    pub contacts: Vec<Contact>,
}

impl Bridge {
    pub fn full_height(&self) -> u8 {
        if self.kind == BridgeKind::Sector { 2 } else { 1 }
    }
}

#[derive(Clone, Debug)]
pub struct CarriagePlan {
    pub axis: StackId,
    pub bearing: f64,
    /// The carriage that takes the carry out of the top, when both are in gear.
    pub onto: Option<CarriageId>,
}

#[derive(Clone, Debug)]
pub struct Store {
    pub racks: StackId,
    /// Where the racks end, along x.
    pub span: Range<f64>,
    /// The racks are always in gear with the central wheels.
    pub fixed: Contact,
    /// The wheels of each column, and the pinions that gear them with the racks.
    pub columns: TiVec<ColumnId, (StackId, BridgeId)>,
}

#[derive(Clone, Debug, Default)]
pub struct Floor {
    pub cage: CageSize,
    pub stacks: TiVec<StackId, Stack>,
    pub bridges: TiVec<BridgeId, Bridge>,
    pub carriages: TiVec<CarriageId, CarriagePlan>,
    pub store: Option<Store>,
}

impl Floor {
    /// The height of the bottom of a stack's first ring of teeth, in cage 0.
    pub fn level(&self, stack: StackId) -> f64 {
        self.stacks[stack].rings[0].level * self.cage.squash()
    }

    pub fn find(&self, name: &str) -> Option<StackId> {
        self.stacks.position(|stack| stack.name == name)
    }

    pub(super) fn named(&self, name: &str) -> Result<StackId, PlanError> {
        let names = self.stacks.iter().map(|stack| &stack.name);
        self.find(name).ok_or_else(|| PlanError::unknown("axis", name, names))
    }

    pub fn carriage_of(&self, axis: StackId) -> Option<CarriageId> {
        self.carriages.position(|carriage| carriage.axis == axis)
    }

    /// The bridge whose pinions these are.
    pub fn bridge_of(&self, stack: StackId) -> Option<BridgeId> {
        if let StackKind::Pinions(bridge) = self.stacks[stack].kind { Some(bridge) } else { None }
    }

    pub fn columns(&self) -> &TiSlice<ColumnId, (StackId, BridgeId)> {
        self.store.as_ref().map_or(TiSlice::from_ref(&[]), |store| &store.columns)
    }

    /// How `other` turns, in its own figures, when `one` drives it.
    pub fn transmitted(&self, one: StackId, sense: Sense, other: StackId) -> Sense {
        if self.stacks[one].hand == self.stacks[other].hand { sense.reversed() } else { sense }
    }
}
