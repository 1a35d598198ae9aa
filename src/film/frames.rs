//! One frame of a script. It depends on the time asked for, and on nothing that was drawn before.

use glam::DVec2;

use super::callouts::{self, Callout};
use super::captions;
use super::frame_rate::FrameRate;
use super::layout::{FrameLayout, Pane};
use super::passage::word_for;
use super::scene::{Entrance, PartLabel};
use super::script::{EngineInShot, Script, StagedRun, TimedShot};
use crate::journal::timeline::{SnapshotPair, Timeline, Unit};
use crate::mechanism::Inspect;
use crate::view::camera::{Area, CameraPose, Lens};
use crate::view::chart::{Grid, legend};
use crate::view::filter::{Paint, ViewFilter};
use crate::view::overlay::{IVORY, Overlay, PANEL, opaque};
use crate::view::pacing::Pacing;
use crate::view::smear::Smear;
use crate::view::stage::{DrawRequest, Drawing};
use crate::view::{Backdrop, Quality, ease};

const FADE: f64 = 0.35;
pub const GLIDE: f64 = 1.8;
/// What the other words' parts become while one word is pointed at.
const UNLIT: [u8; 3] = [84, 84, 90];

#[derive(Clone, Copy, Debug)]
pub struct FrameFormat {
    pub size: [u32; 2],
    pub fps: FrameRate,
    pub quality: Quality,
    pub backdrop: Backdrop,
}

impl FrameFormat {
    pub const fn new(size: [u32; 2], fps: u32, quality: Quality) -> Self {
        Self { size, fps: FrameRate::whole(fps), quality, backdrop: Backdrop::Gallery }
    }
}

/// One engine at one instant of a film, before anything is drawn or written.
pub struct Sight {
    pub run: usize,
    pub pair: SnapshotPair,
    pub pacing: Pacing,
    pub filter: ViewFilter,
    pub lens: Lens,
    /// What has moved since the last frame, in time-lapse.
    smear: Option<Smear>,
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
    /// However small the picture, its lettering has so many pixels for each that it has in one 720 high.
    pub least_unit: f64,
}

