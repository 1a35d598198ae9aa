//! Pressing a card against its needles.

use std::ops::Range;
use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::ecs::system::SystemParam;
use bevy::prelude::{Deref, DerefMut};

use super::barrels::{Barrel, facing};
use crate::deck::holes::{Hole, Pasteboard, Punched, code};
use crate::deck::{CardId, Chain, Clerk};
use crate::mechanism::chassis::Chassis;
use crate::mechanism::event::{Event, Outcome};
use crate::mechanism::parts::{Part, Parts, rest_all, two_way_part};
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::{JointAxis, Role};

pub fn fit(bench: &mut Workbench, punched: &Punched) {
    let plan = &bench.machine.plan;
    let chains = Chain::ALL.into_iter().filter(|_| plan.mill.is_some());
    bench.fit_each::<Prism>(chains.clone().map(Role::Prism));
    bench.fit_each::<NeedleHead>(chains.clone().map(Role::NeedleHead));
    bench.kind::<Needle>();
    bench.kind::<ChainLatch>();
    for chain in chains {
        bench.fit_each::<Needle>(code::places(chain, plan.size.figures).map(|hole| Role::Needle(chain, hole)));
        // The attendant sets the latch of the chain whose first card lets the starting needle through.
        let starting_needle = (Role::Needle(chain, code::FIRST), 0);
        let has_needle = !bench.machine.missing.is_idle(starting_needle.0, starting_needle.1);
        let mut latch = ChainLatch::default();
        latch.set(has_needle && punched.beginnings().any(|first| first == chain));
        bench.fit(Role::ChainLatch(chain), latch);
    }
    bench.keep(Reader::default());
}

/// Spawns the cards, chain after chain. They come last of all, because each resource that is made after
/// millions of entities takes an index as long as they.
pub fn lace(world: &mut World, punched: &Arc<Punched>) {
    let mut laced = 0;
    let chains = punched.chains.each_ref().map(|chain| {
        laced += chain.len();
        laced - chain.len()..laced
    });
    world.insert_resource(Lacing { punched: punched.clone(), chains });
    for chain in &punched.chains {
        world.spawn_batch(chain.iter().copied().map(PunchedCard));
    }
}

/// A card never changes, so snapshots leave it out.
#[derive(Component, Clone, Copy, Debug)]
pub struct PunchedCard(Pasteboard);

/// The cards' holes, and which of the cards are laced into each chain.
#[derive(Resource)]
pub struct Lacing {
    punched: Arc<Punched>,
    pub chains: [Range<usize>; 3],
}

/// Carries a chain, and holds one of its cards under the needles.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Prism {
    /// How many cards have gone by.
    pub card: usize,
    /// What turned it at the latest stroke of the advancing or winding cam, if anything did.
    pub fed_by: Option<Feed>,
    pub is_out: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feed {
    Pawl,
    Counter,
}

impl Part for Prism {
    fn travel(&self, _: JointAxis) -> f64 {
        self.card as f64
    }

    fn is_out(&self) -> bool {
        self.is_out
    }

    fn take_out(&mut self) {
        self.is_out = true;
    }
}

two_way_part!(NeedleHead, "It is pressed against the card.", "It is raised.");
two_way_part!(Needle, "It has gone through a hole.", "It has not gone through.");
two_way_part!(ChainLatch, "It is set: this chain is read next.", "It is not set.");

/// Which reader is at work.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct Reader {
    /// The chain and the label of the card being obeyed.
    pub card: Option<(Chain, CardId)>,
    /// Whether it was pressed in this cycle.
    pub is_fresh: bool,
}

/// The attendant, who stands by.
#[derive(Resource, Clone, PartialEq, Deref, DerefMut)]
pub struct Attending(pub Clerk);

/// The needles of the reader that is at work.
#[derive(Clone, Copy)]
pub struct Felt<'a> {
    pub chain: Chain,
    pub label: CardId,
    needles: &'a [Needle],
}

impl<'a> Felt<'a> {
    #[inline]
    pub fn by(chassis: &Chassis, reader: &Reader, needles: &'a [Needle]) -> Option<Self> {
        reader.card.map(|(chain, label)| Self {
            chain,
            label,
            needles: &needles[chassis.needles[chain as usize].clone()],
        })
    }

    #[inline]
    pub fn has(self, hole: Hole) -> bool {
        self.needles[hole.place()].is_thrown()
    }

