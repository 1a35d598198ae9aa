//! The scene in the Film panel: its text, changing it, undoing that, and saving it.

use std::path::Path;

use bevy::prelude::*;

use crate::film::rehearsing::script::StagedRun;
use crate::film::written::engine_spec::EngineSpec;
use crate::film::written::scene::{Scene, Shot};
use crate::film::written::scene_paths;
use crate::film::written::scene_text::{SceneText, written};
use crate::input::{Problem, Source};
use crate::journal::job::Job;
use crate::platform::{AtomicFile, files};
use crate::view::camera::CameraPose;
use crate::window::documents::settings::Settings;
use crate::window::schedule::Step;
use crate::window::ui::dialogs::{AskForFile, DialogPurpose, FileChosen};
use crate::window::ui::notice::Notice;
use crate::window::ui::typing::DocumentId;

const MOST_UNDONE: usize = 200;
/// The fields that settle where a shot's camera is.
const AIMING: [&str; 8] = ["view", "eye", "frame", "cages", "turn", "tilt", "zoom", "path"];

#[derive(Resource)]
pub struct SceneDraft {
    source: Source,
    /// What the text says. There is none until it has its first shot.
    scene: Option<Scene>,
    saved: String,
    /// Earlier texts, the latest last.
    undo: Vec<String>,
    /// Those that have been undone.
    redo: Vec<String>,
    /// The shot and field that were changed last. More of the same is undone with it.
    changing: Option<(usize, &'static str)>,
    pub id: DocumentId,
}

/// Whether a scene holds its decks and plans, and does not name their files. In a page it must, since those last only
/// as long as the tab.
#[derive(Resource, Clone, Copy)]
pub struct ScenesStandAlone(pub bool);

pub enum ShotAim {
    Viewpoint(String),
    Eye(CameraPose),
}

#[derive(Message)]
pub struct SaveScene;

impl Default for SceneDraft {
    fn default() -> Self {
        Self {
            source: Source::new("your scene", ""),
            scene: Default::default(),
            saved: Default::default(),
            undo: Vec::new(),
            redo: Vec::new(),
            changing: Default::default(),
            id: DocumentId::default(),
        }
    }
}

impl SceneDraft {
    pub fn open(&mut self, source: Source) -> Result<(), Problem> {
        *self = Self { scene: Some(Scene::read(&source)?), saved: source.text.clone(), source, ..Self::default() };
        Ok(())
    }

