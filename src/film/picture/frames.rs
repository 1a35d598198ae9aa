//! One frame of a script. It depends on the time asked for, and on nothing that was drawn before.

use glam::DVec2;

use super::callouts::{self, Callout};
use super::layout::{FrameLayout, Pane};
use super::swerves::GlideScenery;
use crate::film::output::frame_rate::FrameRate;
use crate::film::rehearsing::captions;
use crate::film::rehearsing::script::{EngineInShot, Script, StagedRun, TimedShot};
use crate::film::written::passage::word_for;
use crate::film::written::scene::{Entrance, PartLabel};
use crate::geometry::solids::footprint::Bounds;
use crate::journal::explaining::flow::Flow;
use crate::journal::seeking::timeline::{SnapshotPair, StepUnit, Timeline};
use crate::mechanism::Inspect;
use crate::view::camera::{Area, CameraPose, Lens};
use crate::view::chart::{Grid, legend};
use crate::view::filter::{Paint, ViewFilter};
use crate::view::following::{FollowedAxes, ValueTags};
use crate::view::overlay::{IVORY, Overlay, PANEL, opaque};
use crate::view::pacing::Pacing;
use crate::view::rendering::quality::USUAL_SAMPLES;
use crate::view::smear::Smear;
use crate::view::stage::selected::lit_with;
use crate::view::stage::{DrawRequest, Drawing};
use crate::view::{Backdrop, Quality, ease};

/// In seconds.
const FADE: f64 = 0.35;
/// Of the backdrop's colour over the picture at the bottom of a fade, out of 255.
const FADED_OPACITY: f64 = 215.0;
/// What the other words' parts become while one word is pointed at.
const UNLIT: [u8; 3] = [84, 84, 90];

#[derive(Clone, Copy, Debug)]
pub struct FrameFormat {
    pub size: [u32; 2],
    pub fps: FrameRate,
    pub quality: Quality,
    /// For a photograph.
    pub samples: u32,
    /// Without one it is the room, or the gallery for parts that are isolated.
    pub backdrop: Option<Backdrop>,
    /// Whether titles, captions and labels are drawn. The framing leaves room for them either way.
    pub has_text: bool,
}

impl FrameFormat {
    pub const fn new(size: [u32; 2], fps: u32, quality: Quality) -> Self {
        Self { size, fps: FrameRate::whole(fps), quality, samples: USUAL_SAMPLES, backdrop: None, has_text: true }
    }

    pub fn is_transparent(self) -> bool {
        self.backdrop == Some(Backdrop::Transparent)
    }
}

/// One engine at one instant of a film, before anything is drawn or written.
pub struct EngineInstant {
    pub run: usize,
    pub pair: SnapshotPair,
    pub pacing: Pacing,
    pub filter: ViewFilter,
    pub lens: Lens,
    followed: FollowedAxes,
    spotlights: Vec<Bounds>,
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

/// All that decides one picture of a shot.
struct PictureSetup {
    index: usize,
    running: f64,
    /// How far things have been pulled apart, as a part of what the shot asks.
    apart: f64,
    word: Option<usize>,
    lenses: Vec<Lens>,
}

fn lenses(timed: &TimedShot, progress: f64, layout: &FrameLayout) -> Vec<Lens> {
    let lens = |(in_shot, pane): (&EngineInShot, &Pane)| {
        let eye = timed.eye(in_shot, progress, pane.subject.size);
        Lens { eye, viewport: pane.viewport, subject: pane.subject, optics: timed.optics(in_shot, progress, eye) }
    };
    timed.engines.iter().zip(&layout.panes).map(lens).collect()
}

/// The end of the cycle that a time falls in, or `last` if that comes first.
fn cycle_end(timeline: &mut Timeline, time: f64, last: u64) -> f64 {
    timeline.seek(time as u64);
    while !timeline.is_at(StepUnit::Cycle) && timeline.tick() < last && timeline.step() {}
    timeline.tick() as f64
}

impl Script {
    pub fn shot_at(&self, seconds: f64) -> usize {
        self.shots.partition_point(|timed| timed.start <= seconds).saturating_sub(1)
    }

