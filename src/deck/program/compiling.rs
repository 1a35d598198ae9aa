//! From a table's text to its cards.

use std::collections::{BTreeMap, BTreeSet};

use super::card_list::CardList;
use super::columns::TableColumns;
use super::laying_out::{self, LaidOut, LineProblem, TableStep};
use super::lines::tokens;
use super::listing::Program;
use super::lookout::TableRoom;
use super::reading::{self, MOST_LINES, MOST_PROBLEMS, ReadTable};
use super::statement::{Deed, Statement, TableEntry};
use super::writer::CardWriter;
use super::{blocks, indices};
use crate::deck::setting::SettingTarget;
use crate::deck::{Setting, Size};
use crate::input::{Problem, Problems, Source, nearest};

const MOST_CARDS: usize = 300_000;

pub struct Compiled {
    pub program: Program,
    /// The table's line for each line of the cards.
    pub lines: Vec<usize>,
    pub warnings: Vec<Problem>,
}

pub fn compile(source: &Source, size: Size, settings: &[Setting]) -> Result<Compiled, Problems> {
    let texts: Vec<&str> = source.text.lines().take(MOST_LINES).collect();
    let place = |(line, problem): LineProblem| {
        if problem.is_usage() { problem } else { problem.at(&source.name, line, texts.get(line - 1).unwrap_or(&"")) }
    };
    let mut table = reading::read(source)?;
    table.entries = blocks::as_jumps(std::mem::take(&mut table.entries)).map_err(place)?;
    let mut laid = laying_out::lay_out(&mut table.entries).map_err(place)?;
    let mut warnings = std::mem::take(&mut laid.warnings);
    let mut problems = Vec::from_iter(too_many_places(&table, size));
    let columns = TableColumns::of(&laid, size.columns, &mut problems, &mut warnings);
    Problems::or(in_order(problems).map(place).collect(), ())?;
    warnings.extend(indices::check(&laid, &table.entries, &columns));
    warnings
        .extend(laid.steps.iter().filter(|step| step.is_original).filter_map(|step| cut_too_soon(step, table.places)));
    if laid.steps.is_empty() {
        warnings
            .push((1, Problem::new("the table has nothing for the engine to do").hint("try x = 6 × 7, and print x")));
    }

    let mut writer = CardWriter {
        list: CardList::default(),
        settings: by_column(settings, &columns)?,
        columns,
        places: table.places,
        figures: size.figures,
        operations: Vec::new(),
        marks: Vec::new(),
    };
    Problems::or(in_order(write(&mut writer, &table, &laid, &texts)).map(place).collect(), ())?;
    if let Some(setting) = writer.settings.values().next() {
        return Err(setting.refusal("the table gives that column no number").hint("add a line such as V3 = 0").into());
    }
    let CardWriter { list, columns, operations, .. } = writer;
    let (mut program, lines) = list.finish();
    number_operations(&mut program, &operations, &table);
    program.title = table.title;
    program.names = columns.names_by_column();
    program.columns_by_name = columns.names.into_iter().map(|(name, named)| (name, named.0)).collect();
    program.room = TableRoom { figures: size.figures, places: table.places, borrowed: columns.borrowed };
    Ok(Compiled { program, lines, warnings: in_order(warnings).map(place).collect() })
}

/// A line that is written out many times is reported once.
fn in_order(mut found: Vec<LineProblem>) -> impl Iterator<Item = LineProblem> {
    found.sort_by_key(|own| own.0);
    found.dedup();
    found.into_iter().take(MOST_PROBLEMS)
}

fn cut_too_soon(step: &TableStep, places: usize) -> Option<LineProblem> {
    let cut = step.instruction.formulas().into_iter().find_map(|formula| formula.cut_factor(places))?;
    let problem = Problem::new(format!("{} is cut off at {places} places before it is multiplied", cut.text));
    Some((step.line, problem.hint("multiply first, and divide last")))
}

