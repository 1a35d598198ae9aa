//! Pictures that are wanted apart from the one on the screen. The display draws them, one after another.

use std::collections::VecDeque;
use std::path::PathBuf;

use bevy::prelude::*;
use image::RgbaImage;

use crate::film::frames::{FrameContents, FrameFormat};
use crate::input::Problem;

pub enum PrintPurpose {
    Screenshot(PathBuf),
    /// By the key of what it shows.
    Thumbnail(u64),
}

pub struct PrintOrder {
    pub frame: FrameContents,
    pub format: FrameFormat,
    pub purpose: PrintPurpose,
}

/// The first is being drawn.
#[derive(Resource, Default, Deref, DerefMut)]
pub struct Darkroom(VecDeque<PrintOrder>);

#[derive(Message)]
pub struct Developed(pub PrintOrder, pub Result<RgbaImage, Problem>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Darkroom>().add_message::<Developed>();
}
