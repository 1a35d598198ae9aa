//! Reading a row, an assignment or a datum.
//!
//! ```text
//! 4.   ÷       ²V₄ ÷ ²V₅   → ¹V₁₁       ²V₄ = ⁰V₄   (2n−1)/(2n+1)
//!      nature  formula       receivers  change      remark
//! ```

use super::formula::{begins_operand, formula, is_at_times, lone_number, mention};
use super::tokens::{EQUALS, Token, TokenReader};
use crate::deck::Operation;
use crate::deck::program::statement::{Assignment, Formula, Mention, Term};
use crate::input::Problem;

pub const CLEARING: [&str; 7] = ["and clear", "clear", "clearing", "left at 0", "and leave", "leaving", "leave"];
const AT_NOUGHT: [&str; 5] = ["are left at 0", "is left at 0", "left at 0", "at 0", "at zero"];
pub const HOW_TO_WRITE: &str =
    "write a row as V1 × V2 → V3, or as V3 = V1 × V2, and put `#` before a title or a remark";

/// What is known of a line besides its tokens.
#[derive(Clone, Copy)]
pub struct RowSetting {
    /// The sign in her column “Nature of operation”.
    pub nature: Option<Operation>,
    pub has_cells: bool,
    /// Whether a heading above it has a cell for the columns that are left at 0.
    pub has_clearing_cell: bool,
}

/// With a remark, if the line has one in a cell or after `=`.
pub fn read(tokens: &mut TokenReader, setting: RowSetting) -> Result<(Assignment, String), Problem> {
    let mut reader = SumReader { tokens, setting, remark: String::new() };
    let assignment = match reader.assignment()? {
        Some(assignment) => assignment,
        None => reader.row()?,
    };
    Ok((assignment, reader.remark))
}

/// Columns or names, parted by gaps, commas or `and`, and perhaps said to be at 0.
pub fn cleared(tokens: &mut TokenReader) -> Result<Vec<Mention>, Problem> {
    let mut all = Vec::new();
    _ = tokens.take(&Token::Colon) || tokens.take(&Token::Cell);
    loop {
        all.push(mention(tokens)?.ok_or_else(|| tokens.lacks("a column").hint("write `clear V4 V5`"))?);
        let start = tokens.at;
        _ = tokens.take(&Token::Comma) || tokens.take_words(&["and"]);
        if tokens.take_words(&AT_NOUGHT) {
            return Ok(all);
        }
        if !matches!(tokens.peek(), Some(Token::Column { .. } | Token::Word(_))) || tokens.ahead(1) == Some(&EQUALS) {
            tokens.at = start;
            return Ok(all);
        }
    }
}

fn is_at_column(tokens: &TokenReader) -> bool {
    matches!(tokens.peek(), Some(Token::Column { .. }))
}

fn takes_equals(tokens: &mut TokenReader) -> bool {
    tokens.take(&EQUALS) || tokens.take(&Token::BackArrow)
}

/// Such as `²V₄ = ⁰V₄`. Returns the first, and whether the column is left empty.
pub fn change(tokens: &mut TokenReader) -> Option<(Mention, bool)> {
    let before = mention(tokens).ok()??;
    let after = tokens.take(&EQUALS).then(|| mention(tokens).ok()?)??;
    (before.column == after.column && after.index.is_some()).then_some((before, after.index == Some(0)))
}

/// One column and one name, if that is all.
fn naming(linked: &[Mention]) -> Option<(Mention, u16)> {
    let [first, second] = linked else { return None };
    let (name, column) = if first.name().is_some() { (first, second) } else { (second, first) };
    name.name().and(column.number()).map(|column| (name.clone(), column))
}

struct SumReader<'a, 'b> {
    tokens: &'a mut TokenReader<'b>,
    setting: RowSetting,
    remark: String,
}

impl SumReader<'_, '_> {
    fn value(&mut self) -> Result<Formula, Problem> {
        lone_number(self.tokens).map_or_else(|| formula(self.tokens), Ok)
    }

