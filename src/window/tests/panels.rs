//! The panels, and what they do to the engine.

use super::*;
use crate::deck::CardId;
use crate::plan::BarrelId;

#[test]
fn the_picture_is_drawn_again_only_when_what_it_shows_has_changed() {
    let mut window = Window::on("product");
    let drawn = |window: &mut Window| window.0.state().world().resource_ref::<CurrentFrame>().last_changed();
    for key in [Key::Period, Key::T, Key::Num5, Key::C, Key::Home, Key::Escape] {
        let before = drawn(&mut window);
        assert_eq!(drawn(window.settle()), before);
        assert_ne!(drawn(window.press(key)), before, "{key:?}");
    }
    let workshop = ["Barrel", "Timing", "Edit", "Machine", "Film"];
    for tab in ["Part", "Cards", "Numbers", "Table", "Paper"].into_iter().chain(workshop).chain(["See inside"]) {
        let before = drawn(if workshop.contains(&tab) { window.workshop(tab) } else { window.click(tab) });
        assert_eq!(drawn(window.settle()), before, "{tab}");
    }
}

#[test]
fn the_invitation_runs_the_engine_to_its_paper() {
    let mut window = Window::on("product");
    assert_eq!(window.tick(), 0);
    assert!(window.click("Run it").says("831488") && window.says("The run is over") && !window.says("Watch a carry"));
}

#[test]
fn time_steps_both_ways_by_every_unit() {
    let mut window = Window::on("carry");
    assert_eq!(window.press(Key::ArrowRight).press(Key::ArrowRight).press(Key::ArrowLeft).tick(), 1);
    assert_eq!(window.click("cycle").click("Step").tick(), 15);
    assert_eq!(window.click("card").click("Step").click("Step").tick(), 60);
    assert_eq!(window.click("operation").click("Step").tick(), 75);
    assert_eq!(window.click("card").click("Back").tick(), 60);
    assert_eq!(window.press(Key::End).tick(), 245);
    assert_eq!(window.press(Key::Home).press(Key::ArrowLeft).tick(), 0);
}

#[test]
fn each_kind_of_breakpoint_pauses_the_run() {
    type Setting = fn(&mut Breakpoints);
    let settings: [(Setting, &str); 4] = [
        (|stop| stop.run_up = true, "the run-up lever was thrown"),
        (|stop| stop.column = Some(5), "V5 has changed"),
        (|stop| stop.carry = Some(1), "a carry has run through"),
        (|stop| stop.cards.extend([CardId(10)]), "Paused before primes:11"),
    ];
    for (speed, (set, news)) in [5, 8, 11, 7].into_iter().zip(settings) {
        let mut window = Window::on("primes");
        set(window.get());
        window.get::<PlaybackOptions>().speed = speed;
        assert!(window.press(Key::Space).says(news), "{news}");
        assert!(window.get::<Now>().after.status().outcome.is_none());
    }
}

#[test]
fn a_part_tells_the_chain_that_is_working_it_and_lights_it() {
    let mut window = Window::on("carry");
    window.go_to(&[Moment::Vertical("sum".into()), Moment::Ticks(12)]).choose("wheel of tail", 0);
    for link in [
        "• main shaft",
        "↳ addition barrel",
        "↳ lever “give central”",
        "↳ central wheel, cage 0",
        "↳ tail pinions, cage 0",
    ] {
        assert!(window.says(link), "{link}");
    }
    window.go_to(&[Moment::Before(Phase::Lower)]).choose("wheel of tail", 3);
    assert!(
        window.says("↳ warning lever of tail, cage 0")
            && window.says("↳ movable wire of tail, cage 2")
            && !window.says("wire of tail, cage 3")
    );
    assert!(window.get::<Shown>().paint.values().flatten().count() > 10);
}

#[test]
fn a_wire_can_be_taken_out_and_put_back() {
    let mut window = Window::on("carry");
    assert!(
        window
            .choose("movable wire of tail", 2)
            .click("Take it out")
            .says("first differs from an engine with no faults at tick 165")
    );
    assert_eq!(window.finish(), "99999999000\n");
    assert_eq!(window.click("Put it back").finish(), "100000000000\n");
}

