//! A font from a file, shaped and ordered by cosmic-text. The built-in sans has whatever letters it lacks.

use std::sync::{Arc, Mutex, PoisonError};

use ab_glyph::{Font, FontRef, GlyphId, point};
use cosmic_text::fontdb::{Database, FaceInfo, Source};
use cosmic_text::{Align, Attrs, Buffer, Family, FontSystem, Metrics, Shaping};

use super::lettering::{NamedFont, SetGlyph, Shaper, Typeface, scale_of};

struct FontFile {
    outlines: &'static FontRef<'static>,
    face: FaceInfo,
    checksum: blake3::Hash,
    system: Mutex<FontSystem>,
}

/// The first font in a TrueType or OpenType file. Each is kept, once, for as long as the program runs, so that a
/// `Typeface` can be copied freely.
pub fn read(bytes: Vec<u8>) -> Option<NamedFont> {
    static KEPT: Mutex<Vec<NamedFont>> = Mutex::new(Vec::new());
    let checksum = blake3::hash(&bytes);
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = kept.iter().find(|known| known.0.checksum() == checksum) {
        return Some(*known);
    }
    FontRef::try_from_slice(&bytes).ok()?;
    let bytes: &'static [u8] = bytes.leak();
    let mut fonts = Database::new();
    let faces = fonts.load_font_source(Source::Binary(Arc::new(bytes)));
    let face = fonts.face(*faces.first()?)?.clone();
    faces[1..].iter().for_each(|&other| fonts.remove_face(other));
    let spare = fonts.load_font_source(Source::Binary(Arc::new(Typeface::Sans.bytes())));
    let spare = fonts.face(*spare.first()?)?.clone();
    fonts.remove_face(spare.id);
    // It is taken only if it seems to be of the same weight and slant.
    let families = vec![("the built-in sans".into(), spare.families.first()?.1)];
    fonts.push_face_info(FaceInfo { families, style: face.style, weight: face.weight, stretch: face.stretch, ..spare });
    let outlines = Box::leak(Box::new(FontRef::try_from_slice(bytes).ok()?));
    let system = Mutex::new(FontSystem::new_with_locale_and_db("en".into(), fonts));
    let font = NamedFont(Box::leak(Box::new(FontFile { outlines, face, checksum, system })));
    kept.push(font);
    Some(font)
}

impl FontFile {
    fn laid_out(&self, text: &str, size: f32, width: Option<f32>) -> Buffer {
        const LEAST_SIZE: f32 = 0.01;
        let FaceInfo { families, style, weight, stretch, .. } = &self.face;
        let family = families.first().map_or(Family::SansSerif, |(name, _)| Family::Name(name));
        let attributes = Attrs::new().family(family).style(*style).weight(*weight).stretch(*stretch);
        let mut system = self.system.lock().unwrap_or_else(PoisonError::into_inner);
        let size = size.max(LEAST_SIZE);
        let mut buffer = Buffer::new_empty(Metrics::new(size, size));
        buffer.set_size(width, None);
        buffer.set_text(text, &attributes, Shaping::Advanced, Some(Align::Left));
        buffer.shape_until_scroll(&mut system, false);
        buffer
    }
}

impl Shaper for FontFile {
    fn set(&self, text: &str, size: f32, width: Option<f32>) -> Vec<SetGlyph> {
        let buffer = self.laid_out(text, size, width);
        let mut set = Vec::new();
        for (line, run) in buffer.layout_runs().filter(|run| run.line_i == 0).enumerate() {
            let left = run.glyphs.iter().map(|glyph| glyph.x).fold(f32::MAX, f32::min);
            for placed in run.glyphs {
                let font = if placed.font_id == self.face.id { self.outlines } else { Typeface::Sans.font() };
                let at = point(placed.x - left + size * placed.x_offset, placed.y - size * placed.y_offset);
                let glyph = GlyphId(placed.glyph_id).with_scale_and_position(scale_of(font, size), at);
                set.push(SetGlyph { font, glyph, end: placed.x - left + placed.w, byte: placed.start, line });
            }
        }
        set
    }

    fn has(&self, letter: char) -> bool {
        self.outlines.glyph_id(letter).0 != 0
    }

    fn runs_leftward(&self, paragraph: &str) -> bool {
        self.laid_out(paragraph, 1.0, None).layout_runs().next().is_some_and(|run| run.rtl)
    }

    fn checksum(&self) -> blake3::Hash {
        self.checksum
    }
}
