//! The attendant's preparation of punched text.

use std::collections::BTreeMap;

use super::holes::{self, Punched, code};
use super::lint::MOST_WARNINGS;
use super::{Action, Card, Chain, DeckOptions, Size};
use crate::deck::CardId;
use crate::index::TiVec;
use crate::input::{Problem, Problems, Source};

pub struct PreparedHoles {
    pub punched: Punched,
    pub cards: TiVec<CardId, Card>,
    /// What is written on the backs of cards, by their place in the deck.
    pub backs: BTreeMap<CardId, Box<str>>,
    pub warnings: Vec<Problem>,
}

pub fn prepare(source: &Source, size: Size, options: &DeckOptions) -> Result<PreparedHoles, Problems> {
    let (mut punched, written) = holes::text::read(source, size.figures)?;
    let (mut cards, labels): (TiVec<CardId, Card>, Vec<usize>) =
        holes::in_order(&mut punched, &written).into_iter().unzip();
    let blame = |card: &Card, problem| source.blame(card.origin.line as usize, problem);
    let is_beyond = |card: &&Card| card.action.column().is_some_and(|column| usize::from(column) >= size.columns);
    if let Some(card) = cards.iter().find(is_beyond) {
        let hint = format!("this store ends at V{}; ask for more with --columns", size.columns - 1);
        let problem = Problem::new("the card's column is past the end of the store").hint(hint);
        return Err(blame(card, problem.in_the_window(super::attendant::whole_store(size.columns))).into());
    }
    set_numbers(&mut cards, &mut punched, options)?;

    let irregular = cards.keys().filter(|&card| matches!(cards[card].action, Action::Irregular(_)));
    let doubt = |card: CardId| {
        let (chain, position) = punched.find(card)?;
        let oddity = holes::oddity(chain, punched.holes(punched.chain(chain)[position]), size.figures);
        let problem = Problem::new(format!("{} card {} {oddity}", chain.name(), position + 1));
        Some(blame(
            &cards[card],
            problem.hint("no written card has these holes; the engine will do as its needles find"),
        ))
    };
    let mut warnings: Vec<Problem> = irregular.take(MOST_WARNINGS).filter_map(doubt).collect();
    let beginnings = punched.beginnings().count();
    if beginnings != 1 {
        let cause =
            format!("{} chain's first card begins the run", if beginnings == 0 { "no" } else { "more than one" });
        let hint = "punch the bottom left place of the card that is to be read first, and of no other";
        warnings.push(source.blame(1, Problem::new(cause).hint(hint)));
    }
    warnings.extend(source.guess_warning(|line| line.starts_with('>')));
    let backs = labels.into_iter().map(|label| written[label].1).enumerate().filter(|back| !back.1.is_empty());
    Ok(PreparedHoles {
        backs: backs.map(|(card, back)| (CardId(card), back.into())).collect(),
        punched,
        cards,
        warnings,
    })
}

/// Punches a new card for each setting. Holes know of no decimal point, so the values must be whole.
fn set_numbers(cards: &mut TiVec<CardId, Card>, punched: &mut Punched, options: &DeckOptions) -> Result<(), Problem> {
    for (setting, wanted) in options.set.iter().filter_map(|setting| Some((setting, setting.column()?))) {
        let sets = |card: &Card| matches!(card.action, Action::Number { column, .. } if column == wanted);
        let position = punched.chain(Chain::Number).iter().position(|card| sets(&cards[card.id()]));
        let position = position.ok_or_else(|| setting.refusal("the deck has no number card for that column"))?;
        let old = punched.chain(Chain::Number)[position];
        let action = Action::Number { column: wanted, value: setting.punch(None, punched.figures)?, places: None };
        let mut holes = holes::holes_of(&action, punched.figures);
        holes.extend(punched.holes(old).iter().filter(|hole| hole.file == code::FIRST.file));
        punched.replace(Chain::Number, position, &holes);
        cards[old.id()].action = action;
    }
    Ok(())
}
