//! What a film maker takes away, and writes a scene by: a .mov, SubRip, a contact sheet and the list of names.

use std::process::Command;

use image::GenericImageView;

use crate::films::{SMALL, picture, probe, studio};
use crate::{run, run_in};

#[test]
fn a_mov_keeps_the_opacity_of_each_pixel_and_its_captions_can_be_subrip() {
    let folder = studio();
    let flags = format!("--background transparent --no-text --captions srt {SMALL}");
    run_in(folder.path(), &format!("record s.ron -o f.mov {flags}"), "").done();
    run_in(folder.path(), &format!("record s.ron -o f/ --frames 0..1 {flags}"), "").done();
    let streams = probe(&folder.path().join("f.mov"));
    assert_eq!([&streams[0]["codec_name"], &streams[0]["nb_read_frames"]], ["prores", "12"]);
    assert_eq!([&streams[0]["color_space"], &streams[1]["codec_name"]], ["bt709", "pcm_s16le"]);

    let ffmpeg = |arguments: &str| {
        Command::new("ffmpeg").current_dir(folder.path()).args(arguments.split(' ')).output().unwrap().stdout
    };
    let decoded = ffmpeg("-i f.mov -frames:v 1 -f rawvideo -pix_fmt rgba -");
    let drawn = image::open(folder.path().join("f/frame-00000.png")).unwrap().into_rgba8();
    let opacities: Vec<(u8, u8)> =
        decoded.chunks(4).zip(drawn.pixels()).map(|(one, other)| (one[3], other[3])).collect();
    assert_eq!(opacities.len(), 256 * 144);
    assert!(opacities.iter().all(|(one, other)| one.abs_diff(*other) <= 1));
    assert!(opacities.contains(&(0, 0)) && opacities.contains(&(255, 255)));

    let read_back = String::from_utf8(ffmpeg("-i f.srt -f webvtt -")).unwrap();
    assert!(read_back.contains("00:00.000 --> 00:01.000\n-vf 9"), "{read_back}");
    assert!(folder.path().join("f/captions.srt").exists() && !folder.path().join("f.vtt").exists());

    run_in(folder.path(), &format!("record s.ron -o g.mov --frames 0..2 {SMALL}"), "").done();
    assert_eq!(probe(&folder.path().join("g.mov"))[0]["pix_fmt"], "yuv422p10le");
}

#[test]
fn a_sheet_has_the_film_s_own_frames_in_order() {
    let folder = studio();
    let flags = "--size 256x144 --quality draft";
    run_in(folder.path(), &format!("sheet s.ron -o sheet.png --each 2 --across 3 {flags}"), "").done();
    let sheet = picture(&folder.path().join("sheet.png"));
    assert_eq!(sheet.dimensions(), (8 + 3 * 264, 8 + 2 * 174));
    for (seconds, x, y) in [(0.75, 272, 8), (1.375, 8, 182)] {
        run_in(folder.path(), &format!("still s.ron -o still.png --at {seconds} {flags}"), "").done();
        assert!(sheet.view(x, y, 256, 144).to_image() == picture(&folder.path().join("still.png")), "at {seconds}");
    }
    run_in(folder.path(), "sheet s.ron -o sheet.jpg", "").fails(2, "a sheet is saved as a PNG");
    run_in(folder.path(), "sheet s.ron -o sheet.png --each 32 --size 4096x4096", "").fails(2, "100 million pixels");
}

#[test]
fn every_name_that_is_listed_can_be_used_in_a_scene() {
    let listed = run("parts --machine small").done();
    let section =
        |heading: &str| listed.split("\n\n").find(|section| section.starts_with(heading)).unwrap().lines().skip(1);
    let name = |line: &str| format!("{:?}", line.trim().split("  ").next().unwrap());
    let views = section("Viewpoints").chain(section("Assemblies")).map(|line| format!("(view: {})", name(line)));
    let parts: Vec<String> = section("Parts").map(name).collect();
    assert!(parts.len() > 500);
    let shots: Vec<String> = views.chain([format!("(frame: [{}])", parts.join(", "))]).collect();
    let folder = tempfile::tempdir().unwrap();
    let scene = format!("(version: 2, engine: (machine: \"small\", deck: \"carry\"), shots: [{}])", shots.join(",\n"));
    std::fs::write(folder.path().join("all.ron"), scene).unwrap();
    run_in(folder.path(), "check all.ron", "").done();

    let wires = run("parts --machine small MOVABLE wire tail").done();
    assert!(wires.starts_with("Parts\n  ") && wires.lines().skip(1).all(|line| line.contains("movable wire")));
    // The sign stands above the twelve figures.
    assert!(run("parts --machine small wheel V3").done().lines().any(|line| line.ends_with("cages 0 to 12")));
    assert!(run("parts --machine small sum").done().contains("Verticals\n  sum  "));
    run("parts --machine small carrige").fails(1, "the nearest name is `carriage`");
}
