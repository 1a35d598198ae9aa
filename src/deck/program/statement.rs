//! What a line says.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::library::LibraryFunction;
use crate::deck::Operation;

#[derive(Clone, Debug, PartialEq)]
pub enum ColumnName {
    Numbered(u16),
    /// In lower case.
    Named(String),
    /// `V[k + 1]`, until the attendant has laid the table out.
    Reckoned(Box<Formula>),
    /// Wherever the column counter stands.
    Counted,
}

/// One mention of a column.
#[derive(Clone, Debug, PartialEq)]
pub struct Mention {
    pub column: ColumnName,
    pub index: Option<u32>,
    /// Whether it is to be the next column each time round its cycle: `V22…`.
    pub moves_on: bool,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Number(BigRational),
    Read(Mention),
    Operation(Operation, Box<[Formula; 2]>),
    Power(Box<Formula>, u32),
    Call(LibraryFunction, Box<Formula>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    pub term: Term,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub left: Formula,
    pub relation: Relation,
    pub right: Formula,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    pub value: Formula,
    pub receivers: Vec<Mention>,
    pub cleared: Vec<Mention>,
    /// A name that it offers for a column, as in `V3 = n = 4`.
    pub naming: Option<(Mention, u16)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PrintItem {
    Text(String),
    Value(Formula),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Deed {
    Assign(Assignment),
    Clear(Vec<Mention>),
    Print(Vec<PrintItem>),
    Bell,
    Stop(String),
    GoTo(String),
    Nothing,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Repetition {
    pub first: String,
    pub last: String,
    pub times: usize,
    /// Whether it is in the words of the plate, which leaves the next column to be understood.
    pub is_hers: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ForEach {
    pub letter: Mention,
    pub from: Formula,
    pub to: Formula,
    pub is_downward: bool,
}

/// Something for the engine to do, always or on a condition.
#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    pub condition: Option<Condition>,
    pub deed: Deed,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Do(Instruction),
    Places(usize),
    Repeat(Repetition),
    Begin(BlockStart),
    Else,
    End,
}

#[derive(Clone, Debug, PartialEq)]
pub enum BlockStart {
    For(ForEach),
    While(Condition),
    If(Condition),
}

/// A statement in its table. A line may have several, and its label goes with the first.
#[derive(Clone, Debug, PartialEq)]
pub struct TableEntry {
    pub line: usize,
    pub label: Option<String>,
    pub statement: Statement,
    pub remark: String,
}

impl From<Deed> for Statement {
    fn from(deed: Deed) -> Self {
        Self::Do(Instruction { condition: None, deed })
    }
}

impl Relation {
    pub fn opposite(self) -> Self {
        match self {
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
        }
    }
}

impl Mention {
    pub fn number(&self) -> Option<u16> {
        if let ColumnName::Numbered(column) = self.column { Some(column) } else { None }
    }

    pub fn name(&self) -> Option<&str> {
        if let ColumnName::Named(name) = &self.column { Some(name) } else { None }
    }
}

impl Formula {
    /// Its numbers and columns, from left to right.
    fn leaves(&self) -> Vec<&Term> {
        match &self.term {
            Term::Operation(_, operands) => operands.iter().flat_map(Self::leaves).collect(),
            Term::Power(inner, _) | Term::Call(_, inner) => inner.leaves(),
            leaf => vec![leaf],
        }
    }

    pub fn leaves_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.term {
            Term::Operation(_, operands) => operands.iter_mut().flat_map(Self::leaves_mut).collect(),
            Term::Power(inner, _) | Term::Call(_, inner) => inner.leaves_mut(),
            leaf => vec![leaf],
        }
    }

    pub fn has_call(&self) -> bool {
        match &self.term {
            Term::Operation(_, operands) => operands.iter().any(Self::has_call),
            Term::Power(inner, _) => inner.has_call(),
            term => matches!(term, Term::Call(..)),
        }
    }

    /// A quotient of two numbers that is cut off at so many places, and then multiplied.
    pub fn cut_factor(&self, places: usize) -> Option<&Self> {
        let Term::Operation(operation, operands) = &self.term else { return None };
        let is_cut = |factor: &&Self| match &factor.term {
            Term::Operation(Operation::Divide, pair) => match (&pair[0].term, &pair[1].term) {
                (Term::Number(above), Term::Number(below)) if !below.is_zero() => {
                    !(above / below * BigInt::from(10).pow(places as u32)).is_integer()
                }
                _ => false,
            },
            _ => false,
        };
        let own = operands.iter().find(is_cut).filter(|_| *operation == Operation::Multiply);
        own.or_else(|| operands.iter().find_map(|operand| operand.cut_factor(places)))
    }

    /// Whether it needs no more than one operation.
    pub fn is_one_row(&self) -> bool {
        let is_leaf = |formula: &Self| matches!(formula.term, Term::Number(_) | Term::Read(_));
        if let Term::Operation(_, operands) = &self.term { operands.iter().all(is_leaf) } else { is_leaf(self) }
    }

    pub fn reads(&self) -> impl Iterator<Item = &Mention> {
        self.leaves().into_iter().filter_map(|leaf| if let Term::Read(mention) = leaf { Some(mention) } else { None })
    }
}

impl Instruction {
    pub fn formulas(&self) -> Vec<&Formula> {
        let mut formulas: Vec<&Formula> = self.condition.iter().flat_map(|own| [&own.left, &own.right]).collect();
        match &self.deed {
            Deed::Assign(assignment) => formulas.push(&assignment.value),
            Deed::Print(items) => formulas.extend(items.iter().filter_map(|item| match item {
                PrintItem::Value(formula) => Some(formula),
                PrintItem::Text(_) => None,
            })),
            _ => {}
        }
        formulas
    }

    pub fn reads(&self) -> Vec<&Mention> {
        self.formulas().into_iter().flat_map(Formula::reads).collect()
    }

    pub fn receivers(&self) -> &[Mention] {
        if let Deed::Assign(assignment) = &self.deed { &assignment.receivers } else { &[] }
    }

    pub fn cleared(&self) -> &[Mention] {
        match &self.deed {
            Deed::Assign(Assignment { cleared, .. }) | Deed::Clear(cleared) => cleared,
            _ => &[],
        }
    }

    pub fn changed(&self) -> impl Iterator<Item = &Mention> {
        self.receivers().iter().chain(self.cleared())
    }

    pub fn mentions(&self) -> impl Iterator<Item = &Mention> {
        self.reads().into_iter().chain(self.changed())
    }

    /// The numbers and columns that it reads, and the columns that it changes.
    pub fn parts_mut(&mut self) -> (Vec<&mut Term>, Vec<&mut Mention>) {
        let mut formulas: Vec<&mut Formula> =
            self.condition.iter_mut().flat_map(|own| [&mut own.left, &mut own.right]).collect();
        let mut changed = Vec::new();
        match &mut self.deed {
            Deed::Assign(Assignment { value, receivers, cleared, .. }) => {
                formulas.push(value);
                changed.extend(receivers.iter_mut().chain(cleared));
            }
            Deed::Clear(cleared) => changed.extend(cleared),
            Deed::Print(items) => formulas.extend(items.iter_mut().filter_map(|item| match item {
                PrintItem::Value(formula) => Some(formula),
                PrintItem::Text(_) => None,
            })),
            _ => {}
        }
        (formulas.into_iter().flat_map(Formula::leaves_mut).collect(), changed)
    }

    pub fn mentions_mut(&mut self) -> Vec<&mut Mention> {
        let (leaves, changed) = self.parts_mut();
        let read = leaves.into_iter().filter_map(|leaf| if let Term::Read(own) = leaf { Some(own) } else { None });
        read.chain(changed).collect()
    }

    /// The number that it puts on its receivers, if it does no more than that.
    pub fn datum(&self) -> Option<&BigRational> {
        match (&self.condition, &self.deed) {
            (None, Deed::Assign(Assignment { value: Formula { term: Term::Number(number), .. }, .. })) => Some(number),
            _ => None,
        }
    }
}
