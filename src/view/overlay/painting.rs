//! Painting an overlay into a picture's pixels.

use ab_glyph::{Font, point};
use bevy::color::Srgba;
use glam::DVec2;
use image::RgbaImage;
use tiny_skia::{FillRule, Paint, PathBuilder, PixmapMut, PixmapPaint, PixmapRef, Stroke, Transform};

use super::inks::Rgba;
use super::lettering::Lettering;
use super::shapes::{InkedText, Overlay, OverlayShape};

impl Overlay {
    /// Finishes a picture from the GPU. Where that is not opaque, its colours have been multiplied by their
    /// opacity as light is; painting wants them multiplied as they are stored, and a PNG not at all.
    pub fn paint(&self, image: &mut RgbaImage) {
        let is_opaque = image.pixels().all(|pixel| pixel[3] == u8::MAX);
        if !is_opaque {
            recolour(image, |stored, alpha| {
                Srgba::gamma_function_inverse(Srgba::gamma_function(stored) / alpha) * alpha
            });
        }
        for shape in &self.0 {
            match shape {
                OverlayShape::Text { at, text, style } => write(image, *at, &[(text.clone(), style.ink)], *style),
                OverlayShape::Shaped { at, pieces, style } => write(image, *at, pieces, *style),
                shape => drop(draw(image, shape)),
            }
        }
        if !is_opaque {
            recolour(image, |stored, alpha| stored / alpha);
        }
    }
}

/// Changes each colour that is not opaque. Both are from 0 to 1.
fn recolour(image: &mut RgbaImage, change: impl Fn(f32, f32) -> f32) {
    for pixel in image.pixels_mut().filter(|pixel| pixel[3] < u8::MAX) {
        let alpha = f32::from(pixel[3]) / 255.0;
        for channel in &mut pixel.0[..3] {
            *channel = if alpha > 0.0 { (255.0 * change(f32::from(*channel) / 255.0, alpha)).round() as u8 } else { 0 };
        }
    }
}

fn draw(image: &mut RgbaImage, shape: &OverlayShape) -> Option<()> {
    let (width, height) = image.dimensions();
    let mut pixels = PixmapMut::from_bytes(image, width, height)?;
    let paint = |[red, green, blue, alpha]: Rgba| {
        let mut paint = Paint::default();
        paint.set_color_rgba8(red, green, blue, alpha);
        paint
    };
    match shape {
        OverlayShape::Fill(area, ink) => {
            let corner = area.corner.round().as_vec2();
            let end = area.end().round().as_vec2();
            let rect = tiny_skia::Rect::from_ltrb(corner.x, corner.y, end.x, end.y)?;
            pixels.fill_rect(rect, &Paint { anti_alias: false, ..paint(*ink) }, Transform::identity(), None);
        }
        OverlayShape::Dot { at, radius, ink } => {
            let circle = PathBuilder::from_circle(at.x as f32, at.y as f32, *radius as f32)?;
            pixels.fill_path(&circle, &paint(*ink), FillRule::Winding, Transform::identity(), None);
        }
        OverlayShape::Line { points, width, ink } => {
            let mut path = PathBuilder::new();
            path.move_to(points.first()?.x as f32, points[0].y as f32);
            for point in &points[1..] {
                path.line_to(point.x as f32, point.y as f32);
            }
            let stroke = Stroke { width: *width as f32, ..Default::default() };
            pixels.stroke_path(&path.finish()?, &paint(*ink), &stroke, Transform::identity(), None);
        }
        OverlayShape::Picture { area, picture, opacity } => {
            let fitted = picture.scaled_to(area.size);
            let from = PixmapRef::from_bytes(&fitted, fitted.width(), fitted.height())?;
            let corner = area.corner.round().as_ivec2();
            let paint = PixmapPaint { opacity: *opacity as f32, ..Default::default() };
            pixels.draw_pixmap(corner.x, corner.y, from, &paint, Transform::identity(), None);
        }
        OverlayShape::Text { .. } | OverlayShape::Shaped { .. } => {}
    }
    Some(())
}

/// One line, with the middle of its left end `at`. The picture's colours are multiplied by its opacity.
pub fn write(image: &mut RgbaImage, at: DVec2, pieces: &[InkedText], style: Lettering) {
    let text: String = pieces.iter().map(|(text, _)| text.as_str()).collect();
    let inks: Vec<Rgba> = pieces.iter().flat_map(|(text, ink)| std::iter::repeat_n(*ink, text.len())).collect();
    let baseline = (at.y + 0.35 * style.size).round() as f32;
    for mut set in style.set(&text, None) {
        set.glyph.position += point(at.x as f32, baseline);
        let ink = inks.get(set.byte).copied().unwrap_or(style.ink);
        let Some(outline) = set.font.outline_glyph(set.glyph) else { continue };
        let corner = outline.px_bounds().min;
        outline.draw(|across, down, cover| {
            let x = across.wrapping_add_signed(corner.x as i32);
            let y = down.wrapping_add_signed(corner.y as i32);
            let Some(pixel) = image.get_pixel_mut_checked(x, y) else { return };
            let cover = cover.min(1.0) * f32::from(ink[3]) / 255.0;
            for (channel, ink) in pixel.0.iter_mut().zip([ink[0], ink[1], ink[2], u8::MAX]) {
                *channel = (f32::from(*channel) + cover * (f32::from(ink) - f32::from(*channel))).round() as u8;
            }
        });
    }
}

/// Lays a `share` of another picture from the GPU over one, adding them as light is added.
pub fn mix_in(image: &mut RgbaImage, other: &RgbaImage, share: f64) {
    let light: [f32; 256] = std::array::from_fn(|stored| Srgba::gamma_function(stored as f32 / 255.0));
    let between = |own: f32, other: f32| own + (other - own) * share as f32;
    for (pixel, other) in image.pixels_mut().zip(other.pixels()).filter(|(pixel, other)| **pixel != **other) {
        for channel in 0..3 {
            let mixed = between(light[usize::from(pixel[channel])], light[usize::from(other[channel])]);
            pixel[channel] = (255.0 * Srgba::gamma_function_inverse(mixed)).round() as u8;
        }
        pixel[3] = between(pixel[3].into(), other[3].into()).round() as u8;
    }
}
