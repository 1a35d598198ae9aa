//! The printer and the bell. Racks keep the type wheels at the figures of their axis, and the text is
//! whatever they show when the bar strikes.

use bevy::ecs::prelude::*;

use crate::deck::holes::code;
use crate::deck::{AttendantTask, Number};
use crate::mechanism::calculating::wheels::{self, Gear};
use crate::mechanism::chassis::Chassis;
use crate::mechanism::control::orders::Orders;
use crate::mechanism::control::reader::{Attending, Needles};
use crate::mechanism::event::Event;
use crate::mechanism::parts::{Part, Parts, rest_all, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::barrels::Stud;
use crate::plan::{JointAxis, OutputPart, Role, StackId};

const TYPE_BAR: usize = 0;
const HAMMER: usize = 1;

pub fn fit(bench: &mut Workbench) {
    let plan = &bench.machine.plan;
    bench.fit_each::<Striker>([OutputPart::TypeBar, OutputPart::Hammer].map(Role::Output));
    bench.fit_each::<InkingPart>([OutputPart::LineShaft, OutputPart::Inker].map(Role::Output));
    bench.kind::<TypeWheel>();
    for axis in plan.printed() {
        bench.fit_in_cages::<TypeWheel>(Role::TypeWheel(axis), plan.floor.stacks[axis].cages.clone());
    }
}

two_way_part!(
    /// The bar that carries the type wheels, or the bell's hammer.
    Striker,
    "It is striking.",
    "It is at rest."
);

/// The inking rollers, or their shaft. They turn with the crank unless they are out.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
struct InkingPart {
    is_out: bool,
}

impl Part for InkingPart {
    fn travel(&self, _: JointAxis) -> f64 {
        0.0
    }

    fn is_out(&self) -> bool {
        self.is_out
    }

    fn take_out(&mut self) {
        self.is_out = true;
    }
}

/// One that is out leaves its place to be read as 0.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TypeWheel {
    gear: Gear,
    out: bool,
}

impl Part for TypeWheel {
    fn travel(&self, joint_axis: JointAxis) -> f64 {
        self.gear.travel(joint_axis)
    }

    fn is_out(&self) -> bool {
        self.out
    }

    fn take_out(&mut self) {
        self.out = true;
    }
}

/// The racks are never out of gear, so a type wheel moves tooth for tooth with its figure wheel.
pub fn move_type_racks(chassis: Res<Chassis>, mut gears: Parts<Gear>, mut types: Parts<TypeWheel>) {
    for (axis, rows) in &chassis.type_wheels {
        let pairs = types.all()[rows.clone()].iter_mut().zip(&gears.all()[chassis.floors[*axis]..]);
        for (wheel, gear) in pairs.filter(|(wheel, _)| !wheel.out) {
            wheel.gear = *gear;
        }
    }
}

/// What the type wheels of a printed axis show.
pub fn impression(chassis: &Chassis, types: &[TypeWheel], axis: StackId) -> Number {
    let (_, rows) = chassis.type_wheels.iter().find(|printed| printed.0 == axis).expect("what is printed has type");
    wheels::read(&chassis.plan.floor.stacks[axis], |cage| types[rows.start + cage].gear)
}

pub fn strike(
    (chassis, orders): (Res<Chassis>, Res<Orders>),
    mut status: ResMut<Status>,
    mut clerk: ResMut<Attending>,
    mut needles: Needles,
    (mut strikers, mut types): (Parts<Striker>, Parts<TypeWheel>),
) {
    let strikers = strikers.all();
    for &(_, stud) in &orders.caught {
        match stud {
            Stud::Print(axis) if !strikers[TYPE_BAR].is_out() => {
                strikers[TYPE_BAR].set(true);
                status.has_worked = true;
                status.events.push(Event::Tabulated(impression(&chassis, types.all(), axis)));
            }
            Stud::Ring if !strikers[HAMMER].is_out() => {
                strikers[HAMMER].set(true);
                status.events.push(Event::Bell);
            }
            _ => {}
        }
    }
    let Some((card, mill)) = needles.freshly_felt().zip(chassis.plan.mill.as_ref()) else { return };
    if card.orders(code::ATTENDANT)
        && let Some(task) = clerk.read_back(card.label)
    {
        status.events.push(match task {
            AttendantTask::Write(text) => Event::Printed(text),
            AttendantTask::ChangePaper => Event::NewPaper,
            AttendantTask::ChangeInk(colour) => Event::NewInk(colour),
        });
    }
    if card.orders(code::PRINT) && !strikers[TYPE_BAR].is_out() {
        strikers[TYPE_BAR].set(true);
        status.events.push(Event::Printed(clerk.copy(&impression(&chassis, types.all(), mill.printer))));
    }
    if card.orders(code::BELL) && !strikers[HAMMER].is_out() {
        strikers[HAMMER].set(true);
        status.events.push(Event::Bell);
    }
}

pub fn put_back_strikers(mut strikers: Parts<Striker>) {
    rest_all(strikers.all());
}
