//! Adds the mechanism to a Bevy app, and watches a column's wheels: `cargo run --release --example in_your_app`.

use babbage::{Axis, Deck, DeckOptions, Gear, Machine, MachineOptions, MechanismPlugin, Printed, Problems, Stopped};
use bevy::prelude::*;

fn main() -> Result<(), Problems> {
    let mut design = MachineOptions::default();
    (design.figures, design.columns) = (Some(8), Some(4));
    let machine = Machine::new(&design)?;
    let deck = Deck::open("product", machine.size(), &DeckOptions::default())?;
    App::new()
        .add_plugins((MinimalPlugins, MechanismPlugin::new(machine, deck)))
        .add_systems(PostUpdate, (watch_v3, read_the_paper, leave_at_the_end).chain())
        .run();
    Ok(())
}

/// Your own meshes would be turned from `Gear::tooth` in the same way.
fn watch_v3(axes: Query<(&Name, &Children), With<Axis>>, gears: Query<Ref<Gear>>) {
    for (_, wheels) in axes.iter().filter(|(name, _)| name.as_str() == "V3") {
        if gears.iter_many(wheels).any(|wheel| wheel.is_changed()) {
            let figures: Vec<u8> = gears.iter_many(wheels).map(|wheel| wheel.figure()).collect();
            println!("V3, units first and sign last: {figures:?}");
        }
    }
}

fn read_the_paper(mut paper: MessageReader<Printed>) {
    for Printed(text) in paper.read() {
        print!("printed: {text}");
    }
}

fn leave_at_the_end(mut stops: MessageReader<Stopped>, mut exit: MessageWriter<AppExit>) {
    for Stopped(outcome) in stops.read() {
        println!("{outcome}");
        exit.write(if outcome.is_done() { AppExit::Success } else { AppExit::error() });
    }
}
