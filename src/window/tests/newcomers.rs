//! Lessons, the home page, following the number, and asking about parts.

use super::*;
use crate::view::overlay::OverlayShape;
use crate::window::documents::settings::Settings;
use crate::window::engine::playback::{Playback, SPEEDS};
use crate::window::modes::learning::lesson::Lesson;
use crate::window::modes::theatre::race::{Race, RaceView};
use crate::window::viewing::following::Followed;

impl Window {
    fn learning(name: &str) -> Self {
        let mut window = Self::on("product");
        window.send(Intent::BuiltIn(AssetKind::Lessons, AssetKind::Lessons.get(name).unwrap()));
        window
    }

    /// What is written over the picture.
    pub(super) fn overlaid(&mut self) -> Vec<String> {
        let shapes = self.get::<CurrentFrame>().overlay.0.iter();
        shapes
            .filter_map(|shape| if let OverlayShape::Text { text, .. } = shape { Some(text.clone()) } else { None })
            .collect()
    }

    pub(super) fn instances(&mut self) -> Vec<crate::view::stage::Instance> {
        self.get::<CurrentFrame>().drawings[0].instances.clone()
    }
}

#[test]
fn every_lesson_is_walked_to_its_end_and_the_engine_settles_its_question() {
    let mut window = Window::on("product");
    window.click("Start the lessons");
    let titles: Vec<String> = AssetKind::Lessons.sources().map(|lesson| lesson.title()).collect();
    assert!(titles.len() >= 10);
    for (number, title) in titles.iter().enumerate() {
        let steps = window.get::<Lesson>().script.shots.len();
        assert!(window.has(title) && window.get::<Lesson>().script.shots[steps - 2].shot.ask.is_some(), "{title}");
        for step in 0..steps {
            assert!(window.has(&format!("Step {} of {steps}", step + 1)), "{title}, step {step}");
            let lesson = window.get::<Lesson>();
            let longest = lesson.step().then.0.iter().max_by_key(|phrase| phrase.text.len()).unwrap().text.clone();
            if window.has("Turn the crank") {
                assert!(longest.is_empty() || !window.has(&longest), "{title}: told before it was shown");
                let before = window.instances();
                assert!(window.click("Turn the crank").instances() != before, "{title}, step {step}: nothing moved");
            }
            assert!(longest.is_empty() || window.has(&longest), "{title}, step {step}");
            match window.get::<Lesson>().step().shot.ask.clone() {
                Some(question) => {
                    let answer = window.get::<Lesson>().script.shots[step + 1].answer.unwrap();
                    let [right, wrong] = [answer, usize::from(answer == 0)].map(|choice| &question.choices[choice]);
                    assert!(window.click(wrong).says(&format!("You said {wrong}. The engine says {right}.")));
                    assert!(window.click("Back").click(right).says("and the engine agrees"));
                }
                None if window.has("Run my row") => _ = window.click("Show me").click("Run my row"),
                None if step + 1 < steps => _ = window.click("Next"),
                None => {}
            }
        }
        assert!(window.get::<Settings>().lessons_done.contains(title));
        window.click(&titles.get(number + 1).map_or("More to see".into(), |next| format!("Next lesson: {next}")));
    }
    assert_eq!(window.mode(), Mode::Home);
}

#[test]
fn a_learner_drags_time_both_ways_and_points_at_a_word_to_light_its_part() {
    let mut window = Window::learning("wheel");
    let plain = window.instances();
    assert_eq!(window.overlaid(), ["window", "figure wheel"]);
    window.0.get_by_label("window").hover();
    assert_eq!(window.settle().overlaid(), ["window"]);
    assert_ne!(window.instances(), plain);

    window.click("Next");
    window.0.get_by_role(Widget::Slider).click();
    let halfway = window.settle().overlaid();
    assert!(halfway.contains(&"3".into()) && !window.says("It will keep that"), "{halfway:?}");
    let middle = window.0.get_by_label("the crank's handle").rect().center();
    let round = |turns: f32| middle + egui::Vec2::angled(turns * std::f32::consts::TAU) * 18.0;
    window.0.drag_at(round(0.0));
    for step in 1..=24 {
        window.0.hover_at(round(-step as f32 / 16.0));
    }
    window.0.drop_at(round(-1.5));
    assert_eq!(window.settle().get::<Lesson>().view.running, 0.0);

    let middle = window.get::<CurrentFrame>().drawings[0].lens.subject.middle();
    assert!(window.click_at(middle).says("Wheel of V1, cage 0"));
}

