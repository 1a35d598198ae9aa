//! No bad picture is passed off as good, and no file comes to harm.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::films::{SMALL, brass, picture, probe, studio};
use crate::{Ran, babbage, files, ran, run_in, signal};

fn with(folder: &Path, arguments: &str, variable: &str, value: impl AsRef<std::ffi::OsStr>) -> Ran {
    let mut command = babbage(&arguments.split(' ').collect::<Vec<_>>());
    command.current_dir(folder).env(variable, value);
    ran(command, "")
}

fn read(folder: &Path, name: &str) -> String {
    std::fs::read_to_string(folder.join(name)).unwrap()
}

/// Runs a line of the shell in which `$0` is the program.
fn shell(folder: &Path, line: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", line, env!("CARGO_BIN_EXE_babbage")]).current_dir(folder).env_remove("DISPLAY");
    command
}

/// A folder for `PATH` whose ffmpeg is this script. In it, `real` is the true one.
fn ffmpeg_that(script: &str) -> tempfile::TempDir {
    let tools = tempfile::tempdir().unwrap();
    let path = std::env::var("PATH").unwrap();
    std::fs::write(
        tools.path().join("ffmpeg"),
        format!("#!/bin/bash\nPATH='{path}'\nreal() {{ ffmpeg \"$@\"; }}\n{script}\n"),
    )
    .unwrap();
    std::fs::set_permissions(tools.path().join("ffmpeg"), std::fs::Permissions::from_mode(0o755)).unwrap();
    tools
}

fn record_with(folder: &Path, script: &str) -> Ran {
    with(folder, &format!("record s.ron -o f.mp4 {SMALL}"), "PATH", ffmpeg_that(script).path())
}

#[test]
fn a_picture_beyond_the_adapters_limits_is_refused_and_one_within_them_is_drawn() {
    let folder = studio();
    let limited = |arguments: &str| with(folder.path(), arguments, "WGPU_SETTINGS_PRIO", "webgl2");
    limited("still carry --view mill --size 2100x90 -o a.png").fails(1, "2048 pixels");
    limited("record s.ron --size 2100x90 -o frames/").fails(1, "2048 pixels");
    assert!(!folder.path().join("a.png").exists() && files(folder.path().join("frames"), "").is_empty());
    limited("still carry --view mill --size 2048x90 -o a.png").done();
    assert!(brass(&picture(&folder.path().join("a.png"))) > 300);
}

#[test]
fn opengl_draws_the_same_picture() {
    let folder = studio();
    for quality in ["draft", "fine", "photo --samples 4"] {
        let still = format!("still s.ron -o a.png --size 320x180 --quality {quality}");
        let [gl, vulkan] = ["gl", "vulkan"].map(|back_end| {
            with(folder.path(), &still, "WGPU_BACKEND", back_end).done();
            picture(&folder.path().join("a.png"))
        });
        let differing = gl.iter().zip(vulkan.iter()).filter(|(a, b)| a.abs_diff(**b) > 40).count();
        assert!(brass(&gl) > 1000 && differing < gl.len() / 50, "{quality}: {differing}");
    }
}

#[test]
fn a_dead_display_gets_a_message() {
    for (variable, name) in [("DISPLAY", ":4093"), ("WAYLAND_DISPLAY", "/nonexistent/wayland-9")] {
        let refused = with(Path::new("."), "view", variable, name);
        assert!(!refused.err.contains("panic"));
        refused.fails(1, &format!("cannot open the display ({variable}={name})"));
    }
}

#[test]
fn ffmpeg_is_judged_by_its_status_and_its_file() {
    let folder = studio();
    record_with(folder.path(), "echo 'libva error: no driver' >&2; real \"$@\"").done();
    let good = std::fs::read(folder.path().join("f.mp4")).unwrap();
    let when_recording =
        |then: &str| format!("real \"$@\" || exit; film=${{@: -1}}; [[ $film == file:* ]] || exit 0; {then}");
    record_with(folder.path(), &when_recording("truncate -s -900 \"${film#file:}\"")).fails(1, "cut short");
    record_with(folder.path(), &when_recording("echo 'Error: No space left on device' >&2")).fails(1, "No space left");
    record_with(folder.path(), &when_recording("echo 'it broke' >&2; exit 9")).fails(1, "it broke");
    ran(shell(folder.path(), &format!("ulimit -f 8; exec \"$0\" record s.ron -o f.mp4 --no-sound {SMALL}")), "")
        .fails(1, "cannot write");
    assert!(std::fs::read(folder.path().join("f.mp4")).unwrap() == good && files(folder.path(), ".part").is_empty());
}

