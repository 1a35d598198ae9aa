//! Recording the Film panel's scene on another thread. A page cannot record, so there it never has one.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use bevy::prelude::*;

use crate::input::Problems;
use crate::platform::threads::Task;
use crate::window::schedule::Step;
use crate::window::ui::notice::Notice;

#[derive(Default)]
struct RecordingProgress {
    /// In hundredths.
    done: AtomicU32,
    is_stopped: AtomicBool,
}

#[derive(Resource)]
pub struct BackgroundRecording {
    film: PathBuf,
    tally: Arc<RecordingProgress>,
    /// Its notes, or none if it was stopped.
    task: Task<Result<Option<Vec<String>>, Problems>>,
}

impl BackgroundRecording {
    pub fn part_done(&self) -> f32 {
        self.tally.done.load(Ordering::Relaxed) as f32 / 100.0
    }

    /// It leaves any older film as it was.
    pub fn stop(&self) {
        self.tally.is_stopped.store(true, Ordering::Relaxed);
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, await_the_film.in_set(Step::Save).run_if(resource_exists::<BackgroundRecording>));
    #[cfg(not(target_family = "wasm"))]
    app.add_systems(Update, begin.in_set(Step::Save));
}

#[cfg(not(target_family = "wasm"))]
fn begin(
    mut commands: Commands,
    mut chosen: MessageReader<crate::window::ui::dialogs::FileChosen>,
    draft: Res<super::scene_draft::SceneDraft>,
    quality: Res<crate::window::ui::picture::ChosenQuality>,
    form: Res<super::recording_form::RecordingForm>,
) {
    use crate::film::output::recorder::{Destination, Recording};
    use crate::film::picture::frames::FrameFormat;
    use crate::film::rehearsing::script::Script;
    use crate::view::rendering::gpu::Gpu;

    let Some(film) =
        chosen.read().filter_map(|file| file.path_for(crate::window::ui::dialogs::DialogPurpose::Record)).last()
    else {
        return;
    };
    let source = draft.source().clone();
    let quality = form.quality.or(quality.0);
    let form = form.clone();
    let path = film.to_owned();
    let tally = Arc::<RecordingProgress>::default();
    let shared = tally.clone();
    let record = move || {
        // It has an adapter of its own, so that a failure there is not the window's.
        let gpu = &Gpu::open()?;
        let format = FrameFormat::new(form.size, 30, quality.unwrap_or(gpu.suitable_quality()));
        let destination = Destination::new(&path, format.size, format.fps, format.backdrop, true)?;
        let proceed = &|done, all| {
            shared.done.store((100 * done / all) as u32, Ordering::Relaxed);
            !shared.is_stopped.load(Ordering::Relaxed)
        };
        let script = &mut Script::read(&source, Ok)?;
        let frames = form.frames(script.frames(format.fps), format.fps)?;
        Ok(destination.record(Recording { script, gpu, format, frames, caption_format: default(), proceed })?)
    };
    commands.insert_resource(BackgroundRecording {
        film: film.into(),
        tally,
        task: Task::start(move |_| Some(record())),
    });
}

fn await_the_film(mut commands: Commands, mut recording: ResMut<BackgroundRecording>, mut notice: ResMut<Notice>) {
    let Some(recorded) = recording.task.poll() else { return };
    let film = recording.film.display();
    notice.report(recorded.map(|notes| match notes {
        Some(notes) => notes.iter().fold(format!("Recorded {film}."), |news, note| format!("{news} Note: {note}.")),
        None => format!("Stopped before {film} was finished."),
    }));
    commands.remove_resource::<BackgroundRecording>();
}
