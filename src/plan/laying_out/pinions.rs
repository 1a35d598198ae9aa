//! The rings of teeth on a bridge's pinions, and which mesh at each height.
//!
//! A pinion is a sleeve with a ring for each thing that it meets. Each ring is set as its wheel needs, so a sleeve
//! closes any loop. Where all is on one level, one ring serves.
//!
//! ```text
//!                 ▐█▌══ upper wheel, cage 1     two pinions that step a number, raised one height of two
//!                 ▐█▌═
//!      ═▐█▌══════▐█▌    the rings that join them
//!     ═▐█▌
//!   ══▐█▌               lower wheel, cage 0
//! ```

use std::f64::consts::FRAC_PI_2;
use std::ops::{Range, RangeInclusive};

use glam::DVec2;

use super::error::PlanError;
use crate::plan::dimensions::{DROP, FACE, PITCH, Toothing, tooth_angle};
use crate::plan::file::{Alloy, BridgeKind};
use crate::plan::floor::{Bridge, Contact, Floor, Ring, SecondHeight, Sense, Stack, StackKind, WheelSet};
use crate::plan::{BridgeId, StackId};

/// The least height between two rings that are not to mesh.
const CLEAR: f64 = 0.04;

#[derive(Clone, Copy, Debug)]
pub struct PinionPlace {
    pub at: DVec2,
    pub teeth: u8,
}

/// What a bridge joins at one height: these cages of its first end, with those each of `rises` above them in the second.
#[derive(Clone, Debug)]
pub struct Gearing {
    pub name: String,
    pub kind: BridgeKind,
    pub ends: [StackId; 2],
    pub cages: Range<usize>,
    pub rises: Vec<isize>,
}

impl Gearing {
    /// Whether a pinion with one ring can meet both ends.
    pub fn is_plain(&self, floor: &Floor) -> bool {
        let [from, to] = self.ends.map(|end| &floor.stacks[end]);
        self.kind == BridgeKind::Level && from.rings[0].level == to.rings[0].level && from.kind != StackKind::Racks
    }

    fn about(&self, floor: &Floor) -> String {
        let [from, to] = self.ends.map(|end| &floor.stacks[end].name);
        let is_top_to_units = self.rises == [-(self.cages.start as isize)];
        match self.kind {
            BridgeKind::Level => format!("They rise to gear {from} with {to}, cage to cage."),
            BridgeKind::Step | BridgeKind::Ring => {
                format!("They gear each cage of {from} with the cage above on {to}, to step a number.")
            }
            BridgeKind::Cross if is_top_to_units => {
                format!("It takes the top figure of {from} down to the units of {to}.")
            }
            BridgeKind::Cross => {
                format!("It takes the figure in cage {} of {from} to several wheels of {to}.", self.cages.start)
            }
            BridgeKind::Sector => format!("They pass the number from {from} to {to}, keep it, and give it back."),
        }
    }

    /// The top cage to the bottom one, for a ring.
    fn closed(&self) -> Self {
        let top = self.cages.end;
        Self { kind: BridgeKind::Cross, cages: top..top + 1, rises: vec![-(top as isize)], ..self.clone() }
    }
}

/// A bridge whose pinions have been placed.
pub struct Span {
    /// At its first height, and at its second if it has one.
    pub gearings: Vec<Gearing>,
    pub pinions: Vec<PinionPlace>,
    /// The tall shaft of a ring, which meshes with the first pinion.
    pub closing: Option<PinionPlace>,
}

/// A bridge that is being added to its floor.
struct PinionFitter<'a> {
    floor: &'a mut Floor,
    bridge: Bridge,
    is_plain: bool,
}

