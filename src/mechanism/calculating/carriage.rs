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
use crate::mechanism::parts::{Part, Parts, indexed_by, rest_all, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::drive::Camshaft;
use crate::plan::{BridgeId, CarriageId, CarriageKind, CarriagePart, JointAxis, Role, Sense, StackId};

pub fn fit(bench: &mut Workbench) {
    let plan = &bench.machine.plan;
    let each = |part| plan.floor.carriages.keys().map(move |carriage| Role::Carriage(carriage, part));
    bench.fit_each::<LiftingPost>(each(CarriagePart::Post));
    bench.fit_each::<RunUpLever>(each(CarriagePart::RunUp));
    bench.kind::<SpiralArms>();
    if plan.carriage == CarriageKind::Sequential {
        bench.fit_each::<SpiralArms>(each(CarriagePart::Arm));
    }
    bench.kind::<Warning>();
    bench.kind::<MovableWire>();
    bench.kind::<FixedWire>();
    bench.kind::<CarrySector>();
    for (id, carriage) in plan.floor.carriages.iter_enumerated() {
        let role = |part| Role::Carriage(id, part);
        let cages = &plan.floor.stacks[carriage.axis].cages;
        bench.fit_in_cages::<Warning>(role(CarriagePart::Warning), cages.clone());
        bench.fit_in_cages::<FixedWire>(role(CarriagePart::FixedWire), cages.clone());
        bench.fit_in_cages::<CarrySector>(role(CarriagePart::Sector), cages.clone());
        if plan.carriage == CarriageKind::Anticipating {
            bench.fit_in_cages::<MovableWire>(role(CarriagePart::MovableWire), cages.clone());
        }
    }
}

indexed_by!(CarriageId: LiftingPost, RunUpLever, SpiralArms);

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
    fn travel(&self, joint_axis: JointAxis) -> f64 {
        if joint_axis == JointAxis::Lift { *self == Self::Lifted } else { self.is_in_line() }.into()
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
    fn travel(&self, joint_axis: JointAxis) -> f64 {
        if joint_axis == JointAxis::Lift { self.in_gear.into() } else { self.advanced.map_or(0, Sense::sign).into() }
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
    fn travel(&self, _: JointAxis) -> f64 {
        if self.borrowing { -(self.passed as f64) } else { self.passed as f64 }
    }
}

/// A nib passes a warning lever, and sets it if it is there.
#[inline]
pub fn knock(warnings: &mut [Warning], chassis: &Chassis, status: &mut Status, carriage: CarriageId, cage: usize) {
    let warning = &mut warnings[chassis.cages[carriage].clone()][cage];
    warning.set(true);
    if warning.is_thrown() {
        status.note(Event::Warning { carriage, cage });
    }
}

pub fn put_back_run_ups(orders: Res<Orders>, mut run_ups: Parts<RunUpLever>) {
    for &(carriage, _) in &orders.carriages {
        run_ups.all()[carriage].set(false);
    }
}

/// Or for noughts, when subtracting.
pub fn feel_for_nines(
    chassis: Res<Chassis>,
    orders: Res<Orders>,
    mut gears: Parts<Gear>,
    mut wires: Parts<MovableWire>,
) {
    for &(carriage, sense) in &orders.carriages {
        let axis = chassis.plan.floor.carriages[carriage].axis;
        let wires = &mut wires.all()[chassis.cages[carriage].clone()];
        let gears = &gears.all()[chassis.floors[axis]..];
        let teeth = chassis.plan.floor.stacks[axis].teeth;
        let notched = wheels::standing_at(gears, wheels::cages(0..wires.len()), brink(sense), teeth);
        // A wire that has no wheel to rest on falls into line too.
        for cage in each_cage(notched | chassis.gaps.stacks[axis].gears) {
            if wires[cage] == MovableWire::Aside {
                wires[cage] = MovableWire::InLine;
            }
        }
    }
}

#[derive(SystemParam)]
pub struct Carriages<'w, 's> {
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
    fn above(&self, carriage: CarriageId, cage: usize) -> Option<(CarriageId, usize)> {
        if cage + 1 < self.chassis.cages[carriage].len() {
            return Some((carriage, cage + 1));
        }
        let onto = self.chassis.plan.floor.carriages[carriage]
            .onto
            .filter(|_| !self.chassis.gaps.carriages[carriage].lacks_link)?;
        self.orders.carriages.iter().any(|&(engaged, _)| engaged == onto).then_some((onto, 0))
    }

    /// A fixed wire that has been lifted raises what stands on it: a sector, and at the top the run-up lever.
    fn bear_upward(&mut self, carriage: CarriageId, cage: usize) {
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

    /// Why a carry sector cannot turn a wheel of this axis, if it cannot.
    #[inline]
    fn hindrance(&mut self, axis: StackId) -> Option<&'static str> {
        if self.axes.all()[axis].is_locked() {
            return Some("carried while locked");
        }
        // A sector is too light to turn a whole train.
        let is_meshed = |&bridge: &BridgeId| self.chassis.plan.floor.bridges[bridge].ends.contains(&axis);
        self.in_gear.raised.iter().any(is_meshed).then_some("carried while its pinion is in gear")
    }

    /// Pushes the wheels of those of these cages whose sectors are in gear. Returns those whose nibs passed their levers.
    #[inline]
    fn advance(&mut self, carriage: CarriageId, cages: CageSet, sense: Sense) -> CageSet {
        let stack = self.chassis.plan.floor.carriages[carriage].axis;
        let hindrance = self.hindrance(stack);
        let sectors = &mut self.sectors.all()[self.chassis.cages[carriage].clone()];
        let in_gear = sectors.iter().rev().fold(0, |in_gear, sector| in_gear << 1 | CageSet::from(sector.in_gear));
        let pushed = cages & in_gear & !self.chassis.gaps.carriages[carriage].sectors;
        if pushed != 0
            && let Some(why) = hindrance
        {
            self.status.bind(&self.chassis.plan, &[GearAt { stack, cage: pushed.trailing_zeros() as usize }], why);
            return 0;
        }
        let gears = &mut self.gears.all()[self.chassis.floors[stack]..];
        let teeth = self.chassis.plan.floor.stacks[stack].teeth;
        let passing = wheels::standing_at(gears, pushed, brink(sense), teeth);
        wheels::turn(gears, pushed, sense, teeth);
        let status = self.status.bypass_change_detection();
        for cage in each_cage(pushed) {
            sectors[cage].advanced = Some(sense);
            status.has_worked = true;
            status.note(Event::Carry { carriage, cage });
        }
        passing
    }

    /// A spiral arm passes one sector. If the carry that it makes takes the wheel past 9, the next is prepared.
    fn pass_arm(&mut self, carriage: CarriageId, cage: usize, sense: Sense) {
        let passing = self.advance(carriage, 1 << cage, sense);
        if passing == 0 {
            return;
        }
        knock(self.warnings.all(), &self.chassis, &mut self.status, carriage, cage);
        let row = self.chassis.cages[carriage].start + cage;
        if self.warnings.all()[row].is_thrown() {
            self.fixed.all()[row].set(true);
            self.bear_upward(carriage, cage);
        }
    }
}

pub fn lift(mut parts: Carriages, mut posts: Parts<LiftingPost>, mut movable: Parts<MovableWire>) {
    for index in 0..parts.orders.carriages.len() {
        let carriage = parts.orders.carriages[index].0;
        let rows = parts.chassis.cages[carriage].clone();
        let post = &mut posts.all()[carriage];
        post.set(true);
        let is_raised = post.is_thrown();
        let warnings = &parts.warnings.all()[rows.clone()];
        let fixed = &mut parts.fixed.all()[rows.clone()];
        let sectors = &mut parts.sectors.all()[rows.clone()];
        // The sequential carriage has none.
        let mut movable = movable.all().get_mut(rows.clone()).unwrap_or_default().iter_mut();
        let mut from_below = sectors[0].in_gear;
        for ((warning, fixed), sector) in warnings.iter().zip(fixed).zip(sectors) {
            sector.in_gear |= from_below;
            let mut is_lifted = is_raised && warning.is_thrown();
            if let Some(wire) = movable.next()
                && from_below
                && wire.is_in_line()
            {
                *wire = MovableWire::Lifted;
                is_lifted = true;
            }
            fixed.set(is_lifted);
            from_below = fixed.is_thrown();
        }
        parts.bear_upward(carriage, rows.len() - 1);
    }
}

pub fn carry_at_once(mut parts: Carriages) {
    for index in 0..parts.orders.carriages.len() {
        let (carriage, sense) = parts.orders.carriages[index];
        parts.advance(carriage, CageSet::MAX, sense);
    }
}

/// The arms of each carriage pass one more cage. The head's wait until the tail's have gone by.
pub fn sweep(mut parts: Carriages, mut arms: Parts<SpiralArms>, mut clutches: Parts<Clutch>) {
    let mut waiting = None;
    let mut has_more = false;
    for index in 0..parts.orders.carriages.len() {
        let (carriage, sense) = parts.orders.carriages[index];
        let rows = parts.chassis.cages[carriage].clone();
        let arms = &mut arms.all()[carriage];
        if arms.passed == rows.len() {
            continue;
        }
        let waits = waiting == Some(carriage);
        waiting = parts.chassis.plan.floor.carriages[carriage].onto.or(waiting);
        if !waits {
            if let Some((carriage, cage)) = parts.above(carriage, arms.passed) {
                parts.pass_arm(carriage, cage, sense);
            }
            *arms = SpiralArms { passed: arms.passed + 1, borrowing: sense == Sense::Back };
        }
        let ahead = &parts.warnings.all()[rows][arms.passed..];
        has_more |= ahead.iter().any(|warning| parts.chassis.plan.timing.whole_sweep || warning.is_thrown());
    }
    clutches.all()[Camshaft::Sweep as usize].set(has_more);
}

/// One cam lowers every carriage, and one resets them, whether they have been in gear or not.
pub fn lower(
    (mut posts, mut fixed): (Parts<LiftingPost>, Parts<FixedWire>),
    (mut movable, mut sectors): (Parts<MovableWire>, Parts<CarrySector>),
) {
    rest_all(posts.all());
    rest_all(fixed.all());
    for sector in sectors.all().iter_mut() {
        sector.in_gear = false;
    }
    move_wires_in_line(movable.all(), MovableWire::InLine);
}

pub fn reset(
    (mut arms, mut warnings): (Parts<SpiralArms>, Parts<Warning>),
    (mut movable, mut sectors): (Parts<MovableWire>, Parts<CarrySector>),
) {
    arms.all().fill(SpiralArms::default());
    rest_all(warnings.all());
    for sector in sectors.all().iter_mut() {
        sector.advanced = None;
    }
    move_wires_in_line(movable.all(), MovableWire::Aside);
}

/// It writes every wire, so that the loop is vectorised. With a filter, a profile shows the tick 2% slower.
#[inline]
fn move_wires_in_line(wires: &mut [MovableWire], to: MovableWire) {
    for wire in wires {
        *wire = if wire.is_in_line() { to } else { *wire };
    }
}
