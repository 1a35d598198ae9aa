//! The attendant while the engine runs. He copies out what it prints, and reads a card's back when it calls him.

use std::sync::Arc;

use super::holes::request_on;
use super::{Action, Deck, Number, Pen, Picture, Request};
use crate::input::printable;

/// What he does when he is called.
pub enum Errand {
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

    /// Where the card with this label was written, as `file:line`.
    pub fn place(&self, label: usize) -> String {
        self.deck.place(label)
    }

    /// What the back of a halt card says.
    pub fn reason(&self, label: usize) -> String {
        printable(self.deck.back(label).trim(), 400)
    }

    pub fn copy(&self, number: &Number) -> String {
        self.line(&self.picture.fill(number))
    }

    fn line(&self, text: &str) -> String {
        if self.in_columns { text.to_owned() } else { format!("{text}\n") }
    }

    pub fn read_back(&mut self, label: usize) -> Option<Errand> {
        match request_on(&self.deck.back(label)) {
            Action::Request(Request::Annotation(text)) => return Some(Errand::Write(self.line(&text))),
            Action::Request(Request::NewLine) => return Some(Errand::Write("\n".into())),
            Action::Plot(Pen::NewPaper) => return Some(Errand::ChangePaper),
            Action::Plot(Pen::Colour(colour)) => return Some(Errand::ChangeInk(colour)),
            Action::Request(Request::Picture(picture)) => self.picture = picture,
            Action::Request(Request::InRows(in_rows)) => self.in_columns = !in_rows,
            _ => {}
        }
        None
    }
}
