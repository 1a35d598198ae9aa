//! The real window under Xvfb, worked with the mouse and keys. Its title says what it is doing.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::babbage;

const WORKSHOP: (u32, u32) = (1222, 18);
const EDIT: (u32, u32) = (1205, 46);
const FILM: (u32, u32) = (1205, 142);

struct Desktop {
    server: Child,
    program: Child,
    display: String,
    /// The program's working folder.
    folder: tempfile::TempDir,
}

fn xdotool(display: &str, actions: &str) -> String {
    let output = Command::new("xdotool").args(actions.split(' ')).env("DISPLAY", display).output().unwrap();
    String::from_utf8_lossy(&output.stdout).trim().to_owned()
}

/// It works in `folder`, and keeps its settings there.
fn start(arguments: &[&str], folder: &Path, display: &str) -> Child {
    let mut program = babbage(arguments);
    program.current_dir(folder).env("XDG_STATE_HOME", folder);
    program.env("DISPLAY", display).env("WINIT_X11_SCALE_FACTOR", "1").spawn().unwrap()
}

impl Drop for Desktop {
    fn drop(&mut self) {
        let _ = self.program.kill().and_then(|()| self.program.wait());
        // Asked politely, the server takes its socket away with it.
        crate::signal(&self.server, "TERM");
        let _ = self.server.wait();
    }
}

impl Desktop {
    fn open(arguments: &[&str]) -> Self {
        let server = Command::new("Xvfb")
            .args("-displayfd 1 -screen 0 1280x720x24 -nolisten tcp -noreset".split(' '))
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut server = server.expect("Xvfb, which tools/test installs");
        let mut number = String::new();
        BufReader::new(server.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim());
        let folder = tempfile::tempdir().unwrap();
        // Left to itself the picture would go on being refined, with both cores, between one action and the next.
        std::fs::create_dir(folder.path().join("babbage")).unwrap();
        std::fs::write(folder.path().join("babbage/settings.ron"), "(quality: Some(Draft))").unwrap();
        let program = start(arguments, folder.path(), &display);
        let mut desktop = Self { server, program, display, folder };
        desktop.shows("paused at tick 0");
        // The title appears before the panels can hear anything, so a key is tried until they do.
        let display = desktop.display.clone();
        desktop.waits(|title| {
            let heard = !title.ends_with("tick 0");
            xdotool(&display, if heard { "key Home" } else { "search --name babbage windowfocus key period sleep 1" });
            heard
        });
        desktop.shows("paused at tick 0");
        desktop
    }

    fn on_a_deck_in(folder: &Path) -> (Self, PathBuf) {
        let deck = folder.join("mine.ae");
        std::fs::write(&deck, "N1 7\nL1\nP").unwrap();
        (Self::open(&["view", deck.to_str().unwrap(), "--machine", "small"]), deck)
    }

    /// Accepts the name that a file dialog offers, once it is there to hear, and waits for the file.
    #[track_caller]
    fn saves(&mut self, name: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        let display = self.display.clone();
        self.waits(|_| {
            xdotool(&display, "key Return sleep 1");
            path.exists()
        });
        path
    }

    fn does(&self, actions: &str) -> String {
        xdotool(&self.display, actions)
    }

    /// Waits until the title is as wanted, and returns it.
    #[track_caller]
    fn waits(&mut self, wanted: impl Fn(&str) -> bool) -> String {
        let mut title = String::new();
        let start = Instant::now();
        while start.elapsed() < Duration::from_secs(400) {
            title = self.does("search --name babbage getwindowname");
            if wanted(&title) {
                return title;
            }
            assert!(self.program.try_wait().unwrap().is_none(), "the window closed");
            std::thread::sleep(Duration::from_millis(100));
        }
        panic!("the title stayed `{title}`");
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> String {
        self.waits(|title| title.contains(text))
    }

    fn clicks(&self, x: u32, y: u32) {
        self.does(&format!("mousemove {x} {y} sleep 1 click 1"));
    }

    fn opens_in_the_workshop(&self, panel: (u32, u32)) {
        for (x, y) in [WORKSHOP, panel] {
            self.clicks(x, y);
            self.does("sleep 1");
        }
    }
}

#[test]
fn a_visitor_runs_steps_back_picks_a_part_and_watches_a_carry() {
    let mut desktop = Desktop::open(&[]);
    desktop.does("key period");
    desktop.shows("paused at tick 1");
    desktop.does("key space");
    desktop.shows("running");
    desktop.clicks(42, 701);
    let paused = desktop.shows("paused at tick");
    let tick: u64 = paused.rsplit(' ').next().unwrap().parse().unwrap();
    assert!(tick > 1);
    desktop.does("key Left");
    desktop.waits(|title| title.ends_with(&format!("paused at tick {}", tick - 1)));

    desktop.does("key 3");
    let display = desktop.display.clone();
    desktop.waits(|title| {
        let is_picked = title.contains(" of V") || title.contains("pinions") || title.contains("racks");
        if !is_picked {
            xdotool(&display, "sleep 3 mousemove 640 345 sleep 1 click 1 sleep 2");
        }
        is_picked
    });

    desktop.does("key c");
    desktop.shows("carry theatre · 999999 + 1 · paused at tick 25");
    desktop.clicks(1148, 166);
    desktop.shows("carry theatre · 9999 + 1");
    desktop.does("key Home");
    desktop.shows("9999 + 1 · paused at tick 0");
    desktop.does("key Escape");
    desktop.shows("note-g · paused");
}

#[test]
fn a_faulty_deck_is_shown_and_leaves_the_engine_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let (mut desktop, deck) = Desktop::on_a_deck_in(folder.path());
    desktop.does("key period");
    desktop.shows("paused at tick 1");
    std::fs::write(&deck, "N1 7\n%").unwrap();
    assert!(desktop.shows("not loaded").contains("mine.ae · paused at tick 1"));
    std::fs::write(&deck, "N1 8\nL1\nP").unwrap();
    desktop.waits(|title| title.ends_with("mine.ae · paused at tick 0"));
}