impl Span {
    pub fn add_to(self, floor: &mut Floor) -> Result<BridgeId, PlanError> {
        let Self { gearings, pinions, closing } = self;
        let Gearing { name, kind, ends, .. } = gearings[0].clone();
        let second = gearings.get(1).map(|second| SecondHeight { name: second.name.clone(), ends: second.ends });
        let is_plain = second.is_none() && gearings[0].is_plain(floor);
        let bridge = Bridge { name, kind, ends, pinions: Vec::new(), contacts: Vec::new(), second, spiral: None };
        let mut fitter = PinionFitter { floor, bridge, is_plain };

        let closed: Vec<Gearing> = gearings.iter().filter(|_| closing.is_some()).map(Gearing::closed).collect();
        let mut taken = gearings.clone();
        for (gearing, closed) in taken.iter_mut().zip(&closed) {
            gearing.cages.end = closed.cages.end;
        }
        let first = fitter.add_pinions(pinions[0], &taken, "");
        fitter.mesh_with_first_ends(first, &taken);
        let last = match pinions.get(1) {
            Some(&second) => fitter.add_pinions(second, &gearings, "second "),
            None => first,
        };
        let after_first_ends = fitter.bridge.contacts.len();
        fitter.mesh_with_second_ends(last, &gearings);
        if last != first {
            let level = fitter.joining_level([first, last])?;
            let contact = fitter.join([first, last], level);
            fitter.bridge.contacts.insert(after_first_ends, contact);
            if let Some(place) = closing {
                let shaft = fitter.add_pinions(place, &closed, "");
                fitter.mesh_with_second_ends(shaft, &closed);
                let contact = fitter.join([first, shaft], level);
                fitter.bridge.contacts.push(contact);
            }
        }
        fitter.finish()
    }
}

