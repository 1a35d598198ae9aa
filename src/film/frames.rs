//! One frame of a script. It depends on the time asked for, and on nothing that was drawn before.

use glam::DVec2;

use super::callouts::{self, Callout};
use super::captions;
use super::layout::{FrameLayout, Pane};
use super::passage::word_for;
use super::scene::{Entrance, PartLabel};
use super::script::{EngineInShot, Script, StagedRun, TimedShot};
use crate::journal::timeline::{Timeline, Unit};
use crate::mechanism::Inspect;
use crate::view::camera::{Area, CameraPose, Lens};
use crate::view::chart::{Grid, legend};
use crate::view::filter::Paint;
use crate::view::overlay::{IVORY, Overlay, PANEL, opaque};
use crate::view::pacing::Pacing;
use crate::view::stage::{DrawRequest, Drawing};
use crate::view::{Quality, ease};

const FADE: f64 = 0.35;
pub const GLIDE: f64 = 1.8;
/// What the other words' parts become while one word is pointed at.
const UNLIT: [u8; 3] = [84, 84, 90];

#[derive(Clone, Copy, Debug)]
pub struct FrameFormat {
    pub size: [u32; 2],
    pub fps: u32,
    pub quality: Quality,
}

#[derive(Default)]
pub struct FrameContents {
    pub drawings: Vec<Drawing>,
    pub overlay: Overlay,
}

/// One step of a lesson, as the learner has left it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StepView {
    pub step: usize,
    /// How much of its motion the engine has made, from 0 to 1.
    pub running: f64,
    /// The camera that is being left, and how far the step's own has been reached.
    pub leaving: Option<(CameraPose, f64)>,
    /// The word that is pointed at.
    pub word: Option<usize>,
}

/// What settles a picture of one shot.
struct Exposure<'a> {
    index: usize,
    running: f64,
    /// How far things have been pulled apart, as a part of what the shot asks.
    apart: f64,
    word: Option<usize>,
    lenses: Vec<Lens>,
    page: &'a FrameLayout,
}

fn lenses(take: &TimedShot, part: f64, page: &FrameLayout) -> Vec<Lens> {
    let lens = |(turn, pane): (&EngineInShot, &Pane)| Lens {
        eye: take.eye(turn, part, pane.subject.size),
        viewport: pane.viewport,
        subject: pane.subject,
    };
    take.engines.iter().zip(&page.panes).map(lens).collect()
}

/// The end of the cycle that a time falls in, or `last` if that comes first.
fn cycle_end(timeline: &mut Timeline, time: f64, last: u64) -> f64 {
    timeline.seek(time as u64);
    while !timeline.is_at(Unit::Cycle) && timeline.tick() < last && timeline.step() {}
    timeline.tick() as f64
}

impl Script {
    pub fn take_at(&self, seconds: f64) -> usize {
        self.shots.partition_point(|take| take.start <= seconds).saturating_sub(1)
    }

    /// The camera for each engine in view, and the page.
    fn lenses(&self, seconds: f64, size: DVec2) -> (Vec<Lens>, FrameLayout) {
        let index = self.take_at(seconds);
        let (take, page) = (&self.shots[index], FrameLayout::of(&self.shots[index], size));
        let mut now = lenses(take, take.part(seconds), &page);
        let last = index.checked_sub(1).map(|last| &self.shots[last]);
        if let Some(last) =
            last.filter(|last| take.shot.enter == Entrance::Glide && last.engines.len() == take.engines.len())
        {
            let part = ease(take.part(seconds) * take.natural / GLIDE.min(0.45 * take.natural));
            for (lens, from) in now.iter_mut().zip(lenses(last, 1.0, &FrameLayout::of(last, size))) {
                lens.eye = from.eye.toward(lens.eye, part);
                lens.subject = Area {
                    corner: from.subject.corner.lerp(lens.subject.corner, part),
                    size: from.subject.size.lerp(lens.subject.size, part),
                };
            }
        }
        (now, page)
    }

    /// `taken` is the camera of a user who has taken it over.
    pub fn frame(&mut self, seconds: f64, format: FrameFormat, taken: Option<CameraPose>) -> FrameContents {
        let size = DVec2::from(format.size.map(f64::from));
        let (mut lenses, page) = self.lenses(seconds, size);
        lenses.iter_mut().for_each(|lens| lens.eye = taken.unwrap_or(lens.eye));
        let index = self.take_at(seconds);
        let part = self.shots[index].part(seconds);
        let (running, apart) = (self.shots[index].running(part), ease(3.0 * part));
        let mut frame = self.expose(Exposure { index, running, apart, word: None, lenses, page: &page }, format);
        let take = &self.shots[index];
        page.words(&mut frame.overlay, &self.words, take.turn_of_words().is_some_and(|turn| seconds >= turn));

        let fades = |take: Option<&TimedShot>| take.is_some_and(|take| take.shot.enter == Entrance::Fade);
        let edges = [(index > 0 && fades(Some(take)), part), (fades(self.shots.get(index + 1)), 1.0 - part)];
        let light =
            edges.iter().filter(|edge| edge.0).map(|edge| ease(edge.1 * take.natural / FADE)).fold(1.0, f64::min);
        if light < 1.0 {
            frame.overlay.fill(Area { corner: DVec2::ZERO, size }, [10, 10, 12, (215.0 * (1.0 - light)) as u8]);
        }
        frame
    }

