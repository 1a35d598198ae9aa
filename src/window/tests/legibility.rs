//! Values can be read, and parts and controls found.

use super::links::DESK;
use super::*;
use crate::window::ui::notice::Notice;
use crate::window::viewing::orbit_camera::{CameraControl, CameraRequest};

#[test]
fn a_difference_engine_s_values_have_their_point_and_sign_and_its_table_an_end() {
    let mut window = Window::on_link("#tabulate=11.25-3x%5E2&from=40&count=3&panel=numbers", DESK);
    assert!(window.has("-4788.75") && window.has("-6"));
    assert!(window.workshop("Barrel").says("next row of the table") && !window.says("card"));
    assert!(window.workshop("Barrel").press(Key::Space).says("The table is finished, with 3 rows."));
}

#[test]
fn the_theatre_says_what_a_complement_means() {
    assert!(Window::on_link("#theatre=5-7", DESK).says("The wheels mean −2:"));
}

#[test]
fn the_paper_keeps_to_its_last_line_and_can_be_scrolled_to_its_first() {
    let mut window = Window::on_link("#machine=difference-1&tabulate=7x&count=400&panel=paper", DESK);
    window.finish();
    assert!(window.has("399  2793") && !window.has("0  0"));
    let pos = window.0.get_by_label("390  2730").rect().center();
    window.0.hover_at(pos);
    let unit = egui::MouseWheelUnit::Point;
    window.0.event(egui::Event::MouseWheel {
        unit,
        delta: egui::vec2(0.0, 1e5),
        phase: egui::TouchPhase::Move,
        modifiers: default(),
    });
    assert!(window.settle().settle().has("0  0"));
}

#[test]
fn whatever_the_window_calls_a_part_finds_it() {
    let mut window = Window::on("carry");
    let stage = &window.get::<CurrentRun>().stage;
    for body in stage.model.bodies.iter().step_by(7) {
        let name = body.name(&stage.plan, body.copies().end - 1);
        let found = stage.names().search(&name, &stage.model);
        let first = found.first().map(|found| stage.model.bodies[found.part.body].name(&stage.plan, found.copy));
        assert_eq!(first.as_ref(), Some(&name));
    }
    let find = |window: &mut Window, words: &str| {
        _ = window.click("Part").type_into(Widget::TextInput, 0, words).press(Key::Enter)
    };
    find(&mut window, "Movable wire of tail, cage 3");
    assert!(window.has("Movable wire of tail, cage 3"));
    find(window.click("Part"), "v3");
    assert!(window.has("Wheel of V3, cage 0"));
}

#[test]
fn a_part_leads_from_each_of_its_movements_to_the_next() {
    const NEXT: &str = "Go to its next movement";
    let mut window = Window::on("carry");
    let lifted = window.go_to(&[Moment::Carry(5), Moment::Before(Phase::Lift)]).tick() + 1;
    assert_eq!(window.press(Key::Home).choose("fixed wire of tail", 6).click(NEXT).tick(), lifted);
    let lowered = window.click(NEXT).tick();
    assert!((lifted + 1..lifted + 5).contains(&lowered), "{lifted}, {lowered}");
    assert!(window.click(NEXT).says("does not move again") && window.tick() == lowered);
    assert_eq!(window.choose("crank", 0).click(NEXT).tick(), lowered + 1);
}

#[test]
fn what_is_isolated_is_framed() {
    let mut window = Window::on("carry");
    window.click("See inside").click("readers");
    assert_eq!(window.get::<CameraControl>().viewpoint.as_deref(), Some("readers"));
    let lens = window.click("drive").get::<CurrentFrame>().drawings[0].lens;
    let stage = &window.get::<CurrentRun>().stage;
    let mut corners = ["readers", "drive"].into_iter().flat_map(|name| stage.viewpoint(name, None).unwrap().subject);
    assert!(corners.all(|corner| lens.project(corner).is_some_and(|pixel| lens.viewport.contains(pixel))));
}

