//! Pictures that are wanted apart from the one on the screen. The display draws them, one after another.

use std::collections::VecDeque;
use std::path::PathBuf;

use bevy::prelude::*;
use image::RgbaImage;

use crate::film::picture::contents::FrameContents;
use crate::film::picture::frames::FrameFormat;
use crate::input::Problem;

pub enum JobPurpose {
    Screenshot(PathBuf),
    /// By the key of what it shows.
    Thumbnail(u64),
}

pub struct OffscreenJob {
    pub frame: FrameContents,
    pub format: FrameFormat,
    pub purpose: JobPurpose,
}

/// The first is being drawn.
#[derive(Resource, Default, Deref, DerefMut)]
pub struct OffscreenJobs(VecDeque<OffscreenJob>);

#[derive(Message)]
pub struct JobDrawn(pub OffscreenJob, pub Result<RgbaImage, Problem>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<OffscreenJobs>().add_message::<JobDrawn>();
}
