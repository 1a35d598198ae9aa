//! Turning the barrels. Feelers slide notched bars; of the selector arms that are let go, the first whose
//! notches line up falls; and its lugs put reducing sectors in gear.

use std::ops::Range;

use bevy::ecs::prelude::*;
use bevy::ecs::system::SystemParam;

use super::barrels::{Barrel, Lever, facing};
use super::reader::Needles;
use crate::index;
use crate::mechanism::calculating::carriage::RunUpLever;
use crate::mechanism::calculating::wheels::{self, Gear};
use crate::mechanism::chassis::Chassis;
use crate::mechanism::parts::{Parts, indexed_by, rest_all, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::barrels::Feeler;
use crate::plan::linkage::SectorPlan;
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
}

impl FeelerInputs<'_, '_> {
    fn lets_slide(&mut self, chassis: &Chassis, feeler: Feeler) -> bool {
        let figures = |axis: StackId| chassis.plan.floor.stacks[axis].figures();
        let mut wheel = |axis, cage| self.gears.all()[chassis.gear(axis, cage)];
        match feeler {
            Feeler::Up(lever) => self.levers.all()[lever].is_thrown(),
            Feeler::RunUp(carriage) => self.run_ups.all()[carriage].is_thrown(),
            Feeler::Minus(axis) => wheel(axis, figures(axis)).shows_minus(),
            Feeler::Unlike(one, other) => {
                wheel(one, figures(one)).shows_minus() != wheel(other, figures(other)).shows_minus()
            }
            Feeler::Notch { axis, cage, figure } => wheel(axis, cage).stands_at(figure),
            // One comb, which can fall only when every wheel offers its notch.
            Feeler::Zero(axis) => {
                let cages = wheels::cages(0..figures(axis));
                wheels::standing_at(&self.gears.all()[chassis.floors[axis]..], cages, 0) == cages
            }
        }
    }
}

#[derive(SystemParam)]
pub struct Selectors<'w, 's> {
    chassis: Res<'w, Chassis>,
    barrels: Parts<'w, 's, Barrel>,
    bars: Parts<'w, 's, FeelerBar>,
    arms: Parts<'w, 's, SelectorArm>,
    sectors: Parts<'w, 's, ReducingSector>,
    feeler_inputs: FeelerInputs<'w, 's>,
    let_go: Local<'s, Vec<Range<ArmId>>>,
    in_gear: Local<'s, Vec<SectorId>>,
}

impl Selectors<'_, '_> {
    /// Tries the arms that have been let go, and then any that those let go. All that falls stays down
    /// until the barrels are next turned.
    fn choose(&mut self) {
        rest_all(self.bars.all());
        rest_all(self.arms.all());
        rest_all(self.sectors.all());
        while !self.let_go.is_empty() {
            let together = self.let_go.len();
            for group in 0..together {
                if let Some(arm) = self.drop_first_free(self.let_go[group].clone()) {
                    self.work_lugs(arm);
                }
            }
            self.let_go.drain(..together);
            self.turn_by_sectors();
        }
    }

    /// Lets each arm try in turn, until one falls.
    fn drop_first_free(&mut self, arms: Range<ArmId>) -> Option<ArmId> {
        let linkage = &self.chassis.plan.linkage;
        let bars = self.bars.all();
        let all_arms = self.arms.all();
        'arms: for arm in index::each(&arms) {
            for &(bar, must_slide) in &linkage.arms[arm].notches {
                let slides = self.feeler_inputs.lets_slide(&self.chassis, linkage.feelers[bar]);
                bars[bar].set(slides);
                if bars[bar].is_thrown() != must_slide {
                    continue 'arms;
                }
            }
            all_arms[arm].set(true);
            if all_arms[arm].is_thrown() {
                return Some(arm);
            }
        }
        None
    }

    /// An arm that has fallen puts its sectors in gear, and may let go the arms of a choice.
    fn work_lugs(&mut self, arm: ArmId) {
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

    fn turn_by_sectors(&mut self) {
        let plan = &self.chassis.plan;
        let barrels = self.barrels.all();
        for sector in self.in_gear.drain(..) {
            let SectorPlan { barrel, teeth } = plan.linkage.sectors[sector];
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
