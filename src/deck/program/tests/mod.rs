//! Tables, run by the oracle. tests/program/programs.rs runs them on wheels.

mod meaning;
mod mistakes;
mod spellings;

use crate::deck::{Action, AttendantTask, Clerk, Deck, DeckOptions, Number, Size};
use crate::exact::Oracle;
use crate::input::{AssetKind, Problem, Problems};

const SIZE: Size = Size { figures: 50, columns: 1000 };

fn compiled(text: &str) -> Result<Deck, Problems> {
    Deck::parse("test.table", text, SIZE, &DeckOptions::default())
}

/// The printed lines, joined by semicolons.
fn paper_of(deck: Deck) -> String {
    let deck = std::sync::Arc::new(deck);
    let mut oracle = Oracle::new(SIZE);
    let mut clerk = Clerk::new(deck.clone());
    let mut paper = String::new();
    for _ in 0..1_000_000 {
        let Some(card) = oracle.step(&deck) else { return paper.lines().collect::<Vec<_>>().join("; ") };
        match deck.cards[card].action {
            Action::Print => paper += &clerk.copy(&Number::of_integer(&oracle.last_moved)),
            Action::Request(_) => {
                if let Some(AttendantTask::Write(text)) = clerk.read_back(card) {
                    paper += &text;
                }
            }
            _ => {}
        }
    }
    panic!("it does not end");
}

/// Of a table that raises no warning.
#[track_caller]
fn paper(text: &str) -> String {
    let deck = compiled(text).unwrap_or_else(|problems| panic!("{text}\n{problems}"));
    assert_eq!(deck.warnings(), [], "{text}");
    paper_of(deck)
}

fn warnings(text: &str) -> Vec<String> {
    compiled(text).unwrap().warnings().iter().map(Problem::brief).collect()
}

fn built_in(name: &str) -> String {
    AssetKind::Decks.get(name).unwrap().text
}
