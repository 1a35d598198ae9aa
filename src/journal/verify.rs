//! Comparing the wheels and the paper with the oracle after every card, and the end of the run with its end.

use std::collections::BTreeSet;

use num_bigint::BigInt;

use crate::deck::{Action, AttendantTask, CardId, Clerk, Number, Pen};
use crate::exact::Oracle;
use crate::input::printable;
use crate::mechanism::event::Event;
use crate::mechanism::{Engine, Inspect, Outcome};
use crate::plan::{ColumnId, StackId};

pub struct Verifier {
    oracle: Oracle,
    /// Copies out the oracle's numbers, as the engine's own attendant does those of the type wheels.
    clerk: Clerk,
    /// What the engine has put out for the card that it is obeying.
    outputs: Vec<Output>,
    /// The columns that have been chosen so far. The rest are compared when the run is over.
    used: BTreeSet<ColumnId>,
    pub cards: u64,
}

/// What someone who stands by the engine sees or hears.
#[derive(PartialEq)]
enum Output {
    Text(String),
    Bell,
    Aimed { across: bool, number: BigInt },
    Line,
    PenMoved,
    NewPaper,
    NewInk(Box<str>),
}

impl Output {
    fn of(event: &Event) -> Option<Self> {
        Some(match event {
            Event::Printed(text) => Self::Text(text.clone()),
            Event::Bell => Self::Bell,
            Event::Aimed { across, number } => Self::Aimed { across: *across, number: number.to_integer() },
            Event::Drawn { .. } => Self::Line,
            Event::PenMoved => Self::PenMoved,
            Event::NewPaper => Self::NewPaper,
            Event::NewInk(colour) => Self::NewInk(colour.clone()),
            _ => return None,
        })
    }

    fn in_words(&self) -> String {
        match self {
            Self::Text(text) => format!("printed `{}`", printable(text.trim_end_matches('\n'), 120)),
            Self::Bell => "rung the bell".into(),
            Self::Aimed { across, number } => format!("set the pen's {} to {number}", if *across { "x" } else { "y" }),
            Self::Line => "drawn a line".into(),
            Self::PenMoved => "moved the pen".into(),
            Self::NewPaper => "had its paper changed".into(),
            Self::NewInk(colour) => format!("had its ink changed to {}", printable(colour, 40)),
        }
    }
}

fn in_words(outputs: &[Output]) -> String {
    if outputs.is_empty() {
        return "put out nothing".into();
    }
    outputs.iter().map(Output::in_words).collect::<Vec<_>>().join(" and ")
}

impl Verifier {
    pub fn new(engine: &Engine) -> Self {
        Self {
            oracle: Oracle::new(engine.plan().size),
            clerk: Clerk::new(engine.deck().clone()),
            outputs: Vec::new(),
            used: BTreeSet::new(),
            cards: 0,
        }
    }

    /// To be given every event of the run. The error says what differs.
    pub fn follow(&mut self, engine: &Engine, event: &Event) -> Result<(), String> {
        let &Event::CardDone(card) = event else {
            self.outputs.extend(Output::of(event));
            return Ok(());
        };
        self.cards += 1;
        self.check(engine, card).map_err(|what| {
            let deck = engine.deck();
            let text = printable(deck.text(card).trim(), 60);
            format!("mismatch at tick {}, after {} `{text}`: {what}", engine.ticks(), deck.place(card))
        })
    }

    fn check(&mut self, engine: &Engine, card: CardId) -> Result<(), String> {
        if self.oracle.step(engine.deck()) != Some(card) {
            return Err("exact arithmetic would not have come to this card".into());
        }
        self.check_wheels(engine)?;
        self.check_outputs(engine, card)?;
        self.check_ending(engine, card)
    }

    fn check_outputs(&mut self, engine: &Engine, card: CardId) -> Result<(), String> {
        let outputs = std::mem::take(&mut self.outputs);
        let expected = self.expected_output(&engine.deck().cards[card].action, card);
        if outputs == expected.as_slice() {
            return Ok(());
        }
        Err(format!("the engine has {}, and should have {}", in_words(&outputs), in_words(expected.as_slice())))
    }

    fn expected_output(&mut self, action: &Action, card: CardId) -> Option<Output> {
        let number = &self.oracle.last_moved;
        Some(match action {
            Action::Print => Output::Text(self.clerk.copy(&Number::of_integer(number))),
            Action::Bell => Output::Bell,
            Action::Plot(pen @ (Pen::X | Pen::Y)) => Output::Aimed { across: *pen == Pen::X, number: number.clone() },
            Action::Plot(Pen::Draw) => Output::Line,
            Action::Plot(Pen::Move) => Output::PenMoved,
            Action::Plot(Pen::NewPaper | Pen::Colour(_)) | Action::Request(_) => match self.clerk.read_back(card)? {
                AttendantTask::Write(text) => Output::Text(text),
                AttendantTask::ChangePaper => Output::NewPaper,
                AttendantTask::ChangeInk(colour) => Output::NewInk(colour),
            },
            _ => return None,
        })
    }

    fn check_ending(&self, engine: &Engine, card: CardId) -> Result<(), String> {
        let deck = engine.deck();
        let should_halt = matches!(deck.cards[card].action, Action::Halt(_));
        match (engine.outcome(), self.oracle.next_card(deck)) {
            (Some(Outcome::Finished | Outcome::Halted(_)), Some(next)) => {
                Err(format!("the engine has stopped, and should have gone on to {}", deck.place(next)))
            }
            (None | Some(Outcome::Finished), _) if should_halt => Err("the engine should have halted".into()),
            _ => Ok(()),
        }
    }

    fn check_wheels(&mut self, engine: &Engine) -> Result<(), String> {
        let plan = engine.plan();
        let Some(mill) = &plan.mill else { return Ok(()) };
        self.used.extend(engine.chosen_column());
        if engine.outcome().is_some() {
            self.used.extend(plan.floor.columns().keys());
        }
        let oracle = &self.oracle;
        let counter = BigInt::from(oracle.counter);
        let axes = (mill.egress.iter().zip(&oracle.egress))
            .chain(mill.ingress.iter().zip(&oracle.ingress))
            .chain([(&mill.printer, &oracle.last_moved), (&mill.column_counter, &counter)]);
        let columns = self.used.iter().map(|&column| (&plan.floor.columns()[column].0, &oracle.store[column.0]));
        let differs = |(stack, exact): &(&StackId, &BigInt)| engine.read(**stack).to_integer() != **exact;
        if let Some((&stack, exact)) = axes.chain(columns).find(differs) {
            return Err(format!(
                "{} shows {}, and should show {exact}",
                plan.floor.stacks[stack].name,
                engine.read(stack)
            ));
        }
        match (engine.is_up(mill.run_up), oracle.run_up) {
            (true, false) => Err("the run-up lever is up, and should be down".into()),
            (false, true) => Err("the run-up lever is down, and should be up".into()),
            _ => Ok(()),
        }
    }
}
