//! Where each line and word of the chart goes, in pixels from its top left corner.
//!
//! ```text
//!                      │ tail    │ bank   the head: groups,
//!                      │ w  w  l │ r  c   and the parts' names, read upward
//!  ────────────────────┼─────────┼─────
//!  Cycle 9   121 order │         │ ⇂  ⇂
//!  card +    122 gear  │       ⇂ │ ┊  ┊   the body
//!  “add”     123 turn  │ │     ┊ │ ┊  ┊
//!   the margin         │ ⇂  ⇂  ┊ │ ┊  ┊
//! ```

use glam::{Vec2, vec2};

use super::motions::{Arrow, ChartColumn, Notation};
use crate::input::printable;
use crate::plan::Sense;

pub const ROW: f32 = 13.0;
pub const COLUMN: f32 = 14.0;
pub const TEXT_SIZE: f32 = 10.5;
/// The margin's width and the head's height.
pub const CORNER: Vec2 = vec2(200.0, 250.0);
/// The letters of a name that the head has room for, and of a line of the margin.
const NAME_LETTERS: usize = 37;
const MARGIN_LETTERS: usize = 17;
const LETTER: f32 = 0.56 * TEXT_SIZE;
const GROUP_BAND: f32 = 20.0;
const TICKS_END: f32 = 146.0;
const PADDING: f32 = 5.0;
/// How far an arrow's barb reaches aside, and back along it.
const BARB: Vec2 = vec2(4.5, 6.5);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    Moving,
    Held,
    /// Between cycles, and between groups.
    Rule,
    /// Between ticks.
    Faint,
}

impl LineKind {
    pub fn width(self) -> f32 {
        match self {
            Self::Moving => 1.8,
            Self::Held | Self::Rule | Self::Faint => 1.0,
        }
    }

    pub fn colour(self) -> [u8; 3] {
        match self {
            Self::Moving => INK,
            Self::Held => [176, 96, 48],
            Self::Rule => [120, 108, 88],
            Self::Faint => [226, 218, 196],
        }
    }
}

pub const INK: [u8; 3] = [34, 28, 22];
pub const PAPER: [u8; 3] = [252, 248, 236];

/// Where a text is, from its point. The middle of its height is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextWay {
    Rightward,
    Leftward,
    Upward,
}

#[derive(Clone, Debug)]
pub enum ChartMark {
    Line(Vec<Vec2>, LineKind),
    Text(Vec2, String, TextWay),
}

/// In three parts, so that a window can hold the head and the margin still while the body scrolls.
#[derive(Clone, Debug, Default)]
pub struct TimingChart {
    pub size: Vec2,
    pub head: Vec<ChartMark>,
    pub margin: Vec<ChartMark>,
    pub body: Vec<ChartMark>,
}

pub fn top_of(row: usize) -> f32 {
    CORNER.y + row as f32 * ROW
}

pub fn left_of(column: usize) -> f32 {
    CORNER.x + column as f32 * COLUMN
}

impl TimingChart {
    pub fn of(notation: &Notation) -> Self {
        let size = vec2(left_of(notation.columns.len()), top_of(notation.rows.len()));
        let mut chart = Self { size, ..Self::default() };
        chart.add_rows(notation);
        let mut first = 0;
        for group in notation.groups() {
            chart.add_group(group, first);
            first += group.len();
        }
        chart
    }

    fn add_rows(&mut self, notation: &Notation) {
        for (index, row) in notation.rows.iter().enumerate() {
            let top = top_of(index);
            let middle = top + ROW / 2.0;
            let across = |left: f32, right: f32, kind| ChartMark::Line(vec![vec2(left, top), vec2(right, top)], kind);
            if row.heading.is_empty() {
                self.body.push(across(CORNER.x, self.size.x, LineKind::Faint));
            } else {
                self.body.push(across(CORNER.x, self.size.x, LineKind::Rule));
                self.margin.push(across(0.0, CORNER.x, LineKind::Rule));
            }
            let lines = row.heading.iter().flat_map(|line| textwrap::wrap(line, MARGIN_LETTERS));
            for (down, line) in lines.take(8).enumerate() {
                let at = vec2(PADDING, middle + down as f32 * ROW);
                self.margin.push(ChartMark::Text(at, printable(&line, MARGIN_LETTERS), TextWay::Rightward));
            }
            self.margin.push(ChartMark::Text(vec2(TICKS_END, middle), row.tick.to_string(), TextWay::Leftward));
            if let Some(cam) = row.cam {
                self.margin.push(ChartMark::Text(vec2(TICKS_END + PADDING, middle), cam.name(), TextWay::Rightward));
            }
        }
    }

