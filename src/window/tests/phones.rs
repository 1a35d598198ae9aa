//! Lessons and the theatre on a small screen, under a finger.

use super::*;
use crate::view::overlay::OverlayShape;
use crate::window::documents::settings::Settings;
use crate::window::modes::learning::lesson::{Learn, Lesson};

const SMALL_PHONE: [f32; 2] = [360.0, 600.0];

impl Window {
    fn is_in_sight(&self, widget: egui::Rect) -> bool {
        self.0.ctx.viewport_rect().contains_rect(widget)
    }
}

#[test]
fn every_choice_of_note_gs_question_is_in_sight_and_can_be_tapped() {
    let mut window = Window::on_link("#lesson=lovelace", SMALL_PHONE);
    let shots = &window.get::<Lesson>().script.shots;
    let step = shots.iter().position(|timed| timed.shot.ask.is_some()).unwrap();
    for choice in shots[step].shot.ask.clone().unwrap().choices {
        window.send(Learn::GoTo(step)).send(Learn::Hold(1.0));
        let button = window.0.get_by_label(&choice).rect();
        assert!(
            window.is_in_sight(button) && button.bottom() <= window.0.get_by_label("Back").rect().top(),
            "{choice}"
        );
        assert!(window.click(&choice).says(&format!("You said {choice}")));
    }
}

#[test]
fn a_double_tap_on_next_goes_on_by_one_step_and_does_not_start_it() {
    let mut window = Window::on_link("#lesson=wheel", SMALL_PHONE);
    let pos = window.0.get_by_label("Next").rect().center();
    let button = egui::PointerButton::Primary;
    // One step of the harness is a quarter of a second.
    for _ in 0..2 {
        let tap =
            [true, false].map(|pressed| egui::Event::PointerButton { pos, button, pressed, modifiers: default() });
        window.0.input_mut().events.extend([egui::Event::PointerMoved(pos)].into_iter().chain(tap));
        window.0.step();
    }
    let view = window.settle().get::<Lesson>().view;
    assert_eq!((view.step, view.running), (1, 0.0));
}

#[test]
fn a_lesson_is_not_ticked_until_its_question_has_been_answered() {
    let mut window = Window::on_link("#lesson=wheel&step=99", SMALL_PHONE);
    assert!(window.send(Learn::Hold(1.0)).get::<Settings>().lessons_done.is_empty());
    assert_eq!(window.click("Back").click("7").get::<Settings>().lessons_done, ["A wheel and a column"]);
}

#[test]
fn the_theatres_fields_are_in_sight_and_its_lettering_can_be_read_either_way_up() {
    for size in [SMALL_PHONE, [640.0, 360.0]] {
        let mut window = Window::on_link("#theatre", size);
        assert!(window.0.query_all_by_role(Widget::TextInput).all(|field| window.is_in_sight(field.rect())));
        let watch = window.0.get_by_label("Watch").rect();
        assert!(watch.bottom() < window.0.get_by_label("Step").rect().top() - 40.0, "{size:?}: {watch:?}");
        let sizes = window.get::<CurrentFrame>().overlay.0.iter().filter_map(|shape| match shape {
            OverlayShape::Text { style, .. } => Some(style.size),
            _ => None,
        });
        let smallest = sizes.fold(f64::MAX, f64::min);
        assert!((9.0..20.0).contains(&smallest), "{size:?}: {smallest}");
    }
}

#[test]
fn the_home_page_does_not_wait_for_an_engine() {
    let mut window = Window::on_link("#home", SMALL_PHONE);
    assert!(window.mode() == Mode::Home && window.get::<CurrentRun>().stage.is_unfinished);
    assert!(!window.press(Key::Escape).get::<CurrentRun>().stage.is_unfinished);
}
