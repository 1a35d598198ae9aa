//! Stills and films, drawn with no display.

use std::path::Path;
use std::process::{Command, Stdio};

use image::RgbImage;

use crate::{babbage, files, ran, run, run_in};

/// A still camera, so that whatever changes is the engine. It is saved as Notepad would save it.
pub fn studio() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let scene = "\u{feff}(version: 1, engine: (machine: \"small\", deck: \"carry\"), shots: [\r\n\
        (seconds: 1, view: \"carriage\", from: [Vertical(\"sum\"), Before(Turn)], to: [Ticks(9)], caption: \"-vf {V1}; $(x)\"),\r\n\
        (seconds: 0.5, view: \"barrel\", to: [Cycles(1)], chart: true)])";
    std::fs::write(folder.path().join("s.ron"), scene.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
        .unwrap();
    folder
}

pub const SMALL: &str = "--size 256x144 --fps 8 --quality draft";

pub fn picture(path: &Path) -> RgbImage {
    image::open(path).unwrap().into_rgb8()
}

pub fn brass(picture: &RgbImage) -> usize {
    picture.pixels().filter(|pixel| pixel[0] > 90 && pixel[0] / 2 > pixel[2] / 3 * 2).count()
}

pub fn probe(film: &Path) -> Vec<serde_json::Value> {
    let output = Command::new("ffprobe")
        .args(["-v", "error", "-count_frames", "-show_streams", "-of", "json"])
        .arg(film)
        .output()
        .unwrap();
    serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["streams"].as_array().unwrap().clone()
}

#[test]
fn a_film_has_every_frame_none_blank_and_its_parts_move() {
    let folder = studio();
    let frames = |name: &str| {
        files(folder.path().join(name), ".png").iter().map(|path| std::fs::read(path).unwrap()).collect::<Vec<_>>()
    };
    run_in(folder.path(), &format!("record s.ron -o whole/ {SMALL}"), "").done();
    let pictures: Vec<RgbImage> = files(folder.path().join("whole"), ".png").iter().map(|path| picture(path)).collect();
    assert_eq!(pictures.len(), 12);
    assert!(pictures.iter().all(|frame| frame.dimensions() == (256, 144) && brass(frame) > 1000));
    assert!(
        pictures[..8]
            .windows(2)
            .all(|pair| pair[0].pixels().zip(pair[1].pixels()).filter(|(a, b)| a != b).count() > 100)
    );

    // Two shares, the later first, make the very same files.
    run_in(folder.path(), &format!("record s.ron -o shares/ --frames 7.. {SMALL}"), "").done();
    assert!(frames("shares") == frames("whole")[7..]);
    run_in(folder.path(), &format!("record s.ron -o shares/ --frames 0..7 {SMALL}"), "").done();
    assert!(frames("shares") == frames("whole"));
    run_in(folder.path(), "still s.ron -o still.png --at 0.5 --size 256x144 --quality draft", "").done();
    assert!(brass(&picture(&folder.path().join("still.png"))).abs_diff(brass(&pictures[4])) < 300);

    // A second run draws only what is missing or cut short, unless the film is a different one.
    let paths = files(folder.path().join("shares"), ".png");
    let written = |frame: usize| paths[frame].metadata().unwrap().modified().unwrap();
    let before = written(0);
    std::fs::remove_file(&paths[3]).unwrap();
    std::fs::write(&paths[9], &frames("whole")[9][..4000]).unwrap();
    run_in(folder.path(), &format!("record s.ron -o shares/ {SMALL}"), "").done();
    assert!(frames("shares") == frames("whole") && written(0) == before);
    run_in(folder.path(), &format!("record s.ron -o shares/ --frames 0..1 --set V1=5 {SMALL}"), "").done();
    assert!(frames("shares")[0] != frames("whole")[0]);
}

#[test]
fn videos_have_the_right_codecs_frames_sound_and_captions() {
    let folder = studio();
    let cases = [
        ("-i:x%d.mp4", "", "h264", Some("aac")),
        ("f.webm", "", "vp9", Some("opus")),
        ("quiet.mp4", " --no-sound", "h264", None),
        ("f.gif", "", "gif", None),
    ];
    for (name, flag, codec, sound) in cases {
        run_in(folder.path(), &format!("record s.ron --output={name} {SMALL}{flag}"), "").done();
        let streams = probe(&folder.path().join(name));
        assert_eq!([&streams[0]["codec_name"], &streams[0]["nb_read_frames"]], [codec, "12"]);
        assert!(codec == "gif" || streams[0]["pix_fmt"] == "yuv420p");
        assert_eq!(streams.get(1).and_then(|stream| stream["codec_name"].as_str()), sound);
    }
    let heard = Command::new("ffmpeg")
        .args(["-v", "error", "-i"])
        .arg(folder.path().join("f.webm"))
        .args(["-f", "s8", "-"])
        .output()
        .unwrap()
        .stdout;
    assert!(
        heard.len().abs_diff(72_000) < 2000
            && heard.iter().filter(|sample| (**sample as i8).unsigned_abs() > 4).count() > 500
    );
    let captions = std::fs::read_to_string(folder.path().join("f.vtt")).unwrap();
    assert_eq!(captions, "WEBVTT\n\n00:00:00.000 --> 00:00:01.000\n-vf 99999999999; $(x)\n");
    assert!(files(folder.path(), ".part").is_empty());
}

