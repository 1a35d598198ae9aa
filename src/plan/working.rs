//! Where a barrel's long multiplication or division can be read from the wheels. The mechanism knows nothing of this.

use std::collections::BTreeSet;

use super::file::{BarrelFile, LongMethod, WorkingFile};
use super::floor::Floor;
use super::laying_out::error::PlanError;
use super::{BarrelId, StackId, VerticalId};

#[derive(Clone, Debug)]
pub struct WorkingPlan {
    pub method: LongMethod,
    /// The product so far, or the remainder, is on any one of these.
    pub total: Vec<StackId>,
    pub high_half: Option<StackId>,
    /// The present figure is on the units wheel of any one of these.
    pub figure: Vec<StackId>,
    /// It counts the places by which the divisor stands stepped up.
    pub scale: Option<StackId>,
    /// After each of these, a new figure is being worked.
    pub next_figure: BTreeSet<VerticalId>,
}

impl WorkingPlan {
    pub fn all_of(barrels: &[BarrelFile], floor: &Floor) -> Result<Vec<Self>, PlanError> {
        let mut all = Vec::new();
        for (index, barrel) in barrels.iter().enumerate() {
            if let Some(written) = &barrel.working {
                let found = Self::of(written, BarrelId(index), barrel, floor);
                all.push(found.map_err(|error| error.under("working").within("barrels", &barrel.name))?);
            }
        }
        Ok(all)
    }

    fn of(written: &WorkingFile, id: BarrelId, barrel: &BarrelFile, floor: &Floor) -> Result<Self, PlanError> {
        if written.total.is_empty() || written.figure.is_empty() || written.next_figure.is_empty() {
            return Err(PlanError::new("`total`, `figure` and `next_figure` each need at least one name"));
        }
        let axes = || floor.stacks.iter().filter(|stack| stack.has_figures()).map(|stack| &stack.name);
        let axis = |name: &String| {
            let found = floor.find(name).filter(|&stack| floor.stacks[stack].has_figures());
            found.ok_or_else(|| PlanError::unknown("axis", name, axes()))
        };
        let labels = || barrel.verticals.iter().map(|vertical| &vertical.at);
        let mut next_figure = BTreeSet::new();
        for pattern in &written.next_figure {
            let mut matching = labels().enumerate().filter(|(_, label)| matches(pattern, label)).peekable();
            if matching.peek().is_none() {
                return Err(PlanError::unknown("vertical on this barrel called", pattern, labels()));
            }
            next_figure.extend(matching.map(|(vertical, _)| VerticalId { barrel: id, vertical }));
        }
        Ok(Self {
            method: written.of,
            total: written.total.iter().map(axis).collect::<Result<_, _>>()?,
            high_half: written.high_half.as_ref().map(axis).transpose()?,
            figure: written.figure.iter().map(axis).collect::<Result<_, _>>()?,
            scale: written.scale.as_ref().map(axis).transpose()?,
            next_figure,
        })
    }
}

/// A `*` at the end of a pattern stands for any ending.
fn matches(pattern: &str, label: &str) -> bool {
    pattern.strip_suffix('*').map_or(pattern == label, |start| label.starts_with(start))
}
