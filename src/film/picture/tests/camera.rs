//! What a director asks for: paths, glides, speeds, following the number, and readings.

use glam::DVec3;

use crate::film::output::subtitles::CaptionFormat;
use crate::film::picture::curves::SpeedCurve;
use crate::film::picture::frames::FrameFormat;
use crate::film::rehearsing::review::review;
use crate::film::rehearsing::script::Script;
use crate::input::{Problems, Source};
use crate::view::Quality;
use crate::view::camera::{CameraPose, Lens};
use crate::view::overlay::OverlayShape;

const FORMAT: FrameFormat = FrameFormat::new([640, 360], 30, Quality::Draft);

fn read(deck: &str, shots: &str) -> Result<Script, Problems> {
    let text = format!("(version: 2, engine: (machine: \"small\", {deck}), shots: [\n{shots}])");
    Script::read(&Source::new("scene.ron", &text), Ok)
}

fn product(shots: &str) -> Script {
    read(r#"deck: "product""#, shots).unwrap()
}

fn lens(script: &mut Script, seconds: f64) -> Lens {
    script.frame(seconds, FORMAT, None).drawings[0].lens
}

fn eye(script: &mut Script, seconds: f64) -> CameraPose {
    lens(script, seconds).eye
}

fn written(script: &mut Script, seconds: f64, format: FrameFormat) -> Vec<String> {
    let text = |shape| if let OverlayShape::Text { text, .. } = shape { Some(text) } else { None };
    script.frame(seconds, format, None).overlay.0.into_iter().filter_map(text).collect()
}

/// The camera's movement in each hundredth of a second.
fn strides(script: &mut Script) -> Vec<DVec3> {
    let steps = 0..(100.0 * script.seconds()) as u32;
    let place = |step: u32| {
        let seconds = f64::from(step) / 100.0;
        let shot = script.shot_at(seconds);
        script.camera_places(shot, &[seconds - script.shots[shot].start], [640.0, 360.0].into())[0][0]
    };
    steps.map(place).collect::<Vec<_>>().windows(2).map(|ends| ends[1] - ends[0]).collect()
}

/// The greatest change between one stride and the next, as a part of the longest.
fn jolt(strides: &[DVec3]) -> f64 {
    let longest = strides.iter().map(|stride| stride.length()).fold(0.0, f64::max);
    strides.windows(2).map(|pair| pair[0].distance(pair[1])).fold(0.0, f64::max) / longest
}

#[test]
fn a_path_passes_through_each_camera_with_no_jolt_and_the_next_shot_can_take_it_up() {
    let stops = [r#"view: "store""#, r#"view: "mill", turn: 30"#, r#"view: "carriage", zoom: 0.5"#];
    let mut path = product(&format!("(seconds: 4, easing: Even, path: [({})]), (same: true)", stops.join("), (")));
    for (stop, seconds) in stops.into_iter().zip([0.0, 2.0, 4.0 - 1e-9]) {
        let alone = eye(&mut product(&format!("({stop})")), 0.0);
        let passed = eye(&mut path, seconds);
        assert!(passed.position().distance(alone.position()) < 1e-3, "{stop}: {passed:?}, {alone:?}");
    }
    assert!(eye(&mut path, 4.0 - 1e-9).position().distance(eye(&mut path, 4.5).position()) < 1e-3);
    assert!(jolt(&strides(&mut path)[..398]) < 0.05);
}

#[test]
fn a_turn_in_a_path_is_taken_in_full_and_other_bearings_the_shorter_way() {
    let mut circle = product(r#"(seconds: 4, easing: Even, path: [(view: "mill"), (turn: 360)])"#);
    let [start, middle] = [0.0, 2.0].map(|seconds| eye(&mut circle, seconds).bearing);
    assert!((middle - start - 180.0).abs() < 1e-6);
    let at = |bearing: u32| format!("(eye: (target: (0, 5, 0), bearing: {bearing}, tilt: 10, distance: 300))");
    let mut across = product(&format!("(seconds: 4, path: [{}, {}])", at(350), at(10)));
    assert!((eye(&mut across, 2.0).bearing - 360.0).abs() < 1e-6);
}

#[test]
fn orbit_and_dolly_combine_and_an_easing_says_at_which_end_they_rest() {
    let mut both = product(r#"(seconds: 4, view: "mill", camera: OrbitAndDolly(40, 2))"#);
    let [first, last] = [0.0, 4.0].map(|seconds| eye(&mut both, seconds));
    assert!((last.bearing - first.bearing - 40.0).abs() < 1e-9 && (last.distance / first.distance - 2.0).abs() < 1e-9);
    for (easing, rests) in [("Even", [false; 2]), ("In", [true, false]), ("Out", [false, true]), ("InOut", [true; 2])] {
        let strides = strides(&mut product(&format!(r#"(seconds: 4, camera: Orbit(40), easing: {easing})"#)));
        let ends = [strides[0], strides[strides.len() - 1]];
        assert_eq!(ends.map(|stride| stride.length() < 0.05 * strides[200].length()), rests, "{easing}");
    }
}

#[test]
fn a_glide_lasts_as_long_as_it_is_told_to() {
    for (entrance, seconds) in [("enter: Glide", 1.8), ("glide: 5", 5.0), ("glide: 0.5", 0.5)] {
        let mut script = product(&format!(r#"(seconds: 1, view: "store"), (seconds: 8, view: "mill", {entrance})"#));
        let moving = strides(&mut script).iter().filter(|stride| stride.length() > 0.0).count();
        assert!((moving as f64 / 100.0 - seconds).abs() < 0.02, "{entrance}: {moving}");
    }
}

#[test]
fn the_engine_keeps_the_speeds_of_its_shot_and_still_arrives() {
    let script = product("(seconds: 6, speeds: [1, 1, 9, 0], to: [Ticks(210)])");
    let timed = &script.shots[0];
    let tick = |seconds: f64| timed.time(&timed.engines[0], timed.progress(seconds));
    assert_eq!([0.0, 2.0, 4.0, 6.0].map(|seconds| tick(seconds).round()), [0.0, 20.0, 120.0, 210.0]);
    for seconds in [0.5, 2.5, 3.9, 4.5, 5.9] {
        let measured = (tick(seconds + 1e-4) - tick(seconds - 1e-4)) / 2e-4;
        let pace = timed.pace(&timed.engines[0], timed.running(timed.progress(seconds)));
        assert!((pace - measured).abs() < 1e-3, "at {seconds}: {pace} and {measured}");
    }
    assert_eq!([0.0, 0.25, 1.0].map(|time| SpeedCurve(&[0.0, 0.0, 1.0]).made(time)), [0.0, 0.0, 1.0]);
}

#[test]
fn a_faulty_move_is_reported_at_its_line_and_an_unknown_field_lists_the_others() {
    let slips = [
        (r#"path: [(view: "mill")]"#, "from 2 to 64 cameras"),
        (r#"path: [(view: "mill"), (turn: 9)], zoom: 2"#, "no camera of its own"),
        (r#"path: [(view: "mill"), (view: "stor")]"#, "`store`; it may be engine, store, column"),
        (r#"path: [(view: "mill"), (zoom: 0)]"#, "`zoom` must be"),
        (r#"path: [(view: "mill"), (caption: "")]"#, "one of these: `view`, `cages`, `frame`"),
        ("camera: OrbitAndDolly(10, 0)", "`Dolly` must be"),
        ("glide: 2, enter: Fade", "both glide in and fade in"),
        ("speeds: [0, 0]", "not all of them 0"),
        ("speeds: [1, -1]", "`speeds` must be"),
        (r#"focus: "tail""#, "it may be one of these: `seconds`, `moving`"),
        (r#"readouts: ["V1 to many places"]"#, "`many` is not a number of places"),
        (r#"labels: [(part: "wheel of tail", text: "", reading: "tale")]"#, "`tail`"),
        (r#"frame: ["wheel of tail, cage 99"]"#, "`babbage parts` lists them all"),
    ];
    for (slip, expected) in slips {
        let problem = read(r#"deck: "product""#, &format!("(seconds: 1,\n{slip})")).err().unwrap().0.remove(0);
        assert!(problem.place() == Some(("scene.ron", 3)) && problem.brief().contains(expected), "{problem}");
    }
}

#[test]
fn a_path_through_metal_is_warned_of_and_a_glide_goes_round_it() {
    let mut script = product(r#"(seconds: 1, view: "mill")"#);
    let stage = &script.runs[0].stage;
    let corners = stage.corners_of("wheel of V3, cage 2", None);
    let wheel = corners.iter().sum::<DVec3>() / corners.len() as f64;
    assert_eq!(review(&mut script), []);
    let at = |aside: f64| {
        let DVec3 { x, y, z } = wheel + DVec3::new(-60.0, 0.0, aside);
        format!("eye: (target: ({x:.2}, {y:.2}, {z:.2}), bearing: 0, tilt: 0, distance: 60)")
    };
    let through = format!(r#"(seconds: 2, isolate: ["wheel of V3"], path: [({}), ({})])"#, at(-9.0), at(9.0));
    let warnings = review(&mut product(&through));
    assert!(warnings.len() == 1 && warnings[0].cause().contains("through `wheel of V3, cage 2`, 0.9"), "{warnings:?}");
    assert_eq!(review(&mut product(&through.replace("isolate", "cut: (0, 1), isolate"))), []);

    let glide = format!(r#"(seconds: 1, {}), (seconds: 2, glide: 2, isolate: ["wheel of V3"], {})"#, at(-9.0), at(9.0));
    let mut round = product(&glide);
    assert_eq!(review(&mut round), []);
    assert!(eye(&mut round, 2.0).position().distance(wheel) > 3.0 && jolt(&strides(&mut round)) < 0.05);
    let mut straight = product(&glide.replace("isolate", "cut: (9, 9), isolate"));
    assert!(eye(&mut straight, 2.0).position().distance(wheel) < 0.02);
}

#[test]
fn frame_keeps_to_the_cut_and_the_cages_and_takes_one_cage_by_name() {
    let height = |fields: &str| {
        let script = product(&format!(r#"(view: "tail", {fields})"#));
        let heights = || script.shots[0].engines[0].viewpoints[0].subject.iter().map(|corner| corner.y);
        let span = heights().fold(f64::MIN, f64::max) - heights().fold(f64::MAX, f64::min);
        (span / script.runs[0].stage.plan.floor.cage.pitch).ceil()
    };
    assert_eq!(height(r#"frame: ["wheel of tail"], cut: (2, 4)"#), 3.0);
    assert_eq!(height(r#"frame: ["wheel of tail"], cages: (3, 9), cut: (2, 4)"#), 2.0);
    assert_eq!(height(r#"frame: ["wheel of tail, cage 5"]"#), 1.0);
    assert!(
        height(r#"frame: ["shaft of tail"], cages: (2, 4)"#) <= 4.0 && height(r#"frame: ["shaft of tail"]"#) > 12.0
    );
}

#[test]
fn a_shot_that_follows_the_number_finds_the_busy_cages_and_has_the_plan_from_above() {
    let mut script = product("(seconds: 40, follow: true, from: [Operation(1)], to: [Ticks(280)])");
    assert!(jolt(&strides(&mut script)) < 0.05);
    let whole = eye(&mut product("()"), 0.0).distance;
    let mut in_sight = 0;
    let mut all = 0;
    for seconds in (1..39).map(f64::from) {
        let lens = lens(&mut script, seconds);
        let instant = script.instants(seconds, [640.0, 360.0].into(), FORMAT.fps).remove(0);
        assert!(lens.eye.distance < 0.75 * whole, "at {seconds}");
        let stacks = &script.runs[0].stage.plan.floor.stacks;
        for stack in instant.filter.at_work.unwrap().into_iter().filter(|&stack| stacks[stack].has_figures()) {
            let units = lens.project(crate::geometry::raised(stacks[stack].at, 1.0));
            in_sight += usize::from(units.is_some_and(|at| lens.viewport.contains(at)));
            all += 1;
        }
    }
    assert!(all > 100 && 20 * in_sight >= 19 * all, "{in_sight} of {all}");
    assert!(written(&mut script, 20.0, FORMAT).contains(&"from above".into()));
}

#[test]
fn a_label_reads_its_wheels_as_they_turn_and_no_text_leaves_only_the_engine_s_own_figures() {
    let shot = r#"(seconds: 4, pause: (1, 1), view: "V3", to: [End], title: "Title", caption: "{V3 to 2 places}",
        readouts: ["V3 to 3 places"], labels: [(part: "wheel of V3", text: "third", reading: "V3 to 4 places")])"#;
    let mut script = read(r#"table: "places 5\nV1 = 2\nV2 = 3\nV3 = V1 / V2""#, shot).unwrap();
    let label = |text: &String| text.starts_with("third");
    assert!(written(&mut script, 0.5, FORMAT).into_iter().find(label).is_some_and(|text| !text.contains('6')));
    assert_eq!(written(&mut script, 3.5, FORMAT), ["third 0.6666…", "V3", "0.666…", "Title", "0.66…"]);
    let bare = FrameFormat { has_text: false, ..FORMAT };
    assert_eq!(written(&mut script, 3.5, bare), ["V3", "0.666…"]);
    assert!(script.frame(3.5, bare, None).drawings == script.frame(3.5, FORMAT, None).drawings);
    assert_ne!(script.fingerprint(bare, "1"), script.fingerprint(FORMAT, "1"));
}

#[test]
fn subrip_counts_its_cues_and_no_text_becomes_a_tag() {
    let script = product(
        r#"(seconds: 1.5, title: "A", caption: "<i>1 --> 2 {{\\an8}}"), (seconds: 3600), (seconds: 2, caption: "B & C")"#,
    );
    let srt =
        "1\n00:00:00,000 --> 00:00:01,500\nA\n＜i＞1 --＞ 2 ｛＼an8｝\n\n2\n01:00:01,500 --> 01:00:03,500\nB & C\n\n";
    assert_eq!(CaptionFormat::Srt.write(&script.shots, [0.0, 4000.0]), srt);
}

#[test]
fn a_label_s_dot_is_on_its_own_part_wherever_much_of_that_is_seen() {
    let mut covered_handles = 0;
    for turn in (-90..=90).step_by(15) {
        let label = r#"labels: [(part: "wheel of tail", cage: 1, text: "this")]"#;
        let mut script = product(&format!(r#"(view: "cage", turn: {turn}, zoom: 0.6, {label})"#));
        let frame = script.frame(0.0, FORMAT, None);
        let lens = frame.drawings[0].lens;
        let (part, copy) = script.shots[0].engines[0].pointed[0].unwrap();
        let pair = script.runs[0].timeline.pair(0.0);
        let run = &script.runs[0];
        if run.stage.sighting(&pair, part, copy, &lens).clear < 0.3 {
            continue;
        }
        let is_own = |pixel| run.pick(&pair, &lens, pixel).is_some_and(|hit| (hit.body, hit.cage) == (part.body, copy));
        let dot = |shape: &OverlayShape| if let OverlayShape::Dot { at, .. } = shape { Some(*at) } else { None };
        assert!(is_own(frame.overlay.0.iter().find_map(dot).unwrap()), "turned {turn}");
        covered_handles +=
            usize::from(!is_own(lens.project(run.stage.handle(&pair, part, copy, lens.eye, 1.0)).unwrap()));
    }
    assert!(covered_handles > 0);
}
