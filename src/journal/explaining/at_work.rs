//! Which stacks are at work, and how many of their cages are in use.

use super::flow::{Flow, top_cage};
use crate::journal::seeking::timeline::Timeline;
use crate::mechanism::Inspect;
use crate::plan::{Plan, StackId};

/// A picture that is cut any lower shows too little.
const LOWEST_TOP: usize = 3;
/// Between cards nothing is at work, so the last work within so many ticks stands for it.
const LOOK_BACK: u64 = 200;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct AtWork {
    /// In order. There are none before a run begins, or when it is over.
    pub stacks: Vec<StackId>,
    /// The cage above the highest that they use.
    pub top: usize,
}

/// Whether the present tick is after the start of the run and before its end.
pub fn is_under_way(timeline: &Timeline) -> bool {
    timeline.tick() > 0 && timeline.end() != Some(timeline.tick())
}

pub fn top_in_use(plan: &Plan, now: &impl Inspect, stacks: &[StackId]) -> usize {
    (top_cage(plan, now, stacks) + 1).max(LOWEST_TOP)
}

impl AtWork {
    /// It depends on the run and its present tick alone, and not on how that was reached.
    pub fn of(timeline: &mut Timeline) -> Self {
        let tick = timeline.tick();
        timeline.and_back(|timeline| {
            let mut work = Self::default();
            for earlier in tick.saturating_sub(LOOK_BACK)..=tick {
                timeline.seek(earlier);
                work.take_in(timeline);
            }
            work
        })
    }

    /// Moves on to the timeline's present tick. The top comes down only when other stacks take up the work.
    pub fn take_in(&mut self, timeline: &Timeline) {
        if !is_under_way(timeline) {
            *self = Self::default();
            return;
        }
        let plan = timeline.plan();
        let stacks = Flow::of(plan, timeline.engine()).stacks;
        if !stacks.is_empty() && stacks != self.stacks {
            *self = Self { stacks, top: 0 };
        }
        self.top = self.top.max(top_in_use(plan, timeline.engine(), &self.stacks));
    }
}
