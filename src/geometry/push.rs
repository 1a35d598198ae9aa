//! Which body is meant to push which. The audit believes none of it until it has measured the solids.

use std::ops::Range;

use super::joint::Freedom;
use super::motion::Stance;
use crate::plan::{Role, Way};

/// One motion of one body, in one of its cages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mover {
    pub body: usize,
    pub cage: usize,
    pub freedom: Freedom,
}

impl Mover {
    pub fn in_cage(self, cage: usize) -> Self {
        Self { cage, ..self }
    }

    pub fn free_to(self, freedom: Freedom) -> Self {
        Self { freedom, ..self }
    }
}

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
    pub by: Mover,
    pub on: Mover,
    pub fit: Fit,
    /// Others that must touch `on` too: what lets it go, or what winds it.
    pub with: Vec<Mover>,
    /// Others that must have moved for the two to meet.
    pub needs: Vec<Mover>,
    /// All these are measured at work, but for those that are `resting`.
    pub resting: Vec<Mover>,
    /// Where some parts of the mechanism stand, if not simply at work.
    pub stance: Stance,
    /// It is repeated this many cages up, for each body that is repeated.
    pub rises: Range<usize>,
}

impl Push {
    pub(super) fn with(&mut self, others: impl IntoIterator<Item = Mover>) -> &mut Self {
        self.with.extend(others);
        self
    }

    pub(super) fn needs(&mut self, others: impl IntoIterator<Item = Mover>) -> &mut Self {
        self.needs.extend(others);
        self
    }

    pub(super) fn resting(&mut self, movers: impl IntoIterator<Item = Mover>) -> &mut Self {
        self.resting.extend(movers);
        self
    }

    /// `by` holds `on` up, and lets it go by moving away.
    pub(super) fn holding(&mut self) -> &mut Self {
        self.resting([self.by, self.on])
    }

    pub(super) fn when(&mut self, part: Role, cage: usize, way: Way, travel: f64) -> &mut Self {
        self.stance.set(part, cage, way, travel);
        self
    }

    pub(super) fn repeated(&mut self, cages: usize) -> &mut Self {
        self.rises = 0..cages;
        self
    }

    /// All that must move before `on` can.
    pub fn causes(&self) -> impl Iterator<Item = Mover> + '_ {
        [self.by].into_iter().chain(self.with.iter().chain(&self.needs).copied())
    }
}
