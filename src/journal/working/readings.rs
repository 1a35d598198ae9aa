//! Reading the wheels through one operation.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::deck::{Action, Number, Operation};
use crate::exact::powers::ten_to;
use crate::journal::seeking::timeline::{StepUnit, Timeline};
use crate::journal::value::Value;
use crate::mechanism::event::Event;
use crate::mechanism::{Engine, Inspect};
use crate::plan::barrels::Stud;
use crate::plan::file::LongMethod;
use crate::plan::working::WorkingPlan;
use crate::plan::{CarriageId, Plan, StackId, VerticalId};

/// An operation is followed no further, since a fault may keep a barrel turning for ever.
const MOST_TICKS: u64 = 200_000;

pub struct OperationReadings {
    pub method: LongMethod,
    pub operands: [Value; 2],
    /// What the figures are taken from, as the first of them is begun.
    pub multiplier: BigInt,
    /// One for each figure, noughts included.
    pub lines: Vec<LineReadings>,
    /// The tick at which its card is done, and whether the run-up lever is then thrown.
    pub end: Option<(u64, bool)>,
}

pub struct LineReadings {
    /// The axis whose units wheel has its figure.
    pub axis: StackId,
    /// How many of the total's last figures are beyond the divisor's.
    pub scale: usize,
    /// As it is begun, and after each cycle that adds or subtracts.
    pub readings: Vec<WheelReading>,
}

#[derive(Clone)]
pub struct WheelReading {
    pub tick: u64,
    pub figure: u8,
    pub total: BigInt,
}

impl LineReadings {
    pub fn first(&self) -> &WheelReading {
        &self.readings[0]
    }

    pub fn last(&self) -> &WheelReading {
        self.by(u64::MAX)
    }

    pub fn by(&self, tick: u64) -> &WheelReading {
        self.readings.iter().rfind(|reading| reading.tick <= tick).unwrap_or(self.first())
    }
}

impl OperationReadings {
    /// How many lines have been begun.
    pub fn begun_by(&self, tick: u64) -> usize {
        self.lines.partition_point(|line| line.first().tick <= tick)
    }

    pub fn is_done_by(&self, tick: u64) -> bool {
        self.end.is_some_and(|(end, _)| end <= tick)
    }
}

/// The ticks of the operation that a tick is in, and its readings if it has a working. It moves the timeline.
pub fn round_about(timeline: &mut Timeline, tick: u64) -> (RangeInclusive<u64>, Option<OperationReadings>) {
    timeline.seek(tick);
    // The ledger hears of an operation when its first card is done.
    while !timeline.is_at(StepUnit::Card) && timeline.tick() < tick + MOST_TICKS && timeline.step() {}
    let Some(began) = timeline.progress().ledger.operation_began() else { return (tick..=tick, None) };
    let plan = timeline.plan().clone();
    let mut reader = None;
    let mut vertical = None;
    timeline.seek(began);
    while timeline.tick() < began + MOST_TICKS && timeline.step() {
        for event in timeline.engine().events() {
            if let Event::Cycle(facing) = event {
                vertical = *facing;
            }
        }
        if reader.is_none() && vertical.is_some() {
            reader = WheelReader::at_second_operand(timeline, &plan);
        }
        if let Some((reader, facing)) = reader.as_mut().zip(vertical) {
            if timeline.is_at(StepUnit::Cycle) {
                reader.end_of_cycle(timeline.engine(), facing);
            } else {
                reader.follow_the_figure(timeline.engine(), facing);
            }
        }
        if timeline.is_at(StepUnit::Cycle) {
            vertical = None;
        }
        if timeline.is_at(StepUnit::Operation) {
            break;
        }
    }
    (tick.min(began + 1)..=tick.max(timeline.tick()), reader.map(|reader| reader.readings))
}

struct WheelReader<'a> {
    plan: &'a Plan,
    working: &'a WorkingPlan,
    readings: OperationReadings,
    /// As the last cycle left it.
    total: BigInt,
}

impl<'a> WheelReader<'a> {
    /// If the card that turns the crank has just chosen its column.
    fn at_second_operand(timeline: &Timeline, plan: &'a Plan) -> Option<Self> {
        let engine = timeline.engine();
        let meanings = &timeline.progress().ledger.meanings;
        let loads = matches!(engine.deck().cards[engine.card()?].action, Action::Load { primed: false, .. });
        let method = match meanings.operation.filter(|_| loads && meanings.has_first_operand)? {
            Operation::Multiply => LongMethod::Multiplication,
            Operation::Divide => LongMethod::Division,
            Operation::Add | Operation::Subtract => return None,
        };
        let working = plan.workings.iter().find(|working| working.method == method)?;
        let [low, high] = plan.mill.as_ref()?.ingress.map(|axis| engine.read(axis).to_integer());
        let whole = if method == LongMethod::Division { high * ten_to(plan.size.figures) + low } else { low };
        let first = Value::of(Number::of_integer(&whole), meanings.first_operand());
        let second = timeline.progress().ledger.value(engine, engine.chosen_column()?);
        let readings = OperationReadings {
            method,
            operands: [first, second],
            multiplier: BigInt::ZERO,
            lines: Vec::new(),
            end: None,
        };
        Some(Self { plan, working, readings, total: BigInt::ZERO })
    }