    /// Whether it is an operation card with this hole.
    #[inline]
    pub fn orders(self, hole: Hole) -> bool {
        self.chain == Chain::Operation && self.has(hole)
    }
}

#[derive(SystemParam)]
pub struct Needles<'w, 's> {
    chassis: Res<'w, Chassis>,
    reader: Res<'w, Reader>,
    needles: Parts<'w, 's, Needle>,
}

impl Needles<'_, '_> {
    #[inline]
    pub fn felt(&mut self) -> Option<Felt<'_>> {
        Felt::by(&self.chassis, &self.reader, self.needles.all())
    }

    /// As `felt`, in the cycle in which the card is pressed.
    #[inline]
    pub fn freshly_felt(&mut self) -> Option<Felt<'_>> {
        if self.reader.is_fresh { self.felt() } else { None }
    }
}

#[derive(SystemParam)]
pub struct Readers<'w, 's> {
    pub lacing: Res<'w, Lacing>,
    pub reader: ResMut<'w, Reader>,
    pub prisms: Parts<'w, 's, Prism>,
    pub latches: Parts<'w, 's, ChainLatch>,
    pub needles: Parts<'w, 's, Needle>,
    heads: Parts<'w, 's, NeedleHead>,
    cards: Parts<'w, 's, PunchedCard>,
}

impl Readers<'_, '_> {
    pub fn withdraw_needles(&mut self, chassis: &Chassis) {
        for (head, rows) in self.heads.all().iter_mut().zip(&chassis.needles).filter(|(head, _)| head.is_thrown()) {
            head.set(false);
            rest_all(&mut self.needles.all()[rows.clone()]);
        }
    }

    /// It fails at a hole that lies beyond the needles.
    fn lower_needles(&mut self, chassis: &Chassis, chain: Chain, card: Pasteboard) -> Result<(), TooWide> {
        let head = &mut self.heads.all()[chain as usize];
        head.set(true);
        if !head.is_thrown() {
            return Ok(());
        }
        let punched = &self.lacing.punched;
        let needles = &mut self.needles.all()[chassis.needles[chain as usize].clone()];
        for &(mut hole) in punched.holes(card) {
            // A number card that was cut for another machine is laid with its units under the last needles.
            if chain == Chain::Number && hole.file >= code::COLUMN.end {
                let file = (hole.file + chassis.plan.size.figures as u8).checked_sub(punched.figures as u8);
                hole.file = file.filter(|&file| file >= code::COLUMN.end).ok_or(TooWide)?;
            }
            needles[hole.place()].set(true);
        }
        Ok(())
    }
}

struct TooWide;

pub fn press_card(
    chassis: Res<Chassis>,
    mut status: ResMut<Status>,
    clerk: Res<Attending>,
    mut barrels: Parts<Barrel>,
    mut readers: Readers,
) {
    readers.reader.is_fresh = false;
    status.has_rare_work = false;
    if facing(barrels.all()).next().is_some() {
        return;
    }
    let mut called = Chain::ALL.into_iter().zip(&*readers.latches.all()).filter(|(_, latch)| latch.is_thrown());
    let chain = match (called.next(), called.next()) {
        (None, _) => return,
        (Some((chain, _)), None) => chain,
        (Some((one, _)), Some((other, _))) => {
            let latches = [one, other].map(|chain| Role::ChainLatch(chain).name(&chassis.plan, 0));
            return status.jam(&latches, "two readers are called at once");
        }
    };
    let laced = readers.lacing.chains[chain as usize].clone();
    let position = readers.prisms.all()[chain as usize].card;
    let Some(&PunchedCard(card)) = readers.cards.all()[laced].get(position) else {
        let why = format!("the {} chain is to be read next, and has no more cards", chain.name());
        status.outcome = Some(Outcome::RanOff(why));
        return;
    };
    let label = card.id();
    status.has_worked = true;
    status.events.push(Event::Card(label));
    readers.withdraw_needles(&chassis);
    let fits = readers.lower_needles(&chassis, chain, card).is_ok();
    *readers.reader = Reader { card: Some((chain, label)), is_fresh: fits };
    if !fits {
        let place = clerk.place(label);
        let figures = chassis.plan.size.figures;
        let why = format!("{place}: the number is longer than a column of {figures} figures");
        status.outcome = Some(Outcome::RanOff(why));
    }
}
