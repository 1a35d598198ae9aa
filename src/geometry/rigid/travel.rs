//! What a joint follows: a part of the mechanism, or what the metal between several parts makes of them.

use std::sync::Arc;

use crate::plan::{JointAxis, Role};

/// How the mechanism stands.
pub trait PartPositions {
    /// In teeth or in strokes.
    fn travel(&self, part: Role, cage: usize, joint_axis: JointAxis) -> f64;

    fn is_out(&self, _part: Role, _cage: usize) -> bool {
        false
    }

    /// How it stood a tick before, if that is known.
    fn earlier(&self) -> Option<&dyn PartPositions> {
        None
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Travel {
    /// With no cage, it is that of the body that follows it.
    Of(Role, Option<usize>, JointAxis),
    /// 1, unless the part has been taken out.
    Fitted(Role),
    /// Pushed by any of them.
    Most(Arc<[Travel]>),
    /// Held back by any of them.
    Least(Arc<[Travel]>),
    /// As a cam is cut: a height for each whole step.
    Cut(Arc<Travel>, Arc<[f64]>),
    /// As a spiral's shelves are: for each whole step, the cages in which it is 1.
    CutByCage(Arc<Travel>, Arc<[u64]>),
    Times(Arc<Travel>, f64),
    Sum(Arc<[Travel]>),
    /// As it stood when the tick began.
    Earlier(Arc<Travel>),
}

impl Travel {
    /// Of a part that has only two positions.
    pub fn of(part: Role) -> Self {
        Self::Of(part, Some(0), JointAxis::Slide)
    }

    pub fn at(part: Role, cage: usize, joint_axis: JointAxis) -> Self {
        Self::Of(part, Some(cage), joint_axis)
    }

    pub fn most(travels: impl IntoIterator<Item = Self>) -> Self {
        Self::Most(travels.into_iter().collect())
    }

    pub fn and(self, other: Self) -> Self {
        Self::Least([self, other].into())
    }

    pub fn cut(self, heights: impl IntoIterator<Item = impl Into<f64>>) -> Self {
        Self::Cut(self.into(), heights.into_iter().map(Into::into).collect())
    }

    pub fn inverted(self) -> Self {
        self.cut([1, 0])
    }

    pub fn times(self, factor: f64) -> Self {
        Self::Times(self.into(), factor)
    }

    pub fn read(&self, cage: usize, now: &dyn PartPositions) -> f64 {
        match self {
            Self::Of(part, own, joint_axis) => now.travel(*part, own.unwrap_or(cage), *joint_axis),
            Self::Fitted(part) => (!now.is_out(*part, 0)).into(),
            Self::Most(each) => each.iter().map(|one| one.read(cage, now)).fold(0.0, f64::max),
            Self::Least(each) => each.iter().map(|one| one.read(cage, now)).fold(f64::MAX, f64::min),
            Self::Cut(step, heights) => heights[step.read(cage, now).ceil() as usize % heights.len()],
            Self::CutByCage(step, sets) => (sets[step.read(cage, now) as usize] >> cage & 1) as f64,
            Self::Times(one, factor) => one.read(cage, now) * factor,
            Self::Sum(each) => each.iter().map(|one| one.read(cage, now)).sum(),
            Self::Earlier(one) => one.read(cage, now.earlier().unwrap_or(now)),
        }
    }

    /// Sets whatever `sparse_pose` has left open, so that this moves from rest.
    pub fn work(&self, cage: usize, sparse_pose: &mut SparsePose) {
        self.work_to(1.0, cage, sparse_pose);
    }

    fn work_to(&self, travel: f64, cage: usize, sparse_pose: &mut SparsePose) {
        match self {
            _ if travel == 0.0 => {}
            Self::Of(part, own, joint_axis) => sparse_pose.set(*part, own.unwrap_or(cage), *joint_axis, travel),
            Self::Fitted(_) => {}
            Self::Most(_) | Self::Sum(_) if self.read(cage, sparse_pose) != 0.0 => {}
            Self::Earlier(one) => one.work_to(travel, cage, sparse_pose),
            Self::Most(each) | Self::Sum(each) => {
                for one in each.iter().take(1) {
                    one.work_to(travel, cage, sparse_pose);
                }
            }
            Self::Least(each) => each.iter().for_each(|one| one.work_to(travel, cage, sparse_pose)),
            Self::Cut(step, heights) => {
                let risen = (0..heights.len()).filter(|&step| heights[step] != 0.0);
                let least = risen.min_by(|&a, &b| heights[a].total_cmp(&heights[b])).unwrap_or(0);
                step.work_to(least as f64, cage, sparse_pose);
            }
            Self::CutByCage(step, sets) => {
                let first = sets.iter().position(|set| set >> cage & 1 == 1).unwrap_or(0);
                step.work_to(first as f64, cage, sparse_pose);
            }
            Self::Times(one, factor) => one.work_to(travel * factor.signum(), cage, sparse_pose),
        }
    }

    /// The same motion of other parts.
    pub(in crate::geometry) fn recast(&mut self, change: &impl Fn(&mut Role)) {
        match self {
            Self::Of(part, ..) => change(part),
            Self::Times(one, _) => Arc::make_mut(one).recast(change),
            _ => {}
        }
    }
}

/// A few parts away from rest, and all the others at it.
#[derive(Clone, Debug, Default)]
pub struct SparsePose(Vec<(Role, usize, JointAxis, f64)>);

impl SparsePose {
    /// The first setting of a part stands.
    pub fn set(&mut self, part: Role, cage: usize, joint_axis: JointAxis, travel: f64) {
        self.0.push((part, cage, joint_axis, travel));
    }
}

impl PartPositions for SparsePose {
    fn travel(&self, part: Role, cage: usize, joint_axis: JointAxis) -> f64 {
        let is_it = |set: &&(Role, usize, JointAxis, f64)| {
            set.0 == part && (set.1 == cage || !part.has_cages()) && (set.2 == joint_axis || !part.has_two_ways())
        };
        let at_rest = if matches!((part, joint_axis), (Role::Fingers(_), JointAxis::Turn)) { 9.0 } else { 0.0 };
        self.0.iter().find(is_it).map_or(at_rest, |set| set.3)
    }
}