#[test]
fn a_click_on_a_stud_names_that_stud() {
    let mut window = Window::on("product");
    let now = window.go_to(&[Moment::Vertical("to twin".into()), Moment::Ticks(3)]).get::<Now>().pair.clone();
    let stage = &window.get::<CurrentRun>().stage;
    let body = stage.find(Role::Barrel(BarrelId(2)), 0).unwrap();
    let barrel = &stage.plan.barrels[BarrelId(2)];
    let row = barrel.rows.position(|row| row.name == "gear tail level").unwrap();
    let tip = stage.model.bodies.find(Role::StudLever { barrel: BarrelId(2), row }, 0).unwrap().at.y;
    let reach = crate::geometry::control::barrels::barrel_radius(barrel) + 0.44;
    let hit =
        stage.pick(&now, glam::DVec3::new(barrel.at.x + reach, tip + 0.16, barrel.at.y), -glam::DVec3::Y).unwrap();
    assert_eq!(hit.body, body);
    assert_eq!(stage.fault_at(&now.after, hit).unwrap().to_string(), "stud:to twin:gear tail level");
    window.get::<Selection>().0 = Some(hit);
    assert!(window.click("Part").says("Stud “gear tail level” of “to twin”"));
    assert!(window.says("put feeder tail in gear with twin tail") && window.says("passes to the twin"));
    let lit: Vec<_> = window.get::<Shown>().paint[&body].iter().map(|paint| paint.portion).collect();
    assert_eq!(lit, [crate::view::filter::Portion::Piece(hit.piece.unwrap())]);
}

#[test]
fn a_wheel_turned_by_hand_and_new_data_both_change_the_result() {
    let mut window = Window::on("product");
    assert_eq!(
        window.go_to(&[Moment::Cards(2)]).choose("wheel of V2", 1).click("One tooth forward").finish(),
        "872448\n"
    );
    assert!(
        window
            .click("Numbers")
            .type_into(Widget::TextInput, 1, "2,5")
            .click("Start again with these")
            .says("has a comma")
    );
    assert_eq!(window.finish(), "872448\n");
    assert_eq!(window.type_into(Widget::TextInput, 1, "-2").click("Start again with these").finish(), "-8192\n");
}

#[test]
fn a_row_of_the_table_leads_to_its_operation() {
    let mut window = Window::on("product");
    window.finish();
    assert_eq!(window.click("Table").click("¹V1 × ¹V2 → ¹V3").tick(), 75);
    assert!(
        window.go_to(&[Moment::Vertical("step".into()), Moment::Ticks(1)]).workshop("Barrel").says("gear crossing")
    );
    assert!(window.click("Cards").says("variable chain"));
}

#[test]
fn the_theatre_races_the_carriages_and_refuses_a_bad_number() {
    let mut window = Window::on("carry");
    assert!(window.click("Watch a carry").says("Done in 20 ticks.") && window.says("Done in 25 ticks."));
    assert!(window.click("Overflow").says("the result did not fit"));
    assert!(
        window.type_into(Widget::TextInput, 0, "12x").click("Watch").says("not a whole number")
            && window.says("did not fit")
    );
    window.type_into(Widget::TextInput, 0, "9,999").click("Watch").press(Key::Home);
    for _ in 0..15 {
        window.0.key_press(Key::ArrowRight);
    }
    assert!(
        window.settle().says("All 4 sectors move their wheels") && window.says("The arm moves the wheel of cage 1")
    );
    assert_eq!(window.press(Key::Escape).mode(), Mode::Exploring);
}

#[test]
fn a_faulty_deck_shows_its_error_and_leaves_the_engine_as_it_was() {
    let mut window = Window::on("carry");
    window.press(Key::End).workshop("Edit").type_into(Widget::MultilineTextInput, 0, "N1 5\n%");
    assert!(window.says("Line 2: the mill has no operation"));
    assert!(window.click("Mount").says("The engine is as it was") && window.tick() == 245);
    assert!(window.type_into(Widget::MultilineTextInput, 0, "N1 5\n L1").says("Line 2: this card is indented"));
    assert_eq!(window.type_into(Widget::MultilineTextInput, 0, "N1 5\nL1\nP").click("Mount").finish(), "5\n");
}

#[test]
fn unsaved_text_is_never_lost_without_asking() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.ae");
    let mut window = Window::on("carry");
    std::fs::write(&path, "N1 1\nL1\nP").unwrap();
    window.workshop("Edit").type_into(Widget::MultilineTextInput, 0, "B").send(Intent::Quit);
    assert!(!window.click("Cancel").has_quit());
    window.send(Intent::Open(path.clone()));
    assert_eq!(window.get::<DeckText>().source.text, "B");
    assert_eq!(window.click("Discard mine").finish(), "1\n");

    let rewrite = |window: &mut Window, text: &str, saying: &str| {
        std::fs::write(&path, text).unwrap();
        assert!((0..600).any(|_| {
            std::thread::sleep(Duration::from_millis(50));
            window.settle().says(saying)
        }));
    };
    rewrite(&mut window, "N1 2\nL1\nP", "mounted again");
    assert_eq!(window.finish(), "2\n");
    rewrite(window.type_into(Widget::MultilineTextInput, 0, "N1 3"), "N1 4", "changed by another program");
    window.click("Save mine");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "N1 3");
}

