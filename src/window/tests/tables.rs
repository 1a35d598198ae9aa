//! Writing programs as tables, and the lesson in which one is mended.

use super::links::DESK;
use super::*;
use crate::view::stage::Instance;
use crate::window::filming::scene_draft::SceneDraft;
use crate::window::modes::learning::lesson::Lesson;
use crate::window::viewing::pointed::PointedColumns;

const TABLE: &str = "a = 6\nb = a × (a + 1)\nprint b";

impl Window {
    fn with_a_table(&mut self) -> &mut Self {
        self.get::<PlaybackOptions>().speed = 11;
        self.workshop("Edit").click("New").click("Table of formulas").edit(|_| TABLE.into()).click("Mount")
    }

    fn lit_by(&mut self, label: &str) -> Vec<u16> {
        self.0.get_by_label_contains(label).hover();
        self.settle().get::<PointedColumns>().lit.clone()
    }

    /// The middles of the lines that have this wash, from left to right.
    fn washed(&self, wash: egui::Color32) -> Vec<egui::Pos2> {
        let corner = |own: &egui::epaint::ClippedShape| match &own.shape {
            egui::Shape::Rect(rect) if rect.fill == wash => Some(rect.rect.center()),
            _ => None,
        };
        let mut middles: Vec<egui::Pos2> = self.0.output().shapes.iter().filter_map(corner).collect();
        middles.sort_by(|one, other| one.x.total_cmp(&other.x));
        middles
    }
}

#[test]
fn new_offers_a_table_first_and_play_runs_it() {
    let mut window = Window::on("product");
    let [table, deck] = ["Table of formulas", "Deck of cards"];
    window.workshop("Edit").click("New");
    assert!(window.0.get_by_label(table).rect().top() < window.0.get_by_label(deck).rect().top());
    assert_eq!(window.click(table).finish(), "55\n");
    assert!(window.edit(|_| "x = (1".into()).says("Line 1: a `)` is missing; close each bracket"));
    window.edit(|_| "N1 5\nL1\nP".into()).click("Read it as cards");
    assert_eq!(window.click("Mount").finish(), "5\n");
    window.edit(|_| TABLE.into()).click("Read it as a table");
    assert_eq!(window.click("Mount").finish(), "42\n");
}

#[test]
fn the_running_line_row_and_card_are_marked_and_pointing_at_one_lights_the_others() {
    use crate::window::panels::editor::rows_and_cards::{LIT_WASH, RUNNING_WASH};
    let mut window = Window::on("product");
    window.with_a_table().go_to(&[Moment::Operation(2), Moment::Ticks(3)]);
    let running = window.washed(RUNNING_WASH);
    let is_at = |window: &Window, at: egui::Pos2, label: &str| {
        window.0.query_all_by_label_contains(label).any(|own| own.rect().contains(at))
    };
    assert!(running.len() == 3 && is_at(&window, running[1], "V1 × V3 → V2") && is_at(&window, running[2], ": L1"));

    let plain: Vec<Instance> = window.instances();
    assert_eq!(window.lit_by("V1 × V3 → V2"), [1, 2, 3]);
    let lit = window.washed(LIT_WASH);
    assert!(lit.len() == 1 + 1 + 4 && lit[0].y == running[0].y, "its line, itself, and its four cards: {lit:?}");
    assert!(window.instances() != plain && window.overlaid().contains(&"V2 b".into()));
    assert_eq!(window.lit_by(": N1 6"), [1]);
    window.0.hover_at(running[0]);
    assert_eq!(window.settle().get::<PointedColumns>().lit, [1, 2, 3, 4]);
    assert!(window.click("Paper").get::<PointedColumns>().lit.is_empty());
}

