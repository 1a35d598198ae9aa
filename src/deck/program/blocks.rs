//! Making jumps of `while`, of `if … then … else … end`, and of a `for` whose ends only the engine knows.

use num_rational::BigRational;
use num_traits::One;

use super::statement::{
    Assignment, BlockStart, Condition, Deed, ForEach, Formula, Instruction, Mention, Relation, Statement, TableEntry,
    Term,
};
use crate::deck::Operation;
use crate::input::Problem;

struct UnclosedBlock {
    line: usize,
    start: BlockStart,
    /// Whether the attendant is to write it out.
    is_written_out: bool,
    /// Labels that no table can have, since they have spaces in them.
    again: String,
    past: String,
}

#[derive(Default)]
struct BlockRewriter {
    entries: Vec<TableEntry>,
    open: Vec<UnclosedBlock>,
    /// The last line that has opened a block, and how many it has.
    opened: (usize, usize),
}

/// What is left has no blocks but those of `for` that the attendant can write out.
pub fn as_jumps(entries: Vec<TableEntry>) -> Result<Vec<TableEntry>, (usize, Problem)> {
    let mut rewriter = BlockRewriter::default();
    let count = entries.len();
    for (at, entry) in entries.into_iter().enumerate() {
        let line = entry.line;
        rewriter.take(entry, at + 1 == count).map_err(|problem| (line, problem))?;
    }
    match rewriter.open.pop() {
        Some(open) => Err((open.line, Problem::new("this block is never closed").hint("write `end` after its rows"))),
        None => Ok(rewriter.entries),
    }
}

fn jump(label: &str, unless: Option<Condition>) -> Statement {
    let condition = unless.map(|own| Condition { relation: own.relation.opposite(), ..own });
    Statement::Do(Instruction { condition, deed: Deed::GoTo(label.into()) })
}

fn reading(letter: &Mention) -> Formula {
    Formula { term: Term::Read(letter.clone()), text: letter.text.clone() }
}

fn setting(letter: &Mention, value: Formula) -> Statement {
    Deed::Assign(Assignment { value, receivers: vec![letter.clone()], cleared: Vec::new(), naming: None }).into()
}

impl BlockRewriter {
    fn add(&mut self, line: usize, label: Option<&str>, statement: Statement) {
        self.entries.push(TableEntry { line, label: label.map(String::from), statement, remark: String::new() });
    }

    fn take(&mut self, entry: TableEntry, is_last: bool) -> Result<(), Problem> {
        let line = entry.line;
        match entry.statement {
            Statement::Do(Instruction { deed: Deed::GoTo(label), .. }) if label == "end" && !self.open.is_empty() => {
                Err(Problem::new("`end` may be the end of this block, or of the table")
                    .hint("write `stop`, or give the line that is meant a number"))
            }
            Statement::Begin(start) => {
                self.add(line, entry.label.as_deref(), Deed::Nothing.into());
                self.begin(line, start);
                Ok(())
            }
            Statement::Else => self.otherwise(line),
            Statement::End => {
                self.add(line, entry.label.as_deref(), Deed::Nothing.into());
                match self.open.pop() {
                    Some(open) => self.end(line, open),
                    None if is_last => {}
                    None => {
                        return Err(Problem::new("`end` has no block to close").hint("to end the run, write `stop`"));
                    }
                }
                Ok(())
            }
            _ => {
                self.entries.push(entry);
                Ok(())
            }
        }
    }

    fn is_known_before_the_run(&self, formula: &Formula) -> bool {
        let is_its_letter = |open: &UnclosedBlock, mention: &Mention| {
            open.is_written_out && matches!(&open.start, BlockStart::For(each) if each.letter.column == mention.column)
        };
        formula.reads().all(|mention| self.open.iter().rev().take(20).any(|open| is_its_letter(open, mention)))
    }

    fn begin(&mut self, line: usize, start: BlockStart) {
        self.opened = (line, if self.opened.0 == line { self.opened.1 + 1 } else { 0 });
        let again = format!("line {line}{}", "′".repeat(self.opened.1));
        let past = format!("the end of {again}");
        let mut is_written_out = false;
        match start.clone() {
            BlockStart::For(each)
                if self.is_known_before_the_run(&each.from) && self.is_known_before_the_run(&each.to) =>
            {
                is_written_out = true;
                self.add(line, None, Statement::Begin(start.clone()));
            }
            BlockStart::For(ForEach { letter, from, to, is_downward }) => {
                let relation = if is_downward { Relation::AtLeast } else { Relation::AtMost };
                self.add(line, None, setting(&letter, from));
                self.add(
                    line,
                    Some(&again),
                    jump(&past, Some(Condition { left: reading(&letter), relation, right: to })),
                );
            }
            BlockStart::While(condition) | BlockStart::If(condition) => {
                self.add(line, Some(&again), jump(&past, Some(condition)))
            }
        }
        self.open.push(UnclosedBlock { line, start, is_written_out, again, past });
    }

    fn otherwise(&mut self, line: usize) -> Result<(), Problem> {
        let may_follow =
            |open: &mut UnclosedBlock| matches!(open.start, BlockStart::If(_)) && !open.past.ends_with("else");
        let Some(open) = self.open.pop_if(may_follow) else {
            return Err(Problem::new("`else` has no `if … then` to follow")
                .hint("end the line of the test with `then`, and close the block with `end`"));
        };
        let past = format!("{}'s else", open.past);
        self.add(line, None, jump(&past, None));
        self.add(line, Some(&open.past), Deed::Nothing.into());
        self.open.push(UnclosedBlock { past, ..open });
        Ok(())
    }

    fn end(&mut self, line: usize, open: UnclosedBlock) {
        match &open.start {
            _ if open.is_written_out => return self.add(line, None, Statement::End),
            BlockStart::For(ForEach { letter, is_downward, .. }) => {
                let operation = if *is_downward { Operation::Subtract } else { Operation::Add };
                let one = Formula { term: Term::Number(BigRational::one()), text: "1".into() };
                let text = format!("{} {} 1", letter.text, operation.sign());
                self.add(
                    line,
                    None,
                    setting(letter, Formula { term: Term::Operation(operation, [reading(letter), one].into()), text }),
                );
                self.add(line, None, jump(&open.again, None));
            }
            BlockStart::While(_) => self.add(line, None, jump(&open.again, None)),
            BlockStart::If(_) => {}
        }
        self.add(line, Some(&open.past), Deed::Nothing.into());
    }
}
