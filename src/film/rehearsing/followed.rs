//! The axes at work through a shot that follows the number.

use std::sync::Arc;

use crate::journal::explaining::at_work::AtWork;
use crate::journal::seeking::timeline::Timeline;
use crate::plan::{Plan, StackId};
use crate::view::following::FollowedAxes;
use crate::view::viewpoints::Viewpoint;

/// A longer shot is looked at only so many times.
const MOST_LOOKS: u64 = 4000;

pub struct WorkInShot {
    /// Each change, with its tick. The first is at the shot's earliest tick.
    changes: Vec<(u64, AtWork)>,
    /// The axes that stay solid throughout.
    pub solid: Vec<StackId>,
    plan: Arc<Plan>,
}

impl WorkInShot {
    pub fn of(timeline: &mut Timeline, ends: [u64; 2], solid: Vec<StackId>) -> Self {
        let first = ends[0].min(ends[1]);
        let last = ends[0].max(ends[1]);
        timeline.seek(first);
        let mut work = AtWork::of(timeline);
        let mut changes = vec![(first, work.clone())];
        let stride = 1 + (last - first) / MOST_LOOKS;
        for tick in (first..last).step_by(stride as usize).chain([last]) {
            timeline.seek(tick);
            work.take_in(timeline);
            if changes.last().is_some_and(|(_, before)| *before != work) {
                changes.push((tick, work.clone()));
            }
        }
        Self { changes, solid, plan: timeline.plan().clone() }
    }

    /// From where the work of that tick is best seen, if there is any.
    pub fn viewpoint(&self, tick: u64, linger: f64) -> Option<Viewpoint> {
        FollowedAxes::from(self.at(tick, linger)).viewpoint(&self.plan, &self.solid)
    }

    /// What is at work at a tick, with all that has been within `linger` ticks before it.
    pub fn at(&self, tick: u64, linger: f64) -> AtWork {
        let in_force = |tick: u64| self.changes.partition_point(|(from, _)| *from <= tick).saturating_sub(1);
        let mut all = self.changes[in_force(tick)].1.clone();
        if all.stacks.is_empty() {
            return all;
        }
        for (_, work) in &self.changes[in_force(tick.saturating_sub(linger as u64))..in_force(tick)] {
            all.stacks.extend(&work.stacks);
            all.top = all.top.max(work.top);
        }
        all.stacks.sort_unstable();
        all.stacks.dedup();
        all
    }
}
