//! Turning the barrels. Feelers slide notched bars; of the selector arms that are let go, the first whose
//! notches line up falls; and its lugs put reducing sectors in gear.

use std::ops::Range;

use bevy::ecs::prelude::*;
use bevy::ecs::system::SystemParam;

use super::barrels::{Barrel, Lever, facing};
use super::reader::Needles;
use crate::index;
use crate::mechanism::calculating::carriage::RunUpLever;
use crate::mechanism::calculating::spirals::Spiral;
use crate::mechanism::calculating::wheels::{self, Gear};
use crate::mechanism::chassis::Chassis;
use crate::mechanism::parts::{Parts, indexed_by, rest_all, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::barrels::Feeler;
use crate::plan::linkage::{ArmPlan, SectorPlan};
use crate::plan::{ArmId, FeelerId, Role, SectorId, StackId};

pub fn fit(bench: &mut Workbench) {
    let linkage = &bench.machine.plan.linkage;
    bench.fit_each::<FeelerBar>(linkage.feelers.keys().map(Role::FeelerBar));
    bench.fit_each::<SelectorArm>(linkage.arms.keys().map(Role::SelectorArm));
    bench.fit_each::<ReducingSector>(linkage.sectors.keys().map(Role::ReducingSector));
}

indexed_by!(FeelerId: FeelerBar);
indexed_by!(ArmId: SelectorArm);
indexed_by!(SectorId: ReducingSector);

two_way_part!(FeelerBar, "It has slid.", "It has not slid.");
two_way_part!(SelectorArm, "It has fallen.", "It is up.");
two_way_part!(ReducingSector, "It has been put in gear.", "It is out of gear.");

/// What the feelers rest on.
#[derive(SystemParam)]
pub struct FeelerInputs<'w, 's> {
    gears: Parts<'w, 's, Gear>,
    levers: Parts<'w, 's, Lever>,
    run_ups: Parts<'w, 's, RunUpLever>,
    spirals: Parts<'w, 's, Spiral>,
}

impl FeelerInputs<'_, '_> {
    #[inline]
    pub(super) fn let_go(&mut self, chassis: &Chassis, bars: &mut [FeelerBar]) {
        let gears = &*self.gears.all();
        let levers = &*self.levers.all();
        let run_ups = &*self.run_ups.all();
        let figures = |axis: StackId| chassis.plan.floor.stacks[axis].figures();
        let wheel = |axis: StackId, cage: usize| gears[chassis.floors[axis] + cage];
        // A nose that has no ring to rest on goes in as if at a notch.
        let ringless = |axis: StackId| chassis.gaps.stacks[axis].notches;
        let is_ringless = |axis: StackId, cage: usize| ringless(axis) >> cage & 1 == 1;
        for (bar, &feeler) in bars.iter_mut().zip(&chassis.plan.linkage.feelers) {
            bar.set(match feeler {
                Feeler::Up(lever) => levers[lever].is_thrown(),
                Feeler::RunUp(carriage) => run_ups[carriage].is_thrown(),
                Feeler::Minus(axis) | Feeler::Sign(axis) => {
                    wheel(axis, figures(axis)).shows_minus() || is_ringless(axis, figures(axis))
                }
                // It has no spring and no nose. Only an arm can slide it.
                Feeler::Unlike(..) => false,
                Feeler::Notch { axis, cage, figure } => wheel(axis, cage).stands_at(figure) || is_ringless(axis, cage),
                // One comb, which can fall only when every wheel offers its notch.
                Feeler::Zero(axis) => {
                    let stack = &chassis.plan.floor.stacks[axis];
                    let cages = wheels::cages(stack.without_spare()) & !ringless(axis);
                    wheels::standing_at(&gears[chassis.floors[axis]..], cages, 0, stack.teeth) == cages
                }
                Feeler::Turned(spiral) => {
                    self.spirals.all()[spiral].stands_at(chassis.plan.floor.spirals[spiral].last_place())
                }
            });
        }
    }
}

/// Whether no bar has a hook under an arm.
#[inline]
fn is_free(arm: &ArmPlan, bars: &[FeelerBar]) -> bool {
    arm.notches.iter().all(|&(bar, must_slide)| bars[bar].is_thrown() == must_slide)
}

#[derive(SystemParam)]
pub struct Selectors<'w, 's> {
    pub(super) chassis: Res<'w, Chassis>,
    pub(super) barrels: Parts<'w, 's, Barrel>,
    pub(super) bars: Parts<'w, 's, FeelerBar>,
    pub(super) arms: Parts<'w, 's, SelectorArm>,
    pub(super) sectors: Parts<'w, 's, ReducingSector>,
    pub(super) feeler_inputs: FeelerInputs<'w, 's>,
    pub(super) let_go: Local<'s, Vec<Range<ArmId>>>,
    in_gear: Local<'s, Vec<SectorId>>,
}

impl Selectors<'_, '_> {
    /// Tries the arms that have been let go, and then any that those let go. All that falls stays down
    /// until the barrels are next turned.
    fn choose(&mut self) {
        rest_all(self.arms.all());
        rest_all(self.sectors.all());
        self.feel();
        while !self.let_go.is_empty() {
            let together = self.let_go.len();
            for group in 0..together {
                if let Some(arm) = self.drop_first_free(self.let_go[group].clone()) {
                    self.work_lugs(arm);
                }
            }
            self.let_go.drain(..together);
        }
        self.turn_by_sectors();
    }

    /// Every feeler's bar is let go, and slides if it can. Then the arms that compare signs slide theirs.
    fn feel(&mut self) {
        let linkage = &self.chassis.plan.linkage;
        self.feeler_inputs.let_go(&self.chassis, self.bars.all());
        for arm in index::each(&linkage.comparing) {
            let bars = self.bars.all();
            let arm_plan = &linkage.arms[arm];
            let arm = &mut self.arms.all()[arm];
            arm.set(is_free(arm_plan, bars));
            if let Some(bar) = arm_plan.slides.filter(|_| arm.is_thrown()) {
                bars[bar].set(true);
            }
        }
    }

    /// Lets each arm try in turn, until one falls.
    fn drop_first_free(&mut self, arms: Range<ArmId>) -> Option<ArmId> {
        let linkage = &self.chassis.plan.linkage;
        let bars = self.bars.all();
        let all_arms = self.arms.all();
        for arm in index::each(&arms) {
            all_arms[arm].set(is_free(&linkage.arms[arm], bars));
            if all_arms[arm].is_thrown() {
                return Some(arm);
            }
        }
        None
    }

    /// An arm that has fallen puts its sectors in gear, and may let go the arms of a choice.
    #[inline]
    pub(super) fn work_lugs(&mut self, arm: ArmId) {
        let fallen = &self.chassis.plan.linkage.arms[arm];
        let sectors = self.sectors.all();
        for &sector in &fallen.lugs {
            sectors[sector].set(true);
            if sectors[sector].is_thrown() && !self.in_gear.contains(&sector) {
                self.in_gear.push(sector);
            }
        }
        if !fallen.lets_go.is_empty() {
            self.let_go.push(fallen.lets_go.clone());
        }
    }

    /// Their shaft goes round once, and each that is in gear gives its teeth.
    #[inline]
    pub(super) fn turn_by_sectors(&mut self) {
        let plan = &self.chassis.plan;
        let barrels = self.barrels.all();
        for sector in self.in_gear.drain(..) {
            let SectorPlan { barrel, teeth, .. } = plan.linkage.sectors[sector];
            barrels[barrel].turn(teeth, plan.barrels[barrel].places());
        }
    }
}

/// A needle sets a barrel going; or, on an engine with no cards, the order cam itself does.
pub fn start_barrel(status: Res<Status>, mut needles: Needles, mut selectors: Selectors) {
    let plan = &selectors.chassis.plan;
    match needles.freshly_felt().filter(|_| status.outcome.is_none()) {
        Some(card) => {
            let trips = plan.linkage.trips[card.chain as usize].iter().filter(|trip| card.has(trip.needle));
            let tripped = trips.filter(|trip| trip.shifted.is_none_or(|(needle, wanted)| card.has(needle) == wanted));
            selectors.let_go.extend(tripped.map(|trip| trip.arms.clone()));
        }
        None if plan.mill.is_none() && facing(selectors.barrels.all()).next().is_none() => {
            selectors.let_go.push(plan.linkage.crank.clone());
        }
        None => return,
    }
    selectors.choose();
}

/// Each vertical has a stud that lets go its own arms.
pub fn turn_barrels(mut selectors: Selectors) {
    let plan = &selectors.chassis.plan;
    selectors.let_go.extend(facing(selectors.barrels.all()).map(|place| plan.vertical(place).arms.clone()));
    selectors.choose();
}