#[test]
fn a_screenshot_of_any_size_is_saved_through_the_file_dialog() {
    let mut desktop = Desktop::open(&["view", "product", "--machine", "small"]);
    desktop.opens_in_the_workshop(FILM);
    // A step that has been taken shows that the panel has been laid out.
    desktop.does("key period");
    desktop.shows("paused at tick 1");
    desktop.clicks(1095, 82);
    desktop.does("sleep 2 key ctrl+a 4 2 0 0 Return sleep 2");
    desktop.clicks(990, 82);
    let path = desktop.saves("engine.png");
    let picture = image::open(&path).unwrap().into_rgb8();
    let brass = picture.enumerate_pixels().filter(|(.., pixel)| pixel[0] > 120 && pixel[2] < 80);
    // It is drawn in tiles, and the engine stands across the first seam.
    let (left, right): (Vec<_>, Vec<_>) = brass.partition(|&(x, ..)| x < 2048);
    assert!(picture.width() == 4200 && left.len() > 500 && right.len() > 500, "{:?}", picture.dimensions());
}

#[test]
fn clicks_and_shortcuts_keep_their_order_however_quickly_they_come() {
    let folder = tempfile::tempdir().unwrap();
    let (mut desktop, deck) = Desktop::on_a_deck_in(folder.path());
    desktop.opens_in_the_workshop(EDIT);
    desktop.does("mousemove 400 300 key period");
    desktop.shows("paused at tick 1");
    desktop.does("sleep 1 mousemove 900 200 click 1 mousemove 400 300 sleep 2 key --delay 0 ctrl+a B ctrl+s");
    desktop.waits(|_| std::fs::read_to_string(&deck).unwrap() == "B");
}

#[test]
fn text_that_was_being_typed_survives_a_kill_and_is_offered_at_the_next_start() {
    let folder = tempfile::tempdir().unwrap();
    let (mut desktop, deck) = Desktop::on_a_deck_in(folder.path());
    desktop.opens_in_the_workshop(EDIT);
    desktop.does("mousemove 400 300 key period");
    desktop.shows("paused at tick 1");
    desktop.does("sleep 1 mousemove 900 200 click 1 sleep 2 key ctrl+a B");
    let state = desktop.folder.path().join("babbage");
    let copies = || if state.exists() { crate::files(&state, ".ron") } else { Vec::new() };
    desktop.waits(|_| copies().iter().any(|copy| std::fs::read_to_string(copy).unwrap().contains(r#"text:"B""#)));
    desktop.program.kill().and_then(|()| desktop.program.wait()).unwrap();

    desktop.program = start(&["view", "product", "--machine", "small"], desktop.folder.path(), &desktop.display);
    let display = desktop.display.clone();
    desktop.waits(|title| {
        let is_restored = title.contains("mine.ae");
        if !is_restored {
            xdotool(&display, "search --name babbage windowfocus sleep 2 key Tab sleep 1 key space sleep 3");
        }
        is_restored
    });
    desktop.does("key ctrl+s");
    desktop.waits(|_| std::fs::read_to_string(&deck).unwrap() == "B");
}

#[test]
fn a_view_is_recorded_as_a_film() {
    let mut desktop = Desktop::open(&["view", "product", "--machine", "small", "--columns", "4", "--quality", "draft"]);
    for (tick, (x, y)) in [(1, WORKSHOP), (2, FILM), (3, (990, 194))] {
        desktop.clicks(x, y);
        desktop.does("key period");
        desktop.shows(&format!("paused at tick {tick}"));
    }
    desktop.clicks(1210, 194);
    let path = desktop.saves("film.mp4");
    assert_eq!(crate::films::probe(&path)[0]["nb_read_frames"], "150");
}

#[test]
fn a_kiosk_fills_the_screen_with_no_window_manager_and_quits_only_for_the_staff() {
    let mut desktop = Desktop::open(&["view", "product", "--machine", "small", "--columns", "4"]);
    desktop.program.kill().and_then(|()| desktop.program.wait()).unwrap();
    desktop.program = start(&["view", "carry", "--kiosk"], desktop.folder.path(), &desktop.display);
    desktop.shows("playing a scene");
    let display = desktop.display.clone();
    desktop.waits(|_| xdotool(&display, "search --name babbage getwindowgeometry").contains("1280x720"));
    desktop.does("search --name babbage windowfocus sleep 1 key ctrl+q");
    desktop.shows("home");
    desktop.does("key ctrl+shift+q");
    let start = Instant::now();
    while desktop.program.try_wait().unwrap().is_none() {
        assert!(start.elapsed() < Duration::from_secs(400));
        std::thread::sleep(Duration::from_millis(100));
    }
    assert!(desktop.program.wait().unwrap().success());
}
