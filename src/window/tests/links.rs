//! Copying links and following them.

use bevy::ecs::system::RunSystemOnce;

use super::*;
use crate::film::rehearsing::script::Script;
use crate::film::written::engine_spec::EngineSpec;
use crate::input::Source;
use crate::window::documents::opening::main_file;
use crate::window::link::place::Place;
use crate::window::link::sharing::PresentPlace;
use crate::window::modes::learning::lesson::Lesson;

pub const DESK: [f32; 2] = [1280.0, 900.0];

fn packed(text: &str) -> String {
    use base64::Engine;
    base64::prelude::BASE64_URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), 9))
}

impl Window {
    pub(super) fn link(&mut self) -> String {
        self.0.state_mut().world_mut().run_system_once(|place: PresentPlace| place.fragment()).unwrap().unwrap()
    }

    pub(super) fn follow(&mut self, link: &str) -> &mut Self {
        self.send(Intent::GoTo(link.parse::<Link>().unwrap().place))
    }

    /// The camera, and where every part is drawn and in what colour.
    pub(super) fn picture(&mut self) -> (crate::view::camera::Lens, Vec<crate::view::stage::Instance>) {
        let drawing = &self.get::<CurrentFrame>().drawings[0];
        (drawing.lens, drawing.instances.clone())
    }
}

#[test]
fn a_copied_link_opens_on_the_same_picture_of_the_same_broken_engine() {
    let mut window = Window::on("product");
    window.click("Numbers").type_into(Widget::TextInput, 1, "17").press(Key::Enter);
    window.click("Cards").click("Take up the operation card").click("file 1, row 2").click("file 1, row 1");
    window.choose("movable wire of tail", 5).click("Take it out");
    window.go_to(&[Moment::Cards(2)]).choose("wheel of V2", 1).click("One tooth forward").go_to(&[Moment::Ticks(57)]);
    let eye = crate::view::camera::CameraPose { target: [1.0, 8.5, -2.0], bearing: 70.0, tilt: 20.0, distance: 60.0 };
    window.get::<Shown>().cut = Some((0, 6));
    window
        .send(crate::window::viewing::orbit_camera::CameraRequest::Steered(eye))
        .choose("wheel of tail", 2)
        .press(Key::Plus);
    let link = window.link();
    window.0.get_by_label("Copy a link to this").click();
    let has_copied = |window: &mut Window| {
        window.0.step();
        window.0.output().platform_output.commands.contains(&egui::OutputCommand::CopyText(link.clone()))
    };
    assert!((0..3).any(|_| has_copied(&mut window)));

    let mut other = Window::on_link(&format!("https://example.org/engine/{link}"), DESK);
    let [(lens, parts), (own_lens, own_parts)] = [other.picture(), window.settle().picture()];
    let unmatched: Vec<_> = own_parts.iter().filter(|part| !parts.contains(part)).collect();
    assert_eq!((lens, parts.len(), unmatched), (own_lens, own_parts.len(), vec![]), "{link}");
    assert!(other.says("Wheel of tail, cage 2"));
    assert_eq!(other.link(), link);
    assert_eq!(Window::on("carry").follow(&link).link(), link);
    // 4096 − 27, less the million that the missing wire would have carried.
    assert_eq!([other.finish(), window.finish()], ["-995931\n"; 2]);
}

#[test]
fn a_link_holds_a_deck_with_the_files_that_it_includes_and_a_plan_of_ones_own() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("a main.ae"), "N1 6 . “<b>&#%\nCF+3\nA include cards skipped\nA include cards part\nP")
        .unwrap();
    std::fs::write(path("skipped.ae"), "B").unwrap();
    std::fs::write(path("part.ae"), "N2 7\n*\nL1\nL2\nS3").unwrap();
    std::fs::copy("tests/formats/plan-1.ron", path("plan.ron")).unwrap();
    let main = main_file(&["part.ae", "plan.ron", "a main.ae", "skipped.ae"].map(path)).unwrap();
    let mut window = Window::on("carry");
    assert_eq!(window.send(Intent::Open(main)).send(Intent::Open(path("plan.ron"))).finish(), "42\n");
    let link = window.link();
    let ticks = window.tick();
    drop(folder);
    let mut other = Window::on_link(&link, DESK);
    assert_eq!((other.tick(), other.finish(), other.link()), (ticks, "42\n".into(), link));
}

