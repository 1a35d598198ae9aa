//! The image that the engine is drawn into, and only when the frame has changed.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiGlobalSettings, EguiTextureHandle, PrimaryEguiContext};

use crate::view::Quality;
use crate::view::camera::{Area, Lens};
use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::pass::{self, CameraContents};
use crate::view::stage::Drawing;
use crate::window::schedule::{Busy, FrameTime};
use crate::window::ui::picture::{CurrentFrame, PictureFormat, PictureTexture};

/// Frames for which the camera stays on after a change, since a resized image takes two to arrive.
const SETTLING: u8 = 3;
const STILL_SECONDS: f64 = 0.5;
/// Frames that take longer than the first make a moving picture coarser, and those shorter than the second finer.
const SLOW_AND_QUICK: [f64; 2] = [1.0 / 24.0, 1.0 / 40.0];
/// The fewest pixels that it then has to a point.
const COARSEST: f64 = 0.5;

#[derive(Component)]
struct Canvas {
    image: Handle<Image>,
    settling: u8,
    /// Since the picture last changed.
    still_seconds: f64,
    /// Whether what it holds was drawn in haste.
    is_rough: bool,
}

/// The part of its pixels, each way, that a moving picture is given to keep the frame rate. Without this it has them all.
#[derive(Resource, Clone, Copy)]
pub struct Sharpness(pub f64);

impl Sharpness {
    fn after(self, frame_seconds: f64, pixels_a_point: f64) -> Self {
        let factor = match frame_seconds {
            seconds if seconds > SLOW_AND_QUICK[0] => 0.88,
            seconds if seconds < SLOW_AND_QUICK[1] => 1.02,
            _ => 1.0,
        };
        Self((self.0 * factor).max(COARSEST / pixels_a_point).min(1.0))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, set_up).add_systems(
        PostUpdate,
        paint.before(bevy::camera::CameraUpdateSystems).before(bevy_egui::EguiPostUpdateSet::EndPass),
    );
}

fn set_up(
    mut commands: Commands,
    mut images: ResMut<Assets<Image>>,
    mut egui: ResMut<EguiGlobalSettings>,
    mut contexts: EguiContexts,
    gpu: Res<Gpu>,
) {
    egui.auto_create_primary_context = false;
    let image = images.add(pass::canvas([64, 64]));
    let id = contexts.add_image(EguiTextureHandle::Weak(image.id()));
    commands.spawn((Camera2d, Msaa::Off, Tonemapping::None, PrimaryEguiContext));
    commands.spawn((pass::camera(image.clone()), Canvas { image, settling: 0, still_seconds: 0.0, is_rough: false }));
    commands.insert_resource(PictureTexture { id, longest_side: gpu.longest_side(), used: 1.0 });
}

/// The same picture in a corner of the image, so that the image need not be made again for each size.
fn shrunk(drawing: &Drawing, by: f64) -> Drawing {
    let area = |area: Area| Area { corner: area.corner * by, size: area.size * by };
    let Lens { eye, viewport, subject } = drawing.lens;
    Drawing { lens: Lens { eye, viewport: area(viewport), subject: area(subject) }, ..drawing.clone() }
}

fn paint(
    (frame, format): (Res<CurrentFrame>, Res<PictureFormat>),
    time: Res<FrameTime>,
    mut sharpness: Option<ResMut<Sharpness>>,
    mut images: ResMut<Assets<Image>>,
    mut texture: ResMut<PictureTexture>,
    camera: Single<(&mut Canvas, &mut Camera, &mut CameraContents, &mut Msaa)>,
    mut busy: ResMut<Busy>,
) {
    let (mut canvas, mut camera, mut contents, mut msaa) = camera.into_inner();
    canvas.settling = canvas.settling.saturating_sub(1);
    if let Some(sharpness) = sharpness.as_deref_mut().filter(|_| frame.is_changed() && canvas.still_seconds == 0.0) {
        *sharpness = sharpness.after(time.seconds, format.pixels_a_point);
    }
    canvas.still_seconds = if frame.is_changed() { 0.0 } else { canvas.still_seconds + time.seconds };
    // Smooth edges double the cost of a frame in software, so a draft gets them once it stands still.
    let sharpness = sharpness.map_or(1.0, |sharpness| sharpness.0);
    let is_rough = canvas.still_seconds < STILL_SECONDS && (format.quality == Quality::Draft || sharpness < 0.75);
    let is_moving = canvas.still_seconds < STILL_SECONDS && (is_rough || sharpness < 1.0);
    if frame.is_changed() || is_moving != canvas.is_rough {
        let resized = images.get(&canvas.image).is_some_and(|image| image.size() != UVec2::from(format.pixels));
        if resized
            && frame.is_changed()
            && let Some(mut image) = images.get_mut(&canvas.image)
        {
            *image = pass::canvas(format.pixels);
            canvas.settling = SETTLING;
        }
        let used = if is_moving { sharpness } else { 1.0 };
        let drawings = frame.drawings.iter().map(|drawing| shrunk(drawing, used)).collect();
        *contents = CameraContents { drawings, quality: if is_rough { Quality::Draft } else { format.quality } };
        msaa.set_if_neq(if is_rough { Msaa::Off } else { Msaa::Sample4 });
        // The very edge would be blended with what lies beyond it.
        texture.used = if used < 1.0 { used - 1.0 / format.size().min_element() } else { 1.0 } as f32;
        canvas.settling = canvas.settling.max(1);
        canvas.is_rough = is_moving;
    }
    camera.is_active = canvas.settling > 0;
    busy.0 |= camera.is_active || is_moving;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_moving_picture_settles_on_as_many_pixels_as_keep_the_frame_rate() {
        let settled = |whole_seconds: f64, pixels_a_point| {
            (0..400).fold(Sharpness(1.0), |own, _| own.after(whole_seconds * own.0 * own.0, pixels_a_point)).0
        };
        assert_eq!([settled(0.01, 3.0), settled(5.0, 1.0)], [1.0, 0.5]);
        let seconds = 0.2 * settled(0.2, 3.0).powi(2);
        assert!((SLOW_AND_QUICK[1]..=SLOW_AND_QUICK[0]).contains(&seconds), "{seconds}");
    }
}
