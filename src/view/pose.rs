//! Where each body is between one tick and the next.

use glam::DAffine3;

use super::ease;
use crate::geometry::{Bodies, Joint, Spell};
use crate::journal::chart::Mark;
use crate::journal::timeline::SnapshotPair;
use crate::mechanism::Inspect;
use crate::mechanism::snapshot::Snapshot;
use crate::plan::drive::Stroke;
use crate::plan::{CarriageKind, CarriagePart, Plan, Role, Way};

/// Poses the bodies of one engine at one instant.
pub struct Poser<'a> {
    pub plan: &'a Plan,
    pub pair: &'a SnapshotPair,
    /// Whether parts stop dead between ticks. At speed they would only judder.
    pub stopping: bool,
}

impl Poser<'_> {
    /// How much of this tick's movement has been made.
    fn part(&self, spell: Spell, is_forward: bool) -> f64 {
        let [from, to] = match spell {
            _ if !self.stopping => return self.pair.part,
            Spell::Steady => return self.pair.part,
            Spell::Whole => [0.0, 1.0 / 1.15],
            Spell::Middle => [0.25, 0.75],
            Spell::Last => [0.75, 1.0],
            Spell::Outer if is_forward => [0.75, 1.0],
            Spell::First | Spell::Outer => [0.0, 0.25],
        };
        ease((self.pair.part - from) / (to - from))
    }

    /// How far a joint's driver has moved. One that goes right round takes the shorter way.
    pub fn travel(&self, joint: &Joint, cage: usize) -> f64 {
        let [from, to] = [&self.pair.before, &self.pair.after].map(|now| now.travel(joint.driver, cage, joint.way));
        let moved = joint.period.map_or(to - from, |round| (to - from + round / 2.0).rem_euclid(round) - round / 2.0);
        from + moved * self.part(joint.spell, moved > 0.0)
    }

    pub fn place(&self, bodies: &Bodies, body: usize, cage: usize) -> DAffine3 {
        bodies.place(body, cage, &|joint, cage| self.travel(joint, cage))
    }

    /// What a part of a carriage, or a lever, is doing. Turning gears are known from their trains.
    pub fn mark(&self, role: Role, cage: usize) -> Option<Mark> {
        let now = &self.pair.after;
        let (way, mark) = match role {
            Role::Carriage(_, CarriagePart::Warning) => (Way::Turn, Mark::Warned),
            Role::Carriage(_, CarriagePart::MovableWire) => (Way::Slide, Mark::InLine),
            Role::Carriage(_, CarriagePart::FixedWire | CarriagePart::Sector | CarriagePart::RunUp) => {
                (Way::Lift, Mark::Carried)
            }
            Role::StudLever { .. } | Role::Lever(_) => (Way::Turn, Mark::Turning),
            Role::Gear(stack) => {
                let sector = Role::Carriage(self.plan.floor.carriage_of(stack)?, CarriagePart::Sector);
                let advanced = |snapshot: &Snapshot| snapshot.travel(sector, cage, Way::Turn) != 0.0;
                let fresh = !advanced(&self.pair.before) || self.plan.carriage == CarriageKind::Anticipating;
                return (now.status().stroke == Stroke::Carry && advanced(now) && fresh).then_some(Mark::Carried);
            }
            _ => return None,
        };
        (now.travel(role, cage, way) != 0.0).then_some(mark)
    }
}