#[test]
fn a_jam_flies_to_the_parts_that_bind() {
    let mut window = Window::on("product");
    let mut job = window.get::<CurrentRun>().job.clone();
    job.machine.play = 0.45;
    window.send(Mount::from(job));
    assert!(window.press(Key::Space).says("so the lock cannot enter") && window.says("of a tooth out of true"));
    assert!(window.get::<OrbitCamera>().distance < 30.0);
}

#[test]
fn the_window_keeps_its_engine_and_draws_while_a_new_size_is_built() {
    let mut window = Window::on("carry");
    let mut job = window.get::<CurrentRun>().job.clone();
    // No other test builds this size, so it cannot have been kept.
    job.machine.figures = Some(17);
    job.machine.columns = Some(7);
    window.0.state_mut().world_mut().write_message(Mount::from(job));
    window.0.step();
    assert!(window.get::<Building>().is_busy() && window.says("Building the engine"));
    assert_ne!(window.get::<CurrentRun>().stage.plan.size.figures, 17);
    window.settle();
    assert!(!window.says("Building the engine"));
    assert_eq!(window.get::<CurrentRun>().stage.plan.size.figures, 17);
}

#[test]
fn the_window_opens_on_the_wheels_of_a_new_size_and_then_gains_the_rest() {
    // No other test builds this size, so it cannot have been kept.
    let place = "#deck=carry&machine=small&figures=13&columns=5&tick=30&view=control".parse::<Link>().unwrap().place;
    let first = InitialView::of(place, Ok).unwrap();
    let has_barrels = |run: &StagedRun| run.stage.assemblies().contains(&"barrels");
    assert!(matches!(&first, InitialView::Run(run, _) if !has_barrels(run)));
    let mut window = Window::opened(first, Presentation::Whole, Storage::none(), [1280.0, 900.0]);
    assert!(has_barrels(window.get::<CurrentRun>()) && window.tick() == 30);
    assert!(window.get::<OrbitCamera>().target[1] < 0.0, "the control gear is under the bed");
}

#[test]
fn the_window_opens_before_a_scene_on_a_new_size_is_ready_and_then_plays_it() {
    // No other test builds this size, so it cannot have been kept.
    let resized = |job: Job| Ok(Job { machine: MachineOptions { figures: Some(14), ..job.machine }, ..job });
    let first = InitialView::of("#film=carry&at=1".parse::<Link>().unwrap().place, resized).unwrap();
    assert!(matches!(&first, InitialView::SlowScene { run, .. } if run.stage.is_unfinished));
    let mut window = Window::opened(first, Presentation::Whole, Storage::none(), [1280.0, 900.0]);
    assert_eq!(window.mode(), Mode::Screening);
    let stage = &window.get::<crate::window::modes::screening::Screening>().runs[0].stage;
    assert!(stage.plan.size.figures == 14 && !stage.is_unfinished);
}

#[test]
fn a_difference_engine_shows_its_starting_values() {
    let mut window = Window::on("carry");
    window
        .workshop("Machine")
        .click("difference-1")
        .type_into(Widget::TextInput, 0, "x^3")
        .click("Build and start again");
    assert!(window.says("degree is 3"));
    assert!(window.type_into(Widget::TextInput, 0, "2x² − 7").click("Build and start again").says("difference 2  4"));
    assert!(window.finish().ends_with("38  2881\n39  3035\n"));
}

#[test]
fn a_card_is_taken_up_and_punched_and_the_engine_obeys_it() {
    let mut window = Window::on("product");
    window.click("Cards").click("Take up the operation card");
    assert!(window.says("File 1, row 2 sets the mill to multiply."));
    window.click("file 1, row 2").click("file 1, row 1");
    assert!(window.says("File 1, row 1 sets the mill to subtract.") && window.says("punched by hand"));
    assert_eq!(window.finish(), "3893\n");
    assert!(window.click("Put it back").says("no more number cards"));
}

#[test]
fn the_timing_chart_keeps_to_the_present_cycle_and_leaves_the_run_where_it_is() {
    use crate::window::engine::notation::ShownNotation;
    let ticks = |window: &mut Window| {
        let rows = &window.get::<ShownNotation>().notation.rows;
        (rows[0].tick, rows[rows.len() - 1].tick)
    };
    let mut window = Window::on("carry");
    assert_eq!(ticks(window.workshop("Timing")), (1, 30));
    assert_eq!(ticks(window.send(Transport::Seek(50))), (46, 75));
    assert_eq!(window.get::<CurrentRun>().timeline.tick(), 50);
    assert!((46..=75).contains(&window.click("Timing chart").tick()) && window.tick() != 50);

    window.type_into(Widget::TextInput, 0, "main shaft, gear cam");
    let columns = &window.get::<ShownNotation>().notation.columns;
    assert_eq!(
        columns.iter().map(|column| &*column.name).collect::<Vec<_>>(),
        ["main shaft", "gear cam", "ungear cam"]
    );
    assert!(window.type_into(Widget::TextInput, 0, "piston").says("No part of that name"));
}
