//! Drawing the offscreen jobs with a second camera, a tile at a time, and reading them back.

use bevy::prelude::*;
use bevy::render::gpu_readback::{Readback, ReadbackComplete};
use image::RgbaImage;

use crate::view::camera::Area;
use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::pass::{self, CameraContents, unpadded};
use crate::view::stage::Drawing;
use crate::window::filming::offscreen_jobs::{JobDrawn, OffscreenJobs};
use crate::window::schedule::{Busy, Step};

/// Frames in which a new image and its camera's textures arrive.
const WARM_UP: u8 = 2;
/// The longest side of a tile, which every adapter can draw.
const TILE: u32 = 2048;

#[derive(Component)]
struct OffscreenCamera {
    image: Handle<Image>,
    frames: u8,
}

/// The first job's picture, so far as it has been drawn.
#[derive(Resource, Default)]
struct TiledPicture {
    picture: RgbaImage,
    /// Of the tile that is being drawn.
    corner: UVec2,
}

impl TiledPicture {
    fn tile_size(&self) -> UVec2 {
        (UVec2::from(self.picture.dimensions()) - self.corner).min(UVec2::splat(TILE))
    }

    fn add(&mut self, tile: &RgbaImage) {
        image::imageops::replace(&mut self.picture, tile, self.corner.x.into(), self.corner.y.into());
        self.corner.x += TILE;
        if self.corner.x >= self.picture.width() {
            self.corner = UVec2::new(0, self.corner.y + TILE);
        }
    }

    fn is_whole(&self) -> bool {
        self.corner.y >= self.picture.height()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<TiledPicture>().add_systems(Update, draw_next_tile.after(Step::Draw));
}

fn draw_next_tile(
    mut commands: Commands,
    jobs: Res<OffscreenJobs>,
    mut tiled: ResMut<TiledPicture>,
    mut cameras: Query<(Entity, &mut OffscreenCamera, &mut Camera, &mut CameraContents)>,
    mut images: ResMut<Assets<Image>>,
    mut busy: ResMut<Busy>,
) {
    let Some(job) = jobs.front() else { return };
    busy.0 = true;
    let Ok((entity, mut offscreen, mut camera, mut contents)) = cameras.single_mut() else {
        if tiled.picture.is_empty() {
            tiled.picture = RgbaImage::new(job.format.size[0], job.format.size[1]);
        }
        let image = images.add(pass::canvas(tiled.tile_size().into()));
        let own =
            (Camera { order: -2, ..default() }, Msaa::Sample4, OffscreenCamera { image: image.clone(), frames: 0 });
        commands.spawn(pass::camera(image)).insert(own).observe(take_tile);
        return;
    };
    offscreen.frames = offscreen.frames.saturating_add(1);
    if offscreen.frames == WARM_UP {
        let tile = Some(Area { corner: tiled.corner.as_dvec2(), size: tiled.tile_size().as_dvec2() });
        let drawings = job.frame.drawings.iter().map(|drawing| Drawing { tile, ..drawing.clone() }).collect();
        *contents = CameraContents { drawings, quality: job.format.quality };
    } else if offscreen.frames == WARM_UP + 1 {
        camera.is_active = false;
        commands.entity(entity).insert(Readback::texture(offscreen.image.clone()));
    }
}

/// A readback repeats until it is despawned, and several may come in one frame.
fn take_tile(
    read: On<ReadbackComplete>,
    mut commands: Commands,
    mut cameras: Query<&mut OffscreenCamera>,
    (mut jobs, mut tiled): (ResMut<OffscreenJobs>, ResMut<TiledPicture>),
    gpu: Res<Gpu>,
    mut busy: ResMut<Busy>,
) {
    let Ok(mut offscreen) = cameras.get_mut(read.entity) else { return };
    if offscreen.frames == 0 {
        return;
    }
    offscreen.frames = 0;
    commands.entity(read.entity).try_despawn();
    busy.0 = true;
    let tile = unpadded(&read.data, tiled.tile_size().into()).ok_or_else(|| gpu.problem("it gave no picture"));
    let drawn = match gpu.check().and(tile) {
        Ok(tile) => {
            tiled.add(&tile);
            if !tiled.is_whole() {
                return;
            }
            Ok(std::mem::take(&mut tiled.picture))
        }
        Err(problem) => Err(problem),
    };
    *tiled = TiledPicture::default();
    if let Some(job) = jobs.pop_front() {
        commands.write_message(JobDrawn(job, drawn));
    }
}
