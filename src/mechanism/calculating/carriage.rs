//! The two carriages.
//!
//! In both, a wheel that passes from 9 to 0 sets a warning lever, and a lift of that lever raises a
//! fixed wire, which puts the carry sector of the cage above in gear. The anticipating carriage has
//! movable wires that pass the lift on through every 9, and advances all its sectors at once. The
//! sequential one has none: spiral arms advance one sector a tick, and each carry may warn of the next.

use bevy::ecs::prelude::*;
use bevy::ecs::system::SystemParam;

use super::gearing::InGear;
use super::wheels::{self, Axis, CageSet, Gear, brink, each_cage};
use crate::mechanism::chassis::Chassis;
use crate::mechanism::control::orders::Orders;
use crate::mechanism::drive::shafts::Clutch;
use crate::mechanism::event::{Event, GearAt};
use crate::mechanism::parts::{Part, Parts, rest_all, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::tick::{StrokeSchedules, Tick};
use crate::mechanism::workbench::Workbench;
use crate::plan::dimensions::WHEEL_TEETH;
use crate::plan::drive::{Cam, Camshaft};
use crate::plan::{CarriageKind, CarriagePart, Plan, Role, Sense, Way};

pub fn fit(bench: &mut Workbench) {
    let plan = &bench.machine.plan;
    let each = |part| (0..plan.floor.carriages.len()).map(move |carriage| Role::Carriage(carriage, part));
    bench.fit_each::<LiftingPost>(each(CarriagePart::Post));
    bench.fit_each::<RunUpLever>(each(CarriagePart::RunUp));
    bench.fit_each::<SpiralArms>(each(CarriagePart::Arm).filter(|_| plan.carriage == CarriageKind::Sequential));
    _ = (bench.kind::<Warning>(), bench.kind::<MovableWire>(), bench.kind::<FixedWire>(), bench.kind::<CarrySector>());
    for (index, carriage) in plan.floor.carriages.iter().enumerate() {
        let (role, cages) = (|part| Role::Carriage(index, part), &plan.floor.stacks[carriage.axis].cages);
        bench.fit_in_cages::<Warning>(role(CarriagePart::Warning), cages.clone());
        bench.fit_in_cages::<FixedWire>(role(CarriagePart::FixedWire), cages.clone());
        bench.fit_in_cages::<CarrySector>(role(CarriagePart::Sector), cages.clone());
        if plan.carriage == CarriageKind::Anticipating {
            bench.fit_in_cages::<MovableWire>(role(CarriagePart::MovableWire), cages.clone());
        }
    }
}

pub fn plugin(schedules: &mut StrokeSchedules, plan: &Plan) {
    schedules.work(&[Cam::Gear], Tick::Carry, put_back_run_ups);
    schedules.work(&[Cam::Lift], Tick::Carry, lift);
    schedules.work(&[Cam::Lower], Tick::Carry, lower);
    schedules.work(&[Cam::Reset], Tick::Carry, reset);
    match plan.carriage {
        CarriageKind::Anticipating => {
            schedules.work(&[Cam::Free], Tick::Carry, feel);
            schedules.work(&[Cam::Carry], Tick::Carry, carry_at_once);
        }
        CarriageKind::Sequential => schedules.work(&[Cam::Carry, Cam::Sweep], Tick::Carry, sweep),
    }
}

two_way_part!(Warning, "It is set: a carry is owed.", "It is not set.");
two_way_part!(
    /// Rises from its cage to the one above.
    FixedWire,
    "It is lifted.",
    "It is down."
);
two_way_part!(LiftingPost, "It is raised.", "It is down.");
two_way_part!(
    /// Stays thrown until its carriage is next in gear.
    RunUpLever,
    "It is thrown.",
    "It is down."
);

/// Stands in line with the fixed wires while its wheel shows 9, or 0 when subtracting, so that a
/// lift from the cage below passes straight through to the cage above.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MovableWire {
    #[default]
    Aside,
    InLine,
    Lifted,
    Out,
}

impl MovableWire {
    pub fn is_in_line(self) -> bool {
        matches!(self, Self::InLine | Self::Lifted)
    }
}

impl Part for MovableWire {
    fn travel(&self, way: Way) -> f64 {
        if way == Way::Lift { *self == Self::Lifted } else { self.is_in_line() }.into()
    }

    fn state(&self) -> Option<&'static str> {
        Some(if self.is_in_line() { "It is in line." } else { "It is out of line." })
    }

    fn is_out(&self) -> bool {
        *self == Self::Out
    }

    fn take_out(&mut self) {
        *self = Self::Out;
    }
}

#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CarrySector {
    pub in_gear: bool,
    /// The way that it has pushed its wheel.
    pub advanced: Option<Sense>,
}

