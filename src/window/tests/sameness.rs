//! Whatever is done in the window, a link, a shot and a new start all give the same paper and the same picture.

use fastrand::Rng;

use super::links::DESK;
use super::*;
use crate::deck::CardId;
use crate::deck::holes::Hole;
use crate::film::output::frame_rate::FrameRate;
use crate::film::picture::instant::EngineInstant;
use crate::mechanism::event::GearAt;
use crate::plan::Sense;
use crate::view::Quality;
use crate::view::camera::{CameraPose, Lens};
use crate::view::filter::Rest;
use crate::view::stage::{DrawRequest, Instance};
use crate::window::engine::faults::{Mend, Repunch, ToggleFault, TurnByHand};
use crate::window::filming::scene_draft::{SceneDraft, ScenesStandAlone};
use crate::window::viewing::orbit_camera::CameraRequest;
use crate::window::viewing::paper_beside::{PaperBeside, PaperKind};

const SEEDS: u64 = 12;
const ACTS: usize = 9;

fn one_of<T: Copy>(chance: &mut Rng, all: &[T]) -> T {
    all[chance.usize(..all.len())]
}

impl Window {
    fn change_the_run(&mut self, chance: &mut Rng) -> &mut Self {
        match chance.u8(..6) {
            0 => {
                let fault = one_of(chance, &["wire:1", "warning:0", "stuck:V3"]);
                self.send(ToggleFault(fault.parse().unwrap()))
            }
            1 => {
                let deck = self.get::<CurrentRun>().timeline.engine().deck();
                let card: CardId = deck.punched.chain(crate::deck::Chain::Number)[1].id();
                let hole = Hole {
                    file: crate::deck::holes::code::files(crate::deck::Chain::Number, 12) - 1,
                    row: chance.u8(1..9),
                };
                self.send(Repunch(card, hole))
            }
            2 | 3 => {
                let axis = one_of(chance, &["V1", "V2", "V3"]);
                let stack = self.get::<CurrentRun>().stage.plan.floor.find(axis).unwrap();
                self.send(TurnByHand(GearAt { stack, cage: chance.usize(..4) }, Sense::On))
            }
            4 => {
                self.get::<NextState<Tab>>().set(Tab::Numbers);
                self.settle().type_into(Widget::TextInput, 0, &chance.u32(1..9999).to_string()).press(Key::Enter)
            }
            _ => self.send(Mend),
        }
    }

    fn change_the_view(&mut self, chance: &mut Rng) -> &mut Self {
        match chance.u8(..9) {
            0 => self.send(CameraRequest::At(one_of(chance, &["engine", "racks", "carriage", "V1"]).into())),
            1 | 2 => {
                let now = **self.get::<OrbitCamera>();
                let moved = CameraPose { bearing: now.bearing + 9.0, distance: 0.8 * now.distance, ..now };
                self.send(CameraRequest::Steered(moved.rounded()))
            }
            3 => {
                self.choose(one_of(chance, &["wheel of tail", "wheel of V9", "fixed wire of tail"]), chance.usize(..7))
            }
            4 if chance.bool() => {
                self.get::<PaperBeside>().0 = Some(one_of(chance, &PaperKind::ALL));
                self.settle()
            }
            4 => self.press(one_of(chance, &[Key::N, Key::T, Key::Escape, Key::Plus])),
            5 => {
                self.get::<Shown>().cut = chance.bool().then_some((0, chance.usize(2..8)));
                self.settle()
            }
            6 => {
                let shown = self.get::<Shown>();
                shown.isolate = if shown.isolate.is_empty() { vec!["mill".into()] } else { Vec::new() };
                shown.rest = Rest::Ghost;
                self.settle()
            }
            _ => self.press(one_of(chance, &[Key::Period, Key::Comma])),
        }
    }

    fn move_in_time(&mut self, chance: &mut Rng) -> &mut Self {
        let furthest = self.get::<CurrentRun>().timeline.furthest();
        self.send(Transport::Seek(chance.u64(..=furthest + furthest / 8)))
    }
}

fn assert_alike(ours: &(Lens, Vec<Instance>), theirs: &(Lens, Vec<Instance>), what: &str) {
    assert_eq!((ours.0.eye, ours.1.len()), (theirs.0.eye, theirs.1.len()), "{what}");
    let unmatched: Vec<_> = ours.1.iter().zip(&theirs.1).filter(|(one, other)| one != other).take(4).collect();
    assert!(unmatched.is_empty(), "{what}: {unmatched:?}");
}