#[test]
fn a_deck_and_every_built_in_scene_can_be_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let scenes = files("scenes", ".ron");
    let names = scenes.iter().map(|path| path.file_stem().unwrap().to_str().unwrap());
    for name in names.chain(["primes --quality fine", "carry --carriage sequential --figures 6"]) {
        run_in(folder.path(), &format!("still {name} -o s.png --size 320x180 --at 1"), "").done();
        assert!(brass(&picture(&folder.path().join("s.png"))) > 300, "{name}");
    }
}

#[test]
fn what_cannot_be_recorded_is_refused_before_the_first_frame() {
    let folder = studio();
    run_in(folder.path(), "record s.ron -o f.mp4 --size 255x144", "").fails(1, "must be even");
    run_in(folder.path(), "record s.ron -o f.gif --size 9000x144", "").fails(1, "16 to 4096");
    run_in(folder.path(), "record s.ron -o no/f.mp4", "").fails(1, "folder does not exist");
    run_in(folder.path(), "record s.ron -o f.avi", "").fails(2, "what kind of film");
    run_in(folder.path(), "record s.ron -o f.gif --frames 45..", "").fails(2, "0..45");
    run_in(folder.path(), "still s.ron -o f.png --at 2", "").fails(2, "lasts 1.5 seconds");
    run("view").fails(1, "no display");
    let mut without_ffmpeg = babbage(&["record", "s.ron", "-o", "f.mp4"]);
    without_ffmpeg.current_dir(&folder).env("PATH", "");
    ran(without_ffmpeg, "").fails(1, "cannot run ffmpeg");
    let mut without_adapter = babbage(&["still", "s.ron", "-o", "f.png"]);
    without_adapter.current_dir(&folder).env("WGPU_BACKEND", "noop");
    ran(without_adapter, "").fails(1, "mesa-vulkan-drivers");
    assert_eq!(files(folder.path(), "").len(), 1);
}

#[cfg(unix)]
#[test]
fn a_failure_or_ctrl_c_leaves_the_older_film_intact() {
    use std::os::unix::fs::PermissionsExt;

    let folder = studio();
    let film = folder.path().join("f.mp4");
    std::fs::write(&film, "the older film").unwrap();
    let mut child = babbage(&["record", "s.ron", "-o", "f.mp4", "--size", "64x64", "--duration", "900", "--no-sound"])
        .current_dir(&folder)
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while !files(folder.path(), ".part").iter().any(|path| path.metadata().is_ok_and(|about| about.len() > 0)) {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    crate::signal(&child, "INT");
    assert_eq!(child.wait().unwrap().code(), Some(3));

    // An ffmpeg that meets a full disk, says so, and yet exits with 0.
    let tools = tempfile::tempdir().unwrap();
    let script = "#!/bin/sh\ncase $2 in -encoders) echo libx264 aac;; *) /bin/cat >/dev/null; echo 'No space left on device' >&2;; esac\n";
    std::fs::write(tools.path().join("ffmpeg"), script).unwrap();
    std::fs::set_permissions(tools.path().join("ffmpeg"), std::fs::Permissions::from_mode(0o755)).unwrap();
    let mut full = babbage(&["record", "s.ron", "-o", "f.mp4", "--size", "64x64", "--fps", "2"]);
    full.current_dir(&folder).env("PATH", tools.path());
    ran(full, "").fails(1, "No space left");
    assert_eq!(
        (std::fs::read_to_string(&film).unwrap().as_str(), files(folder.path(), "").len()),
        ("the older film", 2)
    );
}

#[test]
fn a_lesson_is_recorded_as_a_film_and_a_label_on_a_tiny_part_fails_a_strict_check() {
    let folder = tempfile::tempdir().unwrap();
    crate::run_in(folder.path(), "record wheel -o wheel/ --size 64x36 --fps 1 --no-sound", "").done();
    let captions = std::fs::read_to_string(folder.path().join("wheel/captions.vtt")).unwrap();
    assert!(captions.contains("7 · 205 · 502") && captions.contains("It holds 205."), "{captions}");

    let scene = r#"(version: 2, engine: (machine: "small", deck: "carry"), shots: [
        (view: "tail", isolate: ["tail"], labels: [(part: "nib of tail", text: "nib")])])"#;
    std::fs::write(folder.path().join("far.ron"), scene).unwrap();
    assert!(crate::run_in(folder.path(), "check far.ron", "").done().contains("with 1 warning"));
    crate::run_in(folder.path(), "check --strict far.ron", "").fails(1, "far.ron:2: warning");
}