    /// The camera for each engine in view, and the layout.
    fn lenses(&mut self, seconds: f64, lay_out: impl Fn(&TimedShot) -> FrameLayout) -> (Vec<Lens>, FrameLayout) {
        let index = self.shot_at(seconds);
        let timed = &self.shots[index];
        let layout = lay_out(&self.shots[index]);
        let mut now = lenses(timed, timed.progress(seconds), &layout);
        let part = ease(timed.progress(seconds) * timed.natural / timed.gliding());
        let last = index.checked_sub(1).map(|last| &self.shots[last]);
        let is_gliding = timed.shot.glides() && part < 1.0;
        if let Some(last) = last.filter(|last| is_gliding && last.engines.len() == timed.engines.len()) {
            let arrivals = lenses(timed, timed.gliding() / timed.natural, &layout);
            for (engine, from) in lenses(last, 1.0, &lay_out(last)).into_iter().enumerate() {
                let in_shot = &timed.engines[engine];
                let StagedRun { stage, timeline, .. } = &mut self.runs[in_shot.run];
                let scenery = GlideScenery { stage, timeline, filter: timed.shot.filter(), tick: in_shot.start.tick };
                let swerve = self.swerves.of([index, engine], [from, arrivals[engine]], scenery);
                now[engine] = swerve.applied(from.toward(now[engine], part), part);
            }
        }
        (now, layout)
    }

    /// Where the camera of each engine stands.
    #[cfg(not(target_family = "wasm"))]
    pub fn camera_places(&mut self, seconds: f64, size: DVec2) -> Vec<glam::DVec3> {
        let (lenses, _) = self.lenses(seconds, |timed| FrameLayout::of(timed, size));
        lenses.iter().map(|lens| lens.eye.position()).collect()
    }

    /// `taken` is the camera of a user who has taken it over.
    pub fn frame(&mut self, seconds: f64, format: FrameFormat, taken: Option<CameraPose>) -> FrameContents {
        let size = DVec2::from(format.size.map(f64::from));
        let (mut lenses, layout) = self.lenses(seconds, |timed| FrameLayout::of(timed, size));
        for lens in &mut lenses {
            *lens = taken.map_or(*lens, |eye| lens.moved_to(eye));
        }
        let index = self.shot_at(seconds);
        let progress = self.shots[index].progress(seconds);
        let mut frame = self.compose(&self.setup_at(seconds, lenses), &layout, format);
        let timed = &self.shots[index];
        if format.has_text {
            layout.words(&mut frame.overlay, &self.words, timed.then_begins().is_some_and(|then| seconds >= then));
        }

        let cover = (FADED_OPACITY * (1.0 - self.brightness(index, progress))) as u8;
        let whole = Area { corner: DVec2::ZERO, size };
        match format.backdrop {
            _ if cover == 0 => {}
            None | Some(Backdrop::Room | Backdrop::Gallery) => frame.overlay.fill(whole, [10, 10, 12, cover]),
            Some(Backdrop::Light) => frame.overlay.fill(whole, [255, 255, 255, cover]),
            // There is nothing to fade to.
            Some(Backdrop::Transparent) => {}
        }
        frame
    }

    /// The metal of a frame at one `moment` of its exposure, from −½ as the shutter opens to ½ as it closes.
    pub fn exposed(&mut self, seconds: f64, format: FrameFormat, moment: f64) -> Vec<Drawing> {
        /// So much of a frame, as in the cinema. It is open for the whole if teeth would otherwise strobe.
        const SHUTTER: f64 = 0.5;
        let timed = &self.shots[self.shot_at(seconds)];
        let running = timed.running(timed.progress(seconds));
        let pace = timed.engines.iter().map(|in_shot| timed.pace(in_shot, running)).fold(0.0, f64::max);
        let pacing = Pacing::at(pace / format.fps.per_second());
        let open = if pacing == Pacing::Blurring { 1.0 } else { SHUTTER } / format.fps.per_second();
        // The shutter is never open across a cut.
        let then = (seconds + moment * open).clamp(timed.start, timed.start + timed.seconds * (1.0 - 1e-9));
        // In time-lapse the engine is seen at the end of a cycle, and only the camera moves.
        let running = if pacing == Pacing::Lapsing { running } else { timed.running(timed.progress(then)) };
        let size = DVec2::from(format.size.map(f64::from));
        let (lenses, _) = self.lenses(then, |timed| FrameLayout::of(timed, size));
        let setup = PictureSetup { running, ..self.setup_at(then, lenses) };
        let drawing = |engine: usize| {
            let instant = self.instant(&setup, engine, format.fps);
            self.drawing(&instant, format)
        };
        (0..setup.lenses.len()).map(drawing).collect()
    }

