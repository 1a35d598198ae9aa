//! What is kept from one start to the next. A window that is dropped has ended without warning.

use super::*;
use crate::window::documents::settings::Settings;
use crate::window::filming::scene_draft::SceneDraft;

const OFFER: &str = "Some work was not saved last time";

#[test]
fn unsaved_work_is_offered_at_each_start_until_it_is_saved_or_discarded() {
    let folder = tempfile::tempdir().unwrap();
    let start = |deck| Window::keeping_in(folder.path(), "small", deck);
    let mut first = start("carry");
    first.workshop("Edit").type_into(Widget::MultilineTextInput, 0, "N1 5 . “five”\nL1\nP");
    first.workshop("Film").click("Add this view as a shot");
    assert!(!start("product").has(OFFER), "the first window is still open");
    drop(first);

    assert!(!start("product").click("Not now").has(OFFER));
    let mut second = start("product");
    assert!(second.says("N1 5 . “five”") && second.says("as far as shot 1"));
    assert_eq!(second.click("Restore it").finish(), "100000000000\n");
    assert_eq!(second.get::<SceneDraft>().shots().len(), 1);
    second.send(FileChosen(DialogPurpose::SaveScene, folder.path().join("mine.ron")));
    drop(second);

    let mut third = start("product");
    assert!(!third.says("as far as shot") && third.click("Restore it").get::<DeckText>().is_unsaved());
    assert_eq!(third.finish(), "5\n");
    third.send(Intent::Quit).click("Discard mine");
    drop(third);
    assert!(!start("product").has(OFFER));

    start("product").workshop("Edit").type_into(Widget::MultilineTextInput, 0, "B");
    start("product").click("Discard it");
    assert!(!start("product").has(OFFER));
}

#[test]
fn what_cannot_be_read_back_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let damaged = folder.path().join("unsaved-1.ron");
    std::fs::write(&damaged, "(deck: (name: \"half").unwrap();
    std::fs::write(folder.path().join("settings.ron"), [0, 159, 146]).unwrap();
    let mut window = Window::keeping_in(folder.path(), "small", "carry");
    assert!(window.says("unsaved-1.ron") && damaged.exists() && *window.get::<Settings>() == Settings::default());
}

#[test]
fn settings_and_recent_files_are_remembered() {
    let folder = tempfile::tempdir().unwrap();
    let deck = folder.path().join("mine.ae");
    std::fs::write(&deck, "N1 8\nL1\nP").unwrap();
    let start = || Window::keeping_in(folder.path(), "small", "carry");
    start().press(Key::T).press(Key::N).send(Intent::Open(deck)).click("Look at").click("Fine picture");
    let mut window = start();
    assert!(!window.get::<Shown>().tint && !window.get::<Settings>().follows_the_number);
    assert_eq!(window.get::<Settings>().quality, Some(crate::view::Quality::Fine));
    assert_eq!(window.click("Open").click("mine.ae").finish(), "8\n");
}

#[test]
fn the_settings_and_the_unsaved_work_that_a_release_kept_are_taken_up() {
    let folder = tempfile::tempdir().unwrap();
    for file in std::fs::read_dir("tests/formats/0.2/window").unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    let mut window = Window::keeping_in(folder.path(), "small", "carry");
    assert!(!window.get::<Shown>().tint && !window.get::<Settings>().follows_the_number);
    assert_eq!(window.click("Restore it").finish(), "831488\n");
    assert_eq!(window.get::<DeckText>().source.text, "N1 5 . five\nL1\nP");
    assert_eq!(window.get::<SceneDraft>().shots().len(), 1);
}
