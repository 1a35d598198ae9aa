use glam::DVec3;

use super::output::subtitles::CaptionFormat;
use super::picture::frames::{FrameFormat, StepView};
use super::rehearsing::review::{review, review_upright};
use super::rehearsing::script::Script;
use super::written::engine_spec::EngineSpec;
use super::written::scene::{Scene, Shot};
use crate::geometry::Pose;
use crate::geometry::devices::axes::DRUM;
use crate::geometry::solids::footprint::{Footprint, box_corners};
use crate::input::{AssetKind, Source};
use crate::journal::job::{Job, Work};
use crate::plan::Role;
use crate::view::overlay::OverlayShape;
use crate::view::stage::Drawing;
use crate::view::{Backdrop, Quality};

fn read(text: &str) -> Result<Script, crate::Problems> {
    Script::read(&Source::new("scene.ron", text), Ok)
}

fn built_in() -> impl Iterator<Item = (Source, Script)> {
    let sources = AssetKind::Scenes.sources().chain(AssetKind::Lessons.sources());
    sources.map(|source| (source.clone(), Script::read(&source, Ok).unwrap()))
}

#[test]
fn every_built_in_scene_is_of_a_good_length_can_be_read_in_time_and_passes_review() {
    for (source, mut script) in built_in() {
        let name = &source.name;
        let length = match name.as_str() {
            "ada" => 165.0..=195.0,
            _ if script.is_lesson => 20.0..=f64::MAX,
            _ => 20.0..=90.0,
        };
        assert!(length.contains(&script.seconds()), "{name}");
        for timed in &script.shots {
            let then_begins = timed.then_begins().map_or(timed.seconds, |then| then - timed.start);
            let caption = timed.title.clone() + &timed.caption.text();
            for (words, seconds) in [(caption, then_begins), (timed.then.text(), timed.seconds - then_begins)] {
                assert!(words.chars().count() as f64 <= 16.0 * seconds, "{name}: {seconds:.1} seconds for “{words}”");
            }
            assert!(!timed.caption.is_empty(), "{name}");
            let sentences = timed.caption.text().split(' ').filter(|word| word.ends_with(['.', '?'])).count();
            assert!(!script.is_lesson || sentences <= 2, "{name}: {}", timed.caption.text());
        }
        assert_eq!(review(&mut script), [], "{name}");
        if script.is_lesson {
            assert_eq!(review_upright(&mut script), [], "{name}");
        }
    }
}

#[test]
fn a_lesson_that_is_opened_on_the_wheels_alone_looks_as_it_does_on_the_whole_machine() {
    let mut opened = Vec::new();
    for source in AssetKind::Lessons.sources() {
        let Some(mut bare) = Script::of_wheels_alone(&source, &Ok) else { continue };
        let mut whole = Script::read(&source, Ok).unwrap();
        for step in 0..whole.shots.len() {
            let view = StepView { step, running: 0.5, ..StepView::default() };
            let format = FrameFormat::new([640, 480], 30, Quality::Draft);
            let [bare, whole] =
                [&mut bare, &mut whole].map(|script| script.step(view, format, None).drawings.remove(0));
            assert!(bare.lens == whole.lens && bare.instances == whole.instances, "{}, step {step}", source.name);
        }
        opened.push(source.name);
    }
    assert_eq!(opened[0], "wheel");
}