    /// `V4, V5 = …`, `V3 = n = …`, or a datum in cells. There is none if the line begins otherwise.
    fn assignment(&mut self) -> Result<Option<Assignment>, Problem> {
        let start = self.tokens.at;
        let mut receivers: Vec<Mention> = Vec::new();
        let mut is_list = false;
        while let Some(receiver) = mention(self.tokens)? {
            let is_column = receiver.name().is_none();
            receivers.push(receiver);
            let is_in_cell = self.tokens.take(&Token::Cell);
            let is_datum = (is_in_cell || (is_column && matches!(self.tokens.peek(), Some(Token::Number(_)))))
                && self.setting.nature.is_none()
                && self.tokens.would_find(lone_number);
            if is_datum || takes_equals(self.tokens) {
                return self.assigned_to(receivers, is_list).map(Some);
            }
            let has_comma = self.tokens.take(&Token::Comma);
            is_list |= has_comma;
            if is_at_times(self.tokens) || !(is_column || is_in_cell || has_comma) {
                break;
            }
        }
        self.tokens.at = start;
        Ok(None)
    }

    fn assigned_to(&mut self, mut receivers: Vec<Mention>, is_list: bool) -> Result<Assignment, Problem> {
        let link = |tokens: &mut TokenReader| mention(tokens).ok()?.filter(|_| takes_equals(tokens));
        while let Some(receiver) = self.tokens.attempt(link) {
            receivers.push(receiver);
        }
        let naming = naming(&receivers).filter(|_| !is_list);
        let start = self.tokens.at;
        let value = self.value()?;
        refuse_doubtful_index(&value, &receivers)?;
        let is_number = matches!(self.tokens.lexemes[self.tokens.at - 1].token, Token::Number(_));
        let mark = self.tokens.lexemes.get(self.tokens.at).map(|next| &self.tokens.line[next.span.clone()]);
        let goes_on = match mark {
            Some(",") => matches!(self.tokens.ahead(1), Some(Token::Number(_))),
            _ => matches!(self.tokens.peek(), Some(Token::Number(_))),
        };
        if is_number && goes_on {
            self.tokens.at += if mark == Some(",") { 2 } else { 1 };
            return Err(Problem::new(format!("`{}` has a comma or a gap in a number", self.tokens.text_from(start)))
                .hint("write a decimal point as `.`, and nothing between the thousands"));
        }
        let mut assignment = Assignment { value, receivers, cleared: Vec::new(), naming };
        self.tail(&mut assignment, None)?;
        Ok(assignment)
    }

    fn row(&mut self) -> Result<Assignment, Problem> {
        let value = self.operation()?;
        let has_arrow = self.tokens.take(&Token::Arrow);
        let is_sum = !matches!(value.term, Term::Number(_) | Term::Read(_));
        let leads_on = has_arrow
            || (is_sum && (self.tokens.take(&EQUALS) || self.tokens.take(&Token::Cell) || is_at_column(self.tokens)));
        if !leads_on {
            return Err(match self.tokens.peek() {
                None if is_sum => Problem::new("no column receives the result"),
                _ if is_sum => self.tokens.lacks("an arrow"),
                _ => Problem::new("the line is not a row, a formula or a word that a table knows"),
            }
            .hint(HOW_TO_WRITE));
        }
        let receivers = self.receivers()?;
        if receivers.is_empty() {
            return Err(self.tokens.lacks("a column to receive the result").hint(HOW_TO_WRITE));
        }
        refuse_doubtful_index(&value, &receivers)?;
        let mut assignment = Assignment { value, receivers, cleared: Vec::new(), naming: None };
        self.tail(&mut assignment, Some(has_arrow))?;
        Ok(assignment)
    }

