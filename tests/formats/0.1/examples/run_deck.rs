//! Runs a deck, and reads the result off the wheels: `cargo run --release --example run_deck`.

use babbage::{CarriageKind, Deck, DeckOptions, Engine, Machine, MachineOptions, Problems};

fn main() -> Result<(), Problems> {
    let mut design = MachineOptions::default();
    design.carriage = Some(CarriageKind::Sequential);
    let machine = Machine::new(&design)?;

    let mut options = DeckOptions::default();
    options.set.push("V2=1843".parse()?);
    let deck = Deck::open("product", machine.size(), &options)?;

    let mut engine = Engine::new(&machine, deck);
    print!("{}", engine.run(1_000_000));
    println!("V3 holds {} after {} cycles", engine.column(3).unwrap_or_default(), engine.cycles());
    Ok(())
}
