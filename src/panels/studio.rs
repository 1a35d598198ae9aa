//! Playing a scene in the window, and making one from the views that the user finds.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use egui::{DragValue, Key, Response, Slider, TextEdit, Ui};

use super::explorer::{Explorer, Mode};
use super::files::Errand;
use super::rig::steered;
use super::theme::{aside, button, heading, section};
use super::transport::play_button;
use crate::film::moments::Moment;
use crate::film::projector::{Format, Frame};
use crate::film::scene::{Casting, Entrance, Scene, Shot};
use crate::film::script::Script;
use crate::input::{Problem, Problems, Source};
use crate::journal::job::Job;
use crate::platform::{AtomicFile, WriteError};
use crate::view::Quality;
use crate::view::camera::{Eye, Lens};

const SHOT_SECONDS: f64 = 5.0;

pub struct Screening {
    script: Script,
    seconds: f64,
    pub playing: bool,
    /// The camera, once the user has taken it, and the latest that was drawn from.
    taken: Option<Eye>,
    lens: Option<Lens>,
}

impl Screening {
    pub fn of(script: Script) -> Self {
        Self { script, seconds: 0.0, playing: true, taken: None, lens: None }
    }

    pub fn advance(&mut self, seconds: f64) -> bool {
        if self.playing {
            self.seconds = (self.seconds + seconds).min(self.script.seconds());
            self.playing = self.seconds < self.script.seconds();
        }
        self.playing
    }

    pub fn state(&self) -> String {
        format!("{:?}", (self.seconds, self.taken))
    }

    pub fn frame(&mut self, format: Format) -> Frame {
        let frame = self.script.frame(self.seconds, format, self.taken);
        self.lens = frame.drawings.first().map(|drawing| drawing.lens);
        frame
    }

    pub fn steer(&mut self, response: &Response) {
        let lens = self.lens.map(|lens| Lens { eye: self.taken.unwrap_or(lens.eye), ..lens });
        self.taken = lens.and_then(|lens| steered(response, &lens, false, |_| None)).or(self.taken);
    }

    pub fn hear(&mut self, key: Key) {
        let shot = self.script.take_at(self.seconds);
        match key {
            Key::Space if self.seconds >= self.script.seconds() => (self.seconds, self.playing) = (0.0, true),
            Key::Space => self.playing ^= true,
            Key::ArrowLeft => self.seconds = self.script.shots[shot.saturating_sub(1)].start,
            Key::ArrowRight => {
                self.seconds = self.script.shots.get(shot + 1).map_or(self.script.seconds(), |next| next.start)
            }
            _ => {}
        }
    }

    pub fn transport(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            let keys = [
                (play_button(ui, self.playing), Key::Space),
                (button(ui, "Last shot", "←"), Key::ArrowLeft),
                (button(ui, "Next shot", "→"), Key::ArrowRight),
            ];
            keys.into_iter().filter(|key| key.0).for_each(|key| self.hear(key.1));
            if self.taken.is_none() {
                aside(ui, "Drag the picture to take the camera.");
            } else if button(ui, "Give the camera back", "Let the scene choose the view again") {
                self.taken = None;
            }
            ui.spacing_mut().slider_width = ui.available_width() - 8.0;
            ui.add(Slider::new(&mut self.seconds, 0.0..=self.script.seconds()).show_value(false));
        });
    }
}

#[derive(Default)]
pub struct Studio {
    shots: Vec<Shot>,
    pub unsaved: bool,
    /// The `babbage record` that is at work, its scene, and its film.
    recording: Option<(Child, tempfile::NamedTempFile, PathBuf)>,
}

fn scene_text(shots: &[Shot], job: &Job, folder: Option<&Path>) -> Result<String, Problem> {
    Scene { engine: Casting::of(job, folder), ..Scene::of(shots.to_vec()) }.write()
}

impl Studio {
    fn script(&self, job: &Job) -> Result<Script, Problems> {
        let read = |shots| Script::read(&Source::new("your scene", &scene_text(shots, job, None)?), Ok);
        // The user has never seen the scene's text, so a fault is placed by its shot and not by its line.
        let in_shot = |index: usize| {
            let problems = read(&self.shots[index..=index]).err()?;
            Some(Problems(problems.iter().map(|problem| problem.within(&format!("shot {}", index + 1))).collect()))
        };
        read(&self.shots).map_err(|problems| (0..self.shots.len()).find_map(in_shot).unwrap_or(problems))
    }

    pub fn save(&mut self, job: &Job, path: &Path) -> Result<String, Problem> {
        let whole = std::path::absolute(path).map_err(|error| WriteError::new(path, error))?;
        AtomicFile::new(path)?.write(scene_text(&self.shots, job, whole.parent())?.as_bytes())?;
        self.unsaved = false;
        Ok(format!("Saved {}.", path.display()))
    }

