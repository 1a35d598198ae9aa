//! The floor: where every axis stands, and what can be in gear with what.

use std::ops::{Range, RangeInclusive};

use glam::DVec2;

use super::dimensions::{CageSize, Toothing, WHEEL_TEETH, pitch_radius, polar};
use super::file::{Alloy, BridgeKind, CageFile, Site};
use super::laying_out::error::PlanError;
use super::{BridgeId, CarriageId, ColumnId, SpiralId, StackId};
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
    Counter(Counter),
}

/// A sector that is keyed to a shaft, which drops and turns as an axis's does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counter {
    /// The axis whose units wheel it turns.
    pub onto: StackId,
    /// How many of the nine ticks pass before its first tooth meets the wheel.
    pub wait: u8,
    pub teeth: u8,
}

/// Which of the wheels on its axis a stack is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WheelSet {
    #[default]
    Only,
    Lower {
        upper: StackId,
    },
    Upper {
        lower: StackId,
    },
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
    /// Whether the top figure's cage is one more than a number needs.
    pub has_spare: bool,
    /// Whether its plain wheels turn on for ever, with no stops and no fingers.
    pub is_endless: bool,
    pub set: WheelSet,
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

    /// How much larger in radius its wheels are than the usual.
    pub fn oversize(&self) -> f64 {
        pitch_radius(self.teeth) - pitch_radius(WHEEL_TEETH)
    }

    pub fn times_the_usual(&self) -> f64 {
        f64::from(self.teeth) / f64::from(WHEEL_TEETH)
    }

    /// The cages that `Zero` feels.
    pub fn without_spare(&self) -> Range<usize> {
        0..self.figures() - usize::from(self.has_spare)
    }

    pub(super) fn cage_numbered(&self, number: CageFile) -> Result<usize, PlanError> {
        let figures = self.figures() as CageFile;
        PlanError::check(&format!("a cage of `{}`", self.name), number, -figures..=figures - 1)?;
        Ok(number.rem_euclid(figures) as usize)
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
    /// The heights of the bridge at which the two are in gear.
    pub heights: RangeInclusive<u8>,
    /// Whether it is at the back edge of the racks, where a wheel turns the other way from one in front.
    pub is_behind: bool,
}

/// What a bridge gears when it is raised twice as far.
#[derive(Clone, Debug)]
pub struct SecondHeight {
    pub name: String,
    pub ends: [StackId; 2],
}

/// Pinions that rise together to put two stacks in gear.
#[derive(Clone, Debug)]
pub struct Bridge {
    pub name: String,
    pub kind: BridgeKind,
    pub ends: [StackId; 2],
    pub pinions: Vec<StackId>,
    pub contacts: Vec<Contact>,
    pub second: Option<SecondHeight>,
    pub spiral: Option<SpiralId>,
}

impl Bridge {
    pub fn full_height(&self) -> u8 {
        if self.kind == BridgeKind::Sector || self.second.is_some() { 2 } else { 1 }
    }

    #[inline]
    pub fn ends_at(&self, height: u8) -> [StackId; 2] {
        self.second.as_ref().filter(|_| height == 2).map_or(self.ends, |second| second.ends)
    }
}

/// A shaft that takes the place of a bridge's lifter. In each cage it has a shelf, which reaches only part of the way round.
#[derive(Clone, Debug)]
pub struct SpiralPlan {
    pub bridge: BridgeId,
    pub at: DVec2,
    /// For each place at which it can stand: the cages whose shelves are then under their pinions, a bit for each.
    pub shelves: Vec<u64>,
}

impl SpiralPlan {
    pub fn last_place(&self) -> u8 {
        self.shelves.len() as u8 - 1
    }

    /// The places at which it lifts the pinions of a cage.
    pub fn places_lifting(&self, cage: usize) -> impl Iterator<Item = usize> {
        (0..self.shelves.len()).filter(move |&place| self.shelves[place] >> cage & 1 == 1)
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
    /// From the pitch line of their front edge to that of the back, if that has teeth too.
    pub width: Option<f64>,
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
    pub spirals: TiVec<SpiralId, SpiralPlan>,
    pub store: Option<Store>,
}

impl Floor {
    pub fn is_in_store(&self, stack: StackId) -> bool {
        match self.stacks[stack].kind {
            StackKind::Column(_) | StackKind::Racks => true,
            StackKind::Pinions(bridge) => self.is_in_store(self.bridges[bridge].ends[1]),
            _ => false,
        }
    }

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

    pub(super) fn site(&self, site: &Site) -> Result<DVec2, PlanError> {
        let at = match site {
            Site::At(x, z) => DVec2::new(*x, *z),
            Site::From(other, bearing, distance) => {
                self.stacks[self.named(other)?].at + polar(bearing.to_radians(), *distance)
            }
        };
        PlanError::check_spot((at.x, at.y)).map(|()| at)
    }

    /// The stack that gives its name to the shaft and the lock: the lower of two sets, or else itself.
    #[inline]
    pub fn axis_of(&self, stack: StackId) -> StackId {
        if let WheelSet::Upper { lower } = self.stacks[stack].set { lower } else { stack }
    }

    /// How far a shaft drops for its fingers to meet this stack's studs.
    #[inline]
    pub fn finger_depth(&self, stack: StackId) -> u8 {
        if matches!(self.stacks[stack].set, WheelSet::Upper { .. }) { 2 } else { 1 }
    }

    /// The other stack whose lock is withdrawn with this one's.
    pub fn unlocked_with(&self, stack: StackId) -> Option<StackId> {
        let always_in_gear = self.store.as_ref().map(|store| store.fixed.rings.map(|ring| ring.0));
        match (self.stacks[stack].set, self.stacks[stack].kind, always_in_gear) {
            (WheelSet::Lower { upper: other } | WheelSet::Upper { lower: other }, ..) => Some(other),
            (_, StackKind::Counter(counter), _) => Some(counter.onto),
            (.., Some([one, other] | [other, one])) if one == stack => Some(other),
            _ => None,
        }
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

    /// The columns before the racks, and those behind them if there are any.
    pub fn rows(&self) -> Vec<Vec<ColumnId>> {
        let is_in_front = |column: &ColumnId| self.stacks[self.columns()[*column].0].facing > 0.0;
        let rows = <[Vec<ColumnId>; 2]>::from(self.columns().keys().partition(is_in_front));
        rows.into_iter().filter(|row| !row.is_empty()).collect()
    }

    /// How the second of two stacks turns, in its own figures, when the first drives it.
    #[inline]
    pub fn transmitted(&self, [one, other]: [StackId; 2], sense: Sense, is_behind: bool) -> Sense {
        let is_reversed = (self.stacks[one].hand == self.stacks[other].hand) != is_behind;
        if is_reversed { sense.reversed() } else { sense }
    }

    /// The teeth that one stack of a contact turns for one tooth on of the other.
    pub fn follows(&self, contact: &Contact) -> i32 {
        self.transmitted(contact.rings.map(|ring| ring.0), Sense::On, contact.is_behind).sign()
    }
}
