//! The barrels: studs that order each cycle, and feelers that decide how far the barrel turns.

use bevy::ecs::prelude::*;
use bevy::ecs::system::SystemParam;

use super::cards::Cards;
use super::carriage::Carriage;
use super::event::Event;
use super::frame::Frame;
use super::shaft::{Shaft, Stroke};
use super::wheels::Gear;
use super::{Cams, Tick};
use crate::plan::barrels::{Feeler, Stud, Turn, VerticalId};
use crate::plan::{BridgeId, Sense, StackId};

pub(super) fn plugin(cams: &mut Cams) {
    cams.work(&[Stroke::Order], Tick::Order, take_order);
    cams.work(&[Stroke::Advance], Tick::Order, advance);
}

/// Which vertical faces the levers. At rest it is a blank one.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Barrel {
    pub vertical: Option<usize>,
}

/// Stays as the last stud left it, so that the mill can remember.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lever {
    pub up: bool,
    pub missing: bool,
}

/// What the studs have ordered for this cycle.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct Orders {
    /// The vertical that has control; none when the barrels are at rest.
    pub place: Option<VerticalId>,
    /// The studs that are pressed, each with its row. Those for the store now name its column.
    pub pressed: Vec<(usize, Stud)>,
    pub bridges: Vec<(BridgeId, u8)>,
    /// Lower carriages first.
    pub carriages: Vec<(usize, Sense)>,
}

#[derive(SystemParam)]
struct Mill<'w, 's> {
    gears: Query<'w, 's, &'static Gear>,
    levers: Query<'w, 's, &'static mut Lever>,
    carriages: Query<'w, 's, &'static Carriage>,
    barrels: Query<'w, 's, &'static mut Barrel>,
}

impl Mill<'_, '_> {
    fn is_up(&self, frame: &Frame, lever: usize) -> bool {
        self.levers.get(frame.levers[lever]).is_ok_and(|lever| lever.up)
    }

    fn feels(&self, frame: &Frame, feeler: Feeler) -> bool {
        let figures = |axis: StackId| frame.plan.floor.stacks[axis].figures();
        let at = |axis, cage, notch| self.gears.get(frame.gear(axis, cage)).is_ok_and(|g| g.stands_at(notch));
        let minus = |axis| self.gears.get(frame.gear(axis, figures(axis))).is_ok_and(Gear::shows_minus);
        match feeler {
            Feeler::Up(lever) => self.is_up(frame, lever),
            Feeler::RunUp(index) => self.carriages.get(frame.carriages[index].entity).is_ok_and(|c| c.ran_up),
            Feeler::Minus(axis) => minus(axis),
            Feeler::Unlike(one, other) => minus(one) != minus(other),
            // One comb, which can fall only when every wheel offers its notch.
            Feeler::Zero(axis) => (0..figures(axis)).all(|cage| at(axis, cage, 0)),
            Feeler::Notch { axis, cage, figure } => at(axis, cage, figure),
        }
    }

    fn turn(&mut self, frame: &Frame, orders: &mut Orders, turns: &[Turn]) {
        let applies = |turn: &&Turn| turn.feelers.iter().all(|&(feeler, so)| self.feels(frame, feeler) == so);
        let to = turns.iter().find(applies).and_then(|turn| turn.to);
        for (place, arriving) in [(orders.place, false), (to, true)] {
            if let Some(place) = place
                && let Ok(mut barrel) = self.barrels.get_mut(frame.barrels[place.barrel])
            {
                barrel.vertical = arriving.then_some(place.vertical);
            }
        }
        orders.place = to;
    }
}

fn take_order(
    mut shaft: ResMut<Shaft>,
    frame: Res<Frame>,
    mut orders: ResMut<Orders>,
    mut cards: Cards,
    mut mill: Mill,
) {
    if orders.place.is_none() {
        let run_up = frame.plan.mill.as_ref().is_some_and(|parts| mill.is_up(&frame, parts.run_up));
        let call = cards.press(&frame, &mut shaft, run_up);
        if let Some(turns) = call.and_then(|call| frame.plan.calls.get(&call)) {
            mill.turn(&frame, &mut orders, turns);
        }
    }
    press_studs(&frame, &mut orders, &cards);
    throw_levers(&frame, &orders, &mut mill, &mut shaft);
    shaft.carrying = !orders.carriages.is_empty();
    shaft.note(Event::Cycle(orders.place));
}

fn advance(frame: Res<Frame>, mut orders: ResMut<Orders>, mut mill: Mill) {
    if let Some(place) = orders.place {
        mill.turn(&frame, &mut orders, &frame.plan.vertical(place).turns);
    }
}

fn press_studs(frame: &Frame, orders: &mut Orders, cards: &Cards) {
    orders.pressed.clear();
    orders.bridges.clear();
    orders.carriages.clear();
    let Some(place) = orders.place else { return };
    let column = cards.reader.column.and_then(|column| frame.plan.floor.columns().get(column));
    for &row in &frame.plan.vertical(place).studs {
        let stud = match (frame.plan.barrels[place.barrel].rows[row].stud, column) {
            _ if frame.machine.missing.studs.contains(&(place, row)) => continue,
            (Stud::GiveColumn, Some(&(wheels, _))) => Stud::Give(wheels),
            (Stud::GearColumn, Some(&(_, bridge))) => Stud::Gear(bridge, 1),
            (Stud::Retain, Some(&(_, bridge))) if cards.reader.retain => Stud::Gear(bridge, 1),
            (stud, _) => stud,
        };
        match stud {
            Stud::Gear(bridge, height) => orders.bridges.push((bridge, height)),
            Stud::Carry(carriage, sense) => orders.carriages.push((carriage, sense)),
            _ => {}
        }
        orders.pressed.push((row, stud));
    }
    orders.carriages.sort_unstable_by_key(|&(carriage, _)| carriage);
    orders.carriages.dedup_by_key(|&mut (carriage, _)| carriage);
}

fn throw_levers(frame: &Frame, orders: &Orders, mill: &mut Mill, shaft: &mut Shaft) {
    for &(_, stud) in &orders.pressed {
        if let Stud::Lever(index, up) = stud
            && let Ok(mut lever) = mill.levers.get_mut(frame.levers[index])
        {
            lever.up = up && !lever.missing;
            if lever.up && frame.plan.mill.as_ref().is_some_and(|parts| parts.run_up == index) {
                shaft.note(Event::RunUp);
            }
        }
    }
}
