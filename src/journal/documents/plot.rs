//! The curve plotter's paper.

use super::markup::xml;
use crate::mechanism::event::Event;

const SIDE: f64 = 1000.0;

/// A straight line, on paper that runs from −1 to 1 each way.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub from: [f64; 2],
    pub to: [f64; 2],
    pub sheet: usize,
    pub colour: std::sync::Arc<str>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plotter {
    pub sheet: usize,
    colour: std::sync::Arc<str>,
}

impl Plotter {
    pub fn follow(&mut self, event: &Event) -> Option<Line> {
        match *event {
            Event::NewPaper => self.sheet += 1,
            Event::NewInk(ref colour) => self.colour = colour.as_ref().into(),
            Event::Drawn { from, to } => {
                return Some(Line { from, to, sheet: self.sheet, colour: self.colour.clone() });
            }
            _ => {}
        }
        None
    }
}

/// A colour's name or `#rrggbb` is passed on. Anything else could be markup, and draws in black.
fn ink(colour: &str) -> &str {
    let hex = colour
        .strip_prefix('#')
        .is_some_and(|hex| [3, 6].contains(&hex.len()) && hex.bytes().all(|b| b.is_ascii_hexdigit()));
    let word = !colour.is_empty() && colour.bytes().all(|byte| byte.is_ascii_alphabetic());
    if hex || word { colour } else { "black" }
}

/// The sheets that were drawn on, one below another.
pub fn svg(title: &str, lines: &[Line]) -> String {
    let sheets: Vec<&[Line]> = lines.chunk_by(|a, b| a.sheet == b.sheet).collect();
    let height = SIDE * sheets.len().max(1) as f64;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {SIDE} {height}\" width=\"{SIDE}\" height=\"{height}\" \
         fill=\"none\" stroke=\"black\" stroke-width=\"2\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<title>{}</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fcf8ec\" stroke=\"none\"/>\n",
        xml(title)
    );
    let point = |[x, y]: [f64; 2]| format!("{:.2},{:.2}", (x + 1.0) * SIDE / 2.0, (1.0 - y) * SIDE / 2.0);
    for (index, sheet) in sheets.iter().enumerate() {
        svg += &format!("<svg y=\"{}\" width=\"{SIDE}\" height=\"{SIDE}\">\n", index as f64 * SIDE);
        for stroke in sheet.chunk_by(|a, b| a.to == b.from && a.colour == b.colour) {
            let points: Vec<String> =
                [stroke[0].from].into_iter().chain(stroke.iter().map(|line| line.to)).map(point).collect();
            svg += &format!("<polyline stroke=\"{}\" points=\"{}\"/>\n", ink(&stroke[0].colour), points.join(" "));
        }
        svg += "</svg>\n";
    }
    svg + "</svg>\n"
}