#[test]
fn the_links_of_version_1_go_on_opening() {
    let released =
        [include_str!("../../../tests/formats/links-1.txt"), include_str!("../../../tests/formats/0.2/links.txt")];
    for line in released.into_iter().flat_map(str::lines) {
        let (link, expected) = line.split_once(' ').unwrap();
        let mut window = Window::on_link(link, DESK);
        assert!(window.says(expected) && !window.has("Dismiss"), "{line}");
        assert!(!window.link().is_empty() && Window::on_link(&window.link(), DESK).says(expected), "{line}");
    }
}

#[test]
fn nothing_in_a_link_can_name_a_file() {
    let open = |link: String| InitialView::of(link.parse::<Link>().unwrap().place, Ok).map(drop);
    let deck = std::path::absolute("assets/decks/product.ae").unwrap();
    for card in ["@assets/decks/product.ae", "A include cards assets/decks/product", &format!("@{}", deck.display())] {
        let problems = open(format!("#machine=small&cards={}", packed(card))).unwrap_err();
        assert!(problems.0[0].cause().contains("a link cannot name a file"), "{card}");
    }
    let scenes = [
        r#"engine: (deck: "assets/decks/product.ae"), shots: [()]"#,
        r#"engine: (machine: "assets/plans/small.ron", deck: "product"), shots: [()]"#,
        r#"engine: (cards: "@assets/decks/product.ae"), shots: [()]"#,
        r#"engine: (cards: "A include from library cards for product", library: ["assets/decks"]), shots: [()]"#,
        r#"engine: (machine: "difference-1", tabulate: ()), shots: [(voice: "tests/field/voice-trimmed.mp4")]"#,
        r#"engine: (machine: "difference-1", tabulate: ()), music: "tests/field/voice-trimmed.mp4", shots: [()]"#,
        r#"engine: (machine: "difference-1", tabulate: ()), shots: [(beside: (machine: "assets/plans/difference-1.ron"))]"#,
    ];
    for fields in scenes {
        let scene = format!("(version: 2, {fields})");
        assert!(Script::read(&Source::new("ours", &scene), Ok).is_ok(), "{fields}");
        let problems = open(format!("#scene={}", packed(&scene))).unwrap_err();
        assert!(problems.0[0].cause().contains("a link cannot name a file"), "{fields}");
    }
}

#[test]
fn a_linked_plan_stays_in_memory_and_goes_into_a_scene_as_text() {
    let plan = std::fs::read_to_string("tests/formats/0.1/plans/adder.ron").unwrap();
    let mut window = Window::on_link(&format!("#tabulate=7x&plan={}", packed(&plan)), DESK);
    let job = window.get::<CurrentRun>().job.clone();
    assert_eq!(job.machine.plan_file(), None);
    let described = EngineSpec::of(&job, None);
    assert_eq!(described.plan.as_ref(), Some(&plan));
    let again = described.job(None, &Source::new("a scene", "")).unwrap();
    assert_eq!(again.mount().unwrap().machine.plan.name, "adder");
}

