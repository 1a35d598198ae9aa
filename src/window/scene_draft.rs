//! The scene that the user is making from views of the engine: saving and recording it.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::dialogs::{DialogPurpose, FileChosen};
use super::notice::Notice;
use super::picture::PictureFormat;
use super::run::CurrentRun;
use super::schedule::Step;
use super::settings::Settings;
use crate::film::engine_spec::EngineSpec;
use crate::film::scene::{Scene, Shot};
use crate::film::script::Script;
use crate::input::{Problem, Problems, Source};
use crate::journal::job::Job;
use crate::platform::files::{self, ScratchFile};
use crate::platform::process::Sibling;
use crate::platform::{AtomicFile, WriteError};
use crate::view::Quality;

#[derive(Resource, Default)]
pub struct SceneDraft {
    pub shots: Vec<Shot>,
    saved: Vec<Shot>,
}

/// Another process records, so that the window stays lively.
#[derive(Resource)]
pub struct BackgroundRecording {
    recorder: Sibling,
    film: PathBuf,
    _scene: ScratchFile,
}

fn scene_of(shots: &[Shot], job: &Job, folder: Option<&Path>) -> Scene {
    Scene { engine: EngineSpec::of(job, folder), ..Scene::of(shots.to_vec()) }
}

impl SceneDraft {
    pub fn is_unsaved(&self) -> bool {
        !self.shots.is_empty() && self.shots != self.saved
    }

    /// Its paths lead from `folder`, or are absolute.
    pub fn scene(&self, job: &Job, folder: Option<&Path>) -> Scene {
        scene_of(&self.shots, job, folder)
    }

    pub fn script(&self, job: &Job) -> Result<Script, Problems> {
        let read = |shots| Script::read(&Source::new("your scene", &scene_of(shots, job, None).write()?), Ok);
        // The user has never seen the scene's text, so a fault is placed by its shot and not by its line.
        let in_shot = |index: usize| {
            let problems = read(&self.shots[index..=index]).err()?;
            Some(Problems(problems.iter().map(|problem| problem.within(&format!("shot {}", index + 1))).collect()))
        };
        read(&self.shots).map_err(|problems| (0..self.shots.len()).find_map(in_shot).unwrap_or(problems))
    }

    fn save(&mut self, job: &Job, path: &Path) -> Result<String, Problem> {
        AtomicFile::new(path)?.write(self.scene(job, files::folder_of(path).as_deref()).write()?.as_bytes())?;
        self.saved = self.shots.clone();
        Ok(format!("Saved {}.", path.display()))
    }

    fn record(&self, job: &Job, film: &Path, quality: Quality) -> Result<BackgroundRecording, Problem> {
        let text = self.scene(job, None).write()?;
        let start = || {
            let scene = ScratchFile::new(".ron", text.as_bytes())?;
            let output = std::ffi::OsString::from_iter(["--output=".as_ref(), film.as_os_str()]);
            let arguments =
                ["record".as_ref(), scene.path().as_os_str(), &output, "--quality".as_ref(), quality.name().as_ref()];
            Ok(BackgroundRecording { recorder: Sibling::start(&arguments)?, film: film.to_owned(), _scene: scene })
        };
        start().map_err(|error: std::io::Error| WriteError::new(film, error).into())
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<SceneDraft>();
    app.add_systems(
        Update,
        (use_files, await_the_film.run_if(resource_exists::<BackgroundRecording>)).in_set(Step::Save),
    );
}

fn use_files(
    mut commands: Commands,
    mut chosen: MessageReader<FileChosen>,
    mut draft: ResMut<SceneDraft>,
    run: Res<CurrentRun>,
    format: Res<PictureFormat>,
    mut notice: ResMut<Notice>,
    mut settings: ResMut<Settings>,
) {
    for FileChosen(purpose, path) in chosen.read() {
        match purpose {
            DialogPurpose::SaveScene => notice.report(draft.save(&run.job, path).inspect(|_| settings.remember(path))),
            DialogPurpose::Record => notice.report(draft.record(&run.job, path, format.quality).map(|recording| {
                commands.insert_resource(recording);
                format!("Recording {}. You can go on exploring meanwhile.", path.display())
            })),
            _ => {}
        }
    }
}

fn await_the_film(mut commands: Commands, mut recording: ResMut<BackgroundRecording>, mut notice: ResMut<Notice>) {
    let Some(finished) = recording.recorder.finished() else { return };
    let film = recording.film.display();
    if finished.status.success() {
        notice.tell(format!("Recorded {film}."));
    } else {
        let lines: Vec<&str> = finished.errors.trim().lines().map(|line| line.trim_start_matches([' ', '×'])).collect();
        notice.complain(Problem::new(format!("{film} was not recorded: {}", lines.join("; "))));
    }
    commands.remove_resource::<BackgroundRecording>();
}