    /// A formula, or two operands that the nature of the operation joins.
    fn operation(&mut self) -> Result<Formula, Problem> {
        let first = self.value()?;
        let Some(nature) = self.setting.nature else { return Ok(first) };
        match first.term {
            Term::Operation(operation, _) if operation == nature => Ok(first),
            Term::Number(_) | Term::Read(_) if self.tokens.take(&Token::Cell) || begins_operand(self.tokens.peek()) => {
                let second = self.value()?;
                let text = format!("{} {} {}", first.text, nature.sign(), second.text);
                Ok(Formula { term: Term::Operation(nature, [first, second].into()), text })
            }
            _ => Err(Problem::new(format!("the row is marked {}, and its operation is not that", nature.sign()))
                .hint("make the two signs agree, or leave out the first")),
        }
    }

    /// Whether what comes next is about a column, and is not one more receiver.
    fn is_at_clause(&mut self) -> bool {
        let is_after_comma = self.tokens.lexemes[self.tokens.at - 1].token == Token::Comma;
        let is_datum = |tokens: &mut TokenReader| {
            let receiver = mention(tokens).ok()??;
            takes_equals(tokens).then(|| receiver.name().is_some() || lone_number(tokens).is_some())?.then_some(())
        };
        self.tokens.would_find(change)
            || self.tokens.would_find(|tokens| tokens.take_words(&CLEARING).then_some(()))
            || (is_after_comma && (self.tokens.would_find(is_datum) || self.tokens.would_find(said_to_be_cleared)))
    }

    fn receivers(&mut self) -> Result<Vec<Mention>, Problem> {
        let mut all: Vec<Mention> = Vec::from_iter(mention(self.tokens)?);
        while let Some(last) = all.last() {
            let start = self.tokens.at;
            let is_clause = self.is_at_clause();
            let is_parted = self.tokens.take(&Token::Comma) || self.tokens.take_words(&["and"]);
            let is_like = is_at_column(self.tokens) || last.name().is_some();
            let goes_on = (is_parted || is_like) && !is_clause && !self.is_at_clause();
            let Some(next) = (if goes_on { mention(self.tokens)? } else { None }) else {
                self.tokens.at = start;
                break;
            };
            all.push(next);
        }
        Ok(all)
    }

    /// Whatever follows the receivers of a row, which may have an arrow, or the formula of an assignment.
    fn tail(&mut self, assignment: &mut Assignment, row_has_arrow: Option<bool>) -> Result<(), Problem> {
        let is_row = row_has_arrow.is_some();
        while self.tokens.peek().is_some() {
            let start = self.tokens.at;
            let begins_cell = self.tokens.take(&Token::Cell);
            _ = self.tokens.take(&Token::Comma) || self.tokens.take(&Token::Semicolon);
            if self.tokens.take(&Token::Open('{')) || self.tokens.take(&Token::Close('}')) {
                continue;
            }
            if let Some((column, is_emptied)) = self.tokens.attempt(change) {
                assignment.cleared.extend(Some(column).filter(|_| is_emptied));
                self.tokens.take_words(&["by a variable"]);
                _ = self.tokens.attempt(|tokens| {
                    tokens.take(&Token::Sign(Operation::Subtract));
                    tokens.take_words(&["card"]).then_some(())
                });
            } else if self.tokens.take_words(&CLEARING) {
                assignment.cleared.extend(cleared(self.tokens)?);
            } else if let Some(columns) = self.tokens.attempt(said_to_be_cleared) {
                assignment.cleared.extend(columns);
            } else if self.tokens.take(&EQUALS) {
                self.result_in_words(assignment)?;
            } else if let Some(has_arrow) = row_has_arrow.filter(|_| begins_cell) {
                self.cell(assignment, has_arrow)?;
            } else if is_row && self.setting.has_cells {
                self.rest_of_cell();
            } else {
                self.tokens.at = start;
                break;
            }
        }
        Ok(())
    }