fn line_of_places(table: &ReadTable) -> usize {
    table.entries.iter().find(|entry| matches!(entry.statement, Statement::Places(_))).map_or(1, |entry| entry.line)
}

fn too_many_places(table: &ReadTable, Size { figures, .. }: Size) -> Option<LineProblem> {
    let problem = Problem::new(format!("a column has {figures} figures, and needs one before the point"));
    let hint = format!("keep {} places at most", figures - 1);
    (table.places >= figures).then(|| (line_of_places(table), problem.hint(hint)))
}

fn by_column<'a>(settings: &'a [Setting], columns: &TableColumns) -> Result<BTreeMap<u16, &'a Setting>, Problem> {
    let find = |setting: &'a Setting| match &setting.target {
        SettingTarget::Column(column) => Ok((*column, setting)),
        SettingTarget::Name(name) => match tokens::name_of(name).and_then(|name| columns.names.get(&name)) {
            Some(named) => Ok((named.0, setting)),
            None => Err(setting.refusal("the table has no such name").hint(nearest(name, columns.names.keys()))),
        },
    };
    settings.iter().map(find).collect()
}

fn write(writer: &mut CardWriter, table: &ReadTable, laid: &LaidOut, texts: &[&str]) -> Vec<LineProblem> {
    writer.marks = (0..=laid.steps.len()).map(|_| writer.list.new_mark()).collect();
    write_heading(&mut writer.list, table, laid);
    let mut problems = Vec::new();
    let mut faulty = BTreeSet::new();
    let mut last_entry = None;
    for (at, step) in laid.steps.iter().enumerate() {
        writer.list.go_to_line(step.line);
        let is_same_line =
            last_entry.is_some_and(|last: usize| last < step.entry && table.entries[last].line == step.line);
        if !is_same_line && step.instruction.datum().is_none() {
            writer.list.comment(texts[step.line - 1]);
        }
        last_entry = Some(step.entry);
        if let Err(problem) = writer.step(laid, at, &table.entries[step.entry].remark)
            && faulty.insert(step.line)
        {
            problems.push((step.line, problem));
        }
        if writer.list.count() > MOST_CARDS {
            let problem = Problem::new("the table makes more than the limit of 300,000 cards");
            return vec![(step.line, problem.hint("let the engine do the repeating, with `if … go to`"))];
        }
    }
    writer.list.place(writer.marks[laid.steps.len()]);
    problems
}

fn write_heading(list: &mut CardList, table: &ReadTable, laid: &LaidOut) {
    list.go_to_line(line_of_places(table));
    list.comment(if table.title.is_empty() { "The cards of a table" } else { &table.title });
    let has_call = |step: &TableStep| step.instruction.formulas().iter().any(|own| own.has_call());
    if table.places > 0 || laid.steps.iter().any(has_call) {
        list.begin_row(format!("keep {} places", table.places), "", []);
        list.write(format!("A set decimal places to {}", table.places));
    }
    if table.places > 0 && laid.steps.iter().any(|step| matches!(step.instruction.deed, Deed::Print(_))) {
        list.write("A write numbers with decimal point");
    }
}

/// They keep the table's own numbers if each has one, and are otherwise counted from 1.
fn number_operations(program: &mut Program, operations: &[usize], table: &ReadTable) {
    let labelled = table.entries.iter().filter_map(|entry| Some((entry.line, entry.label.as_ref()?.parse().ok()?)));
    let labels: BTreeMap<usize, usize> = labelled.collect();
    let is_one_operation = |entry: &TableEntry| match &entry.statement {
        Statement::Do(instruction) => instruction.formulas().iter().all(|own| own.is_one_row()),
        _ => true,
    };
    let has_own = table.entries.iter().all(is_one_operation)
        && operations.iter().all(|&row| labels.contains_key(&program.rows[row].line));
    for (count, &row) in (1..).zip(operations) {
        let row = &mut program.rows[row];
        row.number = Some(if has_own { labels[&row.line] } else { count });
    }
}
