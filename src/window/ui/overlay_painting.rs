//! Painting an overlay with egui.

use std::hash::Hash;
use std::sync::Arc;

use egui::cache::FramePublisher;
use egui::{Color32, ColorImage, FontId, Id, Pos2, Rect, Stroke, TextureHandle, TextureOptions, pos2, vec2};
use glam::DVec2;
use image::{RgbaImage, imageops};

use super::theme::family;
use crate::view::overlay::{Overlay, OverlayShape, Rgba, painting};

const WHOLE: Rect = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));

/// It is kept for as long as it is asked for in every frame. The pixels' colours are multiplied by their opacity.
fn texture_of(context: &egui::Context, key: impl Hash, pixels: impl FnOnce() -> Arc<RgbaImage>) -> TextureHandle {
    type Textures = FramePublisher<Id, TextureHandle>;
    let key = Id::new(key);
    let kept = context.memory_mut(|memory| memory.caches.cache::<Textures>().get(&key).cloned());
    let texture = kept.unwrap_or_else(|| {
        let mut pixels = pixels();
        let longest = context.input(|input| input.max_texture_side) as u32;
        if pixels.width().max(pixels.height()) > longest {
            pixels = imageops::thumbnail(&*pixels, pixels.width().min(longest), pixels.height().min(longest)).into();
        }
        let image = ColorImage::from_rgba_premultiplied([pixels.width() as usize, pixels.height() as usize], &pixels);
        context.load_texture("overlay", image, TextureOptions::LINEAR)
    });
    context.memory_mut(|memory| memory.caches.cache::<Textures>().set(key, texture.clone()));
    texture
}

/// Paints a sketch whose origin is at `corner`, with `scale` points to each of its pixels.
pub fn paint(painter: &egui::Painter, overlay: &Overlay, corner: Pos2, scale: f32) {
    let place = |at: DVec2| corner + vec2(at.x as f32, at.y as f32) * scale;
    let ink = |[red, green, blue, alpha]: Rgba| Color32::from_rgba_unmultiplied(red, green, blue, alpha);
    for shape in &overlay.0 {
        match shape {
            OverlayShape::Fill(area, fill) => {
                painter.rect_filled(Rect::from_min_max(place(area.corner), place(area.end())), 0.0, ink(*fill));
            }
            OverlayShape::Dot { at, radius, ink: fill } => {
                painter.circle_filled(place(*at), *radius as f32 * scale, ink(*fill));
            }
            OverlayShape::Line { points, width, ink: stroke } => {
                painter.line(
                    points.iter().copied().map(place).collect(),
                    Stroke::new(*width as f32 * scale, ink(*stroke)),
                );
            }
            OverlayShape::Text { at, text, style } => {
                let font = FontId::new((style.size as f32 * scale * 2.0).round().max(2.0) / 2.0, family(style.face));
                painter.text(place(*at), egui::Align2::LEFT_CENTER, text, font, ink(style.ink));
            }
            // egui neither joins letters nor turns them round, so such a line is painted as it is in a film.
            OverlayShape::Shaped { at, pieces, style } => {
                let margin = DVec2::splat(style.size.ceil());
                let texture = texture_of(painter.ctx(), (pieces, format!("{style:?}")), || {
                    let text: String = pieces.iter().map(|(text, _)| text.as_str()).collect();
                    let size = (DVec2::X * style.width(&text) + 2.0 * margin).as_uvec2();
                    let mut line = RgbaImage::new(size.x.max(1), size.y.max(1));
                    painting::write(&mut line, margin, pieces, *style);
                    line.into()
                });
                let area = Rect::from_min_size(place((*at - margin).round()), texture.size_vec2() * scale);
                painter.image(texture.id(), area, WHOLE, Color32::WHITE);
            }
            OverlayShape::Picture { area, picture, opacity } => {
                let size = area.size.as_uvec2();
                let texture = texture_of(painter.ctx(), (picture.checksum, size), || picture.scaled_to(area.size));
                let area = Rect::from_min_max(place(area.corner), place(area.end()));
                painter.image(texture.id(), area, WHOLE, Color32::WHITE.gamma_multiply(*opacity as f32));
            }
        }
    }
}
