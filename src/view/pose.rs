//! Where each body is between one tick and the next.

use glam::DAffine3;

use super::ease;
use crate::geometry::motion::Standing;
use crate::geometry::{Bodies, Body, Joint, Movement, Spell};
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

impl Standing for SnapshotPair {
    fn travel(&self, part: Role, cage: usize, way: Way) -> f64 {
        self.after.travel(part, cage, way)
    }

    fn fallen_key(&self) -> Option<usize> {
        self.after.chosen_column()
    }

    fn is_out(&self, part: Role, cage: usize) -> bool {
        self.after.is_out(part, cage)
    }

    fn earlier(&self) -> Option<&dyn Standing> {
        Some(&*self.before)
    }
}

impl Poser<'_> {
    /// How much of a movement that is made between two parts of the tick has been made.
    fn part(&self, [from, to]: [f64; 2]) -> f64 {
        if self.stopping && to - from < 1.0 { ease((self.pair.part - from) / (to - from)) } else { self.pair.part }
    }

    /// How far a joint's motion has gone.
    pub fn travel(&self, joint: &Joint, cage: usize) -> f64 {
        let Movement { motion, spell, period, is_onward, .. } = &joint.movement;
        let to = motion.read(cage, self.pair);
        match spell {
            Spell::Round => return to * self.pair.part,
            _ if spell.is_fleeting() => return to * (self.part(spell.forward()) - self.part(spell.back())),
            _ => {}
        }
        let from = motion.read(cage, &*self.pair.before);
        let behind = |round: f64| if *is_onward { 0.0 } else { round / 2.0 };
        let moved = period.map_or(to - from, |round| (to - from + behind(round)).rem_euclid(round) - behind(round));
        from + moved * self.part(if moved > 0.0 { spell.forward() } else { spell.back() })
    }

    pub fn place(&self, bodies: &Bodies, body: usize, cage: usize) -> DAffine3 {
        bodies.place(body, cage, &|joint, cage| self.travel(joint, cage))
    }

    /// What a part of a carriage or of the control gear is doing. Turning gears are known from their trains.
    pub fn mark(&self, body: &Body, cage: usize) -> Option<Mark> {
        let (now, role) = (&self.pair.after, body.role);
        let (way, mark) = match role {
            Role::Rod(_)
            | Role::Catch(_)
            | Role::Lifter(_)
            | Role::Needle(_)
            | Role::SelectorBar(_)
            | Role::Key(_)
            | Role::SelectorArm(_)
            | Role::ReducingSector(_) => {
                // A needle also follows its head down, which says nothing of the card.
                let joints =
                    body.joints.iter().skip(usize::from(matches!(role, Role::Needle(_)) && body.member.is_none()));
                let is_out =
                    joints.into_iter().any(|joint| joint.movement.period.is_none() && self.travel(joint, 0) != 0.0);
                return is_out.then_some(Mark::Turning);
            }
            Role::Cam(_) if body.member.is_some() => {
                let pushing = body.joints.last().filter(|joint| joint.movement.period.is_none());
                return pushing.is_some_and(|joint| self.travel(joint, 0) != 0.0).then_some(Mark::Carried);
            }
            _ if body.member.is_some() => return None,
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