impl Part for CarrySector {
    fn travel(&self, way: Way) -> f64 {
        if way == Way::Lift { self.in_gear.into() } else { self.advanced.map_or(0, Sense::sign).into() }
    }

    fn state(&self) -> Option<&'static str> {
        Some(if self.in_gear { "It is in gear." } else { "It is out of gear." })
    }
}

#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SpiralArms {
    /// How many cages they have passed.
    pub passed: usize,
    /// Whether they are turning backward, with their other spiral at the sectors' level.
    borrowing: bool,
}

impl Part for SpiralArms {
    fn travel(&self, _: Way) -> f64 {
        if self.borrowing { -(self.passed as f64) } else { self.passed as f64 }
    }
}

/// A nib passes a warning lever. Returns whether the lever is there to be set.
#[inline]
pub fn knock(warnings: &mut [Warning], chassis: &Chassis, status: &mut Status, carriage: usize, cage: usize) -> bool {
    let is_set = warnings[chassis.cages[carriage].clone()][cage].set(true);
    if is_set {
        status.note(Event::Warning { carriage, cage });
    }
    is_set
}

fn put_back_run_ups(orders: Res<Orders>, mut run_ups: Parts<RunUpLever>) {
    orders.carriages.iter().for_each(|&(carriage, _)| _ = run_ups.all()[carriage].set(false));
}

fn feel(chassis: Res<Chassis>, orders: Res<Orders>, mut gears: Parts<Gear>, mut wires: Parts<MovableWire>) {
    for &(carriage, sense) in &orders.carriages {
        let (axis, wires) =
            (chassis.plan.floor.carriages[carriage].axis, &mut wires.all()[chassis.cages[carriage].clone()]);
        let notched =
            wheels::standing_at(&gears.all()[chassis.floors[axis]..], wheels::cages(0..wires.len()), brink(sense));
        for cage in each_cage(notched) {
            wires[cage] = if wires[cage] == MovableWire::Aside { MovableWire::InLine } else { wires[cage] };
        }
    }
}

#[derive(SystemParam)]
struct Carriages<'w, 's> {
    chassis: Res<'w, Chassis>,
    orders: Res<'w, Orders>,
    in_gear: Res<'w, InGear>,
    status: ResMut<'w, Status>,
    warnings: Parts<'w, 's, Warning>,
    fixed: Parts<'w, 's, FixedWire>,
    sectors: Parts<'w, 's, CarrySector>,
    run_ups: Parts<'w, 's, RunUpLever>,
    gears: Parts<'w, 's, Gear>,
    axes: Parts<'w, 's, Axis>,
}

impl Carriages<'_, '_> {
    /// The cage that a carry out of this one goes to: the next, or the units of the head.
    fn above(&self, carriage: usize, cage: usize) -> Option<(usize, usize)> {
        if cage + 1 < self.chassis.cages[carriage].len() {
            return Some((carriage, cage + 1));
        }
        let onto = self.chassis.plan.floor.carriages[carriage].onto?;
        self.orders.carriages.iter().any(|&(engaged, _)| engaged == onto).then_some((onto, 0))
    }

    /// A fixed wire that has been lifted raises what stands on it: a sector, and at the top the run-up lever.
    fn bear_upward(&mut self, carriage: usize, cage: usize) {
        let rows = self.chassis.cages[carriage].clone();
        if !self.fixed.all()[rows.clone()][cage].is_thrown() {
            return;
        }
        if let Some((carriage, cage)) = self.above(carriage, cage) {
            self.sectors.all()[self.chassis.cages[carriage].start + cage].in_gear = true;
        }
        if cage + 1 == rows.len() {
            self.run_ups.all()[carriage].set(true);
            self.status.note(Event::RanOut { carriage });
        }
    }

    /// Pushes the wheels of those of these cages whose sectors are in gear. Returns those whose nibs passed their levers.
    #[inline]
    fn advance(&mut self, carriage: usize, cages: CageSet, sense: Sense) -> CageSet {
        let (stack, sectors) = (self.chassis.plan.floor.carriages[carriage].axis, self.sectors.all());
        let sectors = &mut sectors[self.chassis.cages[carriage].clone()];
        let pushed =
            cages & sectors.iter().rev().fold(0, |in_gear, sector| in_gear << 1 | CageSet::from(sector.in_gear));
        let is_meshed = |&bridge: &usize| self.chassis.plan.floor.bridges[bridge].ends.contains(&stack);
        let held = match () {
            _ if self.axes.all()[stack].is_locked() => Some("carried while locked"),
            // A sector is too light to turn a whole train.
            _ if self.in_gear.raised.iter().any(is_meshed) => Some("carried while its pinion is in gear"),
            _ => None,
        };
        if let Some(why) = held.filter(|_| pushed != 0) {
            self.status.bind(&self.chassis.plan, &[GearAt { stack, cage: pushed.trailing_zeros() as usize }], why);
            return 0;
        }
        let gears = &mut self.gears.all()[self.chassis.floors[stack]..];
        let passing = wheels::standing_at(gears, pushed, brink(sense));
        wheels::turn(gears, pushed, sense, WHEEL_TEETH);
        let status = self.status.bypass_change_detection();
        for cage in each_cage(pushed) {
            sectors[cage].advanced = Some(sense);
            status.has_worked = true;
            status.note(Event::Carry { carriage, cage });
        }
        passing
    }
}

