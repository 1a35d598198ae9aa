//! What is written over one engine and beside it: labels, values, read-outs and its panel.

use glam::DVec2;

use super::callouts::{self, Callout, PlacedLabel};
use super::instant::EngineInstant;
use super::layout::Pane;
use super::readouts::Readouts;
use crate::film::rehearsing::captions;
use crate::film::rehearsing::panel::ShotPanel;
use crate::film::rehearsing::script::{EngineInShot, StagedRun, TimedShot};
use crate::film::written::passage::word_for;
use crate::film::written::scene::{PartLabel, Word};
use crate::input::Problem;
use crate::journal::explaining::chart::Chart;
use crate::journal::explaining::flow::Flow;
use crate::view::camera::Area;
use crate::view::chart::{Grid, legend};
use crate::view::floor_plan::{self, FloorPlan};
use crate::view::following::ValueTags;
use crate::view::overlay::{IVORY, Overlay, PANEL, Typeface, opaque};
use crate::view::pacing::Pacing;
use crate::view::papers::{formula, plate, working};

/// The engine's timeline stands at the tick that is to be read, and its stage as it was drawn.
pub struct Annotator<'a> {
    pub timed: &'a TimedShot,
    pub in_shot: &'a EngineInShot,
    pub run: &'a StagedRun,
    pub instant: &'a EngineInstant,
    pub pane: Pane,
    pub unit: f64,
}

impl Annotator<'_> {
    fn reading(&self, name: &str) -> Result<String, Problem> {
        captions::reading(name, &self.run.timeline, self.in_shot.start)
    }

    /// While a word is `pointed_at`, there are only its own labels. They keep clear of the `readouts`.
    pub fn labels(&self, words: &[Word], pointed_at: Option<usize>, readouts: Option<&Readouts>) -> Vec<PlacedLabel> {
        let EngineInstant { pair, lens, .. } = self.instant;
        let callout = |(label, pointed): (&PartLabel, &Option<_>)| {
            let own = word_for(&label.text, words);
            let ink = own.map_or(IVORY, |own| opaque(words[own].colour.colour()));
            let pointed = pointed.filter(|_| pointed_at.is_none() || pointed_at == own)?;
            let at = self.run.stage.label_point(pair, pointed, lens, label.side.sign())?;
            let reading = label.reading.as_ref().and_then(|name| self.reading(name).ok());
            let text = reading.map_or(label.text.clone(), |reading| format!("{} {reading}", label.text).trim().into());
            let part = self.run.stage.pixels_of(pair, pointed, lens);
            Some(Callout { at, part, side: label.side, text, face: self.timed.face(Typeface::Sans), ink })
        };
        let labels = self.timed.shot.labels.iter().zip(&self.in_shot.pointed).filter_map(callout);
        callouts::place(self.pane.subject, self.unit, labels.collect(), readouts.map(|readouts| readouts.area))
    }

    /// The values of the axes at work, and the plan from above in the subject's lower right corner.
    pub fn followed(&self, overlay: &mut Overlay) {
        let EngineInstant { pair, pacing, lens, filter, followed, .. } = self.instant;
        let plan = &self.run.stage.plan;
        let subject = self.pane.subject;
        if followed.stacks.is_empty() {
            return;
        }
        let steps = if *pacing == Pacing::Lapsing { Vec::new() } else { Flow::of(plan, &*pair.after).steps };
        let unit = (1.15 * self.unit).min((0.45 * subject.size / floor_plan::SIZE).min_element());
        FloorPlan::new(plan, &followed.stacks, subject.end() - floor_plan::SIZE * unit, unit).draw(overlay, &steps);
        ValueTags::of(&self.run.timeline, &followed.stacks).draw(overlay, plan, lens, filter.cut, self.unit);
    }

    pub fn readouts(&self) -> Option<Readouts<'_>> {
        let asked = self.timed.shot.readouts.iter().map(|text| captions::readout(text));
        let readings = asked.map(|(name, shown)| (shown, self.reading(name).unwrap_or_default())).collect();
        Readouts::new(self.timed, &self.run.label, readings, self.pane.notes, self.unit)
    }

    /// `running` is how much of its motion the engine has made.
    pub fn panel(&self, overlay: &mut Overlay, running: f64) {
        let Self { unit, pane: Pane { panel: area, .. }, in_shot, .. } = *self;
        let EngineInstant { pair, lens, sum, .. } = self.instant;
        match &in_shot.panel {
            None => {}
            Some(ShotPanel::Chart(chart)) => self.chart(overlay, chart, running),
            Some(ShotPanel::Table(listing)) => {
                plate::draw(overlay, area, unit, &listing.now(&self.run.timeline, in_shot.since()));
            }
            Some(ShotPanel::Working) => {
                if let Some(sum) = sum {
                    working::draw_tied(overlay, area, unit, sum, (&self.run.stage, pair, lens));
                }
            }
            Some(ShotPanel::Formula(text)) => {
                formula::draw(
                    overlay,
                    area,
                    unit,
                    &captions::fill(text, |name| self.reading(name)).unwrap_or_default(),
                );
            }
            Some(ShotPanel::Picture(picture)) => overlay.picture(area, picture),
        }
    }

    fn chart(&self, overlay: &mut Overlay, chart: &Chart, running: f64) {
        let charts: Vec<_> = self.timed.engines.iter().filter_map(|in_shot| in_shot.panel.as_ref()?.chart()).collect();
        let inner = self.pane.panel.inset(12.0 * self.unit);
        let lettering = 17.0 * self.unit;
        overlay.fill(self.pane.panel, PANEL);
        let grid = Grid::new(Area { size: inner.size - DVec2::Y * 1.5 * lettering, ..inner }, &charts, lettering);
        grid.draw(overlay, chart, "", self.timed.time_when_run(self.in_shot, running) - chart.start as f64);
        legend(overlay, Area::new(inner.corner.x, inner.end().y - lettering, inner.size.x, lettering), lettering);
    }
}
