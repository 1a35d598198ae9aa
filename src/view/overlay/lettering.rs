//! Typefaces, and setting text in them.

use std::sync::OnceLock;

use ab_glyph::{Font, FontRef, Glyph, PxScale, ScaleFont};
use glyph_brush_layout::{FontId, GlyphPositioner, Layout, SectionGeometry, SectionGlyph, SectionText};

use super::inks::Rgba;
use crate::platform::fonts;

/// A glyph, placed from the left end of its line's baseline.
pub struct SetGlyph {
    pub font: &'static FontRef<'static>,
    pub glyph: Glyph,
    /// Where the next would begin.
    pub end: f32,
    /// Of the first letter that it stands for.
    pub byte: usize,
    pub line: usize,
}

/// A font that joins and orders the letters of any script.
pub trait Shaper: Sync {
    /// `size` is in pixels to the em.
    fn set(&self, text: &str, size: f32, width: Option<f32>) -> Vec<SetGlyph>;
    fn has(&self, letter: char) -> bool;
    fn runs_leftward(&self, paragraph: &str) -> bool;
    /// Of its file.
    fn checksum(&self) -> blake3::Hash;
}

/// The font that a scene names.
#[derive(Clone, Copy)]
pub struct NamedFont(pub &'static dyn Shaper);

impl PartialEq for NamedFont {
    fn eq(&self, other: &Self) -> bool {
        self.0.checksum() == other.0.checksum()
    }
}

impl std::fmt::Debug for NamedFont {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.checksum().fmt(out)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Typeface {
    Sans,
    Serif,
    Mono,
    Named(NamedFont),
}

impl Typeface {
    pub const BUILT_IN: [Self; 3] = [Self::Sans, Self::Serif, Self::Mono];

    /// Among those that are built in. A named font has the sans's, which has the letters that it lacks.
    fn place(self) -> usize {
        Self::BUILT_IN.iter().position(|face| *face == self).unwrap_or(0)
    }

    pub fn bytes(self) -> &'static [u8] {
        fonts::files()[self.place()]
    }

    pub fn font(self) -> &'static FontRef<'static> {
        static CUT: OnceLock<[FontRef; 3]> = OnceLock::new();
        static WHOLE: OnceLock<[FontRef; 3]> = OnceLock::new();
        let kept = if fonts::are_whole() { &WHOLE } else { &CUT };
        let read = |file| FontRef::try_from_slice(file).expect("the fonts are our own");
        &kept.get_or_init(|| fonts::files().map(read))[self.place()]
    }

    pub fn has(self, letter: char) -> bool {
        // Glyph 0 is the box.
        self.font().glyph_id(letter).0 != 0 || matches!(self, Self::Named(named) if named.0.has(letter))
    }

    pub fn runs_leftward(self, paragraph: &str) -> bool {
        matches!(self, Self::Named(named) if named.0.runs_leftward(paragraph))
    }
}

/// What ab_glyph calls the scale, for so many pixels to the em.
pub fn scale_of(font: &FontRef, size: f32) -> PxScale {
    (size * font.height_unscaled() / font.units_per_em().unwrap_or(2048.0)).into()
}

/// A face at a size, in pixels to the em.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lettering {
    pub face: Typeface,
    pub size: f64,
    pub ink: Rgba,
}

impl Lettering {
    /// On lines no wider than `width`, if there is one.
    pub(super) fn set(self, text: &str, width: Option<f32>) -> Vec<SetGlyph> {
        if let Typeface::Named(named) = self.face {
            return named.0.set(text, self.size as f32, width);
        }
        let font = self.face.font();
        let scale = scale_of(font, self.size as f32);
        let geometry =
            SectionGeometry { screen_position: (0.0, 0.0), bounds: (width.unwrap_or(f32::INFINITY), f32::INFINITY) };
        let section = SectionText { text, scale, font_id: FontId(0) };
        let glyphs = Layout::default_wrap().calculate_glyphs(&[font], &geometry, &[section]);
        let mut set = Vec::new();
        for (line, glyphs) in glyphs.chunk_by(|a, b| a.glyph.position.y == b.glyph.position.y).enumerate() {
            for SectionGlyph { glyph, byte_index, .. } in glyphs {
                let mut glyph = glyph.clone();
                glyph.position.y = 0.0;
                let end = glyph.position.x + font.as_scaled(scale).h_advance(glyph.id);
                set.push(SetGlyph { font, glyph, end, byte: *byte_index, line });
            }
        }
        set
    }

    pub fn width(self, text: &str) -> f64 {
        self.set(text, None).into_iter().map(|set| set.end).fold(0.0, f32::max).into()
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
            let glyphs = self.set(&text, Some(width as f32));
            let lines = glyphs.chunk_by(|a, b| a.line == b.line);
            let firsts = lines.filter_map(|line| line.iter().map(|set| set.byte).min());
            let mut starts: Vec<usize> = firsts.chain([text.len()]).collect();
            starts.sort_unstable();
            starts.windows(2).map(|ends| text[ends[0]..ends[1]].trim_end().into()).collect()
        };
        let fewest = within(width);
        let narrower = (10..20)
            .filter(|_| fewest.len() > 1)
            .map(|part| within(width * f64::from(part) / 20.0))
            .find(|lines| lines.len() == fewest.len());
        narrower.unwrap_or(fewest)
    }
}
