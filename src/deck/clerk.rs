//! The attendant while the engine runs. He copies out what it prints, and reads a card's back when it calls him.

use std::sync::Arc;

use super::holes::request_on;
use super::{Action, CardId, Deck, Number, Pen, Picture, Request};
use crate::input::printable;

/// What he does when he is called.
pub enum AttendantTask {
    Write(String),
    ChangePaper,
    ChangeInk(Box<str>),
}

#[derive(Clone, Debug)]
pub struct Clerk {
    deck: Arc<Deck>,
    picture: Picture,
    in_columns: bool,
}

impl PartialEq for Clerk {
    fn eq(&self, other: &Self) -> bool {
        (&self.picture, self.in_columns) == (&other.picture, other.in_columns)
    }
}

impl Clerk {
    pub fn new(deck: Arc<Deck>) -> Self {
        Self { deck, picture: Picture::default(), in_columns: false }
    }

    /// Where a card was written, as `file:line`.
    pub fn place(&self, card: CardId) -> String {
        self.deck.place(card)
    }

    /// What the back of a halt card says.
    pub fn reason(&self, card: CardId) -> String {
        printable(self.deck.back(card).trim(), 400)
    }

    pub fn copy(&self, number: &Number) -> String {
        self.line(&self.picture.fill(number))
    }

    fn line(&self, text: &str) -> String {
        if self.in_columns { text.to_owned() } else { format!("{text}\n") }
    }

    pub fn read_back(&mut self, card: CardId) -> Option<AttendantTask> {
        match request_on(&self.deck.back(card)) {
            Action::Request(Request::Annotation(text)) => return Some(AttendantTask::Write(self.line(&text))),
            Action::Request(Request::NewLine) => return Some(AttendantTask::Write("\n".into())),
            Action::Plot(Pen::NewPaper) => return Some(AttendantTask::ChangePaper),
            Action::Plot(Pen::Colour(colour)) => return Some(AttendantTask::ChangeInk(colour)),
            Action::Request(Request::Picture(picture)) => self.picture = picture,
            Action::Request(Request::InRows(in_rows)) => self.in_columns = !in_rows,
            _ => {}
        }
        None
    }
}
