//! Turning the barrels. Feelers slide notched bars; of the selector arms that are let go, the first whose
//! notches line up falls; and its lugs put reducing sectors in gear.

use std::ops::Range;

use bevy::ecs::prelude::*;
use bevy::ecs::system::SystemParam;

use super::barrels::{Barrel, Lever, facing};
use super::reader::Needles;
use crate::mechanism::calculating::carriage::RunUpLever;
use crate::mechanism::calculating::wheels::{self, Gear};
use crate::mechanism::chassis::Chassis;
use crate::mechanism::parts::{Parts, rest_all, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::tick::{StrokeSchedules, Tick};
use crate::mechanism::workbench::Workbench;
use crate::plan::barrels::Feeler;
use crate::plan::drive::Cam;
use crate::plan::{Role, StackId};

pub fn fit(bench: &mut Workbench) {
    let linkage = &bench.machine.plan.linkage;
    bench.fit_each::<FeelerBar>((0..linkage.feelers.len()).map(Role::FeelerBar));
    bench.fit_each::<SelectorArm>((0..linkage.arms.len()).map(Role::SelectorArm));
    bench.fit_each::<ReducingSector>((0..linkage.sectors.len()).map(Role::ReducingSector));
}

pub fn plugin(schedules: &mut StrokeSchedules) {
    schedules.work(&[Cam::Order], Tick::Choose, answer_the_call);
    schedules.work(&[Cam::Advance], Tick::Choose, turn_onward);
}

two_way_part!(FeelerBar, "It has slid.", "It has not slid.");
two_way_part!(SelectorArm, "It has fallen.", "It is up.");
two_way_part!(ReducingSector, "It has been put in gear.", "It is out of gear.");

/// What the feelers rest on.
#[derive(SystemParam)]
struct Touched<'w, 's> {
    gears: Parts<'w, 's, Gear>,
    levers: Parts<'w, 's, Lever>,
    run_ups: Parts<'w, 's, RunUpLever>,
}

impl Touched<'_, '_> {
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
struct Selectors<'w, 's> {
    chassis: Res<'w, Chassis>,
    barrels: Parts<'w, 's, Barrel>,
    bars: Parts<'w, 's, FeelerBar>,
    arms: Parts<'w, 's, SelectorArm>,
    sectors: Parts<'w, 's, ReducingSector>,
    touched: Touched<'w, 's>,
    let_go: Local<'s, Vec<Range<usize>>>,
    in_gear: Local<'s, Vec<usize>>,
}

impl Selectors<'_, '_> {
    /// Tries the arms that have been let go, and then any that those let go. All that falls stays down
    /// until the barrels are next turned.
    fn choose(&mut self) {
        let (plan, linkage) = (&self.chassis.plan, &self.chassis.plan.linkage);
        let (barrels, bars, arms, sectors) = (self.barrels.all(), self.bars.all(), self.arms.all(), self.sectors.all());
        rest_all(bars);
        rest_all(arms);
        rest_all(sectors);
        while !self.let_go.is_empty() {
            let together = self.let_go.len();
            for group in 0..together {
                let mut lines_up = |&(bar, so): &(usize, bool)| {
                    bars[bar].set(self.touched.lets_slide(&self.chassis, linkage.feelers[bar])) == so
                };
                let falls = |&arm: &usize| linkage.arms[arm].notches.iter().all(&mut lines_up) && arms[arm].set(true);
                let Some(fallen) = self.let_go[group].clone().find(falls).map(|arm| &linkage.arms[arm]) else {
                    continue;
                };
                for &lug in &fallen.lugs {
                    if sectors[lug].set(true) && !self.in_gear.contains(&lug) {
                        self.in_gear.push(lug);
                    }
                }
                self.let_go.extend((!fallen.lets_go.is_empty()).then(|| fallen.lets_go.clone()));
            }
            self.let_go.drain(..together);
            for sector in self.in_gear.drain(..).map(|sector| linkage.sectors[sector]) {
                barrels[sector.barrel].turn(sector.teeth, plan.barrels[sector.barrel].places());
            }
        }
    }
}

/// A needle sets a barrel going; or, on an engine with no cards, the order cam itself does.
fn answer_the_call(status: Res<Status>, mut needles: Needles, mut selectors: Selectors) {
    let plan = &selectors.chassis.plan;
    match needles.freshly_felt().filter(|_| status.outcome.is_none()) {
        Some(card) => {
            let trips = plan.linkage.trips[card.chain as usize].iter().filter(|trip| card.has(trip.needle));
            let tripped = trips.filter(|trip| trip.shifted.is_none_or(|(needle, so)| card.has(needle) == so));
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
fn turn_onward(mut selectors: Selectors) {
    let plan = &selectors.chassis.plan;
    selectors.let_go.extend(facing(selectors.barrels.all()).map(|place| plan.vertical(place).arms.clone()));
    selectors.choose();
}