    /// Another process records, so that the window stays lively.
    pub fn record(&mut self, job: &Job, film: &Path, quality: Quality) -> Result<String, Problem> {
        let text = scene_text(&self.shots, job, None)?;
        let start = || {
            let scene = tempfile::Builder::new().suffix(".ron").tempfile()?;
            std::fs::write(&scene, text)?;
            let mut command = Command::new(std::env::current_exe()?);
            command
                .arg("record")
                .arg(scene.path())
                .arg("-o")
                .arg(std::path::absolute(film)?)
                .arg(format!("--quality={quality:?}").to_lowercase());
            Ok((command.stdin(Stdio::null()).stderr(Stdio::piped()).spawn()?, scene, film.to_owned()))
        };
        self.recording = Some(start().map_err(|error: std::io::Error| WriteError::new(film, error))?);
        Ok(format!("Recording {}. You can go on exploring meanwhile.", film.display()))
    }

    pub fn finished(&mut self) -> Option<Result<String, Problems>> {
        let status = self.recording.as_mut()?.0.try_wait().ok()??;
        let (child, _, film) = self.recording.take()?;
        let mut said = String::new();
        child.stderr?.read_to_string(&mut said).ok();
        Some(if status.success() {
            Ok(format!("Recorded {}.", film.display()))
        } else {
            let lines: Vec<&str> = said.trim().lines().map(|line| line.trim_start_matches([' ', '×'])).collect();
            Err(Problem::new(format!("{} was not recorded: {}", film.display(), lines.join("; "))).into())
        })
    }
}

impl Explorer {
    fn present_shot(&self) -> Shot {
        let (sight, plan) = (self.sight.clone(), &self.player.stage.plan);
        let speed = super::clock::SPEEDS[self.clock.speed].min(10_000.0);
        let tidy = |number: f64| (number * 100.0).round() / 100.0;
        let Eye { target, bearing, tilt, distance } = self.rig.eye;
        Shot {
            seconds: SHOT_SECONDS,
            enter: Entrance::Glide,
            view: self.rig.viewpoint.clone(),
            eye: self.rig.viewpoint.is_none().then(|| Eye {
                target: target.map(tidy),
                bearing: tidy(bearing),
                tilt: tidy(tilt),
                distance: tidy(distance),
            }),
            isolate: sight.isolate,
            rest: sight.rest,
            cut: sight.cut,
            explode: tidy(sight.explode),
            tint: sight.tint,
            from: vec![Moment::Start, Moment::Ticks(self.clock.time.round() as u64)],
            to: vec![Moment::Ticks((SHOT_SECONDS * speed / plan.timing.unit_seconds).ceil() as u64)],
            ..Shot::default()
        }
    }

    pub(super) fn film(&mut self, ui: &mut Ui) {
        heading(ui, "Pictures and films");
        if button(ui, "Save a screenshot…", "The picture as it is now, as a PNG") {
            self.files.ask(Errand::Screenshot);
        }
        section(ui, "Your scene");
        aside(ui, "Find a view and a moment, choose a speed, and add it as a shot.");
        if button(ui, "Add this view as a shot", "Five seconds from this tick, at the present speed") {
            self.studio.shots.push(self.present_shot());
            self.studio.unsaved = true;
        }
        let (mut number, before) = (0, self.studio.shots.clone());
        self.studio.shots.retain_mut(|shot| {
            number += 1;
            let row = ui.horizontal(|ui| {
                ui.label(format!("{number}."));
                ui.add(DragValue::new(&mut shot.seconds).range(0.5..=600.0).speed(0.1).suffix(" s"));
                ui.add(
                    TextEdit::singleline(&mut shot.caption)
                        .hint_text("caption")
                        .desired_width(ui.available_width() - 44.0),
                );
                button(ui, "×", "Remove this shot")
            });
            !row.inner
        });
        self.studio.unsaved = (self.studio.unsaved || self.studio.shots != before) && !self.studio.shots.is_empty();
        ui.add_enabled_ui(!self.studio.shots.is_empty(), |ui| {
            ui.horizontal(|ui| {
                if button(ui, "Preview", "Play it here") {
                    match self.studio.script(&self.player.job) {
                        Ok(script) => self.mode = Mode::Screening(Box::new(Screening::of(script))),
                        Err(problems) => self.report(Err(problems)),
                    }
                }
                if button(ui, "Save scene…", "As RON, which you can edit and record later") {
                    self.files.ask(Errand::SaveScene);
                }
                if self.studio.recording.is_some() {
                    aside(ui, "Recording…");
                } else if button(ui, "Record…", "End the name with .mp4, .webm or .gif") {
                    match self.studio.script(&self.player.job) {
                        Ok(_) => self.files.ask(Errand::Record),
                        Err(problems) => self.report(Err(problems)),
                    }
                }
            });
        });
    }
}
