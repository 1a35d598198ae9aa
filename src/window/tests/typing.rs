//! What is typed is what is played.

use super::*;
use crate::window::filming::scene_draft::SceneDraft;
use crate::window::ui::typing::read_number;

impl Window {
    pub(super) fn text(&mut self) -> String {
        self.get::<DeckText>().source.text.clone()
    }

    pub(super) fn edit(&mut self, change: impl FnOnce(&str) -> String) -> &mut Self {
        let changed = change(&self.text());
        self.type_into(Widget::MultilineTextInput, 0, &changed)
    }
}

#[test]
fn play_runs_the_data_the_size_and_the_polynomial_that_have_been_typed() {
    let mut window = Window::on("product");
    window.get::<PlaybackOptions>().speed = 11;
    assert_eq!(window.click("Numbers").type_into(Widget::TextInput, 1, "2").click("Play").paper(), "8192\n");
    assert!(window.type_into(Widget::TextInput, 1, "two").click("Play").says("The engine is as it was"));
    window.type_into(Widget::TextInput, 1, "2").workshop("Machine").click("sequential").click("Play");
    assert_eq!(
        (window.get::<CurrentRun>().stage.plan.carriage.name(), window.paper()),
        ("sequential", "8192\n".into())
    );
    assert!(window.says("built with 12 figures and the sequential carriage"));

    window.click("difference-1").type_into(Widget::TextInput, 0, "3x").click("Play");
    assert!(window.paper().ends_with("39  117\n"), "{}", window.paper());
}

#[test]
fn an_edit_keeps_the_holes_and_the_data_of_the_cards_that_it_leaves_alone() {
    let mut window = Window::on("product");
    window.get::<PlaybackOptions>().speed = 11;
    window.click("Numbers").type_into(Widget::TextInput, 1, "3").press(Key::Enter);
    window.click("Cards").click("Take up the operation card").click("file 1, row 2").click("file 1, row 1");
    window.workshop("Edit").edit(|text| format!(". A line above\n{text}\nP")).click("Play");
    assert_eq!(window.paper(), "4093\n4093\n");
    assert_eq!(window.edit(|text| text.replace("N2 203", "N2 6")).click("Play").paper(), "4090\n4090\n");
    assert!(!window.has("Dismiss"));
    assert_eq!(
        window.edit(|text| text.replace("\n*", "\n+").replace("\n×", "\n+")).click("Play").paper(),
        "4102\n4102\n"
    );
    assert!(window.says("has lost those holes") && !window.says("altered"));
}

#[test]
fn undo_stays_within_one_deck() {
    let mut window = Window::on("carry");
    window.workshop("Edit").edit(|_| "N1 1".into()).click("New").click("Deck of cards").click("Discard mine");
    let fresh = window.text();
    window.edit(|_| "N1 2".into());
    for _ in 0..4 {
        window.command(Key::Z);
    }
    assert_eq!(window.text(), fresh);
}

#[test]
fn pasted_windows_line_endings_are_plain_ones() {
    let mut window = Window::on("carry");
    window.workshop("Edit").edit(|_| "B".into()).command(Key::A);
    window.0.event(egui::Event::Paste("\u{feff}N1 5\r\nL1\rP\r\n".into()));
    assert_eq!(window.settle().text(), "N1 5\nL1\nP\n");
}

#[test]
fn a_length_may_be_typed_with_a_decimal_comma() {
    let mut window = Window::on("carry");
    window.workshop("Film").click("Add this view as a shot").type_into(Widget::SpinButton, 2, "2,5").press(Key::Enter);
    assert_eq!(window.get::<SceneDraft>().shots()[0].seconds, Some(2.5));
    let typed =
        [("2,5 s", false), ("1,000", false), ("1,000", true), ("1,000.5", false), ("−1 000", true), ("1,2,3", true)];
    let expected = [Some(2.5), Some(1.0), Some(1000.0), Some(1000.5), Some(-1000.0), None];
    assert_eq!(typed.map(|(text, is_whole)| read_number(text, is_whole)), expected);
}
