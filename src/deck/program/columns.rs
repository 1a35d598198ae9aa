//! Finding a column for each name, and for working.

use std::collections::{BTreeMap, BTreeSet};

use super::laying_out::{LaidOut, LineProblem};
use super::library::LibraryFunction;
use super::reading::WORDS_FOR_PLACES;
use super::statement::{ColumnName, Deed, Mention};
use crate::deck::Address;
use crate::deck::attendant::whole_store;
use crate::input::Problem;

/// So many columns beyond the last that is mentioned are left for a cycle that takes the next column.
const ROOM_TO_COUNT: u16 = 20;

pub struct TableColumns {
    /// Each name in lower case, with its column and its first spelling.
    pub names: BTreeMap<String, (u16, String)>,
    /// Those that the table does not mention by number, and have been put to use.
    pub borrowed: BTreeSet<u16>,
    /// Highest first.
    free: Vec<u16>,
    store: usize,
    /// Working columns that are done with.
    spare: BTreeSet<u16>,
    nought: Option<u16>,
}

impl TableColumns {
    pub fn of(laid: &LaidOut, store: usize, problems: &mut Vec<LineProblem>, warnings: &mut Vec<LineProblem>) -> Self {
        let mentions = laid.steps.iter().flat_map(|step| step.instruction.mentions());
        let mentioned: BTreeSet<u16> = mentions.filter_map(Mention::number).collect();
        let first_counted = laid.counted.iter().map(|cycle| cycle.first_column).min().unwrap_or(u16::MAX);
        let counted = first_counted..=mentioned.last().map_or(0, |last| last + ROOM_TO_COUNT);
        let is_free = |column: &u16| !mentioned.contains(column) && !counted.contains(column);
        let free = (1..store as u16).rev().filter(is_free).collect();
        let mut columns = Self {
            names: BTreeMap::new(),
            borrowed: BTreeSet::new(),
            free,
            store,
            spare: BTreeSet::new(),
            nought: None,
        };
        problems.extend(columns.give_names(laid, warnings).err());
        problems.extend(unknown_names(laid));
        warnings.extend(places_by_another_name(laid));
        warnings.extend(never_given(laid, &columns, first_counted));
        columns
    }

    fn give_names(&mut self, laid: &LaidOut, warnings: &mut Vec<LineProblem>) -> Result<(), LineProblem> {
        for step in &laid.steps {
            let instruction = &step.instruction;
            if let Deed::Assign(assignment) = &instruction.deed
                && let Some((mention, column)) = &assignment.naming
                && let Some(name) = mention.name()
            {
                self.names.entry(name.into()).or_insert((*column, mention.text.clone()));
            }
            for mention in instruction.reads() {
                if mention.name().is_some_and(|name| !self.names.contains_key(name)) {
                    let problem =
                        Problem::new(format!("`{}` has not been given a number yet, so it is 0", mention.text));
                    warnings.push((step.line, problem.hint(format!("write {} = 0 above", mention.text))));
                    self.give_name(mention).map_err(|problem| (step.line, problem))?;
                }
            }
            for mention in instruction.changed() {
                match mention.name().and_then(|name| self.names.get(name)) {
                    Some((_, first)) if instruction.datum().is_some() && differ_in_case(first, &mention.text) => {
                        let problem = Problem::new(format!("`{}` and `{first}` are the same name", mention.text));
                        warnings.push((step.line, problem.hint("if two are meant, let them differ in more than case")));
                    }
                    Some(_) => {}
                    None => self.give_name(mention).map_err(|problem| (step.line, problem))?,
                }
            }
        }
        Ok(())
    }

    fn give_name(&mut self, mention: &Mention) -> Result<(), Problem> {
        if let Some(name) = mention.name() {
            let column = self.borrow()?;
            self.names.insert(name.into(), (column, mention.text.clone()));
        }
        Ok(())
    }

    fn borrow(&mut self) -> Result<u16, Problem> {
        let column = self.free.pop().ok_or_else(|| {
            let problem = Problem::new("the store has no free column left for this");
            match self.store {
                1000.. => problem.hint("use a name again once its number is done with"),
                store => problem
                    .hint(format!("this store ends at V{}; ask for more with --columns", store - 1))
                    .in_the_window(whole_store(store)),
            }
        })?;
        self.borrowed.insert(column);
        Ok(column)
    }

    /// The column that it means the first time round its cycle.
    pub fn first_column(&self, mention: &Mention) -> Option<u16> {
        mention.number().or_else(|| Some(self.names.get(mention.name()?)?.0))
    }

