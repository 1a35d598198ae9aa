//! What moved while the shutter was open, and what a camera would make of it.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, Vec3Swizzles};

use crate::deck::Chain;
use crate::geometry::Body;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::footprint::{Footprint, is_upright};
use crate::geometry::solids::form::Form;
use crate::geometry::solids::piece::Piece;
use crate::journal::seeking::timeline::Timeline;
use crate::mechanism::Inspect;
use crate::mechanism::calculating::wheels::CageSet;
use crate::plan::drive::Camshaft;
use crate::plan::{BarrelId, JointAxis, OutputPart, Role, StackId, VerticalId};

/// The most ticks of one frame that are looked at. It is a dozen cycles, which is enough to see what is at work.
const LONGEST_EXPOSURE: u64 = 240;
const SHORTEST_EXPOSURE: u64 = 20;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Smear {
    ticks: u64,
    gears: BTreeMap<StackId, CageSet>,
    barrels: BTreeSet<BarrelId>,
    chains: [bool; 3],
    /// The vertical in control and the cards passed, when it last looked.
    last: Option<(Option<VerticalId>, [usize; 3])>,
}

impl Smear {
    /// Of so many ticks before `end`, where the timeline is left. Time-lapse shows whole cycles, so it takes in one at least.
    pub fn until(timeline: &mut Timeline, end: u64, ticks: u64) -> Self {
        let mut smear = Self::default();
        timeline.seek(end.saturating_sub(ticks.clamp(SHORTEST_EXPOSURE, LONGEST_EXPOSURE)));
        smear.expose(timeline.engine());
        while timeline.tick() < end && timeline.step() {
            smear.expose(timeline.engine());
        }
        smear
    }

    /// Opens the shutter, or looks again after one more tick.
    pub fn expose(&mut self, now: &impl Inspect) {
        if self.ticks == LONGEST_EXPOSURE {
            return;
        }
        let vertical = now.vertical();
        let passed = Chain::ALL.map(|chain| now.cards_passed(chain));
        let Some((last_vertical, last_passed)) = self.last.replace((vertical, passed)) else { return };
        self.ticks += 1;
        for (stack, cages) in now.trains().turning() {
            *self.gears.entry(stack).or_default() |= cages;
        }
        let turned = [last_vertical, vertical].into_iter().flatten().filter(|_| vertical != last_vertical);
        self.barrels.extend(turned.map(|vertical| vertical.barrel));
        for chain in 0..3 {
            self.chains[chain] |= passed[chain] != last_passed[chain];
        }
    }

    pub fn has_gear(&self, stack: StackId, cage: usize) -> bool {
        self.gears.get(&stack).is_some_and(|cages| cages >> cage & 1 == 1)
    }

    pub fn has_chain(&self, chain: Chain) -> bool {
        self.chains[chain as usize]
    }

    /// Whether a body has gone so far round that whatever stands out from it is only a haze.
    pub fn has_spun(&self, body: &Body) -> bool {
        let goes_round = body
            .joint(JointAxis::Turn)
            .is_some_and(|joint| joint.movement.period.is_some() || matches!(body.role, Role::Prism(_)));
        let is_steady = |shaft| matches!(shaft, Camshaft::Cycle | Camshaft::Carriage);
        self.ticks > 0
            && goes_round
            && match body.role {
                Role::Barrel(barrel) => {
                    body.unit == Subassembly::Bank && body.member.is_none() && self.barrels.contains(&barrel)
                }
                Role::Prism(chain) => body.member.is_none() && self.has_chain(chain),
                Role::Crank | Role::MainShaft | Role::Clutch(_) => true,
                Role::Output(OutputPart::LineShaft | OutputPart::Inker) => true,
                Role::Camshaft(shaft) => is_steady(shaft),
                // Cams that turn once in a whole row are too slow to be a haze.
                Role::Cam(_) if body.joints[0].movement.is_onward => false,
                Role::Cam(cam) => body.unit == Subassembly::Drive && is_steady(cam.shaft()),
                _ => false,
            }
    }
}

/// Whether turning it about its body's axis leaves its outline as it was.
pub fn is_round(piece: &Piece) -> bool {
    if piece.place.translation.xz() != DVec2::ZERO || !is_upright(&piece.place) {
        return false;
    }
    match piece.form {
        Form::Gear { arc, .. } => arc.is_none(),
        Form::Turned { at, .. } => at == DVec2::ZERO,
        Form::Drum { .. } | Form::Drilled { .. } => true,
        _ => false,
    }
}

/// The rings that the other pieces sweep out.
pub fn swept(pieces: &[Piece]) -> Vec<Piece> {
    let mut rings = Vec::new();
    for piece in pieces.iter().filter(|piece| !is_round(piece)) {
        let Footprint { core, radius, y: [bottom, top] } = piece.footprint();
        let distances = core.iter().map(|corner| corner.length());
        let radii = [distances.clone().fold(f64::MAX, f64::min) - radius, distances.fold(0.0, f64::max) + radius];
        // The corners of a prism round the axis say nothing of its middle.
        let inner = if radii[1] - radii[0] < 0.01 { 0.0 } else { radii[0].max(0.0) };
        let [inner, outer] = [inner, radii[1]].map(|radius| (radius * 50.0).round() / 50.0);
        let profile = vec![(inner, bottom), (outer, bottom), (outer, top), (inner, top)];
        let ring = Form::Turned { at: DVec2::ZERO, profile }.of(piece.metal);
        if !rings.contains(&ring) {
            rings.push(ring);
        }
    }
    rings
}
