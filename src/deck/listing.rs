//! The cards as the attendant has left them: inclusions copied in, numbers scaled, blocks made into jumps.

use super::Deck;
use super::card::{Action, Landing};
use super::parse::{Written, is_comment, parse};

impl Deck {
    /// A card as it would be written for an engine with no attendant to prepare it.
    pub(crate) fn expanded(&self, card: usize) -> String {
        let text = self.text(card);
        let with_remark = |card_text: String| match self.remark(card) {
            "" => card_text,
            remark => format!("{card_text} . {remark}"),
        };
        match (&self.cards[card].action, parse(text).map(|(written, _)| written)) {
            (Action::Comment, _) if !is_comment(text) => format!(". {text}"),
            (Action::Number { column, value, places: Some(_) }, _) => with_remark(format!("N{column} {value}")),
            (Action::StepUp(places), _) => with_remark(format!("<{places}")),
            (Action::StepDown(places), _) => with_remark(format!(">{places}")),
            (Action::Number { column, value, .. }, Ok(Written::Number { value: written, .. }))
                if written.scaled(0) != *value =>
            {
                with_remark(format!("N{column} {value}"))
            }
            (&Action::Jump { on_run_up, to: Landing::Card(landing) }, _) => {
                let direction = if landing as usize > card { 'F' } else { 'B' };
                let condition = if on_run_up { '?' } else { '+' };
                with_remark(format!("C{direction}{condition}{}", (landing as usize).abs_diff(card + 1)))
            }
            _ => text.to_owned(),
        }
    }

    /// Where a jump leads, with cards numbered from 1.
    pub(crate) fn destination(&self, card: usize) -> Option<String> {
        let Action::Jump { to, .. } = self.cards[card].action else { return None };
        Some(match to {
            Landing::Card(landing) if landing as usize == self.cards.len() => "the end".into(),
            Landing::Card(landing) => format!("card {}", landing + 1),
            Landing::OffTheChain => "off the chain".into(),
        })
    }
}
