//! Flat drawing over the picture: one list of shapes, painted into a film's frames or into the window.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, PxScale, ScaleFont, point};
use bevy::color::Srgba;
use glam::DVec2;
use glyph_brush_layout::{FontId, GlyphPositioner, Layout, SectionGeometry, SectionGlyph, SectionText};
use image::RgbaImage;
use tiny_skia::{FillRule, Paint, PathBuilder, PixmapMut, Stroke, Transform};

use super::camera::Area;
use super::filter::Colour;

pub type Rgba = [u8; 4];
pub const IVORY: Rgba = [244, 236, 218, 255];
pub const DIM: Rgba = [176, 168, 152, 255];
pub const GOLD: Rgba = [232, 190, 106, 255];
pub const PANEL: Rgba = [16, 16, 19, 222];
/// Behind words that stand over the metal.
pub const TAG: Rgba = [16, 16, 19, 255];

pub fn opaque([red, green, blue]: Colour) -> Rgba {
    [red, green, blue, 255]
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typeface {
    Sans,
    Serif,
    Mono,
}

impl Typeface {
    pub const ALL: [Self; 3] = [Self::Sans, Self::Serif, Self::Mono];

    pub fn bytes(self) -> &'static [u8] {
        match self {
            Self::Sans => dejavu::sans::regular(),
            Self::Serif => dejavu::serif::regular(),
            Self::Mono => dejavu::sans_mono::regular(),
        }
    }

    pub fn has(self, letter: char) -> bool {
        // Glyph 0 is the box.
        self.font().glyph_id(letter).0 != 0
    }

    pub fn font(self) -> &'static FontRef<'static> {
        static FONTS: LazyLock<[FontRef; 3]> = LazyLock::new(|| {
            Typeface::ALL.map(|face| FontRef::try_from_slice(face.bytes()).expect("the fonts are built in"))
        });
        &FONTS[self as usize]
    }
}

/// A face at a size, in pixels to the em.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lettering {
    pub face: Typeface,
    pub size: f64,
    pub ink: Rgba,
}

impl Lettering {
    fn scale(self) -> PxScale {
        let font = self.face.font();
        (self.size as f32 * font.height_unscaled() / font.units_per_em().unwrap_or(2048.0)).into()
    }

    /// Sets text from the origin, on lines no wider than `width`.
    fn set(self, text: &str, width: f32) -> Vec<SectionGlyph> {
        let geometry = SectionGeometry { screen_position: (0.0, 0.0), bounds: (width, f32::INFINITY) };
        let section = SectionText { text, scale: self.scale(), font_id: FontId(0) };
        Layout::default_wrap().calculate_glyphs(&[self.face.font()], &geometry, &[section])
    }

    pub fn width(self, text: &str) -> f64 {
        let font = self.face.font().as_scaled(self.scale());
        let ends =
            self.set(text, f32::INFINITY).into_iter().map(|set| set.glyph.position.x + font.h_advance(set.glyph.id));
        ends.fold(0.0, f32::max).into()
    }

    pub fn line(self) -> f64 {
        1.36 * self.size
    }

    /// Smaller, if need be, for the text to fit.
    pub fn fitting(self, text: &str, width: f64) -> Self {
        Self { size: self.size * (width / self.width(text).max(1.0)).min(1.0), ..self }
    }

    /// Breaks text into as few lines as fit, of about equal length.
    pub fn wrap(self, text: &str, width: f64) -> Vec<String> {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let within = |width: f64| -> Vec<String> {
            let glyphs = self.set(&text, width as f32);
            let lines = glyphs.chunk_by(|a, b| a.glyph.position.y == b.glyph.position.y);
            let starts: Vec<usize> = lines.map(|line| line[0].byte_index).chain([text.len()]).collect();
            starts.windows(2).map(|ends| text[ends[0]..ends[1]].trim_end().into()).collect()
        };
        let fewest = within(width);
        let narrower =
            (10..20).map(|part| within(width * f64::from(part) / 20.0)).find(|lines| lines.len() == fewest.len());
        narrower.unwrap_or(fewest)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum OverlayShape {
    Fill(Area, Rgba),
    Dot {
        at: DVec2,
        radius: f64,
        ink: Rgba,
    },
    Line {
        points: Vec<DVec2>,
        width: f64,
        ink: Rgba,
    },
    /// `at` is the middle of its left end.
    Text {
        at: DVec2,
        text: String,
        style: Lettering,
    },
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Overlay(pub Vec<OverlayShape>);

impl Overlay {
    pub fn fill(&mut self, area: Area, ink: Rgba) {
        self.0.push(OverlayShape::Fill(area, ink));
    }

    pub fn line(&mut self, points: impl Into<Vec<DVec2>>, width: f64, ink: Rgba) {
        self.0.push(OverlayShape::Line { points: points.into(), width, ink });
    }

    /// `along` says which point of the text is at `at`: 0 its left end, ½ its middle, 1 its right end.
    pub fn text(&mut self, at: DVec2, along: f64, style: Lettering, text: &str) {
        let text = crate::input::printable(text, 300);
        self.0.push(OverlayShape::Text { at: at - DVec2::X * along * style.width(&text), text, style });
    }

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
                OverlayShape::Text { at, text, style } => write(image, *at, text, *style),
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
        OverlayShape::Text { .. } => {}
    }
    Some(())
}

fn write(image: &mut RgbaImage, at: DVec2, text: &str, style: Lettering) {
    let font = style.face.font().as_scaled(style.scale());
    let baseline = (at.y + 0.35 * style.size).round() as f32;
    for SectionGlyph { mut glyph, .. } in style.set(text, f32::INFINITY) {
        glyph.position = point(at.x as f32 + glyph.position.x, baseline);
        if let Some(outline) = font.outline_glyph(glyph) {
            let corner = outline.px_bounds().min;
            outline.draw(|across, down, cover| {
                let x = across.wrapping_add_signed(corner.x as i32);
                let y = down.wrapping_add_signed(corner.y as i32);
                let cover = cover.min(1.0) * f32::from(style.ink[3]) / 255.0;
                for (channel, ink) in image
                    .get_pixel_mut_checked(x, y)
                    .into_iter()
                    .flat_map(|pixel| pixel.0.iter_mut().zip(style.ink[..3].iter().copied().chain([u8::MAX])))
                {
                    *channel = (f32::from(*channel) + cover * (f32::from(ink) - f32::from(*channel))).round() as u8;
                }
            });
        }
    }
}
