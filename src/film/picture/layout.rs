//! What is written over a film's picture, and how the frame is shared out among it.

use glam::DVec2;

use crate::film::rehearsing::script::TimedShot;
use crate::film::written::passage::Passage;
use crate::film::written::scene::Word;
use crate::journal::ledger::Row;
use crate::journal::value::Value;
use crate::plan::{Plan, StackId};
use crate::view::camera::Area;
use crate::view::floor_plan::{self, FloorPlan};
use crate::view::overlay::{DIM, GOLD, IVORY, Lettering, Overlay, PANEL, Typeface, opaque};

/// The height of a read-out, in units.
const ROW: f64 = 30.0;
/// The least width, in units, in which a panel can be read beside the subject. In less, it goes below.
const LEAST_WIDTH_FOR_TWO: f64 = 700.0;

/// One engine's share of the frame.
#[derive(Clone, Copy)]
pub struct Pane {
    pub viewport: Area,
    /// The read-outs go in the top left corner of this.
    notes: Area,
    pub subject: Area,
    /// For the chart or the table.
    pub panel: Area,
}

pub struct FrameLayout {
    /// One pixel of a frame that is 720 high, or wide if it is upright.
    pub unit: f64,
    pub panes: Vec<Pane>,
    size: DVec2,
    title: Vec<Passage>,
    /// The lines of the caption, and of what takes its place.
    captions: [Vec<Passage>; 2],
    choices: Vec<String>,
}

impl FrameLayout {
    fn title_type(unit: f64) -> Lettering {
        Lettering { face: Typeface::Serif, size: 42.0 * unit, ink: GOLD }
    }

    fn caption_type(unit: f64) -> Lettering {
        Lettering { face: Typeface::Sans, size: 26.0 * unit, ink: IVORY }
    }

    pub fn of(timed: &TimedShot, size: DVec2) -> Self {
        let unit = size.min_element() / 720.0;
        let width = (size.x - 64.0 * unit).min(1180.0 * unit);
        let lines = |passage: &Passage, style: Lettering| passage.broken_as(style.wrap(&passage.text(), width));
        let title = lines(&Passage::plain(&timed.title), Self::title_type(unit));
        let captions = [&timed.caption, &timed.then].map(|passage| lines(passage, Self::caption_type(unit)));
        let choices = timed.shot.ask.iter().flat_map(|question| question.choices.clone()).collect();
        Self { unit, panes: Vec::new(), size, title, captions, choices }.with_panes(timed)
    }

    /// For a lesson, whose words stand beside the picture.
    pub fn wordless(timed: &TimedShot, size: DVec2, least_unit: f64) -> Self {
        let unit = (size.min_element() / 720.0).max(least_unit);
        Self { unit, panes: Vec::new(), size, title: Vec::new(), captions: Default::default(), choices: Vec::new() }
            .with_panes(timed)
    }

    /// For cameras that share the picture with nothing, not even each other.
    pub fn bare(timed: &TimedShot, size: DVec2) -> Self {
        let whole = Area { corner: DVec2::ZERO, size };
        let pane = Pane { viewport: whole, notes: whole, subject: whole, panel: Area::default() };
        Self { panes: vec![pane; timed.engines.len()], ..Self::wordless(timed, size, 0.0) }
    }

