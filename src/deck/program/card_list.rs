//! The cards as they are written, with the row that each belongs to.

use super::library::LibraryLine;
use super::listing::{Program, ProgramRow};
use super::lookout::Lookout;
use crate::deck::{Action, Address, CardId, Landing};
use crate::input::printable;

/// A place among the cards, which a jump may name before it is known.
#[derive(Clone, Copy)]
pub struct JumpMark(usize);

enum CardText {
    Ready(String),
    Jump { at: CardId, on_run_up: bool, to: JumpMark },
}

#[derive(Default)]
pub struct CardList {
    pub program: Program,
    /// Each with its line of the table.
    texts: Vec<(usize, CardText)>,
    marks: Vec<usize>,
    cards: usize,
    line: usize,
}

impl CardList {
    pub fn count(&self) -> usize {
        self.cards
    }

    pub fn go_to_line(&mut self, line: usize) {
        self.line = line;
    }

    /// It belongs to no row.
    pub fn comment(&mut self, text: &str) {
        self.texts.push((self.line, CardText::Ready(format!(". {}", printable(text.trim(), 200)))));
        self.cards += 1;
    }

    pub fn begin_row(&mut self, text: String, statement: &str, columns: impl IntoIterator<Item = Address>) {
        let numbered = |address| if let Address::Column(column) = address { Some(column) } else { None };
        self.program.rows.push(ProgramRow {
            line: self.line,
            number: None,
            text,
            statement: statement.into(),
            cards: self.cards..self.cards,
            columns: columns.into_iter().filter_map(numbered).collect(),
        });
    }

    fn push(&mut self, text: CardText, cards: usize) {
        self.texts.push((self.line, text));
        self.cards += cards;
        if let Some(row) = self.program.rows.last_mut() {
            row.cards.end = self.cards;
        }
    }

    pub fn write(&mut self, text: impl Into<String>) {
        self.push(CardText::Ready(text.into()), 1);
    }

    pub fn add(&mut self, action: Action) {
        self.write(action.written(CardId(0)));
    }

    pub fn add_from_library(&mut self, LibraryLine { text, cards, refusal }: LibraryLine) {
        self.push(CardText::Ready(text), cards);
        if let Some(why) = refusal {
            self.look_out(Lookout::Refusal(why));
        }
    }

    /// After the latest card.
    pub fn look_out(&mut self, lookout: Lookout) {
        self.program.lookouts.entry(CardId(self.cards - 1)).or_default().push(lookout);
    }

    pub fn new_mark(&mut self) -> JumpMark {
        self.marks.push(0);
        JumpMark(self.marks.len() - 1)
    }

    pub fn place(&mut self, mark: JumpMark) {
        self.marks[mark.0] = self.cards;
    }

    pub fn jump(&mut self, on_run_up: bool, to: JumpMark) {
        self.push(CardText::Jump { at: CardId(self.cards), on_run_up, to }, 1);
    }

    /// With the table's line for each line of the cards.
    pub fn finish(mut self) -> (Program, Vec<usize>) {
        for (_, text) in &self.texts {
            match text {
                CardText::Ready(text) => self.program.cards += text,
                &CardText::Jump { at, on_run_up, to } => {
                    let to = Landing::Card(self.marks[to.0] as u32);
                    self.program.cards += &Action::Jump { on_run_up, to }.written(at);
                }
            }
            self.program.cards.push('\n');
        }
        (self.program, self.texts.into_iter().map(|text| text.0).collect())
    }
}
