use glam::DVec3;

use super::frames::FrameFormat;
use super::scene::{EngineSpec, Scene, Shot};
use super::script::Script;
use super::web_vtt::web_vtt;
use crate::geometry::Pose;
use crate::geometry::footprint::Footprint;
use crate::input::{AssetKind, Source};
use crate::journal::job::{Job, Work};
use crate::view::Quality;
use crate::view::overlay::OverlayShape;

fn read(text: &str) -> Result<Script, crate::Problems> {
    Script::read(&Source::new("scene.ron", text), Ok)
}

fn built_in() -> impl Iterator<Item = (&'static str, Script)> {
    AssetKind::Scenes
        .names()
        .into_iter()
        .map(|name| (name, Script::read(&AssetKind::Scenes.get(name).unwrap(), Ok).unwrap()))
}

#[test]
fn every_built_in_film_is_of_a_good_length_and_can_be_read_in_time() {
    for (name, script) in built_in() {
        assert!((20.0..=90.0).contains(&script.seconds()), "{name}");
        for take in &script.shots {
            let pace = (take.title.chars().count() + take.caption.chars().count()) as f64 / take.seconds;
            assert!(
                !take.caption.is_empty() && pace <= 16.0,
                "{name}: {pace:.1} letters a second for “{}”",
                take.caption
            );
        }
    }
}

#[test]
fn the_camera_stays_out_of_the_metal_and_the_words_stay_in_the_frame() {
    for (name, mut script) in built_in() {
        for size in [[320, 180], [180, 320], [200, 200]] {
            for seconds in (0..).map(|step| f64::from(step) * 0.3).take((script.seconds() / 0.3) as usize) {
                let frame = script.frame(seconds, FrameFormat { size, fps: 30, quality: Quality::Draft }, None);
                for shape in &frame.overlay.0 {
                    let OverlayShape::Text { at, text, style } = shape else { continue };
                    let inside = at.x >= 0.0
                        && at.x + style.width(text) <= size[0].into()
                        && (0.0..size[1].into()).contains(&at.y);
                    assert!(inside, "{name} at {seconds}, {size:?}: {text}");
                }
                let (all, eye) = (&script.runs[0].stage.bodies, frame.drawings[0].lens.eye.position());
                // A shot that follows the linkage flies through where the hidden metal would be.
                let follows = script.shots[script.take_at(seconds)].shot.linkage;
                for body in all.bodies.iter().filter(|body| !follows || script.runs[0].stage.is_solid(body.index)) {
                    let (low, high) = all.bounds_of(body, body.copies());
                    let near = |piece: &crate::geometry::form::Piece| {
                        let solid = Footprint::of(&piece.form).placed(&body.place(0, Pose::REST));
                        let point = Footprint { core: vec![glam::DVec2::new(eye.x, eye.z)], radius: 1.0, y: solid.y };
                        solid.gap(&point) < 0.0
                            && (body.cages.is_some() || (solid.y[0] - 1.0..solid.y[1] + 1.0).contains(&eye.y))
                    };
                    let within = eye.clamp(low - DVec3::ONE, high + DVec3::ONE) == eye
                        && all.shapes[body.shape].pieces.iter().any(near);
                    assert!(!within, "{name} at {seconds}, {size:?}: {:?}", body.role);
                }
            }
        }
    }
}

#[test]
fn captions_take_their_numbers_from_the_run_and_stay_text() {
    let script = read(
        r#"(version: 1, engine: (machine: "small", deck: "product", set: ["V2=2"]), shots: [
            (seconds: 1.5, to: [End], caption: "{V3 before} --> <b>{V3}</b> {{x}}"),
            (seconds: 61, title: "{printed}"),
        ])"#,
    );
    let vtt = "WEBVTT\n\n00:00:00.000 --> 00:00:01.500\n0 --&gt; &lt;b&gt;8192&lt;/b&gt; {x}\n\n00:00:01.500 --> 00:01:02.500\n8192\n";
    assert_eq!(web_vtt(&script.unwrap().shots, [0.0, 100.0]), vtt);
}

#[test]
fn a_shot_finds_its_event_wherever_the_deck_has_moved_it() {
    let span = |data: &str| {
        let script = read(&format!(
            r#"(version: 1, engine: (machine: "small", cards: "{data}N1 999\nN2 1\n+\nL1\nL2\nS3"), shots: [(seconds: 1, from: [Carry(3)], to: [Cycles(1)])])"#
        ));
        script.map(|script| (script.shots[0].engines[0].start.tick, script.shots[0].engines[0].end)).unwrap()
    };
    assert_eq!([span(""), span("N5 5\\n")], [(150, 170), (180, 200)]);
}

