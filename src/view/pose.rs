//! Where each body is between one tick and the next.

use std::cell::Cell;

use glam::DAffine3;

use super::ease;
use crate::geometry::rigid::travel::PartPositions;
use crate::geometry::{Body, BodyId, Joint, Model, TickPhase, TimedTravel};
use crate::journal::explaining::chart::Mark;
use crate::journal::seeking::timeline::SnapshotPair;
use crate::mechanism::Inspect;
use crate::mechanism::snapshot::Snapshot;
use crate::plan::drive::Stroke;
use crate::plan::{CarriageKind, CarriagePart, JointAxis, Plan, Role};

/// Poses the bodies of one engine at one instant.
pub struct Poser<'a> {
    pub plan: &'a Plan,
    pub pair: &'a SnapshotPair,
    /// Whether parts stop dead between ticks. At speed they would only judder.
    pub stopping: bool,
}

impl PartPositions for SnapshotPair {
    fn travel(&self, part: Role, cage: usize, joint_axis: JointAxis) -> f64 {
        self.after.travel(part, cage, joint_axis)
    }

    fn is_out(&self, part: Role, cage: usize) -> bool {
        self.after.is_out(part, cage)
    }

    fn earlier(&self) -> Option<&dyn PartPositions> {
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
        let TimedTravel { travel, tick_phase, period, is_onward, .. } = &joint.movement;
        let to = travel.read(cage, self.pair);
        match tick_phase {
            TickPhase::Round => return to * self.pair.part,
            _ if tick_phase.is_fleeting() => {
                return to * (self.part(tick_phase.forward()) - self.part(tick_phase.back()));
            }
            _ => {}
        }
        let from = travel.read(cage, &*self.pair.before);
        let behind = |round: f64| if *is_onward { 0.0 } else { round / 2.0 };
        let moved = period.map_or(to - from, |round| (to - from + behind(round)).rem_euclid(round) - behind(round));
        from + moved * self.part(if moved > 0.0 { tick_phase.forward() } else { tick_phase.back() })
    }

    /// Whether a body, or what it rides on, moves at all in this tick.
    pub fn moves(&self, model: &Model, body: BodyId, cage: usize) -> bool {
        let has_moved = Cell::new(false);
        model.bodies.place(body, cage, &|joint, cage| {
            let TimedTravel { travel, tick_phase, .. } = &joint.movement;
            let comes_back = *tick_phase == TickPhase::Round || tick_phase.is_fleeting();
            let from = if comes_back { 0.0 } else { travel.read(cage, &*self.pair.before) };
            has_moved.set(has_moved.get() || travel.read(cage, self.pair) != from);
            from
        });
        has_moved.get()
    }

    pub fn place(&self, model: &Model, body: BodyId, cage: usize) -> DAffine3 {
        model.bodies.place(body, cage, &|joint, cage| self.travel(joint, cage))
    }

    /// What a part of a carriage or of the control gear is doing. Turning gears are known from their trains.
    pub fn mark(&self, body: &Body, cage: usize) -> Option<Mark> {
        let now = &self.pair.after;
        let role = body.role;
        let (joint_axis, mark) = match role {
            Role::Rod(_)
            | Role::Catch(_)
            | Role::Lifter(_)
            | Role::Needle(..)
            | Role::SelectorBar(..)
            | Role::Key(_)
            | Role::SelectorArm(_)
            | Role::ReducingSector(_) => {
                // A needle also follows its head down, which says nothing of the card.
                let joints =
                    body.joints.iter().skip(usize::from(matches!(role, Role::Needle(..)) && body.member.is_none()));
                let is_out =
                    joints.into_iter().any(|joint| joint.movement.period.is_none() && self.travel(joint, 0) != 0.0);
                return is_out.then_some(Mark::Turning);
            }
            Role::Cam(_) if body.member.is_some() => {
                let pushing = body.joints.last().filter(|joint| joint.movement.period.is_none());
                return pushing.is_some_and(|joint| self.travel(joint, 0) != 0.0).then_some(Mark::Carried);
            }
            _ if body.member.is_some() => return None,
            Role::Carriage(_, CarriagePart::Warning) => (JointAxis::Turn, Mark::Warned),
            Role::Carriage(_, CarriagePart::MovableWire) => (JointAxis::Slide, Mark::InLine),
            Role::Carriage(_, CarriagePart::FixedWire | CarriagePart::Sector | CarriagePart::RunUp) => {
                (JointAxis::Lift, Mark::Carried)
            }
            Role::StudLever { .. } | Role::Lever(_) => (JointAxis::Turn, Mark::Turning),
            Role::Gear(stack) => {
                let sector = Role::Carriage(self.plan.floor.carriage_of(stack)?, CarriagePart::Sector);
                let advanced = |snapshot: &Snapshot| snapshot.travel(sector, cage, JointAxis::Turn) != 0.0;
                let fresh = !advanced(&self.pair.before) || self.plan.carriage == CarriageKind::Anticipating;
                return (now.status().stroke == Stroke::Carry && advanced(now) && fresh).then_some(Mark::Carried);
            }
            _ => return None,
        };
        (now.travel(role, cage, joint_axis) != 0.0).then_some(mark)
    }
}
