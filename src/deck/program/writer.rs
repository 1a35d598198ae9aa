//! The cards for each statement. Every column holds its number multiplied by the same power of ten, so a product is
//! stepped down, and a dividend up.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::card_list::{CardList, JumpMark};
use super::columns::TableColumns;
use super::laying_out::{CountedCycle, LaidOut, TableStep};
use super::library::LibraryFunction;
use super::lookout::Lookout;
use super::statement::{Assignment, Condition, Deed, Formula, Mention, PrintItem, Relation, Term};
use crate::deck::{Action, Address, CardId, Number, Operation, Setting};
use crate::input::{Problem, printable};

/// A column that an operation reads.
#[derive(Clone, Copy)]
struct HeldOperand {
    address: Address,
    /// Whether it is a working column, and is done with once it has been read.
    is_spent: bool,
}

/// Where a result is to go.
#[derive(Clone, Copy, Default)]
struct Delivery<'a> {
    receivers: &'a [Address],
    cleared: &'a [Address],
    remark: &'a str,
}

pub struct CardWriter<'a> {
    pub list: CardList,
    pub columns: TableColumns,
    pub places: usize,
    pub figures: usize,
    /// Those whose columns have not been given a number yet.
    pub settings: BTreeMap<u16, &'a Setting>,
    /// Rows that store a result, and so are operations.
    pub operations: Vec<usize>,
    /// One for each step, and one for the end.
    pub marks: Vec<JumpMark>,
}

fn in_a_row(address: Address) -> String {
    match address {
        Address::Column(column) => format!("V{column}"),
        Address::Counter => "the next column".into(),
    }
}

fn all_in_a_row(addresses: &[Address]) -> String {
    addresses.iter().copied().map(in_a_row).collect::<Vec<_>>().join(" ")
}

