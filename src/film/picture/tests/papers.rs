//! What stands beside the engine, the words round it, and how one shot gives way to the next.

use std::path::Path;

use glam::DVec2;
use image::{ImageFormat, RgbImage, RgbaImage};

use crate::film::picture::frames::FrameFormat;
use crate::film::rehearsing::script::Script;
use crate::input::{Problems, Source};
use crate::view::Quality;
use crate::view::camera::Area;
use crate::view::filter::LIT;
use crate::view::overlay::{OverlayShape, Typeface, opaque};

const WIDE: FrameFormat = FrameFormat::new([1280, 720], 30, Quality::Draft);
const UPRIGHT: FrameFormat = FrameFormat::new([720, 1280], 30, Quality::Draft);
const DIVISION: &str = r#"table: "places 4\nV1 = 9\nV2 = 7\nV1 ÷ V2 → V3""#;

fn read_in(folder: &Path, fields: &str, engine: &str, shots: &str) -> Result<Script, Problems> {
    let path = folder.join("scene.ron");
    let text = format!("(version: 2, {fields} engine: (machine: \"small\", {engine}), shots: [\n{shots}])");
    crate::platform::AtomicFile::new(&path).unwrap().write(text.as_bytes()).unwrap();
    Script::read(&Source::read(&path).unwrap(), Ok)
}

fn read(engine: &str, shots: &str) -> Result<Script, Problems> {
    read_in(tempfile::tempdir().unwrap().path(), "", engine, shots)
}

fn save(folder: &Path, name: &str, bytes: &[u8]) {
    crate::platform::AtomicFile::new(&folder.join(name)).unwrap().write(bytes).unwrap();
}

fn shapes(script: &mut Script, seconds: f64, format: FrameFormat) -> Vec<OverlayShape> {
    script.frame(seconds, format, None).overlay.0
}

/// Each text, with the box round it.
fn texts(script: &mut Script, seconds: f64, format: FrameFormat) -> Vec<(String, Area)> {
    let text = |shape| match shape {
        OverlayShape::Text { at, text, style } => {
            let area = Area::new(at.x, at.y - style.size / 2.0, style.width(&text), style.size);
            Some((text, area))
        }
        _ => None,
    };
    shapes(script, seconds, format).into_iter().filter_map(text).collect()
}

fn place(texts: &[(String, Area)], wanted: &str) -> Area {
    texts.iter().find(|(text, _)| text == wanted).unwrap_or_else(|| panic!("no `{wanted}` in {texts:?}")).1
}

#[test]
fn the_working_grows_line_by_line_and_its_figure_is_tied_to_its_wheel() {
    let shot = r#"(seconds: 60, working: true, view: "tally", cages: (0, 2), isolate: ["tally"], from: [Operation(1)], to: [End])"#;
    let mut script = read(DIVISION, shot).unwrap();
    let mut notes = Vec::new();
    let mut ties = 0;
    for seconds in (0..240).map(|quarter| f64::from(quarter) / 4.0) {
        let written = texts(&mut script, seconds, WIDE);
        place(&written, "9 ÷ 7");
        notes = written.into_iter().map(|(text, _)| text).filter(|text| text.ends_with("× 7")).collect();
        assert!(seconds > 1.0 || notes.is_empty());
        let frame = script.frame(seconds, WIDE, None);
        for shape in frame.overlay.0 {
            if let OverlayShape::Dot { at, ink, .. } = shape
                && ink == opaque(LIT)
            {
                let timed = &script.shots[0];
                let run = &mut script.runs[0];
                let pair = run.timeline.pair(timed.time(&timed.engines[0], timed.progress(seconds)));
                let hit = run.pick(&pair, &frame.drawings[0].lens, at).unwrap();
                assert!(run.stage.name_at(&pair.after, hit).ends_with("of tally, cage 0"));
                ties += 1;
            }
        }
    }
    assert_eq!(notes, ["1 × 7", "2 × 7", "8 × 7", "5 × 7", "7 × 7"][5 - notes.len().max(3)..]);
    assert!(ties > 10, "{ties}");
}