#[test]
fn a_faulty_scene_is_reported_at_its_line_with_the_nearest_name() {
    let slips = [
        (r#"view: "carrige""#, "`carriage`"),
        (r#"isolate: ["stor"]"#, "`store`"),
        ("camera: Orbt(5)", "`Orbit`"),
        ("captoin: \"\"", "`caption`"),
        (r#"caption: "{tails}""#, "`tail`"),
        (r#"readouts: ["tiks"]"#, "`ticks`"),
        (r#"labels: [(part: "warning lever of tale", text: "")]"#, "`warning lever of tail`"),
        (r#"to: [Vertical("summ")]"#, "`sum`"),
        ("to: [Bell]", "Bell never happens"),
        ("from: [Carry(12)]", "Carry(12) never happens"),
        ("cut: (5, 2)", "`cut` must be"),
        ("cages: (40, 41), view: \"V1\"", "nothing in those cages"),
        ("zoom: NaN", "`zoom` must be"),
        ("show: Second", "no second engine"),
    ];
    for (slip, expected) in slips {
        let text = format!(
            "(version: 1, engine: (machine: \"small\", deck: \"carry\"), shots: [\n(seconds: 1, caption: \"(\"),\n(\nseconds: 1,\n{slip},\n)])"
        );
        let problem = read(&text).err().unwrap().0.remove(0);
        assert!(problem.place() == Some(("scene.ron", 5)) && problem.brief().contains(expected), "{}", problem.brief());
    }
}

#[test]
fn a_scene_that_is_saved_reads_back_whole() {
    for name in AssetKind::Scenes.names() {
        let mut scene = Scene::read(&AssetKind::Scenes.get(name).unwrap()).unwrap();
        scene.shots[0].caption = "a \"quoted\" \\ caption\non two lines \"#".into();
        let saved = scene.write().unwrap();
        for text in [saved.replace("    ", "\u{a0}"), saved] {
            assert_eq!(Scene::read(&Source::new("saved", &text)).as_ref(), Ok(&scene));
        }
    }
}

#[test]
fn teeth_that_would_strobe_are_blurred_and_resting_teeth_are_not() {
    let mut script = read(
        r#"(version: 1, engine: (machine: "small", cards: "N1 9"), shots: [(seconds: 1, view: "V1", cages: (0, 1),
            isolate: ["V1"], from: [Vertical("number in"), Before(Turn)], to: [Ticks(8)])])"#,
    )
    .unwrap();
    let mut toothed = |fps: u32, cage: f32| {
        let frame = script.frame(0.55, FrameFormat { size: [1280, 720], fps, quality: Quality::Draft }, None);
        let drawing = &frame.drawings[0];
        let in_cage = |batch: &&crate::view::stage::Batch| {
            let mut heights = batch.instances.clone().map(|index| drawing.instances[index as usize].rows[1][3]);
            heights.any(|y| (y - 0.9 - 2.3 * cage).abs() < 0.01)
        };
        // A wheel's teeth reach 1.6 inches from its axis. Its lock and index lie to one side only.
        let tip = |side: f32| {
            move |at: &[f32; 3]| at[0] * side > 1.0 && at[1] < 0.35 && (at[0].hypot(at[2]) - 1.6).abs() < 0.01
        };
        drawing.solid.iter().filter(in_cage).any(|batch| {
            [1.0, -1.0].into_iter().all(|side| batch.mesh.vertices.iter().map(|vertex| &vertex.at).any(tip(side)))
        })
    };
    assert_eq!([toothed(30, 0.0), toothed(8, 0.0), toothed(8, 1.0)], [true, false, true]);
}

#[test]
fn a_films_fingerprint_is_fixed_and_changes_with_whatever_is_seen() {
    let fingerprint = |engine: &str, shot: &str| {
        let plan = r#"machine: "tests/formats/plan-1.ron""#;
        let script =
            read(&format!(r#"(version: 1, engine: ({plan}, cards: "N1 5", {engine}), shots: [(seconds: 1, {shot})])"#));
        script.unwrap().fingerprint(FrameFormat { size: [64, 64], fps: 8, quality: Quality::Draft }, "1.0.0")
    };
    assert_eq!(fingerprint("", ""), "d603585f2a8df9f51d1e2756fa5cfb2d");
    let engines = ["", r#"set: ["V1=6"]"#, "columns: 40", "carriage: Sequential", r#"faults: ["locks"]"#, "play: 0.1"];
    let mut all: Vec<String> = engines.map(|engine| fingerprint(engine, "")).into();
    all.push(fingerprint("", "tint: true"));
    assert_eq!(all.iter().collect::<std::collections::HashSet<_>>().len(), all.len());
}

#[test]
fn a_saved_scene_can_be_moved_together_with_its_files() {
    let folder = tempfile::tempdir().unwrap();
    let (before, after) = (folder.path().join("before"), folder.path().join("after"));
    std::fs::create_dir_all(before.join("scenes")).unwrap();
    std::fs::write(before.join("mine.ae"), "N1 5").unwrap();
    std::fs::copy("tests/formats/plan-1.ron", before.join("scenes/plan.ron")).unwrap();
    let work = Work::Deck(Source::read(&before.join("mine.ae")).unwrap(), Default::default());
    let job =
        Job { machine: crate::MachineOptions { plan: before.join("scenes/plan.ron"), ..Default::default() }, work };
    let shots = vec![Shot { seconds: 1.0, ..Shot::default() }];
    let text =
        Scene { engine: EngineSpec::of(&job, Some(&before.join("scenes"))), ..Scene::of(shots) }.write().unwrap();
    assert!(text.contains(r#""../mine.ae""#) && text.contains(r#""plan.ron""#), "{text}");
    std::fs::write(before.join("scenes/s.ron"), text).unwrap();
    std::fs::rename(before, &after).unwrap();
    assert!(Script::read(&Source::read(&after.join("scenes/s.ron")).unwrap(), Ok).is_ok());
}
