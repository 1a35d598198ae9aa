//! The picture in the middle of the window, whichever mode has drawn it.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Color32, Rect, Response, Sense, TextureId, pos2};
use glam::DVec2;

use super::layout::{FreeArea, Region};
use super::overlay_painting::paint;
use super::theme::point;
use crate::film::picture::contents::FrameContents;
use crate::film::picture::frames::FrameFormat;
use crate::view::Quality;
use crate::view::camera::Area;
use crate::window::schedule::Mode;

/// How the picture is to be drawn.
#[derive(Resource, Clone, Copy, PartialEq)]
pub struct PictureFormat {
    pub pixels: [u32; 2],
    pub pixels_a_point: f64,
    /// That of the present drawing, which rises while nothing moves.
    pub quality: Quality,
    /// Whether the subject leaves room for a paper beside it.
    pub has_paper: bool,
}

/// The best that the picture is to be. Without one, it is as good as the adapter can make it in good time.
#[derive(Resource, Clone, Copy, Default, PartialEq, Deref)]
pub struct ChosenQuality(pub Option<Quality>);

impl PictureFormat {
    pub fn size(self) -> DVec2 {
        self.pixels.map(f64::from).into()
    }

    /// The room for a paper, and what is left for the subject.
    pub fn paper_and_subject(self) -> [Area; 2] {
        const PAPER_S_SHARE: f64 = 0.4;
        let size = self.size();
        let along = if size.x > size.y { DVec2::X } else { DVec2::Y };
        let taken = size * along * if self.has_paper { PAPER_S_SHARE } else { 0.0 };
        let paper = Area { corner: DVec2::ZERO, size: size * (1.0 - along) + taken };
        [paper, Area { corner: taken, size: size - taken }]
    }

    pub fn subject(self) -> Area {
        self.paper_and_subject()[1]
    }

    pub fn at(self, fps: u32) -> FrameFormat {
        FrameFormat::new(self.pixels, fps, self.quality)
    }
}

/// The proportions that the picture is held to, if it is not to fill its room.
#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub struct PictureShape(pub Option<[u32; 2]>);

impl PictureShape {
    fn within(self, room: Rect) -> Rect {
        let Some([width, height]) = self.0 else { return room };
        let shape = egui::vec2(width as f32, height as f32);
        Rect::from_center_size(room.center(), shape * (room.size() / shape).min_elem())
    }
}

/// What the picture shows. It is changed only when it has to be drawn again.
#[derive(Resource, Default, Deref, DerefMut)]
pub struct CurrentFrame(pub FrameContents);

/// The texture that the frame is drawn into.
#[derive(Resource)]
pub struct PictureTexture {
    pub id: TextureId,
    /// Of the picture that fades over it.
    pub fading: TextureId,
    pub longest_side: u32,
    /// The part of each side that has been drawn on.
    pub used: f32,
}

/// Where the picture is in this pass, and what the pointer has done there.
#[derive(Resource, Deref)]
pub struct PictureResponse(pub Response);

impl PictureResponse {
    /// The pixel of the picture that has just been clicked.
    pub fn clicked_pixel(&self) -> Option<DVec2> {
        let pointer = self.interact_pointer_pos().filter(|_| self.clicked())?;
        Some(point((pointer - self.rect.min).to_pos2()) * f64::from(self.ctx.pixels_per_point()))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(PictureFormat {
        pixels: [1280, 590],
        pixels_a_point: 1.0,
        quality: Quality::Draft,
        has_paper: false,
    });
    app.insert_resource(PictureTexture { id: default(), fading: default(), longest_side: 8192, used: 1.0 });
    app.init_resource::<CurrentFrame>().init_resource::<PictureShape>();
    app.add_systems(EguiPrimaryContextPass, show_picture.in_set(Region::Picture).run_if(not(in_state(Mode::Home))));
}

/// The first frame only finds how much room the picture has. Until then a drawing would be of the wrong size.
pub fn picture_has_room(response: Option<Res<PictureResponse>>) -> bool {
    response.is_some()
}

fn show_picture(
    mut commands: Commands,
    mut free: ResMut<FreeArea>,
    texture: Res<PictureTexture>,
    frame: Res<CurrentFrame>,
    shape: Res<PictureShape>,
    mut format: ResMut<PictureFormat>,
) {
    egui::CentralPanel::no_frame().show_inside(free.ui(), |ui| {
        let room = ui.available_rect_before_wrap();
        ui.painter().rect_filled(room, 0.0, Color32::BLACK);
        let area = shape.within(room);
        let response = ui.allocate_rect(area, Sense::CLICK | Sense::DRAG);
        let painter = ui.painter_at(area);
        let scale = ui.pixels_per_point();
        let pixels =
            [area.width(), area.height()].map(|side| ((side * scale).round() as u32).clamp(16, texture.longest_side));
        format.set_if_neq(PictureFormat { pixels, pixels_a_point: scale.into(), ..*format });
        let used = Rect::from_min_max(pos2(0.0, 0.0), pos2(texture.used, texture.used));
        painter.image(texture.id, area, used, Color32::WHITE);
        if let Some(fading) = &frame.fading {
            let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
            painter.image(texture.fading, area, whole, Color32::WHITE.gamma_multiply(fading.share as f32));
        }
        paint(&painter, &frame.overlay, area.min, 1.0 / scale);
        commands.insert_resource(PictureResponse(response));
    });
}