#[test]
fn her_table_lists_each_row_once_and_the_live_row_goes_back_with_the_loop() {
    let table = r#"table: "V1 = 1\nV2 = 3\n1. V1 + V1 → V3\n2. V3 + V3 → V3\n3. V2 − V1 → V2\nif V2 > 0 go to 2\n4. V3 + V1 → V4""#;
    let mut script = read(table, "(seconds: 40, table: true, to: [End], pause: (0, 1))").unwrap();
    let mut live = Vec::new();
    for seconds in (1..160).map(|quarter| f64::from(quarter) / 4.0) {
        let written = texts(&mut script, seconds, WIDE);
        let left = place(&written, "No.").middle().x;
        let numbers: Vec<_> = written.iter().filter(|(_, area)| (area.middle().x - left).abs() < 1.0).collect();
        let band = shapes(&mut script, seconds, WIDE).into_iter().find_map(|shape| match shape {
            OverlayShape::Fill(area, _) if area.size.y < 40.0 => Some(area),
            _ => None,
        });
        assert_eq!(numbers.iter().map(|(text, _)| text.as_str()).collect::<String>(), "No.1234");
        let lit = numbers.iter().find(|(_, area)| band.is_some_and(|band| band.contains(area.middle())));
        let is_bow = |shape: &OverlayShape| matches!(shape, OverlayShape::Line { points, .. } if points.len() > 20);
        let has_arrow = shapes(&mut script, seconds, WIDE).iter().any(is_bow);
        live.extend(lit.map(|(text, _)| if has_arrow { format!("back to {text}") } else { text.clone() }));
        assert!(numbers.last().is_some_and(|(_, area)| area.size.y >= 20.0), "{numbers:?}");
    }
    live.dedup();
    assert_eq!(live, ["1", "2", "3", "back to 2", "3", "back to 2", "3", "4"]);

    let written = texts(&mut script, 39.9, WIDE);
    place(&written, "17");
    let curves = shapes(&mut script, 39.9, WIDE).into_iter().filter_map(|shape| match shape {
        OverlayShape::Line { points, .. } if (8..20).contains(&points.len()) => points.last().copied(),
        _ => None,
    });
    let [top, bottom] = curves.map(|tip| tip.y).collect::<Vec<_>>()[..] else { panic!("there is not one brace") };
    let embraced = |number: &str| (top..bottom).contains(&place(&written, number).middle().y);
    assert_eq!(["1", "2", "3", "4"].map(embraced), [false, true, true, false]);
}