    fn rest_of_cell(&mut self) -> String {
        let start = self.tokens.at;
        while self.tokens.peek().is_some_and(|token| *token != Token::Cell) {
            self.tokens.at += 1;
        }
        self.tokens.text_from(start)
    }

    fn keep_remark(&mut self) {
        let remark = self.rest_of_cell();
        if self.remark.is_empty() {
            self.remark = remark;
        }
    }

    /// Her “Statement of results”. A single word there is offered as the column's name.
    fn result_in_words(&mut self, assignment: &mut Assignment) -> Result<(), Problem> {
        let start = self.tokens.at;
        let name = mention(self.tokens).ok().flatten().filter(|_| self.tokens.is_at_separator());
        match (name, &assignment.receivers[..]) {
            (Some(name), [receiver]) => {
                self.remark.clone_from(&name.text);
                assignment.naming = assignment.naming.take().or(naming(&[name, receiver.clone()]));
            }
            _ => {
                self.tokens.at = start;
                while !self.tokens.is_at_separator() {
                    if self.tokens.is_at(&Token::Arrow) {
                        return Err(
                            Problem::new("a second row seems to follow the first").hint("give each its own line")
                        );
                    }
                    self.tokens.at += 1;
                }
                if self.remark.is_empty() {
                    self.remark = self.tokens.text_from(start);
                }
            }
        }
        Ok(())
    }

    /// A later cell may hold more receivers, the columns that are left at 0, or a remark.
    fn cell(&mut self, assignment: &mut Assignment, has_arrow: bool) -> Result<(), Problem> {
        let are_names = has_arrow && assignment.receivers[0].name().is_some();
        let only_columns = |tokens: &mut TokenReader| {
            let all = cleared(tokens).ok().filter(|_| matches!(tokens.peek(), None | Some(Token::Cell)))?;
            all.iter().all(|own| are_names || own.name().is_none()).then_some(all)
        };
        let Some(columns) = self.tokens.attempt(only_columns).filter(|_| self.remark.is_empty()) else {
            self.keep_remark();
            return Ok(());
        };
        let is_read = |own: &Mention| assignment.value.reads().any(|read| read.column == own.column);
        let are_full = columns.iter().all(|own| own.index.is_some_and(|index| index > 0));
        let lacks_indices = assignment.receivers[0].index.is_some() && !are_full;
        if self.setting.has_clearing_cell || lacks_indices {
            assignment.cleared.extend(columns);
        } else if has_arrow || are_full {
            assignment.receivers.extend(columns);
        } else if columns.iter().all(is_read) {
            assignment.cleared.extend(columns);
        } else {
            let first = &columns[0].text;
            return Err(Problem::new(format!("it is not clear whether {first} receives the result or is left at 0"))
                .hint(format!("put it in the cell with the other receivers, or write `clear {first}`")));
        }
        Ok(())
    }
}

/// Such as `V4 V5 left at 0`.
fn said_to_be_cleared(tokens: &mut TokenReader) -> Option<Vec<Mention>> {
    let columns = cleared(tokens).ok()?;
    let last = &tokens.lexemes[tokens.at - 1].token;
    (matches!(last, Token::Number(_)) || *last == Token::Word("zero".into())).then_some(columns)
}

/// Pasting often turns ²V₁ into 2V1, which is also how a product is written.
fn refuse_doubtful_index(value: &Formula, receivers: &[Mention]) -> Result<(), Problem> {
    let may_multiply = |mention: &&Mention| mention.text.starts_with(|first: char| first.is_ascii_digit());
    let doubtful = value.reads().find(may_multiply).filter(|_| receivers.iter().all(|own| own.index.is_none()));
    let Some(mention @ Mention { text, index: Some(index), .. }) = doubtful else { return Ok(()) };
    let column = mention.number().unwrap_or_default();
    Err(Problem::new(format!("`{text}` may be a product, or a column with its upper index"))
        .hint(format!("write {index} × V{column} for a product, or give the receiver its index too")))
}