impl PinionFitter<'_> {
    fn add_pinions(&mut self, place: PinionPlace, gearings: &[Gearing], ordinal: &str) -> StackId {
        let noun = match gearings[0].kind {
            BridgeKind::Level => "pinions",
            BridgeKind::Step | BridgeKind::Ring => "long pinions",
            BridgeKind::Cross => "shaft",
            BridgeKind::Sector => "sectors",
        };
        let abouts: Vec<String> = gearings.iter().map(|gearing| gearing.about(self.floor)).collect();
        let cages = gearings.iter().map(|gearing| gearing.cages.clone());
        // A sector counts up as its first axis gives off, so that it has a number to give back.
        let is_sector = self.bridge.kind == BridgeKind::Sector;
        let hand = if is_sector { self.floor.stacks[self.bridge.ends[0]].hand } else { Sense::On };
        let pinions = self.floor.stacks.push_and_get_key(Stack {
            name: format!("{} {ordinal}{noun}", self.bridge.name),
            about: abouts.join(" Raised twice as far: "),
            kind: StackKind::Pinions(self.floor.bridges.next_key()),
            at: place.at,
            teeth: place.teeth,
            hand,
            cages: cages.reduce(|one, other| one.start.min(other.start)..one.end.max(other.end)).unwrap_or_default(),
            sign: false,
            has_spare: false,
            is_endless: false,
            set: WheelSet::Only,
            rings: Vec::new(),
            facing: 0.0,
            metal: Alloy::GunMetal,
        });
        self.bridge.pinions.push(pinions);
        pinions
    }

    /// Returns which of their rings it is.
    fn add_ring(&mut self, pinions: StackId, ring: Ring) -> usize {
        let rings = &mut self.floor.stacks[pinions].rings;
        if !self.is_plain || rings.is_empty() {
            rings.push(ring);
        }
        rings.len() - 1
    }

    /// The ring that meets a wheel `rise` cages up at a height of the bridge, and which of the wheel's rings that is.
    fn ring_for(&self, pinions: StackId, wheels: StackId, rise: isize, height: u8) -> (Ring, usize) {
        let Stack { at, teeth, .. } = self.floor.stacks[pinions];
        let stack = &self.floor.stacks[wheels];
        let is_sector = self.bridge.kind == BridgeKind::Sector;
        let short = if is_sector { 0 } else { self.bridge.full_height() - height };
        let level = stack.rings[0].level + rise as f64 * self.floor.cage.drawn_pitch() + DROP * f64::from(short);
        if stack.kind != StackKind::Racks {
            let toward = is_sector.then(|| (stack.at - at).to_angle());
            return (Ring { level, phase: stack.toothing(0).mate(at, teeth).phase, toward }, 0);
        }
        let is_behind = at.y < stack.at.y;
        let onward = if is_behind { 1.0 } else { -1.0 };
        let past = (0.5 + onward * (stack.rings[0].phase - at.x) / PITCH).rem_euclid(1.0);
        (Ring { level, phase: onward * FRAC_PI_2 - past * tooth_angle(teeth), toward: None }, is_behind.into())
    }

    /// A sector stays in gear with its first axis at both heights.
    fn heights(&self, height: u8, is_first_end: bool) -> RangeInclusive<u8> {
        match self.bridge.kind {
            BridgeKind::Sector if is_first_end => 1..=2,
            BridgeKind::Sector => 2..=2,
            _ => height..=height,
        }
    }

    fn mesh_with_first_ends(&mut self, pinions: StackId, gearings: &[Gearing]) {
        for (height, Gearing { ends, cages, .. }) in (1..).zip(gearings) {
            let (ring, edge) = self.ring_for(pinions, ends[0], 0, height);
            let rings = [(ends[0], edge), (pinions, self.add_ring(pinions, ring))];
            let heights = self.heights(height, true);
            self.bridge.contacts.push(Contact { rings, cages: cages.clone(), rise: 0, heights, is_behind: edge == 1 });
        }
    }

    fn mesh_with_second_ends(&mut self, pinions: StackId, gearings: &[Gearing]) {
        for (height, Gearing { ends, cages, rises, .. }) in (1..).zip(gearings) {
            for &rise in rises {
                let (ring, _) = self.ring_for(pinions, ends[1], rise, height);
                let rings = [(pinions, self.add_ring(pinions, ring)), (ends[1], 0)];
                let heights = self.heights(height, false);
                self.bridge.contacts.push(Contact { rings, cages: cages.clone(), rise, heights, is_behind: false });
            }
        }
    }

    /// Puts the first pinions in gear with others, by rings at a level. The first have only one such ring.
    fn join(&mut self, [first, other]: [StackId; 2], level: f64) -> Contact {
        let known = self.floor.stacks[first].rings.iter().position(|ring| ring.level == level);
        let own = known.unwrap_or_else(|| self.add_ring(first, Ring { level, phase: 0.0, toward: None }));
        let Stack { at, teeth, ref cages, .. } = self.floor.stacks[other];
        let cages = cages.clone();
        let Toothing { phase, .. } = self.floor.stacks[first].toothing(own).mate(at, teeth);
        let ring = Ring { level, phase, toward: None };
        if self.is_plain {
            self.floor.stacks[other].rings[0] = ring;
        }
        let rings = [(first, own), (other, self.add_ring(other, ring))];
        Contact { rings, cages, rise: 0, heights: 1..=self.bridge.full_height(), is_behind: false }
    }

    /// The level for the rings that join two pinions which keeps their sleeves shortest, and meets no other teeth.
    fn joining_level(&self, pinions: [StackId; 2]) -> Result<f64, PlanError> {
        const STEP: f64 = 0.02;
        let stacks = &self.floor.stacks;
        if self.is_plain {
            return Ok(stacks[pinions[0]].rings[0].level);
        }
        let pitch = self.floor.cage.drawn_pitch();
        let levels = |stack: StackId| stacks[stack].rings.iter().map(|ring| ring.level);
        let ends = [1, 2].into_iter().flat_map(|height| self.bridge.ends_at(height));
        let sets = ends.flat_map(|end| [Some(end), self.floor.unlocked_with(end)]).flatten();
        let wheels: Vec<f64> = sets.flat_map(levels).collect();
        let sink = DROP * f64::from(self.bridge.full_height());
        let passes = |level: f64, other: f64, sink: f64| {
            (FACE + CLEAR + sink..=pitch - FACE - CLEAR).contains(&(level - other).rem_euclid(pitch))
        };
        let length = |stack: StackId, level: f64| {
            levels(stack).fold(level, f64::max) - levels(stack).fold(level, f64::min) + FACE
        };
        let fits = |&level: &f64| {
            wheels.iter().all(|&wheel| passes(level, wheel, sink))
                && pinions.into_iter().flat_map(levels).all(|ring| passes(level, ring, 0.0))
                && pinions.iter().all(|&stack| length(stack, level) < pitch)
        };
        let both = |level: &f64| length(pinions[0], *level) + length(pinions[1], *level);
        let tried = (0..(3.0 * pitch / STEP) as u32).map(|step| f64::from(step) * STEP - pitch);
        let best = tried.filter(fits).min_by(|a, b| both(a).total_cmp(&both(b)));
        best.ok_or_else(|| PlanError::new("there is no height in the cage at which these two pinions can mesh"))
    }

    fn finish(self) -> Result<BridgeId, PlanError> {
        for stack in self.bridge.pinions.iter().map(|&pinions| &self.floor.stacks[pinions]) {
            let levels = || stack.rings.iter().map(|ring| ring.level);
            let length = levels().fold(f64::MIN, f64::max) - levels().fold(f64::MAX, f64::min) + FACE;
            if self.bridge.second.is_some() && stack.cages.len() > 1 && length > self.floor.cage.drawn_pitch() {
                return Err(PlanError::new("its pinions would be longer than a cage is high"));
            }
        }
        Ok(self.floor.bridges.push_and_get_key(self.bridge))
    }
}
