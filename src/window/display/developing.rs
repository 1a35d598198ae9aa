//! Drawing the darkroom's pictures with a second camera, and reading them back.

use bevy::prelude::*;
use bevy::render::gpu_readback::{Readback, ReadbackComplete};

use crate::view::gpu::Gpu;
use crate::view::render::{self, CameraContents, unpadded};
use crate::window::darkroom::{Darkroom, Developed};
use crate::window::schedule::{Busy, Step};

/// Frames in which a new image and its camera's textures arrive.
const WARM_UP: u8 = 2;

#[derive(Component)]
struct Enlarger {
    image: Handle<Image>,
    frames: u8,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, develop.after(Step::Draw));
}

fn develop(
    mut commands: Commands,
    darkroom: Res<Darkroom>,
    mut enlargers: Query<(Entity, &mut Enlarger, &mut Camera, &mut CameraContents)>,
    mut images: ResMut<Assets<Image>>,
    mut busy: ResMut<Busy>,
) {
    let Some(order) = darkroom.front() else { return };
    busy.0 = true;
    let Ok((entity, mut enlarger, mut camera, mut contents)) = enlargers.single_mut() else {
        let image = images.add(render::canvas(order.format.size));
        let own = (Camera { order: -2, ..default() }, Msaa::Sample4, Enlarger { image: image.clone(), frames: 0 });
        commands.spawn(render::camera(image)).insert(own).observe(hand_over);
        return;
    };
    enlarger.frames = enlarger.frames.saturating_add(1);
    if enlarger.frames == WARM_UP {
        *contents = CameraContents { drawings: order.frame.drawings.as_slice().into(), quality: order.format.quality };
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
    mut darkroom: ResMut<Darkroom>,
    gpu: Res<Gpu>,
    mut busy: ResMut<Busy>,
) {
    let is_first = enlargers.get_mut(read.entity).is_ok_and(|mut enlarger| std::mem::take(&mut enlarger.frames) > 0);
    let Some(order) = darkroom.pop_front_if(|_| is_first) else { return };
    let image = gpu
        .check()
        .and_then(|()| unpadded(&read.data, order.format.size).ok_or_else(|| gpu.problem("it gave no picture")));
    commands.write_message(Developed(order, image));
    commands.entity(read.entity).try_despawn();
    busy.0 = true;
}
