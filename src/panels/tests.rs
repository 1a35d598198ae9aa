//! The panels, driven by their labels with no display.

use egui::Key;
use egui::accesskit::Role as Widget;
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::explorer::{Explorer, Mode, Tab};
use super::files::{Errand, Intent};
use crate::film::moments::{Moment, Phase};
use crate::film::script::{Player, Script};
use crate::input::{Shelf, Source};
use crate::journal::job::{Job, Work};
use crate::plan::bodies::Role;
use crate::view::stage::Hit;
use crate::{DeckOptions, MachineOptions};

struct Window(Harness<'static, Explorer>);

impl Window {
    fn on(deck: &str) -> Self {
        let machine = MachineOptions { plan: "small".into(), ..Default::default() };
        let player =
            Player::new(Job { machine, work: Work::Deck(Shelf::Decks.get(deck).unwrap(), DeckOptions::default()) })
                .unwrap();
        let show = |ui: &mut egui::Ui, explorer: &mut Explorer| explorer.show(ui, egui::TextureId::default());
        let mut window =
            Self(Harness::builder().with_size([1280.0, 900.0]).build_ui_state(show, Explorer::new(player).welcoming()));
        window.settle();
        window
    }

    fn it(&mut self) -> &mut Explorer {
        self.0.state_mut()
    }

    /// Lets time pass until nothing moves.
    fn settle(&mut self) -> &mut Self {
        self.0.run_steps(2);
        assert!((0..20_000).any(|_| !self.it().advance(0.25)));
        self.it().redraw();
        self.0.run_steps(2);
        self
    }

    fn click(&mut self, label: &str) -> &mut Self {
        self.0.get_by_label(label).click();
        self.settle()
    }

    fn press(&mut self, key: Key) -> &mut Self {
        self.0.key_press(key);
        self.settle()
    }

    fn type_into(&mut self, widget: Widget, index: usize, text: &str) -> &mut Self {
        self.0.query_all_by_role(widget).nth(index).unwrap().focus();
        self.0.run_steps(2);
        self.0.key_press_modifiers(egui::Modifiers::COMMAND, Key::A);
        self.0.event(egui::Event::Text(text.into()));
        self.settle()
    }

    fn says(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    fn tick(&mut self) -> u64 {
        self.it().glimpse.after.shaft.tick
    }

    fn go_to(&mut self, moments: &[Moment]) -> &mut Self {
        let Explorer { player, clock, .. } = self.it();
        moments.iter().for_each(|moment| moment.reach(&mut player.timeline).unwrap());
        clock.seek(player.timeline.tick());
        self.settle()
    }

    fn choose(&mut self, name: &str, cage: usize) -> &mut Self {
        let stage = &self.it().player.stage;
        let body = stage
            .bodies
            .bodies
            .iter()
            .position(|body| body.role.describe(&stage.plan).0 == name && body.copies().contains(&cage))
            .unwrap();
        (self.it().selection, self.it().tab) = (Some(Hit { body, cage, point: Default::default() }), Some(Tab::Part));
        self.settle()
    }

    fn finish(&mut self) -> String {
        self.go_to(&[Moment::End]).it().player.timeline.paper(usize::MAX)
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
    type Setting = fn(&mut super::breakpoints::Breakpoints);
    let settings: [(Setting, &str); 4] = [
        (|stop| stop.run_up = true, "the run-up lever was thrown"),
        (|stop| stop.column = Some(5), "V5 has changed"),
        (|stop| stop.carry = Some(1), "a carry has run through"),
        (|stop| stop.cards.extend([10]), "Paused before primes:11"),
    ];
    for (speed, (set, news)) in [5, 8, 11, 7].into_iter().zip(settings) {
        let mut window = Window::on("primes");
        set(&mut window.it().clock.breakpoints);
        window.it().clock.speed = speed;
        assert!(window.press(Key::Space).says(news), "{news}");
        assert!(window.it().glimpse.after.shaft.outcome.is_none());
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
    assert!(window.it().sight.lit.len() > 10);
}

#[test]
fn a_wire_can_be_taken_out_and_put_back() {
    let mut window = Window::on("carry");
    assert!(
        window
            .choose("movable wire of tail", 2)
            .click("Take it out")
            .says("first departs from a sound engine at tick 165")
    );
    assert_eq!(window.finish(), "99999999000\n");
    assert_eq!(window.click("Put it back").finish(), "100000000000\n");
}

#[test]
fn a_click_on_a_stud_names_that_stud() {
    let mut window = Window::on("product");
    let explorer = window.go_to(&[Moment::Vertical("to twin".into()), Moment::Ticks(3)]).it();
    let plan = explorer.player.stage.plan.clone();
    let (body, barrel) = (explorer.player.stage.find(Role::Barrel(2), 0).unwrap(), &plan.barrels[2]);
    let row = barrel.rows.iter().position(|row| row.name == "gear tail level").unwrap();
    let point = glam::DVec3::new(barrel.at.x + 2.0, -0.3 + 0.5 * row as f64, barrel.at.y);
    assert_eq!(explorer.fault_at(Hit { body, cage: 0, point }).unwrap().to_string(), "stud:to twin:gear tail level");
}

#[test]
fn a_wheel_turned_by_hand_and_new_data_both_change_the_result() {
    let mut window = Window::on("product");
    assert_eq!(window.go_to(&[Moment::Cards(2)]).choose("wheel of V2", 1).click("Turn on").finish(), "872448\n");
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
    assert!(window.go_to(&[Moment::Vertical("step".into()), Moment::Ticks(1)]).click("Barrel").says("gear crossing"));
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
    (0..15).for_each(|_| window.0.key_press(Key::ArrowRight));
    assert!(
        window.settle().says("All 4 sectors move their wheels") && window.says("The arm moves the wheel of cage 1")
    );
    assert!(matches!(window.press(Key::Escape).it().mode, Mode::Engine));
}

#[test]
fn a_faulty_deck_shows_its_error_and_leaves_the_engine_as_it_was() {
    let mut window = Window::on("carry");
    window.press(Key::End).click("Edit").type_into(Widget::MultilineTextInput, 0, "N1 5\n%");
    assert!(window.says("Line 2: the mill has no operation"));
    assert!(window.click("Mount").says("The engine is as it was") && window.tick() == 245);
    assert!(window.type_into(Widget::MultilineTextInput, 0, "N1 5\n L1").says("Line 2: this card is indented"));
    assert_eq!(window.type_into(Widget::MultilineTextInput, 0, "N1 5\nL1\nP").click("Mount").finish(), "5\n");
}

#[test]
fn unsaved_text_is_never_lost_without_asking() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut window) = (folder.path().join("mine.ae"), Window::on("carry"));
    std::fs::write(&path, "N1 1\nL1\nP").unwrap();
    window.click("Edit").type_into(Widget::MultilineTextInput, 0, "B").it().intend(Intent::Quit);
    assert!(!window.settle().click("Cancel").it().files.quitting);
    window.it().intend(Intent::Open(path.clone()));
    assert_eq!(window.settle().it().editor.source.text, "B");
    assert_eq!(window.click("Discard mine").finish(), "1\n");

    let rewrite = |window: &mut Window, text: &str, later: u64| {
        std::fs::write(&path, text).unwrap();
        std::fs::File::options()
            .write(true)
            .open(&path)
            .unwrap()
            .set_modified(std::time::UNIX_EPOCH + std::time::Duration::from_secs(later))
            .unwrap();
        std::thread::sleep(std::time::Duration::from_millis(450));
        window.settle();
    };
    rewrite(&mut window, "N1 2\nL1\nP", 1000);
    assert_eq!(window.finish(), "2\n");
    rewrite(window.type_into(Widget::MultilineTextInput, 0, "N1 3"), "N1 4", 2000);
    assert!(window.says("changed by another program"));
    window.click("Save mine");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "N1 3");
}

#[test]
fn a_jam_flies_to_the_parts_that_bind() {
    let mut window = Window::on("product");
    let mut job = window.it().player.job.clone();
    job.machine.play = 0.45;
    window.it().mount(job);
    assert!(window.press(Key::Space).says("so the lock cannot enter") && window.says("of a tooth out of true"));
    assert!(window.it().rig.eye.distance < 30.0);
}

#[test]
fn a_difference_engine_shows_its_starting_values() {
    let mut window = Window::on("carry");
    window.click("Machine").click("difference-1").type_into(Widget::TextInput, 0, "x^3").click("Build and start again");
    assert!(window.says("degree is 3"));
    assert!(window.type_into(Widget::TextInput, 0, "2x² − 7").click("Build and start again").says("difference 2  4"));
    assert!(window.finish().ends_with("38  2881\n39  3035\n"));
}

#[test]
fn views_become_a_scene_that_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut window) = (folder.path().join("mine.ron"), Window::on("carry"));
    window
        .click("Film")
        .click("Add this view as a shot")
        .press(Key::Num6)
        .press(Key::End)
        .click("Add this view as a shot");
    window.it().use_file(Errand::SaveScene, path.clone());
    let script = Script::read(&Source::read(&path).unwrap(), Ok).unwrap();
    assert_eq!((script.shots[1].shot.view.as_deref(), script.shots[1].turns[0].outset.tick), (Some("carriage"), 245));
    assert!(matches!(window.click("Preview").it().mode, Mode::Screening(_)));
}

#[test]
fn a_faulty_caption_is_named_by_its_shot_before_anything_is_recorded() {
    let mut window = Window::on("carry");
    window.click("Film").click("Add this view as a shot").click("Add this view as a shot");
    window.type_into(Widget::TextInput, 1, "{V1").click("Record…");
    assert!(window.says("shot 2: a `{` is never closed") && !window.it().files.is_asking());
    window.click("Dismiss").type_into(Widget::TextInput, 1, "{V1}").click("Record…");
    assert!(window.it().files.is_asking());
}
