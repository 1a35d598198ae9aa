//! Choosing a column. Thirty bars run under the store, and a key can fall only when the three under it are drawn.

use bevy::ecs::prelude::*;

use super::reader::{Attending, Needles};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::mechanism::calculating::wheels::Gear;
use crate::mechanism::chassis::Chassis;
use crate::mechanism::event::Outcome;
use crate::mechanism::parts::{Parts, indexed_by, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::{ColumnId, DecimalPlace, Role};

const TEN: usize = code::ROWS as usize;

pub fn fit(bench: &mut Workbench) {
    let plan = &bench.machine.plan;
    bench.kind::<SelectorBar>();
    if plan.mill.is_some() {
        for place in DecimalPlace::ALL {
            bench.fit_each::<SelectorBar>((0..code::ROWS).map(|figure| Role::SelectorBar(place, figure)));
        }
    }
    bench.fit_each::<Key>(plan.floor.columns().keys().map(Role::Key));
    bench.keep(FallenKeys::default());
}

indexed_by!(ColumnId: Key);

two_way_part!(SelectorBar, "It is drawn.", "It is not drawn.");
two_way_part!(Key, "It has fallen, and joins its column to the store's rods.", "It rests on a bar.");

/// The keys that are down. They stay so until the next card is pressed.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct FallenKeys(pub Vec<ColumnId>);

pub fn select_column(
    chassis: Res<Chassis>,
    mut status: ResMut<Status>,
    clerk: Res<Attending>,
    mut needles: Needles,
    mut fallen: ResMut<FallenKeys>,
    (mut bars, mut keys, mut gears): (Parts<SelectorBar>, Parts<Key>, Parts<Gear>),
) {
    let Some((card, mill)) = needles.freshly_felt().zip(chassis.plan.mill.as_ref()) else { return };
    let linkage = &chassis.plan.linkage;
    let bars = bars.all();
    let keys = keys.all();
    let gears = gears.all();
    for key in fallen.0.drain(..) {
        keys[key].set(false);
    }
    let selects = linkage.trips[card.chain as usize].iter().any(|trip| trip.selects && card.has(trip.needle));
    let by_counter = card.chain == Chain::Variable && card.has(code::BY_COUNTER);
    for ((file, place), ten) in code::COLUMN.zip(DecimalPlace::ALL).zip(bars.chunks_mut(TEN)) {
        let gaps = &chassis.gaps.stacks[mill.column_counter];
        let is_pressed = selects && !(by_counter && gaps.drums >> place.cage() & 1 == 1);
        // A drum whose spindle is out stays at 0.
        let is_geared = gaps.spindles >> place.cage() & 1 == 0;
        let wheel = if is_geared { gears[chassis.gear(mill.column_counter, place.cage())] } else { Gear::default() };
        for (figure, bar) in (0..).zip(ten) {
            bar.set(is_pressed && if by_counter { wheel.stands_at(figure) } else { card.has(code::at(file, figure)) });
        }
    }
    // Bay, group, column: only the keys over drawn bars are looked at, however long the store.
    let drawn = |place: DecimalPlace| {
        let ten = &bars[place as usize * TEN..][..TEN];
        (0..TEN).filter(move |&figure| ten[figure].is_thrown())
    };
    for bay in drawn(DecimalPlace::Hundreds) {
        for group in drawn(DecimalPlace::Tens) {
            for column in drawn(DecimalPlace::Units) {
                let Some(&key) = linkage.keys.get(bay).and_then(|bay| bay.get(group)?.get(column)) else {
                    let place = clerk.place(card.label);
                    let name = format!("{bay}{group}{column}");
                    let why = format!("{place}: V{} is past the end of the store", name.trim_start_matches('0'));
                    status.outcome = Some(Outcome::RanOff(why));
                    return;
                };
                keys[key].set(true);
                if keys[key].is_thrown() {
                    fallen.0.push(key);
                }
            }
        }
    }
}