#[test]
fn the_home_page_is_always_a_click_away_and_offers_everything_with_a_picture() {
    let mut window = Window::on("product");
    assert_eq!(window.click("Home").click("5. Anticipation").mode(), Mode::Learning);
    assert_eq!(window.click("Home").click("The anticipating carriage").mode(), Mode::Screening);
    window.click("Home").0.get_by_label("Babbage's party piece").scroll_to_me();
    assert_eq!(window.settle().click("Babbage's party piece").mode(), Mode::Exploring);
    assert_eq!(window.get::<DeckText>().source.name, "primes");
    window.click("Home").0.get_by_label("Carry theatre").scroll_to_me();
    assert_eq!(window.settle().click("Carry theatre").mode(), Mode::Theatre);
    assert_eq!(window.click("Home").mode(), Mode::Home);
    for kind in [AssetKind::Lessons, AssetKind::Scenes, AssetKind::Decks] {
        for name in kind.names() {
            assert!(kind.thumbnail(name).is_some_and(|png| image::load_from_memory(&png).is_ok()), "{name}");
        }
    }
}

#[test]
fn only_the_axes_at_work_are_solid_and_a_click_on_the_plan_flies_to_one() {
    let mut window = Window::on("product");
    let solid = |window: &mut Window| {
        let stage = &window.get::<CurrentRun>().stage;
        let axes = stage.plan.floor.stacks.iter_enumerated().filter(|(_, stack)| stack.has_figures());
        let solid = axes.filter(|(id, _)| stage.is_solid(stage.find(Role::Gear(*id), 0).unwrap()));
        solid.map(|(_, stack)| stack.name.clone()).collect::<Vec<_>>()
    };
    assert_eq!(solid(&mut window).len(), 48);
    window.go_to(&[Moment::Vertical("first in".into()), Moment::Before(Phase::Lock)]);
    assert_eq!(solid(&mut window), ["ingress", "printer", "V1"]);
    assert_eq!(window.overlaid(), ["ingress", "4096", "printer", "4096", "V1", "4096"]);
    assert_eq!(window.get::<Followed>().top, 4);
    let plan = window.get::<CurrentRun>().stage.plan.clone();
    let steps = window.get::<Followed>().steps.clone();
    let steps: Vec<_> = steps.iter().map(|step| step.map(|stack| plan.floor.stacks[stack].name.as_str())).collect();
    assert_eq!(steps, [["central", "ingress"], ["central", "printer"], ["central", "racks"], ["racks", "V1"]]);

    let target = window.click("Fly to V1").get::<OrbitCamera>().target;
    assert!((target[0] - plan.floor.stacks[plan.floor.find("V1").unwrap()].at.x).abs() < 3.0);
    assert!(!window.click("Follow again").has("Follow again"));
    assert_eq!(solid(window.press(Key::N)).len(), 48);
}

#[test]
fn no_axis_blinks_at_any_speed() {
    for speed in 4..SPEEDS.len() - 2 {
        let mut window = Window::on("primes");
        window.0.state_mut().insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(50)));
        window.get::<PlaybackOptions>().speed = speed;
        window.0.state_mut().world_mut().write_message(Transport::PlayFrom(150));
        let mut since = std::collections::BTreeMap::new();
        let mut changes = 0;
        for frame in 0..200 {
            window.0.state_mut().update();
            if !window.get::<Playback>().is_playing() {
                break;
            }
            let stacks = window.get::<Followed>().stacks.clone();
            for (stack, first) in since.extract_if(.., |stack, _| !stacks.contains(stack)) {
                assert!(frame - first >= 59, "at speed {speed}, stack {stack} was solid for {} frames", frame - first);
            }
            let before = since.len();
            for &stack in stacks.iter() {
                since.entry(stack).or_insert(frame);
            }
            changes += since.len() - before;
        }
        assert!(changes >= 4, "{speed}");
    }
}

#[test]
fn run_it_shows_note_g_in_about_a_minute_and_explains_its_answer() {
    let mut window = Window::on_machine("analytical", "note-g");
    window.0.get_by_label("Run it").click();
    window.0.run_steps(40);
    let rows = window.get::<CurrentRun>().timeline.rows().count();
    assert!((2..20).contains(&rows) && window.says("Lovelace's table") && !window.says("The answer"), "{rows}");
    let speed = SPEEDS[window.get::<PlaybackOptions>().speed];
    let timeline = &window.get::<CurrentRun>().timeline;
    assert!((50.0..70.0).contains(&(timeline.plan().seconds(timeline.end().unwrap()) / speed)));
    window.0.get_by_label("Skip to the answer").click();
    window.0.run_steps(2);
    assert!(!window.get::<Playback>().is_playing());
    assert!(window.settle().has("−1/30") && window.says("agree with −1/30 to 28 places. They keep only 30"));
}

#[test]
fn the_theatre_spends_its_time_on_the_carry_and_its_parts_answer_a_click() {
    let mut window = Window::on("product");
    window.0.get_by_label("Watch a carry").click();
    window.0.run_steps(3);
    let times: Vec<f64> = (0..400)
        .map(|_| {
            window.0.step();
            window.get::<RaceView>().time
        })
        .take_while(|time| *time < 25.0)
        .collect();
    let carrying = times.iter().filter(|time| (11.0..20.0).contains(*time)).count();
    assert!(4 * carrying > 3 * times.len(), "{carrying} of {}", times.len());
    let warned = window.get::<Race>().lanes.each_ref().map(|lane| lane.chart.warned_by_carry.clone());
    assert_eq!(warned, [vec![], vec![(14, 1), (15, 2), (16, 3), (17, 4), (18, 5)]]);

    assert!(window.press(Key::Home).overlaid().contains(&"warning lever".into()));
    let shapes = window.get::<CurrentFrame>().overlay.0.clone();
    let dot = shapes.iter().find_map(|shape| if let OverlayShape::Dot { at, .. } = shape { Some(*at) } else { None });
    assert!(window.click_at(dot.unwrap()).says(" of tail, cage 0"));
}