    /// Text that was never saved.
    pub fn recover(&mut self, source: Source) -> Result<(), Problem> {
        self.open(source).map(|()| self.saved.clear())
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    pub fn shots(&self) -> &[Shot] {
        self.scene.as_ref().map_or(&[], |scene| &scene.shots)
    }

    pub fn is_unsaved(&self) -> bool {
        !self.shots().is_empty() && self.source.text != self.saved
    }

    /// A change that would leave a text that cannot be read is not made.
    pub fn change(&mut self, change: impl FnOnce(&mut SceneText) -> Option<()>) {
        let mut text = SceneText(self.source.text.clone());
        let scene = change(&mut text).and_then(|()| Scene::read(&Source::new("", &text.0)).ok());
        if scene.is_some() && text.0 != self.source.text {
            self.scene = scene;
            let earlier = std::mem::replace(&mut self.source.text, text.0);
            self.undo.push(earlier);
            self.undo.drain(..self.undo.len().saturating_sub(MOST_UNDONE));
            self.redo.clear();
            self.changing = None;
        }
    }

    pub fn set(&mut self, shot: usize, field: &'static str, value: Option<&impl serde::Serialize>) {
        let is_more = self.changing == Some((shot, field));
        let steps = self.undo.len();
        self.change(|text| text.set(shot, field, value.and_then(written).as_deref()));
        // One undo takes back a whole drag, or all the typing in a field.
        if is_more {
            self.undo.truncate(steps);
        }
        self.changing = Some((shot, field));
    }

    /// `seconds` and `moving` cannot both be given.
    pub fn set_seconds(&mut self, shot: usize, seconds: Option<f64>) {
        if self.shots()[shot].moving.is_some() {
            self.set(shot, "moving", None::<&f64>);
        }
        self.set(shot, "seconds", seconds.as_ref());
    }

    pub fn aim(&mut self, shot: usize, aim: ShotAim) {
        self.change(|text| {
            AIMING.into_iter().try_for_each(|field| text.set(shot, field, None))?;
            let (field, value) = match aim {
                ShotAim::Viewpoint(name) => ("view", written(&name)),
                ShotAim::Eye(eye) => ("eye", written(&eye)),
            };
            text.set(shot, field, value.as_deref())
        });
    }

    /// If the run is not the engine that the scene has come to, the shot brings it in.
    pub fn add(&mut self, mut shot: Shot, run: &StagedRun, stands_alone: ScenesStandAlone) {
        let source = self.source.clone();
        let folder = source.path.as_deref().and_then(files::folder_of);
        let described = |job: &Job| {
            let named = EngineSpec::of(job, folder.as_deref());
            // If it cannot be held, saving says why.
            stands_alone.0.then(|| named.clone().standing_alone(&source).ok()).flatten().unwrap_or(named)
        };
        let engine = described(&run.job);
        let Some(scene) = self.scene.as_ref().filter(|scene| !scene.shots.is_empty() || self.source.path.is_some())
        else {
            return self.change(|text| {
                text.0 = Scene { engine, ..Scene::of(Vec::new()) }.write().ok()?;
                text.add(&shot)
            });
        };
        let plan = &run.stage.plan;
        // What it left unsaid would be taken from the scene's first engine.
        let whole = EngineSpec {
            figures: Some(plan.size.figures),
            columns: plan.mill.as_ref().map(|_| plan.size.columns),
            carriage: Some(plan.carriage),
            faults: Some(engine.faults.clone().unwrap_or_default()),
            play: Some(run.job.machine.play),
            seed: Some(run.job.machine.seed),
            ..engine.clone()
        };
        let is_present = match scene.shots.iter().rev().find_map(|shot| shot.engine.as_ref()) {
            Some(latest) => *latest == whole,
            None => scene.engine.job(None, &source).is_ok_and(|job| described(&job) == engine),
        };
        shot.engine = (!is_present).then_some(whole);
        self.change(|text| text.add(&shot));
    }

    /// Whether there is anything to undo, and to do again.
    pub fn has_history(&self) -> [bool; 2] {
        [!self.undo.is_empty(), !self.redo.is_empty()]
    }

    pub fn undo(&mut self, is_redone: bool) {
        let (from, to) = if is_redone { (&mut self.redo, &mut self.undo) } else { (&mut self.undo, &mut self.redo) };
        let Some(text) = from.pop() else { return };
        let replaced = std::mem::replace(&mut self.source.text, text);
        to.push(replaced);
        self.scene = Scene::read(&self.source).ok();
        self.changing = None;
    }

    fn save(&mut self, path: &Path, stands_alone: ScenesStandAlone) -> Result<String, Problem> {
        let mut text = SceneText(self.source.text.clone());
        if stands_alone.0 {
            text.stand_alone(&self.source)?;
        }
        let from = self.source.path.as_deref().and_then(files::folder_of);
        let to = files::folder_of(path);
        let moved = |text: &String| {
            let mut text = SceneText(text.clone());
            for to in to.iter().filter(|to| from.as_ref() != Some(to)) {
                text.rebase(from.as_deref(), to);
            }
            text.0
        };
        let text = moved(&text.0);
        AtomicFile::new(path)?.write(text.as_bytes())?;
        let [undo, redo] = [&self.undo, &self.redo].map(|texts| texts.iter().map(moved).collect());
        let id = self.id;
        self.open(Source::saved(path, text))?;
        self.id = id;
        self.undo = undo;
        self.redo = redo;
        Ok(format!("Saved {}.", path.display()))
    }

    fn give_voice(&mut self, shot: usize, file: &Path) {
        let folder = self.source.path.as_deref().and_then(files::folder_of);
        let whole = files::true_path(file).unwrap_or(file.into());
        let path = folder.and_then(|folder| pathdiff::diff_paths(&whole, folder)).unwrap_or(whole);
        let path = scene_paths::portable(&path);
        self.change(|text| text.set(shot, "seconds", None).and(text.set(shot, "voice", Some(&written(&path)?))));
    }
}

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(ScenesStandAlone(cfg!(target_family = "wasm")));
    app.init_resource::<SceneDraft>().add_message::<SaveScene>().add_systems(Update, use_files.in_set(Step::Save));
}

fn use_files(
    (mut requests, mut chosen): (MessageReader<SaveScene>, MessageReader<FileChosen>),
    mut draft: ResMut<SceneDraft>,
    mut ask: MessageWriter<AskForFile>,
    mut notice: ResMut<Notice>,
    mut settings: ResMut<Settings>,
    stands_alone: Res<ScenesStandAlone>,
) {
    let mut path = None;
    if requests.read().count() > 0 {
        if draft.shots().is_empty() {
            return notice.tell_for_now("There is no scene to save yet. Add a view as a shot.");
        }
        path.clone_from(&draft.source.path);
        if path.is_none() {
            ask.write(AskForFile(DialogPurpose::SaveScene));
        }
    }
    for FileChosen(purpose, chosen) in chosen.read() {
        match *purpose {
            DialogPurpose::SaveScene => path = Some(chosen.clone()),
            DialogPurpose::Voice(shot) => draft.give_voice(shot, chosen),
            _ => {}
        }
    }
    if let Some(path) = path {
        notice.report(draft.save(&path, *stands_alone).inspect(|_| settings.remember(&path)));
    }
}
