//! A picture of any size. For one frame the mode draws at that size, and what it drew becomes an offscreen job.

use std::path::PathBuf;

use bevy::prelude::*;

use super::offscreen_jobs::{JobDrawn, JobPurpose, OffscreenJob, OffscreenJobs};
use crate::film::output::picture_file::save_png;
use crate::film::picture::contents::FrameContents;
use crate::film::picture::frames::FrameFormat;
use crate::input::Problem;
use crate::platform::AtomicFile;
use crate::view::Backdrop;
use crate::window::schedule::{Busy, Step};
use crate::window::ui::dialogs::{DialogPurpose, FileChosen};
use crate::window::ui::notice::Notice;
use crate::window::ui::picture::{CurrentFrame, PictureFormat};

/// The largest takes a gigabyte of memory.
pub const SCREENSHOT_SIDES: std::ops::RangeInclusive<u32> = 16..=16_384;

#[derive(Resource, Default)]
pub struct ScreenshotForm {
    /// Without one, it is the size of the picture on the screen.
    pub size: Option<[u32; 2]>,
    /// Without one, it is as on the screen.
    pub backdrop: Option<Backdrop>,
}

/// The screen's own picture, while another is being drawn.
#[derive(Resource)]
struct SuspendedPicture {
    path: PathBuf,
    format: PictureFormat,
    frame: FrameContents,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ScreenshotForm>();
    app.add_systems(Update, (save.in_set(Step::Save), set_aside.after(Step::Advance).before(Step::Follow)));
    app.add_systems(Update, take.after(Step::Draw).run_if(resource_exists::<SuspendedPicture>));
}

fn set_aside(
    mut commands: Commands,
    mut chosen: MessageReader<FileChosen>,
    form: Res<ScreenshotForm>,
    mut format: ResMut<PictureFormat>,
    mut frame: ResMut<CurrentFrame>,
) {
    let Some(path) = chosen.read().filter_map(|file| file.path_for(DialogPurpose::Screenshot)).last() else { return };
    commands.insert_resource(SuspendedPicture {
        path: path.into(),
        format: *format,
        frame: std::mem::take(&mut frame.0),
    });
    format.pixels = form.size.unwrap_or(format.pixels);
}

fn take(
    mut commands: Commands,
    mut own: ResMut<SuspendedPicture>,
    form: Res<ScreenshotForm>,
    (mut format, mut current): (ResMut<PictureFormat>, ResMut<CurrentFrame>),
    mut jobs: ResMut<OffscreenJobs>,
    mut busy: ResMut<Busy>,
) {
    let mut frame = std::mem::replace(&mut current.0, std::mem::take(&mut own.frame));
    let backdrop = form.backdrop;
    for drawing in &mut frame.drawings {
        drawing.backdrop = backdrop.unwrap_or(drawing.backdrop);
    }
    let purpose = JobPurpose::Screenshot(own.path.clone());
    jobs.push_back(OffscreenJob { frame, format: FrameFormat { backdrop, ..format.at(1) }, purpose });
    *format = own.format;
    commands.remove_resource::<SuspendedPicture>();
    busy.0 = true;
}

fn save(mut drawn: MessageMutator<JobDrawn>, mut notice: ResMut<Notice>) {
    for JobDrawn(order, image) in drawn.read() {
        let JobPurpose::Screenshot(path) = &order.purpose else { continue };
        // It may be too large to copy, or to leave in the message.
        notice.report(image.as_mut().map(std::mem::take).map_err(|problem| problem.clone()).and_then(|mut image| {
            order.frame.overlay.paint(&mut image);
            save_png(AtomicFile::new(path)?, &image, order.format.is_transparent(), None)?;
            Ok::<_, Problem>(format!("Saved {}.", path.display()))
        }));
    }
}