#[test]
fn a_click_on_a_card_takes_it_up() {
    let mut window = Window::on("product");
    let lens = window
        .send(crate::window::viewing::orbit_camera::CameraRequest::At("variable".into()))
        .get::<CurrentFrame>()
        .drawings[0]
        .lens;
    let stage = &window.get::<CurrentRun>().stage;
    let prism = stage.middle(stage.find(Role::Prism(crate::deck::Chain::Variable), 0).unwrap(), 0);
    let on_top = prism + glam::DVec3::Y * crate::geometry::devices::readers::CARD / 2.0;
    assert!(window.click_at(lens.project(on_top).unwrap()).says("Variable card 1"));
}

#[test]
fn a_click_within_one_slow_frame_moves_a_slider() {
    let mut window = Window::on("product");
    let pos = window.0.query_all_by_role(Widget::Slider).last().unwrap().rect().left_center() + egui::vec2(3.0, 0.0);
    window.0.hover_at(pos);
    let button = |pressed| egui::Event::PointerButton {
        pos,
        button: egui::PointerButton::Primary,
        pressed,
        modifiers: default(),
    };
    window.settle().0.input_mut().events.extend([true, false].map(button));
    assert_eq!(window.settle().get::<PlaybackOptions>().speed, 0);
}

#[test]
fn a_part_is_found_by_name() {
    let mut window = Window::on("product");
    window.command(Key::F).0.event(egui::Event::Text("wire mov TAIL".into()));
    assert!(window.settle().click("movable wire of tail").says("slides into the gap between two fixed wires"));
    assert_eq!(window.get::<Shown>().isolate, ["tail"]);
    assert!(window.type_into(Widget::TextInput, 0, "crank").press(Key::Enter).says("All motion starts here"));
    assert!(window.type_into(Widget::TextInput, 0, "flux capacitor").says("No part has that in its name."));
    assert!(window.click("Show the whole engine").get::<Shown>().isolate.is_empty());
}

#[test]
fn a_broken_engine_wears_a_badge_until_it_is_mended() {
    let mut window = Window::on("carry");
    assert!(!window.says("broken"));
    window.choose("movable wire of tail", 2).click("Take it out");
    window.click("Cards").click("Take up the operation card").click("file 1, row 1");
    assert!(
        window.says("This engine is broken")
            && window.says("no movable wire in cage 2 of tail, a card punched by hand")
    );
    assert_eq!(window.click("Mend it").finish(), "100000000000\n");
    assert!(!window.says("broken"));
}

#[test]
fn play_runs_what_is_in_the_editor() {
    let mut window = Window::on("product");
    assert!(window.workshop("Edit").says("Load V1 into the mill"));
    assert!(window.click("New").click("Deck of cards").click("Play").has("42"));
    assert!(window.type_into(Widget::MultilineTextInput, 0, "N1 5\nL1\nP").click("Play").has("5"));
    let end = window.tick();
    assert!(window.type_into(Widget::MultilineTextInput, 0, "%").click("Play").says("The engine is as it was"));
    assert_eq!(window.tick(), end);
    const PRODUCT: &str = "One multiplication, small enough to follow: 4096 × 203";
    window.click("Examples").0.get_by_label(PRODUCT).scroll_to_me();
    window.settle().click(PRODUCT).click("Discard mine");
    assert_eq!(window.finish(), "831488\n");
}

#[test]
fn every_card_of_the_reference_is_sound() {
    let cards = crate::window::panels::editor::reference::CARDS.iter().flat_map(|(_, cards)| cards.iter());
    for (card, _) in cards {
        let text = format!("A set decimal places to 5\n{card}");
        let deck = crate::Deck::parse("reference", &text, crate::Size { figures: 50, columns: 10 }, &default());
        assert!(deck.is_ok(), "{card}");
    }
}

#[test]
fn each_machine_keeps_its_own_size_and_the_deck_waits_for_the_one_that_reads_it() {
    let mut window = Window::on_machine("analytical", "note-g");
    assert!(window.workshop("Machine").click("difference-2").says("your deck waits in the editor"));
    let plan = window.click("Build and start again").get::<CurrentRun>().stage.plan.clone();
    assert_eq!((plan.size.figures, plan.carriage), (31, crate::CarriageKind::Sequential));
    assert!(window.click("analytical").finish().starts_with("-0.0333"));
    assert!(window.click("small").says("It has been given the deck `primes`"));
}
