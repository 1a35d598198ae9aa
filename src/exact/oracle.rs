//! The card language in big rationals, with no wheels: what the engine ought to get.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::powers::ten_to;
use crate::deck::{Action, Address, CardId, Deck, Landing, Operation, Size};

/// A store and a mill that obey one card at a time.
#[derive(Clone, Debug)]
pub struct Oracle {
    /// The first number that a column cannot hold.
    limit: BigInt,
    pub store: Vec<BigInt>,
    /// The low and high halves of the first operand.
    pub ingress: [BigInt; 2],
    /// The main and the primed egress axis.
    pub egress: [BigInt; 2],
    pub last_moved: BigInt,
    pub run_up: bool,
    pub counter: usize,
    operation: Option<Operation>,
    has_first_operand: bool,
    spilled: bool,
    next: usize,
}

impl Oracle {
    pub fn new(size: Size) -> Self {
        Self {
            limit: ten_to(size.figures),
            store: vec![BigInt::ZERO; size.columns],
            ingress: Default::default(),
            egress: Default::default(),
            last_moved: BigInt::ZERO,
            run_up: false,
            counter: 0,
            operation: None,
            has_first_operand: false,
            spilled: false,
            next: 0,
        }
    }

    /// The next card that is not a comment; `None` when the run is over.
    pub fn next_card(&self, deck: &Deck) -> Option<CardId> {
        (self.next..deck.cards.len()).map(CardId).find(|&card| deck.cards[card].action != Action::Comment)
    }

    /// Obeys the next card, and says which it was.
    pub fn step(&mut self, deck: &Deck) -> Option<CardId> {
        let card = self.next_card(deck)?;
        self.next = card.0 + 1;
        match &deck.cards[card].action {
            Action::Number { column, value, .. } => self.store[usize::from(*column)] = value.to_integer(),
            Action::Operation(operation) => {
                self.operation = Some(*operation);
                self.has_first_operand = false;
            }
            Action::Load { address, retain, primed } => {
                let column = self.column(*address)?;
                let value = if *retain { column.clone() } else { std::mem::take(column) };
                self.load(value, *primed);
            }
            Action::Store { address, primed } => {
                self.last_moved = self.egress[usize::from(*primed)].clone();
                *self.column(*address)? = self.last_moved.clone();
            }
            Action::StepUp(places) => {
                let stepped = self.joined(&self.ingress) * ten_to((*places).into());
                let [low, high] = self.split(&stepped);
                self.spilled |= high.abs() >= self.limit;
                self.ingress = [low.clone(), high % &self.limit];
                self.last_moved = low;
            }
            Action::StepDown(places) => {
                let stepped = BigRational::new(self.joined(&self.egress), ten_to((*places).into()));
                self.egress = self.split(&stepped.to_integer());
                self.last_moved = self.egress[0].clone();
            }
            Action::Jump { on_run_up: true, .. } if !self.run_up => {}
            Action::Jump { to: Landing::Card(landing), .. } => self.next = *landing as usize,
            Action::Jump { .. } | Action::Halt(_) | Action::Irregular(_) => self.next = deck.cards.len(),
            Action::SetCounter(column) => self.counter = (*column).into(),
            Action::NextColumn => self.counter = (self.counter + 1) % 1000,
            Action::Comment | Action::Print | Action::Bell | Action::Plot(_) | Action::Request(_) => {}
        }
        Some(card)
    }

    fn column(&mut self, address: Address) -> Option<&mut BigInt> {
        self.store.get_mut(match address {
            Address::Column(column) => column.into(),
            Address::Counter => self.counter,
        })
    }

    fn joined(&self, [low, high]: &[BigInt; 2]) -> BigInt {
        high * &self.limit + low
    }

    fn split(&self, value: &BigInt) -> [BigInt; 2] {
        [value % &self.limit, value / &self.limit]
    }

    fn load(&mut self, value: BigInt, primed: bool) {
        self.last_moved = value.clone();
        if primed {
            self.ingress[1] = value;
        } else if self.has_first_operand {
            self.has_first_operand = false;
            self.crank(value);
            self.last_moved = self.egress[0].clone();
        } else {
            self.ingress = [value, BigInt::ZERO];
            self.spilled = false;
            self.has_first_operand = true;
        }
    }

    fn crank(&mut self, second: BigInt) {
        let first = &self.ingress[0];
        (self.egress, self.run_up) = match self.operation {
            None => ([second, self.egress[1].clone()], false),
            Some(Operation::Add) => self.sum(first + second),
            Some(Operation::Subtract) => self.sum(first - second),
            Some(Operation::Multiply) => (self.split(&(first * second)), false),
            Some(Operation::Divide) => match self.quotient(&second) {
                Some(egress) => (egress, false),
                None => (Default::default(), true),
            },
        };
    }

    fn sum(&self, sum: BigInt) -> ([BigInt; 2], bool) {
        let changed_sign = !self.ingress[0].is_negative() && sum.is_negative();
        ([&sum % &self.limit, BigInt::ZERO], changed_sign || sum.abs() >= self.limit)
    }

    fn quotient(&self, divisor: &BigInt) -> Option<[BigInt; 2]> {
        if divisor.is_zero() || self.spilled {
            return None;
        }
        let dividend = self.joined(&self.ingress);
        let quotient = BigRational::new(dividend.clone(), divisor.clone()).to_integer();
        (quotient.abs() < self.limit).then(|| [dividend - &quotient * divisor, quotient])
    }
}
