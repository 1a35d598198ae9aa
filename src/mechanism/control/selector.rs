//! Choosing a column. Thirty bars run under the store, and a key can fall only when the three under it are drawn.

use bevy::ecs::prelude::*;

use super::reader::{Attending, Needles};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::mechanism::calculating::wheels::Gear;
use crate::mechanism::chassis::Chassis;
use crate::mechanism::event::Outcome;
use crate::mechanism::parts::{Parts, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::tick::{StrokeSchedules, Tick};
use crate::mechanism::workbench::Workbench;
use crate::plan::Role;
use crate::plan::drive::Cam;

const TEN: usize = code::ROWS as usize;

pub fn fit(bench: &mut Workbench) {
    let plan = &bench.machine.plan;
    bench.kind::<SelectorBar>();
    for place in (0..code::COLUMN.len()).filter(|_| plan.mill.is_some()) {
        bench.fit_in_cages::<SelectorBar>(Role::SelectorBar(place), 0..TEN);
    }
    bench.fit_each::<Key>((0..plan.floor.columns().len()).map(Role::Key));
    bench.keep(FallenKeys::default());
}

pub fn plugin(schedules: &mut StrokeSchedules) {
    schedules.work(&[Cam::Order], Tick::Select, select);
}

two_way_part!(SelectorBar, "It is drawn.", "It is not drawn.");
two_way_part!(Key, "It has fallen, and joins its column to the store's rods.", "It rests on a bar.");

/// The keys that are down. They stay so until the next card is pressed.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct FallenKeys(pub Vec<usize>);

fn select(
    chassis: Res<Chassis>,
    mut status: ResMut<Status>,
    clerk: Res<Attending>,
    mut needles: Needles,
    mut fallen: ResMut<FallenKeys>,
    (mut bars, mut keys, mut gears): (Parts<SelectorBar>, Parts<Key>, Parts<Gear>),
) {
    let Some((card, mill)) = needles.freshly_felt().zip(chassis.plan.mill.as_ref()) else { return };
    let (linkage, bars, keys, gears) = (&chassis.plan.linkage, bars.all(), keys.all(), gears.all());
    fallen.0.drain(..).for_each(|key| _ = keys[key].set(false));
    let selects = linkage.trips[card.chain as usize].iter().any(|trip| trip.selects && card.has(trip.needle));
    let by_counter = card.chain == Chain::Variable && card.has(code::BY_COUNTER);
    for ((file, cage), ten) in code::COLUMN.zip([2, 1, 0]).zip(bars.chunks_mut(TEN)) {
        let wheel = gears[chassis.gear(mill.column_counter, cage)];
        for (figure, bar) in (0..).zip(ten) {
            bar.set(selects && if by_counter { wheel.stands_at(figure) } else { card.has(code::at(file, figure)) });
        }
    }
    // Bay, group, column: only the keys over drawn bars are looked at, however long the store.
    let drawn = |place: usize| (0..TEN).zip(&bars[place * TEN..]).filter(|bar| bar.1.is_thrown()).map(|bar| bar.0);
    for (bay, group) in drawn(0).flat_map(|bay| drawn(1).map(move |group| (bay, group))) {
        for column in drawn(2) {
            match linkage.keys.get(bay).and_then(|bay| bay.get(group)?.get(column)) {
                Some(&key) => fallen.0.extend(keys[key].set(true).then_some(key)),
                None => {
                    let (place, name) = (clerk.place(card.label), format!("{bay}{group}{column}"));
                    let why = format!("{place}: V{} is past the end of the store", name.trim_start_matches('0'));
                    return status.outcome = Some(Outcome::RanOff(why));
                }
            }
        }
    }
}
