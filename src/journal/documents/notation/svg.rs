//! The chart as a file.

use glam::Vec2;

use super::chart::{COLUMN, ChartMark, INK, PAPER, TEXT_SIZE, TextWay, TimingChart, key, left_of};
use super::motions::Notation;
use crate::journal::documents::markup::xml;

/// Round the chart.
const BORDER: f32 = 10.0;

pub fn svg(title: &str, notation: &Notation) -> String {
    let chart = TimingChart::of(notation);
    let Vec2 { x: width, y: height } = chart.size + 2.0 * BORDER;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"-{BORDER} -{BORDER} {width} {height}\" width=\"{width}\" \
         height=\"{height}\" font-family=\"DejaVu Sans, Verdana, sans-serif\" font-size=\"{TEXT_SIZE}\" fill=\"{}\" \
         stroke-linejoin=\"round\">\n<title>{}</title>\n\
         <rect x=\"-{BORDER}\" y=\"-{BORDER}\" width=\"{width}\" height=\"{height}\" fill=\"{}\"/>\n",
        hex(INK),
        xml(title),
        hex(PAPER),
    );
    for mark in [&key(), &chart.head, &chart.margin, &chart.body].into_iter().flatten() {
        svg += &element(mark);
    }
    // Pointing at a column gives its name in full.
    for (index, column) in notation.columns.iter().enumerate() {
        svg += &format!(
            "<rect x=\"{}\" width=\"{COLUMN}\" height=\"{}\" fill-opacity=\"0\"><title>{}</title></rect>\n",
            left_of(index),
            chart.size.y,
            xml(&column.name)
        );
    }
    svg + "</svg>\n"
}

fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn element(mark: &ChartMark) -> String {
    /// From the middle of a line of text to its baseline.
    const DROP: f32 = 0.35 * TEXT_SIZE;
    match mark {
        ChartMark::Line(points, kind) => {
            let points: Vec<String> = points.iter().map(|point| format!("{},{}", point.x, point.y)).collect();
            let stroke = format!("stroke=\"{}\" stroke-width=\"{}\"", hex(kind.colour()), kind.width());
            format!("<polyline points=\"{}\" fill=\"none\" {stroke}/>\n", points.join(" "))
        }
        ChartMark::Text(Vec2 { x, y }, text, way) => {
            let place = match way {
                TextWay::Rightward => format!("x=\"{x}\" y=\"{:.1}\"", y + DROP),
                TextWay::Leftward => format!("x=\"{x}\" y=\"{:.1}\" text-anchor=\"end\"", y + DROP),
                TextWay::Upward => format!("transform=\"translate({:.1} {y}) rotate(-90)\"", x + DROP),
            };
            format!("<text {place}>{}</text>\n", xml(text))
        }
    }
}
