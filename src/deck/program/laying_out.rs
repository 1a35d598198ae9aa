//! Writing out repetitions, and aiming jumps. What is left is a plain list, in which every column is known but
//! those that the column counter finds.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::RangeInclusive;

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::lines::formula::past_the_store;
use super::statement::{
    BlockStart, ColumnName, Deed, ForEach, Formula, Instruction, Mention, Repetition, Statement, TableEntry, Term,
};
use crate::deck::Operation;
use crate::input::{Problem, nearest};

const MOST_STEPS: usize = 50_000;
const DEEPEST: usize = 20;
const COLUMNS: i64 = 1000;

/// A problem, and the line that it is on.
pub type LineProblem = (usize, Problem);

/// One instruction, as often as it is written out.
#[derive(Clone, Debug)]
pub struct TableStep {
    /// Its place among the table's entries.
    pub entry: usize,
    pub line: usize,
    pub instruction: Instruction,
    /// The step that its jump leads to, which may be just past the last.
    pub target: Option<usize>,
    /// Whether it is the first time that the entry is written out.
    pub is_original: bool,
}

/// Steps that the engine goes round, taking the next column each time.
#[derive(Clone, Debug, PartialEq)]
pub struct CountedCycle {
    pub steps: RangeInclusive<usize>,
    pub first_column: u16,
}

#[derive(Default)]
pub struct LaidOut {
    pub steps: Vec<TableStep>,
    /// In order. None is inside another.
    pub counted: Vec<CountedCycle>,
    pub warnings: Vec<LineProblem>,
}

pub fn lay_out(entries: &mut [TableEntry]) -> Result<LaidOut, LineProblem> {
    let outline = TableOutline::of(entries)?;
    let warnings = outline.understand_her_repetitions(entries);
    let mut layer = StepLayer {
        entries,
        outline: &outline,
        laid: LaidOut { warnings, ..LaidOut::default() },
        letters: Vec::new(),
        passes: Vec::new(),
        unaimed: Vec::new(),
        seen: vec![false; entries.len()],
        visits: 0,
    };
    if let Some(last) = entries.len().checked_sub(1) {
        layer.lay(0..=last)?;
    }
    let StepLayer { mut laid, unaimed, .. } = layer;
    for (step, entry) in unaimed {
        if entry < entries.len() {
            let problem = Problem::new("the jump leads into a `for` from outside it");
            return Err((laid.steps[step].line, problem.hint("go to the line that has the `for`")));
        }
        laid.steps[step].target = Some(laid.steps.len());
    }
    laid.find_counted_cycles()?;
    Ok(laid)
}

/// The smallest of some ranges that holds a place.
fn innermost<T>(ranges: &BTreeMap<(usize, Reverse<usize>), T>, at: usize) -> Option<(RangeInclusive<usize>, &T)> {
    let mut begun = ranges.range(..=(at, Reverse(at))).rev();
    begun.find(|((_, last), _)| last.0 >= at).map(|(&(first, last), value)| (first..=last.0, value))
}

/// Which entries each jump, repetition and `for` is about.
#[derive(Default)]
struct TableOutline {
    jumps: HashMap<usize, usize>,
    bodies: HashMap<usize, RangeInclusive<usize>>,
    /// By their first and last entries, with whether the attendant writes them out.
    cycles: BTreeMap<(usize, Reverse<usize>), bool>,
}

