//! A deck's cards on A4 pages, captioned, to be printed and cut out. Lengths are in millimetres.

use std::fmt::Write;

use super::markup::xml;
use crate::deck::holes::{Pasteboard, code};
use crate::deck::{Chain, Deck};

const PAGE: [f64; 2] = [210.0, 297.0];
const MARGIN: f64 = 11.0;
const TOP: f64 = 22.0;
const PITCH: f64 = 3.2;
/// Round the holes: room for the rows' numbers and the lacing.
const BORDER: f64 = 5.5;
const HEIGHT: f64 = 49.0;
const GAP: f64 = 3.0;
/// The width of a letter of the captions.
const LETTER: f64 = 1.63;

struct Placed {
    chain: Chain,
    position: usize,
    at: [f64; 2],
}

pub struct Sheets<'a> {
    deck: &'a Deck,
    pages: Vec<Vec<Placed>>,
}

impl<'a> Sheets<'a> {
    /// Chain by chain, each beginning a new row.
    pub fn of(deck: &'a Deck) -> Self {
        let mut sheets = Self { deck, pages: vec![Vec::new()] };
        let mut y = TOP - HEIGHT - GAP;
        for chain in Chain::ALL {
            let width = sheets.width(chain);
            let mut x = f64::MAX;
            for position in 0..deck.punched.chain(chain).len() {
                if x + width > PAGE[0] - MARGIN {
                    x = MARGIN;
                    y = y + HEIGHT + GAP;
                }
                if y + HEIGHT > PAGE[1] - MARGIN {
                    sheets.pages.push(Vec::new());
                    y = TOP;
                }
                sheets.pages.last_mut().expect("there is always a page").push(Placed { chain, position, at: [x, y] });
                x += width + GAP;
            }
        }
        sheets
    }

    pub fn count(&self) -> usize {
        self.pages.len()
    }

    fn width(&self, chain: Chain) -> f64 {
        (f64::from(code::files(chain, self.deck.punched.figures)) * PITCH + 2.0 * BORDER).max(35.0)
    }

    /// These pages, counted from 0, one below another.
    pub fn svg(&self, pages: std::ops::Range<usize>) -> String {
        let [width, tall] = PAGE;
        let title = xml(&shortened(self.deck.title(), 70));
        let height = tall * pages.len() as f64;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}mm\" height=\"{height}mm\" \
             font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"2.7\">\n<title>{title}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n"
        );
        for (index, page) in pages.enumerate() {
            let _ = writeln!(
                svg,
                "<g class=\"page\" transform=\"translate(0 {})\"><text x=\"{MARGIN}\" y=\"14\" font-size=\"3.6\">{title}</text>\
                 <text x=\"{MARGIN}\" y=\"18.5\" fill=\"#555\">Page {} of {}. Cut out the cards, punch the black spots, and lace \
                 each chain in order by the rings.</text>",
                index as f64 * tall,
                page + 1,
                self.count()
            );
            for placed in &self.pages[page] {
                svg += &self.card(placed);
            }
            svg += "</g>\n";
        }
        svg + "</svg>\n"
    }

    fn card(&self, &Placed { chain, position, at: [x, y] }: &Placed) -> String {
        let punched = &self.deck.punched;
        let width = self.width(chain);
        let card: Pasteboard = punched.chain(chain)[position];
        let files = code::files(chain, punched.figures);
        let left = (width - f64::from(files - 1) * PITCH) / 2.0;
        let place = |file: u8, row: u8| (left + f64::from(file) * PITCH, 8.6 + f64::from(row) * PITCH);
        let mut svg = format!(
            "<g class=\"card\" transform=\"translate({x:.1} {y:.1})\"><rect width=\"{width:.1}\" height=\"{HEIGHT}\" rx=\"1.5\" \
             fill=\"none\" stroke=\"black\" stroke-width=\"0.25\"/><text x=\"{BORDER}\" y=\"4.4\" fill=\"#555\">{} {}</text>",
            chain.name(),
            position + 1
        );
        for (x, y) in [2.6, width - 2.6].into_iter().flat_map(|x| [(x, 2.6), (x, HEIGHT - 2.6)]) {
            let _ = write!(
                svg,
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"1\" fill=\"none\" stroke=\"black\" stroke-width=\"0.2\"/>"
            );
        }
        for (row, (x, y)) in (0..code::ROWS).map(|row| (row, place(0, row))) {
            let _ = write!(
                svg,
                "<text x=\"{:.1}\" y=\"{:.1}\" font-size=\"2.1\" fill=\"#777\">{row}</text><path d=\"M{x:.1} {y:.1}h{:.1}\" stroke=\"#aaa\" \
                 stroke-width=\"0.5\" stroke-linecap=\"round\" stroke-dasharray=\"0.01 {}\"/>",
                x - 4.0,
                y + 0.75,
                f64::from(files - 1) * PITCH + 0.1,
                PITCH - 0.01
            );
        }
        for (x, y) in punched.holes(card).iter().map(|hole| place(hole.file, hole.row)) {
            let _ = write!(svg, "<circle class=\"hole\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"1.25\"/>");
        }
        let label = card.id();
        let room = ((width - 2.0 * BORDER) / LETTER) as usize;
        let captions = [
            (self.deck.cards[label].action.written(label), 42.8, "bold"),
            (self.deck.remark(label).into(), 46.4, "normal"),
        ];
        for (text, y, weight) in captions {
            let _ = write!(
                svg,
                "<text x=\"{BORDER}\" y=\"{y}\" font-weight=\"{weight}\">{}</text>",
                xml(&shortened(&text, room))
            );
        }
        svg + "</g>\n"
    }
}

fn shortened(text: &str, letters: usize) -> String {
    if text.chars().count() > letters { text.chars().take(letters - 1).chain(['…']).collect() } else { text.into() }
}