    fn with_panes(self, timed: &TimedShot) -> Self {
        let size = self.size;
        let unit = self.unit;
        let mut layout = self;
        let [top, bottom] = layout.bands();
        let count = timed.engines.len() as f64;
        let upright = size.y >= size.x;
        for index in (0..timed.engines.len()).map(|index| index as f64) {
            let clear_height = (size.y - top - bottom).max(size.y / 4.0);
            let (viewport, clear) = if upright {
                let clear = Area::new(0.0, top + index * clear_height / count, size.x, clear_height / count);
                let from = if index == 0.0 { 0.0 } else { clear.corner.y.round() };
                let to = if index + 1.0 == count { size.y } else { clear.end().y.round().min(size.y - 1.0) };
                (Area::new(0.0, from.min(size.y - 1.0), size.x, (to - from).max(1.0)), clear)
            } else {
                let from = (index * size.x / count).round();
                let to = ((index + 1.0) * size.x / count).round();
                (Area::new(from, 0.0, to - from, size.y), Area::new(from, top, to - from, clear_height))
            };
            let mut subject = clear;
            let mut panel = Area::default();
            let mut notes = clear;
            let is_narrow = size.x < LEAST_WIDTH_FOR_TWO * unit;
            let beside = clear.size.x > 0.95 * clear.size.y && !is_narrow;
            let below = if is_narrow { 0.5 } else { 0.38 };
            if timed.shot.chart || timed.shot.table {
                let share = if beside {
                    DVec2::new(if count > 1.0 { 0.52 } else { 0.42 }, 0.0)
                } else {
                    DVec2::new(0.0, below)
                };
                subject.size *= 1.0 - share;
                let mut corner = clear.corner + subject.size * share.ceil();
                if beside {
                    // The read-outs head the panel's column, and leave the subject clear.
                    notes = Area { corner, size: clear.end() - corner };
                    let rows = timed.shot.readouts.len() + usize::from(timed.engines[index as usize].labelled);
                    corner.y += if rows > 0 { (rows as f64 * ROW + 24.0) * unit } else { 0.0 };
                }
                panel = Area { corner, size: clear.end() - corner }.inset(12.0 * unit);
            }
            layout.panes.push(Pane { viewport, notes, subject: subject.inset(8.0 * unit), panel });
        }
        layout
    }

    /// The heights of the title and the caption. A caption always has room for two lines.
    fn bands(&self) -> [f64; 2] {
        let band = |lines: usize, least: usize, style: Lettering| {
            if lines == 0 { 0.0 } else { lines.max(least) as f64 * style.line() + 26.0 * self.unit }
        };
        [
            band(self.title.len(), 1, Self::title_type(self.unit)),
            band(self.captions[0].len().max(self.captions[1].len()), 2, Self::caption_type(self.unit))
                + self.choices_height(),
        ]
    }

    fn choices_height(&self) -> f64 {
        if self.choices.is_empty() { 0.0 } else { 52.0 * self.unit }
    }

    /// `is_done` says whether the caption has given way to what is said afterwards.
    pub fn words(&self, overlay: &mut Overlay, words: &[Word], is_done: bool) {
        let [top, bottom] = self.bands();
        let below = self.choices_height();
        let blocks = [
            (&self.title, Self::title_type(self.unit), Area::new(0.0, 0.0, self.size.x, top)),
            (
                &self.captions[usize::from(is_done)],
                Self::caption_type(self.unit),
                Area::new(0.0, self.size.y - bottom, self.size.x, bottom - below),
            ),
        ];
        for (lines, style, band) in blocks.into_iter().filter(|block| block.2.size.y > 0.0) {
            overlay.fill(band, PANEL);
            for (index, line) in lines.iter().enumerate() {
                let text = line.text();
                let down = (index as f64 - (lines.len() - 1) as f64 / 2.0) * style.line();
                let style = style.fitting(&text, self.size.x - 20.0 * self.unit);
                let left = band.middle() + DVec2::new(-style.width(&text) / 2.0, down);
                let mut written = 0;
                for phrase in &line.0 {
                    let ink = phrase.word.map_or(style.ink, |word| opaque(words[word].colour.colour()));
                    let piece = phrase.text.trim_end();
                    let end = left + DVec2::X * style.width(&text[..written + piece.len()]);
                    overlay.text(end, 1.0, Lettering { ink, ..style }, piece);
                    written += phrase.text.len();
                }
            }
        }
        self.choices(overlay, Area::new(0.0, self.size.y - below, self.size.x, below));
    }

    fn choices(&self, overlay: &mut Overlay, band: Area) {
        let style = Lettering { ink: GOLD, ..Self::caption_type(self.unit) };
        let widest = self.choices.iter().map(|choice| style.width(choice)).fold(0.0, f64::max);
        let width = (widest + 80.0 * self.unit).min(band.size.x / self.choices.len() as f64);
        for (index, choice) in self.choices.iter().enumerate() {
            if index == 0 {
                overlay.fill(band, PANEL);
            }
            let left = band.middle().x + (index as f64 - self.choices.len() as f64 / 2.0) * width;
            let tile = Area::new(left + 0.06 * width, band.corner.y, 0.88 * width, 40.0 * self.unit);
            overlay.fill(tile, [62, 52, 34, 255]);
            overlay.text(tile.middle(), 0.5, style.fitting(choice, 0.8 * width), choice);
        }
    }