#[test]
fn a_background_can_be_light_or_transparent() {
    let folder = studio();
    let still = |background: &str| {
        run_in(
            folder.path(),
            &format!("still s.ron -o s.png --view engine --size 320x180 --background {background}"),
            "",
        )
        .done();
        image::open(folder.path().join("s.png")).unwrap().into_rgba8()
    };
    let light = still("light");
    let clear = still("transparent");
    assert_eq!([light[(0, 0)].0, clear[(0, 0)].0], [[255; 4], [0; 4]]);
    let solid: Vec<_> = light.pixels().zip(clear.pixels()).filter(|(_, clear)| clear[3] == 255).collect();
    assert!(solid.len() > 3000 && solid.iter().all(|(light, clear)| light == clear));
    assert!(clear.pixels().filter(|pixel| (1..255).contains(&pixel[3])).count() > 300, "its edges are smooth");

    run_in(folder.path(), &format!("record s.ron -o f/ --frames 0..1 --background transparent {SMALL}"), "").done();
    assert!(image::open(folder.path().join("f/frame-00000.png")).unwrap().color().has_alpha());
    run_in(folder.path(), &format!("record s.ron -o f/ --frames 0..1 {SMALL}"), "").fails(0, "removed 1 frames");
    run_in(folder.path(), "record s.ron -o f.mp4 --background transparent", "").fails(2, "only PNG frames");
}

#[test]
fn a_frame_that_is_not_drawn_again_is_just_as_it_would_have_been() {
    let folder = tempfile::tempdir().unwrap();
    let scene = r#"(version: 2, engine: (machine: "small", columns: 4, deck: "carry"), shots: [
        (seconds: 0.5, view: "V1", caption: "One"), (seconds: 1, view: "V1", to: [Ticks(9)], pause: (0.3, 0.3), caption: "Two", then: "Three")])"#;
    std::fs::write(folder.path().join("s.ron"), scene).unwrap();
    run_in(folder.path(), &format!("record s.ron -o whole/ {SMALL}"), "").done();
    let frame =
        |name: &str, number: usize| std::fs::read(folder.path().join(format!("{name}/frame-{number:05}.png"))).unwrap();
    assert!(frame("whole", 2) == frame("whole", 3) && frame("whole", 3) != frame("whole", 4));
    for number in [3, 4, 11] {
        run_in(folder.path(), &format!("record s.ron -o alone/ --frames {number}..{} {SMALL}", number + 1), "").done();
        assert!(frame("alone", number) == frame("whole", number), "{number}");
    }
}

#[test]
fn a_photograph_has_the_same_pixels_however_its_frames_are_shared_out_and_blurs_what_moves() {
    const PHOTO: &str = "--size 128x72 --quality photo --samples 6";
    let folder = tempfile::tempdir().unwrap();
    let scene = r#"(version: 2, engine: (machine: "small", columns: 4, deck: "carry"), shots: [(seconds: 1.5, view: "V1",
        isolate: ["V1", "V2"], cut: (0, 3), camera: Orbit(170), lens: (aperture: 8), spotlight: ["V2"], to: [Ticks(1)])])"#;
    std::fs::write(folder.path().join("s.ron"), scene).unwrap();
    let record = |more: &str| run_in(folder.path(), &format!("record s.ron --fps 2 --no-sound {more}"), "");
    record(&format!("-o whole/ {PHOTO}")).done();
    record(&format!("-o alone/ --frames 1..2 {PHOTO}")).done();
    let [whole, alone] = ["whole", "alone"].map(|name| folder.path().join(name).join("frame-00001.png"));
    assert!(std::fs::read(&whole).unwrap() == std::fs::read(alone).unwrap());

    run_in(folder.path(), &format!("still s.ron -o s.png --at 0.5 {PHOTO}"), "").done();
    let [moving, still] = [whole, folder.path().join("s.png")].map(|path| {
        picture(&path).as_raw().windows(4).map(|pair| u64::from(pair[0].abs_diff(pair[3])).pow(2)).sum::<u64>()
    });
    assert!(4 * moving < 3 * still, "{moving} against {still}");
    record(&format!("-o whole/ --frames 0..1 {}", PHOTO.replace('6', "2"))).fails(0, "removed 3 frames");
    record("-o whole/ --samples 6").fails(2, "add --quality photo");
    record("-o whole/ --quality photo --samples 0").fails(2, "1..=4096");
}
