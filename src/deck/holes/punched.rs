//! Three chains of punched cards.

use super::code::{self, Hole};
use crate::deck::{CardId, Chain};

/// One card of a chain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pasteboard {
    /// The number that is pencilled on it for people: its place in the deck. No needle feels it.
    pub label: u32,
    first: u32,
    count: u16,
}

impl Pasteboard {
    #[inline]
    pub fn id(self) -> CardId {
        CardId(self.label as usize)
    }
}

/// Most of a card is blank, so only its holes are kept.
#[derive(Clone, Debug, Default)]
pub struct Punched {
    /// How many figures its number cards have room for.
    pub figures: usize,
    pub chains: [Vec<Pasteboard>; 3],
    holes: Vec<Hole>,
}

impl Punched {
    pub fn new(figures: usize) -> Self {
        Self { figures, ..Self::default() }
    }

    pub fn chain(&self, chain: Chain) -> &[Pasteboard] {
        &self.chains[chain as usize]
    }

    pub fn holes(&self, card: Pasteboard) -> &[Hole] {
        &self.holes[card.first as usize..][..card.count.into()]
    }

    fn cut(&mut self, label: u32, holes: &[Hole]) -> Pasteboard {
        let first = self.holes.len();
        self.holes.extend(holes);
        self.holes[first..].sort_unstable();
        Pasteboard { label, first: first as u32, count: holes.len() as u16 }
    }

    /// Laces a card to the end of a chain.
    pub fn lace(&mut self, chain: Chain, label: u32, holes: &[Hole]) {
        let card = self.cut(label, holes);
        self.chains[chain as usize].push(card);
    }

    pub fn replace(&mut self, chain: Chain, position: usize, holes: &[Hole]) {
        self.chains[chain as usize][position] = self.cut(self.chain(chain)[position].label, holes);
    }

    /// The chains whose first cards say that the run begins with them.
    pub fn beginnings(&self) -> impl Iterator<Item = Chain> {
        let begins = |card: &Pasteboard| self.holes(*card).contains(&code::FIRST);
        Chain::ALL.into_iter().filter(move |&chain| self.chain(chain).first().is_some_and(begins))
    }

    /// The chain that a card is in, and its position there.
    pub fn find(&self, id: CardId) -> Option<(Chain, usize)> {
        let search = |chain| self.chain(chain).binary_search_by_key(&id, |card| card.id()).ok();
        Chain::ALL.into_iter().find_map(|chain| Some((chain, search(chain)?)))
    }
}