impl TableOutline {
    fn of(entries: &[TableEntry]) -> Result<Self, LineProblem> {
        let mut labels: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (at, entry) in entries.iter().enumerate() {
            if let Some(label) = &entry.label {
                labels.entry(label).or_default().push(at);
            }
        }
        let find = |label: &str| match labels.get(label).map(Vec::as_slice) {
            Some([at]) => Ok(*at),
            Some([one, other, ..]) => {
                let [one, other] = [one, other].map(|&at| entries[at].line);
                Err(Problem::new(format!("lines {one} and {other} are both row {label}"))
                    .hint("give one another number"))
            }
            _ if label == "end" => Ok(entries.len()),
            _ if labels.keys().all(|own| own.contains(' ')) => Err(Problem::new(format!("there is no row {label}"))
                .hint(format!("begin the line that is meant with `{label}{}`", mark_for(label)))),
            _ => Err(Problem::new(format!("there is no row {label}")).hint(format!(
                "begin the line that is meant with `{label}{}`; {}",
                mark_for(label),
                nearest(label, labels.keys().filter(|own| !own.contains(' ')))
            ))),
        };
        let mut outline = Self::default();
        let mut open = Vec::new();
        // For each entry, the `for` that it is directly in.
        let mut within = Vec::new();
        for (at, entry) in entries.iter().enumerate() {
            let blame = |problem| (entry.line, problem);
            within.push(open.last().copied());
            match &entry.statement {
                Statement::Do(Instruction { deed: Deed::GoTo(label), .. }) => {
                    let target = find(label).map_err(blame)?;
                    outline.jumps.insert(at, target);
                    if target <= at {
                        outline.cycles.entry((target, Reverse(at))).or_insert(false);
                    }
                }
                Statement::Repeat(Repetition { first, last, .. }) => {
                    let first = find(first).map_err(blame)?;
                    let last = find(last).map_err(blame)?;
                    let last =
                        last + entries.iter().skip(last + 1).take_while(|own| own.line == entries[last].line).count();
                    let is_whole =
                        first <= last && last < at && within[first] == within[at] && within[last + 1] == within[at];
                    if !is_whole {
                        return Err(blame(Problem::new("these rows cannot be repeated from here").hint(
                            "name the first row and then the last; both must stand above this line, and in the same `for`",
                        )));
                    }
                    outline.write_out(at, first..=last);
                }
                Statement::Begin(_) => open.push(at),
                Statement::End => {
                    let start = open.pop().expect("the blocks have been matched");
                    outline.write_out(start, start + 1..=at);
                }
                _ => {}
            }
        }
        Ok(outline)
    }

    fn write_out(&mut self, entry: usize, body: RangeInclusive<usize>) {
        self.cycles.insert((*body.start(), Reverse(*body.end())), true);
        self.bodies.insert(entry, body);
    }

    /// Her plate does not mark the row that takes the next column; only her text does. It is the one that reads a column
    /// whose neighbour has been given a number that nothing reads.
    fn understand_her_repetitions(&self, entries: &mut [TableEntry]) -> Vec<LineProblem> {
        let is_hers =
            |at: &usize| matches!(entries[*at].statement, Statement::Repeat(Repetition { is_hers: true, .. }));
        let repeated: BTreeSet<usize> =
            (0..entries.len()).filter(is_hers).take(DEEPEST).flat_map(|at| self.bodies[&at].clone()).collect();
        let mut data = BTreeSet::new();
        let mut read = BTreeSet::new();
        let mut worked = BTreeSet::new();
        for entry in entries.iter() {
            let Statement::Do(instruction) = &entry.statement else { continue };
            if instruction.mentions().any(|mention| mention.moves_on) {
                return Vec::new();
            }
            read.extend(instruction.reads().into_iter().filter_map(Mention::number));
            let changed = if instruction.datum().is_some() { &mut data } else { &mut worked };
            changed.extend(instruction.receivers().iter().filter_map(Mention::number));
        }
        let is_datum = |column: u16| data.contains(&column) && !worked.contains(&column);
        let leads_on = |column: &u16| is_datum(*column) && is_datum(column + 1) && !read.contains(&(column + 1));
        let mut warnings = Vec::new();
        for at in repeated {
            let TableEntry { line, statement: Statement::Do(instruction), .. } = &mut entries[at] else { continue };
            for mention in instruction.mentions_mut() {
                let Some(column) = mention.number().filter(leads_on) else { continue };
                mention.moves_on = true;
                let cause =
                    format!("in the repetition this row is taken to read V{} for V{column}, as hers does", column + 1);
                warnings.push((*line, Problem::new(cause).hint(format!("write V{column}… to say so"))));
            }
        }
        warnings
    }
}

fn mark_for(label: &str) -> char {
    if label.starts_with(char::is_numeric) { '.' } else { ':' }
}