#[test]
fn the_camera_stays_out_of_the_metal_and_the_words_stay_in_the_frame() {
    let mut collisions = Vec::new();
    for (Source { name, .. }, mut script) in built_in() {
        for seconds in (0..).map(|step| f64::from(step) * 0.3).take((script.seconds() / 0.3) as usize) {
            for size in [[320, 180], [180, 320], [200, 200]] {
                let frame = script.frame(seconds, FrameFormat::new(size, 30, Quality::Draft), None);
                for shape in &frame.overlay.0 {
                    let OverlayShape::Text { at, text, style } = shape else { continue };
                    let inside = at.x >= 0.0
                        && at.x + style.width(text) <= size[0].into()
                        && (0.0..size[1].into()).contains(&at.y);
                    assert!(inside, "{name} at {seconds}, {size:?}: {text}");
                }
                let timed = &script.shots[script.shot_at(seconds)];
                let stage = &script.runs[timed.engines[0].run].stage;
                let eye = frame.drawings[0].lens.eye.position();
                let all = &stage.model;
                let (first, last) = timed.shot.cut.unwrap_or((0, 100));
                // There is nothing to run into where metal has been hidden or cut away.
                for body in all.bodies.iter().filter(|body| stage.is_solid(body.id)) {
                    let shown =
                        body.cages.as_ref().map_or(0..1, |cages| cages.start.max(first)..cages.end.min(last + 1));
                    let (low, high) = all.bounds_of(body, shown);
                    let near = |piece: &crate::geometry::solids::piece::Piece| {
                        let solid = piece.footprint().placed(&body.place(0, Pose::REST));
                        let point = Footprint { core: vec![glam::DVec2::new(eye.x, eye.z)], radius: 1.0, y: solid.y };
                        solid.gap(&point) < 0.0
                            && (body.cages.is_some() || (solid.y[0] - 1.0..solid.y[1] + 1.0).contains(&eye.y))
                    };
                    let within = eye.clamp(low - DVec3::ONE, high + DVec3::ONE) == eye
                        && all.shapes[body.shape].pieces.iter().any(near);
                    if within {
                        collisions.push(format!("{name} at {seconds:.1}, {size:?}: {:?}", body.role));
                    }
                }
            }
        }
    }
    assert!(collisions.is_empty(), "{collisions:#?}");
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
    assert_eq!(CaptionFormat::Vtt.write(&script.unwrap().shots, [0.0, 100.0]), vtt);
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
        let frame = script.frame(0.55, FrameFormat::new([1280, 720], fps, Quality::Draft), None);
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
        script.unwrap().fingerprint(FrameFormat::new([64, 64], 8, Quality::Draft), "1.0.0")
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
    let before = folder.path().join("before");
    let after = folder.path().join("after");
    std::fs::create_dir_all(before.join("scenes")).unwrap();
    std::fs::write(before.join("mine.ae"), "N1 5").unwrap();
    std::fs::copy("tests/formats/plan-1.ron", before.join("scenes/plan.ron")).unwrap();
    let work = Work::Deck(Source::read(&before.join("mine.ae")).unwrap(), Default::default());
    let job = Job::new(crate::MachineOptions { plan: before.join("scenes/plan.ron"), ..Default::default() }, work);
    let shots = vec![Shot { seconds: Some(1.0), ..Shot::default() }];
    let text =
        Scene { engine: EngineSpec::of(&job, Some(&before.join("scenes"))), ..Scene::of(shots) }.write().unwrap();
    assert!(text.contains(r#""../mine.ae""#) && text.contains(r#""plan.ron""#), "{text}");
    std::fs::write(before.join("scenes/s.ron"), text).unwrap();
    std::fs::rename(before, &after).unwrap();
    assert!(Script::read(&Source::read(&after.join("scenes/s.ron")).unwrap(), Ok).is_ok());
}

fn warnings(shot: &str) -> Vec<String> {
    let text = format!("(version: 2, engine: (machine: \"small\", deck: \"carry\"), shots: [\n({shot})])");
    let source = Source::new("scene.ron", &text);
    review(&mut Script::read(&source, Ok).unwrap()).iter().map(crate::Problem::brief).collect()
}

#[test]
fn a_label_on_a_hidden_or_tiny_part_and_a_result_that_is_given_away_are_warned_of() {
    let label = r#"labels: [(part: "fixed wire of tail", text: "")]"#;
    assert_eq!(warnings(&format!(r#"view: "wires", isolate: ["carriage"], {label}"#)), [""; 0]);
    let spoilt = [
        (r#"view: "wires", isolate: ["carriage"], zoom: 0.3"#, "is tiny"),
        (r#"view: "wires", isolate: ["carriage"], turn: 104"#, "is hidden"),
        (r#"view: "wires", isolate: ["V1"]"#, "is not in the picture"),
        (r#"view: "wires", isolate: ["carriage"], cut: (1, 2)"#, "is not in the picture"),
        (r#"view: "printer""#, "is not in the picture"),
    ];
    for (picture, expected) in spoilt {
        let found = warnings(&format!("{picture}, {label}"));
        assert!(
            found.len() == 1 && found[0].contains(expected) && found[0].contains("scene.ron:2"),
            "{picture}: {found:?}"
        );
    }
    assert!(warnings(r#"to: [End], caption: "{V1 before} makes {V3}""#)[0].contains("gives `V3` before the picture"));
    assert_eq!(warnings(r#"to: [End], caption: "{V3 before}", then: "{V3}""#), [""; 0]);
}

#[test]
fn what_only_an_upright_frame_loses_and_a_label_that_cannot_get_clear_are_warned_of() {
    let script = |is_lesson: bool, shot: &str| {
        let engine = r#"engine: (machine: "small", deck: "carry")"#;
        read(&format!("(version: 2, lesson: {is_lesson}, {engine}, shots: [({shot})])")).unwrap()
    };
    let said = |problems: Vec<crate::Problem>| problems.iter().map(crate::Problem::brief).collect::<String>();
    let to_one_side =
        r#"view: "V1", cages: (0, 0), isolate: ["V1", "V2"], zoom: 0.8, labels: [(part: "wheel of V2", text: "V2")]"#;
    assert_eq!(said(review(&mut script(false, to_one_side))), "");
    assert!(said(review_upright(&mut script(false, to_one_side))).contains("in an upright frame, the labelled part"));

    let crowded = r#"view: "V1", cages: (0, 0), isolate: ["wheel of V1"], cut: (0, 0), formula: "1", panel: 0.8,
        labels: [(part: "wheel of V1", text: "a label that has far too many words")]"#;
    assert!(said(review_upright(&mut script(true, crowded))).contains("covers its own part"));
}

#[test]
fn a_result_waits_for_the_engine_and_a_word_has_the_colour_of_its_part() {
    let mut script = read(
        r#"(version: 2, engine: (machine: "small", deck: "product"), words: [(word: "wheel", colour: Pink, parts: ["wheel of V3"])],
            shots: [(seconds: 4, pause: (0, 1), view: "V3", to: [End], caption: "[[The]] [Wheels] turn", then: "{V3,} [there|wheel]")])"#,
    )
    .unwrap();
    let vtt =
        "WEBVTT\n\n00:00:00.000 --> 00:00:03.000\n[The] Wheels turn\n\n00:00:03.000 --> 00:00:04.000\n831,488 there\n";
    assert_eq!(CaptionFormat::Vtt.write(&script.shots, [0.0, 4.0]), vtt);
    let mut pink = |seconds| {
        let frame = script.frame(seconds, FrameFormat::new([640, 360], 30, Quality::Draft), None);
        let ink = crate::view::overlay::opaque(super::written::scene::Hue::Pink.colour());
        let coloured = frame.overlay.0.into_iter().filter_map(|shape| match shape {
            OverlayShape::Text { text, style, .. } => (style.ink == ink).then_some(text),
            _ => None,
        });
        coloured.collect::<Vec<_>>()
    };
    assert_eq!([pink(2.9), pink(3.0)], [["Wheels"], ["there"]]);
    assert!(!script.shots[0].engines[0].painted.is_empty());
    let old =
        read(r#"(version: 1, engine: (machine: "small", deck: "product"), shots: [(seconds: 1, caption: "[[a] [b")])"#);
    assert_eq!(old.unwrap().shots[0].caption.text(), "[[a] [b");
}

#[test]
fn the_engine_and_not_the_scene_holds_the_answer_to_a_question() {
    let answer = |engine: &str| {
        let text = format!(
            r#"(version: 2, engine: (machine: "small", cards: "N1 1\nN2 99\n+\nL1\nL2\nS3"), shots: [
                (engine: ({engine}), ask: (reading: "V3", choices: ["90", "100", "0"])), (to: [End])])"#
        );
        read(&text).map(|script| script.shots[1].answer.unwrap()).map_err(|problems| problems.0[0].brief())
    };
    assert_eq!(["", r#"faults: ["warning:0"]"#, r#"faults: ["wire:1"]"#].map(answer), [Ok(1), Ok(0), Ok(2)]);
    assert!(answer(r#"set: ["V1=2"]"#).unwrap_err().contains("the engine's answer is `101`"));
}

#[test]
fn a_faulty_lesson_is_reported_at_its_line() {
    let slips = [
        (r#"caption: "[weel]""#, "`wheel`"),
        (r#"then: "[wheel""#, "never closed"),
        (r#"seconds: 2, then: "Done""#, "no time to read"),
        ("seconds: 2, moving: 1", "only one of"),
        ("moving: -1", "`moving` must be"),
        (r#"hide: ["stor"]"#, "`store`"),
        (r#"ask: (reading: "tail", choices: ["0", "1"])"#, "needs a shot after it"),
        (r#"ask: (reading: "tail", choices: ["0"])), ("#, "from 2 to 5 choices"),
        (r#"engine: (faults: ["wire:99"])"#, "99"),
        (&"engine: ()), (".repeat(16), "at most 16 engines"),
    ];
    let lesson = |part: &str, slip: &str| {
        let words = format!("words: [(word: \"wheel\", colour: Blue, parts: [\"{part}\"])]");
        let text =
            format!("(version: 2, engine: (machine: \"small\", deck: \"carry\"),\n{words}, shots: [(),\n({slip})])");
        read(&text).err().unwrap().0.remove(0)
    };
    for (slip, expected) in slips {
        let problem = lesson("wheel of tail", slip);
        assert!(problem.place() == Some(("scene.ron", 3)) && problem.brief().contains(expected), "{}", problem.brief());
    }
    let problem = lesson("weel of tail", "");
    assert!(problem.place() == Some(("scene.ron", 2)) && problem.brief().contains("`wheel of tail`"));
}

#[test]
fn a_word_whose_part_cannot_be_seen_is_warned_of() {
    let warnings = |picture: &str| {
        let text = format!(
            r#"(version: 2, engine: (machine: "small", deck: "carry"), words: [(word: "wire", colour: Green, parts: ["fixed wire of tail"])],
                shots: [(view: "wires", isolate: ["carriage"], caption: "The [wire]", {picture})])"#
        );
        review(&mut read(&text).unwrap()).iter().map(crate::Problem::brief).collect::<String>()
    };
    assert_eq!(warnings(""), "");
    assert!(warnings("zoom: 0.3").contains("the part for the word `wire` is tiny"));
}

#[test]
fn in_time_lapse_what_has_turned_is_a_blur_and_at_rest_nothing_is() {
    let mut script = read(r#"(version: 2, engine: (machine: "small", deck: "primes"), shots: [(seconds: 4, pause: (0, 1), view: "barrel", to: [Ticks(60000)])])"#).unwrap();
    let mut hazes = |seconds| {
        script.frame(seconds, FrameFormat::new([640, 360], 30, Quality::Draft), None).drawings[0].ghosts.len()
    };
    assert!([0.5, 1.0, 1.5, 2.0].map(&mut hazes).iter().all(|count| *count > 0));
    assert_eq!(hazes(3.5), 0);
}

#[test]
fn frames_are_equal_only_while_nothing_in_them_moves() {
    let mut script = read(r#"(version: 2, engine: (machine: "small", deck: "carry"), shots: [(seconds: 4, pause: (2, 0), to: [Ticks(9)])])"#).unwrap();
    let [first, second, third, fourth] = [0.5, 1.5, 2.5, 2.6]
        .map(|seconds| script.frame(seconds, FrameFormat::new([640, 360], 30, Quality::Draft), None).drawings);
    assert!(first == second && second != third && third != fourth);
}

fn one_shot(engine: &str, shot: &str) -> Result<Script, crate::Problems> {
    read(&format!("(version: 2, engine: (deck: \"carry\", {engine}), shots: [\n(seconds: 4, {shot})])"))
}

fn first_drawing(script: &mut Script, seconds: f64, size: [u32; 2]) -> Drawing {
    script.frame(seconds, FrameFormat::new(size, 30, Quality::Draft), None).drawings.remove(0)
}

const SMALL: &str = r#"machine: "small""#;

#[test]
fn the_focus_is_pulled_from_the_figure_of_one_wheel_to_that_of_another() {
    let lens = r#"lens: (focus: "wheel of V1, cage 1", pull: "wheel of V9, cage 1", aperture: 2.8, millimetres: 85)"#;
    let mut script = one_shot(SMALL, &format!(r#"view: "V1", turn: 55, {lens}), (seconds: 1, same: true"#)).unwrap();
    let [first, middle, last, next] =
        [0.0, 2.0, 3.9, 4.5].map(|seconds| first_drawing(&mut script, seconds, [640, 360]).lens);
    let stage = &script.runs[0].stage;
    for (lens, name) in [(first, "wheel of V1"), (last, "wheel of V9"), (next, "wheel of V9")] {
        let (part, copy) = stage.named(name, 1).unwrap();
        let figure = stage.middle(part.body, copy) + lens.eye.outward().with_y(0.0).normalize() * DRUM;
        assert!((lens.focus() - lens.depth_of(figure)).abs() < 0.25, "{name}: {}", lens.focus());
        assert_eq!([lens.optics.aperture, lens.optics.millimetres], [2.8, 85.0]);
    }
    assert!(first.focus() + 5.0 < middle.focus() && middle.focus() + 5.0 < last.focus());
}

#[test]
fn a_longer_lens_frames_the_same_subject_from_further_off() {
    let [usual, long] = ["", "lens: (millimetres: 192)"].map(|lens| {
        let mut script = one_shot(SMALL, &format!(r#"view: "V1", {lens}"#)).unwrap();
        let lens = first_drawing(&mut script, 0.0, [640, 360]).lens;
        let heights =
            script.shots[0].engines[0].viewpoints[0].subject.iter().map(|corner| lens.project(*corner).unwrap().y);
        (lens.eye.distance, heights.clone().fold(0.0, f64::max) - heights.fold(f64::MAX, f64::min))
    });
    assert!(long.0 > 3.4 * usual.0 && (long.1 - usual.1).abs() < 2.0, "{usual:?} {long:?}");
}

#[test]
fn a_faulty_lens_or_spotlight_is_reported_at_its_line() {
    let slips = [
        (r#"lens: (focus: "weel of tail, cage 1")"#, "`wheel of tail`"),
        (r#"lens: (pull: "wheel of tail, cage 99")"#, "has no cage 99"),
        ("lens: (aperture: 0)", "`aperture` must be from 0.7 to 64"),
        ("lens: (millimeters: 85)", "`millimetres`"),
        ("exposure: NaN", "`exposure` must be"),
        (r#"spotlight: ["carrige"]"#, "`carriage`"),
        (&format!("spotlight: [{}]", r#""V1","#.repeat(9)), "at most 8"),
    ];
    for (slip, expected) in slips {
        let problem = one_shot(SMALL, slip).err().unwrap().0.remove(0);
        assert!(problem.place() == Some(("scene.ron", 2)) && problem.brief().contains(expected), "{}", problem.brief());
    }
}

#[test]
fn a_spotlight_takes_in_its_part_and_not_the_next() {
    let mut script = one_shot(SMALL, r#"spotlight: ["wheel of V2, cage 3", "V5"]"#).unwrap();
    let pools = first_drawing(&mut script, 0.0, [640, 360]).spotlights;
    let stage = &script.runs[0].stage;
    let is_lit = |(name, cage)| {
        let middle = stage.middle(stage.named(name, cage).unwrap().0.body, cage);
        pools.iter().any(|(low, high)| middle.clamp(*low, *high) == middle)
    };
    let wheels = [("wheel of V2", 3), ("wheel of V2", 4), ("wheel of V5", 9), ("wheel of V6", 9)];
    assert_eq!(wheels.map(is_lit), [true, false, true, false]);
}

#[test]
fn the_room_is_behind_all_but_isolated_parts() {
    let shots = ["", "cut: (0, 2)", r#"isolate: ["mill"]"#];
    let behind = shots.map(|shot| first_drawing(&mut one_shot(SMALL, shot).unwrap(), 0.0, [64, 64]).backdrop);
    assert_eq!(behind, [Backdrop::Room, Backdrop::Room, Backdrop::Gallery]);
}

#[test]
fn the_framing_never_crops_the_visitor() {
    for machine in AssetKind::Plans.names() {
        let engine = match machine.starts_with("difference") {
            true => format!(r#"(machine: "{machine}", tabulate: (polynomial: "x"))"#),
            false => format!(r#"(machine: "{machine}", deck: "carry")"#),
        };
        let mut script =
            read(&format!("(version: 2, engine: {engine}, shots: [(seconds: 4, visitor: true, camera: Orbit(60))])"))
                .unwrap();
        let corners = box_corners(script.runs[0].stage.model.bounds(|body| body.role == Role::Visitor));
        for (size, seconds) in
            [[640, 360], [360, 640], [400, 400]].into_iter().flat_map(|size| [(size, 0.0), (size, 3.9)])
        {
            let lens = first_drawing(&mut script, seconds, size).lens;
            let is_in = |corner: &DVec3| lens.project(*corner).is_some_and(|at| lens.subject.contains(at));
            assert!(corners.iter().all(is_in), "{machine}, {size:?}, at {seconds}");
        }
    }
}

#[test]
fn a_photographs_shutter_is_open_for_half_a_frame_and_never_across_a_cut() {
    let mut script = one_shot(SMALL, r#"view: "V1", camera: Orbit(90)), (seconds: 1, view: "V9""#).unwrap();
    let format = FrameFormat::new([64, 64], 10, Quality::Photo);
    let mut eye = |seconds, moment| script.exposed(seconds, format, moment)[0].lens.eye;
    assert!((eye(2.0, 0.5).bearing - eye(2.025, 0.0).bearing).abs() < 1e-9);
    assert!(eye(2.0, 0.5).bearing - eye(2.0, -0.5).bearing > 1.0);
    assert_eq!(eye(4.0, -0.5), eye(4.5, 0.0));
}
