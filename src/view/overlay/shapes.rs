//! One list of shapes, painted into a film's frames or into the window.

use std::sync::Arc;

use glam::DVec2;

use super::illustration::Illustration;
use super::inks::{Rgba, thinned};
use super::lettering::{Lettering, Typeface};
use crate::input::printable;
use crate::view::camera::Area;

/// In letters.
const LONGEST_TEXT: usize = 300;

pub type InkedText = (String, Rgba);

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
    /// The same in a named font. Its pieces are set as one, since their letters may join or change places.
    Shaped {
        at: DVec2,
        pieces: Vec<InkedText>,
        style: Lettering,
    },
    Picture {
        area: Area,
        picture: Arc<Illustration>,
        opacity: f64,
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
        let text = printable(text, LONGEST_TEXT);
        let at = if along == 0.0 { at } else { at - DVec2::X * along * style.width(&text) };
        self.0.push(match style.face {
            Typeface::Named(_) => OverlayShape::Shaped { at, pieces: vec![(text, style.ink)], style },
            _ => OverlayShape::Text { at, text, style },
        });
    }

    /// One line in several inks, with its middle `at`.
    pub fn inked_text(&mut self, at: DVec2, style: Lettering, pieces: &[InkedText]) {
        let pieces: Vec<InkedText> = pieces.iter().map(|(text, ink)| (printable(text, LONGEST_TEXT), *ink)).collect();
        let text: String = pieces.iter().map(|(text, _)| text.as_str()).collect();
        let left = at - DVec2::X * style.width(&text) / 2.0;
        if let Typeface::Named(_) = style.face {
            return self.0.push(OverlayShape::Shaped { at: left, pieces, style });
        }
        let mut written = 0;
        for (whole, ink) in pieces {
            let piece = whole.trim_end();
            let end = left + DVec2::X * style.width(&text[..written + piece.len()]);
            self.text(end, 1.0, Lettering { ink, ..style }, piece);
            written += whole.len();
        }
    }

    /// As large as it goes in the middle of some `room`.
    pub fn picture(&mut self, room: Area, picture: &Arc<Illustration>) {
        let size = (picture.size() * (room.size / picture.size()).min_element()).round().max(DVec2::ONE);
        let area = Area { corner: room.middle() - size / 2.0, size };
        self.0.push(OverlayShape::Picture { area, picture: picture.clone(), opacity: 1.0 });
    }

    /// Keeps only a `share` of everything's opacity.
    pub fn fade(&mut self, share: f64) {
        for shape in &mut self.0 {
            match shape {
                OverlayShape::Fill(_, ink) | OverlayShape::Dot { ink, .. } | OverlayShape::Line { ink, .. } => {
                    *ink = thinned(*ink, share);
                }
                OverlayShape::Text { style, .. } => style.ink = thinned(style.ink, share),
                OverlayShape::Shaped { pieces, .. } => {
                    pieces.iter_mut().for_each(|(_, ink)| *ink = thinned(*ink, share))
                }
                OverlayShape::Picture { opacity, .. } => *opacity *= share,
            }
        }
    }
}
