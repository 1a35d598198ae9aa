//! A formula, set with stacked fractions and indices.
//!
//! ```text
//!  B_1 (2n−1)/(2n+1) x^(n+1)      Spaces part the terms. In a term, `/` stacks what is on each side of it, and
//!                                 brackets round the whole of a numerator, a denominator or an index are dropped.
//! ```

use glam::DVec2;

use super::stationery::{INK, PAPER, serif};
use crate::view::camera::Area;
use crate::view::overlay::{Lettering, Overlay, Typeface};

pub const LONGEST: usize = 600;
/// All lengths are in ems of the formula's own size. It is measured at this many pixels to the em.
const MEASURED_AT: f64 = 100.0;
const SPACE: f64 = 0.3;
const HALF_LINE: f64 = 0.6;
const BETWEEN_LINES: f64 = 0.5;
const FRACTION_SIZE: f64 = 0.92;
const INDEX_SIZE: f64 = 0.66;
const RAISED: f64 = 0.36;
const LOWERED: f64 = 0.26;
/// In units.
const LARGEST_TYPE: f64 = 46.0;
const MARGIN: f64 = 22.0;

enum FormulaMark {
    Letters { text: String, size: f64 },
    Bar { length: f64 },
}

/// Marks that are placed from the middle of a line's left end, with y downward.
#[derive(Default)]
struct SetTerm {
    marks: Vec<(DVec2, FormulaMark)>,
    width: f64,
    above: f64,
    below: f64,
}

impl SetTerm {
    fn place(&mut self, other: Self, at: DVec2) {
        self.width = self.width.max(at.x + other.width);
        self.above = self.above.max(other.above - at.y);
        self.below = self.below.max(other.below + at.y);
        self.marks.extend(other.marks.into_iter().map(|(own, mark)| (own + at, mark)));
    }

    fn append(&mut self, other: Self, down: f64) {
        self.place(other, DVec2::new(self.width, down));
    }

    fn letters(text: &str, size: f64) -> Self {
        let text = text.replace('-', "−");
        let width = lettering(&text, MEASURED_AT).width(&text) / MEASURED_AT * size;
        let marks = vec![(DVec2::ZERO, FormulaMark::Letters { text, size })];
        Self { marks, width, above: HALF_LINE * size, below: HALF_LINE * size }
    }

    fn line(text: &str, size: f64) -> Self {
        let mut line = Self::default();
        for term in outside_brackets(text, ' ').into_iter().filter(|term| !term.is_empty()) {
            if !line.marks.is_empty() {
                line.width += SPACE * size;
            }
            let unstopped = term.trim_end_matches([',', ';', '.']);
            line.append(Self::term(unstopped, size), 0.0);
            if unstopped != term {
                line.append(Self::letters(&term[unstopped.len()..], size), 0.0);
            }
        }
        line
    }

    fn term(text: &str, size: f64) -> Self {
        let [over, under] = match outside_brackets(text, '/')[..] {
            [over, under] if !over.is_empty() && !under.is_empty() => [over, under],
            _ => return Self::indexed(text, size),
        };
        let mut term = Self::default();
        let unsigned = over.strip_prefix(['-', '−']).filter(|rest| !rest.is_empty());
        if unsigned.is_some() {
            term.append(Self::letters("− ", size), 0.0);
        }
        let [over, under] = [unsigned.unwrap_or(over), under].map(|side| Self::line(bare(side), FRACTION_SIZE * size));
        let length = over.width.max(under.width) + SPACE * size;
        let left = term.width;
        term.marks.push((DVec2::X * left, FormulaMark::Bar { length }));
        for (down, side) in [(-over.below, over), (under.above, under)] {
            let across = left + (length - side.width) / 2.0;
            term.place(side, DVec2::new(across, down));
        }
        term.width = left + length;
        term
    }