impl CardWriter<'_> {
    pub fn step(&mut self, laid: &LaidOut, at: usize, remark: &str) -> Result<(), Problem> {
        let step = &laid.steps[at];
        let cycle = laid.counted_cycle_round(at);
        if let Some(cycle) = cycle.filter(|cycle| *cycle.steps.start() == at) {
            self.set_counter(cycle);
        }
        self.list.place(self.marks[at]);
        if let Some(target) = step.target {
            return self.jump(laid, at, target);
        }
        let past = self.list.new_mark();
        if let Some(condition) = &step.instruction.condition {
            self.test(condition, condition.relation.opposite(), past, "skip it")?;
        }
        self.deed(step, remark)?;
        self.list.place(past);
        Ok(())
    }

    fn set_counter(&mut self, cycle: &CountedCycle) {
        let column = cycle.first_column;
        self.list.begin_row(format!("the next column is V{column}"), "", [Address::Column(column)]);
        self.list.add(Action::SetCounter(column));
    }

    fn count_on(&mut self) {
        self.list.begin_row("take the next column".into(), "", []);
        self.list.add(Action::NextColumn);
    }

    fn jump(&mut self, laid: &LaidOut, at: usize, target: usize) -> Result<(), Problem> {
        let instruction = &laid.steps[at].instruction;
        let Deed::GoTo(label) = &instruction.deed else { return Ok(()) };
        let going = format!("go to {label}");
        let cycle = laid.counted_cycle_round(target);
        let entered = cycle.filter(|cycle| !cycle.steps.contains(&at));
        let rounded = cycle.filter(|cycle| cycle.steps.contains(&at) && *cycle.steps.start() == target);
        let is_last = rounded.is_some_and(|cycle| *cycle.steps.end() == at);
        let tests_the_counted = instruction.reads().iter().any(|own| self.columns.address(own) == Address::Counter);
        // The counter moves on at the end of every time round, the last included.
        let counts_first = is_last && !tests_the_counted;
        if counts_first {
            self.count_on();
        }
        let is_direct = entered.is_none() && (rounded.is_none() || counts_first);
        let past = self.list.new_mark();
        match &instruction.condition {
            Some(condition) if is_direct => {
                return self.test(condition, condition.relation, self.marks[target], &going);
            }
            Some(condition) => self.test(condition, condition.relation.opposite(), past, "go on")?,
            None => {}
        }
        match entered {
            Some(cycle) => self.set_counter(cycle),
            None if !is_direct => self.count_on(),
            None => {}
        }
        self.list.begin_row(going, "", []);
        self.list.jump(false, self.marks[target]);
        self.list.place(past);
        if is_last && !counts_first {
            self.count_on();
        }
        Ok(())
    }

    /// Jumps if the two sides of the condition have this relation.
    fn test(&mut self, condition: &Condition, relation: Relation, to: JumpMark, going: &str) -> Result<(), Problem> {
        let Condition { left, right, .. } = condition;
        let difference = match &right.term {
            Term::Number(number) if number.is_zero() => left.clone(),
            _ => Formula {
                term: Term::Operation(Operation::Subtract, [left.clone(), right.clone()].into()),
                text: format!("{} − {}", left.text, bracketed(right)),
            },
        };
        let tested = self.operand(&difference)?;
        let nought = Address::Column(self.columns.nought()?);
        // Taken from 0, a number runs up if it is above 0; added to 0, if it is below.
        let (sign, trials, is_on_run_up): (_, &[Operation], _) = match relation {
            Relation::Greater => ('>', &[Operation::Subtract], true),
            Relation::AtMost => ('≤', &[Operation::Subtract], false),
            Relation::Less => ('<', &[Operation::Add], true),
            Relation::AtLeast => ('≥', &[Operation::Add], false),
            Relation::Unequal => ('≠', &[Operation::Subtract, Operation::Add], true),
            Relation::Equal => ('=', &[Operation::Subtract, Operation::Add], false),
        };
        let text = format!("if {} {sign} 0, {going}", in_a_row(tested.address));
        self.list.begin_row(text, &difference.text, [tested.address]);
        let past = self.list.new_mark();
        for &operation in trials {
            self.set_mill(operation, &[tested.address]);
            self.load(nought, true);
            self.load(tested.address, true);
            self.list.jump(true, if is_on_run_up { to } else { past });
        }
        if !is_on_run_up {
            self.list.jump(false, to);
        }
        self.list.place(past);
        self.give_back(tested);
        Ok(())
    }

    fn deed(&mut self, step: &TableStep, remark: &str) -> Result<(), Problem> {
        match &step.instruction.deed {
            Deed::Assign(assignment) => self.assign(assignment, remark)?,
            Deed::Clear(columns) => self.clear(&self.addresses(columns)),
            Deed::Print(items) => self.print(items)?,
            Deed::Bell => {
                self.list.begin_row("ring the bell".into(), "", []);
                self.list.add(Action::Bell);
            }
            Deed::Stop(why) => {
                self.list.begin_row("stop".into(), why, []);
                // A reason that began with “alt” would be read as the rest of the card's name.
                self.list.write(format!("Halt {}", printable(why, 400)).trim_end());
            }
            Deed::GoTo(_) | Deed::Nothing => {}
        }
        Ok(())
    }

    fn addresses(&self, mentions: &[Mention]) -> Vec<Address> {
        let mut all = Vec::new();
        for address in mentions.iter().map(|mention| self.columns.address(mention)) {
            if !all.contains(&address) {
                all.push(address);
            }
        }
        all
    }

    fn assign(&mut self, assignment: &Assignment, remark: &str) -> Result<(), Problem> {
        let receivers = self.addresses(&assignment.receivers);
        let cleared = self.addresses(&assignment.cleared);
        let value = &assignment.value;
        let mut emptied = Vec::new();
        match &value.term {
            Term::Number(number) if !receivers.contains(&Address::Counter) => {
                for &receiver in &receivers {
                    let Address::Column(column) = receiver else { continue };
                    self.datum(column, number, &value.text, remark)?;
                }
            }
            _ => emptied = self.work_out(value, Delivery { receivers: &receivers, cleared: &cleared, remark })?,
        }
        let rest: Vec<Address> =
            cleared.into_iter().filter(|own| !emptied.contains(own) && !receivers.contains(own)).collect();
        self.clear(&rest);
        Ok(())
    }

    fn datum(&mut self, column: u16, number: &BigRational, text: &str, remark: &str) -> Result<(), Problem> {
        let card = CardId(self.list.count());
        self.list.program.data.entry(column).or_insert(card);
        match self.settings.remove(&column) {
            Some(setting) => {
                setting.punch((self.places > 0).then_some(self.places), self.figures)?;
                self.number_card(column, &setting.value, &setting.written, remark)
            }
            None => self.number_card(column, number, text, remark),
        }
    }

    fn number_card(&mut self, column: u16, number: &BigRational, text: &str, remark: &str) -> Result<(), Problem> {
        const LARGEST_SHOWN_DIVISOR: u32 = 1_000_000;
        let scaled = number * BigInt::from(10).pow(self.places as u32);
        if self.places == 0 && !number.is_integer() {
            return Err(Problem::new(format!("{text} is not a whole number, and the table has no decimal places"))
                .hint("write `places 10` at the top; or, to drop a remainder, divide with ÷"));
        }
        let rounded = Number::of_integer(scaled.round().numer());
        if rounded.is_zero() && !number.is_zero() {
            return Err(Problem::new(format!("{text} is too small to show in {} places", self.places))
                .hint("keep more `places`, or write 0"));
        }
        let written = match self.places {
            0 => rounded.to_string(),
            _ if number.is_integer() => format!("{number}.0"),
            _ if !scaled.is_integer() && *number.denom() < LARGEST_SHOWN_DIVISOR.into() => number.to_string(),
            places if (scaled.round() % BigInt::from(10).pow(places as u32)).is_zero() => rounded.with_point(places),
            places => rounded.decimal(places),
        };
        let shown = if number.is_integer() { number.to_string().replace('-', "−") } else { text.into() };
        self.list.begin_row(format!("{shown} → V{column}"), remark, [Address::Column(column)]);
        self.list.write(with_remark(format!("N{column} {written}"), remark));
        Ok(())
    }

    fn clear(&mut self, columns: &[Address]) {
        if columns.is_empty() {
            return;
        }
        self.list.begin_row(format!("clear {}", all_in_a_row(columns)), "", columns.iter().copied());
        for &address in columns {
            match address {
                Address::Column(column) => self.list.write(format!("N{column} 0")),
                Address::Counter => {
                    self.set_mill(Operation::Add, columns);
                    self.load(address, false);
                }
            }
        }
    }

    fn print(&mut self, items: &[PrintItem]) -> Result<(), Problem> {
        if items.is_empty() {
            self.list.begin_row("print an empty line".into(), "", []);
            self.list.write("A write new line");
        }
        let mut is_spaced = true;
        for (at, item) in items.iter().enumerate() {
            let printed = match item {
                PrintItem::Value(formula) => {
                    let printed = self.operand(formula)?;
                    self.list.begin_row(
                        format!("print {}", in_a_row(printed.address)),
                        &formula.text,
                        [printed.address],
                    );
                    Some(printed)
                }
                PrintItem::Text(text) => {
                    self.list.begin_row(format!("print “{}”", printable(text, 40)), "", []);
                    None
                }
            };
            if at == 0 && items.len() > 1 {
                self.list.write("A write in columns");
            }
            let words = if let PrintItem::Text(text) = item { printable(text, 5000) } else { String::new() };
            let gap = if is_spaced || words.starts_with(' ') { "" } else { " " };
            if printed.is_none() || !is_spaced {
                self.list.write(format!("A write annotation {gap}{words}"));
            }
            is_spaced = words.ends_with(' ');
            if let Some(printed) = printed {
                // Setting the mill makes this load a first operand, which does not turn the crank.
                self.set_mill(Operation::Add, &[printed.address]);
                self.load(printed.address, !printed.is_spent);
                self.list.add(Action::Print);
                self.give_back(printed);
            }
        }
        if items.len() > 1 {
            self.list.write("A write in rows");
            self.list.write("A write new line");
        }
        Ok(())
    }

    /// Gets a formula's value on to some column.
    fn operand(&mut self, formula: &Formula) -> Result<HeldOperand, Problem> {
        let column = match &formula.term {
            Term::Read(mention) => return Ok(HeldOperand { address: self.columns.address(mention), is_spent: false }),
            Term::Number(number) if number.is_zero() => return self.nought(),
            _ => self.columns.take_for_working()?,
        };
        self.put_on(column, formula)?;
        Ok(HeldOperand { address: Address::Column(column), is_spent: true })
    }

    fn nought(&mut self) -> Result<HeldOperand, Problem> {
        Ok(HeldOperand { address: Address::Column(self.columns.nought()?), is_spent: false })
    }

    fn put_on(&mut self, column: u16, formula: &Formula) -> Result<(), Problem> {
        if let Term::Number(number) = &formula.term {
            return self.number_card(column, number, &formula.text, "");
        }
        self.work_out(formula, Delivery { receivers: &[Address::Column(column)], ..Delivery::default() }).map(drop)
    }

    /// Returns the columns that its last operation has left at 0.
    fn work_out(&mut self, formula: &Formula, delivery: Delivery) -> Result<Vec<Address>, Problem> {
        let (operation, operands) = match &formula.term {
            Term::Number(_) | Term::Read(_) => (Operation::Add, [self.operand(formula)?, self.nought()?]),
            Term::Operation(operation, operands) => {
                (*operation, [self.operand(&operands[0])?, self.operand(&operands[1])?])
            }
            Term::Power(base, power) => (Operation::Multiply, self.last_factors(base, *power)?),
            Term::Call(function, argument) => {
                (Operation::Add, [self.call(*function, argument, &formula.text)?, self.nought()?])
            }
        };
        Ok(self.operate(operation, operands, &formula.text, delivery))
    }

    /// Multiplies until one more product gives the power.
    fn last_factors(&mut self, base: &Formula, power: u32) -> Result<[HeldOperand; 2], Problem> {
        let last = self.operand(base)?;
        let kept = HeldOperand { is_spent: false, ..last };
        let mut product = kept;
        for so_far in 2..power {
            let receiver = Address::Column(self.columns.take_for_working()?);
            let text = format!("{}^{so_far}", bracketed(base));
            self.operate(
                Operation::Multiply,
                [product, kept],
                &text,
                Delivery { receivers: &[receiver], ..Delivery::default() },
            );
            product = HeldOperand { address: receiver, is_spent: true };
        }
        Ok([product, last])
    }

    fn call(&mut self, function: LibraryFunction, argument: &Formula, text: &str) -> Result<HeldOperand, Problem> {
        function.check_places(self.places, self.figures)?;
        let mut columns = vec![self.columns.take_for_working()?];
        self.put_on(columns[0], argument)?;
        for _ in 1..function.columns() {
            columns.push(self.columns.take_for_working()?);
        }
        let address = Address::Column(columns[0]);
        self.list.begin_row(
            format!("{}(V{column}) → V{column}", function.name(), column = columns[0]),
            text,
            [address],
        );
        self.operations.push(self.list.program.rows.len() - 1);
        for line in function.lines(&columns) {
            self.list.add_from_library(line);
        }
        for &column in &columns[1..] {
            self.list.write(format!("N{column} 0"));
            self.columns.give_back(column);
        }
        Ok(HeldOperand { address, is_spent: true })
    }

    fn operate(
        &mut self,
        operation: Operation,
        operands: [HeldOperand; 2],
        text: &str,
        delivery: Delivery,
    ) -> Vec<Address> {
        let Delivery { receivers, cleared, remark } = delivery;
        let [first, second] = operands.map(|operand| operand.address);
        let is_emptied = |operand: &&HeldOperand| operand.is_spent || cleared.contains(&operand.address);
        let emptied: Vec<Address> = operands.iter().filter(is_emptied).map(|operand| operand.address).collect();
        let used: Vec<Address> = [first, second].into_iter().chain(receivers.iter().copied()).collect();
        let row =
            format!("{} {} {} → {}", in_a_row(first), operation.sign(), in_a_row(second), all_in_a_row(receivers));
        self.list.begin_row(row, text, used.iter().copied());
        self.operations.push(self.list.program.rows.len() - 1);

        self.set_mill(operation, &used);
        self.load(first, first == second || !emptied.contains(&first));
        if operation == Operation::Divide {
            if self.places > 0 {
                self.list.write("<");
            }
            self.list.look_out(Lookout::Divisor(second));
        }
        self.load(second, !emptied.contains(&second));
        if operation == Operation::Multiply && self.places > 0 {
            self.list.write(">");
        }
        self.list.look_out(match operation {
            Operation::Add | Operation::Subtract => Lookout::Sum,
            Operation::Multiply => Lookout::Product,
            Operation::Divide => Lookout::Quotient,
        });
        let is_plain = text.starts_with(|letter: char| !letter.is_ascii() || letter == 'V') && !text.contains('(');
        let mut statement = if remark.is_empty() && !is_plain { text } else { remark };
        for &address in receivers {
            let card = Action::Store { address, primed: operation == Operation::Divide }.written(CardId(0));
            self.list.write(with_remark(card, std::mem::take(&mut statement)));
        }
        for operand in operands {
            self.give_back(operand);
        }
        emptied
    }

    /// `used` are the columns that are about to be read or changed.
    fn set_mill(&mut self, operation: Operation, used: &[Address]) {
        self.list.write(match operation {
            Operation::Add => "+",
            Operation::Subtract => "-",
            Operation::Multiply => "*",
            Operation::Divide => "/",
        });
        if used.contains(&Address::Counter) {
            self.list.look_out(Lookout::Counter);
        }
    }

    fn load(&mut self, address: Address, retain: bool) {
        self.list.add(Action::Load { address, retain, primed: false });
    }

    fn give_back(&mut self, operand: HeldOperand) {
        if let HeldOperand { address: Address::Column(column), is_spent: true } = operand {
            self.columns.give_back(column);
        }
    }
}

fn with_remark(card: String, remark: &str) -> String {
    if remark.is_empty() { card } else { format!("{card} . {}", printable(remark, 200)) }
}

fn bracketed(formula: &Formula) -> String {
    if matches!(formula.term, Term::Operation(..)) { format!("({})", formula.text) } else { formula.text.clone() }
}
