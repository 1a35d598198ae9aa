//! The cards as the attendant has left them: inclusions copied in, numbers scaled, blocks made into jumps.

use super::Deck;
use super::card::{Action, Landing};
use super::parse::{Written, is_comment, parse};
use crate::deck::CardId;

impl Deck {
    /// A card as it would be written for an engine with no attendant to prepare it.
    pub(crate) fn expanded(&self, card: CardId) -> String {
        let text = self.text(card);
        let with_remark = || match (self.cards[card].action.written(card), self.remark(card)) {
            (written, "") => written,
            (written, remark) => format!("{written} . {remark}"),
        };
        match (&self.cards[card].action, parse(text).map(|(written, _)| written)) {
            (Action::Comment, _) if !is_comment(text) => format!(". {text}"),
            (Action::Number { places: Some(_), .. } | Action::StepUp(_) | Action::StepDown(_), _) => with_remark(),
            (Action::Jump { to: Landing::Card(_), .. }, _) => with_remark(),
            (Action::Number { value, .. }, Ok(Written::Number { value: written, .. }))
                if written.scaled(0) != *value =>
            {
                with_remark()
            }
            _ => text.to_owned(),
        }
    }

    /// Where a jump leads, with cards numbered from 1.
    pub(crate) fn destination(&self, card: CardId) -> Option<String> {
        let Action::Jump { to, .. } = self.cards[card].action else { return None };
        Some(match to {
            Landing::Card(landing) if landing as usize == self.cards.len() => "the end".into(),
            Landing::Card(landing) => format!("card {}", landing + 1),
            Landing::OffTheChain => "off the chain".into(),
        })
    }
}