#[test]
fn without_libx264_another_encoder_is_tried_or_webm_suggested() {
    let folder = studio();
    let listing = |names: &str| {
        format!(
            "case $* in *-encoders*) echo {names} aac libvpx-vp9;; *libx264* | *h264_nvenc*) exit 1;; *) real \"${{@/h264_qsv/libx264}}\";; esac"
        )
    };
    record_with(folder.path(), &listing("h264_nvenc")).fails(1, "record to a .webm");
    record_with(folder.path(), &listing("h264_nvenc h264_qsv")).done();
    assert_eq!(probe(&folder.path().join("f.mp4"))[0]["codec_name"], "h264");
}

#[test]
fn videos_and_the_manuals_recipe_have_their_colours_tagged() {
    let folder = studio();
    for output in ["f.mp4", "f.webm", "frames/"] {
        run_in(folder.path(), &format!("record s.ron -o {output} {SMALL}"), "").done();
    }
    let manual = std::fs::read_to_string("docs/filming.md").unwrap();
    let recipe = manual[manual.find("\nffmpeg ").unwrap()..].split("```").next().unwrap();
    ran(shell(folder.path(), recipe), "").done();
    for film in ["f.mp4", "f.webm", "carry.mp4"] {
        let stream = probe(&folder.path().join(film)).remove(0);
        let tags = ["color_space", "color_primaries", "color_transfer", "color_range"].map(|tag| stream[tag].as_str());
        assert_eq!(tags, ["bt709", "bt709", "iec61966-2-1", "tv"].map(Some), "{film}");
    }
}

#[test]
fn captions_are_replaced_only_while_they_are_as_we_wrote_them() {
    let folder = studio();
    let record = |output: &str, number: u32| {
        run_in(folder.path(), &format!("record s.ron -o {output} --set V1={number} --size 32x32 --fps 2"), "")
    };
    for (output, captions, other) in
        [("f.mp4", "f.vtt", "f.2.vtt"), ("g.webm", "g.vtt", "g.2.vtt"), ("d/", "d/captions.vtt", "d/captions.2.vtt")]
    {
        record(output, 11).done();
        record(output, 22).done();
        assert!(read(folder.path(), captions).contains("-vf 22;"), "{output}");
        let edited = read(folder.path(), captions).replace("-vf", "In my words,");
        std::fs::write(folder.path().join(captions), &edited).unwrap();
        for number in [33, 44] {
            record(output, number).fails(0, other);
            assert!(
                read(folder.path(), captions) == edited
                    && read(folder.path(), other).contains(&format!("-vf {number};"))
            );
        }
    }
}

#[test]
fn an_older_films_frames_and_sound_go_and_other_pictures_stay() {
    let folder = studio();
    let frames = folder.path().join("d");
    run_in(folder.path(), "record s.ron -o d/ --size 32x32 --fps 8", "").done();
    std::fs::copy(frames.join("frame-00003.png"), frames.join("poster.png")).unwrap();
    run_in(folder.path(), "record s.ron -o d/ --size 32x32 --fps 2 --no-sound", "").fails(0, "removed 12 frames");
    assert_eq!((files(&frames, ".png").len(), frames.join("sound.wav").exists()), (4, false));

    picture(&frames.join("poster.png")).save(frames.join("frame-00001.png")).unwrap();
    run_in(folder.path(), "record s.ron -o d/ --size 32x32 --fps 4", "")
        .fails(1, "frame-00001.png was made or changed");
    assert_eq!(files(&frames, ".png").len(), 4);
}

const LONG: &str = "record s.ron -o f.mp4 --size 64x64 --duration 900 --no-sound";

