//! What a joint follows: a part of the mechanism, or what the metal between several parts makes of them.

use std::sync::Arc;

use crate::plan::{Role, Way};

/// How the mechanism stands.
pub trait Standing {
    /// In teeth or in strokes.
    fn travel(&self, part: Role, cage: usize, way: Way) -> f64;

    /// The column whose key is down.
    fn fallen_key(&self) -> Option<usize>;

    fn is_out(&self, _part: Role, _cage: usize) -> bool {
        false
    }

    /// How it stood a tick before, if that is known.
    fn earlier(&self) -> Option<&dyn Standing> {
        None
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Motion {
    /// With no cage, it is that of the body that follows it.
    Of(Role, Option<usize>, Way),
    /// Of one part for each column: that of the column whose key is down.
    Chosen(Arc<[Role]>, Way),
    /// 1, unless the part has been taken out.
    Fitted(Role),
    /// Pushed by any of them.
    Most(Arc<[Motion]>),
    /// Held back by any of them.
    Least(Arc<[Motion]>),
    /// As a cam is cut: a height for each whole step.
    Cut(Arc<Motion>, Arc<[f64]>),
    Times(Arc<Motion>, f64),
    Sum(Arc<[Motion]>),
    /// As it stood when the tick began.
    Earlier(Arc<Motion>),
}

impl Motion {
    /// Of a part that has only two positions.
    pub fn of(part: Role) -> Self {
        Self::Of(part, Some(0), Way::Slide)
    }

    pub fn at(part: Role, cage: usize, way: Way) -> Self {
        Self::Of(part, Some(cage), way)
    }

    pub fn most(motions: impl IntoIterator<Item = Self>) -> Self {
        Self::Most(motions.into_iter().collect())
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

    pub fn read(&self, cage: usize, now: &dyn Standing) -> f64 {
        match self {
            Self::Of(part, own, way) => now.travel(*part, own.unwrap_or(cage), *way),
            Self::Chosen(parts, way) => now.fallen_key().map_or(0.0, |column| now.travel(parts[column], 0, *way)),
            Self::Fitted(part) => (!now.is_out(*part, 0)).into(),
            Self::Most(each) => each.iter().map(|one| one.read(cage, now)).fold(0.0, f64::max),
            Self::Least(each) => each.iter().map(|one| one.read(cage, now)).fold(f64::MAX, f64::min),
            Self::Cut(step, heights) => heights[step.read(cage, now).ceil() as usize % heights.len()],
            Self::Times(one, factor) => one.read(cage, now) * factor,
            Self::Sum(each) => each.iter().map(|one| one.read(cage, now)).sum(),
            Self::Earlier(one) => one.read(cage, now.earlier().unwrap_or(now)),
        }
    }

    /// Sets whatever `stance` has left open, so that this moves from rest.
    pub fn work(&self, cage: usize, stance: &mut Stance) {
        self.work_to(1.0, cage, stance);
    }

    fn work_to(&self, travel: f64, cage: usize, stance: &mut Stance) {
        match self {
            _ if travel == 0.0 => {}
            Self::Of(part, own, way) => stance.set(*part, own.unwrap_or(cage), *way, travel),
            Self::Chosen(parts, way) => {
                stance.set(Role::Key(stance.fallen_key().unwrap_or(0)), 0, *way, 1.0);
                stance.set(parts[stance.fallen_key().unwrap_or(0)], 0, *way, travel);
            }
            Self::Fitted(_) => {}
            Self::Most(_) | Self::Sum(_) if self.read(cage, stance) != 0.0 => {}
            Self::Earlier(one) => one.work_to(travel, cage, stance),
            Self::Most(each) | Self::Sum(each) => each.iter().take(1).for_each(|one| one.work_to(travel, cage, stance)),
            Self::Least(each) => each.iter().for_each(|one| one.work_to(travel, cage, stance)),
            Self::Cut(step, heights) => {
                let risen = (0..heights.len()).filter(|&step| heights[step] != 0.0);
                let least = risen.min_by(|&a, &b| heights[a].total_cmp(&heights[b])).unwrap_or(0);
                step.work_to(least as f64, cage, stance);
            }
            Self::Times(one, factor) => one.work_to(travel * factor.signum(), cage, stance),
        }
    }

    /// The same motion of other parts.
    pub(super) fn recast(&mut self, change: &impl Fn(&mut Role)) {
        match self {
            Self::Of(part, ..) => change(part),
            Self::Times(one, _) => Arc::make_mut(one).recast(change),
            _ => {}
        }
    }
}

/// A few parts away from rest, and all the others at it.
#[derive(Clone, Debug, Default)]
pub struct Stance(Vec<(Role, usize, Way, f64)>);

impl Stance {
    /// The first setting of a part stands.
    pub fn set(&mut self, part: Role, cage: usize, way: Way, travel: f64) {
        self.0.push((part, cage, way, travel));
    }
}

impl Standing for Stance {
    fn travel(&self, part: Role, cage: usize, way: Way) -> f64 {
        let is_it = |set: &&(Role, usize, Way, f64)| {
            set.0 == part && (set.1 == cage || !part.has_cages()) && (set.2 == way || !part.has_two_ways())
        };
        let at_rest = if matches!((part, way), (Role::Fingers(_), Way::Turn)) { 9.0 } else { 0.0 };
        self.0.iter().find(is_it).map_or(at_rest, |set| set.3)
    }

    fn fallen_key(&self) -> Option<usize> {
        self.0.iter().find_map(|set| if let Role::Key(column) = set.0 { Some(column) } else { None })
    }
}