    /// The picture of a lesson's step, with no caption.
    pub fn step(&mut self, view: StepView, format: FrameFormat, taken: Option<CameraPose>) -> FrameContents {
        let StepView { step: index, running, leaving, word } = view;
        let page = FrameLayout::wordless(&self.shots[index], format.size.map(f64::from).into());
        let mut lenses = lenses(&self.shots[index], running, &page);
        for lens in &mut lenses {
            lens.eye = taken.unwrap_or(leaving.map_or(lens.eye, |(from, part)| from.toward(lens.eye, ease(part))));
        }
        self.expose(Exposure { index, running, apart: 1.0, word, lenses, page: &page }, format)
    }

    fn expose(&mut self, exposure: Exposure, format: FrameFormat) -> FrameContents {
        let Exposure { index, running, apart, word, lenses, page } = exposure;
        let take = &self.shots[index];
        let charts: Vec<_> = take.engines.iter().filter_map(|turn| turn.chart.as_ref()).collect();
        let mut frame = FrameContents::default();
        for ((turn, pane), lens) in take.engines.iter().zip(&page.panes).zip(lenses) {
            let StagedRun { timeline, stage, label, .. } = &mut self.runs[turn.run];
            let time = take.time_when_run(turn, running);
            let is_moving = running.fract() > 0.0;
            let pacing = Pacing::at(if is_moving { take.pace(turn) / f64::from(format.fps) } else { 0.0 });
            let shown = match pacing {
                Pacing::Lapsing => cycle_end(timeline, time, turn.end.max(turn.start.tick)),
                _ => time,
            };
            let pair = timeline.pair(shown);
            let mut filter = take.shot.filter();
            filter.explode *= apart;
            let (lit, unlit): (Vec<_>, Vec<_>) =
                turn.painted.iter().partition(|own| word.is_none_or(|word| word == own.word));
            unlit.into_iter().for_each(|own| filter.lay(own.body, Paint { colour: UNLIT, ..own.paint.clone() }));
            let brightened = |channel: u8| if word.is_some() { channel + (255 - channel) / 3 } else { channel };
            lit.into_iter().for_each(|own| {
                filter.lay(own.body, Paint { colour: own.paint.colour.map(brightened), ..own.paint.clone() })
            });
            let request = DrawRequest { timeline, pair: &pair, lens, filter: &filter, quality: format.quality, pacing };
            frame.drawings.push(stage.draw(&request));

            let overlay = &mut frame.overlay;
            let callout = |(label, part): (&PartLabel, &Option<_>)| {
                let ((part, copy), own) = ((*part)?, word_for(&label.text, &self.words));
                let ink = own.map_or(IVORY, |own| opaque(self.words[own].colour.colour()));
                let at = lens
                    .project(stage.handle(&pair, part, copy, lens.eye, label.side.sign()))
                    .filter(|_| word.is_none() || word == own)?;
                Some(Callout { at, side: label.side, text: label.text.clone(), ink })
            };
            let labels = take.shot.labels.iter().zip(&turn.pointed).filter_map(callout);
            callouts::draw(overlay, pane.subject, page.unit, labels.collect());
            // A figure is not read out until its wheel has nearly come to it.
            if pacing == Pacing::Stopping && pair.part < 0.55 {
                timeline.seek(pair.before.status().tick);
            }
            let readouts = take.shot.readouts.iter().map(|text| captions::readout(text));
            let read = |(name, shown)| (shown, captions::reading(name, timeline, turn.start).unwrap_or_default());
            page.readouts(overlay, pane, label, &readouts.map(read).collect::<Vec<_>>());
            if let Some(chart) = &turn.chart {
                let (inner, lettering) = (pane.panel.inset(12.0 * page.unit), 17.0 * page.unit);
                overlay.fill(pane.panel, PANEL);
                let grid =
                    Grid::new(Area { size: inner.size - DVec2::Y * 1.5 * lettering, ..inner }, &charts, lettering);
                grid.draw(overlay, chart, "", time - chart.start as f64);
                legend(
                    overlay,
                    Area::new(inner.corner.x, inner.end().y - lettering, inner.size.x, lettering),
                    lettering,
                );
            } else if take.shot.table {
                overlay.fill(pane.panel, PANEL);
                page.table(overlay, pane.panel, timeline.rows());
            }
        }
        frame
    }
}