#[test]
fn a_formula_stacks_its_fractions_and_takes_readings() {
    let mut script = read(DIVISION, r#"(seconds: 1, from: [End], formula: "B_7 = -(2n-1)/(x^2) ({V1}")"#).unwrap();
    let written = texts(&mut script, 0.5, WIDE);
    let [base, index, over, under, power] = ["B", "7", "2n−1", "x", "2"].map(|text| place(&written, text));
    assert!(index.middle().y > base.middle().y && index.size.y < 0.7 * base.size.y);
    assert!(over.end().y < base.middle().y && base.middle().y < under.corner.y && power.middle().y < under.middle().y);
    assert!((over.middle().x - under.corner.x.midpoint(power.end().x)).abs() < 1.0);
    place(&written, "(9");
}

#[test]
fn an_axis_of_the_mill_is_read_with_the_point_that_it_is_given() {
    let shot = r#"(seconds: 1, from: [End], readouts: ["egress' with 4 decimals to 2 places"])"#;
    let written = texts(&mut read(DIVISION, shot).unwrap(), 0.5, WIDE);
    assert_eq!(written.iter().map(|(text, _)| text).collect::<Vec<_>>(), ["egress'", "1.28…"]);
}

#[test]
fn two_things_beside_one_engine_or_a_formula_with_no_such_reading_are_refused() {
    let cause = |shot: &str| read(DIVISION, shot).err().unwrap().0[0].cause().to_owned();
    assert!(cause("(table: true, working: true)").contains("both `table` and `working`"));
    assert!(cause(r#"(formula: "{V1x}")"#).contains("no reading `V1x`"));
    assert!(cause("(panel: 0.5)").contains("nothing does"));
    assert!(cause(r#"(picture: "plate.png")"#).contains("no picture file"));
    assert!(cause(r#"(picture: "scene.ron")"#).contains("not a PNG or a JPEG"));
    assert!(cause("(captions: (size: 9))").contains("from 0.5 to 3"));
}

#[test]
fn a_picture_stands_beside_the_engine_in_its_own_shape_and_is_part_of_the_fingerprint() {
    let folder = tempfile::tempdir().unwrap();
    let mut marks = Vec::new();
    for (format, red) in [(ImageFormat::Png, 200), (ImageFormat::Jpeg, 100)] {
        let mut bytes = std::io::Cursor::new(Vec::new());
        RgbImage::from_pixel(40, 20, [red, 0, 0].into()).write_to(&mut bytes, format).unwrap();
        save(folder.path(), "plate.img", bytes.get_ref());
        let mut script = read_in(folder.path(), "", DIVISION, r#"(seconds: 1, picture: "plate.img")"#).unwrap();
        let frame = script.frame(0.5, WIDE, None);
        let mut picture = RgbaImage::from_pixel(1280, 720, [0, 0, 0, 255].into());
        frame.overlay.paint(&mut picture);
        let painted = picture.enumerate_pixels().filter(|(.., pixel)| pixel[0].abs_diff(red) < 4);
        let corners: Vec<_> = painted.map(|(x, y, _)| DVec2::new(x.into(), y.into())).collect();
        let size = corners[corners.len() - 1] - corners[0];
        assert!((size.x / size.y - 2.0).abs() < 0.02 && size.x > 500.0, "{size}");
        assert!(corners[0].x > frame.drawings[0].lens.subject.end().x);
        marks.push(script.fingerprint(WIDE, "1"));
    }
    assert_ne!(marks[0], marks[1]);
}

#[test]
fn no_caption_covers_the_subject_whatever_its_size_place_and_length() {
    let long = "Every wheel turns a tooth at a time. ".repeat(30);
    for format in [WIDE, UPRIGHT] {
        for (style, caption) in [("size: 2", "A carry."), ("place: Top", "A carry."), ("size: 3", &long[..])] {
            let shot = format!("(seconds: 1, title: \"Carrying\", caption: \"{caption}\", captions: ({style}))");
            let mut script = read(DIVISION, &shot).unwrap();
            let subject = script.frame(0.5, format, None).drawings[0].lens.subject;
            let written = texts(&mut script, 0.5, format);
            assert!(written.iter().all(|(_, area)| area.shared_with(subject).is_none()), "{style}");
            let last = written.last().unwrap().1;
            assert_eq!(last.corner.y < subject.corner.y, style == "place: Top");
            assert!(style != "size: 2" || last.size.y == 52.0);
        }
    }
}

#[test]
fn an_upright_film_keeps_its_words_from_a_phones_buttons_unless_told_not_to() {
    let caption = "Every wheel turns a tooth at a time, and all the carries are then made together.";
    for (fields, is_clear) in [("", true), ("captions: (phone: false),", false)] {
        let shot = format!("(seconds: 1, title: \"Carrying\", caption: \"{caption}\", readouts: [\"V1\"])");
        let mut script = read_in(tempfile::tempdir().unwrap().path(), fields, DIVISION, &shot).unwrap();
        let safe = Area::new(86.0, 140.0, 548.0, 872.0);
        for (text, area) in texts(&mut script, 0.5, UPRIGHT) {
            assert_eq!(safe.contains(area.corner) && safe.contains(area.end()), is_clear, "{text}");
        }
    }
}

#[test]
fn a_named_font_joins_arabic_and_runs_it_from_right_to_left_with_its_coloured_words() {
    let folder = tempfile::tempdir().unwrap();
    save(folder.path(), "own.ttf", Typeface::Sans.bytes());
    let words = r#"words: [(word: "عجلة", colour: Orange, parts: ["wheel of tail"])],"#;
    let shot = r#"(seconds: 1, caption: "[عجلة] تدور ببطء")"#;
    let mut named = read_in(folder.path(), &format!("font: \"own.ttf\", {words}"), DIVISION, shot).unwrap();
    assert!(named.warnings.is_empty(), "{:?}", named.warnings);
    assert!(read_in(folder.path(), words, DIVISION, shot).unwrap().warnings[0].cause().contains("backwards"));

    let mut picture = RgbaImage::from_pixel(1280, 720, [0, 0, 0, 255].into());
    named.frame(0.5, WIDE, None).overlay.paint(&mut picture);
    let columns = |is_inked: fn([u8; 4]) -> bool| {
        (0..1280).filter(|&x| (600..720).any(|y| is_inked(picture.get_pixel(x, y).0))).collect::<Vec<u32>>()
    };
    let first_word = columns(|[red, _, blue, _]| red > 110 && blue < 40);
    let others = columns(|[.., blue, _]| blue > 110);
    assert!(others.last().unwrap() < &first_word[0], "the first word is not on the right");
    assert!(first_word.windows(2).all(|pair| pair[1] == pair[0] + 1), "its letters are not joined");

    let refusal = read_in(folder.path(), "font: \"scene.ron\",", DIVISION, "()").err().unwrap();
    assert!(refusal.0[0].cause().contains("not a font"));
}

#[test]
fn a_dissolve_lays_the_last_frame_over_the_next_shot_for_a_second() {
    let shots =
        r#"(seconds: 2, view: "mill", caption: "One"), (seconds: 4, view: "store", enter: Dissolve, caption: "Two")"#;
    let mut script = read(DIVISION, shots).unwrap();
    let last = script.frame(1.999, WIDE, None).drawings;
    let shares = [2.0, 2.5, 2.9].map(|seconds| {
        let fading = script.frame(seconds, WIDE, None).fading.unwrap();
        assert!(fading.drawings == last);
        fading.share
    });
    assert!(shares[0] == 1.0 && (shares[1] - 0.5).abs() < 1e-9 && shares[2] < 0.1, "{shares:?}");
    assert_eq!(texts(&mut script, 2.5, WIDE).len(), 2);
    assert!(script.frame(3.0, WIDE, None).fading.is_none());
}

#[test]
fn parts_fade_where_the_camera_goes_on_and_not_at_a_cut() {
    let shots = r#"(seconds: 2, view: "mill"), (seconds: 2, same: true, isolate: ["tail"]), (seconds: 2, view: "store"),
        (seconds: 2, view: "tail", enter: Glide, isolate: ["tail"]), (seconds: 2, view: "V1", enter: Glide, isolate: ["tail"])"#;
    let mut script = read(DIVISION, shots).unwrap();
    let before = script.frame(1.9, WIDE, None).drawings;
    let frame = script.frame(2.4, WIDE, None);
    let fading = frame.fading.unwrap();
    assert!(fading.drawings == before && frame.drawings == script.frame(3.9, WIDE, None).drawings);
    assert!((fading.share - 0.5).abs() < 1e-9 && frame.drawings[0].instances.len() < before[0].instances.len() / 4);
    assert_eq!([4.1, 6.1, 8.1].map(|seconds| script.frame(seconds, WIDE, None).fading.is_some()), [false, true, false]);
}
