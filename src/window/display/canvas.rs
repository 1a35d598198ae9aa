//! The texture that the engine is drawn into: quickly while it moves, then better and better, and then not at all.
//!
//! ```text
//!  moving ─▶ smooth ─▶ fine ─▶ photograph, a sample at a time ─▶ finished
//! ```
//!
//! A better picture needs a finer drawing, which is asked of the mode by changing `PictureFormat`.

use bevy::prelude::*;

use super::pace::{MeasuredQuality, Sharpness};
use super::painter::WindowPainter;
use super::surface::{LentPicture, WindowSurface};
use crate::view::Quality;
use crate::view::camera::{Area, Lens};
use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::photo::Photo;
use crate::view::rendering::quality::USUAL_SAMPLES;
use crate::view::rendering::raster::RasterStyle;
use crate::view::rendering::target::PictureTarget;
use crate::view::stage::Drawing;
use crate::window::filming::offscreen_jobs::OffscreenJobs;
use crate::window::schedule::{Busy, FrameTime, Mode};
use crate::window::ui::picture::{ChosenQuality, CurrentFrame, PictureFormat, PictureTexture, picture_has_room};

const STILL_SECONDS: f64 = 0.5;
/// A step that takes longer than this would be felt, so it waits until the user has been idle for a while.
const FELT_SECONDS: f64 = 0.08;
const IDLE_SECONDS: f64 = 1.5;
/// Unless a photograph has been chosen, it is given up after so many steps in a row that take longer than this.
const PATIENCE: (u32, f64) = (2, 1.5);
/// A photograph is too noisy to be shown before it has so many samples.
const FEWEST_SHOWN: u32 = 4;
/// Each takes about 60 bytes.
const MOST_PHOTO_PIXELS: f64 = 4e6;

#[derive(Default)]
enum Refinement {
    /// Whether it was drawn with rough edges or too few pixels.
    Moved {
        is_rough: bool,
    },
    /// The mode has been asked for a finer drawing of the same.
    Asked,
    Drawn,
    Developing(Box<Photo>),
    #[default]
    Finished,
}

#[derive(Resource)]
struct Canvas {
    target: PictureTarget,
    lent: LentPicture,
    /// Whether it has been drawn on since it was last lent.
    is_newer: bool,
    /// The same for a picture that fades over it, and what that is of.
    fading_lent: LentPicture,
    fading_target: PictureTarget,
    fading: Vec<Drawing>,
    drawings: Vec<Drawing>,
    progress: Refinement,
    measured: MeasuredQuality,
    /// Since the picture last changed, and since the user last did anything.
    still_seconds: f64,
    idle_seconds: f64,
    slow_steps: u32,
    /// The part of each side that has been drawn on.
    used: f64,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, set_up);
    let drawing = (draw_what_fades, follow_the_frame, refine, tell_egui).chain();
    app.add_systems(PostUpdate, drawing.before(bevy_egui::EguiPostUpdateSet::EndPass).run_if(picture_has_room));
}

fn set_up(mut commands: Commands, mut surface: NonSendMut<WindowSurface>, gpu: Res<Gpu>) {
    let lent = surface.blank_picture();
    let fading_lent = surface.blank_picture();
    let longest_side = gpu.longest_side();
    commands.insert_resource(PictureTexture { id: lent.id, fading: fading_lent.id, longest_side, used: 1.0 });
    commands.insert_resource(Canvas {
        target: PictureTarget::new(gpu.device(), [64, 64]),
        lent,
        is_newer: false,
        fading_lent,
        fading_target: PictureTarget::new(gpu.device(), [64, 64]),
        fading: Vec::new(),
        drawings: Vec::new(),
        progress: default(),
        measured: default(),
        still_seconds: 0.0,
        idle_seconds: 0.0,
        slow_steps: 0,
        used: 1.0,
    });
}

