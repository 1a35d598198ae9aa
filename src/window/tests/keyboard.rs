//! Working the window with no mouse.

use super::*;
use crate::window::ui::keys::HelpIsOpen;
use crate::window::ui::notice::Notice;

#[test]
fn esc_closes_only_the_topmost_thing() {
    let mut window = Window::on("carry");
    window.workshop("Edit").type_into(Widget::MultilineTextInput, 0, "B").choose("crank", 0);
    window.get::<Notice>().tell("News");
    window.get::<HelpIsOpen>().0 = true;
    window.send(Intent::Quit).click("Save mine");
    let open = |window: &mut Window| {
        [
            window.get::<OpenDialog>().is_open(),
            window.get::<OpenDialog>().is_open() || window.says("changes that are not saved"),
            window.get::<HelpIsOpen>().0,
            window.get::<Notice>().news.is_some(),
            window.get::<Selection>().is_some(),
            window.tab() != Tab::Closed,
        ]
    };
    for closed in 0..=6 {
        assert_eq!(open(&mut window), std::array::from_fn(|layer| layer >= closed));
        window.press(Key::Escape);
    }

    assert!(window.click("Numbers").click("Look at").has("Walk through"));
    assert!(!window.press(Key::Escape).has("Walk through") && window.tab() == Tab::Numbers);
    assert_eq!(window.type_into(Widget::TextInput, 0, "5").press(Key::Escape).tab(), Tab::Numbers);
    assert_eq!(window.press(Key::Escape).tab(), Tab::Closed);
}

#[test]
fn tab_goes_from_left_to_right_and_space_works_the_control_that_it_is_on() {
    let mut window = Window::on("carry");
    let bar =
        ["Home", "Open", "Look at", "See inside", "Help", "Mute", "Copy a link to this", "Part", "Cards", "Numbers"];
    for name in bar {
        assert!(window.press(Key::Tab).0.get_by_label(name).is_focused(), "{name}");
    }
    let places = bar.map(|name| window.0.get_by_label(name).rect().center());
    assert!(places.is_sorted_by(|left, right| left.x < right.x && (left.y - right.y).abs() < 2.0));
    assert_eq!((window.press(Key::Space).tab(), window.tick()), (Tab::Numbers, 0));
    assert_eq!(window.press(Key::Escape).press(Key::Space).tick(), 245);
}

#[test]
fn enter_submits_a_field() {
    let mut window = Window::on("product");
    assert_eq!(window.click("Numbers").type_into(Widget::TextInput, 1, "2").press(Key::Enter).finish(), "8192\n");
    window.workshop("Machine").click("difference-1").type_into(Widget::TextInput, 0, "x").press(Key::Enter);
    assert!(window.finish().ends_with("39  39\n"));
}

#[test]
fn the_command_key_is_the_platforms_own_and_with_q_it_quits() {
    let mut window = Window::on("carry");
    window.0.ctx.set_os(egui::os::OperatingSystem::Nix);
    assert!(window.press(Key::H).says("Ctrl+Q"));
    window.0.ctx.set_os(egui::os::OperatingSystem::Mac);
    assert!(!window.settle().says("Ctrl") && (window.says("⌘Q") || window.says("Cmd+Q")));
    assert!(window.command(Key::Q).has_quit());
}