    fn indexed(text: &str, size: f64) -> Self {
        let mut term = Self::default();
        let mut rest = text;
        while !rest.is_empty() {
            let index = rest.strip_prefix(['^', '_']).filter(|index| !index.is_empty());
            let piece = first_piece(index.unwrap_or(rest), index.is_some());
            if index.is_some() {
                let down = if rest.starts_with('^') { -RAISED } else { LOWERED };
                term.append(Self::line(bare(piece), INDEX_SIZE * size), down * size);
            } else if bare(piece) == piece {
                term.append(Self::letters(piece, size), 0.0);
            } else {
                for part in [Self::letters("(", size), Self::line(bare(piece), size), Self::letters(")", size)] {
                    term.append(part, 0.0);
                }
            }
            rest = &index.unwrap_or(rest)[piece.len()..];
        }
        term
    }
}

/// The serif lacks some signs.
fn lettering(text: &str, size: f64) -> Lettering {
    let face = if text.chars().all(|letter| Typeface::Serif.has(letter)) { Typeface::Serif } else { Typeface::Sans };
    Lettering { face, ..serif(size, INK) }
}

/// The length of what is in the bracket that a text begins with, if that is closed.
fn bracketed(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (place, letter) in text.strip_prefix('(')?.char_indices() {
        match letter {
            '(' => depth += 1,
            ')' if depth == 0 => return Some(place + 2),
            ')' => depth -= 1,
            _ => {}
        }
    }
    None
}

fn bare(text: &str) -> &str {
    if bracketed(text) == Some(text.len()) { &text[1..text.len() - 1] } else { text }
}

/// A bracket with what is in it; or else letters up to the next bracket or index. An index is one number or one letter.
fn first_piece(text: &str, is_index: bool) -> &str {
    let is_number = text.starts_with(|letter: char| letter.is_ascii_digit());
    let ends = |letter: char| if is_index { !(is_number && letter.is_ascii_digit()) } else { "(^_".contains(letter) };
    let plain = text.char_indices().skip(1).find(|(_, letter)| ends(*letter)).map_or(text.len(), |(place, _)| place);
    &text[..bracketed(text).unwrap_or(plain)]
}

fn outside_brackets(text: &str, separator: char) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut closed_at = 0;
    for (place, letter) in text.char_indices() {
        if place >= closed_at && letter == separator {
            parts.push(&text[start..place]);
            start = place + letter.len_utf8();
        } else if place >= closed_at {
            closed_at = place + bracketed(&text[place..]).unwrap_or(0);
        }
    }
    parts.push(&text[start..]);
    parts
}

/// On a card in the middle of some `room`, with each line centred.
pub fn draw(overlay: &mut Overlay, room: Area, unit: f64, formula: &str) {
    let lines: Vec<SetTerm> = formula.trim().lines().map(|line| SetTerm::line(&line.replace('\t', " "), 1.0)).collect();
    let widest = lines.iter().map(|line| line.width).fold(1.0, f64::max);
    let mut whole = SetTerm::default();
    for (index, line) in lines.into_iter().enumerate() {
        let gap = if index == 0 { 0.0 } else { BETWEEN_LINES };
        let at = DVec2::new((widest - line.width) / 2.0, whole.below + gap + line.above.max(HALF_LINE));
        whole.below = at.y;
        whole.place(line, at);
    }
    let ems = DVec2::new(widest, whole.below.max(1.0));
    let size = (room.inset(MARGIN * unit).size / ems).min_element().min(LARGEST_TYPE * unit);
    let card = DVec2::new(room.size.x, (ems.y * size + 3.0 * MARGIN * unit).min(room.size.y));
    overlay.fill(Area { corner: room.middle() - card / 2.0, size: card }, PAPER);
    let origin = room.middle() - ems * size / 2.0;
    for (at, mark) in whole.marks {
        let at = origin + at * size;
        match mark {
            FormulaMark::Letters { text, size: own } => overlay.text(at, 0.0, lettering(&text, own * size), &text),
            FormulaMark::Bar { length } => overlay.line([at, at + DVec2::X * length * size], 0.05 * size, INK),
        }
    }
}
