//! Finding out how a Difference Engine adds, as an attendant would: by turning it once with a 1 on each column.

use num_bigint::BigInt;

use crate::deck::{Deck, Number};
use crate::exact::CrankTurn;
use crate::input::Problems;
use crate::mechanism::event::Event;
use crate::mechanism::{Engine, Inspect};
use crate::plan::{Machine, MachineOptions, StackId};

/// A turn of the crank that takes this long will never print.
pub const LONGEST_TURN: u64 = 100_000;

/// The trials are made on a sound engine, whatever parts are out of this one.
pub fn try_each_column(machine: &Machine) -> Result<CrankTurn, Problems> {
    let plan = &machine.plan;
    let sound = Machine::on(plan.clone(), &MachineOptions::default())?;
    let mut engine = Engine::new(&sound, Deck::default());
    let at_zero = engine.snapshot();
    let mut turn = CrankTurn { left: Vec::new(), printed: Vec::new() };
    for &column in &plan.differences {
        engine.restore(&at_zero);
        engine.set_by_hand(column, &Number::of_integer(&BigInt::from(1)));
        let printed = turn_until_printed(&mut engine).unwrap_or_default();
        turn.printed.push(signed(&engine, plan.differences[0], &printed));
        turn.left.push(plan.differences.iter().map(|&axis| signed(&engine, axis, &engine.read(axis))).collect());
    }
    Ok(turn)
}

fn turn_until_printed(engine: &mut Engine) -> Option<Number> {
    let mut printed = None;
    while engine.ticks() < LONGEST_TURN && engine.tick() {
        for event in engine.events() {
            if let Event::Tabulated(number) = event {
                printed = Some(number.clone());
            }
        }
        if printed.is_some() && engine.is_at_rest() {
            break;
        }
    }
    printed
}

/// A 9 on the top wheel can only have come of subtracting.
fn signed(engine: &Engine, axis: StackId, wheels: &Number) -> BigInt {
    let figures = engine.plan().floor.stacks[axis].figures();
    let complement = if wheels.figure(figures - 1) == 9 { BigInt::from(10).pow(figures as u32) } else { BigInt::ZERO };
    wheels.to_integer() - complement
}