    fn drawing(&mut self, instant: &EngineInstant, format: FrameFormat) -> Drawing {
        let EngineInstant { run, pair, filter, spotlights, .. } = instant;
        let StagedRun { timeline, stage, .. } = &mut self.runs[*run];
        let quality = format.quality;
        // A photograph has true blur, and needs none painted on.
        let pacing = if quality == Quality::Photo && instant.pacing == Pacing::Blurring {
            Pacing::Running
        } else {
            instant.pacing
        };
        let request =
            DrawRequest { timeline, pair, lens: instant.lens, filter, quality, pacing, smear: instant.smear.as_ref() };
        let drawing = stage.draw(&request);
        Drawing { backdrop: format.backdrop.unwrap_or(drawing.backdrop), spotlights: spotlights.clone(), ..drawing }
    }

    /// 1, but less while a shot fades in, or fades out before the next.
    fn brightness(&self, index: usize, progress: f64) -> f64 {
        let fades_in = |index: usize| self.shots.get(index).is_some_and(|timed| timed.shot.enter == Entrance::Fade);
        let faded_in_by = |progress: f64| ease(progress * self.shots[index].natural / FADE);
        let at_start = if index > 0 && fades_in(index) { faded_in_by(progress) } else { 1.0 };
        let at_end = if fades_in(index + 1) { faded_in_by(1.0 - progress) } else { 1.0 };
        at_start.min(at_end)
    }

    fn setup_at(&self, seconds: f64, lenses: Vec<Lens>) -> PictureSetup {
        let index = self.shot_at(seconds);
        let progress = self.shots[index].progress(seconds);
        PictureSetup {
            index,
            running: self.shots[index].running(progress),
            apart: ease(3.0 * progress),
            word: None,
            lenses,
        }
    }

    /// What a film shows at a time, with the whole of a picture for each engine.
    pub fn instants(&mut self, seconds: f64, size: DVec2, fps: FrameRate) -> Vec<EngineInstant> {
        let (lenses, _) = self.lenses(seconds, |timed| FrameLayout::bare(timed, size));
        let setup = self.setup_at(seconds, lenses);
        (0..setup.lenses.len()).map(|engine| self.instant(&setup, engine, fps)).collect()
    }

    fn instant(&mut self, setup: &PictureSetup, engine: usize, fps: FrameRate) -> EngineInstant {
        let PictureSetup { index, running, apart, word, .. } = *setup;
        let timed = &self.shots[index];
        let in_shot = &timed.engines[engine];
        let StagedRun { timeline, stage, .. } = &mut self.runs[in_shot.run];
        let time = timed.time_when_run(in_shot, running);
        let last = in_shot.end.max(in_shot.start.tick);
        let is_moving = running.fract() > 0.0 && time != in_shot.end as f64;
        let ticks_a_frame = if is_moving { timed.pace(in_shot, running) / fps.per_second() } else { 0.0 };
        let pacing = Pacing::at(ticks_a_frame);
        let shown = if pacing == Pacing::Lapsing { cycle_end(timeline, time, last) } else { time };
        let smear = (pacing == Pacing::Lapsing).then(|| Smear::until(timeline, shown as u64, ticks_a_frame as u64));
        let mut filter = timed.shot.filter();
        filter.explode *= apart;
        let (lit, unlit): (Vec<_>, Vec<_>) =
            in_shot.painted.iter().partition(|own| word.is_none_or(|word| word == own.word));
        for own in unlit {
            filter.lay(own.body, Paint { colour: UNLIT, ..own.paint.clone() });
        }
        let brightened = |channel: u8| if word.is_some() { channel + (255 - channel) / 3 } else { channel };
        for own in lit {
            filter.lay(own.body, Paint { colour: own.paint.colour.map(brightened), ..own.paint.clone() })
        }
        let pair = timeline.pair(shown);
        if let Some(hit) = in_shot.selected {
            filter.paint.extend(lit_with(hit, stage, &pair.after));
        }
        let followed = in_shot.followed.as_ref().map_or_else(FollowedAxes::default, |followed| {
            let work = followed.at(pair.after.status().tick, timed.linger(in_shot, running));
            FollowedAxes::of(work, &followed.solid, in_shot.selected, stage)
        });
        EngineInstant {
            run: in_shot.run,
            pair,
            pacing,
            filter: followed.over(&filter),
            followed,
            lens: setup.lenses[engine],
            spotlights: in_shot.lit.spotlights.clone(),
            smear,
        }
    }