#[test]
fn a_double_click_flies_to_the_part_that_was_under_it_however_its_frames_fall() {
    for frames_between in [0, 2] {
        let mut window = Window::on("carry");
        window.send(CameraRequest::At("V1".into())).choose("wheel of tail", 2).click("Part");
        let lens = window.get::<CurrentFrame>().drawings[0].lens;
        let stage = &window.get::<CurrentRun>().stage;
        let wheel = stage.middle(stage.named("wheel of V1", 4).unwrap().0.body, 4);
        let pixel = lens.project(wheel).unwrap();
        let pos = window.get::<PictureResponse>().rect.min + egui::vec2(pixel.x as f32, pixel.y as f32);
        let button = |pressed| egui::Event::PointerButton {
            pos,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers: default(),
        };
        window.0.hover_at(pos);
        window.settle().0.input_mut().events.extend([true, false].map(button));
        window.0.run_steps(frames_between);
        window.0.input_mut().events.extend([true, false].map(button));
        let target = glam::DVec3::from(window.settle().get::<OrbitCamera>().target);
        assert!(target.distance(wheel) < 2.0 && window.says("of V1, cage 4"), "{frames_between}: {target}, {wheel}");
    }
}

#[test]
fn the_top_bar_is_one_row_at_every_width() {
    for width in [360.0, 790.0, 959.0, 985.0, 1200.0] {
        let window = Window::on_link("#machine=small&deck=carry&columns=4", [width, 700.0]);
        let top = window.0.state().world().resource::<PictureResponse>().rect.top();
        assert!(top < 56.0 && window.has("Workshop") != window.has("Panels"), "{width}: {top}");
    }
}

#[test]
fn no_complaint_in_the_window_speaks_of_a_flag_a_command_or_a_file_of_the_manual() {
    let mut window = Window::on_link("#machine=small&deck=carry&columns=4", DESK);
    let decks = [
        "Q",
        "é",
        "L9",
        "N1 1234567890123",
        "A set decimal places to 20",
        "A include cards x",
        "A include from library cards for x",
    ];
    let mut intents = Vec::from(decks.map(|cards| Intent::BuiltIn(AssetKind::Decks, Source::new("mine", cards))));
    let scenes = ["", r#"(version: 2, engine: (deck: "x"), shots: [()])"#];
    intents.extend(scenes.map(|scene| Intent::BuiltIn(AssetKind::Scenes, Source::new("mine", scene))));
    let links = [
        "#tabulate=x/3",
        "#tabulate=x&machine=small",
        "#deck=carry&machine=difference-1",
        "#tabulate=0.00001x%2B1&machine=difference-1",
    ];
    intents.extend(links.map(|link| Intent::GoTo(link.parse::<Link>().unwrap().place)));
    for intent in intents {
        window.get::<Notice>().clear();
        let said = window.send(intent).get::<Notice>().news.clone().unwrap().unwrap_err().0[0].brief();
        assert!(!["--", "docs/", "`babbage", "working folder"].iter().any(|word| said.contains(word)), "{said}");
        assert!(!window.says(" --") && !window.says("docs/"), "{said}");
    }
}

#[test]
fn the_working_and_her_table_stand_beside_the_engine_and_follow_its_wheels() {
    let mut window = Window::on("product");
    let whole = window.get::<CurrentFrame>().drawings[0].lens.subject.size.x;
    window.click("See inside").click("Show the working").go_to(&[Moment::Vertical("step".into())]);
    let written = window.overlaid();
    assert!(written.contains(&"4096 × 203".into()) && written.contains(&"3 × 4096".into()), "{written:?}");
    assert!(!written.contains(&"2 × 4096".into()));
    assert!(window.get::<CurrentFrame>().drawings[0].lens.subject.size.x < 0.7 * whole);

    let mut window = Window::on_link("#deck=product&machine=small&paper=table&tick=end", DESK);
    assert!(window.overlaid().contains(&"831488".into()), "{:?}", window.overlaid());
}
