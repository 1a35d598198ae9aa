//! Points in a run, named by what happens there, so that a scene outlives changes to decks and barrels.

use serde::{Deserialize, Serialize};

use crate::deck::{Action, CardId};
use crate::input::{Problem, nearest};
use crate::journal::seeking::timeline::{StepUnit, Timeline};
use crate::mechanism::Inspect;
use crate::mechanism::event::Event;
use crate::plan::drive::Stroke;

/// How many ticks are waited for one event, since a deck may never end.
const PATIENCE: u64 = 10_000_000;

/// A stroke of the cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Phase {
    Gear,
    Turn,
    Wires,
    Lift,
    Carry,
    Lower,
    Lock,
}

/// Each is looked for from where the one before left off.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Moment {
    Start,
    End,
    /// Just before the next of these.
    Operation(usize),
    Card(String),
    Vertical(String),
    /// The cycle in which a carry runs through at least so many cages.
    Carry(usize),
    Before(Phase),
    Jump,
    /// Just after the next of these.
    Print,
    Bell,
    RunUp,
    /// So many further, or the end.
    Operations(u64),
    Cards(u64),
    Cycles(u64),
    Ticks(u64),
    Prints(u64),
}

impl Moment {
    /// Takes the timeline there.
    pub fn reach(&self, timeline: &mut Timeline) -> Result<(), Problem> {
        let from = timeline.tick();
        let plan = timeline.plan().clone();
        let deck = timeline.engine().deck().clone();
        let next_card = |timeline: &Timeline| timeline.engine().next_card().filter(|_| timeline.is_at(StepUnit::Card));
        let happened = |test: fn(&Event) -> bool| {
            move |timeline: &Timeline| timeline.tick() > from && timeline.engine().events().iter().any(test)
        };
        let printed = happened(|event| matches!(event, Event::Printed(_) | Event::Tabulated(_)));
        let found = match self {
            Self::Start => Some(0),
            Self::End => {
                timeline.seek(from + PATIENCE);
                timeline.end()
            }
            Self::Operation(number) => {
                let row = |timeline: &Timeline| {
                    timeline
                        .rows()
                        .next_back()
                        .filter(|row| row.number == Some(*number) && row.tick >= from)
                        .map(|row| row.tick)
                };
                until(timeline, |timeline| timeline.is_at(StepUnit::Card) && row(timeline).is_some())
                    .and_then(|_| row(timeline))
            }
            Self::Card(text) => {
                let begins = |card: CardId| deck.text(card).to_lowercase().starts_with(&text.to_lowercase());
                until(timeline, |timeline| next_card(timeline).is_some_and(begins))
            }
            Self::Jump => until(timeline, |timeline| {
                let jumps = |card: CardId| matches!(deck.cards[card].action, Action::Jump { on_run_up, .. } if !on_run_up || plan.mill.as_ref().is_some_and(|mill| timeline.engine().is_up(mill.run_up)));
                next_card(timeline).is_some_and(jumps)
            }),
            Self::Vertical(label) => {
                let place = plan.places().find(|&place| plan.vertical(place).label == *label).ok_or_else(|| {
                    let labels = plan.places().map(|place| &plan.vertical(place).label);
                    Problem::new(format!("no barrel has a vertical `{label}`")).hint(nearest(label, labels))
                })?;
                until(timeline, |timeline| {
                    timeline.tick() > from && timeline.engine().events().contains(&Event::Cycle(Some(place)))
                })
                .map(|tick| tick - 1)
            }
            Self::Carry(cages) => {
                until(timeline, |timeline| timeline.is_at(StepUnit::Cycle));
                let cycle = timeline.tick();
                until(timeline, |timeline| timeline.tick() > cycle && timeline.progress().longest_carry >= *cages)
                    .map(|_| timeline.previous(StepUnit::Cycle))
            }
            Self::Before(phase) => until(timeline, |timeline| {
                timeline.tick() > from && timeline.engine().status().stroke == phase.stroke()
            })
            .map(|tick| tick - 1),
            Self::Print => until(timeline, printed),
            Self::Bell => until(timeline, happened(|event| *event == Event::Bell)),
            Self::RunUp => until(timeline, happened(|event| *event == Event::RunUp)),
            Self::Operations(count) => further(timeline, *count, |timeline| timeline.is_at(StepUnit::Operation)),
            Self::Cards(count) => further(timeline, *count, |timeline| timeline.is_at(StepUnit::Card)),
            Self::Cycles(count) => further(timeline, *count, |timeline| timeline.is_at(StepUnit::Cycle)),
            Self::Ticks(count) => {
                timeline.seek(from + PATIENCE.min(*count));
                Some(timeline.tick()).filter(|&tick| tick - from == *count || timeline.end() == Some(tick))
            }
            Self::Prints(count) => further(timeline, *count, printed),
        };
        let tick = found.ok_or_else(|| {
            let why = match timeline.end() {
                Some(end) => format!("the run ends at tick {end}; begin with `Start` to look from the beginning"),
                None => "the first ten million ticks were searched".into(),
            };
            Problem::new(format!("{self:?} never happens after tick {from}")).hint(why)
        })?;
        timeline.seek(tick);
        Ok(())
    }

    /// How many ticks on it lies at the most, if that is known without looking.
    pub fn distance(&self) -> u64 {
        match self {
            Self::End => PATIENCE,
            Self::Ticks(count) => PATIENCE.min(*count),
            _ => 0,
        }
    }

    /// Its name as it stands in a scene.
    pub fn word(&self) -> String {
        format!("{self:?}").chars().take_while(char::is_ascii_alphabetic).collect()
    }
}

impl Phase {
    fn stroke(self) -> Stroke {
        match self {
            Self::Gear => Stroke::Gear,
            Self::Turn => Stroke::Turn(9),
            Self::Wires => Stroke::Free,
            Self::Lift => Stroke::Lift,
            Self::Carry => Stroke::Carry,
            Self::Lower => Stroke::Lower,
            Self::Lock => Stroke::Lock,
        }
    }
}

fn until(timeline: &mut Timeline, mut so: impl FnMut(&Timeline) -> bool) -> Option<u64> {
    let last = timeline.tick() + PATIENCE;
    while !so(timeline) {
        if timeline.tick() == last || !timeline.step() {
            return None;
        }
    }
    Some(timeline.tick())
}

fn further(timeline: &mut Timeline, count: u64, counts: impl Fn(&Timeline) -> bool) -> Option<u64> {
    let from = timeline.tick();
    let mut counted = 0;
    let found = until(timeline, |timeline| {
        counted += u64::from(timeline.tick() > from && counts(timeline));
        counted >= count
    });
    found.or(timeline.end().filter(|&end| end == timeline.tick()))
}
