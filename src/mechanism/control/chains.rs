//! Moving the chains on: which is read next, and the counters that wind them through a jump.

use bevy::ecs::prelude::*;

use super::barrels::{Barrel, Lever, facing};
use super::reader::{Attending, ChainLatch, Feed, Felt, Needles, Prism, Readers};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::mechanism::chassis::Chassis;
use crate::mechanism::drive::shafts::Clutch;
use crate::mechanism::event::{Event, Outcome};
use crate::mechanism::parts::{Part, Parts};
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::drive::{Camshaft, Stroke};
use crate::plan::faults::holder::Holder;
use crate::plan::{JointAxis, LeverId, Member, NamedPiece, Role, Sense};

const WHEELS: usize = code::COUNT_FIGURES as usize;

pub fn fit(bench: &mut Workbench) {
    let reads_cards = bench.machine.plan.mill.is_some();
    bench.fit_each::<JumpLever>(reads_cards.then_some(Role::JumpLever));
    bench.kind::<CounterWheel>();
    for chain in Chain::ALL.into_iter().filter(|_| reads_cards) {
        bench.fit_in_cages::<CounterWheel>(Role::JumpCounter(chain), 0..WHEELS);
    }
}

/// Thrown either way, it lifts the pawl that feeds one card, and puts the counters in gear with the prisms.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct JumpLever {
    pub thrown: Option<Sense>,
    out: bool,
}

impl Part for JumpLever {
    fn travel(&self, _: JointAxis) -> f64 {
        self.thrown.map_or(0, Sense::sign).into()
    }

    fn is_out(&self) -> bool {
        self.out
    }

    fn take_out(&mut self) {
        self.out = true;
    }
}

/// One wheel of a jump counter, with ten teeth.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CounterWheel {
    tooth: u8,
    out: bool,
}

impl CounterWheel {
    fn is_at_its_notch(self) -> bool {
        self.tooth == 0
    }

    fn turn(&mut self, sense: Sense) {
        self.tooth = match (sense, self.tooth) {
            _ if self.out => return,
            (Sense::On, 9) => 0,
            (Sense::On, tooth) => tooth + 1,
            (Sense::Back, 0) => 9,
            (Sense::Back, tooth) => tooth - 1,
        };
    }
}

impl Part for CounterWheel {
    fn travel(&self, _: JointAxis) -> f64 {
        self.tooth.into()
    }

    fn is_out(&self) -> bool {
        self.out
    }

    fn take_out(&mut self) {
        self.out = true;
    }
}

/// One comb, which falls when every wheel offers its notch.
fn is_empty(counter: &[CounterWheel]) -> bool {
    counter.iter().all(|wheel| wheel.is_at_its_notch())
}

/// A stepped pawl pushes the units wheel, and through each notch that it sinks into, the next.
fn give_a_tooth(counter: &mut [CounterWheel]) {
    for wheel in counter {
        let sinks = wheel.is_at_its_notch();
        wheel.turn(Sense::Back);
        if !sinks {
            break;
        }
    }
}

/// A plunger follows the run-up lever up, and draws aside the bolt that would hold the jump lever.
fn is_unbolted(chassis: &Chassis, levers: &[Lever], run_up: LeverId) -> bool {
    let plunger = NamedPiece { member: Some(Member::Nose), role: Role::Lever(run_up), cage: None };
    let is_drawn = levers[run_up].is_thrown() && !chassis.machine.missing.lacks(&chassis.plan, plunger);
    is_drawn || chassis.lacks(Holder::JumpBolt)
}

