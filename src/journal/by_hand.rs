//! What a hand has done to a run: places punched or pasted over on its cards, and wheels turned.

use std::fmt;
use std::str::FromStr;

use crate::deck::holes::{Hole, code};
use crate::deck::{CardId, Deck};
use crate::input::{Problem, printable};
use crate::mechanism::event::GearAt;
use crate::plan::{Plan, Sense, StackId};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ByHand {
    pub holes: Vec<HandHole>,
    pub turns: Vec<HandTurn>,
}

/// Written as `3,1,2`: the card's place in the deck from 1, the file, and the row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HandHole {
    pub card: CardId,
    pub hole: Hole,
}

/// Written as `60,1,on,V2`: the tick, the cage, `on` or `back`, and the axis.
#[derive(Clone, Debug, PartialEq)]
pub struct HandTurn {
    pub tick: u64,
    pub axis: String,
    pub cage: usize,
    pub sense: Sense,
}

/// A turn whose wheel has been found on a machine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WheelTurn {
    pub tick: u64,
    pub wheel: GearAt,
    pub sense: Sense,
}

impl ByHand {
    pub fn punched(&self, deck: &Deck) -> Result<Deck, Problem> {
        let mut deck = deck.clone();
        for place @ &HandHole { card, hole } in &self.holes {
            let has_place =
                |(chain, _): (_, usize)| hole.file < code::files(chain, deck.punched.figures) && hole.row < code::ROWS;
            if !deck.punched.find(card).is_some_and(has_place) {
                return Err(Problem::new(format!("a hole is asked for at `{place}`, and this deck has no such place")));
            }
            deck = deck.repunched(card, hole);
        }
        Ok(deck)
    }

    /// In order of time.
    pub fn turns_on(&self, plan: &Plan) -> Result<Vec<WheelTurn>, Problem> {
        let mut turns = self.turns.iter().map(|turn| turn.on(plan)).collect::<Result<Vec<_>, _>>()?;
        turns.sort_by_key(|turn| turn.tick);
        Ok(turns)
    }
}

impl HandTurn {
    fn on(&self, plan: &Plan) -> Result<WheelTurn, Problem> {
        let &Self { tick, cage, sense, .. } = self;
        let stacks = &plan.floor.stacks;
        let has_wheel = |&stack: &StackId| stacks[stack].has_figures() && stacks[stack].cages.contains(&cage);
        let Some(stack) = plan.floor.find(&self.axis).filter(has_wheel) else {
            let axis = printable(&self.axis, 60);
            return Err(Problem::new(format!("a wheel of `{axis}` is to be turned in cage {cage}, and there is none")));
        };
        Ok(WheelTurn { tick, wheel: GearAt { stack, cage }, sense })
    }

    #[cfg(feature = "viewer")]
    pub fn of(WheelTurn { tick, wheel, sense }: WheelTurn, plan: &Plan) -> Self {
        Self { tick, axis: plan.floor.stacks[wheel.stack].name.clone(), cage: wheel.cage, sense }
    }
}

impl fmt::Display for HandHole {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{},{},{}", self.card.0 + 1, self.hole.file, self.hole.row)
    }
}

impl FromStr for HandHole {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let read = || {
            let [card, file, row] = text.split(',').map(str::trim).collect::<Vec<_>>().try_into().ok()?;
            let card = CardId(card.parse::<usize>().ok()?.checked_sub(1)?);
            Some(Self { card, hole: Hole { file: file.parse().ok()?, row: row.parse().ok()? } })
        };
        read().ok_or_else(|| {
            Problem::new(format!("`{}` is not a place on a card", printable(text, 40)))
                .hint("give the card, the file and the row, as in `3,1,2`")
        })
    }
}

impl fmt::Display for HandTurn {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let way = if self.sense == Sense::On { "on" } else { "back" };
        write!(out, "{},{},{way},{}", self.tick, self.cage, self.axis)
    }
}

impl FromStr for HandTurn {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let read = || {
            let [tick, cage, way, axis] = text.splitn(4, ',').map(str::trim).collect::<Vec<_>>().try_into().ok()?;
            let sense = match way {
                "on" => Sense::On,
                "back" => Sense::Back,
                _ => return None,
            };
            Some(Self { tick: tick.parse().ok()?, axis: axis.into(), cage: cage.parse().ok()?, sense })
        };
        read().ok_or_else(|| {
            Problem::new(format!("`{}` is not a turn of a wheel", printable(text, 40)))
                .hint("give the tick, the cage, `on` or `back`, and the axis, as in `60,1,on,V2`")
        })
    }
}