fn begun(mut command: Command, is_at_work: impl Fn() -> bool) -> Child {
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    while !is_at_work() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(20));
    }
    child
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    let folder = studio();
    let line = format!("trap '' INT; exec nohup \"$0\" record s.ron -o f.mp4 {SMALL} --duration 4");
    let mut child = begun(shell(folder.path(), &line), || !files(folder.path(), ".part").is_empty());
    signal(&child, "HUP");
    signal(&child, "INT");
    assert!(child.wait().unwrap().success());
    assert_eq!(probe(&folder.path().join("f.mp4"))[0]["nb_read_frames"], "32");
}

#[test]
fn a_second_signal_stops_a_recording_that_is_stuck_and_leaves_nothing() {
    let folder = studio();
    let tools = ffmpeg_that(
        "[[ $* == *-encoders* ]] && exec ffmpeg \"$@\"; head -c 1 >/dev/null; echo $$ >stuck; exec sleep 900",
    );
    let mut command = babbage(&LONG.split(' ').collect::<Vec<_>>());
    command.current_dir(&folder).env("PATH", tools.path());
    let mut child = begun(command, || folder.path().join("stuck").metadata().is_ok_and(|about| about.len() > 0));
    std::thread::sleep(Duration::from_secs(2));
    signal(&child, "TERM");
    signal(&child, "INT");
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert!(files(folder.path(), ".part").is_empty());
    assert!(!Path::new("/proc").join(read(folder.path(), "stuck").trim()).exists());
}

#[test]
fn an_interrupted_still_leaves_nothing() {
    let folder = studio();
    let mut command = babbage(&["still", "s.ron", "-o", "a.png", "--size", "4096x4096", "--quality", "fine"]);
    command.current_dir(&folder);
    let mut child = begun(command, || !files(folder.path(), ".part").is_empty());
    signal(&child, "TERM");
    assert!(!child.wait().unwrap().success());
    assert_eq!(files(folder.path(), "").len(), 1);
}

#[test]
fn output_to_a_stream_that_the_shell_opened_is_appended() {
    let folder = tempfile::tempdir().unwrap();
    let line =
        "echo first >log; \"$0\" run product --plot /dev/stdout >>log && \"$0\" run product --trace /dev/fd/3 3>>log";
    assert_eq!(ran(shell(folder.path(), line), "").done(), "831488\n");
    let log = read(folder.path(), "log");
    assert!(log.starts_with("first\n831488\n<svg") && log.contains("</svg>\n{\"tick\":1,"), "{log}");
}

#[test]
fn the_next_run_clears_away_what_a_killed_one_left_and_spares_a_live_one() {
    let folder = studio();
    let parts = || files(folder.path(), ".part").len();
    let endless = |plot: &str| {
        let mut command = babbage(&["run", "loop.ae", "--plot", plot]);
        command.current_dir(&folder);
        command
    };
    std::fs::write(folder.path().join("loop.ae"), "N1 1\nCB+2").unwrap();
    std::fs::write(folder.path().join("download.part"), "not ours").unwrap();
    let mut killed = begun(endless("a.svg"), || parts() == 2);
    let mut live = begun(endless("b.svg"), || parts() == 3);
    killed.kill().and_then(|()| killed.wait()).unwrap();
    assert_eq!(parts(), 3);
    run_in(folder.path(), "run product --plot c.svg", "").done();
    assert_eq!(parts(), 2);
    signal(&live, "TERM");
    live.wait().unwrap();
    assert!(folder.path().join("b.svg").exists() && parts() == 1);
}

#[test]
fn a_film_at_a_television_rate_keeps_its_sound_in_step() {
    let folder = studio();
    run_in(folder.path(), "record s.ron -o f.mp4 --size 32x32 --fps 29.97 --duration 2.002", "").done();
    let streams = probe(&folder.path().join("f.mp4"));
    assert!(streams[0]["r_frame_rate"] == "30000/1001" && streams[0]["nb_read_frames"] == "60", "{streams:?}");
    run_in(folder.path(), "record s.ron -o d/ --size 32x32 --fps 30000/1001 --duration 2.002 --frames 0..1", "").done();
    assert_eq!(hound::WavReader::open(folder.path().join("d/sound.wav")).unwrap().duration(), 96_096);
}
