//! Adds the mechanism to a Bevy app, pauses it, and follows its parts: `cargo run --release --example in_your_app`.

use babbage::{Axis, BellRang, Deck, DeckOptions, EnginePart, Gear, Machine, MachineOptions};
use babbage::{MechanismControl, MechanismPlugin, MechanismSystems, Plotted, Printed, Problems, Stopped};
use bevy::prelude::*;

/// Multiplies, prints, rings, and then draws a line from the middle of the plotter's paper.
const CARDS: &str = "N1 4096\nN2 203\n*\nL1\nL2\nS3\nP\nB\nD-\nN0 5000000000000000000000000\nL0\nDX\nD+";

fn main() -> Result<(), Problems> {
    let mut design = MachineOptions::default();
    design.figures = Some(25);
    design.columns = Some(4);
    let machine = Machine::new(&design)?;
    let deck = Deck::parse("example", CARDS, machine.size(), &DeckOptions::default())?;
    let follow = (watch_v3, watch_a_pose, read_the_paper, rest_at_the_bell, leave_at_the_end);
    App::new()
        .add_plugins((MinimalPlugins, MechanismPlugin::new(machine, deck).with_poses()))
        .add_systems(Update, follow.chain().after(MechanismSystems))
        .run();
    Ok(())
}

fn watch_v3(axes: Query<(&Name, &Children), With<Axis>>, gears: Query<Ref<Gear>>) {
    for (_, wheels) in axes.iter().filter(|(name, _)| name.as_str() == "V3") {
        if gears.iter_many(wheels).any(|wheel| wheel.is_changed()) {
            let figures: Vec<u8> = gears.iter_many(wheels).take(6).map(|wheel| wheel.figure()).collect();
            println!("V3, units first: {figures:?}");
        }
    }
}

/// To draw the engine, give each `EnginePart` a mesh that fills its box. Its `Transform` does the rest.
fn watch_a_pose(parts: Query<(&Name, &EnginePart, &Transform), Changed<Transform>>) {
    for (name, part, pose) in parts.iter().filter(|(name, ..)| name.as_str() == "wheel of V3, cage 1") {
        let width = part.high.x - part.low.x;
        let degrees = pose.rotation.angle_between(Quat::IDENTITY).to_degrees();
        println!("{name}, {width:.3} m across, at {:.2}, has turned {degrees:.0}°", pose.translation);
    }
}

fn read_the_paper(mut paper: MessageReader<Printed>, mut plotter: MessageReader<Plotted>) {
    for Printed(text) in paper.read() {
        print!("printed: {text}");
    }
    for plotted in plotter.read() {
        if let Plotted::Line { from, to } = plotted {
            println!("drawn: {from:?} to {to:?}");
        }
    }
}

fn rest_at_the_bell(mut bell: MessageReader<BellRang>, mut control: ResMut<MechanismControl>, mut rest: Local<u32>) {
    if bell.read().count() > 0 {
        println!("the bell rings, and the engine is paused for ten updates");
        *rest = 10;
    }
    control.paused = *rest > 0;
    *rest = rest.saturating_sub(1);
}

fn leave_at_the_end(mut stops: MessageReader<Stopped>, mut exit: MessageWriter<AppExit>) {
    for Stopped(outcome) in stops.read() {
        println!("{outcome}");
        exit.write(if outcome.is_done() { AppExit::Success } else { AppExit::error() });
    }
}