struct StepLayer<'a> {
    entries: &'a [TableEntry],
    outline: &'a TableOutline,
    laid: LaidOut,
    /// What the letter of each open `for` stands at.
    letters: Vec<(&'a ColumnName, i64)>,
    /// The bodies that are being written out, with how often each has been already.
    passes: Vec<(RangeInclusive<usize>, usize)>,
    /// Steps that jump, with the entries that they lead to.
    unaimed: Vec<(usize, usize)>,
    seen: Vec<bool>,
    visits: usize,
}

impl<'a> StepLayer<'a> {
    fn lay(&mut self, body: RangeInclusive<usize>) -> Result<(), LineProblem> {
        let earlier_jumps = self.unaimed.len();
        let mut starts = HashMap::new();
        let mut repeated: HashMap<RangeInclusive<usize>, usize> = HashMap::new();
        let mut at = *body.start();
        while at <= *body.end() {
            let entry = &self.entries[at];
            let blame = |problem| (entry.line, problem);
            self.count_a_visit().map_err(blame)?;
            starts.insert(at, self.laid.steps.len());
            match &entry.statement {
                Statement::Do(Instruction { deed: Deed::Nothing, .. }) => {}
                Statement::Do(instruction) => self.add(at, instruction.clone()).map_err(blame)?,
                Statement::Repeat(repetition) => {
                    let body = &self.outline.bodies[&at];
                    for _ in 0..repetition.times {
                        let pass = repeated.entry(body.clone()).or_default();
                        *pass += 1;
                        self.lay_pass(body, *pass)?;
                    }
                }
                Statement::Begin(BlockStart::For(each)) => {
                    self.lay_each(each, at)?;
                    at = *self.outline.bodies[&at].end();
                }
                _ => {}
            }
            at += 1;
        }
        for (step, entry) in self.unaimed.split_off(earlier_jumps) {
            match starts.get(&entry) {
                Some(&target) => self.laid.steps[step].target = Some(target),
                None => self.unaimed.push((step, entry)),
            }
        }
        Ok(())
    }

    fn count_a_visit(&mut self) -> Result<(), Problem> {
        self.visits += 1;
        if self.visits > MOST_STEPS || self.passes.len() > DEEPEST {
            return Err(Problem::new("written out, the table passes the limits of 50,000 lines and 20 levels")
                .hint("let the engine do the repeating, with `if … go to`"));
        }
        Ok(())
    }

    fn lay_pass(&mut self, body: &RangeInclusive<usize>, pass: usize) -> Result<(), LineProblem> {
        self.passes.push((body.clone(), pass));
        self.lay(body.clone())?;
        self.passes.pop();
        Ok(())
    }

    fn lay_each(&mut self, each: &'a ForEach, at: usize) -> Result<(), LineProblem> {
        let blame = |problem| (self.entries[at].line, problem);
        let from = self.reckon(&each.from).map_err(blame)?;
        let to = self.reckon(&each.to).map_err(blame)?;
        let step = if each.is_downward { -1 } else { 1 };
        let values = std::iter::successors(Some(from), |value| value.checked_add(step));
        for (pass, value) in
            values.take_while(|&value| if each.is_downward { value >= to } else { value <= to }).enumerate()
        {
            self.letters.push((&each.letter.column, value));
            self.lay_pass(&self.outline.bodies[&at], pass)?;
            self.letters.pop();
        }
        Ok(())
    }

    fn letter(&self, mention: &Mention) -> Option<i64> {
        self.letters.iter().rev().find(|letter| *letter.0 == mention.column).map(|letter| letter.1)
    }

    /// The attendant counts cards and columns for himself. He has none of the engine's numbers to go by.
    fn reckon(&self, formula: &Formula) -> Result<i64, Problem> {
        let value = match &formula.term {
            Term::Number(number) => number.is_integer().then(|| number.to_i64()).flatten(),
            Term::Read(mention) => self.letter(mention),
            Term::Operation(operation, operands) => {
                let first = self.reckon(&operands[0])?;
                let second = self.reckon(&operands[1])?;
                match operation {
                    Operation::Add => first.checked_add(second),
                    Operation::Subtract => first.checked_sub(second),
                    Operation::Multiply => first.checked_mul(second),
                    Operation::Divide => first.checked_div(second),
                }
            }
            Term::Power(base, power) => self.reckon(base)?.checked_pow(*power),
            Term::Call(..) => None,
        };
        value.ok_or_else(|| {
            Problem::new(format!("`{}` is not a small whole number that is known before the run", formula.text)).hint(
                "V[…] takes figures, and the letter of a `for` that goes from figures to figures; otherwise write V22…",
            )
        })
    }

