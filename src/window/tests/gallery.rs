//! The kiosk.

use super::*;
use crate::window::documents::settings::Settings;
use crate::window::modes::screening::Screening;
use crate::window::ui::dialogs::AskForFile;

impl Window {
    /// Lets frames pass, a quarter of a second each, until a film is playing. Returns its name, and the seconds.
    fn next_film(&mut self, last: &str) -> (String, f64) {
        let mut seconds = 0.0;
        loop {
            self.0.step();
            let world = self.0.state().world();
            seconds +=
                if world.resource::<crate::window::documents::loading::Loading>().is_busy() { 0.0 } else { 0.25 };
            match world.get_resource::<Screening>().map(|film| film.source.name.clone()) {
                Some(name) if name != last && self.mode() == Mode::Screening => return (name, seconds),
                _ => assert!(seconds < 200.0),
            }
        }
    }
}

#[test]
fn a_kiosk_shows_films_until_it_is_touched_and_puts_everything_back_when_it_is_left() {
    let mut window = Window::on_link("#kiosk&machine=small&deck=product", [1920.0, 1080.0]);
    let (first, _) = window.next_film("");
    window.0.run_steps(3);
    assert!(first == "tour" && window.has("Touch to begin") && !window.has("Home"));
    let (second, seconds) = window.next_film(&first);
    assert!(second == "ada" && seconds > 30.0);

    assert_eq!(window.click_at(glam::DVec2::splat(50.0)).mode(), Mode::Exploring);
    assert!(window.0.get_by_label("Cards").rect().height() >= 36.0 && window.0.ctx.zoom_factor() > 1.5);
    for way_out in ["Open", "Edit", "Film", "Copy a link to this"] {
        assert!(!window.has(way_out), "{way_out}");
    }
    window.command(Key::O).command(Key::S).command(Key::Q).send(AskForFile(DialogPurpose::Open));
    assert!(!window.get::<OpenDialog>().is_open() && !window.has_quit());
    window
        .choose("movable wire of tail", 2)
        .click("Take it out")
        .press(Key::N)
        .press(Key::T)
        .press(Key::Num6)
        .press(Key::End);
    assert!(!window.click("Table").says("Save as"));

    let (_, seconds) = window.next_film("");
    assert!((80.0..95.0).contains(&seconds), "{seconds}");
    assert!(
        !window.press(Key::Space).says("broken") && window.get::<Shown>().tint && window.get::<Selection>().is_none()
    );
    assert_eq!((window.tick(), window.tab(), window.get::<Settings>().clone()), (0, Tab::Closed, Settings::default()));
    window.0.key_press_modifiers(egui::Modifiers::CTRL | egui::Modifiers::SHIFT, Key::Q);
    assert!(window.settle().has_quit());
}