    /// An engine's label and its read-outs.
    pub fn readouts(&self, overlay: &mut Overlay, pane: &Pane, label: &str, readings: &[(&str, String)]) {
        let name = Lettering { face: Typeface::Sans, size: 19.0 * self.unit, ink: DIM };
        let pad = 12.0 * self.unit;
        let value = Lettering { face: Typeface::Mono, size: 21.0 * self.unit, ink: IVORY };
        let heading = Lettering { face: Typeface::Serif, size: 24.0 * self.unit, ink: GOLD };
        let names = readings.iter().map(|(text, _)| name.width(text) + pad).fold(0.0, f64::max);
        let values = readings.iter().map(|(_, text)| value.width(text).max(value.width("000"))).fold(0.0, f64::max);
        let width = (names + values).max(heading.width(label)).min(pane.notes.size.x - 4.0 * pad);
        let rows = readings.len() + usize::from(!label.is_empty());
        let row = ROW * self.unit;
        if rows > 0 {
            overlay.fill(
                Area { corner: pane.notes.corner + pad, size: DVec2::new(width + 2.0 * pad, rows as f64 * row + pad) },
                PANEL,
            );
        }
        let mut at = pane.notes.corner + DVec2::new(2.0 * pad, 1.5 * pad + row / 2.0);
        if !label.is_empty() {
            overlay.text(at, 0.0, heading.fitting(label, width), label);
            at.y += row;
        }
        for (text, reading) in readings {
            overlay.text(at, 0.0, name, text);
            overlay.text(at + DVec2::X * width, 1.0, value.fitting(reading, width - names), reading);
            at.y += row;
        }
    }

    /// The plan from above, in the subject's lower right corner.
    pub fn floor_plan<'a>(&self, pane: &Pane, plan: &'a Plan, at_work: &[StackId]) -> FloorPlan<'a> {
        let unit = (1.15 * self.unit).min((0.45 * pane.subject.size / floor_plan::SIZE).min_element());
        FloorPlan::new(plan, at_work, pane.subject.end() - floor_plan::SIZE * unit, unit)
    }

    /// The latest operations of Lovelace's table.
    pub fn table<'a>(&self, overlay: &mut Overlay, area: Area, rows: impl DoubleEndedIterator<Item = &'a Row>) {
        let area = area.inset(12.0 * self.unit);
        let style = Lettering { face: Typeface::Serif, size: (area.size.x / 28.0).min(20.0 * self.unit), ink: IVORY };
        let step = 1.15 * style.line();
        let latest: Vec<&Row> = rows.rev().take(((area.size.y / step) as usize).saturating_sub(1)).collect();
        let mut line = |index: usize, cells: [String; 5], ink| {
            let columns = [(0.0, 0.07), (0.08, 0.27), (0.37, 0.17), (0.56, 0.21), (0.78, 0.22)];
            for (column, (cell, (x, width))) in cells.iter().zip(columns).enumerate() {
                let at = area.corner + DVec2::new(x * area.size.x, (index as f64 + 0.5) * step);
                let style = if column == 4 {
                    Lettering { size: 0.8 * style.size, ink: DIM, ..style }
                } else {
                    Lettering { ink, ..style }
                };
                overlay.text(at, 0.0, style.fitting(cell, width * area.size.x), cell);
            }
        };
        line(0, ["No.", "Acted upon", "Receives", "Value", ""].map(String::from), DIM);
        for (index, row) in latest.iter().rev().enumerate() {
            let (value, agreement) = row.results().next().map(Value::in_brief).unwrap_or_default();
            let more = if row.receiving.len() > 1 { " …" } else { "" };
            let receives = row.receiving.first().map(|first| format!("{first}{more}"));
            let cells =
                [row.label(), row.operands(), receives.unwrap_or_default(), value, agreement.unwrap_or_default()];
            line(index + 1, cells, if index + 1 == latest.len() { GOLD } else { IVORY });
        }
    }
}