impl Canvas {
    /// The same picture in a corner of the texture, so that the texture need not be made again for each size.
    fn shrunk(&self, by: f64) -> Vec<Drawing> {
        let area = |area: Area| Area { corner: area.corner * by, size: area.size * by };
        let shrunk = |drawing: &Drawing| {
            let lens =
                Lens { viewport: area(drawing.lens.viewport), subject: area(drawing.lens.subject), ..drawing.lens };
            Drawing { lens, ..drawing.clone() }
        };
        self.drawings.iter().map(shrunk).collect()
    }

    fn rasterise(&mut self, painter: &mut WindowPainter, style: RasterStyle, used: f64) {
        painter.rasteriser.draw(&mut painter.renderer, &self.target, &self.shrunk(used), style);
        painter.note_work();
        self.used = used;
        self.is_newer = true;
    }

    fn rasterise_in_full(&mut self, painter: &mut WindowPainter, quality: Quality) {
        self.rasterise(painter, RasterStyle { is_fine: quality == Quality::Fine, is_multisampled: true }, 1.0);
        self.progress = Refinement::Drawn;
    }

    fn photo_scale(&self) -> f64 {
        (MOST_PHOTO_PIXELS / f64::from(self.target.size[0] * self.target.size[1])).sqrt().min(1.0)
    }

    /// Takes a step of the photograph, and shows it once it is fit to be seen.
    fn develop(&mut self, painter: &mut WindowPainter, mut photo: Box<Photo>) {
        let drawings = self.shrunk(self.photo_scale());
        photo.step(&mut painter.renderer, &drawings);
        if photo.samples_taken() >= FEWEST_SHOWN {
            photo.present(&mut painter.renderer, &drawings, &self.target);
            self.used = self.photo_scale();
            self.is_newer = true;
        }
        painter.note_work();
        self.progress = if photo.is_finished() { Refinement::Finished } else { Refinement::Developing(photo) };
    }
}

/// It is soon gone, so it is never made better than the pictures that move.
fn draw_what_fades(
    (frame, format): (Res<CurrentFrame>, Res<PictureFormat>),
    mut canvas: ResMut<Canvas>,
    mut painter: ResMut<WindowPainter>,
    mut surface: NonSendMut<WindowSurface>,
) {
    let canvas = &mut *canvas;
    let fading = frame.fading.as_ref().filter(|fading| frame.is_changed() && fading.drawings != canvas.fading);
    let Some(fading) = fading else { return };
    let WindowPainter { renderer, rasteriser, .. } = &mut *painter;
    if canvas.fading_target.size != format.pixels {
        canvas.fading_target = PictureTarget::new(&renderer.device, format.pixels);
    }
    let is_fine = format.quality > Quality::Draft;
    let style = RasterStyle { is_fine, is_multisampled: is_fine };
    rasteriser.draw(renderer, &canvas.fading_target, &fading.drawings, style);
    surface.lend(&canvas.fading_target, &mut canvas.fading_lent);
    canvas.fading.clone_from(&fading.drawings);
}