fn lift(mut parts: Carriages, mut posts: Parts<LiftingPost>, mut movable: Parts<MovableWire>) {
    for index in 0..parts.orders.carriages.len() {
        let carriage = parts.orders.carriages[index].0;
        let (rows, is_raised) = (parts.chassis.cages[carriage].clone(), posts.all()[carriage].set(true));
        let (warnings, fixed) = (&parts.warnings.all()[rows.clone()], &mut parts.fixed.all()[rows.clone()]);
        let sectors = &mut parts.sectors.all()[rows.clone()];
        // The sequential carriage has none.
        let mut movable = movable.all().get_mut(rows.clone()).unwrap_or_default().iter_mut();
        let mut from_below = sectors[0].in_gear;
        for ((warning, fixed), sector) in warnings.iter().zip(fixed).zip(sectors) {
            sector.in_gear |= from_below;
            let passed_on =
                movable.next().filter(|wire| wire.is_in_line() & from_below).map(|wire| *wire = MovableWire::Lifted);
            from_below = fixed.set(passed_on.is_some() | (is_raised & warning.is_thrown()));
        }
        parts.bear_upward(carriage, rows.len() - 1);
    }
}

fn carry_at_once(mut parts: Carriages) {
    for index in 0..parts.orders.carriages.len() {
        let (carriage, sense) = parts.orders.carriages[index];
        parts.advance(carriage, CageSet::MAX, sense);
    }
}

/// The arms of each carriage pass one more cage. The head's wait until the tail's have gone by.
fn sweep(mut parts: Carriages, mut arms: Parts<SpiralArms>, mut clutches: Parts<Clutch>) {
    let (mut waiting, mut has_more) = (None, false);
    for index in 0..parts.orders.carriages.len() {
        let (carriage, sense) = parts.orders.carriages[index];
        let (rows, arms) = (parts.chassis.cages[carriage].clone(), &mut arms.all()[carriage]);
        if arms.passed == rows.len() {
            continue;
        }
        let waits = waiting == Some(carriage);
        waiting = parts.chassis.plan.floor.carriages[carriage].onto.or(waiting);
        if !waits {
            if let Some((carriage, cage)) = parts.above(carriage, arms.passed)
                && parts.advance(carriage, 1 << cage, sense) != 0
                && knock(parts.warnings.all(), &parts.chassis, &mut parts.status, carriage, cage)
            {
                parts.fixed.all()[parts.chassis.cages[carriage].start + cage].set(true);
                parts.bear_upward(carriage, cage);
            }
            *arms = SpiralArms { passed: arms.passed + 1, borrowing: sense == Sense::Back };
        }
        let ahead = &parts.warnings.all()[rows][arms.passed..];
        has_more |= ahead.iter().any(|warning| parts.chassis.plan.timing.whole_sweep || warning.is_thrown());
    }
    clutches.all()[Camshaft::Sweep as usize].set(has_more);
}

/// One cam lowers every carriage, and one resets them, whether they have been in gear or not.
fn lower(
    (mut posts, mut fixed): (Parts<LiftingPost>, Parts<FixedWire>),
    (mut movable, mut sectors): (Parts<MovableWire>, Parts<CarrySector>),
) {
    rest_all(posts.all());
    rest_all(fixed.all());
    sectors.all().iter_mut().for_each(|sector| sector.in_gear = false);
    movable.all().iter_mut().for_each(|wire| *wire = if wire.is_in_line() { MovableWire::InLine } else { *wire });
}

fn reset(
    (mut arms, mut warnings): (Parts<SpiralArms>, Parts<Warning>),
    (mut movable, mut sectors): (Parts<MovableWire>, Parts<CarrySector>),
) {
    arms.all().fill(SpiralArms::default());
    rest_all(warnings.all());
    sectors.all().iter_mut().for_each(|sector| sector.advanced = None);
    movable.all().iter_mut().for_each(|wire| *wire = if wire.is_in_line() { MovableWire::Aside } else { *wire });
}
