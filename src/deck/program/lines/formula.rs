//! Reading a formula.

use num_rational::BigRational;
use num_traits::Zero;

use super::tokens::{MINUS, Token, TokenReader};
use crate::deck::Operation;
use crate::deck::program::library::LibraryFunction;
use crate::deck::program::statement::{ColumnName, Formula, Mention, Term};
use crate::input::Problem;

const DEEPEST_BRACKETS: usize = 30;
const MOST_TERMS: usize = 200;
const HIGHEST_POWER: u32 = 100;
const LAST_COLUMN: u32 = 999;
const NEXT_COLUMN: [&str; 2] = ["the next column", "next column"];

pub fn formula(tokens: &mut TokenReader) -> Result<Formula, Problem> {
    FormulaReader { tokens, depth: 0, terms: 0 }.sum()
}

/// A column or a name. There is none if something else comes next.
pub fn mention(tokens: &mut TokenReader) -> Result<Option<Mention>, Problem> {
    FormulaReader { tokens, depth: 0, terms: 0 }.mention()
}

/// A number with its sign, or a fraction that is written with no gaps, if no more of a formula follows.
pub fn lone_number(tokens: &mut TokenReader) -> Option<Formula> {
    let number = |tokens: &mut TokenReader| {
        let Token::Number(number) = tokens.peek()?.clone() else { return None };
        tokens.at += 1;
        Some(number)
    };
    tokens.attempt(|tokens| {
        let start = tokens.at;
        let is_negative = !tokens.take(&Token::Sign(Operation::Add)) && tokens.take(&MINUS);
        let mut value = number(tokens)?;
        if tokens.is_joined() && tokens.take(&Token::Sign(Operation::Divide)) {
            let is_fraction = tokens.is_joined() && tokens.text_from(tokens.at - 1) != "÷";
            value /= number(tokens).filter(|below| is_fraction && !below.is_zero())?;
        }
        let is_alone = tokens.is_at_separator() || matches!(tokens.peek(), Some(Token::Arrow | Token::Compare(_)));
        let term = Term::Number(if is_negative { -value } else { value });
        is_alone.then(|| Formula { term, text: tokens.text_from(start) })
    })
}

pub fn begins_operand(token: Option<&Token>) -> bool {
    matches!(token, Some(Token::Number(_) | Token::Column { .. } | Token::Word(_) | Token::Open('(' | '[')))
}

/// Whether the next token is an `x` that stands for ×.
pub fn is_at_times(tokens: &TokenReader) -> bool {
    let is_keyword = |word: &str| ["go", "goto", "then", "to"].contains(&word);
    let is_before_keyword = matches!(tokens.ahead(1), Some(Token::Word(word)) if is_keyword(word));
    tokens.is_at(&Token::Word("x".into())) && begins_operand(tokens.ahead(1)) && !is_before_keyword
}

struct FormulaReader<'a, 'b> {
    tokens: &'a mut TokenReader<'b>,
    depth: usize,
    terms: usize,
}

impl FormulaReader<'_, '_> {
    fn since(&self, start: usize, term: Term) -> Formula {
        Formula { term, text: self.tokens.text_from(start) }
    }

