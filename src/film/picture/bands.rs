//! The title, the caption and the choices, in bands across the frame that the subject keeps clear of.

use glam::DVec2;

use crate::film::rehearsing::script::TimedShot;
use crate::film::written::caption_style::CaptionPlace;
use crate::film::written::passage::{Passage, Phrase};
use crate::film::written::scene::Word;
use crate::view::camera::Area;
use crate::view::overlay::{GOLD, IVORY, Lettering, Overlay, PANEL, Typeface, opaque};

/// In units.
const TITLE_TYPE: f64 = 42.0;
const CAPTION_TYPE: f64 = 26.0;
const LONGEST_LINE: f64 = 1180.0;
const SIDE_MARGIN: f64 = 32.0;
const PADDING: f64 = 26.0;
const CHOICES: f64 = 52.0;
/// Of the frame's height. Words that would leave the subject less than this are set smaller.
const LEAST_CLEAR: f64 = 0.25;
/// A frame that is this much taller than it is wide is taken to be for a phone.
const PHONE_SHAPE: f64 = 1.6;
/// The parts of such a frame over which a phone's video apps put their own buttons and words.
const PHONE_TOP: f64 = 0.11;
const PHONE_BOTTOM: f64 = 0.21;
const PHONE_SIDES: f64 = 0.12;
/// It makes a line of a paragraph that runs from right to left do so too, whatever that line begins with.
const RIGHT_TO_LEFT_MARK: &str = "\u{200f}";

struct TextBlock {
    lines: Vec<Passage>,
    style: Lettering,
}

pub struct TextBands {
    size: DVec2,
    unit: f64,
    /// Where words may stand.
    pub safe: Area,
    title: TextBlock,
    /// The caption, and what takes its place.
    captions: [TextBlock; 2],
    place: CaptionPlace,
    choices: Vec<String>,
}

impl TextBlock {
    fn of(passage: &Passage, style: Lettering, width: f64) -> Self {
        let text = passage.text();
        let mut lines = passage.broken_as(style.wrap(&text, width));
        if style.face.runs_leftward(&text) {
            for line in &mut lines {
                line.0.insert(0, Phrase { text: RIGHT_TO_LEFT_MARK.into(), word: None });
            }
        }
        Self { lines, style }
    }

    fn draw(&self, overlay: &mut Overlay, middle: DVec2, width: f64, words: &[Word]) {
        for (index, line) in self.lines.iter().enumerate() {
            let down = (index as f64 - (self.lines.len() - 1) as f64 / 2.0) * self.style.line();
            let ink = |phrase: &Phrase| phrase.word.map_or(self.style.ink, |word| opaque(words[word].colour.colour()));
            let pieces: Vec<_> = line.0.iter().map(|phrase| (phrase.text.clone(), ink(phrase))).collect();
            overlay.inked_text(middle + DVec2::Y * down, self.style.fitting(&line.text(), width), &pieces);
        }
    }
}

impl TextBands {
    pub fn none(size: DVec2) -> Self {
        let style = Lettering { face: Typeface::Sans, size: 0.0, ink: IVORY };
        let [title, caption, then] = [(); 3].map(|()| TextBlock { lines: Vec::new(), style });
        let safe = Area { corner: DVec2::ZERO, size };
        Self {
            size,
            unit: 0.0,
            safe,
            title,
            captions: [caption, then],
            place: CaptionPlace::Bottom,
            choices: Vec::new(),
        }
    }

    pub fn of(timed: &TimedShot, size: DVec2, unit: f64) -> Self {
        const SMALLER: f64 = 0.85;
        const MOST_TRIES: usize = 16;
        let mut scale = 1.0;
        let mut bands = Self::at_scale(timed, size, unit, scale);
        for _ in 0..MOST_TRIES {
            if bands.clear().size.y >= LEAST_CLEAR * size.y {
                break;
            }
            scale *= SMALLER;
            bands = Self::at_scale(timed, size, unit, scale);
        }
        bands
    }

