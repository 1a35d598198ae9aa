//! The image that the engine is drawn into, and only when the frame has changed.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy::render::gpu_readback::{Readback, ReadbackComplete};
use bevy_egui::{EguiContexts, EguiGlobalSettings, EguiTextureHandle, PrimaryEguiContext};

use crate::film::save_png;
use crate::platform::AtomicFile;
use crate::view::Quality;
use crate::view::gpu::Gpu;
use crate::view::offscreen::unpadded;
use crate::view::render::{self, CameraContents};
use crate::window::dialogs::{DialogPurpose, FileChosen};
use crate::window::notice::Notice;
use crate::window::picture::{CurrentFrame, PictureFormat, PictureTexture};
use crate::window::schedule::{Busy, FrameTime, Step};

/// Frames for which the camera stays on after a change, since a resized image takes two to arrive.
const SETTLING: u8 = 3;
const STILL_SECONDS: f64 = 0.5;

#[derive(Resource)]
struct Canvas {
    image: Handle<Image>,
    settling: u8,
    /// Since the picture last changed.
    still_seconds: f64,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, set_up).add_systems(Update, (paint, photograph).after(Step::Draw));
}

fn set_up(
    mut commands: Commands,
    mut images: ResMut<Assets<Image>>,
    mut egui: ResMut<EguiGlobalSettings>,
    mut contexts: EguiContexts,
    gpu: Res<Gpu>,
) {
    egui.auto_create_primary_context = false;
    let image = images.add(render::canvas([64, 64]));
    let id = contexts.add_image(EguiTextureHandle::Weak(image.id()));
    commands.spawn((Camera2d, Msaa::Off, Tonemapping::None, PrimaryEguiContext));
    commands.spawn(render::camera(image.clone()));
    commands.insert_resource(PictureTexture { id, longest_side: gpu.longest_side() });
    commands.insert_resource(Canvas { image, settling: 0, still_seconds: 0.0 });
}

fn paint(
    frame: Res<CurrentFrame>,
    format: Res<PictureFormat>,
    time: Res<FrameTime>,
    mut canvas: ResMut<Canvas>,
    mut images: ResMut<Assets<Image>>,
    camera: Single<(&mut Camera, &mut CameraContents, &mut Msaa)>,
    mut busy: ResMut<Busy>,
) {
    let (mut camera, mut contents, mut msaa) = camera.into_inner();
    canvas.settling = canvas.settling.saturating_sub(1);
    // Smooth edges double the cost of a frame in software, so a draft gets them once it stands still.
    canvas.still_seconds = if frame.is_changed() { 0.0 } else { canvas.still_seconds + time.seconds };
    let is_moving = canvas.still_seconds < STILL_SECONDS && format.quality == Quality::Draft;
    if msaa.set_if_neq(if is_moving { Msaa::Off } else { Msaa::Sample4 }) {
        canvas.settling = canvas.settling.max(1);
    }
    if frame.is_changed() {
        let resized = images.get(&canvas.image).is_some_and(|image| image.size() != UVec2::from(format.pixels));
        if resized && let Some(mut image) = images.get_mut(&canvas.image) {
            *image = render::canvas(format.pixels);
        }
        canvas.settling = canvas.settling.max(if resized { SETTLING } else { 1 });
        *contents = CameraContents { drawings: frame.drawings.as_slice().into(), quality: format.quality };
    }
    camera.is_active = canvas.settling > 0;
    busy.0 |= camera.is_active;
}

fn photograph(
    mut commands: Commands,
    mut chosen: MessageReader<FileChosen>,
    canvas: Res<Canvas>,
    frame: Res<CurrentFrame>,
    format: Res<PictureFormat>,
) {
    for path in chosen.read().filter_map(|file| file.path_for(DialogPurpose::Screenshot)) {
        // A readback repeats until it is despawned, which may take more than a frame.
        let (size, mut waiting) = (format.pixels, Some((path.to_owned(), frame.overlay.clone())));
        let save =
            move |read: On<ReadbackComplete>, mut commands: Commands, gpu: Res<Gpu>, mut notice: ResMut<Notice>| {
                commands.entity(read.entity).try_despawn();
                let Some((path, overlay)) = waiting.take() else { return };
                let image = gpu
                    .check()
                    .and_then(|()| unpadded(&read.data, size).ok_or_else(|| gpu.problem("it gave no picture")));
                notice.report(image.and_then(|mut image| {
                    overlay.paint(&mut image);
                    save_png(AtomicFile::new(&path)?, &image, None)?;
                    Ok(format!("Saved {}.", path.display()))
                }));
            };
        commands.spawn(Readback::texture(canvas.image.clone())).observe(save);
    }
}