    /// The picture of a lesson's step, with no caption.
    pub fn step(&mut self, view: StepView, format: FrameFormat, taken: Option<CameraPose>) -> FrameContents {
        let StepView { step: index, running, leaving, word, least_unit } = view;
        let layout = FrameLayout::wordless(&self.shots[index], format.size.map(f64::from).into(), least_unit);
        let mut lenses = lenses(&self.shots[index], running, &layout);
        for lens in &mut lenses {
            let flying = leaving
                .filter(|(_, progress)| *progress < 1.0)
                .map(|(from, progress)| from.toward(lens.eye, ease(progress)));
            *lens = taken.or(flying).map_or(*lens, |eye| lens.moved_to(eye));
        }
        self.compose(&PictureSetup { index, running, apart: 1.0, word, lenses }, &layout, format)
    }

    fn compose(&mut self, setup: &PictureSetup, layout: &FrameLayout, format: FrameFormat) -> FrameContents {
        let PictureSetup { index, running, word, .. } = *setup;
        let mut frame = FrameContents::default();
        for (engine, pane) in layout.panes.iter().enumerate() {
            let instant = self.instant(setup, engine, format.fps);
            frame.drawings.push(self.drawing(&instant, format));
            let EngineInstant { run, pair, pacing, lens, filter, followed, .. } = instant;
            let timed = &self.shots[index];
            let StagedRun { timeline, stage, label, .. } = &mut self.runs[run];
            let in_shot = &timed.engines[engine];

            let overlay = &mut frame.overlay;
            // A figure is not read out until its wheel has nearly come to it.
            if pacing == Pacing::Stopping && pair.part < 0.55 {
                timeline.seek(pair.before.status().tick);
            }
            let callout = |(label, pointed): (&PartLabel, &Option<_>)| {
                let own = word_for(&label.text, &self.words);
                let ink = own.map_or(IVORY, |own| opaque(self.words[own].colour.colour()));
                let pointed = pointed.filter(|_| word.is_none() || word == own)?;
                let at = stage.label_point(&pair, pointed, &lens, label.side.sign())?;
                let reading =
                    label.reading.as_ref().and_then(|name| captions::reading(name, timeline, in_shot.start).ok());
                let text =
                    reading.map_or(label.text.clone(), |reading| format!("{} {reading}", label.text).trim().into());
                Some(Callout { at, side: label.side, text, ink })
            };
            let labels = timed.shot.labels.iter().zip(&in_shot.pointed).filter(|_| format.has_text).filter_map(callout);
            callouts::draw(overlay, pane.subject, layout.unit, labels.collect());
            if !followed.stacks.is_empty() {
                let steps =
                    if pacing == Pacing::Lapsing { Vec::new() } else { Flow::of(&stage.plan, &*pair.after).steps };
                layout.floor_plan(pane, &stage.plan, &followed.stacks).draw(overlay, &steps);
            }
            ValueTags::of(timeline, &followed.stacks).draw(overlay, &stage.plan, &lens, filter.cut, layout.unit);
            let readouts = timed.shot.readouts.iter().map(|text| captions::readout(text));
            let read = |(name, shown)| (shown, captions::reading(name, timeline, in_shot.start).unwrap_or_default());
            layout.readouts(overlay, pane, label, &readouts.map(read).collect::<Vec<_>>());
            if let Some(chart) = &in_shot.chart {
                let charts: Vec<_> = timed.engines.iter().filter_map(|in_shot| in_shot.chart.as_ref()).collect();
                let inner = pane.panel.inset(12.0 * layout.unit);
                let lettering = 17.0 * layout.unit;
                overlay.fill(pane.panel, PANEL);
                let grid =
                    Grid::new(Area { size: inner.size - DVec2::Y * 1.5 * lettering, ..inner }, &charts, lettering);
                grid.draw(overlay, chart, "", timed.time_when_run(in_shot, running) - chart.start as f64);
                legend(
                    overlay,
                    Area::new(inner.corner.x, inner.end().y - lettering, inner.size.x, lettering),
                    lettering,
                );
            } else if timed.shot.table {
                overlay.fill(pane.panel, PANEL);
                layout.table(overlay, pane.panel, timeline.rows());
            }
        }
        frame
    }
}