    fn add(&mut self, at: usize, mut instruction: Instruction) -> Result<(), Problem> {
        let (leaves, changed) = instruction.parts_mut();
        if let Some(letter) = changed.iter().find(|mention| self.letter(mention).is_some()) {
            return Err(Problem::new(format!("`{}` is counted by its `for`, so no row can change it", letter.text))
                .hint("use another name"));
        }
        for leaf in leaves {
            if let Term::Read(mention) = leaf
                && let Some(value) = self.letter(mention)
            {
                *leaf = Term::Number(BigRational::from_integer(value.into()));
            }
        }
        for mention in instruction.mentions_mut() {
            self.settle(mention, at)?;
        }
        if let Some(&target) = self.outline.jumps.get(&at) {
            self.unaimed.push((self.laid.steps.len(), target));
        }
        let is_original = !std::mem::replace(&mut self.seen[at], true);
        self.laid.steps.push(TableStep {
            entry: at,
            line: self.entries[at].line,
            instruction,
            target: None,
            is_original,
        });
        Ok(())
    }

    /// Finds the column, unless that is left to the column counter.
    fn settle(&self, mention: &mut Mention, at: usize) -> Result<(), Problem> {
        let mut column = match &mention.column {
            ColumnName::Numbered(column) => i64::from(*column),
            ColumnName::Reckoned(formula) => self.reckon(formula)?,
            ColumnName::Named(_) | ColumnName::Counted => return Ok(()),
        };
        if mention.moves_on {
            let Some((body, &is_written_out)) = innermost(&self.outline.cycles, at) else {
                return Err(Problem::new(format!("`{}` is in no cycle, so there is no next time", mention.text))
                    .hint("leave out the dots, or come back to this row with `go to` or `repeat`"));
            };
            if is_written_out {
                let pass = self.passes.iter().rev().find(|pass| pass.0 == body).map_or(0, |pass| pass.1);
                column = column.saturating_add(pass as i64);
                mention.moves_on = false;
            }
        }
        if !(0..COLUMNS).contains(&column) {
            return Err(past_the_store(column));
        }
        mention.column = ColumnName::Numbered(column as u16);
        Ok(())
    }
}

impl LaidOut {
    fn find_counted_cycles(&mut self) -> Result<(), LineProblem> {
        let backward =
            self.steps.iter().enumerate().filter_map(|(at, step)| Some((step.target.filter(|&own| own <= at)?, at)));
        // Of the jumps back to one step, the last closes its cycle.
        let ends: BTreeMap<usize, usize> = backward.collect();
        let cycles = ends.into_iter().map(|(first, last)| ((first, Reverse(last)), ())).collect();
        for (at, step) in self.steps.iter().enumerate() {
            for mention in step.instruction.mentions() {
                let blame = |cause: &str, hint: &str| Err((step.line, Problem::new(cause).hint(hint)));
                if mention.column == ColumnName::Counted && self.counted.is_empty() {
                    return blame(
                        "no cycle above has said where the next column begins",
                        "write it as V22… in a cycle",
                    );
                }
                let Some(first_column) = mention.number().filter(|_| mention.moves_on) else { continue };
                let Some((steps, _)) = innermost(&cycles, at) else {
                    return blame("the jump that makes this a cycle is never punched", "leave out the dots");
                };
                let cycle = CountedCycle { steps, first_column };
                match self.counted.last() {
                    Some(last) if *last == cycle => {}
                    Some(last) if last.steps.end() >= cycle.steps.start() => {
                        return blame(
                            "the engine has one column counter, and this cycle is using it already",
                            "have the attendant write the cycle out, with `repeat` or `for` in place of `go to`",
                        );
                    }
                    _ => self.counted.push(cycle),
                }
            }
        }
        Ok(())
    }

    pub fn counted_cycle_round(&self, step: usize) -> Option<&CountedCycle> {
        let later = self.counted.partition_point(|cycle| *cycle.steps.end() < step);
        self.counted.get(later).filter(|cycle| cycle.steps.contains(&step))
    }
}