#[test]
fn a_link_a_shot_and_a_new_start_give_the_same_paper_and_the_same_picture() {
    let mut papers = std::collections::BTreeSet::new();
    for seed in 0..SEEDS {
        let mut chance = Rng::with_seed(seed);
        let folder = tempfile::tempdir().unwrap();
        let mut window = Window::keeping_in(folder.path(), "small", "product");
        window.insert(ScenesStandAlone(seed % 2 == 0));
        for _ in 0..ACTS {
            match chance.u8(..6) {
                0 => window.move_in_time(&mut chance),
                1 | 2 => window.change_the_run(&mut chance).move_in_time(&mut chance),
                _ => window.change_the_view(&mut chance),
            };
        }
        window.get::<NextState<Tab>>().set(Tab::Film);
        let link = window.settle().click("Add this view as a shot").link();
        let picture = window.picture();
        let tick = window.tick();
        let mut script = Script::read(window.get::<SceneDraft>().source(), Ok).unwrap();
        let timeline = &mut window.get::<CurrentRun>().timeline;
        let paper = timeline.and_back(|timeline| {
            timeline.seek(u64::MAX);
            timeline.log().paper(usize::MAX)
        });
        drop(window);

        let EngineInstant { pair, lens, filter, pacing, .. } =
            script.instants(0.0, picture.0.subject.size, FrameRate::whole(30)).remove(0);
        let StagedRun { timeline, stage, .. } = &mut script.runs[0];
        let quality = Quality::Draft;
        // A film has its paper on the other side.
        let lens = Lens { viewport: picture.0.viewport, subject: picture.0.subject, ..lens };
        let drawing =
            stage.draw(&DrawRequest { timeline, pair: &pair, lens, filter: &filter, quality, pacing, smear: None });
        assert_alike(&picture, &(drawing.lens, drawing.instances), &format!("the shot of {link}"));
        timeline.seek(u64::MAX);
        assert_eq!(timeline.log().paper(usize::MAX), paper, "the shot of {link}");

        let mut linked = Window::on_link(&link, DESK);
        let mut started = Window::keeping_in(folder.path(), "small", "carry");
        started.click("Restore it");
        for (other, what) in [(&mut linked, "the link"), (&mut started, "a new start on")] {
            assert_alike(&picture, &other.picture(), &format!("{what} {link}"));
            assert_eq!((other.link(), other.tick()), (link.clone(), tick));
            assert_eq!(other.finish(), paper, "{what} {link}");
        }
        papers.insert(paper);
    }
    assert!(papers.len() as u64 > SEEDS / 2, "most of the runs were changed: {papers:?}");
}

#[test]
fn a_shot_of_the_work_has_the_window_s_camera_and_goes_on_following_the_number() {
    let mut window = Window::on("product");
    let middle = window.get::<CurrentRun>().timeline.furthest() / 2;
    window.send(Transport::Seek(middle)).workshop("Film").click("Add this view as a shot");
    let shot = window.get::<SceneDraft>().shots()[0].clone();
    assert_eq!((shot.view, shot.eye, shot.follow), (None, Some(window.get::<OrbitCamera>().rounded()), true));

    let scene =
        r#"(version: 2, engine: (machine: "small", deck: "product"), shots: [(seconds: 60, follow: true, to: [End])])"#;
    let mut script = Script::read(&Source::new("a scene", scene), Ok).unwrap();
    let solid = |script: &mut Script, seconds: f64| {
        let at_work = script.instants(seconds, [320.0, 180.0].into(), FrameRate::whole(30)).remove(0).filter.at_work;
        let floor = &script.runs[0].stage.plan.floor;
        at_work.map(|stacks| ["V1", "tail", "V3"].map(|name| stacks.contains(&floor.find(name).unwrap())))
    };
    let seen: Vec<_> = (0..120).map(|half| solid(&mut script, f64::from(half) / 2.0)).collect();
    let first_solid = |axis: usize| seen.iter().position(|solid| solid.is_some_and(|solid| solid[axis])).unwrap();
    assert!([0, 1, 2].map(first_solid).is_sorted_by(|one, other| one < other), "{seen:?}");
    assert_eq!([seen[0], seen[60]], [None, Some([false, true, false])]);
}

#[test]
fn a_link_keeps_solid_what_was_looked_at_before_the_camera_was_moved() {
    let mut window = Window::on("carry");
    window.send(Transport::Seek(100)).send(CameraRequest::At("racks".into()));
    let nearer = CameraPose { distance: 20.0, ..window.get::<OrbitCamera>().rounded() };
    let link = window.send(CameraRequest::Steered(nearer)).link();
    assert!(link.contains("solid=V3"), "{link}");
    assert_alike(&window.picture(), &Window::on_link(&link, DESK).picture(), &link);
}

#[test]
fn a_scene_that_is_to_stand_alone_holds_its_decks_and_its_plan() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("deck.ae"), "A include cards five\nL1\nP").unwrap();
    std::fs::write(path("five.ae"), "N1 5").unwrap();
    std::fs::copy("assets/plans/small.ron", path("plan.ron")).unwrap();
    let scene = r#"(version: 2, engine: (machine: "plan.ron", deck: "deck.ae"), shots: [(seconds: 1)]) // Mine"#;
    std::fs::write(path("mine.ron"), scene).unwrap();
    let mut window = Window::on("carry");
    window.insert(ScenesStandAlone(true));
    window.workshop("Film").send(Intent::Open(path("mine.ron")));
    std::fs::write(path("other.ae"), "N1 8\nL1\nP").unwrap();
    window.send(Intent::Open(path("other.ae"))).click("Add this view as a shot").command(Key::S);
    let saved = std::fs::read_to_string(path("mine.ron")).unwrap();
    drop(folder);
    let script = Script::read(&Source::linked("in a new tab", &saved), Ok).unwrap();
    let paper = |mut run: StagedRun| {
        run.timeline.seek(u64::MAX);
        run.timeline.log().paper(9)
    };
    assert_eq!(script.runs.into_iter().map(paper).collect::<Vec<_>>(), ["5\n", "8\n"]);
    assert!(saved.ends_with("// Mine"));
}