pub fn steer(
    chassis: Res<Chassis>,
    mut status: ResMut<Status>,
    mut needles: Needles,
    (mut latches, mut jump, mut levers): (Parts<ChainLatch>, Parts<JumpLever>, Parts<Lever>),
) {
    let Some((card, mill)) = needles.freshly_felt().zip(chassis.plan.mill.as_ref()) else { return };
    let jump = &mut jump.all()[0];
    let is_free = !jump.out && (!card.orders(code::ON_RUN_UP) || is_unbolted(&chassis, levers.all(), mill.run_up));
    jump.thrown = match [code::FORWARD, code::BACK].map(|hole| is_free && card.orders(hole)) {
        [false, false] => None,
        [true, false] => Some(Sense::On),
        [false, true] => Some(Sense::Back),
        [true, true] => {
            let needles = [code::FORWARD, code::BACK].map(|hole| Role::Needle(card.chain, hole).name(&chassis.plan, 0));
            return status.jam(&needles, "the jump lever is thrown both ways at once");
        }
    };
    status.has_rare_work |= jump.thrown.is_some();
    // The jump lever shifts the latches from one set of needles to the other.
    let needle = if jump.thrown.is_some() { code::next_after_jump } else { code::next };
    for (chain, latch) in Chain::ALL.into_iter().zip(latches.all()) {
        latch.set(card.has(needle(chain)));
    }
}

/// Each wheel is picked up when the turning cam comes to the row of its needle, and runs out from there.
pub fn set_counters(
    status: Res<Status>,
    mut needles: Needles,
    mut jump: Parts<JumpLever>,
    mut wheels: Parts<CounterWheel>,
) {
    let (Stroke::Turn(lobe), Some(card)) = (status.stroke, needles.freshly_felt()) else { return };
    if jump.all()[0].thrown.is_some() {
        for (file, wheel) in Chain::ALL.into_iter().flat_map(|chain| code::count(chain).rev()).zip(wheels.all()) {
            if (lobe..code::ROWS).any(|row| card.has(code::at(file, row))) {
                wheel.turn(Sense::On);
            }
        }
    }
}

struct ChainFellOff;

/// Turns a prism by one card.
fn feed(prism: &mut Prism, by: Feed, sense: Sense, cards: usize) -> Result<(), ChainFellOff> {
    if prism.is_out {
        return Ok(());
    }
    prism.fed_by = Some(by);
    let next = prism.card.checked_add_signed(sense.sign() as isize);
    prism.card = next.filter(|&next| next <= cards).ok_or(ChainFellOff)?;
    Ok(())
}

/// When the barrels are at rest, the card's own chain moves on; or each chain moves a card a tick until
/// its counter is empty.
pub fn wind(
    chassis: Res<Chassis>,
    mut status: ResMut<Status>,
    clerk: Res<Attending>,
    mut readers: Readers,
    mut barrels: Parts<Barrel>,
    (mut jump, mut wheels, mut clutches): (Parts<JumpLever>, Parts<CounterWheel>, Parts<Clutch>),
) {
    let Some((read, label)) = readers.reader.card.filter(|_| facing(barrels.all()).next().is_none()) else { return };
    let halts = Felt::by(&chassis, &readers.reader, readers.needles.all()).is_some_and(|card| card.orders(code::HALT));
    readers.withdraw_needles(&chassis);
    let jump = &mut jump.all()[0];
    let prisms = readers.prisms.all();
    let mut is_laced = true;
    for (chain, counter) in Chain::ALL.into_iter().zip(wheels.all().chunks_mut(WHEELS)) {
        let prism = &mut prisms[chain as usize];
        let cards = readers.lacing.chains[chain as usize].len();
        let fed = match jump.thrown {
            None if chain == read => feed(prism, Feed::Pawl, Sense::On, cards),
            Some(sense) if !is_empty(counter) => {
                give_a_tooth(counter);
                feed(prism, Feed::Counter, sense, cards)
            }
            _ => {
                prism.fed_by = None;
                Ok(())
            }
        };
        is_laced &= fed.is_ok();
    }
    status.has_worked = true;
    let has_more = jump.thrown.is_some() && !is_empty(wheels.all());
    let clutch = &mut clutches.all()[Camshaft::Winding as usize];
    clutch.set(has_more && is_laced && !halts);
    if clutch.is_thrown() {
        return;
    }
    jump.thrown = None;
    readers.reader.card = None;
    status.events.push(Event::CardDone(label));
    status.outcome = if halts {
        Some(Outcome::Halted(clerk.reason(label)))
    } else if !is_laced {
        Some(Outcome::RanOff(format!("{}: the jump runs off the end of the chain", clerk.place(label))))
    } else if readers.latches.all().iter().any(|latch| latch.is_thrown()) {
        None
    } else {
        Some(Outcome::Finished)
    };
}