#[test]
fn a_damaged_or_oversized_link_says_what_is_wrong() {
    let whole = packed("N1 6\nN2 7\n*\nL1\nL2\nS3\nP");
    let slips = [
        ("#v=2&new=1".into(), "links of version 2"),
        ("#dek=product".into(), "`deck`"),
        ("#deck=/etc/passwd".into(), "there is none"),
        ("#machine=tests/formats/plan-1.ron".into(), "there is none"),
        ("#lesson=weel".into(), "`wheel`"),
        ("#tick=-1".into(), "`tick` cannot be `-1`"),
        ("#eye=1,2,3,4,5,NaN".into(), "`eye` cannot be"),
        ("#fault=%1B[2J".into(), "`fault` cannot be `\u{fffd}[2J`"),
        ("#set=V1%3D1/0".into(), "divides by 0"),
        (format!("#cards={}", &whole[..whole.len() - 4]), "cannot be unpacked"),
        (format!("#cards={}", packed(&"B\n".repeat(600_000))), "too large"),
        (format!("#name={}", "a".repeat(70_000)), "too large"),
        (format!("#{}", "fault=locks&".repeat(201)), "limit of 200"),
    ];
    for (link, expected) in slips {
        let problem = link.parse::<Link>().unwrap_err().brief();
        assert!(problem.contains(expected), "{problem}");
    }
    let mut window = Window::on("carry");
    let before = window.press(Key::Period).link();
    for (field, expected) in [
        ("isolate=boiler", "an assembly `boiler`"),
        ("solid=V99", "an axis `V99`"),
        ("part=nothing", "a part `nothing`"),
        ("view=x", "a viewpoint"),
        ("hole=1,200,0", "a hole"),
        ("turn=0,99,on,V1", "a wheel"),
    ] {
        assert!(window.follow(&format!("#machine=small&deck=product&speed=5&{field}")).says(expected), "{field}");
        assert_eq!(window.link(), before, "{field}");
        assert_eq!(window.get::<DeckText>().source.name, "carry");
    }
    assert!(
        window.follow("#machine=small&deck=note-g").says("The engine is as it was")
            && window.finish() == "100000000000\n"
    );
}

#[test]
fn a_window_that_opens_on_a_link_with_one_bad_field_takes_none_of_it() {
    let mut window = Window::on_link("#machine=small&deck=carry&tick=30&view=x", DESK);
    assert!(window.says("a viewpoint `x`"));
    assert_eq!(window.link(), "#v=1&deck=note-g&machine=plan-25");
}

#[test]
fn no_mangling_of_a_link_is_a_panic() {
    let mut chance = fastrand::Rng::with_seed(1843);
    let links: Vec<&str> = include_str!("../../../tests/formats/links-1.txt")
        .lines()
        .map(|line| line.split(' ').next().unwrap())
        .collect();
    let mut read = 0;
    for _ in 0..3000 {
        let mut letters: Vec<char> = links[chance.usize(..links.len())].chars().collect();
        let at = chance.usize(1..letters.len());
        letters
            .splice(at..(at + chance.usize(..3)).min(letters.len()), chance.choice(Vec::from_iter("09&=%,-é".chars())));
        let Ok(link) = String::from_iter(letters).parse::<Link>() else { continue };
        read +=
            usize::from(link.write().is_ok_and(|text| matches!(text.parse::<Link>().unwrap().place, Place::Engine(_))));
    }
    assert!(read > 50);
}

#[test]
fn a_link_asks_before_it_replaces_unsaved_text_and_an_embedded_view_has_no_way_out() {
    let mut window = Window::on("carry");
    window.workshop("Edit").type_into(Widget::MultilineTextInput, 0, "B");
    assert_eq!(window.follow("#lesson=wheel&step=3").get::<Lesson>().view.step, 2);
    assert!(window.follow("#deck=product&machine=small").has("Discard mine"));
    assert_eq!(window.click("Cancel").get::<DeckText>().source.text, "B");

    let mut embedded = Window::on_link("#embed&lesson=wheel&step=99", [640.0, 480.0]);
    assert!(
        !embedded.has("Home") && embedded.press(Key::Escape).press(Key::L).command(Key::F).mode() == Mode::Learning
    );
    assert!(embedded.press(Key::Space).click("Start again").says("Step 1 of"));
}

#[test]
fn on_a_phone_every_panel_is_a_sheet_below_the_picture_and_nothing_runs_off_the_edge() {
    let mut window = Window::on_link("#machine=small&deck=product&tick=200", [390.0, 844.0]);
    for tab in ["Part", "Cards", "Numbers", "Barrel", "Timing", "Table", "Paper", "Edit", "Machine", "Film"] {
        window.click("Panels").click(tab);
        let picture = window.get::<PictureResponse>().rect;
        let close = window.0.get_by_label("Close").rect();
        assert!(
            picture.width() > 370.0 && picture.height() > 120.0 && picture.bottom() <= close.top(),
            "{tab}: {picture:?}"
        );
        let furthest = window.0.get_all_by_role(Widget::Button).map(|button| button.rect().right()).fold(0.0, f32::max);
        assert!(furthest <= 390.0, "{tab}: {furthest}");
        assert_eq!(window.click("Close").tab(), Tab::Closed);
    }
}