/// What settles a picture of one shot.
struct Exposure {
    index: usize,
    running: f64,
    /// How far things have been pulled apart, as a part of what the shot asks.
    apart: f64,
    word: Option<usize>,
    lenses: Vec<Lens>,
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
    fn lenses(&self, seconds: f64, lay_out: impl Fn(&TimedShot) -> FrameLayout) -> (Vec<Lens>, FrameLayout) {
        let index = self.take_at(seconds);
        let (take, page) = (&self.shots[index], lay_out(&self.shots[index]));
        let mut now = lenses(take, take.part(seconds), &page);
        let last = index.checked_sub(1).map(|last| &self.shots[last]);
        if let Some(last) =
            last.filter(|last| take.shot.enter == Entrance::Glide && last.engines.len() == take.engines.len())
        {
            let part = ease(take.part(seconds) * take.natural / GLIDE.min(0.45 * take.natural));
            for (lens, from) in now.iter_mut().zip(lenses(last, 1.0, &lay_out(last))) {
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
        let (mut lenses, page) = self.lenses(seconds, |take| FrameLayout::of(take, size));
        lenses.iter_mut().for_each(|lens| lens.eye = taken.unwrap_or(lens.eye));
        let index = self.take_at(seconds);
        let part = self.shots[index].part(seconds);
        let mut frame = self.expose(&self.exposure(seconds, lenses), &page, format);
        let take = &self.shots[index];
        page.words(&mut frame.overlay, &self.words, take.turn_of_words().is_some_and(|turn| seconds >= turn));

        let fades = |take: Option<&TimedShot>| take.is_some_and(|take| take.shot.enter == Entrance::Fade);
        let edges = [(index > 0 && fades(Some(take)), part), (fades(self.shots.get(index + 1)), 1.0 - part)];
        let light =
            edges.iter().filter(|edge| edge.0).map(|edge| ease(edge.1 * take.natural / FADE)).fold(1.0, f64::min);
        match format.backdrop {
            _ if light == 1.0 => {}
            Backdrop::Gallery => {
                frame.overlay.fill(Area { corner: DVec2::ZERO, size }, [10, 10, 12, (215.0 * (1.0 - light)) as u8])
            }
            Backdrop::Light => {
                frame.overlay.fill(Area { corner: DVec2::ZERO, size }, [255, 255, 255, (215.0 * (1.0 - light)) as u8])
            }
            // There is nothing to fade to.
            Backdrop::Transparent => {}
        }
        frame
    }

    fn exposure(&self, seconds: f64, lenses: Vec<Lens>) -> Exposure {
        let index = self.take_at(seconds);
        let part = self.shots[index].part(seconds);
        Exposure { index, running: self.shots[index].running(part), apart: ease(3.0 * part), word: None, lenses }
    }

    /// What a film shows at a time, with the whole of a picture for each engine.
    pub fn sights(&mut self, seconds: f64, size: DVec2, fps: FrameRate) -> Vec<Sight> {
        let exposure = self.exposure(seconds, self.lenses(seconds, |take| FrameLayout::bare(take, size)).0);
        (0..exposure.lenses.len()).map(|engine| self.sight(&exposure, engine, fps)).collect()
    }

    fn sight(&mut self, exposure: &Exposure, engine: usize, fps: FrameRate) -> Sight {
        let Exposure { index, running, apart, word, .. } = *exposure;
        let take = &self.shots[index];
        let turn = &take.engines[engine];
        let (timeline, time) = (&mut self.runs[turn.run].timeline, take.time_when_run(turn, running));
        let last = turn.end.max(turn.start.tick);
        let is_moving = running.fract() > 0.0 && time != turn.end as f64;
        let ticks_a_frame = if is_moving { take.pace(turn) / fps.per_second() } else { 0.0 };
        let pacing = Pacing::at(ticks_a_frame);
        let shown = if pacing == Pacing::Lapsing { cycle_end(timeline, time, last) } else { time };
        let smear = (pacing == Pacing::Lapsing).then(|| Smear::until(timeline, shown as u64, ticks_a_frame as u64));
        let mut filter = take.shot.filter();
        filter.explode *= apart;
        let (lit, unlit): (Vec<_>, Vec<_>) =
            turn.painted.iter().partition(|own| word.is_none_or(|word| word == own.word));
        unlit.into_iter().for_each(|own| filter.lay(own.body, Paint { colour: UNLIT, ..own.paint.clone() }));
        let brightened = |channel: u8| if word.is_some() { channel + (255 - channel) / 3 } else { channel };
        lit.into_iter().for_each(|own| {
            filter.lay(own.body, Paint { colour: own.paint.colour.map(brightened), ..own.paint.clone() })
        });
        Sight { run: turn.run, pair: timeline.pair(shown), pacing, filter, lens: exposure.lenses[engine], smear }
    }

    /// The picture of a lesson's step, with no caption.
    pub fn step(&mut self, view: StepView, format: FrameFormat, taken: Option<CameraPose>) -> FrameContents {
        let StepView { step: index, running, leaving, word, least_unit } = view;
        let page = FrameLayout::wordless(&self.shots[index], format.size.map(f64::from).into(), least_unit);
        let mut lenses = lenses(&self.shots[index], running, &page);
        for lens in &mut lenses {
            lens.eye = taken.unwrap_or(leaving.map_or(lens.eye, |(from, part)| from.toward(lens.eye, ease(part))));
        }
        self.expose(&Exposure { index, running, apart: 1.0, word, lenses }, &page, format)
    }

    fn expose(&mut self, exposure: &Exposure, page: &FrameLayout, format: FrameFormat) -> FrameContents {
        let Exposure { index, running, word, .. } = *exposure;
        let mut frame = FrameContents::default();
        for (engine, pane) in page.panes.iter().enumerate() {
            let Sight { run, pair, pacing, filter, lens, smear } = self.sight(exposure, engine, format.fps);
            let (take, StagedRun { timeline, stage, label, .. }) = (&self.shots[index], &mut self.runs[run]);
            let (turn, quality, smear) = (&take.engines[engine], format.quality, smear.as_ref());
            let request = DrawRequest { timeline, pair: &pair, lens, filter: &filter, quality, pacing, smear };
            frame.drawings.push(Drawing { backdrop: format.backdrop, ..stage.draw(&request) });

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
                let charts: Vec<_> = take.engines.iter().filter_map(|turn| turn.chart.as_ref()).collect();
                let (inner, lettering) = (pane.panel.inset(12.0 * page.unit), 17.0 * page.unit);
                overlay.fill(pane.panel, PANEL);
                let grid =
                    Grid::new(Area { size: inner.size - DVec2::Y * 1.5 * lettering, ..inner }, &charts, lettering);
                grid.draw(overlay, chart, "", take.time_when_run(turn, running) - chart.start as f64);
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
