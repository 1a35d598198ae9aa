//! The public interface, as another crate sees it.

use babbage::{
    Axis, Deck, DeckOptions, Engine, Gear, Machine, MachineOptions, MechanismPlugin, Outcome, Printed, Stopped,
};
use bevy::prelude::*;

fn product() -> (Machine, Deck) {
    let mut options = MachineOptions::default();
    options.figures = Some(8);
    options.columns = Some(4);
    let machine = Machine::new(&options).unwrap();
    let deck = Deck::open("product", machine.size(), &DeckOptions::default()).unwrap();
    (machine, deck)
}

#[test]
fn the_mechanism_does_the_same_in_another_app_at_any_frame_rate() {
    let (machine, deck) = product();
    let mut engine = Engine::new(&machine, deck.clone());
    assert_eq!((engine.run(u64::MAX).as_str(), engine.outcome()), ("831488\n", Some(&Outcome::Finished)));
    for ticks in [1, 97] {
        let mut app = App::new();
        let mut paper = String::new();
        app.add_plugins(MechanismPlugin::new(machine.clone(), deck.clone()).ticks_an_update(ticks));
        for _ in 0..engine.ticks().div_ceil(ticks.into()) {
            app.update();
            paper.extend(app.world_mut().resource_mut::<Messages<Printed>>().drain().map(|printed| printed.0));
        }
        let stops = |app: &mut App| app.world_mut().resource_mut::<Messages<Stopped>>().drain().collect::<Vec<_>>();
        assert_eq!(stops(&mut app), [Stopped(Outcome::Finished)]);
        app.update();
        assert_eq!(stops(&mut app), []);
        let mut axes = app.world_mut().query::<(&Name, &Axis, &Children)>();
        let (_, axis, wheels) = axes.iter(app.world()).find(|axis| axis.0.as_str() == "V3").unwrap();
        let figures: Vec<u8> = wheels.iter().map(|wheel| app.world().get::<Gear>(wheel).unwrap().figure()).collect();
        assert_eq!((paper.as_str(), figures, axis.is_locked()), ("831488\n", vec![8, 8, 4, 1, 3, 8, 0, 0, 0], true));
    }
}

#[test]
fn a_problem_gives_its_place_cause_and_advice() {
    let problems = Deck::parse("mine", "P\nL4", product().0.size(), &DeckOptions::default()).unwrap_err();
    let problem = problems.iter().next().unwrap();
    assert_eq!((problem.place(), problem.cause()), (Some(("mine", 2)), "column 4 is past the end of the store"));
    assert!(problem.advice().unwrap().contains("V3"));
}

#[test]
fn a_deck_for_a_larger_machine_stops_at_the_card_that_does_not_fit() {
    let large = babbage::Size { figures: 50, columns: 1000 };
    for (cards, why) in [
        ("N1 12345678\nN2 123456789", "mine:2: the number is longer than a column of 8 figures"),
        ("N3 1\nL4", "mine:2: V4 is past the end of the store"),
    ] {
        let mut engine = Engine::new(&product().0, Deck::parse("mine", cards, large, &DeckOptions::default()).unwrap());
        engine.run(1000);
        assert_eq!(engine.outcome(), Some(&Outcome::RanOff(why.into())));
    }
}