    pub fn address(&self, mention: &Mention) -> Address {
        self.first_column(mention).filter(|_| !mention.moves_on).map_or(Address::Counter, Address::Column)
    }

    /// A column for a constant or a part of a formula, until it is given back.
    pub fn take_for_working(&mut self) -> Result<u16, Problem> {
        self.spare.pop_first().map_or_else(|| self.borrow(), Ok)
    }

    pub fn give_back(&mut self, column: u16) {
        self.spare.insert(column);
    }

    /// A column on which nothing is ever put.
    pub fn nought(&mut self) -> Result<u16, Problem> {
        let column = self.nought.map_or_else(|| self.borrow(), Ok)?;
        self.nought = Some(column);
        Ok(column)
    }

    /// For each column that has just one.
    pub fn names_by_column(&self) -> BTreeMap<u16, String> {
        let mut all: BTreeMap<u16, Vec<&String>> = BTreeMap::new();
        for (column, spelling) in self.names.values() {
            all.entry(*column).or_default().push(spelling);
        }
        all.into_iter().filter(|own| own.1.len() == 1).map(|(column, names)| (column, names[0].clone())).collect()
    }
}

fn differ_in_case(one: &str, other: &str) -> bool {
    one != other && one.to_lowercase() == other.to_lowercase()
}

fn unknown_names(laid: &LaidOut) -> Vec<LineProblem> {
    const MOST: usize = 100;
    let mut given = BTreeSet::new();
    for step in &laid.steps {
        given.extend(step.instruction.changed().filter_map(Mention::name));
        if let Deed::Assign(assignment) = &step.instruction.deed {
            given.extend(assignment.naming.as_ref().and_then(|naming| naming.0.name()));
        }
    }
    let unknown = |mention: &Mention| {
        let name = mention.name().filter(|name| !given.contains(name))?;
        let text = &mention.text;
        let hint = match name {
            "pi" | "π" => format!("write {text} = 4 × arctan(1) above"),
            "e" => "write e = exp(1) above".into(),
            "stop" | "bell" | "print" => "put it on a line of its own".into(),
            _ if name.chars().all(|letter| given.contains(letter.to_string().as_str())) => {
                format!("for a product, write {}", text.chars().map(String::from).collect::<Vec<_>>().join(" × "))
            }
            _ => {
                let is_near = |known: &&str| strsim::osa_distance(name, known) <= name.chars().count() / 3;
                match given.iter().copied().chain(LibraryFunction::names()).find(is_near) {
                    Some(known) => format!("did you mean `{known}`?"),
                    None => "give it one above; or, if it is a word to print, put it in quotation marks".into(),
                }
            }
        };
        Some(Problem::new(format!("`{text}` is never given a number")).hint(hint))
    };
    let originals = laid.steps.iter().filter(|step| step.is_original);
    originals
        .filter_map(|step| Some((step.line, step.instruction.reads().into_iter().find_map(unknown)?)))
        .take(MOST)
        .collect()
}

fn places_by_another_name(laid: &LaidOut) -> Option<LineProblem> {
    let read: BTreeSet<&str> =
        laid.steps.iter().flat_map(|step| step.instruction.reads()).filter_map(Mention::name).collect();
    let is_meant =
        |own: &&Mention| own.name().is_some_and(|name| WORDS_FOR_PLACES.contains(&name) && !read.contains(name));
    let (line, mention) =
        laid.steps.iter().find_map(|step| Some((step.line, step.instruction.receivers().iter().find(is_meant)?)))?;
    let problem = Problem::new(format!("`{}` is only a name, and nothing reads it", mention.text));
    Some((line, problem.hint("to keep decimal places, write `places 10`")))
}

/// She reads an empty column on purpose, but then marks it with an upper index of 0.
fn never_given(laid: &LaidOut, columns: &TableColumns, first_counted: u16) -> Vec<LineProblem> {
    let changed = laid.steps.iter().flat_map(|step| step.instruction.changed());
    let mut known: BTreeSet<u16> = changed.filter_map(|mention| columns.first_column(mention)).collect();
    let mut warnings = Vec::new();
    for step in &laid.steps {
        for mention in step.instruction.reads() {
            let ColumnName::Numbered(column) = mention.column else { continue };
            if mention.index.is_none() && column < first_counted && known.insert(column) {
                let problem = Problem::new(format!("V{column} is never given a number, so it is 0"));
                warnings.push((
                    step.line,
                    problem.hint(format!("give it one above, or write ⁰V{column} if that is meant")),
                ));
            }
        }
    }
    warnings
}
