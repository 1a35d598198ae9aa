//! Drawing the darkroom's pictures with a second camera, a tile at a time, and reading them back.

use bevy::prelude::*;
use bevy::render::gpu_readback::{Readback, ReadbackComplete};
use image::RgbaImage;

use crate::view::camera::Area;
use crate::view::gpu::Gpu;
use crate::view::render::{self, CameraContents, unpadded};
use crate::view::stage::Drawing;
use crate::window::darkroom::{Darkroom, Developed};
use crate::window::schedule::{Busy, Step};

/// Frames in which a new image and its camera's textures arrive.
const WARM_UP: u8 = 2;
/// The longest side of a tile, which every adapter can draw.
const TILE: u32 = 2048;

#[derive(Component)]
struct Enlarger {
    image: Handle<Image>,
    frames: u8,
}

/// The first order's picture, so far as it has been drawn.
#[derive(Resource, Default)]
struct Print {
    picture: RgbaImage,
    /// Of the tile that is being drawn.
    corner: UVec2,
}

impl Print {
    fn tile_size(&self) -> UVec2 {
        (UVec2::from(self.picture.dimensions()) - self.corner).min(UVec2::splat(TILE))
    }

    /// Returns whether that was the last.
    fn add(&mut self, tile: &RgbaImage) -> bool {
        image::imageops::replace(&mut self.picture, tile, self.corner.x.into(), self.corner.y.into());
        self.corner.x += TILE;
        if self.corner.x >= self.picture.width() {
            self.corner = UVec2::new(0, self.corner.y + TILE);
        }
        self.corner.y >= self.picture.height()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Print>().add_systems(Update, develop.after(Step::Draw));
}

fn develop(
    mut commands: Commands,
    darkroom: Res<Darkroom>,
    mut print: ResMut<Print>,
    mut enlargers: Query<(Entity, &mut Enlarger, &mut Camera, &mut CameraContents)>,
    mut images: ResMut<Assets<Image>>,
    mut busy: ResMut<Busy>,
) {
    let Some(order) = darkroom.front() else { return };
    busy.0 = true;
    let Ok((entity, mut enlarger, mut camera, mut contents)) = enlargers.single_mut() else {
        if print.picture.is_empty() {
            print.picture = RgbaImage::new(order.format.size[0], order.format.size[1]);
        }
        let image = images.add(render::canvas(print.tile_size().into()));
        let own = (Camera { order: -2, ..default() }, Msaa::Sample4, Enlarger { image: image.clone(), frames: 0 });
        commands.spawn(render::camera(image)).insert(own).observe(hand_over);
        return;
    };
    enlarger.frames = enlarger.frames.saturating_add(1);
    if enlarger.frames == WARM_UP {
        let tile = Some(Area { corner: print.corner.as_dvec2(), size: print.tile_size().as_dvec2() });
        let drawings = order.frame.drawings.iter().map(|drawing| Drawing { tile, ..drawing.clone() }).collect();
        *contents = CameraContents { drawings, quality: order.format.quality };
    } else if enlarger.frames == WARM_UP + 1 {
        camera.is_active = false;
        commands.entity(entity).insert(Readback::texture(enlarger.image.clone()));
    }
}

/// A readback repeats until it is despawned, and several may come in one frame.
fn hand_over(
    read: On<ReadbackComplete>,
    mut commands: Commands,
    mut enlargers: Query<&mut Enlarger>,
    (mut darkroom, mut print): (ResMut<Darkroom>, ResMut<Print>),
    gpu: Res<Gpu>,
    mut busy: ResMut<Busy>,
) {
    if !enlargers.get_mut(read.entity).is_ok_and(|mut enlarger| std::mem::take(&mut enlarger.frames) > 0) {
        return;
    }
    commands.entity(read.entity).try_despawn();
    busy.0 = true;
    let tile = unpadded(&read.data, print.tile_size().into()).ok_or_else(|| gpu.problem("it gave no picture"));
    let is_last = gpu.check().and(tile).map(|tile| print.add(&tile));
    if let Some(order) = darkroom.pop_front_if(|_| !matches!(is_last, Ok(false))) {
        let picture = std::mem::take(&mut *print).picture;
        commands.write_message(Developed(order, is_last.map(|_| picture)));
    }
}