#[test]
fn names_stand_on_the_columns_and_beside_the_data() {
    let mut window = Window::on("product");
    assert_eq!(window.with_a_table().overlaid(), ["V1 a", "0", "V2 b", "0"]);
    let timeline = &window.get::<CurrentRun>().timeline;
    let plate = Role::NamePlate(timeline.plan().floor.find("V2").unwrap());
    assert_eq!(crate::view::paperwork::plate_with_name(plate, timeline).unwrap().text, "V2 b");
    assert!(window.click("Numbers").has("a"));
    assert_eq!(window.type_into(Widget::TextInput, 0, "9").click("Play").paper(), "90\n");
    assert!(window.has("V2 b"));
}

#[test]
fn a_link_a_shot_a_saved_file_and_recovery_each_hold_a_table() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::keeping_in(folder.path(), "small", "product");
    let link = window.with_a_table().link();
    window.workshop("Film").click("Add this view as a shot");
    let scene = window.get::<SceneDraft>().source().clone();
    drop(window);
    assert!(link.contains("&table=") && scene.text.contains("table:"), "{link}\n{}", scene.text);
    assert!(Script::read(&scene, Ok).unwrap().runs[0].timeline.mounted.deck.program.is_some());
    let mut started = Window::keeping_in(folder.path(), "small", "carry");
    for window in [started.click("Restore it"), &mut Window::on_link(&link, DESK)] {
        assert_eq!((window.finish(), window.text()), ("42\n".into(), TABLE.into()));
    }
    let path = folder.path().join("named wrongly");
    started.send(FileChosen(DialogPurpose::SaveDeck, path.clone()));
    assert_eq!(Window::on("carry").send(Intent::Open(path)).finish(), "42\n");
}

#[test]
fn every_example_of_the_reference_is_a_sound_table() {
    for (example, _) in crate::window::panels::editor::reference::TABLES.iter().flat_map(|(_, all)| all.iter()) {
        let places = if example.contains('/') { "places 5" } else { "" };
        let text = format!("{places}\n1. x = n = V1 = V2 = V3 = V4 = V5 = 1\n{example}");
        let deck = crate::Deck::parse("reference.table", &text, crate::Size { figures: 50, columns: 99 }, &default());
        assert_eq!(deck.unwrap().warnings(), [], "{example}");
    }
}

#[test]
fn the_learner_s_own_row_is_what_the_engine_runs() {
    let mut window = Window::on_link("#lesson=rows&step=7", DESK);
    let try_row = |window: &mut Window, row: &str| {
        window.type_into(Widget::TextInput, 0, row).press(Key::Enter).click("Turn the crank");
        window.get::<Lesson>().verdict().unwrap()
    };
    assert!(window.type_into(Widget::TextInput, 0, "V4 /").click("Run my row").says("is missing"));
    assert!(
        try_row(&mut window, "V4 * V5 -> V11").contains("gives −31.077777777777…, and should give 0.033333333333…")
    );
    assert!(!window.has("Next"));
    assert!(try_row(window.click("Try again"), "V11 = V4 / 0").contains("gives 0, and should"));
    assert!(try_row(window.click("Try again"), "v11 = (2n-1)/(2n+1)").ends_with("as it should."));
    window.click("Next").click("−0.033333333333…");
    let Work::Deck(table, _) = &window.get::<Lesson>().script.runs.last().unwrap().job.work else { panic!() };
    assert!(table.text.contains("4: v11 = (2n-1)/(2n+1)\n"));
    assert!(window.says("and the engine agrees"));
}

#[test]
fn a_table_of_sines_in_the_window_is_set_afresh_and_is_the_same_after_seeking_back() {
    let mut window = Window::on_link("#tabulate=sin(x)&degrees&by=3&count=61&places=9&panel=paper", DESK);
    let paper = window.finish();
    assert!(paper.contains("\n30  0.500000000") && paper.contains("set afresh") && !paper.contains("wrong"), "{paper}");
    assert!(paper.lines().last().unwrap().starts_with("180  0.000000000") && window.link().contains("&degrees"));
    let timeline = &mut window.get::<CurrentRun>().timeline;
    let table = timeline.plan().differences[0];
    let last = timeline.value(table);
    timeline.seek(100);
    timeline.seek(u64::MAX);
    assert_eq!(timeline.value(table), last);
}