    fn add_group(&mut self, group: &[ChartColumn], first: usize) {
        let left = left_of(first);
        let down = |top: f32, bottom: f32| ChartMark::Line(vec![vec2(left, top), vec2(left, bottom)], LineKind::Rule);
        self.head.push(down(0.0, CORNER.y));
        self.body.push(down(CORNER.y, self.size.y));
        // A group that is too narrow for its name is known by its parts'.
        let room = ((group.len() as f32 * COLUMN - PADDING) / LETTER) as usize;
        if group[0].group.chars().count() <= room {
            let name = printable(&group[0].group, room);
            self.head.push(ChartMark::Text(vec2(left + PADDING / 2.0, GROUP_BAND / 2.0), name, TextWay::Rightward));
        }
        for (index, column) in group.iter().enumerate() {
            let x = left_of(first + index) + COLUMN / 2.0;
            self.head.push(ChartMark::Text(vec2(x, CORNER.y - PADDING), shortened(&column.name), TextWay::Upward));
            for rows in &column.track.held {
                self.body.push(ChartMark::Line(
                    vec![vec2(x, top_of(rows.start)), vec2(x, top_of(rows.end))],
                    LineKind::Held,
                ));
            }
            self.body.extend(column.track.arrows.iter().map(|arrow| barbed(arrow, x)));
        }
    }
}

/// The barb is on the right for on or out, and on the left for back.
fn barbed(arrow: &Arrow, x: f32) -> ChartMark {
    let point = vec2(x, top_of(arrow.rows.end));
    let aside = if arrow.sense == Sense::On { BARB.x } else { -BARB.x };
    ChartMark::Line(vec![vec2(x, top_of(arrow.rows.start)), point, point + vec2(aside, -BARB.y)], LineKind::Moving)
}

/// Like parts differ at the ends of their names, so it is the middle that goes.
fn shortened(name: &str) -> String {
    let letters: Vec<char> = printable(name, usize::MAX).chars().collect();
    if letters.len() <= NAME_LETTERS {
        return letters.into_iter().collect();
    }
    let kept = NAME_LETTERS / 2;
    letters[..kept].iter().chain(&['…']).chain(&letters[letters.len() - kept..]).collect()
}

/// What the signs mean, for the corner that the head and the margin leave.
pub fn key() -> Vec<ChartMark> {
    const X: f32 = 16.0;
    const SPACING: f32 = 26.0;
    let signs =
        [(Some(BARB.x), "turns on, or goes out"), (Some(-BARB.x), "turns back, or returns"), (None, "is held out")];
    let mut marks = Vec::new();
    for (index, (aside, meaning)) in signs.into_iter().enumerate() {
        let top = vec2(X, CORNER.y - (4 - index) as f32 * SPACING);
        let point = top + vec2(0.0, ROW);
        marks.push(match aside {
            Some(aside) => ChartMark::Line(vec![top, point, point + vec2(aside, -BARB.y)], LineKind::Moving),
            None => ChartMark::Line(vec![top, point], LineKind::Held),
        });
        marks.push(ChartMark::Text(top + vec2(COLUMN, ROW / 2.0), meaning.into(), TextWay::Rightward));
    }
    let line = CORNER.y - PADDING - ROW / 2.0;
    marks.push(ChartMark::Text(vec2(TICKS_END, line), "tick".into(), TextWay::Leftward));
    marks.push(ChartMark::Text(vec2(TICKS_END + PADDING, line), "cam".into(), TextWay::Rightward));
    marks
}
