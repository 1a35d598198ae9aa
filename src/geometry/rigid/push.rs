//! Which body is meant to push which. The audit believes none of it until it has measured the solids.

use std::ops::Range;

use super::joint::JointId;
use super::travel::SparsePose;
use crate::plan::{JointAxis, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// A face against a face. They must touch at work, and neither may sink into the other.
    Bearing,
    /// Teeth among teeth, or a pawl in them. They must touch at work.
    Meshed,
    /// One holds the other in a socket or on a pin. They must touch at rest too.
    Pinned,
}

#[derive(Clone, Debug)]
pub struct Push {
    pub by: JointId,
    pub on: JointId,
    pub fit: Fit,
    /// Others that must touch `on` too: what lets it go, or what winds it.
    pub with: Vec<JointId>,
    /// Others that must have moved for the two to meet.
    pub needs: Vec<JointId>,
    /// All these are measured at work, but for those that are `resting`.
    pub resting: Vec<JointId>,
    /// Where some parts of the mechanism stand, if not simply at work.
    pub sparse_pose: SparsePose,
    /// It is repeated this many cages up, for each body that is repeated.
    pub rises: Range<usize>,
    /// The travels between which `by` goes, and then `on`. Unless it is given, each makes its first whole stroke.
    pub strokes: [Option<[f64; 2]>; 2],
    /// Where other joints stand meanwhile. What is needed and is not here stands at the end of its stroke.
    pub standing: Vec<(JointId, f64)>,
    pub holds: Vec<Hold>,
}

/// Something that keeps a part from moving at one travel of its own, and leaves it free at another.
#[derive(Clone, Copy, Debug)]
pub struct Hold {
    pub holder: JointId,
    pub holding: f64,
    pub freeing: f64,
}

impl Push {
    pub(in crate::geometry) fn with(&mut self, others: impl IntoIterator<Item = JointId>) -> &mut Self {
        self.with.extend(others);
        self
    }

    pub(in crate::geometry) fn through(&mut self, by: [f64; 2], on: [f64; 2]) -> &mut Self {
        self.strokes = [Some(by), Some(on)];
        self
    }

    pub(in crate::geometry) fn standing(&mut self, joint_id: JointId, travel: f64) -> &mut Self {
        self.standing.push((joint_id, travel));
        self
    }

    pub(in crate::geometry) fn held_by(&mut self, holds: impl IntoIterator<Item = Hold>) -> &mut Self {
        self.holds.extend(holds);
        self
    }

    pub(in crate::geometry) fn needs(&mut self, others: impl IntoIterator<Item = JointId>) -> &mut Self {
        self.needs.extend(others);
        self
    }

    pub(in crate::geometry) fn resting(&mut self, joint_ids: impl IntoIterator<Item = JointId>) -> &mut Self {
        self.resting.extend(joint_ids);
        self
    }

    /// `by` holds `on` up, and lets it go by moving away.
    pub(in crate::geometry) fn holding(&mut self) -> &mut Self {
        self.resting([self.by, self.on])
    }

    pub(in crate::geometry) fn when(
        &mut self,
        part: Role,
        cage: usize,
        joint_axis: JointAxis,
        travel: f64,
    ) -> &mut Self {
        self.sparse_pose.set(part, cage, joint_axis, travel);
        self
    }

    pub(in crate::geometry) fn repeated(&mut self, cages: usize) -> &mut Self {
        self.rises = 0..cages;
        self
    }

    /// All that must move before `on` can.
    pub fn causes(&self) -> impl Iterator<Item = JointId> + '_ {
        let releasing = self.holds.iter().filter(|hold| hold.holding < hold.freeing).map(|hold| hold.holder);
        [self.by].into_iter().chain(self.with.iter().chain(&self.needs).copied()).chain(releasing)
    }
}