    fn at_scale(timed: &TimedShot, size: DVec2, unit: f64, scale: f64) -> Self {
        let asked = timed.shot.captions;
        let is_for_a_phone = size.y >= PHONE_SHAPE * size.x && asked.phone != Some(false);
        let mut safe = Area { corner: DVec2::ZERO, size };
        if is_for_a_phone {
            safe.corner = size * DVec2::new(PHONE_SIDES, PHONE_TOP);
            safe.size = size * DVec2::new(1.0 - 2.0 * PHONE_SIDES, 1.0 - PHONE_TOP - PHONE_BOTTOM);
        }
        let width = (size.x - 2.0 * SIDE_MARGIN * unit).min(safe.size.x).min(LONGEST_LINE * unit);
        let title = Lettering { face: timed.face(Typeface::Serif), size: TITLE_TYPE * unit * scale, ink: GOLD };
        let caption_size = CAPTION_TYPE * unit * scale * asked.size.unwrap_or(1.0);
        let caption = Lettering { face: timed.face(Typeface::Sans), size: caption_size, ink: IVORY };
        Self {
            size,
            unit,
            safe,
            title: TextBlock::of(&Passage::plain(&timed.title), title, width),
            captions: [&timed.caption, &timed.then].map(|passage| TextBlock::of(passage, caption, width)),
            place: asked.place.unwrap_or_default(),
            choices: timed.shot.ask.iter().flat_map(|question| question.choices.clone()).collect(),
        }
    }

    /// Those of the title, the caption and the choices. A caption always has room for two lines.
    fn areas(&self) -> [Area; 3] {
        let height = |lines: usize, least: usize, style: Lettering| {
            if lines == 0 { 0.0 } else { lines.max(least) as f64 * style.line() + PADDING * self.unit }
        };
        let [caption, then] = &self.captions;
        let title = height(self.title.lines.len(), 1, self.title.style);
        let caption = height(caption.lines.len().max(then.lines.len()), 2, caption.style);
        let choices = if self.choices.is_empty() { 0.0 } else { CHOICES * self.unit };
        let caption_top = match self.place {
            CaptionPlace::Top => self.safe.corner.y + title,
            CaptionPlace::Bottom => self.safe.end().y - caption - choices,
        };
        let tops = [(self.safe.corner.y, title), (caption_top, caption), (caption_top + caption, choices)];
        tops.map(|(top, height)| Area::new(0.0, top, self.size.x, height))
    }

    /// What is left for the subject, between the bands.
    pub fn clear(&self) -> Area {
        let [title, caption, choices] = self.areas();
        let has_caption = caption.size.y + choices.size.y > 0.0;
        let under_title = if title.size.y > 0.0 { title.end().y } else { 0.0 };
        let [top, bottom] = match self.place {
            _ if !has_caption => [under_title, self.size.y],
            CaptionPlace::Top => [choices.end().y, self.size.y],
            CaptionPlace::Bottom => [under_title, caption.corner.y],
        };
        Area::new(0.0, top, self.size.x, bottom - top)
    }

    /// `is_done` says whether the caption has given way to what is said afterwards.
    pub fn draw(&self, overlay: &mut Overlay, words: &[Word], is_done: bool) {
        let [title, caption, choices] = self.areas();
        let width = self.safe.size.x.min(self.size.x - 20.0 * self.unit);
        for (block, band) in [(&self.title, title), (&self.captions[usize::from(is_done)], caption)] {
            if band.size.y > 0.0 {
                overlay.fill(band, PANEL);
                block.draw(overlay, band.middle(), width, words);
            }
        }
        if !self.choices.is_empty() {
            self.draw_choices(overlay, choices);
        }
    }

    fn draw_choices(&self, overlay: &mut Overlay, band: Area) {
        let style = Lettering { ink: GOLD, size: CAPTION_TYPE * self.unit, ..self.captions[0].style };
        let widest = self.choices.iter().map(|choice| style.width(choice)).fold(0.0, f64::max);
        let width = (widest + 80.0 * self.unit).min(self.safe.size.x / self.choices.len() as f64);
        overlay.fill(band, PANEL);
        for (index, choice) in self.choices.iter().enumerate() {
            let left = band.middle().x + (index as f64 - self.choices.len() as f64 / 2.0) * width;
            let tile = Area::new(left + 0.06 * width, band.corner.y, 0.88 * width, 40.0 * self.unit);
            overlay.fill(tile, [62, 52, 34, 255]);
            overlay.text(tile.middle(), 0.5, style.fitting(choice, 0.8 * width), choice);
        }
    }
}