    fn sum(&mut self) -> Result<Formula, Problem> {
        let start = self.tokens.at;
        let mut sum = self.product()?;
        while let Some(&Token::Sign(operation @ (Operation::Add | Operation::Subtract))) = self.tokens.peek() {
            self.tokens.at += 1;
            let operands = [sum, self.product()?];
            sum = self.since(start, Term::Operation(operation, operands.into()));
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Formula, Problem> {
        let start = self.tokens.at;
        let mut product = self.signed()?;
        let mut last = Operation::Multiply;
        loop {
            last = match self.tokens.peek() {
                _ if self.is_at_unsigned_factor() && last == Operation::Divide => {
                    return Err(Problem::new("it is not clear how much of this is the divisor")
                        .hint("write a ÷ (2n), or a ÷ 2 × n"));
                }
                _ if self.is_at_unsigned_factor() => Operation::Multiply,
                Some(&Token::Sign(operation @ (Operation::Multiply | Operation::Divide))) => {
                    self.tokens.at += 1;
                    operation
                }
                _ if is_at_times(self.tokens) => {
                    self.tokens.at += 1;
                    Operation::Multiply
                }
                _ => return Ok(product),
            };
            let operands = [product, self.signed()?];
            product = self.since(start, Term::Operation(last, operands.into()));
        }
    }

    /// As in `2n`, `n(n + 1)` and `(a + b)c`.
    fn is_at_unsigned_factor(&self) -> bool {
        let tokens = &*self.tokens;
        let is_after_column = matches!(tokens.lexemes[tokens.at - 1].token, Token::Column { .. });
        let is_between_columns = is_at_times(tokens) && matches!(tokens.ahead(1), Some(Token::Column { .. }));
        match tokens.peek() {
            Some(Token::Open('(')) => tokens.is_joined(),
            Some(Token::Word(_)) => tokens.is_joined() && !is_after_column && !is_between_columns,
            _ => false,
        }
    }

    fn signed(&mut self) -> Result<Formula, Problem> {
        let start = self.tokens.at;
        if self.tokens.take(&Token::Sign(Operation::Add)) || !self.tokens.take(&MINUS) {
            return self.power();
        }
        let term = match self.power()? {
            Formula { term: Term::Number(number), .. } => Term::Number(-number),
            other => {
                let nought = Formula { term: Term::Number(BigRational::zero()), text: "0".into() };
                Term::Operation(Operation::Subtract, [nought, other].into())
            }
        };
        Ok(self.since(start, term))
    }

    fn power(&mut self) -> Result<Formula, Problem> {
        let start = self.tokens.at;
        let base = self.operand()?;
        let power = match self.tokens.peek() {
            Some(&Token::Raised(power)) => {
                self.tokens.at += 1;
                Some(power)
            }
            Some(Token::Caret) => {
                self.tokens.at += 1;
                let Formula { term, .. } = self.operand()?;
                let Term::Number(power) = term else { return Err(bad_power()) };
                power.is_integer().then(|| power.to_integer().try_into().ok()).flatten()
            }
            _ => return Ok(base),
        };
        match power {
            Some(1) => Ok(base),
            Some(power @ 2..=HIGHEST_POWER) => Ok(self.since(start, Term::Power(base.into(), power))),
            _ => Err(bad_power()),
        }
    }

    fn operand(&mut self) -> Result<Formula, Problem> {
        self.terms += 1;
        self.depth += 1;
        if self.terms > MOST_TERMS || self.depth > DEEPEST_BRACKETS {
            let limits = format!("{MOST_TERMS} terms and {DEEPEST_BRACKETS} levels of brackets");
            return Err(Problem::new(format!("the formula passes the limits of {limits}"))
                .hint("give a part of it a name, on a line of its own"));
        }
        let operand = self.nested_operand();
        self.depth -= 1;
        operand
    }

    fn nested_operand(&mut self) -> Result<Formula, Problem> {
        let start = self.tokens.at;
        let term = match self.tokens.peek().cloned() {
            Some(Token::Number(number)) => {
                self.tokens.at += 1;
                Term::Number(number)
            }
            Some(Token::Open(_)) => return self.bracketed(),
            Some(Token::Word(word)) if LibraryFunction::is_lacking(&word) && self.is_called() => {
                return Err(LibraryFunction::lack_of(&word));
            }
            Some(Token::Word(word)) if let Some(function) = LibraryFunction::named(&word) => {
                self.tokens.at += 1;
                if word != "√" && !matches!(self.tokens.peek(), Some(Token::Open(_))) {
                    let hint = format!("`{word}` is a function: write {word}(x)");
                    return Err(self.tokens.lacks("a bracket").hint(hint));
                }
                Term::Call(function, self.operand()?.into())
            }
            _ => Term::Read(self.mention()?.ok_or_else(|| {
                self.tokens.lacks("a number, a name or a column").hint("write a formula such as (V1 + 1) × n ÷ 2")
            })?),
        };
        Ok(self.since(start, term))
    }

    fn is_called(&self) -> bool {
        matches!(self.tokens.ahead(1), Some(Token::Open('(')))
    }

    fn bracketed(&mut self) -> Result<Formula, Problem> {
        let closer = match self.tokens.peek() {
            Some(Token::Open('[')) => ']',
            Some(Token::Open('{')) => '}',
            _ => ')',
        };
        self.tokens.at += 1;
        let inner = self.sum()?;
        if !self.tokens.take(&Token::Close(closer)) {
            return Err(self.tokens.lacks(&format!("a `{closer}`")).hint("close each bracket that is opened"));
        }
        Ok(inner)
    }

    fn mention(&mut self) -> Result<Option<Mention>, Problem> {
        let start = self.tokens.at;
        let is_next = self.tokens.take_words(&NEXT_COLUMN);
        let has_first = is_next && self.tokens.take_words(&["from"]);
        let (column, index) = match self.tokens.peek().cloned() {
            _ if is_next && !has_first => (ColumnName::Counted, None),
            Some(Token::Column { column, .. }) if column > LAST_COLUMN => return Err(past_the_store(column)),
            Some(Token::Column { column, index }) => {
                self.tokens.at += 1;
                (ColumnName::Numbered(column as u16), index)
            }
            Some(Token::Word(word)) if word == "v" && self.tokens.ahead(1) == Some(&Token::Open('[')) => {
                self.tokens.at += 1;
                (ColumnName::Reckoned(self.operand()?.into()), None)
            }
            Some(Token::Word(word)) if !has_first && LibraryFunction::named(&word).is_none() => {
                self.tokens.at += 1;
                (ColumnName::Named(word), None)
            }
            _ if has_first => return Err(self.tokens.lacks("a column").hint("write `the next column from V22`")),
            _ => return Ok(None),
        };
        let has_dots = self.tokens.is_joined() && self.tokens.take(&Token::Ellipsis);
        let moves_on = has_first || has_dots || self.tokens.take_words(&["or the next column"]);
        if moves_on && matches!(column, ColumnName::Named(_) | ColumnName::Counted) {
            return Err(Problem::new("only a numbered column has a next one").hint("write it as V22…"));
        }
        Ok(Some(Mention { column, index, moves_on, text: self.tokens.text_from(start) }))
    }
}

pub fn past_the_store(column: impl std::fmt::Display) -> Problem {
    Problem::new(format!("there is no column V{column}")).hint("the largest store has V0 to V999")
}

fn bad_power() -> Problem {
    Problem::new(format!("a power must be a whole number from 1 to {HIGHEST_POWER}, written out"))
        .hint("for any other, multiply in a cycle, or write exp(n × ln(x))")
}
