//! The library's functions, moved to free columns.

use crate::deck::parse::{Block, Written, parse};
use crate::deck::{Action, Address, CardId};
use crate::input::{AssetKind, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LibraryFunction {
    Sqrt,
    Exp,
    Ln,
    Sine,
    Cosine,
    Arctan,
}

const NAMES: [(&str, LibraryFunction); 10] = [
    ("sqrt", LibraryFunction::Sqrt),
    ("√", LibraryFunction::Sqrt),
    ("exp", LibraryFunction::Exp),
    ("ln", LibraryFunction::Ln),
    ("sin", LibraryFunction::Sine),
    ("sine", LibraryFunction::Sine),
    ("cos", LibraryFunction::Cosine),
    ("cosine", LibraryFunction::Cosine),
    ("arctan", LibraryFunction::Arctan),
    ("atan", LibraryFunction::Arctan),
];
/// Functions that people will try, and what serves instead.
const LACKING: [(&str, &str); 7] = [
    ("log", "ln(x), or ln(x) ÷ ln(10)"),
    ("log10", "ln(x) ÷ ln(10)"),
    ("tan", "sin(x) ÷ cos(x)"),
    ("abs", "`if x < 0 then x = −x`"),
    ("mod", "a − a ÷ b × b, in a table with no `places`"),
    ("floor", "a ÷ b in a table with no `places`, which drops the remainder"),
    ("pow", "x^3, or exp(n × ln(x))"),
];

/// One line of a function's cards.
pub struct LibraryLine {
    pub text: String,
    /// How many cards the attendant makes of it.
    pub cards: usize,
    /// Why it halts, if it does.
    pub refusal: Option<String>,
}

impl LibraryFunction {
    pub fn named(word: &str) -> Option<Self> {
        NAMES.iter().find(|name| name.0 == word).map(|name| name.1)
    }

    pub fn names<'a>() -> impl Iterator<Item = &'a str> {
        NAMES.iter().map(|name| name.0).filter(|name| name.is_ascii())
    }

    pub fn is_lacking(word: &str) -> bool {
        LACKING.iter().any(|lacking| lacking.0 == word)
    }

    pub fn lack_of(word: &str) -> Problem {
        let instead = LACKING.iter().find(|lacking| lacking.0 == word).map_or("", |lacking| lacking.1);
        Problem::new(format!("the library has no `{word}`")).hint(format!("write {instead}"))
    }

    /// As the library has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sqrt => "sqrt",
            Self::Exp => "exp",
            Self::Ln => "ln",
            Self::Sine => "sine",
            Self::Cosine => "cosine",
            Self::Arctan => "arctan",
        }
    }

    /// How many columns its cards use, from their V0 up.
    pub fn columns(self) -> usize {
        match self {
            Self::Sqrt => 7,
            Self::Ln => 11,
            Self::Exp | Self::Sine | Self::Cosine => 13,
            Self::Arctan => 14,
        }
    }

    pub fn check_places(self, places: usize, figures: usize) -> Result<(), Problem> {
        let name = self.name();
        let spare = if self == Self::Sqrt { 2 } else { 10 };
        if places == 0 && self != Self::Sqrt {
            return Err(Problem::new(format!("{name} needs decimal places")).hint("write `places 10` at the top"));
        }
        if places + spare > figures {
            return Err(Problem::new(format!(
                "{name} needs {spare} figures besides the places, and a column has {figures}"
            ))
            .hint(format!("keep {} places at most, or use a taller machine", figures.saturating_sub(spare))));
        }
        Ok(())
    }

    /// Its cards, on these columns in place of V0, V1 and so on.
    pub fn lines(self, columns: &[u16]) -> Vec<LibraryLine> {
        lines_of(self.name(), columns)
    }
}

fn lines_of(name: &str, columns: &[u16]) -> Vec<LibraryLine> {
    let source = AssetKind::Library.get(name).expect("it is built in");
    let moved = |column: u16| columns[usize::from(column)];
    let mut lines = Vec::new();
    for text in source.text.lines() {
        let mut line = LibraryLine { text: text.into(), cards: 1, refusal: None };
        match parse(text).expect("the library is sound").0 {
            Written::Library(name) => {
                lines.extend(lines_of(name, columns));
                continue;
            }
            // A comment counts in a jump, but its words are of the columns as they were.
            Written::Ready(Action::Comment) => line.text = ".".into(),
            Written::Number { column, .. } => {
                let value = text.split_whitespace().nth(1).unwrap_or_default();
                line.text = format!("N{} {value}", moved(column));
            }
            Written::Ready(Action::Load { address: Address::Column(column), retain, primed }) => {
                line.text = Action::Load { address: Address::Column(moved(column)), retain, primed }.written(CardId(0));
            }
            Written::Ready(Action::Store { address: Address::Column(column), primed }) => {
                line.text = Action::Store { address: Address::Column(moved(column)), primed }.written(CardId(0));
            }
            Written::Ready(Action::Halt(why)) => line.refusal = Some(why.into()),
            Written::Open { block: Block::Skip, .. } | Written::Otherwise | Written::Close(Block::Cycle) => {
                line.cards = 2
            }
            _ => {}
        }
        lines.push(line);
    }
    lines
}