/// Draws what has changed, or what it asked for.
fn follow_the_frame(
    (frame, mut format, chosen): (Res<CurrentFrame>, ResMut<PictureFormat>, Res<ChosenQuality>),
    time: Res<FrameTime>,
    mut sharpness: Option<ResMut<Sharpness>>,
    mut canvas: ResMut<Canvas>,
    mut painter: ResMut<WindowPainter>,
) {
    let was_moving = canvas.still_seconds == 0.0;
    canvas.still_seconds += time.seconds;
    if !chosen.is_changed() && (!frame.is_changed() || frame.drawings == canvas.drawings) {
        return;
    }
    let lenses = |drawings: &[Drawing]| drawings.iter().map(|drawing| drawing.lens).collect::<Vec<_>>();
    let is_answer = matches!(canvas.progress, Refinement::Asked) && lenses(&frame.drawings) == lenses(&canvas.drawings);
    canvas.drawings.clone_from(&frame.drawings);
    if is_answer && format.quality == Quality::Photo {
        let photo = Photo::new(&mut painter.renderer, &canvas.shrunk(canvas.photo_scale()), USUAL_SAMPLES);
        return canvas.develop(&mut painter, photo.into());
    } else if is_answer {
        return canvas.rasterise_in_full(&mut painter, format.quality);
    }

    if was_moving {
        // Pixels are given up only by a draft, and are all won back before a fine picture is tried.
        if sharpness.as_ref().is_none_or(|sharpness| sharpness.0 == 1.0) {
            canvas.measured = canvas.measured.after(time.seconds);
        }
        if let Some(sharpness) = sharpness.as_deref_mut().filter(|_| canvas.measured.quality == Quality::Draft) {
            *sharpness = sharpness.after(time.seconds, format.pixels_a_point);
        }
    }
    let quality = chosen.filter(|chosen| *chosen < Quality::Photo).unwrap_or(canvas.measured.quality);
    let used = sharpness.map_or(1.0, |sharpness| sharpness.0);
    // Smooth edges double the cost of a frame in software, so a draft gets them once it stands still.
    let is_fine = quality == Quality::Fine && used >= 0.75;
    canvas.progress = Refinement::Moved { is_rough: !is_fine || used < 1.0 };
    canvas.still_seconds = 0.0;
    canvas.slow_steps = 0;
    let is_too_finely_made = format.quality > quality;
    format.reborrow().map_unchanged(|format| &mut format.quality).set_if_neq(quality);
    if is_too_finely_made {
        // The mode makes a lighter drawing in the next frame, and that is drawn however little it differs.
        return canvas.drawings.clear();
    }
    if canvas.target.size != format.pixels {
        canvas.target = PictureTarget::new(&painter.renderer.device, format.pixels);
    }
    canvas.rasterise(&mut painter, RasterStyle { is_fine, is_multisampled: is_fine }, used);
}

/// Takes the next step toward a photograph, once nothing is moving and the adapter is free.
fn refine(
    (mut format, chosen): (ResMut<PictureFormat>, Res<ChosenQuality>),
    (mode, jobs): (Res<State<Mode>>, Res<OffscreenJobs>),
    time: Res<FrameTime>,
    mut canvas: ResMut<Canvas>,
    mut painter: ResMut<WindowPainter>,
    mut busy: ResMut<Busy>,
    mut input: MessageReader<bevy::window::WindowEvent>,
) {
    let is_in_use = input.read().count() > 0 || busy.0;
    canvas.idle_seconds = if is_in_use { 0.0 } else { canvas.idle_seconds + time.seconds };
    if matches!(canvas.progress, Refinement::Finished) || *mode == Mode::Home {
        return;
    }
    busy.0 = true;
    if canvas.still_seconds < STILL_SECONDS || !painter.is_idle() {
        return;
    }
    if matches!(canvas.progress, Refinement::Moved { is_rough: true }) {
        return canvas.rasterise_in_full(&mut painter, format.quality);
    }
    let is_best =
        format.quality >= chosen.unwrap_or(Quality::Photo) && !matches!(canvas.progress, Refinement::Developing(_));
    let would_be_felt = painter.seconds > FELT_SECONDS && canvas.idle_seconds < IDLE_SECONDS;
    if !is_best && (would_be_felt || !jobs.is_empty()) {
        return;
    }
    canvas.slow_steps = if painter.seconds > PATIENCE.1 { canvas.slow_steps + 1 } else { 0 };
    let is_given_up = chosen.is_none() && canvas.slow_steps >= PATIENCE.0;
    match std::mem::take(&mut canvas.progress) {
        _ if is_best || is_given_up => {}
        Refinement::Developing(photo) => canvas.develop(&mut painter, photo),
        _ => {
            format.quality = Quality::ALL[format.quality as usize + 1];
            canvas.progress = Refinement::Asked;
        }
    }
}

fn tell_egui(mut canvas: ResMut<Canvas>, mut surface: NonSendMut<WindowSurface>, mut texture: ResMut<PictureTexture>) {
    let canvas = &mut *canvas;
    if std::mem::take(&mut canvas.is_newer) {
        surface.lend(&canvas.target, &mut canvas.lent);
    }
    // The very edge would be blended with what lies beyond it.
    let edge = if canvas.used < 1.0 { 1.0 / f64::from(canvas.target.size[0].min(canvas.target.size[1])) } else { 0.0 };
    texture.used = (canvas.used - edge) as f32;
}
