//! Nothing outlives its cause, and nothing that is still in force is out of sight.

use super::links::DESK;
use super::*;
use crate::window::engine::faults::ClickRemoves;
use crate::window::engine::playback::REAL_PACE;

#[test]
fn a_wheel_turned_by_hand_is_owned_up_to_until_it_is_mended() {
    let mut window = Window::on("product");
    window.go_to(&[Moment::Cards(2)]).choose("wheel of V2", 1).click("One tooth forward").click("Paper");
    assert_eq!(window.finish(), "872448\n");
    assert!(window.says("a wheel of V2 turned by hand at tick 60") && window.says("This may be wrong"));
    assert!(!window.has("The answer"));
    assert_eq!(window.click("Mend it").paper(), "831488\n");
    assert!(window.has("The answer") && !window.says("altered"));
}

#[test]
fn mending_a_jam_gives_the_view_back_even_after_a_link() {
    let mut first = Window::on_link("#machine=small&deck=product&play=0.45&view=mill", DESK);
    let camera = **first.get::<OrbitCamera>();
    let link = first.press(Key::Space).link();
    for window in [&mut first, &mut Window::on_link(&link, DESK)] {
        assert!(window.get::<Shown>().cut.is_some() && window.says("out of true"));
        assert_eq!(window.click("Mend it").get::<Shown>().cut, None);
        assert!(window.get::<Selection>().is_none());
    }
    // A panel has opened meanwhile, so the view is framed in a narrower picture.
    let back = **first.get::<OrbitCamera>();
    assert_eq!(back.rounded().target.map(f64::round), camera.rounded().target.map(f64::round));
    assert_eq!((back.bearing, back.tilt, back.distance), (camera.bearing, camera.tilt, camera.distance));
}

#[test]
fn a_finished_run_is_finished_again_when_a_hole_or_a_mending_makes_it_longer() {
    let mut window = Window::on("product");
    window.click("Cards").click("Take up the operation card").click("file 1, row 2").click("file 1, row 1");
    assert_eq!(window.finish(), "3893\n");
    assert_eq!(window.click("Mend it").paper(), "831488\n");
    assert_eq!(
        window.click("file 1, row 2").click("file 1, row 1").tick(),
        window.get::<CurrentRun>().timeline.furthest()
    );
}

#[test]
fn taking_out_by_a_click_ends_with_its_panel_and_run_it_gives_its_speed_back() {
    let mut window = Window::on("product");
    window.click("Run it");
    assert_eq!((window.paper(), window.get::<PlaybackOptions>().speed), ("831488\n".into(), REAL_PACE));
    assert!(window.workshop("Machine").click("Click a lever, wire or stud to take it out").get::<ClickRemoves>().0);
    assert!(!window.click("Paper").get::<ClickRemoves>().0);
}

#[test]
fn a_complaint_stays_to_be_read_and_goes_when_the_user_moves_on() {
    const COMPLAINT: &str = "The engine is as it was";
    let mut window = Window::on("carry");
    window.workshop("Edit").type_into(Widget::MultilineTextInput, 0, "%").click("Mount");
    assert!(window.press(Key::Num3).settle().says(COMPLAINT));
    assert!(!window.type_into(Widget::MultilineTextInput, 0, "B").says(COMPLAINT));
    for moving_on in ["Step", "Home"] {
        assert!(window.send(Intent::Open("no such.ron".into())).says(COMPLAINT));
        assert!(!window.click(moving_on).says(COMPLAINT), "{moving_on}");
    }
}

#[test]
fn a_window_that_opens_on_a_lesson_does_not_leave_the_lesson_s_engine_to_be_explored() {
    let mut window = Window::on_link("#lesson=wheel&step=2", DESK);
    assert_eq!(window.click("← Back to the engine").link(), "#v=1&deck=note-g&machine=plan-25");
    assert_eq!(window.get::<DeckText>().source.name, "note-g");

    let mut window = Window::on_link("#lesson=wheel", DESK);
    let deck = Intent::BuiltIn(AssetKind::Decks, AssetKind::Decks.get("note-g").unwrap());
    assert!(
        window.send(deck).finish().starts_with("-0.0333"),
        "a deck that is opened is not given the lesson's machine"
    );
}

#[test]
fn the_barrel_s_chart_has_a_ring_for_a_stud_that_is_out() {
    fn rings(shape: &egui::Shape) -> usize {
        match shape {
            egui::Shape::Circle(circle) => usize::from(circle.stroke.color == crate::window::ui::theme::ALARM),
            egui::Shape::Vec(shapes) => shapes.iter().map(rings).sum(),
            _ => 0,
        }
    }
    let count = |window: &mut Window| window.0.output().shapes.iter().map(|own| rings(&own.shape)).sum::<usize>();
    let mut window = Window::on("product");
    assert_eq!(count(window.go_to(&[Moment::Vertical("step".into()), Moment::Ticks(1)]).workshop("Barrel")), 0);
    assert_eq!(count(window.click("gear crossing")), 1);
}