    /// A quotient's figure is written as its wheel counts, though the remainder is not read until its carries are made.
    fn follow_the_figure(&mut self, engine: &Engine, vertical: VerticalId) {
        let is_counted = self.working.method == LongMethod::Division
            && self.readings.end.is_none()
            && !self.working.next_figure.contains(&vertical)
            && !self.gives_off_the_figure(vertical)
            && self.adds(vertical);
        let Some(line) = self.readings.lines.last_mut().filter(|_| is_counted) else { return };
        let figure = engine.read(line.axis).figure(0);
        if figure != line.last().figure {
            line.readings.push(WheelReading { tick: engine.ticks(), figure, total: line.last().total.clone() });
        }
    }

    fn end_of_cycle(&mut self, engine: &Engine, vertical: VerticalId) {
        if self.readings.end.is_some() {
            return;
        }
        let tick = engine.ticks();
        let before = std::mem::replace(&mut self.total, total(engine, self.working));
        let axes = &self.working.figure;
        let axis = axes.iter().copied().find(|&axis| !engine.read(axis).is_zero()).unwrap_or(axes[0]);
        let mut reading = WheelReading { tick, figure: engine.read(axis).figure(0), total: self.total.clone() };
        let adds = self.adds(vertical);
        let begins = self.working.next_figure.contains(&vertical);
        let is_division = self.working.method == LongMethod::Division;
        // A divisor is stepped before it is subtracted, and a multiplicand after it has been added.
        if begins && is_division {
            let total = if adds { before } else { reading.total.clone() };
            self.begin_line(engine, axis, WheelReading { tick, figure: 0, total });
        }
        let is_given_off = self.gives_off_the_figure(vertical);
        if let Some(line) = self.readings.lines.last_mut().filter(|_| adds) {
            if is_given_off || !is_division {
                reading.figure = line.last().figure;
            }
            line.readings.push(reading);
        }
        if begins && !is_division && !engine.read(axis).is_zero() {
            let figure = engine.read(axis).figure(0);
            self.begin_line(engine, axis, WheelReading { tick, figure, total: self.total.clone() });
        }
        if engine.is_at_rest() {
            self.readings.end = Some((tick, self.plan.mill.as_ref().is_some_and(|mill| engine.is_up(mill.run_up))));
        }
    }

    fn begin_line(&mut self, engine: &Engine, axis: StackId, reading: WheelReading) {
        const LARGEST_SCALE: usize = 999;
        if self.readings.lines.is_empty() {
            self.readings.multiplier = engine.read(axis).to_integer().abs();
        }
        let counted = self.working.scale.map(|counter| engine.read(counter).to_integer());
        let scale = counted.and_then(|count| usize::try_from(count).ok()).unwrap_or(0).min(LARGEST_SCALE);
        self.readings.lines.push(LineReadings { axis, scale, readings: vec![reading] });
    }

    fn has_stud(&self, vertical: VerticalId, is_it: impl Fn(Stud) -> bool) -> bool {
        let rows = &self.plan.barrels[vertical.barrel].rows;
        self.plan.vertical(vertical).studs.iter().any(|&row| is_it(self.plan.linkage.orders[rows[row].order].stud))
    }

    fn gives_off_the_figure(&self, vertical: VerticalId) -> bool {
        self.has_stud(vertical, |stud| matches!(stud, Stud::Give(axis) if self.working.figure.contains(&axis)))
    }

    /// Or subtracts: whether it works a carriage of the total.
    fn adds(&self, vertical: VerticalId) -> bool {
        let is_of_the_total =
            |carriage: CarriageId| self.working.total.contains(&self.plan.floor.carriages[carriage].axis);
        self.has_stud(vertical, |stud| matches!(stud, Stud::Carry(carriage, _) if is_of_the_total(carriage)))
    }
}

/// Of a division that has subtracted too much, it is below zero: the wheels then show the complement.
fn total(engine: &Engine, working: &WorkingPlan) -> BigInt {
    let floor = &engine.plan().floor;
    let cages = |axis: StackId| floor.stacks[axis].figures();
    let read = |axis: StackId| engine.read(axis).to_integer().abs();
    let low_cages = cages(working.total[0]);
    let low: BigInt = working.total.iter().map(|&axis| read(axis)).sum();
    let whole = low + working.high_half.map_or(BigInt::ZERO, |axis| read(axis) * ten_to(low_cages));
    let tops = working.high_half.as_ref().map_or(&working.total[..], std::slice::from_ref);
    let mut carriages = floor.carriages.iter_enumerated().filter(|(_, carriage)| tops.contains(&carriage.axis));
    let has_run_up = carriages.any(|(id, carriage)| engine.has_run_up(id) && !read(carriage.axis).is_zero());
    let wraps_at = ten_to(low_cages + working.high_half.map_or(0, cages));
    let is_complement = working.method == LongMethod::Division && has_run_up && &whole * 2 > wraps_at;
    if is_complement { whole - wraps_at } else { whole }
}
