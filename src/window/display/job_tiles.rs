//! Drawing the offscreen jobs a tile at a time, and reading them back.

use bevy::prelude::*;
use image::RgbaImage;
use image::imageops::{crop_imm, replace};

use super::painter::WindowPainter;
use crate::view::Quality;
use crate::view::camera::Area;
use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::photo::{Photo, REFLECTION_REACH};
use crate::view::rendering::quality::USUAL_SAMPLES;
use crate::view::rendering::raster::RasterStyle;
use crate::view::rendering::target::{PictureCopy, PictureTarget};
use crate::view::stage::Drawing;
use crate::window::filming::offscreen_jobs::{JobDrawn, OffscreenJob, OffscreenJobs};
use crate::window::schedule::{Busy, Step};

/// The longest side of a tile, which every adapter can draw.
const TILE: u32 = 2048;

/// The first job's picture, so far as it has been drawn.
#[derive(Resource, Default)]
struct TiledPicture {
    picture: RgbaImage,
    /// Of the part that is being drawn.
    corner: UVec2,
    tile: Option<JobTile>,
}

struct JobTile {
    /// What is kept of it. A photograph's tile is drawn with a margin, for the reflections and the blur.
    kept: URect,
    drawn: URect,
    drawings: Vec<Drawing>,
    target: PictureTarget,
    photo: Option<Photo>,
    copy: Option<PictureCopy>,
}

impl JobTile {
    fn new(painter: &mut WindowPainter, job: &OffscreenJob, corner: UVec2) -> Self {
        let is_photo = job.format.quality == Quality::Photo;
        let margin = UVec2::splat(if is_photo { REFLECTION_REACH } else { 0 });
        let whole = UVec2::from(job.format.size);
        let kept = URect::from_corners(corner, (corner + TILE - 2 * margin).min(whole));
        let drawn = URect::from_corners(kept.min.saturating_sub(margin), (kept.max + margin).min(whole));
        let tile = Some(Area { corner: drawn.min.as_dvec2(), size: drawn.size().as_dvec2() });
        let drawings: Vec<_> = job.frame.drawings.iter().map(|drawing| Drawing { tile, ..drawing.clone() }).collect();
        Self {
            target: PictureTarget::new(&painter.renderer.device, drawn.size().into()),
            photo: is_photo.then(|| Photo::new(&mut painter.renderer, &drawings, USUAL_SAMPLES)),
            copy: None,
            kept,
            drawn,
            drawings,
        }
    }

    /// Draws some more of it, and asks for it once it is whole.
    fn advance(&mut self, painter: &mut WindowPainter, quality: Quality) {
        let WindowPainter { renderer, rasteriser, .. } = painter;
        if let Some(photo) = &mut self.photo {
            photo.step(renderer, &self.drawings);
            if !photo.is_finished() {
                return;
            }
            photo.present(renderer, &self.drawings, &self.target);
        } else {
            let style = RasterStyle { is_fine: quality == Quality::Fine, is_multisampled: true };
            rasteriser.draw(renderer, &self.target, &self.drawings, style);
        }
        self.copy = Some(self.target.read(&renderer.device, &renderer.queue));
    }
}

impl TiledPicture {
    fn add(&mut self, tile: &JobTile, drawn: &RgbaImage) {
        let from = tile.kept.min - tile.drawn.min;
        let kept = crop_imm(drawn, from.x, from.y, tile.kept.width(), tile.kept.height());
        replace(&mut self.picture, &*kept, tile.kept.min.x.into(), tile.kept.min.y.into());
        let ends_a_row = tile.kept.max.x == self.picture.width();
        self.corner = if ends_a_row { tile.kept.max.with_x(0) } else { self.corner.with_x(tile.kept.max.x) };
    }

    fn is_whole(&self) -> bool {
        self.corner.y == self.picture.height()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<TiledPicture>().add_systems(Update, draw_next_tile.after(Step::Draw));
}

fn draw_next_tile(
    (mut jobs, mut tiled): (ResMut<OffscreenJobs>, ResMut<TiledPicture>),
    (mut painter, gpu): (ResMut<WindowPainter>, Res<Gpu>),
    mut drawn: MessageWriter<JobDrawn>,
    mut busy: ResMut<Busy>,
) {
    let Some(job) = jobs.front() else { return };
    busy.0 = true;
    if tiled.picture.is_empty() {
        tiled.picture = RgbaImage::new(job.format.size[0], job.format.size[1]);
    }
    let mut tile = tiled.tile.take().unwrap_or_else(|| JobTile::new(&mut painter, job, tiled.corner));
    if tile.copy.is_none() && painter.is_idle() {
        tile.advance(&mut painter, job.format.quality);
        painter.note_work();
    }
    let Some(copy) = tile.copy.take_if(|copy| copy.is_settled()) else {
        tiled.tile = Some(tile);
        return;
    };
    let added = gpu.check().and(copy.picture().ok_or_else(|| gpu.problem("it gave no picture")));
    let added = added.map(|picture| tiled.add(&tile, &picture));
    if added.is_err() || tiled.is_whole() {
        let picture = std::mem::take(&mut *tiled).picture;
        drawn.write_batch(jobs.pop_front().map(|job| JobDrawn(job, added.map(|()| picture))));
    }
}
