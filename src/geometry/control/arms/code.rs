//! Which bars lie behind the arms, and which arms each has a hook or a ramp for.

use std::ops::Range;

use crate::deck::Chain;
use crate::deck::holes::Hole;
use crate::index;
use crate::plan::{ArmId, FeelerId, Plan, SectorId};

#[derive(Clone, Debug, PartialEq)]
pub enum BarKind {
    Feeler(FeelerId),
    Needle(Chain, Hole),
    Sector(SectorId),
    /// Slid by the arms that lead to a choice, it lets go that choice's own.
    Choice(Range<ArmId>),
    /// Slid by an arm, it holds those after it that might fall too.
    Stop(ArmId),
}

pub struct ArmBar {
    pub kind: BarKind,
    /// The arms that it can hold, and whether it must have slid to free each.
    pub hooks: Vec<(ArmId, bool)>,
    pub ramps: Vec<ArmId>,
}

#[derive(Default)]
struct BarList(Vec<ArmBar>);

impl BarList {
    fn bar(&mut self, kind: BarKind) -> &mut ArmBar {
        match self.0.iter().position(|bar| bar.kind == kind) {
            Some(known) => &mut self.0[known],
            None => self.0.push_mut(ArmBar { kind, hooks: Vec::new(), ramps: Vec::new() }),
        }
    }

    fn hook(&mut self, kind: BarKind, arms: impl IntoIterator<Item = ArmId>, must_slide: bool) {
        let bar = self.bar(kind);
        for arm in arms {
            if !bar.hooks.contains(&(arm, must_slide)) {
                bar.hooks.push((arm, must_slide));
            }
        }
    }
}

/// The feelers' bars come first, and then the needles'.
pub fn bars(plan: &Plan) -> Vec<ArmBar> {
    let linkage = &plan.linkage;
    let mut list = BarList::default();
    for feeler in linkage.feelers.keys() {
        list.bar(BarKind::Feeler(feeler));
    }
    for chain in Chain::ALL.into_iter().filter(|_| plan.mill.is_some()) {
        for trip in &linkage.trips[chain as usize] {
            for (hole, must_slide) in [(trip.needle, true)].into_iter().chain(trip.shifted) {
                list.hook(BarKind::Needle(chain, hole), index::each(&trip.arms), must_slide);
            }
        }
    }
    for (id, arm) in linkage.arms.iter_enumerated() {
        for &(feeler, must_slide) in &arm.notches {
            list.hook(BarKind::Feeler(feeler), [id], must_slide);
        }
        for &sector in &arm.lugs {
            list.bar(BarKind::Sector(sector)).ramps.push(id);
        }
        if let Some(feeler) = arm.slides {
            list.bar(BarKind::Feeler(feeler)).ramps.push(id);
        }
        if !arm.lets_go.is_empty() {
            list.hook(BarKind::Choice(arm.lets_go.clone()), index::each(&arm.lets_go), true);
            list.bar(BarKind::Choice(arm.lets_go.clone())).ramps.push(id);
        }
        let rivals = rivals(plan, id);
        if !rivals.is_empty() {
            list.hook(BarKind::Stop(id), rivals, false);
            list.bar(BarKind::Stop(id)).ramps.push(id);
        }
    }
    list.0
}

/// The arms after one that are let go with it, and that no feeler is sure to hold when it is free.
fn rivals(plan: &Plan, id: ArmId) -> Vec<ArmId> {
    let arms = &plan.linkage.arms;
    let later = (id.0 + 1..arms.len()).map(ArmId).take_while(|&later| arms[later].number > 1);
    let is_held = |later: &ArmId| arms[id].notches.iter().any(|&(bar, so)| arms[*later].notches.contains(&(bar, !so)));
    later.filter(|later| !is_held(later)).collect()
}
